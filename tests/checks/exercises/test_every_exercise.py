"""Every exercise of every problem set: its key passes, its slips are named, and it reads well for any student."""

import re

import matplotlib.pyplot as plt
import pytest

from stad57.checks.exercises.exercise import all_exercises, exercise_sets
from stad57.checks.exercises.marking import judge
from stad57.checks.exercises.pages import solution_html, statement_html, statement_text
from stad57.checks.problem import all_problems

EXERCISES = all_exercises()
STUDENTS = ["1001234567", "1001234568", "ada", "zoë"]


def each(keep=lambda exercise: True):
    chosen = {name: exercise for name, exercise in EXERCISES.items() if keep(exercise)}
    return pytest.mark.parametrize("exercise", chosen.values(), ids=list(chosen))


def tasks(exercise):
    return [exercise.task(student) for student in (STUDENTS if exercise.is_personal else [""])]


def test_names_are_unique():
    assert len(EXERCISES) == sum(map(len, exercise_sets())) and not EXERCISES.keys() & all_problems().keys()


@each()
@pytest.mark.filterwarnings("error")
def test_the_key_passes_and_each_slip_is_named(exercise):
    assert len(exercise.hints) >= 2
    for task in tasks(exercise):
        assert [v.advice for v in judge(task, task.key).values() if v.share < 1] == []
        assert any(part.slips or getattr(part, "poor", ()) for part in task.named_parts.values())
        for part in task.named_parts.values():
            for slip in part.slips:
                verdict = part.judge(slip.answer)
                assert verdict.share < 1 and verdict.mistake == (slip.name or None), verdict.advice


@each()
def test_nonsense_earns_nothing_and_crashes_nothing(exercise):
    for part in tasks(exercise)[0].named_parts.values():
        for answer in ("$?", [], [[1, 2], [3]], {"a": 1}, float("nan"), 10**400, len, b"x"):
            verdict = part.judge(answer)
            assert verdict.share == 0 and verdict.advice, answer


@each()
def test_it_is_typeset_whole(exercise):
    task = tasks(exercise)[0]
    advice = [slip.advice for part in task.named_parts.values() for slip in part.slips]
    page = statement_html(task) + solution_html(task)
    assert not plt.get_fignums()
    assert not re.search(r"\\[a-zA-Z]|np\.float|\d\.\d*(0{8}|9{8})", re.sub(r"(?s)<pre.*?</pre>|<img.*?>", "", page))
    for text in (*exercise.hints, *advice, *task.steps, task.text):
        assert re.sub("`.*?`", "", text).count("$") % 2 == 0 and not re.search(r"[\a\b\f\r\t\v]", text), text


@each(lambda exercise: exercise.is_personal)
def test_neighbours_get_different_questions_and_a_student_always_the_same(exercise):
    def seen(task):
        return statement_text(task), task.steps, None if task.series is None else task.series.to_json()

    first, *others = map(seen, tasks(exercise))
    assert any(other != first for other in others)
    assert seen(exercise.task.__wrapped__(exercise, STUDENTS[0])) == first


@each(lambda exercise: exercise.skill == "derive")
def test_the_bare_result_earns_nothing(exercise):
    part = exercise.task("").parts
    left = part.goal.partition(" in terms of")[0]
    result = (
        part.key.strip().splitlines()[-1].rpartition("=")[2] if " for " not in part.key.strip().splitlines()[-1] else ""
    )
    assert part.judge(f"{left} = {result or left}").share == 0
    assert part.judge(f"{left} = {left}").share == 0
