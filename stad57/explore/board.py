"""A figure that is drawn once, and then has only its moving parts drawn again."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from itertools import chain
from typing import Any, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray
from PIL import Image

from ..plots.in_words.panels import alt_text
from ..plots.marks import lag_axis
from ..plots.style import DPI, WIDTH
from .key import Look as Look
from .key import look_of, show_key

Limits = tuple[float, float]
Pixels = NDArray[Any]
T = TypeVar("T")
LAYERS_KEPT = 24  # a slider goes back and forth, and each takes about 0.3 MB


def _tick_label(value: float, position: float) -> str:
    text = f"{value:.5g}" if value == 0 or abs(value) >= 1e-3 else f"{value:.1e}".replace(".0e", "e")
    return text.replace("e+0", "e").replace("e-0", "e-").replace("e+", "e").replace("-", "−")


def _round_outwards(low: float, high: float) -> Limits:
    """Round limits that hold the data. They seldom change, so the axis keeps still and is seldom redrawn."""
    if not np.isfinite([low, high]).all():
        return -1, 1
    pad = 0.02 * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1
    ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low - pad, high + pad)
    step = ticks[1] - ticks[0]
    return (0 - 0.1 * step if low == 0 else ticks[0]), ticks[-1]


class Board:
    """Panels laid out by a mosaic, such as "AB;CC" for two above one. The height is in inches, at most 4.3.

    Whatever is drawn before the first frame is the backdrop, and stays. Whatever a frame draws lasts for that frame.
    """

    def __init__(self, mosaic: str, height: float = 2.9, widths: list[float] | None = None) -> None:
        self.figure = Figure((WIDTH, height), dpi=DPI, layout="constrained")
        self._canvas = FigureCanvasAgg(self.figure)
        self._panels: dict[Any, Axes] = self.figure.subplot_mosaic(mosaic, width_ratios=widths)
        self._backdrop: dict[Axes, tuple[set[Artist], Any]] = {}  # its artists, and the extent of their data
        self._keys: dict[Axes, tuple[Mapping[str, str | Look], dict[str, Look]]] = {}  # as given, and as shown
        self._free: list[tuple[Axes, str]] = []  # axes whose limits follow the data
        self._loose: dict[Axes, list[Artist]] = {}  # what must be drawn again when a panel's limits move
        self._still: Pixels | None = None  # a stored picture of everything else
        self._words: list[tuple[str, str, str]] = []  # the titles and labels in that picture
        self._layers: dict[Hashable, tuple[Pixels, Pixels]] = {}  # the loose parts and the keys, as last seen

    def panel(
        self,
        letter: str,
        title: str,
        xlabel: str = "",
        ylabel: str = "",
        xlim: Limits | None = None,
        ylim: Limits | None = None,
        key: Mapping[str, str | Look] | None = None,
    ) -> Axes:
        """Set up one panel. Limits left out follow the data.

        `key` makes a legend. It maps each label to a colour, and shows the dashes and marker of the line drawn in that
        colour. Or it maps it to arguments of `ax.plot`, such as `{"color": GREEN, "linestyle": "--"}`.
        """
        ax = self._panels[letter]
        ax.set_title(title, y=1)
        ax.set(xlabel=xlabel, ylabel=ylabel)
        ax.locator_params(nbins=5, steps=[1, 2, 5, 10])
        if xlabel == "lag":
            lag_axis(ax)
        if xlim:
            ax.set_xlim(xlim)
        if ylim:
            ax.set_ylim(ylim)
        if key:
            self._keys[ax] = key, {}
            self._match_key(ax)
        return ax

    def frame(self, draw: Callable[[], T]) -> tuple[Image.Image, T]:
        """Run `draw` and paint what it adds over the backdrop. Returns the picture, and what `draw` returned.

        The picture shares the canvas's memory, so use it before the next frame.
        """
        result = self._run(draw, self._paint)
        size = self._canvas.get_width_height()
        return Image.frombuffer("RGBX", size, self._canvas.buffer_rgba(), "raw", "RGBX", 0, 1), result

    def in_words(self, draw: Callable[[], Any]) -> str:
        """Run `draw`, and describe the frame instead of painting it."""
        words: list[str] = []
        self._run(draw, lambda added: words.append(alt_text(self.figure)))
        return words[0]

    def _run(self, draw: Callable[[], T], use: Callable[[list[Artist]], None]) -> T:
        """Run `draw`, hand the artists that it adds to `use`, and take them away again."""
        if not self._backdrop:
            self._settle()
        for ax, (_, extent) in self._backdrop.items():
            ax.dataLim.set(extent.frozen())
            ax.ignore_existing_data_limits = False
            ax.set_prop_cycle(None)
        for ax, name in self._free:
            getattr(ax, f"set_autoscale{name}_on")(True)
        try:
            result = draw()
            for ax in self._keys:
                self._match_key(ax)
            for ax, name in self._free:
                if getattr(ax, f"get_autoscale{name}_on")() and getattr(ax, f"get_{name}scale")() == "linear":
                    getattr(ax, f"set_autoscale{name}_on")(False)  # or matplotlib would first find limits of its own
                    getattr(ax, f"set_{name}lim")(_round_outwards(*getattr(ax.dataLim, f"interval{name}")))
        finally:
            added = [a for ax, (kept, _) in self._backdrop.items() for a in ax.get_children() if a not in kept]
            use(added)
            for artist in added:
                artist.remove()
        return result

    def _match_key(self, ax: Axes) -> None:
        """Make the panel's key again, if its lines no longer look as it shows them."""
        key, shown = self._keys[ax]
        looks = {label: look_of(ax, look) if isinstance(look, str) else look for label, look in key.items()}
        if looks != shown:
            legend = show_key(ax, looks)
            self._keys[ax] = key, looks
            if self._backdrop:
                self._backdrop[ax][0].add(legend)

    def release(self) -> None:
        """Let go of the stored pixels, which are nearly all of a board's memory. The next frame paints them again."""
        self._still, self._layers = None, {}
        # Every label remembers the renderer that drew it, so the old one must be shrunk: it cannot be dropped.
        RendererAgg.__init__(self._canvas.get_renderer(), 1, 1, DPI)
        self._canvas = FigureCanvasAgg(self.figure)

    def _settle(self) -> None:
        """Fix the layout for good, leaving room for the widest tick labels that a free axis may need."""
        axes = self.figure.axes
        self._backdrop = {ax: (set(ax.get_children()), ax.dataLim.frozen()) for ax in axes}
        self._free = [(ax, name) for ax in axes for name in "xy" if getattr(ax, f"get_autoscale{name}_on")()]
        roomy = [ax.yaxis for ax, name in self._free if name == "y" and ax.get_yscale() == "linear"]
        for axis in roomy:
            axis.set_major_formatter("−00000")
        if layout := self.figure.get_layout_engine():
            layout.execute(self.figure)
        self.figure.set_layout_engine("none")
        for axis in roomy:
            axis.set_major_formatter(_tick_label)
        for ax in axes:
            ax.apply_aspect()
            for name in "xy":
                ax.callbacks.connect(f"{name}lim_changed", partial(self._loosen, name=name))
        for ax, name in self._free:
            self._loosen(ax, name)

    def _loosen(self, ax: Axes, name: str) -> None:
        """Take an axis whose limits move out of the still picture, with all of the backdrop that is placed by it."""
        axis = getattr(ax, f"{name}axis")
        if not axis.get_animated():
            placed = [*ax.patches, *ax.lines, *ax.collections, *ax.images, *ax.texts, *ax.spines.values()]
            loose = [a for a in (ax.xaxis, ax.yaxis) if a is axis or a.get_animated()]
            self._loose[ax] = loose + [artist for artist in placed if artist in self._backdrop[ax][0]]
            for artist in self._loose[ax]:
                artist.set_animated(True)  # which leaves it out of a full drawing
            self._still = None

    def _paint(self, added: list[Artist]) -> None:
        """Paint the still picture, then a layer for each loose panel and each key, then what the frame added."""
        words = [(ax.get_title("left"), ax.get_xlabel(), ax.get_ylabel()) for ax in self._backdrop]
        keys: dict[Hashable, Any] = {(ax, repr(looks)): [ax.get_legend()] for ax, (_, looks) in self._keys.items()}
        views = {(ax, ax.get_xlim(), ax.get_ylim()): parts for ax, parts in self._loose.items()} | keys
        if self._still is None or words != self._words:
            for artist in chain(added, *keys.values()):
                artist.set_animated(True)
            self._canvas.draw()
            self._still, self._words, self._layers = self._pixels().copy(), words, {}
        layers = [self._layers.pop(view) if view in self._layers else self._layer(views[view]) for view in views]
        self._layers.update(zip(views, layers, strict=True))
        for view in list(self._layers)[:-LAYERS_KEPT]:
            del self._layers[view]
        pixels = self._pixels()
        pixels[:] = self._still
        for places, colours in layers:
            pixels[places] = colours
        self._draw(added)

    def _layer(self, parts: list[Artist]) -> tuple[Pixels, Pixels]:
        """The pixels that these parts change in the still picture: their places, and their colours."""
        pixels = self._pixels()
        pixels[:] = self._still
        self._draw(parts)
        places = np.flatnonzero(pixels != self._still)
        return places, pixels[places]

    def _pixels(self) -> Pixels:
        """The canvas's own memory, with one number for each pixel."""
        return np.asarray(self._canvas.get_renderer().buffer_rgba()).view(np.uint32).ravel()

    def _draw(self, artists: list[Artist]) -> None:
        renderer = self._canvas.get_renderer()
        for artist in sorted(artists, key=Artist.get_zorder):
            artist.draw(renderer)
