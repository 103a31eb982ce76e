"""Typed algebra as HTML: a formula, a goal, and the lines of a derivation."""

import re
from html import escape

from ..core.mathml import to_mathml
from ..derivations import derivation
from ..derivations.goals import split_list
from ..derivations.result import model_for
from ..derivations.statements import read_formula, read_line
from ..derivations.tree import Unreadable
from ..derivations.typeset import statement_tex, tex
from .typed import LONGEST


def right_side(entry: str) -> str:
    """The formula that an entry ends with, as some people type the left side too.

    >>> right_side("gamma(1) = phi  gamma(0)")
    'phi gamma(0)'
    """
    return " ".join(entry.rpartition("=")[2].split())


def formula(text: str, model: str) -> str:
    """Typeset as the marker reads it, or else shown as it was typed."""
    parsed = model_for(model)
    try:
        return to_mathml(tex(read_formula(text[:LONGEST], *parsed.vocabulary(parsed.definitions))))
    except Unreadable:
        return f"<code>{escape(text[:LONGEST])}</code>"


def goal(text: str, model: str) -> str:
    """A goal, such as "gamma(h) in terms of phi, sigma, for h >= 1"."""
    wanted, *condition = re.split(r",?\s+(?=for\s)", text, maxsplit=1)
    left, _, terms = wanted.removesuffix(" as a number").partition(" in terms of ")
    allowed = ", ".join("a sum" if term == "sum" else formula(term, model) for term in split_list(terms))
    form = f" in terms of {allowed}" if allowed else " as a number"
    return formula(left.rstrip(","), model) + form + "".join(f", {_clause(one, model)}" for one in condition)


def _clause(text: str, model: str) -> str:
    parsed = model_for(model)
    try:
        if re.search("[=<>]", text):
            return to_mathml(statement_tex(read_line(text, *parsed.vocabulary(parsed.definitions))))
    except Unreadable:
        pass
    return escape(text)


def working(text: str, model: str) -> str:
    """A derivation's lines, each with its reason."""
    rows = []
    for line in derivation(text, model).lines:
        if not (statement := line.statement):
            continue
        indent = 3 if statement.chains and statement.chains[0].continues else 1
        shown = to_mathml(statement_tex(statement)) if statement.chains or statement.conditions else ""
        reason = escape(line.text.partition("#")[2].strip() or statement.remark)
        rows.append(f'<p style="margin-left:{indent}em">{shown} &emsp;<i>{reason}</i></p>')
    return "".join(rows)
