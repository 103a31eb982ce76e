"""A fitted GARCH model, and its forecasts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...core.arguments import Array, as_steps, require_no_overflow
from ...core.tables import Table
from ...data.timeline import future_index
from ...theory.forecasting import Forecast
from ...theory.polynomials import divide, multiply
from ..correlation import acf
from ..fit_protocol import Fit
from ..forecast_dates import dated_forecast


@dataclass(frozen=True, repr=False, eq=False)
class HeavyTailedForecast(Forecast):
    """Forecasts whose intervals come from a t law with `shape` degrees of freedom, scaled to variance 1."""

    shape: float = 100.0

    @property
    def margin(self) -> Any:
        return stdtrit(self.shape, (1 + self.level) / 2) * np.sqrt(1 - 2 / self.shape) * self.se


@dataclass(frozen=True, repr=False, eq=False)
class GarchFit(Fit):
    """What `fit_garch` returns. `volatility` is σₜ, the standard deviation of each value given those before it."""

    data: pd.Series
    coef: pd.Series
    cov: pd.DataFrame
    loglik: float
    residuals: pd.Series
    volatility: pd.Series
    at_bound: tuple[str, ...] = ()
    converged: bool = True

    def _terms(self, name: str) -> Array:
        return self.coef[self.coef.index.str.startswith(name)].to_numpy()

    @property
    def params(self) -> pd.Series:
        """Another name for `coef`."""
        return self.coef

    @property
    def name(self) -> str:
        p, q = len(self._terms("alpha")), len(self._terms("beta"))
        mean = f"AR({self.fitdf})–" if self.fitdf else ""
        return mean + (f"GARCH({p},{q})" if q else f"ARCH({p})") + (" with t errors" if "shape" in self.coef else "")

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def fitdf(self) -> int:
        """The degrees of freedom that a test of the residuals loses: one for each lag in the mean."""
        return len(self._terms("ar"))

    @property
    def _parameters(self) -> int:
        return len(self.coef)

    @property
    def fitted(self) -> pd.Series:
        """The mean of each value, given those before it."""
        return self.data - self.residuals

    @property
    def standardised(self) -> pd.Series:
        """The residuals divided by their volatility. If the model is right, they are independent."""
        return self.residuals / self.volatility

    @property
    def persistence(self) -> float:
        """Σα + Σβ. The variance is finite only if this is below 1."""
        return float(self._terms("alpha").sum() + self._terms("beta").sum())

    @property
    def long_run_variance(self) -> float:
        """ω/(1 − persistence), which forecasts of σₜ² approach. It is infinite from a persistence of 1 up."""
        return float(self.coef["omega"] / (1 - self.persistence)) if self.persistence < 1 else np.inf

    @np.errstate(over="ignore", invalid="ignore")
    def forecast_variance(self, steps: int = 1) -> pd.Series:
        """Forecasts of σₜ², as a Series. Each future squared residual is replaced by the forecast of its variance.

        steps: how far ahead to go.

        R: `predict(fit, steps)$standardDeviation^2`.

        >>> from stad57 import fit_garch, load
        >>> fit_garch(100 * np.log(load("dax")).diff().dropna()).forecast_variance(2).round(2).tolist()
        [2.33, 2.28]
        """
        steps, omega, alpha, beta = as_steps(steps), self.coef["omega"], self._terms("alpha"), self._terms("beta")
        squares, variances = list(self.residuals.iloc[-len(alpha) :] ** 2), list(self.volatility.iloc[-20:] ** 2)
        for _ in range(steps):
            variances.append(omega + alpha @ squares[: -len(alpha) - 1 : -1] + beta @ variances[: -len(beta) - 1 : -1])
            squares.append(variances[-1])
        require_no_overflow(variances, "The variances")
        return pd.Series(variances[-steps:], future_index(self.data, steps), name="variance")

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """Forecasts of the series. The intervals take the law of εₜ, which is exact only for the first step.

        steps: how far ahead to go.
        level: the coverage of the intervals.

        Returns a forecast. R: `predict(fit, steps)`, whose `meanError` is `se`.

        >>> from stad57 import fit_garch, load
        >>> fit_garch(100 * np.log(load("dax")).diff().dropna()).forecast(2).se.round(2).tolist()
        [1.53, 1.51]
        """
        variance, ar = self.forecast_variance(steps).to_numpy(), np.append(1, -self._terms("ar"))
        future = np.full(len(variance), self.coef.iloc[0])
        mean = divide(np.append(multiply(ar, self.data.to_numpy()), future), ar)[self.nobs :]
        psi = divide(np.eye(1, len(variance))[0], ar)
        normal = dated_forecast(self.data, mean, np.sqrt(multiply(psi**2, variance)), level)
        if "shape" not in self.coef:
            return normal
        return HeavyTailedForecast(normal.mean, normal.se, normal.history, level, self.coef["shape"])

    @property
    def notes(self) -> list[str]:
        """What is wrong with the fit, if anything."""
        flat = self.se.isna().all()
        troubles = {
            "The search did not settle, so these may not be the best estimates. Try a lower order.": not self.converged,
            "The residuals are strongly autocorrelated. If x holds prices, fit their returns, the differences of "
            "their logs. Otherwise raise ar.": acf(self.residuals.to_numpy(), 1)[1] > 0.5,
            "The persistence is 1 or more, so the variance has no finite long-run level. Look for a break or an "
            "outlier, and do not forecast far.": self.persistence >= 1,
            "Every α is about 0: the past values do not move the variance, and any β means nothing. A constant "
            "variance may do.": self._terms("alpha").sum() < 1e-3,
            f"At a bound, and so with no standard error: {', '.join(self.at_bound)}.": self.at_bound,
            "The likelihood has no clear peak, so there are no standard errors. Try a lower order.": flat,
        }
        return [note for note, applies in troubles.items() if applies]

    def summary(self) -> Table:
        scores = f"log-likelihood = {self.loglik:.2f}, AIC = {self.aic:.2f}, BIC = {self.bic:.2f}, n = {self.nobs}"
        level = f", long-run variance = {self.long_run_variance:.3g}" if self.persistence < 1 else ""
        columns = {"": self.coef.index, "estimate": self.coef, "s.e.": self.se}
        return Table(self.name, columns, [scores, f"persistence = {self.persistence:.4f}{level}", *self.notes])
