"""How results show themselves: a small table, as HTML in a notebook and as text anywhere else."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from math import copysign, isfinite
from numbers import Integral, Real
from typing import Any

MAX_ROWS = 40
NOISE = 1e-12  # rounding error, as a share of the numbers that went into a result


def untied(value: float) -> float:
    """The value, moved just far enough from 0 that a half rounds away from 0, whatever its last bits are.

    Those bits depend on the processor. Pass every number through this on its way to being rounded for display.

    >>> [f"{untied(v):.4f}" for v in (0.17874999999999996, 0.17875000000000005, -0.17875)]
    ['0.1788', '0.1788', '-0.1788']
    """
    return value + copysign(min(NOISE * abs(value), 1e-6), value)  # the cap spares the decimals of a large number


def denoised(values: Collection[float], scale: float = 0.0) -> list[float]:
    """Numbers in the same units, with 0 for any that is only rounding error beside the largest, or beside `scale`.

    >>> denoised([0.5, -3e-17]), denoised([2e-20, -3e-17]), denoised([-3e-17], scale=1)
    ([0.5, 0.0], [2e-20, -3e-17], [0.0])
    """
    floor = NOISE * max([scale, *(abs(value) for value in values if isfinite(value))])
    return [0.0 if abs(value) <= floor else value for value in values]


def number(value: Any) -> str:
    """A value as a handout would print it: four decimals, or four significant digits when it is tiny or huge.

    >>> [number(v) for v in (1.3315874, 12, 0.000089418, -1661.50967, float("nan"))]
    ['1.3316', '12', '8.942e-05', '-1661.510', '']
    """
    if isinstance(value, Integral) or not isinstance(value, Real):
        return str(value)
    value = untied(float(value))
    size = abs(value)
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
