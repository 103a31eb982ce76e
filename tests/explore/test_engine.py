"""The explorer engine."""

import asyncio
import gc
from functools import partial
from io import BytesIO

import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg

from stad57 import explore
from stad57.explore.board import Board
from stad57.explore.controls import choice, slider
from stad57.explore.engine import BOARDS_KEPT, Caption, Explorer, work_ahead
from stad57.explore.panels import ar1_paths
from stad57.units.u07_ar_estimation.explorers import _ar1_estimates


def ramp(calls):
    board = Board("A")
    ax = board.panel("A", "Ramp", "x", "y", (0, 1))

    def draw(a, b):
        calls.append((a, b))
        ax.plot([0, 1], [a, 1 / b])
        return Caption("y", "fine")

    return Explorer(board, draw, a=slider("a", 0.0, 0, 500), b=slider("b", 1.0, 0, 2)), ax


def test_several_controls_draw_once():
    explorer, _ = ramp(calls := [])
    explorer.set(a=0.1 + 0.2, b=2)
    assert calls == [(0, 1), (0.3, 2)]


def test_a_free_axis_follows_the_data_and_its_ticks_are_redrawn():
    explorer, ax = ramp([])
    margin = np.asarray(explorer.snapshot())[200:, :150].copy()
    explorer.set(a=400)
    assert ax.get_ylim()[1] >= 400
    assert not np.array_equal(np.asarray(explorer.snapshot())[200:, :150], margin)


def test_stored_layers_give_the_picture_that_matplotlib_would_draw_afresh(monkeypatch):
    monkeypatch.setattr("stad57.explore.board.LAYERS_KEPT", 5)
    board = Board("AB", height=1.5)
    free, fixed = board.panel("A", "Free", "x", "y"), board.panel("B", "Fixed at first", "x", "y", (0, 1), (0, 1))
    for ax in (free, fixed):
        ax.axhspan(0.2, 0.4, alpha=0.3)

    def draw(a):
        free.plot([0, a], [0.5, a], color="red", zorder=3)
        fixed.set_ylim(0, a)

    board.frame(lambda: None)
    for a in [1, 3, 20, 7, 20]:
        picture = np.array(board.frame(partial(draw, a))[0])
    assert len(board._layers) == 5
    draw(20)
    board.figure.savefig(file := BytesIO(), format="rgba", dpi=board.figure.dpi)  # which draws every artist
    assert file.getvalue() == picture.tobytes()


def test_each_frame_tells_the_browser_where_its_controls_were():
    def draw(a, word):
        return Caption(word, f"{1 / a}")

    a, word = slider("a", 1.0, 0, 2), choice("word", "no", ["yes", "no"])
    explorer = Explorer(Board("A"), draw, a=a, word=word)
    assert explorer.screen.drawn == {a.model_id: 1, word.model_id: 1}
    with pytest.raises(ZeroDivisionError):  # or the busy mark would stay
        explorer.set(a=0, word="yes")
    assert explorer.screen.drawn == {a.model_id: 0, word.model_id: 0}


def test_work_ahead_is_done_only_by_an_idle_event_loop_and_lets_other_work_in():
    done = []
    work_ahead([partial(done.append, "no loop")], pause=0)

    async def kernel():
        finished = asyncio.Event()
        interrupted = partial(asyncio.get_running_loop().call_soon, done.append, "a move")
        work_ahead([interrupted, partial(done.append, "a job"), finished.set], pause=0)
        done.append("the cell")
        await finished.wait()

    asyncio.run(kernel())
    assert done == ["the cell", "a move", "a job"]


def test_a_failed_frame_says_so_and_the_next_one_works():
    explorer, _ = ramp([])
    with pytest.raises(ZeroDivisionError):
        explorer.set(b=0)
    assert "out of date" in explorer.screen.verdict
    explorer.set(b=1)
    assert explorer.screen.verdict == "fine"


def test_dragging_moves_the_sliders_of_that_explorer_alone():
    one, other = explore.ar2(), explore.ar2()
    one.screen.pointer = [(0.3 + 2.3) / 4.6, (-0.2 + 1.3) / 2.6]
    assert one.values == {"phi1": 0.3, "phi2": -0.2} != other.values
    assert "cycle of 5.1 steps" in one.screen.verdict
    one.screen.pointer = [7, -7]
    assert one.values == {"phi1": 2.2, "phi2": -1.2}


def canvas_pixels():
    gc.collect()
    return sum(memoryview(o.buffer_rgba()).nbytes for o in gc.get_objects() if type(o) is RendererAgg)


def test_running_a_cell_again_and_again_holds_no_more_pixels():
    explorers = [ramp([])[0] for _ in range(BOARDS_KEPT)]
    before = canvas_pixels()
    explorers += [ramp([])[0] for _ in range(3)]
    assert canvas_pixels() < before + 100
    stored = [bool(e.board._layers) or e.board._still is not None for e in explorers]
    assert stored == [False] * 3 + [True] * BOARDS_KEPT


def test_an_explorer_that_gave_up_its_pixels_works_as_before():
    old = explore.ar2()
    first, still = old.screen.jpeg, old.snapshot()
    old.set(phi1=2.0)
    for _ in range(BOARDS_KEPT):
        ramp([])
    assert old.board._still is None and old.screen.jpeg != first
    old.set(phi1=1.0)
    assert old.screen.jpeg == first and old.snapshot() == still


def test_bad_arguments_get_a_sentence():
    with pytest.raises(ValueError, match="runs from"):
        explore.ar2(phi1=9)
    with pytest.raises(AttributeError, match="dir"):
        explore.ar22()


def test_the_ar1_estimators_agree_with_a_general_fit():
    from stad57 import fit_arima

    x = ar1_paths(0.9, np.random.default_rng(0).standard_normal((20, 3)))
    general = [fit_arima(path, (1, 0, 0), constant=False).coef["ar1"] for path in x.T]
    np.testing.assert_allclose(_ar1_estimates(x)[2], general, atol=1e-4)
