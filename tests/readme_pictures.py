"""Make the README's first two pictures with the package itself: `python -m tests.readme_pictures`."""

from html import escape

import numpy as np
from PIL import Image

from stad57 import derivation, explore
from tests.browser.lab import chromium_page
from tests.course import ROOT

STOPS = [(0.6, 0.2), (1.0, -0.2), (1.5, -0.85), (0.0, -0.85), (-1.2, -0.6), (-0.5, 0.3), (0.6, 0.2)]
TYPED = """\
gamma(1) = Cov(X[t], X[t-1])
  = Cov(phi X[t-1] + W[t] + theta W[t-1], X[t-1])
  = phi gamma(0)"""


def animation():
    explorer, frames = explore.ar2(), []
    for start, end in zip(STOPS, STOPS[1:], strict=False):
        for phi1, phi2 in np.linspace(start, end, 8, endpoint=False).round(2):
            explorer.set(phi1=phi1, phi2=phi2)
            frames.append(explorer.snapshot().reduce(2))
    palette = frames[0].quantize(160, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(ROOT / "docs" / "ar2.gif", save_all=True, append_images=rest, duration=170, loop=0)


def marked_derivation():
    with chromium_page(width=480, height=200, scale=2) as page:
        typed = f'<pre style="background: #f2f2f2; padding: 10px; margin: 0 0 10px">{escape(TYPED)}</pre>'
        marked = derivation(TYPED, model="ARMA(1,1)")._repr_html_()
        page.set_content(f'<body style="font: 15px sans-serif; margin: 0; padding: 8px">{typed}{marked}</body>')
        page.locator("body").screenshot(path=ROOT / "docs" / "derivation.png")


if __name__ == "__main__":
    animation()
    marked_derivation()
