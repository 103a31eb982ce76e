"""Where a learner stands in every assignment, and what to do next."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from ..core.digests import installed
from ..core.files import write
from ..core.tables import Result, Table
from .check_notebook import Checked, check_notebook, problems_in
from .course_folder import default_course, exercises_in
from .notebook_file import Cell, blank_answers, fingerprint, read_notebook


@dataclass(frozen=True)
class Standing:
    """One assignment: its state, how many problems pass, and the next thing to do, if there is any."""

    name: str
    state: str
    passed: str
    advice: str


@dataclass(frozen=True, repr=False, eq=False)
class Progress(Result):
    """Every assignment's standing."""

    standings: list[Standing]

    def summary(self) -> Table:
        rows = self.standings
        columns = {
            "assignment": [row.name for row in rows],
            "state": [row.state for row in rows],
            "checks passed": [row.passed for row in rows],
        }
        begun_first = sorted((row for row in rows if row.advice), key=lambda row: row.state == "not started")
        advice = begun_first[0].advice if begun_first else "sit a mock exam, and keep sharp with practice()."
        return Table(f"{sum(not row.advice for row in rows)} of {len(rows)} done", columns, [f"Next: {advice}"])


def progress(folder: str | Path | None = None) -> Progress:
    """Where you stand in each assignment, and what to do next.

    Each assignment that you have begun is run as last saved, from a clean start. That takes a few seconds, and the
    result is remembered until the notebook or the package changes. Your notebooks are not altered.

    folder  The course folder. By default, the one that you are in.

    Returns a table. Its `standings` hold each assignment's `name`, `state`, checks `passed` and `advice`.

    >>> import tempfile
    >>> from stad57.study.course_folder import lay_out
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     copied = lay_out(Path(folder))  # as `stad57 init` does
    ...     progress(folder).standings[0].state
    'not started'
    """
    course = Path(folder) if folder else default_course()
    return Progress([_standing(course, name) for name in exercises_in(course)])


def _standing(course: Path, name: str) -> Standing:
    where = f"exercises/{name}/{name}.ipynb"
    try:
        notebook = read_notebook(course / where)
    except (ValueError, OSError) as error:
        return Standing(name, "unreadable", "", str(error))
    total = len(problems_in(notebook))
    if not total:
        return _by_hand(name, where, notebook)
    if not any(cell.is_written for cell in notebook):
        lecture = re.sub(r"(?<=^\d\d)p", "", name)
        return Standing(name, "not started", f"0 of {total}", f"read lectures/{lecture}.ipynb, then open {where}.")
    result = _remembered(course, course / where, notebook)
    passed = f"{total - len(result.failing)} of {total}"
    if result.failing:
        return Standing(name, "in progress", passed, f"work on {result.failing[0]} in {where}.")
    if result.unwritten:
        return Standing(name, "written answer to do", passed, f"answer the written question in {where}.")
    return Standing(name, "done", passed, "")


def _by_hand(name: str, where: str, notebook: list[Cell]) -> Standing:
    """The standing of work with no checks, such as the project."""
    blank = blank_answers(notebook)
    if all(blank):
        return Standing(name, "not started", "", f"open {where}.")
    if any(blank):
        return Standing(name, "in progress", "", f"write the {sum(blank)} remaining part(s) of {where}.")
    return Standing(name, "done", "", "")


def _remembered(course: Path, path: Path, notebook: list[Cell]) -> Checked:
    """The result of running the notebook. The cache is only a saving of time: it may be deleted, or unwritable."""
    cache, key = course / ".stad57-cache" / f"{path.stem}.json", f"{installed()} {fingerprint(notebook)}"
    with suppress(OSError, ValueError, KeyError, TypeError):
        return Checked(**json.loads(cache.read_bytes())[key])
    result = check_notebook(path)
    with suppress(OSError):
        write(cache, json.dumps({key: asdict(result)}))
    return result
