"""One student is one person all term, and namesakes are two."""

import pytest

from stad57.classroom.grade.records import Receipt, Records
from stad57.classroom.roster import Roster
from tests.classroom.school import SUMS, School

ROSTER = """id,name,login,email,number,canvas,moodle,group,group other
ann1,Ann Ash,ann1,ann.ash@example.org,007,41,5;15,Owls,
jl1,Jo Lee,jl1,,008,42,6,Owls,Larks
jl2,Jo Lee,jl2,,009,43,7,,Larks
"""


@pytest.fixture
def school(tmp_path):
    return School(tmp_path)


def enrolled(school, text=ROSTER):
    school.course.grades.mkdir(exist_ok=True)
    (school.course.grades / "roster.csv").write_text(text, encoding="utf-8")
    return Roster(school.course)


def test_who_is_behind_a_folder(school):
    roster = enrolled(school)
    for assignment, student, receipt, people in [
        (SUMS, "newname_41", Receipt("", "newname", "canvas", "41"), ["ann1"]),
        (SUMS, "ashann_99", Receipt("", "ashann", "canvas", "99"), ["canvas_99"]),
        (SUMS, "Ann Ash_90", Receipt("", "Ann Ash", "moodle", "90"), ["ann1"]),
        (SUMS, "Jo Lee_7", Receipt("", "Jo Lee", "moodle", "7"), ["jl2"]),
        (SUMS, "Jo Lee_90", Receipt("", "Jo Lee", "moodle", "90"), ["Jo Lee_90"]),
        (SUMS, "Owls_7", Receipt("", "Owls", "moodle", "7"), ["ann1", "jl1"]),
        ("other", "Owls_7", Receipt("", "Owls", "moodle", "7"), ["Owls_7"]),
        ("other", "larks_42", Receipt("", "larks", "canvas", "42"), ["jl1", "jl2"]),
        (SUMS, "ann.ash", Receipt(), ["ann1"]),
    ]:
        assert [person.id for person in roster.who(assignment, student, receipt)] == people


def test_a_namesake_who_is_not_on_the_roster_is_not_merged(school):
    receipts = {f"Ann Ash_{k}": Receipt("", "Ann Ash", "moodle", k) for k in ("90", "91")}
    assert [people[0].id for people in enrolled(school).resolve(SUMS, receipts).values()] == list(receipts)


def test_find(school):
    roster = enrolled(school)
    assert {roster.find(text).id for text in ("ANN1", "ann.ash@example.org", "7", "Ash, Ann", "canvas_41")} == {"ann1"}
    for text, words in {"Jo Lee": "jl1 .* or jl2", "Ann": "Nobody", "": "Nobody"}.items():
        with pytest.raises(ValueError, match=words):
            roster.find(text)


def test_without_a_roster_a_stable_number_makes_one_person(school):
    school.course.folder("submitted", SUMS, "doejo_41").mkdir(parents=True)
    Records(school.course, SUMS).save("doejo_41", Receipt("", "doejo", "canvas", "41"))
    roster = Roster(school.course)
    assert roster.people == []
    assert roster.who("other", "roejo_41", Receipt("", "roejo", "canvas", "41")) == [roster.find("doejo_41")]
