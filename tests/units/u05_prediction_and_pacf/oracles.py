"""Independent answers to the practice questions of lecture 05, each named after its kind."""

import numpy as np

from stad57 import ARMA


def durbin_levinson_step(r1, a2, r3):
    r2 = r1**2 + a2 * (1 - r1**2)
    return np.linalg.solve([[1, r1, r2], [r1, 1, r1], [r2, r1, 1]], [r1, r2, r3])[-1]


def ma1_pacf(theta):
    return ARMA(theta=[theta]).pacf(2)[2]


def one_value_predictor(gamma0, gamma, sign, mu, x):
    phi = sign * gamma / gamma0
    forecast = ARMA([phi], sigma2=gamma0 / ARMA([phi]).acvf(0)[0], mean=mu).forecast([x])
    return forecast.mean[0], forecast.se[0] ** 2
