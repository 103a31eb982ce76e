"""Volatility and long memory."""

from __future__ import annotations

import numpy as np

from ...analysis.correlation import acf
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import ar1_paths, handle, hold, noise
from ...plots import marks
from ...plots.style import BLUE, GREY, ORANGE, PALE, PURPLE
from ...theory.long_memory import fractional_acvf, fractional_noise
from .garch_theory import acf_of_squares, garch_path, kurtosis

DAYS, LAGS, LENGTH = 750, 30, 300


def volatility_clusters(alpha: float = 0.0, beta: float = 0.0) -> Explorer:
    """A GARCH(1,1) path with normal errors and long-run variance 1, and the ACF of its squares.

    alpha  The weight α of the last squared return.
    beta   The weight β of the last variance.

    >>> from stad57 import explore
    >>> explore.volatility_clusters(alpha=0.1, beta=0.85)
    Explorer(...)
    """
    board = Board("AA;BC", height=4.2)
    path = board.panel("A", "Returns", "day", "return", (0, DAYS), key={"Rₜ": BLUE, "±2σₜ": ORANGE})
    region = board.panel("B", "Finite variance inside: drag the point", "α", "β", (-0.02, 1), (-0.04, 1.04))
    key = {"sample": BLUE, "true": ORANGE}
    squares = board.panel("C", "ACF of the squares", "lag", "correlation", (0, LAGS + 1), (-0.15, 0.8), key)
    region.fill([0, 1, 0], [0, 0, 1], facecolor=PALE, edgecolor=GREY)
    edge = np.linspace(0, 3**-0.5, 60)
    region.plot(edge, np.sqrt(1 - 2 * edge**2) - edge, "--", color=GREY)
    region.text(0.05, 0.12, "finite kurtosis", color=GREY, size=8)
    marks.noise_band(squares, DAYS)
    shocks, days = noise(DAYS), np.arange(1, DAYS + 1)

    def draw(alpha: float, beta: float) -> Caption:
        handle(region, alpha, beta)
        total = round(alpha + beta, 10)
        if total >= 1:
            marks.note(path, "No ω > 0 gives a finite variance")
            marks.note(squares, "There is no path to square")
            path.set_ylim(-5, 5)
            return Caption(f"α + β = {total:g}", "The variance is finite only if α + β < 1. Lower one of them.")
        returns, volatility = garch_path(shocks, alpha, beta)
        path.plot(days, returns, color=BLUE, linewidth=0.5)
        path.plot(days, np.outer(volatility, [-2, 2]), color=ORANGE, linewidth=0.9)
        hold(path, np.append(returns, 2 * volatility), 5, growth=2)
        marks.stems(squares, acf(returns**2, LAGS)[1:], first=1)
        if np.isfinite(tails := kurtosis(alpha, beta)):
            squares.plot(np.arange(1, LAGS + 1), acf_of_squares(alpha, beta, LAGS), color=ORANGE, linewidth=2)
            verdict = f"The kurtosis is {tails:.2f}."
        else:
            verdict = "The kurtosis is infinite, so the squares have no true ACF."
        memory = f"Excess variance halves in {np.log(0.5) / np.log(total):.1f} days." if alpha else "σₜ is constant."
        return Caption(f"σₜ² = {1 - total:.2f} + {alpha:g} R²ₜ₋₁ + {beta:g} σ²ₜ₋₁", f"{memory} {verdict}")

    return Explorer(
        board,
        draw,
        drag=(region, "alpha", "beta"),
        alpha=slider("α", alpha, 0.0, 0.9),
        beta=slider("β", beta, 0.0, 0.98),
    )


def long_memory(d: float = 0.0, phi: float = 0.0, lags: int = 100) -> Explorer:
    """Fractional noise beside an AR(1), both of variance 1 and made from the same shocks, and their true ACFs.

    d     The fractional noise's memory d.
    phi   The AR coefficient φ.
    lags  The last lag shown: 20, 100 or 400.

    >>> from stad57 import explore
    >>> explore.long_memory(d=0.4, phi=0.67)
    Explorer(...)
    """
    board = Board("AC;BC", height=3.6)
    titles = {"A": "Fractional noise", "B": "AR(1)"}
    panels = [board.panel(a, title, "time", "value", (0, LENGTH), (-4.2, 4.2)) for a, title in titles.items()]
    key = {"fractional": ORANGE, "AR(1)": PURPLE}
    both = board.panel("C", "True ACFs", "lag", "correlation", (0, 400), (-0.05, 1.05), key)
    shocks = noise(LENGTH)

    def draw(d: float, phi: float, lags: int) -> Caption:
        gamma, h = fractional_acvf(d, lags), np.arange(lags + 1)
        short = np.sqrt(1 - phi**2) * ar1_paths(phi, shocks)
        for ax, values in zip(panels, [fractional_noise(shocks, d) / np.sqrt(gamma[0]), short], strict=True):
            ax.plot(np.arange(1, LENGTH + 1), values, color=BLUE, linewidth=0.6)
        rho = gamma / gamma[0]
        both.plot(h, rho, color=ORANGE, linewidth=2)
        both.plot(h, phi**h, "--", color=PURPLE, linewidth=1.6)
        both.set_xlim(0, lags)
        return Caption(
            f"Fractional noise with d = {d:g}, and an AR(1) with φ = {phi:g}",
            f"Their correlations are {rho[1]:z.2f} and {phi:.2f} at lag 1, and {rho[-1]:z.2f} and {phi**lags:.2f} at "
            f"lag {lags}.",
        )

    return Explorer(
        board,
        draw,
        d=slider("d", d, 0.0, 0.49),
        phi=slider("φ", phi, 0.0, 0.995, 0.001),
        lags=choice("lags", lags, (20, 100, 400)),
    )
