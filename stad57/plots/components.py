"""A series beside what a method made of it."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..analysis.decomposition import Decomposition
from ..data.timeline import like
from .marks import key_above, time_line
from .style import BLUE, GREY, RED, figure, name_of


def plot_decomposition(parts: Decomposition, title: str = "") -> Figure:
    """The data, trend, season and remainder in stacked panels. Each has its own scale, so read the axes.

    parts: the result of `decompose`.
    title: the text above the figure.

    Returns the figure. R: `plot(decompose(x))`.

    >>> from stad57 import decompose, load
    >>> fig = plot_decomposition(decompose(load("nottem")))
    """
    if not isinstance(parts, Decomposition):
        raise ValueError("plot_decomposition takes the result of decompose(x), not the series itself.")
    fig, axes = figure(4, height=5.6, sharex=True)
    panels = {"data": parts.data, "trend": parts.trend, "season": parts.seasonal, "remainder": parts.remainder}
    for ax, (name, series) in zip(axes, panels.items(), strict=True):
        time_line(ax, series, color=BLUE, linewidth=1)
        ax.set_ylabel(name)
        ax.label_outer()
    for ax in axes[2:]:
        ax.axhline(0 if parts.kind == "additive" else 1, color=GREY, linewidth=0.8, zorder=1)
    default = f"{parts.kind.capitalize()} decomposition of {name_of(parts.data, 'the series')}"
    axes[0].set_title(title or default, parse_math=not title)
    fig.align_ylabels()
    return fig


def plot_fit(fit: Any, residuals: bool = False, title: str = "") -> Figure:
    """The data and the fitted values, with a panel for each series.

    fit: any fit, such as `fit_trend(x)` or `holt(x)`.
    residuals: True adds their difference beneath.
    title: the text above the figure.

    Returns the figure.

    >>> from stad57 import fit_trend, load
    >>> fig = plot_fit(fit_trend(load("globtemp")), residuals=True)
    """
    if not (hasattr(fit, "data") and hasattr(fit, "fitted")):
        raise ValueError("plot_fit takes a fit, such as fit_trend(x) or holt(x). For a series alone, use plot_series.")
    several = isinstance(fit.data, pd.DataFrame)
    pairs = [(fit.data[name], fit.fitted[name]) for name in fit.data] if several else [(fit.data, fit.fitted)]
    heights = ([2, 1] if residuals else [2]) * len(pairs)
    height = 0.8 + sum(heights) * (0.8 if several else 1.05)
    fig, axes = figure(len(heights), height=height, sharex=True, squeeze=False, height_ratios=heights)
    panels = iter(axes[:, 0])
    for data, fitted in pairs:
        ax, known = next(panels), len(fitted)
        fitted = like(data, np.append(np.full(len(data) - known, np.nan), fitted))
        time_line(ax, data, color=BLUE, linewidth=0.9, label="data")
        time_line(ax, fitted, last=known, color=RED, linewidth=1.8, label="fitted")
        ax.set_ylabel(name_of(data))
        if residuals:
            ax = next(panels)
            ax.axhline(0, color=GREY, linewidth=0.8)
            time_line(ax, data - fitted.to_numpy(), last=known, color=BLUE, linewidth=0.9)
            ax.set_ylabel("residual")
    for ax in axes[:, 0]:
        ax.label_outer()
    axes[0, 0].set_title(title or "Data and fitted values", parse_math=False)
    key_above(axes[0, 0])
    fig.align_ylabels()
    return fig
