"""Predictors and conditional moments: from a list of values, from the whole past, and the textbook's Xⁿₙ₊ₘ."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from .quantities import LONGEST_LIST, main_series, recent, truncated
from .tree import DOTS, Node, Undefined, Unsure, minus
from .values import Linear, Loading, Quadratic, Value, add, covariance, linear, multiply, project, scale, subtract

if TYPE_CHECKING:
    from .evaluate import Scope
    from .world import World


def from_past(scope: Scope, target: Value, origin: int) -> Value:
    """The best linear predictor from the whole past. Where that past reveals the shocks, the later ones are dropped."""
    target, world = linear(target), scope.world
    if isinstance(target, float):
        return target
    if scope.slip and (slipped := scope.slip.forecast(scope, target, origin)) is not None:
        return slipped
    name = main_series(world.model)
    if "reveals" not in world.memo:
        world.memo["reveals"] = _reveals_shocks(world, name)
    if not world.memo["reveals"]:
        if not any(world.recursion(own).kind in ("summed", "started") for own in world.model.groups):
            raise Unsure("The past of this series does not reveal its shocks. List what to predict from, after |.")
        return project(target, recent(scope, origin))
    one = target.loading
    known = one.weights[: max(0, origin + 1 - one.start)]
    return Linear({Loading(one.mean, one.start, known): 1.0}) if len(known) else one.mean


def _reveals_shocks(world: World, name: str) -> bool:
    value = world.series(name, 2 * world.longest_lag + 9)
    if not isinstance(value, Linear) or value.loading.end > 2 * world.longest_lag + 10:
        return False
    shocks = int((np.abs(value.loading.weights).max(axis=0) > 1e-12).sum())
    return shocks <= len(world.model.groups.get(name, (name,))) and all(size < 1 for size, _ in world.radii())


def _conditional(name: str, target: Value, predictor: Callable[[Value], Value]) -> Value:
    """P, E or Var given some data. E and Var take the noise to be normal, so that the best predictor is linear."""

    def error(value: Value) -> Value:
        return subtract(value, predictor(value))

    if name == "Var":
        return covariance(error(target), error(target))
    if name == "E" and isinstance(target, Quadratic):
        products = (
            scale(c, add([covariance(error(a), error(b)), multiply(predictor(a), predictor(b))]))
            for c, a, b in target.products
        )
        return add([predictor(target.rest), *products])
    return predictor(target)


def predict(scope: Scope, node: Node) -> Value:
    target, given = scope.value(node.args[0]), list(node.args[1:])
    if given[0].kind == "index" and given[0].name in ("F", "I"):  # the information at a time
        origin = scope.whole(given[0].args[0])
        return _conditional(node.name, target, lambda value: from_past(scope, value, origin))
    listed = [one for one in given if one != DOTS]
    if DOTS in given and (not listed or any(one.kind != "index" for one in listed)):
        raise Unsure("Dots after | can only stand for more values of a series.")
    if DOTS in (given[0], given[-1]):
        origin = max(scope.whole(one.args[0]) for one in listed) - scope.shift
        return _conditional(node.name, target, lambda value: from_past(scope, value, origin))
    data = []
    for place, one in enumerate(given):
        if one != DOTS:
            data.append(scope.value(one))
            continue
        ends = [given[place - 1], next(later for later in given[place:] if later != DOTS)]
        gap = minus(ends[0].args[0], ends[1].args[0])
        if scope.number(Node("steps", "alone", (gap,))) < 0:
            raise Undefined
        low, high = sorted(scope.whole(end.args[0]) - scope.shift for end in ends)
        if high - low > LONGEST_LIST:
            raise Unsure(f"A predictor from more than {LONGEST_LIST} values cannot be checked.")
        data += [scope.series(ends[0].name, time) for time in range(low + 1, high)]
    scope.work.spend(len(data))
    if scope.slip and data and isinstance(target, Linear):
        latest = max((one.loading.end - 1 for one in data if isinstance(one, Linear)), default=0)
        if (slipped := scope.slip.forecast(scope, target, latest)) is not None:
            return slipped
    return _conditional(node.name, target, lambda value: project(value, data))


def forecast(scope: Scope, node: Node) -> Value:
    """P[n](·) and E[n](·), and the textbook's Xⁿₙ₊ₘ and Pⁿₙ₊ₘ, whose second reading is from X₁, …, Xₙ alone."""
    subject, origin = node.args[0], scope.whole(node.args[1]) - scope.shift
    model = scope.world.model
    if node.name == "X" and subject.name.endswith("tilde") and not scope.lookup(subject):
        name = model.find_series(subject.name[:-5]) or main_series(model)
        return truncated(scope, name, scope.whole(subject.args[0]) - scope.shift, origin)
    if node.name == "X" and scope.lookup(subject) and subject.name.endswith(("tilde", "hat")):
        return scope.at({"n": float(origin)}).value(subject)
    if node.name in ("X", "MSE"):
        subject = subject._replace(name=subject.name.removesuffix("hat"))
    target = scope.value(subject)
    if scope.second_reading and node.name in ("X", "MSE"):
        data = recent(scope, origin)
        return _conditional("Var" if node.name == "MSE" else "P", target, lambda value: project(value, data))
    return _conditional(
        "Var" if node.name == "MSE" else node.name, target, lambda value: from_past(scope, value, origin)
    )
