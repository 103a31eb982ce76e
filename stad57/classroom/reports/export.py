"""Marks as a plain table, or in the sheet that Canvas or Moodle will take back."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field

from ..grade.marks import Row, number
from .sheets import Sheet, grade_column, maximum, to_csv


@dataclass
class Filled:
    """How filling in a sheet went: how many marks went in, and the students to know about under each heading."""

    column: str
    entered: int = 0
    scaled_to: float | None = None
    lists: dict[str, list[str]] = field(default_factory=dict)

    def add(self, heading: str, student: str) -> None:
        self.lists.setdefault(heading, []).append(student)


def plain_table(rows: list[Row]) -> str:
    lines = [[row.student, number(row.score), number(row.max_score), row.status, row.note] for row in rows]
    return to_csv([["student", "score", "max_score", "status", "note"], *lines])


def new_sheet(lms: str, assignment: str, rows: list[Row]) -> Sheet:
    """An empty sheet with the columns that the LMS needs, for those whom it can identify."""
    most = number(rows[0].max_score)
    if lms == "moodle":
        known = [row.receipt for row in rows if row.receipt.lms == lms]
        if not known:
            raise ValueError("These submissions did not come from Moodle, so give its grading worksheet with --sheet.")
        lines = [[f"Participant {receipt.lms_id}", receipt.name, "", most, "-"] for receipt in known]
        return Sheet(lms, [["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (grade)"], *lines])
    lines = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", assignment],
        ["Points Possible", *[""] * 4, most],
    ]
    for row in rows:
        lms_id, login = (row.receipt.lms_id, "") if row.receipt.lms == lms else ("", row.student)
        lines.append([row.receipt.name or row.student, lms_id, "", login, "", ""])
    return Sheet(lms, lines, key=1)


def fill(sheet: Sheet, assignment: str, rows: list[Row], title: str | None = None, unfinished: bool = False) -> Filled:
    """Enter the marks in the sheet. Every other cell, and the cell of anyone without a final mark, stays as it was."""
    column = grade_column(sheet, assignment, title)
    filled, out_of = Filled(sheet.titles[column]), maximum(sheet, column)
    most = float(out_of.replace(",", ".") or 0) or rows[0].max_score
    filled.scaled_to = most if most != rows[0].max_score else None
    comma = "," in out_of or any("," in line[column] for line in sheet.body)
    lines, matches = sheet.body, _match(sheet, rows, column)
    if not matches:
        raise ValueError("Nobody in the sheet matches a submission. Is it the sheet for this course and assignment?")
    for row in rows:
        if row.student not in matches:
            filled.add("Not found in the sheet, or found more than once", row.student)
        elif row.score is None:
            filled.add("Left out, as unreadable", row.student)
        elif row.unmarked and not unfinished:
            filled.add(
                "Left out, with answers still to be marked (--unfinished enters their marks so far)", row.student
            )
        else:
            line, score = lines[matches[row.student]], row.score * (most / row.max_score if filled.scaled_to else 1)
            old, line[column] = line[column].strip(), number(score).replace(".", "," if comma else ".")
            filled.entered += 1
            if old.strip("-") and not _same(old, score):
                filled.add("Entered in place of a different mark", f"{row.student} (was {old})")
            if row.unmarked:
                filled.add("Entered, though answers are still to be marked", row.student)
            if row.status == "review":
                filled.add("Entered, though flagged for review", row.student)
    for position, line in enumerate(lines):
        if sheet.lms_id(line) and position not in matches.values():
            filled.add("In the sheet, with no submission", " ".join(line[:2]).strip())
    return filled


def _match(sheet: Sheet, rows: list[Row], column: int) -> dict[str, int]:
    """Each student's line: by the LMS's number if the work came from it, or else by login, e-mail or full name."""
    lines = sheet.body
    ids = [sheet.lms_id(line) for line in lines]
    # Both systems put who a student is in the leading columns, unless somebody has moved them.
    who = [k for k, title in enumerate(sheet.titles) if k < min(column, 5) or re.search("SIS|(?i:mail|login)", title)]
    known = [{_folded(form) for k in who for form in (line[k], line[k].partition("@")[0])} for line in lines]
    matches = {}
    for row in rows:
        if row.receipt.lms == sheet.lms:
            fits = [k for k, lms_id in enumerate(ids) if lms_id == row.receipt.lms_id]
        else:
            name = _folded(row.receipt.name or row.student)
            fits = [k for k, names in enumerate(known) if name in names or name == ids[k]]
        if len(fits) == 1:
            matches[row.student] = fits[0]
    claims = Counter(matches.values())
    return {student: line for student, line in matches.items() if claims[line] == 1}


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).strip().casefold()


def _same(written: str, score: float) -> bool:
    try:
        return abs(float(written.replace(",", ".")) - score) < 0.006
    except ValueError:
        return False
