"""Estimating ARMA models."""

from __future__ import annotations

from functools import cache

import numpy as np
from contourpy import contour_generator

from ...core.arguments import Array
from ...data.bundled import load
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import bars, handle, noise, shade
from ...plots.style import BLUE, GREY, INK, ORANGE, RED
from ...theory.arma import ARMA
from ...theory.polynomials import divide, ma_polynomial

SIZES = (25, 50, 100, 200, 400)
GRID = np.linspace(-0.995, 0.995, 200)


def _lag(x: Array) -> Array:
    """Each row moved down by one, with 0 before the start."""
    return np.concatenate([np.zeros_like(x[:1]), x[:-1]])


@cache
def _noise_products(n: int) -> Array:
    """Sums of products from which any MA(1)'s γ̂(0) and γ̂(1) follow, for 2,000 samples of n values.

    Element [h, i, j] pairs Wₜ₊ₕ₋ᵢ with Wₜ₋ⱼ, each centred, so that nγ̂(h) = Σᵢⱼ θⁱ⁺ʲ × that element.
    """
    shocks = noise(n + 1, 2000)
    terms = np.array([w - w.mean(0) for w in (shocks[1:], shocks[:-1])])
    return np.array([np.einsum("its,jts->ijs", terms[:, h:], terms[:, : n - h]) for h in (0, 1)])


def _first_correlations(theta: float, n: int) -> Array:
    gamma = np.einsum("i,j,hijs->hs", [1, theta], [1, theta], _noise_products(n))
    return gamma[1] / gamma[0]


def moments_for_ma1(theta: float = 0.3, n: int = 100) -> Explorer:
    """How often a sample from an MA(1) has a lag-1 correlation that no MA(1) can match.

    theta  The MA coefficient θ.
    n      The length of each sample: 25, 50, 100, 200 or 400.

    >>> from stad57 import explore
    >>> explore.moments_for_ma1(theta=0.9)
    Explorer(...)
    """
    board = Board("AB")
    curve = board.panel("A", "The correlation of each MA(1)", "θ", "ρ(1)", (-3, 3), (-0.9, 0.9))
    spread = board.panel(
        "B", "Its estimate, in 2,000 samples", "share of samples", "sample ρ(1)", (0, 0.36), (-0.9, 0.9)
    )
    for ax in (curve, spread):
        for sign in (-1, 1):
            ax.axhspan(sign * 0.5, sign * 0.9, color=GREY, alpha=0.12, linewidth=0)
            ax.text(
                0.98, 0.5 + sign * 0.43, "no MA(1) here", transform=ax.transAxes, ha="right", va="center", color=GREY
            )
    every, edges = np.linspace(-3, 3, 241), np.linspace(-0.9, 0.9, 73)
    curve.plot(every, every / (1 + every**2), "--", color=GREY)
    curve.plot(GRID, GRID / (1 + GRID**2), color=ORANGE, linewidth=2)

    def draw(theta: float, n: int) -> Caption:
        rho, estimates = theta / (1 + theta**2), _first_correlations(theta, n)
        shares = np.histogram(estimates, edges)[0] / len(estimates)
        shade(spread, *bars(edges, shares)[::-1], color=BLUE, alpha=0.6, linewidth=0)
        for ax in (curve, spread):
            ax.plot(ax.get_xlim(), [rho, rho], color=ORANGE, linewidth=0.9)
        curve.plot(theta, rho, "o", color=ORANGE, markersize=7)
        words = (
            f"The true ρ(1) is {rho:.3f}. In {np.mean(abs(estimates) > 0.5):.1%} of samples its estimate is beyond ±½, "
            "and the method of moments has no answer."
        )
        return Caption(f"{ARMA(theta=[theta]).equation}, n = {n}", words)

    return Explorer(board, draw, theta=slider("θ", theta, -1, 1, 0.05), n=choice("n", n, SIZES))


