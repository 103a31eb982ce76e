"""Figures of sample correlations."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..analysis.columns import side_by_side
from ..analysis.correlation import acf, ccf, pacf
from ..core.arguments import Array, as_count
from ..data.as_series import as_series
from ..data.timeline import period_of
from . import marks
from .series import each_series
from .style import figure, name_of


def _correlogram(ax: Axes, values: Array, x: Any, kind: str, title: str, first: int = 1) -> None:
    """Lag 0 is left out unless it is asked for: it is always 1, and would flatten the rest."""
    marks.stems(ax, values[first:], first=first)
    marks.noise_band(ax, len(x))
    marks.lag_axis(ax, period_of(x), len(values) - 1)
    reach = 1.3 * 2 / np.sqrt(len(x))
    ax.set(
        ylabel=kind,
        xlim=(first - 1, len(values)),
        ylim=(min(values.min() - 0.05, -reach), values[first:].max(initial=reach) + 0.05),
    )
    name = title or name_of(x, "")
    ax.set_title(f"Sample {kind} of {name}" if name else f"Sample {kind}")


def _lags(x: Any, max_lag: int | None) -> int:
    n = len(as_series(x, at_least=2))
    return min(max(int(10 * np.log10(n)), 3 * period_of(x)), n - 1) if max_lag is None else max_lag


def plot_acf(x: Any, max_lag: int | None = None, name: str = "", first_lag: int = 1) -> Figure:
    """The sample ACF from lag 1, over the band ±2/√n that holds about 95% of the values for white noise.

    x: the series.
    max_lag: the last lag; by default 10·log₁₀n, or three seasons if that is more.
    name: what the title calls x.
    first_lag: 0 adds the spike at lag 0, which is always 1, as R's plot does.

    Returns the figure. R: `acf(x)`.

    >>> from stad57 import load
    >>> fig = plot_acf(load("rec"))
    """
    values, first = acf(x, _lags(x, max_lag)), as_count(first_lag, "first_lag", high=1)
    fig, ax = figure(height=2.5)
    _correlogram(ax, values, x, "ACF", name, first)
    return fig


def plot_acfs(*series: Any, labels: list[str] | None = None, max_lag: int | None = None) -> Figure:
    """The sample ACFs of several series, two to a row and on one scale, for comparing them.

    series: up to 12 series, or DataFrames of them.
    labels: a name for each; by default its own.
    max_lag: the last lag; by default as `plot_acf` would choose for the shortest.

    Returns the figure. R: `acf(x)` for each, after `par(mfrow = c(2, 2))`.

    >>> from stad57 import difference, load
    >>> fig = plot_acfs(load("salmon"), difference(load("salmon")), labels=["prices", "changes"])
    """
    if len(columns := each_series(series, labels)) > 12:
        raise ValueError(f"Give 1 to 12 series: there are {len(columns)}.")
    last = _lags(min(columns, key=np.size), max_lag)
    found, rows = [acf(x, last) for x in columns], (len(columns) + 1) // 2
    fig, axes = figure(rows, min(len(columns), 2), height=0.3 + 2.1 * rows, squeeze=False)
    for ax, values, x, name in zip(axes.flat, found, columns, labels or [""] * len(columns), strict=False):
        _correlogram(ax, values, x, "ACF", name)
    for ax in axes.flat[len(columns) :]:
        ax.remove()
    _share_scale(fig)
    return fig


def _share_scale(fig: Figure) -> None:
    limits = np.array([ax.get_ylim() for ax in fig.axes])
    for ax in fig.axes:
        ax.set_ylim(limits.min(), limits.max())


def plot_acf_pacf(x: Any, max_lag: int | None = None, name: str = "") -> Figure:
    """The sample ACF and PACF side by side, on one scale.

    x, max_lag, name: as in `plot_acf`.

    Returns the figure. R: `astsa::acf2(x)`.

    >>> from stad57 import load
    >>> fig = plot_acf_pacf(load("rec"))
    """
    both = {"ACF": acf(x, _lags(x, max_lag)), "PACF": pacf(x, _lags(x, max_lag))}
    fig, axes = figure(1, 2, height=2.6)
    for ax, (kind, values) in zip(axes, both.items(), strict=True):
        _correlogram(ax, values, x, kind, name)
    _share_scale(fig)
    return fig


def plot_ccf(x: Any, y: Any, max_lag: int | None = None) -> Figure:
    """The correlation of x at time t + h with y at time t, over the band ±2/√n.

    x, y, max_lag: as in `ccf`.

    Returns the figure. R: `ccf(x, y)`.

    >>> from stad57 import load
    >>> fig = plot_ccf(load("soi"), load("rec"))
    """
    values = ccf(x, y, max_lag)
    first, second = name_of(x, "x"), name_of(y, "y")
    fig, ax = figure(height=2.7)
    marks.stems(ax, values, first=values.index[0])
    marks.noise_band(ax, len(side_by_side([("x", x), ("y", y)])))
    marks.lag_axis(ax)
    ax.set(xlabel=f"lag h (negative: {first} leads; positive: {second} leads)", ylabel="CCF")
    ax.set_title(f"Sample correlation of {first}(t + h) with {second}(t)")
    return fig


def plot_lags(x: Any, max_lag: int = 4) -> Figure:
    """Scatter plots of a series against its own past, one for each lag.

    x: the series.
    max_lag: the last lag, at most 16.

    Returns the figure. R: `lag.plot(x, max_lag)`.

    >>> from stad57 import load
    >>> fig = plot_lags(load("soi"))
    """
    max_lag = as_count(max_lag, "max_lag", low=1, high=16)
    values, rho = as_series(x), acf(x, max_lag)
    rows = -(-max_lag // 4)
    fig, axes = figure(rows, min(max_lag, 4), height=2.3 * rows, sharey=True, squeeze=False)
    for h, ax in enumerate(axes.flat, 1):
        if h > max_lag:
            ax.remove()
            continue
        ax.plot(values[:-h], values[h:], ".", alpha=0.5, markersize=3)
        ax.set(title=f"Lag {h}: ACF {rho[h]:.2f}", xlabel=f"{name_of(x, 'x')}(t − {h})")
    for ax in axes[:, 0]:
        ax.set_ylabel(f"{name_of(x, 'x')}(t)")
    return fig
