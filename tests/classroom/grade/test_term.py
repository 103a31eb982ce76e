"""Marks over a term: regrading, resubmission, a mended test, an interruption, and a cluster."""

import os
import sqlite3
import subprocess
import sys
import time
import zipfile
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from unittest.mock import Mock

import pytest

from stad57.classroom.execute import workers
from stad57.classroom.grade import one_submission
from stad57.classroom.grade.gradebook import open_gradebook
from stad57.core import digests
from stad57.core.files import write
from stad57.study.runner import sandbox
from tests.classroom.school import SUMS, School, add, as_bytes, cell, tagged, zipped

TWO_ONLY = "def squares(n):\n    return np.array([1, 4, 9][:n])"


@pytest.fixture
def school(tmp_path):
    return School(tmp_path)


def test_hand_marks_survive_a_mended_test_and_a_new_problem(school):
    assert school.grade({"ann": school.work(squares=TWO_ONLY)})["ann"]["score"] == "4"
    school.mark_by_hand("ann", "why", 2.5, "Say *which* integral. <script>x</script>")
    row = school.grade()["ann"]
    assert "(0 new or changed)" in school.said
    assert (row["score"], row["status"], row["note"]) == ("6.5", "graded", "")

    def mend(notebook):
        cell(notebook, "squares-test").source = "assert np.allclose(squares(2), [1, 4])"
        notebook.cells.append(tagged("bonus-test", "assert total(2) == 5", points=1))

    school.edit_source(mend)
    school.run("release")
    row = school.grade()["ann"]
    assert (row["score"], row["max_score"], row["status"]) == ("9.5", "11", "repaired")
    assert "<em>which</em>" in school.page("ann") and "<script" not in school.page("ann")

    school.edit_source(lambda notebook: notebook.cells.remove(cell(notebook, "why")))
    assert "entered by hand" in school.run("grade", SUMS, status=1)
    school.edit_source(lambda notebook: notebook.cells.append(tagged("why", "Model", "markdown", True, 3)))
    school.run("export", SUMS)
    assert school.rows()["ann"]["score"] == "9.5"


def test_a_resubmission_gets_the_new_marks_and_the_earlier_file_is_kept(school):
    school.grade({"ann": school.work(), "bob": school.work(), "cat": school.work()})
    first = (school.folder / "inbox" / "ann.ipynb").read_bytes()
    school.mark_by_hand("bob", "why", 1)
    rows = school.grade({"ann": school.assignment.blank, "bob": school.work(why="Better."), "cat": b"{"})
    assert (rows["ann"]["score"], rows["ann"]["note"]) == ("0", "resubmitted")
    assert [path.read_bytes() for path in school.root.glob(f"grades/{SUMS}/earlier/ann/*/*")] == [first]
    assert (rows["bob"]["score"], rows["bob"]["status"]) == ("8", "review")
    assert rows["cat"]["score"] == "" and "an earlier version scored 7" in rows["cat"]["note"]
    school.mark_by_hand("bob", "why", 3)
    assert school.grade()["bob"]["status"] == "graded"


def test_installing_a_missing_package_is_enough_to_have_its_users_run_again(school, tmp_path, monkeypatch):
    needy = school.work(squares="from squaring import squares")
    assert school.grade({"ann": needy, "bob": school.work()})["ann"]["status"] == "review"
    (packages := tmp_path / "site-packages").mkdir()
    (packages / "squaring.py").write_text("import numpy\ndef squares(n): return numpy.arange(1, n + 1) ** 2", "utf-8")
    monkeypatch.syspath_prepend(packages)
    sandbox.bubblewrap.cache_clear()  # as in a new command
    row = school.grade()["ann"]
    assert (row["score"], row["status"]) == ("7", "graded") and "(1 new or changed)" in school.said


@pytest.mark.parametrize(
    ("lms", "handed_in", "returned"),
    [
        ("canvas", "lee_{0}_90{0}_sums.ipynb", "student_1_901_feedback.html"),
        ("moodle", "Lee_{0}_assignsubmission_file/sums.ipynb", "student_1_assignsubmission_file_/feedback.html"),
    ],
)
def test_finished_feedback_goes_back_to_the_lms_with_the_latest_marks(school, lms, handed_in, returned):
    download = zipped(school.folder / "all.zip", {handed_in.format(number): school.work() for number in (1, 2)})
    school.run("grade", SUMS, download, "--jobs", 1)
    school.mark_by_hand(min(school.rows()), "why", 2)
    school.run("export", SUMS, "--format", lms)
    with zipfile.ZipFile(school.root / "grades" / f"{SUMS}-{lms}-feedback.zip") as pages:
        assert pages.namelist() == [returned] and b"9 out of 10" in pages.read(returned)


