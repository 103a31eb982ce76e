"""Tables that do not have one date to a row, rearranged so that they do."""

import re
from itertools import pairwise

from ..dates.parsing import THREE_MONTHS, is_date, part_of_year
from .cells import Grid
from .column_choice import Choices, keep_labelled, which_rows
from .numerals import PLAIN, is_missing, is_number, is_numeric
from .period_labels import note_three_months, respell
from .table import Table, cell, kind, refuse_split_numbers, skipped, usual_width

YEAR = re.compile(r"[12]\d{3}")
YEAR_LABEL = re.compile(r"[12]\d{3}(?:[-/–]\d\d|[-/–]\d{4})?\**")  # 2019, a fiscal 2019-20, or 2019* with a note
MISSING_CODE = re.compile(r"[-9]9+(?:\.[09]+)?")  # NOAA's climate indices give theirs on a line of its own
Entry = tuple[str, str, int]  # date, value, line


def rearrange(grid: Grid, choices: Choices, notes: list[str]) -> Table | None:
    """The series in a year-by-month table, a table with dates along the top or a list; None for any other layout."""
    if listed := _listed(grid) or _wrapped(grid, choices, notes):
        return listed
    for i, row in enumerate(grid.rows[:100]):
        below = grid.rows[i + 1 : i + 13]
        if any(choice in row for choice in choices) and (_seasons(row) or sum(map(is_date, row[:60])) > 1):
            break  # one column was asked for, such as the annual mean
        if _is_calendar(_seasons(row), grid.separator) and (table := _by_year(grid, row, i + 1, choices, notes)):
            return table
        if not choices and _has_unnamed_months(grid.rows, i):
            notes.append("The first 12 values after each year were read as its months. If they are not, pass column=.")
            return _by_year(grid, ["Year", *map(str, range(1, 13))], i, choices, notes)
        if below and _heads_seasons(row, below[0]):
            row, years = list(below[0]), row  # a merged year stands over the first of its quarters
            for j in [j for j, text in enumerate(row) if part_of_year(text)]:
                row[j] = f"{next(filter(None, reversed(years[: j + 1])))} {row[j]}"
        said = list[str]()
        header = row if any(choice in row or isinstance(choice, int) for choice in choices) else _respelt(row, said)
        if columns := _dates_across(header, below):
            notes += said
            return _across(grid, i, header, columns, choices, notes)
        if all(len(other) == len(row) and sum(map(is_number, other[:200])) >= 3 for other in [row, *below[:1]]):
            break  # the data have begun
    return None


def _heads_seasons(row: list[str], lower: list[str]) -> bool:
    """Whether this row has years over the months or quarters in the next, as in national accounts."""
    start = next((j for j, text in enumerate(lower) if part_of_year(text)), 0)
    over = [text for text in row[start:] if text]
    return bool(start and over and cell(row, start)) and all(map(YEAR.fullmatch, over))


def _has_unnamed_months(rows: list[list[str]], i: int) -> bool:
    """Whether lines of a year, twelve values and perhaps their total start here, with no headings over them."""
    years = [int(row[0]) for row in rows[i : i + 2] if len(row) > 2 and YEAR.fullmatch(row[0]) and is_number(row[1])]
    headed = any(len(row) >= len(rows[i]) - 1 and all(row[1:]) for row in rows[:i] if len(row) <= len(rows[i]))
    return len(rows[i]) in (13, 14) and len(years) == 2 and abs(years[1] - years[0]) == 1 and not headed


def _respelt(row: list[str], notes: list[str]) -> list[str]:
    """The row, with any run of labels such as 01/19 or X1960 at its end written as dates."""
    start = next((j for j, text in enumerate(row) if re.search(r"\d", text)), 0)
    dates = None if any(map(is_number, row)) else respell(row[start:], notes)
    return row[:start] + dates if dates else row


