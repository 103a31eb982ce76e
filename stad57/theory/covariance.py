"""Exact second moments of a causal ARMA process ar(B)Xₜ = ma(B)Wₜ with σ² = 1."""

import numpy as np
from scipy.linalg.lapack import dpbtrf, dtbtrs

from .inputs import Array
from .polynomials import divide, multiply, power_series

TOO_CLOSE = (
    "The model's roots are so close to the unit circle that its covariances cannot be told from those of a "
    "non-stationary series. Move the coefficients away from the boundary, or difference the series."
)


def noise_covariance(ar: Array, ma: Array) -> Array:
    """cov(ma(B)Wₜ, Xₜ₋ₕ) = Σⱼ θⱼψⱼ₋ₕ for h = 0, …, q. Beyond q it is 0."""
    q = len(ma) - 1
    return np.correlate(ma, power_series(ma, ar, q), "full")[q:]


def autocovariance(ar: Array, ma: Array, max_lag: int) -> Array:
    """γ(0), …, γ(max_lag), from the difference equation γ(h) − Σₖ φₖγ(h − k) = Σⱼ θⱼψⱼ₋ₕ.

    Since γ(−h) = γ(h), the equations for h = 0, …, p hold p + 1 unknowns. Solve those, then recurse.

    >>> autocovariance(np.array([1, -0.5]), np.array([1, 0.5]), 1) * 3
    array([7., 5.])
    """
    first = len(ar)
    right = np.zeros(max(first, len(ma), max_lag + 1))
    right[: len(ma)] = noise_covariance(ar, ma)
    h, k = np.indices((first, first))
    equations = np.zeros((first, first))
    np.add.at(equations, (h, np.abs(h - k)), ar[k])
    try:
        start = np.linalg.solve(equations, right[:first])
    except np.linalg.LinAlgError:
        raise ValueError(TOO_CLOSE) from None
    if not start[0] > 0:
        raise ValueError(TOO_CLOSE)
    right[:first] = multiply(ar, start)
    return divide(right, ar)[: max_lag + 1]


def remove_ar(ar: Array, x: Array) -> Array:
    """Zₜ: the first p observations as they are, then ar(B)Xₜ, which is a moving average (Ansley, 1979)."""
    z = multiply(ar, x)
    z[: len(ar) - 1] = x[: len(ar) - 1]
    return z


def restore_ar(ar: Array, z: Array) -> Array:
    """The inverse of `remove_ar`."""
    p = len(ar) - 1
    return divide(np.concatenate([multiply(ar, z[:p]), z[p:]]), ar)


def covariance_band(ar: Array, ma: Array, n: int) -> Array:
    """cov(Z₁, …, Zₙ), stored by diagonals: element [h, t] is cov(Zₜ₊ₕ, Zₜ).

    Values of Z more than max(p − 1, q) steps apart are uncorrelated, so time and memory are linear in n.
    """
    p, q = len(ar) - 1, len(ma) - 1
    width = max(p, q + 1)
    band = np.zeros((width, n), order="F")
    band[: q + 1] = np.correlate(ma, ma, "full")[q:, None]
    if p:
        mixed = np.zeros(width)
        mixed[: q + 1] = noise_covariance(ar, ma)
        h, t = np.indices((width, min(p, n)))
        band[:, :p] = np.where(t + h < p, autocovariance(ar, ma, width - 1)[h], mixed[h])
    return band[:n]


def cholesky_band(ar: Array, ma: Array, n: int) -> Array:
    """The lower-triangular L with LL′ = cov(Z₁, …, Zₙ), stored by diagonals: element [h, t] is L[t + h, t]."""
    factor, failed = dpbtrf(covariance_band(ar, ma, n), lower=1, overwrite_ab=1)
    if failed:
        raise ValueError(TOO_CLOSE)
    return factor


def whiten(factor: Array, z: Array) -> Array:
    """L⁻¹z: the one-step prediction errors, each divided by its standard deviation `factor[0, t]`."""
    return dtbtrs(factor[:, : len(z)], z, uplo="L")[0]


def colour(factor: Array, noise: Array) -> Array:
    """L·noise, the inverse of `whiten`."""
    n = len(noise)
    z = np.zeros(n)
    for h, diagonal in enumerate(factor[:n]):
        z[h:] += diagonal[: n - h] * noise[: n - h]
    return z
