"""Reading a series from your own file."""

import os
import re
from collections.abc import Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..dates.column import read_stamps
from ..dates.parsing import ORDERS, is_date
from ..spacing import Axis, calendar_axis, counting_axis, decimal_axis, fifty_two_weeks, plain_times
from .assembly import REPEATS, assemble, describe_gaps, describe_suspects, refuse_stray_date, repeated
from .cells import read_grid
from .column_choice import Choices, joined_blocks, keep_labelled, named_column, value_column, which_rows
from .layouts import rearrange
from .numerals import is_number, parse_numbers, proven_mark
from .table import SUMMARY, Table, cell, find_table, skipped, usual_width
from .time_columns import Times, find_times, note_unread_times


def read_series(
    path: str | os.PathLike[str],
    column: str | int | Sequence[str | int] | None = None,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    century: int | None = None,
    repeats: str | None = None,
) -> pd.Series:
    """A series from a CSV, text or Excel (.xlsx) file of up to 100 MB, oldest value first, with a time index.

    The encoding, separator, header, dates and frequency are worked out from the file. Missing periods become NaN.
    Gaps, reordering and skipped rows are reported in a printed sentence. Start with `read_series("sales.csv")`: if the
    file can be read in two ways, the error names the argument that settles it.

    column: the name of the column of values, or its position counting from 1. Where the series are in rows, the label
        of the one you want, such as "Canada". A list combines these: ["Canada", "All-items"].
    sheet: the name of the sheet in a workbook.
    decimal: the decimal mark, "." or ",".
    date_order: "dmy", "mdy" or "ymd", for dates like 01/02/2019.
    century: the century of the earliest date, such as 1900, for two-digit years.
    repeats: "sum", "mean", "first" or "last", to combine rows that have the same date.
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f'read_series needs the name of a file, such as "sales.csv", not a {type(path).__name__}.')
    _check_option("decimal", decimal, (".", ","))
    _check_option("date_order", date_order, ORDERS)
    _check_option("century", century, (1600, 1700, 1800, 1900, 2000))
    _check_option("repeats", repeats, REPEATS)
    choices = _as_choices(column)
    file, notes = Path(path).expanduser(), list[str]()

    grid = read_grid(file, sheet, decimal)
    if table := rearrange(grid, choices, notes):
        j = len(table.header) - 1
        times = find_times(table, j, notes)
    else:
        table, j, times = _select(find_table(grid, notes), choices, notes)
        named_in = [row for row in table.above if any(choice in row for choice in choices)]
        if grid.separator == " " and not table.header[j] and any(len(row) != usual_width(table) for row in named_in):
            notes.append(f"The headings do not match the columns one to one. Check that column {j + 1} is the one.")
    table, labels = _observations(table, j, times, notes)
    values = _values(table, j, times, grid.separator, decimal, notes)
    axis, kept = _axis(times.sort, labels, table.lines, date_order, century, notes)
    if len(kept) < len(labels):
        table, labels, values = table.keep(kept), [labels[i] for i in kept], values[kept]

    others = [k for k in range(len(table.header)) if k != j and k not in times.columns]
    words = [k for k in others if not all(map(is_number, table.sample(k)))]
    if repeats is None and (sentence := repeated(axis, labels, table.lines)):
        several = which_rows(table, words, choices)
        combine = 'To combine repeated dates, pass repeats="sum", "mean", "first" or "last".'
        raise ValueError(" ".join(filter(None, [sentence, several, combine])))
    if repeats is None:
        notes += joined_blocks(table, words, choices)
    refuse_stray_date(axis, labels, table.lines)
    series = assemble(axis, values, table.lines, repeats, notes)
    for note in notes + describe_gaps(series) + describe_suspects(values):
        print(note)
    return series.rename(table.header[j] or file.stem)


def _as_choices(column: Any) -> Choices:
    choices = [] if column is None else column if isinstance(column, list | tuple) else [column]
    if not all(isinstance(choice, str | Integral) for choice in choices):
        raise ValueError(f"column must be a name or a position counting from 1, not {column!r}.")
    return [choice if isinstance(choice, str) else int(choice) for choice in choices]


def _check_option(name: str, value: object, allowed: Sequence[object]) -> None:
    if value is not None and not (isinstance(value, str | Integral) and value in allowed):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}.")


def _select(table: Table, choices: Choices, notes: list[str]) -> tuple[Table, int, Times]:
    """The rows asked for, the column of values, and the times."""
    j, labels = named_column(table, choices)
    table = keep_labelled(table, labels)
    times = find_times(table, j, notes)
    return table, value_column(table, times.columns, choices) if j is None else j, times


def _observations(table: Table, j: int, times: Times, notes: list[str]) -> tuple[Table, list[str]]:
    """The rows that are observations, and their times: no totals or subheadings, and no blanks at either end."""
    cells = table.column(j)
    if times.sort in ("none", "count"):
        note_unread_times(table, j, times, notes)
    if times.sort == "none":
        labels = [str(i) for i in range(len(cells))]
        other = [i for i, row in enumerate(table.rows) if len(row) > 1 and any(map(SUMMARY.match, row))]
        other = other if len(other) < len(cells) / 2 else []
        _note_numeric_heading(table, cells, notes)
    else:
        labels = times.labels
        other = [
            i
            for i, label in enumerate(labels)
            if not (label[:1].isdigit() and label[-1].isdigit() and not label.endswith("M13"))
            and (SUMMARY.search(label) or not cells[i] and not is_date(label))
        ]
    if other:
        notes.append(skipped([table.lines[i] for i in other], table.rows[other[0]], "a total or a note, not data"))
    left_out = set(other)
    rows = [i for i in range(len(cells)) if i not in left_out]
    filled = [k for k, i in enumerate(rows) if cells[i]]
    if not filled:
        raise ValueError("The series has no values. Check the file, or choose another series with column=.")
    kept = rows[filled[0] : filled[-1] + 1]
    if len(kept) < len(rows):
        notes.append(f"Left out the periods with no value at the start or end: {len(rows) - len(kept)} in all.")
    return table.keep(kept), [labels[i] for i in kept]


def _note_numeric_heading(table: Table, cells: list[str], notes: list[str]) -> None:
    """pandas heads an unnamed column with 0, and people head one with its year."""
    rest = [text for text in cells[1:100] if text]
    unlike = all(re.search(r"[.,]\d", text) for text in rest) or all(len(text) < len(cells[0]) - 1 for text in rest)
    if len(cells) > 5 and unlike and not any(table.header) and re.fullmatch(r"0|(19|20)\d\d", cells[0]):
        notes.append(f"The {cells[0]} on line {table.lines[0]} was read as a value. If it is a heading, use .iloc[1:].")


def _values(table: Table, j: int, times: Times, separator: str, decimal: str | None, notes: list[str]) -> NDArray:
    """The numbers. If their own column leaves the decimal mark open, the rest of the file may settle it."""
    cells = table.column(j)
    decimal = decimal or proven_mark(cells[:1000]) or proven_mark(text for text in cells if not text.isdigit())
    if decimal is None:
        columns = [
            k for k in range(len(table.header)) if k != j and (k not in times.columns or times.sort == "decimal")
        ]
        decimal = proven_mark(cell(row, k) for row in table.rows[:200] for k in columns)
        grouped = next((text for text in cells if "," in text), None)
        if decimal is None and grouped and (separator == "," or re.match(r"-?[$£]", grouped)):
            decimal = "."
            notes.append(f'The comma in {grouped!r} was read as marking thousands. If it is not, pass decimal=",".')
    dotted_dates = any(re.match(r"\d+\.\d+\.\d", label) for label in times.labels[:1])
    continental = separator == ";" or dotted_dates or any("€" in text for text in cells[:100])
    values = parse_numbers(cells, table.lines, decimal, point_is_usual=not continental)
    if np.isnan(values).all():
        raise ValueError("Every value in the chosen column is missing. Choose another with column=.")
    percent = np.array(["%" in text for text in cells])
    if percent.any() and (plain := np.flatnonzero(~percent & (np.abs(values) > 0))).size:
        marked, bare = cells[percent.argmax()], cells[plain[0]]
        notes.append(
            f"Some values have a per cent sign, such as {marked!r}, and some do not, such as {bare!r} on line "
            f"{table.lines[plain[0]]}. The sign was dropped and nothing was divided by 100: check that the units agree."
        )
    return values


def _axis(
    sort: str, labels: list[str], lines: list[int], order: str | None, century: int | None, notes: list[str]
) -> tuple[Axis, Sequence[int]]:
    """The time axis, and the rows that are on it."""
    if sort == "dates" and (weeks := fifty_two_weeks(labels)):
        return weeks, range(len(labels))
    if sort == "dates":
        stamps, kept = read_stamps(labels, lines, order, century, notes)
        return calendar_axis(stamps, notes), kept.tolist()
    if sort == "none":
        return counting_axis(np.arange(len(labels))), range(len(labels))
    numbers = plain_times(labels, lines)
    axis = decimal_axis(numbers, notes) if sort == "decimal" else counting_axis(numbers.astype(np.int64))
    return axis, range(len(labels))
