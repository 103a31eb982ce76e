"""AR(p) models fitted by Yule–Walker, least squares or maximum likelihood, with the conventions of R's `ar`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz

from ..core.arguments import Array, as_choice, as_count, as_steps, require_variation
from ..core.tables import Table, number
from ..data.as_series import as_series
from ..data.timeline import like
from ..theory.arma import ARMA, MAX_DEGREE
from ..theory.forecasting import Forecast, truncated
from ..theory.prediction import durbin_levinson
from .arima.fit import fit_arima
from .arima.likelihood import arma_loglik
from .correlation import acvf
from .fit_protocol import ArrayFrame, Fit, normal_loglik
from .forecast_dates import dated_forecast
from .least_squares import lagged, least_squares

METHODS = {"yule-walker": "Yule–Walker", "ols": "least squares", "mle": "maximum likelihood"}


@dataclass(frozen=True, repr=False, eq=False)
class ARFit(Fit):
    """A fitted autoregression. `delta_aic` holds each order's AIC less the smallest, when AIC chose the order."""

    data: pd.Series
    method: str
    model: ARMA
    cov: pd.DataFrame  # of the AR coefficients alone, as in R: the mean's estimate is uncorrelated with them
    delta_aic: Array | None = None

    @property
    def order(self) -> int:
        return len(self.model.phi)

    fitdf = order  # the degrees of freedom that a test of the residuals loses

    @property
    def name(self) -> str:
        return f"AR({self.order}) by {METHODS[self.method]}"

    @property
    def sigma2(self) -> float:
        return self.model.sigma2

    @property
    def coef(self) -> pd.Series:
        """ar1, …, arp, then the mean. As in R, least squares reports the sample mean and not the one it implies."""
        mean = self.data.mean() if self.method == "ols" else self.model.mean
        return pd.Series([*self.model.phi, mean], [*self.cov.index, "mean"])

    @property
    def se(self) -> pd.Series:
        """Large-sample standard errors. The mean's is σ/(√n·φ(1))."""
        mean = self.sigma2 / len(self.data) / self.model.ar_polynomial.sum() ** 2
        return pd.Series(np.sqrt([*np.diag(self.cov), mean]), self.coef.index)

    @property
    def nobs(self) -> int:
        """The observations, less the first p for least squares, which takes them as given."""
        return len(self.data) - self.order * (self.method == "ols")

    @property
    def loglik(self) -> float:
        """The exact log-likelihood at these coefficients; for least squares, the one given the first p values."""
        return normal_loglik(self.residuals) if self.method == "ols" else arma_loglik(self.data, self.model)

    @property
    def residuals(self) -> pd.Series:
        """The one-step errors, from observation p + 1 on."""
        return like(self.data, self.model.residuals(self.data)[self.order :])

    @property
    def fitted(self) -> pd.Series:
        return self.data.iloc[self.order :] - self.residuals.to_numpy()

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """Forecasts from the fitted recursion. Their intervals take the estimates as if they were the truth.

        steps: how far ahead.
        level: the coverage of the intervals.

        Returns a forecast with `mean`, `se`, `lower` and `upper`. R: `predict(fit, n.ahead = steps)`.

        >>> from stad57 import fit_ar, load
        >>> fit_ar(load("rec"), 2).forecast(2).mean.round(1).tolist()
        [20.6, 26.6]
        """
        model, steps = self.model, as_steps(steps)
        mean, mse = truncated(model.ar_polynomial, model.ma_polynomial, self.data.to_numpy() - model.mean, steps)
        return dated_forecast(self.data, model.mean + mean, np.sqrt(self.sigma2) * np.sqrt(mse), level)

    def summary(self) -> Table:
        notes = [f"σ² = {number(self.sigma2)}, n = {len(self.data)}"]
        if self.delta_aic is not None:
            notes.append(f"AIC chose this order from 0 to {len(self.delta_aic) - 1}.")
        if not self.model.is_causal:
            notes.append("The fitted model is not causal. The series may have a trend or need differencing.")
        return Table(self.name, {"": self.coef.index, "estimate": self.coef, "s.e.": self.se}, notes)


