"""Copy a download into nbgrader's `submitted/`, keeping whatever each submission replaces."""

import itertools
import shutil
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ...core.digests import digest
from ...core.files import write
from ..course import Assignment, Course
from ..grade.records import Receipt, Records, Result
from ..roster import Roster
from .archives import folder_members, listing
from .downloads import read_download
from .enrol import name_students, strangers
from .identity import apart_in_case, enrolled_ids, identify, lookalikes, receipt_for, with_identity
from .lms_names import bare_name, is_earlier, is_named_after, read_label, safe_name
from .refusals import Files, refuse_another_assignment, refuse_merging

LONGEST_PATH = 240  # Windows allows 259 characters, and a file's draft has a longer name than the file


def collect(course: Course, assignment: Assignment, source: Path, lms: str | None = None) -> list[str]:
    """File each student's work. Returns what the instructor should be told. `lms` says where it came from."""
    if source.resolve() == (course.root / course.layout.submitted_directory).resolve():
        return []
    if course.root.is_relative_to(source.resolve()):
        raise ValueError(f"{source} holds the course itself. Put the submissions in a folder of their own.")
    with listing(source) as members:
        by_student = read_download([m for m in members if not m.escapes], source, course, assignment, lms)
        if not by_student:
            raise ValueError(f"{source} holds no submissions. Give the LMS's zip, or a folder of STUDENT.ipynb files.")
        refuse_another_assignment(by_student, assignment)
        refuse_merging(by_student, assignment)
        notices = _file_all(course, assignment, by_student)
    return [f"Ignored {'/'.join(m.parts)!r}, which points outside the zip." for m in members if m.escapes] + notices


def _file_all(course: Course, assignment: Assignment, by_student: dict[str, Files]) -> list[str]:
    roster = Roster(course)
    known = roster.receipts(assignment.name)
    arrivals = {sender: receipt_for([label for label, _ in files]) for sender, files in by_student.items()}
    for sender in [sender for sender, receipt in arrivals.items() if roster.index.is_misleading(sender, receipt)]:
        if known.get(sender, Receipt()).lms_id != sender:
            arrivals[f"github_{sender}"], by_student[f"github_{sender}"] = arrivals.pop(sender), by_student.pop(sender)
    bare = {sender: {bare_name(member.parts) for _, member in files} for sender, files in by_student.items()}
    joined = identify(arrivals, known, {sender: {*names, *map(safe_name, names)} for sender, names in bare.items()})
    enrolled = enrolled_ids(roster, assignment.name, {joined[sender]: r for sender, r in arrivals.items()}, known)
    filed = {sender: enrolled.get(student, student) for sender, student in joined.items()}
    folders = {path.name for path in (course.root / course.layout.submitted_directory).glob("*")}
    apart = apart_in_case([*filed.values()], folders)
    filed = {sender: apart[student] for sender, student in filed.items()}
    new = {filed[sender]: with_identity(r, known.get(filed[sender], Receipt())) for sender, r in arrivals.items()}
    notices = [
        f"{a} is filed as {b}, since another ID differs from it only in case." for a, b in apart.items() if a != b
    ]
    for plain, packed in lookalikes(known | new):
        if plain in {person.id for person in roster.listed}:
            continue
        if plain not in known:
            raise ValueError(
                f"Is '{plain}' the student known as '{packed}'? If so, call the file '{packed}.ipynb' (or the folder "
                f"'{packed}'). If not, add something to its name. Nothing was filed."
            )
        notices.append(f"{plain} and {packed} may be one student. If so, delete one's work from submitted/.")
    for sender, student in filed.items():
        old = known.get(student, Receipt())
        if is_earlier(new[student].handed_in, old.handed_in):
            notices.append(f"{student} keeps the attempt of {old.handed_in}, which is later than this download's.")
            continue
        _file(course, assignment, student, by_student[sender], new[student])
        if joined[sender] != sender and old.lms and new[student].name != old.name and not old.is_anonymous:
            notices.append(f"{sender} is filed as {student}, who has the same number in the LMS.")
    left = [student for student, receipt in known.items() if receipt.is_anonymous and student not in new]
    if left and any(r.lms == "canvas" and not r.is_anonymous for student, r in new.items() if student not in known):
        notices.append(f"Still anonymous, and in the class twice if they have handed in again: {', '.join(left)}.")
    if roster.listed:
        name_students(course, roster)
        notices += strangers(Roster(course), assignment.name)
    return notices


