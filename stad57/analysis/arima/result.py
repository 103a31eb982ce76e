"""A fitted ARIMA model: its estimates, residuals and forecasts, and what is wrong with it in words."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import nan
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ...core.arguments import Array, as_level, as_steps
from ...core.tables import Table, untied
from ...data.timeline import like
from ...theory import forecasting
from ...theory import polynomials as poly
from ...theory.arma import ARMA
from ..fit_protocol import NOT_CONVERGED, Fit
from ..forecast_dates import dated_forecast
from .likelihood import Conditional
from .missing_values import one_step_predictions
from .optimiser import Peak
from .orders import Orders
from .regressors import Regressors

FIRST_CHOICE = "the first choice"  # in the table of a search, marks a model that a clearly better one displaced
BOUNDARY = 1.005  # a root of smaller modulus counts as on the unit circle
CANCELLING = 0.05  # an AR and an MA root count as shared when their reciprocals are this close


@dataclass(frozen=True, repr=False, eq=False)
class ArimaFit(Fit):
    """What `fit_arima` and `auto_arima` return. Type its name alone in a cell for the table that R would print.

    Estimates: `coef`, `se`, `cov`, `sigma2`, and `model` as an `ARMA`. Fit: `nobs`, `loglik`, `aic`, `aicc`, `bic`,
    `fitted`, `residuals`, and any doubts in `notes`. Future: `forecast(steps, level)`.
    With regressors there are also `regression_residuals`. Only `auto_arima` fills `search`, the table of models tried.

    >>> from stad57 import fit_arima, load
    >>> fit = fit_arima(load("rec"), (2, 0, 0))
    >>> fit.nobs, round(fit.sigma2, 2), round(fit.aic, 2)
    (453, 89.33, 3331.02)
    """

    data: pd.Series
    estimate: Peak
    search: pd.DataFrame | None = None
    regressors: Regressors | None = None

    # The model

    @property
    def orders(self) -> Orders:
        """All the orders, the period, and whether there is a constant."""
        return self.estimate.orders

    @property
    def method(self) -> str:
        """Either "ml" or "css"."""
        return self.estimate.likelihood.method

    @property
    def name(self) -> str:
        """Such as ARIMA(0,1,1)(0,1,1)[12], or ARIMA(1,1,0) with drift."""
        return self.orders.name

    @property
    def order(self) -> tuple[int, int, int]:
        """(p, d, q)."""
        return self.orders.p, self.orders.d, self.orders.q

    @property
    def seasonal(self) -> tuple[int, int, int]:
        """(P, D, Q)."""
        return self.orders.P, self.orders.D, self.orders.Q

    @property
    def period(self) -> int:
        """s, the length of a season."""
        return self.orders.period

    @property
    def fitdf(self) -> int:
        """p + q + P + Q: the degrees of freedom that a Ljung–Box test of the residuals loses."""
        return self.orders.count

    @cached_property
    def model(self) -> ARMA:
        """The ARMA model of the differenced series, less any β′z. After a seasonal difference its mean is s × drift."""
        phi, theta, Phi, Theta = (self.estimate.coefficients[part] for part in self.orders.parts)
        mean = self.estimate.constant * self.period**self.orders.D
        return ARMA(phi, theta, self.sigma2, mean, Phi, Theta, self.period if len(Phi) + len(Theta) else 1)

    # Estimates

    @property
    def coef(self) -> pd.Series:
        """ar1, …, ma1, …, sar1, …, sma1, …, then the mean or the drift per step, then one for each regressor."""
        return pd.Series(np.append(self.estimate.coefficients, self.estimate.beta), _index(self.orders).copy())

    @property
    def cov(self) -> pd.DataFrame:
        """The inverse of the observed information, which is minus the Hessian of the log-likelihood."""
        return pd.DataFrame(self.estimate.covariance, self.orders.labels, self.orders.labels, copy=True)

    @property
    def se(self) -> pd.Series:
        """The standard errors of `coef`."""
        return pd.Series(np.sqrt(self.estimate.covariance.diagonal()), _index(self.orders).copy())

    @property
    def sigma2(self) -> float:
        """The mean square of the residuals, with no correction for degrees of freedom, as in R's `arima`."""
        return self.estimate.profile.sigma2 * self.estimate.series.scale**2

    @property
    def forecast_sigma2(self) -> float:
        """The σ² behind forecast intervals. After a search it is σ̂²n/(n − k) for k coefficients, as in `auto.arima`."""
        return self.sigma2 if self.search is None else self.sigma2 * self.nobs / (self.nobs - len(self.orders.labels))

    @property
    def nobs(self) -> int:
        """The observations, less the d + sD that differencing uses up."""
        return self.estimate.series.n

    @property
    def loglik(self) -> float:
        """log L at the estimates. In R: `logLik(fit)`."""
        return self.estimate.loglik

    @property
    def _parameters(self) -> int:
        return len(self.orders.labels) + 1

    @property
    def criteria(self) -> dict[str, float]:
        """AIC, AICc and BIC. They are NaN for CSS, where models of different orders explain different data."""
        return super().criteria if self.method == "ml" else dict.fromkeys(super().criteria, nan)

    @property
    def converged(self) -> bool:
        """Whether the climb reached a peak."""
        return self.estimate.converged

    # Residuals and forecasts

    @cached_property
    def residuals(self) -> pd.Series:
        """The one-step prediction errors, each scaled to have variance σ², and NaN at a gap.

        The first d + sD observations cannot be predicted, so they have no residual. R pads those places with numbers
        near 0, which distort a Ljung–Box test. CSS also has no residual for the p + sP values that it takes as given.
        """
        likelihood, gaps = self.estimate.likelihood, self.estimate.series.gaps
        errors = self.estimate.profile.errors * self.estimate.series.scale
        if isinstance(likelihood, Conditional):
            errors[likelihood.hidden] = nan
        elif gaps:
            x = self._detrended()
            mean, variance = one_step_predictions(x, *self._polynomials(), self.orders.differencing)
            errors = ((x - mean) / np.sqrt(variance))[self.orders.lost :]
        return like(self.data, errors)

    @property
    def regression_residuals(self) -> pd.Series:
        """x less its trend and β′z: the correlated errors. Like R's `residuals(fit, "regression")`."""
        return like(self.data, self._detrended())

    @property
    def standardised_residuals(self) -> pd.Series:
        """The residuals over σ̂, which have variance 1 if the model is right."""
        return self.residuals / np.sqrt(self.sigma2)

    @property
    def fitted(self) -> pd.Series:
        """The data less the residuals, as in R: the one-step predictions, once the first few are past."""
        return self.data.iloc[-len(self.residuals) :] - self.residuals.to_numpy()

    def forecast(self, steps: int = 1, level: float = 0.95, regressors: Any = None) -> forecasting.Forecast:
        """Forecast the undifferenced series by its best linear predictor, taking the estimates to be the truth.

        steps: how many steps ahead.
        level: the coverage of each interval, as a fraction.
        regressors: their future values, if the model has any. Dated ones may cover other times too. They are taken
            to be exact, so the intervals are too narrow if they are forecasts themselves.

        Returns a dated `Forecast`, with `mean`, `se`, `lower` and `upper`. In R: `predict(fit, steps, newxreg)`.

        >>> from stad57 import fit_arima, load
        >>> fit_arima(load("rec"), (2, 0, 0)).forecast(2).mean.round(1).tolist()
        [20.4, 26.1]
        """
        steps, level = as_steps(steps), as_level(level)
        x, (ar, ma), differencing = self._detrended(), self._polynomials(), self.orders.differencing
        if self.method == "css" and not self.model.is_causal:
            if np.isnan(x).any():
                raise ValueError("These CSS estimates are not causal, and cannot forecast over gaps. Use method='ml'.")
            mean, mse = forecasting.truncated(np.convolve(ar, differencing), ma, x, steps)
        elif np.isnan(x).any():
            padded = np.concatenate([x, np.full(steps, nan)])
            mean, mse = (part[-steps:] for part in one_step_predictions(padded, ar, ma, differencing))
        else:
            mean, mse = forecasting.integrated(ar, ma, differencing, x, steps)
        trend = self.estimate.constant * self.orders.trend(len(x) + steps)[-steps:]
        if self.regressors:
            trend += self._effect(self.regressors.ahead(regressors, self.data, steps))
        elif regressors is not None:
            raise ValueError("This model was fitted without regressors. To use them, pass them to fit_arima too.")
        return dated_forecast(self.data, trend + mean, np.sqrt(self.forecast_sigma2) * np.sqrt(mse), level)

    def _detrended(self) -> Array:
        x = self.data.to_numpy() - self.estimate.constant * self.orders.trend(len(self.data))
        return x - self._effect(self.regressors.values) if self.regressors else x

    def _effect(self, z: Array) -> Array:
        return z @ self.estimate.beta[-z.shape[1] :]

    def _polynomials(self) -> tuple[Array, Array]:
        return self.orders.polynomials(self.estimate.coefficients)

    # In words

    @property
    def notes(self) -> list[str]:
        """Reasons to distrust the fit. A sound fit has none."""
        model = self.model
        notes = []
        if not self.converged:
            notes.append(NOT_CONVERGED)
        if self.method == "css" and not model.is_invertible:
            notes.append("The conditional residuals of a model that is not invertible are unstable. Use method='ml'.")
        notes += _root_notes(model.phi, model.theta, "") + _root_notes(model.Phi, model.Theta, "seasonal ")
        if self.estimate.shortfall > 0.02:
            notes.append(
                "The likelihood has several peaks, and this is the highest found. A single climb, such as R's "
                f"arima makes, may stop at a log-likelihood of {self.loglik - self.estimate.shortfall:.2f}, with other "
                "coefficients."
            )
        if np.isnan(self.estimate.covariance).any():
            notes.append(
                "There are no standard errors: the likelihood is flat in some direction, so the data do not "
                "determine every coefficient. Try a smaller model."
            )
        return notes

    def summary(self) -> Table:
        """The table of estimates, with z = estimate/s.e. and its two-sided normal p-value."""
        coef, se = self.coef, self.se
        how = "maximum likelihood" if self.method == "ml" else "conditional sum of squares"
        p_values = ["<0.0001" if p < 1e-4 else "" if p != p else f"{p:.4f}" for p in 2 * ndtr(-(coef / se).abs())]
        z = ["" if v != v else f"{v:z.2f}" for v in coef / se]  # a numerical Hessian cannot support more digits
        columns = {"": coef.index, "estimate": coef, "s.e.": se, "z": z, "p-value": p_values}
        lines = [f"σ² = {untied(self.sigma2):.5g}, log-likelihood = {self.loglik:.2f}, n = {self.nobs}"]
        if self.method == "ml":
            lines.append(self._criteria_line)
        if self.regressors and self.orders.constant and not self.orders.lost:
            lines.append("The mean is the intercept: the mean of the series when every regressor is 0.")
        if self.regressors and (lost := int((np.isnan(self._detrended()) & self.data.notna()).sum())):
            lines.append(f"{lost} observation(s) were treated as gaps, because a regressor is missing there.")
        if self.forecast_sigma2 != self.sigma2:
            lines.append(
                f"Forecasts use σ² = {untied(self.forecast_sigma2):.5g}, corrected for degrees of freedom as in R."
            )
        if self.search is not None:
            lines += [
                f"The plain stepwise search stops at {name}. This model scores better."
                for name in self.search["model"][self.search["note"] == FIRST_CHOICE]
            ]
        return Table(f"{self.name}, by {how}", columns, lines + self.notes)


@lru_cache(maxsize=128)
def _index(orders: Orders) -> pd.Index:
    """The names of the coefficients. Beside a small fit, an index of strings is slow to make and quick to copy."""
    return pd.Index(orders.labels)


def _root_notes(phi: tuple[float, ...], theta: tuple[float, ...], kind: str) -> list[str]:
    ar, ma = poly.ar_polynomial(phi), poly.ma_polynomial(theta)
    notes = []
    for name, z, advice in [
        ("AR", poly.roots(ar), f"The series may need a {kind}difference"),
        ("MA", poly.roots(ma), f"The model may have a {kind}difference or a term too many"),
    ]:
        if len(z) and abs(z[0]) < BOUNDARY:
            place = "inside" if abs(z[0]) < 1 / BOUNDARY else "at the boundary, on or next to"
            notes.append(
                f"{'A seasonal' if kind else 'An'} {name} root is {place} the unit circle (modulus {abs(z[0]):.4f}), "
                f"where standard errors are unreliable. {advice}."
            )
    if len(poly.cancel(ar, ma, CANCELLING)[2]):
        notes.append(
            f"The {kind}AR and MA polynomials have roots that nearly cancel, so a model with fewer terms of both "
            "kinds may fit about as well."
        )
    return notes
