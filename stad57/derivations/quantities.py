"""The subject's own quantities: moments, γ, ρ, ψ, π, the PACF, the coefficients, and truncated forecasts."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING

import numpy as np

from .model import OPERATORS, Definitions, Model, unfold
from .tokens import GREEK
from .tree import INDICES, Node, Undefined, Unreadable, Unsure
from .values import (
    Linear,
    Operator,
    Value,
    add,
    covariance,
    expectation,
    multiply,
    power,
    project,
    scale,
    subtract,
)

if TYPE_CHECKING:
    from .evaluate import Scope
    from .world import World

COEFFICIENTS = ("phi", "theta", "Phi", "Theta")
LONGEST_LIST = 80


def has_moments(node: Node, definitions: Definitions) -> bool:
    parts = (part for one in unfold([node], definitions) for part in one.body.walk())
    return any(is_quantity(part) for part in parts)


def is_quantity(node: Node) -> bool:
    """Whether this is a moment, a predictor or a function of the lag, as opposed to plain algebra."""
    if node.kind == "call":
        return node.name.split("_")[0] in ("gamma", "rho", "psi", "pi", "pacf")
    return node.kind in ("moment", "predict", "forecast")


def refers_to_itself(model: Model, name: str) -> bool:
    bodies = unfold([model.definitions[f"{name}[]"].body], model.definitions)
    return any(part.kind == "index" and part.name == name for one in bodies for part in one.body.walk())


def is_known(model: Model, name: str) -> bool:
    """Whether a symbol has a meaning before the student gives it one."""
    stem = name.rstrip("0123456789")
    if name in {*model.parameters, *OPERATORS, "inf", "pi"} or stem in {*model.sequences, *model.equations, "nabla"}:
        return True
    if stem.endswith("bar"):
        return bool(model.find_series(stem[:-3])) or stem[:-3] in ("x", "y", *model.sequences)
    if not model.noises:
        return stem in ("x", "y") and stem != name
    if stem != name and (
        stem in ("P", "Delta") or model.find_series(re.sub("tilde|hat", "", stem)) and stem.lower() != "e"
    ):
        return True
    return stem.split("_")[0] in ("sigma", "mu", *COEFFICIENTS)


def main_series(model: Model) -> str:
    if not model.noises:
        raise Unreadable('This needs a model with a series in it, such as model="AR(1)" or model="stationary".')
    return [*model.series, *model.noises][0]


def _now(scope: Scope) -> int:
    return round(scope.variables["t"]) if "t" in scope.variables else 2 * scope.world.longest_lag + 9


def _named_series(scope: Scope, suffix: str) -> list[str]:
    """The series that the y of gamma_y, or the xy of gamma_xy, stands for."""
    model = scope.world.model
    if not suffix:
        return [main_series(model)]
    names = [
        *model.series,
        *model.noises,
        *(str(key)[:-2] for key in scope.definitions or () if str(key).endswith("[]")),
    ]
    spelt = {name[-1]: name for name in reversed(names) if name[-1].isdigit()} | {
        name.lower(): name for name in reversed(names)
    }
    spelt.setdefault("x", main_series(model))
    parts = [suffix] if suffix in spelt else re.findall(r"[a-z]\d?|\d", suffix)
    if len(parts) > 2 or not all(part in spelt for part in parts):
        raise Unreadable(
            f"The subscript {suffix} does not name a series. Define one first, as in Y[t] = X[t] - X[t-1]."
        )
    return [spelt[part] for part in parts]


def constant(scope: Scope, name: str) -> Value:
    """A symbol that neither the model nor the student has defined."""
    model, (stem, _, suffix) = scope.world.model, name.partition("_")
    if name in ("inf", "pi", "e"):
        return {"inf": math.inf, "pi": math.pi, "e": math.e}[name]
    if name in INDICES:
        return float(_now(scope) if name == "t" else 60)
    if name.endswith("bar") and is_known(model, name):
        count = round(scope.number(Node("symbol", "n")))
        return scale(1 / count, add([scope.series(name[:-3], time) for time in range(1, count + 1)]))
    if model.noises and stem == "sigma" and name != "sigmahat":
        noise = scope.series(_named_series(scope, suffix)[0] if suffix else model.noises[0], _now(scope))
        return math.sqrt(covariance(noise, noise))
    if model.noises and stem == "mu":
        return expectation(scope.series(_named_series(scope, suffix)[0], _now(scope)))
    if name in COEFFICIENTS and (value := _lone_coefficient(scope, name)) is not None:
        return value
    if name in (*model.series, *model.noises) or (name.lower() in "xw" and model.find_series(name)):
        raise Unreadable(f"{name} needs a time, as in {name}[t] or {name}[t-1].")
    if stem in ("gamma", "rho", "psi") and model.noises:
        raise Unreadable(f"{stem} needs a lag, as in {stem}(1).")
    return scope.world.draw(name)


def polynomials(world: World) -> tuple[np.ndarray, np.ndarray]:
    """The main series' φ(B) and θ(B), multiplied out."""
    if "polynomials" not in world.memo:
        name = main_series(world.model)
        terms = world.terms(name) if name in world.model.series else {name: {0: 1.0}}
        others = terms.keys() - {name}
        if len(others) > 1 or not others <= set(world.model.noises) or name not in terms:
            raise Unsure("This needs a model with one series driven by one noise.")
        rows = [terms[name], terms[others.pop()] if others else {0: 1.0}]
        lags = [np.trim_zeros(np.array([row.get(at, 0.0) for at in range(max(row), min(row) - 1, -1)])) for row in rows]
        world.memo["polynomials"] = tuple(one / one[0] for one in lags)
    return world.memo["polynomials"]


