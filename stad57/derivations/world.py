"""One draw of a model's parameters, and its series solved in terms of the shocks."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from random import Random
from typing import Any

import numpy as np

from .evaluate import Scope
from .model import Model, as_definition, is_fractional
from .recursions import UNIT, Recursion, moduli
from .statements import Chain
from .tree import INDICES, Unsure
from .values import Linear, Loading, Value, expectation

WORLDS = 8
FURTHEST = 700


class World:
    """Symbols get their values when first asked for. The first two worlds have round values, for counterexamples."""

    def __init__(self, model: Model, number: int, attempt: int = 0) -> None:
        self.model, self.number, self.attempt = model, number, attempt
        self.drawn: dict[str, float] = {}
        self.solved: dict[tuple[str, int], Value] = {}
        self.recursions: dict[tuple[str, ...], Recursion] = {}
        self.memo: dict[object, Any] = {}
        self.before_start = False

    @contextmanager
    def traced_back(self) -> Iterator[None]:
        """Let a walk be followed back past its start, as a sum over the whole past needs."""
        outer, self.before_start = self.before_start, True
        try:
            yield
        finally:
            self.before_start = outer

    def draw(self, name: str) -> float:
        if name not in self.drawn:
            rng = Random(zlib.crc32(f"{name} {self.number} {self.attempt}".encode()))
            own = [one for one in self.model.conditions if one.symbols() - self.model.definitions.keys() == {name}]
            for tries in range(200):
                value = self._propose(name, rng, tries, own)
                if all(Scope(self, {name: value}).meets(one) for one in own):
                    break
            else:
                raise Unsure(f"No value of {name} meets the conditions.")
            self.drawn[name] = value
        return self.drawn[name]

    def _propose(self, name: str, rng: Random, tries: int, conditions: list[Chain]) -> float:
        if name in INDICES - self.model.coefficients and not any(
            map(is_fractional, conditions)
        ):  # an order, a delay or a season
            return float(rng.choice({"s": (4, 5, 6), "p": (3, 4)}.get(name, (2, 3))) + tries // 4)
        names = sorted(self.model.parameters)
        row = (names.index(name) if name in names else zlib.crc32(name.encode())) % 7 + 1
        sign = (-1) ** (row & self.number).bit_count()  # any two symbols meet with every pair of signs
        sign = rng.choice((-1, 1)) if tries or self.attempt > 4 or name[-1].isdigit() and name not in names else sign
        if name.startswith(("sigma", "tau")) and not name[-2:].isdigit() and not tries:
            value = rng.choice((rng.uniform(0.5, 0.8), rng.uniform(1.3, 1.9)))
            value = 2.0 + self.number if self.number < 2 and name == "sigma" else value
        elif tries > 20:
            edges = [
                float(p.name) for one in conditions for side in one.sides for p in side.walk() if p.kind == "number"
            ]
            return sign * rng.choice([*edges, 1.0]) + rng.uniform(-1, 1) * 10 ** rng.uniform(-2, 0.5)
        else:
            small = name.lower().startswith(("phi", "theta", "xi", "rho")) or (
                name in names and bool(self.model.groups)
            )
            wide = tries > 3 or (not small and self.number % 3 == 2) or (name == "phi1" and self.attempt % 4 == 3)
            value = sign * (rng.uniform(1.1, 2.4) if wide else rng.uniform(0.25, 0.8) / (1 + self.attempt // 15))
        return round(value, 1) if self.number < 2 and self.attempt < 15 else value

    @cached_property
    def noise_weights(self) -> np.ndarray:
        """Each row holds a noise's weights on the independent shocks."""
        noises = self.model.noises
        matrix = np.zeros((len(noises), len(noises)))
        for (first, second), formula in self.model.covariances.items():
            i, j = noises.index(first), noises.index(second)
            matrix[i, j] = matrix[j, i] = Scope(self).number(formula)
        return np.linalg.cholesky(matrix)

    @cached_property
    def longest_lag(self) -> int:
        lags = [max(times) - min(times) for name in self.model.series for times in self.terms(name).values()]
        return (
            max([1, *lags, *(-min(times) for name in self.model.series for times in self.terms(name).values())])
            if not self.model.general
            else 3
        )

    def terms(self, name: str, time: int = 0) -> dict[str, dict[int, float]]:
        """The coefficients in a series' equation, left less right, by series and then by time counted from `time`."""
        if ("terms", name, time) not in self.memo:
            blank = np.zeros((1, 1))

            def stand_in(own: str, at: int) -> Value:
                return Linear({Loading(0.0, 0, blank, own, at): 1.0})

            equation, found = self.model.equations[name], dict[str, dict[int, float]]()
            try:
                value = Scope(self, {equation.variable: float(time)}, stand_in=stand_in).value(equation.residual)
            except (Unsure, ArithmeticError, ValueError):
                if name in self.model.groups:
                    raise
                value = 0.0
            for term, coefficient in value.terms.items() if isinstance(value, Linear) else ():
                times = found.setdefault(term.name, {})
                times[term.time - time] = times.get(term.time - time, 0.0) + coefficient
            self.memo["terms", name, time] = found
        return self.memo["terms", name, time]

    def recursion(self, name: str) -> Recursion:
        group = self.model.groups[name]
        if group not in self.recursions:
            self.recursions[group] = Recursion(self, group)
        return self.recursions[group]

    def series(self, name: str, time: int) -> Value:
        if abs(time) > FURTHEST + 4000 * (name in self.model.noises):
            raise Unsure(f"Time {time} is too far away to check. Use a letter, such as t or n.")
        if name in self.model.groups:
            self.recursion(name).check_time(time)
        key = (name, time) if not self.before_start or name in self.model.groups else (f"{name} early", time)
        if key not in self.solved:
            value: Value
            if name in self.model.noises:
                row = self.model.noises.index(name)
                value = Linear({Loading(0.0, time, self.noise_weights[row : row + 1]): 1.0})
            elif name in self.model.groups:
                value = self.recursion(name).solve(name, time)
            else:
                body, (variable,) = self.model.definitions[f"{name}[]"]
                value = Scope(self, {variable: float(time)}).value(body)
            if isinstance(value, Linear):
                value = Linear(
                    {Loading(expectation(value), value.loading.start, value.loading.weights, name, time): 1.0}
                )
            self.solved[key] = value
        return self.solved[key]

    @cached_property
    def roots(self) -> list[np.ndarray]:
        """The moduli of the inverse roots of each AR and MA polynomial."""
        polynomials = [self.recursion(name).matrices for name, group in self.model.groups.items() if name == group[0]]
        for name in self.model.series:
            for times in (times for own, times in self.terms(name).items() if own in self.model.noises):
                lags = [times.get(at, 0.0) for at in range(max(times), min(times) - 1, -1)]
                polynomials.append(np.trim_zeros(np.array(lags))[:, None, None])
        return [moduli(matrices) for matrices in polynomials]

    def radii(self) -> list[tuple[float, float]]:
        """For each polynomial, its largest inverse root off the unit circle, and the largest that dies away quickly."""
        wanted = [0.83 ** (1 / len(sizes) if len(sizes) > 4 else 0.5 if len(sizes) > 2 else 1) for sizes in self.roots]
        return [
            (max(sizes[np.abs(sizes - 1) > UNIT], default=0.0), most)
            for sizes, most in zip(self.roots, wanted, strict=True)
        ]

    @property
    def unit_roots(self) -> int:
        return sum(int((np.abs(sizes - 1) <= UNIT).sum()) for sizes in self.roots)


