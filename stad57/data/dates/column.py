"""From a column of written dates to moments in time, settling what no single date can: the order and the century."""

import re
from collections import Counter
from datetime import date

import numpy as np
from numpy.typing import NDArray

from .parsing import ORDERS, Day, parse_day, split_clock
from .spreadsheet_damage import mend, regularity

Stamps = NDArray[np.datetime64]


def read_days(texts: list[str], lines: list[int], order: str | None) -> tuple[dict[str, Day], str | None]:
    """Every distinct date, and the one order of day, month and year that suits them all: None if they are mixed."""
    distinct = list(dict.fromkeys(texts))
    fiscal = [re.fullmatch(r"\d\d(\d\d)[-/–](\d\d)", text) for text in distinct]
    if len(fiscal) > 1 and all(match and (int(match[1]) + 1) % 100 == int(match[2]) for match in fiscal):
        return {text: Day("Y", int(text[:4])) for text in distinct}, "ymd"  # on its own, 2009/10 would be October
    quarters = [re.fullmatch(r"(\d{4})[-/:. ]([1-4])", text) for text in distinct]
    if all(quarters) and len({text[:4] for text in distinct}) > 1 and len({text[-1] for text in distinct}) > 2:
        return {
            text: Day("Q", int(text[:4]), 3 * int(text[-1]) - 2) for text in distinct
        }, "ymd"  # 2020:1 follows 2019:4
    open_to_choice = any(not re.match(r"\d{4}", text) for text in distinct)
    orders = [order] if order else ORDERS if open_to_choice else ORDERS[2:]
    readings = {name: [parse_day(text, name) for text in distinct] for name in orders}
    complete = {name: [day for day in days if day] for name, days in readings.items() if None not in days}
    if len(orders) > 1 and "ymd" in complete and not _year_first_is_likely(distinct, complete):
        del complete["ymd"], readings["ymd"]
    if not complete:
        return _mixed_days(distinct, readings, texts, lines), None
    if "dmy" in complete and all(re.match(r"\d+\.", text) for text in distinct):
        complete = {"dmy": complete["dmy"]}  # countries that write dates with points put the day first
    evenness = {name: regularity(days) for name, days in complete.items()}
    best = max(complete, key=evenness.__getitem__)
    for name, rival in complete.items():
        if rival != complete[best] and (evenness[best] < 0.7 or evenness[name] > 0.5 * evenness[best]):
            text = next(text for text, a, b in zip(distinct, rival, complete[best], strict=True) if a != b)
            options = " or ".join(f'date_order="{name}"' for name in complete)
            raise ValueError(
                f"On line {lines[texts.index(text)]}, {text!r} could have the day or the month first, and the "
                f"other dates do not settle it. Pass {options}, where d is the day, m the month and y the year."
            )
    return dict(zip(distinct, complete[best], strict=True)), best


def _mixed_days(
    distinct: list[str], readings: dict[str, list[Day | None]], texts: list[str], lines: list[int]
) -> dict[str, Day]:
    """Dates of which some must have the day first and some the month. Any other failure to read them is refused."""
    day_first, month_first = ([parse_day(text, name) for text in distinct] for name in ORDERS[:2])
    either = {text: day for text, a, b in zip(distinct, day_first, month_first, strict=True) if (day := a or b)}
    if len(either) == len(distinct) and None in day_first and None in month_first:
        return either
    name, days = min(readings.items(), key=lambda item: item[1].count(None))
    unread = [text for text, day in zip(distinct, days, strict=True) if day is None]
    text = next((text for text in unread if text not in either), unread[0])
    like_others = f" in the order {name}" if any(parse_day(text, other) for other in ORDERS) else ""
    raise ValueError(
        f"On line {lines[texts.index(text)]}, {text[:60]!r} is not a date{like_others}. "
        "Correct it or delete the row. Dates such as 2019-03-31, 2019-03 and 2019Q1 are always understood."
    )


def _year_first_is_likely(texts: list[str], complete: dict[str, list[Day]]) -> bool:
    """A run of days such as 13/03/19, 14/03/19 also reads as a run of years, which is seldom what is meant."""
    days = complete["ymd"]
    numeric = not any(letter.isalpha() for letter in texts[0])
    return numeric and len({day.year for day in days}) <= len(days) / 2 and regularity(days) > 0.5


