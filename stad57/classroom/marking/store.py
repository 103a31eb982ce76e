"""One question's marks in the gradebook, with the rubric and the ticks that made them.

Scores and comments go where nbgrader keeps them, and those are the truth. The rubric and the ticks go in one more table
of the same database, so a single transaction writes both. Ticks count only while the gradebook still holds the score
and comment that they made. Anything else was entered by other means, and is never worked out again.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from hashlib import sha256
from typing import Any

import sqlalchemy as sql
from nbgrader import api

from ...core.wording import counted
from ..grade.class_marks import number
from ..grade.written_answers import Answer, Submissions
from .read_rubric import read_rubric
from .rubric import Item, Mark, Rubric

FORMAT = 1
KEPT = sql.Table(
    "stad57_marking",
    sql.MetaData(),
    sql.Column("id", sql.String(32), primary_key=True),  # of a cell for its rubric, or of a grade for its ticks
    sql.Column("format", sql.Integer, nullable=False),
    sql.Column("content", sql.Text, nullable=False),
)
GRADE, COMMENT, CELL = api.Grade.__table__, api.Comment.__table__, api.BaseCell.__table__


class Conflict(Exception):
    """Something has changed since the marker saw it. Nothing was written."""


@dataclass(frozen=True)
class Entry:
    """One student's answer and its mark.

    made       The stored ticks, with the score and comment that they made, for which answer, and who gave them.
    automatic  Grading's score, which is 0 for a blank cell.
    flagged    nbgrader's `needs_manual_grade`.
    """

    id: str
    student: str
    answer: Answer
    score: float | None
    comment: str
    comment_id: str
    automatic: float | None
    extra: float | None
    flagged: bool
    made: dict[str, Any]

    @property
    def is_ours(self) -> bool:
        return bool(self.made) and (self.made["score"], self.made["comment"]) == (self.score, self.comment)

    @property
    def mark(self) -> Mark:
        return Mark(**self.made["mark"]) if self.is_ours else Mark(self.score is not None, {}, self.score, self.comment)

    @property
    def changed(self) -> bool:
        """Whether the score was given for an earlier version of the answer."""
        differs = self.is_ours and self.made["digest"] != self.answer.digest
        return self.score is not None and (differs or (self.flagged and self.answer.outdated))

    @property
    def is_waiting(self) -> bool:
        return self.changed or (self.score is None and self.standing is None)

    @property
    def standing(self) -> float | None:
        """The automatic score, unless there is something to read."""
        return self.automatic if self.answer.blank and not self.answer.doubtful else None

    @property
    def version(self) -> str:
        """Changes with the answer or with anyone's decision on it, but not when an item is edited."""
        return sha256(json.dumps([asdict(self.mark), self.answer.digest], sort_keys=True).encode()).hexdigest()[:20]


