"""Find the coefficients that maximise an ARIMA likelihood, and their covariance."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, log

import numpy as np

from ...core.arguments import Array
from .likelihood import Likelihood, is_stable
from .optimiser import FINE, MAX_ITERATIONS, ROUGH, Peak, climb, curvature
from .orders import Orders
from .restarts import boundary_starts, cancelling_starts, crossed_starts, low_frequency_starts, seasonal_starts
from .surfaces import ConditionalSurface, ExactSurface, Surface, invertible, is_invertible

SCOUTING = 40  # iterations
WELL_DETERMINED = 15  # with this much information in every direction, a rival peak is rare
PILE_UP = 10  # an MA root within this ÷ n of the unit circle may have a rival peak on it
NO_NOISE = (
    "Once the trend and the differences are taken out, nothing is left of this series: it has no noise, so there is "
    "no likelihood to maximise. An ARIMA model is for a series with a random part."
)


@dataclass(frozen=True, eq=False)
class Estimate:
    """A peak of the likelihood of (x − centre × trend)/scale, read in the units of x."""

    surface: Surface
    peak: Peak
    centre: float
    scale: float
    shortfall: float = 0.0  # how far below this peak the first climb ended

    @property
    def likelihood(self) -> Likelihood:
        return self.surface.likelihood

    @property
    def coefficients(self) -> Array:
        return self.surface.coefficients(self.peak.point)

    @property
    def constant(self) -> float:
        return self.centre + self.scale * self.peak.profile.constant

    @property
    def loglik(self) -> float:
        return self.peak.height - self.likelihood.n * log(self.scale)

    @cached_property
    def exact_loglik(self) -> float:
        """The exact log-likelihood at these coefficients. Unlike CSS's own, it covers the same data in every model."""
        if isinstance(self.surface, ExactSurface):
            return self.loglik
        exact = ExactSurface(self.likelihood)
        try:
            with np.errstate(all="ignore"):
                return exact.profile(exact.point(self.coefficients)).loglik - self.likelihood.n * log(self.scale)
        except ValueError:
            return -inf

    @cached_property
    def covariance(self) -> Array:
        """The inverse of minus the Hessian, or NaN if the surface does not curve down in every direction.

        The delta method carries it from the surface's coordinates to the coefficients and to the best constant for
        them. The constant also has the variance that it would have if they were known.
        """

        def measure(point: Array) -> Array:
            profile = self.surface.profile(point)
            return np.array([profile.loglik, *self.surface.coefficients(point), self.scale * profile.constant])

        k, top = len(self.peak.point), self.peak.profile
        cov = np.zeros((k + 1, k + 1))
        cov[k, k] = self.scale**2 * top.sigma2 / top.weight
        try:
            if k:
                with np.errstate(all="ignore"):
                    first, second = curvature(measure, self.peak.point)
                root = np.linalg.solve(np.linalg.cholesky(-second[..., 0]), first[:, 1:])
                cov += root.T @ root
        except ValueError:
            cov[:] = np.nan
        size = k + self.likelihood.orders.constant
        return cov[:size, :size]


def _standardise(x: Array, orders: Orders) -> tuple[Array, float, float]:
    """Take out a rough mean or drift and the units, so that neither can cost the search any digits."""
    seen, trend, level = ~np.isnan(x), orders.trend(len(x)), float(np.nanmean(x))
    centre = level if orders.constant else 0.0
    if orders.constant and orders.lost:
        time = trend[seen] - trend[seen].mean()
        centre = float(time @ (x[seen] - level) / (time @ time))
    rest = x - centre * trend
    rest -= np.nanmean(rest) if orders.lost else 0
    scale = float(np.nanmax(np.abs(rest))) or 1.0
    return rest / scale, centre, scale


