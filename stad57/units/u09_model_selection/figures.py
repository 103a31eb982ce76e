"""The still pictures of lecture 09."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from ...explore.panels import noise
from ...plots.arima import qq_plot
from ...plots.style import BLUE, INK, ORANGE, RED, figure
from .explorers import errors_of

SHAPES = {"normal": stats.norm(), "heavy tails": stats.t(3), "right skew": stats.gamma(2)}


def two_errors(phi2s: Sequence[float], n: int) -> Figure:
    """The curves of `explore.overfitting_price`, for each true φ₂."""
    fig, axes = figure(1, len(phi2s), height=2.8, sharey=True)
    for ax, phi2 in zip(axes, phi2s, strict=True):
        own, new = (errors.mean(0) for errors in errors_of(phi2, n))
        ax.axhline(1, color=ORANGE, label="true σ²")
        ax.plot(new, "o-", color=RED, label="on new data")
        ax.plot(own, "s--", color=BLUE, label="on its own data")
        ax.plot(new.argmin(), new.min(), "o", color=INK, fillstyle="none", markersize=11)
        ax.set(title=f"$\\phi_2 = {phi2}$, n = {n}", xlabel="order fitted")
    axes[0].set_ylabel("mean squared error")
    axes[0].legend(loc="lower left")
    return fig


def qq_shapes() -> Figure:
    """Normal QQ plots of a sample from each of three laws."""
    fig, axes = figure(1, len(SHAPES), height=2.6)
    levels = stats.norm.cdf(np.ravel(noise(240, 1, seed=3)))
    for ax, (name, law) in zip(axes, SHAPES.items(), strict=True):
        qq_plot(ax, stats.zscore(law.ppf(levels)))
        ax.set(title=name.capitalize(), ylabel="sorted value")
    return fig
