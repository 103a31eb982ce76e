"""The still pictures of lecture 17."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure

from ...analysis.spectral import filter_gain, periodogram
from ...plots.spectral import FREQUENCY
from ...plots.style import BLUE, GREEN, ORANGE, figure
from ...theory.arma import ARMA
from .explorers import GRID, PEAKED, peaked_estimate, two_waves


def alias(frequency: float) -> Figure:
    """The picture of `explore.aliasing`."""
    fig, ax = figure(height=2.1)
    seen = two_waves(ax, frequency)
    ax.set(title=f"Frequencies {frequency:g} (solid) and {seen:.2g} (dashed)", xlabel="time", ylabel="value")
    return fig


def squared_gains(filters: Mapping[str, Sequence[float]]) -> Figure:
    """A panel for each filter, by its title."""
    fig, axes = figure(1, len(filters), height=2.3)
    for ax, (title, weights) in zip(axes, filters.items(), strict=True):
        ax.plot(GRID, filter_gain(weights, GRID) ** 2, color=ORANGE)
        ax.set(title=title, xlabel=FREQUENCY, xlim=(0, 0.5))
    axes[0].set_ylabel("squared gain")
    return fig


def estimates(*settings: tuple[int, int]) -> Figure:
    """The estimates of `explore.smoothing_span`, with a panel for each (n, span)."""
    fig, axes = figure(1, len(settings), height=2.6, sharey=True)
    for ax, (n, span) in zip(axes, settings, strict=True):
        estimate = peaked_estimate(n, span, sample=1)
        ax.semilogy(estimate.frequency, estimate.density, color=BLUE, linewidth=0.8, label="estimate")
        ax.plot(GRID, PEAKED.spectrum(GRID), color=ORANGE, linewidth=1.8, label="truth")
        ax.set(title=f"n = {n}, " + (f"L = {span}" if span > 1 else "raw"), xlabel=FREQUENCY, xlim=(0, 0.5))
    axes[0].set_ylabel("spectral density")
    axes[0].legend(loc="upper right")
    return fig


def leakage(model: ARMA, n: int, seed: int) -> Figure:
    """One sample's lightly smoothed periodogram, with and without a taper, beside the true spectrum."""
    fig, ax = figure(height=2.8)
    for taper, colour, line in [(0, BLUE, "-."), (0.2, GREEN, "--")]:
        estimate = periodogram(model.simulate(n, seed), 5, taper, detrend=False)
        ax.semilogy(estimate.frequency, estimate.density, line, color=colour, label=f"taper = {taper}")
    ax.plot(GRID, model.spectrum(GRID), color=ORANGE, label="truth")
    ax.set(title=f"Leakage, with n = {n}", xlabel=FREQUENCY, ylabel="spectral density", xlim=(0, 0.5))
    ax.legend(handlelength=3)
    return fig
