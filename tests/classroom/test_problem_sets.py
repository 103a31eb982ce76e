"""A problem set from the student's check to the class report, and under stock nbgrader."""

import subprocess
import sys

import nbformat
import pytest
from nbgrader.api import Gradebook

from stad57 import progress
from stad57.classroom.demo import typical
from tests.classroom.school import School, add, cell, strip

SET, FULL = "07p-ar-estimation", 26
SLIP = '''yule_walker_variance = r"""
gamma(0) = phi1 gamma(1) + phi2 gamma(2) + Cov(W[t], X[t])
= phi1 gamma(1) + phi2 gamma(2)
"""'''
BARE = 'yule_walker_solved = "phi2 = (rho(2) - rho(1)^2) / (1 - rho(1)^2)"'


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    school = School(tmp_path_factory.mktemp("sets"), SET)
    moved = school.work(yule_walker_solved=school.blank("yule_walker_solved"))
    add(moved, "yule_walker_solved-test", cell(school.work(), "yule_walker_solved").source)
    school.grade(
        {
            "right": school.work(),
            "colab": strip(school.work()),
            "moved": moved,
            "slip": school.work(yule_walker_variance=SLIP, yule_walker_solved=BARE),
            "nameless": school.work(student_id='student_id = ""'),
            "typo": school.work(yule_walker_by_hand="yule_walker_by_hand = dict(phi1=0.5 phi2=0.2)"),
            "own": typical(school.course, school.assignment, 7),
        }
    )
    return school


def test_marks_follow_the_milestones(school):
    scores = {student: float(row["score"]) for student, row in school.rows().items()}
    assert 0 < scores.pop("own") <= FULL
    assert scores == {
        "right": FULL,
        "colab": FULL,
        "moved": FULL,
        "slip": FULL - 2 - 3,
        "nameless": 9,
        "typo": FULL - 4,
    }


def test_feedback_and_the_report_name_the_slip_and_the_shared_identifier(school):
    assert "Line 2 does not follow" in school.page("slip") and "SyntaxError" in school.page("typo")
    report = (school.root / "grades" / f"{SET}.html").read_text(encoding="utf-8")
    assert "shock taken as uncorrelated" in report
    shared = report.partition("Identifiers used more than once")[2].partition("<h2>")[0]
    assert ">colab<" in shared and ">right<" in shared and ">own<" not in shared and ">nameless<" not in shared


def test_stock_nbgrader_gives_the_same_partial_marks(school):
    command = [sys.executable, "-m", "nbgrader", "autograde", SET, "--student", "slip", "--force"]
    subprocess.run(command, cwd=school.root, check=True, capture_output=True)
    with Gradebook(f"sqlite:///{school.root / 'gradebook.db'}", "stad57") as book:
        assert book.find_submission(SET, "slip").score == FULL - 2 - 3


def test_check_and_progress_see_it(school, tmp_path):
    (path := tmp_path / "exercises" / SET / f"{SET}.ipynb").parent.mkdir(parents=True)
    nbformat.write(school.work(yule_walker_variance=SLIP), path)
    said = school.run("check", path, status=1)
    assert "Line 2 does not follow" in said and "✓ ar_analysis" in said
    assert [standing.passed for standing in progress(tmp_path).standings] == ["7 of 8"]
