"""Trend, season and transformation."""

from __future__ import annotations

import numpy as np

from ...analysis.correlation import acf
from ...analysis.filters import moving_average
from ...analysis.local_regression import kernel_smooth, lowess
from ...analysis.stl import stl
from ...analysis.transforms import box_cox
from ...core.arguments import Array
from ...data.bundled import load
from ...data.timeline import period_of, time_of
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import correlation_panel, noise
from ...plots import marks
from ...plots.style import BLUE, GREY, RED, SKY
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
    gain.set_xticks(range(0, WIDEST + 1, 12))

    def draw(window: int) -> Caption:
        series.plot(time, moving_average(values, window), color=RED, linewidth=1.6)
        factor = gains[window]
        gain.plot(list(gains)[:window], list(gains.values())[:window], ".-", color=RED, linewidth=0.8)
        gain.plot(window, factor, "o", color=RED, markersize=8)
        if factor == 0:
            season = "The window is a whole number of years, so the season cancels exactly."
        else:
            season = f"{abs(factor):.0%} of a yearly wave gets through{', upside down' if factor < 0 else ''}."
        return Caption(_average_equation(window), f"{season} Months lost at each end: {window // 2}.")

    return Explorer(board, draw, window=slider("window", window, 1, WIDEST, 1))


def local_smoother(width: int = 8, method: str = "kernel", outlier: float = 0.0) -> Explorer:
    """Global temperature through a kernel average or lowess, with one year that can be spoilt.

    width    In years: the kernel's bandwidth, or the number of neighbours that lowess uses.
    method   "kernel" or "lowess".
    outlier  An error, in °C, to add to the value for 1950.

    >>> from stad57 import explore
    >>> explore.local_smoother(40, "lowess")
    Explorer(...)
    """
    board = Board("A")
    x = load("globtemp")
    time, values = time_of(x), x.to_numpy()
    ax = board.panel("A", "Global temperature", "year", "°C", (1878, 2017), (-0.7, 2), {"data": BLUE, "smooth": RED})

    def draw(width: int, method: str, outlier: float) -> Caption:
        spoilt = values + outlier * (time == 1950)
        clean, curve = (
            kernel_smooth(y, width) if method == "kernel" else lowess(y, width / len(y)) for y in (values, spoilt)
        )
        ax.plot(time, spoilt, ".-", color=BLUE, linewidth=0.5, markersize=3)
        ax.plot(time, curve, color=RED, linewidth=2)
        shift = np.abs(curve - clean).max()
        size = f"up to {shift:.2f}" if shift >= 0.01 else "less than 0.01"
        moved = f" The error moves it by {size} °C." if outlier else ""
        return Caption(
            f"kernel_smooth(x, {width})" if method == "kernel" else f"lowess(x, {width}/{len(x)})",
            f"The curve ends at {curve[-1]:.2f} °C, and the last five years average {values[-5:].mean():.2f}.{moved}",
        )

    return Explorer(
        board,
        draw,
        width=slider("width", width, 8, 100, 4),
        method=choice("method", method, ["kernel", "lowess"]),
        outlier=slider("outlier", outlier, 0, 2, 0.25),
    )


def changing_season(window: int = 99) -> Explorer:
    """One quarter's effect on log earnings as STL follows it, and the ACF of what STL leaves.

    window  The seasonal window, in years: 3, 5, 7, 11, 15, 21, 35 or 99.

    >>> from stad57 import explore
    >>> explore.changing_season(window=7)
    Explorer(...)
    """
    board = Board("AB", widths=[1.4, 1])
    x = np.log(load("jj"))
    time, values, third = time_of(x), x.to_numpy(), slice(2, None, 4)
    key = {"data less trend": BLUE, "seasonal effect": RED}
    effect = board.panel("A", "Third quarters", "year", "log earnings", (1960, 1981), (-0.1, 0.36), key)
    effect.set_xticks(range(1960, 1981, 5))
    correlations = correlation_panel(board, "B", "Sample ACF of the remainder", 12)
    correlations.set_xticks([4, 8, 12])
    marks.noise_band(correlations, len(x))

    def draw(window: int) -> Caption:
        parts = stl(values, 4, window)
        seasonal, left = parts.seasonal.to_numpy()[third], acf(parts.remainder, 12)
        effect.plot(time[third], (values - parts.trend.to_numpy())[third], "o", color=BLUE)
        effect.plot(time[third], seasonal, color=RED, linewidth=2)
        marks.stems(correlations, left[1:], first=1)
        return Caption(
            f"stl(x, seasonal_window={window})",
            f"The effect runs from {seasonal[0]:.2f} to {seasonal[-1]:.2f}. The remainder has standard deviation "
            f"{parts.remainder.std():.3f}, and correlation {left[4]:.2f} at lag 4.",
        )

    return Explorer(board, draw, window=choice("window", window, (3, 5, 7, 11, 15, 21, 35, 99)))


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
        swings.plot(time[::period][: len(spreads)], spreads, "o-", color=BLUE, markersize=3)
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
        board.panel("B", "Detrended", "time", "residual", (0, 201), (-15, 15)),
        board.panel("D", "Differenced", "time", "∇Xₜ", (0, 201), (-15, 15)),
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
        for ax, beside, y in zip(rows, correlations, (x - line, np.diff(x)), strict=True):
            ax.plot(time[-len(y) :], y, color=BLUE, linewidth=0.7)
            marks.stems(beside, acf(y, 20)[1:], first=1)
        if phi == 1:
            words = "A random walk with drift. The residuals are not stationary, but the differences are: difference."
        elif phi >= 0.94:
            words = "Stationary about a line, but so slow to return that 200 values can hardly tell it from a walk."
        else:
            words = "Stationary about a line: detrend. Differencing is needless, and makes the true ρ(1) negative."
        return Caption(f"Xₜ = 0.2t + Yₜ, where {model.equation.replace('X', 'Y')}", words)

    return Explorer(board, draw, phi=slider("φ", phi, 0, 1, 0.02), sample=slider("sample", sample, 1, 10, 1))
