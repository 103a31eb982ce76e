"""Exponential smoothing, with the recursions and starting values of R's `HoltWinters`.

    forecast   x̂ₜ = aₜ₋₁ + bₜ₋₁ + sₜ₋ₚ
    level      aₜ = α(xₜ − sₜ₋ₚ) + (1 − α)(aₜ₋₁ + bₜ₋₁)
    slope      bₜ = β(aₜ − aₜ₋₁) + (1 − β)bₜ₋₁
    season     sₜ = γ(xₜ − aₜ) + (1 − γ)sₜ₋ₚ

A multiplicative season multiplies in the first line, and divides where the second and the last subtract.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from operator import add, mul, sub, truediv
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import Array, as_number, as_steps
from ..core.tables import Table, number
from ..data.as_series import as_series
from ..data.timeline import like
from ..theory.forecasting import Forecast
from .decomposition import seasonal_series, trend_and_figure
from .fit_protocol import Fit, normal_loglik
from .forecast_dates import dated_forecast

FIRST_GUESS = {"alpha": 0.3, "beta": 0.1, "gamma": 0.1}
GRID = (0.02, 0.05, 0.1, 0.18, 0.3, 0.45, 0.6, 0.8, 0.95)
PART = {"alpha": "level", "beta": "slope", "gamma": "season"}


@dataclass(frozen=True)
class Start:
    """The state after the first `used` observations. A method without a season has one season, of effect 0."""

    used: int
    level: float
    slope: float = 0.0
    seasons: tuple[float, ...] = (0.0,)
    kind: str = "additive"


def _smooth(x: list[float], start: Start, alpha: float, beta: float = 0, gamma: float = 0) -> list[list[float]]:
    """The forecasts, levels, slopes and seasons from time `start.used` on. Plain floats are fastest in a loop."""
    combine, remove = (add, sub) if start.kind == "additive" else (mul, truediv)
    a, b, seasons = start.level, start.slope, list(start.seasons)
    forecasts, levels, slopes = [], [], []
    for value, s in zip(x[start.used :], seasons, strict=False):  # `seasons` grows, staying one period ahead
        expected = a + b
        a = expected + alpha * (remove(value, s) - expected)
        b += beta * (a - expected)
        seasons.append(s + gamma * (remove(value, a) - s))
        forecasts.append(combine(expected, s))
        levels.append(a)
        slopes.append(b)
    return [forecasts, levels, slopes, seasons]


def _sse(x: Array, start: Start, weights: dict[str, float], free: Sequence[str]) -> Callable[[Any], float]:
    """The sum of squared one-step errors, as a function of the `free` weights."""
    plain = x.tolist()

    def sse(point: Any) -> float:
        trial = weights | dict(zip(free, map(float, point), strict=True))
        with np.errstate(all="ignore"):  # some weights make the recursion explode
            return float(np.sum((x[start.used :] - _smooth(plain, start, **trial)[0]) ** 2))

    return sse


@dataclass(frozen=True, repr=False, eq=False)
class Smoothing(Fit):
    """A smoother run through `data`. `fitted` holds the one-step forecasts, which begin after the starting values.

    `level`, `slope` and `season` are aₜ, bₜ and sₜ just after xₜ is seen. A part that the method lacks is None.
    """

    name: str
    start: Start
    data: pd.Series
    fitted: pd.Series
    level: pd.Series
    slope: Any
    season: Any
    estimated: tuple[str, ...]
    alpha: float
    beta: float | None = None
    gamma: float | None = None

    @property
    def kind(self) -> str:
        return self.start.kind

    @property
    def period(self) -> int:
        return len(self.start.seasons)

    @property
    def coef(self) -> pd.Series:
        """The smoothing weights, whether given or estimated. What R calls the coefficients is `final`."""
        return pd.Series({name: getattr(self, name) for name in PART}).dropna()

    @property
    def cov(self) -> pd.DataFrame:
        """The inverse of the observed information. It is NaN for a weight that was given, or estimated as 0 or 1."""
        from statsmodels.tools.numdiff import approx_hess

        coef = self.coef
        free = [name for name in self.estimated if 1e-6 < coef[name] < 1 - 1e-6]
        cov, sse = (
            pd.DataFrame(np.nan, coef.index, coef.index),
            _sse(self.data.to_numpy(), self.start, dict(coef), free),
        )
        if free and self.sse:
            information = approx_hess(coef[free].to_numpy(), sse) / (2 * self.sse / self.nobs)
            if np.linalg.eigvalsh(information)[0] > 0:
                cov.loc[free, free] = np.linalg.inv(information)
        return cov

    @property
    def nobs(self) -> int:
        return len(self.fitted)

    @property
    def loglik(self) -> float:
        """That of normal one-step errors, given the starting values."""
        return normal_loglik(self.residuals)

    @property
    def _parameters(self) -> int:
        return len(self.estimated) + 1

    @property
    def residuals(self) -> pd.Series:
        """The one-step forecast errors."""
        return self.data.iloc[-len(self.fitted) :] - self.fitted

    @property
    def sse(self) -> float:
        return float((self.residuals**2).sum())

    @property
    def fitdf(self) -> int:
        """The degrees of freedom that a test on the residuals gives up."""
        return len(self.estimated)

    @property
    def final(self) -> pd.Series:
        """The last level a, slope b, and seasons s1, s2, … for 1, 2, … steps ahead: R's `coefficients`."""
        slope = {} if self.slope is None else {"b": self.slope.iloc[-1]}
        seasons = [] if self.season is None else self.season.iloc[-self.period :]
        return pd.Series({"a": self.level.iloc[-1], **slope, **{f"s{j}": s for j, s in enumerate(seasons, 1)}})

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """a + hb with the season put back, for h = 1, …, steps.

        An error moves the forecast j steps later by ψⱼ = α(1 + jβ), plus γ(1 − α) after whole seasons, so the
        h-step variance is σ²(1 + ψ₁² + … + ψₕ₋₁²). A multiplicative season rescales each term by the ratio of the
        two seasons involved (Chatfield and Yar's approximation).

        steps: how far ahead.
        level: the coverage of the intervals.

        Returns a forecast with `mean`, `se`, `lower` and `upper`. R: `predict(fit, steps, prediction.interval = TRUE)`.

        >>> from stad57 import holt
        >>> holt([1, 3, 7, 8], alpha=0.5, beta=0.5).forecast(2).mean.tolist()
        [10.625, 13.0]
        """
        j, final = np.arange(as_steps(steps)), self.final
        line = final["a"] + (j + 1) * final.get("b", 0)
        season = np.resize(final.filter(like="s"), len(j))  # all 0 if there is none
        psi = self.alpha * (1 + j * (self.beta or 0)) + (j % self.period == 0) * (self.gamma or 0) * (1 - self.alpha)
        psi[0] = 1
        if self.kind == "additive":
            mean, spread = line + season, np.cumsum(psi**2)
        else:
            mean, spread = line * season, season**2 * np.convolve(psi**2, season**-2)[: len(j)]
        return dated_forecast(self.data, mean, np.sqrt(self.residuals.var() * spread), level)

    def summary(self) -> Table:
        values = self.coef.to_dict()
        chosen = ["least squares" if name in self.estimated else "you" for name in values]
        columns = {"": values, "smooths": [PART[name] for name in values], "value": values.values(), "set by": chosen}
        notes = [f"SSE = {number(self.sse)} over {len(self.fitted)} one-step forecasts"]
        for name in self.estimated:
            if min(values[name], 1 - values[name]) < 1e-6:
                effect = "keeps its starting value" if values[name] < 0.5 else "follows the latest observation alone"
                notes.append(f"{name} is at the edge of its range, so the {PART[name]} {effect}.")
        return Table(self.name, columns, notes)


