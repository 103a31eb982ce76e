"""A fitted structural model: its variances, states and forecasts, and what is wrong with it in words."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...core.arguments import Array, as_steps
from ...core.tables import Table
from ...theory.forecasting import Forecast
from ..fit_protocol import NOT_CONVERGED, Fit
from ..forecast_dates import dated_forecast
from ..hypothesis_tests.residuals import ljung_box
from .kalman import DIFFUSE, STATES, Kalman

NAMES = {"level": "Local level model", "trend": "Local linear trend model", "seasonal": "Basic structural model"}
AT_ZERO = {
    "level": "the level has no shocks of its own",
    "slope": "the slope is the same at all times",
    "season": "the seasonal pattern is fixed",
    "noise": "the states pass through every observation, so nothing is smoothed",
}


def _rounded(value: float) -> str:
    """About four figures. The likelihood is too flat to fix more."""
    return "" if np.isnan(value) else f"{value:.0f}" if 1e3 <= value < 1e6 else f"{value:.4g}"


@dataclass(frozen=True, repr=False, eq=False)
class StructuralFit(Fit):
    """What `fit_structural` returns. `data` starts at the first value that is not missing.

    The filter sees the data less `centre`, in units of the largest shock. Everything public is in the data's units.
    """

    data: pd.Series
    kind: str
    period: int
    variances: pd.Series
    centre: float
    estimated: bool = True
    converged: bool = True

    @property
    def name(self) -> str:
        return NAMES[self.kind]

    @property
    def _unit(self) -> float:
        return float(np.sqrt(self.variances.max()))

    @property
    def _ratios(self) -> Array:
        return self.variances.to_numpy() / self.variances.max()

    def _kalman(self, ahead: int = 0) -> Kalman:
        y = np.append(self.data, np.full(ahead, np.nan))  # the future is one more gap
        return Kalman((y - self.centre) / self._unit, self.kind, self.period)

    # Estimates

    @property
    def coef(self) -> pd.Series:
        """The same as `variances`."""
        return self.variances

    @cached_property
    def cov(self) -> pd.DataFrame:
        """From the curvature of the log-likelihood. It is NaN for a variance that was given, or is 0."""
        from statsmodels.tools.numdiff import approx_hess3

        names, free, kalman = self.variances.index, (self._ratios > 0) & self.estimated, self._kalman()
        cov = np.full((len(names), len(names)), np.nan)
        if free.any():
            spread, sizes = np.eye(len(names))[:, free], self.variances.to_numpy()[free]
            curvature = -approx_hess3(0 * sizes, lambda d: kalman.loglik(self._ratios * (1 + spread @ d)), 1e-3)
            if np.linalg.eigvalsh(curvature).min() > 0:
                cov[np.ix_(free, free)] = np.linalg.inv(curvature) * np.outer(sizes, sizes)
        return pd.DataFrame(cov, names, names)

    @property
    def nobs(self) -> int:
        """The observations, less one for each element of the state: those only start the filter."""
        return int(self.residuals.count())

    @property
    def _parameters(self) -> int:
        return len(self.variances) * self.estimated

    @property
    def fitdf(self) -> int:
        """The ratios of variances estimated: the degrees of freedom that a test on the residuals gives up."""
        return max(self._parameters - 1, 0)

    @cached_property
    def loglik(self) -> float:
        """Given the observations that start the filter. Without gaps, it is that of the differenced series."""
        return float(self._kalman().loglik(self._ratios) - self.nobs * np.log(self._unit))

    # States

    @cached_property
    def _states(self) -> list[pd.DataFrame]:
        kalman, names = self._kalman(), STATES[self.kind]
        run, back = kalman.run(self._ratios, smooth=True), np.linalg.inv(kalman.Phi)
        infinite = np.einsum("ij,jkt,ik->ti", back, run.predicted_diffuse_state_cov[..., 1:], back)
        unknown, shift = np.where(infinite > DIFFUSE, np.nan, 0), self.centre * np.eye(len(back))[0]
        tables = [
            self._unit * run.filtered_state.T + shift + unknown,
            self._unit * np.sqrt(run.filtered_state_cov.diagonal().clip(0)) + unknown,
            self._unit * run.smoothed_state.T + shift,
            self._unit * np.sqrt(run.smoothed_state_cov.diagonal().clip(0)),
        ]
        return [pd.DataFrame(table[:, : len(names)], self.data.index, names) for table in tables]

    @property
    def filtered(self) -> pd.DataFrame:
        """Each state's mean, given the data up to its time. It is NaN until they are enough to tell."""
        return self._states[0]

    @property
    def filtered_se(self) -> pd.DataFrame:
        """The standard errors of `filtered`, taking the variances to be the truth."""
        return self._states[1]

    @property
    def smoothed(self) -> pd.DataFrame:
        """Each state's mean, given all the data: R's `tsSmooth`."""
        return self._states[2]

    @property
    def smoothed_se(self) -> pd.DataFrame:
        """The standard errors of `smoothed`, taking the variances to be the truth."""
        return self._states[3]

    # Residuals and forecasts

    @cached_property
    def _one_step(self) -> pd.DataFrame:
        mean, F = self._kalman().predictions(self._ratios)
        table = pd.DataFrame({"mean": self.centre + self._unit * mean, "se": self._unit * np.sqrt(F)}, self.data.index)
        return table.iloc[np.isnan(mean).argmin() :]

    @property
    def fitted(self) -> pd.Series:
        """The one-step forecasts, from the first that can be made. R's `fitted` is `filtered` here."""
        return self._one_step["mean"].rename(self.data.name)

    @property
    def residuals(self) -> pd.Series:
        """The innovations eₜ, data − fitted."""
        return self.data.iloc[-len(self.fitted) :] - self.fitted

    @property
    def standardised(self) -> pd.Series:
        """Each innovation over its own standard deviation, which is larger after a gap: R's `residuals`."""
        return self.residuals / self._one_step["se"]

    @property
    def sigma2(self) -> float:
        """The mean square of the innovations."""
        return float((self.residuals**2).mean())

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """The next `steps` observations, with intervals of coverage `level` that take the variances to be the truth.

        >>> from stad57 import fit_structural
        >>> fit_structural([10, 15], variances={"level": 2, "noise": 4}).forecast(2).mean.round(1).tolist()
        [13.0, 13.0]
        """
        steps = as_steps(steps)
        mean, F = (part[-steps:] for part in self._kalman(steps).predictions(self._ratios))
        return dated_forecast(self.data, self.centre + self._unit * mean, self._unit * np.sqrt(F), level)

    # In words

    @property
    def notes(self) -> list[str]:
        """What to know before trusting the fit."""
        if not self.estimated:
            return ["The variances were given, not estimated."]
        notes = [f"The {name} variance is 0: {AT_ZERO[name]}." for name in AT_ZERO if self.variances.get(name) == 0]
        if not self.converged:
            notes.append(NOT_CONVERGED)
        if self.nobs < 20:
            notes.append("So few observations say little about the variances, and the intervals do not allow for that.")
        elif (p := self._whiteness()) < 0.01:
            size = "p < 0.001" if p < 0.001 else f"p = {p:.3f}"
            notes.append(f"The innovations are correlated (Ljung–Box {size}): the model has missed some dependence.")
        return notes

    def _whiteness(self) -> float:
        try:
            return ljung_box(self.standardised, fitdf=self.fitdf).p_value
        except ValueError:  # the gaps leave no pairs at some lag
            return np.nan

    def summary(self) -> Table:
        lines = [
            f"log-likelihood = {self.loglik:.2f}, from {self.nobs} innovations",
            self._criteria_line,
        ]
        columns = {"": self.coef.index, "variance": self.coef.map(_rounded), "s.e.": self.se.map(_rounded)}
        return Table(self.name, columns, lines + self.notes)
