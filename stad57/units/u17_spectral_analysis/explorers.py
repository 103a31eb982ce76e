"""Spectral analysis."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ...analysis.spectral import Periodogram, filter_gain, periodogram
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import band, handle, noise
from ...plots import marks
from ...plots.spectral import FREQUENCY
from ...plots.style import BLUE, GREY, ORANGE, PALE, RED
from ...theory.arma import ARMA

GRID = np.linspace(0, 0.5, 601)
PEAKED = ARMA([1.1, -0.9])
FILTERS = {  # the weights of each, for a length k
    "average of k values": lambda k: np.ones(k) / k,
    "difference at lag k": lambda k: np.r_[1, np.zeros(k - 1), -1],
}


def two_waves(ax: Axes, frequency: float) -> float:
    """Draw a wave, its values at whole times, and the slowest wave through them. Returns that one's frequency."""
    seen, time, whole = abs(frequency - round(frequency)), np.linspace(0, 12, 721), np.arange(13)
    ax.plot(time, np.cos(2 * np.pi * frequency * time), color=ORANGE)
    ax.plot(time, np.cos(2 * np.pi * seen * time), "--", color=RED)
    ax.plot(whole, np.cos(2 * np.pi * frequency * whole), "o", color=BLUE, markersize=6)
    return seen


def peaked_estimate(n: int, span: int, sample: int) -> Periodogram:
    return periodogram(PEAKED.simulate(n, sample), span, detrend=False, kernel="daniell")


def aliasing(frequency: float = 0.1) -> Explorer:
    """A wave that is observed only at whole times, and the slowest wave that passes through the same points.

    frequency  The true frequency, in cycles per step.

    >>> from stad57 import explore
    >>> explore.aliasing(frequency=0.9)
    Explorer(...)
    """
    board = Board("A")
    key = {"true wave": ORANGE, "observations": BLUE, "slowest wave that fits": RED}
    ax = board.panel("A", "Sampling a wave", "time", "value", (-0.2, 12.2), (-1.15, 1.15), key)

    def draw(frequency: float) -> Caption:
        seen = two_waves(ax, frequency)
        looks = f"a wave of frequency {seen:.2f}, with a period of {1 / seen:.1f} steps" if seen else "a constant"
        return Caption(f"xₜ = cos(2π × {frequency:.2f} t)", f"The observations look like {looks}.")

    return Explorer(board, draw, frequency=slider("frequency", frequency, 0.02, 2.0))


