"""Due dates, the late policy, extensions and excusals. The assignment is out of 10."""

import csv
from datetime import datetime, timedelta
from random import Random
from zoneinfo import ZoneInfo

import pytest
from nbgrader.plugins import CsvExportPlugin

from stad57.classroom.grade.gradebook import open_gradebook
from stad57.classroom.term.dates import typed_time
from stad57.classroom.term.lateness import cost
from stad57.classroom.term.policy import LatePolicy, Policy, read_policy, start_policy
from tests.classroom.school import SUMS, School
from tests.classroom.term.entered import enrol, enter, marks, set_policy

LATE = "[late]\npercent_per_day = 10\ngrace_minutes = 15\ncut_off_days = 3\n"


@pytest.fixture
def school(tmp_path):
    set_policy(school := School(tmp_path), LATE)
    school.run("due", SUMS, "2026-10-05 23:59")
    return school


def test_penalties_in_every_time_zone_agree_with_nbgraders_export(school):
    times = {
        "last-second": ("2026-10-05T23:59:59", 10),
        "in-grace": ("2026-10-06T00:14:00", 10),
        "one-day": ("2026-10-06T00:16:00", 9),
        "utc": ("2026-10-06T03:30:00+00:00", 10),
        "pacific": ("2026-10-05T22:00:00-07:00", 9),
        "three-days": ("2026-10-08T23:00:00", 7),
        "cut-off": ("2026-10-09T01:00:00", 0),
    }
    for student, (time, _) in times.items():
        enter(school, student, handed_in=time)
    enter(school, "canvas", late=True, lms="canvas")
    expected = {student: score for student, (_, score) in times.items()} | {"canvas": 10}
    said = school.run("due", SUMS)
    assert marks(school) == marks(school) == expected
    assert "Mon 5 Oct 2026, 23:59 EDT" in said and "1 came with no time" in said
    assert "counts as 3. So 3 came off the 10" in school.page("three-days")
    assert "more than 3 days late" in school.page("cut-off") and "gives no time" in school.page("canvas")
    with open_gradebook(school.course) as book:
        CsvExportPlugin(to=str(school.root / "own.csv")).export(book)
    with open(school.root / "own.csv") as file:
        assert {line["student_id"]: float(line["score"]) for line in csv.DictReader(file)} == expected


def test_an_extension_granted_early_waits_for_the_work_and_survives_a_new_roster(school):
    assert "matching no one student" in school.run("due", SUMS, "2026-10-07", "--student", "Ann Lee")
    enter(school, "Ann Lee_7", name="Ann Lee", lms="moodle", lms_id="7", handed_in="2026-10-07T20:00:00")
    assert marks(school) == {"Ann Lee_7": 10}
    with open_gradebook(school.course) as book:
        assert book.find_submission(SUMS, "Ann Lee_7").extension == timedelta(days=2)
    enrol(school, "lee1,Ann Lee,")
    school.run("due", SUMS, "2026-10-04")
    assert marks(school) == {"Ann Lee_7": 10}
    for options, score in {"--clear": 7, "--excuse": 10, "2026-10-06": 9}.items():
        school.run("due", SUMS, "--student", "lee1", options)
        assert marks(school) == {"Ann Lee_7": score}
    assert "Nobody" in school.run("due", SUMS, "2026-10-07", "--student", "lee2", status=1)
    assert "no extension" in school.run("due", SUMS, "2026-10-01", "--student", "lee1", status=1)
    assert "no due date" in school.run("due", SUMS, "--clear")
    assert marks(school) == {"Ann Lee_7": 10}


def test_a_members_extension_serves_the_group(school):
    enrol(school, "ann,Ann,red", "bob,Bob,red")
    enter(school, "red", handed_in="2026-10-07T20:00:00")
    school.run("due", SUMS, "--student", "ann", "--excuse")
    assert marks(school) == {"red": 8}
    school.run("due", SUMS, "2026-10-08", "--student", "bob")
    assert marks(school) == {"red": 10}


def test_correcting_the_zone_makes_nobody_late(school):
    enter(school, "ann", handed_in="2026-10-05T23:00:00")
    set_policy(school, LATE, "America/Vancouver")
    assert marks(school) == {"ann": 10}


def test_times_that_the_download_lacks_can_be_given(school):
    enter(school, "Ann Lee_7", name="Ann Lee", lms="moodle", lms_id="7", digest="first")
    enter(school, "Red_7", name="Red", lms="moodle", lms_id="7")
    (sheet := school.root / "sheet.csv").write_text(
        "Identifier,Full name,Group,Last modified (submission)\n"
        'Participant 7,Ann Lee,,"Tuesday, 6 October 2026, 9:05 PM"\n'
        'Participant 8,Bob Roy,Red,"Wednesday, October 7, 2026, 1:05 AM"\nParticipant 9,Cy Day,,-\n'
    )
    school.run("due", SUMS, "--times", sheet)
    assert marks(school) == {"Ann Lee_7": 9, "Red_7": 8}
    school.run("due", SUMS, "--student", "Red_7", "--handed-in", "2026-10-05 12:00")
    enter(school, "Ann Lee_7", name="Ann Lee", lms="moodle", lms_id="7", digest="second")
    assert marks(school) == {"Ann Lee_7": 10, "Red_7": 10}


