"""Fractional noise, (1 − B)ᵈXₜ = Wₜ with σ² = 1, which is stationary and invertible for |d| < ½.

Its best predictors from a finite past have a closed form (Hosking, 1981). With aₜ = Γ(t + 1 − d)/t! and time
counted from 0, the prediction errors are eₜ = (1 − B)ᵈ(aₜxₜ)/aₜ. So they cost one convolution, not O(n²).
"""

from math import gamma

import numpy as np

from ..core.arguments import Array


def _products(ratios: Array) -> Array:
    return np.append(1, np.cumprod(ratios))


def fractional_weights(d: float, last: int) -> Array:
    """π₀, …, π_last in (1 − B)ᵈ = ΣπⱼBʲ. For the ψ weights, pass −d.

    >>> fractional_weights(0.5, 3).tolist()
    [1.0, -0.5, -0.125, -0.0625]
    """
    j = np.arange(1.0, last + 1)
    return _products((j - 1 - d) / j)


def fractional_acvf(d: float, last: int) -> Array:
    """γ(0), …, γ(last)."""
    h = np.arange(1.0, last + 1)
    return gamma(1 - 2 * d) / gamma(1 - d) ** 2 * _products((h - 1 + d) / (h - d))


def _convolve(weights: Array, x: Array) -> Array:
    """Σⱼ weights[j] x[t − j] for each t, by the fast Fourier transform."""
    size = 1 << (2 * len(x)).bit_length()
    return np.fft.irfft(np.fft.rfft(weights, size) * np.fft.rfft(x, size))[: len(x)]


def fractional_filter(x: Array, d: float) -> Array:
    """(1 − B)ᵈxₜ, taking x as 0 before it starts."""
    return _convolve(fractional_weights(d, len(x) - 1), x)


def _scales(d: float, n: int) -> tuple[Array, Array]:
    """The first n of the aₜ, up to a constant, and of the prediction errors' variances. The PACF is d/(t − d)."""
    t = np.arange(1.0, n)
    return _products((t - d) / t), fractional_acvf(d, 0) * _products(1 - (d / (t - d)) ** 2)


def prediction_errors(x: Array, d: float) -> tuple[Array, Array]:
    """The error of predicting each value from those before it, and its variance."""
    a, variances = _scales(d, len(x))
    return fractional_filter(a * x, d) / a, variances


def fractional_noise(shocks: Array, d: float) -> Array:
    """The stationary path whose standardised prediction errors are these shocks."""
    a, variances = _scales(d, len(shocks))
    return fractional_filter(a * np.sqrt(variances) * shocks, -d) / a


def fractional_forecast(x: Array, d: float, steps: int) -> tuple[Array, Array]:
    """Best linear forecasts from x alone, and their mean squared errors."""
    n = len(x)
    a, variances = _scales(d, n + steps)
    mean = fractional_filter(np.pad(fractional_filter(a[:n] * x, d), (0, steps)), -d) / a
    return mean[n:], _convolve(fractional_weights(-d, steps - 1) ** 2, (a**2 * variances)[n:]) / a[n:] ** 2
