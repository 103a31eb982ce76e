"""The still pictures of lecture 07."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import norm

from ...analysis.autoregression import ARFit
from ...analysis.correlation import acf
from ...core.arguments import Array
from ...data.timeline import period_of
from ...explore.panels import ar1_paths, noise
from ...plots import marks
from ...plots.style import BLUE, GREY, ORANGE, PALE, RED, figure
from ...theory.arma import ARMA
from ...theory.notation import lagged
from .explorers import show_logliks


def shocks_in_a_value() -> Figure:
    """The weights of the shocks in three successive values of an AR(2). Only the last holds the newest shock."""
    fig, axes = figure(3, height=3.3, sharex=True, sharey=True)
    psi = ARMA([0.5, 0.2]).psi(8)
    for h, ax in enumerate(axes):
        ax.axvspan(-0.3, 0.3, color=PALE)
        marks.stems(ax, psi[: len(psi) - h][::-1], first=-8, color=ORANGE)
        ax.text(0.4, 0.45, "has no $W_t$" if h else "has $W_t$", size=10)
        ax.set(ylabel=f"weight\nin ${lagged('X', h)}$", xlim=(-8.5, 1.6), ylim=(0, 1.15))
    axes[-1].set_xticks(range(-8, 1), [f"${lagged('W', lag)}$" for lag in range(8, -1, -1)], size=10)
    axes[-1].set_xlabel("shock")
    return fig


def likelihood_factors(x: Sequence[float], mu: float, phi: float, sigma2: float) -> Figure:
    """The density of each value of a Gaussian AR(1), given the one before, and its height at what was seen."""
    laws = [norm(mu, np.sqrt(sigma2 / (1 - phi**2))), *(norm(mu + phi * (v - mu), np.sqrt(sigma2)) for v in x[:-1])]
    fig, axes = figure(1, len(x), height=2.4, sharey=True)
    grid = np.linspace(laws[0].ppf(0.0005), laws[0].ppf(0.9995), 200)
    for t, (ax, law, seen) in enumerate(zip(axes, laws, x, strict=True), 1):
        ax.plot(grid, law.pdf(grid), color=ORANGE)
        marks.stems(ax, [law.pdf(seen)], first=seen)
        side = 1 if seen > law.mean() else -1
        ax.annotate(f"{law.pdf(seen):.3f}", (seen, law.pdf(seen)), (20 * side, 2), textcoords="offset points",
                    ha="center", color=BLUE)  # fmt: skip
        given = rf" \mid x_{t - 1}" if t > 1 else ""
        ax.set(xlabel=f"$x_{t}$", title=f"$f(x_{t}{given})$: mean {law.mean():g}, variance {law.var():g}")
    axes[0].set(ylabel="density", ylim=(0, None))
    return fig


def two_likelihoods(phi: float, sample: int) -> Figure:
    """Both log-likelihoods of one sample of `explore.ar1_likelihood`, after 10 values and after 200."""
    fig, axes = figure(1, 2, height=2.6, sharey=True)
    grid = np.arange(400, 1401) / 1000
    for ax, n in zip(axes, (10, 200), strict=True):
        ax.axvspan(1, grid[-1], color=GREY, alpha=0.12, linewidth=0, label="not causal")
        ax.axvline(phi, color=ORANGE, label="true φ")
        show_logliks(ax, ar1_paths(phi, noise(n, 1, seed=sample)), grid)
        ax.set(xlabel="candidate φ", title=f"n = {n}", xlim=grid[[0, -1]], ylim=(-6, 0.5))
    axes[0].set_ylabel("log-likelihood, less its peak")
    axes[1].legend(loc="upper left")
    return fig


def _estimates_with_errors(x: Array, mean_known: bool) -> dict[str, tuple[Array, Array]]:
    """Each column's AR(1) estimate and its standard error, by Yule–Walker and by least squares."""
    whole, before, after = (part if mean_known else part - part.mean(0) for part in (x, x[:-1], x[1:]))
    moments = (whole[1:] * whole[:-1]).sum(0) / (whole**2).sum(0)
    slope = (after * before).sum(0) / (before**2).sum(0)
    return {
        "Yule–Walker": (moments, np.sqrt((1 - moments**2) / len(x))),
        "Least squares": (slope, np.sqrt(((after - slope * before) ** 2).mean(0) / (before**2).sum(0))),
    }


def short_series_estimates(phi: float, n: int) -> Figure:
    """Estimates from 20,000 AR(1) samples, and how often their 95% intervals hold φ, with the mean known and not."""
    fig, axes = figure(2, 2, height=3.9, sharex=True, sharey=True)
    x = ar1_paths(phi, noise(n, 20_000))
    for row, mean in zip(axes, ("known", "estimated"), strict=True):
        for ax, (method, (estimate, se)) in zip(row, _estimates_with_errors(x, mean == "known").items(), strict=True):
            ax.hist(estimate, np.linspace(-0.1, 1.2, 53), density=True, color=BLUE, alpha=0.6)
            ax.axvline(phi, color=ORANGE, label="true φ")
            covered = np.mean(abs(estimate - phi) <= 1.96 * se)
            ax.text(0.03, 0.9, f"average {estimate.mean():.2f}\nintervals cover {covered:.0%}", va="top",
                    transform=ax.transAxes)  # fmt: skip
            ax.set(title=f"{method}, mean {mean}", xlabel="estimate of φ", ylabel="density")
            ax.label_outer()
    axes[1, 0].legend(loc="center left")
    return fig


def sample_and_fitted_acf(fit: ARFit, max_lag: int) -> Figure:
    """The sample ACF of the data, with the ACF of the model that was fitted to them."""
    fig, ax = figure(height=2.5)
    marks.stems(ax, acf(fit.data, max_lag)[1:], first=1, label="sample")
    ax.plot(np.arange(1, max_lag + 1), fit.model.acf(max_lag)[1:], color=RED, label=fit.name)
    marks.lag_axis(ax, period_of(fit.data), max_lag)
    ax.set(ylabel="ACF", title="What the fit matches, and what it misses")
    ax.legend()
    return fig
