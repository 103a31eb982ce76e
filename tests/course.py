"""The course's notebooks, found by looking, so that a new one is tested without being listed."""

from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).parent.parent
LECTURES = sorted(ROOT.glob("lectures/*.ipynb"))
SOLUTIONS = sorted(ROOT.glob("solutions/*/*.ipynb"))
ASSIGNMENTS = [path for path in SOLUTIONS if path.stem[0].isdigit()]  # all but the project
LABS = [path for path in ASSIGNMENTS if path.stem[2] != "p"]
PROBLEM_SETS = [path for path in ASSIGNMENTS if path.stem[2] == "p"]
EXERCISES = sorted(ROOT.glob("exercises/*/*.ipynb"))


def each(paths):
    """Run the decorated test on each notebook, passed as `path`."""
    return pytest.mark.parametrize("path", paths, ids=[path.relative_to(ROOT).as_posix() for path in paths])


def read(path):
    return nbformat.read(path, 4)


def text(path, kind):
    """The source of all cells of one kind, "markdown" or "code"."""
    return "\n\n".join(cell.source for cell in read(path).cells if cell.cell_type == kind)
