"""One page for each student: marks by problem, each mistake by name, and their own work."""

import re
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode, v4
from nbgrader import utils

from ...core.files import write, write_zip
from ...study.cell_names import checked_in, names_in
from ..course import Assignment, Course, tag_of
from ..grade.class_marks import Question, Row, questions
from ..intake.lms_names import feedback_name
from ..sanitise import errors_in
from .pages import PAGES

NUDGE = re.compile(r"\s*For a nudge.*", re.DOTALL)


@dataclass(frozen=True)
class Verdict:
    """How one question went, in a few words and in full."""

    question: Question
    score: float | None
    brief: str
    message: str


def graded_work(course: Course, assignment: Assignment, row: Row) -> tuple[list[NotebookNode], dict[str, Verdict]]:
    """A student's cells as they were run, and how each question went."""
    path = course.file("autograded", assignment, row.student)
    cells = v4.reads(path.read_bytes()).cells if path.exists() and not row.result.unreadable else []
    by_tag = {tag_of(cell): cell for cell in cells}
    return cells, {q.tag: _verdict(q, by_tag[q.tag], cells, row) for q in questions(assignment) if q.tag in by_tag}


def feedback_page(course: Course, assignment: Assignment, row: Row) -> str:
    """The instructor's cells are shown as they were released, so no hidden test can appear."""
    cells, verdicts = graded_work(course, assignment, row)
    released = {tag_of(cell): cell.source for cell in assignment.blank.cells}
    for cell in cells:
        cell.tag, cell.theirs = tag_of(cell), not (utils.is_locked(cell) or utils.is_task(cell))
        if not cell.theirs:
            cell.source = released.get(cell.tag, "")
        if utils.is_grade(cell) and not cell.theirs:
            cell.outputs = []
    return PAGES.get_template("feedback.html").render(name=assignment.name, row=row, cells=cells, verdicts=verdicts)


def pack_feedback(course: Course, assignment: Assignment, rows: list[Row], target: Path) -> None:
    """Zip these students' pages, made afresh, in the form that the LMS from which their work came takes back."""
    pages = {}
    for row in rows:
        write(path := course.file("feedback", assignment, row.student), feedback_page(course, assignment, row))
        pages[feedback_name(row.receipt)] = path.read_bytes()
    write_zip(target, pages)


def _verdict(question: Question, cell: NotebookNode, cells: list[NotebookNode], row: Row) -> Verdict:
    score = row.scores.get(question.tag)
    errors = errors_in(cell)
    if score is None:
        return Verdict(question, score, "not marked yet", "")
    said = "".join(output.get("text", "") for output in cell.get("outputs", []))
    if score < question.points and said.startswith("◐"):
        return Verdict(question, score, row.result.mistakes.get(question.tag, "partly right"), NUDGE.sub("", said))
    if score >= question.points or not question.automatic or not errors:
        return Verdict(question, score, "", "")
    name, message = errors[0].ename, NUDGE.sub("", errors[0].evalue)
    if message.startswith("○") and (cause := _why_undefined(cell, cells)) and not _is_unattempted(cause):
        name = "NameError"  # a problem set's check looks its answer up by name, and so raises none itself
    elif _is_unattempted(errors[0]):  # a marker may have found the answer elsewhere, as in a PDF
        return Verdict(question, score, "marked by hand" if question.tag in row.by_hand else "not attempted", "")
    if name == "CheckFailed":
        brief = row.result.mistakes.get(question.tag) or message.partition(": ")[2].split("\n")[0].split(". ")[0]
        return Verdict(question, score, brief.removesuffix("."), message)
    if name == "AssertionError":
        return Verdict(question, score, "a test failed", message or "A test failed. It may be one of the hidden ones.")
    if name == "Stopped":
        return Verdict(question, score, "did not finish", message)
    if name == "NameError" and (cause := _why_undefined(cell, cells)):
        message = "\n".join(["Your answer was never defined, because its cell stopped here:", *cause.traceback])
        return Verdict(question, score, f"your cell stopped with {cause.ename}", message)
    return Verdict(question, score, f"stopped with {name}", f"{name}: {message}")


def _is_unattempted(error: NotebookNode) -> bool:
    return error.ename == "NotImplementedError" or error.evalue.startswith("○")


def _why_undefined(test: NotebookNode, cells: list[NotebookNode]) -> NotebookNode | None:
    """The error in a cell that should have defined a name that the test needs."""
    needed = names_in(test.source).read | checked_in(test.source)
    own = [cell for cell in cells if errors_in(cell) and not utils.is_locked(cell)]
    return next((errors_in(cell)[0] for cell in own if needed & {tag_of(cell), *names_in(cell.source).assigned}), None)
