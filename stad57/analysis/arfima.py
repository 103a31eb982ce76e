"""Long memory: fractional differences, and the ARFIMA(0, d, 0) fit."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import Array, as_count, as_number, as_steps, require_variation
from ..core.tables import Table
from ..data.as_series import as_series
from ..data.timeline import like
from ..theory.forecasting import Forecast
from ..theory.long_memory import fractional_acvf, fractional_filter, fractional_forecast, prediction_errors
from .fit_protocol import Fit
from .forecast_dates import dated_forecast
from .hypothesis_tests.residuals import ljung_box

MAX_LENGTH, MAX_D = 1_000_000, 0.4999


def fractional_difference(x: ArrayLike, d: float) -> pd.Series:
    """(1 − B)ᵈ(xₜ − x̄) = Σ πⱼ(xₜ₋ⱼ − x̄), where π₀ = 1 and πⱼ = πⱼ₋₁(j − 1 − d)/j. The sum stops at the first value.

    x  The series, of up to 1,000,000 values.
    d  The order, from −1 to 2. A negative one sums instead.

    Returns a Series as long as x, whose early values rest on few terms. R: `fracdiff::diffseries(x, d)`.

    >>> fractional_difference([7, 1, 4], 0.5).round(3).tolist()
    [3.0, -4.5, 1.125]
    """
    values = as_series(x)
    as_count(len(values), "The length of x", low=1, high=MAX_LENGTH)
    if not -1 <= as_number(d, "d") <= 2:
        raise ValueError(f"d must be from -1 to 2, not {d!r}. For whole differences, use difference(x).")
    return like(x, fractional_filter(values - values.mean(), d))


def _profile(x: Array, d: float) -> tuple[float, float]:
    """The exact log-likelihood of a centred series at its best σ², and that σ²."""
    errors, variances = prediction_errors(x, d)
    sigma2 = float(np.mean(errors**2 / variances))
    return float(-(len(x) * (np.log(2 * np.pi * sigma2) + 1) + np.log(variances).sum()) / 2), sigma2


@dataclass(frozen=True, repr=False, eq=False)
class ArfimaFit(Fit):
    """What `fit_arfima` returns."""

    data: pd.Series
    d: float
    sigma2: float
    loglik: float

    name = "ARFIMA(0,d,0)"
    fitdf = 1

    @property
    def _centred(self) -> Array:
        return (self.data - self.data.mean()).to_numpy()

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def coef(self) -> pd.Series:
        return pd.Series({"d": self.d, "mean": self.data.mean()})

    @property
    def cov(self) -> pd.DataFrame:
        """For d, the large-sample variance 6/(π²n). For the sample mean, its exact variance under the fitted model."""
        n, gamma = self.nobs, self.sigma2 * fractional_acvf(self.d, self.nobs - 1)
        variances = [6 / (np.pi**2 * n), (2 * (1 - np.arange(n) / n) @ gamma - gamma[0]) / n]
        return pd.DataFrame(np.diag(variances), self.coef.index, self.coef.index)

    @property
    def residuals(self) -> pd.Series:
        """The error of predicting each value from all those before it."""
        return like(self.data, prediction_errors(self._centred, self.d)[0])

    @property
    def fitted(self) -> pd.Series:
        return self.data - self.residuals

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """Best linear forecasts from all the data. The intervals take d and the mean as known.

        steps: how far ahead to go.
        level: the coverage of the intervals.

        Returns a forecast. R: `forecast::forecast(fit, steps)`.

        >>> from stad57 import load
        >>> len(fit_arfima(load("Nile")).forecast(20).mean)
        20
        """
        mean, mse = fractional_forecast(self._centred, self.d, as_steps(steps))
        return dated_forecast(self.data, self.data.mean() + mean, np.sqrt(self.sigma2 * mse), level)

    @property
    def notes(self) -> list[str]:
        """What is wrong with the fit, if anything."""
        troubles = {
            "d is close to ½, so the series may not be stationary. Fit its differences, and add 1 to their d.": (
                self.d > 0.47
            ),
            "d is close to −½, so the series may have been differenced once too often.": self.d < -0.47,
            "The residuals are autocorrelated (Ljung–Box p < 0.01), so d may be standing in for short memory or a "
            "season. Compare an ARMA fit.": ljung_box(self).p_value < 0.01,
        }
        return [note for note, applies in troubles.items() if applies]

    def summary(self) -> Table:
        scores = f"σ² = {self.sigma2:.4g}, log-likelihood = {self.loglik:.2f}, AIC = {self.aic:.2f}, n = {self.nobs}"
        return Table(self.name, {"": self.coef.index, "estimate": self.coef, "s.e.": self.se}, [scores, *self.notes])


def fit_arfima(x: ArrayLike) -> ArfimaFit:
    """Fit (1 − B)ᵈ(Xₜ − μ) = Wₜ, with |d| < ½, by exact maximum likelihood. μ is estimated by the sample mean.

    x  The series, of 20 to 1,000,000 values.

    The fit has `d`, `coef`, `se`, `sigma2`, `loglik`, `residuals` and `forecast(steps)`.
    R: `fracdiff::fracdiff(x)`, which approximates the likelihood and keeps d ≥ 0.

    >>> from stad57 import load
    >>> round(fit_arfima(np.log(load("varve"))).d, 2)
    0.37
    """
    from scipy.optimize import minimize_scalar

    values = as_series(x, at_least=20)
    as_count(len(values), "The length of x", low=20, high=MAX_LENGTH)
    require_variation(values, "its memory")
    centred = values - values.mean()
    scaled = centred / centred.std()
    best = minimize_scalar(lambda d: -_profile(scaled, d)[0], bounds=(-MAX_D, MAX_D), options={"xatol": 1e-7})
    loglik, sigma2 = _profile(centred, best.x)
    return ArfimaFit(like(x, values), float(best.x), sigma2, loglik)
