"""What nbgrader's gradebook has no place for: how each submission arrived, and what grading it found."""

import json
import re
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from ...core.files import write
from ...core.stored import sound_fields
from ..course import Course


@dataclass(frozen=True)
class Receipt:
    """How a submission arrived.

    order     The rank of each file, by upload.
    refused   Why any files were left behind.
    earlier   The digests of the versions that it replaced.
    uploads   Canvas's numbers for the files.
    other_id  The user's number on a second reading of Canvas's names, with `other_uploads`. A sheet can settle it.
    handed_in When, as ISO text, with an offset only if the download gives one. Empty if it does not say.
    members   Who handed it in, if the download says more than `name`: for each, some of the roster's columns.
    """

    digest: str = ""
    name: str = ""
    lms: str = ""
    lms_id: str = ""
    late: bool = False
    renamed: str = ""
    order: dict[str, int] = field(default_factory=dict)
    refused: list[str] = field(default_factory=list)
    earlier: list[str] = field(default_factory=list)
    uploads: list[int] = field(default_factory=list)
    other_id: str = ""
    other_uploads: list[int] = field(default_factory=list)
    handed_in: str = ""
    members: list[dict[str, str]] = field(default_factory=list)

    @property
    def is_anonymous(self) -> bool:
        """Canvas's anonymous IDs have five characters, which may all be digits."""
        return (self.lms, self.name) == ("canvas", "anon") and (len(self.lms_id) == 5 or not self.lms_id.isdigit())

    @property
    def readings(self) -> list["Receipt"]:
        first = replace(self, other_id="", other_uploads=[])
        second = replace(first, name=f"{self.name}_{self.lms_id}", lms_id=self.other_id, uploads=self.other_uploads)
        return [first, second] if self.other_id else [first]


@dataclass(frozen=True)
class Result:
    """What grading found. The `fingerprint` covers the files and the tests.

    stopped_at  The limits in force, in seconds and megabytes, if a cell had to be stopped.
    lacked      The packages that the code tried to import and could not.
    outdated    Cells that were marked by hand before the work in them changed.
    fault       Whether it was the grader that failed. `unreadable` then says how.
    identifier  What a problem set's numbers were drawn from.
    answers     For each written question, a digest of all that its marker reads.
    """

    fingerprint: str = ""
    unreadable: str = ""
    repairs: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    mistakes: dict[str, str] = field(default_factory=dict)
    isolated: bool = True
    stopped_at: list[float] = field(default_factory=list)
    lacked: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)
    fault: bool = False
    identifier: str = ""
    answers: dict[str, str] = field(default_factory=dict)


Record = TypeVar("Record", Receipt, Result)


def _upgraded(stored: dict[str, Any]) -> dict[str, Any]:
    """A receipt of release 0.1.0, which kept Canvas's numbers only in `order`, and read each name one way."""
    old = Receipt(**stored)
    uploads = sorted({*old.order.values()} - {0})
    numbers = [int(found[0]) for name in old.order if (found := re.match(r"[1-9]\d*(?=_.)", name))]
    if len(uploads) == 1 and len(numbers) == len(old.order) and not (old.late or old.is_anonymous):
        return stored | {"uploads": uploads, "other_id": str(uploads[0]), "other_uploads": sorted(numbers)}
    return stored | {"uploads": uploads}


class Records:
    """One small file for each student and kind of record, so that an interruption can spoil none."""

    def __init__(self, course: Course, assignment: str) -> None:
        self.folder = course.grades / assignment

    def load(self, kind: type[Record], student: str) -> Record:
        with suppress(FileNotFoundError, ValueError, TypeError, AttributeError):
            stored = sound_fields(kind, json.loads(self._path(kind, student).read_text(encoding="utf-8")))
            return kind(**(_upgraded(stored) if kind is Receipt and "uploads" not in stored else stored))
        return kind()

    def save(self, student: str, record: Receipt | Result) -> None:
        write(self._path(type(record), student), json.dumps(asdict(record), indent=1))

    def graded(self) -> set[str]:
        return {path.stem for path in (self.folder / "results").glob("*.json")}

    def _path(self, kind: type, student: str) -> Path:
        return self.folder / f"{kind.__name__.lower()}s" / f"{student}.json"
