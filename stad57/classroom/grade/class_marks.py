"""The class's marks as they stand: the gradebook's figures, hand marks included, with what grading noted."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from nbgrader import api, utils

from ..course import Assignment, Course, is_test
from ..term.dates import Dates
from ..term.lateness import Timing, settle
from .gradebook import open_gradebook
from .records import Receipt, Records, Result

SKILLS = {
    "code": "Write code",
    "derive": "Derive",
    "prove": "Prove",
    "hand": "Calculate by hand",
    "read": "Read plots and printouts",
    "analyse": "Analyse data",
    "written": "Written answers",
}


@dataclass(frozen=True)
class Question:
    """A cell that carries marks, named after the heading above it."""

    tag: str
    title: str
    points: float
    automatic: bool
    skill: str = "code"


@dataclass(frozen=True)
class Row:
    """One student. A score in `scores` is None until somebody marks it, and a marker gave those `by_hand`."""

    student: str
    receipt: Receipt
    result: Result
    max_score: float
    scores: dict[str, float | None]
    comments: dict[str, str]
    recheck: list[str]
    flagged: bool = False
    timing: Timing = Timing()
    by_hand: Collection[str] = ()

    @property
    def late(self) -> bool:
        return self.timing.late

    @property
    def penalty(self) -> float:
        return self.timing.penalty

    @property
    def excused(self) -> bool:
        return self.timing.excused

    @property
    def lateness(self) -> list[str]:
        notes = [self.timing.brief, f"late penalty of {number(self.penalty)}" * bool(self.penalty)]
        notes += ["it replaced an earlier version, which may have been on time"] * bool(
            self.penalty and self.receipt.earlier
        )
        return list(filter(None, notes))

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
        notes += ["flagged by a marker"] * (self.flagged and not self.result.doubts)
        notes += self.result.repairs + self.lateness + ["resubmitted"] * bool(self.receipt.earlier)
        notes += ["excused"] * self.excused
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
            skills = [tag for tag in cell.metadata.get("tags", ()) if tag in SKILLS]
            skills.append("code" if cell.cell_type == "code" else "written")
            found.append((heading, cell.metadata.nbgrader, is_test(cell), skills[0]))
    uses = Counter(heading for heading, *_ in found)
    return [
        Question(tags.grade_id, h if h and uses[h] == 1 else f"{h} ({tags.grade_id})".strip(), tags.points, test, skill)
        for h, tags, test, skill in found
    ]


def withdrawn(course: Course, assignment: Assignment) -> list[str]:
    """Those whose work was deleted from `submitted/` after grading. If all of it was, it has only been archived."""
    present = course.students(assignment.name)
    return sorted(Records(course, assignment.name).graded() - {*present}) if present else []


def class_marks(course: Course, assignment: Assignment) -> list[Row]:
    """A row for everyone who has been graded, by `stad57 grade` or by nbgrader."""
    records, asked = Records(course, assignment.name), questions(assignment)
    dates, total = Dates(course, assignment.name), sum(question.points for question in asked)
    work, cell, grade = api.SubmittedNotebook, api.BaseCell, api.Grade
    with open_gradebook(course) as book:

        def of_class(*columns: Any) -> Any:
            query = book.db.query(api.SubmittedAssignment.student_id, *columns).select_from(api.SubmittedAssignment)
            return query.join(work).join(api.Assignment).filter(api.Assignment.name == assignment.name)

        facts, due = {}, dates.due(book)
        for student, entry, _ in of_class(work, api.SubmittedAssignment).all():  # the last, to load it in one query
            facts[student] = bool(entry.flagged), settle(dates, due, entry, records.load(Receipt, student), total)
        book.db.commit()  # so that nbgrader's own export agrees
        scores: dict[str, dict[str, float | None]] = defaultdict(dict)
        comments: dict[str, dict[str, str]] = defaultdict(dict)
        recheck: dict[str, list[str]] = defaultdict(list)
        by_hand: dict[str, list[str]] = defaultdict(list)
        columns = cell.name, grade.score, grade.auto_score, grade.manual_score, grade.needs_manual_grade
        for student, tag, score, auto, manual, waiting in of_class(*columns).join(grade, work.grades).join(grade.cell):
            scores[student][tag] = None if auto is None and manual is None and waiting else score
            recheck[student] += [tag] if manual is not None and waiting else []
            by_hand[student] += [tag] if manual is not None else []
        remarks = of_class(cell.name, api.Comment.manual_comment).join(api.Comment, work.comments)
        for student, tag, text in remarks.join(api.Comment.cell).filter(api.Comment.manual_comment != ""):
            comments[student][tag] = text
    rows = []
    for student in sorted((records.graded() | facts.keys()) - {*withdrawn(course, assignment)}):
        receipt, result = records.load(Receipt, student), records.load(Result, student)
        if student in facts or result.unreadable:
            unread = Timing(receipt.late, 0, "late" * receipt.late, excused=dates.for_work(student, receipt).excused)
            own = {question.tag: scores[student].get(question.tag) for question in asked if student in facts}
            marks = own, comments[student], [tag for tag in recheck[student] if tag in result.outdated]
            flagged, timing = facts.get(student, (False, unread))
            rows.append(Row(student, receipt, result, total, *marks, flagged, timing, by_hand[student]))
    if not rows:
        raise ValueError(f"Nothing has been graded for {assignment.name} yet. Run stad57 grade first.")
    return rows
