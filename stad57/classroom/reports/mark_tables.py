"""Marks as spreadsheets: by problem, by kind of skill, and for the term. An empty cell is a mark not yet known."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..grade.class_marks import SKILLS, Question, Row, number
from ..term.totals import Term, Total
from .sheets import as_text, to_csv


def by_skill(work: Iterable[tuple[Sequence[Question], Row]]) -> dict[str, tuple[float, float]]:
    """For each skill, the marks earned and the marks on offer, over the answers that have been marked."""
    sums: dict[str, tuple[float, float]] = defaultdict(lambda: (0, 0))
    for asked, row in work:
        for question in asked if row.score is not None else ():
            if (score := row.scores.get(question.tag)) is not None:
                earned, most = sums[question.skill]
                sums[question.skill] = earned + score, most + question.points
    return {skill: sums[skill] for skill in SKILLS if sums[skill][1]}


def problems_table(asked: Sequence[Question], rows: Sequence[Row]) -> bytes:
    titles = [f"{question.title} [{number(question.points)}]" for question in asked]
    lines = [["student", *titles, "late penalty", "score", "status"]]
    for row in rows:
        scores = [None if row.score is None else row.scores.get(question.tag) for question in asked]
        lines.append([row.student, *map(number, [*scores, row.penalty, row.score]), row.status])
    return _file(lines)


def skills_table(asked: Sequence[Question], rows: Sequence[Row]) -> bytes:
    return _skills("student", asked, {row.student: [(asked, row)] for row in rows})


def term_skills_table(term: Term) -> bytes:
    work = {
        person.id: [(term.asked[name], entry.row) for name, entry in total.entries.items() if entry.row]
        for person, total in term.totals.items()
    }
    return _skills("id", [question for asked in term.asked.values() for question in asked], work)


def totals_table(term: Term) -> bytes:
    groups = [group for group in term.groups if len(term.groups) > 1]
    titles = [*term.asked, *(f"{group.name} (weight {number(group.weight)})" for group in groups), "so far", "total"]
    lines = [["id", "name", *(f"{title} %" for title in titles), "note"]]
    for person, total in term.totals.items():
        cells = [entry.word or number(entry.percent) for entry in total.entries.values()]
        means = [*(total.groups[group.name] for group in groups), total.so_far, total.final]
        lines.append([person.id, person.name, *cells, *map(number, means), "; ".join(_remarks(total))])
    return _file(lines)


def _remarks(total: Total) -> Iterator[str]:
    for name, entry in total.entries.items():
        said = [entry.word] * bool(entry.word)
        if name in total.dropped:
            said.append("dropped")
        elif entry.word:
            said.append("no total yet" if entry.open else "left out" if entry.percent is None else "counted as 0")
        if entry.row and entry.percent is not None:
            said += [f"late penalty of {number(entry.row.penalty)}"] * bool(entry.row.penalty)
            said += ["under review"] * entry.row.needs_a_look
        if said:
            yield f"{name}: {', '.join(said)}"


def _skills(key: str, asked: Sequence[Question], work: Mapping[str, Iterable[tuple[Sequence[Question], Row]]]) -> bytes:
    skills = [skill for skill in SKILLS if any(question.skill == skill for question in asked)]
    lines = [[key, *(title for skill in skills for title in (skill, f"{skill} out of"))]]
    for student, own in work.items():
        sums = by_skill(own)
        lines.append([student, *(number(value) for skill in skills for value in sums.get(skill, (None, None)))])
    return _file(lines)


def _file(lines: list[list[str]]) -> bytes:
    """With the mark by which Excel knows UTF-8."""
    return to_csv([[*map(as_text, line)] for line in lines]).encode("utf-8-sig", "replace")
