"""Where to start looking for other peaks of an ARMA likelihood.

Spare AR and MA terms can form a pair of factors that nearly cancel, and so model a bump or a notch in the spectrum at
any one frequency. Each such frequency may be a peak of its own. So may an MA root on the unit circle.
"""

from collections.abc import Iterator

import numpy as np

from ...core.arguments import Array
from ...theory.polynomials import from_roots, ma_polynomial, roots
from .orders import Orders


def _factor_pair(orders: Orders, ar: list[float], ma: list[float], seasonal: bool = False) -> Iterator[Array]:
    """Coefficients that are 0 but for 1 + ar₁B + … on the left and 1 + ma₁B + … on the right, if there is room."""
    start = np.zeros(orders.count)
    phi, theta = (start[part] for part in (orders.parts[2:] if seasonal else orders.parts[:2]))
    if len(phi) >= len(ar) and len(theta) >= len(ma):
        phi[: len(ar)], theta[: len(ma)] = np.negative(ar), ma
        yield start


def seasonal_starts(orders: Orders) -> Iterator[Array]:
    """A bump at each seasonal frequency."""
    yield from _factor_pair(orders, [-0.9], [-0.8], seasonal=True)


def cancelling_starts(orders: Orders) -> Iterator[Array]:
    """Pairs of factors at frequencies from 0 to ½."""
    yield from _factor_pair(orders, [-0.8], [-0.95])
    yield from seasonal_starts(orders)
    yield from _factor_pair(orders, [0.9], [0.8])
    for angle in np.radians([30, 90, 150]):
        wave = [-1.8 * np.cos(angle), 0.81]
        yield from _factor_pair(orders, wave, wave)


def low_frequency_starts(smaller: Orders, coefficients: Array) -> Iterator[Array]:
    """A fit with one AR and one MA term fewer, times a notch at frequency 0, as after a needless difference, or a bump.

    The other terms are already in place, so the climb has no call to spend the pair on their work. A seasonal
    model is dear to climb and has starts of its own, so it gets only the notch.
    """
    phi, theta, *_ = smaller.factors(coefficients)
    seasonal = coefficients[smaller.p + smaller.q :]
    notch, bump = (0.9, 0.98), (0.95, 0.85)
    for a, b in [notch] if len(seasonal) else [notch, bump]:
        yield np.concatenate([-np.convolve(phi, [1, -a])[1:], np.convolve(theta, [1, -b])[1:], seasonal])


def crossed_starts(orders: Orders, plain: Array, seasonal: Array) -> Iterator[Array]:
    """φ and θ from one peak, with Φ and Θ from another. The two halves of a model find their peaks almost apart."""
    if 0 < (k := orders.p + orders.q) < orders.count:
        yield np.concatenate([plain[:k], seasonal[k:]])


def boundary_starts(orders: Orders, coefficients: Array) -> Iterator[Array]:
    """These coefficients, with the MA root that is nearest the unit circle moved almost onto it."""
    part = orders.parts[1]
    z = roots(ma_polynomial(coefficients[part]))
    if len(z) == orders.q > 0:
        start, nearest = coefficients.copy(), np.isclose(np.abs(z), np.abs(z[0]))
        start[part] = from_roots(np.where(nearest, 1.02 * z / np.abs(z), z))[1:]
        yield start
