"""Estimated spectra and coherences."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..analysis.spectral import Coherence, Periodogram, periodogram
from ..core.arguments import as_flag
from ..core.tables import NOISE
from ..theory.arma import ARMA
from .marks import key_above
from .style import BLUE, GREY, ORANGE, PALE, RED, figure, name_of

FREQUENCY = "frequency (cycles per step)"
BROKEN = ("--", ":", "-.")  # for the models: only the estimate is solid


def plot_periodogram(estimate: Any, *models: Any, log: bool = True, level: float = 0.95) -> Figure:
    """An estimated spectrum, with a confidence band if it is smoothed.

    estimate: a result of `periodogram`, or a series, for its raw periodogram.
    models: spectra to draw over it: an `ARMA` in orange, or a fit from `fit_ar` or `fit_arima` in red.
    log: use a logarithmic scale, on which the band has the same height everywhere.
    level: the band's coverage at any one frequency.

    Returns the figure. R: `plot(spec.pgram(x))`, and `spec.ar(x)` for a fitted autoregression.

    >>> from stad57 import fit_ar, load
    >>> fig = plot_periodogram(periodogram(load("rec"), spans=9), fit_ar(load("rec"), 2))
    """
    if isinstance(estimate, Coherence):
        raise ValueError("This is a coherence. Draw it with plot_coherence.")
    if not all(isinstance(getattr(model, "model", model), ARMA) for model in models):
        raise ValueError("After the estimate come ARMA models or fits, such as fit_ar(x). Name the rest: log=False.")
    if any(len(model.orders.differencing) > 1 for model in models if hasattr(model, "orders")):
        raise ValueError("A model with differences has no spectrum. Use the differenced series, and a fit to that.")
    estimate = estimate if isinstance(estimate, Periodogram) else periodogram(estimate)
    grid, limits, log = np.linspace(0, 0.5, 1001), estimate.interval(level), as_flag(log, "log")
    curves = [getattr(model, "model", model).spectrum(grid) for model in models]
    smoothed = len(estimate.weights) > 1
    fig, ax = figure(height=2.9)
    ax.plot(estimate.frequency, estimate.density, color=BLUE, linewidth=1.2 if smoothed else 0.8, label="estimate")
    if smoothed:
        ax.fill_between(estimate.frequency, *limits, color=PALE, label=f"{100 * level:g}% interval")
    for i, (model, curve) in enumerate(zip(models, curves, strict=True)):
        colour, label = (ORANGE, model.name) if isinstance(model, ARMA) else (RED, f"fitted {model.model.name}")
        ax.plot(grid, curve, color=colour, linestyle=BROKEN[i % 3], linewidth=1.6, label=label)
    title = f"{'Smoothed periodogram' if smoothed else 'Periodogram'} of {name_of(estimate)}"
    ax.set(title=title, xlabel=FREQUENCY, ylabel="spectral density", xlim=(0, 0.5), yscale="log" if log else "linear")
    top = estimate.density.max()
    if log and estimate.density.min() < 1e-20 * top:  # rounding error would take up most of the axis
        ax.set_ylim(NOISE * top, 10 * top)
    if smoothed or models:
        key_above(ax, handlelength=2.6)
    return fig


def plot_coherence(estimate: Coherence, level: float = 0.95) -> Figure:
    """The squared coherence with its threshold for chance, and the phase wherever that threshold is passed.

    estimate: a result of `coherence`.
    level: the chance that unrelated series stay below the threshold, at any one frequency.

    Returns the figure. R: `plot(spec.pgram(cbind(x, y), spans), plot.type = "coherency")`, or `"phase"`.

    >>> from stad57 import coherence, load
    >>> fig = plot_coherence(coherence(load("soi"), load("rec"), spans=19))
    """
    if not isinstance(estimate, Coherence):
        raise ValueError("plot_coherence draws a result of coherence, as in plot_coherence(coherence(x, y, spans=9)).")
    threshold = estimate.threshold(level)
    clear = (estimate.squared_coherence > threshold) & (estimate.frequency < 0.5)  # at ½ it is 0 or ±π by symmetry
    fig, (above, below) = figure(2, 1, height=4, sharex=True)
    above.plot(estimate.frequency, estimate.squared_coherence, color=BLUE)
    above.axhline(threshold, color=GREY, linestyle="--", label=f"{100 * level:g}% threshold for unrelated series")
    above.set(title=f"Coherence of {name_of(estimate)}", ylabel="squared coherence", ylim=(0, 1.02))
    key_above(above)
    below.plot(estimate.frequency[clear], estimate.phase[clear], ".", color=BLUE)
    below.set(xlabel=FREQUENCY, ylabel="phase (radians)", xlim=(0, 0.5), ylim=(-3.4, 3.4))
    below.set_yticks([-np.pi, 0, np.pi], ["−π", "0", "π"])
    return fig
