"""Average several forecasts of one series."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import as_coefficients
from ..theory.forecasting import Forecast
from .forecast_dates import dated_forecast


def average_forecasts(
    forecasts: Iterable[Forecast], weights: ArrayLike | None = None, level: float | None = None
) -> Forecast:
    """The mean of several forecasts, with intervals that allow for their disagreement.

    The variance is the mean of their variances plus the variance of the forecasts about their mean: that of a future
    which follows one of the models, we do not know which. It does not shrink as forecasts are added, because they
    all miss the same future shocks.

    forecasts  A list (or dict) of forecasts, made from the same data for the same number of steps.
    weights    One for each forecast, scaled here to add up to 1. Equal weights, the default, are hard to beat.
    level      The coverage of the intervals; by default, that of the first forecast.

    The result is a forecast like any other, for `plot_forecast` and `accuracy`.

    >>> from stad57 import naive_forecast
    >>> average_forecasts([naive_forecast([1, 4, 5], 2, method) for method in ("last", "drift")]).mean.tolist()
    [6.0, 7.0]
    """
    members = forecasts.values() if isinstance(forecasts, Mapping) else forecasts
    parts = list(members) if isinstance(members, Iterable) else []
    if not parts or not all(isinstance(part, Forecast) for part in parts):
        raise ValueError(
            "average_forecasts takes a list of forecasts, such as "
            "[auto_ets(x).forecast(12), fit_theta(x).forecast(12)], not fits or plain numbers."
        )
    first, lengths = parts[0], [len(part.mean) for part in parts]
    if len(set(lengths)) > 1:
        raise ValueError(f"The forecasts must go equally far ahead, but they have {lengths} steps.")
    shared = min(len(part.history) for part in parts)  # one model may have been fitted to a later stretch alone
    pasts = np.array([np.asarray(part.history, dtype=float)[len(part.history) - shared :] for part in parts])
    pasts = pasts[:, ~np.isnan(pasts).any(axis=0)]  # and one may have had its gaps filled
    if not np.allclose(pasts, pasts[0], rtol=1e-9, atol=0):
        raise ValueError(
            "The forecasts were made from different data. They must be of one series, on one scale "
            "(not some of logs and some of levels), from one origin."
        )
    shares = np.ones(len(parts)) if weights is None else as_coefficients(weights, "weights")
    if len(shares) != len(parts) or shares.min() < 0 or not shares.any():
        raise ValueError(f"weights must be {len(parts)} numbers, one for each forecast: none negative, and not all 0.")
    means, ses = np.array([part.mean for part in parts]), np.array([part.se for part in parts])
    mean = np.average(means, axis=0, weights=shares)
    variance = np.average(ses**2 + (means - mean) ** 2, axis=0, weights=shares)
    return dated_forecast(first.history, mean, np.sqrt(variance), first.level if level is None else level)