def test_nbgraders_plugin_works_but_never_as_well_as_the_policy(school):
    enter(school, "ann", handed_in="2026-10-06T12:00:00")
    with open(school.root / "nbgrader_config.py", "a", encoding="utf-8") as config:
        config.write('c.LateSubmissionPlugin.penalty_method = "zero"\n')
    assert "Keep one" in school.run("due", SUMS, status=1)
    set_policy(school)
    assert "ann: late by 12 hours 1 minute; late penalty of 10" in school.run("due", SUMS)


def test_a_day_on_which_the_clocks_go_back_is_one_day():
    policy = Policy(ZoneInfo("America/Toronto"), LatePolicy(10))
    assert cost(policy, policy.to_utc("2026-11-01T23:30"), policy.to_utc("2026-10-31T23:59"), 10, 10)[0] == 1


def test_later_work_never_loses_less():
    rng, due = Random(1), datetime(2026, 10, 30)
    for _ in range(50):
        rules = LatePolicy(rng.randrange(30), rng.choice(["maximum", "earned"]), rng.randrange(90), rng.randrange(6))
        policy, hours = Policy(ZoneInfo("America/Toronto"), rules), sorted(rng.uniform(0, 200) for _ in range(20))
        lost = [min(cost(policy, due + timedelta(hours=h), due, 7, 10)[0], 7) for h in hours]
        assert lost == sorted(lost)


@pytest.mark.parametrize("text", ["05/10/2026", "2026-13-01", "2026-10-05 11:59 PM", "2026-10-05 24:30", "friday"])
def test_a_doubtful_date_is_refused(text):
    with pytest.raises(ValueError, match="2026-10-05 23:59"):
        typed_time(text, is_deadline=True)


def test_every_slip_in_the_policy_is_named(tmp_path):
    school = School(tmp_path)
    assert start_policy(school.course) and not start_policy(school.course)
    assert not read_policy(school.course).late.has_a_cost
    slips = {
        "[late]\npercent_a_day = 10": "Did you mean percent_per_day",
        "[late]\npercent_per_day = 10%": "line 4",
        "[late]\npercent_per_day = -1": "from 0 to 100",
        "[late]\ngrace_minutes = nan": "0 or more",
        '[totals]\nmissing = "0"': '"zero" or "skip"',
        "[group.a]": "Did you mean groups",
        '[groups.a]\nassignments = ["sums"]': "needs a line for weight",
        '[groups.a]\nassignments = ["sumz"]\nweight = 1': "Choose from",
        '[groups.a]\nassignments = ["sums", "sums"]\nweight = 1': "twice",
    }
    for text, words in slips.items():
        set_policy(school, text)
        with pytest.raises(ValueError, match=f"term.toml.*{words}"):
            read_policy(school.course)
    set_policy(school, zone="America/Torono")
    assert "Did you mean America/Toronto" in school.run("totals", status=1)


def test_one_student_is_run_again(school):
    enter(school, "ann", 0)
    enter(school, "bob", 0)
    assert "(1 new or changed)" in school.run("grade", SUMS, "--student", "ann", "--jobs", 1)
    assert marks(school) == {"ann": None, "bob": 0}  # her file in submitted/ is no notebook
    assert "Nobody" in school.run("grade", SUMS, "--student", "cy", status=1)


def test_nobody_who_is_excused_gets_a_mark_in_the_sheet(school):
    enrol(school, "ann,Ann,", "bob,Bob,", "cy,Cy,team", "di,Di,team", "ed,Ed,")
    for student in ("ann", "bob", "team"):
        enter(school, student)
    school.run("due", SUMS, "--excuse", "--student=bob", "--student=di")
    assert school.run("due", SUMS, "--excuse", "--student=ed").splitlines()[2:] == ["  ed (Ed): excused"]
    logins = "".join(f"#{who},,#\n" for who in ("ann", "bob", "cy", "di", "ed"))
    (school.root / "sheet.csv").write_text(f"Username,sums Points Grade,End-of-Line Indicator\n{logins}")
    said = school.run("export", SUMS, "--sheet", "sheet.csv", "-o", "filled.csv")
    filled = (school.root / "filled.csv").read_text().split("\n")[1:6]
    assert filled == ["#ann,10,#", "#bob,,#", "#cy,10,#", "#di,,#", "#ed,,#"]
    assert "Excuse them in the LMS too: bob; di; ed" in said and "no submission" not in said
