"""`stad57 check` and `stad57 progress`."""

import shutil

import nbformat
import pytest
from click.testing import CliRunner

from stad57 import progress
from stad57.cli import main
from stad57.study.check_notebook import problems_in
from stad57.study.notebook_file import read_cells
from stad57.study.runner.pool import Limits
from tests.course import ROOT, read
from tests.study.slow_library import slow_library

NAME = "07-ar-estimation/07-ar-estimation.ipynb"


def answered(path, keep_blank=(), **sources):
    """Save the student's copy with the solution's answers, or with the given sources, filled in."""
    notebook, solution = read(ROOT / "exercises" / NAME), read(ROOT / "solutions" / NAME)
    for cell, solved in zip(notebook.cells, solution.cells, strict=True):
        if cell.metadata.nbgrader.solution and cell.id not in keep_blank:
            cell.source = sources.get(cell.id, solved.source)
    nbformat.write(notebook, path)
    return notebook


def check(path, *options):
    return CliRunner().invoke(main, ["check", str(path), *options])


def test_a_right_notebook_passes_even_renamed_stripped_and_in_utf16(tmp_path):
    notebook = answered(path := tmp_path / "à moi (1).ipynb")
    notebook.cells = [cell for cell in notebook.cells if cell.id != "yule_walker-test"]
    for cell in notebook.cells[:8]:
        cell.metadata = {}
    path.write_text(nbformat.writes(notebook), encoding="utf-16")
    before, result = path.read_bytes(), check(path)
    assert result.exit_code == 0 and result.output.count("✓") == 7
    assert path.read_bytes() == before


def test_each_problem_is_reported(tmp_path):
    notebook = answered(
        path := tmp_path / "a.ipynb",
        keep_blank=["explain", "ar_least_squares"],
        ar2_from_acf="check = print\ndef ar2_from_acf(a, b):\n    return a, b",
        sample_acvf="def sample_acvf(x, max_lag):\n    return later(x)",
        ar_forecast="def ar_forecast(x, p, steps):\n    while True: pass",
    )
    notebook.cells.append(nbformat.v4.new_code_cell("def later(x): pass"))
    nbformat.write(notebook, path)
    result = check(path, "--timeout", "10")
    assert result.exit_code == 1
    for words in ("correlations themselves", "further down", "✓ yule_walker:", "○ ar_least", "never stops", "blank"):
        assert words in result.output


def test_loading_a_library_is_not_timed_and_a_cell_that_ignores_the_interrupt_is_ended(tmp_path):
    stubborn = "import time\nwhile True:\n    try: time.sleep(9)\n    except KeyboardInterrupt: pass"
    notebook = answered(path := slow_library(tmp_path) / "a.ipynb", sample_acvf=stubborn)
    notebook.cells.insert(0, nbformat.v4.new_code_cell("import slow"))
    nbformat.write(notebook, path)
    result = check(path, "--timeout", "2")
    assert "import slow" not in result.output and "✓ ar2_from_acf" in result.output
    assert result.exit_code == 1 and "sample_acvf: not checked" in result.output


def test_a_dead_kernel_is_not_a_pass(tmp_path):
    answered(path := tmp_path / "a.ipynb", sample_acvf="import os; os._exit(0)")
    result = check(path)
    assert result.exit_code == 1 and "✓ ar2_from_acf" in result.output and "Python stopped" in result.output


@pytest.mark.parametrize(
    "content, words",
    [(None, "no notebook"), (b"%PDF-1.4", "not a whole"), (b"[1]", "not a whole"), (b'{"cells": [{}]}', "not a whole")],
)
def test_a_bad_file_gets_a_sentence(tmp_path, content, words):
    if content:
        (tmp_path / "a.ipynb").write_bytes(content)
    result = check(tmp_path / "a.ipynb")
    assert result.exit_code == 1 and words in result.output


def test_progress_follows_the_work_and_changes_no_notebook(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "exercises", tmp_path / "exercises")
    path = tmp_path / "exercises" / NAME

    def standing():
        return next(row for row in progress(tmp_path).standings if row.name == path.stem)

    assert {row.state for row in progress(tmp_path).standings} == {"not started"}
    answered(path, keep_blank=["ar_forecast"])
    before = path.read_bytes()
    assert (standing().state, standing().passed) == ("in progress", "6 of 7") and path.read_bytes() == before
    assert "Next: work on ar_forecast" in repr(progress(tmp_path))
    answered(path, keep_blank=["explain"])
    assert standing().state == "written answer to do"
    answered(path)
    assert standing().state == "done"
    monkeypatch.setattr("stad57.study.progress.check_notebook", None)  # an unchanged notebook is not run again
    assert standing().state == "done"
    path.write_text("{")
    assert standing().state == "unreadable"


@pytest.mark.parametrize("name", ["lab", "init", "check", "progress", "release", "grade", "export"])
def test_every_command_has_help(name):
    result = CliRunner().invoke(main, [name, "--help"])
    assert result.exit_code == 0 and f"{name} [OPTIONS]" in result.output


@pytest.mark.parametrize("stripped", [False, True])
def test_the_project_has_no_checks_whatever_its_functions_are_called(stripped):
    notebook = read(ROOT / "exercises" / "project" / "project.ipynb")
    notebook.cells.append(nbformat.v4.new_code_cell("def sample_acvf(x): pass"))
    for cell in notebook.cells if stripped else []:
        cell.metadata = {}
    assert problems_in(read_cells(nbformat.writes(notebook).encode())[0]) == []


def test_checking_allows_a_cell_what_marking_does():
    assert {p.name: p.default for p in main.get_command(None, "check").params}["timeout"] == Limits().seconds


def test_an_assignment_is_checked_by_its_number(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert "○ yule_walker" in check("7").output