def _declared(scope: Scope, name: str) -> bool:
    model = scope.world.model
    return name in model.parameters or name in model.definitions


def _coefficients(scope: Scope, name: str) -> list[float] | None:
    """φ₁, φ₂, … by their names in the model, or else as the numbers in its equation."""
    model = scope.world.model
    if not model.series or model.general or name in model.sequences:
        return None
    if _declared(scope, name):
        return [scope.number(Node("symbol", name))]
    if named := [j for j in range(1, 14) if _declared(scope, f"{name}{j}")]:
        return [scope.number(Node("symbol", f"{name}{j}")) if j in named else 0.0 for j in range(1, named[-1] + 1)]
    try:
        lags = polynomials(scope.world)[name.lower() == "theta"] * (1 if name.lower() == "theta" else -1)
    except Unsure:
        return None
    season = next((lag for lag in (12, 4) if len(lags) > lag and lags[lag] and not lags[lag - 1]), 0)
    if name.istitle():
        return lags[season::season].tolist() if season else []
    return np.trim_zeros(lags[1 : season or None], "b").tolist()


def _lone_coefficient(scope: Scope, name: str) -> float | None:
    found = _coefficients(scope, name)
    if found and len(found) > 1:
        raise Unreadable(f"This model has {name}1 and {name}2, but no plain {name}.")
    return found[0] if found else None


def sequence(scope: Scope, name: str, at: int) -> Value:
    """A subscripted name that nothing defines: a coefficient, a mean, a truncated forecast, or plain data."""
    model, label = scope.world.model, f"{name}{at}"
    if label in scope.variables or _declared(scope, label) or label in (scope.definitions or ()):
        return scope.symbol(label)
    if name in COEFFICIENTS and model.series:
        found = _coefficients(scope, name)
        order = {"phi": "p", "theta": "q"}.get(name, "")
        if at <= 0:
            if name == "theta":
                return float(at == 0)
            raise Undefined
        if found is not None:
            return found[at - 1] if at <= len(found) else 0.0
        if order in model.parameters and at > scope.world.draw(order):
            return 0.0
    if model.noises and name not in model.sequences:
        if name == "mu":
            return expectation(scope.series(main_series(model), at))
        if name == "P":
            return _error_variance(scope, at)
        if name.lower() == "x":
            return scope.series(main_series(model), at)
        if name.endswith("tilde") and (own := model.find_series(name[:-5])):
            if scope.second_reading and own in model.series and "n" not in model.definitions:  # from the whole past
                value = Node("index", own, (Node("number", str(at)),))
                return scope.at({}, 0).value(Node("forecast", "P", (value, Node("symbol", "n"))))
            return truncated(scope, own, at, round(scope.number(Node("symbol", "n"))))
        if name.endswith("hat") and (own := model.find_series(name[:-3])):
            origin = Node("number", str(scope.variables.get("n", at - 1)))
            return scope.at({}, 0).value(
                Node("forecast", "P", (Node("index", own, (Node("number", str(at)),)), origin))
            )
        if name.endswith("bar") and (own := model.find_series(name[:-3])):
            return scale(1 / at, add([scope.series(own, time) for time in range(1, min(at, 700) + 1)]))
        if name[0].isupper() and name not in (*GREEK, "A", "C") or name in ("y", "z", "v", "e", "epsilon"):
            names = ", ".join(f"{own}[t]" for own in (*model.series, *model.noises))
            raise Unreadable(f"{name} is not in this model, which has {names}. Define it first: {name}[t] = ....")
    return scope.world.draw(label)


