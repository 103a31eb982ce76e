"""Exponential smoothing, and judging forecasts."""

from __future__ import annotations

from functools import cache

import numpy as np

from ...analysis.evaluation import naive_forecast
from ...analysis.exponential_smoothing import holt_winters, simple_smoothing
from ...core.arguments import Array
from ...data.bundled import load
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...plots import marks
from ...plots.style import BLUE, GREY, INK, PALE, RED, SKY

YEARS = 1949 + np.arange(144 + 24) / 12  # the airline series, and two years beyond it
ORIGINS = np.arange(48, 133)
BENCHMARKS = {"seasonal naive": "seasonal", "naive": "last", "drift": "drift"}


def smoothing_memory(alpha: float = 0.8) -> Explorer:
    """Simple smoothing of the log varves: its forecasts, its weights on the past, and its squared errors.

    alpha  The weight α on the newest value, from 0 to 1.

    >>> from stad57 import explore
    >>> explore.smoothing_memory(alpha=0.2)
    Explorer(...)
    """
    x, alphas = np.log(load("varve").to_numpy()), np.arange(51) / 50
    board = Board("AA;BC", height=4)
    path = board.panel("A", "Log varves", "year", "log thickness", (0, 635), (1, 5.4), {"data": SKY, "forecast": RED})
    weights = board.panel("B", "Weights on the past", "age of observation", "weight", (-0.6, 15.6), (-0.04, 1.06))
    errors = board.panel("C", "Squared one-step errors", "α", "SSE", (-0.02, 1.02), (135, 285))
    path.plot(np.arange(1, 635), x, color=SKY, linewidth=0.7)
    errors.plot(alphas, [simple_smoothing(x, a).sse for a in alphas], color=BLUE)

    def draw(alpha: float) -> Caption:
        fit = simple_smoothing(x, alpha)
        path.plot(np.arange(2, 635), fit.fitted.to_numpy(), color=RED, linewidth=1)
        marks.stems(weights, alpha * (1 - alpha) ** np.arange(16))
        errors.plot(alpha, fit.sse, "o", color=RED, markersize=7)
        words = {0.0: "The forecast never leaves the first value.", 1.0: "The forecast is the last value."}
        memory = words.get(alpha, f"The last five observations carry about {1 - (1 - alpha) ** 5:.0%} of the weight.")
        return Caption(f"aₜ = {alpha:g}xₜ + {1 - alpha:g}aₜ₋₁", f"SSE = {fit.sse:.1f}. {memory}")

    return Explorer(board, draw, alpha=slider("α", alpha, 0, 1, 0.01))


def holt_winters_weights(
    alpha: float = 0.28, beta: float = 0.03, gamma: float = 0.87, kind: str = "multiplicative"
) -> Explorer:
    """Holt–Winters forecasts of airline passengers, with weights of your choice.

    alpha, beta, gamma  The weights that update the level, the slope and the season, from 0 to 1.
    kind                How the season acts: "multiplicative" or "additive".

    >>> from stad57 import explore
    >>> explore.holt_winters_weights(kind="additive")
    Explorer(...)
    """
    x = load("AirPassengers").to_numpy()
    board = Board("AB", widths=[1.7, 1])
    key = {"data": SKY, "forecast": RED}
    path = board.panel("A", "One step ahead, then two years", "year", "thousands", (1949, 1963), (0, 900), key)
    errors = board.panel("B", "One-step errors", "year", "thousands", (1949, 1961), (-100, 100))
    path.axvspan(YEARS[143], 1963, color=PALE, zorder=0)
    path.plot(YEARS[:144], x, color=SKY, linewidth=2.2)
    errors.axhline(0, color=GREY, linewidth=0.8)
    best = holt_winters(x, kind="multiplicative", period=12).sse

    def draw(alpha: float, beta: float, gamma: float, kind: str) -> Caption:
        fit = holt_winters(x, alpha, beta, gamma, kind, period=12)
        forecasts = np.append(fit.fitted, fit.forecast(24).mean)
        misses = x[12:] - forecasts[:132]
        path.plot(YEARS[12:], forecasts, color=RED, linewidth=1)
        errors.plot(YEARS[12:144], misses, color=BLUE, linewidth=0.9)
        sse, outside = misses @ misses, abs(misses).max() > 100 or abs(forecasts - 450).max() > 450
        slope = f"{fit.slope.iloc[-1]:+,.1f}"
        return Caption(
            f"Holt–Winters, {kind}: α = {alpha:g} (level), β = {beta:g} (slope), γ = {gamma:g} (season)",
            f"SSE = {sse:,.0f}, which is {sse / best:,.2f} times the least possible. The last slope is {slope} "
            f"thousand a month.{' Some values run off the chart.' * bool(outside)}",
        )

    return Explorer(
        board,
        draw,
        alpha=slider("α", alpha, 0, 1),
        beta=slider("β", beta, 0, 1),
        gamma=slider("γ", gamma, 0, 1),
        kind=choice("season", kind, ("multiplicative", "additive")),
    )


