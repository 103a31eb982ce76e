"""Whose file is this? Read the names that Canvas and Moodle give to what they pack."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass
from pathlib import PurePosixPath

MOODLE = re.compile(r"(?P<name>.*)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)", re.DOTALL)
ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]+)_(?P<order>\d{1,18})_(?P<file>.+)")
CANVAS = re.compile(
    r"(?P<name>[^A-Z]*?)_(?P<late>LATE_)?(?P<id>\d+)_(?:(?P<order>\d{1,18})_|(?=(?:text|link)\.html$))(?P<file>.+)"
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
    """What a packed file's path says. Among one student's files, a higher `order` was uploaded later."""

    sender: Sender
    file: str
    late: bool = False
    order: int = 0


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
        return Label(_known(found, "canvas"), _path([found["file"]]), bool(found["late"]), int(found["order"] or 0))
    name = first if rest else re.sub(r" ?\(\d+\)$", "", PurePosixPath(first).stem.removesuffix(".ipynb"))
    return Label(Sender(safe_name(name)), _path(rest or [first]))


def feedback_name(lms: str, lms_id: str, upload: int) -> str:
    """The path in a zip by which the LMS gives a page to its student. Both systems go by the numbers in it.

    >>> feedback_name("canvas", "41", 907)
    'student_41_907_feedback.html'
    """
    if lms == "moodle":
        return f"student_{lms_id}_assignsubmission_file_/feedback.html"
    return f"{'student' if lms_id.isdigit() else 'anon'}_{lms_id}_{upload}_feedback.html"


def safe_name(name: str) -> str:
    """A name fit for a file, a URL and a page on any system. Different names stay different."""
    safe = UNSAFE.sub("_", name).encode("utf-8")[:100].decode("utf-8", "ignore")
    if safe == name and name:
        return name
    suffix = re.search(r"\.[A-Za-z]{1,5}$", safe) if name.endswith(safe[-6:]) else None
    digest = hashlib.sha256(name.encode("utf-8", "surrogatepass")).hexdigest()[:6]
    return f"{safe[: suffix.start()]}-{digest}{suffix[0]}" if suffix else f"{safe}-{digest}"


def _known(found: re.Match[str], lms: str) -> Sender:
    """The LMS's number is part of the ID, which keeps two students with one name apart."""
    name = found["name"].encode("utf-8", "replace").decode("utf-8")
    return Sender(safe_name(f"{name}_{found['id']}"), name, lms, found["id"])


def _path(parts: list[str]) -> str:
    return "/".join(map(safe_name, parts[-8:]))
