"""Marks as a plain table, or in the sheet that an LMS will take back."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..grade.class_marks import Row, number
from ..roster import Person, Roster
from .match_students import Lines, find_lines, settle
from .sheets import ADDED, Sheet, as_text, grade_column, is_scale, maximum, to_csv

GROUP = re.compile(r"\b(gr(ou|u|oe)pp?[aeo]?|team|équipe|equipo)(?![^\W\d])", re.IGNORECASE)
ANONYMOUS = (
    "Left out, as anonymous. Canvas imports no marks until you end anonymous grading. Then download the submissions "
    "again, grade them and export; marks entered by hand are kept"
)
TWO_READINGS = (
    "Left out, since Canvas's file name fits two user numbers. Give the gradebook with --sheet, or if that does not "
    "settle it, enter these by hand"
)
EXCUSED = "Left out, as excused. Excuse them in the LMS too"
People = dict[str, list[Person]]  # who is behind each folder


@dataclass
class Filled:
    """How filling in a sheet went: how many marks went in, and the students to know about under each heading.

    `addressed` are the rows whose feedback the LMS can deliver, and `lines` those of the sheet that got a mark.
    """

    column: str
    entered: int = 0
    scaled_to: float | None = None
    addressed: list[Row] = field(default_factory=list)
    position: int = 0
    lines: list[list[str]] = field(default_factory=list)
    lists: dict[str, list[str]] = field(default_factory=dict)

    def add(self, heading: str, student: str) -> None:
        self.lists.setdefault(heading, []).append(student)


def plain_table(rows: list[Row]) -> str:
    lines = [[row.student, number(row.score), number(row.max_score), row.status, row.note] for row in rows]
    return to_csv([["student", "score", "max_score", "status", "note"], *([*map(as_text, line)] for line in lines)])


def choose(roster: Roster, assignment: str, people: People, wanted: tuple[str, ...]) -> People:
    """The folders of these students, each with those of its people who are meant. A group's own ID means them all."""
    chosen: People = {}
    for text in wanted:
        meant = people[text] if text in people else [roster.find(text)]
        found = [text] if text in people else [student for student in people if meant[0] in people[student]]
        if not found:
            raise ValueError(f"Nothing of {meant[0].name}'s has been graded for {assignment}.")
        for student in found:
            chosen[student] = list(dict.fromkeys([*chosen.get(student, []), *meant]))
    return chosen


def new_sheet(lms: str, assignment: str, rows: list[Row], title: str | None = None, *, people: People) -> Sheet:
    """An empty sheet with the columns that the LMS needs, for those whom it can identify."""
    most = number(rows[0].max_score)
    if lms not in ("canvas", "moodle"):
        return _by_login(lms, title or assignment, most, [p for row in rows for p in people[row.student]])
    if lms == "moodle":
        known = [row.receipt for row in rows if row.receipt.lms == lms]
        if not known:
            raise ValueError("These submissions did not come from Moodle, so give its grading worksheet with --sheet.")
        if group := next((receipt.name for receipt in known if not receipt.lms_id or GROUP.search(receipt.name)), ""):
            raise ValueError(f"'{group}' seems to be a group. Give Moodle's grading worksheet with --sheet.")
        lines = [[f"Participant {receipt.lms_id}", as_text(receipt.name), "", most, "-"] for receipt in known]
        return Sheet(lms, [["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (grade)"], *lines])
    lines = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title or assignment],
        ["Points Possible", *[""] * 4, most],
    ]
    for row in rows:
        for person in [] if row.receipt.is_anonymous else people[row.student]:
            own = row.receipt.lms == lms and not (row.receipt.other_id or people[row.student][1:])
            lms_id = row.receipt.lms_id if own else person.cells.get("canvas", "")
            if lms_id or not row.receipt.other_id:
                login = "" if lms_id else person.login or row.student
                lines.append(
                    [as_text(person.name), lms_id, "" if lms_id else as_text(person.number), as_text(login), "", ""]
                )
    return Sheet(lms, lines, key=1)


def _by_login(lms: str, title: str, most: str, people: list[Person]) -> Sheet:
    """Brightspace, Blackboard and MarkUs go by login, which a plain file or folder is taken to be named after."""
    logins = [p.login or ("" if p.cells.get("name") or p.cells.get("github") else p.id) for p in dict.fromkeys(people)]
    if lms == "brightspace":
        lines = [
            [*map(as_text, (p.number, login)), "", "#"]
            for p, login in zip(dict.fromkeys(people), logins, strict=True)
            if p.number or login
        ]
        title = title if ADDED.search(title) else f"{title} Points Grade"
        head = [["OrgDefinedId", "Username", title, "End-of-Line Indicator"]]
    else:
        lines = [[as_text(login), ""] for login in logins if login]
        head = [["Username", title]] if lms == "blackboard" else [["", title], ["", most]]
    if not lines:
        raise ValueError("These submissions carry no logins. Give the LMS's sheet with --sheet, or to stad57 roster.")
    sheet = Sheet(lms, head + lines, encoding="utf-8")
    return sheet.without([k for k in (0, 1) if lms == "brightspace" and not any(line[k] for line in lines)])


