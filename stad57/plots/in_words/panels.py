"""What each panel of a figure holds, found from its artists, so that any matplotlib figure can be described."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PathCollection, QuadMesh
from matplotlib.colors import to_rgb
from matplotlib.container import BarContainer
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.lines import AxLine, Line2D
from matplotlib.patches import Circle, Patch, StepPatch

from ...core.arguments import Array
from ...core.mathml import to_text
from ..style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from .scale import Scale
from .shapes import FEW, Reader

COLOURS = {BLUE: "blue", ORANGE: "orange", GREEN: "green", RED: "red", PURPLE: "purple", SKY: "light blue"}
COLOURS |= {INK: "black", GREY: "grey", "#BBBBBB": "grey", "#FFFFFF": "white", "#0000FF": "blue", "#FF0000": "red"}
COLOURS |= {"#008000": "green", "#FF7F0E": "orange", "#800080": "purple", "#FFFF00": "yellow"}
DASHES = {"--": "dashed ", ":": "dotted ", "-.": "dash-dotted "}
MARKERS = {"x": "crosses", "+": "crosses", "s": "squares", "^": "triangles", "D": "diamonds", "*": "stars"}
CROWD = 6  # more lines than this, of one look, are described together


def alt_text(figure: Figure) -> str:
    """A figure in words: its panels and axes, the shape of each series, and the lags that leave a shaded band.

    figure: any matplotlib figure. To give it words of your own, set `figure.alt = "..."` before it is shown.

    Returns the text, which is also what a screen reader is given for the picture in a notebook.

    >>> from stad57 import ARMA, plot_model
    >>> alt_text(plot_model(ARMA(phi=[0.5]), max_lag=3, show="acf"))
    'ACF of ... Orange spikes: at 0 to 3 in steps of 1: 1, 0.5, 0.25, 0.13.'
    """
    if not isinstance(figure, Figure):
        raise ValueError("alt_text describes a figure, as in alt_text(plot_acf(x)) or alt_text(plt.gcf()).")
    return str(getattr(figure, "alt", "")) or _whole(figure, detailed=True)


def outline(figure: Figure) -> str:
    """The panels' titles, axes and keys alone, which stay true while the data move."""
    return _whole(figure, detailed=False)


def _whole(figure: Figure, detailed: bool) -> str:
    axes = [ax for ax in figure.axes if ax.get_visible() and ax.get_label() != "<colorbar>"]
    axes = [ax for ax in axes if ax.axison or ax.has_data() or ax.texts]
    axes.sort(key=lambda ax: (spec.rowspan.start, spec.colspan.start) if (spec := ax.get_subplotspec()) else (99, 99))
    sentences = [text.get_text() for text in figure.texts]
    for number, ax in enumerate(axes, 1):
        title = ax.get_title("left") or ax.get_title() or ax.get_title("right")
        sentences.append(f"Panel {number} of {len(axes)}: {title}".rstrip(": ") if len(axes) > 1 else title)
        try:
            with warnings.catch_warnings(action="ignore"):  # a warning in a test cell would cost its marks
                sentences += _contents(ax) if detailed else _labels(ax)
        except Exception:  # an artist that cannot be read must never keep its picture from being shown
            sentences += [*_labels(ax), "Its contents could not be put into words"]
    plain = (" ".join(to_text(s.replace(r"\$", "\0")).replace("\0", "$").split()) for s in sentences)
    return " ".join(s.rstrip(".") + "." for s in plain if s) or "An empty figure."


def _labels(ax: Axes) -> list[str]:
    key = [text.get_text() for text in legend.get_texts()] if (legend := ax.get_legend()) else []
    named = {"Across": ax.get_xlabel(), "Up": ax.get_ylabel(), "Key": "; ".join(key)}
    return [f"{part}: {words}" for part, words in named.items() if words]


