"""Seasonal ARIMA models."""

from __future__ import annotations

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...analysis.arima.fit import first_peak, fit_arima, likelihood_of
from ...analysis.arima.orders import as_orders
from ...analysis.arima.result import ArimaFit
from ...analysis.correlation import acf, pacf
from ...analysis.hypothesis_tests.residuals import ljung_box
from ...core.arguments import Array
from ...data.bundled import load
from ...data.timeline import time_of
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import correlation_panel, noise
from ...plots import marks
from ...plots.style import BLUE, GREEN, GREY, ORANGE, RED
from ...theory import notation
from ...theory.arma import ARMA
from ...theory.forecasting import Forecast

MONTHLY = {"log passengers": "AirPassengers", "production": "prodn", "births": "birth", "temperature": "nottem"}
LAGS = 36
MANY_TERMS = 6  # from here on, the search for a higher peak is too slow for a slider


def _seasonal_stems(ax: Axes, values: Array, period: int, colour: str = BLUE) -> None:
    """Spikes from lag 1, with a ring around each one at a multiple of the period."""
    marks.stems(ax, values[1:], first=1, color=colour)
    ax.plot(np.arange(period, len(values), period), values[period::period], "o", color=RED, fillstyle="none", ms=6.5)


def fixed_or_moving_season(Theta: float = -1.0, sample: int = 1) -> Explorer:
    """Twenty years of ∇₁₂Xₜ = Wₜ + ΘWₜ₋₁₂, which runs from a fixed season plus noise to a seasonal random walk.

    Theta   The seasonal MA coefficient Θ: −1 fixes the season, and 0 lets it wander.
    sample  Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.fixed_or_moving_season(Theta=-0.5)
    Explorer(...)
    """
    years, months = 20, np.arange(1, 13)
    board = Board("AB", widths=[1.6, 1])
    path = board.panel("A", "The series", "year", "Xₜ", (0, years), (-22, 22))
    key = {"first": {"color": BLUE, "marker": "o"}, "last": {"color": GREEN, "marker": "s"}}
    shapes = board.panel("B", "Two of its years", "month", "Xₜ", (0.5, 12.5), (-22, 22), key)
    shapes.set_xticks([1, 4, 7, 10])
    season = -5 * np.cos(2 * np.pi * (months - 1) / 12)

    def draw(Theta: float, sample: int) -> Caption:
        shocks = noise(years, 12, seed=sample)
        x = season + shocks + (1 + Theta) * (shocks.cumsum(axis=0) - shocks)
        path.plot(np.arange(x.size) / 12, x.ravel(), color=GREY, linewidth=0.9)
        for year, colour, marker in [(0, BLUE, "o"), (years - 1, GREEN, "s")]:
            path.plot(year + (months - 1) / 12, x[year], color=colour, linewidth=1.8)
            shapes.plot(months, x[year], color=colour, marker=marker)
        if Theta == -1:
            words = "Deterministic: the two sides cancel, and leave a fixed pattern plus white noise."
        elif Theta == 0:
            words = "Stochastic: every shock stays in its month for good, so each month is a random walk of its own."
        else:
            words = f"Stochastic: {1 + Theta:.0%} of every shock stays in its month for good, so the pattern moves."
        return Caption(notation.to_text(f"∇₁₂Xₜ = {notation.signed_sum([(1, 'Wₜ'), (Theta, 'Wₜ₋₁₂')])}"), words)

    return Explorer(board, draw, Theta=slider("Θ", Theta, -1, 0, 0.05), sample=slider("sample", sample, 1, 20, 1))


def _signature(ar: float, ma: float) -> str:
    """What one AR and one MA coefficient do to the ACF and the PACF."""
    if ar == -ma:
        return "the factors cancel" if ar else "no terms"
    if ar and ma:
        return "both tail off"
    return "AR, so the ACF tails off and the PACF cuts off" if ar else "MA, so the ACF cuts off and the PACF tails off"


def seasonal_shapes(
    phi: float = 0.0, theta: float = 0.0, Phi: float = 0.8, Theta: float = 0.0, period: int = 12
) -> Explorer:
    """The true ACF and PACF of a multiplicative seasonal ARMA(1,1)×(1,1) model.

    phi         The AR coefficient φ.
    theta       The MA coefficient θ.
    Phi, Theta  The seasonal AR and MA coefficients Φ and Θ.
    period      The length of a season's cycle: 4, 7 or 12.

    >>> from stad57 import explore
    >>> explore.seasonal_shapes(Phi=0, Theta=-0.6, period=4)
    Explorer(...)
    """
    last = 50
    board = Board("A;B", height=3.9)
    panels = [
        correlation_panel(board, a, name, last, {"seasonal lags": RED}) for a, name in [("A", "ACF"), ("B", "PACF")]
    ]
    for ax in panels:
        ax.set_xticks(range(0, last, 12))

    def draw(phi: float, theta: float, Phi: float, Theta: float, period: int) -> Caption:
        model = ARMA([phi], [theta], Phi=[Phi], Theta=[Theta], period=period)
        if not model.is_stationary:
            for ax in panels:
                marks.note(ax, "Not stationary, so there is nothing to plot")
            return Caption(
                model.equation,
                "Φ = 1 is a seasonal unit root. Take a seasonal difference, and study the correlations of the result.",
            )
        for ax, values in zip(panels, [model.acf(last), model.pacf(last)], strict=True):
            _seasonal_stems(ax, values, period, ORANGE)
        words = f"Ordinary part: {_signature(phi, theta)}. Seasonal part: {_signature(Phi, Theta)}."
        mixed = phi != -theta and Phi != -Theta
        return Caption(model.equation, words + " Together they add spikes beside the seasonal lags." * mixed)

    return Explorer(
        board,
        draw,
        phi=slider("φ", phi, -0.9, 0.9, 0.05),
        theta=slider("θ", theta, -0.9, 0.9, 0.05),
        Phi=slider("Φ", Phi, -0.9, 1, 0.05),
        Theta=slider("Θ", Theta, -0.9, 0.9, 0.05),
        period=choice("period s", period, (4, 7, 12)),
    )


