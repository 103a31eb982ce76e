"""What a learner has answered, kept in their course folder.

The file has one line of JSON for each first try: {"format": 1, "time": …, "kind": …, "right": true}. Lines are only
ever added, so two notebooks can share it. One that is damaged, or in another format, is passed over and left there.
"""

import json
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

FILE = ".stad57-practice.jsonl"
FORMAT = 1


class Attempt(NamedTuple):
    time: datetime
    kind: str
    right: bool


class History:
    """With no course folder, or one that cannot be written to, new attempts last as long as this object does."""

    def __init__(self, course: Path | None) -> None:
        self.path = course / FILE if course else None
        self.own: list[Attempt] = []
        self.trouble = ""

    def attempts(self) -> list[Attempt]:
        """Every notebook's, oldest first."""
        return sorted(self._stored().union(self.own))

    def record(self, kind: str, right: bool) -> None:
        """Add an attempt. Earlier ones that the file lacks go with it, which mends a write that failed or collided."""
        self.own.append(Attempt(datetime.now(UTC), kind, right))
        if self.path is None:
            self.trouble = "not saved: this notebook is outside the course folder"
            return
        # A line starts with its line break, so that it never joins one that was cut short.
        lines = "".join(f"\n{_line(attempt)}" for attempt in sorted(set(self.own) - self._stored()))
        try:
            with self.path.open("ab", buffering=0) as file:
                file.write(lines.encode())
            self.trouble = ""
        except OSError:
            self.trouble = f"not saved: {FILE} cannot be written to"

    def _stored(self) -> set[Attempt]:
        try:
            lines = self.path.read_bytes().splitlines() if self.path else []
        except OSError:
            return set()
        return set(filter(None, map(_attempt, lines)))


def _line(attempt: Attempt) -> str:
    return json.dumps({"format": FORMAT, **attempt._asdict(), "time": attempt.time.isoformat()})


def _attempt(line: bytes) -> Attempt | None:
    with suppress(ValueError, OverflowError, RecursionError):
        match json.loads(line):
            case {"format": version, "time": str(time), "kind": str(kind), "right": bool(right)} if version == FORMAT:
                return Attempt(datetime.fromisoformat(time).astimezone(UTC), kind, right)
    return None
