"""Choosing and checking a model."""

from __future__ import annotations

from functools import cache, partial
from itertools import product

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import toeplitz
from scipy.special import ndtri

from ...analysis.arima.fit import fit_arima
from ...analysis.arima.result import ArimaFit
from ...analysis.correlation import acf
from ...analysis.fit_protocol import information_criteria
from ...analysis.hypothesis_tests.residuals import ljung_box
from ...core.arguments import Array
from ...data.bundled import load
from ...data.timeline import time_of
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer, work_ahead
from ...explore.panels import noise, shade
from ...plots import marks
from ...plots.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED
from ...theory.arma import ARMA
from ...theory.polynomials import divide

SIZES, SAMPLES, LONGEST, WARM_UP = (20, 30, 50, 100, 200, 400), 500, 8, 60
ORDERS = np.arange(LONGEST + 1)
SERIES = {"GNP growth": "gnp", "varve changes": "varve", "recruitment": "rec"}
LARGEST, LAGS = 3, 20
MODELS = list(product(range(LARGEST + 1), repeat=2))


def _truth(phi2: float) -> ARMA:
    return ARMA([0.4, phi2])


@cache
def _shocks() -> Array:
    return np.asfortranarray(noise(WARM_UP + LONGEST + max(SIZES), SAMPLES))


@cache
def errors_of(phi2: float, n: int) -> tuple[Array, Array]:
    """Mean squared errors of least-squares AR fits, on their own data and on new data: a sample to a row.

    Every order is fitted to the same n responses. With the response last, the Cholesky factor of the matrix of
    products holds all the regressions: its last row says what each further lag explains.
    """
    model = _truth(phi2)
    paths = divide(_shocks()[: WARM_UP + LONGEST + n], model.ar_polynomial)[WARM_UP:].T
    columns = sliding_window_view(paths, n, axis=1)[:, [*range(LONGEST - 1, -1, -1), LONGEST]]
    factor = np.linalg.cholesky(columns @ columns.transpose(0, 2, 1))
    explained = factor[:, -1]
    own = np.cumsum(explained[:, ::-1] ** 2, axis=1)[:, ::-1] / n
    fitted = np.cumsum(explained[:, :-1, None] * np.linalg.inv(factor[:, :-1, :-1]), axis=1)
    miss = np.pad(fitted, [(0, 0), (1, 0), (0, 0)]) - np.pad(model.phi, (0, LONGEST - len(model.phi)))
    return own, 1 + np.sum(miss @ toeplitz(model.acvf(LONGEST - 1)) * miss, axis=2)


def overfitting_price(phi2: float = -0.4, n: int = 200) -> Explorer:
    """The error of autoregressions of each order, on the data that they were fitted to and on new data.

    phi2  The second coefficient of the true AR(2).
    n     The length of each sample: 20, 30, 50, 100, 200 or 400.

    >>> from stad57 import explore
    >>> explore.overfitting_price(n=50)
    Explorer(...)
    """
    board = Board("A")
    key = {"on new data": RED, "on its own data": BLUE, "true σ²": ORANGE}
    ax = board.panel(
        "A", f"Averages over {SAMPLES} samples", "order fitted", "mean squared error", (-0.2, 8.2), (0.5, 2.25), key
    )
    ax.set_xticks(ORDERS)
    ax.axhline(1, color=ORANGE)

    def draw(phi2: float, n: int) -> Caption:
        own, new = (errors.mean(0) for errors in errors_of(phi2, n))
        ax.plot(own, "s--", color=BLUE)
        ax.plot(new, "o-", color=RED)
        ax.plot(new.argmin(), new.min(), "o", color=INK, fillstyle="none", markersize=11)
        return Caption(
            f"{_truth(phi2).equation}, n = {n}",
            f"Order {new.argmin()} predicts new data best, with error {new.min():.2f}. Order {LONGEST} seems to have "
            f"error {own[-1]:.2f}, but on new data it has {new[-1]:.2f}.",
        )

    return Explorer(board, draw, phi2=slider("φ₂", phi2, -0.7, 0.4, 0.05), n=choice("n", n, SIZES))


def _choices(phi2: float, n: int, criterion: str) -> Array:
    """The share of samples in which the criterion picks each order."""
    penalties = [information_criteria(0, p + 1, n)[criterion] for p in range(LONGEST + 1)]
    scores = n * np.log(errors_of(phi2, n)[0]) + penalties
    return np.bincount(scores.argmin(1), minlength=len(ORDERS)) / SAMPLES


