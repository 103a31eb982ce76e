"""Control to new picture in Chromium: each explorer against the same figure under `@interact`.

    python -m tests.benchmarks.explorers [NAME ...] [--cold] [--beside PYTHON]

The peer runs the same scene, but builds a new figure for each move and shows it through matplotlib's inline backend,
at the same size and sharpness. Neither side repeats the arithmetic that comes before the first frame.
docs/benchmarks.md describes the two races, and the waits that are timed before them.
"""

import argparse
import inspect
import json
import os
import pickle
import statistics
import subprocess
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

OURS, PEER = ".stad57-explorer", ".peer"
STEPS = {OURS: 3, PEER: 2}  # the peer is slow
REACHING = 300  # milliseconds between a hand's coming to a control and its first move
STARTS = {"filter_steps": {"t": 25}, "many_paths": {"coefficient": 0.5}}  # where every control changes the picture
READING = 3000  # milliseconds for which a student reads the first frame, if the explorer works ahead in that time
SET_UP = ("load", "noise", "simple_smoothing", "holt_winters", "spline_trend", "_parabola", "_yearly_gain")
DATA = ("_shocks", "_monthly", "_real")  # caches that hold a scene's input rather than its results

# Resolves with the milliseconds from the next key press or choice until a new picture has been decoded and painted.
STOPWATCH = """(box, [kind, patience]) => { window.lap = new Promise(done => {
    const old = box.querySelector("img").src;
    box.addEventListener(kind, press => {
        const look = () => {
            const img = box.querySelector("img");
            const stop = () => done(performance.now() - press.timeStamp);
            if (img && img.src !== old) img.decode().then(() => requestAnimationFrame(() => setTimeout(stop)), look);
            else if (performance.now() - press.timeStamp > patience) done(null);  // the picture stayed as it was
            else requestAnimationFrame(look);
        };
        requestAnimationFrame(look);
    }, {once: true, capture: true});
}) }"""

# Whether a control is a menu, and how many steps it can take down and up.
ROOM = """e => {
    if (e.options) return [true, e.selectedIndex, e.options.length - 1 - e.selectedIndex];
    const step = e.closest(".noUi-target").noUiSlider.options.step;
    return [false, (e.ariaValueNow - e.ariaValueMin) / step, (e.ariaValueMax - e.ariaValueNow) / step];
}"""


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


def under_engine(name, start, cold=False):
    """The explorer as a student first meets it. This and `under_interact` run in the notebook's kernel."""
    for cached in caches_in(name).values():
        cached.cache_clear()
    explorer = getattr(explore, name)(**start)
    if cold:
        explorer.screen.keeps = 0
    return explorer


def under_interact(name, start, afresh):
    """The explorer as it would be written without the engine."""
    from IPython import get_ipython
    from IPython.display import display
    from ipywidgets import interactive

    get_ipython().run_line_magic("matplotlib", "inline")
    scene, names = getattr(explore, name), names_in(name)
    no_engine = {"Explorer": lambda board, draw, drag=None, **controls: (board, draw, controls)}
    no_set_up = {key: remembered(names[key]) for key in SET_UP if key in names}
    no_widgets = dict.fromkeys(["slider", "choice", "work_ahead"], lambda *args: None)
    with patch.dict(names, no_engine | no_set_up):
        controls = scene(**start)[2]

    def redraw(**values):
        with patch.dict(names, no_engine | no_set_up | no_widgets):
            board, draw, _ = scene(**start)
        draw_afresh(name, draw, values) if afresh else draw(**values)
        display(board.figure)

    return interactive(redraw, **controls).add_class("peer")


def rest(page):
    """Wait until the kernel is idle and the page has settled, since ipywidgets holds a move back until then."""
    page.wait_for_function("jupyterapp.shell.currentWidget.sessionContext.session.kernel.status === 'idle'")
    page.wait_for_timeout(50)


def settle(page):
    """Wait until moves that were held back have been answered too."""
    for _ in range(3):
        rest(page)


def laps_of(page, side, index, steps, patience):
    """The time for each step of one control towards its further end. Its return to where it began is not timed."""
    box = page.locator(side)
    control = box.locator(".noUi-handle, select").nth(index)
    is_menu, below, above = control.evaluate(ROOM)

    def step(up):
        if is_menu:
            control.select_option(index=control.evaluate("e => e.selectedIndex") + (1 if up else -1))
        else:
            page.keyboard.press("ArrowRight" if up else "ArrowLeft")

    control.focus()
    page.wait_for_timeout(REACHING * (side == OURS))
    laps = []
    for _ in range(min(steps, round(max(below, above)))):
        rest(page)
        box.evaluate(STOPWATCH, ["input" if is_menu else "keydown", patience])
        step(up=above >= below)
        laps.append(page.evaluate("window.lap"))
    for _ in laps:
        step(up=above < below)
    settle(page)
    return list(filter(None, laps))


