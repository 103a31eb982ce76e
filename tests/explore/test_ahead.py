"""Frames drawn ahead of the control in hand."""

import ipywidgets
import pytest

from stad57 import explore
from stad57.explore import ahead
from stad57.explore.board import Board
from stad57.explore.controls import choice, slider
from stad57.explore.engine import Caption, Explorer


@pytest.fixture
def idle(monkeypatch):
    """Call it to give the kernel idle time."""
    rounds = []
    monkeypatch.setattr(ahead, "work_ahead", lambda jobs, pause: rounds.append(jobs))
    monkeypatch.setattr(ahead, "SLOW", 60)

    def work():
        while rounds:
            for job in rounds.pop(0):
                job()

    return work


def reach(explorer, index, afresh=False):
    """Bring a hand to a control. Returns a list that gathers what is sent to the browser."""
    sent = []
    explorer.screen.send = lambda words, buffers: sent.append((words, *buffers))
    explorer.screen._handle_custom_msg({"index": index, "afresh": afresh}, [])
    return sent


def reciprocal(calls):
    def draw(a, word):
        calls.append((a, word))
        return Caption(word, f"{1 / a}")

    return Explorer(Board("A", 1), draw, a=slider("a", 0.2, 0, 1, 0.1), word=choice("word", "no", ["yes", "no"]))


@pytest.mark.parametrize(("index", "name"), [(0, "series"), (1, "n"), (2, "answer")])
def test_a_frame_drawn_ahead_is_the_frame_that_a_move_would_give(idle, index, name):
    explorer, fresh = explore.name_the_model(), explore.name_the_model()
    before = explorer.values, explorer.screen.jpeg
    sent = reach(explorer, index)
    idle()
    assert sent and (explorer.values, explorer.screen.jpeg) == before
    for words, jpeg in sent:
        control = fresh.controls[name]
        setattr(control, "index" if hasattr(control, "index") else "value", list(words["drawn"].values())[index])
        assert list(words["drawn"].values()) == list(fresh.screen.drawn.values())
        assert (jpeg, words["equation"], words["verdict"]) == (
            fresh.screen.jpeg,
            fresh.screen.equation,
            fresh.screen.verdict,
        )


def test_no_frame_is_drawn_twice_and_a_failure_waits_until_it_is_asked_for(idle):
    explorer = reciprocal(calls := [])
    sent = reach(explorer, 0)
    idle()
    assert [a for a, _ in calls] == [0.2, 0.3, 0.1, 0.4, 0, 0.5, 0.6] and len(sent) == 5
    calls.clear()
    explorer.set(a=0.3)
    idle()
    assert calls == [(0.7, "no")] and explorer.screen.verdict == str(1 / 0.3)
    with pytest.raises(ZeroDivisionError):
        explorer.set(a=0)


def test_a_move_or_another_control_calls_off_the_frames_that_were_waiting(idle):
    explorer = reciprocal(calls := [])
    reach(explorer, 0)
    explorer.set(a=1)
    reach(explorer, 1)
    idle()
    assert calls == [(0.2, "no"), (1, "no"), (1, "yes")]


def test_a_slow_frame_is_the_last_to_be_drawn_ahead(idle, monkeypatch):
    monkeypatch.setattr(ahead, "SLOW", -1)
    sent = reach(reciprocal([]), 0)
    idle()
    assert len(sent) == 1


def test_a_reloaded_page_is_sent_its_frames_again(idle):
    explorer, counts = reciprocal([]), []
    for afresh in (True, False, True):
        sent = reach(explorer, 1, afresh)
        idle()
        counts.append(len(sent))
    assert counts == [1, 0, 1]


def test_a_user_s_own_explorer_draws_ahead_only_if_it_asks():
    own = reciprocal([])
    assert explore.ar2().screen.keeps and not own.screen.keeps
    own.draw_ahead()
    assert own.screen.keeps
    with pytest.raises(ValueError, match="a slider or a menu"):
        Explorer(Board("A", 1), lambda text: Caption(text, ""), text=ipywidgets.Text("a")).draw_ahead()
