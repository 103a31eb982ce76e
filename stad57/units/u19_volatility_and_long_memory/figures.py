"""The still pictures of lecture 19."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.special import ndtri, stdtrit

from ...analysis.correlation import acf
from ...analysis.garch.result import GarchFit
from ...explore.panels import noise
from ...plots import marks
from ...plots.style import BLUE, GREY, ORANGE, PURPLE, RED, figure
from ...theory.arma import ARMA
from ...theory.long_memory import fractional_acvf
from .garch_theory import garch_path


def bursts_and_spells() -> Figure:
    """An ARCH(1) and a GARCH(1,1) of variance 1, from the explorer's shocks, with their true ±2σₜ."""
    fig, axes = figure(2, height=3.1, sharex=True, sharey=True)
    for ax, (alpha, beta) in zip(axes, [(0.5, 0), (0.1, 0.88)], strict=True):
        returns, volatility = garch_path(noise(750), alpha, beta)
        ax.plot(np.outer(volatility, [-2, 2]), color=ORANGE, linewidth=0.8)
        ax.plot(returns, color=BLUE, linewidth=0.5)
        ax.set(title=f"α = {alpha}, β = {beta}", ylabel="return")
    axes[1].set_xlabel("day")
    return fig


def tails(normal: GarchFit, heavy: GarchFit) -> Figure:
    """QQ plots of each fit's standardised residuals against the law that it assumes."""
    fig, axes = figure(1, 2, height=3, sharex=True, sharey=True)
    p, nu = (np.arange(normal.nobs) + 0.5) / normal.nobs, heavy.coef["shape"]
    laws = {"Normal errors": ndtri(p), f"t errors, ν = {nu:.1f}": stdtrit(nu, p) * np.sqrt(1 - 2 / nu)}
    for ax, fit, (title, quantiles) in zip(axes, (normal, heavy), laws.items(), strict=True):
        ax.axline((0, 0), slope=1, color=RED)
        ax.plot(quantiles, np.sort(fit.standardised), ".", color=BLUE, markersize=3)
        ax.set(title=title, xlabel="quantile of the assumed law")
    axes[0].set_ylabel("standardised residual")
    return fig


def volatility_ahead(*fits: GarchFit, steps: int = 150) -> Figure:
    """For each fit, its last volatilities, the roots of its variance forecasts, and their long-run level."""
    fig, axes = figure(1, len(fits), height=2.7, squeeze=False)
    for ax, fit in zip(axes[0], fits, strict=True):
        ax.plot(np.arange(-99, 1), fit.volatility.iloc[-100:], color=RED, linewidth=0.8, label="fitted")
        ax.plot(np.arange(1, steps + 1), fit.forecast_variance(steps) ** 0.5, "--", color=RED, label="forecast")
        ax.axhline(np.sqrt(fit.long_run_variance), color=GREY, linewidth=0.8, label="long run")
        ax.set(title=str(fit.data.name), xlabel="days after the last", ylabel="volatility (%)")
        ax.legend(loc="upper right")
    return fig


def two_decays(d: float, *phis: float) -> Figure:
    """The true ACF of fractional noise beside those of AR(1) models."""
    fig, ax = figure(height=2.6)
    gamma = fractional_acvf(d, 400)
    ax.plot(gamma / gamma[0], color=ORANGE, linewidth=2, label=f"fractional noise, d = {d}")
    for phi, dashes in zip(phis, ["--", ":"], strict=False):
        ax.plot(phi ** np.arange(401), dashes, color=PURPLE, linewidth=1.6, label=f"AR(1), φ = {phi}")
    ax.set(title="True ACFs", xlabel="lag", ylabel="correlation")
    ax.legend()
    return fig


def slow_decay(x: pd.Series, last: int = 60) -> Figure:
    """A series, and its sample ACF beside that of the AR(1) with the same ρ(1)."""
    fig, (left, right) = figure(1, 2, height=2.7)
    marks.time_line(left, x, color=BLUE, linewidth=0.6)
    left.set(title="The series", ylabel=str(x.name))
    rho, lags = acf(x, last)[1:], np.arange(1, last + 1)
    marks.stems(right, rho, first=1)
    marks.noise_band(right, len(x))
    right.plot(lags, ARMA([rho[0]]).acf(last)[1:], "--", color=RED, label=f"AR(1), φ = {rho[0]:.2f}")
    right.set(title="Sample ACF", xlabel="lag", ylabel="correlation")
    right.legend()
    return fig
