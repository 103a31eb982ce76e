"""Numbers and arithmetic in LaTeX, written as they would be on a blackboard."""

from collections.abc import Iterable, Sequence

from ..core.tables import untied
from ..theory.notation import arma_equation


def num(value: float, places: int = 4) -> str:
    """A number with no trailing zeros. Halves round away from 0, as they do at school.

    >>> num(0.1 + 0.2), num(-1e-17), num(0.125, 2), num(120), num(90.2, 0)
    ('0.3', '0', '0.13', '120', '90')
    """
    return f"{untied(value):z#.{places}f}".rstrip("0").rstrip(".")  # with #, there is always a point


def par(value: float) -> str:
    """A number that can follow an operator or carry a power: in brackets if it is negative."""
    return f"({num(value)})" if num(value).startswith("-") else num(value)


def signed(value: float) -> str:
    """A number with the plus or minus that joins it to a sum."""
    return add("", value).strip()


def add(*terms: float | str) -> str:
    """A sum in which a negative term is subtracted.

    >>> add(1, -0.5, "2B")
    '1 - 0.5 + 2B'
    """
    return " + ".join(term if isinstance(term, str) else num(term) for term in terms).replace("+ -", "- ")


def times(a: float, b: float) -> str:
    return f"{num(a)}({num(b)})"


def dot(weights: Iterable[float], values: Iterable[float]) -> str:
    """A sum of products.

    >>> dot([0.5, -0.2], [-3, 1])
    '0.5(-3) - 0.2(1)'
    """
    return add(*(times(a, b) for a, b in zip(weights, values, strict=True)))


def squares(values: Iterable[float]) -> str:
    return " + ".join(f"{par(value)}^2" for value in values)


def frac(top: float | str, bottom: float | str) -> str:
    return rf"\frac{{{add(top)}}}{{{add(bottom)}}}"


def root(value: float | str) -> str:
    return rf"\sqrt{{{add(value)}}}"


def listed(values: Iterable[float], places: int = 4) -> str:
    """Numbers for a sentence, each in its own dollar signs so that the line can break."""
    return ", ".join(f"${num(value, places)}$" for value in values)


def matrix(rows: Iterable[Iterable[float]]) -> str:
    return r"\begin{pmatrix} " + r" \\ ".join(" & ".join(map(num, row)) for row in rows) + r" \end{pmatrix}"


def arma(phi: Sequence[float] = (), theta: Sequence[float] = ()) -> str:
    """The recursion of an ARMA model with mean 0."""
    return arma_equation(phi, theta, (), (), 1, 0)
