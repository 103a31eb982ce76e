"""The still pictures of lecture 05."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...plots import marks
from ...plots.style import BLUE, GREY, INK, PALE, RED, figure
from ...theory.arma import ARMA
from .explorers import MYSTERIES, end_residuals, show_mystery

Point = tuple[float, float]


def _arrow(ax: Axes, start: Point, end: Point, colour: str, bend: float = 0, gap: float = 0) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.5, "shrinkA": gap, "shrinkB": gap}
    ax.annotate("", end, start, arrowprops={**style, "connectionstyle": f"arc3,rad={bend}"})


def projection() -> Figure:
    """The best linear predictor as the foot of a perpendicular."""
    fig, ax = figure(height=2.7)
    origin, target, best, other = (1.6, 0.6), (5.2, 3.3), (5.2, 0.9), (7.4, 0.9)
    ax.fill([0, 8.2, 10, 1.8], [0, 0, 1.6, 1.6], color=PALE)
    _arrow(ax, origin, target, INK)
    _arrow(ax, origin, best, RED)
    ax.plot(*zip(best, target, strict=True), color=INK)
    ax.plot(*zip(target, other, best, strict=True), "--", color=GREY)
    ax.plot([5.2, 5.45, 5.45], [1.15, 1.15, 0.9], color=INK, linewidth=0.8)
    ax.plot(*other, "o", color=GREY)
    for x, y, words, colour in [
        (5.2, 3.5, "$Y$", INK),
        (5.2, 0.55, r"$\hat Y$, the best", RED),
        (7.6, 0.55, "$g$, any other", GREY),
        (4.65, 1.95, "error\n" + r"$Y - \hat Y$", INK),
        (6.85, 2.2, "$Y - g$", GREY),
        (1.4, 0.55, "0", INK),
        (2.3, 0.2, "all the linear predictors", BLUE),
    ]:
        ax.text(x, y, words, color=colour, ha="center", va="center", size=11)
    ax.set(xlim=(0, 10), ylim=(0, 3.8), aspect="equal")
    ax.set_axis_off()
    return fig


def forwards_and_backwards() -> Figure:
    """Two middle values predict each end with the same weights, in mirror image."""
    fig, ax = figure(height=2.5)
    for time in range(1, 5):
        ring = {"boxstyle": "circle,pad=0.45", "facecolor": PALE if time in (2, 3) else "white", "edgecolor": GREY}
        ax.text(time, 0, f"$X_{time}$", ha="center", va="center", size=12, bbox=ring)
    for start, end, colour in [(3, 4, RED), (2, 4, RED), (2, 1, INK), (3, 1, INK)]:
        lag, side = abs(end - start), np.sign(end - start)
        _arrow(ax, (start, 0), (end, 0), colour, bend=-0.2 * lag, gap=19)
        ax.text((start + end) / 2, side * (0.19, 0.49)[lag - 1], rf"$\phi_{{2{lag}}}$", color=colour, ha="center",
                va="center", size=12)  # fmt: skip
    ax.text(1, 0.42, "forwards: predict $X_4$", color=RED, size=11)
    ax.text(4, -0.45, "backwards: predict $X_1$", size=11, ha="right")
    ax.set(xlim=(0.7, 4.3), ylim=(-0.6, 0.6), aspect="equal")
    ax.set_axis_off()
    return fig


def residual_clouds(*models: ARMA) -> Figure:
    """For each model, values two steps apart, and then their residuals from the value between."""
    fig, axes = figure(1, 2 * len(models), height=2.6, sharex=True, sharey=True)
    for model, panels in zip(models, axes.reshape(-1, 2), strict=True):
        x, rho = model.simulate(600, seed=5), model.acf(2)
        clouds = [("values", (x[:-2], x[2:]), rho[2]), ("residuals", end_residuals(x, rho[1:2]), model.pacf(2)[2])]
        for ax, (kind, pair, truth) in zip(panels, clouds, strict=True):
            ax.plot(*(end / end.std() for end in pair), ".", color=BLUE, alpha=0.5, markeredgewidth=0)
            ax.set_title(f"{model.name} {kind}\ntrue correlation {truth:z.2f}".replace("-", "−"))
            ax.set(xlabel="earlier (in s.d.)", xlim=(-4, 4), ylim=(-4, 4), aspect="equal")
    axes[0].set_ylabel("later (in s.d.)")
    return fig


def mystery_with_its_truth(series: int, n: int = 200) -> Figure:
    """The sample ACF and PACF of one series of `explore.name_the_model`, with the true ones."""
    fig, axes = figure(1, 2, height=2.6, sharey=True)
    show_mystery(axes, series, n, truth=True)
    for ax, name in zip(axes, ("ACF", "PACF"), strict=True):
        marks.lag_axis(ax)
        ax.set(title=f"{name} of {MYSTERIES[series - 1].equation}, n = {n}", ylabel=name)
    axes[1].legend()
    return fig