@cache
def _airline_forecasts(method: str) -> Array:
    """Twelve forecasts from each origin. The weights are estimated before the first, so that none sees the future."""
    x = load("AirPassengers").to_numpy()
    if method in BENCHMARKS:
        rows = [naive_forecast(x[:n], 12, BENCHMARKS[method], period=12) for n in ORIGINS]
    else:
        fit = holt_winters(x[: ORIGINS[0]], kind="multiplicative", period=12)
        rows = [holt_winters(x[:n], fit.alpha, fit.beta, fit.gamma, fit.kind, 12).forecast(12) for n in ORIGINS]
    forecasts = np.array([row.mean for row in rows])
    forecasts.flags.writeable = False
    return forecasts


def moving_origin(origin: int = 84, benchmark: str = "seasonal naive") -> Explorer:
    """Holt–Winters against a benchmark, over the twelve months after an origin that you move.

    origin     How many months the forecasts have seen.
    benchmark  "seasonal naive", "naive" or "drift".

    >>> from stad57 import explore
    >>> explore.moving_origin(origin=120, benchmark="drift")
    Explorer(...)
    """
    x = load("AirPassengers").to_numpy()
    actual = x[ORIGINS[:, None] + np.arange(12)]
    board = Board("AB", widths=[1.7, 1])
    key = {"seen": GREY, "test": INK, "Holt–Winters": RED, "benchmark": BLUE}
    path = board.panel("A", "Passengers", "year", "thousands", (1949, 1961.2), (80, 720), key)
    scores = board.panel("B", "Error from each origin", "origin, in months", "MAE over 12 months", (45, 135), (0, 75))
    path.plot(YEARS[:144], x, color=PALE)
    smoother = _airline_forecasts("Holt–Winters")
    ours = abs(actual - smoother).mean(axis=1)
    scores.plot(ORIGINS, ours, color=RED)
    rivals = {name: _airline_forecasts(name) for name in BENCHMARKS}

    def draw(origin: int, benchmark: str) -> Caption:
        i, rival, ahead = origin - ORIGINS[0], rivals[benchmark], YEARS[origin : origin + 12]
        theirs = abs(actual - rival).mean(axis=1)
        path.plot(YEARS[:origin], x[:origin], color=GREY)
        path.plot(ahead, rival[i], "--", color=BLUE)
        path.plot(ahead, smoother[i], color=RED)
        path.plot(ahead, actual[i], ".", color=INK)
        scores.set_ylim(0, 25 * np.ceil(theirs.max() / 24))
        scores.plot(ORIGINS, theirs, "--", color=BLUE)
        scores.plot([origin, origin], [ours[i], theirs[i]], "o-", color=INK, linewidth=0.8)
        return Caption(
            f"Origin {origin}: train on months 1 to {origin}, and test on months {origin + 1} to {origin + 12}",
            f"Here the MAE is {ours[i]:.1f} for Holt–Winters and {theirs[i]:.1f} for the {benchmark} forecast. Over "
            f"all {len(ORIGINS)} origins it averages {ours.mean():.1f} against {theirs.mean():.1f}, and Holt–Winters "
            f"wins at {np.sum(ours < theirs)} of them.",
        )

    return Explorer(
        board,
        draw,
        origin=slider("origin", origin, int(ORIGINS[0]), int(ORIGINS[-1]), 1),
        benchmark=choice("benchmark", benchmark, tuple(BENCHMARKS)),
    )
