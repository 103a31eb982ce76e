"""The still pictures of lecture 08."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from ...plots.style import BLUE, GREY, INK, ORANGE, figure
from ...theory.arma import ARMA
from ...theory.prediction import durbin_levinson
from .explorers import GRID, arma11_surface


def start_up_variances(phi: float, thetas: Sequence[float]) -> Figure:
    """How fast the one-step error variances of an ARMA(1,1) settle at σ², for each θ."""
    fig, axes = figure(1, len(thetas), height=2.4, sharey=True)
    for ax, theta in zip(axes, thetas, strict=True):
        ratios = durbin_levinson(ARMA([phi], [theta]).acvf(24)).mse
        ax.axhline(1, color=GREY, linewidth=0.8)
        ax.plot(np.arange(2, len(ratios) + 1), ratios[1:], "o-", color=ORANGE, markersize=3)
        ax.set(title=f"φ = {phi}, θ = {theta}", xlabel="time $t$, from 2")
    axes[0].set_ylabel("$r_t$")
    return fig


def peak_and_ridge(phi: float, thetas: Sequence[float], n: int) -> Figure:
    """The log-likelihood of the first sample of `explore.likelihood_ridge`, for each true θ."""
    fig, axes = figure(1, len(thetas), height=3.6)
    for ax, theta in zip(axes, thetas, strict=True):
        surface = arma11_surface(ARMA([phi], [theta]).simulate(n, seed=571))
        drop = surface - surface.max()
        ax.contourf(GRID, GRID, drop, [-3, 1], colors=[BLUE], alpha=0.45)
        ax.contour(GRID, GRID, drop, [-100, -30, -10], colors=BLUE, linewidths=0.7, linestyles="solid")
        ax.plot([-1, 1], [1, -1], "--", color=GREY, linewidth=0.9, label="θ = −φ")
        ax.plot(phi, theta, "o", color=ORANGE, markeredgecolor=INK, markersize=7, label="truth")
        ax.set(title=f"True φ = {phi}, θ = {theta}".replace("-", "−"), xlabel="φ", ylabel="θ")
    axes[0].legend(loc="lower left")
    return fig