def _scout(surface: Surface, starts: Iterable[Array], known: list[Peak], limit: int) -> list[Peak]:
    """The peaks, other than those known, that rough climbs from these coefficients reach."""
    peaks = list(known)
    if isinstance(surface, ConditionalSurface):
        surface = replace(surface, scouting=True)
    for start in starts:
        with suppress(ValueError):  # the likelihood cannot be computed at this start
            peak = climb(surface, surface.point(start), ROUGH, limit, peaks)
            if not any(peak is other for other in peaks):
                peaks.append(peak)
    return peaks[len(known) :]


def _summit(surface: Surface, start: Array, needed: float = -inf) -> Peak:
    """A climb to the very top, reported on the invertible side if that makes no difference to the likelihood."""
    peak = climb(surface, start, FINE, needed=needed)
    if isinstance(surface, ConditionalSurface):
        return peak
    if not peak.converged:
        peak = climb(replace(surface, careful=True), peak.point, 100 * FINE)
    mirrored = invertible(peak.point, surface.likelihood.orders)
    return peak if (mirrored == peak.point).all() else Peak(mirrored, surface.profile(mirrored), peak.converged)


def _least_squares(likelihood: Likelihood, tolerance: float, limit: int) -> Peak:
    """The CSS estimates, climbing from 0.

    Past the unit circle the residuals are unstable, and their squares have endless narrow troughs that mean nothing.
    A climb that falls into one is tried again behind a fence.
    """
    zero = np.zeros(likelihood.orders.count)
    peak = climb(ConditionalSurface(likelihood), zero, tolerance, limit)
    if is_invertible(peak.point, likelihood.orders):
        return peak
    fenced = climb(ConditionalSurface(likelihood, fenced=True), zero, tolerance, limit)
    return fenced if fenced.converged and (not peak.converged or fenced.height > peak.height) else peak


@np.errstate(all="ignore")
def first_estimate(x: Array, orders: Orders, method: str, needed: float = -inf) -> Estimate:
    """One climb, by R's route: from 0 to the CSS estimates and, for "ml", on to a peak of the exact likelihood.

    An exact peak is located only roughly if its log-likelihood is below what is `needed`.
    """
    standard, centre, scale = _standardise(x, orders)
    likelihood, zero = Likelihood(standard, orders), np.zeros(orders.count)
    surface = ExactSurface(likelihood) if method == "ml" else ConditionalSurface(likelihood)
    if method == "css" and likelihood.conditional_terms <= len(orders.labels):
        raise ValueError(f"The gaps leave too few unbroken stretches to fit {orders.name} by CSS. Use method='ml'.")
    try:
        noise = scale * np.sqrt(surface.profile(zero).sigma2)
    except ValueError:
        noise = 0
    if noise < 4 * np.finfo(float).eps * np.nanmax(np.abs(x)):
        raise ValueError(NO_NOISE)
    if method == "css":
        return Estimate(surface, _least_squares(likelihood, FINE, MAX_ITERATIONS), centre, scale)
    with suppress(ValueError):  # CSS takes p values as given, and there may be no more
        rough = _least_squares(likelihood.without_gaps(), ROUGH, SCOUTING)
        peak = _summit(surface, surface.point(rough.point), needed + likelihood.n * log(scale))
        return Estimate(surface, peak, centre, scale)
    return Estimate(surface, _summit(surface, zero), centre, scale)