def criteria_contest(phi2: float = -0.4, n: int = 50) -> Explorer:
    """How often AIC, AICc and BIC find the true order of an autoregression, among the orders 0 to 8.

    phi2  The second coefficient of the true AR(2).
    n     The length of each sample: 20, 30, 50, 100, 200 or 400.

    >>> from stad57 import explore
    >>> explore.criteria_contest(phi2=-0.2)
    Explorer(...)
    """
    board = Board("ABC", height=2.7)
    colours = {"AIC": BLUE, "AICc": PURPLE, "BIC": GREEN}
    panels = [
        board.panel(letter, name, "order chosen", f"share of {SAMPLES} samples", (-0.6, 8.6), (0, 1.03))
        for letter, name in zip("ABC", colours, strict=True)
    ]
    for ax in panels:
        ax.set_xticks(ORDERS)
    corners = np.add.outer(ORDERS, [-0.4, -0.4, 0.4, 0.4])

    def draw(phi2: float, n: int) -> Caption:
        true, right, high = 2 if phi2 else 1, [], []
        for ax, (name, colour) in zip(panels, colours.items(), strict=True):
            shares = _choices(phi2, n, name.lower())
            bars = np.outer(shares, [0, 1, 1, 0])
            shade(ax, corners.ravel(), bars.ravel(), color=colour, linewidth=0)
            ax.plot(corners[true], bars[true], color=INK, linewidth=1.8)
            right.append(f"{name} {shares[true]:.0%}")
            high.append(f"{name} {shares[true + 1 :].sum():.0%}")
        return Caption(
            f"{_truth(phi2).equation}, n = {n}",
            f"The true order, outlined, is {true}. Found: {', '.join(right)}. Overshot: {', '.join(high)}.",
        )

    return Explorer(board, draw, phi2=slider("φ₂", phi2, -0.7, 0.4, 0.05), n=choice("n", n, SIZES))


@cache
def _real(series: str) -> pd.Series:
    x = load(SERIES[series])
    return x if series == "recruitment" else pd.Series(np.log(x)).diff().dropna()


@cache
def _fit(series: str, p: int, q: int) -> ArimaFit:
    return fit_arima(_real(series), (p, 0, q))


def residual_checks(series: str = "GNP growth", p: int = 0, q: int = 0) -> Explorer:
    """Choose the orders of an ARMA model for a real series, and see what its residuals say.

    series  "GNP growth", "varve changes" or "recruitment".
    p, q    The AR and MA orders of the fit.

    >>> from stad57 import explore
    >>> explore.residual_checks(p=1)
    Explorer(...)
    """
    board = Board("AB;CD", height=4.2)
    path = board.panel("A", "Standardised residuals", "time", "residual / σ", ylim=(-5.5, 5.5))
    qq = board.panel("B", "Normal QQ plot", "normal quantile", "residual quantile", (-3.4, 3.4), (-5.5, 5.5))
    qq.axline((0, 0), slope=1, color=GREY, linewidth=0.9)
    spikes = board.panel("C", "ACF of the residuals", "lag", "correlation", (0, LAGS + 1))
    tests = board.panel("D", "Ljung–Box: a cross is below 0.05", "lags tested", "p-value", (0, LAGS + 1), (-0.06, 1.06))
    tests.axhline(0.05, color=RED, linestyle="--", linewidth=0.9)
    work_ahead(partial(_fit, name, *orders) for name in SERIES for orders in MODELS)

    def draw(series: str, p: int, q: int) -> Caption:
        fits = {orders: _fit(series, *orders) for orders in MODELS}
        fit = fits[p, q]
        z, n, time = fit.standardised_residuals.to_numpy(), fit.nobs, time_of(fit.data)
        path.plot(time, z, color=BLUE, linewidth=0.6)
        path.set_xlim(time[0], time[-1])
        qq.plot(ndtri((np.arange(n) + 0.5) / n), np.sort(z), ".", color=BLUE, markersize=3)
        rho = acf(z, LAGS)[1:]
        marks.stems(spikes, rho, first=1)
        marks.noise_band(spikes, n)
        reach = 0.45 if abs(rho).max() < 0.43 else 1
        spikes.set_ylim(-reach, reach)
        lags = np.arange(p + q + 1, LAGS + 1)
        p_values = np.array([ljung_box(z, lag, fitdf=p + q).p_value for lag in lags.tolist()])
        for chosen, marker, colour in [(p_values >= 0.05, "o", BLUE), (p_values < 0.05, "x", RED)]:
            tests.plot(lags[chosen], p_values[chosen], marker, color=colour)
        found = "correlation remains" if p_values[-1] < 0.05 else "no evidence of correlation"
        shown = "< 0.001" if p_values[-1] < 0.001 else f"= {p_values[-1]:.3f}"
        aic, bic = (fit.criteria[ic] - min(other.criteria[ic] for other in fits.values()) for ic in ("aic", "bic"))
        doubt = " Distrust this fit: its roots or its peak are doubtful." if fit.notes else ""
        return Caption(
            f"ARMA({p},{q}) with a mean, fitted to {series}",
            f"At {LAGS} lags, {found} (p {shown}). AIC is {aic:.1f} and BIC {bic:.1f} above the best of these "
            f"{len(fits)} models.{doubt}",
        )

    return Explorer(
        board,
        draw,
        series=choice("series", series, tuple(SERIES)),
        p=slider("p", p, 0, LARGEST, 1),
        q=slider("q", q, 0, LARGEST, 1),
    )
