"""The class's marks as they stand: the gradebook's figures, hand marks included, with what grading noted."""

import re
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from nbgrader import api, utils
from nbgrader.preprocessors import AssignLatePenalties

from ..course import Assignment, Course, is_test
from .gradebook import open_gradebook
from .records import Receipt, Records, Result


@dataclass(frozen=True)
class Question:
    """A cell that carries marks, named after the heading above it."""

    tag: str
    title: str
    points: float
    automatic: bool


@dataclass(frozen=True)
class Row:
    """One student. A score in `scores` is None until somebody marks it."""

    student: str
    receipt: Receipt
    result: Result
    max_score: float
    scores: dict[str, float | None]
    comments: dict[str, str]
    recheck: list[str]
    flagged: bool = False
    late: bool = False
    penalty: float = 0

    @property
    def score(self) -> float | None:
        return None if self.result.unreadable else max(sum(filter(None, self.scores.values())) - self.penalty, 0)

    @property
    def unmarked(self) -> list[str]:
        return [] if self.result.unreadable else [tag for tag, score in self.scores.items() if score is None]

    @property
    def status(self) -> str:
        if self.result.unreadable:
            return "error" if self.result.fault else "unreadable"
        if self.flagged or self.recheck:
            return "review"
        return "repaired" if self.result.repairs or self.result.doubts else "graded"

    @property
    def needs_a_look(self) -> bool:
        return self.status not in ("graded", "repaired")

    @property
    def remarks(self) -> list[str]:
        """All that the instructor should know, the most pressing first."""
        notes = [self.result.unreadable, *self.result.doubts]
        if self.result.unreadable and self.scores:
            notes.append(f"an earlier version scored {number(sum(filter(None, self.scores.values())))}")
        notes += [f"the answer has changed since it was marked by hand ({tag})" for tag in self.recheck]
        notes += ["flagged in the formgrader"] * (self.flagged and not self.result.doubts)
        notes += self.result.repairs + ["late"] * self.late + ["resubmitted"] * bool(self.receipt.earlier)
        notes += [f"late penalty of {number(self.penalty)}"] * bool(self.penalty)
        return list(filter(None, notes))

    @property
    def note(self) -> str:
        waiting = [f"still to be marked by hand: {', '.join(self.unmarked)}"] * bool(self.unmarked)
        return "; ".join(self.remarks + waiting)


def number(value: float | None) -> str:
    """A mark as people write it, or nothing."""
    return "" if value is None else f"{round(value, 2):g}"


def questions(assignment: Assignment) -> list[Question]:
    found, heading = [], ""
    for cell in assignment.master.cells:
        if cell.cell_type == "markdown" and (headings := re.findall(r"^#{2,4} +(.+)", cell.source, re.MULTILINE)):
            heading = re.sub(r" *\([\d.]+ (marks?|points?)\)", "", headings[-1])
        if utils.is_grade(cell) or utils.is_task(cell):
            found.append((heading, cell.metadata.nbgrader, is_test(cell)))
    uses = Counter(heading for heading, _, _ in found)
    return [
        Question(tags.grade_id, h if h and uses[h] == 1 else f"{h} ({tags.grade_id})".strip(), tags.points, automatic)
        for h, tags, automatic in found
    ]


def withdrawn(course: Course, assignment: Assignment) -> list[str]:
    """Those whose work was deleted from `submitted/` after grading. If all of it was, it has only been archived."""
    present = course.students(assignment.name)
    return sorted(Records(course, assignment.name).graded() - {*present}) if present else []


def class_marks(course: Course, assignment: Assignment) -> list[Row]:
    """A row for everyone who has been graded, by `stad57 grade` or by nbgrader."""
    records, asked = Records(course, assignment.name), questions(assignment)
    work, cell, grade = api.SubmittedNotebook, api.BaseCell, api.Grade
    with open_gradebook(course) as book:

        def of_class(*columns: Any) -> Any:
            query = book.db.query(api.SubmittedAssignment.student_id, *columns).select_from(api.SubmittedAssignment)
            return query.join(work).join(api.Assignment).filter(api.Assignment.name == assignment.name)

        facts = {}
        for student, entry, whole in of_class(work, api.SubmittedAssignment).all():
            entry.late_submission_penalty = _late_penalty(course, entry, seconds := whole.total_seconds_late)
            facts[student] = bool(entry.flagged), seconds > 0, entry.late_submission_penalty or 0
        book.db.commit()  # so that nbgrader's own export agrees
        scores: dict[str, dict[str, float | None]] = defaultdict(dict)
        comments: dict[str, dict[str, str]] = defaultdict(dict)
        recheck: dict[str, list[str]] = defaultdict(list)
        columns = cell.name, grade.score, grade.auto_score, grade.manual_score, grade.needs_manual_grade
        for student, tag, score, auto, manual, waiting in of_class(*columns).join(grade, work.grades).join(grade.cell):
            scores[student][tag] = None if auto is None and manual is None and waiting else score
            recheck[student] += [tag] if manual is not None and waiting else []
        remarks = of_class(cell.name, api.Comment.manual_comment).join(api.Comment, work.comments)
        for student, tag, text in remarks.join(api.Comment.cell).filter(api.Comment.manual_comment != ""):
            comments[student][tag] = text
    rows, total = [], sum(question.points for question in asked)
    for student in sorted((records.graded() | facts.keys()) - {*withdrawn(course, assignment)}):
        receipt, result = records.load(Receipt, student), records.load(Result, student)
        if student in facts or result.unreadable:
            flagged, late, penalty = facts.get(student, (False, False, 0))
            own = {question.tag: scores[student].get(question.tag) for question in asked if student in facts}
            marks = own, comments[student], [tag for tag in recheck[student] if tag in result.outdated]
            rows.append(Row(student, receipt, result, total, *marks, flagged, late or receipt.late, penalty))
    if not rows:
        raise ValueError(f"Nothing has been graded for {assignment.name} yet. Run stad57 grade first.")
    return rows


def _late_penalty(course: Course, submitted: api.SubmittedNotebook, seconds: float) -> float | None:
    """What the late plugin in `nbgrader_config.py` takes off, given the marks and the due date as they are now."""
    if not seconds:
        return None
    if str(course.root) not in sys.path:  # where nbgrader would find an instructor's own plugin
        sys.path.append(str(course.root))
    plugin = AssignLatePenalties(config=course.config).plugin_class(config=course.config)
    penalty = plugin.late_submission_penalty(submitted.assignment.student_id, submitted.score, seconds)
    return None if penalty is None else min(max(penalty, 0), submitted.score)
