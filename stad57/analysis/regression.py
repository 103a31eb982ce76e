"""Ordinary least squares, as R's `lm` reports it, and regressions on time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import comb
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from ..core.arguments import Array, as_choice, as_coefficients, as_count, as_flag, as_level, as_steps, require_variation
from ..core.tables import Table, number
from ..core.wording import counted
from ..data.as_series import as_series
from ..data.timeline import like, time_ahead, time_of
from ..theory.forecasting import Forecast
from .columns import matched, named_columns
from .fit_protocol import Fit, normal_loglik
from .forecast_dates import dated_forecast
from .least_squares import least_squares
from .seasons import UNSAID, season_length, season_names, wants_seasons

COLLINEAR = (
    "One regressor is constant or a combination of the others, so their coefficients cannot be told apart. "
    "Drop it. With a full set of seasonal dummies, leave out the intercept and any sinusoid of the same period."
)


@dataclass(frozen=True, repr=False, eq=False)
class Regression(Fit):
    """A least-squares fit to `data`. Rows with a gap are left out of `design`, and are NaN in `residuals`."""

    data: pd.Series
    design: pd.DataFrame
    coef: pd.Series
    cov: pd.DataFrame
    residuals: pd.Series
    has_level: bool

    @property
    def fitted(self) -> pd.Series:
        return self.data - self.residuals

    @property
    def nobs(self) -> int:
        return len(self.design)

    n = nobs

    @property
    def loglik(self) -> float:
        return normal_loglik(self.residuals.dropna())

    @property
    def df(self) -> int:
        """Observations less coefficients."""
        return self.n - len(self.coef)

    @property
    def sse(self) -> float:
        return float((self.residuals**2).sum())

    @property
    def sigma(self) -> float:
        """The residual standard error, √(SSE/df)."""
        return float(np.sqrt(self.sse / self.df))

    @property
    def t(self) -> pd.Series:
        with np.errstate(divide="ignore", invalid="ignore"):  # an exact fit has standard errors of 0
            return pd.Series(self.coef.to_numpy() / np.sqrt(self.cov.to_numpy().diagonal()), self.coef.index)

    @property
    def p_values(self) -> pd.Series:
        return 2 * stdtr(self.df, -self.t.abs())

    @property
    def r2(self) -> float:
        """The share of the variation about the mean (about 0, for a model with no level) that the fit explains."""
        y = self.data[self.residuals.notna().to_numpy()]
        return float(1 - self.sse / ((y - y.mean() * self.has_level) ** 2).sum())

    @property
    def adjusted_r2(self) -> float:
        """R² with each sum of squares divided by its degrees of freedom, so that useless regressors do not raise it."""
        return 1 - (1 - self.r2) * (self.n - self.has_level) / self.df

    def forecast(self, steps: int = 1, level: float = 0.95, X: Any = None) -> Forecast:
        """x′β̂ for future regressors x, with variance σ̂² + x′Cov(β̂)x. The noise is taken to be white.

        X: the future regressors, with a row for each step.
        steps: how far ahead.
        level: the coverage of the intervals.

        Returns a forecast with `mean`, `se`, `lower` and `upper`. Its intervals use the normal quantile; `predict` has
        R's, which use t and are a little wider.

        >>> from stad57 import regress
        >>> regress([1, 3, 5, 8], [0, 1, 2, 3]).forecast(2, X=[4, 5]).mean.round(1).tolist()
        [10.0, 12.3]
        """
        steps, names = as_steps(steps), self._regressors
        if X is None:
            raise ValueError(
                f"A regression can forecast only from future values of {', '.join(names)}. Pass them as X, with a row "
                "for each step. For a regression on time, use fit_trend."
            )
        rows = self._design_at(X)
        if len(rows) != steps:
            raise ValueError(f"X must have steps={counted(steps, 'row')}, one for each step, and it has {len(rows)}.")
        return self._forecast(rows.to_numpy(), level)

    def predict(self, X: Any = None, interval: str = "prediction", level: float = 0.95) -> pd.DataFrame:
        """x′β̂ ± t × s.e., at any values x of the regressors. The noise is taken to be white and normal.

        X: the regressors, a row to each case; by default those of the data. For `fit_trend`, times as in `time_of`.
        interval: "confidence" covers the mean, with s.e.² = x′Cov(β̂)x. "prediction" covers a new value, and adds σ̂².
        level: the coverage.

        Returns a table of `mean`, `se`, `lower` and `upper`. R: `predict(fit, newdata, interval = interval)`.

        >>> from stad57 import regress
        >>> regress([1, 3, 5, 8], [0, 1, 2, 3]).predict([4], "confidence").round(2)
           mean    se  lower  upper
        1  10.0  0.47   7.96  12.04
        """
        noisy = as_choice(interval, "interval", "prediction", "confidence") == "prediction"
        rows = self.design if X is None else self._design_at(X)
        mean, variance = self._curve(rows.to_numpy())
        se = np.sqrt(variance + noisy * self.sigma**2)
        return self._intervals(pd.DataFrame({"mean": mean, "se": se}, rows.index), level)

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals for the coefficients, β̂ ± t × s.e. The noise is taken to be white and normal.

        level: the coverage.

        Returns a table of `estimate`, `se`, `lower` and `upper`. R: `confint(fit)`.

        >>> from stad57 import regress
        >>> regress([1, 3, 5, 8], [0, 1, 2, 3]).confint().loc["x"].round(2).tolist()
        [2.3, 0.17, 1.55, 3.05]
        """
        return self._intervals(pd.DataFrame({"estimate": self.coef, "se": self.se}), level)

    def _intervals(self, table: pd.DataFrame, level: float) -> pd.DataFrame:
        centre, margin = table.iloc[:, 0], stdtrit(self.df, (1 + as_level(level)) / 2) * table["se"]
        return table.assign(lower=centre - margin, upper=centre + margin)

    @property
    def _regressors(self) -> list[str]:
        return list(self.coef.index[int(self.has_level) :])

    def _design_at(self, X: Any) -> pd.DataFrame:
        """Rows like those of `design`. Columns are matched by name if they have the fit's names, or else in order."""
        names = self._regressors
        if isinstance(X, Mapping):
            X = {name: [value] if np.isscalar(value) else value for name, value in X.items()}
        rows, index, given = matched(named_columns([X] if np.isscalar(X) else X, "x"))
        misnamed = set(given) != set(names) and any(a != b and a in names for a, b in zip(given, names, strict=False))
        if rows.shape[1] != len(names) or np.isnan(rows).any() or misnamed:
            raise ValueError(f"X must have no gaps, and a column for each of {', '.join(names)}. A dict can name them.")
        if set(given) == set(names):
            rows = rows[:, [given.index(name) for name in names]]
        return pd.DataFrame(np.column_stack([np.ones((len(rows), int(self.has_level))), rows]), index)

    def _curve(self, X: Array) -> tuple[Array, Array]:
        """x′β̂ and its variance, for each row x."""
        return X @ self.coef.to_numpy(), np.sum(X @ self.cov.to_numpy() * X, axis=1)

    def _forecast(self, X: Array, level: float) -> Forecast:
        mean, variance = self._curve(X)
        return dated_forecast(self.data, mean, np.sqrt(variance + self.sigma**2), level)

    def cautions(self, what: str = "the s.e. and p-values") -> list[str]:
        """A warning not to trust `what`, if the residuals are correlated.

        >>> from stad57 import fit_trend, load
        >>> fit_trend(load("globtemp")).cautions()
        ['The residuals have lag-1 correlation 0..., so do not trust the s.e. and p-values.']
        """
        e = self.residuals.dropna().to_numpy()
        if self.r2 < 1 - 1e-12 and abs(rho := e[1:] @ e[:-1] / self.sse) > 2 / np.sqrt(self.n):
            return [f"The residuals have lag-1 correlation {rho:.2f}, so do not trust {what}."]
        return []

    def summary(self) -> Table:
        p_values = ["< 1e-15" if p < 1e-15 else p for p in self.p_values]
        columns = {"": self.coef.index, "estimate": self.coef, "s.e.": self.se, "t": self.t, "p-value": p_values}
        notes = [
            f"σ̂ = {number(self.sigma)} on {self.df} degrees of freedom, R² = {self.r2:.4f}, "
            f"adjusted R² = {self.adjusted_r2:.4f}"
        ]
        if self.n < len(self.data):
            notes.append(f"The fit leaves out {counted(len(self.data) - self.n, 'row')} with a missing value.")
        return Table(f"Least squares, {self.n} observations", columns, notes + self.cautions())


