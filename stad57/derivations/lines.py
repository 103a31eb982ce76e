"""The lines of a derivation, and the verdict that each carries."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Literal, get_args

from .statements import Statement

Status = Literal["noted", "defined", "follows", "right", "unsure", "unreadable", "wrong"]  # from the least grave
SEVERITY = get_args(Status)


@dataclass
class Line:
    """One line, and what was found.

    `status` is "right"; "follows", from a wrong line above; "wrong"; "unreadable"; "unsure", where numbers cannot
    tell; "defined", for a definition or an equation imposed on unknowns; or "noted", where nothing is claimed.
    """

    number: int
    text: str
    status: Status = "noted"
    message: str = ""
    slip: str | None = None
    column: int | None = None  # where reading stopped
    statement: Statement | None = field(default=None, repr=False)

    def record(self, status: Status, message: str = "", slip: str | None = None) -> None:
        """Keep the gravest verdict on the line's steps, and the first of those."""
        if SEVERITY.index(status) > SEVERITY.index(self.status):
            self.status, self.message, self.slip = status, message, slip

    def trust(self, message: str) -> None:
        """Record a step that is taken on trust, so that the line has no tick."""
        self.status = "noted" if self.status in ("right", "follows") else self.status
        self.record("defined", message)


def split_lines(text: str) -> list[Line]:
    """The non-blank lines. One that carries on a formula, after or with a + or −, is joined to the line before."""
    lines: list[Line] = []
    rows = list(filter(None, map(str.strip, text.splitlines())))
    claims = [row for row in rows if "=" in row and not row.startswith("=")]
    if len(claims) > 1 and all(re.match(r"[-*•] ", row) for row in claims):  # a list, so these are no minus signs
        rows = [re.sub(r"^[-*•] +", "", row) for row in rows]
    for place, typed in enumerate(rows, 1):
        before = re.sub(r"(?:#.*|\\\\|[\s$&])+$", "", lines[-1].text) if lines else ""
        carries_on = re.match(r"(?:[\s&]|\\q?quad)*[-+−]", typed) and not re.search("[=<>≤≥]", typed) and "=" in before
        if (
            carries_on
            or re.search(r"[-+−=*]$", before)
            and not re.match(r"[\s&]*=|#", typed)
            and not re.search(r"^\W*$", before)
        ):
            lines[-1].text = f"{before} {re.sub(r'^(?:[ &]|.q?quad)*', '', typed)}"
        else:
            lines.append(Line(place, typed))
    return lines
