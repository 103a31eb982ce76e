"""Climb a likelihood to a peak, and read the standard errors from its curvature there (lecture 08)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, log
from operator import sub

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.blas import dger

from ...core.arguments import Array
from .likelihood import Conditional, Differenced, Exact, Likelihood, Profile, Slope
from .orders import Orders
from .unit_circle import invertible, is_invertible

MAX_ITERATIONS, SCOUTING = 300, 40  # the most steps in a final climb, and in one that only looks for a start
ROUGH, FINE = 1e-3, 1e-6  # the log-likelihood left to gain when a scouting climb stops, and when a final one does
ASTRAY = 60  # the most steps in a CSS climb that is past the unit circle
STEP = 1e-4  # for second differences
NARROW = 1e4  # a ridge is narrow if it bends this many times more sharply across than along
HOPE = 3  # a scout gives up if this many more steps like its last would still leave it 1 below a known peak


@dataclass(frozen=True, eq=False)
class Peak:
    """Where a climb ended. Its `profile` is that of the scaled series, and its properties are in the data's units."""

    likelihood: Likelihood
    point: Array
    profile: Profile
    converged: bool
    information: Array | None = None  # the Gauss–Newton estimate, if the climb ended with one
    shortfall: float = 0.0  # how far below this peak the first climb ended
    start: Peak | None = None  # the CSS estimates from which it was climbed

    @property
    def series(self) -> Differenced:
        return self.likelihood.series

    @property
    def orders(self) -> Orders:
        return self.series.orders

    @property
    def coefficients(self) -> Array:
        return self.likelihood.coefficients(self.point)

    @property
    def beta(self) -> Array:
        """The constant, if there is one, and then the regressors' coefficients."""
        return self.series.centre + self.series.correction(self.profile.beta)

    @property
    def constant(self) -> float:
        return float(self.beta[0]) if self.orders.constant else 0.0

    @cached_property
    def loglik(self) -> float:
        return self.profile.loglik - self.series.n * log(self.series.scale)

    @cached_property
    def catchment(self) -> float:
        """A step that aims this close, in every coordinate, is on its way here. Only a sound peak draws from afar."""
        sound = self.converged and (isinstance(self.likelihood, Exact) or is_invertible(self.point, self.orders))
        return 0.1 if sound else 0.03

    @cached_property
    def covariance(self) -> Array:
        """The inverse of minus the Hessian, or NaN if the surface does not curve down in every direction.

        The delta method carries it from the climb's coordinates to the coefficients and to the best β for them.
        β also has the covariance that it would have if they were known.
        """

        def measure(points: Array) -> Array:
            heights, betas = zip(*((one.loglik, one.beta) for one in self.likelihood.profiles(points)), strict=True)
            return np.column_stack([heights, self.likelihood.coefficients(points), correction(np.array(betas))])

        k, correction = len(self.point), self.series.correction
        cov = np.zeros((len(self.orders.labels),) * 2)
        try:
            cov[k:, k:] = self.series.known_covariance(self.profile)
            if k:
                with np.errstate(all="ignore"):
                    first, second = _curvature(measure, self.point)
                root = np.linalg.solve(np.linalg.cholesky(-second[..., 0]), first[:, 1:])
                cov += root.T @ root
        except ValueError:
            cov[:] = np.nan
        return cov


def climb(
    likelihood: Likelihood,
    point: Array,
    tolerance: float,
    limit: int = MAX_ITERATIONS,
    known: Sequence[Peak] | None = None,
    needed: float = -inf,
) -> Peak:
    """Step uphill from a point until less than `tolerance` of log-likelihood is left to gain, or for `limit` steps.

    Each step is Newton's: the slope, times an estimate of the inverse of the information. Gauss–Newton's estimate, if
    the likelihood offers it, serves for the first part of the way. It crawls along the ridges of an ARMA likelihood,
    so BFGS takes over. SciPy's optimisers would cost more per step than the likelihood does.

    To save time, a peak below the `needed` log-likelihood is located only roughly, and a scout, which is a climb that
    is told of `known` peaks, stops as soon as one of them is in reach, or it has no hope of passing them.
    """
    series, (here, slope_here), identity = likelihood.series, likelihood.survey(point), np.eye(len(point))
    if not len(point):
        return Peak(likelihood, point, here, True)
    inverse: NDArray[np.floating] = identity
    n, gain, step, before = series.n, 0.0, 0 * point, point
    needed += n * log(series.scale)
    highest = max((peak.profile.loglik for peak in known or ()), default=-inf)
    for steps in range(limit):
        if isinstance(likelihood, Exact):  # well inside the unit circle, it is a stretched mirror image
            if not is_invertible(point, series.orders, radius=0.9):
                point, step = invertible(point, series.orders), 0 * step
                here, slope_here = likelihood.survey(point)
        elif likelihood.fenced and not is_invertible(point, series.orders, radius=1.001):
            break  # a climb that is pressed against the fence stays there
        elif known is not None and not is_invertible(point, series.orders, radius=0.97):
            break  # a CSS scout has lost its way
        elif steps >= ASTRAY and not is_invertible(point, series.orders):
            break  # see `least_squares`
        try:
            slope, information = slope_here()
        except ValueError:
            break
        change = before - slope
        if afresh := (bend := float(change.dot(step))) <= 0 or information is not None and gain > 1:
            inverse = identity / n if information is None else np.linalg.inv(information + 1e-3 * n * identity)
        else:
            inverse = _bfgs_update(inverse, step, change, bend)
        step, before = inverse.dot(slope), slope
        if known and (peak := _reached(point + step, here.loglik, known)):
            return peak
        enough = tolerance if here.loglik > needed else ROUGH
        if (promise := float(slope.dot(step))) < enough and gain < 10 * enough:
            return Peak(likelihood, point, here, True, information)
        if information is not None and gain and here.loglik + HOPE * max(promise, gain) + 1 < highest:
            break
        if information is not None and (stride := max(map(abs, step.tolist()))) > 1:
            step, promise = step / stride, promise / stride  # a long stride would land where tanh is flat
        if moved := _step_up(likelihood, point, here.loglik, step, promise):
            step, point, there, slope_here = moved
            here, gain = there, there.loglik - here.loglik
        elif afresh:
            return Peak(likelihood, point, here, promise < 0.01)  # rounding error hides any further gain
        else:
            step = 0 * step
    return Peak(likelihood, point, here, False)


