"""Smoothers that weight each neighbour by its distance: kernel averages, and the local lines of lowess and STL."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, as_flag, as_number
from ..data.as_series import as_series
from .transforms import same_kind

LONGEST = 10**6
SD_PER_BANDWIDTH = 0.3706506  # R's scale, which puts the kernel's quartiles at ±bandwidth/4
BLOCK = 2**16  # weights held at once, so that a wide window needs no more memory than the series


def smoothable(x: ArrayLike) -> Array:
    """The values of a series that has no gaps, and is not too long to smooth."""
    values = as_series(x, at_least=2)
    if len(values) > LONGEST:
        raise ValueError(f"At most {LONGEST:,} values can be smoothed, and x has {len(values):,}. Take a shorter part.")
    return values


def _taper(distance: Array, power: int) -> Array:
    """(1 − dᵖ)ᵖ for a distance d in [0, 1]: the bisquare, or the tricube. R rounds off its first and last 0.1%."""
    return np.where(distance <= 0.001, 1.0, (distance <= 0.999) * (1 - np.minimum(distance, 1) ** power) ** power)


def robustness_weights(residuals: Array) -> Array:
    """Near 1 for a small residual, and falling to 0 at six times the median size."""
    size = np.abs(residuals)
    limit = 6 * np.median(size)
    return _taper(size / limit, 2) if limit else 1.0 * (size == 0)


def local_fit(y: Array, at: Any, window: int, weights: Array, line: bool = True) -> Array:
    """At each position, the height of a weighted line (or mean) through the nearest `window` values of y.

    Positions count from 0, and may lie outside y. The result is NaN where no neighbour has any weight.
    """
    n, width = len(y), min(window, len(y))
    if len(at) > 1 and len(at) * width > BLOCK:
        return np.concatenate([local_fit(y, half, window, weights, line) for half in np.array_split(at, 2)])
    near = np.clip(at - width // 2, 0, n - width)[:, None] + np.arange(width)
    offset = near - at[:, None]
    reach = np.abs(offset).max(axis=1, keepdims=True) + (window - width) // 2
    w = _taper(np.abs(offset) / reach, 3) * weights[near]
    with np.errstate(divide="ignore", invalid="ignore"):
        w /= w.sum(axis=1, keepdims=True)
        if line:  # least squares is a weighted mean too, with the weights tilted towards the position
            centre = np.sum(w * offset, axis=1, keepdims=True)
            spread = np.sum(w * (offset - centre) ** 2, axis=1, keepdims=True)
            w *= 1 - np.where(np.sqrt(spread) > 0.001 * (n - 1), centre * (offset - centre) / spread, 0)
    return np.sum(w * y[near], axis=1)


def loess(y: Array, window: int, jump: int, weights: Array, line: bool = True) -> Array:
    """`local_fit` at every `jump`th position and at the last, joined by straight lines."""
    at = np.append(np.arange(0, len(y) - 1, jump), len(y) - 1)
    heights = local_fit(y, at, window, weights, line)
    return np.interp(np.arange(len(y)), at, np.where(np.isnan(heights), y[at], heights))


def lowess(x: ArrayLike, span: float = 2 / 3, robust: bool = True) -> Any:
    """At each time, the height of a line fitted to the nearest observations, with weights (1 − |distance/reach|³)³.

    x: a series with no gaps, of at most a million values.
    span: the share of the series that each line uses, above 0 and at most 1. More is smoother.
    robust: whether to refit three times, giving less weight to values far from the curve.

    Returns a series as long as x. As in R, a series of over 200 values is fitted at 100 to 150 times, which are joined
    by straight lines; so for a span below about 0.03, use `kernel_smooth`. R: `lowess(x, f = span)$y`.

    >>> lowess([1, 2, 3, 4, 5, 6], span=0.7).round(6)
    array([1., 2., 3., 4., 5., 6.])
    """
    values, span = smoothable(x), as_number(span, "span")
    if not 0 < span <= 1:
        raise ValueError(f"span is a share of the series, above 0 and at most 1, not {span:g}. For k values, use k/n.")
    n = len(values)
    window, jump = max(2, int(span * n + 1e-7)), max(1, (n - 1) // 100)
    smooth = loess(values, window, jump, np.ones(n))
    for _ in range(3 * as_flag(robust, "robust")):
        size = np.abs(values - smooth)
        if 6 * np.median(size) <= 1e-7 * size.mean():  # most values are fitted exactly, so nothing sets the scale
            break
        smooth = loess(values, window, jump, robustness_weights(size))
    return same_kind(x, smooth)


def kernel_smooth(x: ArrayLike, bandwidth: float) -> Any:
    """The weighted mean Σₛ K(t − s)xₛ / Σₛ K(t − s), where K is a normal curve, cut at 4 standard deviations.

    x: a series with no gaps, of at most a million values.
    bandwidth: the width, in observations. Half of the weight lies within a quarter of it on either side.

    Returns a series as long as x. R: `ksmooth(1:n, x, "normal", bandwidth)$y`. With `time(x)` in place of `1:n`, R's
    bandwidth is in years: its 1 is our 12, for monthly data.

    >>> kernel_smooth([0, 0, 8, 0, 0], bandwidth=2).round(2)
    array([0.15, 1.76, 4.31, 1.76, 0.15])
    """
    from scipy.signal import convolve

    values, sd = smoothable(x), SD_PER_BANDWIDTH * as_number(bandwidth, "bandwidth")
    if sd <= 0:
        raise ValueError("bandwidth is a width in observations, so it must be above 0: a year of monthly data is 12.")
    reach = int(min(4 * sd, len(values) - 1))
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sd) ** 2)
    return same_kind(x, convolve(values, kernel, "same") / convolve(np.ones(len(values)), kernel, "same"))