def recent(scope: Scope, last: int) -> list[Value]:
    if last > LONGEST_LIST:
        raise Unsure(f"A predictor from more than {LONGEST_LIST} values cannot be checked.")
    if last < 0:
        raise Undefined
    scope.work.spend(last)
    return [scope.series(main_series(scope.world.model), time) for time in range(last, 0, -1)]


def _error_variance(scope: Scope, order: int) -> float:
    target = scope.series(main_series(scope.world.model), order + 1)
    error = subtract(target, project(target, recent(scope, order)))
    return covariance(error, error)


def _predictor_weight(scope: Scope, order: int, lag: int) -> float:
    """φₖⱼ: the weight on the j-th latest of k values, in the best predictor of the next."""
    if not 1 <= lag <= order:
        raise Undefined
    if ("weights", order) not in scope.world.memo:
        data = recent(scope, order)
        predictor = project(scope.series(main_series(scope.world.model), order + 1), data)
        terms = predictor.terms if isinstance(predictor, Linear) else {}
        scope.world.memo["weights", order] = {order + 1 - term.time: weight for term, weight in terms.items()}
    return scope.world.memo["weights", order].get(lag, 0.0)


def doubly_indexed(scope: Scope, node: Node) -> Value | None:
    """phi_{kj} and the like, or None if there is one subscript."""
    digits = node.args[0].name if len(node.args) == 1 and node.args[0].kind == "number" else ""
    model = scope.world.model
    if node.name == "phi" and model.series and len(digits) == 2 and "0" < digits[1] <= digits[0]:
        return _predictor_weight(scope, int(digits[0]), int(digits[1]))
    if len(node.args) == 1:
        return None
    places = [scope.whole(arg) for arg in node.args]
    label = node.name + "".join(map(str, places))
    if node.name == "phi" and model.series and len(places) == 2 and not _declared(scope, label):
        return _predictor_weight(scope, *places)
    if node.name == "theta" and model.series and not _declared(scope, label):
        return _innovation_weight(scope, places[0], places[1])
    return scope.symbol(label)


def _innovation_weight(scope: Scope, order: int, lag: int) -> float:
    """θₖⱼ: the weight on the j-th latest one-step error."""
    if not 1 <= lag <= order:
        raise Undefined
    name = main_series(scope.world.model)
    value = scope.series(name, order + 1 - lag)
    error = subtract(value, project(value, recent(scope, order - lag)))
    return covariance(scope.series(name, order + 1), error) / covariance(error, error)


def function(scope: Scope, node: Node) -> Value:
    name, _, suffix = node.name.partition("_")
    if name in COEFFICIENTS or (name in ("psi", "pi") and node.args[0].symbols() & {"B", "z"}):
        return _polynomial(scope, name, node.args[0])
    if name.endswith("hat"):
        return _sample_moment(scope, name[:-3], scope.whole(node.args[0]))
    if name not in ("gamma", "rho", "psi", "pi", "pacf"):
        raise Unreadable(f"{name} is not defined. Define it first, as in {name}(a) = ....")
    lags = [scope.whole(arg) for arg in node.args]
    if len(lags) > (2 if name in ("gamma", "rho") else 1):
        raise Unreadable(f"{name} takes a lag, as in {name}(h).")
    if name == "pacf":
        return _predictor_weight(scope, lags[0], lags[0])
    names = _named_series(scope, suffix)
    if name == "pi":
        return _pi(scope.world, lags[0])
    if name == "psi":
        time = max(lags[0], 0) + 1
        noise = scope.series(scope.world.model.noises[0], time - lags[0])
        return covariance(scope.series(names[0], time), noise) / covariance(noise, noise)
    times = lags if len(lags) == 2 else [_now(scope) + lags[0], _now(scope)]
    first, second = scope.series(names[0], times[0]), scope.series(names[-1], times[1])
    return covariance(first, second) if name == "gamma" else _correlation(first, second)


