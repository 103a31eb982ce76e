"""Independent answers to the practice questions of lecture 19, each named after its kind."""

import numpy as np
from scipy.special import gamma

from stad57 import ARMA


def arch_variance_and_tails(omega, alpha):
    second = fourth = 0
    for _ in range(500):
        second, fourth = omega + alpha * second, 3 * (omega**2 + 2 * omega * alpha * second + alpha**2 * fourth)
    return second, fourth / second**2


def next_variance(omega, alpha, beta, r, sd):
    return omega + (alpha + beta) * r**2 - beta * (r**2 - sd**2)


def variance_ahead(omega, alpha, beta, first, m):
    level = omega * ARMA([alpha + beta]).psi(2000).sum()
    return level, ARMA([alpha + beta], mean=level).forecast([first], m - 1).mean[-1]


def fractional_correlations(d, h):
    lags = np.array([1, h])
    return gamma(lags + d) * gamma(1 - d) / (gamma(lags - d + 1) * gamma(d))