def _contents(ax: Axes) -> Iterator[str]:
    reader = Reader(Scale(ax.xaxis), Scale(ax.yaxis))
    if ax.axison:
        yield f"Across: {reader.across}. Up: {reader.up}"
    bars = [container for container in ax.containers if isinstance(container, BarContainer)]
    in_bars = {bar for container in bars for bar in container}
    yield from _counted([_patch(ax, patch, reader) for patch in ax.patches if patch not in in_bars], "shapes")
    yield from (_bars(container, reader) for container in bars if container and container[0].axes)
    yield from _counted([_collection(ax, each, reader) for each in ax.collections], "layers")
    yield from (_grid(image.get_array()) for image in ax.images)
    yield from _lines(ax, reader)
    for text in ax.texts[: 3 * FEW]:
        at = getattr(text, "xy", text.get_position())
        placed = ax.axison and getattr(text, "xycoords", text.get_transform()) in ("data", ax.transData)
        if text.get_text():
            where = f" at ({reader.across(ax.convert_xunits(at[0]))}, {reader.up(ax.convert_yunits(at[1]))})"
            yield f"Text{where * placed}: {text.get_text()}"


def _counted(sentences: list[str], things: str) -> list[str]:
    found = list(dict.fromkeys(filter(None, sentences)))
    return found if len(found) <= FEW else [*found[:3], f"And {len(found) - 3} more {things}"]


def _colour(colour: Any) -> str:
    return COLOURS[min(COLOURS, key=lambda known: np.square(np.subtract(to_rgb(known), to_rgb(colour))).sum())]


def _named(artist: Any, look: str) -> str:
    """A series goes by its label, or by the entry of its colour in the key. Its look is what the prose calls it."""
    label = artist.get_label() or "_"
    if label.startswith("_") and isinstance(artist, Line2D) and artist.axes and (legend := artist.axes.get_legend()):
        owned = {line.get_label() for line in artist.axes.lines}
        for handle, text in zip(legend.legend_handles, legend.get_texts(), strict=False):
            if isinstance(handle, Line2D) and text.get_text() not in owned:
                label = text.get_text() if to_rgb(handle.get_color()) == to_rgb(artist.get_color()) else label
    return look.capitalize() if label.startswith("_") else f"{label} ({look})"


def _finite(points: Any) -> tuple[Array, Array]:
    points = np.ma.filled(np.ma.asarray(points, dtype=float), np.nan).reshape(-1, 2)
    x, y = points[np.isfinite(points).all(axis=1)].T
    return x, y


def _is_stems(line: Line2D) -> bool:
    """Whether it is the broken line that `marks.stems` draws under its points."""
    x, y = np.asarray(line.get_xydata()).T
    return len(x) > 0 and len(x) % 3 == 0 and bool(np.isnan(y[2::3]).all() and (x[::3] == x[1::3]).all())


def _lines(ax: Axes, reader: Reader) -> Iterator[str]:
    alike, spikes = defaultdict(list), False
    for line in ax.lines:
        x, y = _finite(line.get_xydata())
        if not len(x) or not line.get_visible():
            continue
        joined = line.get_linestyle() != "None" and len(x) > 1
        if spikes and np.abs(x - x.round()).max() < 0.3:  # nudged aside, to stand next to another series
            x = x.round()
        dots = "circles" if line.get_fillstyle() == "none" else "points"
        noun = "spikes" if spikes else MARKERS.get(str(line.get_marker()), dots)
        stroke = DASHES.get(str(line.get_linestyle()), "") + "line"
        look = f"{_colour(line.get_color())} {stroke if joined else noun}"
        if isinstance(line, AxLine):
            (x1, y1), slope = np.asarray(line.get_xy1()), line.get_slope()
            end = f"with slope {slope:.3g}" if slope is not None else f"and {reader.point(*line.get_xy2())}"
            yield f"{_named(line, look)}: straight, through {reader.point(x1, y1)} {end}"
        elif line.get_transform() is ax.get_yaxis_transform():
            if y[0] or not str(line.get_label()).startswith("_"):
                yield f"{_named(line, look)}: horizontal, at {reader.up(y[0])}"
        elif line.get_transform() is ax.get_xaxis_transform():
            yield f"{_named(line, look)}: vertical, at {reader.across(x[0])}"
        elif not _is_stems(line):
            alike[_named(line, look)].append((x, y, joined))
        spikes = _is_stems(line)
    for name, lines in alike.items():
        if len(lines) <= CROWD:
            yield from (f"{name}: {reader.series(*line)}" for line in lines)
        else:
            starts, ends = (reader.up.span(np.array([y[end] for _, y, _ in lines])) for end in (0, -1))
            yield f"{name}, {len(lines)} times over: starting from {starts}, and ending from {ends}"


