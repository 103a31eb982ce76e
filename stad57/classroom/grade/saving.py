"""Write one marked submission where nbgrader's own commands look for it. Hand-entered marks are never touched."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import nbformat
from nbgrader import api, utils

from ...core.files import write
from ...study.notebook_file import is_as_released, read_notebook
from ..course import Assignment, Course, tag_of
from .gradebook import blanks
from .one_submission import STAMPS, Marked
from .records import Records, Result
from .written_answers import Submissions


def is_saved(course: Course, book: api.Gradebook, assignment: Assignment, student: str) -> bool:
    return course.file("autograded", assignment, student).exists() and _find(book, assignment, student) is not None


def save(
    course: Course, book: api.Gradebook, assignment: Assignment, student: str, marked: Marked, fingerprint: str
) -> None:
    """Enter the marks in one transaction. The fingerprint goes last, so a save that is cut short is done again."""
    name = assignment.name
    records, path = Records(course, name), course.file("autograded", assignment, student)
    old, folder = records.load(Result, student), course.folder("submitted", name, student)
    answers = old.answers
    if marked.notebook is not None:  # an unreadable submission gets no marks at all
        submitted = _find(book, assignment, student) or _add(book, assignment, student)
        cells = {tag_of(cell): cell for cell in marked.notebook.cells}
        written = Submissions(course, assignment).answers(student, marked.notebook.cells, marked.result)
        answers, before = {tag: answer.digest for tag, answer in written.items()}, _sources(path)
        changed = {tag for tag, c in cells.items() if utils.is_solution(c) and before.get(tag, c.source) != c.source}
        changed |= {tag for tag, digest in answers.items() if old.answers.get(tag, digest) != digest}
        outdated = _enter(submitted, cells, marked.scores, changed)
        if marked.result.doubts != old.doubts:  # a flag that the instructor has set or cleared stays so
            submitted.flagged = bool(marked.result.doubts)
        with suppress(ValueError, OverflowError):
            submitted.assignment.timestamp = course.layout.get_existing_timestamp(str(folder))
        records.save(student, old := replace(old, fingerprint="", outdated=sorted({*old.outdated, *outdated})))
        book.db.commit()
        write(path, nbformat.v4.writes(marked.notebook) + "\n")
    for stamp in [folder / file for file in STAMPS if (folder / file).is_file()]:
        write(course.folder("feedback", name, student) / stamp.name, stamp.read_bytes())
        if marked.notebook is not None:
            write(path.with_name(stamp.name), stamp.read_bytes())
    records.save(student, replace(marked.result, fingerprint=fingerprint, outdated=old.outdated, answers=answers))


def _enter(
    submitted: api.SubmittedNotebook,
    cells: dict[str, nbformat.NotebookNode],
    scores: dict[str, float | None],
    changed: set[str],
) -> list[str]:
    """Set the automatic marks and comments. Returns the cells whose hand mark was given for other work."""
    answers = {tag: cell for tag, cell in cells.items() if utils.is_solution(cell)}
    outdated = []
    for grade in submitted.grades:
        tag = grade.cell.name
        if grade.manual_score is None:
            grade.needs_manual_grade = scores[tag] is None
        elif tag in changed or (changed and tag not in answers and grade.auto_score != scores[tag]):
            grade.needs_manual_grade = True
            outdated.append(tag)
        grade.auto_score = scores[tag]
    for comment in submitted.comments:
        blank = comment.cell.name in answers and is_as_released(answers[comment.cell.name])
        comment.auto_comment = "No response." if blank else None
    return outdated


def _find(book: api.Gradebook, assignment: Assignment, student: str) -> api.SubmittedNotebook | None:
    with suppress(api.MissingEntry):
        return book.find_submission_notebook(assignment.notebook, assignment.name, student)
    return None


def _add(book: api.Gradebook, assignment: Assignment, student: str) -> api.SubmittedNotebook:
    notebook = book.find_notebook(assignment.notebook, assignment.name)
    with book.db.no_autoflush:
        person = book.db.get(api.Student, student) or api.Student(id=student)
        submission = api.SubmittedAssignment(assignment_id=notebook.assignment_id, student=person)
        book.db.add(submitted := api.SubmittedNotebook(notebook_id=notebook.id, assignment=submission))
        for cell in (*notebook.grade_cells, *notebook.solution_cells, *notebook.task_cells):
            book.db.add_all(blanks(cell, submitted))
    book.db.flush()
    return submitted


def _sources(path: Path) -> dict[str, str]:
    with suppress(OSError, ValueError):
        return {cell.tag: cell.source for cell in read_notebook(path)}
    return {}
