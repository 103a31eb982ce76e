"""Spurious regression and error correction."""

from __future__ import annotations

from functools import cache, partial

import numpy as np

from ...core.arguments import Array
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer, work_ahead
from ...explore.panels import FIRST, SECOND, bars, handle, noise, shade
from ...plots.style import BLUE, INK, PALE, RED
from ...theory.notation import signed_sum, to_text
from ...theory.polynomials import divide
from ...theory.var import VAR

SIZES = (25, 50, 100, 200, 500, 1000)
PHIS = (0.0, 0.5, 0.9, 1.0)
PAIRS, SAMPLES = 1000, 20


def _slope_t(x: Array, y: Array) -> Array:
    """The t statistic of the slope of each column of y on that of x: r√(n − 2)/√(1 − r²)."""
    x, y = x - x.mean(0), y - y.mean(0)
    r = (x * y).sum(0) / np.sqrt((x * x).sum(0) * (y * y).sum(0))
    return r * np.sqrt((len(x) - 2) / (1 - r**2))


@cache
def _unrelated(phi: float) -> tuple[Array, Array]:
    """The first few of many independent pairs of AR(1) paths, and every pair's t statistic at each sample size."""
    paths = divide(noise(max(SIZES), 2 * PAIRS, seed=14), np.array([1, -phi])).reshape(-1, 2, PAIRS)
    kept, t = paths[:, :, :SAMPLES].copy(), np.array([_slope_t(paths[:n, 0], paths[:n, 1]) for n in SIZES])
    kept.flags.writeable = t.flags.writeable = False
    return kept, t


def spurious_regression(n: int = 25, phi: float = 1.0, sample: int = 1) -> Explorer:
    """Regress one series on another that has nothing to do with it, 1,000 times, and count the significant slopes.

    n       The length of each series: 25, 50, 100, 200, 500 or 1000.
    phi     Their AR(1) coefficient: 0, 0.5, 0.9 or 1. At 1 they are random walks.
    sample  Which pair is shown.

    >>> from stad57 import explore
    >>> explore.spurious_regression(n=200)
    Explorer(...)
    """
    reach, top = 40, 4.2
    board = Board("AAB;CCC", height=4.1)
    key = {"x": FIRST, "y": SECOND}
    paths = board.panel("A", "One pair, standardised", "time, as a share of n", "value", (0, 1), (-top, top), key)
    scatter = board.panel("B", "Its regression", "x", "y", (-top, top), (-top, top))
    title = f"All {PAIRS:,} pairs: 95% should fall between the dashed lines, ±1.96"
    spread = board.panel("C", title, "t statistic of the slope", "count ÷ largest", (-reach, reach), (0, 1.08))
    for edge in (-1.96, 1.96):
        spread.axvline(edge, color=INK, linestyle="--", linewidth=0.9)
    edges = np.linspace(-reach, reach, 81)
    work_ahead(partial(_unrelated, each) for each in PHIS)

    def draw(n: int, phi: float, sample: int) -> Caption:
        kept, statistics = _unrelated(phi)
        pair, t = kept[:n, :, sample - 1], statistics[SIZES.index(n)]
        x, y = standard = ((pair - pair.mean(0)) / pair.std(0)).T
        for values, look in zip(standard, key.values(), strict=True):
            paths.plot(np.arange(1, n + 1) / n, values, **look, linewidth=1)
        r, ends = np.mean(x * y), np.array([-top, top])
        scatter.plot(x, y, ".", color=BLUE, markersize=3)
        scatter.plot(ends, r * ends, color=RED)
        counts = np.histogram(t, edges)[0]
        shade(spread, *bars(edges, counts / counts.max()), color=BLUE, alpha=0.6, linewidth=0)
        beyond = int(np.sum(np.abs(t) > reach))
        words = (
            f"This pair has t = {t[sample - 1]:z.1f} and R² = {r**2:.2f}. The usual 5% test finds a "
            f"relation in {np.mean(np.abs(t) > 1.96):.0%} of the pairs, and there is none in any."
            + (f" Pairs beyond the histogram's ends: {beyond}." if beyond else "")
            + (" A value leaves the top panels." if np.abs(standard).max() > top else "")
        )
        kind = {0.0: "white noises", 1.0: "random walks"}.get(phi, f"AR(1) series with φ = {phi:g}")
        return Caption(f"yₜ = a + bxₜ + error, fitted to two independent {kind}; n = {n}", words)

    return Explorer(
        board,
        draw,
        n=choice("n", n, SIZES),
        phi=choice("φ", phi, PHIS),
        sample=slider("pair", sample, 1, SAMPLES, 1),
    )


