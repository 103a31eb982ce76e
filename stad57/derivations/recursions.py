"""Series defined by a recursion A(B) Z[t] = f[t], where f holds the noises, the constants and any other series.

With no unit root the solution is the stationary one. A series with unit roots is a stationary series summed from 0 at
time 0. One with starting values runs forward from them.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .evaluate import Scope
from .tree import Undefined, Unsure, number
from .values import Linear, Loading, Value, add, expectation, linear, scale

if TYPE_CHECKING:
    from .world import World

UNIT = 1e-3  # how near to 1 a root's modulus must be to count as a unit root


def moduli(matrices: np.ndarray) -> np.ndarray:
    """The moduli of the inverse roots of det(A₀ + A₁z + …)."""
    if len(matrices) < 2:
        return np.zeros(1)
    width = matrices.shape[1]
    companion = np.eye(width * (len(matrices) - 1), k=-width)
    companion[:width] = -np.linalg.solve(matrices[0], np.hstack(list(matrices[1:])))
    return np.abs(np.linalg.eigvals(companion))


def _collapsed(value: Value) -> Value:
    return Linear({value.loading: 1.0}) if isinstance(value, Linear) else value


class Recursion:
    def __init__(self, world: World, group: tuple[str, ...]) -> None:
        self.world, self.group = world, group
        terms = [world.terms(name) for name in group]
        if not all(own.get(name) for name, own in zip(group, terms, strict=True)):
            raise Unsure(f"The equation for {group[0]} is not linear.")
        self.leads = [max(own[name]) for name, own in zip(group, terms, strict=True)]
        entries = [
            (self.leads[row] - at, row, column, coefficient)
            for row, own in enumerate(terms)
            for column, name in enumerate(group)
            for at, coefficient in own.get(name, {}).items()
        ]
        order = max(entry[0] for entry in entries)
        if order > 60 or min(entry[0] for entry in entries) < 0:
            raise Unsure(f"The equation for {group[0]} reaches too far back, or into the future.")
        self.matrices = np.zeros((order + 1, len(group), len(group)))
        for lag, row, column, coefficient in entries:
            self.matrices[lag, row, column] = coefficient
        self.path: dict[int, list[Value]] = {}
        self.forcings: dict[int, list[Value]] = {}

    def forcing(self, time: int) -> list[Value]:
        if time not in self.forcings:
            world = self.world

            def others(name: str, at: int) -> Value:
                return 0.0 if name in self.group else world.series(name, at)

            with world.traced_back():
                self.forcings[time] = [
                    scale(-1.0, linear(Scope(world, {variable: float(time - lead)}, stand_in=others).value(residual)))
                    for (residual, variable), lead in zip(
                        map(world.model.equations.__getitem__, self.group), self.leads, strict=True
                    )
                ]
        return self.forcings[time]

    @cached_property
    def factors(self) -> tuple[np.ndarray, np.ndarray]:
        """A(B) as the differences (1 − B)ᵈ(1 − Bˢ)ᴰ and the rest. Only a single series is split."""
        differences, rest = np.ones(1), self.matrices[:, 0, 0]
        if len(self.group) > 1 or any(value != number(0) for value in self.starts.values()):
            return differences, self.matrices
        for lag in range(len(rest) - 1, 0, -1):
            factor = np.r_[1.0, np.zeros(lag - 1), -1.0]
            while len(rest) > lag and np.abs((parts := np.polydiv(rest, factor))[1]).max() < 1e-10:
                differences, rest = np.convolve(differences, factor), np.asarray(parts[0])
        return differences, rest[:, None, None]

    @cached_property
    def starts(self) -> dict[tuple[str, int], object]:
        return {key: value for key, value in self.world.model.starts.items() if key[0] in self.group}

    @cached_property
    def kind(self) -> str:
        """ "stationary", "summed", "started" at time 0, or "settled" after a start long ago."""
        if any(self.world.terms(name, 7).get(name) != self.world.terms(name).get(name) for name in self.group):
            raise Unsure("Coefficients that change with time cannot be checked.")
        differences, rest = self.factors
        unit = bool((np.abs(moduli(rest) - 1) < UNIT).any())
        now, later = (self._loadings(time) for time in (30, 31))
        steady = all(
            a.weights.shape == b.weights.shape and np.allclose(a.weights, b.weights)
            for a, b in zip(now, later, strict=True)
        )
        if len(differences) > 1 and not unit and steady and all(time <= 0 for _, time in self.starts):
            return "summed"
        if self.starts or len(differences) > 1 or (unit and len(self.group) == 1):
            return "started"
        return "stationary" if steady and not unit else "settled"

    def _loadings(self, time: int) -> list[Loading]:
        nothing = np.zeros((1, len(self.world.model.noises)))
        return [
            f.loading if isinstance(f, Linear) else Loading(expectation(f), time, nothing) for f in self.forcing(time)
        ]

    @cached_property
    def memory(self) -> int:
        """The lag by which the weights have died away."""
        sizes = [min(size, 1 / size) for size in moduli(self.factors[1]) if size > 1e-9 and abs(size - 1) >= UNIT]
        return min(30_000, math.ceil(math.log(1e-13) / math.log(max(sizes)))) + 8 if sizes else 0

    @cached_property
    def causal(self) -> bool:
        return bool(moduli(self.matrices).max() < 1 + UNIT)

    @cached_property
    def response(self) -> tuple[int, np.ndarray, np.ndarray]:
        """By Fourier's method: the stationary solution at time 0 (its first time and its weights), and 1/A(B)."""
        forcing = self._loadings(30)
        start, end = min(f.start for f in forcing), max(f.end for f in forcing)
        ahead = 0 if self.causal else self.memory
        length = self.memory + ahead + end - start
        size = 2 ** (length + len(self.matrices)).bit_length()
        inverse = np.linalg.inv(np.fft.rfft(self.factors[1], size, axis=0))
        by_lag = np.stack([f.between(start, end)[::-1] for f in forcing], axis=1)
        weights = np.fft.irfft(inverse @ np.fft.rfft(by_lag, size, axis=0), size, axis=0)
        weights = np.roll(weights, ahead, axis=0)[:length][::-1].transpose(1, 0, 2).copy()
        return start - 30 - self.memory, weights, np.fft.irfft(inverse, size, axis=0)

    @cached_property
    def level(self) -> np.ndarray | None:
        """The stationary solution's mean, if it is constant."""
        means = [[expectation(f) for f in self.forcing(time)] for time in (30, 31, 37)]
        return (
            np.linalg.solve(self.factors[1].sum(axis=0), means[0]) if np.allclose(means, means[0], rtol=1e-13) else None
        )

    def _stationary(self, time: int) -> list[Value]:
        start, weights, inverse = self.response
        means = self.level
        if means is None:
            lags = range(0 if self.causal else -self.memory, self.memory + 1)
            means = np.sum([inverse[lag] @ [expectation(f) for f in self.forcing(time - lag)] for lag in lags], axis=0)
        return [
            Linear({Loading(float(mean), start + time, own): 1.0}) for mean, own in zip(means, weights, strict=True)
        ]

    @cached_property
    def origin(self) -> int:
        """The last time whose value is given, not worked out."""
        return -min(self.memory, 200) if self.kind == "settled" else max((time for _, time in self.starts), default=0)

    def check_time(self, time: int) -> None:
        if self.kind in ("summed", "started") and not self.world.before_start:
            order = len(self.factors[0] if self.kind == "summed" else self.matrices) - 1
            if time <= self.origin - max(order, 1):
                raise Undefined

    def solve(self, name: str, time: int) -> Value:
        if self.kind == "stationary":
            return self._stationary(time)[self.group.index(name)]
        summed = self.kind == "summed"
        matrices = self.factors[0][:, None, None] if summed else self.matrices
        driver, order = self._stationary if summed else self.forcing, len(matrices) - 1
        for at in range(self.origin - order, self.origin + 1):
            if at not in self.path and (at > self.origin - order or not order):
                given = [self.world.model.starts.get((own, at), number(0)) for own in self.group]
                self.path[at] = [Scope(self.world).value(formula) for formula in given]
        for at in range(max(self.path) + 1, time + 1):
            self.path[at] = self._step(matrices, 0, at, driver(at))
        for at in range(min(self.path) - 1, time - 1, -1):
            self.path[at] = (
                self._step(matrices, order, at + order, driver(at + order)) if summed else [0.0] * len(self.group)
            )
        return self.path[time][self.group.index(name)]

    def _step(self, matrices: np.ndarray, wanted: int, time: int, forcing: list[Value]) -> list[Value]:
        """Solve the equations at `time` for the values `wanted` steps back."""
        rests = [[f] for f in forcing]
        for lag, row, column in zip(*np.nonzero(matrices), strict=True):
            if lag != wanted:
                rests[row].append(scale(-float(matrices[lag, row, column]), self.path[time - lag][column]))
        totals = [add(rest) for rest in rests]
        inverse = np.linalg.inv(matrices[wanted]).tolist()
        return [
            _collapsed(add([scale(c, total) for c, total in zip(row, totals, strict=True) if c])) for row in inverse
        ]
