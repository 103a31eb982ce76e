"""The value of a formula, in one world and at given times and lags."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from . import predictors, quantities
from .ellipsis import STEP
from .model import OPERATORS, Definition, Definitions, key_of
from .statements import Chain
from .tree import DOTS, INDICES, Node, Undefined, Unreadable, Unsure
from .values import Operator, Outcome, Value, add, expectation, multiply, outcome, power, scale, size, subtract

if TYPE_CHECKING:
    from .slips import Slip
    from .world import World

MOST_TERMS, MOST_WORK, FAR = 2000, 60_000, 300
ELEMENTARY: dict[str, Callable[..., float]] = {
    "log": math.log, "exp": math.exp, "sqrt": math.sqrt, "abs": abs, "min": min, "max": max, "cos": math.cos,
    "sin": math.sin, "tan": math.tan, "arccos": math.acos, "floor": math.floor, "ceil": math.ceil, "mod": operator.mod,
}  # fmt: skip
ORDERINGS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
LEVELS = {"mu", "delta", "c"}  # constants that an operator acts on, where it would only be scaled by phi or theta


@dataclass
class Work:
    """A count of the terms summed and the definitions opened, so that no line can run for long."""

    done: int = 0
    most: int = MOST_WORK
    whole: Work | None = None  # the count for the whole derivation

    def spend(self, amount: int = 1) -> None:
        self.done += amount
        if self.whole:
            self.whole.spend(amount)
        if self.done > self.most:
            raise Unsure("This takes too long to work out. Split it into smaller steps.")


@dataclass(slots=True)
class Scope:
    world: World
    variables: dict[str, float] = field(default_factory=dict)
    definitions: Definitions | None = None  # the model's and the student's, when those differ from the model's alone
    work: Work = field(default_factory=Work)
    shift: int = 0  # the power of B in force
    second_reading: bool = False  # of notation that has two
    slip: Slip | None = None
    stand_in: Callable[[str, int], Value] | None = None  # for every series, while an equation is being taken apart

    def at(self, variables: dict[str, float], shift: int | None = None) -> Scope:
        shift = self.shift if shift is None else shift
        variables = self.variables | variables if variables else self.variables
        return Scope(
            self.world, variables, self.definitions, self.work, shift, self.second_reading, self.slip, self.stand_in
        )

    def value(self, node: Node) -> Value:
        return RULES[node.kind](self, node)

    def number(self, node: Node) -> float:
        value = self.value(node)
        if not isinstance(value, float):
            raise Unreadable("A plain number is needed in a subscript, a lag or a condition.")
        return value

    def whole(self, node: Node) -> int:
        value = (self.at({}, 0) if self.shift else self).number(node)
        if abs(value) > 1e9:
            raise Unreadable("This subscript or limit is too large.")
        if abs(value - round(value)) > 1e-9:
            if strange := sorted(
                node.symbols() - INDICES - self.variables.keys() - self.world.model.definitions.keys()
            ):
                raise Unreadable(
                    f"{strange[0]} is not a whole number. For times and lags use t, s, n, h, m, k, j or i."
                )
            raise Undefined
        return round(value)

    def series(self, name: str, time: int) -> Value:
        """Any series or sequence at a time: the model's, the student's, or plain data."""
        model = self.world.model
        own = self.definitions.get(f"{name}[]") if self.definitions else None
        if (found := model.find_series(name)) and (not own or name == found):
            return (self.stand_in or self.world.series)(found, time)
        if (name, time) in model.starts:
            return self.at({}, 0).value(model.starts[name, time])
        if own := own or model.definitions.get(f"{name}[]"):
            return self._term(name, time, own)
        return quantities.sequence(self, name, time)

    def _term(self, name: str, time: int, definition: Definition) -> Value:
        """A term of a defined sequence. One that refers to itself starts from a plain symbol, such as a0."""
        model, memo = self.world.model, self.world.memo
        if ("recursive", name) not in memo:
            memo["recursive", name] = name in model.equations and quantities.refers_to_itself(model, name)
        if not memo["recursive", name]:
            return self.open(definition, [float(time)], 0)
        first = min((at for own, at in model.starts if own == name), default=None)
        if time < (first or 0) and first is not None:
            raise Undefined
        if time <= 0 and first is None:
            return self.world.draw(f"{name}{time}")
        key = (name, time, *(item for item in self.variables.items() if item[0] not in INDICES))
        if key not in memo:
            memo[key] = self.open(definition, [float(time)], 0)
        return memo[key]

    def open(self, definition: Definition, values: list[float], shift: int | None = None) -> Value:
        self.work.spend()
        bound = {}
        for name, value in zip(definition.arguments, values, strict=False):
            bound[name.removesuffix("^2")] = math.sqrt(value) if name.endswith("^2") else value
        return self.at(bound, shift).value(definition.body)

    def lookup(self, node: Node) -> tuple[str | Node, Definition] | None:
        for definitions in (self.world.model.definitions, self.definitions or {}):
            if key := key_of(node, definitions):
                return key, (self.definitions or {}).get(key) or definitions[key]
        return None

    def symbol(self, name: str) -> Value:
        if name in self.variables:
            return self.variables[name] - (self.shift if name == "t" else 0)
        if found := self.lookup(Node("symbol", name)):
            return self.open(found[1], [])
        if name in self.world.model.parameters:
            return self.world.draw(name)
        if name in OPERATORS:
            return Operator(np.array([1.0]), 1) if name == "B" else Operator(np.array([1.0, -1.0]))
        return quantities.constant(self, name)

    def meets(self, condition: Chain) -> bool:
        if condition.negated:
            return not self.meets(condition._replace(negated=False))
        sides = condition.sides
        if condition.relations == ("->",):
            return True
        if sides[-1].kind == "options":
            return self._listed(self.number(sides[0]), sides[-1].args) == (condition.relations[0] == "=")
        values = [round(self.number(side), 11) for side in sides]
        if not set(condition.relations) <= ORDERINGS.keys():
            raise Unreadable("A condition uses =, <, <=, >, >= or !=, as in: for h >= 1.")
        return all(ORDERINGS[sign](a, b) for sign, a, b in zip(condition.relations, values, values[1:], strict=False))

    def _listed(self, value: float, options: tuple[Node, ...]) -> bool:
        """Whether a value is among 0, 1, ..., n or 0, ±1, ±2, ...."""
        if DOTS not in options:
            return value in map(self.number, options)
        place = options.index(DOTS)
        before, after = (
            [self.number(one) for one in part if one != DOTS] for part in (options[:place], options[place:])
        )
        if len(before) > 1 and before[-1] == -before[-2] != 0:
            value, before, after = abs(value), sorted(set(map(abs, before))), [abs(one) for one in after]
        step = before[-1] - before[-2] if len(before) > 1 else 1
        inside = bool(step) and (value - before[-1]) % step == 0 and (value - before[-1]) * step >= 0
        if after:
            between = (value - before[0]) * step >= 0 and (after[-1] - value) * step >= 0
            return between and (value in before or inside or value in after)
        return value in before or inside


def _index(scope: Scope, node: Node) -> Value:
    if (label := node.label) in scope.variables:
        return scope.variables[label]
    if (found := scope.lookup(node)) and not str(found[0]).endswith("[]"):
        return scope.open(found[1], [])
    if label and label in scope.world.model.parameters:
        return scope.world.draw(label)
    if node.name in ("nabla", "Delta"):
        return subtract(1.0, power(Operator(np.array([1.0]), 1), float(scope.whole(node.args[0]))))
    if found and len(node.args) > 1:
        return scope.open(found[1], [float(scope.whole(arg)) for arg in node.args])
    if not found and (value := quantities.doubly_indexed(scope, node)) is not None:
        return value
    moves = scope.shift and (
        scope.world.model.find_series(node.name)
        or "t" in node.symbols()
        or len(node.name) == 1
        or node.name[0].isupper()
    )
    return scope.series(node.name, scope.whole(node.args[0]) - (scope.shift if moves else 0))


def _call(scope: Scope, node: Node) -> Value:
    if found := scope.lookup(node):
        if isinstance(found[0], Node):
            return scope.open(found[1], [])
        if len(node.args) != len(found[1].arguments):
            raise Unreadable(f"{node.name} takes {len(found[1].arguments)} argument(s).")
        values = dict(zip(found[1].arguments, map(scope.value, node.args), strict=True))
        if all(isinstance(value, float) for value in values.values()):
            return scope.open(found[1], list(map(outcome, values.values())))
        scope.work.spend()
        given = dict(zip(found[1].arguments, node.args, strict=True))
        if all(arg.label == name for name, arg in given.items()):
            return scope.value(found[1].body)
        return scope.value(found[1].body.rewrite(lambda part: given.get(part.label or "")))
    if node.name not in ELEMENTARY:
        return quantities.function(scope, node)
    arguments = [scope.value(arg) for arg in node.args]
    result = float(ELEMENTARY[node.name](*map(outcome, arguments)))
    return result if all(isinstance(value, float) for value in arguments) else Outcome(result)


def _times(scope: Scope, node: Node) -> Value:
    """A product. An operator acts on all that is to its right, once that holds a series, a time or a level."""
    product: Value = 1.0
    for place, factor in enumerate(node.args):
        value = scope.value(factor)
        if isinstance(product, Operator) and not isinstance(value, Operator):
            rest = Node("times", "", node.args[place:])
            differenced = any(part.name in ("nabla", "Delta") for part in node.args[place - 1].walk())
            if not isinstance(value, float) or differenced or _varies(factor):
                return _apply(scope, product, rest)
        product = multiply(product, value)
    return product


def _varies(node: Node) -> bool:
    return bool(node.symbols() & {"t", "n", *LEVELS}) and node.kind != "power" or "t" in node.symbols()


def _apply(scope: Scope, polynomial: Operator, operand: Node) -> Value:
    used = np.flatnonzero(np.abs(polynomial.coefficients) > 1e-13)
    if len(used) > 600:
        raise Unsure("This operator's weights do not die away.")
    scope.work.spend(len(used))
    shifted = (scope.at({}, scope.shift + polynomial.lowest + int(j)).value(operand) for j in used)
    return add([scale(float(polynomial.coefficients[j]), value) for j, value in zip(used, shifted, strict=True)])


def _over(scope: Scope, node: Node) -> Value:
    top, bottom = node.args
    if node.name == "loose" and scope.second_reading:
        return scope.value(Node("times", "", (Node("over", "", (top, bottom.args[0])), *bottom.args[1:])))
    inverse = power(scope.value(bottom), -1.0)
    if (
        isinstance(inverse, Operator)
        and not isinstance(value := scope.value(top), Operator)
        and (not isinstance(value, float) or _varies(top))
    ):
        return _apply(scope, inverse, top)
    return multiply(scope.value(top), inverse)


def may_be_forecast(node: Node) -> bool:
    """Whether a power's exponent could be the time of the last observation, as in X_3^2."""
    if node.kind != "power":
        return False
    base, exponent = node.args
    timed = base.kind == "index" and bool(base.label) and base.name.lower() in ("x", "xtilde", "wtilde")
    return timed and exponent.kind == "number"


