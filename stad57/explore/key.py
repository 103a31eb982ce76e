"""A panel's key, which shows each series as it is drawn, so that it can be read without telling colours apart."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

Look = dict[str, Any]
MARKER = ("marker", "markerfacecolor", "markeredgewidth", "fillstyle")


def look_of(ax: Axes, colour: str) -> Look:
    """The dashes and marker of the panel's main line in this colour. A plain line or a filled shape gets a swatch."""
    lines = [line for line in ax.lines if line.get_color() == colour]
    # Of a series' lines, the one with most places along x is the series itself, not a guide. Of stems, it is the heads.
    line = max(lines, key=_prominence, default=None)
    if line is None or (line.get_linestyle(), line.get_marker()) == ("-", "None"):
        return {"color": colour, "linewidth": 3}
    look = {name: getattr(line, f"get_{name}")() for name in ("color", "linestyle", "linewidth", *MARKER)}
    return look | {"markersize": min(max(line.get_markersize(), 4), 7)}


def _prominence(line: Line2D) -> tuple[int, bool]:
    x = np.asarray(line.get_xdata())
    return int((x[1:] != x[:-1]).sum()), line.get_marker() != "None"


def show_key(ax: Axes, looks: Mapping[str, Look]) -> Legend:
    """Put the key above the panel, at the right, in place of any that is there."""
    handles = [Line2D([], [], **look) for look in looks.values()]
    compact: dict[str, Any] = {
        "borderaxespad": 0,
        "columnspacing": 0.9,
        "handlelength": 1.5 if any(look.get("linestyle", "None") != "None" for look in looks.values()) else 0.8,
        "handletextpad": 0.5,
    }
    return ax.legend(handles, list(looks), loc="lower right", bbox_to_anchor=(1, 1), ncols=len(looks), **compact)
