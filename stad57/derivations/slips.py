"""Why a step is wrong: a usual slip that would make it right, or else a counterexample."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .evaluate import MOST_WORK, Scope, Work
from .mends import mends
from .model import written_out
from .named_models import HIDDEN
from .statements import Chain, read_formula, read_line
from .tree import INDICES, Node, Unreadable, Unsure, minus, number, operation, symbol
from .trials import Failure, Setting, close, evaluate, holds, scopes
from .typeset import pretty
from .values import Linear, Loading, Quadratic, Value, add, coordinates, covariance, expectation, scale, subtract


def _named(scope: Scope, name: str, time: int) -> str:
    """A variable, with its time counted from t or n where the line has one."""
    base = next((letter for letter in "tns" if letter in scope.variables), None)
    gap = time - round(scope.variables[base]) if base else time
    return pretty(read_formula(f"{name}[{base}{f'{gap:+}' if gap else ''}]" if base else f"{name}[{time}]"))


def _single(term: Loading) -> Linear:
    return Linear({term: 1.0})


@dataclass
class Slip:
    """A wrong rule. Each method gives the value under that rule, or None to leave the right rule in force."""

    name = ""
    reason: str = ""

    def moment(self, scope: Scope, node: Node, values: list[Value]) -> Value | None:
        if node.name == "E" and isinstance(square := values[0], Quadratic):
            products = (
                c * (self.covariance(scope, a, b) + expectation(a) * expectation(b)) for c, a, b in square.products
            )
            return expectation(square.rest) + sum(products)
        first, second = values[0], values[-1]
        if node.name in ("Var", "Cov") and isinstance(first, Linear) and isinstance(second, Linear):
            return self.covariance(scope, first, second)
        return None

    def covariance(self, scope: Scope, first: Linear, second: Linear) -> float:
        scope.work.spend(len(first.terms) * len(second.terms))
        pairs = itertools.product(first.terms.items(), second.terms.items())
        return sum(self.pair(scope, a, b, c, d) for (a, c), (b, d) in pairs if c and d)

    def pair(self, scope: Scope, a: Loading, b: Loading, c: float, d: float) -> float:
        """What Cov(c a, d b) is taken to be."""
        return c * d * a.inner(b)

    def forecast(self, scope: Scope, target: Linear, origin: int) -> Value | None:
        return None


class ShockDropped(Slip):
    name = "shock taken as uncorrelated"

    def pair(self, scope: Scope, a: Loading, b: Loading, c: float, d: float) -> float:
        noises = scope.world.model.noises
        shock, series = (a, b) if a.name in noises else (b, a)
        if shock.name in noises and series.name and series.name not in noises and abs(a.inner(b)) > 1e-9:
            w, x = _named(scope, shock.name, shock.time), _named(scope, series.name, series.time)
            self.reason = self.reason or f"Cov({w}, {x}) is not 0, because {x} contains {w}."
            return 0.0
        return c * d * a.inner(b)


class CrossTermsDropped(Slip):
    name = "covariance term left out"

    def pair(self, scope: Scope, a: Loading, b: Loading, c: float, d: float) -> float:
        if a is not b and a.name and b.name and abs(a.inner(b)) > 1e-9:
            first, second = _named(scope, a.name, a.time), _named(scope, b.name, b.time)
            self.reason = self.reason or f"{first} and {second} are correlated, so their covariance cannot be left out."
        return c * d * a.inner(b) if a is b else 0.0


class Unsquared(Slip):
    name = "constant not squared"

    def pair(self, scope: Scope, a: Loading, b: Loading, c: float, d: float) -> float:
        if a is b and c == d != 1:
            self.reason = "A constant comes out of a variance squared: Var(aX) = a² Var(X)."
            return c * a.inner(b)
        return c * d * a.inner(b)


class MinusKept(Slip):
    name = "minus sign not squared"

    def pair(self, scope: Scope, a: Loading, b: Loading, c: float, d: float) -> float:
        if a is b and c == d < 0:
            self.reason = "A minus sign is squared with its constant, so variances add: Var(−aX) = a² Var(X)."
            return -c * d * a.inner(b)
        return c * d * a.inner(b)


class FutureShockCounted(Slip):
    name = "later shock taken as correlated"

    def pair(self, scope: Scope, a: Loading, b: Loading, c: float, d: float) -> float:
        shock, other = (a, b) if a.name in scope.world.model.noises else (b, a)
        if shock.name in scope.world.model.noises and other.name and shock.time > other.time and abs(a.inner(b)) < 1e-9:
            w, x = _named(scope, shock.name, shock.time), _named(scope, other.name, other.time)
            self.reason = self.reason or f"Cov({w}, {x}) is 0, because {w} comes after everything in {x}."
            return c * d * shock.inner(shock)
        return c * d * a.inner(b)


class MeanForgotten(Slip):
    name = "mean forgotten"

    def moment(self, scope: Scope, node: Node, values: list[Value]) -> Value | None:
        if node.name == "E" and isinstance(square := values[0], Quadratic):
            self.reason = "The mean is not 0 here, so E(XY) is Cov(X, Y) + E(X) E(Y)."
            return expectation(square.rest) + sum(c * covariance(a, b) for c, a, b in square.products)
        return None


class PastShockDropped(Slip):
    name = "known shock dropped from a forecast"

    def forecast(self, scope: Scope, target: Linear, origin: int) -> Value | None:
        if shocks := [term for term in target.terms if term.name in scope.world.model.noises and term.time <= origin]:
            self.reason = f"{_named(scope, shocks[0].name, shocks[0].time)} is in the past, so its forecast is not 0."
            return add(
                [
                    target.constant,
                    *(
                        scale(c, _single(term))
                        for term, c in target.terms.items()
                        if term.time <= origin and term not in shocks
                    ),
                ]
            )
        return None


class Finding(NamedTuple):
    slip: str | None  # a name only for a misunderstanding, which an instructor would want counted
    reason: str


class Mistake(NamedTuple):
    """What an earlier, wrong line took something to be."""

    line: int
    subject: Node
    value: Node


def explain(
    setting: Setting,
    left: Node,
    right: Node,
    relation: str,
    failure: Failure,
    shown: Sequence[Sequence[Node]] = (),
    mistakes: Sequence[Mistake] = (),
) -> tuple[str, str | None]:
    """The message for a wrong step, and the short name of its slip if it is a usual one.

    `shown` has the lists of formulas that were found equal above. The last list ends in `left`.
    """
    findings = itertools.chain(
        _carried(setting, left, right, mistakes),
        _findings(setting, left, right, failure, shown),
        _mended(setting, left, right),
    )
    try:
        gap = _simple_gap(setting, left, right) if relation == "=" else ""
        found = next(findings, None) if relation == "=" else None
    except (Unsure, Unreadable, ArithmeticError):
        gap, found = "", None
    if found and not found.slip:
        return f"{found.reason} {_counterexample(setting, left, right, failure)}", None
    if found:
        lead = f"{gap}: " if gap and found.slip in (ShockDropped.name, CrossTermsDropped.name) else ""
        return lead + found.reason, found.slip
    return (f"{gap}. " if gap else "") + _counterexample(setting, left, right, failure), None


def _put_in(side: Node, subject: Node, value: Node) -> Node:
    """A side with a value put in for its subject. γ_Y(h) is first written as the covariance that it is."""
    if side.kind == "call" and subject.kind == "index" and side.name == f"gamma_{subject.name.lower()}":
        time = subject.args[0]
        if time.kind == "symbol" and len(side.args) == 1:
            earlier = value.rewrite({time: operation("group", minus(time, side.args[0]))}.get)
            return Node("moment", "Cov", (value, earlier))
    return side.rewrite({subject: operation("group", value)}.get)


def _carried(setting: Setting, left: Node, right: Node, mistakes: Sequence[Mistake]) -> Iterator[Finding]:
    """A step that would be right if an earlier, wrong line were."""
    for line, subject, value in mistakes[-4:]:
        ours, theirs = (_put_in(side, subject, value) for side in (left, right))
        if (ours, theirs) != (left, right) and holds(setting, ours, theirs):
            yield Finding(None, f"It carries on the slip of line {line}. Mend that line first.")


def _mended(setting: Setting, left: Node, right: Node) -> Iterator[Finding]:
    """One small change that makes the step right. The search has its own allowance, so later lines keep theirs."""
    setting = replace(setting, work=Work(most=MOST_WORK))
    for slip, reason, ours, theirs in itertools.islice(mends(setting.model, left, right), 150):
        if holds(setting, ours, theirs) and ours != theirs:
            yield Finding(slip, reason)


def _findings(
    setting: Setting, left: Node, right: Node, failure: Failure, shown: Sequence[Sequence[Node]]
) -> Iterator[Finding]:
    forms = [side for sides in shown[-1:] for side in sides[:-1]][-3:]  # what the left side was, earlier in its chain
    for form in (left, *forms):
        yield from _reversed_lag(setting, form, right)
    yield from _conditions(setting, left, right, failure)
    yield from _future_shock(setting, left, right, failure)
    for side, other in ((right, left), (left, right)):
        for part in [part for part in side.walk() if part.kind == "sum" and part.name in INDICES][:3]:
            for place, step in itertools.product((1, 2), (1, -1)):
                bounds = [
                    operation("add", arg, number(step)) if at == place else arg for at, arg in enumerate(part.args)
                ]
                if holds(setting, side.rewrite({part: part._replace(args=tuple(bounds))}.get), other):
                    end = "starts" if place == 1 else "ends"
                    yield Finding(
                        "sum's limit off by one",
                        f"Look at where the sum {end}: the two sides differ by one term there.",
                    )
    summed = all(any(part.kind == "sum" for part in side.walk()) for side in (left, right))
    if summed and holds(setting, left.rewrite(_without_first_term), right.rewrite(_without_first_term)):
        reason = "The first term of the sum does not follow the pattern of the rest. Take it out of the sum."
        yield Finding("first term of a sum", reason)
    worked = [_put_in(left, sides[0], sides[-1]) for sides in shown[-7:-1] if len(sides) > 1]
    routes = [one for one in dict.fromkeys([*_routes(setting, left), *forms, *worked]) if one != left]
    rules = (ShockDropped, MinusKept, Unsquared, CrossTermsDropped, FutureShockCounted, MeanForgotten, PastShockDropped)
    for kind in rules:
        for slipped, other in ((left, right), (right, left), *((one, right) for one in routes)):
            if _explains(slip := kind(), setting, slipped, other):
                yield Finding(slip.name, slip.reason)
    if any(holds(setting, apart, right) for one in (left, *routes) if (apart := _term_by_term(one))):
        reason = "Terms that share a shock are correlated. Gather each shock's weights first, and then square."
        yield Finding(CrossTermsDropped.name, reason)
    thetas = {name for name in right.symbols() if name.lower().startswith("theta")}
    flipped = right.rewrite(lambda part: operation("negative", part) if part.label in thetas else None)
    if thetas and holds(setting, left, flipped):
        yield Finding(
            "sign of theta", "θ has the wrong sign: the step is right with −θ in its place. Here θ(B) = 1 + θB."
        )
    if holds(setting, left, operation("negative", right)):
        yield Finding("sign", "The two sides have opposite signs.")
    if setting.model.noises:
        variance = operation("power", symbol("sigma"), number(2))
        if holds(setting, left, operation("times", variance, right)):
            yield Finding("factor of sigma^2", "A factor σ² is missing: Var(Wₜ) is σ², not 1.")
        if holds(setting, operation("times", variance, left), right):
            yield Finding("factor of sigma^2", "There is a factor σ² too many.")
        if holds(setting, left, right.rewrite({symbol("sigma"): variance, variance: variance}.get)):
            yield Finding("factor of sigma^2", "The variance of Wₜ is σ², not σ.")


def _term_by_term(side: Node) -> Node | None:
    """The variance of a sum, as the sum of the variances of its terms."""

    def terms(node: Node) -> list[Node]:
        return [term for arg in node.bare.args for term in terms(arg)] if node.bare.kind == "add" else [node]

    if side.kind != "moment" or side.name != "Var":
        return None
    return operation("add", *(side._replace(args=(term,)) for term in terms(side.args[0])))


def _without_first_term(part: Node) -> Node | None:
    if part.kind != "sum":
        return None
    body, first, last = part.args
    return part._replace(args=(body, operation("add", first, number(1)), last))


def _reversed_lag(setting: Setting, left: Node, right: Node) -> Iterator[Finding]:
    """A covariance of two series, worked out as if the other one came first."""

    def reverse(part: Node) -> Node | None:
        if part.kind == "call" and re.fullmatch(r"(gamma|rho)_\w\w+", part.name):
            return part._replace(args=part.args[::-1] if part.args[1:] else (operation("negative", part.args[0]),))
        if part.kind == "moment" and [arg.kind for arg in part.args] == ["index", "index"]:
            first, second = part.args
            if not {setting.model.find_series(arg.name) for arg in part.args} & set(setting.model.noises):
                return part._replace(args=(first._replace(args=second.args), second._replace(args=first.args)))
        return None

    for side, other in ((left, right), (right, left)):
        if (turned := side.rewrite(reverse)) != side and other != number(0) and holds(setting, turned, other):
            yield Finding(
                "lag reversed",
                "The lag runs the wrong way. With two series the order matters: Cov(Xₜ₊ₕ, Yₜ) is not Cov(Xₜ, Yₜ₊ₕ).",
            )


def _routes(setting: Setting, side: Node) -> Iterator[Node]:
    """A side with the model or a definition put in, where a student who skipped that line would have slipped."""
    model = setting.model

    def opened(part: Node) -> Node | None:
        return None if part.kind == "call" else written_out(part, setting.definitions)

    if (spelt_out := side.rewrite(opened)) != side:
        yield spelt_out
    if side.kind == "call" and side.name == "gamma" and len(side.args) == 1 and model.series:
        name, (residual, variable) = model.series[0], model.equations[model.series[0]]
        now = Node("index", name, (symbol(variable),))
        written = minus(now, residual)
        yield Node("moment", "Cov", (written, Node("index", name, (minus(symbol(variable), side.args[0]),))))
        if side.args[0] == number(0):
            yield Node("moment", "Var", (written,))


def _explains(slip: Slip, setting: Setting, slipped: Node, other: Node) -> bool:
    if not any(part.kind in ("moment", "predict", "forecast") for part in slipped.walk()):
        return False
    for scope in scopes(setting, slipped, other):
        wrong = scope.at({})
        wrong.slip = slip
        ours, theirs = evaluate(wrong, slipped), evaluate(scope, other)
        if ours and theirs and not close(ours[0], theirs[0]):
            return False
    return bool(slip.reason)


def _conditions(setting: Setting, left: Node, right: Node, failure: Failure) -> Iterator[Finding]:
    names = setting.symbols(left, right) & setting.indices
    tries = [f"{name} >= {edge}" for edge in (0, 1, 2, 3) for name in sorted(names - set("tsn"))]
    tries += [f"|h| >= {edge}" for edge in (1, 2, 3) if "h" in names] + ["s <= t", "t <= s"] * (names >= {"s", "t"})
    tries.sort(key=lambda text: (text[-1], "|" not in text))
    for text in tries:
        condition: Chain = read_line(text).conditions[0]
        if holds(replace(setting, conditions=(*setting.conditions, condition)), left, right):
            where = ", ".join(f"{name} = {failure.scope.variables[name]:g}" for name in sorted(condition.symbols()))
            reason = f"It holds for {text.replace('>=', '≥').replace('<=', '≤')}, but not at {where.replace('-', '−')}."
            yield Finding(
                "condition forgotten", f'{reason} If that is what you mean, end the line with ", for {text}".'
            )


def _future_shock(setting: Setting, left: Node, right: Node, failure: Failure) -> Iterator[Finding]:
    """A forecast that would be right once the shocks after its origin were dropped."""
    scope, noises = failure.scope, setting.model.noises
    for part in left.walk():
        if part.kind == "forecast" or (part.kind == "predict" and part.args[1].kind == "index"):
            origin = part.args[1] if part.kind == "forecast" else part.args[1].args[0]
            terms = failure.right.terms if isinstance(failure.right, Linear) else {}
            late = [term for term in terms if term.time > scope.whole(origin) and term.name]
            if late and holds(setting, left, Node("forecast", "P", (right, origin))):
                name = _named(scope, late[0].name, late[0].time)
                if late[0].name in noises:
                    yield Finding("future shock kept", f"{name} is in the future, so its forecast is 0.")
                yield Finding("future value kept", f"{name} has not been observed, so put its forecast in its place.")
            return


def _simple_gap(setting: Setting, left: Node, right: Node) -> str:
    """ "It has lost θσ²", if the sides differ by a product of the parameters, times γ or one variable."""
    model = setting.model
    names = sorted(name for name in model.parameters - INDICES if not name.startswith(HIDDEN))[:5]
    factors = [
        part for side in (left, right) for part in side.walk() if part.kind in ("call", "index") and not part.label
    ]
    factors = [number(1), *dict.fromkeys(factors)][:8]
    factors += [read_formula(f"gamma({lag})") for lag in (0, 1) if model.series]
    now = "n" if "n" in left.symbols() else "t"
    shocks = itertools.product(model.noises[:2], ("", "-1", "-2", "+1", "+2"))
    factors += [read_formula(f"{noise}[{now}{shift}]") for noise, shift in shocks]
    draws = list(itertools.islice(scopes(setting, left, right), 8))
    if len({scope.world.number for scope in draws}) < 4 or not names:
        return ""
    powers = np.array(list(itertools.product(range(3), repeat=len(names))))
    for factor in factors:
        if not factor.symbols() & INDICES <= draws[0].variables.keys():
            continue
        ratios = []
        for scope in draws:
            if not (values := evaluate(scope, left, right, factor)):
                return ""
            gap, unit = (
                coordinates(subtract(values[0], values[1]), values[2])
                if type(values[0]) is not Quadratic
                else (np.ones(1), np.zeros(1))
            )
            if unit @ unit < 1e-18 or not np.allclose(gap, (ratio := gap @ unit / (unit @ unit)) * unit, atol=1e-9):
                break
            ratios.append(ratio / np.prod(np.array([scope.world.draw(name) for name in names]) ** powers, axis=1))
        else:
            table = np.array(ratios)
            for column in np.flatnonzero(
                (np.abs(table - table[0].round()).max(axis=0) < 1e-7) & (np.abs(table[0]) > 0.5)
            ):
                count = round(table[0, column])
                parts = [number(abs(count))] * (abs(count) > 1)
                ordered = sorted(zip(names, powers[column], strict=True), key=lambda pair: pair[0].startswith("sigma"))
                parts += [
                    operation("power", symbol(name), number(2)) if p == 2 else symbol(name) for name, p in ordered if p
                ]
                term = pretty(operation("times", *parts, *[factor] * (factor != number(1) or not parts)))
                return f"It has lost {term}" if count > 0 else f"It has {term} too much"
    return ""


def _counterexample(setting: Setting, left: Node, right: Node, failure: Failure) -> str:
    scope = failure.scope
    names = setting.symbols(left, right)
    shown = {
        name: scope.world.draw(name)
        for name in sorted(setting.model.parameters)
        if not name.startswith(HIDDEN)
        and (name in names or (setting.model.noises and name != "z"))
        and name not in scope.world.model.definitions
    }
    shown |= {
        name: scope.world.drawn[name]
        for name in sorted(names)
        if name in scope.world.drawn and name not in setting.model.sequences
    }
    shown |= {
        name: value
        for name, value in sorted(scope.variables.items())
        if name != "t" or _time_matters(failure, left, right)
    }
    values = [f"{pretty(symbol(name))} = {_short(value)}" for name, value in shown.items()]
    if setting.model.general:
        values[:0] = [f"ρ({lag}) = {_short(scope.number(read_formula(f'rho({lag})')))}" for lag in (1, 2)]
    where = f"With {', '.join(values)}, " if values else "Here "
    ours, theirs = failure.left, failure.right
    if isinstance(ours, float) and isinstance(theirs, float):
        digits = next((count for count in range(4, 12) if _short(ours, count) != _short(theirs, count)), 12)
        return f"{where}the left side is {_short(ours, digits)} but the right side is {_short(theirs, digits)}."
    rows = coordinates(ours, theirs)
    differing = np.flatnonzero(np.abs(rows[0] - rows[1]) > 1e-4 * np.abs(rows[0] - rows[1]).max())
    if all(isinstance(one, Linear | float) for one in (ours, theirs)):
        if differing[0] == 0:
            return (
                f"{where}the left side has mean {_short(rows[0][0])} but the right side has mean {_short(rows[1][0])}."
            )
        noises, start = (
            setting.model.noises,
            min(one.loading.start for one in (ours, theirs) if isinstance(one, Linear)),
        )
        time, column = divmod(int(differing[-1]) - 1, len(noises))
        weights = [row[differing[-1]] / scope.world.noise_weights[column, column] for row in rows]
        shock = _named(scope, noises[column], start + time)
        return (
            f"{where}the weight on {shock} is {_short(weights[0])} on the left but {_short(weights[1])} on the right."
        )
    if len(rows[0]) > 1:
        lowest = min(getattr(one, "lowest", 0) for one in (ours, theirs))
        term = pretty(operation("power", symbol("B"), number(lowest + int(differing[0]))))
        first, second = (_short(row[differing[0]]) for row in rows)
        return f"{where}the coefficient of {term} is {first} on the left but {second} on the right."
    first, second = (_short(row[0]) for row in rows)
    return f"{where}on one simulated path the left side is {first} but the right side is {second}."


def _time_matters(failure: Failure, left: Node, right: Node) -> bool:
    scope = failure.scope
    later = evaluate(scope.at({"t": scope.variables["t"] + 1}), left, right)
    if not later:
        return True
    pairs = zip(later, (failure.left, failure.right), strict=True)
    return any(
        not isinstance(a, Linear)
        and not close(a, b)
        or isinstance(a, Linear)
        and not close(expectation(a), expectation(b))
        for a, b in pairs
    )


def _short(value: float, digits: int = 4) -> str:
    return f"{value if abs(value) > 1e-11 else 0:.{digits}g}".replace("-", "−")
