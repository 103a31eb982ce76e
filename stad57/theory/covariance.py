"""Exact second moments of a causal ARMA process ar(B)Xₜ = ma(B)Wₜ with σ² = 1."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgesv, dpbtrf, dtbtrs

from ..core.arguments import Array
from .polynomials import divide, multiply

TOO_CLOSE = (
    "The model's roots are so close to the unit circle that its covariances cannot be told from those of a "
    "non-stationary series. Move the coefficients away from the boundary, or difference the series."
)


# A fit calls these functions hundreds of times on short arrays, where NumPy's cost per call outweighs the
# arithmetic. Hence the cached index tables and the direct calls to LAPACK.


def constant_band(diagonals: Array, n: int) -> Array:
    """An n × n matrix with these constant diagonals, stored as LAPACK wants it: one row to a diagonal."""
    return diagonals[None].repeat(n, axis=0).T


def noise_covariance(ar: Array, ma: Array) -> Array:
    """cov(ma(B)Wₜ, Xₜ₋ₕ) = Σⱼ θⱼψⱼ₋ₕ for h = 0, …, q. Beyond q it is 0."""
    if len(ma) == 1:
        return ma
    psi = dtbtrs(constant_band(ar, len(ma)), ma, "L")[0]
    return np.correlate(ma, psi, "full")[len(ma) - 1 :]


@lru_cache(maxsize=8)
def _lags_in_equations(size: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """In equation h, γ(j) is multiplied by the AR terms at lags h − j and h + j. Index `size` stands for no term."""
    h, j = np.indices((size, size))
    return np.where(j <= h, h - j, size), np.where((j > 0) & (h + j < size), h + j, size)


def _first_autocovariances(ar: Array, right: Array) -> Array:
    """γ(0), …, γ(p), given the right-hand sides of their p + 1 equations."""
    padded, (below, above) = np.concatenate((ar, [0.0])), _lags_in_equations(len(ar))
    *_, gamma, singular = dgesv(padded[below] + padded[above], right[: len(ar)])
    if singular or not gamma[0] > 0:
        raise ValueError(TOO_CLOSE)
    return gamma


def autocovariance(ar: Array, ma: Array, max_lag: int) -> Array:
    """γ(0), …, γ(max_lag), from the difference equation γ(h) − Σₖ φₖγ(h − k) = Σⱼ θⱼψⱼ₋ₕ.

    Since γ(−h) = γ(h), the equations for h = 0, …, p hold p + 1 unknowns. Solve those, then recurse.

    >>> autocovariance(np.array([1, -0.5]), np.array([1, 0.5]), 1) * 3
    array([7., 5.])
    """
    right = np.zeros(max(len(ar), len(ma), max_lag + 1))
    right[: len(ma)] = noise_covariance(ar, ma)
    right[: len(ar)] = multiply(ar, _first_autocovariances(ar, right))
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


@lru_cache(maxsize=8)
def _among_first(p: int, width: int) -> NDArray[np.bool_]:
    """Element [h, t] says whether Zₜ₊ₕ is one of the first p values."""
    return np.add.outer(np.arange(width), np.arange(p)) < p


def covariance_band(ar: Array, ma: Array, n: int) -> Array:
    """cov(Z₁, …, Zₙ), stored by diagonals: element [h, t] is cov(Zₜ₊ₕ, Zₜ).

    Values of Z more than max(p − 1, q) steps apart are uncorrelated, so time and memory are linear in n.
    """
    p, q = len(ar) - 1, len(ma) - 1
    width = max(p, q + 1)
    late, mixed, early = np.zeros((3, width + 1))
    late[: q + 1] = np.correlate(ma, ma, "full")[q:]
    band = constant_band(late[:width], n)
    if p:
        mixed[: q + 1] = noise_covariance(ar, ma)
        early[: p + 1] = _first_autocovariances(ar, mixed)
        band[:, :p] = np.where(_among_first(p, width), early[:width, None], mixed[:width, None])[:, :n]
    return band[:n]


def cholesky_band(ar: Array, ma: Array, n: int) -> Array:
    """The lower-triangular L with LL′ = cov(Z₁, …, Zₙ), stored by diagonals: element [h, t] is L[t + h, t]."""
    return factorise(covariance_band(ar, ma, n))


def factorise(band: Array) -> Array:
    """The Cholesky factor of a matrix stored by diagonals. To save memory it takes the matrix's place."""
    factor, failed = dpbtrf(band, lower=1, overwrite_ab=1)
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
