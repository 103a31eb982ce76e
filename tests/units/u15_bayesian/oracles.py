"""Independent answers to the practice questions of lecture 15, each named after its kind."""

import numpy as np
from scipy import integrate


def posterior_probability(n, S):
    sigma = np.linspace(0.2, 30, 3000)
    weights = [integrate.trapezoid(sigma ** (-n - 1) * np.exp(-s / 2 / sigma**2), sigma) for s in S]
    return weights[0] / sum(weights)


def shrinkage(y, tau, sigma2):
    beta = np.linspace(-30, 30, 601)
    return np.average(beta, weights=np.exp(-((y - beta) ** 2) / 2 / sigma2 - beta**2 / 2 / tau**2))


def spline_value(b, t, knot):
    slopes = np.repeat(np.cumsum(b[1:]), [knot, 3, 5, 20])
    return b[0] + slopes[:t].sum()