def _power(scope: Scope, node: Node) -> Value:
    base, exponent = node.args
    if scope.second_reading and may_be_forecast(node):
        return scope.value(Node("forecast", "X", node.args))  # X_3^2
    raised = scope.value(exponent)
    if isinstance(raised, float) and abs(raised) > 1e4 and not exponent.symbols():
        raise Unreadable("This power is too large.")
    return power(scope.value(base), raised)


def _sum(scope: Scope, node: Node) -> Value:
    body, low, high = node.args
    first, last = (scope.number(bound) for bound in (low, high))

    def term(j: int) -> Value:
        scope.work.spend()
        return scope.at({node.name: float(j)}).value(body)

    if math.isinf(first) or math.isinf(last):
        if node.kind == "product":
            raise Unsure("An infinite product cannot be checked.")
        middle = scope.whole(low) if math.isfinite(first) else scope.whole(high) + 1 if math.isfinite(last) else 0
        with scope.world.traced_back():
            above = _until_small(scope, term, middle, 1) if math.isinf(last) else []
            return add(above + (_until_small(scope, term, middle - 1, -1) if math.isinf(first) else []))
    start, stop = scope.whole(low), scope.whole(high) + 1
    inner = [part for part in body.walk() if part.kind in ("sum", "product")] if stop - start > 99 else []
    if any(part.args[2].kind == "number" and float(part.args[2].name) * (stop - start) > MOST_WORK for part in inner):
        raise Unreadable("These sums have too many terms. Use a letter, such as n, or inf.")
    if stop - start > MOST_TERMS:
        raise Unreadable(f"A sum of over {MOST_TERMS} terms is too large. Use a letter, such as n, or inf.")
    if (stop <= start and node.name == STEP) or (stop < start and low.symbols() | high.symbols()):
        raise Undefined  # the writer had in mind limits that are in order
    terms = [term(j) for j in range(start, stop)]
    if node.kind == "sum":
        return add(terms)
    product: Value = 1.0
    for value in terms:
        product = multiply(product, value)
    return product