def _correcting(alpha1: float, alpha2: float) -> VAR:
    """∇Xₜ = αβ′Xₜ₋₁ + Wₜ with β = (1, −1)′, as a VAR(1) in levels."""
    return VAR(np.eye(2) + np.outer([alpha1, alpha2], [1, -1]))


def _verdict(alpha1: float, alpha2: float) -> str:
    phi = round(1 + alpha1 - alpha2, 10)
    words = f"The spread has AR(1) coefficient 1 + α₁ − α₂ = {phi:zg}. "
    if alpha1 == alpha2 == 0:
        return words + "Not cointegrated: these are two unrelated random walks."
    if phi == 1:
        return words + "Not cointegrated: both move the same way by the same amount, so the gap never closes."
    if abs(phi) >= 1:
        return words + f"Not cointegrated: the gap is {'widened' if phi > 0 else 'over-corrected, and never shrinks'}."
    if phi > 0:
        speed = f"half of a gap closes in {np.log(0.5) / np.log(phi):.1f} steps"
    else:
        speed = "a gap closes in one step" if phi == 0 else "each correction overshoots, but the gap shrinks"
    who = " X₂ does all the adjusting." if alpha1 == 0 else " X₁ does all the adjusting." if alpha2 == 0 else ""
    return f"{words}Cointegrated: {speed}.{who}"


def adjustment_speeds(alpha1: float = 0.0, alpha2: float = 0.0) -> Explorer:
    """Drag the two speeds of an error-correction model, and watch two random walks become tied together.

    alpha1, alpha2  The share of the last spread, X₁ − X₂, that is added to X₁ and to X₂.

    >>> from stad57 import explore
    >>> explore.adjustment_speeds(alpha1=-0.2, alpha2=0.1)
    Explorer(...)
    """
    n, last, reach = 200, 20, 30
    board = Board("ABB;CDD", height=4.2)
    square = board.panel("A", "Cointegrated in the shade", "α₁ (drag the point)", "α₂", (-1.25, 0.45), (-0.45, 1.25))
    square.fill([-2, 2, 0, -4], [-2, 2, 2, -2], facecolor=PALE, edgecolor=BLUE, zorder=0.4)  # −2 < α₁ − α₂ < 0
    key = {"X₁": FIRST, "X₂": SECOND}
    paths = board.panel("B", "The two series", "time", "value", (0, n + 1), (-reach, reach), key)
    gap = board.panel("C", "A gap of 1, with no noise", "time", "value", (-0.6, last + 0.6), (-1, 2))
    spread = board.panel("D", "Their spread", "time", "X₁ − X₂", (0, n + 1), (-reach, reach))
    shocks, time = noise(n, 2, seed=4), np.arange(1, n + 1)

    def draw(alpha1: float, alpha2: float) -> Caption:
        model = _correcting(alpha1, alpha2)
        x, closing = model.extend(np.zeros((1, 2)), shocks), model.psi(last)[:, :, 0]
        z = x[:, 0] - x[:, 1]
        handle(square, alpha1, alpha2)
        for i, look in enumerate(key.values()):
            paths.plot(time, x[:, i].clip(-1e3, 1e3), **look)
            gap.plot(closing[:, i].clip(-1e2, 1e2), marker="os"[i], **look, markersize=2.5)
        spread.plot(time, z.clip(-1e3, 1e3), color=BLUE)
        beyond = max(np.abs(x).max(), np.abs(z).max()) > reach or np.abs(closing - 0.5).max() > 1.5
        first, second = (signed_sum([(a, "Z(t−1)"), (1, f"W{i}(t)")]) for a, i in [(alpha1, "₁"), (alpha2, "₂")])
        return Caption(
            to_text(f"∇X₁(t) = {first};  ∇X₂(t) = {second};  Z = X₁ − X₂"),
            _verdict(alpha1, alpha2) + (" A curve leaves its panel." if beyond else ""),
        )

    return Explorer(
        board,
        draw,
        drag=(square, "alpha1", "alpha2"),
        alpha1=slider("α₁", alpha1, -1.2, 0.4, 0.02),
        alpha2=slider("α₂", alpha2, -0.4, 1.2, 0.02),
    )
