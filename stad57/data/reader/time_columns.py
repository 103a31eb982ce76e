"""Which columns of a table tell the time."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from ..dates.parsing import CLOCK, is_date, part_of_year
from .period_labels import note_three_months, respell
from .table import Table, cell, kind, name_of

YEAR = re.compile(r"(?:mmwr |epi ?|iso )?years?|yr|yyyy|annee|an|jahr|ano|anno|jaar")
PARTS = {
    "M": re.compile(r"months?|mon?|mm|mois|monat|mes|mese|maand"),
    "Q": re.compile(r"quarter|qtr|q|trimestre|quartal"),
    "W": re.compile(r"(?:mmwr |epi ?|iso )?week|wk|semaine|woche|kw|semana|settimana"),
}
DAY = re.compile(r"(?:julian |[jy])?day(?: of (?:the )?year)?|doy|dd|dy|jour|tag|dia|giorno|dag")
HOUR = re.compile(r"hour|hr|hh|heure|stunde")
TIME = re.compile(
    r"(.* )?(date|datum|fecha)( .*)?|time( period)?|timestamp|datetime|t|index|periode?|zeit|temps|obs|y+m+d*"
)
COMPACT_CLOCK = re.compile(r"((?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d)([0-2]\d)([0-5]\d)?([0-5]\d)?")
PUBLISHED = re.compile(r"releas|publi|updat|realtime|vintage|revis")


@dataclass(frozen=True)
class Times:
    """A label for every row, the columns they came from, and their sort: "dates", "decimal", "count" or "none"."""

    sort: str
    labels: list[str]
    columns: list[int]


def find_times(table: Table, value: int | None, notes: list[str]) -> Times:
    """The times of the rows. `value` is the column of values, if that is known."""
    samples = {j: cells for j in _own_columns(table, value) if j != value and (cells := table.sample(j))}
    numeric = [j for j, cells in samples.items() if _mostly(cells, "number")]
    spare = numeric if value is not None else numeric[:-1]  # one column of numbers must be left for the values
    counter = [j for j in spare[:1] if j == min(samples) and _is_counter(table, j)]
    free = [j for j in numeric if j not in counter]
    dated = [j for j, cells in samples.items() if _mostly(cells, "date") or _mixes_years_and_dates(cells)]
    varied = [j for j in dated if len(set(samples[j])) > 1]  # unlike the date of the last update
    for j, cells in samples.items():
        wordy = j not in numeric or j in spare and any(re.match(r"0\d", text) for text in cells)  # 01.19 is no price
        floats = j in spare and all(re.fullmatch(r"\d+\.0", text) for text in cells)  # pandas may write month 3 as 3.0
        if floats or wordy and varied in ([], [j]) and respell(cells, []):
            labels = (
                [text.removesuffix(".0") for text in table.column(j)] if floats else respell(table.column(j), notes)
            )
            if not labels:
                continue
            rows = [[*row[:j], label, *row[j + 1 :]] for row, label in zip(table.rows, labels, strict=True)]
            return find_times(replace(table, rows=rows), value, notes)
    times: Times | None = None
    if not varied and (value is not None or len(free) > 1):
        times = _numeric_times(table, free, samples, notes)
    if times is None and dated:
        times = _written_dates(table, _best_dates(table, varied or dated[:1], samples, notes), samples)
    if times:
        note_three_months(times.labels[:12], notes)
        years = [label[:4] for label in times.labels[:300]]  # a decimal date only repeats them
        parts = [j for j in numeric if _is_calendar_name(name_of(table, j)) or [t[:4] for t in samples[j]] == years]
        return Times(times.sort, times.labels, times.columns + counter + dated + parts)
    return Times("count", table.column(counter[0]), counter) if counter else Times("none", [], [])


def holds_times(table: Table, j: int) -> bool:
    """Whether a column of numbers is plainly dates: it reads as dates, and has their name or steps as they do."""
    cells, name = table.sample(j), name_of(table, j)
    if not _numeric_times(table, [j], {j: cells}, []):
        return False
    steps = np.diff(_floats(cells))
    named = (TIME.fullmatch(name) or _is_calendar_name(name)) and name not in ("t", "time", "index", "obs")
    return bool(named or len(steps) > 10 and max(np.mean(steps == 1), np.mean(steps == -1)) > 0.6)


def note_unread_times(table: Table, value: int, times: Times, notes: list[str]) -> None:
    """Say that the values are merely numbered, if another column might have told the time."""
    others = {j: cells for j in range(len(table.header)) if j != value and (cells := table.sample(j))}
    others = {j: cells for j, cells in others.items() if j not in times.columns and len(set(cells)) > 1}
    likely = [cells[0] for j, cells in others.items() if _looks_like_time(name_of(table, j), cells)]
    if likely or others and times.sort == "none":
        cause = f"Labels such as {likely[0][:40]!r} were not read as dates" if likely else "No dates were found"
        order = "in file order" if times.sort == "none" else f"as in column {times.columns[0] + 1}"
        notes.append(
            f"{cause}, so the values are numbered {order}. Check that this is oldest first, or give the file a column "
            "of dates such as 2019-03-31, 2019-03 or 2019Q1."
        )


def _looks_like_time(name: str, cells: list[str]) -> bool:
    if any(TIME.fullmatch(word) or _is_calendar_name(word) for word in name.split()):
        return True
    if _mostly(cells, "number"):
        return all(re.fullmatch(r"\d{4,}", text) for text in cells) and cells in (sorted(cells), sorted(cells)[::-1])
    return kind(cells[0]) == "season" or bool(re.search(r"\d", cells[0]))


def _own_columns(table: Table, value: int | None) -> range:
    """Where tables stand side by side, each under its own Date or Year, the columns of the one that has the values."""
    names = [re.sub(r" \d+$", "", name_of(table, j)) for j in range(len(table.header))]
    first = next((name for name in names if TIME.fullmatch(name) or _is_calendar_name(name)), None)
    starts = [j for j, name in enumerate(names) if name == first]
    if value is None or len(starts) < 2 or value < starts[0] or starts[1] == starts[0] + 1:
        return range(len(names))
    edges = [0, *starts[1:], len(names)]
    return next(range(left, right) for left, right in pairwise(edges) if value < right)


def _best_dates(table: Table, dated: list[int], samples: dict[int, list[str]], notes: list[str]) -> int:
    """The column with the most dates, and of equals one that is not about when the figures were published."""
    best = max(dated, key=lambda j: (len(set(samples[j])), not PUBLISHED.search(name_of(table, j))))
    if any(samples[j] != samples[best] and len(set(samples[j])) > len(set(samples[best])) / 2 for j in dated):
        notes.append(
            f"Several columns hold dates, and {cell(table.header, best) or best + 1!r} was used. "
            "To use another, delete this one from the file."
        )
    return best


def _mostly(cells: list[str], name: str) -> bool:
    return sum(kind(text) == name for text in cells) >= len(cells) / 2


def _mixes_years_and_dates(cells: list[str]) -> bool:
    return any(kind(text) == "date" for text in cells) and sum(map(is_date, cells)) > 0.8 * len(cells)


def _is_calendar_name(name: str) -> bool:
    return any(pattern.fullmatch(name) for pattern in (YEAR, DAY, HOUR, *PARTS.values()))


def _floats(cells: list[str]) -> np.ndarray:
    return np.array([float(text.replace(",", ".")) for text in cells if re.fullmatch(r"\d{1,15}([.,]\d+)?", text)])


def _is_counter(table: Table, j: int) -> bool:
    """Row names, or a column such as t = 1, 2, 3. Under a name that suggests time it may skip or run backwards."""
    cells, name = table.sample(j), name_of(table, j)
    numbers = _floats(cells)
    if not len(numbers) or (numbers % 1).any() or numbers.min() >= 1000 or YEAR.fullmatch(name):
        return False
    steps = np.diff(numbers)
    if TIME.fullmatch(name) or _is_calendar_name(name) or not name and any(table.header):
        return bool((steps > 0).all() or (steps < 0).all())
    return bool(numbers[0] <= 1 and (steps == 1).all())


def _written_dates(table: Table, j: int, samples: dict[int, list[str]]) -> Times:
    labels = table.column(j)
    if ":" not in samples[j][0]:
        for k, cells in samples.items():
            hours = HOUR.fullmatch(name_of(table, k)) and cells[0].isdigit()
            if hours or CLOCK.match(cells[0]) and len(set(labels)) < len(labels):
                suffix = ":00" if hours else ""
                joined = [f"{day} {clock}{suffix}".strip() for day, clock in zip(labels, table.column(k), strict=True)]
                return Times("dates", joined, [j, k])
    return Times("dates", labels, [j])


def _numeric_times(table: Table, free: list[int], samples: dict[int, list[str]], notes: list[str]) -> Times | None:
    """Years, 201903, 20190331, 2019.25 and computers' day counts. Without a telling name, only the first is tried."""
    named = [j for j in free if YEAR.fullmatch(name_of(table, j)) or TIME.fullmatch(name_of(table, j))]
    beside_month = [j + 1 for j in samples if j + 1 in free and _mostly(samples[j], "season")]
    hinted = [j for j in free if "year" in name_of(table, j).split()]  # Fiscal year, but also 10-year yield
    for j in named + beside_month + free[:1] + hinted:
        numbers, name = _floats(samples[j]), name_of(table, j)
        if len(numbers) < len(samples[j]) / 2:
            continue
        steps, middle = np.diff(numbers), np.median(numbers)
        trusted = j in named or _is_calendar_name(name)
        ordered = len(steps) > 0 and max((steps >= 0).mean(), (steps <= 0).mean()) > 0.9
        steady = ordered and (np.mean(abs(steps) <= 1) >= 0.5 or np.ptp(steps) == 0 and steps[0] % 5 == 0)
        if {text[4:] for text in samples[j]} >= {".1", ".10", ".11", ".12"}:  # 2019.1 and 2019.10 are two months
            return Times("dates", table.column(j), [j])
        if trusted and _are_compact_quarters(samples[j]):
            return Times("dates", [f"{text[:4]}Q{text[4:]}" for text in table.column(j)], [j])
        if 1000 <= middle < 2300 and (trusted or steady) or YEAR.fullmatch(name) and middle < 2300:
            return (
                Times("decimal", table.column(j), [j]) if (numbers % 1).any() else _from_years(table, j, samples, notes)
            )
        if all(re.fullmatch(r"(0[1-9]|1[0-2])\.(19|20)\d\d", text) for text in samples[j]):  # German 03.2019
            return Times("dates", table.column(j), [j])
        if (trusted or steady or ordered and middle > 1e7) and middle > 1e5 and _valid_share(samples[j]) > 0.8:
            return Times("dates", table.column(j), [j])
        if trusted and name not in ("t", "index", "obs") and 1e4 < middle < 8e4:  # Excel's days
            if middle < 25569:  # before 1970, where R and Stata's counts for recent days fall
                notes.append(f"{samples[j][0]} was read as Excel's count of days from 1900. R counts from 1970.")
            return Times("dates", _counted(table.column(j), datetime(1899, 12, 30), 86400), [j])
        if (trusted or ordered) and all(map(COMPACT_CLOCK.fullmatch, samples[j])):  # these could pass for Unix's
            return Times("dates", [COMPACT_CLOCK.sub(_with_colons, text) for text in table.column(j)], [j])
        if trusted and 1e8 < middle < 4e9:  # Unix's seconds
            return Times("dates", _counted(table.column(j), datetime(1970, 1, 1), 1), [j])
        if trusted and 1e11 < middle < 4e12:  # and milliseconds
            return Times("dates", _counted(table.column(j), datetime(1970, 1, 1), 0.001), [j])
    return None


