"""Regression with ARMA errors."""

from __future__ import annotations

import numpy as np
from scipy.special import stdtrit

from ...analysis.correlation import acf, ccf
from ...core.arguments import Array
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import ar1_paths, hold, noise
from ...plots import marks
from ...plots.style import BLUE, ORANGE, RED

SIZES, SAMPLES, SHOWN = (25, 50, 100, 200), 1000, 40
LENGTH, LAGS, DELAY = 200, 15, 3


def _whitened(columns: Array, phi: Array | float) -> Array:
    """xₜ − φxₜ₋₁ down each column, after a first value that is scaled by √(1 − φ²). It undoes `ar1_paths`."""
    return np.concatenate([np.sqrt(1 - phi**2) * columns[:1], columns[1:] - phi * columns[:-1]])


def _slopes(y: Array, z: Array, phi: Array | float) -> tuple[Array, Array, Array]:
    """For each column of y, after whitening by φ: the slope on z, the reach of its 95% interval, and the residuals."""
    one, z, y = (_whitened(columns, phi) for columns in (np.ones_like(z), z, y))
    z, y = (columns - one * (one * columns).sum(0) / (one**2).sum(0) for columns in (z, y))
    slope, df = (z * y).sum(0) / (z**2).sum(0), len(y) - 2
    residuals = y - slope * z
    return slope, stdtrit(df, 0.975) * np.sqrt((residuals**2).sum(0) / df / (z**2).sum(0)), residuals


def three_fits(errors: Array, z: Array, phi: float) -> list[tuple[Array, Array, Array]]:
    """By ordinary least squares, by GLS with the true φ, and by GLS with φ read from the first fit's residuals."""
    usual = _slopes(errors, z, 0.0)
    e = usual[2]
    return [usual, _slopes(errors, z, phi), _slopes(errors, z, (e[1:] * e[:-1]).sum(0) / (e**2).sum(0))]


def correlations(phi: float, beta: float, sample: int) -> tuple[list[Array], float]:
    """The CCF of a simulated pair as observed and after prewhitening, and the estimate of φ that filtered them."""
    z, x = ar1_paths(phi, noise(LENGTH + DELAY, 2, seed=sample)).T
    pair = np.column_stack([z[DELAY:], beta * z[:-DELAY] + x[DELAY:]])
    fitted = float(acf(pair[:, 0], 1)[1])
    return [ccf(both[:, 0], both[:, 1], LAGS).to_numpy() for both in (pair, _whitened(pair, fitted)[1:])], fitted


def interval_coverage(phi: float = 0.0, predictor: str = "a trend", n: int = 100) -> Explorer:
    """How often a 95% interval for a slope holds the truth, in 1,000 samples with AR(1) errors.

    phi        The errors' AR coefficient φ.
    predictor  "a trend", or "white noise", which is drawn afresh for each sample.
    n          The length of each sample: 25, 50, 100 or 200.

    >>> from stad57 import explore
    >>> explore.interval_coverage(phi=0.8)
    Explorer(...)
    """
    board = Board("AB")
    titles = {"A": "Ordinary least squares", "B": "Generalised least squares, φ known"}
    panels = [board.panel(a, title, "sample", "estimate − true slope", (0, SHOWN + 1)) for a, title in titles.items()]
    shocks, rough = noise(max(SIZES), SAMPLES), noise(max(SIZES), SAMPLES, seed=16)

    def draw(phi: float, predictor: str, n: int) -> Caption:
        z = np.linspace(-np.sqrt(3), np.sqrt(3), n)[:, None] if predictor == "a trend" else rough[:n]
        fits = three_fits(ar1_paths(phi, shocks[:n]), z, phi)
        furthest = np.array([(np.abs(slope) + reach)[:SHOWN] for slope, reach, _ in fits[:2]])
        for ax, (slope, reach, _) in zip(panels, fits[:2], strict=True):
            ends = np.column_stack([slope - reach, slope + reach, np.nan * slope])[:SHOWN]
            missed = (np.abs(slope) > reach)[:SHOWN]
            ax.plot([0, SHOWN + 1], [0, 0], color=ORANGE)
            for chosen, colour, marker in [(~missed, BLUE, "."), (missed, RED, "x")]:
                place = np.flatnonzero(chosen)
                ax.plot(np.repeat(place + 1, 3), ends[place].ravel(), color=colour, linewidth=1.1)
                ax.plot(place + 1, slope[place], marker, color=colour, markersize=4)
            hold(ax, furthest, 0.25, growth=2)
        ols, known, estimated = (np.mean(np.abs(slope) <= reach) for slope, reach, _ in fits)
        return Caption(
            f"Yₜ = β₀ + β₁zₜ + Xₜ, with AR(1) errors: φ = {phi:z.2f}, n = {n}",
            f"The usual interval holds the true slope in {ols:.0%} of {SAMPLES:,} samples. The GLS interval holds it "
            f"in {known:.0%} with φ known, and in {estimated:.0%} with φ estimated. The first {SHOWN} samples are "
            "drawn, and a cross marks a miss.",
        )

    return Explorer(
        board,
        draw,
        phi=slider("φ", phi, -0.9, 0.95, 0.05),
        predictor=choice("predictor", predictor, ("a trend", "white noise")),
        n=choice("n", n, SIZES),
    )


def prewhitening(phi: float = 0.0, beta: float = 0.0, sample: int = 1) -> Explorer:
    """The sample CCF of Z and Yₜ = βZₜ₋₃ + Xₜ, before and after prewhitening. Z and X are independent AR(1) series.

    phi     The AR coefficient φ of both Z and X.
    beta    The effect β of Z on Y, three steps later.
    sample  Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.prewhitening(phi=0.9, beta=0.6)
    Explorer(...)
    """
    board = Board("AB")
    limits = (-LAGS - 1, LAGS + 1), (-0.8, 1)
    titles = {"A": "As observed", "B": "After prewhitening"}
    panels = [board.panel(a, title, "lag", "CCF of Z(t + h) with Y(t)", *limits) for a, title in titles.items()]
    for ax in panels:
        marks.noise_band(ax, LENGTH)

    def draw(phi: float, beta: float, sample: int) -> Caption:
        both, fitted = correlations(phi, beta, sample)
        for ax, values in zip(panels, both, strict=True):
            marks.stems(ax, values, first=-LAGS)
        outside = (np.abs(both) > 2 / np.sqrt(LENGTH)).sum(axis=1)
        return Caption(
            f"Yₜ = {beta:g} Zₜ₋₃ + Xₜ, where Z and X are independent AR(1) series with φ = {phi:g}",
            f"Of {2 * LAGS + 1} correlations, {outside[0]} are outside the band as observed, and {outside[1]} after "
            f"both series are filtered with Z's estimated coefficient, {fitted:z.2f}. There are {LENGTH} observations.",
        )

    return Explorer(
        board,
        draw,
        phi=slider("φ", phi, 0.0, 0.95, 0.05),
        beta=slider("β", beta, 0.0, 1.5, 0.1),
        sample=slider("sample", sample, 1, 20, 1),
    )
