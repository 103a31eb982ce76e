"""What a notebook in Colab has: no course folder, and none of the instructor's libraries."""

import subprocess
import sys

import pytest

from stad57 import mock_exam, practice, progress
from stad57.study import launch
from stad57.study.runner.pool import Limits, Pool, Setup
from tests.course import LECTURES

ABSENT = ("alembic", "jinja2", "jupyterlab", "nbclient", "nbconvert", "nbformat", "nbgrader", "nh3", "sqlalchemy")


def test_nothing_that_a_student_imports_needs_the_instructors_libraries():
    code = f"""
import importlib, sys
sys.modules.update(dict.fromkeys({ABSENT}))
from stad57.core.files import PACKAGE
for path in PACKAGE.glob("*/**/*.py"):
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    if parts[1] not in ("book", "classroom"):
        importlib.import_module(".".join(parts).removesuffix(".__init__"))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_progress_practice_and_exams_need_no_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = progress()
    assert result.standings == [] and len(result.map.rows) == len(LECTURES) - 1
    assert "outside a course folder" in repr(result) and "07 Estimating AR" in result._repr_html_()
    assert repr(practice(lecture=7)).startswith("Lecture 07") and not list(tmp_path.iterdir())
    assert "Answer key" in mock_exam(1, [3], 2).key.read_text(encoding="utf-8")
    with pytest.raises(ValueError, match="There is no course in"):
        progress("misspelt")


def test_a_semicolon_hides_a_value_when_a_notebook_is_checked(tmp_path):
    pool = Pool(Setup(Limits(), folder=str(tmp_path)))
    try:
        with pool.notebook({}) as runner:
            shown = [runner.run(cell, "student")["outputs"] for cell in ("1;", "1;  # hush\n\n", "';'", "1  # ;")]
    finally:
        pool.close()
    assert [[output["output_type"] for output in outputs] for outputs in shown] == [[], []] + 2 * [["execute_result"]]


@pytest.mark.parametrize(
    "lab, kernel, warns", [("4.6.3", "7.4.0", True), ("4.2.5", "6.29.5", False), ("4.10.0rc1", "7.4.0", False)]
)
def test_the_lab_warns_of_a_second_thread(lab, kernel, warns, monkeypatch, capsys):
    monkeypatch.setattr(launch, "version", {"jupyterlab": lab, "ipykernel": kernel}.get)
    launch.warn_of_old_lab()
    assert ("jupyterlab>=4.7" in capsys.readouterr().err) == warns
