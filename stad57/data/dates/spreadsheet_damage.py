"""Dates that a spreadsheet has changed, which show themselves by being out of step with the rows.

A spreadsheet that expects the month first turns 02/01/2019 into 1 February, but cannot read 13/01/2019 and leaves it
alone. It also turns Jan-05 into 5 January of the current year, and 1/1/25 into 2025 when 1925 was meant.
"""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np

from .parsing import Day, parse_day

ENOUGH = 8  # fewer dates than this can fall into order by chance
REWRITE = (
    "Download the file again and read it without saving it from a spreadsheet, or write every date as year-month-day."
)


@dataclass(frozen=True)
class Cell:
    """A date as it is written, how it was read, and its line in the file."""

    text: str
    day: Day
    line: int

    def __str__(self) -> str:
        return f"{self.text!r} on line {self.line}"

    @property
    def swapped(self) -> Day:
        """The date with its day and month exchanged, where that is possible."""
        if self.day.day > 12 or re.search("[a-z]", self.text, re.I):
            return self.day
        return self.day._replace(month=self.day.day, day=self.day.month)


def regularity(days: list[Day]) -> float:
    """The share of the time spanned that the dates cover, if each lasts for the usual step."""
    ordinals = np.unique([day.year * 365.25 + day.month * 30.44 + day.day for day in days])
    if len(ordinals) < 3:
        return 1.0
    steps = np.diff(ordinals)
    if days[0].year < 100 and steps.min() < 3650:
        steps = steps[steps < 3650]  # with two-digit years, the step from 05 up to 95 is no gap
    return float(np.minimum(steps, np.quantile(steps, 0.5, method="lower")).sum() / steps.sum())


def mend(
    texts: list[str], days: dict[str, Day], lines: list[int], order: str | None, told: bool, notes: list[str]
) -> list[Day]:
    """Each row's true date. `order` is the one that suits them all, if any does, and `told` if the user gave it."""
    if any(day.unit != "D" for day in days.values()):
        return [days[text] for text in texts]
    runs = np.cumsum([True] + [a != b for a, b in pairwise(texts)]).tolist()  # rows of one day, such as its hours
    keys = texts if runs[-1] > 1.5 * len(days) else runs  # stacked series go through the same dates again
    rows = sorted(dict(zip(keys[::-1], reversed(range(len(keys))), strict=True)).values())
    cells = [Cell(texts[i], days[texts[i]], lines[i]) for i in rows]
    true = dict(zip([keys[i] for i in rows], _true_days(cells, order, told, notes), strict=True))
    return [true[key] for key in keys]


def _true_days(cells: list[Cell], order: str | None, told: bool, notes: list[str]) -> list[Day]:
    written, swapped = [cell.day for cell in cells], [cell.swapped for cell in cells]
    jumbled = order is None or _breaks(written) > 0
    if not jumbled and (told or _is_even(written)):
        return written
    if order and jumbled and (true := _years_from_days(written) or _earlier_century(written)):
        cause = "The order of the rows shows that a spreadsheet has misread two-digit years"
    elif true := (order and _all_swapped(written, swapped)) or _some_swapped(written, swapped, mixed=order is None):
        cause = "The file mixes day-first and month-first dates, and the order of the rows shows which is which"
        if not jumbled:
            cause = f'The dates are evenly spaced only with day and month exchanged (date_order="{order}" stops this)'
    else:
        if jumbled or not _breaks(swapped):
            _report_doubt(cells, order, told, notes)
        return written
    cell, day = max(zip(cells, true, strict=True), key=lambda pair: pair[0].day != pair[1])
    notes.append(f"{cause}: {cell} was read as {day.year}-{day.month:02}-{day.day:02}.")
    return true


def _breaks(days: list[Day]) -> int:
    """How many steps go against the direction of the rest."""
    return min(sum(a < b for a, b in pairwise(days)), sum(a > b for a, b in pairwise(days)))


def _is_even(days: list[Day]) -> bool:
    """Evenly spaced, or daily but for weekends and holidays. A wrong exchange moves a date by 27 days or more."""
    steps = np.diff(sorted(date(*day[1:]).toordinal() for day in days))
    return regularity(days) > 0.95 or steps.max() <= 7 and any(day.day > 12 for day in days)


