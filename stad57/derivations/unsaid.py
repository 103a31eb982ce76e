"""What a hand-written step leaves unsaid: the time of X, the limits of a sum, and what follows "+ ..."."""

from __future__ import annotations

from collections.abc import Iterator

from .model import OPERATORS, key_of
from .statements import read_formula
from .tree import DOTS, INDICES, UNSTATED, Node, Unsure, minus, number, operation, symbol
from .trials import Setting, agree, holds
from .typeset import pretty
from .unknowns import unknowns_in

USUAL_LIMITS = [
    tuple(map(read_formula, limits.split("..")))
    for limits in ["0..inf", "1..inf", "1..t", "1..n", "-inf..inf", "0..t-1", "2..n"]
]


def untimed(setting: Setting, *sides: Node) -> list[Node]:
    """Each place where a series is named with no time, as X is in Var(X)."""
    model, definitions = setting.model, setting.definitions
    return [
        part
        for side in sides
        for part in side.walk()
        if part.kind == "symbol"
        and part.name not in {*model.parameters, *INDICES, *OPERATORS, *definitions}
        and (part.name[0].isupper() or part.name in ("x", "w"))
        and (model.find_series(part.name) or f"{part.name}[]" in definitions)
    ]


def at_time_t(setting: Setting, side: Node) -> Node:
    return side.rewrite({part: Node("index", part.name, (symbol("t"),)) for part in untimed(setting, side)}.get)


def is_general_rule(setting: Setting, left: Node, right: Node) -> bool:
    """Whether a step is a true rule about variables that the model does not have, as with Var(aX + bY).

    Raises Unsure if it has such variables and is not true of them all: the writer may have had a condition in mind.
    """
    arguments = [arg for side in (left, right) for part in side.walk() if part.kind == "moment" for arg in part.args]
    strangers = {
        name
        for arg in arguments
        if not any(part.kind in ("index", "call") or key_of(part, setting.definitions) for part in arg.walk())
        for name in unknowns_in(setting, arg) | (arg.symbols() & {"B", "z"})
        if (name.isupper() or name in ("y", "z")) and not untimed(setting, symbol(name))
    }
    if not strangers or not setting.model.noises:
        return False
    variables = {*map(symbol, strangers), *untimed(setting, left, right)}
    shocks = [read_formula(f"{setting.model.noises[0]}[{time}]") for time in range(1, 5)]

    def anything(part: Node) -> Node | None:
        terms = (operation("times", symbol(f"weight{part.name}{j}"), one) for j, one in enumerate([number(1), *shocks]))
        return operation("add", *terms) if part in variables else None

    if holds(setting, left.rewrite(anything), right.rewrite(anything)):
        return True
    name = min(strangers)
    raise Unsure(f"As a general rule, this needs a condition. If {name} is a particular variable, define it first.")


def completed(setting: Setting, left: Node, right: Node) -> tuple[Node, Node]:
    """The step with usual limits on any bare sum, and less a closing tag such as (2), if that makes it true."""
    if all(UNSTATED not in side.walk() for side in (left, right)) and _untagged(right) == right:
        return left, right
    return next((pair for pair in _completions(left, right) if agree(setting, *pair)), (left, right))


def _completions(left: Node, right: Node) -> Iterator[tuple[Node, Node]]:
    ranges = [part.args[1:] for side in (left, right) for part in side.walk() if part.kind in ("sum", "product")]
    stated = [limits for limits in ranges if UNSTATED not in limits]
    for limits in dict.fromkeys([*stated, *USUAL_LIMITS]) if stated != ranges else ():
        for ending in dict.fromkeys([right, _untagged(right)]):
            yield _limited(left, limits), _limited(ending, limits)
    yield left, right
    yield left, _untagged(right)


def _limited(node: Node, limits: tuple[Node, ...]) -> Node:
    args = [_limited(arg, limits) for arg in node.args]
    if node.kind in ("sum", "product"):
        args[1:] = [usual if arg == UNSTATED else arg for arg, usual in zip(args[1:], limits, strict=True)]
    return node._replace(args=tuple(args))


def _untagged(side: Node) -> Node:
    if side.kind == "times" and side.args[-1].name == "tag":
        return side.args[0] if len(side.args) == 2 else side._replace(args=side.args[:-1])
    if side.kind in ("add", "negative"):
        return side._replace(args=(*side.args[:-1], _untagged(side.args[-1])))
    return side


def refuse_complex_numbers(*sides: Node) -> None:
    for part in (part for side in sides for part in side.walk()):
        raised = part.name == "exp" or (part.kind == "power" and part.args[0] == symbol("e"))
        if raised and "i" in part.args[-1].symbols() and part.args[-1].symbols() & {"pi", "omega"}:
            raise Unsure("Complex numbers cannot be checked. Pair the lags h and −h, to write it with cosines.")


def is_own_predictor(setting: Setting, name: Node, body: Node) -> bool:
    """Whether X̂[t] = … gives the best predictor from just the values that it shows, as the PACF's definition does."""
    series = setting.model.find_series(name.name.removesuffix("hat")) if name.name.endswith("hat") else None
    given = [part for part in body.walk() if part.kind == "index" and setting.model.find_series(part.name) == series]
    if name.kind != "index" or not series or not given or key_of(name, setting.definitions):
        return False
    return holds(setting, Node("predict", "P", (name._replace(name=series), *given)), body)


def refuse_trailing_dots(setting: Setting, left: Node, right: Node) -> None:
    """Dots may stand for shocks that follow no pattern. That is no slip, if those shown have the right weights."""
    written = right.args[0] if right.kind == "series" else right
    if written.kind != "add" or written.args[-1] != DOTS:
        return
    shown = written._replace(args=written.args[:-1])
    shocks = [part for part in shown.walk() if setting.model.find_series(part.name) in setting.model.noises]
    if shocks and all(holds(setting, Node("moment", "Cov", (minus(left, shown), one)), number(0)) for one in shocks):
        raise Unsure(f"The terms as far as {pretty(shocks[-1])} are right. What the dots stand for cannot be checked.")