def _correlation(first: Value, second: Value) -> float:
    return covariance(first, second) / math.sqrt(covariance(first, first) * covariance(second, second))


def _sample_moment(scope: Scope, name: str, lag: int) -> Value:
    """γ̂(h) and ρ̂(h), which for a line of algebra are just numbers with the symmetry of their names."""
    if name == "rho":
        return multiply(_sample_moment(scope, "gamma", lag), power(_sample_moment(scope, "gamma", 0), -1.0))
    if name != "gamma":
        return scope.world.draw(f"{name}hat{lag}")
    return scope.world.draw(f"rhohat{abs(lag)}") if lag else 1 + scope.world.draw("sigmagamma")


def _pi(world: World, lag: int) -> float:
    if "pi" not in world.memo:
        ar, ma = polynomials(world)
        world.memo["pi"] = np.convolve(ar, Operator(ma).inverse().coefficients)
    weights: np.ndarray = world.memo["pi"]
    return float(weights[lag]) if 0 <= lag < len(weights) else 0.0


def _polynomial(scope: Scope, name: str, argument: Node) -> Value:
    z = scope.value(argument)

    def at_z(coefficients: list[float]) -> Value:
        return add([scale(c, power(z, float(j))) for j, c in enumerate(coefficients) if c])

    if name in ("psi", "pi"):
        ar, ma = (at_z(one.tolist()) for one in polynomials(scope.world))
        return multiply(ma, power(ar, -1.0)) if name == "psi" else multiply(ar, power(ma, -1.0))
    if z == 1.0 and scope.second_reading:
        return scope.symbol(name)
    found = _coefficients(scope, name)
    if found is None:
        if name not in scope.world.model.sequences:
            raise Unreadable(f"This model has no polynomial {name}(B).")
        found = np.trim_zeros([scope.number(Node("index", name, (Node("number", str(j)),))) for j in range(1, 9)], "b")
    return at_z([1.0, *(c if name.lower() == "theta" else -c for c in found)])


def moment(scope: Scope, node: Node) -> Value:
    if scope.second_reading and node.args[0][:2] == ("power", "loose"):
        base, exponent = node.args[0].args
        return power(expectation(scope.value(base)), scope.value(exponent))
    values = [scope.value(arg) for arg in node.args]
    if not scope.world.model.noises and any(part.kind == "index" and not part.label for part in node.walk()):
        main_series(scope.world.model)
    if any(isinstance(value, Operator) for value in values):
        raise Unreadable("B needs a series to act on, as in B X[t].")
    if scope.slip and (slipped := scope.slip.moment(scope, node, values)) is not None:
        return slipped
    if node.name == "E":
        return expectation(values[0])
    return _correlation(*values) if node.name == "Corr" else covariance(values[0], values[-1])


def truncated(scope: Scope, name: str, time: int, last: int) -> Value:
    """W̃ and X̃: the model's recursion run on X₁, …, Xₙ, with every earlier value and later shock set to its mean."""
    world = scope.world
    main, (ar, ma) = main_series(world.model), polynomials(world)
    if time > 700:
        raise Unsure(f"Time {time} is too far away to check. Use a letter, such as t or n.")
    level = expectation(world.series(main, 1)) if abs(ar.sum()) > 1e-9 else 0.0
    drift = (
        sum(c * expectation(world.series(main, 70 - j)) for j, c in enumerate(ar.tolist()) if c)
        if abs(ar.sum()) <= 1e-9
        else 0.0
    )
    x: list[Value]
    w: list[Value]
    x, w = world.memo.setdefault(("truncated", last), ([], []))
    for t in range(len(x), time):  # place t holds time t + 1
        past = [scale(-float(c), x[t - j]) for j, c in enumerate(ar) if 0 < j <= t and c]
        expected = add([drift, *past, *(scale(float(c), w[t - j]) for j, c in enumerate(ma) if 0 < j <= t and c)])
        x.append(subtract(world.series(main, t + 1), level) if t < last else expected)
        w.append(subtract(x[t], expected) if t < last else 0.0)
    if name == main:
        return add([level, x[time - 1] if time > 0 else 0.0])
    return w[time - 1] if time > 0 else 0.0
