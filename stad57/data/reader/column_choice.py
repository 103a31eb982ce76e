"""Which column, and which rows, of a table are the series that was asked for."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from ..dates.parsing import fold
from .numerals import is_number
from .table import Table, cell

Choices = Sequence[str | int]  # each is a column's name, its position from 1, or a label on the rows to keep


def _listing(names: Sequence[str | int]) -> str:
    more = f" and {len(names) - 12} more" if len(names) > 12 else ""
    return ", ".join(repr(name) for name in names[:12]) + more


def _example(choices: Choices, extra: str | int) -> str:
    return f"column={[*choices, extra] if choices else extra!r}"


def named_column(table: Table, choices: Choices) -> tuple[int | None, list[str | int]]:
    """The column that one of the choices names, and the other choices."""
    for choice in choices:
        if isinstance(choice, int):
            if not 1 <= choice <= len(table.header):
                raise ValueError(f"There is no column {choice}. They are numbered from 1 to {len(table.header)}.")
            found = [choice - 1]
        else:
            found = [j for j, name in enumerate(table.header) if name == choice] or [
                j
                for j in range(len(table.header))
                if any(fold(cell(row, j)) == fold(choice) for row in [table.header, *table.above])
            ]
        if len(found) > 1:
            raise ValueError(f"Several columns are called {choice!r}. Give a position, such as column={found[0] + 1}.")
        if found:
            return found[0], [other for other in choices if other != choice]
    return None, list(choices)


def keep_labelled(table: Table, labels: Choices) -> Table:
    """The rows that carry every one of the labels, in a file that holds several series one under another."""
    for label in labels:
        spellings = {text for text in {text for row in table.rows for text in row} if fold(text) == fold(str(label))}
        if not spellings:
            names = [name for name in table.header if name]
            known = f"The columns are {_listing(names)}." if names else "Give a position from 1, or leave column= out."
            raise ValueError(f"No column or row of numbers is called {label!r}. {known}")
        table = table.keep(i for i, row in enumerate(table.rows) if not spellings.isdisjoint(row))
    return table


def which_rows(table: Table, columns: Iterable[int], choices: Choices) -> str | None:
    """A request to choose among the labels in the first of these columns that has several."""
    for j in columns:
        labels = [label for label in dict.fromkeys(table.column(j)) if label]
        if len(labels) > 1:
            return (
                f"The file holds several series, labelled {_listing(labels)}. "
                f"Choose one, for example {_example(choices, labels[0])}."
            )
    return None


def joined_blocks(table: Table, columns: Iterable[int], choices: Choices) -> list[str]:
    """A sentence if the rows come in a few labelled blocks, which may be separate series that share no date."""
    for j in columns:
        runs = [label for label, _ in groupby(filter(None, table.column(j)))]
        if 1 < len(runs) == len(set(runs)) <= len(table.rows) / 3:
            return [
                f"Rows labelled {_listing(runs)} were joined into one series. "
                f"If they are separate series, choose one, for example {_example(choices, runs[0])}."
            ]
    return []


def value_column(table: Table, taken: Sequence[int], choices: Choices) -> int:
    """The only column of numbers that is not part of the date."""
    for name, sign in [("OBS_VALUE", "TIME_PERIOD"), ("VALUE", "REF_DATE"), ("VALEUR", "PÉRIODE DE RÉFÉRENCE")]:
        if name in table.header and sign in table.header:  # statistical agencies surround it with numeric codes
            return table.header.index(name)
    samples = {j: table.sample(j) for j in range(len(table.header)) if j not in taken}
    numeric = [j for j, cells in samples.items() if cells and sum(map(is_number, cells)) >= len(cells) / 2]
    if not numeric:
        numeric = [j for j, cells in samples.items() if any(map(is_number, cells))]
    if not numeric:
        raise ValueError(
            f"No column holds numbers, apart from any dates: line {table.lines[0]} is {_listing(table.rows[0])}. "
            "Keep units and words out of the cells that hold values."
        )
    if len(numeric) > 1:
        names = [
            table.header[j] if table.header.count(table.header[j]) == 1 and table.header[j] else j + 1 for j in numeric
        ]
        raise ValueError(
            f"Several columns hold numbers: {_listing(names)}. Choose one, for example {_example(choices, names[-1])}."
        )
    return numeric[0]
