"""ARIMA models and unit roots."""

from __future__ import annotations

from functools import cache

import numpy as np

from ...analysis.correlation import acf
from ...core.arguments import Array
from ...data.bundled import load
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import bars, correlation_panel, hold, noise, shade
from ...plots import marks
from ...plots.style import BLUE, GREY, INK, ORANGE, PALE, RED
from ...theory import notation
from ...theory.arma import ARMA
from ...theory.forecasting import truncated
from ...theory.polynomials import ar_polynomial, difference_polynomial, divide, ma_polynomial, multiply, power_series

NABLA = ("", "∇", "∇²", "∇³")
SIMULATED = {"AR(1), φ = 0.3": (0.3, 0), "random walk": (0, 1), "summed random walk": (0, 2)}  # φ and the true d
LOGGED = {"log GNP": "gnp", "log varve": "varve", "log Dow Jones": "djia_low"}
TERMS = {"none": 0, "constant": 1, "constant and trend": 2}
SIZES = (25, 50, 100, 250)
SAMPLES = 4000


def _example(series: str) -> Array:
    """The values of one of the series on the menu."""
    if series in LOGGED:
        return np.log(load(LOGGED[series]).to_numpy())
    phi, d = SIMULATED[series]
    return divide(noise(300), np.convolve(ar_polynomial([phi]), difference_polynomial(d)))


def how_many_differences(series: str = "random walk", d: int = 0) -> Explorer:
    """A series after d differences, with its sample ACF and its standard deviation.

    series  "AR(1), φ = 0.3", "random walk", "summed random walk", "log GNP", "log varve" or "log Dow Jones".
    d       How many times it is differenced.

    >>> from stad57 import explore
    >>> explore.how_many_differences("log GNP", d=1)
    Explorer(...)
    """
    board = Board("AAA;BBC", height=4.1)
    path = board.panel("A", "The series after d differences", "observation", "rescaled to fit", ylim=(-1.08, 1.08))
    correlations = correlation_panel(board, "B", "Its sample ACF", 30)
    spread = board.panel("C", "Standard deviation", "d", "multiple of the least", (-0.5, 3.5), (0, 6.8))
    spread.set_xticks(range(4))
    examples = {name: _example(name) for name in (*SIMULATED, *LOGGED)}

    def draw(series: str, d: int) -> Caption:
        x = examples[series]
        y, deviations = np.diff(x, d), np.array([np.diff(x, k).std() for k in range(4)])
        rho, ratios = acf(y, 30), deviations / deviations.min()
        path.plot(np.arange(d, len(x)) + 1, 2 * (y - y.min()) / np.ptp(y) - 1, linewidth=0.9)
        path.set_xlim(0, 1.03 * len(x))
        marks.stems(correlations, rho)
        marks.noise_band(correlations, len(y))
        marks.stems(spread, ratios.clip(max=6), color=GREY)
        spread.plot(d, min(ratios[d], 6), "o", color=RED, markersize=8)
        for k in np.flatnonzero(ratios > 6):
            spread.text(k + 0.15, 5.9, f"↑{ratios[k]:.0f}", color=GREY)
        if rho[10] > 0.2:
            words = f"The ACF is still {rho[10]:.2f} at lag 10. So slow a decay suggests another difference."
        elif d > deviations.argmin():
            words = "The last difference raised the standard deviation, which suggests that it was one too many."
        else:
            words = "The ACF dies quickly, and another difference would raise the standard deviation. Stop here."
        truth = f" The true d is {SIMULATED[series][1]}." if series in SIMULATED else ""
        facts = f"standard deviation {deviations[d]:.3g}, lag-1 correlation {rho[1]:z.2f}"
        return Caption(f"{NABLA[d]}Xₜ: {facts}", words + truth)

    return Explorer(board, draw, series=choice("series", series, list(examples)), d=slider("d", d, 0, 3, 1))


def _long_run(d: int, phi: float, theta: float) -> str:
    """What the ψ weights and the intervals of an ARIMA(1,d,1) model do in the end."""
    if d and theta == -1:
        return f"The MA factor cancels a difference. {_long_run(d - 1, phi, 0)}"
    limit = f"{(1 + theta) / (1 - phi):.2f}"
    return [
        "The weights die out, so the intervals level off.",
        f"The weights settle at {limit}, so far ahead the intervals grow like √m.",
        f"The weights end up rising by {limit} a step, so far ahead the intervals grow like m√m.",
    ][d]


