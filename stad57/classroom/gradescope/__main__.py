"""Mark the submission in Gradescope's folder as `stad57 grade` would, and write its `results.json`."""

import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

from ...core.files import write
from ...study.runner.pool import Limits
from ..course import Assignment, Course
from ..grade.class_marks import class_marks
from ..grade.whole_class import grade
from ..reports.feedback import Verdict, graded_work
from .archive import read_assignment


def results(assignment: Assignment, submission: Path, scratch: Path) -> dict[str, Any]:
    """Students see at once whether their file could be read. Marks wait until the instructor publishes them."""
    write(scratch / "nbgrader_config.py", "")
    course = Course(scratch)
    shutil.copytree(submission, course.folder("submitted", assignment.name, "student"), symlinks=True)
    grade(course, assignment, Limits(), jobs=1)
    (row,) = class_marks(course, assignment)
    if row.result.fault:  # Gradescope then reports a failure of the autograder, and not a mark of 0
        raise SystemExit(row.result.unreadable)
    if row.result.unreadable:
        return {"score": 0, "output": f"Nothing was marked: {row.result.unreadable}. Hand in your .ipynb file again."}
    _, verdicts = graded_work(course, assignment, row)
    tests = [_test(verdict) for verdict in verdicts.values() if verdict.question.automatic]
    if row.needs_a_look:
        tests.append({"name": "For the marker", "output": "\n".join(row.remarks), "score": 0, "visibility": "hidden"})
    received = {"name": "Your notebook was received and run", "score": 0, "status": "passed", "visibility": "visible"}
    return {"tests": [received, *tests]}


def _test(verdict: Verdict) -> dict[str, Any]:
    return {
        "name": verdict.question.title,
        "score": verdict.score or 0,
        "max_score": verdict.question.points,
        "output": verdict.message or verdict.brief or "Right.",
        "visibility": "after_published",
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        found = results(read_assignment(Path("source")), Path("submission"), Path(folder))
    write(Path("results", "results.json"), json.dumps(found, indent=1))