def arma11_surface(x: Array) -> Array:
    """The exact log-likelihood of a zero-mean ARMA(1,1), up to a constant, with θ down the rows and φ across.

    The truncated residuals are e = a − φb, where θ(B)a = x and b is a lagged. They equal the noise plus gU, where
    gₜ = (−θ)ᵗ⁻¹ and U = φX₀ + θW₀ has variance σ²v. So their covariance is σ²(I + vgg′), which is easy to invert.
    """
    n, phi, theta = len(x), GRID, GRID[:, None]
    a = np.tile(x[:, None], len(GRID))
    for t in range(1, n):
        a[t] -= GRID * a[t - 1]
    b, g = _lag(a), np.vander(-GRID, n, increasing=True).T
    aa, ab, bb, ga, gb, gg = (
        np.einsum("tk,tk->k", *pair)[:, None] for pair in [(a, a), (a, b), (b, b), (g, a), (g, b), (g, g)]
    )
    v = (phi + theta) ** 2 / (1 - phi**2)
    determinant = 1 + v * gg
    squares = aa - 2 * phi * ab + phi**2 * bb - v * (ga - phi * gb) ** 2 / determinant
    return -(n * np.log(squares) + np.log(determinant)) / 2


def likelihood_ridge(phi: float = 0.6, theta: float = 0.4, n: int = 100, sample: int = 1) -> Explorer:
    """Drag the true ARMA(1,1), and watch the exact log-likelihood of a sample from it.

    phi     The AR coefficient φ.
    theta   The MA coefficient θ.
    n       The length of the series: 25, 50, 100, 200 or 400.
    sample  Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.likelihood_ridge(phi=0.6, theta=-0.5)
    Explorer(...)
    """
    board = Board("AB", height=3.6)
    key = {"truth": ORANGE, "peak": INK}
    square = board.panel("A", "Contours: drag the truth", "φ", "θ", (-1, 1), (-1, 1), key)
    square.plot([-1, 1], [1, -1], "--", color=GREY, linewidth=0.9)
    crest = board.panel("B", "The crest: the best θ for each φ", "φ", "drop from the peak", (-1, 1), (-12, 0.8))
    crest.axhline(-3, color=BLUE, linestyle=":")

    def draw(phi: float, theta: float, n: int, sample: int) -> Caption:
        model = ARMA([phi], [theta])
        surface = arma11_surface(model.simulate(n, seed=570 + sample))
        drop = surface - surface.max()
        row, column = np.unravel_index(drop.argmax(), drop.shape)
        rim = np.pad(GRID, 1, constant_values=(-1, 1))  # a low rim closes the top contour, so that it can be filled
        for loop in contour_generator(rim, rim, np.pad(drop, 1, constant_values=-1e6)).lines(-3):
            shade(square, *np.array(loop).T, color=BLUE, alpha=0.45, linewidth=0)
        contours = contour_generator(GRID, GRID, drop)
        loops = [
            np.vstack([np.array(loop), [np.nan] * 2]) for level in (-10, -30, -100) for loop in contours.lines(level)
        ]
        square.plot(*np.vstack(loops).T, color=BLUE, linewidth=0.7)
        handle(square, phi, theta)
        square.plot(phi, theta, "o", color=ORANGE, markersize=7)
        square.plot(GRID[column], GRID[row], "+", color=INK, markersize=9, markeredgewidth=1.6)
        heights = drop.max(0)
        crest.plot(GRID, heights, color=INK)
        crest.plot([phi, phi], [-12, 0.8], color=ORANGE)
        low, high = GRID[heights > -3][[0, -1]]
        shape = ": the data can hardly fix φ and θ separately" if high - low > 1 else ""
        words = (
            f"The peak is near φ = {GRID[column]:.2f}, θ = {GRID[row]:.2f}. Contours are 3, 10, 30 and 100 below it. "
            f"The shaded top spans φ from {low:.2f} to {high:.2f}{shape}."
        )
        return Caption(f"{model.equation}, n = {n}", words)

    return Explorer(
        board,
        draw,
        drag=(square, "phi", "theta"),
        phi=slider("true φ", phi, -0.9, 0.9, 0.05),
        theta=slider("true θ", theta, -0.9, 0.9, 0.05),
        n=choice("n", n, SIZES),
        sample=slider("sample", sample, 1, 20, 1),
    )


