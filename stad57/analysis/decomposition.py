"""The classical split of a series into trend, season and remainder, as R's `decompose` makes it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import Array, as_choice, require_variation
from ..core.tables import Result, Table
from ..data.as_series import as_series
from ..data.timeline import like
from .correlation import acf
from .filters import moving_average
from .seasons import season_length, season_names
from .transforms import require_positive

REMOVE = {"additive": np.subtract, "multiplicative": np.divide}


@dataclass(frozen=True, repr=False, eq=False)
class Decomposition(Result):
    """data = trend + seasonal + remainder, or their product. `figure` is one cycle of `seasonal`, from the start.

    From `decompose`, the trend and the remainder are NaN for half a season at each end.
    """

    kind: str
    data: pd.Series
    trend: pd.Series
    seasonal: pd.Series
    figure: pd.Series

    @property
    def adjusted(self) -> pd.Series:
        """The seasonally adjusted series."""
        return REMOVE[self.kind](self.data, self.seasonal)

    @property
    def fitted(self) -> pd.Series:
        """The trend and the season together."""
        return self.trend + self.seasonal if self.kind == "additive" else self.trend * self.seasonal

    @property
    def remainder(self) -> pd.Series:
        return REMOVE[self.kind](self.adjusted, self.trend)

    residuals = remainder

    @property
    def shares(self) -> pd.Series:
        """Each part's variance over the data's, where the trend exists; of the logs, if the parts multiply.

        The parts are slightly correlated, so the shares need not add up to exactly 1.
        """
        parts = pd.DataFrame({name: getattr(self, name) for name in ("data", "trend", "seasonal", "remainder")})
        require_variation(parts.dropna()["data"].to_numpy(), "a share of it")
        variances = (parts if self.kind == "additive" else np.log(parts)).dropna().var()
        return variances.drop("data") / variances["data"]

    def _trouble(self) -> list[str]:
        """A season that changes faster than the method allows leaves a remainder that repeats."""
        left, period = self.remainder.dropna().to_numpy(), len(self.figure)
        if len(left) <= period or self.shares["remainder"] < 1e-12:
            return []
        rho = acf(left, period)[period]
        if rho < max(0.2, 2 / np.sqrt(len(left))):
            return []
        return [
            f"The remainder has correlation {rho:.2f} at lag {period}, so the season seems to change. "
            "Try stl with a short seasonal_window, on the logs if the swings grow."
        ]

    def summary(self) -> Table:
        columns = {"season": self.figure.index, "effect" if self.kind == "additive" else "factor": self.figure}
        notes = []
        if self.data[self.trend.notna()].nunique() > 1:
            shares = ", ".join(f"{name} {share:.1%}" for name, share in self.shares.items())
            notes = [
                f"Shares of the variance{'' if self.kind == 'additive' else ' of the logs'}: {shares}.",
                *self._trouble(),
            ]
        return Table(f"{self.kind.capitalize()} decomposition with period {len(self.figure)}", columns, notes)


def seasonal_series(x: ArrayLike, kind: str, period: int | None) -> tuple[Array, str, int]:
    """The checked arguments of a method that estimates a seasonal figure."""
    values, kind, period = as_series(x), as_choice(kind, "kind", *REMOVE), season_length(x, period)
    if len(values) < 2 * period:
        raise ValueError(
            f"It takes two full seasons, {2 * period} observations, to tell season from trend. x has {len(values)}."
        )
    if kind == "multiplicative":
        require_positive(values, "A multiplicative season", 'Use kind="additive".')
    return values, kind, period


def trend_and_figure(x: Array, kind: str, period: int) -> tuple[Array, Array]:
    """A moving average one season long, and each season's mean departure from it, centred on 0 (or on 1)."""
    trend = moving_average(x, period)
    detrended = REMOVE[kind](x, trend)
    means = np.array([np.nanmean(detrended[season::period]) for season in range(period)])
    return trend, REMOVE[kind](means, means.mean())


def decompose(x: ArrayLike, kind: str = "additive", period: int | None = None) -> Decomposition:
    """Split x into a trend (a moving average one season long), a season (the mean departures from it) and a remainder.

    x: a series of at least two seasons.
    kind: "additive", or "multiplicative" if the swings grow with the level.
    period: the length of a season; by default from the dates.

    Returns the parts: `trend`, `seasonal`, `remainder`, `adjusted` and `figure`. R: `decompose(x, kind)`.

    >>> decompose([1, 4, 3, 6, 5, 8], period=2).figure.to_dict()
    {'s1': -1.0, 's2': 1.0}
    """
    values, kind, period = seasonal_series(x, kind, period)
    trend, figure = trend_and_figure(values, kind, period)
    seasonal, named = np.resize(figure, len(values)), pd.Series(figure, season_names(x, period))
    return Decomposition(kind, like(x, values), like(x, trend), like(x, seasonal), named)
