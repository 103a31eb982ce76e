"""Polynomials in the backshift operator B, held as arrays whose element j is the coefficient of Bʲ."""

from functools import reduce

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike, NDArray
from scipy.linalg.lapack import dtbtrs

from ..core.arguments import Array

Roots = NDArray[np.complex128]


def ma_polynomial(theta: ArrayLike, period: int = 1) -> Array:
    """1 + θ₁Bˢ + θ₂B²ˢ + …, where s is the period.

    >>> ma_polynomial([0.5], period=4)
    array([1. , 0. , 0. , 0. , 0.5])
    """
    theta = np.asarray(theta, dtype=float)
    coefficients = np.zeros(theta.size * period + 1)
    coefficients[0] = 1
    coefficients[period::period] = theta
    return coefficients


def ar_polynomial(phi: ArrayLike, period: int = 1) -> Array:
    """1 − φ₁Bˢ − φ₂B²ˢ − …, where s is the period."""
    return ma_polynomial(-np.asarray(phi, dtype=float), period)


def difference_polynomial(d: int, D: int = 0, period: int = 1) -> Array:
    """(1 − B)ᵈ(1 − Bˢ)ᴰ.

    >>> difference_polynomial(2)
    array([ 1., -2.,  1.])
    """
    return reduce(np.convolve, [ar_polynomial([1], lag) for lag in [1] * d + [period] * D], np.ones(1))


def multiply(poly: Array, x: Array) -> Array:
    """poly(B)xₜ for each t, taking x as 0 before it starts."""
    return np.convolve(poly, x)[: len(x)] if len(x) else x


def divide(x: Array, poly: Array) -> Array:
    """The y that solves poly(B)yₜ = xₜ, taking y as 0 before it starts. Each column of a matrix is a series.

    This is the recursion yₜ = xₜ − a₁yₜ₋₁ − a₂yₜ₋₂ − …, which LAPACK runs as a banded triangular solve.

    >>> divide(np.array([1.0, 0, 0, 0]), ar_polynomial([0.5]))
    array([1.   , 0.5  , 0.25 , 0.125])
    """
    if not len(x):
        return x
    band = np.asarray(poly)[None, : len(x)].repeat(len(x), axis=0).T
    return dtbtrs(band, x, uplo="L")[0]


def power_series(numerator: Array, denominator: Array, max_lag: int) -> Array:
    """Coefficients 0 to `max_lag` of numerator(z)/denominator(z)."""
    padded = np.zeros(max_lag + 1)
    padded[: len(numerator)] = numerator[: max_lag + 1]
    return divide(padded, denominator)


def roots(poly: Array) -> Roots:
    """The roots, nearest the origin first.

    They come from the reversed polynomial, whose leading coefficient is 1: a tiny last coefficient then does no harm.

    >>> roots(ar_polynomial([0.6, 0.2])).real.round(4)
    array([ 1.1926, -4.1926])
    """
    reciprocals = np.roots(poly).astype(complex)
    z = 1 / reciprocals[np.abs(reciprocals) > 1e-150]
    return z[np.lexsort((-z.imag, np.abs(z).round(10)))] + 0.0


def from_roots(z: Roots) -> Array:
    """The product of the factors 1 − B/z. Complex roots must come in conjugate pairs."""
    return np.atleast_1d(np.poly(1 / z)).real


def on_circle(poly: Array, z: Roots) -> NDArray[np.bool_]:
    """Which of the polynomial's roots z have modulus 1.

    A repeated root is computed with a large error, so the test is whether the polynomial vanishes at the nearest
    point of the circle.
    """
    vanishes = np.abs(polynomial.polyval(z / np.abs(z), poly)) < 1e-12 * len(poly) * np.abs(poly).sum()
    return vanishes & (np.abs(np.abs(z) - 1) < 1e-3)


def has_unit_root(poly: Array) -> bool:
    """Whether a root lies on the unit circle."""
    return bool(on_circle(poly, roots(poly)).any())


def roots_outside(poly: Array) -> bool:
    """Whether every root lies strictly outside the unit circle."""
    if len(poly) == 1:  # a constant has none
        return True
    z = roots(poly)
    return bool(np.all(np.abs(z) > 1) and not on_circle(poly, z).any())


def reflect(poly: Array) -> tuple[Array, float]:
    """Replace each root z inside the unit circle by 1/z̄.

    Also returns the constant c with |poly(z)|² = c|new(z)|² on the circle.

    >>> reflect(ma_polynomial([2.0]))
    (array([1. , 0.5]), 4.0)
    """
    z = roots(poly)
    inside = (np.abs(z) < 1) & ~on_circle(poly, z)
    if not inside.any():
        return poly, 1.0
    return from_roots(np.where(inside, 1 / z.conj(), z)), float(np.prod(np.abs(z[inside]) ** -2.0))


def cancel(a: Array, b: Array, tolerance: float) -> tuple[Array, Array, Roots]:
    """Remove the factors that a and b share. Returns what is left of each, and the shared roots.

    Two roots count as the same when their reciprocals differ by at most `tolerance`.
    """
    kept, others, shared = [], list(roots(b)), []
    for z in roots(a):
        gaps = [abs(1 / z - 1 / other) for other in others]
        if gaps and min(gaps) <= tolerance:
            others.pop(int(np.argmin(gaps)))
            shared.append(z)
        else:
            kept.append(z)
    if shared:
        a, b = from_roots(np.array(kept, dtype=complex)), from_roots(np.array(others, dtype=complex))
    return a, b, np.array(shared, dtype=complex)
