"""Control to new picture in Chromium: each explorer against the same figure under `@interact`.

    python -m tests.benchmarks.explorers [NAME ...]

The peer runs the same scene, but builds a new figure for each move and shows it through matplotlib's inline backend,
at the same size and sharpness. Neither side repeats the arithmetic that comes before the first frame.
There are two races:

- Drawing, for every explorer: the first slider steps out and back, and the peer shares the scene's arithmetic and
  caches. The aim is a quarter of the peer's time.
- First visits, for those that fit a model or simulate many samples: every value is new, and the peer uses statsmodels
  and keeps no result from one move to the next. The aim is a fifth.
"""

import inspect
import pickle
import statistics
import sys
import tempfile
import warnings
from functools import cache
from pathlib import Path
from unittest.mock import patch

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from stad57 import explore
from tests.benchmarks.statsmodels_peers import RACES
from tests.browser.lab import chromium_page, jupyterlab, run_all
from tests.course import LECTURES, ROOT, read

OUT_AND_BACK = "++--"
ROUNDS = 2  # the two take turns, so that a change in the machine's speed falls on both
SIDES = (".stad57-explorer", ".peer")
SET_UP = ("load", "noise", "simple_smoothing", "holt_winters", "spline_trend", "_parabola", "_yearly_gain")
DATA = ("_shocks", "_monthly")  # caches that hold a scene's input rather than its results

# Resolves with the milliseconds from the next key press or choice until a new picture has been decoded and painted.
STOPWATCH = """(box, [kind, patience]) => { window.lap = new Promise(done => {
    const old = box.querySelector("img").src;
    box.addEventListener(kind, press => {
        const look = () => {
            const img = box.querySelector("img");
            if (img?.complete && img.src !== old) setTimeout(() => done(performance.now() - press.timeStamp));
            else if (performance.now() - press.timeStamp > patience) done(null);  // the picture stayed as it was
            else requestAnimationFrame(look);
        };
        requestAnimationFrame(look);
    }, {once: true, capture: true});
}) }"""


def names_in(name):
    """The global names of an explorer's module."""
    return getattr(explore, name).__globals__


def caches_in(name):
    return {key: value for key, value in names_in(name).items() if hasattr(value, "cache_clear") and key not in DATA}


def remembered(function):
    """Like `functools.cache`, for arguments that include arrays."""
    call = cache(lambda packed: function(*pickle.loads(packed)[0], **pickle.loads(packed)[1]))
    return lambda *args, **options: call(pickle.dumps((args, options)))


def draw_afresh(name, draw, values):
    """Draw one frame with statsmodels' arithmetic, and with caches that last for that frame alone."""
    swaps = RACES[name].swaps
    empty = {key: cache(swaps.get(key, cached.__wrapped__)) for key, cached in caches_in(name).items()}
    with patch.dict(names_in(name), swaps | empty), warnings.catch_warnings(action="ignore"):
        return draw(**values)


def under_engine(name, start):
    """The explorer as a student first meets it. This and `under_interact` run in the notebook's kernel."""
    for cached in caches_in(name).values():
        cached.cache_clear()
    return getattr(explore, name)(**start)


def under_interact(name, start, afresh):
    """The explorer as it would be written without the engine."""
    from IPython import get_ipython
    from IPython.display import display
    from ipywidgets import interactive

    get_ipython().run_line_magic("matplotlib", "inline")
    scene, names = getattr(explore, name), names_in(name)
    no_engine = {"Explorer": lambda board, draw, drag=None, **controls: (board, draw, controls)}
    no_set_up = {key: remembered(names[key]) for key in SET_UP if key in names}
    no_widgets = dict.fromkeys(["slider", "choice"], lambda *args: None)
    with patch.dict(names, no_engine | no_set_up):
        controls = scene(**start)[2]

    def redraw(**values):
        with patch.dict(names, no_engine | no_set_up | no_widgets):
            board, draw, _ = scene(**start)
        draw_afresh(name, draw, values) if afresh else draw(**values)
        display(board.figure)

    return interactive(redraw, **controls).add_class("peer")