def test_killed_part_way_it_carries_on(school):
    work = {f"s{k}": school.work() for k in range(6)}
    add(work["s5"], "imports", "import time\ntime.sleep(1e6)")  # so that the first run cannot finish
    inbox = school.hand_in(work)
    command = [sys.executable, "-m", "stad57", "grade", SUMS, inbox, "--jobs", "1", "--timeout", "1e6"]
    with subprocess.Popen(command, cwd=school.root) as grader:
        # Results are saved one at a time, so the first is complete once there is a second notebook.
        while sum(school.autograded(student).exists() for student in work) < 2:
            assert grader.poll() is None
            time.sleep(0.02)
        grader.kill()
    with closing(sqlite3.connect(school.root / "gradebook.db")) as book:
        assert book.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    said = school.run("grade", SUMS, inbox, "--jobs", 1, "--timeout", 1)
    assert any(f"({left} new or changed)" in said for left in range(1, 6))
    assert [row["score"] for row in school.rows().values()] == ["7"] * 6


def test_a_cluster_gives_the_same_marks_and_a_worker_with_other_code_is_refused(school, monkeypatch):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "protocol": "tcp", "host": "127.0.0.1"}
    quiet = {"dashboard_address": None, "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    options["memory_limit"] = None  # the worker shares this process, and would pause if earlier tests had filled it
    with distributed.LocalCluster(**options, **quiet, worker_dashboard_address="127.0.0.1:0") as cluster:
        work = {"ann": school.work(), "bob": school.work(squares=TWO_ONLY), "cat": b""}
        rows = school.grade(work, "--scheduler", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks == 3
        monkeypatch.setattr(workers, "_first_installed", lambda: digests.installed() | {"stad57": "other"})
        said = school.run("grade", SUMS, "--force", "--scheduler", cluster.scheduler_address, status=1)
        assert "A worker has stad57 other" in said and cluster.scheduler.n_tasks == 3
    assert [row["score"] for row in rows.values()] == ["7", "4", ""]


def test_a_late_penalty_follows_hand_marks_and_extensions(school):
    with open(school.root / "nbgrader_config.py", "a", encoding="utf-8") as config:
        config.write('c.LateSubmissionPlugin.penalty_method = "zero"\n')
    (folder := school.root / "submitted" / "ann" / SUMS).mkdir(parents=True)
    (folder / "sums.ipynb").write_bytes(as_bytes(school.work()))
    (folder / "timestamp.txt").write_text("2030-01-03 12:00:00.0 UTC", encoding="utf-8")
    with open_gradebook(school.course) as book:
        book.add_assignment(SUMS, duedate="2030-01-02 12:00:00 UTC")
    school.grade()
    school.mark_by_hand("ann", "why", 3)
    assert school.grade()["ann"]["score"] == "0"
    with open_gradebook(school.course) as book:
        book.find_submission(SUMS, "ann").extension = timedelta(days=2)
        book.db.commit()
    school.run("export", SUMS)
    assert school.rows()["ann"]["score"] == "10"
    with open_gradebook(school.course) as book:
        assert not book.find_submission(SUMS, "ann").late_submission_penalty


def test_any_change_to_the_software_brings_a_regrade(school, tmp_path, monkeypatch):
    files = ["analysis/correlation.py", "classroom/repair/rebuild.py", "data/series/rec.csv", "units/u07/problems.py"]
    monkeypatch.setattr(digests, "PACKAGE", package := tmp_path / "package")
    for name in files:
        write(package / name, "one\n")
    school.grade({"ann": b"%PDF"})

    def is_run_again():
        school.grade()
        return "(1 new or changed)" in school.said

    write(package / "analysis/__pycache__/correlation.pyc", "")
    write(package / files[0], "one\r\n")
    assert not is_run_again()
    for name in files:
        write(package / name, "two\n")
        assert is_run_again(), name
    monkeypatch.setattr(digests, "version", lambda name: "99")
    assert is_run_again()


@pytest.mark.parametrize("fault", [KeyError, ZeroDivisionError])
def test_a_fault_in_the_grader_is_not_the_students_and_is_retried(school, monkeypatch, fault):
    with monkeypatch.context() as patch:
        patch.setattr(one_submission, "rebuild", Mock(side_effect=fault))
        rows = school.grade({"ann": school.work(), "bob": b"%PDF"})
    assert [(row["score"], row["status"]) for row in rows.values()] == [("", "error"), ("", "unreadable")]
    assert "fault in the grader" in school.page("ann")
    assert school.grade()["ann"]["score"] == "7" and "(1 new or changed)" in school.said


def test_a_locked_marks_file_stops_nothing_else(school, monkeypatch):
    def replace_unless_open(draft, path):
        if path.suffix == ".csv":
            raise PermissionError(13, "Access is denied")
        os.replace(draft, path)

    monkeypatch.setattr(Path, "replace", replace_unless_open)
    assert "sums.csv is locked" in school.run("grade", SUMS, school.hand_in({"ann": b"%PDF"}))
    assert sorted(path.name for path in school.course.grades.iterdir()) == [SUMS, "sums.html"]
