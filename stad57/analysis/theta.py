"""The theta method of Assimakopoulos and Nikolopoulos (2000), in the form of Hyndman and Billah (2003)."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import Array, as_steps, require_variation
from ..core.tables import Table
from ..data.as_series import as_series
from ..data.timeline import like
from ..theory.forecasting import Forecast
from .correlation import acf
from .decomposition import REMOVE, trend_and_figure
from .ets.fit import fit_ets
from .ets.result import EtsFit
from .fit_protocol import Fit
from .forecast_dates import dated_forecast
from .seasons import as_period


@dataclass(frozen=True, repr=False, eq=False)
class ThetaFit(Fit):
    """What `fit_theta` returns. `smoother` is the ETS(A,N,N) fit to the data with the season, `figure`, taken out.

    The method maximises no likelihood, so it has no AIC: judge it on a hold-out.
    """

    data: pd.Series
    smoother: EtsFit
    drift: float
    kind: str
    figure: Array
    remarks: tuple[str, ...] = ()

    name = "the theta method"
    fitdf = 1

    @property
    def coef(self) -> pd.Series:
        """The smoothing weight, and the drift: half the slope of the least-squares line."""
        return pd.Series({"alpha": self.smoother.coef["alpha"], "drift": self.drift})

    @property
    def cov(self) -> pd.DataFrame:
        """The variance of α. The drift is a rule, not an estimate of a parameter, so it has none."""
        return self.smoother.cov.reindex(index=self.coef.index, columns=self.coef.index)

    @property
    def nobs(self) -> int:
        return len(self.data)

    @property
    def sigma2(self) -> float:
        """The variance of the smoother's one-step errors."""
        return self.smoother.sigma2

    @property
    def loglik(self) -> float:
        raise AttributeError(
            "The theta method maximises no likelihood, so it has no AIC or BIC. Compare it with other methods by "
            "accuracy or rolling_origin."
        )

    def _catch_up(self, seen: int | Array) -> Array:
        """How far the drift puts the next value above a level that has smoothed `seen` values."""
        alpha = self.coef["alpha"]
        return self.drift * (1 - (1 - alpha) ** seen) / alpha

    def _with_season(self, values: Array, first: int) -> Array:
        season = self.figure[(first + np.arange(len(values))) % len(self.figure)]
        return values + season if self.kind == "additive" else values * season

    @property
    def fitted(self) -> pd.Series:
        """The one-step forecasts. R's leave out the drift."""
        adjusted = self.smoother.fitted.to_numpy() + self._catch_up(np.arange(float(self.nobs)))
        return like(self.data, self._with_season(adjusted, 0))

    @property
    def residuals(self) -> pd.Series:
        return self.data - self.fitted

    def forecast(self, steps: int = 1, level: float = 0.95) -> Forecast:
        """R's forecasts, with simple smoothing's intervals. Unlike R's, these scale with a multiplicative season.

        steps: how far ahead.
        level: the coverage of the intervals.

        >>> from stad57 import fit_theta, load
        >>> len(fit_theta(load("Nile")).forecast(3).mean)
        3
        """
        flat = self.smoother.forecast(as_steps(steps))
        mean = flat.mean.to_numpy() + self._catch_up(self.nobs) + self.drift * np.arange(len(flat.mean))
        se = flat.se if self.kind == "additive" else self._with_season(flat.se.to_numpy(), self.nobs)
        return dated_forecast(self.data, self._with_season(mean, self.nobs), se, level)

    def summary(self) -> Table:
        season = f", {self.kind} season of period {len(self.figure)}" if len(self.figure) > 1 else ""
        columns = {"": self.coef.index, "value": self.coef}
        notes = [f"σ² = {self.sigma2:.4g}, n = {self.nobs}", *self.remarks, *self.smoother.notes]
        return Table(f"The theta method{season}", columns, notes)


def _shows_a_season(x: Array, period: int) -> bool:
    """Whether ρ̂(s) is significant at 10%, by Bartlett's standard error for an MA(s − 1)."""
    rho = acf(x, period)[1:]
    return bool(abs(rho[-1]) > NormalDist().inv_cdf(0.95) * np.sqrt((1 + 2 * rho[:-1] @ rho[:-1]) / len(x)))


def fit_theta(x: ArrayLike, period: int | None = None) -> ThetaFit:
    """Simple smoothing, plus a drift of half the least-squares slope b: R's `thetaf`.

    From the last level aₙ, the forecast m steps ahead is aₙ + (b/2)[m − 1 + (1 − (1 − α)ⁿ)/α]. If the ACF shows
    a season, it is divided out first (subtracted, unless x is positive) and put back at the end.

    x       The series, of 5 to 20,000 values.
    period  The length of a season, by default from the dates; 1 for none.

    The fit has `coef` (alpha and drift), `fitted`, `residuals` and `forecast(steps)`.

    >>> fit_theta([2, 4, 6, 8, 10]).forecast(2).mean.round(2).tolist()
    [11.0, 12.0]
    """
    values = as_series(x, at_least=5)
    require_variation(values, "its smoothing weight")
    n, s = len(values), as_period(x, period)
    kind, figure, remarks = "additive", np.zeros(1), []
    if s > 1 and n > 2 * s and _shows_a_season(values, s):
        kind = "multiplicative" if values.min() > 0 else "additive"
        figure = trend_and_figure(values, kind, s)[1]
    elif s > 1:
        reason = f"the ACF at lag {s} is not significant" if n > 2 * s else f"that takes over {2 * s} observations"
        remarks.append(f"No season was taken out: {reason}.")
    adjusted = REMOVE[kind](values, np.resize(figure, n))
    if np.ptp(adjusted) <= 1e-12 * np.abs(values).max():
        raise ValueError('x repeats exactly, so there is nothing to smooth. Use naive_forecast(x, steps, "seasonal").')
    drift = float(np.polyfit(np.arange(n), adjusted, 1)[0] / 2)
    return ThetaFit(like(x, values), fit_ets(like(x, adjusted), "ANN"), drift, kind, figure, tuple(remarks))