def _until_small(scope: Scope, term: Callable[[int], Value], start: int, step: int) -> list[Value]:
    """The terms of an infinite sum, for as long as they matter. A term may be 0 until the index passes a lag."""
    patience = scope.world.longest_lag + 3
    least = patience + max(
        (abs(value) for name, value in scope.variables.items() if name in INDICES - {"t", "n"} or name == STEP),
        default=0,
    )
    terms: list[Value] = []
    largest, quiet = 0.0, 0
    while quiet < patience or len(terms) < least + (0 if largest else 30):
        terms.append(term(start + step * len(terms)))
        latest = size(terms[-1])
        largest = max(largest, latest)
        quiet = quiet + 1 if latest <= 1e-11 * largest or latest < 1e-15 else 0
        if len(terms) > MOST_TERMS or largest > 1e30:
            raise Undefined
    return terms


def _steps(scope: Scope, node: Node) -> Value:
    """How many steps the dots stand for: see `ellipsis`."""
    values = [scope.number(arg) for arg in node.args]
    if node.name == "alone":  # a gap such as t - 1 is meant to keep the sign that it has when t is large
        large = scope.at({name: 1000.0 * (1 + (name in "tn")) for name in INDICES & scope.variables.keys()})
        counts = [value * math.copysign(1, large.number(arg)) for value, arg in zip(values, node.args, strict=True)]
        return min(counts, key=abs)
    half = len(values) // 2
    counts = [gap / pace for gap, pace in zip(values[:half], values[half:], strict=True) if pace]
    if len(set(counts)) != 1:
        raise Undefined
    return counts[0]


