"""Pictures of posterior distributions."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from ..analysis.bayesian.posteriors import MA1Posterior, StudentT
from ..analysis.bayesian.spline import SplineTrend
from ..core.arguments import Array
from ..data.timeline import time_of
from .marks import key_above, time_line
from .style import BLUE, INK, PALE, RED, SKY, figure, name_of

MAX_PANELS = 24


def _heights_holding(probability: Array, masses: list[float]) -> Array:
    """The heights whose contours enclose these shares of the probability."""
    tallest_first = np.sort(probability, axis=None)[::-1]
    return tallest_first[np.searchsorted(np.cumsum(tallest_first), masses)]


def _plot_ma1(posterior: MA1Posterior) -> Figure:
    fig, (joint, *margins) = figure(1, 3, height=2.9)
    levels = [*_heights_holding(posterior.probability, [0.99, 0.9, 0.5]), 1]
    joint.contourf(posterior.mu, posterior.theta, posterior.probability, levels, colors=[PALE, SKY, BLUE])
    joint.plot(*posterior.mode, "+", color=INK, markersize=7, clip_on=False)
    shown = posterior.interval(0.9995)
    joint.set(xlabel="μ", ylabel="θ", xlim=shown.loc["mu"], ylim=shown.loc["theta"], title="50%, 90% and 99% regions")
    for ax, (name, letter) in zip(margins, {"mu": "μ", "theta": "θ"}.items(), strict=True):
        density = posterior.marginal(name)
        ax.fill_between(density.index, density, color=PALE)
        ax.plot(density, color=BLUE, label="grid")
        ax.plot(density.index, posterior.approximation.density(name, density.index), "--", color=RED, label="t approx.")
        ax.set(xlabel=letter, ylabel="density", title=f"Posterior of {letter}", ylim=(0, 1.2 * ax.get_ylim()[1]))
        ax.set_xlim(*shown.loc[name])
        ax.legend(loc="upper center", ncols=2)
    for ax in fig.axes:
        ax.locator_params(axis="x", nbins=4)
    return fig


def _plot_spline(posterior: SplineTrend) -> Figure:
    fig, ax = figure(height=3)
    mean, margin = posterior.fitted, 1.96 * posterior.se
    time_line(ax, posterior.data, color=BLUE, linewidth=0.8, label="data")
    time_line(ax, mean, color=RED, linewidth=1.6, label="posterior mean")
    ax.fill_between(time_of(mean), mean - margin, mean + margin, color=RED, alpha=0.2, linewidth=0, label="95% band")
    ax.set(ylabel=name_of(mean), title=f"Trend with τ = {posterior.tau:.3g} and σ = {posterior.sigma:.3g}")
    key_above(ax)
    return fig


def _plot_t(posterior: StudentT) -> Figure:
    k = len(posterior.centre)
    if k > MAX_PANELS:
        raise ValueError(f"{k} coefficients are too many to draw. The table from .interval() shows them all.")
    fig, _ = figure(-(-k // 3), min(k, 3))
    shown, interval = posterior.interval(0.999), posterior.interval()
    for ax, name in zip(fig.axes, posterior.centre.index, strict=False):
        grid, inside = (np.linspace(ends["lower"][name], ends["upper"][name], 200) for ends in (shown, interval))
        ax.plot(grid, posterior.density(name, grid), color=BLUE)
        ax.fill_between(inside, posterior.density(name, inside), color=PALE)
        ax.set_xlabel(name, parse_math=False)
        ax.set(ylabel="density", ylim=(0, None))
        ax.locator_params(axis="x", nbins=4)
    for spare in fig.axes[k:]:
        spare.remove()
    fig.suptitle("Marginal posteriors, with 95% credible intervals shaded", x=0.01, ha="left", size=10)
    return fig


def plot_posterior(posterior: MA1Posterior | SplineTrend | StudentT) -> Figure:
    """A posterior: the densities of its coefficients, or a trend with its 95% band.

    posterior: the result of `ma1_posterior`, `spline_trend` or `linear_posterior`.

    Returns the figure.

    >>> from stad57 import load, spline_trend
    >>> fig = plot_posterior(spline_trend(load("globtemp")))
    """
    match posterior:
        case MA1Posterior():
            return _plot_ma1(posterior)
        case SplineTrend():
            return _plot_spline(posterior)
        case StudentT():
            return _plot_t(posterior)
    raise ValueError("plot_posterior takes the result of ma1_posterior, spline_trend or linear_posterior.")
