"""An instructor's folder and a learner's, as release 0.1.0 wrote them, open whole. The students are made up."""

import csv
import zipfile
from contextlib import chdir
from pathlib import Path

import pytest
from click.testing import CliRunner
from nbgrader.api import Gradebook

from stad57.cli import main

AR = "07-ar-estimation"


def unpack(name, folder):
    with zipfile.ZipFile(Path(__file__).with_name(name)) as archive:
        archive.extractall(folder)


def run(folder, *arguments):
    with chdir(folder):
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("command", [("export", "07"), ("grade", "07", "--jobs", "1")], ids=["export", "regrade"])
def test_a_course_keeps_its_marks_and_comments(tmp_path, command):
    unpack("course.zip", tmp_path)
    submitted, marks = contents(tmp_path / "submitted"), tmp_path / "grades" / f"{AR}.csv"
    marks.unlink()
    run(tmp_path, *command)
    with marks.open(encoding="utf-8-sig", newline="") as file:
        rows = {row["student"]: (row["score"], row["status"]) for row in csv.DictReader(file)}
    assert rows == {
        "colab_103": ("16", "repaired"),
        "paper_104": ("", "unreadable"),
        "right_101": ("17.5", "graded"),
        "slip_102": ("14", "graded"),
    }
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}", "stad57") as book:
        assert book.find_comment("explain", AR, AR, "right_101").comment == "Say which limit you mean."
    assert contents(tmp_path / "submitted") == submitted


def test_a_learner_keeps_their_work_through_an_upgrade(tmp_path):
    unpack("learner.zip", tmp_path)
    answered = tmp_path / "exercises" / AR / f"{AR}.ipynb"
    before = answered.read_bytes()
    assert "06-forecasting.ipynb may hold" not in run(tmp_path, "init", ".")
    report = run(tmp_path, "progress")
    assert "6 of 7" in report and "sample_acvf" in report
    assert answered.read_bytes() == before
