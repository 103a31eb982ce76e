"""The cubic smoothing spline, which trades closeness to the data against bending."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh

from ..core.arguments import as_count, as_number
from ..data.as_series import as_series
from .transforms import same_kind

LONGEST = 2_000  # the work grows as n³


def smoothing_spline(x: ArrayLike, df: float) -> Any:
    """The curve f that minimises Σ(xₜ − f(t))² + λ∫f″(t)²dt, with λ chosen to give `df` degrees of freedom.

    x: a series with no gaps, of 4 to 2,000 values. `lowess` takes longer ones.
    df: how flexible the curve is, from 2, a straight line, to n, which joins the points.

    Returns a series as long as x. R: `smooth.spline(x, df = df, all.knots = TRUE)$y`.

    >>> smoothing_spline([1, 3, 2, 6], df=2).round(1)
    array([0.9, 2.3, 3.7, 5.1])
    """
    from scipy.optimize import brentq

    values, df = as_series(x, at_least=4), as_number(df, "df")
    n = as_count(len(values), "For a smoothing spline, the length of x", high=LONGEST)
    if not 2 <= df <= n:
        raise ValueError(f"df must lie between 2, for a straight line, and {n}, the length of x.")
    # The penalty is f′D′R⁻¹Df, where D takes second differences. Each of its n − 2 bent shapes shrinks by itself.
    D = np.diff(np.eye(n), 2, axis=0)
    R = (4 * np.eye(n - 2) + np.eye(n - 2, k=1) + np.eye(n - 2, k=-1)) / 6
    bends, shapes = eigh(D @ D.T, R)
    target = np.clip(df - 2, 1e-9, n - 2 - 1e-9)
    ease = np.exp(brentq(lambda log: np.sum(1 / (1 + bends / np.exp(log))) - target, -100, 100))  # 1/λ
    return same_kind(x, values - D.T @ (shapes @ (shapes.T @ (D @ values) / (ease + bends))))
