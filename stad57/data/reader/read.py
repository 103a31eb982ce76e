"""Reading a series from your own file."""

from __future__ import annotations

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
from ..spacing import Axis, calendar_axis, counting_axis, decimal_axis, numbered_weeks, plain_times
from .cells import read_grid
from .column_choice import Choices, joined_blocks, keep_labelled, named_columns, value_column, which_rows
from .gaps_and_order import REPEATS, assemble, describe_gaps, describe_suspects, refuse_stray_date
from .numerals import is_number, parse_numbers, proven_mark
from .table import SUMMARY, Table, cell, find_table, name_of, skipped
from .time_columns import PARTS, Times, find_times, holds_times, note_unread_times
from .wide_layouts import rearrange

WEEK_START = re.compile(r"start|begin|commenc|debut|inicio|^w c$|week of|semaine du")
ISO_WEEK = re.compile(r"\d{4}-?W\d\d")


def read_series(
    path: str | os.PathLike[str],
    column: str | int | Sequence[str | int] | None = None,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    century: int | None = None,
    repeats: str | None = None,
    weeks: str | None = None,
) -> pd.Series:
    """Read a series from a CSV, text, .xlsx, .xls or .ods file of up to 100 MB.

    The encoding, separator, header, dates and frequency are worked out from the file. Give the file's name alone at
    first: if it can be read in two ways, the error names the argument to add. Gaps, reordering and skipped rows are
    reported in a printed sentence. In R: `ts(read.csv(path)$column, start, frequency)`.

    Parameters
    ----------
    path : the name of the file.
    column : the heading of the column of values, or its position from 1; or a label on the rows that you want, such as
        "Canada". A list combines these: ["Canada", "Exports"]. "all" reads every number, line after line.
    sheet : the name of the sheet in a workbook.
    decimal : the decimal mark, "." or ",".
    date_order : "dmy", "mdy" or "ymd", for dates like 01/02/2019.
    century : the century of the earliest date, such as 1900, for two-digit years.
    repeats : "sum", "mean", "first" or "last", to combine rows that have the same date.
    weeks : "iso" if numbered weeks start on Monday, or "cdc" if on Sunday.

    Returns
    -------
    A pandas Series of floats, oldest first, indexed by time (by 1, …, n if there are no dates). A gap is NaN.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "shop.csv")
    ...     _ = file.write_text("month,sales,costs\\nJan 2024,52,40\\nFeb 2024,57,43")
    ...     read_series(file, column="sales")
    time
    2024-01    52.0
    2024-02    57.0
    Freq: M, Name: sales, dtype: float64
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f'read_series needs the name of a file, such as "sales.csv", not a {type(path).__name__}.')
    _check_option("decimal", decimal, (".", ","))
    _check_option("date_order", date_order, ORDERS)
    _check_option("century", century, (1600, 1700, 1800, 1900, 2000))
    _check_option("repeats", repeats, REPEATS)
    _check_option("weeks", weeks, ("iso", "cdc"))
    choices = _as_choices(column)
    file, notes = Path(path).expanduser(), list[str]()

    grid = read_grid(file, sheet, decimal)
    if table := rearrange(grid, choices, notes):
        j = len(table.header) - 1
        times = find_times(table, j, notes)
    else:
        table, j, times = _select(find_table(grid, notes), choices, notes)
    table, labels = _observations(table, j, times, notes)
    values = _values(table, j, times, grid.separator, decimal, notes)
    axis, kept = _axis(table, times, labels, date_order, century, weeks, notes)
    if len(kept) < len(labels):
        table, labels, values = table.keep(kept), [labels[i] for i in kept], values[kept]

    if repeats is None:
        others = [k for k in range(len(table.header)) if k != j and k not in times.columns]
        _refuse_repeats(table, others, axis, labels, choices, notes)
    refuse_stray_date(axis, labels, table.lines)
    series = assemble(axis, values, table.lines, repeats, notes)
    for note in notes + describe_gaps(series) + describe_suspects(values):
        print(note)
    return series.rename(" ".join(table.names(j)) or table.header[j] or file.stem)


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
    named, labels = named_columns(table, choices)
    table = keep_labelled(table, labels)
    if len(named) == 1:
        return table, named[0], find_times(table, named[0], notes)
    times = find_times(table, None, notes)
    among = [j for j in named or range(len(table.header)) if j not in times.columns]
    j = value_column(table, among, labels)
    if times.sort in ("none", "count") and holds_times(table, j):
        raise ValueError(
            f"The only numbers, such as {table.sample(j)[0]!r} in column {j + 1}, seem to be dates, with no values "
            "beside them. Keep units and words out of the cells that hold values. If these are the values, pass "
            f"column={j + 1}."
        )
    return table, j, times


def _refuse_repeats(
    table: Table, others: list[int], axis: Axis, labels: list[str], choices: Choices, notes: list[str]
) -> None:
    """Stop at a time that appears twice, and offer the labels or codes that tell its rows apart."""
    words = [k for k in others if not all(map(is_number, table.sample(k)))]
    again = np.flatnonzero(pd.Index(axis.slots).duplicated())
    if not len(again):
        notes += joined_blocks(table, words, choices)
        return
    a, b, *_ = same = np.flatnonzero(axis.slots == axis.slots[again[0]])
    most = min(pd.Index(axis.slots).value_counts().max(), len(labels) / 2)
    codes = [k for k in others if len(set(table.column(k))) <= most]
    several = which_rows(table, [k for k in words + codes if len(set(table.keep(same).column(k))) > 1], choices)
    raise ValueError(
        f"Lines {table.lines[a]} ({labels[a]!r}) and {table.lines[b]} ({labels[b]!r}) repeat the same period. "
        f'{several + " " if several else ""}To combine repeated dates, pass repeats="sum", "mean", "first" or "last".'
    )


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
            if not (label[:1].isdigit() and label[-1].isdigit() and not label.endswith("13"))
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
    if ends := rows[: filled[0]] + rows[filled[-1] + 1 :]:
        notes.append(skipped([table.lines[i] for i in ends], table.rows[ends[0]], "no value, at the start or end"))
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
    values = parse_numbers(cells, table.lines, decimal, not continental, notes)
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
    table: Table,
    times: Times,
    labels: list[str],
    order: str | None,
    century: int | None,
    weeks: str | None,
    notes: list[str],
) -> tuple[Axis, Sequence[int]]:
    """The time axis, and the rows that are on it."""
    if times.sort != "dates":
        numbers = plain_times(labels, table.lines)
        axis = decimal_axis(numbers, notes) if times.sort == "decimal" else counting_axis(numbers.astype(np.int64))
        return axis, range(len(labels))
    names = " ".join(name_of(table, j) for j in times.columns).split()
    weeks = weeks or ("cdc" if "mmwr" in names else "iso" if "iso" in names else None)
    in_iso_notation = ISO_WEEK.fullmatch(cell(table.rows[0], times.columns[0]))  # which leaves no doubt to report
    if weekly := numbered_weeks(labels, weeks, [] if in_iso_notation else notes):
        return weekly, range(len(labels))
    stamps, kept = read_stamps(labels, table.lines, order, century, notes)
    axis = calendar_axis(stamps, notes)
    if "[W-" in re.sub(r"\d", "", str(axis.index(axis.slots[:1]).dtype)) and _opens_week(table, times, stamps[0]):
        axis = calendar_axis(stamps + np.timedelta64(6, "D"), [])
    return axis, kept.tolist()


def _opens_week(table: Table, times: Times, first: np.datetime64) -> bool:
    """A weekly date ends its week, unless it is headed Week starting, or is a Sunday or Monday headed only Week."""
    name, text = name_of(table, times.columns[0]), cell(table.rows[0], times.columns[0])
    bare = PARTS["W"].fullmatch(name) and pd.Timestamp(first).day_of_week in (0, 6)
    return bool(bare or WEEK_START.search(name)) and is_date(text) and not re.search(r"(?i)w ?\d|\d{4}\D.*\d{4}", text)
