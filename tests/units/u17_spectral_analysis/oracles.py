"""Independent answers to the practice questions of lecture 17, each named after its kind."""

import numpy as np
from scipy import signal, stats

from stad57 import ARMA


def alias_of_a_cycle(gap, cycle):
    seen = np.abs(np.fft.rfft(np.cos(2 * np.pi * gap * np.arange(120) / cycle))).argmax() / 120
    return seen, gap / seen


def spectrum_by_hand(phi, theta, sigma2, period):
    gamma = ARMA([phi], [theta], sigma2).acvf(400)
    return 2 * gamma @ np.cos(2 * np.pi * np.arange(401) / period) - gamma[0]


def symmetric_gain(a, b, period, f):
    gain = abs(signal.freqz([b, a, b], worN=[2 * np.pi / period])[1][0])
    return gain, f * gain**2


def spectrum_interval(L, estimate):
    return 2 * L * estimate / np.round(stats.chi2.ppf([0.975, 0.025], 2 * L), 2)
