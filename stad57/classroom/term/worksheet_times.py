"""When work was handed in, from Moodle's grading worksheet. The names in Moodle's download do not say."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime

from ..grade.records import Receipt
from ..reports.sheets import tables
from ..roster import letters

TITLE = "last modified (submission)"
FORMS = [f"%A, {day} %Y, {clock}" for day in ("%d %B", "%B %d,") for clock in ("%I:%M %p", "%H:%M")]


def worksheet_times(data: bytes, receipts: Mapping[str, Receipt]) -> dict[str, str]:
    """An ISO time for each folder that the sheet names: a student by number and name, or a group by its name."""
    for rows, _, _ in tables(data):
        if rows and TITLE in (titles := [title.strip().casefold() for title in rows[0]]):
            lines = [dict(zip(titles, row, strict=False)) for row in rows[1:]]
            break
    else:
        raise ValueError("Give Moodle's grading worksheet, in English, with its column 'Last modified (submission)'.")
    times = {}
    for student, receipt in receipts.items():
        own = {line.get(TITLE, "").strip() for line in lines if receipt.lms == "moodle" and _is_for(line, receipt)}
        if own := own - {"", "-"}:
            times[student] = min(map(_time, own))
    if not times:
        raise ValueError("The worksheet has a time for none of the work in submitted/. Is it this assignment's?")
    return times


def _is_for(line: dict[str, str], receipt: Receipt) -> bool:
    same_name = sorted(letters(line.get("full name", receipt.name))) == sorted(letters(receipt.name))  # in any order
    if same_name and line.get("identifier", "").rpartition(" ")[2] == receipt.lms_id:
        return True
    return bool(line.get("group")) and letters(line["group"]) == letters(receipt.name)


def _time(text: str) -> str:
    for form in FORMS:
        with suppress(ValueError):
            return datetime.strptime(text, form).isoformat()
    raise ValueError(f"'{text}' is not a time as Moodle writes it, like 'Monday, 5 October 2026, 9:05 PM'.")
