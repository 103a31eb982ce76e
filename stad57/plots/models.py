"""Figures of what an ARMA model implies."""

from __future__ import annotations

from textwrap import fill

import numpy as np
from matplotlib.figure import Figure

from ..core.arguments import MAX_STEPS, as_choice, as_count
from ..theory.arma import ARMA
from . import marks
from .style import DASHES, GREEN, GREY, ORANGE, RED, figure

SEQUENCES = {
    "acf": ("ACF", "correlation"),
    "pacf": ("PACF", "partial correlation"),
    "acvf": ("Autocovariance", "covariance"),
    "psi": ("ψ weights", "weight"),
    "pi": ("π weights", "weight"),
}


def _require_models(models: tuple[ARMA, ...]) -> None:
    if not models or not all(isinstance(model, ARMA) for model in models):
        raise ValueError("Pass ARMA models, such as ARMA(phi=[0.5]) or fit.model, and any other argument by name.")


def plot_model(*models: ARMA, max_lag: int = 20, show: tuple[str, ...] = ("acf", "pacf")) -> Figure:
    """What ARMA models imply at each lag, with a row for each model.

    models: one or more `ARMA` models.
    max_lag: the last lag.
    show: any of "acf", "pacf", "acvf", "psi" and "pi".

    Returns the figure.

    >>> from stad57 import ARMA
    >>> fig = plot_model(ARMA(phi=[0.8]), ARMA(theta=[0.8]))
    """
    _require_models(models)
    show = tuple(as_choice(name, "show", *SEQUENCES) for name in ([show] if isinstance(show, str) else show))
    max_lag = as_count(max_lag, "max_lag", high=MAX_STEPS)
    values = [[getattr(model, name)(max_lag) for name in show] for model in models]
    fig, axes = figure(len(models), len(show), height=0.6 + 1.75 * len(models), squeeze=False)
    for row, model, sequences in zip(axes, models, values, strict=True):
        for ax, name, sequence in zip(row, show, sequences, strict=True):
            title, ylabel = SEQUENCES[name]
            first = int(name == "pacf")
            marks.stems(ax, sequence[first:], first, color=ORANGE)
            marks.lag_axis(ax, model.period, max_lag)
            ax.set_title(fill(f"{title} of {model.equation}", 92 // len(show)) if ax is row[0] else title)
            ax.set_ylabel(ylabel)
            if "correlation" in ylabel:
                ax.set_ylim(-1.08, 1.08)
    return fig


def plot_roots(*models: ARMA) -> Figure:
    """Each model's AR and MA roots, around the unit circle.

    models: one or more `ARMA` models.

    Returns the figure.

    >>> from stad57 import ARMA
    >>> fig = plot_roots(ARMA(phi=[1.5, -0.75]))
    """
    _require_models(models)
    fig, axes = figure(1, len(models), height=3.1, squeeze=False)
    for ax, model in zip(axes[0], models, strict=True):
        moduli = np.abs([*model.ar_roots, *model.ma_roots])
        marks.unit_circle(ax, reach=float(np.clip(1.25 * moduli.max(initial=0), 2, 6)))
        key = []
        for roots, marker, colour, label in [(model.ar_roots, "o", RED, "AR"), (model.ma_roots, "x", GREEN, "MA")]:
            if len(roots):
                marks.roots(ax, roots, marker, colour, f"{label} roots")
                key.append(f"{label} roots are\n{'circles' if marker == 'o' else 'crosses'}")
        ax.set_title(model.equation, size=9)
        # The key is in words, since a legend's marker would look like one more root.
        ax.text(1.04, 0.5, "\n\n".join(key), transform=ax.transAxes, va="center", size=8)
    return fig


def plot_spectrum(*models: ARMA) -> Figure:
    """Each model's spectral density, from frequency 0 to ½.

    models: one or more `ARMA` models.

    Returns the figure. R: `astsa::arma.spec(phi, theta)`.

    >>> from stad57 import ARMA
    >>> fig = plot_spectrum(ARMA(phi=[1.5, -0.75]))
    """
    _require_models(models)
    frequency = np.linspace(0, 0.5, 501)
    densities = [model.spectrum(frequency) for model in models]
    fig, ax = figure(height=2.8)
    for i, (model, density) in enumerate(zip(models, densities, strict=True)):
        colour = ORANGE if i < len(DASHES) else GREY  # the dashes tell models apart, until they run out
        ax.plot(frequency, density, color=colour, linewidth=1.6, linestyle=DASHES[i % 4], label=model.equation)
    ax.set(title="Spectrum", xlabel="frequency (cycles per step)", ylabel="spectral density", xlim=(0, 0.5))
    ax.legend(handlelength=3)
    return fig