class Store:
    def __init__(self, book: api.Gradebook, submissions: Submissions, tag: str) -> None:
        self.engine, self.submissions, self.question = book.engine, submissions, submissions.questions[tag]
        name = submissions.assignment.name
        cells = book.db.query(api.BaseCell).join(api.Notebook).join(api.Assignment)
        cell = cells.filter(api.Assignment.name == name, api.BaseCell.name == tag, api.BaseCell.type != "SolutionCell")
        if (found := cell.first()) is None or found.max_score != self.question.points:
            raise ValueError(f"{name} has not been graded as it now stands. Run stad57 grade {name} first.")
        self.cell = found.id
        book.db.rollback()
        with self.engine.begin() as db:
            db.execute(sql.schema.CreateTable(KEPT, if_not_exists=True))
            if (db.scalar(sql.select(sql.func.max(KEPT.c.format))) or 0) > FORMAT:
                raise ValueError("This gradebook was marked with a later release of stad57. Upgrade to go on marking.")

    def read(self, ids: list[str] | None = None) -> tuple[Rubric, list[Entry]]:
        """The rubric, and these entries or the whole class's, in an order that does not follow their names."""
        with self.engine.connect() as db:
            rubric, entries = self._rubric(db), self._entries(db, ids)
        present = ids or {*self.submissions.course.students(self.submissions.assignment.name)}
        return rubric, [entry for entry in entries if ids or not present or entry.student in present]

    def save(self, seen: dict[str, str], mark: Mark, start: float, marker: str) -> None:
        """Give several answers one mark, if each is still the version `seen` and the rubric still has this `start`."""
        with self._locked() as (db, rubric):
            entries, most = self._entries(db, list(seen)), self.question.points
            if len(entries) < len(seen):
                raise Conflict("This student is no longer in the gradebook.")
            if any(e.version != seen[e.id] and (e.mark != mark or e.changed or not e.is_ours) for e in entries):
                raise Conflict("This answer or its mark changed while you were marking it.")
            known = {item.id for item in rubric.items}
            if start != rubric.start or any(mark.ticks.keys() - known - entry.mark.ticks.keys() for entry in entries):
                raise Conflict("The rubric changed while you were marking this answer.")
            if mark.own is not None and not 0 <= mark.own <= most and any(e.score != mark.own for e in entries):
                raise ValueError(f"A mark must be from 0 to {number(most)}.")
            _keep(db, self.cell, asdict(rubric))
            for entry in entries:
                self._write(db, rubric, entry, mark, digest=entry.answer.digest, text=entry.answer.text, marker=marker)
                waiting = not mark.marked and entry.automatic is None
                db.execute(GRADE.update().where(GRADE.c.id == entry.id).values(needs_manual_grade=waiting))

    def change_item(self, old: Item | None, new: Item | None) -> tuple[int, list[Entry]]:
        """Add, edit or remove an item. Returns how many marks followed, and those with a score that was typed."""
        with self._locked() as (db, rubric):
            if old and old not in rubric.items:
                raise Conflict("Someone else has just changed this item. Look at it again.")
            items = [new if item == old else item for item in rubric.items] if old else [*rubric.items, new]
            having = [e for e in self._entries(db) if old and old.id in e.made.get("mark", {}).get("ticks", ())]
            following = [entry for entry in having if entry.is_ours]
            self._rescore(db, replace(rubric, items=tuple(filter(None, items))), following)
            typed = [entry for entry in having if entry.mark.own is not None]
            return len(having) - len(typed), typed

    def start_from(self, adding: bool) -> None:
        """Count up from 0, or down from full marks. A change of direction reads the rubric afresh."""
        with self._locked() as (db, rubric):
            fresh = read_rubric(self.question.rubric, self.question.points, adding)
            ticked = [
                e for e in self._entries(db) if e.is_ours and e.mark.marked and (e.mark.ticks or e.mark.own is None)
            ]
            if adding == (rubric.start == 0):
                self._rescore(db, replace(rubric, start=fresh.start), ticked)
            elif ticked:
                raise Conflict(f"First clear the marks of the {counted(len(ticked), 'answer')} ticked the other way.")
            else:
                added = tuple(item for item in rubric.items if item.id.startswith("own"))
                self._rescore(db, replace(fresh, items=fresh.items + added), [])

    @contextmanager
    def _locked(self) -> Iterator[tuple[sql.Connection, Rubric]]:
        """A transaction that begins with a write, so that what it then reads cannot change under it."""
        with self.engine.begin() as db:
            db.execute(CELL.update().where(CELL.c.id == self.cell).values(name=CELL.c.name))
            yield db, self._rubric(db)

    def _rubric(self, db: sql.Connection) -> Rubric:
        if not (content := db.scalar(sql.select(KEPT.c.content).where(KEPT.c.id == self.cell))):
            return read_rubric(self.question.rubric, self.question.points)
        kept = json.loads(content)
        return Rubric(kept["start"], tuple(Item(**item) for item in kept["items"]), kept["text"])

    def _entries(self, db: sql.Connection, ids: list[str] | None = None) -> list[Entry]:
        work, whole = api.SubmittedNotebook.__table__, api.SubmittedAssignment.__table__
        named = sql.select(CELL.c.id).where(CELL.c.name == self.question.tag)  # a comment has a cell of its own
        tables = (
            GRADE.join(work, work.c.id == GRADE.c.notebook_id)
            .join(whole, whole.c.id == work.c.assignment_id)
            .join(COMMENT, (COMMENT.c.notebook_id == work.c.id) & COMMENT.c.cell_id.in_(named))
            .outerjoin(KEPT, KEPT.c.id == GRADE.c.id)
        )
        columns = GRADE, whole.c.student_id, COMMENT.c.manual_comment, COMMENT.c.id.label("comment_id"), KEPT.c.content
        query = sql.select(*columns).select_from(tables).where(GRADE.c.cell_id == self.cell).order_by(GRADE.c.id)
        return [
            Entry(
                id=row.id,
                student=row.student_id,
                answer=self.submissions.answer(row.student_id, self.question.tag),
                score=row.manual_score,
                comment=row.manual_comment or "",
                comment_id=row.comment_id,
                automatic=row.auto_score,
                extra=row.extra_credit,
                flagged=row.needs_manual_grade,
                made=json.loads(row.content or "{}"),
            )
            for row in db.execute(query if ids is None else query.where(GRADE.c.id.in_(ids))).all()
        ]

    def _rescore(self, db: sql.Connection, rubric: Rubric, entries: list[Entry]) -> None:
        _keep(db, self.cell, asdict(rubric))
        for entry in entries:
            self._write(db, rubric, entry, entry.mark)

    def _write(self, db: sql.Connection, rubric: Rubric, entry: Entry, mark: Mark, **facts: str) -> None:
        score, comment = rubric.score(mark, self.question.points), rubric.comment(mark)
        db.execute(GRADE.update().where(GRADE.c.id == entry.id).values(manual_score=score))
        db.execute(COMMENT.update().where(COMMENT.c.id == entry.comment_id).values(manual_comment=comment or None))
        _keep(db, entry.id, entry.made | facts | {"mark": asdict(mark), "score": score, "comment": comment})


def _keep(db: sql.Connection, key: str, content: dict[str, Any]) -> None:
    db.execute(KEPT.delete().where(KEPT.c.id == key))
    db.execute(KEPT.insert().values(id=key, format=FORMAT, content=json.dumps(content)))
