"""The two likelihoods as surfaces to climb: a height and a slope at each point of an unbounded space."""

from dataclasses import dataclass
from math import exp, tanh

import numpy as np

from ...core.arguments import Array
from ...theory.polynomials import ma_polynomial, reflect
from .likelihood import Likelihood, Profile, from_partials, is_stable, to_partials
from .orders import Orders

FINE_STEP, WIDE_STEP = 1e-7, 5e-5  # for forward differences, and for central ones


def is_invertible(coefficients: Array, orders: Orders, radius: float = 1.0) -> bool:
    """Whether every root of θ and Θ has modulus above `radius`."""
    return all(is_stable((-coefficients[part]).tolist(), radius) for part in orders.parts[1::2])


def invertible(coefficients: Array, orders: Orders) -> Array:
    """Move any MA root inside the unit circle to its mirror image, which has the same exact likelihood."""
    values = coefficients.copy()
    for part in orders.parts[1::2]:
        if not is_stable((-values[part]).tolist()):
            theta = reflect(ma_polynomial(values[part]))[0][1:]
            values[part] = np.pad(theta, (0, len(values[part]) - len(theta)))
    return values


@dataclass(frozen=True)
class ConditionalSurface:
    """The conditional likelihood. A point is the coefficients themselves, which are unconstrained, as in R."""

    likelihood: Likelihood
    fenced: bool = False  # whether to refuse a model that is not invertible
    scouting: bool = False  # whether to give up a climb that is lost among such models

    def coefficients(self, point: Array) -> Array:
        return point

    def point(self, coefficients: Array) -> Array:
        return coefficients

    def has_strayed(self, point: Array) -> bool:
        """Whether a scout is so far inside the unit circle that it is unlikely to come back."""
        return self.scouting and not is_invertible(point, self.likelihood.orders, radius=0.97)

    def profile(self, point: Array) -> Profile:
        if self.fenced and not is_invertible(point, self.likelihood.orders):
            raise ValueError("The model is not invertible.")
        return self.likelihood.conditional(*self.likelihood.orders.polynomials(point))

    def slope(self, point: Array, here: Profile) -> tuple[Array, None]:
        """The gradient, with no estimate of the information."""
        orders = self.likelihood.orders
        ar, ma = orders.polynomials(point)
        return orders.chain_rule(point, *self.likelihood.conditional_slopes(len(ar) - 1, ma, here)), None


@dataclass(frozen=True)
class ExactSurface:
    """The exact likelihood. A point holds artanh of each AR partial autocorrelation, so every point is causal.

    The MA coefficients are left free. The likelihood is smooth across the unit circle, so a peak that lies exactly on
    it, as after one difference too many, is reached like any other.
    """

    likelihood: Likelihood
    careful: bool = False  # next to an AR unit root, rounding error swamps a fine step

    def coefficients(self, point: Array) -> Array:
        values = point.tolist()
        for part in self.likelihood.orders.parts[::2]:
            values[part] = from_partials(map(tanh, values[part]))
        return np.array(values)

    def point(self, coefficients: Array) -> Array:
        """The point for these coefficients, after pushing the AR roots out of the unit circle if need be."""
        point = invertible(coefficients, self.likelihood.orders)
        for part in self.likelihood.orders.parts[::2]:
            phi = coefficients[part]
            while (partials := to_partials(phi.tolist())) is None:
                phi = phi * 0.97 ** np.arange(1, len(phi) + 1)
            point[part] = np.arctanh(partials)
        return point

    def has_strayed(self, point: Array) -> bool:
        """Whether an MA root is well inside the circle, where the surface is a stretched mirror image of itself."""
        return not is_invertible(point, self.likelihood.orders, radius=0.9)

    def profile(self, point: Array) -> Profile:
        return self.likelihood.exact(*self.likelihood.orders.polynomials(self.coefficients(point)))

    def slope(self, point: Array, here: Profile) -> tuple[Array, Array]:
        """The gradient, and the Gauss–Newton estimate of the information.

        The log-likelihood is −(n/2) log Σeₜ² once the errors are multiplied by (Πrₜ)^(1/2n).
        """
        n, axes = self.likelihood.n, np.eye(len(point))

        def errors(steps: Array) -> Array:
            nearby = [self.profile(point + step) for step in steps]
            return np.array([there.errors * exp((there.log_det - here.log_det) / (2 * n)) for there in nearby])

        if self.careful:
            jacobian = (errors(WIDE_STEP * axes) - errors(-WIDE_STEP * axes)) / (2 * WIDE_STEP)
        else:
            jacobian = (errors(FINE_STEP * axes) - here.errors) / FINE_STEP
        return jacobian @ here.errors / -here.sigma2, jacobian @ jacobian.T / here.sigma2


Surface = ConditionalSurface | ExactSurface
