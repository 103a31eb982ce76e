"""What a series' index says about time: the length of a season, the next dates, and time as a number."""

import warnings
from collections.abc import Sized
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

SEASONS = dict.fromkeys(["M", "ME", "MS", "BME", "BMS"], 12) | dict.fromkeys(["Q", "QE", "QS", "BQE", "BQS"], 4)
SEASONS |= {"W": 52, "D": 7, "B": 5, "h": 24}


def index_of(x: Any) -> pd.Index:
    """The index of a pandas object. Anything else is numbered 1, …, n."""
    if not isinstance(x, Sized):
        raise ValueError(f"This needs a series (a list, an array or a pandas Series), not {x!r}.")
    return x.index if isinstance(x, pd.Series | pd.DataFrame) else pd.RangeIndex(1, len(x) + 1)


def like(x: Any, values: Any) -> pd.Series:
    """`values` as a Series dated like x. If there are fewer of them, they take x's last dates."""
    index = index_of(x)
    return pd.Series(np.asarray(values), index[len(index) - len(values) :], name=getattr(x, "name", None))


def _calendar_steps(index: pd.Index) -> NDArray[np.int64]:
    """The steps between periods, or the months between dates that keep to one day of the month. Otherwise none."""
    if isinstance(index, pd.PeriodIndex):
        return np.diff(index.asi8)
    if isinstance(index, pd.DatetimeIndex) and (index.day == index.day[:1].max()).all() | index.is_month_end.all():
        months = np.diff(12 * index.year + index.month)
        return months if months.all() else months[:0]
    return np.zeros(0, dtype=np.int64)


def require_time_order(x: Any, name: str) -> None:
    """Refuse dates that run backwards or repeat, since every formula takes the next row to be the next time."""
    index = index_of(x)
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) and not (forwards := index[1:] > index[:-1]).all():
        i = forwards.argmin()
        raise ValueError(
            f"The dates of {name} must run forwards, but {index[i]} is followed by {index[i + 1]}. Use .sort_index() "
            "and combine any repeated dates. To take the values in their present order, pass .to_numpy()."
        )


def require_no_skips(x: Any, name: str) -> None:
    """Refuse a series that passes over a week, month, quarter or year. Days may be skipped: markets close."""
    index = index_of(x)
    daily = isinstance(index, pd.PeriodIndex) and index.freq.rule_code[0] not in "WMQY"
    steps = _calendar_steps(index)
    if len(steps) and steps.max() > steps.min() and not daily:
        i = (steps > steps.min()).argmax()
        raise ValueError(
            f"{name} skips from {index[i]} to {index[i + 1]}, as after .dropna(), which would shift the lags and the "
            "seasons. Keep a missing period as NaN, or fill it with .interpolate(). To treat the values as "
            "neighbours all the same, pass .to_numpy()."
        )


def _step(index: pd.Index) -> Any:
    """What takes one time to the next: a pandas offset for dates, a number for numbers, or None if nothing does."""
    steps = _calendar_steps(index)
    if isinstance(index, pd.PeriodIndex):
        return index.freq.base * int(np.gcd.reduce(steps) or index.freq.n)
    if isinstance(index, pd.DatetimeIndex):
        with warnings.catch_warnings(action="ignore"):  # pandas is moving from a name to an offset; either will do
            frequency = index.freq or (pd.infer_freq(index) if len(index) > 2 else None)
        if frequency or not len(steps):
            return pd.tseries.frequencies.to_offset(frequency)
        months = int(np.gcd.reduce(steps))
        return pd.offsets.MonthEnd(months) if index.is_month_end.all() else pd.DateOffset(months, months=1)
    if pd.api.types.is_numeric_dtype(index):
        step = (index[-1] - index[0]) / (len(index) - 1) if len(index) > 1 else 1
        return round(step) if pd.api.types.is_integer_dtype(index) else step
    return None


def period_of(x: Any) -> int:
    """Observations per season: 12 for monthly data, 4 quarterly, 52 weekly, 7 daily, 24 hourly; otherwise 1."""
    step = _step(index_of(x))
    if isinstance(step, pd.offsets.BaseOffset):
        season = 12 if "months" in step.kwds else SEASONS.get(step.rule_code.split("-")[0], 1)
        return season // step.n if step.n > 0 and season % step.n == 0 else 1
    if step and step > 0 and abs(1 / step - round(1 / step)) < 0.05:
        return max(round(1 / step), 1)
    return 1


def _stepped(index: pd.Index, origin: Any, step: Any, counts: range) -> pd.Index:
    """The times that lie these numbers of steps from `origin`."""
    if isinstance(index, pd.PeriodIndex):
        times = pd.PeriodIndex.from_ordinals(origin.ordinal + step.n * np.array(counts), freq=index.freq)
    elif isinstance(index, pd.DatetimeIndex):
        times = pd.DatetimeIndex([origin + count * step for count in counts])
    else:
        times = pd.Index(origin + step * np.array(counts))
    return times.rename(index.name)


def future_index(x: Any, steps: int) -> pd.Index:
    """The `steps` times after the end of x. Trading days go on as weekdays, since holidays are not known."""
    index = index_of(x)
    step = _step(index)
    if step is None and isinstance(index, pd.DatetimeIndex) and len(index) > 1:
        gap = pd.Series(index).diff().median()
        step = pd.offsets.BDay() if gap == pd.Timedelta(days=1) and (index.day_of_week < 5).all() else gap
    if step is None:
        return pd.Index(len(index) + np.arange(1, steps + 1))
    return _stepped(index, index[-1], step, range(1, steps + 1))


def past_index(x: Any, steps: int) -> pd.Index | None:
    """The `steps` times before x starts, or None if its dates are irregular."""
    index = index_of(x)
    step = _step(index)
    return None if step is None else _stepped(index, index[0], step, range(-steps, 0))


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


def time_ahead(x: Any, steps: int) -> NDArray[np.float64]:
    """`time_of(x)` carried on for `steps` more. Seen alone, a day that ends a month would pass for that month."""
    return time_of(index_of(x).append(future_index(x, steps)))[-steps:]
