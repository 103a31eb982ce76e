"""Each system's download is recognised, and gives each student's latest attempt. The students are made up."""

import io
import random
import sys
from contextlib import suppress
from datetime import datetime, timedelta

import pytest

from stad57.classroom.intake.archives import Member
from stad57.classroom.intake.collect import collect
from stad57.classroom.intake.downloads import TwoReadings, read_download
from stad57.classroom.intake.lms_names import read_label, safe_name
from stad57.classroom.roster import Roster
from stad57.cli import grade
from tests.classroom.school import SUMS, School, zipped

METADATA = b"""submission_7001:
  :submitters:
  - :name: Jo Lee
    :sid: 007
    :email: JL1@example.org
  :created_at: 2026-10-05 21:05:00.861687000 Z
  :history:
  - :id: 6000
    :created_at: 2026-10-01 09:00:00.000000000 Z
submission_7002:
  :submitters:
  - {":name": Jo Lee, ":sid": '8', ":email": jl2@example.org}
  - {":name": Ann Ash, ":sid": '9', ":email": ann@example.org}
  :created_at: 2026-10-06 01:05:00.000000000 -04:00
"""
BRIGHTSPACE = {
    "1001-555 - Jo Lee - Oct 9, 2026 905 PM/a.ipynb": b"early",
    "1001-555 - Jo Lee - Oct 10, 2026 105 AM/a - b.ipynb": b"1",
    "1002-555 - Jo Lee - Oct 5, 2026 1205 AM/a.ipynb": b"2",
    "index.html": b"<html>",
}
FROM_BRIGHTSPACE = {"Jo Lee_1001": (b"1", "2026-10-10T01:05:00"), "Jo Lee_1002": (b"2", "2026-10-05T00:05:00")}
DOWNLOADS = {
    "brightspace": (BRIGHTSPACE, FROM_BRIGHTSPACE),
    "brightspace, flat": ({name.replace("/", " - "): data for name, data in BRIGHTSPACE.items()}, FROM_BRIGHTSPACE),
    "blackboard": (
        {
            "Assignment 7_j_lee_attempt_2026-10-04-21-05-00_b.ipynb": b"early",
            "Assignment 7_j_lee_attempt_2026-10-05-21-05-00_a.ipynb": b"1",
            "Assignment 7_j_lee_attempt_2026-10-05-21-05-00.txt": b"Name: Jo Lee (j_lee)\r\nAssignment: Assignment 7",
            "Assignment 7_j_ash_attempt_2026-10-06-08-00-00_a.ipynb": b"2",
        },
        {"j_lee": (b"1", "2026-10-05T21:05:00"), "j_ash": (b"2", "2026-10-06T08:00:00")},
    ),
    "blackboard, with names that pass for Canvas's": (
        {f"hw_7_100{k}_attempt_2026-10-05-21-05-00_a.ipynb": b"%d" % k for k in (1, 2)},
        {f"100{k}": (b"%d" % k, "2026-10-05T21:05:00") for k in (1, 2)},
    ),
    "canvas, with a name that passes for Blackboard's": (
        {"doejo_41_907_hw_jd_attempt_2026-10-05-21-05-00_a.ipynb": b"1", "leejo_42_908_a.ipynb": b"2"},
        {"doejo_41": (b"1", ""), "leejo_42": (b"2", "")},
    ),
    "gradescope": (
        {f"assignment_555_export/submission_700{k}/a.ipynb": b"%d" % k for k in (1, 2)}
        | {"assignment_555_export/submission_metadata.yml": METADATA},
        {
            "jl1@example.org": (b"1", "2026-10-05T21:05:00+00:00"),
            "ann@example.org+jl2@example.org": (b"2", "2026-10-06T01:05:00-04:00"),
        },
    ),
    "markus": ({"jl1/a.ipynb": b"1", "group_0002/a.ipynb": b"2"}, {"jl1": (b"1", ""), "group_0002": (b"2", "")}),
    "github": (
        {
            "hw-7-submissions/hw-7-jo-lee/exercises/sums/sums.ipynb": b"1",
            "hw-7-submissions/hw-7-jo-lee/exercises/08/08.ipynb": b"another",
            "hw-7-submissions/hw-7-jo-lee/lectures/sums.ipynb": b"a lecture",
            "hw-7-submissions/hw-7-jo-ash/a.ipynb": b"2",
        },
        {"jo-lee": (b"1", ""), "jo-ash": (b"2", "")},
    ),
}


@pytest.fixture
def school(tmp_path):
    return School(tmp_path)


def filed(school, members, lms=None):
    """Each student's files, with their receipt."""
    school.said = collect(school.course, school.assignment, zipped(school.folder / "all.zip", members), lms)
    return {
        student: ({p.name: p.read_bytes() for p in school.course.folder("submitted", SUMS, student).iterdir()}, receipt)
        for student, receipt in Roster(school.course).receipts(SUMS).items()
    }


@pytest.mark.parametrize("system", DOWNLOADS)
def test_a_download_is_recognised_and_filing_it_again_changes_nothing(school, system):
    members, expected = DOWNLOADS[system]
    found = filed(school, members)
    assert {student: (files, receipt.handed_in) for student, (files, receipt) in found.items()} == {
        student: ({"sums.ipynb": data}, when) for student, (data, when) in expected.items()
    }
    assert filed(school, members) == found


def test_brightspace_times_against_strftime():
    for minutes in random.Random(1).sample(range(525_600), 300):
        when = datetime(2026, 1, 1) + timedelta(minutes=minutes)
        for written in (f"{when:%b %d, %Y %I%M %p}".replace(" 0", " "), f"{when:%d %B, %Y %H:%M}"):
            assert read_label((f"1-2 - A - {written}", "a.ipynb")).attempt == when.isoformat()


