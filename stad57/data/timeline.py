"""What a series' index says about time: the length of a season, the next dates, and time as a number."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

SEASONS = {
    "M": 12,
    "ME": 12,
    "MS": 12,
    "BME": 12,
    "BMS": 12,
    "Q": 4,
    "QE": 4,
    "QS": 4,
    "W": 52,
    "D": 7,
    "B": 5,
    "h": 24,
}


def index_of(x: Any) -> pd.Index:
    """The index of a pandas object. Anything else is numbered 1, …, n."""
    return x.index if isinstance(x, pd.Series | pd.DataFrame) else pd.RangeIndex(1, len(x) + 1)


def like(x: Any, values: Any) -> pd.Series:
    """`values` as a Series dated like x. If there are fewer of them, they take x's last dates."""
    index = index_of(x)
    return pd.Series(np.asarray(values), index[len(index) - len(values) :], name=getattr(x, "name", None))


def _offset(index: pd.Index) -> Any:
    if isinstance(index, pd.PeriodIndex):
        return index.freq
    if isinstance(index, pd.DatetimeIndex):
        with warnings.catch_warnings(action="ignore"):  # pandas is moving from a name to an offset; either will do
            frequency = index.freq or (pd.infer_freq(index) if len(index) > 2 else None)
        return pd.tseries.frequencies.to_offset(frequency) if frequency else None
    return None


def period_of(x: Any) -> int:
    """Observations per season: 12 for monthly data, 4 quarterly, 52 weekly, 7 daily, 24 hourly; otherwise 1."""
    index = index_of(x)
    if offset := _offset(index):
        season = SEASONS.get(offset.rule_code.split("-")[0], 1)
        return season // offset.n if offset.n > 0 and season % offset.n == 0 else 1
    if pd.api.types.is_float_dtype(index) and len(index) > 1 and index[-1] > index[0]:
        per_unit = (len(index) - 1) / (index[-1] - index[0])
        return max(round(per_unit), 1) if abs(per_unit - round(per_unit)) < 0.05 else 1
    return 1


def future_index(x: Any, steps: int) -> pd.Index:
    """The `steps` times after the end of x. Trading days go on as weekdays, since holidays are not known."""
    index = index_of(x)
    ahead = np.arange(1, steps + 1)
    if isinstance(index, pd.PeriodIndex):
        return pd.period_range(index[-1] + 1, periods=steps, name=index.name)
    if isinstance(index, pd.DatetimeIndex) and len(index) > 1:
        gap = pd.Series(index).diff().median()
        trading = gap == pd.Timedelta(days=1) and (index.day_of_week < 5).all()
        offset = _offset(index) or ("B" if trading else gap)
        return pd.date_range(index[-1], periods=steps + 1, freq=offset, name=index.name)[1:]
    if pd.api.types.is_numeric_dtype(index):
        step = (index[-1] - index[0]) / (len(index) - 1) if len(index) > 1 else 1
        whole = pd.api.types.is_integer_dtype(index)
        return pd.Index(index[-1] + ahead * (round(step) if whole else step), name=index.name)
    return pd.Index(len(index) + ahead)


def time_of(x: Any) -> NDArray[np.float64]:
    """Time as a number, like R's `time`: dates become years with a fraction, so April 1950 is 1950.25."""
    index = x if isinstance(x, pd.Index) else index_of(x)
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        if index.is_month_start.all() and index.is_normalized or index.is_month_end.all() and index.is_normalized:
            return np.asarray(index.year + (index.month - 1) / 12, dtype=float)
        days = index.day_of_year - 1 + (index - index.normalize()) / pd.Timedelta(days=1)
        return np.asarray(index.year + days / (365 + index.is_leap_year), dtype=float)
    if pd.api.types.is_numeric_dtype(index):
        return index.to_numpy(dtype=float)
    return np.arange(1.0, len(index) + 1)
