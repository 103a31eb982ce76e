"""Posteriors under flat priors on the coefficients and on log σ.

Integrating σ out of a normal likelihood leaves S^(−n/2), where S is the sum of squared errors. If the errors are
linear in the coefficients that is exactly a multivariate t density, and otherwise it is close to one near its peak.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import betaln, stdtrit

from ...core.arguments import Array, as_choice, as_count, as_level, as_steps, require_variation
from ...core.tables import Result, Table
from ...data.as_series import as_series
from ...data.timeline import like
from ...theory.forecasting import Forecast
from ...theory.polynomials import divide
from ..forecast_dates import dated_forecast
from ..regression import regress

GRID_POINTS = 201


@dataclass(frozen=True, repr=False, eq=False)
class StudentT(Result):
    """A multivariate t distribution with a centre, a scale matrix and `df` degrees of freedom."""

    centre: pd.Series
    scale: pd.DataFrame
    df: int

    @property
    def spread(self) -> pd.Series:
        """Each coefficient's own scale, a little under its standard deviation."""
        return pd.Series(np.sqrt(np.diag(self.scale)), self.centre.index)

    def interval(self, level: float = 0.95) -> pd.DataFrame:
        """Central credible intervals.

        level: the probability that each holds.

        Returns a DataFrame of `lower` and `upper`, with a row for each coefficient.

        >>> from stad57 import linear_posterior
        >>> linear_posterior([1, 3, 5, 8], [0, 1, 2, 3]).interval(0.8).loc["x"].round(2).tolist()
        [1.97, 2.63]
        """
        margin = stdtrit(self.df, (1 + as_level(level)) / 2) * self.spread
        return pd.DataFrame({"lower": self.centre - margin, "upper": self.centre + margin})

    def density(self, name: str, values: ArrayLike) -> Array:
        """The marginal density of one coefficient.

        name: the coefficient.
        values: where to evaluate it.

        Returns an array of densities.

        >>> from stad57 import linear_posterior
        >>> linear_posterior([1, 3, 5, 8], [0, 1, 2, 3]).density("x", [2, 2.3]).round(2)
        array([0.52, 2.04])
        """
        if name not in self.centre:
            raise ValueError(f"No coefficient is called {name!r}. The names are {', '.join(self.centre.index)}.")
        z, df = (np.asarray(values) - self.centre[name]) / self.spread[name], self.df
        return np.exp(-(df + 1) / 2 * np.log1p(z**2 / df) - betaln(0.5, df / 2)) / np.sqrt(df) / self.spread[name]

    def sample(self, n: int, seed: int | None = None) -> pd.DataFrame:
        """Random draws: normal vectors, each divided by √(χ²/df).

        n: how many.
        seed: a whole number, to get the same draws again.

        Returns a DataFrame with a row for each draw.

        >>> from stad57 import linear_posterior
        >>> linear_posterior([1, 3, 5, 8], [0, 1, 2, 3]).sample(100, seed=1).shape
        (100, 2)
        """
        n, rng = as_count(n, "n", low=1), np.random.default_rng(seed)
        normal = rng.standard_normal((n, len(self.centre))) @ np.linalg.cholesky(self.scale).T
        draws = self.centre.to_numpy() + normal / np.sqrt(rng.chisquare(self.df, (n, 1)) / self.df)
        return pd.DataFrame(draws, columns=self.centre.index)

    def summary(self) -> Table:
        columns = {"": self.centre.index, "centre": self.centre, "scale": self.spread, **self.interval()}
        return Table(f"t posterior on {self.df} degrees of freedom, with 95% credible intervals", columns)


def linear_posterior(y: ArrayLike, X: Any, intercept: bool = True) -> StudentT:
    """The posterior of β in y = Xβ + noise: t on n − k degrees of freedom, about β̂, with scale s²(X′X)⁻¹.

    y, X, intercept: as in `regress`.

    Returns the distribution, with `centre`, `scale`, `interval`, `density` and `sample`. The credible intervals equal
    the usual confidence intervals. R: `confint(lm(y ~ X))`.

    >>> linear_posterior([1, 3, 5, 8], [0, 1, 2, 3]).interval().loc["x"].round(2).tolist()
    [1.55, 3.05]
    """
    fit = regress(y, X, intercept)
    return StudentT(fit.coef, fit.cov, fit.df)


