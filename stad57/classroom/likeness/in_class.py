"""What is compared in a graded class: each student's own words, less all that the course handed out."""

import ast
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...core.discovery import content_sources
from ..course import Assignment, Course, tag_of
from ..grade.class_marks import Question, Row, questions
from ..repair.rebuild import ELSEWHERE
from .pairs import Pair, Place, alike_pairs

Work = dict[str, dict[Place, str]]
DECIMAL = re.compile(r"(?<![\w.])-?\d*\.\d+")


@dataclass(frozen=True)
class Borrowed:
    """An answer that is wrong for its writer's own numbers, and is the right answer that others gave for theirs."""

    student: str
    question: Question
    others: list[str]


@dataclass(frozen=True)
class Likeness:
    """`identifiers` has those that more than one student typed, and who did. They were set the same numbers."""

    work: Work
    pairs: list[Pair]
    identifiers: dict[str, list[str]]
    borrowed: list[Borrowed]


def likeness(course: Course, assignment: Assignment, rows: list[Row]) -> Likeness:
    work = {row.student: _own_words(course.file("autograded", assignment, row.student)) for row in rows}
    users = defaultdict(list)
    for row in rows:
        users[row.result.identifier].append(row.student)
    return Likeness(
        work,
        alike_pairs(work, handed_out(course, assignment)),
        {identifier: students for identifier, students in users.items() if identifier and len(students) > 1},
        [found for question in questions(assignment) for found in _borrowed(question, rows, work)],
    )


def handed_out(course: Course, assignment: Assignment) -> list[str]:
    """The exercise, its hints, the lectures that it names, and the model answers, at which good students arrive."""
    numbers = {assignment.name[:2], *re.findall(r"[Ll]ectures?[ /](\d\d)", assignment.released)}
    lectures = [path for path in (course.root / "lectures").glob("*.ipynb") if path.name[:2] in numbers]
    cells = [cell for path in (course.file("source", assignment), *lectures) for cell in _cells(path)]
    return [ELSEWHERE, *_said(assignment), *("".join(cell["source"]) for cell in (*assignment.blank.cells, *cells))]


def _said(assignment: Assignment) -> Iterator[str]:
    """Every text in the modules that define its problems: hints, advice and worked solutions.

    They are read and not run, since loading the checker would take longer than comparing a class.
    """
    names = {*assignment.answers, *(name for names in assignment.answers.values() for name in names.assigned)}
    for source in (content_sources("problems") | content_sources("problem_set")).values():
        if names & source.defined:
            nodes = ast.walk(ast.parse(source.text))
            yield from (node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))


def _cells(path: Path) -> list[dict[str, Any]]:
    with suppress(OSError, ValueError, KeyError):
        return json.loads(path.read_bytes())["cells"]
    return []


def _own_words(path: Path) -> dict[Place, str]:
    parts = defaultdict(list)
    for cell in _cells(path):
        if cell["metadata"].get("nbgrader", {}).get("solution", not tag_of(cell)):
            parts[Place(tag_of(cell), cell["cell_type"] == "code")].append("".join(cell["source"]))
    return {place: "\n\n".join(texts) for place, texts in parts.items()}


def _borrowed(question: Question, rows: list[Row], work: Work) -> Iterator[Borrowed]:
    """It takes two numbers of three digits or more, all the same, and an answer that earned under half its marks."""
    by_numbers = defaultdict(list)
    for row in rows:
        answer = work[row.student].get(Place(question.tag.removesuffix("-test"), True), "")
        numbers = tuple(map(float, DECIMAL.findall(re.sub("#.*", "", answer))))
        if row.result.identifier and sum(len(str(abs(x)).replace(".", "").strip("0")) >= 3 for x in numbers) >= 2:
            by_numbers[numbers].append(row)
    for same in by_numbers.values():
        for row in same:
            right = [other for other in same if other.scores[question.tag] == question.points]
            others = [other.student for other in right if other.result.identifier != row.result.identifier]
            if others and (score := row.scores[question.tag]) is not None and score < question.points / 2:
                yield Borrowed(row.student, question, others)
