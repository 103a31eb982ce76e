"""What grading leaves to a person besides the written answers: flags for review, and the marks of tests."""

import json
from collections.abc import Mapping
from contextlib import suppress

from nbgrader import api

from ...core.digests import digest
from ..course import Assignment, Course
from ..grade.class_marks import Row, class_marks, number, questions
from ..grade.gradebook import open_gradebook
from ..grade.records import Receipt, Records
from .store import Conflict

Scores = dict[str, tuple[float | None, float | None]]  # for each test, grading's and a marker's


class Review:
    def __init__(self, course: Course, assignment: Assignment) -> None:
        self.course, self.assignment = course, assignment
        self.tests = {question.tag: question for question in questions(assignment) if question.automatic}

    def is_waiting(self, row: Row) -> bool:
        return row.score is not None and (row.flagged or bool(self.tests.keys() & {*row.unmarked, *row.recheck}))

    def waiting(self) -> list[Row]:
        return [*filter(self.is_waiting, class_marks(self.course, self.assignment))]

    def read(self, student: str) -> tuple[Scores, str]:
        """A student's scores, and a version that changes with them, with the flag and with the work."""
        with open_gradebook(self.course) as book:
            return self._state(self._work(book, student))

    def save(self, student: str, seen: str, typed: Mapping[str, str], flagged: bool) -> None:
        """Enter a mark for each test, or nothing to leave it to grading, if all is still the version `seen`."""
        marks = {tag: self._mark(tag, typed[tag]) for tag in self.tests}
        with open_gradebook(self.course) as book:
            work, table = self._work(book, student), api.SubmittedNotebook
            book.db.query(table).filter_by(id=work.id).update({"flagged": table.flagged})  # a write, to take the lock
            book.db.expire_all()
            if self._state(work)[1] != seen:
                raise Conflict("This work or its marks changed while you were looking. Here is how it now stands.")
            for grade in [grade for grade in work.grades if grade.name in marks]:
                grade.manual_score = marks[grade.name]
                grade.needs_manual_grade = grade.manual_score is None and grade.auto_score is None
            work.flagged = flagged
            book.db.commit()

    def _work(self, book: api.Gradebook, student: str) -> api.SubmittedNotebook:
        return book.find_submission_notebook(self.assignment.notebook, self.assignment.name, student)

    def _state(self, work: api.SubmittedNotebook) -> tuple[Scores, str]:
        scores = {
            grade.name: (grade.auto_score, grade.manual_score) for grade in work.grades if grade.name in self.tests
        }
        receipt = Records(self.course, self.assignment.name).load(Receipt, work.assignment.student_id)
        return scores, digest({"": json.dumps([scores, bool(work.flagged), receipt.digest], sort_keys=True).encode()})

    def _mark(self, tag: str, text: str) -> float | None:
        test = self.tests[tag]
        if not text.strip():
            return None
        with suppress(ValueError):
            if 0 <= (mark := float(text)) <= test.points:
                return mark
        raise ValueError(f"The mark for {test.title} must be a number from 0 to {number(test.points)}.")
