"""Whether a model's roots lie outside the unit circle, and how a search keeps them there."""

from typing import Any

import numpy as np

from ...core.arguments import Array
from ...theory.polynomials import ma_polynomial, reflect
from .orders import Orders


def from_partials(partials: Any) -> list[float]:
    """The AR coefficients that have these partial autocorrelations. Any in (−1, 1) give a causal model.

    >>> from_partials([0.5, 0.5])
    [0.25, 0.5]
    """
    phi: list[float] = []
    for last in partials:
        phi = [a - last * b for a, b in zip(phi, reversed(phi), strict=True)] + [last]
    return phi


def to_partials(phi: Any) -> list[float] | None:
    """The inverse of `from_partials`, or None if the model is not causal."""
    phi, partials = list(phi), []
    while phi:
        last = phi.pop()
        if not abs(last) < 1:
            return None
        phi = [(a + last * b) / (1 - last * last) for a, b in zip(phi, reversed(phi), strict=True)]
        partials.append(last)
    return partials[::-1]


def is_stable(phi: Any, radius: float = 1.0) -> bool:
    """Whether every root of 1 − φ₁z − … has modulus above `radius`, decided without finding the roots."""
    if sum(map(abs, phi)) < 1 and radius <= 1:  # then 1 outweighs the other terms all over the unit disc
        return True
    return to_partials(a * radius**j for j, a in enumerate(phi, 1)) is not None


def is_invertible(coefficients: Array, orders: Orders, radius: float = 1.0) -> bool:
    """Whether every root of θ and Θ has modulus above `radius`."""
    negated, (_, theta, _, Theta) = (-coefficients).tolist(), orders.parts
    return is_stable(negated[theta], radius) and is_stable(negated[Theta], radius)


def invertible(coefficients: Array, orders: Orders) -> Array:
    """Move any MA root inside the unit circle to its mirror image, which has the same exact likelihood."""
    values = coefficients.copy()
    for part in orders.parts[1::2]:
        if not is_stable((-values[part]).tolist()):
            theta = reflect(ma_polynomial(values[part]))[0][1:]
            values[part] = np.pad(theta, (0, len(values[part]) - len(theta)))
    return values
