"""Answers to assignments 01, 02 and 03."""

import numpy as np
from numpy.polynomial.polynomial import polyfromroots, polyroots
from scipy.linalg import toeplitz
from scipy.signal import deconvolve, lfilter

from stad57 import acf


def acf_by_fft(x, max_lag):
    gamma = np.fft.irfft(np.abs(np.fft.rfft(x - x.mean(), 2 * len(x))) ** 2)
    return gamma[: max_lag + 1] / gamma[0]


def acf_from_position_1(x, max_lag):
    d = x - x.mean()
    return [sum(d[t + h] * d[t] for t in range(1, len(x) - h)) / sum(d[1:] ** 2) for h in range(max_lag + 1)]


def coverage_overwritten(samples, max_lag):
    for x in samples:
        outside = np.sum(np.abs(acf(x, max_lag)[1:]) > 2 / np.sqrt(len(x)))
    return 1 - outside / (len(samples) * max_lag)


def average_of_slices(x, window, past_end, take):
    k, average = window // 2, np.full(len(x), np.nan)
    for t in range(k, len(x) - k):
        values = take(x[t - k : t + k + past_end])
        if window % 2 == 0:
            values[[0, -1]] /= 2
        average[t] = values.sum() / window
    return average


def psi_by_matrix(phi, theta, max_lag):
    ar, ma = (np.r_[1, part, np.zeros(max_lag)][: max_lag + 1] for part in (-phi, theta))
    return np.linalg.solve(np.tril(toeplitz(ar)), ma)


def roots(phi, theta):
    return polyroots(np.r_[1, -phi]), polyroots(np.r_[1, theta])


def cancel_by_division(phi, theta):
    ar, ma = roots(phi, theta)
    shared = np.real(np.atleast_1d(np.poly([1 / z for z in ar if any(abs(z - ma) < 1e-6)])))
    return -deconvolve(np.r_[1, -phi], shared)[0][1:], deconvolve(np.r_[1, theta], shared)[0][1:]


def cancel_by_roots(phi, theta, compared=np.asarray, rescale=True):
    def without(own, others):
        c = polyfromroots([z for z in own if all(abs(compared(z - others)) > 1e-6)]).real
        return c[1:] / c[0] if rescale else c[1:]

    ar, ma = roots(phi, theta)
    return -without(ar, ma), without(ma, ar)


RIGHT = [
    ("sample_acf", acf_by_fft),
    ("walk_covariance_matrix", lambda n, sigma2: sigma2 * np.tri(n) @ np.tri(n).T),
    ("count_outside_band", lambda x, m: sum(abs(acf(x, m)[1:]) > 1.96 / len(x) ** 0.5)),
    ("centred_average", lambda x, w: average_of_slices(x, w, 1, np.copy)),
    ("rebuild_series", lambda dx, start: lfilter([1], [1, *[0] * (len(start) - 1), -1], np.r_[start, dx])),
    ("psi_weights", psi_by_matrix),
    ("cancel_factors", cancel_by_division),
    ("cancel_factors", cancel_by_roots),
]
WRONG = [
    ("ma1_autocovariance", lambda theta, s, h: theta * s if h else (1 + theta**2) * s, "share no shock"),
    ("sample_acf", acf_from_position_1, "leave out the first value"),
    ("band_coverage", coverage_overwritten, "only the last series"),
    ("centred_average", lambda x, w: average_of_slices(x, w, 0, np.copy), "lacks its latest value"),
    ("centred_average", lambda x, w: average_of_slices(x, w, 1, np.asarray), "A slice is not a copy"),
    ("seasonal_means", lambda x, s: [x[~np.isnan(x)][j::s].mean() for j in range(s)], "wrong seasons"),
    ("causal_and_invertible", lambda phi, theta: [all(z > 1) for z in roots(phi, theta)], "Compare their moduli"),
    ("cancel_factors", lambda phi, theta: cancel_by_roots(phi, theta, rescale=False), "by its constant term"),
    ("cancel_factors", lambda phi, theta: cancel_by_roots(phi, theta, compared=np.real), "theta=[-0.4, 0.2]"),
]
