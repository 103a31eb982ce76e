"""Positions on an axis, as someone would read them off it."""

from math import floor, isclose, log10

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import LogFormatter, ScalarFormatter

from ...core.tables import untied


def _is_number(label: str, position: float) -> bool:
    try:
        return isclose(float(label.replace("−", "-")), position, rel_tol=0.05, abs_tol=1e-9)
    except ValueError:
        return False


class Scale:
    """Call it on a position. A number is as exact as the eye could make it; dates and categories go by their ticks."""

    def __init__(self, axis: Axis) -> None:
        self.name = " ".join(axis.get_label_text().split())
        self.low, self.high = sorted(axis.get_view_interval())
        self.log = axis.get_scale() == "log"
        self._decimals = 2 - floor(log10(self.high - self.low))
        self._words: dict[float, str] = {}
        if not isinstance(formatter := axis.get_major_formatter(), ScalarFormatter | LogFormatter):
            ticks = list(axis.get_majorticklocs())
            labels = {at: text for at, text in zip(ticks, formatter.format_ticks(ticks), strict=True) if text.strip()}
            if not any(_is_number(text, at) for at, text in labels.items()):
                self._words = {at: " ".join(text.split()) for at, text in labels.items()}

    def __call__(self, position: float) -> str:
        if not self._words:
            return self.number(position)
        tick = min(self._words, key=lambda at: abs(at - position))
        return ("" if abs(tick - position) <= 0.01 * (self.high - self.low) else "near ") + self._words[tick]

    def number(self, value: float) -> str:
        """A distance along the axis, or a position on a numbered one."""
        if not np.isfinite(value):
            return "missing"
        value = untied(float(value))
        rounded = float(f"{value:.3g}") if self.log else round(value, max(self._decimals, 0))
        return f"{rounded + 0.0:.10g}".replace("-", "−")

    def span(self, values: np.ndarray) -> str:
        low, high = self(np.nanmin(values)), self(np.nanmax(values))
        return low if low == high else f"{low} to {high}"

    def __str__(self) -> str:
        return f"{self.name} from {self(self.low)} to {self(self.high)}".strip() + " on a log scale" * self.log
