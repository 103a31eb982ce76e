"""Judge forecasts on data that they have not seen, against benchmarks that take no skill."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import MAX_STEPS, Array, as_choice, as_count, as_steps
from ..core.tables import Result, Table
from ..core.wording import counted
from ..data.as_series import as_series
from ..data.timeline import like, period_of, require_time_order
from ..theory.forecasting import Forecast
from .columns import side_by_side
from .forecast_dates import dated_forecast
from .seasons import as_period, season_length


def naive_forecast(
    x: ArrayLike, steps: int, method: str = "last", period: int | None = None, level: float = 0.95
) -> Forecast:
    """A benchmark that any model should beat.

    x: the series.
    steps: how far ahead.
    method: "last" repeats the last value, "seasonal" the last season and "mean" the average; "drift" extends the line
        through the first and last values.
    period: the length of a season; by default from the dates.
    level: the coverage of the intervals.

    Returns a forecast with `mean`, `se`, `lower` and `upper`. R: `forecast::naive`, `snaive`, `meanf` and
    `rwf(drift = TRUE)`.

    >>> naive_forecast([1, 4, 5], 2, "drift").mean.tolist()
    [7.0, 9.0]
    """
    method = as_choice(method, "method", "last", "seasonal", "drift", "mean")
    x = like(x, as_series(x))
    lag = season_length(x, period) if method == "seasonal" else 1
    values = as_series(x, at_least=lag + 1 + (method == "drift"))
    h, n = np.arange(1, as_steps(steps) + 1), len(values)
    changes = values[lag:] - values[:-lag]
    if method == "mean":
        mean, variance = np.full(len(h), values.mean()), np.full(len(h), values.var(ddof=1) * (1 + 1 / n))
    elif method == "drift":
        mean, variance = values[-1] + h * changes.mean(), changes.var(ddof=1) * h * (1 + h / (n - 1))
    else:
        mean, variance = np.resize(values[-lag:], len(h)), np.mean(changes**2) * np.ceil(h / lag)
    return dated_forecast(x, mean, np.sqrt(variance), level)


def _naive_error(train: Any, period: int | None) -> float:
    """The mean absolute error of the (seasonal) naive forecast within the training data, or NaN if there is none."""
    values = as_series(train, "train", gaps=True)
    lag = as_period(train, period)
    return float(pd.Series(values).diff(lag).abs().mean()) or np.nan


def accuracy(forecast: Any, actual: ArrayLike, train: ArrayLike | None = None, period: int | None = None) -> pd.Series:
    """Measures of the errors actual − forecast. MASE is the MAE over that of the naive forecast within `train`.

    forecast: a `Forecast`, or the numbers alone.
    actual: what happened. It is matched by date if both have dates.
    train: the data behind the forecast, for MASE. A `Forecast` brings its own.
    period: the lag of the naive forecast; by default a season.

    Returns a Series of ME, RMSE, MAE, MPE, MAPE and MASE, NaN where one would divide by 0.
    R: `forecast::accuracy(forecast, actual)`.

    >>> accuracy([10, 10], [8, 14], train=[4, 10])[["MAE", "MASE"]].tolist()
    [3.0, 0.5]
    """
    if isinstance(forecast, Forecast):
        forecast, train = forecast.mean, forecast.history if train is None else train
    if hasattr(actual, "iloc") and not hasattr(forecast, "iloc"):  # they will be paired by position
        require_time_order(actual, "actual")
    pairs = side_by_side([("forecast", forecast), ("actual", actual)]).dropna()
    if pairs.empty:
        raise ValueError("There is no time at which both the forecast and the actual value are known.")
    errors = pairs["actual"] - pairs["forecast"]
    percent = 100 * errors / (pairs["actual"] if pairs["actual"].all() else np.nan)
    measures = {"ME": errors.mean(), "RMSE": np.sqrt((errors**2).mean()), "MAE": errors.abs().mean()}
    measures |= {"MPE": percent.mean(), "MAPE": percent.abs().mean()}
    if train is not None:
        measures["MASE"] = measures["MAE"] / _naive_error(train, period)
    return pd.Series(measures)


@dataclass(frozen=True, repr=False, eq=False)
class RollingOrigin(Result):
    """Forecasts and errors (actual − forecast): a row for each origin, the last time seen, and a column for each step.

    `scale` is the naive forecast's mean absolute error before the first origin, the divisor of MASE.
    """

    forecasts: pd.DataFrame
    errors: pd.DataFrame
    scale: float

    @property
    def rmse(self) -> pd.Series:
        return (self.errors**2).mean() ** 0.5

    @property
    def mae(self) -> pd.Series:
        return self.errors.abs().mean()

    @property
    def mase(self) -> pd.Series:
        return self.mae / self.scale

    def summary(self) -> Table:
        columns = {"step": self.errors.columns, "forecasts": self.errors.count(), "ME": self.errors.mean()}
        columns |= {"RMSE": self.rmse, "MAE": self.mae, "MASE": self.mase}
        return Table(f"Errors from {len(self.errors)} rolling origins", columns)


def _forecast_from(train: pd.Series, forecaster: Callable[[pd.Series, int], Any], steps: int) -> Array:
    try:
        result = forecaster(train, steps)
    except ValueError as error:
        raise ValueError(f"The forecast from {len(train)} observations to {train.index[-1]} failed: {error}") from error
    result = result.mean if isinstance(result, Forecast) else result
    if np.size(result) != steps or np.asarray(result).dtype == object:
        raise ValueError(
            f"forecaster(train, steps) must return {counted(steps, 'forecast')}, "
            "as `lambda train, steps: holt(train).forecast(steps)` does."
        )
    return as_series(result, "The forecast", at_least=0, gaps=True)


def rolling_origin(
    x: ArrayLike,
    forecaster: Callable[[pd.Series, int], Any],
    steps: int = 1,
    start: int | None = None,
    every: int = 1,
    window: int | None = None,
) -> RollingOrigin:
    """Forecast from many origins in turn, each time from the data known by then.

    x: the series.
    forecaster: a function of (train, steps) that returns a `Forecast` or the numbers alone.
    steps: how far ahead.
    start: the number of observations at the first origin; half by default.
    every: how far the origin moves each time.
    window: the most observations that the forecaster sees; all by default.

    Returns the `forecasts` and `errors`, and `rmse`, `mae` and `mase` by step.
    R: `forecast::tsCV(x, forecaster, h = steps)`.

    >>> rolling_origin([1, 2, 4, 7], naive_forecast).errors[1].tolist()
    [2.0, 3.0]
    """
    data = like(x, as_series(x, at_least=2, gaps=True))
    if not callable(forecaster):
        raise ValueError("forecaster must be a function of (train, steps), such as naive_forecast.")
    n = len(data)
    start = n // 2 if start is None else as_count(start, "start", low=1, high=n - 1)
    steps = as_count(steps, "steps", low=1, high=min(n - start, MAX_STEPS))
    window = n if window is None else as_count(window, "window", low=1)
    ends = np.arange(start, n, as_count(every, "every", low=1))
    rows = [_forecast_from(data.iloc[max(end - window, 0) : end].copy(), forecaster, steps) for end in ends]
    forecasts = pd.DataFrame(
        rows, data.index[ends - 1].to_flat_index().rename("origin"), pd.RangeIndex(1, steps + 1, name="step")
    )
    actual = np.append(data, np.full(steps, np.nan))[ends[:, None] + np.arange(steps)]
    return RollingOrigin(forecasts, actual - forecasts, _naive_error(data.iloc[:start], period_of(data)))
