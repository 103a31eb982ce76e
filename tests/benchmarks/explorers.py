"""Slider to new picture in Chromium: each explorer against the same figure under `@interact`.

    python -m tests.benchmarks.explorers [NAME ...]

The peer runs the same scene, but builds a new figure for each move and shows it through matplotlib's inline backend,
at the same size and sharpness. It shares the scene's arithmetic and caches, so it is quicker than statsmodels would be.
"""

import statistics
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from stad57 import explore
from tests.browser.lab import chromium_page, jupyterlab, run_all
from tests.course import LECTURES, ROOT, read

MOVES = "+++---"
ROUNDS = 2  # the two take turns, so that a change in the machine's speed falls on both

# Resolves with the milliseconds from the next key press until a new picture has been decoded and painted.
STOPWATCH = """box => { window.lap = new Promise(done => {
    const old = box.querySelector("img").src;
    box.addEventListener("keydown", press => {
        const look = () => {
            const img = box.querySelector("img");
            if (img?.complete && img.src !== old) setTimeout(() => done(performance.now() - press.timeStamp));
            else if (performance.now() - press.timeStamp > 3000) done(null);  // this move left the picture as it was
            else requestAnimationFrame(look);
        };
        requestAnimationFrame(look);
    }, {once: true, capture: true});
}) }"""


def under_interact(name):
    """The explorer as it would be written without the engine. This runs in the notebook's kernel."""
    from IPython import get_ipython
    from IPython.display import display
    from ipywidgets import interactive

    get_ipython().run_line_magic("matplotlib", "inline")
    scene = getattr(explore, name)

    def show_once(board, draw, drag=None, **controls):
        draw(**{key: control.value for key, control in controls.items()})
        display(board.figure)

    with patch.object(sys.modules[scene.__module__], "Explorer", lambda board, draw, drag=None, **controls: controls):
        controls = scene()

    def redraw(**values):
        module = sys.modules[scene.__module__]
        stubs = {
            kind: lambda label, value, *a, **k: Fixed(value) for kind in ("slider", "choice") if hasattr(module, kind)
        }
        with patch.multiple(module, Explorer=show_once, **stubs):
            scene(**values)

    return interactive(redraw, **controls).add_class("peer")


class Fixed:
    """Stands in for a control, so that the peer is not charged for making widgets."""

    def __init__(self, value):
        self.value = value


def laps_of(page, selector):
    """The time for each of a few steps of the first slider."""
    box = page.locator(selector)
    box.locator("img").wait_for()
    box.evaluate("e => e.scrollIntoView({block: 'center'})")
    handle = box.locator(".noUi-handle").first
    share = handle.evaluate("e => (e.ariaValueNow - e.ariaValueMin) / (e.ariaValueMax - e.ariaValueMin)")
    keys = dict(zip("+-" if share < 0.5 else "-+", ["ArrowRight", "ArrowLeft"], strict=True))
    handle.focus()
    laps = []
    for move in MOVES:
        page.wait_for_timeout(120)
        box.evaluate(STOPWATCH)
        page.keyboard.press(keys[move])
        laps.append(page.evaluate("window.lap"))
    return list(filter(None, laps))


def main(names):
    ratios = []
    with tempfile.TemporaryDirectory() as folder, jupyterlab(folder, Path(folder, "home")) as lab:
        notebook = new_notebook(metadata=read(LECTURES[0]).metadata, cells=[new_code_cell(), new_code_cell()])
        nbformat.write(notebook, Path(folder, "race.ipynb"))
        with chromium_page(scale=2) as page:
            lab.open(page, "race.ipynb")
            print(f"{'explorer':28}{'ours, ms':>10}{'@interact':>11}{'ratio':>7}")
            for name in names:
                set_up = f"import sys; sys.path.append({str(ROOT)!r}); from tests.benchmarks.explorers import *"
                page.evaluate(
                    """sources => sources.forEach((source, i) =>
                        jupyterapp.shell.currentWidget.model.cells.get(i).sharedModel.setSource(source))""",
                    [f"{set_up}\nexplore.{name}()", f"under_interact({name!r})"],
                )
                assert run_all(page) == []
                laps = {".stad57-explorer": [], ".peer": []}
                for selector in list(laps) * ROUNDS:
                    laps[selector] += laps_of(page, selector)
                ours, peer = map(statistics.median, laps.values())
                ratios.append(ours / peer)
                print(f"{name:28}{ours:10.0f}{peer:11.0f}{ours / peer:7.2f}", flush=True)
    print(f"median ratio {statistics.median(ratios):.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    main(sys.argv[1:] or dir(explore))