def _given_theta(x: Array, theta: float) -> Array:
    """The errors are wₜ = aₜ − μbₜ, so S(μ, θ) = S(μ̂, θ) + (μ − μ̂)²Σbₜ². This gives μ̂, S(μ̂, θ), Σbₜ², aₙ and bₙ."""
    a, b = divide(np.array([x, np.ones(len(x))]).T, np.array([1, theta])).T
    mu = a @ b / (b @ b)
    return np.array([mu, np.sum((a - mu * b) ** 2), b @ b, a[-1], b[-1]])


def _midpoints(low: float, high: float) -> Array:
    return low + (high - low) * (np.arange(GRID_POINTS) + 0.5) / GRID_POINTS


def _theta_grid(x: Array, low: float = -1, high: float = 1) -> tuple[Array, Array, Array]:
    """Zoom in on the part of (−1, 1) that holds the probability, which narrows as n grows.

    This gives the grid, and as columns beside it the log marginal density of θ and the results of `_given_theta`.
    """
    theta = _midpoints(low, high)
    given = np.transpose([_given_theta(x, value) for value in theta])[..., None]
    log_marginal = -(len(x) - 1) / 2 * np.log(given[1]) - np.log(given[2]) / 2
    likely, step = theta[log_marginal[:, 0] > log_marginal.max() - 16], theta[1] - theta[0]
    if likely[-1] - likely[0] > (high - low) / 2:
        return theta, log_marginal, given
    return _theta_grid(x, max(likely[0] - step, -1), min(likely[-1] + step, 1))


def _t_approximation(x: Array, grid: Array, best: int, offset: float) -> StudentT:
    """Replace S by its quadratic expansion about the minimum, which lies next to `grid[best]`."""
    from scipy.optimize import minimize_scalar

    step = grid[1] - grid[0]
    bounds = (max(grid[best] - step, -1), min(grid[best] + step, 1))
    theta = minimize_scalar(lambda value: _given_theta(x, value)[1], bounds=bounds, options={"xatol": 1e-9}).x
    mu, S, *_ = _given_theta(x, theta)

    def by_theta(series: Array) -> Array:
        """Differentiating (1 + θB)⁻¹ in θ applies −B(1 + θB)⁻¹ once more."""
        return -divide(np.append(0, series[:-1]), np.array([1, theta]))

    w, w_mu = (divide(series, np.array([1, theta])) for series in (x - mu, -np.ones(len(x))))
    J, mixed = np.array([w_mu, by_theta(w)]), w @ by_theta(w_mu)
    half_hessian = J @ J.T + [[0, mixed], [mixed, 2 * w @ by_theta(J[1])]]
    if np.linalg.det(half_hessian) <= 0:  # at θ = ±1 the surface need not curve upwards
        half_hessian = J @ J.T
    names, df = ["mu", "theta"], len(x) - 2
    scale = pd.DataFrame(S / df * np.linalg.inv(half_hessian), names, names)
    return StudentT(pd.Series([mu + offset, theta], names), scale, df)