class _Built(NamedTuple):
    forecast: Forecast
    correlations: tuple[Array, Array]
    n: int
    caption: Caption


@cache
def _monthly(series: str) -> pd.Series:
    x = load(MONTHLY[series])
    return x.apply(np.log) if series.startswith("log") else x


def _equation(fit: ArimaFit) -> str:
    """The fitted model in operator form, to two decimals."""
    orders = fit.orders
    phi, theta, Phi, Theta = map(notation.factor, orders.factors(fit.estimate.coefficients.round(2)))
    mean = float(f"{fit.model.mean:.3g}")
    series = notation.signed_sum([(1, "∇" * orders.d + "∇₁₂" * orders.D + "Xₜ"), (-mean, "")])
    left = f"{phi}{Phi}({series})" if mean and phi + Phi else phi + Phi + series
    text = notation.to_text(f"{left} = {theta}{Theta}Wₜ")
    return text if len(text) <= 90 else text.replace(" ", "")


@lru_cache(maxsize=512)
def _build(series: str, order: tuple[int, int, int], seasonal: tuple[int, int, int]) -> _Built:
    x, orders = _monthly(series), as_orders(order, seasonal, 12, None)
    if large := orders.count >= MANY_TERMS:  # one climb, as R makes
        fit = ArimaFit(x, first_peak(likelihood_of(x.to_numpy(float), orders, "ml"), needed=np.inf))
    else:
        fit = fit_arima(x, order, seasonal)
    test = ljung_box(fit, LAGS)
    p_value = "< 0.001" if test.p_value < 0.001 else f"= {test.p_value:.3f}"
    words = f"{fit.name}: AICc = {fit.aicc:.1f}. "
    words += f"Ljung–Box to lag {LAGS}: p {p_value}, so {'correlation remains' if test.rejected else 'it passes'}."
    if large:
        words += " With so many terms, fit_arima may find a higher peak."
    elif fit.notes:
        words += " Doubtful: see fit_arima's notes on this model."
    correlations = acf(fit.residuals, LAGS), pacf(fit.residuals, LAGS)
    return _Built(fit.forecast(24), correlations, len(fit.residuals), Caption(_equation(fit), words))


def _margin(needed: float, usual: float) -> float:
    """Room beside the data, as a multiple of their range. It has three sizes, so that most models share one scale."""
    return usual if needed <= usual else 1.5 if needed <= 1.5 else 3


def sarima_builder(
    p: int = 0, d: int = 0, q: int = 0, P: int = 0, D: int = 0, Q: int = 0, series: str = "production"
) -> Explorer:
    """Choose the orders of a seasonal ARIMA model for a monthly series, and see its forecasts and what it leaves.

    p, d, q  The ordinary AR order, number of differences and MA order.
    P, D, Q  The seasonal ones, at lag 12.
    series   "log passengers", "production", "births" or "temperature".

    >>> from stad57 import explore
    >>> explore.sarima_builder(d=1, D=1)
    Explorer(...)
    """
    board = Board("AA;BC", height=3.9)
    key = {"observed": BLUE, "forecast": RED}
    fan = board.panel("A", "The last eight years, and the next two with 95% intervals", "year", "value", key=key)
    fan.locator_params(axis="x", nbins=10)
    panels = [correlation_panel(board, "B", "ACF of the residuals", LAGS)]
    panels.append(correlation_panel(board, "C", "PACF of the residuals", LAGS))
    for ax in panels:
        ax.set_xticks(range(0, LAGS + 1, 12))

    def draw(p: int, d: int, q: int, P: int, D: int, Q: int, series: str) -> Caption:
        forecast, correlations, n, caption = _build(series, (p, d, q), (P, D, Q))
        recent = _monthly(series).iloc[-96:]
        past, future, x = time_of(recent), time_of(forecast.mean), recent.to_numpy()
        band = np.array([forecast.lower, forecast.upper])
        fan.fill_between(future, *band, color=RED, alpha=0.17, linewidth=0)
        fan.plot(past, x, color=BLUE)
        fan.plot(future, forecast.mean.to_numpy(), color=RED)
        below, above = (x.min() - band.min()) / np.ptp(x), (band.max() - x.max()) / np.ptp(x)
        low, high = x.min() - _margin(below, 0.3) * np.ptp(x), x.max() + _margin(above, 1.1) * np.ptp(x)
        fan.set(xlim=(past[0], future[-1] + 0.3), ylim=(low, high))
        reach = 0.5 if max(np.abs(values[1:]).max() for values in correlations) < 0.47 else 1.08
        for ax, values in zip(panels, correlations, strict=True):
            ax.set_ylim(-reach, reach)
            _seasonal_stems(ax, values, 12)
            marks.noise_band(ax, n)
        beyond = " The intervals leave the panel." if band.min() < low or band.max() > high else ""
        return Caption(caption.equation, caption.verdict + beyond)

    return Explorer(
        board,
        draw,
        p=slider("p", p, 0, 2, 1),
        d=slider("d", d, 0, 1, 1),
        q=slider("q", q, 0, 2, 1),
        P=slider("P", P, 0, 1, 1),
        D=slider("D", D, 0, 1, 1),
        Q=slider("Q", Q, 0, 3, 1),
        series=choice("series", series, list(MONTHLY)),
    )
