"""Copy a download into nbgrader's `submitted/`, keeping whatever each submission replaces."""

import itertools
import re
import shutil
from collections import defaultdict
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ...core.digests import digest
from ...core.files import write
from ..course import Assignment, Course
from ..grade.records import Receipt, Records, Result
from .archives import Member, listing
from .identity import identify, lookalikes, receipt_for, with_identity
from .lms_names import read_label
from .refusals import Files, refuse_another_assignment, refuse_merging


def collect(course: Course, assignment: Assignment, source: Path) -> list[str]:
    """File each student's work. Returns what the instructor should be told."""
    if source.resolve() == (course.root / course.layout.submitted_directory).resolve():
        return []
    if course.root.is_relative_to(source.resolve()):
        raise ValueError(f"{source} holds the course itself. Put the submissions in a folder of their own.")
    others = set(course.names()) - {assignment.name}
    with listing(source) as members:
        by_student: dict[str, Files] = defaultdict(list)
        for member in _unwrapped([m for m in members if not m.escapes], assignment, zipped=source.is_file()):
            if len(member.parts) > 2 and member.parts[1] in others:  # a copy of nbgrader's own layout
                continue
            label = read_label(member.parts)
            label = replace(label, file=label.file.removeprefix(f"{assignment.name}/"))
            by_student[label.sender.student].append((label, member))
        if not by_student:
            raise ValueError(f"{source} holds no submissions. Give the LMS's zip, or a folder of STUDENT.ipynb files.")
        refuse_another_assignment(by_student, assignment)
        refuse_merging(by_student, assignment)
        notices = _file_all(course, assignment, by_student)
    return [f"Ignored {'/'.join(m.parts)!r}, which points outside the zip." for m in members if m.escapes] + notices


def _file_all(course: Course, assignment: Assignment, by_student: dict[str, Files]) -> list[str]:
    records = Records(course, assignment.name)
    known = {student: records.load(Receipt, student) for student in course.students(assignment.name)}
    arrivals = {sender: receipt_for([label for label, _ in files]) for sender, files in by_student.items()}
    filed = identify(arrivals, known)
    new = {filed[sender]: with_identity(r, known.get(filed[sender], Receipt())) for sender, r in arrivals.items()}
    notices = []
    for plain, packed in lookalikes(known | new):
        if plain not in known:
            raise ValueError(
                f"Is '{plain}' the student known as '{packed}'? If so, call the file '{packed}.ipynb' (or the folder "
                f"'{packed}'). If not, add something to its name. Nothing was filed."
            )
        notices.append(f"{plain} and {packed} may be one student. If so, delete one's work from submitted/.")
    for sender, student in filed.items():
        _file(course, assignment, student, by_student[sender], new[student])
        if student != sender and new[student].name != known[student].name and not known[student].is_anonymous:
            notices.append(f"{sender} is filed as {student}, who has the same number in the LMS.")
    left = [student for student, receipt in known.items() if receipt.is_anonymous and student not in new]
    if left and any(r.lms == "canvas" and not r.is_anonymous for student, r in new.items() if student not in known):
        notices.append(f"Still anonymous, and in the class twice if they have handed in again: {', '.join(left)}.")
    return notices


def _unwrapped(members: list[Member], assignment: Assignment, zipped: bool) -> list[Member]:
    """Look inside a folder that wraps the whole class, but not inside the folder of a class of one."""
    while members and len({m.parts[0] for m in members}) == 1 and all(len(m.parts) > 1 for m in members):
        inner = [replace(member, parts=member.parts[1:]) for member in members]
        senders = {read_label(m.parts).sender for m in inner if m.parts[-1].endswith(".ipynb")}
        a_class = len(senders) > 1 and not any(s.student.startswith(assignment.notebook) for s in senders)
        if read_label(members[0].parts).sender.lms or not (any(s.lms for s in senders) or (zipped and a_class)):
            break
        members = inner
    return members


def _file(course: Course, assignment: Assignment, student: str, files: Files, receipt: Receipt) -> None:
    contents: dict[str, bytes] = {}
    order, refused = {}, []
    for label, member in sorted(files, key=lambda file: (file[0].order, file[1].parts)):
        name = _unused(label.file, contents)
        try:
            contents[name], order[name] = member.read(), label.order
        except ValueError as reason:
            refused.append(f"{label.file} {reason}")
    renamed, proper = "", f"{assignment.notebook}.ipynb"
    notebooks = [name for name in contents if name.lower().endswith(".ipynb")]
    if len(notebooks) == 1 and notebooks != [proper]:  # nbgrader's own commands look for it by name
        contents[proper] = contents.pop(notebooks[0])
        expected = read_label((notebooks[0],)).sender.student == student or _is_canvas_name(notebooks[0], proper, files)
        renamed = "" if expected else notebooks[0]
    records, folder = Records(course, assignment.name), course.folder("submitted", assignment.name, student)
    old = records.load(Receipt, student)
    new = replace(receipt, digest=digest(contents), renamed=renamed, order=order, refused=refused, earlier=old.earlier)
    if new.digest != old.digest or not folder.exists():  # so a copy that the instructor has mended stays mended
        _put(contents, folder, records.folder / "earlier" / student)
        if new.digest in old.earlier and records.load(Result, student).unreadable:  # this undoes a wrong file
            new = replace(new, earlier=[version for version in old.earlier if version != new.digest])
        elif old.digest not in ("", new.digest):
            new = replace(new, earlier=[*old.earlier, old.digest])
    records.save(student, new)


def _is_canvas_name(name: str, proper: str, files: Files) -> bool:
    """Whether this is the proper name but for Canvas's own numbers, such as the -1 of a second upload."""
    labels = [label for label, _ in files if label.file == name and label.sender.lms == "canvas"]
    readings = [reading.file for label in labels for reading in (label, label.other) if reading]
    return any(re.sub(r"(-\d+)+(?=\.ipynb$)", "", file) == proper or file == proper for file in readings)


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
