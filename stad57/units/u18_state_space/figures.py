"""The still pictures of lecture 18."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...analysis.structural.result import StructuralFit
from ...plots import marks
from ...plots.style import BLUE, GREY, PURPLE, RED, figure, name_of
from .explorers import LENGTH, NOISE, at_ratio, bell, track, walk


def one_update(mean: float, variance: float, y: float, noise: float) -> Figure:
    """A normal belief about a level, an observation of it, and the belief that combines them."""
    fig, ax = figure(height=2.4)
    gain = variance / (variance + noise)
    bell(ax, mean, variance, {"color": GREY, "linestyle": "--", "label": "before"})
    bell(ax, y, noise, {"color": BLUE, "linestyle": ":", "label": "the observation alone"})
    bell(ax, mean + gain * (y - mean), (1 - gain) * variance, {"color": RED, "label": "after"})
    ax.set(title="One update", xlabel="level", ylabel="density")
    ax.legend()
    return fig


def through_a_gap(gap: int) -> Figure:
    """The whole run of `explore.filter_steps`, and its gains."""
    fig, (path, gains) = figure(1, 2, height=2.8, width_ratios=[3, 2])
    level, y, mean, P = walk(gap)
    track(path, level, y, mean, P)
    path.set(title="The filter, with its 95% interval", xlabel="time", ylabel="level", ylim=(4, 16))
    path.legend(loc="lower left", ncols=3)
    gains.plot(np.arange(1, LENGTH + 1), np.where(np.isnan(y), 0, P / NOISE), "o", color=RED)
    gains.set(title="The gain", xlabel="time", ylabel="gain")
    return fig


def three_ratios(y: pd.Series, ratios: tuple[float, float, float]) -> Figure:
    """The filtered level at three signal-to-noise ratios."""
    fig, axes = figure(1, 3, height=2.5, sharey=True)
    for ax, q in zip(axes, ratios, strict=True):
        marks.time_line(ax, y, color=BLUE, linestyle="", marker=".", markersize=3)
        marks.time_line(ax, at_ratio(y, q).filtered["level"], color=RED)
        ax.set_title(f"Filtered level, q = {q:g}")
    axes[0].set_ylabel(name_of(y))
    return fig


def likelihood_of_ratio(y: pd.Series) -> Figure:
    """The log-likelihood against the signal-to-noise ratio, with the best noise variance for each."""
    ratios = np.geomspace(0.001, 10, 41)
    fig, ax = figure(height=2.4)
    ax.semilogx(ratios, [at_ratio(y, q).loglik for q in ratios], color=BLUE)
    ax.set(title="The likelihood of the signal-to-noise ratio", xlabel="q", ylabel="log-likelihood")
    return fig


def filtered_and_smoothed(fit: StructuralFit) -> Figure:
    """The two estimates of the level, and their standard errors."""
    fig, (top, bottom) = figure(2, height=4.2, sharex=True, height_ratios=[2, 1])
    marks.time_line(top, fit.data, color=BLUE, linestyle="", marker=".", label="data")
    for which, colour, line in [("filtered", PURPLE, "--"), ("smoothed", RED, "-")]:
        marks.time_line(top, getattr(fit, which)["level"], color=colour, linestyle=line, label=which)
        marks.time_line(bottom, getattr(fit, f"{which}_se")["level"], color=colour, linestyle=line)
    top.set(title="The level, at the time and with hindsight", xlabel="", ylabel=name_of(fit.data))
    top.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
    bottom.set(ylabel="standard error", ylim=(0, None))
    fig.align_ylabels()
    return fig
