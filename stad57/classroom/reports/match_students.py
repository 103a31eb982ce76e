"""Find each submission's lines in an LMS's sheet. A line that is in doubt goes to nobody."""

import re
import unicodedata
from collections import Counter

from ..grade.class_marks import Row
from ..grade.records import Receipt
from ..roster import Index, Person, letters
from .sheets import Sheet, as_text, people_in


def settle(sheet: Sheet, rows: list[Row]) -> dict[str, Receipt]:
    """Each student's receipt, with a Canvas name that reads two ways settled by the sheet's IDs if they can."""
    names = {sheet.lms_id(line): letters(_folded(line[0])) for line in sheet.body if sheet.lms == "canvas"}
    uses = Counter(row.receipt.name for row in rows)
    settled = {row.student: row.receipt for row in rows}
    for student, receipt in settled.items():
        if receipt.other_id:
            first, second = receipt.readings
            fits = [reading for reading in (first, second) if names.get(reading.lms_id) == letters(reading.name)]
            if not fits:  # then the name is a group's, and two groups do not share one
                possible = [first, second] if uses[first.name] == 1 else [second]
                fits = [reading for reading in possible if reading.lms_id in names]
            settled[student] = fits[0] if len(fits) == 1 else receipt
    return settled


class Lines:
    """A sheet's students, to be found by what a roster or a download knows of a person."""

    def __init__(self, sheet: Sheet) -> None:
        position = {id(line): k for k, line in enumerate(sheet.body)}
        people = {f"\0{position[id(sheet.rows[k])]}": line for k, line in people_in(sheet.rows).items()}
        self._index = Index([Person.of(line | {"id": key}) for key, line in people.items()])

    def of(self, person: Person) -> list[int]:
        """Their line, or nothing if it is in doubt."""
        cells = {column: next(iter(person.values(column)[-1:]), "") for column in person.cells if column != "also"}
        found = self._index.matching(cells) or self._index.matching(cells | {"name": cells.get("name") or person.id})
        return [int(found[0].id[1:])] if len(found) == 1 else []


def find_lines(
    sheet: Sheet, receipts: dict[str, Receipt], column: int, people: dict[str, list[Person]]
) -> dict[str, list[int]]:
    """By the LMS's number or group if the work came from it, or else by what is known of the `people` behind it."""
    lines, by_person = sheet.body, Lines(sheet)
    ids = [sheet.lms_id(line) for line in lines]
    # Every system puts who a student is in the leading columns, unless somebody has moved them.
    who = [k for k, title in enumerate(sheet.titles) if k < min(column, 5) or re.search("SIS|(?i:mail|login)", title)]
    known = [{_folded(form) for k in who for form in (line[k], line[k].partition("@")[0])} for line in lines]
    groups = _groups(sheet, receipts, column)
    blind = not groups and (column < 2 or sheet.titles[1].casefold() == "status")
    found = {}
    for student, receipt in receipts.items():
        first, *others = people[student]
        numbered = receipt.lms == sheet.lms and sheet.lms in ("canvas", "moodle")
        described = any(value for title, value in first.cells.items() if title != "id")
        if receipt.is_anonymous or (receipt.other_id and not others and not first.cells.get("canvas")):
            continue
        if numbered and (members := groups.get(_as_packed(receipt.name))):
            found[student] = members
        elif others or receipt.other_id or (not numbered and (described or sheet.lms not in ("canvas", "moodle"))):
            found[student] = sorted({k for person in people[student] for k in by_person.of(person)})
        else:
            if numbered:
                fits = [k for k, lms_id in enumerate(ids) if lms_id and lms_id == receipt.lms_id]
                if sheet.lms == "moodle" and receipt.name and not blind:  # the number could be a group's
                    fits = [k for k in fits if _words(receipt.name) & _words(f"{lines[k][sheet.key]} {lines[k][1]}")]
            else:
                name = _folded(student)
                fits = [k for k, names in enumerate(known) if names & {name, as_text(name)} or name == ids[k]]
            found[student] = fits if len(fits) == 1 else []
    claims = Counter(line for fits in found.values() for line in fits)
    return {student: fits for student, fits in found.items() if fits and all(claims[line] == 1 for line in fits)}


def _groups(sheet: Sheet, receipts: dict[str, Receipt], column: int) -> dict[str, list[int]]:
    """The lines of each Moodle group. If the titles are translated, the senders' names give the column away."""
    if sheet.lms != "moodle":
        return {}
    senders = {_as_packed(receipt.name) for receipt in receipts.values() if receipt.lms == "moodle"} - {""}
    titles, lines = [title.casefold() for title in sheet.titles], sheet.body
    naming = [k for k in range(1, column) if senders & {_as_packed(line[k]) for line in lines}]
    where = titles.index("group") if "group" in titles else next(iter(naming), 0)
    if where < 2 and titles[where] != "group" or titles[where] == "full name":
        return {}
    members: dict[str, list[int]] = {}
    for position, line in enumerate(lines):
        if sheet.lms_id(line):
            members.setdefault(_as_packed(line[where]), []).append(position)
    return {name: found if len({lines[k][where] for k in found}) == 1 else [] for name, found in members.items()}


def _as_packed(name: str) -> str:
    """A name without what Moodle takes out to make a file's name of it."""
    return " ".join(re.sub(r"""&?amp;|[&<>"`|':\\/*?]""", "", _folded(name).replace("_", " ")).split())


def _words(text: str) -> set[str]:
    return {re.sub(r"[\W\d]", "", word) for word in re.split(r"[\s_-]+", _folded(text))} - {""}


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).strip().casefold()
