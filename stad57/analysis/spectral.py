"""The periodogram, the coherence of two series, and the gain of a filter (lecture 17).

Frequencies are in cycles per step, from 0 to ½, and densities are on the scale of `ARMA.spectrum`.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtri

from ..core.arguments import (
    Array,
    as_choice,
    as_coefficients,
    as_count,
    as_flag,
    as_level,
    as_number,
    require_variation,
)
from ..core.tables import NOISE, Result, Table
from ..data.as_series import as_series
from .columns import side_by_side

MAX_VALUES = 1_000_000
MAX_SPAN = 5001  # smoothing by FFT would allow more, but its rounding error would swamp the low parts of a spectrum


@dataclass(frozen=True, repr=False, eq=False)
class Spectral(Result):
    """What every estimate has: its `frequency` grid, the smoother's `weights`, and its degrees of freedom, `df`."""

    frequency: Array
    weights: Array
    df: float
    nobs: int
    name: str

    @property
    def width(self) -> float:
        """The textbook's bandwidth, L/n: the band that is averaged. Unequal weights wₖ count as L = 1/Σwₖ²."""
        return float(self.frequency[0] / (self.weights @ self.weights))

    @property
    def bandwidth(self) -> float:
        """R's bandwidth: the standard deviation of the smoother, as a frequency. It is about `width`/√12."""
        k = np.arange(len(self.weights)) - len(self.weights) // 2
        return float(self.frequency[0] * np.sqrt(self.weights @ (k**2 + 1 / 12)))

    def _nearest(self, frequencies: ArrayLike) -> Any:
        wanted = as_coefficients(frequencies, "frequencies")
        if ((wanted <= 0) | (wanted > 0.5)).any():
            raise ValueError("Frequencies are in cycles per step, above 0 and up to 0.5. A cycle of 12 steps is 1/12.")
        return np.clip(np.rint(wanted / self.frequency[0]).astype(int), 1, len(self.frequency)) - 1

    def _rows(self, places: Any, **columns: Array) -> pd.DataFrame:
        frequency = pd.Index(self.frequency[places], name="frequency")
        chosen = {name: values[places] for name, values in columns.items()}
        return pd.DataFrame({"period": 1 / self.frequency[places], **chosen}, frequency)

    def _table(self, title: str, rows: pd.DataFrame, *notes: str) -> Table:
        facts = f"n = {self.nobs}, {self.df:.2f} degrees of freedom, a band {self.width:.3g} wide."
        return Table(title, {str(name): values for name, values in rows.reset_index().items()}, [facts, *notes])


