"""Independent answers to the practice questions of lecture 16, each named after its kind."""

import numpy as np
from scipy import linalg

from stad57 import ARMA


def inflated_error(phi, r, se):
    return se * np.sqrt(2 * ARMA([phi]).acf(400) @ ARMA([r]).acf(400) - 1)


def whiten_by_hand(phi, y):
    return np.linalg.solve(np.linalg.cholesky(linalg.toeplitz(ARMA([phi]).acvf(2))), y)


def forecast_with_predictor(a, b, phi, sigma2, z, error):
    gamma = ARMA([phi], sigma2=sigma2).acvf(2)
    return a + b * z[2] + gamma[2] / gamma[0] * error, np.sqrt(gamma[0] - gamma[2] ** 2 / gamma[0])


def weight_from_ccf(lag, r, sd):
    covariance = np.outer(sd, sd) * [[1, r], [r, 1]]
    precision = np.linalg.inv(covariance)
    return lag, -precision[0, 1] / precision[1, 1]