def _restart(found: Estimate, starts: Iterable[Array]) -> Estimate:
    """The best of this estimate and those reached from other coefficients."""
    surface, orders, first = found.surface, found.likelihood.orders, found.peak
    rivals = _scout(surface, starts, [first], MAX_ITERATIONS // 3)
    to_beat = first.height + ROUGH
    if isinstance(surface, ConditionalSurface):
        rivals = [_summit(surface, peak.point) for peak in rivals if is_invertible(peak.point, orders)]
        rivals = [peak for peak in rivals if is_invertible(peak.point, orders)]
        to_beat = to_beat if first.converged or is_invertible(first.point, orders) else -inf
    best = max(rivals, key=lambda peak: peak.height, default=first)
    if best is first or best.height < to_beat:
        return found
    return _moved(found, best.point)


def _moved(found: Estimate, start: Array) -> Estimate:
    """The estimate at the top of the slope on which this point lies."""
    peak = _summit(found.surface, start)
    return replace(found, peak=peak, shortfall=max(0, found.shortfall + peak.height - found.peak.height))


@np.errstate(all="ignore")
def other_peak(found: Estimate, guide: Estimate) -> Estimate:
    """The peak, higher or lower, that a short climb from another fit's coefficients reaches, if there is one."""
    start = found.likelihood.orders.adopt(guide.likelihood.orders, guide.coefficients)
    peaks = _scout(found.surface, [start], [found.peak], SCOUTING)
    return _moved(found, peaks[0].point) if peaks and peaks[0].converged else found


@np.errstate(all="ignore")
def no_worse_than(others: Iterable[Estimate], found: Estimate) -> Estimate:
    """An extra coefficient cannot lower the exact likelihood. If it seems to, climb again from the smaller model."""
    orders = found.likelihood.orders
    nested = [other for other in others if orders.contains(other.likelihood.orders)]
    best = max([found, *nested], key=lambda other: other.loglik)
    if best is not found:
        with suppress(ValueError):  # rounding can put a start that was next to a unit root on it
            return _moved(found, orders.adopt(best.likelihood.orders, best.peak.point))
    return found


def _well_determined(found: Estimate) -> bool:
    surface, peak, k = found.surface, found.peak, len(found.peak.point)
    if not peak.converged:
        return False
    if isinstance(surface, ConditionalSurface):
        cov = found.covariance[:k, :k]
        sound = is_invertible(peak.point, found.likelihood.orders) and np.isfinite(cov).all()
        return bool(sound and np.linalg.eigvalsh(cov)[-1] < 1 / WELL_DETERMINED)
    return peak.information is not None and np.linalg.eigvalsh(peak.information)[0] > WELL_DETERMINED


def _other_starts(found: Estimate) -> Iterator[Array]:
    """Where to look for other peaks of the exact likelihood. The conditional one is far cheaper, so it scouts ahead."""
    orders, bridged = found.likelihood.orders, found.likelihood.without_gaps()
    yield from (peak.point for peak in _scout(ConditionalSurface(bridged), cancelling_starts(orders), [], SCOUTING))
    if orders.p and orders.q:
        smaller = bridged.with_terms(orders.p - 1, orders.q - 1)
        with suppress(ValueError):  # as in `first_estimate`
            yield from low_frequency_starts(smaller.orders, _least_squares(smaller, ROUGH, SCOUTING).point)
    if orders.P + orders.Q or not orders.p:
        yield np.zeros(orders.count)
    yield from seasonal_starts(orders)
    yield from boundary_starts(orders, found.coefficients)


@np.errstate(all="ignore")
def best_estimate(found: Estimate) -> Estimate:
    """Look for a higher peak, unless the model is a pure autoregression. Beside a sharp peak, only try the circle."""
    orders = found.likelihood.orders
    if not orders.q + orders.Q:
        return found
    if _well_determined(found):
        clear = is_stable(-found.coefficients[orders.parts[1]], 1 + PILE_UP / found.likelihood.n)
        return found if clear else _restart(found, boundary_starts(orders, found.coefficients))
    if isinstance(found.surface, ConditionalSurface):
        return _restart(found, [*cancelling_starts(orders), *boundary_starts(orders, found.coefficients)])
    best = _restart(found, _other_starts(found))
    return found if best is found else _restart(best, crossed_starts(orders, best.coefficients, found.coefficients))


def estimate(x: Array, orders: Orders, method: str) -> Estimate:
    """The highest peak that can be found of the exact ("ml") or conditional ("css") likelihood."""
    return best_estimate(first_estimate(x, orders, method))
