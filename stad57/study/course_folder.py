"""A learner's course folder: find it, lay it out, and bring it up to date without touching their work."""

import json
import re
from collections import defaultdict
from pathlib import Path

from ..core.digests import digest
from ..core.files import PACKAGE, PRISTINE, files_in, write
from ..core.wording import counted
from .notebook_file import Unreadable, fingerprint, read_cells

FIRST_LECTURE = "lectures/00-start-here.ipynb"
SOURCE = PACKAGE.parent / PRISTINE if (PACKAGE.parent / PRISTINE).is_dir() else PACKAGE.parent  # or else a checkout
RECORD = ".stad57.json"  # {"format": 1, "notebooks": {path: the fingerprint of the version that was handed out}}
DEFAULT_FOLDER = "stad57-course"
LINK_TO_EXERCISE = re.compile(rb"\[([^\[\]]+)\]\(\.\./exercises/([\w.-]+)/[^)]*\)")


def find_course(start: Path) -> Path | None:
    """The course folder that is, or holds, `start`."""
    start = start.resolve()
    return next((at for at in (start, *start.parents) if (at / FIRST_LECTURE).is_file() or _is_bundle(at)), None)


def _is_bundle(folder: Path) -> bool:
    """Whether an instructor's zip was unpacked here. It brings the notebooks for this folder, whatever is installed."""
    return (folder / "start.py").is_file() and (folder / PRISTINE).is_dir()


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
    if not (names := sorted(_assignments(course))):
        raise ValueError(f"There is no course in {course}. Name its folder, or make one with `stad57 init FOLDER`.")
    return {name: course / "exercises" / name / f"{name}.ipynb" for name in names}


def _assignments(course: Path) -> set[str]:
    """A folder with no notebook, such as one that a learner made for data, is not one."""
    return {path.parent.name for path in course.glob("exercises/[!.]*/*.ipynb")}


def lay_out(folder: Path) -> dict[str, list[str]]:
    """Copy the notebooks and their files into the folder. Returns their paths under "added", "refreshed" and "kept".

    A file is kept when the learner may have changed it and a newer version exists. That one goes under `updates/`.
    """
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name a folder for the course.")
    done: dict[str, list[str]] = defaultdict(list)
    if _is_bundle(folder):
        source = folder / PRISTINE
    elif folder.resolve() == SOURCE or (folder / "start.py").is_file() and (folder / FIRST_LECTURE).is_file():
        return done  # a checkout, or a bundle whose notebooks were unpacked in place
    else:
        source = SOURCE
    handed_out, before = _read_record(folder / RECORD), _assignments(folder)
    after = before | _assignments(source)
    for path in files_in(source / "lectures") + files_in(source / "exercises"):
        name, original = path.relative_to(source).as_posix(), path.read_bytes()
        content, target, outcome = _linked(name, original, after), folder / name, "added"
        new, old = _version(content), handed_out.get(name)
        if target.exists():
            theirs = _version_at(target)
            same = new if before == after else _version(_linked(name, original, before))  # but for the new links
            if theirs != new and theirs in (old, same):
                outcome = "refreshed"
            elif theirs == new or old in (new, same):
                handed_out[name] = new
                continue
            else:  # the new one's folder is named by version, as it may be worked on too
                target, outcome = folder / "updates" / new[:8] / path.name, "kept"
        if outcome != "kept" or not target.exists():
            write(target, content)
            done[outcome].append(target.relative_to(folder).as_posix())
        if outcome != "kept":
            handed_out[name] = new
    write(folder / RECORD, json.dumps({"format": 1, "notebooks": handed_out}, indent=1))
    return done


def _linked(name: str, content: bytes, assignments: set[str]) -> bytes:
    """A lecture links only to these assignments. A link to any other becomes text."""
    if not (name.startswith("lectures/") and name.endswith(".ipynb")):
        return content
    return LINK_TO_EXERCISE.sub(lambda link: link[0] if link[2].decode() in assignments else link[1], content)


def _version(content: bytes) -> str:
    """A digest of what is written in a notebook, or of all of any other file, such as a damaged notebook."""
    try:
        return fingerprint(read_cells(content)[0])
    except Unreadable:
        return digest({"": content})


def _version_at(path: Path) -> str:
    try:
        return _version(path.read_bytes())
    except OSError:
        return "locked"  # which counts as changed: it may be the only copy of someone's work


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
    kept = done.get("kept", [])
    lines += [f"{Path(new).name} may hold your work, so it stays as it is. The new version is {new}." for new in kept]
    return "\n".join(lines)
