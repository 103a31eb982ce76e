"""Trend, season and transformation."""

from __future__ import annotations

import numpy as np

from ...analysis.correlation import acf
from ...analysis.filters import moving_average
from ...analysis.transforms import box_cox
from ...core.arguments import Array
from ...data.bundled import load
from ...data.timeline import period_of, time_of
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import correlation_panel, noise
from ...plots import marks
from ...plots.style import BLUE, GREEN, GREY, RED, SKY
from ...theory.arma import ARMA
from ...theory.notation import to_text

WIDEST = 48


def _yearly_gain(window: int) -> float:
    """The factor by which a centred average multiplies a sinusoid of period 12."""
    wave = np.cos(2 * np.pi * np.arange(-WIDEST, WIDEST + 1) / 12)
    return round(float(moving_average(wave, window)[WIDEST]), 10) + 0.0


def _average_equation(window: int) -> str:
    k = window // 2
    if window == 1:
        return "mₜ = xₜ"
    half = "" if window % 2 else "½"
    return to_text(f"mₜ = ({half}x_{{t-{k}}} + {'xₜ' if k == 1 else '… + xₜ + …'} + {half}x_{{t+{k}}})/{window}")


def smoother_window(window: int = 3) -> Explorer:
    """A centred moving average of Nottingham's monthly temperatures, and how much of the season it lets through.

    window  How many months are averaged.

    >>> from stad57 import explore
    >>> explore.smoother_window(window=12)
    Explorer(...)
    """
    board = Board("AB", widths=[2, 1])
    x = load("nottem")
    time, values = time_of(x), x.to_numpy()
    series = board.panel("A", "Nottingham", "year", "°F", (1919.7, 1940.2), (30, 68), {"data": SKY, "average": RED})
    series.plot(time, values, color=SKY, linewidth=0.9)
    gain = board.panel("B", "What is left of a yearly wave", "window (months)", "factor", (0, WIDEST + 1), (-0.3, 1.08))
    gains = {width: _yearly_gain(width) for width in range(1, WIDEST + 1)}
    gain.axhline(0, color=GREY, linewidth=0.8)
    gain.plot(list(gains), list(gains.values()), ".-", color=BLUE, linewidth=0.8)
    gain.set_xticks(range(0, WIDEST + 1, 12))

    def draw(window: int) -> Caption:
        series.plot(time, moving_average(values, window), color=RED, linewidth=1.6)
        factor = gains[window]
        gain.plot(window, factor, "o", color=RED, markersize=8)
        if factor == 0:
            season = "The window is a whole number of years, so the season cancels exactly."
        else:
            season = f"{abs(factor):.0%} of a yearly wave gets through{', upside down' if factor < 0 else ''}."
        return Caption(_average_equation(window), f"{season} Months lost at each end: {window // 2}.")

    return Explorer(board, draw, window=slider("window", window, 1, WIDEST, 1))


def _yearly_spreads(y: Array, period: int) -> Array:
    """The standard deviation within each whole year, as a multiple of their average."""
    spreads = y[: len(y) // period * period].reshape(-1, period).std(axis=1)
    return spreads / spreads.mean()


def box_cox_power(series: str = "jj", lam: float = 1.0) -> Explorer:
    """A series after a Box–Cox transformation, and the size of its swings in each year.

    series  "jj", "usmelec" or "AirPassengers".
    lam     The power λ: 1 keeps the shape, and 0 takes logs.

    >>> from stad57 import explore
    >>> explore.box_cox_power("AirPassengers", lam=0)
    Explorer(...)
    """
    board = Board("AB", widths=[1.5, 1])
    shape = board.panel("A", "The transformed series", "year", "yₜ, rescaled to run from 0 to 1", ylim=(-0.04, 1.04))
    swings = board.panel("B", "Standard deviation in each year", "year", "multiple of the average", ylim=(0, 6))
    data = {name: load(name) for name in ("jj", "usmelec", "AirPassengers")}
    times = {name: time_of(x) for name, x in data.items()}
    swings.axhline(1, color=GREY, linewidth=0.8)

    def draw(series: str, lam: float) -> Caption:
        time, period, y = times[series], period_of(data[series]), box_cox(data[series].to_numpy(), lam)
        spreads = _yearly_spreads(y, period)
        shape.plot(time, (y - y.min()) / np.ptp(y), color=BLUE, linewidth=0.9)
        swings.plot(time[::period][: len(spreads)], spreads, "o-", color=RED, markersize=3)
        for ax in (shape, swings):
            ax.set_xlim(time[0] - 1, time[-1] + 1)
        third = len(spreads) // 3
        ratio = spreads[-third:].mean() / spreads[:third].mean()
        advice = "Lower λ." if ratio > 1.15 else "Raise λ." if ratio < 1 / 1.15 else "That is about steady."
        return Caption(
            (f"yₜ = (xₜ^λ − 1)/λ with λ = {lam:g}" if lam else "yₜ = log xₜ (λ = 0)"),
            f"The swings of the last {third} years are {ratio:.2f} times those of the first {third}. {advice}",
        )

    return Explorer(board, draw, series=choice("series", series, list(data)), lam=slider("λ", lam, -1, 1, 0.05))


def detrend_or_difference(phi: float = 0.0, sample: int = 3) -> Explorer:
    """A line plus AR(1) noise, with its trend removed by regression and by differencing.

    phi     The noise's AR coefficient φ: 1 makes it a random walk.
    sample  Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.detrend_or_difference(phi=0.9)
    Explorer(...)
    """
    board = Board("ABC;ADE", height=3.8, widths=[1.1, 1, 1])
    time = np.arange(1, 201)
    data = board.panel("A", "The series and its fitted line", "time", "Xₜ", (0, 201), (-16, 60))
    rows = [  # on one scale, so that their spreads can be compared
        (board.panel("B", "Detrended", "time", "residual", (0, 201), (-15, 15)), BLUE),
        (board.panel("D", "Differenced", "time", "∇Xₜ", (0, 201), (-15, 15)), GREEN),
    ]
    correlations = [correlation_panel(board, letter, "Its sample ACF", 20) for letter in "CE"]
    for ax in correlations:
        marks.noise_band(ax, len(time))

    def draw(phi: float, sample: int) -> Caption:
        model = ARMA([phi])
        x = 0.2 * time + model.respond(noise(len(time), seed=sample))
        line = np.polyval(np.polyfit(time, x, 1), time)
        data.plot(time, x, color=BLUE, linewidth=0.9)
        data.plot(time[[0, -1]], line[[0, -1]], color=RED)
        for (ax, colour), beside, y in zip(rows, correlations, (x - line, np.diff(x)), strict=True):
            ax.plot(time[-len(y) :], y, color=colour, linewidth=0.7)
            marks.stems(beside, acf(y, 20), color=colour)
        if phi == 1:
            words = "A random walk with drift. The residuals are not stationary, but the differences are: difference."
        elif phi >= 0.94:
            words = "Stationary about a line, but so slow to return that 200 values can hardly tell it from a walk."
        else:
            words = "Stationary about a line: detrend. Differencing is needless, and makes the true ρ(1) negative."
        return Caption(f"Xₜ = 0.2t + Yₜ, where {model.equation.replace('X', 'Y')}", words)

    return Explorer(board, draw, phi=slider("φ", phi, 0, 1, 0.02), sample=slider("sample", sample, 1, 10, 1))