def _fit(data: pd.Series, X: Array, names: pd.Index, has_level: bool) -> Regression:
    """The work is done on arrays: simulations call this thousands of times, and each pandas step outweighs the fit."""
    y = data.to_numpy()
    complete = ~(np.isnan(y) | np.isnan(X).any(axis=1))
    if complete.sum() <= X.shape[1]:
        raise ValueError(
            f"There are too few complete observations ({complete.sum()}) to estimate "
            f"{counted(X.shape[1], 'coefficient')} and the noise. Use more data or fewer regressors."
        )
    residuals, y, X = np.full(len(y), np.nan), y[complete], X[complete]
    require_variation(y, "R²")
    fit = least_squares(y, X, COLLINEAR)
    residuals[complete] = fit.residuals
    cov = pd.DataFrame(fit.residuals @ fit.residuals / fit.df * fit.inverse_gram, names, names, copy=False)
    design = pd.DataFrame(X, data.index if complete.all() else data.index[complete], names, copy=False)
    coef, errors = pd.Series(fit.coef, names, copy=False), pd.Series(residuals, data.index, name=data.name, copy=False)
    return Regression(data, design, coef, cov, errors, has_level)


@lru_cache(maxsize=32)
def _labels(*names: str) -> pd.Index:
    """An index of text takes far longer to make than to copy."""
    return pd.Index(names)


