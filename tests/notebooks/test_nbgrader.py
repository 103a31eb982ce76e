"""The assignments under stock nbgrader: full automatic marks for a solution, and none for a blank."""

import shutil
import subprocess
import sys

import pytest
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde

from stad57.classroom.course import Course
from tests.course import ASSIGNMENTS, ROOT, SOLUTIONS, each, read


def run(folder, *command):
    done = subprocess.run([sys.executable, "-m", *command], cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A copy of the sources, released afresh."""
    folder = tmp_path_factory.mktemp("course")
    shutil.copytree(ROOT / "solutions", folder / "solutions")
    shutil.copy(ROOT / "nbgrader_config.py", folder)
    run(folder, "stad57", "release")
    return folder


@each(SOLUTIONS)
def test_the_committed_exercise_is_what_the_source_generates(course, path):
    name = f"exercises/{path.stem}/{path.name}"
    assert read(ROOT / name) == read(course / name), "run `stad57 release`"


@pytest.mark.filterwarnings("ignore::sqlalchemy.exc.SAWarning")  # nbgrader's own
@each(ASSIGNMENTS)
def test_autograde(course, path):
    for student, source in [("solved", "solutions"), ("blank", "exercises")]:
        shutil.copytree(course / source / path.stem, course / "submitted" / student / path.stem)
    ours = Course(course)
    ours.layout.assignment_id = path.stem
    Autograde(coursedir=ours.layout, config=ours.config).start()  # what `nbgrader autograde` calls
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "stad57") as gradebook:
        solved, blank = (gradebook.find_submission(path.stem, student) for student in ("solved", "blank"))
        assert solved.code_score == solved.max_code_score > 0
        assert blank.score == 0


def test_validate(course):
    name = "07-ar-estimation/07-ar-estimation.ipynb"
    assert "passes all the tests" in run(course, "nbgrader", "validate", f"solutions/{name}")
    assert "not attempted" in run(course, "nbgrader", "validate", f"exercises/{name}")
