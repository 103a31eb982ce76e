"""A scratch course, and ways to make and hand in submissions."""

import csv
import json
import shutil
import zipfile
from contextlib import chdir
from copy import deepcopy

import nbformat
from click.testing import CliRunner
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from stad57.classroom.course import Course
from stad57.classroom.demo import solved
from stad57.classroom.grade.gradebook import open_gradebook
from stad57.cli import main
from tests.course import ROOT

AR, SUMS = "07-ar-estimation", "sums"
FULL = 16  # the automatic marks of assignment 07
WRONG_ACVF = """def sample_acvf(x, max_lag):
    d, n = x - np.mean(x), len(x)
    return np.array([d[h:] @ d[: n - h] / (n - h) for h in range(max_lag + 1)])"""


def tagged(tag, source, kind="code", solution=False, points=None):
    cell = (new_code_cell if kind == "code" else new_markdown_cell)(source, id=tag)
    flags = {"grade": points is not None, "solution": solution, "locked": not solution, "task": False}
    cell.metadata.nbgrader = {"grade_id": tag, "schema_version": 3, **flags, **({"points": points} if points else {})}
    return cell


def _answer(tag, head, body):
    return tagged(tag, f"{head}\n    ### BEGIN SOLUTION\n    {body}\n    ### END SOLUTION", solution=True)


def sums():
    """An assignment with plain asserts: hidden tests, a test that removes a helper, and partial credit. Out of 10."""
    hidden = (
        "### BEGIN HIDDEN TESTS\nassert np.allclose(squares(4), [1, 4, 9, 16])  # secret-case\n### END HIDDEN TESTS"
    )
    reuse = """assert abs(total(3) - 14) < 1e-9
kept = squares
del squares
try:
    total(1)
except NameError:
    pass
else:
    raise AssertionError("total must call squares")
finally:
    squares = kept"""
    cells = [
        tagged("intro", r"# Sums of squares, $\sum_{k=1}^n k^2$", "markdown"),
        tagged("imports", "import numpy as np"),
        _answer("squares", "def squares(n):", "return np.arange(1, n + 1) ** 2"),
        tagged("squares-test", f"assert np.allclose(squares(2), [1, 4])\n{hidden}", points=2),
        _answer("total", "def total(n):", "return squares(n).sum()"),
        tagged("total-test", reuse, points=3),
        tagged("part-test", "float(total(1) == 1) + float(total(4) == 30)", points=2),
        tagged("why-task", "## Why\n\nSay why the sum grows like a cube.", "markdown"),
        tagged("why", "It is close to an integral.", "markdown", solution=True, points=3),
    ]
    return new_notebook(cells=cells, metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}})


def cell(notebook, tag):
    return next(cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("grade_id") == tag)


def add(notebook, after, source, kind="code"):
    new = new_code_cell(source) if kind == "code" else new_markdown_cell(source)
    notebook.cells.insert(notebook.cells.index(cell(notebook, after)) + 1, new)
    return notebook


def strip(notebook):
    """As an editor that keeps neither metadata nor IDs would save it."""
    for each in notebook.cells:
        each.metadata = {}
        del each["id"]
    return notebook


def as_bytes(notebook):
    return notebook if isinstance(notebook, bytes) else json.dumps(notebook).encode()


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, as_bytes(content))
    return path


class School:
    """A fresh clone, as far as one assignment goes: no gradebook and nothing released."""

    def __init__(self, folder, name=SUMS):
        self.folder, self.root, self.name = folder, folder / "my course (é)", name
        self.source = self.root / "solutions" / name / f"{name}.ipynb"
        self.source.parent.mkdir(parents=True)
        shutil.copy(ROOT / "nbgrader_config.py", self.root)
        nbformat.write(
            sums() if name == SUMS else nbformat.read(ROOT / "solutions" / name / self.source.name, 4), self.source
        )
        self.course = Course(self.root)
        self.assignment = self.course.assignment(name)
        self._solved = solved(self.course, self.assignment)

    def work(self, **answers):
        """A right submission, except for these answers."""
        notebook = deepcopy(self._solved)
        for tag, source in answers.items():
            cell(notebook, tag).source = source
        return notebook

    def blank(self, tag):
        return cell(self.assignment.blank, tag).source

    def run(self, *arguments, status=0):
        with chdir(self.root):
            result = CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.output

    def hand_in(self, submissions):
        (inbox := self.folder / "inbox").mkdir(exist_ok=True)
        for student, notebook in submissions.items():
            (inbox / f"{student}.ipynb").write_bytes(as_bytes(notebook))
        return inbox

    def grade(self, submissions=None, *options):
        self.said = self.run(
            "grade", self.name, *([self.hand_in(submissions)] if submissions else []), "--jobs", 1, *options
        )
        return self.rows()

    def rows(self):
        with open(self.root / "grades" / f"{self.name}.csv", encoding="utf-8", newline="") as file:
            return {row["student"]: row for row in csv.DictReader(file)}

    def edit_source(self, change):
        notebook = nbformat.read(self.source, 4)
        change(notebook)
        nbformat.write(notebook, self.source)

    def mark_by_hand(self, student, tag, score, comment=None):
        with open_gradebook(self.course) as book:
            grade = book.find_grade(tag, self.name, self.name, student)
            grade.manual_score, grade.needs_manual_grade = score, False
            if comment:
                book.find_comment(tag, self.name, self.name, student).manual_comment = comment
            book.db.commit()

    def page(self, student):
        return (self.root / "feedback" / student / self.name / f"{self.name}.html").read_text(encoding="utf-8")

    def autograded(self, student):
        return self.root / "autograded" / student / self.name / f"{self.name}.ipynb"
