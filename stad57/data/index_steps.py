"""How an index's times are spaced: the step from one to the next, the length of a season, and any time passed over."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from pandas import offsets

from .spacing import calendar_axis

SEASONS = dict.fromkeys(["M", "ME", "MS", "BME", "BMS", "CBME", "CBMS", "WOM", "LWOM"], 12)
SEASONS |= dict.fromkeys(["Q", "QE", "QS", "BQE", "BQS"], 4) | {"W": 52, "D": 7, "B": 5, "h": 24}
DAY = pd.Timedelta(days=1)
LONGEST_HOLIDAY = 12  # days from one trading day to the next


@dataclass(frozen=True)
class Steps:
    """`step` is a pandas offset for dates, and a number otherwise. `skip` is the last position before a time left out.

    Trading days with holidays are not `exact`, but can be taken as equal steps. Times that are not `even` cannot.
    """

    step: Any
    period: int = 1
    skip: int | None = None
    exact: bool = True
    even: bool = True


def steps_of(times: pd.Index) -> Steps:
    """The spacing of periods, dates or numbers, whatever their order."""
    if not (times.is_monotonic_increasing and times.is_unique):
        times = times.dropna().unique().sort_values()
    if isinstance(times, pd.PeriodIndex):
        gaps = np.diff(times.asi8)
        if times.freq.rule_code[0] not in "WMQY" and _first_skip(gaps) is not None:
            return _of_dates(times.to_timestamp())
        count = int(np.gcd.reduce(gaps) or times.freq.n)
        return Steps(count, _season(times.freq.rule_code, count), _first_skip(gaps))
    return _of_dates(times) if isinstance(times, pd.DatetimeIndex) else _of_numbers(times.to_numpy())


def _first_skip(gaps: np.ndarray) -> int | None:
    return int((gaps > gaps.min()).argmax()) if len(gaps) and gaps.max() > gaps.min() else None


def _season(code: str, count: int) -> int:
    """Steps in a season, for a step of `count` units. 24 hours are a day, and 7 days a week."""
    code = code.split("-")[0]
    for unit, size, larger in [("min", 60, "h"), ("h", 24, "D"), ("D", 7, "W")]:
        if code == unit and count % size == 0:
            code, count = larger, count // size
    season = SEASONS.get(code, 1)
    return season // count if season % count == 0 else 1


def _of_numbers(times: np.ndarray) -> Steps:
    """Decimal years are often rounded, so each gap is counted in whole steps before the step is measured."""
    gaps = np.diff(times)
    if times.dtype.kind in "iu" or not len(gaps):
        return Steps(int(np.gcd.reduce(gaps.astype(np.int64))) or 1, skip=_first_skip(gaps))
    long = gaps > 1.6 * np.sort(gaps)[(len(gaps) - 1) // 2]
    step = np.ptp(times) / np.where(long, np.round(gaps / gaps[~long].mean()), 1).sum()
    if long.mean() > 0.15 and (times % 1).any() or gaps.min() < 0.4 * step:
        return Steps(np.ptp(times) / len(gaps), even=False)
    period = max(round(1 / step), 1) if abs(1 / step - round(1 / step)) < 0.05 else 1
    return Steps(step, period, _first_skip(long))


def _of_dates(dates: pd.DatetimeIndex) -> Steps:
    with warnings.catch_warnings(action="ignore"):  # pandas is moving from a name to an offset; either will do
        frequency = dates.freq or (pd.infer_freq(dates) if len(dates) > 2 else None)
    if frequency or len(dates) < 2:
        step = pd.tseries.frequencies.to_offset(frequency)
        return Steps(step, _season(step.rule_code, abs(step.n)) if step else 1)
    usual, local = (dates[1:] - dates[:-1]).median(), dates.tz_localize(None)
    within_days = usual < 0.8 * DAY
    if not within_days and usual < 5 * DAY and (trading := _of_trading_days(local)):
        return trading
    if within_days and _closes(dates, usual):
        return Steps(usual, exact=False)
    axis = calendar_axis(
        (dates.tz_convert(None) if within_days and dates.tz else local).to_numpy().astype("datetime64[s]"), []
    )
    periods = axis.index(axis.slots)
    if not isinstance(periods, pd.PeriodIndex) or not periods.is_unique:
        return Steps(usual, exact=False, even=False)
    steps = steps_of(periods) if periods.freq.rule_code[0] in "WMQY" else None
    if steps is None:
        return Steps(periods.freq, _season(periods.freq.rule_code, periods.freq.n), _first_skip(np.diff(axis.slots)))
    return replace(steps, step=_calendar_offset(local, periods.freq.rule_code[0], steps.step))


def _of_trading_days(dates: pd.DatetimeIndex) -> Steps | None:
    """Days that leave out part of every week. A holiday is no gap, but it puts the weekly season out of step."""
    days, counts = dates.to_numpy().astype("datetime64[D]"), np.bincount(dates.day_of_week, minlength=7)
    gaps = np.diff(days).astype(int)
    is_open = counts > counts.max() / 4 if gaps.sum() >= 14 else (np.arange(7) < 5) | counts[5:].any()
    if is_open.all() or not gaps.all():
        return None
    week = is_open.astype(int).tolist()
    exact = bool(is_open[dates.day_of_week].all() and np.busday_count(days[0], days[-1], week) == len(gaps))
    step = offsets.BDay() if week == [1, 1, 1, 1, 1, 0, 0] else offsets.CDay(weekmask="".join(map(str, week)))
    return Steps(step, sum(week) if exact else 1, exact=exact, even=gaps.max() <= LONGEST_HOLIDAY)


def _closes(times: pd.DatetimeIndex, usual: pd.Timedelta) -> bool:
    """Whether every gap is a market's night or weekend: long, and ending at the one time of opening."""
    gaps = times[1:] - times[:-1]
    openings = list(times[1:][gaps > usual].time)
    openings += [times[0].time()] * (len(openings) == 1)
    return len(set(openings)) == 1 and gaps[gaps > usual].min() >= DAY / 4 + usual


def _calendar_offset(dates: pd.DatetimeIndex, unit: str, count: int) -> offsets.BaseOffset:
    """The step of weekly, monthly, quarterly or yearly dates, a few of which may have been moved by a holiday."""
    if unit == "W":
        return offsets.Week(count, weekday=int(np.bincount(dates.day_of_week).argmax()))
    months, working = count * {"M": 1, "Q": 3, "Y": 12}[unit], (dates.day_of_week < 5).all()
    if dates.is_month_end.all():
        return offsets.MonthEnd(months)
    if dates.day.nunique() > 1 and dates.day.min() > 22:
        return offsets.BMonthEnd(months) if working else offsets.MonthEnd(months)
    if dates.day.nunique() > 1 and dates.day.max() < 7 and working:
        return offsets.BMonthBegin(months)
    return pd.DateOffset(months, months=1)
