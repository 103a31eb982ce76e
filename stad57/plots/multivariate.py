"""Figures for models of several series."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..theory.var import ImpulseResponses
from .marks import lag_axis, stems
from .style import figure

MAX_SERIES = 6


def plot_impulse_responses(model: Any, max_lag: int = 12, orthogonal: bool = True) -> Figure:
    """Impulse responses, with a row for each responding series and a column for each shock.

    model: a `VAR`, the result of `fit_var` or `fit_vecm`, or their `impulse_responses`.
    max_lag, orthogonal: as in `VAR.impulse_responses`.

    Returns the figure. R: `plot(vars::irf(fit))`.

    >>> from stad57 import fit_var, load
    >>> fig = plot_impulse_responses(fit_var(load("tcm"), 2))
    """
    responses = model.impulse_responses(max_lag, orthogonal) if hasattr(model, "impulse_responses") else model
    if not isinstance(responses, ImpulseResponses):
        raise ValueError("plot_impulse_responses takes a VAR, or the result of fit_var or fit_vecm.")
    k = len(responses.names)
    if k > MAX_SERIES:
        raise ValueError(f"{k} × {k} panels would be too small to read. Plot impulse_responses().of(…) one at a time.")
    # Only orthogonal shocks share a size, one standard deviation, so only then can a row share its scale.
    fig, axes = figure(k, k, height=1 + 1.5 * k, sharex=True, sharey="row" if responses.orthogonal else False)
    for (i, j), ax in np.ndenumerate(np.atleast_2d(axes)):
        stems(ax, responses.values[:, i, j])
        lag_axis(ax)
        if i < k - 1:
            ax.set_xlabel("")
        if i == 0:
            ax.set_title(f"shock to {responses.names[j]}", parse_math=False)
        if j == 0:
            ax.set_ylabel(f"response of {responses.names[i]}", parse_math=False)
    fig.suptitle(responses.title, x=0.01, ha="left", size=10)
    fig.align_ylabels()
    return fig
