"""A smooth trend as a linear spline with a knot at every time, and a normal prior on its changes of slope.

    xₜ = β₀ + β₁(t − 1) + Σⱼ βⱼ(t − j)₊ + εₜ,   βⱼ ~ N(0, τ²) for j = 2, …, n − 1,   εₜ ~ N(0, σ²)

β₀ and β₁ have flat priors. The second-difference matrix D removes them, and turns the trend into the βⱼ, so
Dx ~ N(0, σ²M) with M = (τ/σ)²I + DD′. M has five diagonals, which makes every step cost O(n) and not O(n³).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import cho_solve_banded, cholesky_banded

from ...core.arguments import Array, as_count, as_number, as_steps
from ...core.tables import Table
from ...data.as_series import as_series
from ...data.timeline import like
from ...theory.forecasting import Forecast
from ..fit_protocol import ArraySeries, Fit
from ..forecast_dates import dated_forecast
from ..least_squares import is_exact

MAX_COVARIANCE = 3_000  # observations
LOG_SEARCH = np.arange(-15, 9.1, 0.5)


def _factor(n: int, ratio: float) -> Array:
    """The Cholesky factor of M for n observations, in band form. The floor keeps M invertible despite rounding."""
    return cholesky_banded(np.repeat([[6 + max(ratio**2, 1e-13)], [-4], [1]], n - 2, axis=1), lower=True)


def _smooth(x: Array, factor: Array) -> Array:
    """The posterior mean of the trend, x − D′M⁻¹Dx."""
    return x - np.convolve(cho_solve_banded((factor, True), np.diff(x, 2)), [1, -2, 1])


def _leverages(factor: Array) -> Array:
    """The diagonal of I − D′M⁻¹D. It needs only the band of M⁻¹, which Takahashi's recursion gives from the end."""
    m = factor.shape[1]
    z0, z1, z2 = ([0.0] * (m + 2) for _ in range(3))  # the diagonal of M⁻¹ and the two beside it
    for i, (d, first, second) in reversed(list(enumerate(factor.T.tolist()))):
        z2[i] = -(first * z1[i + 1] + second * z0[i + 2]) / d
        z1[i] = -(first * z0[i + 1] + second * z1[i + 1]) / d
        z0[i] = (1 / d - first * z1[i] - second * z2[i]) / d
    parts = [(z0, [1, 4, 1]), (z1, [0, -4, -4]), (z2, [0, 0, 2])]
    return np.clip(1 - sum(np.convolve(z[:m], weights) for z, weights in parts), 0, 1)


def _coefficients(trend: Array) -> Array:
    """The first level, the first slope and the changes of slope, of a trend or of each column of trends."""
    return np.concatenate([trend[:1], trend[1:2] - trend[:1], np.diff(trend, 2, axis=0)])


def _log_marginal(x: Array, ratio: float, sigma: float | None) -> tuple[float, float]:
    """The log density of Dx when τ = ratio × σ, and σ itself, which takes its best value if it is None."""
    bends, factor = np.diff(x, 2), _factor(len(x), ratio)
    squares, m = bends @ cho_solve_banded((factor, True), bends), len(bends)
    sigma = sigma or float(np.sqrt(squares / m))
    return float(-m / 2 * np.log(2 * np.pi * sigma**2) - np.log(factor[0]).sum() - squares / (2 * sigma**2)), sigma


