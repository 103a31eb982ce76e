"""The class at a glance: the spread of marks, what to teach again, and who needs a look."""

import math
import os
import statistics
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from urllib.parse import quote

from ...core.files import write
from ..course import Assignment, Course
from ..grade.class_marks import SKILLS, Question, Row, class_marks, questions
from ..likeness.in_class import likeness
from ..term.dates import Dates
from ..term.deadlines import standing
from .export import plain_table
from .feedback import feedback_page
from .mark_tables import by_skill, problems_table, skills_table
from .pages import PAGES


def publish(course: Course, assignment: Assignment) -> tuple[list[Row], list[str]]:
    """Write every feedback page, the report and the tables of marks. Returns the rows, and why any file is stale."""
    rows, trouble = class_marks(course, assignment), []
    pages = {row.student: course.file("feedback", assignment, row.student) for row in rows}
    report, asked = report_path(course, assignment), questions(assignment)
    contents: Iterable[tuple[Path, str | bytes]] = chain(
        ((pages[row.student], feedback_page(course, assignment, row)) for row in rows),
        [(report, _report(course, assignment, rows, pages)), (report.with_suffix(".csv"), plain_table(rows))],
        [(course.grades / f"{assignment.name}-problems.csv", problems_table(asked, rows))],
        [(course.grades / f"{assignment.name}-skills.csv", skills_table(asked, rows))],
    )
    for path, content in contents:
        try:
            write(path, content)
        except PermissionError as error:
            trouble.append(f"Not brought up to date: {error}")
    return rows, trouble


def report_path(course: Course, assignment: Assignment) -> Path:
    return course.grades / f"{assignment.name}.html"


def _report(course: Course, assignment: Assignment, rows: list[Row], pages: dict[str, Path]) -> str:
    asked = {question.tag: question for question in questions(assignment)}
    read = [row for row in rows if row.score is not None]
    scores = [row.score or 0 for row in read]
    mistakes = Counter(pair for row in read for pair in row.result.mistakes.items() if pair[0] in asked)
    problems = [_difficulty(question, read) for question in asked.values()]
    mostly_marked = [question for question, share, *_ in problems if share is not None]
    skills = by_skill((mostly_marked, row) for row in read)
    return PAGES.get_template("report.html").render(
        name=assignment.name,
        rows=rows,
        read=len(read),
        statuses=Counter(row.status for row in rows),
        median=statistics.median(scores) if scores else None,
        histogram=_histogram(scores, rows[0].max_score),
        problems=sorted(problems, key=lambda p: 2 if p[1] is None else p[1]),
        mistakes=[(asked[tag], mistake, count) for (tag, mistake), count in mistakes.most_common()],
        skills={SKILLS[skill]: earned / most for skill, (earned, most) in skills.items()},
        dates=standing(Dates(course, assignment.name), rows),
        likeness=likeness(course, assignment, read),
        titles={tag.removesuffix("-test"): question.title for tag, question in asked.items()},
        links={
            student: quote(Path(os.path.relpath(path, course.grades)).as_posix()) for student, path in pages.items()
        },
    )


def _histogram(scores: list[float], most: float) -> list[tuple[str, int]]:
    """Counts in bins a whole number of marks wide, at most 26 of them."""
    width = max(math.ceil(most / 25), 1)
    last = int(most // width)
    counts = Counter(min(int(score // width), last) for score in scores)
    return [(f"{k * width}" + ("+" if width > 1 and k < last else ""), counts[k]) for k in range(last + 1)]


def _difficulty(question: Question, rows: list[Row]) -> tuple[Question, float | None, int, int]:
    """The mean share of the marks, how many have them all, and how many are unmarked. No mean until most are marked."""
    scores = [score for row in rows if (score := row.scores[question.tag]) is not None]
    known = question.points > 0 and len(scores) > len(rows) / 2
    share = statistics.fmean(scores) / question.points if known else None
    return question, share, sum(score >= question.points for score in scores), len(rows) - len(scores)
