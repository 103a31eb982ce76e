"""Whiten one series under several models at once, as the slope of the exact likelihood asks for.

On a short series, NumPy's cost per call outweighs the arithmetic. So the steps of `theory.covariance` are taken here
for a stack of models, whose covariance matrices are laid along one diagonal and factorised together.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...core.arguments import Array
from ...theory.covariance import TOO_CLOSE, factorise, whiten

MOST_CELLS = 50_000  # beyond this the arithmetic is the cost, and one model at a time takes less memory


def lagged(columns: list[Array], p: int) -> Array:
    """The matrices that an AR polynomial multiplies to give `remove_ar` of each column."""
    lags = np.zeros((len(columns), p + 1, len(columns[0])))
    lags[:, 0] = columns
    for j in range(1, p + 1):
        lags[:, j, p:] = lags[:, 0, p - j : -j]
    return lags


def whiten_each(ar: Array, ma: Array, lags: Array) -> tuple[Array, Array]:
    """For each row of `ar` and `ma`: the whitened columns, indexed [column, model, time], and the log-determinant."""
    z = ar @ lags
    factor = factorise(_bands(ar, ma, z.shape[2]))
    whitened = whiten(factor, z.reshape(len(z), -1).T).T.reshape(z.shape)
    return whitened, 2 * np.log(factor[0]).reshape(len(ar), -1).sum(axis=1)


@lru_cache(maxsize=16)
def _lags(size: int) -> tuple[NDArray[np.intp], ...]:
    """At [h, j]: h − j, h + j, and h + j but for j = 0. Index `size` stands for no term."""
    h, j = np.indices((size, size))
    later = np.minimum(h + j, size)
    return np.where(j <= h, h - j, size), later, np.where(j > 0, later, size)


def _bands(ar: Array, ma: Array, n: int) -> Array:
    """`covariance_band` of each model, end to end."""
    p, size = ar.shape[1] - 1, max(ar.shape[1], ma.shape[1])
    width, (earlier, later, mirrored) = max(p, ma.shape[1]), _lags(size)
    a, m = np.zeros((2, len(ar), size + 1))
    a[:, : p + 1], m[:, : ma.shape[1]] = ar, ma
    shifted, ma_column = m.take(later, axis=1), m[:, :size, None]
    band = (shifted @ ma_column)[:, None, :width, 0].repeat(n, axis=1)
    if p:
        recursion = a.take(earlier, axis=1)
        mixed = shifted @ np.linalg.solve(recursion, ma_column)
        early = np.linalg.solve(recursion + a.take(mirrored, axis=1), mixed)
        if not early[:, 0].min() > 0:
            raise ValueError(TOO_CLOSE)
        band[:, :p] = np.where(later[:p, :width] < p, early[:, None, :width, 0], mixed[:, None, :width, 0])
    band[:, n - width :] *= later[:width, :width] < width  # one model's series has nothing to do with the next's
    return band.reshape(-1, width).T
