"""The practice widget, without a browser."""

import subprocess
import sys

import ipywidgets
import pytest

from stad57 import practice
from stad57.questions.catalogue import kinds_of


def right(widget):
    return " ".join(map(str, widget.question.key))


@pytest.fixture
def widget():
    return practice(lecture=7, seed=1)


def test_the_name_is_the_function_whatever_is_imported_first():
    script = (
        "import sys, stad57; assert 'numpy' not in sys.modules; import stad57.questions.catalogue;"
        "from stad57 import practice; assert callable(practice) and stad57.practice is practice"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_stored_notebook_is_the_same_in_every_run():
    for _ in range(2):
        widget = practice(lecture=3)
        data, _ = widget._repr_mimebundle_()
        assert isinstance(widget, ipywidgets.Widget) and data.pop("application/vnd.jupyter.widget-view+json")
        assert data == {
            "text/plain": "Lecture 03: run this cell in JupyterLab for practice questions with worked solutions."
        }


def test_numbers_are_fresh_unless_seeded():
    assert len({practice(9).question.text for _ in range(3)}) > 1
    assert practice(seed=4).card == practice(seed=4).card


def test_a_lecture_asks_each_of_its_kinds_before_any_returns():
    widget, titles = practice(lecture=7, seed=1, every_kind=True), []
    for _ in kinds_of(7):
        titles.append(widget.card["title"].split(" · ")[-1])
        widget.next()
    assert sorted(titles) == sorted(kind.title for kind in kinds_of(7))


def test_every_entry_of_the_menu_poses_a_question(widget):
    for topic in widget.menu:
        widget.choose(topic)
        assert widget.card["topic"] == topic and widget.card["statement"]
    widget.choose("05: Name the model")
    assert "data:image/png" in widget.card["statement"]
    widget.check("")
    assert "Choose one" in widget.feedback and not widget.tally


def test_the_tally_counts_first_marked_tries(widget):
    widget.check("no idea")
    assert "Not marked" in widget.feedback and not widget.tally
    widget.check(right(widget))
    widget.check(right(widget))
    assert widget.tally.endswith("1 of 1") and "Answer:" in widget.solution
    widget.next()
    assert not widget.feedback and not widget.solution
    widget.check("99 " * len(widget.question.key))
    assert "Not yet" in widget.feedback and not widget.solution
    widget.check(right(widget))
    assert "Right" in widget.feedback and widget.tally.endswith("1 of 2")
    widget.next()
    widget.reveal()
    widget.check(right(widget))
    assert widget.tally.endswith("1 of 3")


def test_a_solution_owns_up_to_its_rounding(widget):
    for topic, rounds in {"04: The length of a cycle": True, "02: Ordinary and seasonal differences": False}.items():
        widget.choose(topic)
        widget.reveal()
        assert ("last digit" in widget.solution) == rounds


def test_typed_text_stays_text(widget):
    widget.check("<i>$x$ & y</i>")
    assert "&lt;i&gt;$x$ &amp; y&lt;/i&gt;" in widget.feedback


@pytest.mark.parametrize("bad", [{"lecture": 0}, {"lecture": 99}, {"lecture": "seven"}, {"seed": -1}, {"seed": 0.5}])
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match=f"{next(iter(bad))} must be"):
        practice(**bad)
