"""Paths and moments of a GARCH(1,1) with α + β < 1."""

from math import sqrt

import numpy as np

from ...core.arguments import Array


def garch_path(shocks: Array, alpha: float, beta: float) -> tuple[Array, Array]:
    """The returns and volatilities that these shocks give. ω is 1 − α − β, so the long-run variance is 1."""
    variance, volatility = 1.0, []
    for shock in shocks.tolist():
        volatility.append(sqrt(variance))
        variance = 1 - alpha - beta + (alpha * shock**2 + beta) * variance
    return shocks * volatility, np.array(volatility)


def kurtosis(alpha: float, beta: float) -> float:
    """E(R⁴)/E(R²)² for normal errors, which may be infinite."""
    room = 1 - (alpha + beta) ** 2
    return 3 * room / (room - 2 * alpha**2) if room > 2 * alpha**2 + 1e-12 else np.inf


def acf_of_squares(alpha: float, beta: float, last: int) -> Array:
    """The ACF of R² at lags 1 to `last`, if the kurtosis is finite. It is that of an ARMA(1,1)."""
    first = alpha * (1 - alpha * beta - beta**2) / (1 - 2 * alpha * beta - beta**2)
    return first * (alpha + beta) ** np.arange(last)