def _table(entries: list[Entry], name: str) -> Table:
    """The entries from the first value to the last: these layouts pad the ends to fill the table."""
    filled = [i for i, (_, value, _) in enumerate(entries) if not is_missing(value)]
    entries = entries[filled[0] : filled[-1] + 1] if filled else []
    return Table(["date", name], [[date, value] for date, value, _ in entries], [line for _, _, line in entries])


def _wrapped(grid: Grid, choices: Choices, notes: list[str]) -> Table | None:
    """Numbers that fill the lines as words fill a page, as R's `write` has them. A short last line gives them away."""
    asked = choices == ["all"] and not any("all" in row for row in grid.rows)
    if not asked and (choices or grid.separator != " " or max(map(len, grid.rows[:200])) < 3):
        return None
    table = Table([""], grid.rows, grid.lines).keep(i for i, row in enumerate(grid.rows) if any(row))
    numeric = [i for i, row in enumerate(table.rows) if is_numeric(list(filter(None, row)))]
    if not numeric:
        return None
    title, table = table.rows[: numeric[0]], table.keep(range(numeric[0], numeric[-1] + 1))
    *full, last = [*map(len, table.rows[:-1]), sum(map(bool, table.rows[-1]))]
    firsts = [int(row[0][:4]) for row in table.rows if YEAR.match(row[0]) or row[0].isdecimal() and len(row[0]) < 4]
    counted = len(firsts) > len(full) and all(abs(b - a) <= 1 for a, b in pairwise(firsts))
    timed = counted or not all(is_number(text) or is_missing(text) for row in table.rows[:50] for text in row)
    headed = any(len(row) in full for row in title[-1:])
    if not asked and (len(full) < 2 or len(set(full)) > 1 or full[0] <= max(last, 2) or timed or headed):
        return None
    notes.append("The numbers were read along each line in turn. If they are in columns, pass column=.")
    values = [([text], line) for row, line in zip(table.rows, table.lines, strict=True) for text in row if text]
    return Table([""], [row for row, _ in values], [line for _, line in values])


def _listed(grid: Grid) -> Table | None:
    """Numbers on one line, or as R prints them, with [1] at the left and perhaps the start and frequency above."""
    top = [row for row in grid.rows[:100] if any(row)]
    printed = any(row[0] == "[1]" for row in top)
    if not printed and not (len(top) == 1 and sum(map(is_number, top[0][:100])) > 2):
        return None
    values = [
        (value, line)
        for row, line in zip(grid.rows, grid.lines, strict=True)
        if any(row) and (not printed or re.fullmatch(r"\[\d+\]", row[0]))
        for value in (filter(None, row[1:]) if printed else row)
    ]
    if 1 < sum(row[:1] == ["[1]"] for row in grid.rows) < len(values):  # a loop may print one value at a time
        raise ValueError("The file holds several of R's printed vectors, each starting with [1]. Keep only one.")
    heading = " ".join(" ".join(row) for row in top[:6])
    lines = [line for _, line in values]
    if match := re.search(
        r"Start = (?:c\()?(\d{4}(?:\.\d+)?)(?:, (\d{1,4})\))? .*Frequency = (0\.\d{0,2}[1-9]|[1-9]\d{0,3}(?:\.\d+)?)",
        heading,
    ):
        start, season, frequency = float(match[1]), int(match[2] or 1), float(match[3])
        rows = [[f"{start + (season - 1 + k) / frequency:.10g}", value] for k, (value, _) in enumerate(values)]
        return Table(["time", ""], rows, lines)
    return Table([""], [[value] for value, _ in values], lines)


def _seasons(row: list[str]) -> dict[int, str]:
    """The columns headed by months or quarters, if this row is the header of a year-by-month table."""
    row = row[:40]
    spellings = [(str(j), f"M{j}", initial) for j, initial in enumerate("JFMAMJJASOND", 1)]
    fits = [(part_of_year(text) or text.lstrip("0")) in names for text, names in zip(row[1:], spellings, strict=False)]
    if len(fits) == 12 and sum(fits) > 8 and fits[-1] and not is_number(row[0]):  # languages share most names
        return {j: f"M{j}" for j in range(1, 13)}
    found = {j: part for j, text in enumerate(row) if (part := part_of_year(text))}
    found = {j: part for j, part in found.items() if row[j].lower() not in THREE_MONTHS} or found
    found = {j: part for j, part in found.items() if part[0] == min(found.values())[0]}  # months before quarters
    return found if len(set(found.values())) == len(found) >= 3 and not any(map(is_number, row)) else {}


