"""Panels and verdicts that several scenes share."""

from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from ..core.arguments import Array
from ..plots import marks
from ..plots.style import BLUE, GREEN, GREY, ORANGE, PALE, RED
from ..theory.arma import ARMA
from ..theory.polynomials import divide
from .board import Board, Look

# Two series in one panel, which differ in more than colour.
FIRST: Look = {"color": BLUE}
SECOND: Look = {"color": GREEN, "linestyle": "--"}


def noise(*shape: int, seed: int = 57) -> Array:
    """Standard normal draws that are the same every time, so that only the parameters change a picture."""
    return np.random.default_rng(seed).standard_normal(shape)


def ar1_paths(phi: float, shocks: Array) -> Array:
    """A stationary AR(1) path down each column. The first value is given the stationary variance, 1/(1 − φ²)."""
    return divide(np.concatenate([shocks[:1] / np.sqrt(1 - phi**2), shocks[1:]]), np.array([1, -phi]))


def correlation_panel(board: Board, letter: str, title: str, max_lag: int, key: dict[str, Any] | None = None) -> Axes:
    """A panel for correlations at lags 0 to max_lag."""
    return board.panel(letter, title, "lag", "correlation", (-0.6, max_lag + 0.8), (-1.08, 1.08), key)


def root_panel(board: Board, letter: str, title: str = "Roots", key: dict[str, str] | None = None) -> Axes:
    """A panel for roots, around the unit circle."""
    ax = board.panel(letter, title, key=key)
    marks.unit_circle(ax)
    return ax


def triangle_panel(board: Board, letter: str, title: str, symbol: str, sign: int = 1) -> Axes:
    """The AR(2) causality triangle or, with sign −1, the MA(2) invertibility triangle."""
    ax = board.panel(letter, title, f"{symbol}₁", f"{symbol}₂", (-2.3, 2.3), (-1.3, 1.3))
    ax.fill([-2, 0, 2], sign * np.array([-1, 1, -1]), facecolor=PALE, edgecolor=BLUE)
    first = np.linspace(-2.3, 2.3, 80)
    ax.plot(first, -sign * first**2 / 4, color=GREY, linestyle="--", linewidth=0.9)
    for height, words in [(0.22, "real roots"), (-0.8, "complex roots")]:
        ax.text(0, sign * height, words, ha="center", va="center", color=GREY, size=8)
    return ax


def handle(ax: Axes, x: float, y: float) -> None:
    """The point that can be dragged."""
    ax.plot(x, y, "o", color=RED, markersize=10, markeredgecolor="white", clip_on=False)


def shade(ax: Axes, x: ArrayLike, y: ArrayLike, **style: Any) -> None:
    """`ax.fill` for a panel whose limits are set. It skips the search for the shape's extent, which is slow."""
    ax.add_artist(Polygon(np.column_stack([x, y]), **style))


def band(ax: Axes, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, **style: Any) -> None:
    """`shade` between two curves."""
    shade(ax, np.append(x, np.flip(x)), np.append(lower, np.flip(upper)), **style)


def bars(edges: Array, heights: Array) -> tuple[Array, Array]:
    """The outline of a histogram, as the two coordinates that `shade` takes."""
    return edges.repeat(2), np.pad(heights.repeat(2), 1)


def least_limit(values: ArrayLike, limits: Iterable[float]) -> float:
    """The first of these rising limits that holds the values, with a little room to spare."""
    needed = 1.04 * np.nanmax(np.abs(values))
    return next(limit for limit in limits if limit >= needed)


def hold(ax: Axes, values: Array, least: float, growth: int = 3) -> None:
    """Limits of ±least, multiplied by `growth` until they hold the values. They seldom change, so a drag is smooth."""
    reach = least_limit(values, (least * float(growth) ** k for k in count()))
    ax.set_autoscaley_on(False)  # or matplotlib would first find limits of its own
    ax.set_ylim(-reach, reach)


def show_acf(ax: Axes, model: ARMA, max_lag: int) -> None:
    """The true ACF, or the reason why there is none."""
    if model.is_stationary:
        marks.stems(ax, model.acf(max_lag), color=ORANGE)
    else:
        marks.note(ax, "Unit root:\nthere is no ACF")


def verdict(model: ARMA) -> str:
    """What a model's roots say about it, such as "causal; complex roots; cycle of 5.1 steps"."""
    words = []
    if not model.is_stationary:
        words.append("unit root: no stationary solution")
    elif not model.is_causal:
        words.append("not causal: the recursion explodes, and the stationary solution depends on future noise")
    else:
        words.append("causal")
    if any(model.theta + model.Theta):
        words.append("invertible" if model.is_invertible else "not invertible")
    if len(model.ar_roots) > 1 and not model.Phi:
        cycles = model.cycle_lengths
        words.append(f"complex roots; cycle of {cycles[0]:.1f} steps" if len(cycles) else "real roots")
    return "; ".join(words)
