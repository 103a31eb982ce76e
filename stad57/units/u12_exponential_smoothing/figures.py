"""The still pictures of lecture 12."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...analysis.ets.fit import fit_ets
from ...analysis.exponential_smoothing import holt_winters, simple_smoothing
from ...analysis.theta import fit_theta
from ...data.timeline import time_of
from ...plots.marks import time_line
from ...plots.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, figure
from .explorers import mixture_mse


def sse_curve(x: pd.Series) -> Figure:
    """Simple smoothing's sum of squared errors at every α."""
    alphas = np.arange(101) / 100
    sse = [simple_smoothing(x, alpha).sse for alpha in alphas]
    fig, ax = figure(height=2.3)
    ax.plot(alphas, sse, color=BLUE)
    ax.plot(alphas[np.argmin(sse)], min(sse), "o", color=RED)
    ax.set(title="Squared one-step errors at each weight", xlabel="α", ylabel="SSE")
    return fig


def two_kinds_of_season(x: pd.Series) -> Figure:
    """The one-step errors of Holt–Winters with an additive season, and with a multiplicative one, by month."""
    fig, axes = figure(1, 2, height=2.5, sharey=True)
    for ax, kind in zip(axes, ("additive", "multiplicative"), strict=True):
        fit = holt_winters(x, kind=kind)
        ax.axhline(0, color=GREY, linewidth=0.8)
        months = fit.residuals.index.month
        ax.plot(months, fit.residuals.to_numpy(), ".", color=BLUE, label="errors")
        ax.plot(fit.residuals.groupby(months).mean(), color=INK, label="their mean")
        ax.set(title=f"{kind.capitalize()} season: SSE = {fit.sse:,.0f}", xlabel="month", xticks=range(1, 13))
    axes[1].legend(loc="lower right", ncols=2, edgecolor=GREY)  # boxed, or its dot would pass for an error
    axes[0].set_ylabel("one-step error")
    return fig


def damping(x: pd.Series, *phis: float) -> Figure:
    """Forecasts from one level and one slope, damped by each of three values of φ."""
    fit, m = fit_ets(x, "AAN", damped=True), np.arange(41)
    assert fit.slope is not None
    t = time_of(x)
    fig, ax = figure(height=2.8)
    time_line(ax, x, last=40, color=BLUE, label="data")
    for phi, style in zip(phis, ("-", "--", ":"), strict=True):
        path = fit.level.iloc[-1] + fit.slope.iloc[-1] * (np.cumsum(phi**m) - 1)
        ax.plot(t[-1] + m * (t[1] - t[0]), path, style, color=RED, label=f"φ = {phi:g}")
    ax.set(title="The same level and slope, damped three ways", ylabel=str(x.name))
    ax.legend()
    return fig


def theta_lines(x: pd.Series, steps: int) -> Figure:
    """The theta method's forecast of a yearly series, between its line and its smoothed exaggeration."""
    t, values = time_of(x), x.to_numpy()
    ahead, forecast = t[-1] + np.arange(1, steps + 1), fit_theta(x).forecast(steps).mean.to_numpy()
    line = np.polynomial.Polynomial.fit(t, values, 1)
    fig, ax = figure(height=3)
    ax.plot(t, 2 * values - line(t), color=PURPLE, linewidth=0.6, label="departures doubled")
    ax.plot(ahead, 2 * forecast - line(ahead), "--", color=PURPLE)
    ax.plot(t, line(t), color=GREEN, label="least-squares line")
    ax.plot(ahead, line(ahead), "--", color=GREEN)
    ax.plot(t, values, color=BLUE, label="data")
    ax.plot(ahead, forecast, color=RED, linewidth=2, label="theta forecast")
    ax.set(title="The theta forecast lies midway between two others", xlabel="year", ylabel=str(x.name))
    ax.legend()
    return fig


def mixtures(ratio: float, *rhos: float) -> Figure:
    """The mean squared error of a mixture of forecasts with error s.d.s 1 and `ratio`, at three correlations."""
    w = np.linspace(0, 1, 101)
    fig, ax = figure(height=2.6)
    ax.axhline(1, color=GREY, linewidth=0.8)
    for rho, style in zip(rhos, ("-", "--", ":"), strict=True):
        ax.plot(w, mixture_mse(w, ratio, rho), style, color=ORANGE, linewidth=1.6, label=f"ρ = {rho:g}")
    ax.set(title="Below the grey line, the mixture beats the better forecast", xlabel="weight w on B", ylabel="MSE")
    ax.legend()
    return fig
