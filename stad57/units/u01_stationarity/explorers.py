"""Stationarity and the autocorrelation function."""

from __future__ import annotations

import numpy as np

from ...analysis.correlation import acf
from ...core.arguments import Array
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import ar1_paths, correlation_panel, least_limit, noise
from ...plots import marks
from ...plots.style import BLUE, ORANGE, SKY
from ...theory.arma import ARMA
from ...theory.notation import signed_sum, to_text

TIME = np.arange(1.0, 41)
SIZES = (25, 50, 100, 200, 500, 1000, 5000)
LIMITS = (2, 6, 20, 60, 200)  # few, so that an axis seldom moves or magnifies chance wiggles
ROLES = {
    "white noise": "the mean",
    "MA(1)": "θ",
    "AR(1)": "φ",
    "random walk": "the drift, a constant added at each step",
    "line plus noise": "the slope",
}


def _ensemble(process: str, c: float, shocks: Array) -> tuple[Array, Array, Array]:
    """Paths in rows, made from W₀, W₁, …, with the true mean and variance at each time."""
    w, one = shocks[:, 1:], np.ones(len(TIME))
    match process:
        case "white noise":
            return c + w, c * one, one
        case "MA(1)":
            return w + c * shocks[:, :-1], 0 * one, (1 + c**2) * one
        case "AR(1)":
            return ar1_paths(c, shocks.T).T[:, 1:], 0 * one, one / (1 - c**2)
        case "random walk":
            return np.cumsum(c + w, axis=1), c * TIME, one * TIME
    return c * TIME + w, c * TIME, one


def _equation(process: str, c: float) -> str:
    terms = {
        "white noise": [(c, ""), (1, "W_{t}")],
        "MA(1)": [(1, "W_{t}"), (c, "W_{t-1}")],
        "AR(1)": [(c, "X_{t-1}"), (1, "W_{t}")],
        "random walk": [(c, ""), (1, "X_{t-1}"), (1, "W_{t}")],
        "line plus noise": [(c, "t"), (1, "W_{t}")],
    }
    return to_text("X_{t} = " + signed_sum(terms[process]))


def _stationarity(mean: Array, variance: Array) -> str:
    moving = [name for name, moment in (("mean", mean), ("variance", variance)) if np.ptp(moment) > 0]
    if moving:
        return f"Not stationary: time changes the {' and the '.join(moving)}."
    return f"Stationary: at every time the mean is {mean[0]:g} and the variance {variance[0]:.2f}."


def many_paths(process: str = "random walk", coefficient: float = 0.0, paths: int = 1000) -> Explorer:
    """Many paths of one process, with the mean and variance across them at each time.

    process      "white noise", "MA(1)", "AR(1)", "random walk" or "line plus noise".
    coefficient  The process's one parameter: its mean, θ, φ, drift or slope.
    paths        How many are simulated: 5, 20, 100 or 1000.

    >>> from stad57 import explore
    >>> explore.many_paths("AR(1)", coefficient=0.8)
    Explorer(...)
    """
    board = Board("AB;AC", height=3.6, widths=[1.15, 1])
    span, key = (0, len(TIME) + 1), {"across paths": BLUE, "true": ORANGE}
    fan = board.panel("A", "Up to 20 of the paths, with one picked out", "time", "Xₜ", span)
    means = board.panel("B", "Mean", "", "mean", span, key=key)
    variances = board.panel("C", "Variance", "time", "variance", span, key=key)
    shocks = noise(1000, len(TIME) + 1, seed=161)  # a draw whose chance errors do not look like a trend

    def draw(process: str, coefficient: float, paths: int) -> Caption:
        x, mean, variance = _ensemble(process, coefficient, shocks[:paths])
        others = np.pad(x[1:20], ((0, 0), (0, 1)), constant_values=np.nan)
        fan.plot(np.tile(np.append(TIME, np.nan), len(others)), others.ravel(), color=SKY, linewidth=0.5)
        fan.plot(TIME, x[0], color=BLUE, linewidth=1.8)
        for ax, found, true in [(means, x.mean(0), mean), (variances, x.var(0, ddof=1), variance)]:
            ax.plot(TIME, true, color=ORANGE, linewidth=2)
            ax.plot(TIME, found, "o", color=BLUE, markersize=2.5)
        for ax, shown in [(fan, x[:20]), (means, np.array([mean, x.mean(0)]))]:
            reach = least_limit(shown, LIMITS)
            ax.set_ylim(-reach, reach)
        variances.set_ylim(0, least_limit([variance, x.var(0, ddof=1)], LIMITS))
        return Caption(
            f"{_equation(process, coefficient)}, σ² = 1",
            f"{_stationarity(mean, variance)} For this process the coefficient is {ROLES[process]}.",
        )

    return Explorer(
        board,
        draw,
        process=choice("process", process, list(ROLES)),
        coefficient=slider("coefficient", coefficient, -0.95, 0.95, 0.05),
        paths=choice("paths", paths, (5, 20, 100, 1000)),
    )


def acf_as_n_grows(process: str = "AR(1)", coefficient: float = 0.7, n: int = 50, sample: int = 1) -> Explorer:
    """The sample ACF of one path beside the true ACF. A coefficient of 0 gives white noise.

    process      "AR(1)" or "MA(1)".
    coefficient  Its φ or θ.
    n            The length of the series: 25, 50, 100, 200, 500, 1000 or 5000.
    sample       Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.acf_as_n_grows("MA(1)", n=500)
    Explorer(...)
    """
    board = Board("AB", widths=[1, 1.4])
    path = board.panel("A", "The path, up to time 100", "time", "Xₜ", (0, 101))
    correlations = correlation_panel(board, "B", "ACF", 20, {"sample": BLUE, "true": ORANGE})

    def draw(process: str, coefficient: float, n: int, sample: int) -> Caption:
        model = ARMA(phi=[coefficient]) if process == "AR(1)" else ARMA(theta=[coefficient])
        x = model.simulate(n, sample) if model.is_stationary else model.respond(noise(n, seed=sample))
        found, edge = acf(x, 20), 2 / np.sqrt(n)
        path.plot(np.arange(1, min(n, 100) + 1), x[:100])
        path.update_datalim([(1, -4.5), (1, 4.5)])
        marks.noise_band(correlations, n)
        marks.stems(correlations, found[1:], first=1)
        if model.is_stationary:
            true = model.acf(20)
            correlations.plot(np.arange(1, 21), true[1:], "_", color=ORANGE, markersize=10, markeredgewidth=1.8)
            error = f"The largest gap between sample and true ACF is {np.abs(found - true).max():.2f}."
        else:
            error = "Not stationary: there is a sample ACF, but no true one."
        outside = np.sum(np.abs(found[1:]) > edge)
        return Caption(
            f"{model.equation}, n = {n}", f"{error} Outside the band ±{edge:.2f}: {outside} of lags 1 to 20."
        )

    return Explorer(
        board,
        draw,
        process=choice("process", process, ["AR(1)", "MA(1)"]),
        coefficient=slider("φ or θ", coefficient, -1, 1, 0.05),
        n=choice("n", n, SIZES),
        sample=slider("sample", sample, 1, 20, 1),
    )
