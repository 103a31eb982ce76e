"""Copies are listed, and what anyone might write is not."""

from random import Random

import pytest
from nbformat.v4 import new_output

from stad57.checks.exercises.exercise import all_exercises
from stad57.checks.problem import all_problems
from stad57.classroom.course import Course
from stad57.classroom.grade.records import Result
from stad57.classroom.likeness.in_class import handed_out
from stad57.classroom.likeness.pairs import Place, alike_pairs
from stad57.classroom.likeness.phrases import phrases
from stad57.classroom.reports.class_report import publish, report_path
from tests.browser.axe import violations
from tests.browser.lab import CHROMIUM, chromium_page
from tests.classroom.likeness.made_up import disguised, honest, made_up_class
from tests.classroom.school import AR, SUMS, School, add
from tests.classroom.term.entered import enter, set_policy
from tests.course import ROOT

ESSAY = (
    "Picture each square as a thin slab, and stack the slabs with the widest at the bottom. They make a stepped "
    "pyramid whose height and base both grow with the number of terms, so its volume is roughly a third of the box "
    "around it. The steps matter less and less as the pile gets taller."
)
WHY = Place("why", False)


def listed(work, given=()):
    return {(pair.first, pair.second) for pair in alike_pairs(work, given)}


def test_names_and_comments_change_no_phrase():
    rng = Random(0)
    for _ in range(10):
        copy = disguised(work := honest(AR, rng), rng)
        assert copy != work
        assert all(phrases(work[at], True) == phrases(copy[at], True) for at in work if at.is_code)


def test_the_copy_is_the_only_pair_in_a_class():
    for seed in (0, 1, 4, 5):  # in which everything is copied, or all the code
        work, copied = made_up_class(AR, 60, seed, 1)
        assert listed(work) == copied.keys()


def test_what_is_short_usual_or_handed_out_does_not_count():
    def among_thirty(text, copies):
        return {f"s{k:02}": {WHY: text if k < copies else "It is close to an integral."} for k in range(30)}

    assert listed(among_thirty(ESSAY, 3)) == {("s00", "s01"), ("s00", "s02"), ("s01", "s02")}
    assert not listed(among_thirty(ESSAY, 2), given=[f"## A hint\n\n{ESSAY}"])
    assert not listed(among_thirty(ESSAY, 12))
    assert not listed(among_thirty(ESSAY[:90], 2))
    assert not listed({"a": {}, "b": {WHY: ""}}) and not listed({})


@pytest.mark.parametrize("name", [AR, "07p-ar-estimation"])
def test_the_hints_count_as_handed_out(name):
    course = Course(ROOT)
    checked = all_problems()["sample_acvf"] if name == AR else all_exercises()["yule_walker_by_hand"]
    assert checked.hints and {*checked.hints} <= {*handed_out(course, course.assignment(name))}


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    set_policy(school := School(tmp_path_factory.mktemp("alike")), "[late]\npercent_per_day = 10")
    school.run("due", SUMS, "2026-10-05")
    code = "# The sums, as a check\ndef total(n):\n    '''A docstring.'''\n    return f'{n:d}' * 0.6191 + 2.352"
    for k, (student, share) in enumerate({"ann": 1, "bob": 0, "cy": 0.5, "di": 1, "ed": 1, "flo": None}.items()):
        work = school.work(
            why=f"{ESSAY} $n^3$ <img src='data:image/png;base64,AAAA'>" if k < 2 else "An integral.",
            **({"total": code} if k < 3 else {}),
        )
        picture = {"image/png": "iVBORw0KGgo=", "text/plain": "<Figure size 640x480 with 1 Axes>"}
        shown = add(work, "imports", "plot()").cells[2]
        shown.outputs = [new_output("display_data", picture), new_output("stream", text="a line\n" * 99)]
        enter(school, student, share, work=work, result=Result(identifier=student), handed_in="2026-10-06T09:00")
    publish(school.course, school.assignment)
    return school


def test_the_report_shows_the_pair_and_the_borrowed_numbers(school):
    report = report_path(school.course, school.assignment).read_text(encoding="utf-8")
    alike, borrowed = report.partition('id="alike"')[2].split("<h2>")[:2]
    assert alike.count("<details>") == 1 and "ann and bob" in alike and alike.count("stepped pyramid") == 2
    assert borrowed.count("<tr><td>") == 1 and borrowed.index(">bob<") < borrowed.index(">ann<")
    assert "alike" not in school.page("ann")


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_the_report_and_the_feedback_are_accessible(school):
    pages = report_path(school.course, school.assignment), school.course.file("feedback", school.assignment, "ann")
    with chromium_page() as page:
        for path in pages:
            page.goto(path.as_uri())
            page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
            assert violations(page) == []
