"""The four pictures that show whether a fitted model has left only white noise behind."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from ..analysis.correlation import acf
from ..analysis.hypothesis_tests.residuals import ljung_box
from ..core.arguments import Array, as_count
from ..data.timeline import like, period_of
from . import marks
from .style import BLUE, GREY, RED, figure


def qq_plot(ax: Axes, z: Array) -> None:
    """Sorted values against normal quantiles, with the line through the quartiles."""
    normal = ndtri((np.arange(len(z)) + 0.5) / len(z))
    low, high = np.quantile(z, [0.25, 0.75])
    ax.plot(normal, np.sort(z), "o", color=BLUE, markersize=2.5)
    ax.axline((ndtri(0.25), low), (ndtri(0.75), high), color=RED, linewidth=1)
    ax.set(title="Normal QQ plot", xlabel="normal quantile", ylabel="residual quantile")


def _p_values(ax: Axes, z: Array, fitdf: int, last: int, period: int) -> None:
    lags = np.arange(fitdf + 1, last + 1)
    p = np.array([ljung_box(z, lags=lag, fitdf=fitdf).p_value for lag in lags.tolist()])
    for chosen, marker, colour in [(p >= 0.05, "o", BLUE), (p < 0.05, "x", RED)]:
        ax.plot(lags[chosen], p[chosen], marker, color=colour)
    ax.axhline(0.05, color=RED, linestyle="--", linewidth=0.9)
    marks.lag_axis(ax, period, last)
    ax.set(title="Ljung–Box tests: a cross, under the dashed 0.05, means that correlation remains")
    ax.set(xlabel="lags tested", ylabel="p-value", xlim=(0, last + 1), ylim=(-0.06, 1.06))
    if not len(lags):
        marks.note(ax, f"The test needs more lags than the {fitdf} fitted coefficients.")


def plot_diagnostics(fit: Any, max_lag: int | None = None) -> Figure:
    """A fit's standardised residuals, their ACF, their normal QQ plot, and Ljung–Box p-values.

    fit: the result of `fit_arima`, `auto_arima` or `fit_ar`.
    max_lag: the last lag; by default 20, or three seasons.

    Returns the figure. R: `tsdiag(fit)`, or the figure of `astsa::sarima`.

    >>> from stad57 import fit_ar, load
    >>> fig = plot_diagnostics(fit_ar(load("rec"), 2))
    """
    if not all(hasattr(fit, name) for name in ("residuals", "sigma2", "fitdf", "name")):
        raise ValueError("plot_diagnostics needs a fitted model, as in plot_diagnostics(fit_arima(x, (1, 0, 0))).")
    noise = getattr(fit, "innovations", fit.residuals)  # which differ when errors are multiplicative
    z = fit.standardised if hasattr(fit, "standardised") else like(noise, noise / np.sqrt(fit.sigma2))
    observed, period = z.dropna().to_numpy(), getattr(fit, "period", period_of(z))
    n = len(observed)
    if max_lag is None:
        max_lag = min(max(20, 3 * period, fit.fitdf + 8), n - 1)
    last = as_count(max_lag, "max_lag", low=1, high=n - 1)
    rho = acf(z.fillna(z.mean()), last)

    fig, axes = figure(3, 2, height=6.2, height_ratios=[1, 1.15, 0.85])
    top, bottom = (fig.add_subplot(axes[0, 0].get_gridspec()[row, :]) for row in (0, 2))
    for unused in axes[::2].flat:
        unused.remove()
    marks.time_line(top, z, color=BLUE, linewidth=0.9)
    top.axhline(0, color=GREY, linewidth=0.8)
    top.set(title=f"Standardised residuals of {fit.name}", ylabel="residual / σ")
    left, right = axes[1]
    marks.stems(left, rho[1:], first=1)
    marks.noise_band(left, n)
    marks.lag_axis(left, period, last)
    reach = 1.25 * max(np.abs(rho[1:]).max(), 2 / np.sqrt(n))
    left.set(title="ACF of the residuals", ylabel="ACF", ylim=(-reach, reach))
    qq_plot(right, observed)
    _p_values(bottom, z.to_numpy(), fit.fitdf, last, period)
    return fig
