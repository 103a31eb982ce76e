"""Reading a rubric's prose into items, and what ticking them gives."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stad57.classroom.marking.read_rubric import read_rubric, split_model
from stad57.classroom.marking.rubric import Item, Mark, Rubric
from tests.course import ROOT

SHIPPED = {
    f"{path.stem}:{tags['grade_id']}": ("".join(cell["source"]), tags["points"])
    for path in sorted(ROOT.glob("solutions/*/*.ipynb"))
    for cell in json.loads(path.read_bytes())["cells"]
    if (tags := cell["metadata"].get("nbgrader", {})).get("grade") and tags["solution"]
}


@pytest.mark.parametrize("name", SHIPPED)
def test_every_shipped_question_yields_items_that_add_up_to_its_marks(name):
    source, points = SHIPPED[name]
    model, text = split_model(source)
    down, up = read_rubric(text, points), read_rubric(text, points, adding=True)
    assert model and "Rubric" not in model and len(down.items) >= 3 and all(item.given for item in down.items)
    assert -sum(item.marks for item in down.items) == sum(item.marks for item in up.items) == points
    for item in down.items:
        assert re.fullmatch(r"(A full answer|You missed the credit for) \S.+\.", item.comment)
        assert item.comment.count("$") % 2 == 0 and not re.search(r"(?i)\b(half|marks?) for|number \d of", item.comment)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "1. Half for A, and half for B. C is not needed.\n2. Says\n   why.",
            [(0.5, "A"), (0.5, "B"), (1, "Says why")],
        ),
        ("- 1.5 marks: the trend\n- 0.5 points for the season", [(1.5, "The trend"), (0.5, "The season")]),
        ("(a) Names the trend (1.5 marks)\n(b) The season [0.5]", [(1.5, "Names the trend"), (0.5, "The season")]),
        ("* The trend\n* The season, e.g. July", [(1, "The trend"), (1, "The season, e.g. July")]),
        ("One mark each: units; a source, or none.", [(1, "Units"), (1, "A source, or none")]),
        ("Half each for A, and for B. One for C.", [(0.5, "A"), (0.5, "B"), (1, "C")]),
        ("One mark for each of two tests.", [(1, f"Number {k} of the two tests") for k in (1, 2)]),
    ],
)
def test_other_ways_to_write_a_rubric(text, expected):
    assert [(-item.marks, item.label) for item in read_rubric(text, 2).items] == expected


@pytest.mark.parametrize("text", ["", "Use your judgement.", "Three marks for the trend."])
def test_a_rubric_that_cannot_be_read_or_does_not_add_up_gives_general_items(text):
    assert [(item.marks, item.given) for item in read_rubric(text, 2).items] == [(-0.5, False), (-1, False)]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"1.-(:;)\n ", "\n1. ", "Half", "0", " for ", " each", " marks", ", and ", "x"])))
def test_any_text_gives_items_that_add_up_or_the_general_ones(pieces):
    items = read_rubric("".join(pieces), 1).items
    assert sum(item.marks for item in items) == pytest.approx(-1 if items[0].given else -0.75)


def test_only_ticked_items_reach_the_comment_and_the_score_stays_in_range():
    rubric = Rubric(
        4, (Item("a", -3, "secret", "No trend.", "1"), Item("b", -2, "", "Long."), Item("c", 1, "", "Neat."))
    )
    mark = Mark(True, {"a": 0.5}, None, "See me.")
    assert rubric.comment(mark) == "- **Part 1.** No trend. (−1.5, in part)\n\nSee me."
    assert rubric.comment(Mark(True, {"b": 1}, own=3)) == "- Long."
    assert [rubric.score(Mark(True, t), 4) for t in ({}, mark.ticks, {"a": 1, "b": 1}, {"c": 1})] == [4, 2.5, 0, 4]
    assert rubric.score(Mark(note="Later."), 4) is None