def integrated_forecasts(d: int = 1, phi: float = 0.0, theta: float = 0.0, mean: float = 0.0) -> Explorer:
    """Forecasts and ψ weights of an ARIMA(1,d,1) model whose d-th difference has the given mean.

    d      The number of differences.
    phi    The AR coefficient φ.
    theta  The MA coefficient θ.
    mean   The mean of the d-th difference, which is the drift when d is 1.

    >>> from stad57 import explore
    >>> explore.integrated_forecasts(d=1, mean=0.2)
    Explorer(...)
    """
    n, steps = 60, 40
    board = Board("AB", widths=[1.7, 1])
    key = {"observed": BLUE, "forecast": RED}
    fan = board.panel("A", "Forecasts, with 95% intervals", "time", "Xₜ", (0, n + steps), key=key)
    weights = board.panel("B", "ψ weights", "lag", "effect of a shock", (-1, steps))
    shocks, ahead = noise(n), np.arange(n + 1, n + steps + 1)

    def draw(d: int, phi: float, theta: float, mean: float) -> Caption:
        differencing, ma = difference_polynomial(d), ma_polynomial([theta])
        ar = np.convolve(ar_polynomial([phi]), differencing)
        trend, wander = divide(np.full(n + steps, mean), differencing), divide(multiply(ma, shocks), ar)
        centre, mse = truncated(ar, ma, wander, steps)  # exact, because the path starts at rest
        x, centre, se = trend[:n] + wander, trend[n:] + centre, np.sqrt(mse)
        band = centre - 1.96 * se, centre + 1.96 * se
        fan.fill_between(ahead, *band, color=RED, alpha=0.17, linewidth=0)
        fan.plot(np.arange(1, n + 1), x, color=BLUE)
        fan.plot(ahead, centre, color=RED)
        psi = power_series(ma, ar, steps - 1)
        marks.stems(weights, psi, color=ORANGE)
        for ax, values in [(fan, np.append(x, band)), (weights, psi)]:
            hold(ax, values, 1.25, growth=2)
        left, series = notation.factor(ar_polynomial([phi])), notation.signed_sum([(1, f"{NABLA[d]}Xₜ"), (-mean, "")])
        equation = f"{left}({series})" if left and mean else left + series
        return Caption(
            notation.to_text(f"{equation} = {notation.factor(ma)}Wₜ"),
            f"{_long_run(d, phi, theta)} The standard error is {se[9]:.2f} at 10 steps and {se[39]:.2f} at 40.",
        )

    return Explorer(
        board,
        draw,
        d=slider("d", d, 0, 2, 1),
        phi=slider("φ", phi, -0.9, 0.9, 0.05),
        theta=slider("θ", theta, -1, 1, 0.05),
        mean=slider("mean of ∇ᵈXₜ", mean, -0.5, 0.5, 0.05),
    )


def _dickey_fuller(x: Array, terms: int) -> Array:
    """The t ratio of xₜ₋₁ for each column, in a regression of ∇xₜ on it and on the first `terms` of 1 and t."""
    level, change = x[:-1], np.diff(x, axis=0)
    basis = np.linalg.qr(np.vander(np.arange(float(len(level))), terms))[0]
    a, b = basis.T @ level, basis.T @ change

    def product(u: Array, v: Array, u_part: Array, v_part: Array) -> Array:
        """Σuₜvₜ once the parts that 1 and t explain are taken out."""
        return np.einsum("tk,tk->k", u, v) - np.einsum("tk,tk->k", u_part, v_part)

    sxx, sxy, syy = product(level, level, a, a), product(level, change, a, b), product(change, change, b, b)
    return sxy / np.sqrt((sxx * syy - sxy**2) / (len(level) - terms - 1))


@cache
def _shocks() -> Array:
    return noise(max(SIZES), SAMPLES)


@cache
def simulated(phi: float, n: int, terms: int) -> Array:
    """The statistic in each of many AR(1) samples that start from 0."""
    x = _shocks()[:n].copy()
    for t in range(1, n):
        x[t] += phi * x[t - 1]
    statistics = _dickey_fuller(x, terms)
    statistics.flags.writeable = False
    return statistics


def dickey_fuller_power(phi: float = 1.0, n: int = 100, terms: str = "constant and trend") -> Explorer:
    """The Dickey–Fuller statistic in 4,000 random walks, and in 4,000 AR(1) samples made from the same noise.

    phi    The AR(1) samples' coefficient φ: 1 is a unit root.
    n      The length of each sample: 25, 50, 100 or 250.
    terms  What the regression also fits: "none", "constant" or "constant and trend".

    >>> from stad57 import explore
    >>> explore.dickey_fuller_power(phi=0.9, n=50)
    Explorer(...)
    """
    board = Board("A", height=3)
    key = {"unit root": GREY, "your φ": BLUE, "standard normal": INK}
    ax = board.panel("A", "The statistic in 4,000 samples", "τ", "density", (-9, 4), (0, 0.85), key)
    edges, fine = np.linspace(-9, 4, 66), np.linspace(-4, 4, 161)
    ax.set_xticks(range(-8, 4))

    def draw(phi: float, n: int, terms: str) -> Caption:
        null, tau = simulated(1.0, n, TERMS[terms]), simulated(phi, n, TERMS[terms])
        critical = np.quantile(null, 0.05)
        walks, yours = (bars(edges, np.histogram(s, edges)[0] / SAMPLES / np.diff(edges)) for s in (null, tau))
        shade(ax, *walks, facecolor=PALE, edgecolor=GREY, zorder=0.9)
        shade(ax, *yours, color=BLUE, alpha=0.5, linewidth=0)
        ax.plot(fine, np.exp(-(fine**2) / 2) / np.sqrt(2 * np.pi), "--", color=INK)
        ax.plot([critical, critical], [0, 0.85], color=INK)
        ax.text(critical - 0.08, 0.78, "← reject", ha="right")
        words = f"The simulated 5% critical value is {critical:.2f}. "
        if phi == 1:
            words += (
                f"The normal table's −1.645 would reject this true unit root in {np.mean(tau < -1.645):.0%} of samples."
            )
        else:
            words += (
                f"There is no unit root, and the test says so in {np.mean(tau < critical):.0%} of samples: its power."
            )
        lost = np.mean(tau < -9)
        beyond = f" {lost:.1%} of the statistics lie off the left edge." if lost > 1e-3 else ""
        return Caption(f"{ARMA([phi]).equation}, n = {n}", words + beyond)

    return Explorer(
        board,
        draw,
        phi=slider("φ", phi, 0.7, 1),
        n=choice("n", n, SIZES),
        terms=choice("fitted terms", terms, list(TERMS)),
    )