def fill(
    sheet: Sheet,
    assignment: str,
    rows: list[Row],
    title: str | None = None,
    unfinished: bool = False,
    *,
    people: People,
    only: People | None = None,
    excused: Sequence[Person] = (),
) -> Filled:
    """Enter the marks in the sheet. Every other cell, and the cell of anyone without a final mark, stays as it was.

    With `only`, just those students' marks go in, but the whole class still has a say in whose line is whose.
    """
    column = grade_column(sheet, assignment, title)
    filled, out_of = Filled(sheet.titles[column], position=column), maximum(sheet, column)
    most = float(out_of.replace(",", ".") or 0) or rows[0].max_score
    filled.scaled_to = most if most != rows[0].max_score else None
    comma = "," in out_of or any(re.fullmatch(r"\d+,\d+", line[column].strip()) for line in sheet.body)
    receipts = settle(sheet, rows)
    rows = [replace(row, receipt=receipts[row.student]) for row in rows]
    lines, matches, scale = sheet.body, find_lines(sheet, receipts, column, people), is_scale(sheet, column)
    if not matches and not any(receipt.is_anonymous or receipt.other_id for receipt in receipts.values()):
        raise ValueError("Nobody in the sheet matches a submission. Is it the sheet for this course and assignment?")
    by_person, taken = Lines(sheet), {position for positions in matches.values() for position in positions}
    spared = {position for person in excused for position in by_person.of(person)}
    for row in [row for row in rows if only is None or row.student in only]:
        meant, own = (only or people)[row.student], matches.get(row.student, [])
        if people[row.student][1:] and own:
            found = {person: {*by_person.of(person)} & {*own} for person in meant}
            own = own if len(meant) == len(people[row.student]) else sorted(set().union(*found.values()))
            for person in [person for person in meant if not found[person]]:
                filled.add("Members of a group who were not found in the sheet", person.name)
        ready = (unfinished or not row.unmarked) and not row.result.fault
        if ready and row.receipt.lms == sheet.lms != "blackboard" and row.receipt.lms_id and not row.receipt.other_id:
            filled.addressed.append(row)
        score = round((row.score or 0) * (most / row.max_score if filled.scaled_to else 1), 2)
        if row.excused or (own and spared >= {*own}):
            filled.add(EXCUSED, row.student)
        elif reason := _obstacle(row, bool(own), unfinished):
            filled.add(reason, row.student)
        elif scale:
            filled.add("Left out, as Moodle takes no number on a scale. Grade by points, or enter these", row.student)
        elif sheet.lms == "moodle" and score > most:
            filled.add("Left out, as Moodle skips a mark above the maximum", f"{row.student} ({number(score)})")
        else:
            _enter(row, score, [lines[k] for k in own if k not in spared], column, comma, filled)
            for position in sorted(spared & {*own}):
                filled.add(EXCUSED, _shown(sheet, lines[position]))
    for position, line in enumerate(lines):
        if matches and not only and sheet.lms_id(line) and position not in taken:
            filled.add(EXCUSED if position in spared else "In the sheet, with no submission", _shown(sheet, line))
    return filled


def _shown(sheet: Sheet, line: list[str]) -> str:
    return " ".join(line[:2]).strip() if sheet.lms in ("canvas", "moodle") else sheet.lms_id(line)


def _obstacle(row: Row, found: bool, unfinished: bool) -> str:
    """Why there is no mark to enter, as a heading."""
    if row.receipt.is_anonymous:
        return ANONYMOUS
    if not found:
        return TWO_READINGS if row.receipt.other_id else "Not found in the sheet, or found more than once"
    if row.score is None:
        return "Left out, as the grader failed (grade again)" if row.result.fault else "Left out, as unreadable"
    if row.unmarked and not unfinished:
        return "Left out, with answers still to be marked (--unfinished enters their marks so far)"
    return ""


def _enter(row: Row, score: float, lines: list[list[str]], column: int, comma: bool, filled: Filled) -> None:
    """Write a mark on a student's line, or on that of each member of a group."""
    if any(line[column].strip().casefold() in ("ex", "excused", "exempt") for line in lines):
        filled.add("Left as excused", row.student)
        return
    filled.entered += 1
    filled.lines += lines
    for line in lines:
        old, line[column] = line[column].strip(), number(score).replace(".", "," if comma else ".")
        if old.strip("-") not in ("", "Needs Grading", "In Progress") and not _same(old, score):
            filled.add("Entered in place of a different mark", f"{row.student} (was {old})")
    if len(lines) > 1:
        filled.add("Entered for every member of the group", f"{row.student} ({len(lines)})")
    if row.unmarked:
        filled.add("Entered, though answers are still to be marked", row.student)
    if row.status == "review":
        filled.add("Entered, though flagged for review", row.student)


def _same(written: str, score: float) -> bool:
    try:
        return abs(float(written.replace(",", ".")) - score) < 0.006
    except ValueError:
        return False
