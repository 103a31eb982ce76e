"""Estimating AR models."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ...core.arguments import Array
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import ar1_paths, bars, noise, shade
from ...plots.style import BLUE, GREEN, ORANGE, RED
from ...theory.arma import ARMA

SIZES = (10, 20, 50, 100, 200)


def _ar1_logliks(x: Array, phi: Array) -> tuple[Array, Array]:
    """Conditional and exact log-likelihoods of a zero-mean path at each φ, with σ² at its best."""
    n = len(x)
    later = (x[1:] ** 2).sum(0) - 2 * phi * (x[1:] * x[:-1]).sum(0) + phi**2 * (x[:-1] ** 2).sum(0)
    with np.errstate(invalid="ignore", divide="ignore"):  # the exact one exists only for |φ| < 1
        exact = -n / 2 * np.log(later + (1 - phi**2) * x[0] ** 2) + np.log(1 - phi**2) / 2
    return -(n - 1) / 2 * np.log(later), exact


def _ar1_estimates(x: Array) -> list[Array]:
    """Yule–Walker, least-squares and maximum-likelihood estimates from each zero-mean column."""
    products, squares, inner = (x[1:] * x[:-1]).sum(0), (x**2).sum(0), (x[1:-1] ** 2).sum(0)
    mle = np.zeros(x.shape[1])
    for step in 0.5 ** np.arange(1, 25):  # bisection on the sign of the likelihood's slope
        S = squares - 2 * mle * products + mle**2 * inner
        mle += step * np.sign(len(x) * (products - mle * inner) * (1 - mle**2) - mle * S)
    return [products / squares, products / (x[:-1] ** 2).sum(0), mle]


def show_logliks(ax: Axes, x: Array, grid: Array) -> None:
    """Both log-likelihoods of a zero-mean path over a grid of φ, each less its peak, which may be off the grid."""
    (conditional, exact), (_, least_squares, _) = _ar1_logliks(x, grid), _ar1_estimates(x)
    ax.plot(grid, np.maximum(exact - np.nanmax(exact), -99), color=GREEN, label="exact")  # −∞ would not be drawn
    ax.plot(grid, conditional - _ar1_logliks(x, least_squares)[0], "--", color=RED, label="conditional")


def ar_estimators(phi: float = 0.5, n: int = 50) -> Explorer:
    """How three estimators of an AR(1) coefficient scatter over 1,000 samples, with the mean known to be 0.

    phi  The AR coefficient φ.
    n    The length of each sample: 10, 20, 50, 100 or 200.

    >>> from stad57 import explore
    >>> explore.ar_estimators(phi=0.9, n=20)
    Explorer(...)
    """
    board = Board("ABC", height=2.7)
    methods = ("Yule–Walker", "Least squares", "Maximum likelihood")
    panels = [
        board.panel(a, name, "estimate − true φ", "density", (-0.6, 0.6))
        for a, name in zip("ABC", methods, strict=True)
    ]
    shocks, edges = noise(max(SIZES), 1000), np.linspace(-0.6, 0.6, 49)
    fine = np.linspace(-0.6, 0.6, 241)

    def draw(phi: float, n: int) -> Caption:
        estimates = _ar1_estimates(ar1_paths(phi, shocks[:n]))
        se = np.sqrt((1 - phi**2) / n)
        counts = np.array([np.histogram(estimate - phi, edges)[0] for estimate in estimates])
        densities = counts / (shocks.shape[1] * np.diff(edges))
        top = 2 ** np.ceil(np.log2(max(0.42 / se, densities.max())))
        for ax, density in zip(panels, densities, strict=True):
            shade(ax, *bars(edges, density), color=BLUE, alpha=0.6, linewidth=0)
            ax.plot(fine, np.exp(-((fine / se) ** 2) / 2) / (se * np.sqrt(2 * np.pi)), color=ORANGE, linewidth=1.8)
            ax.set_ylim(0, top)
        lost = 1 - counts.sum(axis=1).min() / shocks.shape[1]
        beyond = f" Up to {lost:.1%} of the errors are off the axis." if lost else ""
        explosive = np.mean(abs(estimates[1]) >= 1)
        bias = ", ".join(f"{estimate.mean() - phi:+.3f}" for estimate in estimates)
        return Caption(
            f"{ARMA([phi]).equation}, n = {n}",
            f"Average errors, left to right: {bias}. Least squares is not causal in {explosive:.1%} "
            f"of samples. The curve is the large-sample law, with standard deviation {se:.3f}.{beyond}",
        )

    return Explorer(board, draw, phi=slider("φ", phi, -0.98, 0.98, 0.02), n=choice("n", n, SIZES))


def ar1_likelihood(phi: float = 0.8, n: int = 20, sample: int = 1) -> Explorer:
    """The conditional and exact log-likelihoods of one AR(1) sample.

    phi     The AR coefficient φ.
    n       The length of the series: 10, 20, 50, 100 or 200.
    sample  Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.ar1_likelihood(phi=0.9, n=10)
    Explorer(...)
    """
    board = Board("AB")
    path = board.panel("A", "The sample", "time", "Xₜ")
    key = {"exact": GREEN, "conditional": RED, "true φ": ORANGE}
    curves = board.panel("B", "Log-likelihood", "candidate φ", "drop from its peak", (-1.25, 1.25), (-12, 0.8), key)
    grid = np.arange(-1250, 1251) / 1000

    def draw(phi: float, n: int, sample: int) -> Caption:
        x = ar1_paths(phi, noise(n, 1, seed=sample))
        path.plot(np.arange(1, n + 1), x, marker="o" if n <= 20 else "")
        path.set_xlim(0, n + 1)
        _, least_squares, mle = (estimate.item() for estimate in _ar1_estimates(x))
        curves.plot([phi, phi], [-12, 0.8], color=ORANGE)
        show_logliks(curves, x, grid)
        peaks = f"The conditional likelihood peaks at {least_squares:.3f}, and the exact one at {mle:.3f}."
        beyond = " The first is not causal; the second always is." if abs(least_squares) >= 1 else ""
        beyond += " The first peak is off the chart." if abs(least_squares) > grid[-1] else ""
        return Caption(f"{ARMA([phi]).equation}, n = {n}", peaks + beyond)

    return Explorer(
        board,
        draw,
        phi=slider("φ", phi, -0.98, 0.98, 0.02),
        n=choice("n", n, SIZES),
        sample=slider("sample", sample, 1, 20, 1),
    )