def _with_colons(match: re.Match[str]) -> str:
    return "{} {}:{}:{}".format(*match.groups("00"))


def _are_compact_quarters(cells: list[str]) -> bool:
    """20194 and then 20201 are quarters, although they could pass for Excel's days."""
    return len(cells) > 4 and all(re.fullmatch(r"(19|20)\d\d[1-4]", text) for text in cells)


def _valid_share(cells: list[str]) -> float:
    return sum(
        text[:2] in ("17", "18", "19", "20") and is_date(re.sub(r"^(.{4})13$", r"\1", text)) for text in cells
    ) / len(cells)


def _counted(cells: list[str], origin: datetime, seconds: float) -> list[str]:
    counts = [float(text) * seconds if re.fullmatch(r"\d+(\.\d+)?", text) else np.inf for text in cells]
    return [
        str(origin + timedelta(seconds=round(n))) if n < 1e11 else text for n, text in zip(counts, cells, strict=True)
    ]


def _from_years(table: Table, j: int, samples: dict[int, list[str]], notes: list[str]) -> Times:
    """A column of years, joined to any columns for the quarter, month or week, the day and the hour."""
    years = [re.sub(r"[.,]0+$|(?<=^\d)[,. ](?=\d{3}$)", "", text) for text in table.column(j)]
    found = _part_column(table, j, samples)
    if found is None:
        return Times("dates", [text.zfill(4) if len(text) == 3 else text for text in years], [j])
    k, letter = found
    parts, columns = table.column(k), [j, k]
    note_three_months(parts[:12], notes)
    spelling = {text: part_of_year(text) or (letter + text if text.isdigit() else text) for text in set(parts)}
    for i in range(1, len(years)):
        if not years[i] and parts[i]:  # the year is often written only beside its first month
            years[i] = years[i - 1]
    labels = [f"{year} {spelling[part]}".strip() for year, part in zip(years, parts, strict=True)]
    days = [d for d in samples if DAY.fullmatch(name_of(table, d)) and 0 < _floats(samples[d]).max(initial=0) < 40]
    if not days and not any(table.header) and len(set(labels)) < len(labels) / 2 and k + 2 in samples:
        days = [k + 1]
    if letter == "D":
        labels = list(map(_day_of_year, labels))
    elif days and letter == "M":
        columns.append(days[0])
        labels = [f"{label.replace(' M', '-')}-{day}" for label, day in zip(labels, table.column(days[0]), strict=True)]
    else:
        return Times("dates", labels, columns)
    hours = [h for h in samples if HOUR.fullmatch(name_of(table, h))]
    if hours:
        labels = [f"{label} {hour}:00" for label, hour in zip(labels, table.column(hours[0]), strict=True)]
    return Times("dates", labels, columns + hours)