@dataclass(frozen=True, repr=False, eq=False)
class SplineTrend(Fit):
    """The posterior of the trend given τ and σ: `fitted` is its mean and `se` its standard deviation at each time."""

    data: pd.Series
    tau: float
    sigma: float
    log_marginal_likelihood: float
    estimated: tuple[str, ...]

    @cached_property
    def _band(self) -> Array:
        return _factor(len(self.data), self.tau / self.sigma)

    @cached_property
    def fitted(self) -> pd.Series:
        return like(self.data, _smooth(self.data.to_numpy(), self._band))

    @property
    def residuals(self) -> pd.Series:
        return self.data - self.fitted

    @property
    def se(self) -> pd.Series:
        return like(self.data, self.sigma * np.sqrt(_leverages(self._band)))

    @property
    def coef(self) -> pd.Series:
        """The posterior means of β₀, the first level; β₁, the first slope; and the changes of slope after it."""
        return ArraySeries(_coefficients(self.fitted.to_numpy()))

    @property
    def cov(self) -> pd.DataFrame:
        """The posterior covariance of `coef`, from the trend's, which is σ²(I − D′M⁻¹D)."""
        n = as_count(len(self.data), "For the whole covariance matrix, the length of x", high=MAX_COVARIANCE)
        trend = self.sigma**2 * np.array([_smooth(unit, self._band) for unit in np.eye(n)])
        return pd.DataFrame(_coefficients(_coefficients(trend).T))

    @property
    def nobs(self) -> int:
        """The number of second differences, which are what the marginal likelihood describes."""
        return len(self.data) - 2

    @property
    def loglik(self) -> float:
        return self.log_marginal_likelihood

    @property
    def _parameters(self) -> int:
        return len(self.estimated)

    @property
    def effective_df(self) -> float:
        """How many parameters the trend is worth: 2 for a straight line, and n for a curve through every point."""
        return float(np.sum((self.se / self.sigma) ** 2))

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """The last slope carried on. The error adds doubt about that line, later changes of slope, and noise.

        steps: how far ahead.
        level: the coverage of the intervals.

        Returns a forecast with `mean`, `se`, `lower` and `upper`.

        >>> from stad57 import spline_trend
        >>> spline_trend([1, 4, 3, 6, 5], tau=0.5, sigma=1).forecast(2).mean.round(1).tolist()
        [6.5, 7.3]
        """
        h = np.arange(1.0, as_steps(steps) + 1)
        weights, n = np.column_stack([-h, 1 + h]), len(self.data)
        last_two = np.array([_smooth(unit, self._band)[-2:] for unit in np.eye(2, n, n - 2)])
        variance = self.sigma**2 * (1 + np.sum(weights @ last_two * weights, axis=1)) + self.tau**2 * np.cumsum(h**2)
        return dated_forecast(self.data, weights @ self.fitted.to_numpy()[-2:], np.sqrt(variance), level)

    def summary(self) -> Table:
        chosen = ["marginal likelihood" if name in self.estimated else "you" for name in ("tau", "sigma")]
        columns: dict[str, list] = {"": ["tau", "sigma"], "s.d. of": ["slope changes", "noise"]}
        columns |= {"value": [self.tau, self.sigma], "set by": chosen}
        df = self.effective_df
        notes = [f"log marginal likelihood = {self.log_marginal_likelihood:.3f}, effective parameters = {df:.1f}"]
        if self.estimated and not 2.01 < df < len(self.data) - 0.01:
            shape = "is a straight line" if df < 3 else "passes through every point, as if there were no noise"
            notes.append(f"The estimate is at the edge of its range: the trend {shape}.")
        return Table("Bayesian spline trend", columns, notes)


def _as_deviation(value: float | None, name: str) -> float | None:
    if value is not None and as_number(value, name) <= 0:
        raise ValueError(f"{name} is a standard deviation, so it must be positive, not {value!r}.")
    return value if value is None else float(value)


def spline_trend(x: ArrayLike, tau: float | None = None, sigma: float | None = None) -> SplineTrend:
    """A smooth trend: a line whose slope changes at each step by N(0, τ²), seen through N(0, σ²) noise.

    x: the series.
    tau, sigma: τ and σ. A small τ makes the trend stiff. Either, if left out, maximises the marginal likelihood.

    Returns the posterior, with the trend's mean `fitted` and standard deviation `se`, and `tau`, `sigma` and
    `forecast`.

    >>> spline_trend([1, 4, 3, 6, 5], tau=0.5, sigma=1).fitted.round(1).tolist()
    [1.7, 2.9, 3.9, 4.9, 5.7]
    """
    from scipy.optimize import minimize_scalar

    values, tau, sigma = as_series(x, at_least=5), _as_deviation(tau, "tau"), _as_deviation(sigma, "sigma")
    estimated = tuple(name for name, value in {"tau": tau, "sigma": sigma}.items() if value is None)
    if estimated and is_exact(np.diff(values, 2), values):
        raise ValueError("The series is an exact straight line, so it has no noise or bends to estimate τ and σ from.")
    size = np.sqrt(np.mean(np.diff(values, 2) ** 2))

    def trial(u: float) -> tuple[float, float, float]:
        """The log marginal likelihood, τ and σ, where u is the log of the unknown, or of τ/σ if both are unknown."""
        s = sigma or (size * np.exp(u) if tau else None)
        ratio = (tau or size * np.exp(u)) / s if s else np.exp(u)
        value, s = _log_marginal(values, ratio, s)
        return value, tau or float(ratio * s), s

    u = 0.0
    if estimated:  # the likelihood can have several peaks, so look everywhere before climbing one
        u = max(LOG_SEARCH, key=trial)
        u = minimize_scalar(lambda u: -trial(u)[0], bounds=(u - 0.5, u + 0.5), options={"xatol": 1e-7}).x
    value, best_tau, best_sigma = trial(u)
    return SplineTrend(like(x, values), best_tau, float(best_sigma), value, estimated)
