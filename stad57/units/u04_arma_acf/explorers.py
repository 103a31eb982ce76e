"""The ACF of an ARMA model."""

from __future__ import annotations

import numpy as np

from ...analysis.correlation import acf, pacf
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import correlation_panel
from ...plots import marks
from ...plots.style import BLUE, GREY, ORANGE, PURPLE, RED
from ...theory.arma import ARMA
from ...theory.polynomials import reflect


def psi_overlap(phi: float = 0.5, theta: float = 0.5, h: int = 1) -> Explorer:
    """The autocovariance of an ARMA(1,1) as the overlap between its ψ weights and a shifted copy of them.

    phi    The AR coefficient φ.
    theta  The MA coefficient θ.
    h      The lag, which is how far the copy is shifted.

    >>> from stad57 import explore
    >>> explore.psi_overlap(h=3)
    Explorer(...)
    """
    past, last = 12, 8
    board = Board("AC;BC", height=3.7, widths=[3, 2])
    span, key = (
        (-past - 0.6, last + 0.6),
        {"in Xₜ": {"color": ORANGE, "marker": "D"}, "in Xₜ₊ₕ": {"color": GREY, "marker": "o"}},
    )
    weights = board.panel("A", "The weight of each shock Wₜ₊ₖ", "", "weight", span, (-1.7, 1.7), key)
    products = board.panel("B", "Multiply them, shock by shock", "k", "product", span, (-1.8, 2.5))
    sums = board.panel("C", "Add up the products", "lag", "autocovariance", (-0.6, last + 0.6), (-5, 5.8))
    sums.set_yticks([-4, -2, 0, 2, 4])
    for ax in (weights, products):
        ax.axhline(0, color=GREY, linewidth=0.8)

    def draw(phi: float, theta: float, h: int) -> Caption:
        model = ARMA([phi], [theta])
        psi, gamma = model.psi(past + h), model.acvf(last).round(12) + 0.0
        marks.stems(weights, psi[past::-1], -past - 0.13, ORANGE, marker="D")
        marks.stems(weights, psi[::-1], -past + 0.13, GREY)
        marks.stems(products, (psi[: past + 1] * psi[h:])[::-1], -past, PURPLE)
        marks.stems(sums, gamma, color=ORANGE)
        sums.plot(h, gamma[h], "o", color=PURPLE, markersize=9)
        total = f"With σ² = 1, the products over the whole past add up to γ({h}) = {gamma[h]:.3f}."
        newer = " Shocks after time t add nothing." if h else " This is the variance."
        return Caption(model.equation, total + newer)

    return Explorer(
        board,
        draw,
        phi=slider("φ", phi, -0.7, 0.7, 0.05),
        theta=slider("θ", theta, -0.8, 0.8, 0.05),
        h=slider("h", h, 0, last, 1),
    )


def _with_roots(modulus: float, angle: float) -> ARMA:
    """The AR(2) whose roots have this modulus, and lie this many degrees either side of the positive real axis."""
    return ARMA([round(2 * np.cos(np.radians(angle)) / modulus, 14), -1 / modulus**2])


def root_cycle(modulus: float = 1.1, angle: int = 30) -> Explorer:
    """Place the complex roots of an AR(2) by modulus and angle, and watch its ACF, spectrum and path.

    modulus  The roots' distance from 0. The nearer to 1, the longer a cycle lasts.
    angle    Their angle in degrees. A cycle takes 360/angle steps.

    >>> from stad57 import explore
    >>> explore.root_cycle(modulus=1.05, angle=90)
    Explorer(...)
    """
    lags, n = 40, 120
    board = Board("AABBBBB;CCCDDDD", height=4.2)
    plane = board.panel("A", "Roots of φ(z)")
    marks.unit_circle(plane, 2.3)
    wave = correlation_panel(board, "B", "ACF", lags, {"whole cycles": PURPLE, "±1/modulusʰ": GREY})
    spectrum = board.panel(
        "C", "Spectrum", "frequency (cycles per step)", "share of its peak", (-0.01, 0.51), (0, 1.05)
    )
    path = board.panel("D", "A path", "time", "Xₜ ÷ its s.d.", (0, n + 1), (-4, 4))
    h, frequency = np.arange(lags + 1.0), np.linspace(0, 0.5, 361)

    def draw(modulus: float, angle: int) -> Caption:
        model = _with_roots(modulus, angle)
        z = modulus * np.exp(np.radians(angle) * np.array([1j, -1j]))
        plane.plot([z[0].real, 0, z[1].real], [z[0].imag, 0, z[1].imag], color=GREY)
        marks.roots(plane, z, color=RED)
        gamma, density = model.acvf(lags), model.spectrum(frequency)
        wave.plot(h, np.outer(modulus**-h, [1, -1]), "--", color=GREY, linewidth=0.9)
        marks.stems(wave, gamma / gamma[0], color=ORANGE)
        spectrum.plot(frequency, density / density.max(), color=ORANGE)
        path.plot(np.arange(1, n + 1), model.simulate(n, seed=1) / np.sqrt(gamma[0]))
        if angle in (0, 180):
            words = "A repeated real root: the ACF " + ("alternates in sign." if angle else "falls with no wave.")
        else:
            cycle = 360 / angle
            ends = np.arange(cycle, lags + 0.5, cycle)
            wave.plot(ends.repeat(3), np.tile([-1.08, 1.08, np.nan], len(ends)), color=PURPLE, linewidth=0.9, zorder=1)
            spectrum.plot([1 / cycle] * 2, [0, 1.05], color=PURPLE, linewidth=0.9)
            left = f"{modulus**-cycle:.0%}" if modulus**-cycle >= 0.01 else "under 1%"
            words = f"A cycle of 360/{angle} = {cycle:.1f} steps, after which the wave keeps {left} of its height."
        return Caption(model.equation, f"{words} The spectrum peaks at frequency {frequency[density.argmax()]:.3f}.")

    return Explorer(
        board, draw, modulus=slider("modulus", modulus, 1.02, 2), angle=slider("angle (°)", angle, 0, 180, 1)
    )


