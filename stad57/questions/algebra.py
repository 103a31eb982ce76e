"""Typed algebra as HTML: a formula, a goal, and the lines of a derivation."""

import re
from collections.abc import Callable
from html import escape
from itertools import accumulate

from ..core.mathml import to_mathml
from ..derivations import derivation
from ..derivations.goals import split_list
from ..derivations.result import model_for
from ..derivations.statements import read_formula, read_line
from ..derivations.tree import Unreadable
from ..derivations.typeset import statement_tex, tex
from .typed import LONGEST

Typeset = Callable[[str], str]  # from TeX to HTML


def right_side(entry: str) -> str:
    """The formula that an entry ends with, as some people type the left side too.

    >>> right_side("gamma(1) = phi  gamma(0)")
    'phi gamma(0)'
    >>> right_side("psi = sum(phi^j, j=0..3)")
    'sum(phi^j, j=0..3)'
    """
    depths = accumulate((sign in "([{") - (sign in ")]}") for sign in entry)
    equals = [place for place, depth in enumerate(depths) if entry[place] == "=" and depth <= 0]
    return " ".join(entry[max(equals, default=-1) + 1 :].split())


def formula(text: str, model: str, typeset: Typeset = to_mathml) -> str:
    """Typeset as the marker reads it, or else shown as it was typed."""
    parsed = model_for(model)
    try:
        return typeset(tex(read_formula(text[:LONGEST], *parsed.vocabulary(parsed.definitions))))
    except Unreadable:
        return f"<code>{escape(text[:LONGEST])}</code>"


def goal(text: str, model: str, typeset: Typeset = to_mathml) -> str:
    """A goal, such as "gamma(h) in terms of phi, sigma, for h >= 1"."""
    wanted, *condition = re.split(r",?\s+(?=for\s)", text, maxsplit=1)
    left, _, terms = wanted.removesuffix(" as a number").partition(" in terms of ")
    allowed = ", ".join("a sum" if term == "sum" else formula(term, model, typeset) for term in split_list(terms))
    form = f" in terms of {allowed}" if allowed else " as a number"
    clauses = "".join(f", {_clause(one, model, typeset)}" for one in condition)
    return formula(left.rstrip(","), model, typeset) + form + clauses


def _clause(text: str, model: str, typeset: Typeset) -> str:
    parsed = model_for(model)
    try:
        if re.search("[=<>]", text):
            return typeset(statement_tex(read_line(text, *parsed.vocabulary(parsed.definitions))))
    except Unreadable:
        pass
    return escape(text)


def working(text: str, model: str, typeset: Typeset = to_mathml) -> str:
    """A derivation's lines, each with its reason."""
    rows = []
    for line in derivation(text, model).lines:
        if not (statement := line.statement):
            continue
        indent = 3 if statement.chains and statement.chains[0].continues else 1
        shown = typeset(statement_tex(statement)) if statement.chains or statement.conditions else ""
        reason = escape(line.text.partition("#")[2].strip() or statement.remark)
        rows.append(f'<p style="margin-left:{indent}em">{shown} &emsp;<i>{reason}</i></p>')
    return "".join(rows)
