"""Figures against time."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..core.arguments import Array, as_count, as_numbers
from ..data.as_series import as_series
from ..data.index_labels import DATED, are_row_numbers
from ..data.timeline import comparable, future_index, index_of, like, shown, time_ahead, times_of
from ..theory.forecasting import Forecast
from .marks import key_above, time_line
from .style import BLUE, COLOURS, DASHES, INK, RED, figure, name_of


def each_series(given: tuple[Any, ...], labels: list[str] | None) -> list[Any]:
    """The series among a plot's arguments, with a DataFrame's columns taken one by one."""
    found = [c for x in given for c in ([column for _, column in x.items()] if isinstance(x, pd.DataFrame) else [x])]
    if not found or labels and len(labels) != len(found):
        raise ValueError(f"Give at least one series, and one label for each if any: there are {len(found)} series.")
    return found


def plot_series(
    *series: Any, title: str = "", ylabel: str = "", labels: list[str] | None = None, together: bool = False
) -> Figure:
    """Plot series against time.

    series: one or more series, or DataFrames of them.
    title, ylabel: the text above the figure and beside its axis.
    labels: a name for each series; by default its own.
    together: True draws them in one panel, and False stacks them.

    Returns the figure. R: `plot(x)`.

    >>> from stad57 import load
    >>> fig = plot_series(load("soi"), load("rec"))
    """
    columns = [like(x, as_series(x, gaps=True, lags=False)) for x in each_series(series, labels)]
    names = labels or [name_of(x, f"series {i}" if len(columns) > 1 else "value") for i, x in enumerate(columns, 1)]
    rows = 1 if together else len(columns)
    fig, axes = figure(rows, height=2.8 if rows == 1 else 0.6 + 1.5 * rows, sharex=True, squeeze=False)
    for i, (x, name) in enumerate(zip(columns, names, strict=True)):
        ax = axes[0 if together else i, 0]
        turn = i if together else 0
        time_line(ax, x, label=name, color=COLOURS[turn % len(COLOURS)], linestyle=DASHES[turn % len(DASHES)])
        ax.set_ylabel(ylabel or "value" if together else name if rows > 1 else ylabel or name)
        ax.label_outer()
    axes[0, 0].set_title(title, parse_math=False)
    if together:
        axes[0, 0].legend()
    return fig


def _what_happened(actual: Any, dates: pd.Index) -> Array:
    """The values at the forecasts' dates. Without dates on both sides, they are taken to start at the first step."""
    values = as_series(actual, "actual", gaps=True, lags=False)
    own, wanted = comparable([index_of(actual), dates])
    if hasattr(actual, "iloc") and not are_row_numbers(own) and own.is_unique and own.isin(wanted).any():
        return pd.Series(values, own).reindex(wanted).to_numpy()
    if isinstance(times_of(actual), DATED) and isinstance(dates, DATED):
        warnings.warn(
            f"actual has no value at the forecasts' dates, {shown(dates[0])} to {shown(dates[-1])}. Give the part of "
            "the series that was held back, or pass actual.to_numpy() to draw it from the first step.",
            stacklevel=3,
        )
        return values[:0]
    return values[: len(dates)]


def plot_forecast(forecast: Forecast, history: int | None = None, actual: Any = None, title: str = "") -> Figure:
    """Forecasts and their intervals, after the end of the series.

    forecast: the result of `fit.forecast(steps)`.
    history: how many observations to show; by default 100, or three for each step if that is more.
    actual: what happened next, to compare.
    title: the text above the figure.

    Returns the figure. R: `plot(forecast::forecast(fit))`.

    >>> from stad57 import fit_ar, load
    >>> fig = plot_forecast(fit_ar(load("rec"), 2).forecast(24))
    """
    if not isinstance(forecast, Forecast):
        raise ValueError(
            "plot_forecast takes a forecast, such as fit.forecast(12), or fit.forecast(12)['rec'] for a VAR."
        )
    past, steps = like(forecast.history, as_numbers(forecast.history, "history")), len(forecast.mean)
    last = max(100, 3 * steps) if history is None else as_count(history, "history", low=1)
    future, marker = time_ahead(past, steps), "o" if steps <= 30 else ""
    fig, ax = figure(height=3)
    time_line(ax, past, last=last, color=BLUE, marker="o" if min(last, len(past)) <= 30 else "", label="observed")
    band = {"color": RED, "alpha": 0.17, "linewidth": 8 if steps == 1 else 0}
    ax.fill_between(future, forecast.lower, forecast.upper, label=f"{100 * forecast.level:.4g}% interval", **band)
    ax.plot(future, np.asarray(forecast.mean), color=RED, marker=marker, markersize=2.5, label="forecast")
    if actual is not None and len(values := _what_happened(actual, future_index(past, steps))):
        ax.plot(future[: len(values)], values, ".", color=INK, label="what happened")
    ax.set_ylabel(name_of(past))
    ax.set_title(title or "Forecasts", parse_math=False)
    key_above(ax)
    return fig
