"""How results show themselves: a small table, as HTML in a notebook and as text anywhere else."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from numbers import Integral, Real
from typing import Any

MAX_ROWS = 40


def number(value: Any) -> str:
    """A value as a handout would print it: four decimals, or four significant digits when it is tiny or huge.

    >>> [number(v) for v in (1.3315874, 12, 0.000089418, -1661.50967, float("nan"))]
    ['1.3316', '12', '8.942e-05', '-1661.510', '']
    """
    if isinstance(value, Integral) or not isinstance(value, Real):
        return str(value)
    size = abs(float(value))
    if size != size:
        return ""
    if size == 0:
        return "0"
    if not 1e-3 <= size < 1e9:
        return f"{value:.4g}"
    return f"{value:.3f}" if size >= 100 else f"{value:.4f}"


@dataclass(frozen=True)
class Table:
    """A title, columns of equal length under their headings, and sentences to go beneath."""

    title: str
    columns: Mapping[str, Collection[Any]] = field(default_factory=dict)
    notes: Sequence[str] = ()

    def _rows(self) -> list[list[str]]:
        rows = [[number(value) for value in row] for row in zip(*self.columns.values(), strict=True)]
        if len(rows) > MAX_ROWS:
            rows[10:-5] = [["…"] * len(self.columns)]
        return [list(self.columns), *rows] if rows else []

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([self.title, *lines, *self.notes])

    def _repr_html_(self) -> str:
        rows = [
            "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for i, row in enumerate(self._rows())
            for tag in ["td" if i else "th"]
        ]
        table = f"<table style='margin:0.4em 0'><thead>{rows[0]}</thead>{''.join(rows[1:])}</table>" if rows else ""
        notes = "".join(f"<div>{escape(note)}</div>" for note in self.notes)
        # The class stops a notebook from reading a dollar sign in a column's name as mathematics.
        return f"<div class='mathjax_ignore'><b>{escape(self.title)}</b>{table}{notes}</div>"


class Result(ABC):
    """A result that shows itself as a table. Subclasses are `@dataclass(frozen=True, repr=False, eq=False)`."""

    @abstractmethod
    def summary(self) -> Table:
        """What to show."""

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()