def _observed(scope: Scope, node: Node) -> Value:
    """A value of the series, where those before time 1 are taken to be at the mean."""
    value = scope.value(node.args[0])
    return value if scope.whole(node.args[0].args[0]) > 0 else expectation(value)


def _series(scope: Scope, node: Node) -> Value:
    return scope.value(node.args[1])


def _pace(scope: Scope, node: Node) -> Value:
    gap, count = map(scope.number, node.args)
    return gap / count if count else 0.0


def _limit(scope: Scope, node: Node) -> Value:
    if scope.number(node.args[1]) != math.inf:
        raise Unsure("Only a limit at infinity can be checked.")
    hidden = node.name not in node.args[0].symbols() or quantities.has_moments(node, scope.definitions or {})
    if hidden and node.name in scope.world.model.parameters:
        raise Unsure("A limit in a parameter is checked only on a formula that is written out in it.")
    scope.work.spend(FAR)
    near, far = (scope.at({node.name: float(at)}).value(node.args[0]) for at in (FAR // 2 + 1, FAR))
    if abs(outcome(subtract(near, far))) > 1e-9:
        raise Unsure("This limit is not reached quickly enough to check.")
    return far


def _derivative(scope: Scope, node: Node) -> Value:
    name = node.name.removesuffix("^2")
    if quantities.has_moments(node, scope.definitions or {}) and name in scope.world.model.parameters:
        raise Unsure("Write the moments out in terms of the parameters before differentiating.")
    squared, at = name != node.name, outcome(scope.at({}, 0).symbol(name))
    at = at * at if squared else at
    step = 2e-4 * max(abs(at), 0.05)
    scope.work.spend(4)
    points = [(weight, at + steps * step) for weight, steps in ((1, -2), (-8, -1), (8, 1), (-1, 2))]
    values = [(weight, scope.at({name: math.sqrt(x) if squared else x}).value(node.args[0])) for weight, x in points]
    return add([scale(weight / (12 * step), value) for weight, value in values])


def _misplaced(scope: Scope, node: Node) -> Value:
    raise Unsure("The pattern behind the dots is unclear. Write more terms, or a sum such as sum(phi^j, j=0..inf).")


def _unstated(scope: Scope, node: Node) -> Value:
    raise Unreadable("No usual limits make this sum right. Give its own, as in sum(phi^j, j=0..inf), to see why.")


RULES: dict[str, Callable[[Scope, Node], Value]] = {
    "number": lambda scope, node: float(node.name),
    "symbol": lambda scope, node: scope.symbol(node.name),
    "group": lambda scope, node: scope.value(node.args[0]),
    "negative": lambda scope, node: scale(-1.0, scope.value(node.args[0])),
    "add": lambda scope, node: add([scope.value(arg) for arg in node.args]),
    "times": _times, "over": _over, "power": _power, "index": _index, "call": _call,
    "sum": _sum, "product": _sum, "series": _series, "observed": _observed,
    "steps": _steps, "pace": _pace,
    "limit": _limit, "derivative": _derivative, "dots": _misplaced, "options": _misplaced,
    "unstated": _unstated,
    "moment": quantities.moment, "predict": predictors.predict, "forecast": predictors.forecast,
}  # fmt: skip