def regress(y: ArrayLike, X: Any, intercept: bool = True) -> Regression:
    """Least squares: β̂ = (X′X)⁻¹X′y. Rows with a gap are left out.

    y: the response.
    X: one regressor, or a DataFrame, dict, list or array of several. Series are matched by date.
    intercept: whether to add a constant.

    Returns a fit with `coef`, `se`, `p_values`, `r2`, `aic`, `fitted`, `residuals`, `confint` and `predict`.
    R: `lm(y ~ X)`.

    >>> regress([1, 3, 5, 8], {"t": [0, 1, 2, 3]}).coef.round(6).to_dict()
    {'intercept': 0.8, 't': 2.3}
    """
    table, index, names = matched([("y", y), *named_columns(X, "x")])
    design, names = table[:, 1:], names[1:]
    if as_flag(intercept, "intercept"):
        design, names = np.column_stack([np.ones(len(table)), design]), ["intercept", *names]
    data = pd.Series(table[:, 0], index, name=getattr(y, "name", None))
    return _fit(data, design, _labels(*names).copy(), bool(intercept))


@dataclass(frozen=True, eq=False)
class TrendTerms:
    """The regressors of `fit_trend`. Time is measured from `centre`, since powers of a year are nearly collinear."""

    degree: int
    cycles: Array
    seasons: list[str]
    centre: float
    first: float  # the first observation's time, counted in observations

    def at(self, time: Array, position: Array) -> pd.DataFrame:
        """One row for each time; `position` counts the observations from 0."""
        levels = self.seasons or ["intercept"]
        terms = {name: 1.0 * (position % len(levels) == j) for j, name in enumerate(levels)}
        terms |= {f"time^{j}" if j > 1 else "time": (time - self.centre) ** j for j in range(1, self.degree + 1)}
        for length in self.cycles:
            angle = 2 * np.pi * ((self.first + position) % length) / length
            terms[f"cos {length:g}"] = np.cos(angle)
            if length > 2:  # the sine of period 2 is 0 at every observation
                terms[f"sin {length:g}"] = np.sin(angle)
        return pd.DataFrame(terms)

    def uncentre(self, size: int) -> Array:
        """The matrix that turns coefficients of powers of (time − centre) into coefficients of powers of time."""
        change, last = np.eye(size), max(len(self.seasons), 1) - 1
        for j in range(1, self.degree + 1):
            change[last : last + j + 1, last + j] = [comb(j, i) * (-self.centre) ** (j - i) for i in range(j + 1)]
            change[:last, last + j] = change[last, last + j]
        return change


