"""The autocorrelations and cross-correlations of several series, in one figure."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..analysis.columns import as_table
from ..analysis.correlation import ccf
from ..analysis.multivariate.var import VARFit
from ..analysis.multivariate.vecm import VECMFit
from ..data.timeline import period_of
from . import marks
from .multivariate import MAX_SERIES
from .style import figure, name_of


def plot_acf_matrix(data: Any, max_lag: int | None = None) -> Figure:
    """Panel (i, j) is the sample correlation of series i at t + h with series j at t, for h ≥ 0, over ±2/√n.

    The ACFs lie on the diagonal, from lag 1. Off it, a spike at h ≥ 1 says that the column leads the row.

    data: a table of 2 to 6 series; or the result of `fit_var` or `fit_vecm`, for its residuals.
    max_lag: the last lag; by default as in `ccf`.

    Returns the figure. R: `acf(data, max_lag)`, which draws the panels below the diagonal mirrored, at negative lags.

    >>> from stad57 import load
    >>> len(plot_acf_matrix([load("rec"), load("soi")], 24).axes)
    4
    """
    is_fit = isinstance(data, VARFit | VECMFit)
    table = as_table(data.residuals if is_fit else data, at_most=MAX_SERIES)
    series, k = [column for _, column in table.items()], table.shape[1]
    rho = [[ccf(later, earlier, max_lag).loc[0:].to_numpy() for earlier in series] for later in series]
    last = len(rho[0][0]) - 1
    fig, axes = figure(k, k, height=1 + 1.6 * k, sharex=True, sharey=True)
    for (i, j), ax in np.ndenumerate(axes):
        first = int(i == j)  # an ACF is always 1 at lag 0
        marks.stems(ax, rho[i][j][first:], first)
        marks.noise_band(ax, len(table))
        marks.lag_axis(ax, period_of(series[0]), last)
        later, earlier = name_of(series[i]), name_of(series[j])
        ax.set_title(f"ACF of {later}" if i == j else f"{later}(t + h) with {earlier}(t)")
        ax.set(xlabel="lag h" if i == k - 1 else "", ylabel="correlation" if j == 0 else "")
    (low, high), reach = axes[0, 0].get_ylim(), 1.3 * 2 / np.sqrt(len(table))
    axes[0, 0].set_ylim(min(low, -reach), max(high, reach))
    fig.suptitle("Sample correlations" + " of the residuals" * is_fit, x=0.01, ha="left", size=10)
    return fig
