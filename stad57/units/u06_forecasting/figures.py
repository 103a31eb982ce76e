"""The still pictures of lecture 06."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from ...explore.panels import noise
from ...plots import marks
from ...plots.style import BLUE, GREEN, GREY, INK, RED, figure
from ...theory.arma import ARMA
from .explorers import FUTURES, LONGEST, STEPS, ma1_errors


def seen_and_unseen_shocks(model: ARMA, m: int) -> Figure:
    """The ψ weights of the value m steps ahead, against the times of their shocks, split at the origin."""
    fig, ax = figure(height=2.4)
    times = np.arange(-8, m + 1)
    weights = model.psi(len(times) - 1)[::-1]
    marks.stems(ax, weights[:-m], times[0], RED, "already seen: these make the forecast")
    marks.stems(ax, weights[-m:], 1, INK, "still to come: these make the error")
    for time, weight in zip(times, weights, strict=True):
        ax.annotate(rf"$\psi_{{{m - time}}}$", (time, weight), (5, 2), textcoords="offset points")
    ax.axvline(0.5, color=GREY, linestyle="--")
    ax.set_xticks(times, [f"$n{time:+}$" if time else "$n$" for time in times])
    ax.set(xlabel="time of the shock", ylabel=f"weight in $X_{{n+{m}}}$", title=model.equation, ylim=(0, 1.15))
    ax.legend(loc="upper left")
    return fig


def three_fans(*phis: float) -> Figure:
    """AR(1) forecasts from the value 3, and the share of simulated futures that never leave their 95% intervals."""
    fig, axes = figure(1, len(phis), height=2.7, sharey=True)
    ahead = np.arange(1, STEPS + 1)
    for ax, phi in zip(axes, phis, strict=True):
        model = ARMA([phi])
        forecast = model.forecast([3.0], STEPS, method="truncated")
        errors = np.array([model.respond(shocks) for shocks in noise(FUTURES, STEPS)])
        inside = (abs(errors) <= forecast.margin).all(axis=1).mean()
        ax.fill_between(ahead, forecast.lower, forecast.upper, color=RED, alpha=0.17, linewidth=0, label="95% interval")
        ax.plot(ahead, (forecast.mean + errors[:5]).T, color=GREY, linewidth=0.5)
        ax.plot(ahead, forecast.mean, color=RED, linewidth=2, label="forecast")
        ax.plot(0, 3, "o", color=BLUE, label="last value")
        ax.set(xlabel="steps ahead", title=f"φ = {phi}: {inside:.0%} stay inside")
    axes[0].plot([], color=GREY, linewidth=0.5, label="five futures")
    axes[0].set_ylabel("$X_t$")
    axes[0].legend(loc="upper left")
    return fig


def price_of_truncation(*thetas: float) -> Figure:
    """The true one-step MSE of an MA(1)'s exact and truncated forecasts, against the number of observations."""
    fig, axes = figure(1, len(thetas), height=2.4, sharey=True)
    sizes = np.arange(1, LONGEST + 1)
    for ax, theta in zip(axes, thetas, strict=True):
        exact, truncated = ma1_errors(theta, LONGEST)
        ax.plot(sizes, exact, color=GREEN, label="exact")
        ax.plot(sizes, truncated, "--", color=RED, label="truncated")
        ax.set(xlabel="observations n", title=f"θ = {theta}")
    axes[0].set_ylabel("MSE / σ²")
    axes[0].legend()
    return fig