@dataclass(frozen=True, repr=False, eq=False)
class MA1Posterior(Result):
    """The posterior on a grid. `probability`, `S` and `last_error` have a row for each θ and a column for each μ."""

    data: pd.Series
    mu: Array
    theta: Array
    probability: Array
    S: Array
    last_error: Array
    approximation: StudentT

    def marginal(self, name: str) -> pd.Series:
        """The posterior density of one parameter, with the other summed out.

        name: "mu" or "theta".

        Returns a Series indexed by the grid.

        >>> from stad57 import load, ma1_posterior
        >>> print(ma1_posterior(load("soi")).marginal("theta").idxmax().round(1))
        0.5
        """
        grid, axis = (self.mu, 0) if as_choice(name, "name", "mu", "theta") == "mu" else (self.theta, 1)
        return pd.Series(self.probability.sum(axis) / (grid[1] - grid[0]), grid, name=name)

    def _moments(self, values: Array) -> tuple[float, float]:
        mean = np.sum(self.probability * values)
        return mean, np.sum(self.probability * (values - mean) ** 2)

    @property
    def mode(self) -> pd.Series:
        """The peak, which is the conditional least-squares estimate."""
        return self.approximation.centre

    @property
    def mean(self) -> pd.Series:
        return pd.Series({"mu": self._moments(self.mu)[0], "theta": self._moments(self.theta[:, None])[0]})

    @property
    def sd(self) -> pd.Series:
        return pd.Series(np.sqrt(np.diag(self.cov)), ["mu", "theta"])

    coef, se = mean, sd

    @property
    def cov(self) -> pd.DataFrame:
        """The posterior covariance of μ and θ."""
        grid, names = [axis.ravel() for axis in np.meshgrid(self.mu, self.theta)], ["mu", "theta"]
        return pd.DataFrame(np.cov(grid, aweights=self.probability.ravel(), ddof=0), names, names)

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def residuals(self) -> pd.Series:
        """The errors wₜ at the posterior mean."""
        mu, theta = self.mean
        return like(self.data, divide(self.data.to_numpy() - mu, np.array([1, theta])))

    @property
    def fitted(self) -> pd.Series:
        return self.data - self.residuals

    def interval(self, level: float = 0.95) -> pd.DataFrame:
        """Central credible intervals, from the grid.

        level: the probability that each holds.

        Returns a DataFrame of `lower` and `upper`, with rows "mu" and "theta".

        >>> from stad57 import load, ma1_posterior
        >>> ma1_posterior(load("soi")).interval().loc["theta"].round(2).tolist()
        [0.43, 0.56]
        """
        tails, rows = [(1 - as_level(level)) / 2, (1 + level) / 2], {}
        for name in ("mu", "theta"):
            mass = self.marginal(name) / self.marginal(name).sum()
            rows[name] = np.interp(tails, mass.cumsum() - mass / 2, mass.index)
        return pd.DataFrame.from_dict(rows, orient="index", columns=["lower", "upper"])

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """The mean and standard deviation of the predictive distribution, which allow for doubt about μ, θ and σ.

        Given the parameters, Xₙ₊₁ has mean μ + θwₙ and variance σ², and later values have μ and σ²(1 + θ²).

        steps: how far ahead.
        level: the coverage of the intervals.

        Returns a forecast with `mean`, `se`, `lower` and `upper`.

        >>> from stad57 import load, ma1_posterior
        >>> ma1_posterior(load("soi")).forecast(2).mean.round(2).tolist()
        [-0.03, 0.08]
        """
        later = np.arange(as_steps(steps)) > 0
        theta, sigma2 = self.theta[:, None], self.S / (len(self.data) - 2)  # the mean of σ² given μ and θ
        mean, doubt = np.where(
            later[:, None], self._moments(self.mu), self._moments(self.mu + theta * self.last_error)
        ).T
        noise = np.where(later, self._moments(sigma2 * (1 + theta**2))[0], self._moments(sigma2)[0])
        return dated_forecast(self.data, mean, np.sqrt(noise + doubt), level)

    def summary(self) -> Table:
        columns = {"": self.mode.index, "mode": self.mode, "mean": self.mean, "s.d.": self.sd, **self.interval()}
        columns |= {f"t {end}": values for end, values in self.approximation.interval().items()}
        notes = ["The last two columns come from the t approximation."]
        if self.approximation.interval().loc["theta"].abs().max() > 1:
            notes.append("The posterior leans on the boundary |θ| = 1, where that approximation fails. Use the grid.")
        return Table(f"MA(1) posterior from {len(self.data)} observations, with 95% credible intervals", columns, notes)


def ma1_posterior(x: ArrayLike) -> MA1Posterior:
    """The posterior of (μ, θ) in Xₜ = μ + Wₜ + θWₜ₋₁, which is proportional to S(μ, θ)^(−n/2) for |θ| < 1.

    S = Σwₜ², where wₜ = xₜ − μ − θwₜ₋₁ and w₀ = 0. The grid is laid wherever the probability is.

    x: the series.

    Returns the posterior, with `mode`, `mean`, `sd`, `interval`, `marginal` and `forecast`.
    R, for the mode: `arima(x, c(0, 0, 1), method = "CSS")`.

    >>> from stad57 import load
    >>> ma1_posterior(load("soi")).mode.round(2).to_dict()
    {'mu': 0.08, 'theta': 0.5}
    """
    values = as_series(x, at_least=8)
    require_variation(values, "a posterior")
    n, offset = len(values), values.mean()
    theta, log_marginal, (centre, least, weight, a, b) = _theta_grid(values - offset)
    reach = stdtrit(n - 1, 1 - 1e-6) * np.sqrt(least / (n - 1) / weight)  # given θ, μ has a t distribution
    likely = log_marginal > log_marginal.max() - 6
    mu = _midpoints((centre - reach)[likely].min(), (centre + reach)[likely].max())
    S = least + weight * (mu - centre) ** 2
    density = (S / S.min()) ** (-n / 2)
    approximation = _t_approximation(values - offset, theta, int(least.argmin()), offset)
    return MA1Posterior(like(x, values), mu + offset, theta, density / density.sum(), S, a - mu * b, approximation)
