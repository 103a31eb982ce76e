"""A series inside the band that a GARCH fit gives it."""

from __future__ import annotations

from matplotlib.figure import Figure

from ..analysis.garch.result import GarchFit
from .marks import key_above, time_line
from .style import BLUE, RED, figure, name_of


def plot_volatility(fit: GarchFit, title: str = "") -> Figure:
    """The data between their fitted mean ± 2σₜ, and beneath them the standardised residuals.

    fit: the result of `fit_garch`.
    title: the text above the figure.

    Returns the figure. R: `plot(fit, which = 3)` and `plot(fit, which = 9)`.

    >>> from stad57 import fit_garch, load
    >>> fig = plot_volatility(fit_garch(load("dax").pct_change().dropna()))
    """
    if not isinstance(fit, GarchFit):
        raise ValueError("plot_volatility takes the result of fit_garch(x).")
    fig, (top, bottom) = figure(2, height=4.2, sharex=True, height_ratios=[3, 2])
    time_line(top, fit.data, color=BLUE, linewidth=0.5, label="data")
    for sign, label in [(1, "fitted mean ± 2σₜ"), (-1, None)]:
        time_line(top, fit.fitted + 2 * sign * fit.volatility, color=RED, linewidth=0.8, label=label)
    time_line(bottom, fit.standardised, color=BLUE, linewidth=0.5)
    top.set_title(title or fit.name, parse_math=False)
    key_above(top)
    top.set_ylabel(name_of(fit.data))
    top.label_outer()
    bottom.set_ylabel("standardised residual")
    fig.align_ylabels()
    return fig
