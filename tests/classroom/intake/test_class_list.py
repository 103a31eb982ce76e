"""Taking the roster from a sheet, and what it does to a course. The students are made up."""

import csv
import random
import shutil
from contextlib import suppress

import pytest
from nbgrader.api import Gradebook

from stad57.classroom.course import Course
from stad57.classroom.grade.gradebook import open_gradebook
from stad57.classroom.intake.class_list import update
from stad57.classroom.intake.collect import collect
from stad57.classroom.reports.sheets import grade_column, maximum, read_sheet
from stad57.classroom.roster import Roster
from tests.classroom.school import AR, SUMS, School, zipped
from tests.released.test_folders import run, unpack

SHEETS = {
    "plain": "ID,Name,E-mail\nzm1,Zoë Müller,zm1@example.org\njl1,Jo Lee,jl1@example.org\njl2,Jo Lee,jl2@example.org\n",
    "canvas": "Student,ID,SIS User ID,SIS Login ID,Section,sums (9)\nPoints Possible,,,,,10\n"
    '"Müller, Zoë",11,007,zm1,A,\n"Lee, Jo",12,008,jl1,A,\n"Lee, Jo",13,009,jl2,A,\n"Student, Test",99,,f00d,A,\n',
    "moodle": "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung\n"
    "Teilnehmer/in5,Zoë Müller,zm1@example.org,,,10\nTeilnehmer/in6,Jo Lee,jl1@example.org,,,10\n"
    "Teilnehmer/in7,Jo Lee,jl2@example.org,,,10\n",
    "brightspace": "OrgDefinedId,Username,Last Name,First Name,sums Points Grade,End-of-Line Indicator\n"
    "#007,#zm1,Müller,Zoë,,#\n#008,#jl1,Lee,Jo,,#\n#009,#jl2,Lee,Jo,,#\n",
    "blackboard": "Last Name\tFirst Name\tUsername\tStudent ID\tsums [Total Pts: 10 Score] |5\n"
    "Müller\tZoë\tzm1\t7\t\nLee\tJo\tjl1\t8\t\nLee\tJo\tjl2\t9\t\n",
    "markus": "User name,Last name,First name,Section name,Id number,Email,sums\n,,,,,Out Of,10\n"
    "zm1,Müller,Zoë,,7,,\njl1,Lee,Jo,,8,,\njl2,Lee,Jo,,9,,\n",
    "gradescope": "First Name,Last Name,SID,Email\nZoë,Müller,7,zm1@example.org\nJo,Lee,8,jl1@example.org\n"
    "Jo,Lee,9,jl2@example.org\n",
}


@pytest.fixture
def course(tmp_path):
    (tmp_path / "nbgrader_config.py").touch()
    return Course(tmp_path)


def take(course, text, assignment=None):
    update(Roster(course), text.encode(), assignment)
    return Roster(course)


@pytest.mark.parametrize("first", SHEETS)
def test_every_systems_sheet_gives_the_same_three_people(course, first):
    for system in (first, *SHEETS):
        roster = take(course, SHEETS[system])
        assert [person.id for person in roster.people] == ["zm1", "jl1", "jl2"]
        assert roster.find("Zoë Müller").id == "zm1"
    assert [(p.number.lstrip("0"), p.email[:3], p.cells["canvas"], p.cells["moodle"]) for p in roster.people[1:]] == [
        ("8", "jl1", "12", "6"),
        ("9", "jl2", "13", "7"),
    ]


def test_edits_outlast_any_update(course):
    path = take(course, SHEETS["canvas"]).path
    lines = path.read_text(encoding="utf-8-sig").replace('"Müller, Zoë"', "Zo Miller").splitlines()
    lines = [lines[0], f"{lines[1]},Notes", f"{lines[2]},=see me", lines[3].replace("008", "")]
    path.write_bytes("\r\n".join(lines).replace(",", ";").replace("Lee; Jo", "Lee, Jo").encode("cp1252"))
    roster = take(course, SHEETS["canvas"].replace("Müller", "Meier").replace('Lee, Jo",12', 'Ash, Jo",12'))
    assert [(p.name, p.number, p.cells["notes"]) for p in roster.people] == [
        ("Zo Miller", "007", "=see me"),
        ("Ash, Jo", "", ""),
    ]
    assert [roster.find(name).id for name in ("Zoë Meier", "Jo Lee")] == ["zm1", "jl1"]


def test_namesakes_are_never_merged(course):
    assert [person.id for person in take(course, "name\nJo Lee\nJo Lee\n").people] == ["Jo Lee-1", "Jo Lee-2"]
    told = update(Roster(course), b"name,email\nJo Lee,a@example.org\n")
    assert "unclear" in next(iter(told)) and not any(person.email for person in Roster(course).people)
    take(course, "name,login,number\nAnn Ash,a1,0\n")
    assert len(take(course, "name,login,number\nAnn Ash,a2,0\nBob Birch,b1,0\n").people) == 5


def test_groups_may_differ_by_assignment(course):
    take(course, SHEETS["markus"])
    take(course, "group_0001,zm1,jl1\ngroup_0002,jl2\n")
    take(course, "group_0009,zm1,jl2\n")
    roster = take(course, "group_0009,zm1,jl2\n", "later")
    assert [(p.group("first")[-1:], p.group("later")[-1:]) for p in roster.people] == [
        ("1", "9"),
        ("1", ""),
        ("2", "9"),
    ]