def with_centuries(days: dict[str, Day], line: int, century: int | None, notes: list[str]) -> dict[str, Day]:
    """Two-digit years run on from one row to the next, and the series is taken to end in the last hundred years."""
    short = {text: day for text, day in days.items() if day.year < 100}
    if not short:
        return days
    first = next(iter(short))
    months = [day.month for day in short.values()]
    if century is None and short[first].unit == "M" and len(months) > 1 and np.mean(np.diff(months) == 0) > 0.5:
        raise ValueError(
            f"From line {line}, dates such as {first!r} seem to be days with no year. Add the year to them. "
            "If the number is the year, pass century=1900 or century=2000."
        )
    years = np.unwrap([day.year for day in short.values()], period=100).astype(int)
    years -= years.min() // 100 * 100
    if century is None:
        latest = date.today().year + 1
        century = (latest - int(years.max())) // 100 * 100
        if years.max() < 100 and years.min() + century + 100 <= latest:
            raise ValueError(
                f"From line {line}, dates such as {first!r} could start in {century + years.min()} or in "
                f"{century + 100 + years.min()}. Pass century={century} or century={century + 100}."
            )
        notes.append(
            f"Two-digit years were read as {century + years.min()} to {century + years.max()}. "
            f"If they are a hundred years earlier, pass century={century - 100}."
        )
    if century + years.min() < 100 or century + years.max() > 9999:
        raise ValueError(f"From line {line}, the two-digit years span too many centuries. Write them in full.")
    return days | {
        text: short[text]._replace(year=century + int(year)) for text, year in zip(short, years, strict=True)
    }


def read_stamps(
    labels: list[str], lines: list[int], order: str | None, century: int | None, notes: list[str]
) -> tuple[Stamps, NDArray[np.intp]]:
    """The moments, and the rows that they belong to: yearly and quarterly rows among finer ones are left out."""
    parts = list(map(split_clock, labels))
    texts, seconds, zones = [part[0] for part in parts], [part[1] for part in parts], [part[2] for part in parts]
    days, found = read_days(texts, lines, order)
    days = with_centuries(days, lines[0], century, notes)
    true = mend(texts, days, lines, found, order is not None, notes)
    midnight = {day: (date(*day[1:]) - date(1970, 1, 1)).days * 86400 for day in set(true)}
    moments = np.array([midnight[day] for day in true]) + np.array(seconds)
    if len(set(zones)) > 1 and len(days) < len(set(labels)):
        moments -= np.array(zones)
        notes.append("The clocks change within the file, so the times were converted to UTC.")
    kept = _finest([day.unit for day in true], labels, lines, notes)
    stamps = moments[kept].astype("datetime64[s]")
    return stamps if true[kept[0]].unit == "D" else _run_on(stamps, notes), kept


def _run_on(stamps: Stamps, notes: list[str]) -> Stamps:
    """A fiscal year keeps its number past December. Sorting Nov 2019, Dec 2019, Jan 2019 would shuffle the series."""
    months = stamps.astype("datetime64[M]").astype(np.int64)
    steps, new_year = np.diff(months), np.diff(months % 12) < 0
    size = steps[0] % 12 if len(steps) else 0
    if size not in (1, 3) or not new_year.any() or (steps[new_year] != size - 12).any():
        return stamps
    if not np.isin(steps[~new_year], (size, size + 12)).all():
        return stamps
    start = months[0] + 12 * (steps[: new_year.argmax()] > 12).any()  # the file may open late in a fiscal year
    run = (start + size * np.arange(len(months))).astype("datetime64[M]")
    notes.append(
        f"The years run on past December, as fiscal years do. Each was taken to start in the year named, so the series "
        f"starts in {run[0]}. If each ends in the year named, the true dates are a year earlier."
    )
    return run.astype("datetime64[s]")


def _finest(units: list[str], labels: list[str], lines: list[int], notes: list[str]) -> NDArray[np.intp]:
    counts = Counter(units)
    finest = max(counts, key="YQMD".index)
    if len(counts) > 1:
        if finest == "D" or counts[finest] < max(counts.values()):
            odd, usual = (units.index(unit) for unit, _ in (counts.most_common()[-1], counts.most_common()[0]))
            raise ValueError(
                f"On line {lines[odd]}, {labels[odd]!r} is a different kind of date from {labels[usual]!r} on line "
                f"{lines[usual]}. Write all the dates in the same way."
            )
        name = "monthly" if finest == "M" else "quarterly"
        notes.append(
            f"Kept the {counts[finest]} {name} rows and skipped {len(units) - counts[finest]} for longer periods."
        )
    return np.flatnonzero(np.array(units) == finest)