def test_a_later_attempt_without_a_notebook_adds_to_the_earlier_and_raises_a_doubt(school):
    members = {"1-5 - A - Oct 5, 2026 905 PM/a.ipynb": b"1", "1-5 - A - Oct 6, 2026 905 PM/data.csv": b"2"}
    files, receipt = filed(school, members)["A_1"]
    assert (set(files), receipt.handed_in) == ({"sums.ipynb", "data.csv"}, "2026-10-05T21:05:00")
    assert "no notebook" in receipt.refused[0]


def test_an_old_download_does_not_replace_a_later_attempt(school):
    before = filed(school, {"1-5 - A - Oct 6, 2026 905 PM/a.ipynb": b"2"})
    assert filed(school, {"1-5 - B - Oct 5, 2026 905 PM/a.ipynb": b"1"}) == before and "later" in school.said[0]


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (["5-1 - A - Oct 5, 2026 905 PM/a.ipynb", "5-2 - B - Oct 5, 2026 905 PM/a.ipynb"], "--lms plain"),
        (["1-5 - A - 2026年10月9日 905/a.ipynb", "1-5 - A - 2026年10月10日 905/a.ipynb"], "latest"),
        (["submission_1/a.ipynb", "submission_metadata.yml"], "cannot be read"),
    ],
)
def test_what_cannot_be_told_is_not_guessed(school, names, words):
    with pytest.raises(ValueError, match=words):
        filed(school, dict.fromkeys(names, b"1"))
    assert not (school.root / "submitted").exists()


def test_two_readings_are_asked_about(school, monkeypatch):
    members = {"hw_7_1001_attempt_2026-10-05-21-05-00_a.ipynb": b"1"}
    with pytest.raises(TwoReadings, match="--lms blackboard or --lms canvas"):
        filed(school, members)
    with pytest.raises(ValueError, match="Leave out --lms"):
        filed(school, members, "moodle")
    monkeypatch.setattr(grade, "sys", type("Terminal", (), {"stdin": type("Input", (), {"isatty": lambda: True})}))
    monkeypatch.setattr(grade.click, "prompt", lambda *_, **__: "blackboard")
    monkeypatch.setattr("stad57.classroom.grade.whole_class.grade", lambda *_, **__: sys.exit(3))
    school.run("grade", SUMS, school.folder / "all.zip", status=3)
    assert school.course.students(SUMS) == ["1001"]


@pytest.mark.parametrize("system", ["brightspace", "gradescope", "github"])
def test_work_once_filed_as_plain_folders_keeps_its_id_and_is_not_resubmitted(school, system):
    members, _ = DOWNLOADS[system]
    before = filed(school, members, "plain")
    after = filed(school, members)
    assert after.keys() == before.keys() and not any(receipt.earlier for _, receipt in after.values())
    assert sum(receipt.lms == system for _, receipt in after.values()) == 2


def test_a_canvas_groups_files_have_their_own_names(school):
    files, _ = filed(school, {"team_1_101_9001_a.ipynb": b"1", "team_1_101_9002_data.csv": b"2"})["team_1"]
    assert set(files) == {"sums.ipynb", "data.csv"}
    files, _ = filed(school, {"doejo_41_907_a.ipynb": b"1", "doejo_41_908_2020_data.csv": b"2"})["doejo_41"]
    assert set(files) == {"sums.ipynb", "2020_data.csv"}


@pytest.mark.parametrize("name", ["aux.csv", "CON.ipynb", "nul.tar.gz", "com1 .txt", "lpt¹.csv"])
def test_a_stem_that_windows_reserves_is_changed(name):
    stem, *_, suffix = safe_name(name).split(".")
    assert "_" in stem and name.endswith(suffix) and safe_name("conrad.csv") == "conrad.csv"


def test_ids_that_differ_only_in_case_get_a_folder_each(school):
    for _ in range(2):
        found = filed(school, {"li.ipynb": b"1", "Li.ipynb": b"2"})
        assert len({student.casefold() for student in found}) == len(found) == 2
    assert filed(school, {"li.ipynb": b"1"}) == found


def test_a_whole_path_fits_on_windows(school):
    deep = "/".join(["d" * 90] * 6)
    files, _ = filed(school, {f"ann/{deep}/{'n' * 95}{k}.csv": b"%d" % k for k in range(2)})["ann"]
    folder = school.course.folder("submitted", SUMS, "ann")
    assert len(files) == 2 and all(name.endswith(".csv") and len(str(folder / name)) < 245 for name in files)


def test_any_names_give_senders_or_a_clear_error(school):
    rng = random.Random(2)
    samples = [(name, data) for members, _ in DOWNLOADS.values() for name, data in members.items()]

    def spoilt(text):
        start = rng.randrange(len(text))
        return text[:start] + text[rng.randrange(len(text)) :][: rng.randrange(3)] + text[start + rng.randrange(3) :]

    read = 0
    for _ in range(400):
        start, members = rng.randrange(len(samples)), []
        for name, data in samples[start : start + rng.randint(1, 4)]:
            parts = tuple(filter(None, (spoilt(name) if rng.random() < 0.4 else name).split("/")))
            members.append(Member(parts, len(data), lambda data=data: io.BytesIO(spoilt(data))))
        with suppress(ValueError):
            senders = read_download(members, school.folder, school.course, school.assignment, None)
            assert all(sender and safe_name(sender, 120) == sender and files for sender, files in senders.items())
            read += 1
    assert read > 300
