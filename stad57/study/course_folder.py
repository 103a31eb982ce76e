"""A learner's course folder: find it, lay it out, and bring it up to date without touching their work."""

import json
import re
from collections import defaultdict
from pathlib import Path

from ..core.files import PACKAGE, write
from ..core.wording import counted
from .notebook_file import fingerprint, read_notebook

FIRST_LECTURE = "lectures/00-start-here.ipynb"
SOURCE = PACKAGE / "course" if (PACKAGE / "course").is_dir() else PACKAGE.parent  # a wheel, or else a checkout
RECORD = ".stad57.json"  # {"format": 1, "notebooks": {path: the fingerprint of the version that was handed out}}
DEFAULT_FOLDER = "stad57-course"


def find_course(start: Path) -> Path | None:
    """The course folder that is, or holds, `start`."""
    start = start.resolve()
    return next((folder for folder in (start, *start.parents) if (folder / FIRST_LECTURE).is_file()), None)


def default_course() -> Path:
    """The course that the present folder is in, or else a folder for one inside it."""
    return find_course(Path.cwd()) or Path.cwd() / DEFAULT_FOLDER


def find_assignment(short: str, names: list[str]) -> str:
    """The assignment that a name, its number, the start of its name, or the path of its folder stands for.

    >>> [find_assignment(short, ["07-ar", "07p-ar", "project"]) for short in ("7", "07p", "pro")]
    ['07-ar', '07p-ar', 'project']
    """
    short = Path(short).name.removesuffix(".ipynb")
    pattern = "0?" * short[:1].isdigit() + re.escape(short) + r"(?![^\W_])" * short.isdigit()  # 07 does not start 07p
    matches = [short] if short in names else [name for name in names if re.match(pattern, name)]
    if len(matches) != 1:
        problem = "fits more than one assignment" if matches else "is not an assignment"
        raise ValueError(f"'{short}' {problem}. Choose from: {', '.join(matches or names)}.")
    return matches[0]


def exercises_in(course: Path) -> dict[str, Path]:
    """Each assignment's notebook, by name, in the order of the course."""
    names = sorted(path.name for path in course.glob("exercises/[!.]*") if path.is_dir())
    if not names:
        raise ValueError(f"There is no course in {course}. Name its folder, or make one with `stad57 init FOLDER`.")
    return {name: course / "exercises" / name / f"{name}.ipynb" for name in names}


def lay_out(folder: Path) -> dict[str, list[str]]:
    """Copy the notebooks into the folder. Returns their paths under "added", "refreshed" and "kept".

    A notebook is kept when the learner changed it and a newer version exists. That one goes under `updates/`.
    """
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name a folder for the course.")
    done: dict[str, list[str]] = defaultdict(list)
    if folder.resolve() == SOURCE or (folder / "start.py").is_file() and find_course(folder) == folder.resolve():
        return done  # a checkout or a bundle has its own notebooks
    handed_out = _read_record(folder / RECORD)
    for source in sorted([*SOURCE.glob("lectures/*.ipynb"), *SOURCE.glob("exercises/*/*.ipynb")]):
        name, new = source.relative_to(SOURCE).as_posix(), fingerprint(read_notebook(source))
        target, outcome = folder / name, "added"
        if target.exists():
            theirs = _fingerprint(target)
            if new in (theirs, handed_out.get(name)):
                handed_out[name] = new
                continue
            outcome = "refreshed" if theirs == handed_out.get(name) else "kept"
        if outcome == "kept":
            target = folder / "updates" / new[:8] / source.name  # named by version, as it may be worked on too
        if outcome != "kept" or not target.exists():
            write(target, source.read_bytes())
            done[outcome].append(target.relative_to(folder).as_posix())
        if outcome != "kept":
            handed_out[name] = new
    write(folder / RECORD, json.dumps({"format": 1, "notebooks": handed_out}, indent=1))
    return done


def _fingerprint(path: Path) -> str:
    try:
        return fingerprint(read_notebook(path))
    except (ValueError, OSError):
        return "damaged"  # which counts as changed: it may be the only copy of someone's work


def _read_record(path: Path) -> dict[str, str]:
    """With no readable record, every notebook that differs from the new one counts as changed."""
    try:
        return dict(json.loads(path.read_bytes())["notebooks"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def describe(folder: Path, done: dict[str, list[str]]) -> str:
    """What `lay_out` did, in words."""
    counts = [f"{counted(len(done[what]), 'file')} {what}" for what in ("added", "refreshed") if done.get(what)]
    lines = [f"The course is in {folder.resolve()}: {', '.join(counts) or 'nothing to add or refresh'}."]
    lines += [
        f"You changed {Path(new).name}, so it stays as it is. The new version is {new}." for new in done.get("kept", [])
    ]
    return "\n".join(lines)
