"""Small things to draw on one pair of axes, shared by the static figures and the explorers."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ..data.timeline import time_of, times_of
from ..theory.polynomials import Roots
from .date_ticks import DateLabels, DateTicks
from .style import BLUE, GREY, PALE, RED


def stems(
    ax: Axes, values: ArrayLike, first: float = 0, color: str = BLUE, label: str | None = None, marker: str = "o"
) -> None:
    """A spike at each lag. `values[0]` is drawn at lag `first`; a fraction sets a second series beside the first."""
    heights = np.asarray(values, dtype=float)
    lags = first + np.arange(len(heights))
    # One line, broken by NaN between spikes, draws far faster than one line for each.
    broken = np.column_stack([np.zeros_like(heights), heights, np.full_like(heights, np.nan)])
    ax.plot(np.repeat(lags, 3), broken.ravel(), color=color, solid_capstyle="butt")
    ax.plot(lags, heights, marker, color=color, markersize=3.5 if len(lags) < 40 else 2.2, label=label)


def noise_band(ax: Axes, n: int) -> None:
    """Shade ±2/√n, where about 95% of the sample correlations of white noise fall."""
    edge = 2 / np.sqrt(n)
    band = Rectangle((0, -edge), 1, 2 * edge, transform=ax.get_yaxis_transform(), zorder=0.8)
    band.set(facecolor=BLUE + "22", edgecolor="none")
    ax.add_artist(band)


def lag_axis(ax: Axes, period: int = 1, last: int = 0) -> None:
    """Label the x axis in whole lags, marking the seasons if at least two fit before lag `last`."""
    ax.set_xlabel("lag")
    ax.axhline(0, color=GREY, linewidth=0.8)
    if period > 1 and 2 <= last // period <= 12:
        ax.set_xticks(range(0, last + 1, period))
    else:
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def time_line(ax: Axes, x: Any, last: int = 0, **style: Any) -> None:
    """A series, or its `last` values, against its own time: years for dated data, otherwise its index or 1, …, n."""
    time, dated = time_of(x)[-last:], hasattr(times_of(x), "year")
    ax.plot(time, np.asarray(x, dtype=float)[-last:], **style)
    if dated and len(time) > 1 and np.ptp(time) < min(2, len(time) / 24):  # weeks, days or hours, for under two years
        ax.xaxis.set(major_locator=DateTicks(), major_formatter=DateLabels(), label_text="date")
    elif not isinstance(ax.xaxis.get_major_locator(), DateTicks):
        ax.set_xlabel("year" if dated else "time")
        ax.locator_params(axis="x", steps=[1, 2, 5, 10], integer=True, min_n_ticks=3)  # whole years, if three fit
        ax.ticklabel_format(axis="x", useOffset=False)


def unit_circle(ax: Axes, reach: float = 3) -> None:
    """The complex plane out to ±reach, with the unit disc shaded."""
    ax.add_patch(Circle((0, 0), 1, facecolor=PALE, edgecolor=GREY, zorder=0.8))
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", xlabel="real part", ylabel="imaginary part")


def roots(ax: Axes, z: Roots, marker: str = "o", color: str = RED, label: str | None = None) -> None:
    """Roots in the plane drawn by `unit_circle`. One that is out of view sits at the edge, with its modulus."""
    reach = 0.92 * ax.get_xlim()[1]
    far = np.maximum(np.abs(z.real), np.abs(z.imag)) / reach
    shown = z / np.maximum(far, 1)
    ax.plot(shown.real, shown.imag, marker, color=color, markersize=7, fillstyle="none", mew=1.6, label=label)
    for root, place in zip(z[far > 1], shown[far > 1], strict=True):
        inward = -0.1 if place.imag > 0 or marker == "o" and place.imag == 0 else 0.1
        side = "right" if place.real > 0 else "left"
        ax.text(place.real, place.imag + 2.5 * inward * reach, f"far: {abs(root):.3g}", ha=side, va="center",
                color=color, size=7.5)  # fmt: skip


def key_above(ax: Axes, **options: Any) -> None:
    """The legend in one row over the panel's right corner, where it hides no data."""
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0, **options)


def note(ax: Axes, text: str) -> None:
    """A sentence in the middle of a panel that has nothing true to show."""
    box = {"facecolor": "white", "edgecolor": "none"}
    ax.text(0.5, 0.5, text, transform=ax.transAxes, ha="center", va="center", color=RED, bbox=box)
