"""Term totals, and marks by problem and by skill."""

import csv
import shutil
from itertools import combinations
from random import Random

import pytest

from stad57.classroom.grade.records import Result
from stad57.classroom.term.policy import Group
from stad57.classroom.term.totals import Entry, total
from tests.classroom.school import SUMS, School, cell
from tests.classroom.term.entered import enrol, enter, set_policy

GROUPS = '[groups.labs]\nassignments = "labs"\nweight = 60\ndrop_lowest = 1\n'
GROUPS += '[groups.exam]\nassignments = ["sums"]\nweight = 40\n'
UNREADABLE = "a PDF"


def table(school, name):
    with open(school.course.grades / name, encoding="utf-8-sig", newline="") as file:
        return {next(iter(line.values())): line for line in csv.DictReader(file)}


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    school = School(tmp_path_factory.mktemp("term"))
    school.edit_source(lambda notebook: cell(notebook, "part-test").metadata.update(tags=["hand"]))
    names = ["01-a", "02-b", "03-c", SUMS]
    for name in names[:3]:
        shutil.copytree(school.source.parent, school.root / "solutions" / name)
    shares = {
        "all": [1, 0.5, 0.8, 0.5],
        "missing": [1, ..., ..., 0.5],
        "excused": [1, 0.5, 0.8, ...],
        "unmarked": [1, 0.5, None, 0.5],
        "unreadable": [1, 0.5, 0.8, UNREADABLE],
        "extended": [1, 0.5, ..., 0.5],
    }
    enrol(school, *(f"{student},{student}," for student in shares), "absent,=1+1,")
    for k, assignment in enumerate(map(school.course.assignment, names)):
        for student, own in shares.items():
            if own[k] is UNREADABLE:
                enter(school, student, assignment=assignment, result=Result(unreadable=UNREADABLE))
            elif own[k] is not ...:
                enter(school, student, own[k], assignment)
    set_policy(school, GROUPS)
    school.run("due", "03", "2020-01-01")
    school.run("due", "03", "2099-01-01", "--student", "extended")
    school.run("due", SUMS, "--student", "excused", "--excuse")
    return school


def test_totals_worked_by_hand(school):
    said, totals = school.run("totals"), table(school, "totals.csv")
    assert {student: (line["so far %"], line["total %"]) for student, line in totals.items()} == {
        "all": ("74", "74"),  # 0.6 × (100 + 80)/2 + 0.4 × 50
        "missing": ("50", "50"),
        "excused": ("90", "90"),
        "unmarked": ("80", ""),
        "unreadable": ("90", ""),
        "extended": ("80", ""),
        "absent": ("0", "0"),
    }
    assert totals["missing"]["note"] == "02-b: missing, dropped; 03-c: missing, counted as 0"
    assert totals["absent"]["name"] == "'=1+1" and totals["extended"]["03-c %"] == "not yet due"
    assert "2 missing (counted as 0)" in said and "4 with a final total" in said and "Unreadable work holds up" in said
    skills = table(school, "totals-skills.csv")["all"]
    assert [skills[title] for title in ("code", "code out of", "hand", "written")] == ["14", "20", "5.6", "8.4"]


def test_missing_work_can_be_skipped_and_what_is_in_no_group_is_named(school):
    set_policy(school, '[totals]\nmissing = "skip"\n[groups.labs]\nassignments = "labs"\nweight = 1')
    said, totals = school.run("totals"), table(school, "totals.csv")
    set_policy(school, GROUPS)
    assert (totals["missing"]["total %"], totals["absent"]["total %"]) == ("100", "")
    assert "not counted: sums" in said


def test_marks_by_problem_leave_the_unknown_empty(school):
    problems = table(school, "sums-problems.csv")
    assert list(problems["all"].values()) == ["all", "1", "1.5", "1", "1.5", "0", "5", "graded"]
    assert list(problems["unreadable"].values())[1:5] == [""] * 4
    assert table(school, "sums-skills.csv")["unreadable"]["code"] == ""


def test_dropping_gives_the_best_mean_of_any_choice():
    rng = Random(2)
    for _ in range(50):
        percents, drop = [rng.uniform(0, 100) for _ in range(rng.randint(1, 6))], rng.randrange(4)
        entries, kept = {str(k): Entry(x) for k, x in enumerate(percents)}, max(len(percents) - drop, 1)
        best = max(sum(choice) / kept for choice in combinations(percents, kept))
        assert total(entries, [Group("all", [*entries], 3, drop)]).final == pytest.approx(best)
