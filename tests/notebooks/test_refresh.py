"""Stored pictures are made smaller without changing how they look."""

from io import BytesIO

import numpy as np
from PIL import Image

from stad57 import load, plot_series
from stad57.plots.style import png_bundle
from tests.notebooks.refresh import UNSEEN, shrink


def test_a_shrunk_picture_keeps_its_shades():
    plot_series(load("rec")).savefig(file := BytesIO(), format="png")
    png = png_bundle(Image.open(file), "")[0]["image/png"]
    smaller = shrink(png)
    before, after = (np.asarray(Image.open(BytesIO(each)).convert("RGB"), dtype=int) for each in (png, smaller))
    assert len(smaller) < 0.9 * len(png)
    assert np.abs(after - before).max() <= UNSEEN and (after[0, 0] == before[0, 0]).all()