def laps_of(page, side, index, moves, patience):
    """The time for each move of one control. "+" is a step down a menu, or towards a slider's further end."""
    box = page.locator(side)
    box.locator("img").wait_for()
    box.evaluate("e => e.scrollIntoView({block: 'center'})")
    control = box.locator(".noUi-handle, select").nth(index)
    share = control.evaluate("e => (e.ariaValueNow - e.ariaValueMin) / (e.ariaValueMax - e.ariaValueMin)")
    keys = dict(zip("+-" if share < 0.5 else "-+", ["ArrowRight", "ArrowLeft"], strict=True))
    control.focus()
    laps = []
    for move in moves:
        page.wait_for_timeout(120)
        chosen = control.evaluate("e => e.selectedIndex")
        box.evaluate(STOPWATCH, ["keydown" if chosen is None else "input", patience])
        if chosen is None:
            page.keyboard.press(keys[move])
        else:  # a menu, where JupyterLab would take the arrow keys for itself
            control.select_option(index=chosen + 1)
        laps.append(page.evaluate("window.lap"))
    return list(filter(None, laps))


def show_both(page, name, start, afresh):
    set_up = f"import sys; sys.path.append({str(ROOT)!r}); from tests.benchmarks.explorers import *"
    page.evaluate(
        """sources => sources.forEach((source, i) =>
            jupyterapp.shell.currentWidget.model.cells.get(i).sharedModel.setSource(source))""",
        [f"{set_up}\nunder_engine({name!r}, {start})", f"under_interact({name!r}, {start}, {afresh})"],
    )
    assert run_all(page) == []


def parameters_of(name):
    return inspect.signature(getattr(explore, name)).parameters


def drawing(page, name):
    show_both(page, name, {}, afresh=False)
    slider = next(i for i, p in enumerate(parameters_of(name).values()) if not isinstance(p.default, str))
    laps = {side: [] for side in SIDES}
    for side in SIDES * ROUNDS:
        laps[side] += laps_of(page, side, slider, OUT_AND_BACK, patience=3000)
    return laps.values()


def first_visits(page, name):
    race = RACES[name]
    show_both(page, name, race.start, afresh=True)
    index = list(parameters_of(name)).index(race.control)
    return [laps_of(page, side, index, "+" * race.steps, patience=60_000) for side in SIDES]


def report(page, race, names, aim):
    print(f"{race.__name__:28}{'ours, ms':>10}{'@interact':>11}{'ratio':>7}")
    rows = []
    for name in names:
        ours, peer = map(statistics.median, race(page, name))
        rows.append((ours, peer, ours / peer))
        print(f"{name:28}{ours:10.0f}{peer:11.0f}{ours / peer:7.2f}{'  missed' * (ours / peer > aim)}", flush=True)
    ours, peer, ratio = map(statistics.median, zip(*rows, strict=True))
    print(f"{f'median of {len(rows)}':28}{ours:10.0f}{peer:11.0f}{ratio:7.2f}, worst {max(r[2] for r in rows):.2f}\n")


def main(names):
    with tempfile.TemporaryDirectory() as folder, jupyterlab(folder, Path(folder, "home")) as lab:
        notebook = new_notebook(metadata=read(LECTURES[0]).metadata, cells=[new_code_cell(), new_code_cell()])
        nbformat.write(notebook, Path(folder, "race.ipynb"))
        with chromium_page(scale=2) as page:
            lab.open(page, "race.ipynb")
            report(page, drawing, names, aim=1 / 4)
            if fitting := [name for name in names if name in RACES]:
                report(page, first_visits, fitting, aim=1 / 5)


if __name__ == "__main__":
    main(sys.argv[1:] or dir(explore))
