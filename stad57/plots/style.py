"""The course's visual style, and figures that show themselves once, sharply, in a notebook.

The colours are Okabe and Ito's, which stay distinct under the common forms of colour blindness.
Importing this module makes the style matplotlib's default, so that a student's own plots match the lectures,
and gives every figure that a notebook shows a text alternative.
"""

from __future__ import annotations

import sys
from io import BytesIO
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

BLUE, ORANGE, GREEN, RED, PURPLE, SKY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"
INK, GREY, PALE = "#222222", "#777777", "#E3EEF6"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)
DASHES = ("-", "--", "-.", ":")  # so that colour is never all that tells two lines apart

WIDTH = 8.4  # inches: 840 pixels on screen, which fits a notebook in a 1280-pixel window
DPI = 200  # two image pixels to a screen pixel

STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.labelsize": 9,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "figure.facecolor": "white",
    "figure.figsize": (WIDTH, 3),
    "font.size": 9,
    "grid.color": "#E8E8E8",
    "grid.linewidth": 0.6,
    "legend.edgecolor": "none",
    "legend.fontsize": 8,
    "legend.framealpha": 0.85,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "text.color": INK,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
}
matplotlib.rcParams.update(STYLE)


def png_bundle(image: Image.Image, text: str, alt: str = "") -> tuple[dict[str, Any], dict[str, Any]]:
    """A notebook output and its metadata for an image drawn at `DPI`. A palette keeps stored lectures small."""
    file = BytesIO()
    image.convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "png")
    metadata = {"width": image.width * 100 // DPI, "alt": alt or text}
    return {"image/png": file.getvalue(), "text/plain": text}, {"image/png": metadata}


def _alt(fig: Figure) -> str:
    from .in_words.panels import alt_text  # which imports the colours from here

    return alt_text(fig)


def _alt_metadata(fig: Figure) -> tuple[dict[str, Any], dict[str, Any]]:
    """The words also stand at the top, where nbconvert looks next: the retina format replaces a picture's metadata."""
    alt = {"alt": _alt(fig)}
    return {}, {"image/png": alt} | alt


if shell := "IPython" in sys.modules and sys.modules["IPython"].get_ipython():
    shell.display_formatter.mimebundle_formatter.for_type(Figure, _alt_metadata)


class CourseFigure(Figure):
    """A figure that appears exactly once in a notebook, whether or not it is the last line of its cell."""

    def _ipython_display_(self) -> None:
        import matplotlib.pyplot as plt
        from IPython.display import display

        waiting = [plt.figure(number) for number in plt.get_fignums()]
        for earlier in waiting[: waiting.index(self)] if self in waiting else []:
            display(earlier)
            plt.close(earlier)
        data, metadata = png_bundle(self._pixels(), "<Figure>", _alt(self))
        display(data, metadata=metadata, raw=True)
        plt.close(self)

    def _pixels(self) -> Image.Image:
        """The figure at `DPI`. `savefig` would go through it twice, and write a file only to have it read again."""
        canvas, dpi = self.canvas, self.dpi
        try:
            self.dpi = DPI
            pixels, size = FigureCanvasAgg(self).print_to_buffer()
        finally:
            self.canvas, self.dpi = canvas, dpi
        return Image.frombytes("RGBA", size, pixels)


def figure(rows: int = 1, columns: int = 1, height: float | None = None, **options: Any) -> tuple[Figure, Any]:
    """A page-wide figure in the course's style, like `plt.subplots`.

    rows, columns: the grid of panels.
    height: in inches; by default it grows with the rows.
    options: anything else that `plt.subplots` takes, such as `sharex=True`.

    Returns the figure and its axes.

    >>> fig, (left, right) = figure(1, 2)
    """
    import matplotlib.pyplot as plt

    size = (WIDTH, height or 0.8 + 1.9 * rows)
    return plt.subplots(rows, columns, figsize=size, layout="constrained", FigureClass=CourseFigure, **options)


def name_of(x: Any, default: str = "value") -> str:
    """A series' name as a label. A dollar sign in it stays a dollar sign, instead of starting mathematics."""
    name = getattr(x, "name", None)
    return default if name is None else str(name).replace("$", r"\$")