def _patch(ax: Axes, patch: Patch, reader: Reader) -> str:
    if isinstance(patch, Circle):
        words = f"A circle of radius {patch.radius:.3g} about {reader.point(*np.asarray(patch.center))}"
        reader.circle = not np.any(patch.center)
        return words
    if isinstance(patch, StepPatch):
        heights, edges, _ = patch.get_data()
        return f"{_named(patch, 'bars')}: {reader.series((edges[1:] + edges[:-1]) / 2, heights, False)}"
    x, y = _finite(patch.get_patch_transform().transform(patch.get_path().vertices))
    if patch.get_data_transform() is ax.get_yaxis_transform():
        reader.band = y.min(), y.max()
        return f"{_named(patch, 'shaded band')}: from {reader.up.span(y)}"
    if patch.get_data_transform() is ax.get_xaxis_transform():
        return f"{_named(patch, 'shaded strip')}: from {reader.across.span(x)} across"
    return _region(patch, x, y, reader) if patch.get_data_transform() is ax.transData else ""


def _region(artist: Any, x: Array, y: Array, reader: Reader) -> str:
    """An interval around a curve, or any other filled shape: how tall it is at its ends, its middle and its top."""
    if not len(x):
        return ""
    places = np.unique(x)
    places = np.sort([*places[[0, len(places) // 2, -1]], x[y.argmax()]])
    slices = (f"{reader.up.span(y[x == at])} at {reader.across(at)}" for at in places)
    return f"{_named(artist, 'shaded area')}: {', '.join(dict.fromkeys(slices))}"


def _bars(bars: BarContainer, reader: Reader) -> str:
    x, y = _finite([bar.get_center() for bar in bars])
    if bars.orientation == "horizontal":
        x, reader = y, Reader(reader.up, reader.across)
    look = f"{_colour(bars[0].get_facecolor())} bars"
    return f"{_named(bars, look)}: {reader.series(x, np.asarray(bars.datavalues, dtype=float), False)}"


def _collection(ax: Axes, drawn: Collection, reader: Reader) -> str:
    if isinstance(drawn, QuadMesh):
        return _grid(drawn.get_array())
    if isinstance(drawn, PathCollection):
        x, y = _finite(drawn.get_offsets())
        return f"{_named(drawn, 'points')}: {reader.series(x, y, False)}" if len(x) else ""
    outlines = [np.asarray(path.vertices) for path in drawn.get_paths() if len(path)]
    if not outlines:
        return ""
    x, y = _finite(np.vstack(outlines))
    if isinstance(drawn, ContourSet):
        x, y = _finite(min(outlines, key=lambda ring: np.ptp(ring, axis=0).prod()))
        return f"Contours: the smallest spans {reader.across.span(x)} across and {reader.up.span(y)} up"
    if isinstance(drawn, LineCollection):
        up = f" and {reader.up.span(y)} up" if drawn.get_transform() is ax.transData else ""
        return f"{_named(drawn, 'lines')}: {len(outlines)} of them, spanning {reader.across.span(x)} across{up}"
    return _region(drawn, x, y, reader) if drawn.get_transform() is ax.transData else ""


def _grid(values: Any) -> str:
    if values.ndim != 2:
        return "An image"
    row, column = np.unravel_index(values.argmax(), values.shape)
    return (
        f"A shaded grid of {len(values)} rows and {values.shape[1]} columns, with values from {values.min():.3g} to "
        f"{values.max():.3g}, highest in row {row + 1}, column {column + 1}"
    )
