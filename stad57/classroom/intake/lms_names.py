"""Whose file is this? Read the names that each LMS gives to what it packs."""

import hashlib
import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import PurePosixPath

from ...data.dates.parsing import MONTH_NUMBER, fold
from ..grade.records import Receipt
from ..roster import letters

MOODLE = re.compile(r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?(?P<file>.*)", re.DOTALL)
ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]+)_(?P<order>\d{1,18})_(?P<file>.+)")
CANVAS = re.compile(
    r"(?P<name>[^A-Z]*?)_(?P<late>LATE_)?(?P<id>\d+)_(?:(?P<order>\d{1,18})_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
# A group's name may end in a number, as team_1 does, and a student's own file name may begin with one.
NUMBERED = re.compile(
    r"(?P<name>[^A-Z]*?_\d+)_(?P<id>[1-9]\d*)_(?:(?P<order>[1-9]\d{0,17})_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-(?P<box>\d{1,18}) - (?P<name>.+?) - (?P<when>(?:(?! - ).)*?20\d\d.*?)(?: - (?P<file>.+))?"
)
BLACKBOARD = re.compile(r"(?P<stem>.+?_.+?)_attempt_(?P<when>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)")
DATE = re.compile(r"(?:(\d\d?)\.? )?([a-z]+)\.?(?: (\d\d?))?,? (\d{4}),? (\d\d?)[:_.h]?(\d\d) ?(?:([ap])\.?m\.?)?")
UNSAFE = re.compile(r'[<>:"/\\|?*\[\]&#%;`\x00-\x1f\x7f\ud800-\udfff]|^[. ]|[. ]$|^(?i:con|prn|aux|nul|com\d|lpt\d)$')
RESERVED = re.compile(r"^(con|prn|aux|nul|(?:com|lpt)[\d¹²³]) *(?=\.)", re.IGNORECASE)  # on Windows, with any suffix


@dataclass(frozen=True)
class Sender:
    """A student: the ID that nbgrader will use, and how the LMS knows them."""

    student: str
    name: str = ""
    lms: str = ""
    lms_id: str = ""
    members: tuple[tuple[tuple[str, str], ...], ...] = ()


@dataclass(frozen=True)
class Label:
    """What a packed file's path says. Among one student's files, a higher `order` was uploaded later.

    other    The second way to read the path, if it has one.
    attempt  When it was handed in: ISO text, or as written if that cannot be read.
    box      Brightspace's number for the assignment.
    """

    sender: Sender
    file: str
    late: bool = False
    order: int = 0
    other: "Label | None" = None
    attempt: str = ""
    box: int = 0


def _moodle(first: str, rest: list[str]) -> Label | None:
    found = MOODLE.fullmatch(first)
    return Label(_known(found, "moodle"), _path(rest or [found["file"]])) if found else None


def _brightspace(first: str, rest: list[str]) -> Label | None:
    if not (found := BRIGHTSPACE.fullmatch(first)):
        return None
    when, file = found["when"], found["file"] or first
    if not (rest or found["file"]):  # some sites leave out the student's own name for the file
        when = when.rpartition(".")[0] or when
    return Label(_known(found, "brightspace"), _path(rest or [file]), attempt=_time(when), box=int(found["box"]))


def _blackboard(first: str, rest: list[str]) -> Label | None:
    """Where the title ends and the login begins is for the whole download to show, so here the sender is both."""
    if not (found := BLACKBOARD.fullmatch(first)):
        return None
    sender = Sender(safe_name(found["stem"]), "", "blackboard", found["stem"])
    attempt = "{}-{}-{}T{}:{}:{}".format(*found["when"].split("-"))
    return Label(sender, _path(rest or [found["file"] or first]), attempt=attempt)


def _canvas(first: str, rest: list[str]) -> Label | None:
    if rest or not (found := ANONYMOUS.fullmatch(first) or CANVAS.fullmatch(first)):
        return None
    label = _from_canvas(found, bool(found["late"]))
    second = NUMBERED.fullmatch(first) if found.re is CANVAS and not label.late else None
    if second and second["name"] == f"{found['name']}_{found['id']}":
        return replace(label, other=_from_canvas(second, False))
    return label


NAMINGS: dict[str, Callable[[str, list[str]], Label | None]] = {
    "moodle": _moodle,
    "brightspace": _brightspace,
    "blackboard": _blackboard,
    "canvas": _canvas,
}


def read_label(parts: tuple[str, ...], systems: Sequence[str] = tuple(NAMINGS)) -> Label:
    """The owner of the file at this path inside the download, by the first of these systems whose naming fits.

    >>> label = read_label(("doejo_LATE_41_907_my work.ipynb",))
    >>> label.sender.student, label.file, label.late
    ('doejo_41', 'my work.ipynb', True)
    """
    first, *rest = (unicodedata.normalize("NFC", part) for part in parts)
    for system in systems:
        if label := NAMINGS[system](first, rest):
            return label
    return Label(Sender(safe_name(bare_name(parts))), _path(rest or [first]))


def bare_name(parts: tuple[str, ...]) -> str:
    """The STUDENT of STUDENT.ipynb or STUDENT/."""
    first = unicodedata.normalize("NFC", parts[0])
    return first if parts[1:] else re.sub(r" ?\(\d+\)$", "", PurePosixPath(first).stem.removesuffix(".ipynb"))


def is_named_after(file: str, notebook: str) -> bool:
    """Whether a file has the notebook's name, as Colab, a browser or an LMS may have added to it or respelt it.

    >>> is_named_after("Copy_of_07_ar_estimation (1).ipynb", "07-ar-estimation")
    True
    """
    return letters(notebook) in letters(PurePosixPath(file).name)


def feedback_name(receipt: Receipt) -> str:
    """The path in a zip by which the LMS gives a page to its student. Each goes by the numbers in it.

    >>> feedback_name(Receipt(lms="canvas", lms_id="41", uploads=[907]))
    'student_41_907_feedback.html'
    """
    if receipt.lms == "moodle":
        return f"student_{receipt.lms_id}_assignsubmission_file_/feedback.html"
    if receipt.lms == "brightspace":
        return f"{receipt.lms_id}-{max(receipt.uploads, default=0)} - {safe_name(receipt.name)} - feedback.html"
    who = "anon" if receipt.is_anonymous else "student"
    return f"{who}_{receipt.lms_id}_{max(receipt.uploads, default=0)}_feedback.html"


def safe_name(name: str, longest: int = 100) -> str:
    """A name fit for a file, a URL and a page on any system. Different names stay different."""
    safe = RESERVED.sub(r"\1_", UNSAFE.sub("_", name)).encode("utf-8")[:longest].decode("utf-8", "ignore")
    return name if safe == name and name else set_apart(name, safe)


def set_apart(name: str, shown: str) -> str:
    """What can be shown of a name, with a few characters that depend on the whole of it."""
    digest = hashlib.sha256(name.encode("utf-8", "surrogatepass")).hexdigest()[:6]
    suffix = re.search(r"\.[A-Za-z]{1,5}$", shown) if name.endswith(shown[-6:]) or RESERVED.match(name) else None
    return f"{shown[: suffix.start()]}-{digest}{suffix[0]}" if suffix else f"{shown}-{digest}"


def is_time(text: str) -> bool:
    with suppress(ValueError):
        return bool(datetime.fromisoformat(text))
    return False


def is_earlier(first: str, second: str) -> bool:
    """False if either time is unknown, or only one has an offset."""
    with suppress(ValueError, TypeError):
        return datetime.fromisoformat(first) < datetime.fromisoformat(second)
    return False


def _time(written: str) -> str:
    """Brightspace's time, which has no colon and no leading zero.

    >>> _time("Oct 5, 2026 105 PM")
    '2026-10-05T13:05:00'
    """
    if found := DATE.fullmatch(fold(written)):
        before, month, after, year, hour, minute, half = found.groups()
        hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
        with suppress(ValueError, KeyError):
            return datetime(int(year), MONTH_NUMBER[month], int(before or after or 0), hours, int(minute)).isoformat()
    return written


def _from_canvas(found: re.Match[str], late: bool) -> Label:
    return Label(_known(found, "canvas"), _path([found["file"]]), late, int(found["order"] or 0))


def _known(found: re.Match[str], lms: str) -> Sender:
    """The LMS's number is part of the ID, which keeps two students with one name apart."""
    name = found["name"].encode("utf-8", "replace").decode("utf-8")
    number = found["id"] or ""  # Moodle's default group has none
    return Sender(safe_name(f"{name}_{number}" if number else name), name, lms, number)


def _path(parts: list[str]) -> str:
    return "/".join(map(safe_name, parts[-8:]))
