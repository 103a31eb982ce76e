"""Linear filters, as R's `filter` applies them. A Series keeps its dates; a list gives an array."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import as_coefficients, as_count, require_no_overflow
from ..data.as_series import as_series
from ..theory.covariance import restore_ar
from ..theory.polynomials import ar_polynomial
from .transforms import same_kind


def linear_filter(x: ArrayLike, weights: ArrayLike, sides: int = 2) -> Any:
    """The weighted moving sum yₜ = Σⱼ aⱼxₜ₋ⱼ.

    x: the series.
    weights: the aⱼ. The first goes with the latest value.
    sides: 1 counts j from 0, and 2 centres it on 0. An even length then reaches one step further forwards than back.

    Returns a series as long as x, NaN wherever the filter runs off an end or meets a gap.
    R: `filter(x, weights, sides = sides)`.

    >>> linear_filter([1, 4, 9, 16], [1, -1], sides=1)
    array([nan,  3.,  5.,  7.])
    """
    values, a = as_series(x, gaps=True), as_coefficients(weights, "weights")
    if not 1 <= len(a) <= len(values):
        raise ValueError(f"A filter needs from 1 to {len(values)} weights (the length of x), not {len(a)}.")
    ahead = len(a) // 2 if as_count(sides, "sides", low=1, high=2) == 2 else 0
    y = np.pad(np.convolve(values, a, "valid"), (len(a) - 1 - ahead, ahead), constant_values=np.nan)
    return same_kind(x, y)


def moving_average(x: ArrayLike, window: int) -> Any:
    """The centred average of `window` observations, which removes any season of that length.

    x: the series.
    window: how many to average. An even window has no middle, so it spans one more observation and gives half weight to
        the two at its ends.

    Returns a series as long as x, NaN at the ends. R: `forecast::ma(x, window)`.

    >>> moving_average([0, 4, 8, 4, 0], 2)
    array([nan,  4.,  6.,  4., nan])
    """
    n = len(as_series(x, gaps=True))
    window = as_count(window, "window", low=1, high=n if n % 2 else n - 1)
    weights = np.ones(window) if window % 2 else np.convolve(np.ones(window), [0.5, 0.5])
    return linear_filter(x, weights / window)


def recursive_filter(x: ArrayLike, phi: ArrayLike, start: ArrayLike | None = None) -> Any:
    """yₜ = xₜ + φ₁yₜ₋₁ + … + φₚyₜ₋ₚ, which turns noise into an autoregression.

    x: the series.
    phi: φ₁, …, φₚ.
    start: the p values of y before the first observation, oldest first; 0 by default.

    Returns the series y. R: `filter(x, phi, "recursive", init = rev(start))`.

    >>> recursive_filter([1, 0, 0, 0], [0.5])
    array([1.   , 0.5  , 0.25 , 0.125])
    """
    values, ar = as_series(x), ar_polynomial(as_coefficients(phi, "phi"))
    past = np.zeros(len(ar) - 1) if start is None else as_coefficients(start, "start")
    if len(past) != len(ar) - 1:
        raise ValueError(f"start must hold one value for each coefficient: {len(ar) - 1}, not {len(past)}.")
    y = restore_ar(ar, np.append(past, values))[len(past) :]
    require_no_overflow(y, "The filtered values")
    return same_kind(x, y)
