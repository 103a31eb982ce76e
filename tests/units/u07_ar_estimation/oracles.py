"""Independent answers to the practice questions of lecture 07, each named after its kind."""

import numpy as np
from scipy import linalg, stats

from stad57 import ARMA


def yule_walker(gamma0, r1, r2):
    phi = np.linalg.solve([[1, r1], [r1, 1]], [r1, r2])
    return *phi, gamma0 / ARMA(phi).acvf(0)[0]


def ar1_interval(phi, n):
    return phi + np.array([-1.96, 1.96]) / np.sqrt(n * ARMA([phi]).acvf(0))


def least_squares(x):
    return np.linalg.lstsq(np.c_[x[:-1]], x[1:])[0]


def ar1_likelihood(phi, sigma2, x):
    covariance = linalg.toeplitz(ARMA([phi]).acvf(2))
    return x @ np.linalg.solve(covariance, x), stats.multivariate_normal(cov=sigma2 * covariance).logpdf(x)