@dataclass(frozen=True, repr=False, eq=False)
class Periodogram(Spectral):
    """An estimate of the spectral `density` at each `frequency`. `plot_periodogram` draws it."""

    density: Array

    def interval(self, level: float = 0.95) -> tuple[Array, Array]:
        """A confidence interval at each frequency, from df × estimate/truth ~ χ²(df).

        level: the coverage at any one frequency. It is less within half a band of 0 and ½, and at a sharp peak.

        Returns the lower and the upper limits.

        >>> lower, upper = periodogram([2, 4, 7, 5, 6, 3, 1, 4]).interval(0.9)
        """
        tail = (1 - as_level(level)) / 2
        return self.df * self.density / chdtri(self.df, tail), self.df * self.density / chdtri(self.df, 1 - tail)

    def at(self, frequencies: ArrayLike, level: float = 0.95) -> pd.DataFrame:
        """The estimate at the points of the grid that are nearest to these `frequencies`.

        level: the coverage of the intervals.

        Returns a table of the period, the density and its limits.

        >>> from stad57 import load
        >>> periodogram(load("soi")).at(1 / 12)["density"].round(2).tolist()
        [11.67]
        """
        lower, upper = self.interval(level)
        return self._rows(self._nearest(frequencies), density=self.density, lower=lower, upper=upper)

    @property
    def notes(self) -> list[str]:
        """Reasons to distrust the estimate."""
        notes = []
        if len(self.weights) == 1:
            notes.append("Unsmoothed values stay noisy however long the series is. Smooth them with spans.")
        if self.nobs >= 50 and self.density[: len(self.weights) // 2 + 3].sum() > 0.6 * self.density.sum():
            notes.append(
                "Most of the variance is in the very slowest cycles. If the series wanders or has a curved trend, it "
                "has no spectrum: difference it first. Otherwise use a taper, and less smoothing."
            )
        return notes

    def summary(self) -> Table:
        """The tallest peaks, with 95% intervals."""
        peaks = self.frequency[_peaks(self.density, len(self.weights) // 2)]
        kind = "Smoothed periodogram" if len(self.weights) > 1 else "Periodogram"
        return self._table(f"{kind} of {self.name}: tallest peaks, with 95% intervals", self.at(peaks), *self.notes)


@dataclass(frozen=True, repr=False, eq=False)
class Coherence(Spectral):
    """The `squared_coherence` and the `phase`, in radians, at each `frequency`. `plot_coherence` draws them."""

    squared_coherence: Array
    phase: Array

    def threshold(self, level: float = 0.95) -> float:
        """The squared coherence that unrelated series stay below, at any one frequency, with probability `level`.

        Returns 1 − (1 − level)^(1/(L − 1)), where L = df/2.

        >>> from stad57 import load
        >>> round(coherence(load("soi"), load("rec"), 19, kernel="daniell").threshold(), 3)
        0.162
        """
        return float(1 - (1 - as_level(level)) ** (1 / (self.df / 2 - 1)))

    def at(self, frequencies: ArrayLike) -> pd.DataFrame:
        """The estimates at the points of the grid that are nearest to these `frequencies`.

        Returns a table of the period, the squared coherence and the phase.

        >>> from stad57 import load
        >>> table = coherence(load("soi"), load("rec"), 19).at([1 / 48, 1 / 12])
        """
        return self._rows(self._nearest(frequencies), squared_coherence=self.squared_coherence, phase=self.phase)

    def summary(self) -> Table:
        """The tallest peaks, and what chance alone would give."""
        peaks = self.frequency[_peaks(self.squared_coherence, len(self.weights) // 2)]
        chance = f"Unrelated series exceed {self.threshold():.3f} at about 1 frequency in 20."
        return self._table(f"Coherence of {self.name}: tallest peaks", self.at(peaks), chance)


def _peaks(values: Array, reach: int, count: int = 3) -> list[int]:
    """Where the tallest local maxima are, leaving out any within `reach` places of a taller one."""
    padded = np.pad(values, 1)
    tops = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]) & (values >= NOISE * values.max()))
    found: list[int] = []
    while len(tops) and len(found) < count:
        found.append(tops[values[tops].argmax()])
        tops = tops[np.abs(tops - found[-1]) > reach]
    return found


def _smoother(spans: Any, kernel: str, size: int) -> Array:
    """The weights of one moving average for each span, applied in turn."""
    modified = as_choice(kernel, "kernel", "modified daniell", "daniell") != "daniell"
    widths = [] if spans is None else as_coefficients(spans, "spans").tolist()
    halves = [as_count(width, "each span", low=1) // 2 for width in widths]
    if (total := 2 * sum(halves) + 1) > min(size, MAX_SPAN):
        raise ValueError(
            f"These spans average {total:,} frequencies, and the limit here is {min(size, MAX_SPAN):,}. "
            "Use smaller ones: about √n is a good start."
        )
    weights = np.ones(1)
    for m in filter(None, halves):
        box = np.convolve(np.ones(2 * m), [0.5, 0.5]) if modified else np.ones(2 * m + 1)
        weights = np.convolve(weights, box / box.sum())
    return weights


def _smooth(ordinates: Any, weights: Array) -> Any:
    """The circular moving average, at frequencies above 0 and up to ½."""
    # Removing the mean has emptied frequency 0, and that hole must not drag its neighbours down.
    filled = np.append((ordinates[1] + ordinates[-1]) / 2, ordinates[1:])
    wrapped = np.pad(filled, len(weights) // 2, "wrap")
    return np.convolve(wrapped[1 : len(filled) // 2 + len(weights)], weights, "valid")


def _transform(values: Any, name: str, taper: float, detrend: bool, pad: bool) -> tuple[Any, float]:
    """The DFT, scaled so that its squared modulus is the periodogram, and the degrees of freedom of one ordinate."""
    from scipy.fft import fft, next_fast_len

    x = as_series(values, name, at_least=4)
    n, taper = len(x), as_number(taper, "taper")
    if n > MAX_VALUES:
        raise ValueError(f"A spectrum takes at most {MAX_VALUES:,} values, and {name} has {n:,}. Use a stretch of it.")
    if not 0 <= taper <= 0.5:
        raise ValueError(f"taper is the share of each end that is tapered, from 0 to 0.5, not {taper:g}.")
    require_variation(x, "its share at each frequency")
    rest, time = x - x.mean(), np.arange(n) - (n - 1) / 2
    if as_flag(detrend, "detrend"):
        rest -= time * (time @ rest) / (time @ time)
        if np.abs(rest).max() <= NOISE * np.ptp(x):
            raise ValueError(f"{name} is a straight line, so detrending leaves nothing. Check that it is the series.")
    if m := int(n * taper):
        bell = (1 - np.cos(np.pi * (np.arange(m) + 0.5) / m)) / 2
        rest *= np.concatenate([bell, np.ones(n - 2 * m), bell[::-1]])
    mean_square, mean_fourth = 1 - 5 * taper / 4, 1 - 93 * taper / 64  # of the taper, for large n
    size = next_fast_len(n, real=True) if as_flag(pad, "pad") else n
    return fft(rest, size) / np.sqrt(n * mean_square), 2 * mean_square**2 / mean_fourth * n / size


def _grid(size: int) -> Array:
    return np.arange(1, size // 2 + 1) / size


def _name(x: Any, default: str) -> str:
    return str(getattr(x, "name", None) or default)


def periodogram(
    x: Any,
    spans: Any = None,
    taper: float = 0.0,
    detrend: bool = True,
    pad: bool = True,
    kernel: str = "modified daniell",
) -> Periodogram:
    """Estimate the spectral density by I(ω) = |Σ xₜ exp(−2πiωt)|²/n, or by its averages over nearby frequencies.

    x: the series.
    spans: how many frequencies to average, or several such numbers to apply in turn. An even one is raised by 1.
    taper: the share of each end to fade out, from 0 to 0.5. R's default is 0.1.
    detrend: remove a straight line. If False, remove only the mean.
    pad: add zeros until the length is a product of 2, 3 and 5, which is R's `fast`.
    kernel: "modified daniell" gives half weight to the two ends of a span, and "daniell" weights all alike.

    Returns the `frequency` in cycles per step, the `density`, its `df`, `interval()` and `at(frequencies)`.
    R: `spec.pgram(as.numeric(x), spans, taper = 0)`.

    >>> from stad57 import load
    >>> estimate = periodogram(load("soi"), spans=9, kernel="daniell")
    >>> round(estimate.df, 2), estimate.at(1 / 12)["density"].round(2).tolist()
    (16.99, [1.43])
    """
    d, df = _transform(x, "x", taper, detrend, pad)
    h = _smoother(spans, kernel, len(d))
    return Periodogram(_grid(len(d)), h, float(df / (h @ h)), len(x), _name(x, "x"), _smooth(np.abs(d) ** 2, h))


def coherence(
    x: Any,
    y: Any,
    spans: Any,
    taper: float = 0.0,
    detrend: bool = True,
    pad: bool = True,
    kernel: str = "modified daniell",
) -> Coherence:
    """Estimate |f_xy(ω)|²/(f_x(ω) f_y(ω)): the squared correlation of two series, frequency by frequency.

    x, y: the series. Dated series are matched on the times that they share.
    spans, taper, detrend, pad, kernel: as for `periodogram`. Smoothing is needed, since without it the answer is 1.

    Returns the `frequency`, the `squared_coherence`, the `phase`, which is 2πωj if y is x delayed by j steps, and a
    `threshold()` for chance. R: `spec.pgram(cbind(as.numeric(x), as.numeric(y)), spans, taper = 0)`.

    >>> from stad57 import load
    >>> both = coherence(load("soi"), load("rec"), spans=19, kernel="daniell")
    >>> both.at(1 / 12)["squared_coherence"].round(2).tolist()
    [0.76]
    """
    pair = side_by_side([("x", x), ("y", y)])
    (a, df), (b, _) = (_transform(pair[name], name, taper, detrend, pad) for name in "xy")
    h = _smoother(spans, kernel, len(a))
    if df / (h @ h) <= 2:
        raise ValueError("Without smoothing, any two series have coherence 1. Give wider spans, such as spans=9.")
    cross = _smooth(a * b.conj(), h)
    sizes = [np.sqrt(_smooth(np.abs(d) ** 2, h)) for d in (a, b)]
    shared = np.all([size > NOISE * size.max() for size in sizes], axis=0)  # elsewhere there is only rounding error
    squared = np.divide(np.abs(cross), sizes[0] * sizes[1], out=np.zeros(len(cross)), where=shared) ** 2
    names = f"{_name(x, 'x')} and {_name(y, 'y')}"
    return Coherence(_grid(len(a)), h, float(df / (h @ h)), len(pair), names, squared.clip(0, 1), np.angle(cross))


def filter_gain(weights: ArrayLike, frequency: ArrayLike) -> Any:
    """The gain |Σⱼ aⱼ exp(−2πiωj)| of the filter yₜ = Σⱼ aⱼxₜ₋ⱼ. Its square multiplies the spectrum.

    weights: the aⱼ at consecutive lags, with zeros for any that are skipped. Where they start makes no difference.
    frequency: ω, in cycles per step; one or several.

    Returns the factor by which the filter multiplies the amplitude of a wave of each frequency.

    >>> filter_gain([1, -1], [0, 1 / 6, 1 / 2]).round(6)
    array([0., 1., 2.])
    """
    a, omega = as_coefficients(weights, "weights"), as_coefficients(frequency, "frequency")
    if not len(a):
        raise ValueError("weights must hold at least one number, such as [1, -1] for a difference.")
    gain = np.abs(np.polyval(a, np.exp(2j * np.pi * omega)))
    return gain if np.ndim(frequency) else float(gain[0])
