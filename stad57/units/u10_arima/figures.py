"""The still pictures of lecture 10 and its problem set."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import norm

from ...analysis.correlation import acf
from ...analysis.hypothesis_tests.unit_roots import kpss_test
from ...core.arguments import Array
from ...explore.panels import noise
from ...plots import marks
from ...plots.style import BLUE, GREY, INK, ORANGE, figure
from ...theory.arma import ARMA
from .explorers import simulated


def acfs_of_differences(series: Mapping[str, Array]) -> Figure:
    """A row for each series: its sample ACF after no, one and two differences."""
    fig, axes = figure(len(series), 3, height=0.4 + 1.9 * len(series), sharey=True, squeeze=False)
    for row, (name, x) in zip(axes, series.items(), strict=True):
        for d, ax in enumerate(row):
            marks.stems(ax, acf(np.diff(x, d), 20)[1:], first=1)
            marks.noise_band(ax, len(x) - d)
            marks.lag_axis(ax)
            ax.set(title=f"{name}, d = {d}", ylim=(-0.7, 1.08))
        row[0].set_ylabel("sample ACF")
    return fig


def lasting_shocks(theta: list[float]) -> Figure:
    """The ψ weights of an MA model, and of the series that have it as their first and second differences."""
    fig, axes = figure(1, 3, height=2.4, sharey=True)
    psi = ARMA(theta=theta).psi(10)
    for d, ax in enumerate(axes):
        marks.stems(ax, psi, color=ORANGE)
        marks.lag_axis(ax)
        ax.set_title(f"d = {d}")
        psi = psi.cumsum()
    axes[0].set_ylabel("ψ weight")
    return fig


def dickey_fuller_laws(phi: float) -> Figure:
    """The statistic, with a constant and a trend, in samples of 100 from a random walk and from an AR(1)."""
    fig, ax = figure(height=2.7)
    edges, null = np.linspace(-6, 3, 61), simulated(1.0, 100, 2)
    ax.hist(null, edges, density=True, color=GREY, alpha=0.45, label="unit root")
    ax.hist(simulated(phi, 100, 2), edges, density=True, histtype="step", color=BLUE, lw=1.6, label=f"φ = {phi}")
    ax.plot(edges, norm.pdf(edges), "--", color=INK, label="standard normal")
    ax.axvline(critical := np.quantile(null, 0.05), color=INK)
    ax.text(critical - 0.08, 0.65, "← reject", ha="right")
    ax.set(xlabel="τ", ylabel="density")
    ax.legend(loc="upper right")
    return fig


def running_totals() -> Figure:
    """White noise and a random walk, each scaled to variance 1, above the totals that the KPSS test squares."""
    fig, axes = figure(2, 2, height=3.7, sharex=True, sharey="row")
    time, shocks = np.arange(1, 201), noise(200)
    for (top, bottom), name, x in zip(axes.T, ("White noise", "Random walk"), (shocks, shocks.cumsum()), strict=True):
        e = (x - x.mean()) / x.std()
        for ax, values in [(top, e), (bottom, e.cumsum())]:
            ax.axhline(0, color=GREY, linewidth=0.8)
            ax.plot(time, values, color=BLUE, linewidth=1)
        top.set_title(f"{name}: η = {kpss_test(x).statistic:.2f}")
        bottom.set_xlabel("time")
    axes[0, 0].set_ylabel("deviation")
    axes[1, 0].set_ylabel("running total")
    return fig
