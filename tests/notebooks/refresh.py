"""Run lectures and store their outputs: `python -m tests.notebooks.refresh lectures/07-ar-estimation.ipynb`.

What is stored reads well with no kernel: each widget leaves its picture or text, and no state.
"""

import os
import sys
from base64 import b64decode, b64encode
from io import BytesIO

import nbformat
import numpy as np
from nbclient import NotebookClient
from PIL import Image

WIDGET = "application/vnd.jupyter.widget-view+json"
UNSEEN = 14  # out of 255: how far the shade of a pixel on a smoothed edge may move
FLAT = 0.002  # a colour with this share of the pixels is a fill or a gradient, and stays exact


def shrink(png):
    """The same picture in fewer bytes. Most of a plot's palette goes on the edges of lines, and can be thinned."""
    image = Image.open(BytesIO(png))
    if image.mode != "P":
        return png
    pixels, palette = np.asarray(image), np.reshape(image.getpalette(), (-1, 3))
    counts = np.bincount(pixels.ravel(), minlength=len(palette))
    kept, nearest = [], np.zeros(len(palette), np.uint8)
    for colour in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]:
        if counts[colour] >= FLAT * pixels.size or np.abs(palette[kept] - palette[colour]).max(axis=1).min() > UNSEEN:
            kept.append(colour)
        nearest[colour] = np.abs(palette[kept] - palette[colour]).max(axis=1).argmin()
    thinned = Image.fromarray(nearest[pixels])
    thinned.putpalette(palette[kept].ravel().tolist())
    thinned.save(file := BytesIO(), "png", optimize=True)
    return min(file.getvalue(), png, key=len)


def refresh(path):
    notebook = nbformat.read(path, 4)
    folder = {"metadata": {"path": os.path.dirname(path) or "."}}
    NotebookClient(
        notebook, resources=folder, record_timing=False, store_widget_state=False, coalesce_streams=True
    ).execute()
    notebook.metadata = {"kernelspec": notebook.metadata.kernelspec, "language_info": {"name": "python"}}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = b64encode(shrink(b64decode(output.data["image/png"]))).decode()
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        refresh(argument)
