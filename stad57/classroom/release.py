"""Turn solutions into exercises, and bundle the course for students, for their own machines or for Colab."""

import itertools
import json
import posixpath
import re
from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote

import nbformat

from ..core.files import PRISTINE, files_in, package_files, write, write_zip
from ..study.notebook_file import fingerprint, read_notebook
from .colab import colab_copy, packed_files
from .course import Assignment, Course
from .grade.gradebook import open_gradebook, register
from .wheel import write_wheel

# A list of what goes in, not of what stays out, so that nothing new in the course folder can leak.
BUNDLED_FILES = (
    "start.py",
    "pyproject.toml",
    "environment.yml",
    "LICENSE",
    "docs/coming-from-r.md",
    "docs/derivations.md",
    "docs/reading-files.md",
    "docs/reference.md",
)
COLAB = Path("dist", "colab")
RENAMED = {"docs/students.md": "README.md"}  # the course's own README speaks to instructors too
# Only nbgrader's cells carry a checksum. An old form of any other is told from an answer by the notebook's fingerprint.
RECORDS = Path(".stad57-cache", "released")  # NAME.json is {"format": 1, "fingerprint": that of the last release}
FIRST_PROJECT = "a9b718283a10d3dcf7d64a8d25e17a2a9830aadcc9ba8be437f327931ded26b6"  # 0.1.0 kept no record
LINK = re.compile(r"\[([^\[\]]+)\]\(([\w./-]+\.(?:md|ipynb))(#[\w-]*)?\)")


class HoldsAnswers(ValueError):
    """Releasing would overwrite someone's work."""


def release(course: Course, assignment: Assignment, force: bool = False) -> str:
    """Record the assignment in the gradebook and write its exercise. Returns what was done, in words."""
    with open_gradebook(course) as book:
        register(book, assignment)
    folder = course.folder("release", assignment.name)
    exercise, remark = course.file("release", assignment), ""
    record = course.root / RECORDS / f"{assignment.name}.json"
    if _is_worked_on(exercise, assignment, record):
        if not force:
            raise HoldsAnswers("left alone, because it holds someone's answers. --force keeps a copy and replaces it")
        remark = f"; the answers it held are in {_back_up(course, exercise)}"
    changed = [write(folder / name, data) for name, data in _handed_out(assignment).items()]
    write(record, json.dumps({"format": 1, "fingerprint": fingerprint(read_notebook(exercise))}))
    return "released" + remark if any(changed) else "up to date"


def bundle(course: Course, assignments: list[Assignment], name: str, update: bool = False) -> Path:
    """Zip what a student needs. Exercises come straight from the sources, never from a copy someone has opened.

    In an `update`, notebooks go inside the package, and `lay_out` copies them from there. So it has no file at any
    path where a student works, and can be unpacked over an earlier bundle.
    """
    paths = [course.root / file for file in (*BUNDLED_FILES, *RENAMED) if (course.root / file).is_file()]
    paths += files_in(course.root / "lectures")
    members = {path.relative_to(course.root).as_posix(): path.read_bytes() for path in paths}
    for assignment in assignments:
        members |= {f"exercises/{assignment.name}/{file}": data for file, data in _handed_out(assignment).items()}
    pages = [page for page in members if page.startswith(("docs/", "lectures/")) and page.endswith((".md", ".ipynb"))]
    members |= {page: _relinked(page, members[page], members, update) for page in pages}
    places = dict(RENAMED)
    if update:
        places |= {path: f"{PRISTINE}/{path}" for path in members if path.startswith(("lectures/", "exercises/"))}
        if project := members.get("pyproject.toml"):  # or a wheel built there would pack a student's copies as well
            members["pyproject.toml"] = re.sub(rb'(?m)^ +"(lectures|exercises)",\s*\n', b"", project)
    members = {places.get(path, path): data for path, data in members.items()} | package_files(course.root / "stad57")
    target = course.root / "dist" / f"{name}.zip"
    write_zip(target, {f"{course.layout.course_id}/{member}": data for member, data in members.items()})
    return target


def for_colab(course: Course, assignments: list[Assignment], address: str) -> tuple[Path, list[str]]:
    """Write Colab copies of the lectures and these assignments, laid out as a course, and the wheel to serve.

    Returns the wheel, and the data files that are too large to go inside their notebooks.
    """
    lectures = {
        path.relative_to(course.root).as_posix(): path.read_bytes() for path in files_in(course.root / "lectures")
    }
    beside = {name.removeprefix("lectures/"): data for name, data in lectures.items() if not name.endswith(".ipynb")}
    copies, too_large = dict(lectures), []
    notebooks = {}
    for name in filter(lambda name: name.endswith(".ipynb"), lectures):
        read_notebook(course.root / name)  # which says what is wrong with a damaged one
        notebook = nbformat.read(course.root / name, 4)
        text = unquote("\n".join(cell.source for cell in notebook.cells))
        notebooks[name] = notebook, {file: data for file, data in beside.items() if posixpath.basename(file) in text}
    for each in assignments:
        notebooks[f"exercises/{each.name}/{each.notebook}.ipynb"] = each.blank, each.support
        copies |= {f"exercises/{each.name}/{file}": data for file, data in each.support.items()}
    for name, (notebook, files) in notebooks.items():
        copies[name] = nbformat.writes(colab_copy(notebook, address, files)).encode()
        left_out = [file for file, packed in packed_files(notebook, files).items() if not packed]
        too_large += [posixpath.join(posixpath.dirname(name), file) for file in left_out]
    for name, data in copies.items():
        write(course.root / COLAB / name, data)
    return write_wheel(course.root / "dist", lectures), too_large


def _relinked(page: str, content: bytes, bundled: Collection[str], update: bool) -> bytes:
    """A page whose links work in the bundle. One to a page that is left out becomes text.

    In an update, a lecture's links to exercises wait for `lay_out`, since another bundle may have brought those.
    """

    def mend(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), link[2]))
        waits = update and page.startswith("lectures/") and target.startswith("exercises/")
        if target not in bundled and not waits:
            return link[1]
        path = posixpath.relpath(RENAMED.get(target, target), posixpath.dirname(RENAMED.get(page, page)) or ".")
        return f"[{link[1]}]({path}{link[3] or ''})"

    return LINK.sub(mend, content.decode("utf-8", "surrogateescape")).encode("utf-8", "surrogateescape")


def _handed_out(assignment: Assignment) -> dict[str, bytes]:
    return {f"{assignment.notebook}.ipynb": assignment.released.encode("utf-8"), **assignment.support}


def _is_worked_on(exercise: Path, assignment: Assignment, record: Path) -> bool:
    if not exercise.exists():
        return False
    given = {cell.source.strip() for cell in assignment.blank.cells}
    try:
        cells = read_notebook(exercise)
    except ValueError:
        return True  # a damaged file may still hold work
    if fingerprint(cells) in (FIRST_PROJECT, _last_released(record)):
        return False
    return any(cell.is_written and cell.source.strip() not in given for cell in cells)


def _last_released(record: Path) -> str:
    try:
        return str(json.loads(record.read_bytes())["fingerprint"])
    except (OSError, ValueError, KeyError, TypeError):
        return ""


def _back_up(course: Course, exercise: Path) -> Path:
    """Copy the file to a place that is never handed out."""
    names = (Path("backups", f"{exercise.stem}-{number}.ipynb") for number in itertools.count(1))
    copy = next(name for name in names if not (course.root / name).exists())
    write(course.root / copy, exercise.read_bytes())
    return copy
