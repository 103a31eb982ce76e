"""A sample's path, ACF and PACF as an image inside a page."""

from base64 import b64encode
from html import escape

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..analysis.correlation import acf, pacf
from ..core.arguments import Array
from ..plots import marks
from ..plots.in_words.panels import alt_text
from ..plots.style import DPI, WIDTH, png_bundle
from .question import LAGS_SHOWN


def picture(x: Array) -> str:
    image, words = drawing(x)
    return f'<img alt="{escape(words)}" src="data:image/png;base64,{b64encode(image).decode()}">'


def drawing(x: Array) -> tuple[bytes, str]:
    """A PNG, and what it shows in words."""
    figure = Figure((WIDTH, 4.2), dpi=DPI, layout="constrained")
    axes = figure.subplot_mosaic([["path", "path"], ["ACF", "PACF"]], height_ratios=[1, 2.6])
    marks.time_line(axes["path"], x, linewidth=0.8)
    axes["path"].set(ylabel="value", xlim=(0, len(x)))
    for name, values in {"ACF": acf(x, LAGS_SHOWN), "PACF": pacf(x, LAGS_SHOWN)}.items():
        marks.stems(axes[name], values[1:], first=1)
        marks.noise_band(axes[name], len(x))
        marks.lag_axis(axes[name])
        axes[name].set(ylabel=f"sample {name}", ylim=(-1, 1), xticks=range(1, LAGS_SHOWN + 1))
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    data, _ = png_bundle(Image.fromarray(np.asarray(canvas.buffer_rgba())), "")
    return data["image/png"], alt_text(figure)