def _reached(point: Array, height: float, known: Sequence[Peak]) -> Peak | None:
    """The known peak at whose top a climb is aiming, if there is one."""
    at = point.tolist()
    for peak in known:
        if height < peak.profile.loglik + 0.01 and max(map(abs, map(sub, at, peak.point.tolist()))) < peak.catchment:
            return peak
    return None


def _step_up(
    likelihood: Likelihood, point: Array, height: float, step: Array, promise: float
) -> tuple[Array, Array, Profile, Slope] | None:
    """Shorten the step until it gains a little of the height that the slope promised."""
    for _ in range(14):
        try:
            there, slope = likelihood.survey(trial := point + step)
            if there.loglik > height + 1e-4 * promise:
                return step, trial, there, slope
        except ValueError:
            pass
        step, promise = 0.2 * step, 0.2 * promise
    return None


def _bfgs_update(inverse: NDArray[np.floating], step: Array, change: Array, bend: float) -> Array:
    """Correct an inverse information matrix, so that it maps the last change in slope to the last step."""
    pulled = inverse.dot(change)
    partner = (bend + float(pulled.dot(change))) / (2 * bend) * step - pulled
    return dger(1 / bend, partner, step, a=dger(1 / bend, step, partner, a=inverse))


def summit(likelihood: Likelihood, point: Array, needed: float = -inf) -> Peak:
    """A climb to the very top, reported on the invertible side if that makes no difference to the likelihood."""
    peak = climb(likelihood, point, FINE, needed=needed)
    if isinstance(likelihood, Conditional):
        return peak
    if not peak.converged:
        peak = replace(climb(replace(likelihood, careful=True), peak.point, 100 * FINE), likelihood=likelihood)
    mirrored = invertible(peak.point, peak.orders)
    if (mirrored == peak.point).all():
        return peak
    return Peak(likelihood, mirrored, likelihood.profile(mirrored), peak.converged)


def least_squares(series: Differenced) -> Peak:
    """The CSS estimates, climbing from 0.

    Past the unit circle the residuals are unstable, and their squares have endless narrow troughs that mean nothing.
    A climb that falls into one is tried again behind a fence.
    """
    zero = np.zeros(series.orders.count)
    peak = climb(Conditional(series), zero, FINE, MAX_ITERATIONS)
    if is_invertible(peak.point, series.orders):
        return peak
    fenced = replace(climb(Conditional(series, fenced=True), zero, FINE, MAX_ITERATIONS), likelihood=peak.likelihood)
    return fenced if fenced.converged and (not peak.converged or fenced.loglik > peak.loglik) else peak


def rough_least_squares(series: Differenced) -> Peak:
    """CSS estimates from which to start another climb, and always invertible ones.

    Where a climb ends in the troughs depends on rounding error, and so would the peak that was reached from there.
    """
    zero, likelihood = np.zeros(series.orders.count), Conditional(series)
    peak = climb(likelihood, zero, ROUGH, SCOUTING, known=[])
    if is_invertible(peak.point, series.orders):
        return peak
    return replace(climb(Conditional(series, fenced=True), zero, ROUGH, SCOUTING), likelihood=likelihood)


def _differences(f: Callable[[Array], Array], point: Array, steps: Array) -> tuple[Array, Array]:
    """The first and second central differences of each element of f, along the rows of `steps`."""
    k, (i, j) = len(point), np.tri(len(point), k=-1).nonzero()
    moves = np.concatenate([steps, steps[i] + steps[j]])
    values = f(np.concatenate([[point], point + moves, point - moves]))
    up, down = values[1:].reshape(2, len(moves), -1)
    bend = up + down - 2 * values[0]
    second = np.zeros((k, k, values.shape[1]))
    second[range(k), range(k)] = bend[:k]
    second[i, j] = second[j, i] = (bend[k:] - bend[i] - bend[j]) / 2
    return (up - down)[:k] / 2, second


def _curvature(f: Callable[[Array], Array], point: Array) -> tuple[Array, Array]:
    """First and second differences of f at a peak of its first element, along steps that suit the peak's shape.

    On a narrow ridge, the error from its steep sides swamps the slight bend of its crest. Then the differences are
    taken again, along the crest and across it. The delta method gives the same answer for any choice of steps.
    """
    first, second = _differences(f, point, STEP * np.eye(len(point)))
    bends, axes = np.linalg.eigh(-second[..., 0])
    if bends[0] * NARROW > bends[-1]:
        return first, second
    return _differences(f, point, STEP * axes.T)
