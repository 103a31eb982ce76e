"""Trying both sides of a step in many draws of the parameters, the times and the lags."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import NamedTuple

import numpy as np

from .evaluate import MOST_WORK, ORDERINGS, Scope, Work, may_be_forecast
from .model import Definitions, Model, unfold
from .statements import Chain
from .tree import INDICES, Node, Unreadable, Unsure, minus, operation
from .values import Value, coordinates, outcome
from .world import World, worlds_of

ENOUGH_WORK = 5000  # after this many terms, a line that has passed its first trials is not tried further
Case = dict[str, float]


@dataclass(frozen=True)
class Setting:
    """What holds at one place in a derivation."""

    model: Model
    definitions: Definitions
    conditions: tuple[Chain, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    second_reading: bool = False
    work: Work = field(default_factory=lambda: Work(most=8 * MOST_WORK))

    @property
    def indices(self) -> frozenset[str]:
        """The letters that range over times and lags."""
        return INDICES - self.model.parameters - self.definitions.keys()

    @property
    def solved(self) -> set[str]:
        """The unknowns that the student has put an equation on."""
        return {name for one in self.constraints for name in one.unknowns}

    @property
    def worlds(self) -> list[World]:
        return worlds_of(self.model, tuple(one for one in self.conditions if not one.symbols() & self.indices))

    def symbols(self, *nodes: Node) -> set[str]:
        """The symbols that formulas depend on, with definitions opened."""
        found: set[str] = set()
        for body, arguments in unfold(nodes, self.definitions):
            found |= body.symbols() - {name.removesuffix("^2") for name in arguments}
            if any(part.name.lower() in ("xtilde", "xbar", "ybar", "wbar") for part in body.walk()):
                found.add("n")
        return found - self.definitions.keys()

    def scope(self, world: World, case: Case, work: Work | None = None) -> Scope:
        return Scope(world, case, self.definitions, work or Work(whole=self.work), second_reading=self.second_reading)


class Constraint(NamedTuple):
    """An equation that the student has imposed on unknown coefficients."""

    left: Node
    right: Node
    unknowns: frozenset[str]
    cases: tuple[Case, ...]  # the lags at which it must hold all at once, if any
    pathwise: bool  # whether the unknowns are estimates, which depend on the data
    solutions: dict[object, Case | None]  # of this and the earlier constraints, by draw


class Failure(NamedTuple):
    """A draw in which two sides differ."""

    scope: Scope
    left: Value
    right: Value


def _candidates(name: str, lag: int, edges: list[int]) -> list[int]:
    """The values that a letter takes: all that a model with this longest lag could tell apart."""
    season = [lag - 1, lag, lag + 1, lag + 2, lag - 2, 2 * lag] if lag > 3 else [lag + 2]
    season += [4, 8, 11, 12, 13, 24] if lag > 12 else []
    lags = [1, 0, 2, 3, 4, *season, *(range(5, lag) if lag < 15 else ())]
    near = [edge + step for edge in edges for step in (0, 1, -1, 2)]
    if name == "h":
        values = [value * sign for value in (*lags, *near) for sign in (1, -1)]
    elif name in "tsnTN":
        values = [5, 4, 7, 6, 3, 9, *([lag + 1, lag + 4, 2 * lag + 3] if lag > 3 else []), *near]
        values = [value for value in values if value > 0 or (edges and min(edges) <= 0)]
    else:
        values = [value for value in (*lags, *near) if value >= (name not in "jikl") or (edges and min(edges) <= 0)]
        values += [-1, -2] if edges and min(edges) <= 0 and name in "jik" else []
    return list(dict.fromkeys(values))


def cases_for(setting: Setting, names: set[str]) -> list[Case]:
    """Values for the times and lags that meet the conditions, and in which each letter takes each of its values."""
    indices, world = setting.indices, setting.worlds[0]
    names = names & indices
    conditions = [one for one in (*setting.model.conditions, *setting.conditions) if one.symbols() & indices]
    for _ in conditions:
        names = names.union(*(one.symbols() & indices for one in conditions if one.symbols() & names))
    conditions = [one for one in conditions if one.symbols() & names]
    key = ("cases", *sorted(names), *conditions)
    if key not in world.memo:
        world.memo[key] = _cover(setting, sorted(names), conditions)
    return world.memo[key]


def _cover(setting: Setting, names: list[str], conditions: list[Chain]) -> list[Case]:
    world, rng = setting.worlds[0], Random(57)
    pools = {}
    for name in names:
        own = [part for one in conditions if name in one.symbols() for side in one.sides for part in side.walk()]
        edges = [round(float(part.name)) for part in own if part.kind == "number" and float(part.name) < 600]
        pool = _candidates(name, world.longest_lag, edges + [1] * (bool(own) and not edges))
        alone = [
            one
            for one in conditions
            if one.symbols() & setting.indices == {name} and not one.symbols() & setting.model.parameters
        ]
        pools[name] = [value for value in pool if meets_all(setting.scope(world, {name: float(value)}), alone)] or pool
    fixed = [
        one.sides
        for one in conditions
        if one.relations == ("=",) and not one.negated and one.sides[0].name in names and one.sides[1].kind != "options"
    ]
    wishes: list[dict[str, int]] = []
    for place in range(max(map(len, pools.values()), default=0)):
        wishes += [{name: pool[place]} for name, pool in pools.items() if place < len(pool)]
    for first, second in ((a, b) for a in names for b in names if a < b and (a in "tsn") == (b in "tsn")):
        gaps = _candidates("h", world.longest_lag, [])[: None if (first, second) == ("s", "t") else 3]
        base = pools[first][0] + (2 * world.longest_lag if first == "s" and len(gaps) > 13 else 0)
        wishes[1:1] = [
            {first: base, second: base + gap}
            for gap in gaps
            if base + gap in pools[second] or (first == "s" and base + gap > 0)
        ]
    cases: list[Case] = []
    for wish in wishes or [{}]:
        if len(wish) == 1 and len(cases) > 7 and any(case.items() >= wish.items() for case in cases):
            continue
        for _ in range(12 if len(names) > 1 else 1):
            case = {name: float(wish.get(name, rng.choice(pool[: 6 + 20 * (_ > 3)]))) for name, pool in pools.items()}
            for left, right in fixed:
                case[left.name] = setting.scope(world, case).number(right)
            if any(
                meets_all(setting.scope(one, case), conditions)
                for one in setting.worlds[: 1 + 7 * bool(setting.model.parameters & INDICES)]
            ):
                cases += [case] * (case not in cases)
                break
    if not cases:
        raise Unsure("No times or lags were found that meet the conditions.")
    return cases


def meets_all(scope: Scope, conditions: Sequence[Chain]) -> bool:
    try:
        return all(scope.meets(one) for one in conditions)
    except ArithmeticError:
        return False


def scopes(setting: Setting, *nodes: Node) -> Iterator[Scope]:
    """The draws in which to try these formulas. Every case meets two worlds, and every world some case."""
    from .unknowns import solve

    names = setting.symbols(*nodes)
    constraints = setting.constraints if names & setting.solved else ()
    for one in constraints:
        names |= setting.symbols(one.left, one.right) - set().union(*one.cases)
    cases, worlds, work = cases_for(setting, names), setting.worlds, Work(whole=setting.work)
    structural = [
        one
        for one in setting.conditions
        if one.symbols() & setting.model.parameters and one.symbols() & cases[0].keys()
    ]
    for turn in range(max(len(worlds), 2 * len(cases))):
        if work.done > ENOUGH_WORK and turn >= min(3, max(2, len(cases))):
            return
        lap, place = divmod(turn, len(cases))
        scope = setting.scope(worlds[(turn if len(cases) % 2 else turn + lap) % len(worlds)], cases[place], work)
        if meets_all(scope, structural) and (solved := solve(scope, constraints) if constraints else scope):
            yield solved


def evaluate(scope: Scope, *nodes: Node) -> list[Value] | None:
    """The values of formulas, or None if one has no value in this draw."""
    try:
        with np.errstate(all="ignore"):
            return [scope.value(node) for node in nodes]
    except Unreadable:
        raise
    except (ArithmeticError, ValueError):
        return None
    except RecursionError:
        raise Unsure("The definitions go too deep to work out.") from None


def close(left: Value, right: Value, slack: float | np.ndarray = 1e-9) -> bool:
    ours, theirs = coordinates(left, right)
    return bool((np.abs(ours - theirs) <= 2e-8 * max(np.abs(ours).max(), np.abs(theirs).max()) + slack).all())


def _rounding(scope: Scope, left: Node, right: Node, pair: list[Value]) -> float:
    """How far apart the sides could be put by the rounding of their decimals. The model's own are exact."""
    gap, total = minus(left, right), 0.0
    for part in {part for part in gap.walk() if part.kind == "number" and "." in part.name and "e" not in part.name}:
        whole, decimals = part.name.split(".")
        if float(part.name) in scope.world.model.decimals or (len(decimals) < 2 and not whole.strip("0")):
            continue
        nudged = Node("number", repr(float(part.name) + 0.501 * 10.0 ** -len(decimals)))
        for side, value in zip((left, right), pair, strict=True):
            if moved := evaluate(scope, side.rewrite({part: nudged}.get)):
                total += float(np.abs(np.subtract(*coordinates(moved[0], value))).max())
    return total


