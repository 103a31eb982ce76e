"""An assignment's written questions, and what each student handed in for them."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from itertools import takewhile
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, v4
from nbgrader import utils

from ...core.files import files_in
from ...study.notebook_file import is_as_released
from ..course import Assignment, Course, is_test, tag_of
from ..marking.read_rubric import split_model
from ..repair.rebuild import ELSEWHERE
from .class_marks import questions
from .one_submission import DOCUMENTS, STAMPS
from .records import Receipt, Records, Result

LONGEST_KEPT = 20_000  # characters of an answer, to show beside a later version


@dataclass(frozen=True)
class Written:
    """A question that a person marks. The work behind an answer begins after the cell `after`.

    A task, in nbgrader's sense, has no cell for its answer: students add cells below it.
    """

    tag: str
    title: str
    points: float
    asked: str
    model: str
    rubric: str
    pictures: dict[str, str]
    after: str
    is_task: bool


@dataclass(frozen=True)
class Answer:
    """What is known of an answer without showing it. Answers with the same `digest` can be marked together.

    doubtful  The cell is blank, but the answer may be in a file or another cell.
    outdated  Grading has seen it change after it was marked.
    """

    name: str
    digest: str
    text: str = ""
    blank: bool = False
    doubtful: bool = False
    outdated: bool = False


def written_questions(course: Course, assignment: Assignment) -> list[Written]:
    if not (written := [question for question in questions(assignment) if not question.automatic]):
        return []
    path = course.file("source", assignment)  # which Gradescope's autograder lacks, so as to hold no model answer
    sources = {tag_of(c): c for c in (v4.reads(path.read_bytes()) if path.exists() else assignment.master).cells}
    cells, found, previous = assignment.blank.cells, [], -1
    tags = [tag_of(cell) for cell in cells]
    for question in written:
        at, source = tags.index(question.tag), sources[question.tag]
        task = utils.is_task(source)
        lead = [*takewhile(lambda cell: cell.cell_type == "markdown", reversed(cells[previous + 1 : at]))][::-1]
        asked = "\n\n".join(cell.source for cell in ([cells[at]] if task else lead))
        code = source.cell_type == "code"
        model, rubric = (f"```python\n{source.source}\n```", "") if code else split_model(source.source)
        pictures = {
            f"attachment:{name}": f"data:{kind};base64,{data}"
            for cell in (*lead, source)
            for name, forms in cell.get("attachments", {}).items()
            for kind, data in forms.items()
        }
        # The work goes back to the section's heading or to the last test, whichever is further.
        heading = max((k for k in range(at) if re.search(r"(?m)^## ", cells[k].source)), default=0)
        test = max((k for k in range(at) if is_test(cells[k])), default=-1)
        after = next((tag for tag in reversed(tags[: max(min(heading, test), previous) + 1]) if tag), "")
        title = question.title.removesuffix(f" ({question.tag})")
        found.append(Written(question.tag, title, question.points, asked, model, rubric, pictures, after, task))
        previous = at
    return found


class Submissions:
    """The graded notebooks. Each is read again whenever it has changed, so grading may go on during marking."""

    def __init__(self, course: Course, assignment: Assignment) -> None:
        self.course, self.assignment = course, assignment
        self.questions = {question.tag: question for question in written_questions(course, assignment)}
        self.records = Records(course, assignment.name)
        self._read: dict[str, tuple[list[int], dict[str, Answer]]] = {}

    def answer(self, student: str, tag: str) -> Answer:
        paths = self.course.file("autograded", self.assignment, student), self._folder(student)
        stamp = [path.stat().st_mtime_ns for path in paths if path.exists()]
        if student not in self._read or self._read[student][0] != stamp:
            self._read[student] = stamp, self.answers(student, self.cells(student), self.records.load(Result, student))
        return self._read[student][1][tag]

    def cells(self, student: str) -> list[NotebookNode]:
        with suppress(OSError, ValueError):
            return v4.reads(self.course.file("autograded", self.assignment, student).read_bytes()).cells
        return []

    def files(self, student: str) -> list[Path]:
        """What came with the notebook."""
        others = {*STAMPS, *self.assignment.support}
        return [path for path in files_in(self._folder(student)) if path.suffix != ".ipynb" and path.name not in others]

    def split(self, cells: list[NotebookNode], tag: str) -> tuple[list[NotebookNode], list[NotebookNode]]:
        """The answer with any cells that the student added below it, and the work that leads up to it."""
        tags, after = [tag_of(cell) for cell in cells], self.questions[tag].after
        if tag not in tags:
            return [], []
        at, start = tags.index(tag), tags.index(after) + 1 if after and after in tags else 0
        added = takewhile(lambda cell: not tag_of(cell) and cell.source not in self.assignment.given, cells[at + 1 :])
        own = [] if utils.is_task(cells[at]) or is_as_released(cells[at]) else [cells[at]]
        work = [
            c for c in cells[start:at] if not is_test(c) and (c.get("outputs") or c.source not in self.assignment.given)
        ]
        return [cell for cell in (*own, *added) if cell.source.strip()], work

    def answers(self, student: str, cells: list[NotebookNode], result: Result) -> dict[str, Answer]:
        receipt = self.records.load(Receipt, student)
        name = student if receipt.is_anonymous else receipt.name or student
        documents = [_digest(path.read_bytes()) for path in self.files(student) if path.suffix.lower() in DOCUMENTS]
        answers = {}
        for tag in self.questions:
            own, work = self.split(cells, tag)
            text = "\n\n".join(cell.source for cell in own)
            lost = ELSEWHERE in text or tag not in map(tag_of, cells)
            # The same words are another answer if they are about other numbers, or about a student's own analysis.
            about = result.identifier if self.assignment.has_tests else [(c.source, c.get("outputs")) for c in work]
            digest = _digest([text.split(), documents, about if text else "", student if lost else ""])
            displaced = bool(own) and tag_of(own[0]) != tag and not self.questions[tag].is_task
            doubtful = lost or displaced or bool(documents and not text)
            kept = text if len(text) <= LONGEST_KEPT else ""
            answers[tag] = Answer(name, digest, kept, not text, doubtful, tag in result.outdated)
        return answers

    def _folder(self, student: str) -> Path:
        return self.course.folder("submitted", self.assignment.name, student)


def _digest(content: Any) -> str:
    return sha256(content if isinstance(content, bytes) else json.dumps(content).encode()).hexdigest()[:20]
