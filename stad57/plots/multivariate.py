"""Figures for models of several series."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..analysis.multivariate.bootstrap import ResponseBands
from ..theory.var import VAR, ImpulseResponses
from .marks import lag_axis, stems
from .style import BLUE, ORANGE, figure

MAX_SERIES = 6


def plot_impulse_responses(model: Any, max_lag: int = 12, orthogonal: bool = True) -> Figure:
    """Impulse responses, with a row for each responding series and a column for each shock.

    model: a `VAR`, a fit, their `impulse_responses`, or the result of `bootstrap_responses`, whose bands are shaded.
    max_lag: the last lag, for a model or a fit.
    orthogonal: False draws the responses to unit shocks, Ψₕ, in place of ΨₕL; for a model or a fit.

    Returns the figure. R: `plot(vars::irf(fit, n.ahead = max_lag, ortho = orthogonal))`.

    >>> len(plot_impulse_responses(VAR([[0.5, 0.0], [0.4, 0.2]])).axes)
    4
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
        stems(ax, responses.values[:, i, j], color=ORANGE if isinstance(model, VAR) else BLUE)
        if isinstance(responses, ResponseBands):
            lower, upper = responses.lower[:, i, j], responses.upper[:, i, j]
            ax.fill_between(range(len(lower)), lower, upper, color=BLUE, alpha=0.17, linewidth=0)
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
