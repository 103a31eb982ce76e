"""Exponential smoothing, and judging forecasts."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from ...analysis.evaluation import naive_forecast
from ...analysis.exponential_smoothing import holt_winters, simple_smoothing
from ...core.arguments import Array
from ...core.tables import untied
from ...data.bundled import load
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import SECOND, noise
from ...plots import marks
from ...plots.style import BLUE, GREEN, GREY, INK, ORANGE, PALE, RED

YEARS = 1949 + np.arange(144 + 24) / 12  # the airline series, and two years beyond it
ORIGINS = np.arange(48, 133)
BENCHMARKS = {"seasonal naive": "seasonal", "naive": "last", "drift": "drift"}
CURVE = ("hidden", "shown")  # a lecture hides the whole curve until the student has made a prediction


def smoothing_memory(alpha: float = 0.8, curve: str = "shown") -> Explorer:
    """Simple smoothing of the log varves: its forecasts, its weights on the past, and its squared errors.

    alpha  The weight α on the newest value, from 0 to 1.
    curve  Whether the SSE at every other α is "shown" or "hidden".

    >>> from stad57 import explore
    >>> explore.smoothing_memory(alpha=0.2)
    Explorer(...)
    """
    x, alphas = np.log(load("varve").to_numpy()), np.arange(51) / 50
    board = Board("AA;BC", height=4)
    path = board.panel("A", "Log varves", "year", "log thickness", (0, 635), (1, 5.4), {"data": BLUE, "forecast": RED})
    weights = board.panel("B", "Weights on the past", "age of observation", "weight", (-0.6, 15.6), (-0.04, 1.06))
    errors = board.panel("C", "Squared one-step errors", "α", "SSE", (-0.02, 1.02), (135, 285))
    path.plot(np.arange(1, 635), x, color=BLUE, linewidth=0.5)
    sse = [simple_smoothing(x, a).sse for a in alphas]

    def draw(alpha: float, curve: str) -> Caption:
        if curve == "shown":
            errors.plot(alphas, sse, color=BLUE)
        fit = simple_smoothing(x, alpha)
        path.plot(np.arange(2, 635), fit.fitted.to_numpy(), color=RED, linewidth=1)
        marks.stems(weights, alpha * (1 - alpha) ** np.arange(16))
        errors.plot(alpha, fit.sse, "o", color=RED, markersize=7)
        words = {0.0: "The forecast never leaves the first value.", 1.0: "The forecast is the last value."}
        memory = words.get(alpha, f"The last five observations carry about {1 - (1 - alpha) ** 5:.0%} of the weight.")
        return Caption(f"aₜ = {alpha:g}xₜ + {1 - alpha:g}aₜ₋₁", f"SSE = {fit.sse:.1f}. {memory}")

    return Explorer(board, draw, alpha=slider("α", alpha, 0, 1, 0.01), curve=choice("SSE curve", curve, CURVE))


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
    key = {"data": BLUE, "forecast": RED}
    path = board.panel("A", "One step ahead, then two years", "year", "thousands", (1949, 1963), (0, 900), key)
    errors = board.panel("B", "One-step errors", "year", "thousands", (1949, 1961), (-100, 100))
    path.axvspan(YEARS[143], 1963, color=PALE, zorder=0)
    path.plot(YEARS[:144], x, color=BLUE, linewidth=1.2)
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


def moving_origin(origin: int = 84, benchmark: str = "seasonal naive", curve: str = "shown") -> Explorer:
    """Holt–Winters against a benchmark, over the twelve months after an origin that you move.

    origin     How many months the forecasts have seen.
    benchmark  "seasonal naive", "naive" or "drift".
    curve      Whether the errors from every other origin are "shown" or "hidden".

    >>> from stad57 import explore
    >>> explore.moving_origin(origin=120, benchmark="drift")
    Explorer(...)
    """
    x = load("AirPassengers").to_numpy()
    actual = x[ORIGINS[:, None] + np.arange(12)]
    board = Board("AB", widths=[1.7, 1])
    key: dict[str, Any] = {"seen": BLUE, "test": INK, "Holt–Winters": RED, "benchmark": SECOND}
    path = board.panel("A", "Passengers", "year", "thousands", (1949, 1961.2), (80, 720), key)
    scores = board.panel("B", "Error from each origin", "origin, in months", "MAE over 12 months", (45, 135), (0, 75))
    path.plot(YEARS[:144], x, color=PALE)
    smoother = _airline_forecasts("Holt–Winters")
    ours = abs(actual - smoother).mean(axis=1)
    rivals = {name: _airline_forecasts(name) for name in BENCHMARKS}

    def draw(origin: int, benchmark: str, curve: str) -> Caption:
        i, rival, ahead = origin - ORIGINS[0], rivals[benchmark], YEARS[origin : origin + 12]
        theirs = abs(actual - rival).mean(axis=1)
        path.plot(YEARS[:origin], x[:origin], color=BLUE)
        path.plot(ahead, rival[i], "--", color=GREEN)
        path.plot(ahead, smoother[i], color=RED)
        path.plot(ahead, actual[i], ".", color=INK)
        scores.set_ylim(0, 25 * np.ceil(theirs.max() / 24))
        words = f"Here the MAE is {ours[i]:.1f} for Holt–Winters and {theirs[i]:.1f} for the {benchmark} forecast."
        if curve == "shown":
            scores.plot(ORIGINS, ours, color=RED)
            scores.plot(ORIGINS, theirs, "--", color=GREEN)
            words += (
                f" Over all {len(ORIGINS)} origins it averages {ours.mean():.1f} against {theirs.mean():.1f}, and "
                f"Holt–Winters wins at {np.sum(ours < theirs)} of them."
            )
        scores.plot(origin, theirs[i], "s", color=GREEN, markersize=6)
        scores.plot(origin, ours[i], "o", color=RED, markersize=6)
        return Caption(
            f"Origin {origin}: train on months 1 to {origin}, and test on months {origin + 1} to {origin + 12}",
            words,
        )

    return Explorer(
        board,
        draw,
        origin=slider("origin", origin, int(ORIGINS[0]), int(ORIGINS[-1]), 1),
        benchmark=choice("benchmark", benchmark, tuple(BENCHMARKS)),
        curve=choice("other origins", curve, CURVE),
    )


def mixture_mse(w: Any, ratio: float, rho: float) -> Any:
    """That of (1 − w)A + wB, where the errors of A and B have s.d.s 1 and `ratio`, and correlation ρ."""
    return (1 - w) ** 2 + (w * ratio) ** 2 + 2 * w * (1 - w) * rho * ratio


def two_forecasts(weight: float = 0.0, ratio: float = 1.5, rho: float = 0.0, curve: str = "shown") -> Explorer:
    """The errors of two unbiased forecasts, A and a worse one B, and the mean squared error of a mixture of them.

    weight  The share w of B in the mixture, from 0 to 1.
    ratio   The standard deviation of B's errors, from 1 to 2. That of A's is 1.
    rho     The correlation of the two errors, from −0.5 to 0.99.
    curve   Whether the mean squared error at every other weight is "shown" or "hidden".

    >>> from stad57 import explore
    >>> explore.two_forecasts(weight=0.5, rho=0.8)
    Explorer(...)
    """
    first, other = noise(2, 20, seed=12)
    cases, weights = np.arange(1, 21), np.linspace(0, 1, 51)
    board = Board("AB", widths=[1.7, 1])
    key = {"A": BLUE, "B": GREEN, "mixture": RED}
    errors = board.panel("A", "Twenty errors", "occasion", "error", (0, 21), (-5, 5), key)
    scores = board.panel("B", "Mean squared error", "weight w on B", "MSE", (-0.04, 1.04), (0, 4.2))
    errors.axhline(0, color=GREY, linewidth=0.8)
    errors.set_xticks([1, 5, 10, 15, 20])
    scores.axhline(1, color=GREY, linestyle="--", linewidth=0.8)

    def draw(weight: float, ratio: float, rho: float, curve: str) -> Caption:
        mse = mixture_mse(weight, ratio, rho)
        second = ratio * (rho * first + np.sqrt(1 - rho**2) * other)
        errors.vlines(cases, first, second, color=GREY, linewidth=0.6)
        errors.plot(cases, first, "o", color=BLUE, markersize=6)
        errors.plot(cases, second, "s", color=GREEN, markersize=5)
        errors.plot(cases, (1 - weight) * first + weight * second, "x", color=RED, markersize=7, markeredgewidth=1.6)
        if curve == "shown":
            scores.plot(weights, mixture_mse(weights, ratio, rho), color=ORANGE)
        scores.plot(weight, mse, "o", color=RED, markersize=7)
        return Caption(
            f"mixture = {1 - weight:g} A + {weight:g} B",
            f"Its MSE is {untied(mse):.2f}. A alone has 1 (dashed), and B alone {untied(ratio**2):.2f}.",
        )

    return Explorer(
        board,
        draw,
        weight=slider("w", weight, 0, 1),
        ratio=slider("s.d. of B", ratio, 1, 2, 0.05),
        rho=slider("ρ", rho, -0.5, 0.99),
        curve=choice("MSE curve", curve, CURVE),
    )
