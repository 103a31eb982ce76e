"""The hidden states of a structural model."""

from __future__ import annotations

from statistics import NormalDist

from matplotlib.figure import Figure

from ..analysis.structural.result import StructuralFit
from ..core.arguments import as_choice, as_level
from ..data.timeline import time_of
from .marks import key_above, time_line
from .style import BLUE, RED, figure, name_of


def plot_states(fit: StructuralFit, which: str = "smoothed", level: float = 0.95, title: str = "") -> Figure:
    """A panel for each state, with its interval. The data are drawn with the level.

    fit: the result of `fit_structural`.
    which: "smoothed", from all the data, or "filtered", from the data up to each time.
    level: the coverage of the intervals. They are for the states, so many observations lie outside.
    title: the text above the figure.

    Returns the figure. R: `plot(tsSmooth(fit))`, or `plot(fitted(fit))`.

    >>> from stad57 import fit_structural, load
    >>> fig = plot_states(fit_structural(load("Nile")))
    """
    if not isinstance(fit, StructuralFit):
        raise ValueError("plot_states takes the result of fit_structural(x). For other fits, use plot_fit.")
    which, z = as_choice(which, "which", "smoothed", "filtered"), NormalDist().inv_cdf((1 + as_level(level)) / 2)
    states, reach = getattr(fit, which), z * getattr(fit, f"{which}_se")
    fig, axes = figure(states.shape[1], height=1.7 + 1.2 * states.shape[1], sharex=True, squeeze=False)
    top, band = axes[0, 0], {"color": RED, "alpha": 0.17, "linewidth": 0, "label": f"{100 * level:.4g}% interval"}
    time_line(top, fit.data, color=BLUE, linewidth=0.6, marker=".", markersize=3.5, label="data")
    for ax, name in zip(axes[:, 0], states, strict=True):
        time_line(ax, states[name], color=RED, label=which)
        ax.fill_between(time_of(fit.data), states[name] - reach[name], states[name] + reach[name], **band)
        ax.set_ylabel(name)
        ax.label_outer()
    top.set_title(title or f"{fit.name} of {name_of(fit.data, 'the series')}", parse_math=not title)
    key_above(top)
    fig.align_ylabels()
    return fig
