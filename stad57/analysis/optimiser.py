"""Maximise a likelihood of the form −(n/2) log Σrₜ², and measure its curvature."""

from collections.abc import Callable
from math import inf, log
from typing import NamedTuple

import numpy as np

from ..theory.inputs import Array

Residuals = Callable[[Array], Array]


class Peak(NamedTuple):
    """Where a climb ended."""

    point: Array
    height: float
    converged: bool


def _evaluate(residuals: Residuals, point: Array, n: int) -> tuple[Array, float]:
    try:
        r = residuals(point)
        height = -n / 2 * log(r @ r)
    except (ValueError, OverflowError):
        return point, -inf
    return r, height if height == height else -inf


def climb(residuals: Residuals, start: Array, n: int, tolerance: float = 1e-5, limit: int = 200) -> Peak:
    """Climb from `start` until the log-likelihood has less than `tolerance` left to gain."""
    point, k = start, len(start)
    r, height = _evaluate(residuals, point, n)
    if height == -inf or not k:
        return Peak(point, height, not k)
    gain, step, before, curvature = inf, point, point, np.eye(k)
    for _ in range(limit):
        try:
            jacobian = (np.array([residuals(nearby) for nearby in point + 1e-7 * np.eye(k)]) - r) / 1e-7
        except ValueError:
            break
        scale = n / (r @ r)
        slope = -scale * (jacobian @ r)
        if gain > 1:
            curvature = scale * (jacobian @ jacobian.T) + 1e-3 * n * np.eye(k)
        elif (bend := (change := before - slope) @ step) > 0:
            pushed = curvature @ step
            curvature = curvature + np.outer(change, change / bend) - np.outer(pushed, pushed / (step @ pushed))
        else:
            curvature = curvature / 4
        step, before = np.linalg.solve(curvature, slope), slope
        if slope @ step < tolerance and gain < 100 * tolerance:
            return Peak(point, height, True)
        step = step / max(1, np.abs(step).max())
        for _ in range(20):
            r, reached = _evaluate(residuals, point + step, n)
            if reached > height + 0.01 * (slope @ step):
                break
            step = step * 0.3
        else:
            return Peak(point, height, True)
        point, height, gain = point + step, reached, reached - height
    return Peak(point, height, False)


def derivatives(f: Callable[[Array], Array], point: Array, h: float = 1e-4) -> tuple[Array, Array]:
    """The first and second derivatives of each element of f, by central differences."""
    steps, centre = h * np.eye(len(point)), f(point)
    up, down = np.array([f(point + s) for s in steps]), np.array([f(point - s) for s in steps])
    bend = up + down - 2 * centre
    second = np.zeros((len(point), len(point), len(centre)))
    for i, a in enumerate(steps):
        second[i, i] = bend[i]
        for j, b in enumerate(steps[:i]):
            second[i, j] = second[j, i] = (f(point + a + b) + f(point - a - b) - 2 * centre - bend[i] - bend[j]) / 2
    return (up - down) / (2 * h), second / h**2
