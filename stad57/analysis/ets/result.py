"""A fitted ETS model: its estimates, states and forecasts, and what is wrong with it in words."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...core.arguments import Array, as_steps
from ...core.tables import Table
from ...data.timeline import like
from ...theory.forecasting import Forecast
from ..averaging import average_forecasts
from ..fit_protocol import NOT_CONVERGED, Fit
from ..forecast_dates import dated_forecast
from .estimation import EXACT, Likelihood, Peak
from .moments import forecast_moments
from .recursion import WEIGHTS, Form, Path

NEGLIGIBLE = 1e-6  # a model of less Akaike weight is left out of an average: its variance may have overflowed
AT_A_BOUND = {  # what a weight means at the bottom of its range, and at the top
    "alpha": ("the errors hardly move the level", "the level follows the latest observation alone"),
    "beta": ("the errors hardly move the slope", "the slope moves as far as the level does"),
    "gamma": ("the seasonal pattern is fixed", "the season takes all of each error that the level leaves"),
    "phi": ("the slope dies away as fast as is allowed", "the slope is hardly damped"),
}


@dataclass(frozen=True, repr=False, eq=False)
class EtsFit(Fit):
    """What `fit_ets` and `auto_ets` return. If there was a choice, `search` ranks the `candidates` that were tried.

    The likelihood is that of data/unit, so that no square overflows. Everything public is in the data's units.
    """

    data: pd.Series
    likelihood: Likelihood
    peak: Peak
    unit: float
    candidates: tuple[EtsFit, ...] = ()
    remarks: tuple[str, ...] = ()

    # The model

    @property
    def form(self) -> Form:
        return self.likelihood.form

    @property
    def name(self) -> str:
        return self.form.name

    @property
    def period(self) -> int:
        return self.form.period

    @property
    def fitdf(self) -> int:
        """The weights estimated: the degrees of freedom that a test on the residuals gives up."""
        return len(self.likelihood.free) - self.form.states

    @cached_property
    def search(self) -> pd.DataFrame | None:
        """Each model's AICc and Akaike weight, which is in proportion to exp(−AICc/2)."""
        if not self.candidates:
            return None
        aicc = np.array([fit.aicc for fit in self.candidates])
        support = np.exp((self.aicc - aicc) / 2)
        names = [fit.name for fit in self.candidates]
        return pd.DataFrame({"model": names, "aicc": aicc, "weight": support / support.sum()})

    # Estimates

    @cached_property
    def _vector(self) -> Array:
        return self.likelihood.parameters(self.peak.point)[0]

    @property
    def _units(self) -> pd.Series:
        """What carries each parameter back to the data's units."""
        seasons = {f"c{j + 1}": 1.0 if self.form.season == "M" else self.unit for j in range(self.period)}
        return pd.Series(dict.fromkeys(WEIGHTS, 1.0) | {"a0": self.unit, "b0": self.unit} | seasons)

    @property
    def coef(self) -> pd.Series:
        """The weights, then the starting level a0, slope b0 and seasons c1, c2, … of the first observations."""
        everything = self._units * self._vector
        seasons = list(everything.index[6:]) if self.form.season != "N" else []
        return everything[[*self.form.weights, "a0", *["b0"] * (self.form.trend != "N"), *seasons]]

    @property
    def _at_bounds(self) -> Array:
        """For each free parameter: −1 at the bottom of its range, 1 at the top, and 0 between."""
        point, likelihood = self.peak.point, self.likelihood
        sides = np.select([point <= likelihood.low + 1e-9, point >= likelihood.high - 1e-9], [-1, 1])
        no_room = np.abs(likelihood.parameters(point)[1]).max(axis=0) < 1e-9  # as for β, when α is at its least
        return np.where(no_room, -1, sides)

    @property
    def cov(self) -> pd.DataFrame:
        """The large-sample covariance of least squares. It is NaN for a weight that was given, or is at a bound."""
        likelihood, inside, units = self.likelihood, self._at_bounds == 0, self._units
        directions = likelihood.parameters(self.peak.point)[1][:, inside]
        J = likelihood.jacobian(self._vector, directions, *likelihood.errors(self._vector))
        lengths = np.linalg.norm(J, axis=0) + 1e-300
        spread = units.to_numpy()[:, None] * (directions / lengths) @ np.linalg.pinv(J / lengths)
        cov = pd.DataFrame(spread @ spread.T * self.peak.squares / self._df, units.index, units.index)
        unknown = [name for i, name in enumerate(WEIGHTS) if i not in np.array(likelihood.free)[inside]]
        cov.loc[unknown, :] = cov.loc[:, unknown] = np.nan
        return cov.loc[self.coef.index, self.coef.index]

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def _parameters(self) -> int:
        return len(self.likelihood.free) + 1

    @property
    def _df(self) -> int:
        return self.nobs - len(self.likelihood.free)

    @property
    def sigma2(self) -> float:
        """The innovations' sum of squares, over n less the number of weights and starting values estimated."""
        return float((self.innovations**2).sum() / self._df)

    @property
    def loglik(self) -> float:
        """As in R, the normal log-likelihood plus (n/2)(log(2π/n) + 1). So never compare its AIC with an ARIMA's."""
        return float(-self.nobs * (np.log(max(self.peak.squares, self.nobs * EXACT**2)) / 2 + np.log(self.unit)))

    @property
    def converged(self) -> bool:
        return self.peak.converged

    # States, residuals and forecasts

    @cached_property
    def _path(self) -> Path:
        return self.likelihood.errors(self._vector)[1]

    @property
    def fitted(self) -> pd.Series:
        """The one-step forecasts."""
        return like(self.data, self.unit * self._path.fitted)

    @property
    def residuals(self) -> pd.Series:
        """The one-step errors, data − fitted."""
        return self.data - self.fitted

    @property
    def innovations(self) -> pd.Series:
        """The estimates of the noise Wₜ, R's `residuals`: for multiplicative errors, the residuals over `fitted`."""
        return self.residuals if self.form.error == "A" else self.residuals / self.fitted

    @property
    def level(self) -> pd.Series:
        """aₜ, just after xₜ is seen."""
        return like(self.data, self.unit * self._path.level[1:])

    @property
    def slope(self) -> pd.Series | None:
        """bₜ, if the model has a trend."""
        return None if self.form.trend == "N" else like(self.data, self.unit * self._path.slope[1:])

    @property
    def season(self) -> pd.Series | None:
        """cₜ, if the model has a season."""
        effects = self._units["c1"] * self._path.season[self.period :]
        return None if self.form.season == "N" else like(self.data, effects)

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """The exact mean and standard error of each future value, taking the estimates to be the truth.

        With multiplicative errors the future is skewed to the right, so far ahead the normal interval is rough.

        steps: how far ahead.
        level: the coverage of the intervals.

        >>> from stad57 import fit_ets, load
        >>> len(fit_ets(load("Nile"), "ANN").forecast(3).mean)
        3
        """
        path = self._path
        now = np.array([*self._vector[:4], path.level[-1], path.slope[-1], *path.season[-self.period :]])
        sigma2 = self.peak.squares / self._df if self.form.error == "A" else self.sigma2
        mean, variance = forecast_moments(self.form, now, sigma2, as_steps(steps))
        return dated_forecast(self.data, self.unit * mean, self.unit * np.sqrt(variance), level)

    def weighted_forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """The average of all the candidates' forecasts, with weights in proportion to exp(−AICc/2) (Kolassa, 2011).

        steps  How far ahead.
        level  The coverage of the intervals, which widen when the models disagree, as in `average_forecasts`.

        The result is a forecast like any other. If only one model was fitted, it is that model's.

        >>> from stad57 import auto_ets, load
        >>> auto_ets(load("Nile")).weighted_forecast(2).mean.round(-2).tolist()
        [800.0, 800.0]
        """
        if self.search is None:
            return self.forecast(steps, level)
        weights = self.search["weight"][self.search["weight"] > NEGLIGIBLE]
        return average_forecasts([self.candidates[i].forecast(steps, level) for i in weights.index], weights.to_numpy())

    # In words

    @property
    def notes(self) -> list[str]:
        """What to know before trusting the fit."""
        notes = list(self.remarks)
        if self.peak.squares < self.nobs * (1e3 * EXACT) ** 2:
            return [*notes, "The model fits exactly, so the weights are arbitrary and the intervals have no width."]
        if not self.converged:
            notes.append(NOT_CONVERGED)
        if self.form.error == "M" and (self.sigma2 > 0.25 or self._path.fitted.min() <= 0):
            notes.append(
                "The errors are as large as the forecasts, so the intervals reach below 0 and are unreliable. "
                "Try additive errors on the logs."
            )
        for i, side in zip(self.likelihood.free, self._at_bounds, strict=True):
            if side:
                end, meaning = ("top" if side > 0 else "bottom"), AT_A_BOUND[WEIGHTS[i]][int(side > 0)]
                notes.append(f"{WEIGHTS[i]} is at the {end} of its range: {meaning}.")
        return notes

    def summary(self) -> Table:
        shown = [name for name in self.coef.index if not name.startswith("c")]
        values = [f"{v:.4f}" if name in WEIGHTS else v for name, v in self.coef[shown].items()]
        relative = " (of the relative errors)" * (self.form.error == "M")
        lines = [
            f"σ² = {self.sigma2:.4g}{relative}, log-likelihood = {self.loglik:.2f}, n = {self.nobs}",
            self._criteria_line,
        ]
        title = self.name + (f", the best of {len(self.search)} by AICc" if self.search is not None else "")
        return Table(title, {"": shown, "estimate": values, "s.e.": self.se[shown]}, lines + self.notes)