def find_failure(setting: Setting, left: Node, right: Node, relation: str = "=") -> Failure | None:
    """The first draw in which `left relation right` is false, or None if it holds in all."""
    parts = [part for one in unfold([left, right], setting.definitions) for part in one.body.walk()]
    tiny = any(part.name == "exp" or part.kind == "product" or part == Node("symbol", "e") for part in parts)
    slack = 1e-6 if any(part.kind == "derivative" for part in parts) or setting.constraints else 1e-9
    slack *= min(1.0, *(abs(value) for value in setting.model.decimals if value), 1.0) if setting.model.noises else 1
    passed = 0
    for scope in scopes(setting, left, right):
        if not (pair := evaluate(scope, left, right)):
            continue
        try:
            if any(one.pathwise for one in setting.constraints):
                pair = [outcome(value) for value in pair]
            same = close(pair[0], pair[1], 1e-300 if tiny and 0.0 not in pair and slack < 1e-7 else slack)
            same = same or close(pair[0], pair[1], _rounding(scope, left, right, pair))
        except ArithmeticError:
            continue
        if relation in ("=", ":="):
            holds = same
        elif all(isinstance(value, float) for value in pair):
            holds = relation == "!=" or same or ORDERINGS[relation](*map(outcome, pair))
        else:
            raise Unsure("An inequality between random variables cannot be checked.")
        if not holds:
            return Failure(scope, *pair)
        passed += 1
    if not passed:
        raise Unsure("It has no value in any draw: look for a division by 0, or a sum that does not converge.")
    return None