def fit_ar(x: Any, order: int | None = None, method: str = "yule-walker", max_order: int | None = None) -> ARFit:
    """Fit Xₜ − μ = φ₁(Xₜ₋₁ − μ) + … + φₚ(Xₜ₋ₚ − μ) + Wₜ.

    x: the series.
    order: p. If it is left out, AIC chooses it.
    method: "yule-walker", "ols" (least squares) or "ml" (maximum likelihood, also spelt "mle").
    max_order: the largest p that AIC tries; 10·log₁₀n by default, or 12 for "ml".

    Returns a fit with `coef`, `se`, `sigma2`, `model`, `residuals` and `forecast`. The Yule–Walker σ² is R's: the
    textbook's times n/(n − p − 1). R: `ar(x, aic = FALSE, order.max = order, method = method)`.

    >>> from stad57 import load
    >>> fit_ar(load("rec"), 2).coef.round(4).to_dict()
    {'ar1': 1.3316, 'ar2': -0.4445, 'mean': 62.2628}
    """
    values, method = as_series(x, at_least=4), as_choice(method, "method", *METHODS, "ml")
    method = "mle" if method == "ml" else method
    require_variation(values, "an autoregression")
    n, data = len(values), like(x, values)
    highest = min(n - 2 if method == "yule-walker" else (n - 2) // 2, MAX_DEGREE)
    if order is not None:
        return _fit(data, as_count(order, f"With {n} observations, the order", high=highest), method)
    if max_order is None:
        max_order = min(12 if method == "mle" else int(10 * np.log10(n)), highest)
    orders = np.arange(as_count(max_order, f"With {n} observations, max_order", high=highest) + 1)
    if method == "yule-walker":
        variances = durbin_levinson(acvf(values, orders[-1])).mse
    else:
        variances = np.array([_fit(data, int(p), method).sigma2 for p in orders])
    aic = n * np.log(variances) + 2 * orders
    return replace(_fit(data, int(aic.argmin()), method), delta_aic=aic - aic.min())


def _fit(data: pd.Series, p: int, method: str) -> ARFit:
    x, names = data.to_numpy(), [f"ar{j}" for j in range(1, p + 1)]
    if method == "ols":
        model, cov = _least_squares(x, p)
        return ARFit(data, method, model, ArrayFrame(cov, names, names))
    n, gamma = len(x), acvf(x, p)
    if method == "mle":
        model = fit_arima(x, (p, 0, 0)).model
    else:
        predictors = durbin_levinson(gamma)
        model = ARMA(predictors.coef[p], sigma2=predictors.mse[p] * n / (n - p - 1), mean=x.mean())
    return ARFit(data, method, model, ArrayFrame(model.sigma2 / n * np.linalg.inv(toeplitz(gamma[:p])), names, names))


def _least_squares(x: Array, p: int) -> tuple[ARMA, Array]:
    """Regress xₜ on a constant and its p lags. The constant c puts the model's mean at x̄ + c/φ(1)."""
    z = (x - x.mean()) / x.std()
    no_noise = (
        f"The series follows a recursion of order {p} or less exactly, as a straight line or a pure wave does, "
        "so there is no noise to estimate. Remove the trend or the wave first."
    )
    fit = least_squares(z[p:], np.column_stack([np.ones(len(z) - p), lagged(z, p)]), no_noise)
    beta, variance = fit.coef, np.mean(fit.residuals**2)
    if variance < 1e-24:
        raise ValueError(no_noise)
    mean = x.mean() + x.std() * beta[0] / (1 - beta[1:].sum())
    return ARMA(beta[1:], sigma2=variance * x.var(), mean=mean), variance * fit.inverse_gram[1:, 1:]
