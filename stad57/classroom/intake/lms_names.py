"""Whose file is this? Read the names that Canvas and Moodle give to what they pack."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from ..grade.records import Receipt

MOODLE = re.compile(r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?(?P<file>.*)", re.DOTALL)
ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]+)_(?P<order>\d{1,18})_(?P<file>.+)")
CANVAS = re.compile(
    r"(?P<name>[^A-Z]*?)_(?P<late>LATE_)?(?P<id>\d+)_(?:(?P<order>\d{1,18})_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
# A group's name may end in a number, as team_1 does, and a student's own file name may begin with one.
NUMBERED = re.compile(
    r"(?P<name>[^A-Z]*?_\d+)_(?P<id>[1-9]\d*)_(?:(?P<order>[1-9]\d{0,17})_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
UNSAFE = re.compile(r'[<>:"/\\|?*\[\]&#%;`\x00-\x1f\x7f\ud800-\udfff]|^[. ]|[. ]$|^(?i:con|prn|aux|nul|com\d|lpt\d)$')


@dataclass(frozen=True)
class Sender:
    """A student: the ID that nbgrader will use, and how the LMS knows them."""

    student: str
    name: str = ""
    lms: str = ""
    lms_id: str = ""


@dataclass(frozen=True)
class Label:
    """What a packed file's path says. Among one student's files, a higher `order` was uploaded later.

    `other` is the second way to read the path, if it has one.
    """

    sender: Sender
    file: str
    late: bool = False
    order: int = 0
    other: "Label | None" = None


def read_label(parts: tuple[str, ...]) -> Label:
    """The owner of the file at this path inside the download.

    >>> label = read_label(("doejo_LATE_41_907_my work.ipynb",))
    >>> label.sender.student, label.file, label.late
    ('doejo_41', 'my work.ipynb', True)
    """
    first, *rest = (unicodedata.normalize("NFC", part) for part in parts)
    if found := MOODLE.fullmatch(first):
        return Label(_known(found, "moodle"), _path(rest or [found["file"]]))
    if not rest and (found := ANONYMOUS.fullmatch(first) or CANVAS.fullmatch(first)):
        label = _from_canvas(found, bool(found["late"]))
        second = NUMBERED.fullmatch(first) if found.re is CANVAS and not label.late else None
        if second and second["name"] == f"{found['name']}_{found['id']}":
            return replace(label, other=_from_canvas(second, False))
        return label
    name = first if rest else re.sub(r" ?\(\d+\)$", "", PurePosixPath(first).stem.removesuffix(".ipynb"))
    return Label(Sender(safe_name(name)), _path(rest or [first]))


def feedback_name(receipt: Receipt) -> str:
    """The path in a zip by which the LMS gives a page to its student. Both systems go by the numbers in it.

    >>> feedback_name(Receipt(lms="canvas", lms_id="41", uploads=[907]))
    'student_41_907_feedback.html'
    """
    if receipt.lms == "moodle":
        return f"student_{receipt.lms_id}_assignsubmission_file_/feedback.html"
    who = "anon" if receipt.is_anonymous else "student"
    return f"{who}_{receipt.lms_id}_{max(receipt.uploads, default=0)}_feedback.html"


def safe_name(name: str) -> str:
    """A name fit for a file, a URL and a page on any system. Different names stay different."""
    safe = UNSAFE.sub("_", name).encode("utf-8")[:100].decode("utf-8", "ignore")
    if safe == name and name:
        return name
    suffix = re.search(r"\.[A-Za-z]{1,5}$", safe) if name.endswith(safe[-6:]) else None
    digest = hashlib.sha256(name.encode("utf-8", "surrogatepass")).hexdigest()[:6]
    return f"{safe[: suffix.start()]}-{digest}{suffix[0]}" if suffix else f"{safe}-{digest}"


def _from_canvas(found: re.Match[str], late: bool) -> Label:
    return Label(_known(found, "canvas"), _path([found["file"]]), late, int(found["order"] or 0))


def _known(found: re.Match[str], lms: str) -> Sender:
    """The LMS's number is part of the ID, which keeps two students with one name apart."""
    name = found["name"].encode("utf-8", "replace").decode("utf-8")
    number = found["id"] or ""  # Moodle's default group has none
    return Sender(safe_name(f"{name}_{number}" if number else name), name, lms, number)


def _path(parts: list[str]) -> str:
    return "/".join(map(safe_name, parts[-8:]))
