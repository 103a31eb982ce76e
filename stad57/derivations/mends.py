"""Slips of the pen: the small changes to a wrong step that might make it right, each with what to tell the student."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from .model import Model
from .named_models import HIDDEN
from .tree import INDICES, Node, number, operation, symbol
from .typeset import pretty

Change = tuple[Node, str]  # what to put in a part's place, and the advice


class Mend(NamedTuple):
    slip: str | None
    reason: str
    left: Node
    right: Node


def mends(model: Model, left: Node, right: Node) -> Iterator[Mend]:
    """The step with one change at a time, the likeliest kinds first."""
    yield from _renamed(model, left, right)
    parameters = sorted(name for name in model.parameters - INDICES if not name.startswith((HIDDEN, "sigma")))
    factors = [number(2), *map(symbol, parameters[:4])]
    for changes in (_signs, _lags, _powers, _extras, partial(_missing, factors)):
        for changed, reason in _everywhere(right, changes):
            yield Mend(None, reason, left, changed)


def _renamed(model: Model, left: Node, right: Node) -> Iterator[Mend]:
    """The step with one function taken for another throughout."""

    def swap(names: dict[str, str], part: Node) -> Node | None:
        return part._replace(name=names[part.name]) if part.kind == "call" and part.name in names else None

    swaps = [
        (
            "wrong series",
            {name: f"{name}_{other.lower()}" for name in ("gamma", "rho")},
            f"A plain γ or ρ belongs to {model.series[0]}. For {other}, type gamma_{other}(h) and rho_{other}(h).",
        )
        for other in model.series[1:]
    ]
    swaps += [
        ("covariance for correlation", {old: new}, "It mixes up γ and ρ. They differ by a factor: ρ(h) = γ(h)/γ(0).")
        for old, new in (("gamma", "rho"), ("rho", "gamma"))
    ]
    yield Mend(None, "Here s is a time. For σ, type sigma.", left, right.rewrite({symbol("s"): symbol("sigma")}.get))
    for slip, names, reason in swaps:
        ours, theirs = (side.rewrite(partial(swap, names)) for side in (left, right))
        for pair in dict.fromkeys([(ours, theirs), (ours, right), (left, theirs)]):
            if pair != (left, right):
                yield Mend(slip, reason, *pair)


def _everywhere(node: Node, changes: Callable[[Node], Iterator[Change]]) -> Iterator[Change]:
    """A formula with each change made at each place in turn. The numbers in a subscript or a power are left alone."""
    yield from changes(node)
    inner = () if node.kind in ("index", "series") or _is_lagged(node) else node.args
    for place, arg in enumerate(inner[:1] if node.kind in ("power", "sum", "forecast") else inner):
        for changed, reason in _everywhere(arg, changes):
            yield _with(node, place, changed), reason


def _with(node: Node, place: int, *parts: Node) -> Node:
    return node._replace(args=(*node.args[:place], *parts, *node.args[place + 1 :]))


def _is_lagged(node: Node) -> bool:
    timed = node.kind == "index" and (bool(node.symbols() & INDICES) or node.name[0] in "XYWxyw")
    return timed or (node.kind == "call" and node.name.split("_")[0] in ("gamma", "rho", "psi", "pi"))


def _unsigned(term: Node) -> Node:
    return term.args[0] if term.kind == "negative" else term


def _signs(node: Node) -> Iterator[Change]:
    for place, term in enumerate(node.args if node.kind == "add" else ()):
        yield _with(node, place, operation("negative", term)), f"Look at the sign before {pretty(_unsigned(term))}."
    if node.kind == "power" and node.args[1].symbols():
        negated = operation("group", operation("negative", node.args[0]))
        yield _with(node, 0, negated), f"Look at the sign inside {pretty(node)}."


def _lags(node: Node) -> Iterator[Change]:
    for step in (1, -1) if _is_lagged(node) else ():
        time = node.args[0]
        moved = (
            number(int(time.name) + step)
            if time.name.isdigit() and time.name != "0"
            else operation("add", time, number(step))
        )
        yield _with(node, 0, moved), f"Look at the time or lag in {pretty(node)}: it is off by one."


def _powers(node: Node) -> Iterator[Change]:
    if node.kind == "power":
        for step in (1, -1):
            moved = operation("add", node.args[1], number(step))
            yield _with(node, 1, moved), f"Look at the power in {pretty(node)}: it is off by one."
    for place, part in enumerate(node.args if node.kind in ("add", "times", "over", "negative") else ()):
        if (part.label and part.label not in INDICES) or part.kind == "group":
            yield _with(node, place, operation("power", part, number(2))), f"A square is missing from {pretty(part)}."


def _extras(node: Node) -> Iterator[Change]:
    if node.kind in ("add", "times") and len(node.args) > 1:
        word = "term" if node.kind == "add" else "factor"
        for place, part in enumerate(node.args):
            yield _with(node, place), f"The {word} {pretty(_unsigned(part))} does not belong there."


def _missing(factors: list[Node], node: Node) -> Iterator[Change]:
    for place, term in enumerate(node.args if node.kind == "add" else ()):
        for factor in factors if _unsigned(term).kind != "number" else ():
            scaled = operation("times", factor, operation("group", term))
            yield _with(node, place, scaled), f"A factor {pretty(factor)} is missing from {pretty(_unsigned(term))}."
