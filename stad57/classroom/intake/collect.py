"""Copy a download into nbgrader's `submitted/`, keeping whatever each submission replaces."""

import hashlib
import itertools
import shutil
from collections import defaultdict
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ..course import Assignment, Course
from ..files import write
from ..grade.records import Receipt, Records
from .archives import Member, listing
from .lms_names import Label, read_label


def collect(course: Course, assignment: Assignment, source: Path) -> list[str]:
    """File each student's work. Returns the paths that were ignored because they point outside the download."""
    if source.resolve() == (course.root / course.layout.submitted_directory).resolve():
        return []
    if course.root.is_relative_to(source.resolve()):
        raise ValueError(f"{source} holds the course itself. Put the submissions in a folder of their own.")
    others = set(course.names()) - {assignment.name}
    with listing(source) as members:
        by_student: dict[str, list[tuple[Label, Member]]] = defaultdict(list)
        for member in _unwrapped([m for m in members if not m.escapes], assignment, zipped=source.is_file()):
            if len(member.parts) > 2 and member.parts[1] in others:  # a copy of nbgrader's own layout
                continue
            label = read_label(member.parts)
            label = replace(label, file=label.file.removeprefix(f"{assignment.name}/"))
            by_student[label.sender.student].append((label, member))
        if not by_student:
            raise ValueError(f"{source} holds no submissions. Give the LMS's zip, or a folder of STUDENT.ipynb files.")
        for student, files in by_student.items():
            _file(course, assignment, student, files)
        return ["/".join(member.parts) for member in members if member.escapes]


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


def _file(course: Course, assignment: Assignment, student: str, files: list[tuple[Label, Member]]) -> None:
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
        renamed = "" if read_label((notebooks[0],)).sender.student == student else notebooks[0]
    records, folder = Records(course, assignment.name), course.folder("submitted", assignment.name, student)
    old, sender = records.load(Receipt, student), files[0][0].sender
    new = Receipt(digest(contents), sender.name, sender.lms, sender.lms_id, any(label.late for label, _ in files))
    new = replace(new, renamed=renamed, order=order, refused=refused, earlier=old.earlier)
    if new.digest != old.digest or not folder.exists():  # so a copy that the instructor has mended stays mended
        _put(contents, folder, records.folder / "earlier" / student)
        new = replace(new, earlier=old.earlier + ([old.digest] if old.digest not in ("", new.digest) else []))
    records.save(student, new)


def digest(files: dict[str, bytes]) -> str:
    hashes = sorted((name, hashlib.sha256(data).hexdigest()) for name, data in files.items())
    return hashlib.sha256(ascii(hashes).encode()).hexdigest()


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