@lru_cache(maxsize=32)
def worlds_of(model: Model, conditions: tuple[Chain, ...] = ()) -> list[World]:
    """Draws that meet the conditions on the parameters, and are causal and invertible where those allow."""
    if conditions:
        pins = [as_definition(*one.sides) if one.relations == ("=",) else None for one in conditions]
        others = [one for one, pin in zip(conditions, pins, strict=True) if not pin]
        model = replace(
            model, definitions=model.definitions | dict(filter(None, pins)), conditions=model.conditions + others
        )
    probes = World(model, 3), World(model, 4)  # a root that both have is the model's own, and no accident of a draw
    worlds: list[World] = []
    with suppress(ArithmeticError) if conditions else nullcontext():  # as for phi = 1/0
        worlds = [world for number in range(WORLDS) if (world := _best_draw(model, number, probes))]
    if not worlds:
        raise Unsure("No values of the parameters were found that meet the conditions.")
    return worlds


def _best_draw(model: Model, number: int, probes: tuple[World, World]) -> World | None:
    joint = [one for one in model.conditions if not one.symbols() & (INDICES - model.parameters)]
    fixed = [a for a, _ in probes[0].radii() if any(abs(a - b) < 1e-9 for b, _ in probes[1].radii())]
    tried: list[tuple[float, World]] = []
    for attempt in range(150):
        world = World(model, number, attempt)
        try:
            if not all(Scope(world).meets(one) for one in joint) or not np.isfinite(world.noise_weights).all():
                continue
            if world.unit_roots > min(probe.unit_roots for probe in probes):
                continue
            free = [(size, most) for size, most in world.radii() if not any(abs(size - own) < 1e-7 for own in fixed)]
        except (ArithmeticError, ValueError):
            continue
        tried.append((sum(max(0, size - most) if size < 1 else 1 + 1 / size for size, most in free), world))
        if not tried[-1][0] or len(tried) > (12 if model.conditions and min(pair[0] for pair in tried) > 1 else 45):
            break
    return min(tried, key=lambda pair: pair[0])[1] if tried else None
