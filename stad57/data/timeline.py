"""What a series' index says about time. Every function asks here, so all of them read an index in the same way.

Results keep the labels that the series came with. Forecasts have new ones, which continue the times that were read.
"""

from __future__ import annotations

from collections.abc import Sized
from functools import lru_cache
from inspect import currentframe
from traceback import walk_stack
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import Array
from .index_labels import DATED, are_row_numbers, read_labels
from .index_steps import steps_of

UNREAD = (
    "The series' labels were not read as dates, so its values were taken in their present order, oldest first, with "
    "no season. To date them, use x.index = pd.to_datetime(x.index, format=...). If that order is right, pass "
    "x.to_numpy(), and period= if there is a season."
)
UNEVEN = (
    "The series' index is not evenly spaced, but its values were taken as equal steps apart. If some times are "
    "missing, keep them as NaN. If the steps are equal, pass x.to_numpy()."
)


def index_of(x: Any) -> pd.Index:
    """The labels of a pandas object. Anything else is numbered 1, …, n."""
    if not isinstance(x, Sized):
        raise ValueError(f"This needs a series (a list, an array or a pandas Series), not {x!r}.")
    return x.index if isinstance(x, pd.Series | pd.DataFrame) else pd.RangeIndex(1, len(x) + 1)


def like(x: Any, values: Any) -> pd.Series:
    """A copy of `values` as a Series labelled like x. If there are fewer of them, they take x's last labels."""
    index = index_of(x)
    return pd.Series(np.asarray(values), index[len(index) - len(values) :], name=getattr(x, "name", None), copy=True)


@lru_cache(maxsize=1)
def _print_once(text: str, caller: object) -> None:
    print(text)


def _remark(text: str, index: pd.Index) -> None:
    """Print a sentence once for each call that the user makes, however often that call looks at the index.

    A resampling loop shuffles row numbers every time round, so those get one remark for the whole loop.
    """
    call = [
        frame for frame, _ in walk_stack(currentframe()) if frame.f_globals.get("__name__", "").startswith("stad57.")
    ][-1]
    line = call.f_back and (call.f_back, call.f_back.f_lasti)
    _print_once(text, line if are_row_numbers(index) else call)


def times_of(x: Any, remark: bool = False) -> pd.Index:
    """The periods, dates or numbers that x's labels stand for. Labels that are not times become 1, …, n."""
    index = x if isinstance(x, pd.Index) else index_of(x)
    times = read_labels(index)
    if times is not None and (times.is_monotonic_increasing and times.is_unique or not are_row_numbers(times)):
        return times
    if remark:
        _remark(UNREAD, index)
    return pd.RangeIndex(1, len(index) + 1)


def shown(time: Any) -> str:
    return f"{time:.7g}" if isinstance(time, float) else str(time).removesuffix(" 00:00:00")


def require_time_order(x: Any, name: str) -> None:
    """Refuse times that run backwards or repeat, since every formula takes the next row to be the next time."""
    times = times_of(x)
    if times.is_monotonic_increasing and times.is_unique:
        return
    if times.hasnans:
        raise ValueError(f"{name} has a row with no date. Correct it, or leave it out with x[x.index.notna()].")
    i = (times[1:] > times[:-1]).argmin()
    if times.is_unique:
        sort = ".sort_index()" if times.dtype == index_of(x).dtype else "x.iloc[time_of(x).argsort()]"
        advice = f"Use {sort} to put the oldest first."
    else:
        advice = (
            f"{shown(times[times.duplicated()][0])} is repeated: give each value a date of its own, pick out one "
            "series if several are stacked, or combine repeats, as with .groupby(level=0).mean()."
        )
    raise ValueError(
        f"The dates of {name} must run forwards, but {shown(times[i])} is followed by {shown(times[i + 1])}. {advice} "
        "To take the values in their present order, pass .to_numpy()."
    )


def require_equal_steps(x: Any, name: str) -> None:
    """Refuse a series that is out of order or passes over a time. A market's weekends and holidays are no gaps."""
    require_time_order(x, name)
    times = times_of(x, remark=True)
    steps = steps_of(times)
    if steps.skip is not None and not are_row_numbers(times):
        before, after = times[steps.skip : steps.skip + 2]
        missing = _stepped(times, before, steps.step, range(1, 2))[0]
        clocks = " If the clocks changed then, name the time zone with .tz_localize()." if steps.period == 24 else ""
        raise ValueError(
            f"{name} skips from {shown(before)} to {shown(after)}, as after .dropna(), which would shift the lags and "
            f"the seasons. Keep each missing period, such as {shown(missing)}, as NaN, or fill it with .interpolate()."
            f"{clocks} To treat the values as neighbours all the same, pass .to_numpy()."
        )
    if steps.skip is not None or not steps.even:
        _remark(UNEVEN, times)


