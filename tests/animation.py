"""Draw the README's animation with the explorer itself: `python -m tests.animation`."""

import numpy as np
from PIL import Image

from stad57 import explore
from tests.course import ROOT

STOPS = [(0.6, 0.2), (1.0, -0.2), (1.5, -0.85), (0.0, -0.85), (-1.2, -0.6), (-0.5, 0.3), (0.6, 0.2)]

if __name__ == "__main__":
    explorer, frames = explore.ar2(), []
    for start, end in zip(STOPS, STOPS[1:], strict=False):
        for phi1, phi2 in np.linspace(start, end, 8, endpoint=False).round(2):
            explorer.set(phi1=phi1, phi2=phi2)
            frames.append(explorer.snapshot().reduce(2))
    palette = frames[0].quantize(160, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(ROOT / "docs" / "ar2.gif", save_all=True, append_images=rest, duration=170, loop=0)
