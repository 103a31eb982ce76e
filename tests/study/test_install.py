"""The wheel, installed away from the checkout, and upgrades of a learner's folder."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import distributions

import nbformat
import pytest

from stad57.study import course_folder
from tests.classroom.school import School
from tests.course import EXERCISES, LECTURES, ROOT, read

LECTURE, EXERCISE = "lectures/07-ar-estimation.ipynb", "exercises/07-ar-estimation/07-ar-estimation.ipynb"


def test_the_wheel_works_outside_the_checkout(tmp_path):
    def run(*command, cwd=tmp_path, **env):
        utf8 = {"PYTHONIOENCODING": "utf-8"}
        options = {"cwd": cwd, "env": os.environ | utf8 | env, "capture_output": True, "encoding": "utf-8"}
        return subprocess.run([sys.executable, *map(str, command)], **options)

    assert run("-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT).returncode == 0
    [wheel] = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert not [n for n in archive.namelist() if "solutions" in n or b"### BEGIN SOLUTION" in archive.read(n)]
    site, course = tmp_path / "site", tmp_path / "mes séries" / "Zoë's course"
    assert run("-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel).returncode == 0
    installed = {"PYTHONPATH": str(site)}

    assert (
        str(site)
        in run(
            "-c", "import stad57; stad57.load('rec'); print(stad57.explore.ar2().screen, stad57)", **installed
        ).stdout
    )
    assert f"{len(LECTURES + EXERCISES)} files added" in run("-m", "stad57", "init", course, **installed).stdout
    assert all(read(course / path.relative_to(ROOT)) == read(path) for path in LECTURES + EXERCISES)
    assert "not started" in run("-m", "stad57", "progress", course, **installed).stdout
    checked = run("-m", "stad57", "check", course / EXERCISE, **installed)
    assert checked.returncode == 1 and "not attempted" in checked.stdout

    # With no extra, the wheel must bring the command and all that `lab` and `grade` need.
    [script], [installation] = site.glob("bin/stad57*"), distributions(name="stad57", path=[str(site)])
    plain = {re.match(r"[\w-]+", line)[0] for line in installation.requires if "extra ==" not in line}
    assert {"jupyterlab", "ipykernel", "nbgrader"} <= plain
    assert "Open the course in JupyterLab" in run(script, "lab", "--help", **installed).stdout
    school = School(tmp_path)
    graded = run(script, "grade", school.name, school.hand_in({"ada": school.work()}), cwd=school.root, **installed)
    assert graded.returncode == 0 and float(school.rows()["ada"]["score"]) == 7, graded.stderr


def edit(path, words):
    notebook = read(path)
    notebook.cells[-1].source += words
    nbformat.write(notebook, path)


@pytest.fixture
def source(tmp_path, monkeypatch):
    """A release of one unit, which a test may then change."""
    for name in (LECTURE, EXERCISE, EXERCISE.replace("07-", "07p-")):
        (tmp_path / "release" / name).parent.mkdir(parents=True)
        shutil.copy(ROOT / name, tmp_path / "release" / name)
    monkeypatch.setattr(course_folder, "SOURCE", tmp_path / "release")
    course_folder.lay_out(tmp_path / "mine")
    return tmp_path / "release"


def test_an_upgrade_adds_refreshes_and_keeps(source, tmp_path):
    mine = tmp_path / "mine"
    edit(mine / EXERCISE, " my answer")
    answered = (mine / EXERCISE).read_bytes()
    assert course_folder.lay_out(mine) == {}

    for name in (LECTURE, EXERCISE):
        edit(source / name, " corrected")
    shutil.copy(source / LECTURE, source / "lectures/16-new.ipynb")
    done = course_folder.lay_out(mine)
    assert (done["added"], done["refreshed"]) == (["lectures/16-new.ipynb"], [LECTURE])
    assert read(mine / LECTURE) == read(source / LECTURE)
    assert read(mine / done["kept"][0]) == read(source / EXERCISE)
    assert "stays as it is" in course_folder.describe(mine, done)
    assert course_folder.lay_out(mine) == {} and (mine / EXERCISE).read_bytes() == answered


@pytest.mark.parametrize("record", [None, "{", json.dumps({"notebooks": 3})])
def test_nothing_is_overwritten_without_a_record_or_when_damaged(source, tmp_path, record):
    mine = tmp_path / "mine"
    (mine / course_folder.RECORD).write_text(record) if record else (mine / course_folder.RECORD).unlink()
    edit(mine / LECTURE, " my note")
    (mine / EXERCISE).write_text('{"cells": [')
    assert list(course_folder.lay_out(mine)) == ["kept"]
    assert "my note" in read(mine / LECTURE).cells[-1].source and (mine / EXERCISE).read_text() == '{"cells": ['


def test_a_folder_with_no_notebook_is_no_assignment(source, tmp_path):
    (tmp_path / "mine/exercises/Untitled Folder").mkdir()
    assert list(course_folder.exercises_in(tmp_path / "mine")) == ["07-ar-estimation", "07p-ar-estimation"]
