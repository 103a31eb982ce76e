"""Where a learner stands in every assignment, and what to do next."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path

from nbformat import NotebookNode

from ..theory.display import Result, Table
from .answers import is_as_released
from .layout import default_course
from .notebooks import fingerprint, read_notebook, write_whole
from .rehearsal import Rehearsal, problems_in, rehearse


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
    """Your state in each assignment of the course in `folder` (by default, the one that you are in).

    Each assignment that you have begun is run as last saved, from a clean start. That takes a few seconds, and the
    result is remembered until the notebook changes. Your notebooks are not altered.
    """
    course = Path(folder) if folder else default_course()
    found = sorted(path for path in course.glob("exercises/*") if path.is_dir() and not path.name.startswith("."))
    if not found:
        raise ValueError(f"There is no course in {course}. Name its folder, or make one with `stad57 init FOLDER`.")
    return Progress([_standing(course, path.name) for path in found])


def _standing(course: Path, name: str) -> Standing:
    where = f"exercises/{name}/{name}.ipynb"
    try:
        notebook = read_notebook(course / where)
    except (ValueError, OSError) as error:
        return Standing(name, "unreadable", "", str(error))
    total = len(problems_in(notebook))
    if all(is_as_released(cell) or not cell.source.strip() for cell in notebook.cells):
        lecture = f"read lectures/{name}.ipynb, then " if total else ""
        return Standing(name, "not started", f"0 of {total}" if total else "", f"{lecture}open {where}.")
    if not total:  # the project, which is marked by hand
        answers = [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("solution")]
        blank = sum(is_as_released(cell) for cell in answers if cell.cell_type == "markdown")
        return Standing(
            name, "in progress" if blank else "done", "", f"finish the writing in {where}." if blank else ""
        )
    result = _remembered(course, course / where, notebook)
    passed = f"{total - len(result.failing)} of {total}"
    if result.failing:
        return Standing(name, "in progress", passed, f"work on {result.failing[0]} in {where}.")
    if result.unwritten:
        return Standing(name, "written answer to do", passed, f"answer the written question in {where}.")
    return Standing(name, "done", passed, "")


def _remembered(course: Path, path: Path, notebook: NotebookNode) -> Rehearsal:
    """The result of running the notebook. The cache is only a saving of time: it may be deleted, or unwritable."""
    cache, key = course / ".stad57-cache" / f"{path.stem}.json", f"{version('stad57')} {fingerprint(notebook)}"
    with suppress(OSError, ValueError, KeyError, TypeError):
        return Rehearsal(**json.loads(cache.read_bytes())[key])
    result = rehearse(path)
    with suppress(OSError):
        write_whole(cache, json.dumps({key: asdict(result)}).encode())
    return result
