"""State-space models and the Kalman filter."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...analysis.structural.fit import fit_structural
from ...analysis.structural.result import StructuralFit
from ...core.arguments import Array
from ...data.bundled import load
from ...data.timeline import time_of
from ...explore.board import Board, Look
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import band, noise
from ...plots import marks
from ...plots.style import BLUE, GREY, ORANGE, RED

RATIOS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 100.0)
LENGTH, LAST_BEFORE_GAP, SHOCK, NOISE = 30, 12, 0.25, 1.0


def at_ratio(y: pd.Series, q: float) -> StructuralFit:
    """The likeliest local level model among those with the signal-to-noise ratio q."""
    scale = (fit_structural(y, variances={"level": q, "noise": 1}).standardised ** 2).mean()
    return fit_structural(y, variances={"level": q * scale, "noise": scale})


def walk(gap: int) -> tuple[Array, Array, Array, Array]:
    """A true level, its observations with a gap, and the filtered means and variances."""
    shocks, errors = noise(2, LENGTH, seed=18)
    level = np.sqrt(SHOCK) * shocks.cumsum()
    level += 10 - level.mean()
    y = level + np.sqrt(NOISE) * errors
    y[LAST_BEFORE_GAP : LAST_BEFORE_GAP + gap] = np.nan
    fit = fit_structural(y, variances={"level": SHOCK, "noise": NOISE})
    return level, y, fit.filtered["level"].to_numpy(), fit.filtered_se["level"].to_numpy() ** 2


def track(ax: Axes, level: Array, y: Array, mean: Array, P: Array) -> None:
    time, reach = np.arange(1, len(y) + 1), 1.96 * np.sqrt(P)
    band(ax, time, mean - reach, mean + reach, color=RED, alpha=0.17, linewidth=0)
    ax.plot(time, level, color=ORANGE, linestyle="--", label="true level")
    ax.plot(time, y, "o", color=BLUE, label="data")
    ax.plot(time, mean, color=RED, linewidth=1.8, label="filtered")


def bell(ax: Axes, mean: float, variance: float, look: Look) -> None:
    x = mean + np.sqrt(variance) * np.linspace(-4, 4, 100)
    ax.plot(x, np.exp(-((x - mean) ** 2) / (2 * variance)) / np.sqrt(2 * np.pi * variance), **look)


def signal_to_noise(q: float = 100.0) -> Explorer:
    """The Nile's filtered level, and the weights that the settled filter gives to past observations.

    q  The signal-to-noise ratio: the variance of the level's shocks over that of the noise. From 0.001 to 100, it
       is one of 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10 and 100.

    >>> from stad57 import explore
    >>> explore.signal_to_noise(q=0.1)
    Explorer(...)
    """
    board, nile = Board("AAB"), load("Nile")
    key, years = {"data": BLUE, "filtered level": RED}, time_of(nile)
    flow = board.panel("A", "The Nile", "year", "flow", (1869, 1972), (400, 1450), key)
    weights = board.panel("B", "Weights on the past", "lag", "weight", (-0.7, 15.7), (0, 1.05))
    flow.plot(years, nile.to_numpy(), ".", color=BLUE)

    def draw(q: float) -> Caption:
        fit, gain = at_ratio(nile, q), (np.sqrt(q**2 + 4 * q) - q) / 2
        flow.plot(years, fit.filtered["level"].to_numpy(), color=RED, linewidth=1.6)
        marks.stems(weights, gain * (1 - gain) ** np.arange(16), color=RED)
        return Caption(
            f"Xₜ = Xₜ₋₁ + Wₜ and Yₜ = Xₜ + Vₜ, with q = Var(W)/Var(V) = {q:g}",
            f"The gain settles at {gain:.2f}. The one-step errors have a root mean square of {fit.sigma2**0.5:.0f}.",
        )

    return Explorer(board, draw, q=choice("q", q, RATIOS))


def filter_steps(t: int = 2, gap: int = 8) -> Explorer:
    """The Kalman filter of a simulated local level, one observation at a time.

    t    The time that the filter has reached.
    gap  How many observations are missing, from time 13 on.

    >>> from stad57 import explore
    >>> explore.filter_steps(t=21)
    Explorer(...)
    """
    board = Board("AB")
    key = {"truth": ORANGE, "data": BLUE, "filtered": RED}
    path = board.panel("A", "So far", "time", "level", (0, LENGTH + 1), (4, 16), key)
    looks: dict[str, Look] = {
        "predicted": {"color": GREY, "linestyle": "--"},
        "observed": {"color": BLUE, "linestyle": ":"},
        "updated": {"color": RED},
    }
    step = board.panel("B", "This step", "level", "density", (4, 16), (0, 0.7), looks)

    def draw(t: int, gap: int) -> Caption:
        level, y, mean, P = (values[:t] for values in walk(gap))
        track(path, level, y, mean, P)
        before = P[-2] + SHOCK
        bell(step, mean[-2], before, looks["predicted"])
        if np.isnan(y[-1]):
            update = "There is no observation, so the prediction stands."
        else:
            bell(step, y[-1], NOISE, looks["observed"])
            bell(step, mean[-1], P[-1], looks["updated"])
            update = (
                f"We see {y[-1]:.2f}, and the gain is {P[-1] / NOISE:.2f}. "
                f"The level is updated to {mean[-1]:.2f}, with variance {P[-1]:.2f}."
            )
        return Caption(
            f"Time {t}. The level's shocks have variance {SHOCK:g}, and the noise has variance {NOISE:g}",
            f"The predicted level is {mean[-2]:.2f}, with variance {before:.2f}. {update}",
        )

    return Explorer(board, draw, t=slider("t", t, 2, LENGTH, 1), gap=slider("gap", gap, 0, 12, 1))
