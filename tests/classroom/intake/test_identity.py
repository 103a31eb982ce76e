"""Nobody is merged with another student, or split in two, from one download to the next."""

import json
import shutil

import nbformat
import pytest

from stad57.classroom.grade.records import Receipt, Records, Result
from stad57.classroom.intake.collect import collect
from stad57.classroom.intake.lms_names import feedback_name
from tests.classroom.school import SUMS, School, zipped
from tests.course import ROOT


@pytest.fixture
def school(tmp_path):
    return School(tmp_path)


def download(school, *names, content=None):
    """File a zip in which every notebook differs. Returns each student's receipt."""
    members = {name: content or school.work(why=name) for name in names}
    school.said = collect(school.course, school.assignment, zipped(school.folder / "all.zip", members))
    return {student: Records(school.course, SUMS).load(Receipt, student) for student in school.course.students(SUMS)}


@pytest.mark.parametrize(
    ("first", "second", "student", "page"),
    [
        ("doejo_41_907_a.ipynb", "roejo_41_950_a.ipynb", "doejo_41", "student_41_950_feedback.html"),
        ("anon_x9Kq2_907_a.ipynb", "doejo_41_907_a.ipynb", "anon_x9Kq2", "student_41_907_feedback.html"),
        ("anon_12345_907_a.ipynb", "doejo_41_907_a.ipynb", "anon_12345", "student_41_907_feedback.html"),
        ("doejo_41_907_a.ipynb", "anon_x9Kq2_907_a.ipynb", "doejo_41", "student_41_907_feedback.html"),
        ("doejo_41_907_a.ipynb", "doejo_41.ipynb", "doejo_41", "student_41_907_feedback.html"),
        ("doejo_41_907_a.ipynb", "doejo_41_950_7_a.ipynb", "doejo_41", "student_41_950_feedback.html"),
        ("team_1_101_901_a.ipynb", "team_1_LATE_101_950_a.ipynb", "team_1", "student_101_950_feedback.html"),
        (
            "Participant_7_assignsubmission_file/a.ipynb",
            "Jo Doe_7_assignsubmission_file/a.ipynb",
            "Participant_7",
            "student_7_assignsubmission_file_/feedback.html",
        ),
    ],
)
def test_one_student_stays_one(school, first, second, student, page):
    download(school, first)
    for _ in range(2):
        ((filed, receipt),) = download(school, second).items()
        assert (filed, feedback_name(receipt), receipt.other_id) == (student, page, "")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("team_1_101_901_a.ipynb", "lab_1_102_902_a.ipynb"),
        ("doejo_1_901_a.ipynb", "team_1_102_902_a.ipynb"),
        ("ann_2026_10_05.ipynb", "bob_2026_10_06.ipynb"),
        ("anon_x9Kq2_907_a.ipynb", "doejo_41_908_a.ipynb"),
        ("leejo_7_901_a.ipynb", "Jo Lee_7_assignsubmission_file/a.ipynb"),
    ],
)
def test_two_students_stay_two(school, first, second):
    download(school, first)
    assert len(download(school, second)) == 2


@pytest.mark.parametrize(
    ("name", "pages"),
    [
        ("team_1_101_9001_a.ipynb", ["student_1_101_feedback.html", "student_101_9001_feedback.html"]),
        ("doejo_41_907_07_a.ipynb", ["student_41_907_feedback.html"]),
    ],
)
def test_a_receipt_from_the_first_release_has_the_same_readings(school, name, pages):
    (student,) = download(school, name)
    path = school.course.grades / SUMS / "receipts" / f"{student}.json"
    stored = json.loads(path.read_bytes())
    path.write_text(json.dumps({key: v for key, v in stored.items() if "uploads" not in key and key != "other_id"}))
    for receipt in (Records(school.course, SUMS).load(Receipt, student), download(school, name)[student]):
        assert [feedback_name(reading) for reading in receipt.readings] == pages


def test_a_hand_mark_given_anonymously_is_exported_under_the_name(school):
    def export(name):
        school.run("grade", SUMS, zipped(school.folder / "all.zip", {name: school.work()}), "--jobs", 1)
        return school.run("export", SUMS, "--format", "canvas", "--unfinished")

    said = export("anon_x9Kq2_907_sums.ipynb")
    assert "Entered 0 of 1" in said and "Zipped 1" in said and "imports no marks" in said
    school.mark_by_hand("anon_x9Kq2", "why", 2)
    assert "Entered 1 of 1" in export("doejo_41_907_sums.ipynb")
    assert "doejo,41,,,,9" in (school.course.grades / "sums-canvas.csv").read_text(encoding="utf-8")


def test_a_file_named_like_a_student_from_the_lms_is_asked_about(school):
    before = download(school, "onestudent_101_901_a.ipynb")
    with pytest.raises(ValueError, match="onestudent_101.ipynb"):
        download(school, "OneStudent.ipynb")
    assert school.course.students(SUMS) == list(before)


@pytest.mark.parametrize(
    "names",
    [
        ["hw_7_1001_a.ipynb", "hw_7_1002_a.ipynb"],
        ["sums.ipynb", "sums (1).ipynb", "ann.ipynb"],
        [f"section {section}/s{section}{k}.ipynb" for section in "ab" for k in range(3)],
        ["team_1_101_901_a.ipynb", "team_1_102_902_a.ipynb", "doejo_41_903_a.ipynb"],
    ],
)
def test_names_that_would_merge_students_are_refused(school, names):
    with pytest.raises(ValueError, match="folder"):
        download(school, *names)
    assert not (school.root / "submitted").exists()


def test_one_students_copies_are_not_a_class(school):
    assert list(download(school, "doejo_41_907_a.ipynb", "doejo_41_908_a-1.ipynb")) == ["doejo_41"]


def test_another_assignments_download_replaces_nothing(school):
    names = "ann_1_11_a.ipynb", "bob_2_12_a.ipynb"
    before = download(school, *names)
    with pytest.raises(ValueError, match="not sums"):
        download(school, *names, content=nbformat.read(next(ROOT.glob("exercises/08-*/*.ipynb")), 4))
    assert download(school, *names) == before


def test_putting_back_the_work_that_a_wrong_file_replaced_raises_no_doubt(school):
    before = download(school, "ann.ipynb")
    download(school, "ann.ipynb", content=b"%PDF")
    Records(school.course, SUMS).save("ann", Result(unreadable="is a PDF"))
    assert download(school, "ann.ipynb") == before


@pytest.mark.parametrize(
    ("name", "renamed"),
    [
        ("doejo_41_907_sums-1.ipynb", ""),
        ("team_1_101_901_sums-2.ipynb", ""),
        ("doejo_41_907_a-1.ipynb", "a-1.ipynb"),
        ("doejo_41_907_Copy_of_Sums.ipynb", ""),
        ("jo/Copie de sums (2).ipynb", ""),
    ],
)
def test_what_canvas_colab_or_a_browser_adds_to_a_name_is_not_the_students_renaming(school, name, renamed):
    assert [receipt.renamed for receipt in download(school, name).values()] == [renamed]


def test_deleted_work_leaves_the_marks_and_comes_back_with_its_hand_mark(school):
    work = {"ann": school.work(), "bob": school.work()}
    school.grade(work)
    school.mark_by_hand("bob", "why", 2)
    shutil.rmtree(school.root / "submitted" / "bob")
    assert list(school.grade()) == ["ann"] and "no longer in submitted/: bob" in school.said
    assert school.grade(work)["bob"]["score"] == "9"