def _is_calendar(seasons: dict[int, str], separator: str) -> bool:
    """Only R prints part of a year. Elsewhere, M1, M2 and M3 are more likely to be three measures of money."""
    whole = len(seasons) == 12 or sorted(seasons.values()) in (["Q1", "Q2", "Q3", "Q4"], ["M1", "M10", "M4", "M7"])
    return whole or bool(seasons) and separator == " " and 0 in seasons


def _by_year(grid: Grid, header: list[str], top: int, choices: Choices, notes: list[str]) -> Table | None:
    """Rows are years. R wraps a wide table into blocks, each with a header of its own."""
    body = Table(header, grid.rows[top:], grid.lines[top:])
    if not any(YEAR_LABEL.fullmatch(text) for row in body.rows[:20] for text in row[: min(_seasons(body.header)) + 1]):
        return None
    entries: list[Entry] = []
    opening, widest = True, usual_width(body)
    note_three_months([header[j] for j in _seasons(header)], notes)
    for row, line in zip(body.rows, body.lines, strict=True):
        if _seasons(row) or row and all(map(part_of_year, row)):
            header, opening = row, True
            continue
        names = ["", *header] if part_of_year(header[0]) else header
        seasons = _seasons(names) or {j: part_of_year(name) or "" for j, name in enumerate(names) if j}
        year = next((text for text in row[: min(seasons)] if YEAR_LABEL.fullmatch(text)), None)
        if year is None:
            if entries and MISSING_CODE.fullmatch(code := "".join(row)):
                notes.append(f"The {code} on line {line}, under the table, was taken as the code for a missing value.")
                codes = {value for _, value, _ in entries if PLAIN.fullmatch(value) and float(value) == float(code)}
                entries = [(date, "" if value in codes else value, n) for date, value, n in entries]
            elif any(is_number(cell(row, j)) for j in seasons) or is_numeric(" ".join(row).split()):
                notes.append(skipped([line], row, "no year"))
            continue
        if len(row) > widest:  # an annual total may have no heading, but then every year has one
            refuse_split_numbers(Table(names, [row], [line]), grid.separator.strip())
        if len(row) < len(names) and (stars := [j for j in seasons if "******" in cell(row, j)]):
            notes.append(f"On line {line} the stars run together, so any values after them were left out.")
            row = [*row[: stars[0]], ""]
        if grid.separator == " " and len(row) <= max(seasons) and all(row):
            row = _align(row, max(seasons) + 1, opening, line, body)
        if row:
            entries += [(f"{year[:4]} {part}", cell(row, j), line) for j, part in seasons.items()]
            opening = False
    labels = min(_seasons(body.header))
    kept = set(keep_labelled(Table([""] * labels, [row[:labels] for row in body.rows], body.lines), choices).lines)
    entries = [entry for entry in entries if entry[2] in kept]
    if entries and entries[0][0][:4] > entries[-1][0][:4]:
        notes.append("The file lists the newest year first, so the order was reversed.")
    return _table(_in_time_order(entries, [int(part[1:]) for part in _seasons(body.header).values()]), "")


def _in_time_order(entries: list[Entry], columns: list[int]) -> list[Entry]:
    """Columns that run from July round to June are a fiscal year. Any other order is put into the calendar's."""
    opening = columns[0] if columns == sorted(columns, key=lambda part: (part - columns[0]) % 12) else 1
    return sorted(entries, key=lambda entry: (entry[0][:4], (int(entry[0].split()[1][1:]) - opening) % 12))


