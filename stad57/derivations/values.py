"""What a formula can equal: a number, a random variable, or an operator in B.

In a linear model a random variable is a mean plus a weight on each independent shock of variance 1. A covariance is
then an inner product, and a best linear predictor is a projection.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from .tree import Undefined, Unreadable, Unsure

LONGEST_OPERATOR = 1500


@dataclass(eq=False)
class Loading:
    """mean + Σ weights[i, k] × (shock k at time start + i). `name` and `time` say which variable it is, if any."""

    mean: float
    start: int
    weights: np.ndarray
    name: str = ""
    time: int = 0

    @property
    def end(self) -> int:
        return self.start + len(self.weights)

    def between(self, start: int, end: int) -> np.ndarray:
        """The weights on the shocks from `start` up to `end`."""
        weights = np.zeros((end - start, self.weights.shape[1]))
        low, high = max(start, self.start), min(end, self.end)
        if low < high:
            weights[low - start : high - start] = self.weights[low - self.start : high - self.start]
        return weights

    def inner(self, other: Loading) -> float:
        low, high = max(self.start, other.start), min(self.end, other.end)
        if low >= high:
            return 0.0
        ours, theirs = (one.weights[low - one.start : high - one.start] for one in (self, other))
        return float(np.vdot(ours, theirs))


@dataclass(eq=False)
class Linear:
    """constant + Σ coefficient × variable, with the variables kept apart so that slips can be tried on them."""

    terms: dict[Loading, float]
    constant: float = 0.0

    @cached_property
    def loading(self) -> Loading:
        start, end = min(term.start for term in self.terms), max(term.end for term in self.terms)
        weights = np.zeros((end - start, next(iter(self.terms)).weights.shape[1]))
        for term, coefficient in self.terms.items():
            weights[term.start - start : term.end - start] += coefficient * term.weights
        return Loading(self.constant + sum(c * term.mean for term, c in self.terms.items()), start, weights)


@dataclass(eq=False)
class Quadratic:
    """rest + Σ coefficient × first × second."""

    products: list[tuple[float, Linear, Linear]]
    rest: Linear | float = 0.0


@dataclass
class Outcome:
    """Any other function of random variables. All that is known is its value on one fixed path of the shocks."""

    value: float


@dataclass(eq=False)
class Operator:
    """Σ coefficients[i] × B^(lowest + i)."""

    coefficients: np.ndarray
    lowest: int = 0

    def inverse(self) -> Operator:
        used = np.flatnonzero(self.coefficients)
        if not len(used):
            raise Undefined
        divisor = self.coefficients[used[0] : used[-1] + 1]
        series = np.zeros(LONGEST_OPERATOR if len(divisor) > 1 else 1)
        series[0] = 1 / divisor[0]
        for j in range(1, len(series)):
            recent = series[max(0, j - len(divisor) + 1) : j][::-1]
            series[j] = -divisor[1 : len(recent) + 1] @ recent / divisor[0]
            if j > len(divisor) and not 1e-16 < np.abs(recent).max() < 1e30:
                series = series[: j + 1]
                break
        return Operator(series, -self.lowest - int(used[0]))


Value = float | Linear | Quadratic | Outcome | Operator


def as_operator(value: Value) -> Operator:
    if isinstance(value, float | Operator):
        return value if isinstance(value, Operator) else Operator(np.array([value]))
    raise Unreadable("B goes to the left of the series that it shifts, as in (1 - phi B) X[t].")


@cache
def _path() -> np.ndarray:
    return np.random.default_rng(57).normal(size=(1009, 12))


def outcome(value: Value) -> float:
    """The value on one fixed path of the shocks."""
    match value:
        case Linear(loading=one):
            shocks = _path()[np.arange(one.start, one.end) % 1009, : one.weights.shape[1]]
            return one.mean + float(np.vdot(shocks, one.weights))
        case Quadratic():
            return outcome(value.rest) + sum(c * outcome(a) * outcome(b) for c, a, b in value.products)
        case Outcome():
            return value.value
        case Operator():
            raise Unsure("B can be added, multiplied, divided and raised to whole powers, and nothing more.")
    return value


def add(values: Sequence[Value]) -> Value:
    kinds = set(map(type, values))
    if kinds <= {float}:
        numbers = [value for value in values if isinstance(value, float)]
        total = sum(numbers, 0.0)  # rounding error is cleared, so that a division by it is seen as one by zero
        return 0.0 if numbers and abs(total) < 1e-13 * max(map(abs, numbers)) else total
    if Operator in kinds:
        operators = [as_operator(value) for value in values]
        lowest = min(one.lowest for one in operators)
        sums = np.zeros(max(one.lowest + len(one.coefficients) for one in operators) - lowest)
        for one in operators:
            sums[one.lowest - lowest :][: len(one.coefficients)] += one.coefficients
        return Operator(sums, lowest)
    if Outcome in kinds:
        return Outcome(sum(map(outcome, values)))
    terms: dict[Loading, float] = {}
    constant, products = 0.0, []
    for value in values:
        if isinstance(value, Quadratic):
            products += value.products
            value = value.rest
        if isinstance(value, Linear):
            for term, coefficient in value.terms.items():
                terms[term] = terms.get(term, 0.0) + coefficient
            value = value.constant
        constant += outcome(value)
    rest = Linear(terms, constant) if terms else constant
    return Quadratic(products, rest) if products else rest


def scale(factor: float, value: Value) -> Value:
    match value:
        case float():
            return factor * value
        case Linear():
            return Linear({term: factor * c for term, c in value.terms.items()}, factor * value.constant)
        case Quadratic():
            return add([Quadratic([(factor * c, a, b) for c, a, b in value.products]), scale(factor, value.rest)])
        case Operator():
            return Operator(factor * value.coefficients, value.lowest)
    return Outcome(factor * outcome(value))


def subtract(left: Value, right: Value) -> Value:
    return add([left, scale(-1.0, right)])


def multiply(left: Value, right: Value) -> Value:
    if isinstance(left, float):
        return scale(left, right)
    if isinstance(right, float):
        return scale(right, left)
    if isinstance(left, Operator) or isinstance(right, Operator):
        left, right = as_operator(left), as_operator(right)
        if abs(left.lowest + right.lowest) > LONGEST_OPERATOR:
            raise Unreadable("This power of B is too large.")
        return Operator(
            np.convolve(left.coefficients, right.coefficients)[:LONGEST_OPERATOR], left.lowest + right.lowest
        )
    if isinstance(left, Linear) and isinstance(right, Linear):
        return Quadratic([(1.0, left, right)])
    return Outcome(outcome(left) * outcome(right))


def power(base: Value, exponent: Value) -> Value:
    if isinstance(exponent, float) and exponent in (0, 1):
        return base if exponent else 1.0
    if isinstance(base, Operator) and isinstance(exponent, float) and exponent.is_integer():
        if len(base.coefficients) == 1 and abs(exponent * base.lowest) <= LONGEST_OPERATOR:
            return Operator(np.array([float(base.coefficients[0]) ** exponent]), int(exponent) * base.lowest)
        if abs(exponent) > 60:
            raise Unreadable("This power of B is too large.")
        factor, result = base if exponent > 0 else base.inverse(), as_operator(1.0)
        for _ in range(int(abs(exponent))):
            result = as_operator(multiply(result, factor))
        return result
    if isinstance(base, Linear) and exponent == 2:
        return multiply(base, base)
    value = outcome(base) ** outcome(exponent)
    if isinstance(value, complex):
        raise Undefined
    return value if isinstance(base, float) and isinstance(exponent, float) else Outcome(value)


def expectation(value: Value) -> float:
    match value:
        case float():
            return value
        case Linear():
            return value.loading.mean
        case Quadratic():
            moments = (c * (covariance(a, b) + expectation(a) * expectation(b)) for c, a, b in value.products)
            return expectation(value.rest) + sum(moments)
    raise Unsure("This depends on more than means and covariances, which are all that the model gives.")


def linear(value: Value) -> Linear | float:
    if isinstance(value, Linear | float):
        return value
    raise Unsure("This depends on more than means and covariances, which are all that the model gives.")


def covariance(left: Value, right: Value) -> float:
    if isinstance(left, float) or isinstance(right, float):
        return 0.0
    left, right = linear(left), linear(right)
    return left.loading.inner(right.loading) if isinstance(left, Linear) and isinstance(right, Linear) else 0.0


def project(target: Value, given: Sequence[Value]) -> Value:
    """The best linear predictor of `target` from a constant and the variables `given`."""
    target, data = linear(target), [one for one in map(linear, given) if isinstance(one, Linear)]
    if not data or isinstance(target, float):
        return expectation(target)
    start, end = min(one.loading.start for one in data), max(one.loading.end for one in data)
    design = np.array([one.loading.between(start, end).ravel() for one in data]).T
    weights = np.linalg.lstsq(design, target.loading.between(start, end).ravel(), rcond=1e-11)[0]
    centred = [scale(float(w), subtract(one, expectation(one))) for w, one in zip(weights, data, strict=True)]
    return add([expectation(target), *centred])


def size(value: Value) -> float:
    """A bound on how much a term of a sum can matter."""
    match value:
        case float():
            return abs(value)
        case Linear():
            return abs(value.constant) + sum(map(abs, value.terms.values()))
        case Quadratic():
            return size(value.rest) + sum(abs(c) * size(a) * size(b) for c, a, b in value.products)
        case Operator():
            return float(np.abs(value.coefficients).sum())
    return abs(outcome(value))


def coordinates(left: Value, right: Value) -> tuple[np.ndarray, np.ndarray]:
    """Two lists of numbers that are equal just when the two values are."""
    pair = (left, right)
    if any(isinstance(one, Operator) for one in pair):
        operators = [as_operator(one) for one in pair]
        lowest = min(one.lowest for one in operators)
        rows = [np.pad(one.coefficients, (one.lowest - lowest, 200))[:200] for one in operators]
    elif all(isinstance(one, Linear | float) for one in pair) and (
        random := [o.loading for o in pair if isinstance(o, Linear)]
    ):
        start, end = min(one.start for one in random), max(one.end for one in random)
        empty = Loading(0.0, start, random[0].weights[:0])
        rows = [
            np.append(expectation(one), (one.loading if isinstance(one, Linear) else empty).between(start, end))
            for one in pair
        ]
    else:
        rows = [np.array([outcome(one)]) for one in pair]
    if not (np.isfinite(rows[0]).all() and np.isfinite(rows[1]).all()):
        raise Undefined
    return rows[0], rows[1]