def _day_of_year(label: str) -> str:
    """2019 D32 is 2019-02-01. A day that the year does not have is left as it is, to be refused."""
    if not (match := re.fullmatch(r"([12]\d{3}) D(\d{1,3})", label)):
        return label
    day = str(np.datetime64(match[1], "D") + int(match[2]) - 1)
    return day if day[:4] == match[1] else label


def _part_column(table: Table, year: int, samples: dict[int, list[str]]) -> tuple[int, str] | None:
    """The column that divides the year, and the letter for its unit. Without a name, its largest number tells."""
    names = {k: name_of(table, k) for k in samples if k != year}
    found = [(k, letter) for letter, pattern in PARTS.items() for k in names if pattern.fullmatch(names[k])]
    found += [(k, "M") for k in names if _mostly(samples[k], "season")]
    found += [(k, "D") for k in names if DAY.fullmatch(names[k]) and samples[k][0].isdigit()]
    if found:
        return max(found, key=lambda pair: (pair[1] != "D", len(set(samples[pair[0]]))))  # the finest
    numbers, years = _floats(samples.get(year + 1, [])), len(set(samples[year]))
    if len(numbers) < 3 or years >= len(numbers) or not set(numbers) <= set(range(1, 367)):
        return None
    top, counts = numbers.max(), abs(np.median(np.diff(numbers))) == 1
    signs = {
        "Q": top == 4 and years > 1,
        "M": top == 12 or years == 1 and 4 < top < 12,
        "W": counts and top in (52, 53),
        "D": counts and top > 53,
    }
    return next(((year + 1, letter) for letter in signs if signs[letter]), None)