def _minimise(sse: Callable[[Any], float], guess: list[float]) -> list[float]:
    """The best point in the unit cube. SSE can have several valleys, so a coarse grid supplies a second start."""
    from scipy.optimize import minimize

    def objective(point: Any) -> float:
        value = sse(point)
        return np.log(value + 1e-300) if value < np.inf else 1e3  # the log frees the search from the data's units

    grid = GRID if len(guess) < 3 else GRID[::2]
    starts = [guess, min(product(grid, repeat=len(guess)), key=objective)]
    options = {"ftol": 1e-12, "gtol": 1e-6}
    ends = [minimize(objective, s, method="L-BFGS-B", bounds=[(0, 1)] * len(guess), options=options) for s in starts]
    return min(ends, key=lambda end: end.fun).x.tolist()


def _as_weight(value: Any, name: str) -> float:
    if isinstance(value, bool):
        raise ValueError(f"{name} must be a number. To leave out the season use holt; the slope too, simple_smoothing.")
    if not 0 <= as_number(value, name) <= 1:
        raise ValueError(f"{name} is the weight on the newest observation, so it is from 0 to 1, not {value!r}.")
    return float(value)


def _fit(name: str, x: Any, values: Array, start: Start, **given: Any) -> Smoothing:
    weights = {key: _as_weight(value, key) for key, value in given.items() if value is not None}
    free = tuple(key for key in given if key not in weights)
    if free:
        best = _minimise(_sse(values, start, weights, free), [FIRST_GUESS[key] for key in free])
        weights |= dict(zip(free, best, strict=True))
    period = len(start.seasons)
    fitted, level, slope, season = _smooth(values.tolist(), start, **weights)
    slopes = like(x, slope) if "beta" in given else None
    seasons = like(x, season[period:]) if "gamma" in given else None
    data = like(x, values)
    return Smoothing(name, start, data, like(x, fitted), like(x, level), slopes, seasons, free, **weights)


