"""The frequency of a set of times: where each falls on an evenly spaced axis."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from itertools import takewhile

import numpy as np
import pandas as pd
from numpy.typing import NDArray

DAY = 86400
UNEVEN = "The times are not evenly spaced. They were kept as they are, but the methods assume equal steps."
Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Axis:
    """A whole-numbered slot for each row, and the index for any slots. If `even`, an unused slot is a gap."""

    slots: Integers
    index: Callable[[Integers], pd.Index]
    even: bool = True


def _steps(ticks: Integers) -> Integers:
    steps = np.diff(np.sort(ticks)).astype(np.int64)
    return steps[steps > 0] if steps.any() else np.ones(1, dtype=np.int64)


def _periods(ticks: Integers, unit: str) -> Axis:
    """Periods of `unit`, numbered from 1970 as pandas numbers them, or of a multiple if all the steps share one."""
    steps = _steps(ticks)
    step, start = int(np.gcd.reduce(steps)), ticks.min()
    if len(steps) < 2 and unit in "YQMD":
        step = 1
    frequency = f"{step}{unit}"
    return Axis(
        (ticks - start) // step, lambda slots: pd.PeriodIndex.from_ordinals(start + slots * step, freq=frequency)
    )


def _months(months: Integers) -> Axis:
    step = np.gcd.reduce(_steps(months))
    if step % 12 == 0 or len(months) == 1 and months[0] % 12 == 0:
        return _periods(months // 12, "Y")
    return _periods(months // 3, "Q") if step % 3 == 0 else _periods(months, "M")


def _as_they_are(seconds: Integers) -> Axis:
    return Axis(seconds, lambda slots: pd.DatetimeIndex(slots.astype("datetime64[s]").astype("datetime64[us]")), False)


def calendar_axis(stamps: NDArray[np.datetime64], notes: list[str]) -> Axis:
    """The coarsest calendar that the dates follow. Weekdays alone are trading days, whose holidays are not gaps."""
    seconds = stamps.astype(np.int64)
    hourly = np.ptp(seconds) > 0 and np.median(_steps(seconds)) < 0.8 * DAY
    if not hourly and set(np.unique(seconds % DAY)) == {0, DAY - 3600}:  # midnight in British summer time, in UTC
        seconds = (seconds + 3600) // DAY * DAY
    axis = _within_days(seconds) if hourly else _whole_days(seconds // DAY, notes)
    if axis is None:
        notes.append(UNEVEN)
    return axis or _as_they_are(seconds)


def _within_days(seconds: Integers) -> Axis | None:
    steps = _steps(seconds)
    usual = np.median(steps)
    closures = (steps > 4 * usual).sum() > 2 and steps.sum() > 2 * usual * len(steps)  # such as a market's nights
    if np.gcd.reduce(steps) != usual or closures:
        return None
    unit, size = next(pair for pair in [("h", 3600), ("min", 60), ("s", 1)] if not (seconds % pair[1]).any())
    return _periods(seconds // size, unit)


def _whole_days(days: Integers, notes: list[str]) -> Axis | None:
    steps = _steps(days)
    usual = np.sort(steps)[(len(steps) - 1) // 2]
    months = days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
    weekly = not (steps % 7).any()
    if usual >= 28 and not (weekly and len(set(months)) < len(steps) + 1):
        return _months(months)
    weekdays = (days + 3) % 7  # 1 January 1970 was a Thursday
    common = int(np.bincount(weekdays).argmax())
    if usual % 7 == 0 and (weekdays == common).mean() > 0.7:  # a holiday may move a weekly date by a day or two
        if (moved := days[weekdays != common].astype("datetime64[D]")).size:
            notes.append(f"Dates off the usual weekday, such as {moved[0]}, were put in the nearest week.")
        anchor = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"][common]
        origin = pd.Period(pd.Timestamp(1970, 1, 5 + common), f"W-{anchor}").ordinal
        return _periods(origin + (days - (4 + common) + 3) // 7, f"W-{anchor}")
    counts = np.bincount(weekdays, minlength=7)
    closes = usual == 1 and len(steps) >= 10 and 4 * counts[4:].min() <= counts.max()  # on Friday, Saturday or Sunday
    if closes or usual <= 3 and weekdays.max() < 5 and np.ptp(days) > np.ptp(weekdays):
        if weekdays.max() >= 5:
            notes.append(
                "Some day of the week is nearly always absent, so these were read as trading days, with no gaps."
            )
        if steps.max() > 7:
            before = np.unique(days)[steps.argmax()].astype("datetime64[D]")
            notes.append(
                f"These are trading days, with a gap of {steps.max()} days after {before} that was not filled."
            )
        return _as_they_are(days * DAY)
    return _periods(days, "D") if np.gcd.reduce(steps) == usual or steps.min() == 1 and usual <= 2 else None


def decimal_axis(years: NDArray[np.float64], notes: list[str]) -> Axis:
    """Decimal years, as R's `time` gives them. Also 2019.01 to 2019.12 for months, 2019.1 to 2019.4 for quarters."""
    whole, distinct = np.floor(years).astype(np.int64), np.unique(years)
    for scale, count in [(10, 4), (100, 12)]:
        parts = np.round((years - whole) * scale, 6)
        if np.isin(parts, range(1, count + 1)).all() and len(set(parts)) > 2:
            return _months((whole - 1970) * 12 + (parts.astype(np.int64) - 1) * (12 // count))
    steps = np.diff(distinct) if len(distinct) > 1 else np.ones(1)
    single = steps[steps < 1.6 * np.median(steps)]
    counts = np.concatenate([[0], np.cumsum(np.round(steps / single.mean()))])[: len(distinct)].astype(np.int64)
    slots = counts[np.searchsorted(distinct, years)]
    step = np.ptp(distinct) / counts[-1] if counts[-1] else 1.0
    for per_year in (12, 4, 1, max(round(1 / step), 1), 1 / step):
        starts = years * per_year - slots
        if np.ptp(starts) < 0.3 and len(set(counts)) == len(counts):
            if per_year in (12, 4, 1):  # mid-month times are rounded down, and 1950.08 up
                first = int(starts.mean() + 0.25) - 1970 * int(per_year)
                return _months((first + slots) * (12 // int(per_year)))
            start = round(starts.mean()) if abs(starts.mean() - round(starts.mean())) < 0.1 else starts.mean()
            return _fractions(slots, start, per_year)
    notes.append(UNEVEN)
    return Axis(np.searchsorted(distinct, years), lambda slots: pd.Index(distinct[slots]), False)


def numbered_weeks(labels: list[str], calendar: str | None, notes: list[str]) -> Axis | None:
    """The axis for numbered weeks that are not ISO's, which start on Monday. None for any other labels.

    The CDC's weeks start on Sunday, and so have their 53rd in other years, which may tell the `calendar`. Weeks that
    pass over a year's 53rd become decimal years.
    """
    matches = (re.fullmatch(r"([12]\d{3})[- ]?W(0?[1-9]|[1-4]\d|5[0-3])", label, re.I) for label in labels)
    pairs = [(int(match[1]), int(match[2])) for match in takewhile(bool, matches) if match]
    if len(pairs) < len(labels) or calendar == "iso":
        return None
    years, weeks = np.array(pairs).T
    long = set(years[weeks == 53].tolist())
    ended = {*range(years.min(), years.max()), *long}
    iso, cdc = ({y for y in ended if _week_one(y + 1, unit) - _week_one(y, unit) == 53} for unit in ("W-SUN", "W-SAT"))
    if calendar == "cdc" and long - cdc:
        raise ValueError(f'The CDC has no week 53 in {min(long - cdc)}. Correct that row, or pass weeks="iso".')
    if calendar is None and (long == iso or not long):
        if long == cdc:
            taken = "ISO's, from Monday to Sunday" if long == iso else "52 to every year"
            notes.append(f'The weeks were taken to be {taken}. If they are the CDC\'s, from Sunday, pass weeks="cdc".')
        return None if long == iso else _fractions(years * 52 + weeks - 1, 0, 52)
    first = {year: _week_one(year, "W-SAT") for year in set(years.tolist())}
    return _periods(np.array([first[year] for year in years]) + weeks - 1, "W-SAT") if long <= cdc else None


def _week_one(year: int, unit: str) -> int:
    """In both calendars, a year's first week is the one that holds 4 January."""
    return pd.Period(date(year, 1, 4), unit).ordinal


def _fractions(slots: Integers, start: float, per_year: float) -> Axis:
    return Axis(slots, lambda chosen: pd.Index((start + chosen) / per_year))


def counting_axis(counts: Integers) -> Axis:
    """Rows numbered 1, …, n, with a gap wherever the file's own numbering skips."""
    slots = (counts - counts.min()) // np.gcd.reduce(_steps(counts))
    return Axis(slots, lambda chosen: pd.RangeIndex(1, len(chosen) + 1))


def plain_times(labels: list[str], lines: list[int]) -> NDArray[np.float64]:
    """Times that are written as numbers."""
    for label, line in zip(labels, lines, strict=True):
        if not re.fullmatch(r"\d{1,12}([.,]\d{1,20})?", label):
            raise ValueError(
                f"On line {line}, {label[:60]!r} is not a time like the others. Correct it or delete the row."
            )
    return np.array([float(label.replace(",", ".")) for label in labels])