def _years_from_days(written: list[Day]) -> list[Day] | None:
    """Months that all have one year, and a day that goes up by one each January."""
    year = Counter(day.year for day in written).most_common(1)[0][0]
    true = [Day("D", 2000 + day.day, day.month) if day.year == year else day for day in written]
    steps = {12 * (b.year - a.year) + b.month - a.month for a, b in pairwise(true)}
    return true if len(true) >= ENOUGH and steps in ({1}, {-1}, {3}, {-3}) else None


def _earlier_century(written: list[Day]) -> list[Day] | None:
    """A series that steps from 2029 to 1930 began a hundred years earlier than it says."""
    years = np.array([day.year for day in written])
    shifts = np.unwrap(years, period=100).astype(int) - years
    true = [day._replace(year=day.year + int(shift)) for day, shift in zip(written, shifts - shifts.max(), strict=True)]
    fits = len(true) >= ENOUGH and np.ptp(shifts) == 100 and not _breaks(true)
    return true if fits and true[0].year > 1800 and regularity(true) > max(0.65, regularity(written)) else None


def _all_swapped(written: list[Day], swapped: list[Day]) -> list[Day] | None:
    """Every date up to the 12th exchanged, if that puts the rows in order or spaces them evenly."""
    if len(written) < ENOUGH:
        return None
    before, after, gain = _breaks(written), _breaks(swapped), regularity(swapped) / regularity(written)
    clear = gain > 0.9 or before >= 3 and after == 0  # dates sorted as text also look tidier exchanged, but sparser
    ordered = 4 * after < before and clear and any(day.day > 12 for day in written)
    spaced = after == 0 and gain > 2 and _is_even(swapped)  # the first of each month has become 1 to 12 January
    return swapped if ordered or spaced else None


def _some_swapped(written: list[Day], swapped: list[Day], mixed: bool) -> list[Day] | None:
    """Each date read in whichever way keeps the rows in order, if there is only one such reading or it is even."""
    if not mixed and (len(written) < 4 or _is_even(written) or all(day.day <= 12 for day in written)):
        return None
    for way in (1, -1):
        choices = [sorted(pair) for pair in zip(written[::way], swapped[::way], strict=True)]
        if latest := _latest(choices):
            tightest = _earliest(choices, latest[0])
            if _is_even(tightest) or mixed and latest == _earliest(choices, choices[0][0]):
                return tightest[::way]
    return None


def _latest(choices: list[list[Day]]) -> list[Day] | None:
    """The latest date that each row can have if the rows run forwards, or None if they cannot."""
    path = [choices[-1][1]]
    for early, late in choices[-2::-1]:
        if early > path[-1]:
            return None
        path.append(late if late < path[-1] else early)
    return path[::-1]


def _earliest(choices: list[list[Day]], start: Day) -> list[Day]:
    path = [start]
    for early, late in choices[1:]:
        path.append(early if early > path[-1] else late)
    return path


def _report_doubt(cells: list[Cell], order: str | None, told: bool, notes: list[str]) -> None:
    """Refuse dates that are mixed, or that change their form after the 12th. Mention a weaker sign."""
    early, late = [cell for cell in cells if cell.day.day <= 12], [cell for cell in cells if cell.day.day > 12]
    if order is None:
        a, b = (next(cell for cell in late if not parse_day(cell.text, name)) for name in ("mdy", "dmy"))
        raise ValueError(
            f"The file mixes day-first dates, such as {a}, with month-first dates, such as {b}, and the order of the "
            f"rows does not settle the rest. {REWRITE}"
        )
    forms = [{re.sub(r"\d\d?", "0", cell.text) for cell in group} for group in (early, late)]
    if late and forms[0].isdisjoint(forms[1]) and any(cell.swapped != cell.day for cell in early):
        sign = (
            f"Days up to the 12th are written like {early[0]}, and later days like {late[0]}, so a spreadsheet has "
            f"probably exchanged the day and month of the first kind. {REWRITE}"
        )
        if not told:
            raise ValueError(f'{sign} If the dates are right as they stand, pass date_order="{order}".')
        notes.append(sign)
    elif 2 * _breaks([cell.swapped for cell in cells]) < _breaks([cell.day for cell in cells]):
        notes.append("The rows would be in better order with day and month exchanged. Check the dates in the file.")