def _shape(model: ARMA) -> str:
    """Which of the ACF and PACF cuts off, once any common factor has gone."""
    twin = ARMA(model.phi, reflect(model.ma_polynomial)[0][1:])  # correlations cannot tell a root from its reflection
    simplest = twin.reduced()
    p, q = len(simplest.ar_roots), len(simplest.ma_roots)
    start = "" if simplest is twin else "A factor cancels from the ACF. "
    if p and q:
        return f"{start}ARMA({p},{q}): the ACF and the PACF both tail off"
    if p:
        return f"{start}AR({p}): the ACF tails off, and the PACF cuts off after lag {p}"
    if q:
        return f"{start}MA({q}): the ACF cuts off after lag {q}, and the PACF tails off"
    return f"{start}White noise: every true correlation is 0"


def arma_shapes(
    phi1: float = 0.0, phi2: float = 0.0, theta1: float = 0.8, theta2: float = 0.6, n: int = 100, sample: int = 1
) -> Explorer:
    """The true ACF and PACF of an ARMA model, beside those of one sample from it.

    phi1, phi2      The AR coefficients φ₁ and φ₂.
    theta1, theta2  The MA coefficients θ₁ and θ₂.
    n               The length of the series: 50, 100, 200, 500 or 2000.
    sample          Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.arma_shapes(phi1=0.5, n=500)
    Explorer(...)
    """
    lags = 15
    board = Board("AB")
    key = {"true": {"color": ORANGE, "marker": "D"}, "sample": {"color": BLUE, "marker": "o"}}
    panels = [correlation_panel(board, letter, title, lags, key) for letter, title in [("A", "ACF"), ("B", "PACF")]]

    def draw(phi1: float, phi2: float, theta1: float, theta2: float, n: int, sample: int) -> Caption:
        model = ARMA([phi1, phi2], [theta1, theta2])
        if not model.is_stationary:
            for ax in panels:
                marks.note(ax, "Unit root:\nthere is nothing to draw")
            return Caption(model.equation, "An AR root is on the unit circle: unless it cancels, there is no ACF.")
        twin = model.causal_twin()
        x = twin.simulate(n, seed=sample)
        for ax, true, seen in zip(
            panels, (twin.acf(lags), twin.pacf(lags)), (acf(x, lags), pacf(x, lags)), strict=True
        ):
            marks.noise_band(ax, n)
            marks.stems(ax, true[1:], 0.85, ORANGE, marker="D")
            marks.stems(ax, seen[1:], 1.15, BLUE)
        ahead = "" if model.is_causal else " Not causal: these belong to the solution that looks ahead."
        return Caption(f"{model.equation}, n = {n}", f"{_shape(twin)}.{ahead} The band is ±2/√n.")

    return Explorer(
        board,
        draw,
        phi1=slider("φ₁", phi1, -1.9, 1.9, 0.05),
        phi2=slider("φ₂", phi2, -1, 1, 0.05),
        theta1=slider("θ₁", theta1, -1.9, 1.9, 0.05),
        theta2=slider("θ₂", theta2, -1, 1, 0.05),
        n=choice("n", n, (50, 100, 200, 500, 2000)),
        sample=slider("sample", sample, 1, 20, 1),
    )