@dataclass(frozen=True, repr=False, eq=False)
class TrendFit(Regression):
    """A regression on functions of time, which can therefore be carried forwards."""

    terms: TrendTerms
    centred: Regression

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:  # type: ignore[override]
        """The fitted curve extended. The intervals allow for error in the coefficients but take the noise as white.

        steps: how far ahead.
        level: the coverage of the intervals.

        Returns a forecast with `mean`, `se`, `lower` and `upper`.

        >>> from stad57 import fit_trend
        >>> fit_trend([1, 3, 5, 8]).forecast(2).mean.round(1).tolist()
        [10.0, 12.3]
        """
        steps = as_steps(steps)
        X = self.terms.at(time_ahead(self.data, steps), len(self.data) + np.arange(steps, dtype=float)).to_numpy()
        return self._forecast(X, level)

    def _design_at(self, X: Any) -> pd.DataFrame:
        """X holds times. A season or a cycle is taken from the nearest time of observation, past or future."""
        time, known = as_coefficients(X, "X, the times,"), time_of(self.data)
        if len(time) and (self.terms.seasons or len(self.terms.cycles)):
            step = np.ptp(known) / (len(known) - 1)
            if time.min() < known[0] - step / 2:
                raise ValueError(f"X holds times as `time_of` gives them, and this season starts at {known[0]:g}.")
            beyond = max(time.max() - known[-1], 0) / step
            known = np.append(known, time_ahead(self.data, as_steps(int(1.5 * beyond) + 2)))
        position = np.interp(time, known, np.arange(len(known))).round()
        return self.terms.at(time, position).set_axis(pd.Index(time, name="time"))

    def _curve(self, X: Array) -> tuple[Array, Array]:
        return self.centred._curve(X)


def fit_trend(
    x: ArrayLike, degree: int = 1, cycles: ArrayLike = (), seasonal: bool = UNSAID, period: int | None = None
) -> TrendFit:
    """Regress x on a polynomial in `time_of(x)`, which is in years for dated data.

    x: the series.
    degree: that of the polynomial.
    cycles: lengths, in observations, that each add a cosine and a sine: [12, 6] gives monthly data two harmonics.
    seasonal: True replaces the intercept by a level for each season. With `degree=0` these are the seasonal means.
    period: the length of a season; by default from the dates. Giving it asks for seasons, unless you pass
        `seasonal=False`.

    Returns a fit like that of `regress`, which can `forecast`. R: `lm(x ~ time(x))`, or
    `lm(x ~ 0 + factor(cycle(x)) + time(x))`.

    >>> from stad57 import load
    >>> print(fit_trend(load("AirPassengers")).coef["time"].round(2))
    31.89
    """
    lengths, seasonal = as_coefficients(cycles, "cycles"), wants_seasons(seasonal, period)
    data = like(x, as_series(x, gaps=True, lags=seasonal or len(lengths) > 0))
    time, n = time_of(data), len(data)
    if (lengths < 2).any():
        raise ValueError("cycles are lengths in observations, so each is at least 2: a year of monthly data is 12.")
    seasons = season_names(data, min(season_length(data, period), n)) if seasonal else []
    step = (time[-1] - time[0]) / max(n - 1, 1)
    first = round(time[0] / step) if step and np.allclose(np.diff(time), step) else 1
    terms = TrendTerms(as_count(degree, "degree", high=15), lengths, seasons, time.mean(), first)
    design = terms.at(time, np.arange(n, dtype=float))
    fit = _fit(data, design.to_numpy(), design.columns, has_level=True)
    names, change = fit.coef.index, terms.uncentre(len(fit.coef))
    coef, cov = pd.Series(change @ fit.coef, names), pd.DataFrame(change @ fit.cov.to_numpy() @ change.T, names, names)
    return TrendFit(data, fit.design, coef, cov, fit.residuals, True, terms, fit)
