"""The instructors' guide's example of a new problem works as it says, and so does the demo."""

import re
import tempfile

import pytest

from stad57 import check
from stad57.checks import problem
from stad57.checks.reply import CheckFailed
from stad57.classroom.course import Course
from stad57.classroom.grade.class_marks import class_marks
from stad57.classroom.likeness.in_class import likeness
from tests.classroom.school import AR, School
from tests.course import ROOT


def test_the_new_problem_passes_and_names_its_mistakes(monkeypatch):
    guide = (ROOT / "docs" / "new-problems.md").read_text(encoding="utf-8")
    module, answer, tests = re.findall(r"```python\n(.*?)```", guide, re.DOTALL)
    exec(module, defined := {})
    monkeypatch.setattr(problem, "problem_sets", lambda: iter([defined["PROBLEMS"]]))
    exec(answer + tests, {"check": check})
    for mistake in defined["PROBLEMS"][0].mistakes:
        with pytest.raises(CheckFailed) as failure:
            check(mistake.function, "ar1_variance")
        assert failure.value.mistake == mistake.name


def test_the_demo_leaves_the_course_alone(tmp_path, monkeypatch):
    school = School(tmp_path, AR)
    before = sorted(school.root.rglob("*"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    said = school.run("grade", "07", "--demo", "--jobs", 1)
    assert sorted(school.root.rglob("*")) == before
    course = Course(*tmp_path.glob("stad57-demo-*"))
    rows = class_marks(course, school.assignment)
    assert [row.student for row in rows] == [f"student-{number:02}" for number in range(1, 21)]
    assert {row.status for row in rows} == {"graded", "repaired", "review", "unreadable"}
    assert sum(len(row.result.mistakes) for row in rows) >= 10
    assert {row.student: row.penalty for row in rows if row.late} == {"student-07": 0, "student-15": 2, "student-17": 6}
    alike = likeness(course, school.assignment, [row for row in rows if row.score is not None])
    assert [(pair.first, pair.second) for pair in alike.pairs] == [("student-05", "student-11")]
    school.root = course.root
    steps = re.findall(r"(?m)^  stad57 (?!mark|quiz)(.*?) +#", said)
    assert len(steps) == 3 and all(school.run(*step.split()) for step in steps)
