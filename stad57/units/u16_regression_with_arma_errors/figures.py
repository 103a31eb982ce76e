"""The still pictures of lecture 16."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from ...analysis.arima.result import ArimaFit
from ...explore.panels import ar1_paths, noise
from ...plots import marks
from ...plots.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, figure, name_of
from .explorers import LAGS, LENGTH, SAMPLES, correlations, three_fits


def lines_through_errors(phi: float) -> Figure:
    """Least-squares lines through 30 samples with no true slope. White and AR(1) errors have the same variance."""
    fig, axes = figure(1, 2, height=2.7, sharey=True)
    time = np.arange(1, 61)
    for ax, value, title in zip(axes, (0, phi), ("White errors", f"AR(1) errors, φ = {phi:g}"), strict=True):
        errors = np.sqrt(1 - value**2) * ar1_paths(value, noise(len(time), 30))
        slopes, levels = np.polyfit(time, errors, 1)
        ax.plot(time, levels + np.outer(time, slopes), color=RED, linewidth=0.7, alpha=0.5)
        ax.plot(time, errors[:, 0], ".-", color=BLUE, linewidth=0.8, markersize=4)
        ax.axhline(0, color=ORANGE, linewidth=2.5)
        ax.set(title=title, xlabel="time")
    axes[0].set_ylabel("Y")
    return fig


def coverage_curves(n: int) -> Figure:
    """How often three 95% intervals for the slope of a trend hold the truth, against the errors' φ."""
    phis, time, shocks = np.linspace(-0.9, 0.9, 19), np.linspace(-1, 1, n)[:, None], noise(n, SAMPLES)
    fits = (three_fits(ar1_paths(phi, shocks), time, phi) for phi in phis)
    shares = np.array([[np.mean(np.abs(slope) <= reach) for slope, reach, _ in three] for three in fits])
    styles = {"ordinary least squares": (BLUE, "o-"), "GLS, φ known": (GREEN, "-"), "GLS, φ estimated": (PURPLE, "s--")}
    fig, ax = figure(height=2.8)
    ax.axhline(95, color=GREY, linewidth=0.8)
    for share, (label, (colour, line)) in zip(shares.T, styles.items(), strict=True):
        ax.plot(phis, 100 * share, line, color=colour, markersize=3.5, label=label)
    ax.set(
        title=f"95% intervals for a trend's slope, n = {n}", xlabel="φ of the errors", ylabel="% that hold the truth"
    )
    ax.legend(loc="lower left")
    return fig


def ccf_before_and_after(phi: float, beta: float, sample: int) -> Figure:
    """The two panels of `explore.prewhitening`, with no effect above and the effect β below."""
    fig, axes = figure(2, 2, height=4.2, sharex=True, sharey=True)
    for row, effect, words in zip(axes, (0, beta), ("No effect", "An effect after 3 steps"), strict=True):
        for ax, values, stage in zip(
            row, correlations(phi, effect, sample)[0], ("as observed", "prewhitened"), strict=True
        ):
            marks.stems(ax, values, first=-LAGS)
            marks.noise_band(ax, LENGTH)
            marks.lag_axis(ax)
            ax.set(title=f"{words}: {stage}", ylabel="CCF")
            ax.label_outer()
    return fig


def regression_part(fit: ArimaFit, last: int = 0) -> Figure:
    """The data, or their `last` values, with the fitted regression alone. The gap between them is the ARMA error."""
    fig, ax = figure(height=2.7)
    marks.time_line(ax, fit.data, last, color=BLUE, linewidth=0.9, label="data")
    marks.time_line(ax, fit.data - fit.regression_residuals, last, color=RED, linewidth=1.8, label="regression")
    ax.set(title="The regression part of the fit", ylabel=name_of(fit.data))
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    return fig