def simple_smoothing(x: ArrayLike, alpha: float | None = None) -> Smoothing:
    """Smooth a level, aₜ = αxₜ + (1 − α)aₜ₋₁, starting from x₁.

    x: the series.
    alpha: the weight α, from 0 to 1. If it is left out, it minimises the squared one-step errors.

    Returns a fit with `coef`, `level`, `fitted`, `residuals` and `forecast`.
    R: `HoltWinters(x, alpha, beta = FALSE, gamma = FALSE)`.

    >>> simple_smoothing([4, 8, 2, 6], alpha=0.5).fitted.tolist()
    [4.0, 6.0, 4.0]
    """
    values = as_series(x, at_least=3)
    return _fit("Simple exponential smoothing", x, values, Start(1, float(values[0])), alpha=alpha)


def holt(x: ArrayLike, alpha: float | None = None, beta: float | None = None) -> Smoothing:
    """Smooth a level, aₜ = αxₜ + (1 − α)(aₜ₋₁ + bₜ₋₁), and a slope, bₜ = β(aₜ − aₜ₋₁) + (1 − β)bₜ₋₁.

    x: the series. The level starts from x₂, and the slope from x₂ − x₁.
    alpha, beta: the weights, from 0 to 1. Any that is left out minimises the squared one-step errors.

    Returns a fit with `coef`, `level`, `slope`, `fitted`, `residuals` and `forecast`.
    R: `HoltWinters(x, alpha, beta, gamma = FALSE)`.

    >>> holt([1, 3, 7, 8], alpha=0.5, beta=0.5).fitted.tolist()
    [5.0, 8.5]
    """
    values = as_series(x, at_least=4)
    start = Start(2, float(values[1]), float(values[1] - values[0]))
    return _fit("Holt's linear smoothing", x, values, start, alpha=alpha, beta=beta)


def holt_winters(
    x: ArrayLike,
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    kind: str = "additive",
    period: int | None = None,
) -> Smoothing:
    """Smooth a level and a slope as `holt` does, and a season: sₜ = γ(xₜ − aₜ) + (1 − γ)sₜ₋ₚ.

    x: the series. The starting values come from decomposing its first two seasons.
    alpha, beta, gamma: the weights, from 0 to 1. Any that is left out is estimated; `beta=False` drops the slope.
    kind: "additive", or "multiplicative" if the swings grow with the level.
    period: the length p of a season; by default from the dates.

    Returns a fit with `coef`, `level`, `slope`, `season`, `fitted`, `residuals` and `forecast`.
    R: `HoltWinters(x, alpha, beta, gamma, seasonal = kind)`.

    >>> from stad57 import load
    >>> holt_winters(load("AirPassengers"), kind="multiplicative").coef.round(2).to_dict()
    {'alpha': 0.28, 'beta': 0.03, 'gamma': 0.87}
    """
    values, kind, period = seasonal_series(x, kind, period)
    trend, figure = trend_and_figure(values[: 2 * period], kind, period)
    trend = trend[~np.isnan(trend)]
    slope, level = np.polyfit(np.arange(1, len(trend) + 1), trend, 1).tolist()
    start = Start(period, level, 0.0 if beta is False else slope, tuple(figure.tolist()), kind)
    weights = {"alpha": alpha, "gamma": gamma} if beta is False else {"alpha": alpha, "beta": beta, "gamma": gamma}
    return _fit(f"Holt–Winters smoothing, {kind} season of period {period}", x, values, start, **weights)
