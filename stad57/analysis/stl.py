"""STL, the decomposition whose season may change slowly (Cleveland, Cleveland, McRae and Terpenning, 1990).

statsmodels' version refuses R's windows whenever the period is odd, as it is for daily data.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import ceil

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import Array, as_choice, as_count, as_flag
from ..core.tables import Table
from ..core.wording import counted
from ..data.timeline import like
from .decomposition import Decomposition, seasonal_series
from .local_regression import local_fit, loess, robustness_weights, smoothable
from .seasons import season_names


@dataclass(frozen=True, repr=False, eq=False)
class STL(Decomposition):
    """data = trend + seasonal + remainder, at every time. `figure` is each season's mean effect.

    `weights` says how much each observation counted, from 0 to 1. They are all 1 unless the fit is robust.
    """

    weights: pd.Series

    def summary(self) -> Table:
        table, period = super().summary(), len(self.figure)
        effects = self.seasonal.groupby(np.arange(len(self.data)) % period)
        columns = {"season": self.figure.index, "first": effects.first(), "mean": self.figure, "last": effects.last()}
        notes = list(table.notes)
        if ignored := (self.weights == 0).sum():
            notes.append(
                f"{counted(ignored, 'outlying value')} got no weight. Outliers stay in the remainder; see `weights`."
            )
        return replace(table, title=f"Seasonal effects by STL, with period {period}", columns=columns, notes=notes)


def _smooth(y: Array, window: int, weights: Array, line: bool = True) -> Array:
    """An even window is widened by one, so that it has a middle."""
    return loess(y, window | 1, ceil(window / 10), weights, line)


def _season(detrended: Array, period: int, window: int, weights: Array) -> Array:
    """Smooth the Januaries, then the Februaries, and so on. Then take out any level, which belongs to the trend."""
    cycles = np.empty(len(detrended) + 2 * period)  # a season longer at each end, which the averages below use up
    for season in range(period):
        y, w = detrended[season::period], weights[season::period]
        smooth = _smooth(y, window, w, line=False)
        beyond = local_fit(y, np.array([-1, len(y)]), window | 1, w, line=False)
        before, after = np.where(np.isnan(beyond), smooth[[0, -1]], beyond)
        cycles[season::period] = np.concatenate([[before], smooth, [after]])
    level = cycles
    for width in (period, period, 3):
        level = np.convolve(level, np.full(width, 1 / width), "valid")
    return cycles[period:-period] - _smooth(level, period | 1, np.ones(len(level)))


def stl_parts(x: Array, period: int, window: int, robust: bool = False) -> tuple[Array, Array, Array]:
    """The trend, the season, and the weight that each observation had."""
    n, trend_window = len(x), ceil(1.5 * period / (1 - 1.5 / window)) | 1
    trend, seasonal, weights = np.zeros(n), np.zeros(n), np.ones(n)
    for done in range(16 if robust else 2):
        if robust and done:
            weights = robustness_weights(x - trend - seasonal)
        seasonal = _season(x - trend, period, window, weights)
        trend = _smooth(x - seasonal, trend_window, weights)
    return trend, seasonal, weights


def stl(x: ArrayLike, period: int | None = None, seasonal_window: int | str = 13, robust: bool = False) -> STL:
    """Split x into trend + season + remainder, by smoothing each season's values and the adjusted series in turn.

    x: a series of at least two seasons, with no gaps and at most a million values. Take logs if its swings grow.
    period: the length of a season; by default from the dates.
    seasonal_window: how many years (or other cycles) each seasonal effect is smoothed over: usually odd, and 7 or
        more. Fewer lets the season change faster, and "periodic" holds it fixed.
    robust: True keeps outliers out of the trend and the season.

    Returns the parts: `trend`, `seasonal`, `remainder`, `adjusted` and `weights`. `plot_decomposition` draws them.
    R: `stl(x, s.window = seasonal_window, robust = robust)`.

    >>> from stad57 import load
    >>> stl(load("nottem")).seasonal.iloc[:3].round(2).tolist()
    [-8.47, -9.06, -6.44]
    """
    n = len(smoothable(x))
    values, kind, period = seasonal_series(x, "additive", period)
    periodic = isinstance(seasonal_window, str) and bool(as_choice(seasonal_window, "seasonal_window", "periodic"))
    window = 10 * n + 1 if periodic else as_count(seasonal_window, "seasonal_window", low=3)
    trend, seasonal, weights = stl_parts(values, period, window, as_flag(robust, "robust"))
    figure = np.array([seasonal[season::period].mean() for season in range(period)])
    if periodic:
        seasonal = np.resize(figure, n)
    named = pd.Series(figure, season_names(x, period))
    return STL(kind, like(x, values), like(x, trend), like(x, seasonal), named, like(x, weights))
