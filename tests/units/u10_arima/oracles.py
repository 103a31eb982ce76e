"""Independent answers to the practice questions of lecture 10, each named after its kind."""

import numpy as np

from stad57 import ARMA
from stad57.theory.forecasting import truncated
from stad57.theory.polynomials import difference_polynomial


def ima_error(theta, sigma2):
    return sigma2 * truncated(difference_polynomial(1), np.array([1, theta]), np.zeros(3), 3)[1][2]


def arima_forecast(phi, c, x):
    return x[1] + ARMA([phi], mean=c / (1 - phi)).forecast(np.diff(x), 2).mean.sum()


def dickey_fuller(slope, se):
    return "Reject a unit root" if slope + 3.43 * se < 0 else "Do not reject"