def gain_of_filter(kind: str = "average of k values", k: int = 2) -> Explorer:
    """The squared gain of a filter, and what the filter makes of white noise.

    kind  "average of k values", or "difference at lag k".
    k     The length of the average, or the lag of the difference.

    >>> from stad57 import explore
    >>> explore.gain_of_filter("difference at lag k", k=12)
    Explorer(...)
    """
    board, shocks = Board("AB"), noise(120)
    curve = board.panel("A", "Squared gain", FREQUENCY, "factor on the spectrum", (0, 0.5))
    path = board.panel("B", "White noise", "time", "value", (0, 101), (-5, 5), {"before": GREY, "after": BLUE})
    path.plot(np.arange(1, 101), shocks[-100:], color=GREY, linewidth=0.6)

    def draw(kind: str, k: int) -> Caption:
        weights = FILTERS[kind](k)
        curve.plot(GRID, filter_gain(weights, GRID) ** 2, color=ORANGE)
        curve.set_ylim(np.array([-0.03, 1.05]) * np.abs(weights).sum() ** 2)
        path.plot(np.arange(1, 101), np.convolve(shocks, weights, "valid")[-100:], color=BLUE)
        lost = [f"{j}/{k}" if j else "0" for j in range(k // 2 + 1) if filter_gain(weights, j / k) < 1e-9]
        return Caption(
            f"The {kind.replace(' k', f' {k}')}".replace(" 1 values", " 1 value"),
            f"Frequencies removed altogether: {', '.join(lost) or 'none'}. "
            f"The variance of white noise is multiplied by {weights @ weights:.2f}.",
        )

    return Explorer(board, draw, kind=choice("filter", kind, tuple(FILTERS)), k=slider("k", k, 1, 12, 1))


def spectral_peak(real: float = 1.8, imaginary: float = 0.4, part: str = "AR") -> Explorer:
    """Drag a pair of complex roots, and watch the spectrum of the AR(2) or MA(2) that has them.

    real, imaginary  The two parts of the upper root.
    part             "AR" or "MA": the polynomial that has these roots.

    >>> from stad57 import explore
    >>> explore.spectral_peak(real=0.0, imaginary=1.1)
    Explorer(...)
    """
    board = Board("AB", height=3.1, widths=[1, 1.8])
    plane = board.panel("A", "Roots: drag the upper one")
    marks.unit_circle(plane, 2.2)
    curve = board.panel("B", "Spectrum", FREQUENCY, "log₁₀ of the density", (-0.005, 0.505), (-3.2, 3.2))

    def draw(real: float, imaginary: float, part: str) -> Caption:
        z = complex(real, imaginary)
        polynomial, turn = np.array([1, -2 * real / abs(z) ** 2, 1 / abs(z) ** 2]), np.angle(z) / (2 * np.pi)
        model = ARMA(-polynomial[1:]) if part == "AR" else ARMA(theta=polynomial[1:])
        plane.plot([real, 0, real], [imaginary, 0, -imaginary], "o-", color=GREY, markevery=2)
        handle(plane, real, imaginary)
        if round(abs(z), 9) <= 1:
            marks.note(curve, "Move the root outside the circle")
            return Caption(model.equation, "Causal and invertible models have their roots outside the unit circle.")
        height = np.log10(model.spectrum(GRID))
        curve.plot([turn, turn], [-3.2, 3.2], color=GREY, linewidth=0.9)
        curve.plot(GRID, height, color=ORANGE, linewidth=1.8)
        word, place = ("highest", height.argmax()) if part == "AR" else ("lowest", height.argmin())
        return Caption(
            model.equation,
            f"The root has modulus {abs(z):.{2 if abs(z) > 1.01 else 4}f}, and its angle is {turn:.3f} of a turn (the "
            f"grey line). The spectrum is {word} at frequency {GRID[place]:.3f}."
            + " There it runs off the chart."
            * bool(abs(height[place]) > 3.2),
        )

    return Explorer(
        board,
        draw,
        drag=(plane, "real", "imaginary"),
        real=slider("real part", real, -2.0, 2.0, 0.02),
        imaginary=slider("imaginary part", imaginary, 0.1, 2.0, 0.02),
        part=choice("roots of", part, ("AR", "MA")),
    )


def smoothing_span(span: int = 1, n: int = 128, sample: int = 1) -> Explorer:
    """The smoothed periodogram of an AR(2), beside its true spectrum.

    span    How many frequencies are averaged, with equal weights. 1 gives the raw periodogram.
    n       The length of the series: 128, 512 or 2048.
    sample  Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.smoothing_span(span=15, n=512)
    Explorer(...)
    """
    board, key = Board("A", height=3.2), {"estimate": BLUE, "95% interval": PALE, "truth": ORANGE}
    ax = board.panel("A", "Estimated spectrum", FREQUENCY, "log₁₀ of the density", (0, 0.5), (-3, 3.5), key)

    def draw(span: int, n: int, sample: int) -> Caption:
        estimate = peaked_estimate(n, span, sample)
        frequency, (lower, upper) = estimate.frequency, estimate.interval()
        if span > 1:
            band(ax, frequency, np.log10(lower), np.log10(upper), color=PALE)
        ax.plot(frequency, np.log10(estimate.density), color=BLUE, linewidth=0.8)
        ax.plot(GRID, np.log10(PEAKED.spectrum(GRID)), color=ORANGE, linewidth=1.8)
        truth, width = PEAKED.spectrum(frequency), f"{estimate.width:.{3 if estimate.width > 0.005 else 4}f}"
        return Caption(
            f"{PEAKED.equation}, with n = {n} and L = {span}",
            f"The band is {width} wide. The upper limit is {upper[0] / lower[0]:.1f} times the lower. "
            f"At the true peak, the estimate is {(estimate.density / truth)[truth.argmax()]:.0%} of the truth."
            + " The interval is drawn from L = 3." * (span == 1)
            + " A band wider than ½ counts frequencies twice, so the interval is too narrow." * (span > n / 2)
            + " Some values fall below the chart." * bool(estimate.density.min() < 1e-3),
        )

    return Explorer(
        board,
        draw,
        span=choice("span L", span, (1, 3, 5, 9, 15, 25, 41, 65, 101)),
        n=choice("n", n, (128, 512, 2048)),
        sample=slider("sample", sample, 1, 20, 1),
    )
