"""Unknown coefficients: the a and b of P(X[t] | X[t-1], X[t-2]) = a X[t-1] + b X[t-2].

Such a line is an equation to be solved, not a claim. Later lines are tried at a solution, and at an arbitrary one if
there are many, so that they pass only when they follow.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .evaluate import Scope
from .model import Definition, Definitions
from .quantities import is_known
from .tree import INDICES, Node, Unsure, symbol
from .trials import Constraint, Setting, cases_for, evaluate
from .values import Linear, Value, coordinates, outcome, subtract

MOST_UNKNOWNS = 10


def unknowns_in(setting: Setting, node: Node) -> set[str]:
    """The symbols that have no meaning yet. Y[1] has one once Y[t] does."""
    names = {name for name in setting.symbols(node) - INDICES - {"e", "z"} if not is_known(setting.model, name)}
    return {
        name for name in names if not (name[-1].isdigit() and f"{name.rstrip('0123456789')}[]" in setting.definitions)
    }


def _gaps(value: Value, pathwise: bool) -> list[float]:
    """Numbers that are all 0 just when the value is. There are as many whatever the unknowns are."""
    if pathwise or not isinstance(value, Linear):
        return [outcome(value)] + [0.0] * 12
    row = coordinates(value, 0.0)[0]
    return [row[0], *(np.cos(np.outer(np.arange(1, 13), np.arange(len(row) - 1, 0, -1) * 0.77)) @ row[1:])]


def solve(scope: Scope, constraints: Sequence[Constraint]) -> Scope | None:
    """The scope with the unknowns at a solution, or None."""
    key, known = (scope.world, *sorted(scope.variables.items())), constraints[-1].solutions
    if key not in known:
        known[key] = _gauss_newton(scope, constraints)
    return scope.at(found) if (found := known[key]) else None


def _gauss_newton(scope: Scope, constraints: Sequence[Constraint]) -> dict[str, float] | None:
    names = sorted(set().union(*(one.unknowns for one in constraints)))

    def residuals(point: np.ndarray) -> np.ndarray | None:
        trial, rows = scope.at(dict(zip(names, point.tolist(), strict=True))), []
        for one in constraints:
            for case in one.cases or ({},):
                scope.work.spend(5)
                if not (pair := evaluate(trial.at(case), one.left, one.right)):
                    return None
                rows += _gaps(subtract(*pair), one.pathwise)
        return np.array(rows) if np.isfinite(rows).all() else None

    point = np.array([scope.world.draw(name) for name in names])
    for _ in range(12):
        if (gaps := residuals(point)) is None:
            return None
        if np.abs(gaps).max() < 1e-8:
            return dict(zip(names, point.tolist(), strict=True))
        moved = [found for row in np.eye(len(names)) if (found := residuals(point + 1e-4 * row)) is not None]
        if len(moved) < len(names):
            return None
        slopes = (np.array(moved) - gaps).T / 1e-4
        step = np.linalg.lstsq(slopes, -gaps, rcond=1e-7)[0]
        if np.abs(step).max() < 1e-9 or np.abs(slopes @ step + gaps).max() > 0.999 * np.abs(gaps).max():
            return None
        point = point + step
    return None


def constrained(setting: Setting, constraint: Constraint) -> Setting:
    """The setting with an equation imposed. After dS/dphi = 0, phihat names its solution."""
    estimates: Definitions = {
        re.sub(r"(\d*)$", r"hat\1", name, count=1): Definition(symbol(name))
        for name in constraint.unknowns
        if constraint.left.kind == "derivative"
    }
    return replace(setting, constraints=(*setting.constraints, constraint), definitions=estimates | setting.definitions)


def impose(setting: Setting, left: Node, right: Node) -> Constraint | None:
    """`left = right`, which is not an identity, as an equation for its unknowns; None if it is simply false."""
    ours, theirs = unknowns_in(setting, left), unknowns_in(setting, right)
    earlier = setting.solved
    slopes = [side for side, other in ((left, right), (right, left)) if side.kind == "derivative" and other.name == "0"]
    names = {slopes[0].name.removesuffix("^2")} if slopes else ours | theirs
    if not names or len(names | earlier) > MOST_UNKNOWNS or (not slopes and (ours & theirs) - earlier - {left.label}):
        return None
    pathwise = bool(slopes) or any("hat" in name for name in names)
    predictor = any(side.kind in ("predict", "forecast") for side in (left, right))
    needed = setting.symbols(left, right).union(*(setting.symbols(one.left, one.right) for one in setting.constraints))
    cases = cases_for(setting, needed)
    own = setting.symbols(left, right) & {"h", "j", "k"}
    lags = [{name: case[name] for name in own & case.keys()} for case in cases]
    spread = tuple(case for place, case in enumerate(lags) if case and case not in lags[:place])[:6]
    for together in (spread, ()) if spread else ((),):
        constraint = Constraint(left, right, frozenset(names), together, pathwise, {})
        draws = [setting.scope(world, cases[turn % len(cases)]) for turn, world in enumerate(setting.worlds[2:6])]
        solutions = [solve(scope, [*setting.constraints, constraint]) for scope in draws]
        if slopes and not together and not any(solutions):
            raise Unsure("This equation could not be solved in numbers.")
        if not (any(solutions) if slopes and not together else all(solutions)):
            continue
        found = [(scope.variables[name], scope.world.draw(name)) for scope in filter(None, solutions) for name in names]
        trivial = all(
            abs(value - start) < 1e-6 or min(abs(value), abs(abs(value) - 1)) < 1e-4 for value, start in found
        )
        if slopes or predictor or names & earlier or not trivial:  # Var(a X) = Var(X) is a slip, not a way to say a = 1
            return constraint
        return None
    return None
