"""The exact mean and variance of an ETS model's future values (Hyndman, Koehler, Ord and Snyder, 2008, chapter 6)."""

import numpy as np

from ...core.arguments import Array
from .recursion import Form, psi_weights


@np.errstate(over="ignore", invalid="ignore")  # relative errors compound
def forecast_moments(form: Form, parameters: Array, sigma2: float, steps: int) -> tuple[Array, Array]:
    """Means and variances 1, …, steps ahead. In `parameters`, the last states stand in place of the starting ones."""
    if form.season == "M":
        return _product_moments(parameters, sigma2, steps)
    phi, a, b = parameters[3:6]
    mean = a + b * np.cumsum(phi ** np.arange(1, steps + 1)) + np.resize(parameters[6:], steps)
    squares = psi_weights(parameters, steps - 1) ** 2
    if form.error == "A":
        return mean, sigma2 * np.cumsum(np.append(1, squares))
    # A miss is now Wₜ times the one-step forecast, so its variance is σ² times that forecast's mean square.
    misses, variance = np.zeros(steps), np.zeros(steps)
    for m in range(steps):
        inherited = squares[:m] @ misses[:m][::-1]
        misses[m] = sigma2 * (mean[m] ** 2 + inherited)
        variance[m] = inherited + misses[m]
    return mean, variance


def _product_moments(parameters: Array, sigma2: float, steps: int) -> tuple[Array, Array]:
    """Follow y = (a, b)c for each season c. A step multiplies y by F + GW, and by 1 + γW when it is c's turn."""
    alpha, beta, gamma, phi = parameters[:4]
    read, F = np.array([1, phi]), np.array([[1, phi], [0, phi]])
    G, s = np.outer([alpha, beta], read), len(parameters[6:])
    y, V = parameters[6:, None, None] * parameters[4:6, None], np.zeros((s, 2, 2))  # its means and covariances
    mean, variance = np.zeros(steps), np.zeros(steps)
    for m in range(steps):
        mean[m] = read @ y[m % s, :, 0]
        variance[m] = (1 + sigma2) * read @ V[m % s] @ read + sigma2 * mean[m] ** 2
        turn = gamma * (np.arange(s) == m % s)[:, None, None]
        # The multiplier is steady + linear·W + square·(W² − σ²), and those three terms are uncorrelated.
        steady, linear, square = F + sigma2 * turn * G, G + turn * F, turn * G
        second = V + y @ y.mT
        V = steady @ V @ steady.mT + sigma2 * (linear @ second @ linear.mT + 2 * sigma2 * square @ second @ square.mT)
        y = steady @ y
    return mean, variance
