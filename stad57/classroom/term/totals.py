"""Term totals: a weighted mean of groups of assignments, in which every gap is named."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from statistics import fmean

from ..course import Course
from ..grade.class_marks import Question, Row, class_marks, questions
from ..grade.gradebook import open_gradebook
from ..grade.records import Records
from ..roster import Person, Roster
from .dates import Dates
from .policy import FILE, Group, Policy


@dataclass(frozen=True)
class Entry:
    """One student's standing in one assignment: a percentage, a word in its place, or both.

    Without a percentage it is left out of the mean. While any entry is `open`, there is no final total.
    """

    percent: float | None = None
    word: str = ""
    open: bool = False
    row: Row | None = None


@dataclass(frozen=True)
class Total:
    """`so_far` is the total over the work that is settled, and `groups` has each group's percentage."""

    entries: Mapping[str, Entry]
    groups: dict[str, float | None]
    dropped: list[str]
    so_far: float | None

    @property
    def final(self) -> float | None:
        return None if any(entry.open for entry in self.entries.values()) else self.so_far


@dataclass
class Term:
    groups: list[Group]
    asked: dict[str, list[Question]] = field(default_factory=dict)
    totals: dict[Person, Total] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)


def total(entries: Mapping[str, Entry], groups: Sequence[Group]) -> Total:
    """Each group keeps at least one mark. One with none passes its weight to the others, in proportion."""
    means: dict[str, float | None] = {}
    dropped = []
    for group in groups:
        marks = sorted((percent, name) for name in group.assignments if (percent := entries[name].percent) is not None)
        drop = min(group.drop_lowest, max(len(marks) - 1, 0))
        dropped += [name for _, name in marks[:drop]]
        means[group.name] = fmean(percent for percent, _ in marks[drop:]) if marks else None
    weighted = [(mean, group.weight) for group in groups if group.weight and (mean := means[group.name]) is not None]
    return Total(entries, means, dropped, fmean(*zip(*weighted, strict=True)) if weighted else None)


def term_totals(course: Course, policy: Policy) -> Term:
    roster, term = Roster(course), _counted(course, policy)
    work = {name: _work(course, roster, name, term) for group in term.groups for name in group.assignments}
    senders = dict.fromkeys(person for found in work.values() for person in found)
    people = [person for person in dict.fromkeys([*roster.people, *senders]) if not person.cells.get("dropped")]
    entries: dict[Person, dict[str, Entry]] = defaultdict(dict)
    for name, found in work.items():
        dates = Dates(course, name, policy)
        with open_gradebook(course) as book:
            due = dates.due(book)
        for person in people:
            entries[person][name] = _entry(found.get(person, []), person, dates, due)
        term.notices += [f"{who} is extended or excused in {name}, but is no one student." for who in dates.unmatched]
    term.totals = {person: total(entries[person], term.groups) for person in sorted(people, key=lambda p: p.id)}
    if any(entry.word == "unreadable" for own in entries.values() for entry in own.values()):
        term.notices.append(
            "Unreadable work holds up a total. Mend it in submitted/ and grade again, or delete it there to count it "
            "as missing. To mark a PDF, put the blank exercise beside it, grade again, and use stad57 mark."
        )
    if left := [person.id for person in senders if person.cells.get("dropped")]:
        term.notices.append(f"Left out, as dropped from the roster: {'; '.join(left)}.")
    if not roster.listed:
        term.notices.append("There is no roster, so anyone who has handed in nothing at all is not listed.")
    elif strangers := [person.id for person in people if person not in roster.listed]:
        term.notices.append(f"Not on the roster, and listed apart: {'; '.join(strangers)}.")
    return term


def _counted(course: Course, policy: Policy) -> Term:
    """The groups, with only those of their assignments that have been graded."""
    with open_gradebook(course) as book:
        entered = {entry.name for entry in book.assignments if entry.num_submissions}
    graded = [name for name in course.names() if name in entered or Records(course, name).graded()]
    chosen = policy.groups or [Group("all", graded, 100)]
    term = Term([Group(g.name, [n for n in g.assignments if n in graded], g.weight, g.drop_lowest) for g in chosen])
    if not (counted := {name for group in term.groups for name in group.assignments}):
        raise ValueError(
            f"Nothing{f' in the groups of {FILE}' * bool(graded)} has been graded. Run stad57 grade first."
        )
    if outside := [name for name in graded if name not in counted]:
        term.notices.append(f"Graded, but in no group of {FILE}, and so not counted: {', '.join(outside)}.")
    if waiting := [name for g in chosen for name in g.assignments if name not in graded and course.students(name)]:
        term.notices.append(f"Handed in, but not graded, and so not counted: {', '.join(waiting)}.")
    if empty := [group.name for group in term.groups if not group.assignments]:
        term.notices.append(f"Nothing is graded yet in {', '.join(empty)}, so the other groups share its weight.")
    return term


def _work(course: Course, roster: Roster, name: str, term: Term) -> dict[Person, list[Row | None]]:
    """Each person's submissions. None stands for one that has not been graded."""
    assignment = course.assignment(name)
    term.asked[name] = questions(assignment)
    rows = {row.student: row for row in class_marks(course, assignment)}
    receipts = roster.receipts(name) | {student: row.receipt for student, row in rows.items()}
    renumbered = any(receipt.lms == "moodle" or receipt.is_anonymous for receipt in receipts.values())
    if renumbered and not roster.listed and sum(len(group.assignments) for group in term.groups) > 1:
        raise ValueError(
            f"The download for {name} numbers its students afresh, so they cannot be followed through the term. "
            "Make a roster first, with stad57 roster."
        )
    found: dict[Person, list[Row | None]] = defaultdict(list)
    for student, people in roster.resolve(name, receipts).items():
        for person in people:
            found[person].append(rows.get(student))
    return found


def _entry(rows: list[Row | None], person: Person, dates: Dates, due: datetime | None) -> Entry:
    allowance = dates.allowed([person])
    if allowance.excused:
        return Entry(word="excused")
    if not rows:
        own = max(due, dates.policy.to_utc(allowance.due, fold=1)) if due and allowance.due else due
        if own and own.replace(tzinfo=UTC) > datetime.now(UTC):
            return Entry(word="not yet due", open=True)
        return Entry(0 if dates.policy.missing == "zero" else None, "missing")
    if len(rows) > 1:
        return Entry(word="handed in twice", open=True)
    if (row := rows[0]) is None or row.result.fault:
        return Entry(word="not graded", open=True)
    if row.score is None or row.unmarked:
        return Entry(word="not marked" if row.unmarked else "unreadable", open=True, row=row)
    if not row.max_score:
        return Entry(word="carries no marks")
    return Entry(100 * row.score / row.max_score, row=row)
