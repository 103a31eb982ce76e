"""Find the coefficients that maximise an ARIMA likelihood, and their covariance."""

from dataclasses import dataclass
from math import tanh

import numpy as np

from ..theory.inputs import Array
from ..theory.polynomials import ma_polynomial, reflect
from .likelihood import Likelihood, Profile, from_partials, is_stable, to_partials
from .optimiser import Peak, climb, derivatives
from .orders import Orders


@dataclass(frozen=True)
class Surface:
    """A likelihood as a function of coordinates that are free to take any value."""

    likelihood: Likelihood
    exact: bool

    def coefficients(self, point: Array) -> Array:
        if not self.exact:
            return point
        values = point.copy()
        for part in self.likelihood.orders.parts[::2]:
            values[part] = from_partials(map(tanh, point[part].tolist()))
        return values

    def point(self, coefficients: Array) -> Array:
        if not self.exact:
            return coefficients
        point = invertible(coefficients, self.likelihood.orders)
        for part in self.likelihood.orders.parts[::2]:
            phi = coefficients[part]
            while (partials := to_partials(phi.tolist())) is None:
                phi = phi * 0.97 ** np.arange(1, len(phi) + 1)
            point[part] = np.arctanh(partials)
        return point

    def profile(self, point: Array) -> Profile:
        judge = self.likelihood.exact if self.exact else self.likelihood.conditional
        return judge(*self.likelihood.orders.polynomials(self.coefficients(point)))

    def climb(self, start: Array, tolerance: float = 1e-5) -> Peak:
        return climb(lambda point: self.profile(point).scaled, self.point(start), self.likelihood.n, tolerance)

    def covariance(self, point: Array) -> Array:
        k, n = len(point), self.likelihood.n

        def everything(at: Array) -> Array:
            profile = self.profile(at)
            return np.array([profile.loglik(n), *self.coefficients(at), profile.constant])

        cov = np.zeros((k + 1, k + 1))
        try:
            if k:
                first, second = derivatives(everything, point)
                root = np.linalg.solve(np.linalg.cholesky(-second[..., 0]), first[:, 1:])
                cov = root.T @ root
        except ValueError:
            cov += np.nan
        profile = self.profile(point)
        cov[k, k] += profile.sigma2 * profile.terms / n / profile.weight
        size = k + self.likelihood.orders.constant
        return cov[:size, :size]


def invertible(coefficients: Array, orders: Orders) -> Array:
    """Move any MA root inside the unit circle to its mirror image, which has the same exact likelihood."""
    values = coefficients.copy()
    for part in orders.parts[1::2]:
        if not is_stable((-values[part]).tolist()):
            theta = reflect(ma_polynomial(values[part]))[0][1:]
            values[part] = np.pad(theta, (0, len(values[part]) - len(theta)))
    return values


@dataclass(frozen=True)
class Estimate:
    surface: Surface
    peak: Peak
    profile: Profile
    scale: float
    centre: float

    @property
    def coefficients(self) -> Array:
        return self.surface.coefficients(self.peak.point)

    @property
    def constant(self) -> float:
        return self.centre + self.scale * self.profile.constant

    @property
    def loglik(self) -> float:
        n = self.surface.likelihood.n
        return self.profile.loglik(n) - n * float(np.log(self.scale))

    def covariance(self) -> Array:
        with np.errstate(all="ignore"):
            cov = self.surface.covariance(self.peak.point)
        units = np.append(np.ones(len(self.peak.point)), self.scale)[: len(cov)]
        return cov * np.outer(units, units)


def estimate(x: Array, orders: Orders, exact: bool) -> Estimate:
    centre = float(np.nanmean(x)) if orders.constant and not orders.lost else 0.0
    scale = float(np.nanmax(np.abs(x - centre)))
    likelihood = Likelihood((x - centre) / scale, orders)
    surface, zero = Surface(likelihood, exact), np.zeros(orders.count)
    with np.errstate(all="ignore"):
        peak = Surface(likelihood, False).climb(zero)
        if exact:
            peak = max(surface.climb(peak.point), surface.climb(zero), key=lambda p: p.height)
            peak = peak._replace(point=invertible(peak.point, orders))
    return Estimate(surface, peak, surface.profile(peak.point), scale, centre)