def _file(course: Course, assignment: Assignment, student: str, files: Files, receipt: Receipt) -> None:
    records, folder = Records(course, assignment.name), course.folder("submitted", assignment.name, student)
    contents: dict[str, bytes] = {}
    order, refused = {}, []
    if len({label.attempt for label, _ in files}) > 1:
        refused.append(f"the latest attempt holds no notebook, so that of {receipt.handed_in} was taken")
    if receipt.other_id and files[1:]:  # no two of Canvas's files have one number, so the second reading names them
        files = [(label.other or label, member) for label, member in files]
    for label, member in sorted(files, key=lambda file: (file[0].order, file[1].parts)):
        name = _unused(_shortened(label.file, max(LONGEST_PATH - len(str(folder)), 30)), contents)
        try:
            contents[name], order[name] = member.read(), label.order
        except ValueError as reason:
            refused.append(f"{label.file} {reason}")
    renamed, proper = "", f"{assignment.notebook}.ipynb"
    notebooks = [name for name in contents if name.lower().endswith(".ipynb")]
    if len(notebooks) == 1 and notebooks != [proper]:  # nbgrader's own commands look for it by name
        contents[proper] = contents.pop(notebooks[0])
        own = {student, files[0][0].sender.student}
        expected = read_label((notebooks[0],)).sender.student in own or is_named_after(
            notebooks[0], assignment.notebook
        )
        renamed = "" if expected else notebooks[0]
    old = records.load(Receipt, student)
    new = replace(receipt, digest=digest(contents), renamed=renamed, order=order, refused=refused, earlier=old.earlier)
    if new.digest != old.digest or not folder.exists():  # so a copy that the instructor has mended stays mended
        nothing_new = _holds(folder, contents)
        _put(contents, folder, records.folder / "earlier" / student)
        if new.digest in old.earlier and records.load(Result, student).unreadable:  # this undoes a wrong file
            new = replace(new, earlier=[version for version in old.earlier if version != new.digest])
        elif old.digest not in ("", new.digest) and not nothing_new:
            new = replace(new, earlier=[*old.earlier, old.digest])
    records.save(student, new)


def _holds(folder: Path, contents: dict[str, bytes]) -> bool:
    """Whether the folder has all these files already, under whatever names."""
    sizes = {*map(len, contents.values())}
    return {*contents.values()} <= {member.read() for member in folder_members(folder) if member.size in sizes}


def _shortened(name: str, room: int) -> str:
    """Without its folders, and then without the end of its name, if there is no room for them."""
    path = PurePosixPath(name)
    if len(name) <= room or len(path.name) <= room:
        return name if len(name) <= room else path.name
    return safe_name(path.stem, room - 15) + path.suffix[:8]


def _unused(name: str, taken: dict[str, bytes]) -> str:
    """A name that is not taken by a file or a folder, even where case is ignored."""
    names = {other.casefold() for other in taken}
    path = PurePosixPath(name)
    if any(str(parent).casefold() in names for parent in path.parents):
        path = PurePosixPath(path.name)
    names |= {str(parent) for other in names for parent in PurePosixPath(other).parents}
    numbered = (str(path.with_name(f"{path.stem}-{number}{path.suffix}")) for number in itertools.count(1))
    return next(option for option in itertools.chain([str(path)], numbered) if option.casefold() not in names)


def _put(contents: dict[str, bytes], folder: Path, shelf: Path) -> None:
    """Fill the folder in one step, after moving what it held to the shelf."""
    staged = folder.with_name(f".{folder.name}.partial")
    shutil.rmtree(staged, ignore_errors=True)
    staged.mkdir(parents=True)
    for name, data in contents.items():
        write(staged / name, data)
    if folder.exists():
        shelf.mkdir(parents=True, exist_ok=True)
        shutil.move(folder, next(path for n in itertools.count(1) if not (path := shelf / str(n)).exists()))
    staged.rename(folder)
