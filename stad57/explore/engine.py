"""The engine behind every explorer: it joins controls to a board, and sends each frame to the browser."""

import re
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from textwrap import fill
from typing import Any, NamedTuple

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..core.saved_widget import SavedWidget
from ..plots.in_words.panels import outline
from ..plots.style import DPI, WIDTH, png_bundle
from .ahead import FRAMES_KEPT, Frame, Neighbours
from .ahead import work_ahead as work_ahead
from .board import Board
from .controls import STEPPED, positions_of, values_of

BOARDS_KEPT = 5  # enough for any one lecture
_recent: list[Board] = []


class Caption(NamedTuple):
    """The words above a frame: the model's equation, and what to conclude. Both are plain text."""

    equation: str
    verdict: str


def _true_minus(text: str) -> str:
    """Python writes negative numbers with a hyphen."""
    return re.sub(r"(?<![^\W\d])-(?=\d)", "−", text)


def _keep(board: Board) -> None:
    """Let only the boards drawn last keep their pixels.

    ipywidgets holds every widget until the kernel stops, even after its cell is run again. Closing the old one would
    be unsafe, since a variable, a copied cell or an undone deletion can still show it.
    """
    _recent[:] = [*(other for other in _recent if other is not board), board]
    if len(_recent) > BOARDS_KEPT:
        _recent.pop(0).release()


class Screen(anywidget.AnyWidget):
    """Shows a frame under its caption, and reports where the pointer is dragged."""

    _esm = Path(__file__).with_name("screen.js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("screen.css").read_text(encoding="utf-8")

    jpeg = traitlets.Bytes().tag(sync=True)
    equation = traitlets.Unicode().tag(sync=True)
    verdict = traitlets.Unicode().tag(sync=True)
    description = traitlets.Unicode().tag(sync=True)  # what the picture shows, at any setting
    reading = traitlets.Unicode().tag(sync=True)  # this frame in words, or nothing until the controls come to rest
    drawn: Any = traitlets.Dict().tag(sync=True)  # each control's position in this frame, by its widget's id
    keeps = traitlets.Int().tag(sync=True)  # how many frames the browser may keep; with none, none is drawn ahead
    size: Any = traitlets.List().tag(sync=True)
    pad: Any = traitlets.List().tag(sync=True)  # left, bottom, width and height of the panel that takes drags
    pointer: Any = traitlets.List().tag(sync=True, echo_update=False)  # across and up that panel, from 0 to 1


class Explorer(SavedWidget, widgets.VBox):
    """Controls above a picture that follows them.

    `draw` takes the controls' values by name, draws on the board's panels with ordinary matplotlib calls, and returns
    a `Caption`. With `drag=(panel, "a", "b")`, dragging in that panel moves the sliders a and b.

    If a frame depends on the controls alone, as in all of the course's explorers, `draw_ahead()` makes moves quicker.
    """

    def __init__(
        self,
        board: Board,
        draw: Callable[..., Caption],
        drag: tuple[Axes, str, str] | None = None,
        **controls: widgets.Widget,
    ) -> None:
        self.board, self.controls, self._draw, self.drag = board, controls, draw, drag
        self.screen = Screen(size=[100 * inches for inches in board.figure.get_size_inches().tolist()])
        self._shown: dict[str, Any] | None = None
        self._holding = False
        self._neighbours = Neighbours(controls, self._render, self.screen)
        row = widgets.Box(list(controls.values()))
        row.add_class(f"stad57-controls-{2 if len(controls) in (1, 2, 4) else 3}")
        super().__init__([row, self.screen])
        self.add_class("stad57-explorer")
        self._refresh()
        self.screen.description = outline(board.figure)
        self.screen.on_msg(self._hear)
        for control in controls.values():
            control.observe(self._refresh, "value")
        if drag:
            self.screen.pad = [float(edge) for edge in drag[0].get_position().bounds]
            self.screen.observe(self._follow_pointer, "pointer")
        if getattr(draw, "__module__", "").startswith("stad57.units."):
            self.draw_ahead()

    @property
    def values(self) -> dict[str, Any]:
        """The controls' values."""
        return values_of(self.controls)

    def draw_ahead(self) -> None:
        """Let `draw` be called for settings near the present ones, and let the browser keep the frames it has seen."""
        if not all(isinstance(control, STEPPED) for control in self.controls.values()):
            raise ValueError("To draw ahead, every control must be a slider or a menu. Use `slider` and `choice`.")
        self.screen.keeps = FRAMES_KEPT

    def set(self, **values: Any) -> None:
        """Move several controls, and draw once."""
        self._holding = True
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._holding = False
            self._refresh()

    def snapshot(self) -> Image.Image:
        """The present frame with its caption drawn above it."""
        header = Figure((WIDTH, 0.62), dpi=DPI)
        header.text(0.008, 0.95, self.screen.equation, va="top", size=10.5, parse_math=False)
        header.text(0.008, 0.56, fill(self.screen.verdict, 125), va="top", parse_math=False)
        canvas = FigureCanvasAgg(header)
        canvas.draw()
        rows = [np.asarray(canvas.buffer_rgba()), np.asarray(self.frame()[0])]
        return Image.fromarray(np.vstack(rows)[..., :3])

    def frame(self, values: dict[str, Any] | None = None) -> tuple[Image.Image, Caption]:
        """The picture and the caption at these values, or at the present ones."""
        _keep(self.board)
        return self.board.frame(lambda: self._draw(**(values or self.values)))

    def in_words(self) -> str:
        """The present frame as text: its panels, and the numbers that they show."""
        return self.board.in_words(lambda: self._draw(**self.values))

    def _hear(self, screen: Screen, message: Any, buffers: Any) -> None:
        if message == "read":
            self._read()
        else:
            self._neighbours.take(**message)

    def _read(self) -> None:
        """The browser asks for this once a drag has stopped, so that no frame waits for its words."""
        if self._shown is not None and not self.screen.reading:
            self.screen.reading = self.in_words()

    def _refresh(self, change: Any = None) -> None:
        if self._holding or self.values == self._shown:
            return
        with self.screen.hold_sync():  # one message, so that words and picture change together
            self._shown, self.screen.reading = None, ""
            self.screen.drawn = positions_of(self.controls)
            self.screen.verdict = "These settings could not be drawn, so the picture is out of date."
            self.screen.jpeg, self.screen.equation, self.screen.verdict = self._neighbours.frame(self.values)
            self._shown = self.values
        self._neighbours.go_on()

    def _render(self, values: dict[str, Any]) -> Frame:
        picture, (equation, verdict) = self.frame(values)
        picture.save(file := BytesIO(), "jpeg", quality=85, subsampling=0)
        return file.getvalue(), _true_minus(equation), _true_minus(verdict)

    def _follow_pointer(self, change: Any) -> None:
        assert self.drag
        panel, *names = self.drag
        moved = {}
        for name, value in zip(names, panel.transLimits.inverted().transform(change.new), strict=True):
            step = self.controls[name].step
            moved[name] = round(round(value / step) * step, 10)  # the slider keeps it within range
        self.set(**moved)

    def _still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        self._read()
        caption = f"{self.screen.equation}\n{self.screen.verdict}"
        return png_bundle(self.snapshot(), caption, alt=f"{caption}\n{self.screen.reading}")

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a picture of it for readers with no kernel."""
        data, metadata = self._still()
        return super()._repr_mimebundle_(**kwargs) | data, metadata
