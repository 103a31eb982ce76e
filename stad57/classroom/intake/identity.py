"""Which student of the class is each sender in a download? Nobody is joined to another on a likeness of names."""

from collections import Counter
from dataclasses import replace

from ..grade.records import Receipt
from ..roster import Person, Roster, letters
from .lms_names import Label, is_time, safe_name, set_apart


def receipt_for(labels: list[Label]) -> Receipt:
    """What the names of one sender's files say. A second reading stands only if it is the same for all of them."""
    packed = [label for label in labels if label.sender.lms] or labels
    sender, others = packed[0].sender, [label.other for label in packed if label.other]
    receipt = Receipt("", sender.name, sender.lms, sender.lms_id, any(label.late for label in labels))
    receipt = replace(receipt, uploads=_uploads(packed), order={label.file: label.order for label in labels})
    attempt = max((label.attempt for label in labels if label.file.lower().endswith(".ipynb")), default="")
    attempt = attempt or max(label.attempt for label in labels)
    receipt = replace(receipt, handed_in=attempt if is_time(attempt) else "", members=[*map(dict, sender.members)])
    if len(others) < len(packed):
        return receipt
    if len({other.sender for other in others}) == 1:
        return replace(receipt, other_id=others[0].sender.lms_id, other_uploads=_uploads(others))
    if len({other.sender for other in others if other.file.lower().endswith(".ipynb")}) > 1:
        raise ValueError(
            f"The files that begin {sender.student}_ may come from Canvas's user {sender.lms_id}, or from several "
            f"groups called {sender.student}. Unzip the download. For one student, delete the third number in each "
            "name. For groups, delete the underscore before the first number. Then grade the folder."
        )
    return receipt


def identify(arrivals: dict[str, Receipt], known: dict[str, Receipt], bare: dict[str, set[str]]) -> dict[str, str]:
    """The ID under which to file each sender: an earlier one if the LMS's numbers prove it, or else their own.

    `bare` has the IDs that each sender's files got if they were once taken as plain files and folders.
    """
    fits = {
        sender: [student for student, old in known.items() if _is_same(old, new)]
        or [student for student in bare[sender] & known.keys() if not known[student].lms]
        for sender, new in arrivals.items()
        if sender not in known
    }
    claims = Counter([*arrivals, *(student for students in fits.values() for student in students)])
    joined = {sender: found[0] for sender, found in fits.items() if len(found) == 1 and claims[found[0]] == 1}
    return {sender: joined.get(sender, sender) for sender in arrivals}


def enrolled_ids(
    roster: Roster, assignment: str, receipts: dict[str, Receipt], known: dict[str, Receipt]
) -> dict[str, str]:
    """For each newcomer who is one person on the roster, that person's folder."""
    folders = {person: student for student, person in alone(roster, assignment, known).items()}
    found = {
        student: folders.get(person, safe_name(person.id))
        for student, person in alone(roster, assignment, receipts).items()
    }
    claims = Counter([*found.values(), *(receipts.keys() - found.keys())])
    return {
        student: folder
        for student, folder in found.items()
        if student not in known and claims[folder] == 1 and not _differ(known.get(folder), receipts[student])
    }


def alone(roster: Roster, assignment: str, receipts: dict[str, Receipt]) -> dict[str, Person]:
    """The folders that hold the work of one person on the roster, and not of a group."""
    listed = set(roster.listed)
    return {
        student: person
        for student, (person, *others) in roster.resolve(assignment, receipts).items()
        if person in listed and not others and not roster.members(assignment, student, receipts[student])
    }


def apart_in_case(students: list[str], folders: set[str]) -> dict[str, str]:
    """Windows and macOS would give Li and li one folder, so the later one gets a longer ID."""
    taken, ids = {folder.casefold() for folder in folders}, {}
    for student in sorted(students):
        clash = student not in folders and student.casefold() in taken
        ids[student] = set_apart(student, student) if clash else student
        taken.add(student.casefold())
    return ids


def with_identity(new: Receipt, old: Receipt) -> Receipt:
    """The new receipt, keeping whatever the old one knew better about who the student is."""
    if old.lms and (not new.lms or (new.is_anonymous and not old.is_anonymous)):
        who = {key: getattr(old, key) for key in ("name", "lms", "lms_id", "other_id", "other_uploads", "members")}
        return replace(new, **who, uploads=new.uploads or old.uploads)
    agreed = [reading for reading in new.readings if not old.other_id and reading.lms_id == old.lms_id]
    return agreed[0] if agreed else new


def lookalikes(everyone: dict[str, Receipt]) -> list[tuple[str, str]]:
    """Each student who came from no LMS, with one who did and has the same name."""
    by_name = {letters(receipt.name): student for student, receipt in everyone.items() if receipt.lms}
    plain = [student for student, receipt in everyone.items() if not receipt.lms]
    return [(student, by_name[letters(student)]) for student in plain if letters(student) in by_name.keys() - {""}]


def _uploads(labels: list[Label]) -> list[int]:
    return sorted({label.order or label.box for label in labels} - {0})


def _differ(old: Receipt | None, new: Receipt) -> bool:
    """Whether one LMS sent both. Its numbers would have joined them if they were one student's."""
    return bool(old and old.lms and old.lms == new.lms)


def _is_same(old: Receipt, new: Receipt) -> bool:
    if not new.lms_id or old.lms != new.lms:
        return False
    if old.is_anonymous != new.is_anonymous:
        return not {*old.uploads, *old.other_uploads}.isdisjoint([*new.uploads, *new.other_uploads])
    if old.other_id or new.other_id:  # the number is in doubt, so the name must agree too
        return any((a.name, a.lms_id) == (b.name, b.lms_id) for a in old.readings for b in new.readings)
    # An upload keeps its name for ever. If not, these numbers are not an LMS's: they may be a date.
    names = {upload: name for name, upload in old.order.items() if upload}
    return old.lms_id == new.lms_id and all(names.get(upload, name) == name for name, upload in new.order.items())
