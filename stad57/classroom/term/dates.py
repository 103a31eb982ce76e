"""An assignment's due date, and what has been allowed to particular students.

The gradebook has no place for an extension until the work is in, nor for an excusal, and it keeps only UTC. So dates
are also kept as they were typed, in `grades/ASSIGNMENT/dates.json`. Correcting the time zone then corrects them too.
"""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from nbgrader import api

from ...core.files import write
from ..course import Course
from ..grade.records import Receipt, Records
from ..roster import Index, Person, Roster
from .policy import Policy, read_policy

FORMAT = 1


@dataclass(frozen=True)
class Allowance:
    """A student's own due date, or that they are excused."""

    due: str = ""
    excused: bool = False


def typed_time(text: str, is_deadline: bool) -> str:
    """A time as ISO text. A deadline lasts to the end of the day or the minute that it names.

    >>> typed_time("2026-10-05", True), typed_time("2026-10-05 9:00", True)
    ('2026-10-05T23:59:59', '2026-10-05T09:00:59')
    """
    form = r"(20\d\d-\d\d-\d\d)(?:[ T]+(\d?\d:\d\d)(:\d\d)? ?(Z|UTC|[-+]\d\d:?\d\d)?)?"
    if (found := re.fullmatch(form, text.strip())) and (found[2] or is_deadline):
        day, minute, second, zone = found.groups("")
        clock = (minute or "23:59").zfill(5) + (second or (":59" if is_deadline else ":00"))
        with suppress(ValueError):
            return datetime.fromisoformat(f"{day}T{clock}{zone.replace('UTC', 'Z')}").isoformat()
    raise ValueError(f"'{text}' is not a date and time. Write it as \"2026-10-05 23:59\", on the 24-hour clock.")


@contextmanager
def _opened(path: Path) -> Iterator[dict[str, Any]]:
    try:
        stored = json.loads(path.read_bytes()) if path.exists() else {"format": FORMAT}
        if stored["format"] != FORMAT:
            raise ValueError("a later stad57 wrote it")
        yield stored
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise ValueError(f"{path} cannot be read ({error}). Restore it, or move it away.") from error


class Dates:
    """`allowances` go by a student's ID, or by the name typed if their work has yet to arrive."""

    def __init__(self, course: Course, assignment: str, policy: Policy | None = None) -> None:
        self.course, self.assignment, self.policy = course, assignment, policy or read_policy(course)
        self.path = course.grades / assignment / "dates.json"
        with _opened(self.path) as stored:
            self.typed, self.entered = stored.get("typed", ""), stored.get("entered", "")
            self.allowances = {who: Allowance(**fields) for who, fields in stored.get("allowances", {}).items()}
            for time in [self.typed, *(each.due for each in self.allowances.values())]:
                if time != "":
                    typed_time(time, True)  # to refuse it here, where the file can be named
            self.allowances = {who: each for who, each in self.allowances.items() if each.due or each.excused}

    def save(self) -> None:
        allowances = {who: asdict(each) for who, each in self.allowances.items() if each != Allowance()}
        stored = {"typed": self.typed, "entered": self.entered, "allowances": allowances}
        write(self.path, json.dumps({"format": FORMAT} | stored, indent=1))

    def state_time(self, student: str, time: str) -> None:
        """Record when a folder's work was handed in, on the instructor's word. It holds for that work only."""
        digest = Records(self.course, self.assignment).load(Receipt, student).digest
        write(self.time_file(student), json.dumps({"format": FORMAT, "time": time, "digest": digest}))

    def stated_time(self, student: str, receipt: Receipt) -> str:
        with _opened(self.time_file(student)) as stored:
            return stored["time"] if stored.get("digest") == receipt.digest else ""

    def time_file(self, student: str) -> Path:
        return self.path.parent / "times" / f"{student}.json"

    def due(self, book: api.Gradebook) -> datetime | None:
        """The class's due date in UTC. One that was set with nbgrader's own tools since is left as it is."""
        entry = book.db.query(api.Assignment).filter_by(name=self.assignment).one_or_none()
        if entry is None or entry.duedate is None:
            return None
        if entry.duedate.isoformat() == self.entered and entry.duedate != self.policy.to_utc(self.typed, fold=1):
            self.set_due(book, self.typed)
        return entry.duedate

    def set_due(self, book: api.Gradebook, typed: str) -> None:
        entry = book.update_or_create_assignment(self.assignment)
        entry.duedate = self.policy.to_utc(typed, fold=1) if typed else None
        for submission in [] if typed else entry.submissions:
            submission.extension = None  # nbgrader fails on an extension of nothing
        self.typed, self.entered = typed, entry.duedate.isoformat() if typed else ""
        book.db.commit()
        self.save()

    def allow(self, who: str, allowance: Allowance) -> None:
        """Replace whatever this student was allowed, under any of their names."""
        person = self.roster.find(who) if self.roster.listed else self.person(who)
        self.allowances = {
            k: old for k, old in self.allowances.items() if not person or self.person_if_clear(k) != person
        }
        self.allowances[person.id if person and (self.roster.listed or self.folders(person)) else who] = allowance

    def allowed(self, people: list[Person]) -> Allowance:
        """One member's extension serves a whole group, but it is excused only if all are."""
        own = [self._by_person.get(person, Allowance()) for person in people]
        latest = max((each.due for each in own if each.due), key=self.policy.to_utc, default="")
        return Allowance(latest, all(each.excused for each in own))

    def for_work(self, student: str, receipt: Receipt) -> Allowance:
        return self.allowed(self.roster.who(self.assignment, student, receipt)) if self.allowances else Allowance()

    def person(self, who: str) -> Person | None:
        """Who is meant. With no roster this assignment comes first, as Moodle renumbers students for each."""
        if not self.roster.listed and (found := self._senders.called(who)):
            return found[0] if len(found) == 1 else self.roster.find(who)
        with suppress(ValueError):
            return self.roster.find(who)
        return None

    def person_if_clear(self, who: str) -> Person | None:
        with suppress(ValueError):
            return self.person(who)
        return None

    def folders(self, person: Person | None) -> list[str]:
        return [student for student, people in self._behind.items() if person in people]

    def work_of(self, who: str) -> list[str]:
        """The folders in `submitted/` that hold this student's work, of which there must be one."""
        if found := [who] if who in self._behind else self.folders(self.person(who) or self.roster.find(who)):
            return found
        raise ValueError(f"{who} has handed in nothing for {self.assignment}.")

    @property
    def excused(self) -> list[Person]:
        return [person for person, allowance in self._by_person.items() if person and allowance.excused]

    @property
    def unmatched(self) -> list[str]:
        return [who for who in self.allowances if self.person_if_clear(who) is None]

    @cached_property
    def roster(self) -> Roster:
        return Roster(self.course)

    @cached_property
    def _behind(self) -> dict[str, list[Person]]:
        return self.roster.resolve(self.assignment, self.roster.receipts(self.assignment))

    @cached_property
    def _senders(self) -> Index:
        index = Index([])
        for student, people in self._behind.items():
            for person in people:
                index.add(person, student)
        return index

    @cached_property
    def _by_person(self) -> dict[Person | None, Allowance]:
        return {self.person_if_clear(who): allowance for who, allowance in self.allowances.items()}
