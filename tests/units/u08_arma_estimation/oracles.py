"""Independent answers to the practice questions of lecture 08, each named after its kind."""

import numpy as np
from scipy import linalg, optimize, stats

from stad57 import ARMA


def ma1_by_moments(r):
    return min(np.roots([r, -1, r]), key=abs)


def conditional_squares(theta, x):
    return np.sum(ARMA(theta=[theta]).residuals(x) ** 2)


def newton_step(theta, slope, curvature):
    return theta + np.polynomial.Polynomial([0, slope, curvature / 2]).deriv().roots()


def ma1_likelihood(theta, x):
    def loss(sigma2):
        return -stats.multivariate_normal(cov=linalg.toeplitz(ARMA(theta=[theta], sigma2=sigma2).acvf(1))).logpdf(x)

    best = optimize.minimize_scalar(loss, bounds=(0.01, 50), options={"xatol": 1e-9})
    return best.x, -best.fun