def test_github_logins_are_added_to_those_whom_they_name(course):
    take(course, SHEETS["canvas"])
    roster = take(course, "identifier,github_username,github_id,name\njl2,jo-codes,55,\nZoë Müller,zed,56,Z\n")
    assert len(roster.people) == 3 and [roster.find(login).id for login in ("jo-codes", "zed")] == ["jl2", "zm1"]


@pytest.mark.parametrize(
    ("text", "words"),
    [("# stad57 roster format 2\nid,name\n", "later"), ("id,name\na,A\nA,B\n", "Row 3"), ("x,y\n", "titles")],
)
def test_a_spoilt_roster_is_reported_and_left_alone(course, text, words):
    course.grades.mkdir()
    (path := course.grades / "roster.csv").write_text(text)
    with pytest.raises(ValueError, match=words):
        take(course, SHEETS["plain"])
    assert path.read_text() == text


def test_any_sheet_gives_a_result_or_a_clear_error(course):
    rng, read = random.Random(3), 0
    for _ in range(300):
        data = bytearray(rng.choice([*SHEETS.values()]).encode())
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(data) + 1)
            data[start : start + rng.choice([0, 1, 30])] = rng.choice(
                [b"", b",", b"\n", b'"', b"\xff", b";", b"id", b"#"]
            )
        try:
            sheet = read_sheet(bytes(data))
            maximum(sheet, column := grade_column(sheet, SUMS, None))
            sheet.without(sheet.others(column)).to_bytes()
        except ValueError as error:
            assert type(error) is ValueError and "sheet" in str(error)
        if rng.random() < 0.3:
            shutil.rmtree(course.grades, ignore_errors=True)
        roster = Roster(course)  # whatever was saved opens
        with suppress(ValueError):
            read += bool(update(roster, bytes(data)))
    assert read > 200


def test_work_is_filed_under_the_rosters_ids(tmp_path):
    school = School(tmp_path)
    take(school.course, SHEETS["moodle"])
    for names in (["Zoë Müller_50", "Jo Lee_7", "Jo Lee_51"], ["Zoë Meier_50"]):
        members = {f"{name}_assignsubmission_file/a.ipynb": name.encode() for name in names}
        said = collect(school.course, school.assignment, zipped(tmp_path / "all.zip", members))
        assert school.course.students(SUMS) == ["Jo Lee_51", "jl2", "zm1"] and "Jo Lee_51" in said[-1]
    with open_gradebook(school.course) as book:
        assert {student.id: student.last_name for student in book.students} == {
            "zm1": "Müller",
            "jl1": "Lee",
            "jl2": "Lee",
        }


def test_a_name_on_github_that_is_anothers_login_is_not_taken_for_theirs(tmp_path):
    school = School(tmp_path)
    take(school.course, "login,github\nann,bob\nbob,bobcat\n")
    for version in (b"1", b"2"):
        members = {f"hw-submissions/hw-{name}/a.ipynb": name.encode() + version for name in ("bob", "bobcat")}
        collect(school.course, school.assignment, zipped(tmp_path / "all.zip", members))
        work = {
            s: school.course.file("submitted", school.assignment, s).read_bytes() for s in school.course.students(SUMS)
        }
        assert work == {"ann": b"bob" + version, "bob": b"bobcat" + version}


def test_footers_and_spoilt_cells_are_nobody(course):
    roster = take(course, "id,name,number\n-,-,-\na,Ann Ash,#REF!\nb,Bob Birch,1.01E+09\nTotal,,\n```\n")
    assert [(person.id, person.number) for person in roster.people] == [("a", ""), ("b", "")]


def test_a_roster_added_to_a_course_of_the_first_release_loses_nothing(tmp_path):
    def marks():
        run(tmp_path, "export", "07")
        with open(tmp_path / "grades" / f"{AR}.csv", encoding="utf-8", newline="") as file:
            return {row.pop("student"): row for row in csv.DictReader(file)}

    def work():
        return sorted(path.read_bytes() for path in tmp_path.glob("[sa]u*/*/*/*"))

    unpack("course.zip", tmp_path)
    run(tmp_path, "due", "07", "2026-10-05")
    run(tmp_path, "due", "07", "--student", "slip_102", "--handed-in", "2026-10-07 10:00")
    before, files = marks(), work()
    lines = "".join(f'"Doe, Jo",{k},s{k},,{k}\n' for k in (101, 102, 104))
    (tmp_path / "sheet.csv").write_text(f"Student,ID,SIS Login ID,Section,{AR} (9),06 (8)\n{lines}")
    assert "Moved 3" in run(tmp_path, "roster", "sheet.csv") and "Moved" not in run(tmp_path, "roster")
    ids = {"right_101": "s101", "slip_102": "s102", "paper_104": "s104"}
    assert marks() == {ids.get(student, student): row for student, row in before.items()} and work() == files
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}", "stad57") as book:
        assert {s.id: s.last_name for s in book.students} == dict.fromkeys(ids.values(), "Doe") | {"colab_103": None}
        assert book.find_comment("explain", AR, AR, "s101").comment == "Say which limit you mean."
    assert Roster(Course(tmp_path)).find("right_101").id == "s101"