def holds(setting: Setting, left: Node, right: Node) -> bool:
    """Whether two formulas are surely equal."""
    try:
        return find_failure(setting, left, right) is None
    except (Unsure, Unreadable):
        return False


def other_readings(setting: Setting, left: Node, right: Node) -> Iterator[tuple[Setting, Node, Node]]:
    """The other usual meanings of a/2b, E(X + Y)^2, phi(1), X_3^2, X_{n+1}^n and X~, and of X[0] beside W~."""
    parts = [part for one in unfold([left, right], setting.definitions) for part in one.body.walk()]
    if any(
        part.name == "loose"
        or (part.kind == "forecast" and part.name in ("X", "MSE"))
        or (part.kind == "call" and part.name.lower() in ("phi", "theta") and part.args[0].name == "1")
        or may_be_forecast(part)
        or part.name.lower() == "xtilde"
        for part in parts
    ):
        yield replace(setting, second_reading=True), left, right
    if any(part.name.endswith("tilde") for part in parts):

        def observed(part: Node) -> Node | None:
            if part.kind == "index" and part.name in ("X", "x"):
                return operation("observed", part)
            return part if part.kind == "forecast" else None

        yield setting, left.rewrite(observed), right.rewrite(observed)


def agree(setting: Setting, left: Node, right: Node) -> bool:
    """Whether two formulas are equal on some reading."""
    return holds(setting, left, right) or any(holds(*reading) for reading in other_readings(setting, left, right))
