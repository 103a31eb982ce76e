"""Climb a likelihood surface to a peak, and measure its curvature there."""

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arguments import Array
from .likelihood import Profile
from .surfaces import ConditionalSurface, Surface, invertible

MAX_ITERATIONS = 300
ROUGH, FINE = 1e-3, 1e-6  # the log-likelihood left to gain when a scouting climb stops, and when a final one does
STEP = 1e-4  # for second differences
NARROW = 1e4  # a ridge is narrow if it bends this many times more sharply across than along
SAME_PLACE = 0.03  # points this close in every coordinate are on the same peak


class Peak(NamedTuple):
    """Where a climb ended."""

    point: Array
    profile: Profile
    converged: bool
    information: Array | None = None  # the Gauss–Newton estimate, if the climb ended with one

    @property
    def height(self) -> float:
        return self.profile.loglik

    def covers(self, point: Array, height: float) -> bool:
        """Whether a climb that has reached this point would only end up here."""
        return height < self.height + 0.01 and np.abs(point - self.point).max() < SAME_PLACE


def _step_up(
    surface: Surface, point: Array, height: float, step: Array, promise: float
) -> tuple[Array, Profile] | None:
    """Shorten the step until it gains a little of the height that the slope promised."""
    for shrink in (0.2**i for i in range(14)):
        try:
            there = surface.profile(point + shrink * step)
        except ValueError:
            continue
        if there.loglik > height + 1e-4 * shrink * promise:
            return shrink * step, there
    return None


def _bfgs_update(inverse: NDArray[np.floating], step: Array, change: Array) -> Array:
    """Correct an inverse information matrix, so that it maps the last change in slope to the last step."""
    bend = change.dot(step)
    pulled = inverse.dot(change) / bend
    half = step[:, None] * ((1 + pulled.dot(change)) / (2 * bend) * step - pulled)
    return inverse + half + half.T


def climb(
    surface: Surface,
    start: Array,
    tolerance: float,
    limit: int = MAX_ITERATIONS,
    known: Sequence[Peak] = (),
    needed: float = -inf,
) -> Peak:
    """Climb until less than `tolerance` of log-likelihood is left to gain, or one of the `known` peaks is in reach.

    A peak that falls short of the `needed` height is of little interest, and is located only roughly.

    Gauss–Newton steps, if the surface offers them, cover the first part of the way. They crawl along the ridges of an
    ARMA likelihood, so BFGS takes over. SciPy's optimisers would cost more per step than the likelihood does.
    """
    point, here, n = start, surface.profile(start), surface.likelihood.n
    if not len(point):
        return Peak(point, here, True)
    identity = np.eye(len(point))
    inverse: NDArray[np.floating] = identity
    gain, step, before = 0.0, 0 * point, point
    for _ in range(limit):
        if surface.has_strayed(point):
            if isinstance(surface, ConditionalSurface):
                break
            point, step = invertible(point, surface.likelihood.orders), 0 * step
            here = surface.profile(point)
        if reached := next((peak for peak in known if peak.covers(point, here.loglik)), None):
            return reached
        try:
            slope, information = surface.slope(point, here)
        except ValueError:
            break
        if afresh := (before - slope).dot(step) <= 0 or information is not None and gain > 1:
            inverse = np.linalg.inv(n * identity if information is None else information + 1e-3 * n * identity)
        else:
            inverse = _bfgs_update(inverse, step, before - slope)
        step, before = inverse.dot(slope), slope
        enough = tolerance if here.loglik > needed else ROUGH
        if slope.dot(step) < enough and gain < 10 * enough:
            return Peak(point, here, True, information)
        if information is not None:
            step = step / max(1, np.abs(step).max())  # a long stride would land where tanh is flat
        if moved := _step_up(surface, point, here.loglik, step, slope.dot(step)):
            step, there = moved
            point, here, gain = point + step, there, there.loglik - here.loglik
        elif afresh:
            return Peak(point, here, bool(slope.dot(step) < 0.01))  # rounding error hides any further gain
        else:
            step = 0 * step
    return Peak(point, here, False)


def _differences(f: Callable[[Array], Array], point: Array, steps: Array) -> tuple[Array, Array]:
    """The first and second central differences of each element of f, along the rows of `steps`."""
    centre = f(point)
    up, down = np.array([f(point + s) for s in steps]), np.array([f(point - s) for s in steps])
    bend = up + down - 2 * centre
    second = np.zeros((len(point), len(point), len(centre)))
    for i, a in enumerate(steps):
        second[i, i] = bend[i]
        for j, b in enumerate(steps[:i]):
            second[i, j] = second[j, i] = (f(point + a + b) + f(point - a - b) - 2 * centre - bend[i] - bend[j]) / 2
    return (up - down) / 2, second


def curvature(f: Callable[[Array], Array], point: Array) -> tuple[Array, Array]:
    """First and second differences of f at a peak of its first element, along steps that suit the peak's shape.

    On a narrow ridge, the error from its steep sides swamps the slight bend of its crest. Then the differences are
    taken again, along the crest and across it. The delta method gives the same answer for any choice of steps.
    """
    first, second = _differences(f, point, STEP * np.eye(len(point)))
    bends, axes = np.linalg.eigh(-second[..., 0])
    if bends[0] * NARROW > bends[-1]:
        return first, second
    return _differences(f, point, STEP * axes.T)
