"""Marks as a plain table, or in the sheet that Canvas or Moodle will take back."""

import re
from dataclasses import dataclass, field, replace

from ..grade.class_marks import Row, number
from .match_students import find_lines, settle
from .sheets import Sheet, as_text, grade_column, is_scale, maximum, to_csv

GROUP = re.compile(r"\b(gr(ou|u|oe)pp?[aeo]?|team|équipe|equipo)(?![^\W\d])", re.IGNORECASE)
ANONYMOUS = (
    "Left out, as anonymous. Canvas imports no marks until you end anonymous grading. Then download the submissions "
    "again, grade them and export; marks entered by hand are kept"
)
TWO_READINGS = (
    "Left out, since Canvas's file name fits two user numbers. Give the gradebook with --sheet, or if that does not "
    "settle it, enter these by hand"
)


@dataclass
class Filled:
    """How filling in a sheet went: how many marks went in, and the students to know about under each heading.

    `addressed` are the rows whose feedback the LMS can deliver.
    """

    column: str
    entered: int = 0
    scaled_to: float | None = None
    addressed: list[Row] = field(default_factory=list)
    lists: dict[str, list[str]] = field(default_factory=dict)

    def add(self, heading: str, student: str) -> None:
        self.lists.setdefault(heading, []).append(student)


def plain_table(rows: list[Row]) -> str:
    lines = [[row.student, number(row.score), number(row.max_score), row.status, row.note] for row in rows]
    return to_csv([["student", "score", "max_score", "status", "note"], *([*map(as_text, line)] for line in lines)])


def new_sheet(lms: str, assignment: str, rows: list[Row]) -> Sheet:
    """An empty sheet with the columns that the LMS needs, for those whom it can identify."""
    most = number(rows[0].max_score)
    if lms == "moodle":
        known = [row.receipt for row in rows if row.receipt.lms == lms]
        if not known:
            raise ValueError("These submissions did not come from Moodle, so give its grading worksheet with --sheet.")
        if group := next((receipt.name for receipt in known if not receipt.lms_id or GROUP.search(receipt.name)), ""):
            raise ValueError(f"'{group}' seems to be a group. Give Moodle's grading worksheet with --sheet.")
        lines = [[f"Participant {receipt.lms_id}", as_text(receipt.name), "", most, "-"] for receipt in known]
        return Sheet(lms, [["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (grade)"], *lines])
    lines = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", assignment],
        ["Points Possible", *[""] * 4, most],
    ]
    for row in rows:
        if not (row.receipt.other_id or row.receipt.is_anonymous):
            lms_id, login = (row.receipt.lms_id, "") if row.receipt.lms == lms else ("", row.student)
            lines.append([as_text(row.receipt.name or row.student), lms_id, "", as_text(login), "", ""])
    return Sheet(lms, lines, key=1)


def fill(sheet: Sheet, assignment: str, rows: list[Row], title: str | None = None, unfinished: bool = False) -> Filled:
    """Enter the marks in the sheet. Every other cell, and the cell of anyone without a final mark, stays as it was."""
    column = grade_column(sheet, assignment, title)
    filled, out_of = Filled(sheet.titles[column]), maximum(sheet, column)
    most = float(out_of.replace(",", ".") or 0) or rows[0].max_score
    filled.scaled_to = most if most != rows[0].max_score else None
    comma = "," in out_of or any("," in line[column] for line in sheet.body)
    receipts = settle(sheet, rows)
    rows = [replace(row, receipt=receipts[row.student]) for row in rows]
    lines, matches, scale = sheet.body, find_lines(sheet, receipts, column), is_scale(sheet, column)
    if not matches and not any(receipt.is_anonymous or receipt.other_id for receipt in receipts.values()):
        raise ValueError("Nobody in the sheet matches a submission. Is it the sheet for this course and assignment?")
    for row in rows:
        ready = (unfinished or not row.unmarked) and not row.result.fault
        if ready and row.receipt.lms == sheet.lms and row.receipt.lms_id and not row.receipt.other_id:
            filled.addressed.append(row)
        score = round((row.score or 0) * (most / row.max_score if filled.scaled_to else 1), 2)
        if reason := _obstacle(row, row.student in matches, unfinished):
            filled.add(reason, row.student)
        elif scale:
            filled.add("Left out, as Moodle takes no number on a scale. Grade by points, or enter these", row.student)
        elif sheet.lms == "moodle" and score > most:
            filled.add("Left out, as Moodle skips a mark above the maximum", f"{row.student} ({number(score)})")
        else:
            _enter(row, score, [lines[k] for k in matches[row.student]], column, comma, filled)
    taken = {position for positions in matches.values() for position in positions}
    for position, line in enumerate(lines):
        if matches and sheet.lms_id(line) and position not in taken:
            filled.add("In the sheet, with no submission", " ".join(line[:2]).strip())
    return filled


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
    if any(line[column].strip().casefold() in ("ex", "excused") for line in lines):
        filled.add("Left as excused", row.student)
        return
    filled.entered += 1
    for line in lines:
        old, line[column] = line[column].strip(), number(score).replace(".", "," if comma else ".")
        if old.strip("-") and not _same(old, score):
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
