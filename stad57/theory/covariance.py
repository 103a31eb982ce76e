"""Exact second moments of a causal ARMA process ar(B)Xₜ = ma(B)Wₜ with σ² = 1.

A fit needs them hundreds of times on short arrays, where NumPy's cost per call outweighs the arithmetic. So index
tables are cached, LAPACK is called directly, and `ar` and `ma` may be stacks, with one model in each row.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpbtrf, dtbtrs

from ..core.arguments import Array
from .polynomials import divide, multiply

TOO_CLOSE = (
    "The model's roots are so close to the unit circle that its covariances cannot be told from those of a "
    "non-stationary series. Move the coefficients away from the boundary, or difference the series."
)


@lru_cache(maxsize=32)
def _lags(size: int) -> tuple[NDArray[np.intp], ...]:
    """At [h, j]: h − j, h + j, h + j but for j = 0, and j while there is an h + j. Index −1 stands for no term."""
    h, j = np.indices((size, size))
    later = np.where(h + j < size, h + j, -1)
    return np.where(j <= h, h - j, -1), later, np.where(j > 0, later, -1), np.where(later < 0, -1, j)


def noise_covariance(padded_ar: Array, ma: Array, shifted_ma: Array) -> Array:
    """cov(ma(B)Wₜ, Xₜ₋ₕ) = Σⱼ θⱼψⱼ₋ₕ for h = 0, …, q. The ψ weights solve ar(B)ψ = θ, which is a banded system."""
    size = ma.shape[-1]
    band = padded_ar.take(_lags(size)[3], axis=-1).reshape(-1, size).T
    psi = dtbtrs(band, ma.ravel(), "L", "N", "U")[0]
    return np.vecdot(shifted_ma, psi.reshape(*ma.shape[:-1], 1, size))


def second_moments(ar: Array, ma: Array) -> Array:
    """Three rows, for h = 0, 1, …: cov(Uₜ, Uₜ₋ₕ) and cov(Uₜ, Xₜ₋ₕ), where Uₜ = ma(B)Wₜ, and γ(h) as far as h = p.

    They are Σⱼ θⱼθⱼ₋ₕ, Σⱼ θⱼψⱼ₋ₕ, and the solution of γ(h) − Σₖ φₖγ(h − k) = cov(Uₜ, Xₜ₋ₕ). Since γ(−h) = γ(h), the
    equations for h = 0, …, p hold p + 1 unknowns. Each row ends in a 0.
    """
    models, p1, q1 = ar.shape[:-1], ar.shape[-1], ma.shape[-1]
    rows = np.zeros((5, *models, max(p1, q1) + 1))
    a, m, mixed, early = rows[0], rows[1], rows[3], rows[4]
    a[..., :p1], m[..., :q1] = ar, ma
    shifted = m.take(_lags(q1)[1], axis=-1)
    rows[2:, ..., :q1] = np.vecdot(shifted, ma[..., None, :])  # with no AR part, X is U and the three agree
    if p1 > 1:
        mixed[..., :q1], (earlier, _, later, _) = noise_covariance(a, ma, shifted), _lags(p1)
        equations = a.take(earlier, axis=-1) + a.take(later, axis=-1)
        try:
            early[..., :p1, None] = np.linalg.solve(equations, mixed[..., :p1, None])
        except np.linalg.LinAlgError:
            raise ValueError(TOO_CLOSE) from None
        if not early[..., 0].min() > 0:
            raise ValueError(TOO_CLOSE)
    return rows[2:].swapaxes(0, -2)


def autocovariance(ar: Array, ma: Array, max_lag: int) -> Array:
    """γ(0), …, γ(max_lag): the first p + 1 from `second_moments`, and the rest by the same difference equation.

    >>> autocovariance(np.array([1, -0.5]), np.array([1, 0.5]), 1) * 3
    array([7., 5.])
    """
    _, mixed, gamma = second_moments(ar, ma)
    right = np.concatenate([mixed, np.zeros(max_lag)])
    right[: len(ar)] = multiply(ar, gamma[: len(ar)])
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


@lru_cache(maxsize=32)
def _band_pattern(p: int, q: int, n: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """For each time t at which the band changes: which of the `second_moments` is cov(Zₜ₊ₕ, Zₜ), and for how long."""
    h = np.arange(max(p, q + 1))[:n]
    t = np.array(sorted({*range(min(p + 1, n)), *(n - 1 - h)}))[:, None]
    row = np.where(t + h < p, 2, t < p)
    return np.where(t + h < n, row * (max(p, q) + 2) + h, -1), np.diff(t[:, 0], append=n)


def covariance_band(ar: Array, ma: Array, n: int) -> Array:
    """cov(Z₁, …, Zₙ), stored by diagonals: element [h, t] is cov(Zₜ₊ₕ, Zₜ).

    Values of Z more than max(p − 1, q) steps apart are uncorrelated, so time and memory are linear in n.
    A stack of models gives their matrices laid along the diagonal of one, so that LAPACK does all in one call.
    """
    pattern, spans = _band_pattern(ar.shape[-1] - 1, ma.shape[-1] - 1, n)
    moments = second_moments(ar, ma).reshape(*ar.shape[:-1], -1)
    return moments.take(pattern, axis=-1).repeat(spans, axis=-2).reshape(-1, pattern.shape[1]).T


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
