"""Random models and series for problems' cases: wide enough that an answer right only for easy ones fails."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ..core.arguments import Array
from ..data.bundled import load
from ..theory.arma import ARMA
from ..theory.polynomials import from_roots
from .problem import Case

Cases = Iterator[Case]
NONE = np.zeros(0)  # the coefficients of a part that a model lacks
BY_HAND = np.array([2.0, 4, 7, 5, 6, 3, 1, 4])  # short, with a whole mean, so that a student can follow it on paper


def either_sign(rng: Generator, low: float, high: float) -> float:
    """A number with two decimals, whose size is from `low` to `high`."""
    return round(rng.choice([-1, 1]) * rng.uniform(low, high), 2)


def coefficients(model: ARMA) -> tuple[Array, Array]:
    """The arguments phi and theta, as a student's function receives them."""
    return np.array(model.phi), np.array(model.theta)


def log_changes(name: str) -> Array:
    """The differences of the logs of a bundled series."""
    return np.diff(np.log(load(name).to_numpy()))


def stable_polynomial(rng: Generator, degree: int, largest: float = 0.85) -> Array:
    """A polynomial with real and complex roots, whose reciprocals have modulus from 0.3 to `largest`."""
    pairs = rng.integers(degree // 2 + 1) if degree < 3 else degree // 2
    waves = rng.uniform(0.3, largest, pairs) * np.exp(1j * rng.uniform(0.4, 2.7, pairs))
    real = rng.uniform(0.3, largest, degree - 2 * pairs) * rng.choice([-1, 1], degree - 2 * pairs)
    return from_roots(1 / np.concatenate([waves, waves.conj(), real]))


def random_model(rng: Generator, p: int, q: int) -> ARMA:
    """A causal, invertible ARMA(p, q) with mean 0, and a noise variance that is never 1."""
    sigma2 = rng.uniform(0.2, 0.7) if rng.random() < 0.5 else rng.uniform(1.5, 9)
    return ARMA(-stable_polynomial(rng, p)[1:].round(4), stable_polynomial(rng, q)[1:].round(4), round(sigma2, 2))


def models(rng: Generator, ar: bool = True, ma: bool = True) -> Iterator[ARMA]:
    """Models from simple to hard: pure and mixed, low and high order, and last one with a long memory."""
    for p, q in [(1, 1), (1, 0), (0, 1), (2, 0), (0, 2), (2, 1), (1, 3), (3, 2), (6, 0), (0, 5), (4, 4)]:
        if p * ar or q * ma:
            yield random_model(rng, p * ar, q * ma)
    yield ARMA([round(rng.uniform(0.97, 0.99), 3)] * ar, [round(rng.uniform(0.9, 0.96), 3)] * ma, 2.5)


def series(rng: Generator, n: int) -> Array:
    """n values of a correlated series whose mean is not 0 and whose variance is not 1."""
    mean, scale = rng.choice([-1, 1]) * rng.uniform(3, 30), rng.uniform(2, 6)
    return (mean + scale * random_model(rng, 2, 1).simulate(n, rng)).round(2)
