"""Bring the course into line with its roster, so that nbgrader too knows each student once, and by name."""

from collections import Counter
from pathlib import Path

from nbgrader import api

from ..course import Course
from ..grade.gradebook import open_gradebook
from ..grade.records import Receipt, Records
from ..roster import STABLE, Person, Roster, in_order
from .identity import alone
from .lms_names import safe_name


def refile(course: Course) -> int:
    """Move each student's work, with its marks, to their ID on the roster. Returns how many submissions moved."""
    roster, moves = Roster(course), []
    for assignment in course.names():
        receipts, records = roster.receipts(assignment), Records(course, assignment)
        receipts = receipts or {student: records.load(Receipt, student) for student in records.graded()}  # archived
        owners = alone(roster, assignment, receipts)
        claims, taken = Counter(owners.values()), {student.casefold() for student in receipts}
        for student, person in owners.items():
            _remember(person, student, receipts[student])
            # nbgrader's exchange hands feedback back by the folder's name.
            exchanged = (course.folder("submitted", assignment, student) / "timestamp.txt").exists()
            if safe_name(person.id).casefold() not in taken and claims[person] == 1 and not exchanged:
                moves.append((assignment, student, safe_name(person.id)))
    roster.save(roster.lines)  # first, so that a move that is cut short is taken up again
    with open_gradebook(course) as book:
        count = sum(_move(course, book, *move) for move in moves)
    name_students(course, roster)
    return count


def name_students(course: Course, roster: Roster) -> None:
    """Put everyone enrolled in the gradebook, where the formgrader and nbgrader's export find their names."""
    with open_gradebook(course) as book:
        students = {student.id: student for student in book.students}
        for person in roster.people:
            if (student := students.get(safe_name(person.id))) is None:
                book.db.add(student := api.Student(id=safe_name(person.id)))
            name = person.cells.get("name", "")
            if name and in_order(name) != in_order(f"{student.first_name or ''} {student.last_name or ''}"):
                first, _, last = name.partition(",")[::-1] if "," in name else name.rpartition(" ")
                student.first_name, student.last_name = first.strip(), last.strip()
            student.email = next(iter(person.values("email")), student.email)
        book.db.commit()


def strangers(roster: Roster, assignment: str) -> list[str]:
    """A notice of the work that is not known to be from anyone on the roster, if there is any."""
    receipts, listed = roster.receipts(assignment), set(roster.listed)
    behind = roster.resolve(assignment, receipts)
    found = [student for student in receipts if not (receipts[student].is_anonymous or listed >= {*behind[student]})]
    namesakes = {student: [person.id for person in roster.index.like(student, receipts[student])] for student in found}
    found = [f"{student} ({' or '.join(ids)}?)" if ids else student for student, ids in namesakes.items()]
    advice = f"In {roster.path.name}, put each under 'also' on that student's line, or name the group under 'group'"
    advice += ". Then run stad57 roster"
    return [f"{assignment}: not on the roster, or there twice: {'; '.join(found)}. {advice}."] * bool(found)


def _remember(person: Person, student: str, receipt: Receipt) -> None:
    """Note on the person's line the ID that their work had, and any number that will outlast a change of name."""
    if student not in (person.id, safe_name(person.id), *person.values("also")):
        person.cells["also"] = "; ".join([*person.values("also"), student])
    if receipt.lms in STABLE and not (receipt.other_id or receipt.is_anonymous or person.values(receipt.lms)):
        person.cells[receipt.lms] = receipt.lms_id


def _move(course: Course, book: api.Gradebook, assignment: str, old: str, new: str) -> bool:
    """Nothing is overwritten, and `submitted/` goes last."""
    work, records = api.SubmittedAssignment, Records(course, assignment)
    entries = book.db.query(work).join(api.Assignment).filter(api.Assignment.name == assignment)
    if entry := entries.filter(work.student_id == old).first():
        if entries.filter(work.student_id == new).first():
            return False
        former, student = entry.student, book.db.get(api.Student, new) or api.Student(id=new)
        book.db.add(student)
        for column in ("first_name", "last_name", "email", "lms_user_id"):
            setattr(student, column, getattr(student, column) or getattr(former, column))
        entry.student = student
        book.db.flush()
        if not book.db.query(work.id).filter_by(student_id=old).first():
            book.db.query(api.Student).filter_by(id=old).delete()
        book.db.commit()
    for kind in [path for path in records.folder.glob("*") if path.is_dir()]:
        _rename(kind / f"{old}.json", kind / f"{new}.json")
        _rename(kind / old, kind / new)
    for step in ("feedback", "autograded", "submitted"):
        _rename(folder := course.folder(step, assignment, old), course.folder(step, assignment, new))
        if folder.parent.name == old and folder.parent.is_dir() and not any(folder.parent.iterdir()):
            folder.parent.rmdir()
    return True


def _rename(old: Path, new: Path) -> None:
    if old.exists() and not new.exists():
        new.parent.mkdir(parents=True, exist_ok=True)
        old.rename(new)