def turn(page, side, indices, steps, patience):
    """One side's laps for each of these controls."""
    page.locator(f"{side} img").wait_for()
    page.locator(side).evaluate("e => e.scrollIntoView({block: 'center'})")
    laps = [laps_of(page, side, index, steps, patience) for index in indices]
    if side == OURS:  # it is put into words once it rests, and the peer must not queue behind that
        page.wait_for_timeout(650)
    return laps


def show_both(page, name, start, cold, afresh):
    set_up = f"import sys; sys.path.append({str(ROOT)!r}); from tests.benchmarks.explorers import *"
    page.evaluate(
        """sources => sources.forEach((source, i) =>
            jupyterapp.shell.currentWidget.model.cells.get(i).sharedModel.setSource(source))""",
        [f"{set_up}\nunder_engine({name!r}, {start}, {cold})", f"under_interact({name!r}, {start}, {afresh})"],
    )
    assert run_all(page) == []
    if "work_ahead" in getattr(explore, name).__code__.co_names:
        page.wait_for_timeout(READING)


def controls_of(name):
    return list(inspect.signature(getattr(explore, name)).parameters)


def drawing(page, name, cold):
    """Each control, with our laps and the peer's."""
    show_both(page, name, STARTS.get(name, {}), cold, afresh=False)
    controls = controls_of(name)
    ours, peer = (turn(page, side, range(len(controls)), steps, 5000) for side, steps in STEPS.items())
    return zip(controls, ours, peer, strict=True)


def first_visits(page, name, cold):
    race = RACES[name]
    show_both(page, name, race.start, cold, afresh=True)
    index = controls_of(name).index(race.control)
    return [(race.control, *(turn(page, side, [index], race.steps, 60_000)[0] for side in (OURS, PEER)))]


def report(page, race, names, cold, aim):
    """Print a line for each control. Returns a summary."""
    print(f"{race.__name__:38}{'ours, ms':>10}{'@interact':>11}{'ratio':>7}{'our slowest':>13}")
    rows = {}
    for name in names:
        for control, *laps in race(page, name, cold):
            label = f"{name} {control}"
            if not all(laps):
                print(f"{label:38}  not timed: the picture did not change", flush=True)
                continue
            ours, peer = map(statistics.median, laps)
            rows[label] = ours, peer, ours / peer
            missed = "  missed" * (ours / peer > aim)
            print(f"{label:38}{ours:10.0f}{peer:11.0f}{ours / peer:7.2f}{max(laps[0]):13.0f}{missed}", flush=True)
    ours, peer, ratio = map(statistics.median, zip(*rows.values(), strict=True))
    worst = max(rows, key=lambda label: rows[label][2])
    return (
        f"{race.__name__}, {len(rows)} controls: median {ours:.0f} ms against {peer:.0f} ms, ratio {ratio:.2f}; "
        f"worst {rows[worst][2]:.2f} ({worst}); {sum(row[2] > aim for row in rows.values())} above {aim:.2f}"
    )


def waits_under(python, names):
    script = Path(__file__).with_name("explorer_waits.py")
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    return json.loads(subprocess.check_output([python, "-P", script, *names], env=one_thread))


def report_waits(names, beside):
    """Print a line for each wait. Returns a summary: the longest of each kind, and the one that was longest before."""
    ours, theirs = waits_under(sys.executable, names), waits_under(beside, names) if beside else {}
    print(f"{'waits':38}{'ours, ms':>10}{'beside':>11}{'ratio':>7}")
    summary = []
    for kind, now in ours.items():
        before = theirs.get(kind, {})
        longest = {max(side, key=side.get) for side in (now, before) if side}
        for name, seconds in now.items():
            line = f"{f'{name}, {kind}':38}{1000 * seconds:10.0f}"
            if name in before:
                line += f"{1000 * before[name]:11.0f}{seconds / before[name]:7.2f}"
            print(line, flush=True)
            summary += [line] * (name in longest)
    return summary


def main(names, cold, beside):
    summary = report_waits(names, beside)
    with tempfile.TemporaryDirectory() as folder, jupyterlab(folder, Path(folder, "home")) as lab:
        notebook = new_notebook(metadata=read(LECTURES[0]).metadata, cells=[new_code_cell(), new_code_cell()])
        nbformat.write(notebook, Path(folder, "race.ipynb"))
        with chromium_page(scale=2) as page:
            lab.open(page, "race.ipynb")
            summary.append(report(page, drawing, names, cold, aim=1 / 4))
            if fitting := [name for name in names if name in RACES]:
                summary.append(report(page, first_visits, fitting, cold, aim=1 / 5))
    print("", "Summary", *summary, sep="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("names", nargs="*", default=dir(explore))
    parser.add_argument("--cold", action="store_true", help="draw nothing ahead, as for a jump or a quick drag")
    parser.add_argument("--beside", metavar="PYTHON", help="the Python of another release, whose waits are timed too")
    main(**vars(parser.parse_args()))
