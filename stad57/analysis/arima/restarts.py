"""A climb finds only the top of the hill on which it starts. Look for a higher one, from other starts.

Spare AR and MA terms can form a pair of factors that nearly cancel, and so model a bump or a notch in the spectrum at
any one frequency. Each such frequency may be a peak of its own. So may an MA root on the unit circle.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf

import numpy as np

from ...core.arguments import Array
from ...theory.polynomials import from_roots, ma_polynomial, roots
from .likelihood import Conditional, Likelihood
from .optimiser import MAX_ITERATIONS, ROUGH, SCOUTING, Peak, climb, rough_least_squares, summit
from .orders import Orders
from .unit_circle import is_invertible, is_stable

WELL_DETERMINED = 15  # with this much information in every direction, a rival peak is rare
PILE_UP = 10  # an MA root within this ÷ n of the unit circle may have a rival peak on it
SEASONAL_BUMP = [-0.9], [-0.8]  # a pair of seasonal factors that raises the spectrum at each seasonal frequency


@np.errstate(all="ignore")
def highest_peak(peak: Peak) -> Peak:
    """Look for a higher peak, unless the model is a pure autoregression. Beside a sharp peak, only try the circle."""
    orders = peak.orders
    if not orders.q + orders.Q:
        return peak
    if _well_determined(peak):
        clear = is_stable(-peak.coefficients[orders.parts[1]], 1 + PILE_UP / peak.series.n)
        return peak if clear else _restart(peak, _boundary_starts(peak))
    if isinstance(peak.likelihood, Conditional):
        return _restart(peak, [*_cancelling_starts(orders), *_boundary_starts(peak)])
    best, k = _restart(peak, _other_starts(peak)), orders.p + orders.q
    if best is peak or not 0 < k < orders.count:
        return best
    # The two halves of a seasonal model find their peaks almost apart, so try the new φ and θ with the old Φ and Θ.
    return _restart(best, [np.concatenate([best.coefficients[:k], peak.coefficients[k:]])])


@np.errstate(all="ignore")
def no_worse_than(others: Iterable[Peak], peak: Peak) -> Peak:
    """An extra coefficient cannot lower the exact likelihood. If it seems to, climb again from the smaller model."""
    best = max([peak, *(other for other in others if peak.orders.contains(other.orders))], key=lambda p: p.loglik)
    if best is not peak:
        with suppress(ValueError):  # rounding can put a start that was next to a unit root on it
            return move(peak, peak.orders.adopt(best.orders, best.point))
    return peak


def _well_determined(peak: Peak) -> bool:
    if peak.converged and isinstance(peak.likelihood, Conditional):
        cov = peak.covariance[: len(peak.point), : len(peak.point)]
        sound = is_invertible(peak.point, peak.orders) and np.isfinite(cov).all()
        return bool(sound and np.linalg.eigvalsh(cov)[-1] < 1 / WELL_DETERMINED)
    return peak.information is not None and np.linalg.eigvalsh(peak.information)[0] > WELL_DETERMINED


def _restart(first: Peak, starts: Iterable[Array]) -> Peak:
    """The best of this peak and those reached from other coefficients."""
    rivals, to_beat = scout(first.likelihood, starts, [first], MAX_ITERATIONS // 3), first.loglik + ROUGH
    if isinstance(first.likelihood, Conditional):
        rivals = [summit(first.likelihood, peak.point) for peak in rivals if is_invertible(peak.point, peak.orders)]
        rivals = [peak for peak in rivals if is_invertible(peak.point, peak.orders)]
        to_beat = to_beat if first.converged or is_invertible(first.point, first.orders) else -inf
    best = max(rivals, key=lambda peak: peak.loglik, default=first)
    return first if best is first or best.loglik < to_beat else move(first, best.point)


def scout(likelihood: Likelihood, starts: Iterable[Array], known: list[Peak], limit: int = SCOUTING) -> list[Peak]:
    """The peaks, other than those known, that rough climbs from these coefficients reach."""
    peaks = list(known)
    for start in starts:
        with suppress(ValueError):  # the likelihood cannot be computed at this start
            if (peak := climb(likelihood, likelihood.point(start), ROUGH, limit, peaks)) not in peaks:
                peaks.append(peak)
    return peaks[len(known) :]


def move(old: Peak, point: Array) -> Peak:
    """The top of the slope on which this point lies, with a record of how far below it the first climb ended."""
    new = summit(old.likelihood, point)
    return replace(new, shortfall=max(0, old.shortfall + new.loglik - old.loglik))


def _other_starts(peak: Peak) -> Iterator[Array]:
    """Where to look for other peaks of the exact likelihood. The conditional one is far cheaper, so it scouts ahead."""
    orders, bridged = peak.orders, replace(peak.series, gaps=None)
    tried = [peak.start] if peak.start and peak.start.converged else []
    yield from (found.point for found in scout(Conditional(bridged), _cancelling_starts(orders), tried))
    if orders.p and orders.q:
        smaller = replace(bridged, orders=replace(orders, p=orders.p - 1, q=orders.q - 1))
        with suppress(ValueError):  # CSS takes p values as given, and there may be no more
            yield from _low_frequency_starts(smaller.orders, rough_least_squares(smaller).point)
    if orders.P + orders.Q or not orders.p:
        yield np.zeros(orders.count)
    yield from _factor_pair(orders, *SEASONAL_BUMP, seasonal=True)
    yield from _boundary_starts(peak)


def _factor_pair(orders: Orders, ar: list[float], ma: list[float], seasonal: bool = False) -> Iterator[Array]:
    """Coefficients that are 0 but for 1 + ar₁B + … on the left and 1 + ma₁B + … on the right, if there is room."""
    start = np.zeros(orders.count)
    phi, theta = (start[part] for part in (orders.parts[2:] if seasonal else orders.parts[:2]))
    if len(phi) >= len(ar) and len(theta) >= len(ma):
        phi[: len(ar)], theta[: len(ma)] = np.negative(ar), ma
        yield start


def _cancelling_starts(orders: Orders) -> Iterator[Array]:
    """Pairs of factors at frequencies from 0 to ½."""
    yield from _factor_pair(orders, [-0.8], [-0.95])
    yield from _factor_pair(orders, *SEASONAL_BUMP, seasonal=True)
    yield from _factor_pair(orders, [0.9], [0.8])
    for angle in np.radians([30, 90, 150]):
        wave = [-1.8 * np.cos(angle), 0.81]
        yield from _factor_pair(orders, wave, wave)


def _low_frequency_starts(smaller: Orders, coefficients: Array) -> Iterator[Array]:
    """A fit with one AR and one MA term fewer, times a notch at frequency 0, as after a needless difference, or a bump.

    The other terms are already in place, so the climb has no call to spend the pair on their work. A seasonal
    model is dear to climb and has starts of its own, so it gets only the notch.
    """
    phi, theta, *_ = smaller.factors(coefficients)
    seasonal = coefficients[smaller.p + smaller.q :]
    notch, bump = (0.9, 0.98), (0.95, 0.85)
    for a, b in [notch] if len(seasonal) else [notch, bump]:
        yield np.concatenate([-np.convolve(phi, [1, -a])[1:], np.convolve(theta, [1, -b])[1:], seasonal])


def _boundary_starts(peak: Peak) -> Iterator[Array]:
    """A peak's coefficients, with the MA root that is nearest the unit circle moved almost onto it."""
    start, part = peak.coefficients.copy(), peak.orders.parts[1]
    z = roots(ma_polynomial(start[part]))
    if len(z) == peak.orders.q > 0:
        nearest = np.abs(z) < (1 + 1e-5) * abs(z[0])
        start[part] = from_roots(np.where(nearest, 1.02 * z / np.abs(z), z))[1:]
        yield start