def _parabola(x: Array, theta: float, method: str) -> tuple[float, float, float]:
    """An MA(1)'s conditional sum of squares at θ, its slope, and its curvature as the method reckons it."""
    ma = ma_polynomial([theta])
    w = divide(x, ma)
    z = divide(_lag(w), ma)  # −dw/dθ
    bend = divide(2 * _lag(z), ma)  # d²w/dθ²
    return w.dot(w), -2 * z.dot(w), 2 * (z.dot(z) + (w.dot(bend) if method == "Newton–Raphson" else 0))


def _descent(x: Array, start: float, steps: int, method: str) -> list[float]:
    """The start, and the guess for θ after each step."""
    guesses = [start]
    for _ in range(steps):
        _, slope, curvature = _parabola(x, guesses[-1], method)
        guesses.append(guesses[-1] - slope / curvature)
    return guesses


def newton_steps(start: float = -0.5, steps: int = 1, method: str = "Newton–Raphson") -> Explorer:
    """Find the MA(1) that fits the changes in log varve thickness, one parabola at a time.

    start   The first guess for θ.
    steps   How many steps are taken.
    method  "Newton–Raphson" or "Gauss–Newton".

    >>> from stad57 import explore
    >>> explore.newton_steps(start=-0.1, steps=3)
    Explorer(...)
    """
    x, most = np.diff(np.log(load("varve").to_numpy())), 15
    board = Board("AB", height=3.1, widths=[3, 2])
    key = {"sum of squares": BLUE, "last parabola": RED}
    valley = board.panel("A", "The valley", "θ", "conditional sum of squares", (-1.3, 0.5), (100, 340), key)
    trail = board.panel("B", "The guesses", "step", "θ", (-0.4, most + 0.4), (-1.3, 0.5))
    valley.axvspan(-1.3, -1, color=GREY, alpha=0.12, linewidth=0)
    trail.axhspan(-1.3, -1, color=GREY, alpha=0.12, linewidth=0)
    trail.text(most, -1.19, "not invertible", ha="right", color=GREY)
    inside, wide = np.linspace(-1, 0.5, 301), np.linspace(-1.3, 0.5, 181)
    valley.plot(inside, [_parabola(x, theta, method)[0] for theta in inside], color=BLUE, linewidth=2)
    best = _descent(x, -0.8, most, "Newton–Raphson")[-1]
    trail.axhline(best, color=GREY, linestyle=":")

    def draw(start: float, steps: int, method: str) -> Caption:
        guesses = _descent(x, start, steps, method)
        *earlier, last = guesses
        heights = [_parabola(x, theta, method)[0] for theta in earlier]
        height, slope, curvature = _parabola(x, earlier[-1], method)
        gap = np.append(wide, last) - earlier[-1]
        parabola = height + slope * gap + curvature * gap**2 / 2
        valley.plot(wide, parabola[:-1], "--", color=RED)
        valley.plot(earlier, heights, "o", color=INK)
        valley.plot(last, parabola[-1], "D", color=RED, markersize=6)
        trail.plot(guesses, "o-", color=INK)
        words = f"Step {len(earlier)} goes from θ = {earlier[-1]:.4f} to the parabola's turning point (◆), {last:.4f}. "
        if abs(last - best) < 5e-5:
            words += "That is the bottom of the valley, to four decimals."
        else:
            words += f"The bottom of the valley is {abs(last - best):.4f} away."
        return Caption("Xₜ = Wₜ + θWₜ₋₁, fitted to the changes in log varve", words)

    return Explorer(
        board,
        draw,
        start=slider("start", start, -0.95, 0.3, 0.05),
        steps=slider("steps", steps, 1, most, 1),
        method=choice("method", method, ("Newton–Raphson", "Gauss–Newton")),
    )
