"""Which column, and which rows, of a table are the series that was asked for."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from ..dates.parsing import fold
from .numerals import is_number
from .table import Table, cell, name_of

Choices = Sequence[str | int]  # each is a column's name, its position from 1, or a label on the rows to keep
MAIN_COLUMN = re.compile(
    r"close|price|last|value|average|schluss\w*|zuletzt|wert|dernier|cloture|valeur|cierre|ultimo|valor"
)


def _listing(names: Sequence[object]) -> str:
    more = f" and {len(names) - 12} more" if len(names) > 12 else ""
    return ", ".join(repr(name) for name in names[:12]) + more


def _argument(choices: Choices) -> object:
    return choices[0] if len(choices) == 1 else list(choices)


def _example(*choices: str | int) -> str:
    return f"for example column={_argument(choices)!r}"


def named_columns(table: Table, choices: Choices) -> tuple[list[int], list[str | int]]:
    """The columns that all the headings among the choices fit, if there are any, and the other choices."""
    columns, labels = list[int](), list[str | int]()
    for choice in choices:
        if isinstance(choice, int) and not 1 <= choice <= len(table.header):
            raise ValueError(f"There is no column {choice}. They are numbered from 1 to {len(table.header)}.")
        found = [choice - 1] if isinstance(choice, int) else table.called(choice)
        if found := [j for j in found if j in columns or not columns]:
            columns = found
        else:
            labels.append(choice)
    return columns, labels


def keep_labelled(table: Table, labels: Choices) -> Table:
    """The rows that carry every one of the labels, in a file that holds several series one under another.

    A label that several columns have, such as Total, applies to the first that still varies. SEX=Total says which.
    """

    def places(label: str | int) -> list[tuple[bool, int, set[str]]]:
        columns = [(j, name, set(table.column(j))) for j, name in enumerate(table.header)]
        wanted = fold(str(label))
        return [
            (len(cells) == 1, j, spellings)
            for j, name, cells in columns
            if (spellings := {text for text in cells if fold(text) == wanted.removeprefix(f"{fold(name)}=")})
        ]

    for label in sorted(labels, key=lambda label: len(places(label)) > 1):
        if not (found := places(label)):
            names = [name for name in table.header if name]
            known = f"The columns are {_listing(names)}." if names else "Give a position from 1, or leave column= out."
            raise ValueError(f"No column or row of numbers is called {label!r}. {known}")
        _, j, spellings = min(found)
        table = table.keep(i for i, row in enumerate(table.rows) if cell(row, j) in spellings)
    return table


def which_rows(table: Table, columns: Iterable[int], choices: Choices) -> str | None:
    """A request to choose among the labels in the first of these columns that has several."""
    for j in columns:
        labels = [label for label in dict.fromkeys(table.column(j)) if label]
        if len(labels) > 1:
            labels = [f"{table.header[j]}={label}" if is_number(label) else label for label in labels]
            example = _example(*choices, labels[0])
            return f"The file holds several series, labelled {_listing(labels)}. Choose one, {example}."
    return None


def joined_blocks(table: Table, columns: Iterable[int], choices: Choices) -> list[str]:
    """A sentence if the rows come in a few labelled blocks, which may be separate series that share no date."""
    for j in columns:
        runs = [label for label, _ in groupby(filter(None, table.column(j)))]
        if 1 < len(runs) == len(set(runs)) <= len(table.rows) / 3:
            return [
                f"Rows labelled {_listing(runs)} were joined into one series. "
                f"If they are separate series, choose one, {_example(*choices, runs[0])}."
            ]
    return []


def value_column(table: Table, among: Sequence[int], labels: Choices) -> int:
    """The only column of numbers `among` these. Of several, the error suggests the likeliest to be wanted."""
    for name, sign in [("OBS_VALUE", "TIME_PERIOD"), ("VALUE", "REF_DATE"), ("VALEUR", "PÉRIODE DE RÉFÉRENCE")]:
        if name in table.header and sign in table.header:  # statistical agencies surround it with numeric codes
            return table.header.index(name)
    samples = {j: table.sample(j) for j in among}
    numeric = [j for j, cells in samples.items() if cells and sum(map(is_number, cells)) >= len(cells) / 2]
    if not numeric:
        numeric = [j for j, cells in samples.items() if any(map(is_number, cells))]
    if not numeric:
        raise ValueError(
            f"No column holds numbers, apart from any dates: line {table.lines[0]} is {_listing(table.rows[0])}. "
            "Keep units and words out of the cells that hold values."
        )
    if len(numeric) == 1:
        return numeric[0]
    flat = {j: 2 * max(map(samples[j].count, set(samples[j]))) > len(samples[j]) for j in numeric}  # codes or zeros
    best = min(numeric, key=lambda j: (flat[j], not MAIN_COLUMN.fullmatch(name_of(table, j))))
    names: dict[int, Choices] = {j: table.names(j) or [j + 1] for j in [*numeric[:13], best]}
    advice = [f"To choose one, name it, {_example(*labels, *names[best])}."]
    if len(numeric) == len(table.header) > 2:
        wrapped = len(numeric) > 4 and not any(table.header) or not cell(table.rows[-1], numeric[-1])
        advice.insert(not wrapped, "If they are one series that runs along each line in turn, pass column='all'.")
    listing = _listing([_argument(names.get(j, [])) for j in numeric])
    raise ValueError(f"Several columns hold numbers: {listing}. {' '.join(advice)}")