def _align(row: list[str], width: int, opening: bool, line: int, body: Table) -> list[str]:
    """Spaces leave no trace of an empty cell. The first year lacks its early months, and the last its late ones."""
    if len(row) > 1 and not any(kind(text) == "number" for text in row[1:]) and not is_missing(row[1]):
        return []  # a note that begins with a year
    following = cell(next(iter(body.rows[line - body.lines[0] + 1 :]), []), 0)
    newest_first = YEAR.fullmatch(following) and following < row[0]
    if opening and not newest_first:
        return [row[0], *[""] * (width - len(row)), *row[1:]]
    if not opening and YEAR.fullmatch(following):
        raise ValueError(f"Line {line}, for {row[0]}, is short of values. Write NA in place of each missing one.")
    return row


def _dates_across(row: list[str], below: list[list[str]]) -> list[int]:
    """The columns headed by dates, if this row has dates along it and the next rows do not."""
    months_below = len(below) > 2 and all(part_of_year(cell(other, 0)) for other in below[:3])
    if sum(map(is_date, row[:60])) < (2 if months_below else 3):
        return []
    columns = [j for j, text in enumerate(row) if is_date(text)]
    dates = [row[j] for j in columns]
    if len(set(dates)) == 1 or sum(kind(cell(other, 0)) == "date" for other in below) > 2:
        return []  # time runs down the table, and these tell when each column starts or was published
    if all(map(is_number, dates)):
        years = [int(text) for text in dates if YEAR.fullmatch(text)]
        steps = {b - a for a, b in zip(years, years[1:], strict=False)}
        if len(years) < sum(map(is_number, row)) or not steps or not (steps <= {1, 5, 10} or steps in ({-1}, {2}, {4})):
            return []
    under = [kind(cell(other, j)) for other in below[:5] for j in columns[:60]]
    return columns if under.count("date") < 2 and {"number", "missing", "blank"} & set(under) else []


def _across(grid: Grid, top: int, header: list[str], columns: list[int], choices: Choices, notes: list[str]) -> Table:
    """Rows are series, as at the World Bank and Eurostat, or else the months of the years along the top."""
    start = columns[0]
    flagged = "\\time" in header[0].lower()  # Eurostat writes letters after a value to qualify it

    def value(row: list[str], j: int) -> str:
        return re.sub(r" [a-z]+$", "", cell(row, j)) if flagged else cell(row, j)

    below = zip(grid.rows[top + 1 :], grid.lines[top + 1 :], strict=True)
    rows = {line: row for row, line in below if any(is_number(value(row, j)) for j in columns)}
    seasons = {line: part for line, row in rows.items() if (part := part_of_year(row[0]))}
    if len(seasons) >= max(len(rows) - 2, 2):
        return _table([(f"{header[j]} {seasons[n]}", value(rows[n], j), n) for j in columns for n in seasons], "")
    labels = keep_labelled(Table(header[:start], [row[:start] for row in rows.values()], list(rows)), choices)
    if len(labels.rows) != 1:
        raise ValueError(
            which_rows(labels, range(start), choices)
            or f"There should be one row of numbers under the dates on line {grid.lines[top]}. Delete any others."
        )
    line = labels.lines[0]
    for row in grid.rows[top + 1 : grid.lines.index(line)]:  # a second table, lower down, has dates of its own
        if row[:start] == header[:start] and all(is_date(cell(row, j)) for j in columns[:3]):
            header, columns = row, [j for j in range(start, len(row)) if is_date(row[j])]
    refuse_split_numbers(Table(header, [rows[line]], [line]), grid.separator.strip() if any(header[:start]) else "")
    if unread := [
        header[j] for j in sorted({*range(start, len(header))} - {*columns}) if is_number(value(rows[line], j))
    ]:
        notes.append(f"Skipped the columns whose headings are not dates: {len(unread)} in all, such as {unread[0]!r}.")
    return _table([(header[j], value(rows[line], j), line) for j in columns], cell(labels.rows[0], 0))
