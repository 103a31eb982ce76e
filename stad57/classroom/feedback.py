"""One page for each student: marks by problem, each mistake by name, and their own work."""

import json
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import utils

from .course import Assignment, Course
from .files import write
from .marks import Question, Row, questions
from .pages import PAGES


@dataclass(frozen=True)
class Verdict:
    """How one question went, in a few words and in full."""

    question: Question
    score: float | None
    brief: str
    message: str


def feedback_path(course: Course, assignment: Assignment, student: str) -> Path:
    return course.folder("feedback", assignment.name, student) / f"{assignment.notebook}.html"


def write_feedback(course: Course, assignment: Assignment, row: Row) -> None:
    """Write the page. The instructor's cells are shown as they were released, so no hidden test can appear."""
    path = course.folder("autograded", assignment.name, row.student) / f"{assignment.notebook}.ipynb"
    cells = []
    if not row.result.unreadable and path.exists():
        cells = nbformat.v4.to_notebook(json.loads(path.read_text(encoding="utf-8"))).cells
    released = {_tag(cell): cell.source for cell in assignment.blank.cells}
    by_tag = {_tag(cell): cell for cell in cells}
    verdicts = {q.tag: _verdict(q, by_tag[q.tag], row) for q in questions(assignment) if q.tag in by_tag}
    for cell in cells:
        cell.tag, cell.theirs = _tag(cell), not (utils.is_locked(cell) or utils.is_task(cell))
        if not cell.theirs:
            cell.source = released.get(cell.tag, "")
        if utils.is_grade(cell) and not cell.theirs:
            cell.outputs = []
    page = PAGES.get_template("feedback.html").render(name=assignment.name, row=row, cells=cells, verdicts=verdicts)
    write(feedback_path(course, assignment, row.student), page)


def _tag(cell: NotebookNode) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def _verdict(question: Question, cell: NotebookNode, row: Row) -> Verdict:
    score = row.scores.get(question.tag)
    errors = [output for output in cell.get("outputs", []) if output.output_type == "error"]
    if score is None:
        return Verdict(question, score, "not marked yet", "")
    if score >= question.points or not question.automatic or not errors:
        return Verdict(question, score, "", "")
    name, message = errors[0].ename, errors[0].evalue.partition("\n  For a nudge")[0]
    if name == "NotImplementedError" or message.startswith("○"):
        return Verdict(question, score, "not attempted", "")
    if name == "CheckFailed":
        brief = row.result.mistakes.get(question.tag) or message.partition(": ")[2].split("\n")[0].split(". ")[0]
        return Verdict(question, score, brief, message)
    if name == "AssertionError":
        return Verdict(question, score, "a test failed", message or "A test failed. It may be one of the hidden ones.")
    if name == "Stopped":
        return Verdict(question, score, "did not finish", message)
    return Verdict(question, score, f"stopped with {name}", f"{name}: {message}")