def period_of(x: ArrayLike) -> int:
    """The number of observations in a season, read from a series' dates.

    x: the series.

    Returns 12 for monthly data, 4 quarterly, 52 weekly, 7 daily, 5 for weekdays with no holidays and 24 hourly;
    otherwise 1. R: `frequency(x)`.

    >>> period_of(pd.Series([5, 7, 6], ["2019Q1", "2019Q2", "2019Q3"]))
    4
    """
    times = times_of(x, remark=True)
    if not isinstance(times, DATED) and not times.is_unique:  # such as the year alone, on monthly data
        require_time_order(x, "x")
    return steps_of(times).period


def _stepped(times: pd.Index, origin: Any, step: Any, counts: range) -> pd.Index:
    """The times that lie these numbers of steps from `origin`."""
    if not isinstance(times, DATED):
        return pd.Index(origin + step * np.array(counts), name=times.name)
    if isinstance(times, pd.PeriodIndex):
        if isinstance(step, int):
            return pd.PeriodIndex.from_ordinals(
                origin.ordinal + step * np.array(counts), freq=times.freq, name=times.name
            )
        return _stepped(times.to_timestamp(), origin.start_time, step, counts).to_period(times.freq)
    if isinstance(step, pd.offsets.Day):  # a day on the calendar, even when the clocks change
        step = pd.DateOffset(step.n, days=1)
    elif isinstance(step, pd.offsets.BaseOffset) and not isinstance(step, pd.offsets.BDay):
        origin = min(step.rollback(origin), step.rollforward(origin), key=lambda day: abs(day - origin))  # a holiday's
    return pd.DatetimeIndex([origin + count * step for count in counts], name=times.name)


def future_index(x: Any, steps: int) -> pd.Index:
    """The `steps` times after the end of x. Trading days go on as weekdays, since holidays are not known."""
    require_time_order(x, "x")
    times = times_of(x, remark=True)
    if (step := steps_of(times).step) is None:
        return pd.Index(len(times) + np.arange(1, steps + 1))
    return _stepped(times, times[-1], step, range(1, steps + 1))


def past_index(x: Any, steps: int) -> pd.Index | None:
    """The `steps` times before x starts, or None if its dates are irregular."""
    times = times_of(x)
    found = steps_of(times)
    known = found.step and found.exact and read_labels(index_of(x)) is not None
    return _stepped(times, times[0], found.step, range(-steps, 0)) if known else None


def time_of(x: ArrayLike) -> Array:
    """Time as a number: dates become years with a fraction, so April 1950 is 1950.25.

    x: a series, or its index. A list is numbered 1, …, n.

    Returns an array with one time for each observation. R: `time(x)`.

    >>> time_of(pd.Series([5, 7], ["1950-01", "1950-04"])).tolist()
    [1950.0, 1950.25]
    """
    index = times_of(x)
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex):
        return index.to_numpy(dtype=float).copy()
    if index.is_normalized and (index.is_month_start.all() or index.is_month_end.all()):
        return np.asarray(index.year + (index.month - 1) / 12, dtype=float)
    days = index.day_of_year - 1 + (index - index.normalize()) / pd.Timedelta(days=1)
    return np.asarray(index.year + days / (365 + index.is_leap_year), dtype=float)


def time_ahead(x: Any, steps: int) -> Array:
    """`time_of(x)` carried on for `steps` more. Seen alone, a day that ends a month would pass for that month."""
    return time_of(times_of(x).append(future_index(x, steps)))[-steps:]


def comparable(indexes: list[pd.Index]) -> list[pd.Index]:
    """Several series' labels in one form, so that the same time has the same label however it was written."""
    read = [read_labels(index) for index in indexes]
    times = [own for own in read if own is not None]
    if len(times) < len(indexes):
        return indexes
    periods = {steps_of(own).period for own in times if len(own) > 2}
    unit = next((own.freq for own in times if isinstance(own, pd.PeriodIndex)), "M" if periods == {12} else None)
    dated = [isinstance(own, DATED) for own in times]
    if not any(dated) or not all(dated) and len(periods) < 2:
        return [pd.Index(time_of(own).round(7) if isinstance(own, DATED) else np.round(own, 7)) for own in times]
    if unit and len(periods) < 2:
        return [own.tz_localize(None).to_period(unit) if isinstance(own, pd.DatetimeIndex) else own for own in times]
    return times
