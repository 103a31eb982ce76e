"""Forecasts, their intervals, and the price of truncation."""

from __future__ import annotations

import numpy as np
from scipy.linalg import toeplitz

from ...core.arguments import Array
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import band, hold, noise
from ...plots import marks
from ...plots.style import BLUE, GREEN, GREY, ORANGE, RED
from ...theory.arma import ARMA
from ...theory.prediction import best_linear_predictor

PAST, STEPS, FUTURES, DRAWN = 30, 20, 2000, 10
LONGEST = 40


def ma1_errors(theta: float, n: int) -> tuple[Array, Array]:
    """One-step MSE/σ² of an MA(1) from 1, …, n observations: the exact forecast's, then the truncated one's."""
    powers = theta ** (2.0 * np.arange(n + 2))
    return 1 + powers[2:] / np.cumsum(powers)[1:-1], 1 + powers[2:]


def forecast_fan(phi: float = 0.7, theta: float = 0.0, level: int = 95, intervals: str = "single") -> Explorer:
    """Forecasts of an ARMA(1,1) with their intervals, and how often simulated futures stay inside.

    phi        The AR coefficient φ.
    theta      The MA coefficient θ.
    level      The intervals' level, in per cent: 50, 80, 90, 95 or 99.
    intervals  "single" for each step alone, or "Bonferroni" for the whole path.

    >>> from stad57 import explore
    >>> explore.forecast_fan(phi=0.9, level=80)
    Explorer(...)
    """
    board = Board("AB", height=3.1, widths=[2.3, 1])
    key = {"data": BLUE, "forecast": RED, f"{DRAWN} futures": GREY}
    fan = board.panel("A", "The fan", "steps from now", "Xₜ", (-PAST, STEPS + 0.5), key=key)
    growth = board.panel("B", "Standard error", "steps ahead", "in units of σ", (0, STEPS + 0.5))
    shocks = np.append(noise(PAST - 2), [1.5, 2.0])  # the data end well above the mean
    future_shocks, ahead = noise(FUTURES, STEPS), np.arange(1, STEPS + 1)

    def draw(phi: float, theta: float, level: int, intervals: str) -> Caption:
        model = ARMA([phi], [theta])
        x = model.respond(shocks)
        forecast = model.forecast(x, STEPS, method="truncated", level=level / 100)
        forecast = forecast.bonferroni() if intervals == "Bonferroni" else forecast
        errors = future_shocks @ np.triu(toeplitz(model.impulse_response(STEPS - 1)))
        futures = np.column_stack([np.full(DRAWN, x[-1]), forecast.mean + errors[:DRAWN], np.full(DRAWN, np.nan)])
        band(fan, ahead, forecast.lower, forecast.upper, color=RED, alpha=0.17, linewidth=0)
        fan.plot(np.tile(np.arange(STEPS + 2), DRAWN), futures.ravel(), color=GREY, linewidth=0.5)
        fan.plot(np.arange(1 - PAST, 1), x, color=BLUE)
        fan.plot(ahead, forecast.mean, color=RED, linewidth=2)
        hold(fan, np.r_[x, forecast.lower, forecast.upper, futures.ravel()], 8, growth=2)
        growth.plot(ahead, forecast.se, "o-", color=RED, markersize=2.5)
        growth.set_ylim(0, 3.3 if forecast.se[-1] < 2.6 else 9)
        if model.is_causal:
            spread = np.sqrt(model.acvf(0)[0])
            growth.plot([0, STEPS + 1], [spread, spread], "--", color=ORANGE)
            limit = f"The forecast tends to the mean 0, and its standard error to √γ(0) = {spread:.2f} (dashed)."
        else:
            limit = "Unit root: there is no mean to return to, and the standard error grows without limit."
        inside = abs(errors) <= forecast.margin
        return Caption(
            model.equation,
            f"{limit} Of {FUTURES:,} futures, {inside.mean():.1%} are inside at a typical step, and "
            f"{inside.all(axis=1).mean():.1%} at all {STEPS}.",
        )

    return Explorer(
        board,
        draw,
        phi=slider("φ", phi, -0.95, 1.0, 0.05),
        theta=slider("θ", theta, -0.9, 0.9, 0.05),
        level=choice("level, %", level, (50, 80, 90, 95, 99)),
        intervals=choice("intervals", intervals, ("single", "Bonferroni")),
    )


def truncation_error(theta: float = 0.5, n: int = 10) -> Explorer:
    """The exact and the truncated one-step forecasts of an MA(1): their weights, and their true errors.

    theta  The MA coefficient θ.
    n      How many values have been observed.

    >>> from stad57 import explore
    >>> explore.truncation_error(theta=0.95, n=5)
    Explorer(...)
    """
    board = Board("AB")
    key, span = {"exact": GREEN, "truncated": RED}, (0, LONGEST + 1)
    weights = board.panel("A", "Weights on the past", "lag", "weight", span, (-1.3, 1.3), key)
    errors = board.panel("B", "One-step error", "observations n", "MSE / σ²", span, (0.95, 2.3), key)
    sizes = np.arange(1, LONGEST + 1)

    def draw(theta: float, n: int) -> Caption:
        model = ARMA(theta=[theta])
        marks.stems(weights, best_linear_predictor(model.acvf(n)).coef, first=1, color=GREEN)
        weights.plot(sizes[:n], -((-theta) ** sizes[:n]), "x", color=RED)
        exact, truncated = ma1_errors(theta, LONGEST)
        errors.plot(sizes, exact, "-o", color=GREEN, markevery=[n - 1], markersize=6)
        errors.plot(sizes, truncated, "--x", color=RED, markevery=[n - 1], markersize=8)
        if abs(theta) < 1:
            outlook = "Invertible: both tend to σ² as n grows."
        elif abs(theta) == 1:
            outlook = "Root on the circle: the truncated forecast never improves."
        else:
            outlook = "Not invertible: the truncated weights and error grow, off the chart if need be."
        return Caption(
            f"{model.equation}, n = {n}",
            f"The MSE is {exact[n - 1]:.3f}σ² exact and {truncated[n - 1]:.3f}σ² truncated, which is "
            f"{truncated[n - 1] / exact[n - 1] - 1:,.1%} more. {outlook}",
        )

    return Explorer(board, draw, theta=slider("θ", theta, -1.05, 1.05), n=slider("n", n, 1, LONGEST, 1))
