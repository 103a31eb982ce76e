"""The numbers in a series, in words. They say what can be seen, and never what to conclude from it."""

from dataclasses import dataclass

import numpy as np

from ...core.arguments import Array
from ...core.wording import counted
from .scale import Scale

FEW = 12  # points that are given one by one
LISTED = 64  # values in a row of spikes or bars that are all given
PARTS = 5  # stretches into which a long series is cut


@dataclass
class Reader:
    """Reads one panel. `band` is the shaded strip across it, and `circle` says that distance from 0 matters."""

    across: Scale
    up: Scale
    band: tuple[float, float] | None = None
    circle: bool = False

    def series(self, x: Array, y: Array, joined: bool) -> str:
        """A line if `joined`, and otherwise points, spikes or bars."""
        steps = np.diff(x)
        ordered = bool(np.all(steps > 0))
        even = ordered and len(x) > 2 and np.allclose(steps, steps[0]) and not self.circle
        if even and not joined and self.band:
            return self._against_band(x, y, *self.band)
        if even and len(x) <= (FEW if joined else LISTED) and np.ptp(y):
            return self._listed(x, y)
        if len(x) <= FEW:
            return "at " + ", ".join(map(self.point, x, y))
        if ordered:
            return self._curve(x, y)
        extent = f"spanning {self.across.span(x)} across and {self.up.span(y)} up"
        if joined:
            return f"from {self.point(x[0], y[0])} to {self.point(x[-1], y[-1])}, {extent}"
        slope = f", with correlation {np.corrcoef(x, y)[0, 1]:.2f}".replace("-", "−") if np.ptp(x) and np.ptp(y) else ""
        return f"{len(x)} of them, {extent}{slope}"

    def point(self, x: float, y: float) -> str:
        distance = f" at distance {self.across.number(np.hypot(x, y))} from 0" if self.circle else ""
        return f"({self.across(x)}, {self.up(y)}){distance}"

    def _pairs(self, x: Array, y: Array) -> str:
        return ", ".join(f"{self.up(value)} at {self.across(at)}" for at, value in zip(x, y, strict=True))

    def _listed(self, x: Array, y: Array) -> str:
        if self.across(x[1]) != self.across.number(x[1]):  # categories or dates, which cannot be counted off
            return self._pairs(x, y)
        return f"at {self.across.span(x)} in steps of {self.across.number(x[1] - x[0])}: {', '.join(map(self.up, y))}"

    def _against_band(self, x: Array, y: Array, low: float, high: float) -> str:
        """A correlogram: the lags that stand out, with their values, and all the values if there are few."""
        outside = np.flatnonzero((y < low) | (y > high))
        whole = self._listed(x, y) if len(x) <= 2 * FEW else f"at {self.across.span(x)}"
        if len(outside) in (0, len(x)):
            whole = self._in_order(x, y) if len(outside) else whole
            return f"{whole}; {'all are' if len(outside) else 'none is'} outside the band"
        if len(x) <= 2 * FEW:
            return f"{whole}; outside the band at {', '.join(map(self.across, x[outside]))}"
        largest = np.sort(outside[np.argsort(-np.abs(y[outside]), kind="stable")[:LISTED]])
        which = "" if len(largest) == len(outside) else f", the largest {LISTED} being"
        return f"{whole}; {len(outside)} outside the band{which}: {self._pairs(x[largest], y[largest])}"

    def _in_order(self, x: Array, y: Array) -> str:
        return self._listed(x, y) if len(x) <= LISTED else self._curve(x, y)

    def _curve(self, x: Array, y: Array) -> str:
        if self.up(y.min()) == self.up(y.max()):
            return f"level at {self.up(y[0])} from {self.across.span(x)}"
        moving = np.flatnonzero(np.abs(np.diff(y)) > 1e-9 * np.ptp(y))
        rising = np.diff(y)[moving] > 0
        turns = moving[1:][rising[1:] != rising[:-1]]
        if len(turns) > min(FEW, len(x) / 5):
            return self._rough(x, y)
        shown = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], PARTS)).clip(max=len(x) - 1))
        words = "through " + self._pairs(x[shown], y[shown])
        for name, found in {"peaks": turns[y[turns] > y[turns + 1]], "dips": turns[y[turns] < y[turns + 1]]}.items():
            words += f"; {name} to {self._pairs(x[found], y[found])}" if len(found) else ""
        return words

    def _rough(self, x: Array, y: Array) -> str:
        """Level, spread, smoothness and rhythm: what the eye takes from a time plot."""
        parts, top, bottom = np.array_split(y, PARTS), [y.argmax()], [y.argmin()]
        crossings = int(np.diff(y > y.mean()).sum())
        return (
            f"{len(x)} values from {self.across.span(x)}; highest {self._pairs(x[top], y[top])}, lowest "
            f"{self._pairs(x[bottom], y[bottom])}; by fifths, mean {', '.join(self.up(p.mean()) for p in parts)} and "
            f"standard deviation {', '.join(self.up.number(p.std()) for p in parts)}; "
            f"crosses its mean {counted(crossings, 'time')}{self._rhythm(x, y)}"
        )

    def _rhythm(self, x: Array, y: Array) -> str:
        """A cycle is named if it comes round five times, and towers over the frequencies on both sides of it."""
        time = np.arange(len(y))
        wave = (y - np.polyval(np.polyfit(time, y, 2), time)) * np.hanning(len(y))
        power = np.abs(np.fft.rfft(wave, 8 * len(y))) ** 2  # padded, so that 8 steps make one more cycle
        peak = 40 + power[40:].argmax()
        sides = [side for side in (power[max(peak - 96, 8) : peak - 16], power[peak + 17 : peak + 97]) if len(side)]
        if power[peak] < 0.1 * power.max() or power[peak] < 25 * max(side.mean() for side in sides):
            return ""
        return f"; repeats about every {8 * len(y) / peak:.0f} values"
