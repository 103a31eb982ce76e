"""What goes into the book. It is a list of what goes in, so that nothing else in a course folder can leak."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from ..study.course_folder import SOURCE, exercises_in, find_assignment
from ..study.notebook_file import read_notebook

GUIDES = ("students", "coming-from-r", "derivations", "reading-files", "reference")
PERSONAL = ("progress", "practice")  # what they show is about whoever ran them


@dataclass(frozen=True)
class Chapter:
    """A notebook, its path in the course with no suffix, and the files that are handed out with it."""

    path: str
    notebook: NotebookNode
    support: dict[str, bytes] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def heading(self) -> str | None:
        lines = (
            line for cell in self.notebook.cells if cell.cell_type == "markdown" for line in cell.source.split("\n")
        )
        return next((line[2:].strip() for line in lines if line.startswith("# ")), None)


def sole_call(cell: NotebookNode) -> tuple[str, list[Any], dict[str, Any]]:
    """The function and the arguments of a cell that is one call on plain values. For any other, the name is empty."""
    try:
        match ast.parse(cell.source if cell.cell_type == "code" else "").body:
            case [ast.Expr(ast.Call(function, arguments, keywords))]:
                by_name = {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in keywords}
                return ast.unparse(function), list(map(ast.literal_eval, arguments)), by_name
    except (SyntaxError, ValueError):
        pass
    return "", [], {}


def source_for(folder: Path) -> Path:
    """The instructor's course that holds this folder, or else the installed copy: never a learner's own folder."""
    folder = folder.resolve()
    return next((each for each in (folder, *folder.parents) if _has_sources(each)), SOURCE)


def _has_sources(folder: Path) -> bool:
    return (folder / "nbgrader_config.py").is_file() and all((folder / f).is_dir() for f in ("lectures", "solutions"))


def lectures(source: Path, wanted: Sequence[str] | None) -> list[Chapter]:
    """The lectures that these short names stand for, or all of them."""
    names = sorted(path.stem for path in source.glob("lectures/[!.]*.ipynb"))
    try:
        names = _chosen(names, wanted)
    except ValueError as error:
        raise ValueError(str(error).replace("an assignment", "a lecture").replace("assignment", "lecture")) from None
    chapters = [Chapter(f"lectures/{name}", _read(source / "lectures" / f"{name}.ipynb")) for name in names]
    for cell in (cell for chapter in chapters for cell in chapter.notebook.cells):
        if sole_call(cell)[0] in PERSONAL:
            cell.outputs = []
    return chapters


def assignments(source: Path, wanted: Sequence[str] | None) -> list[Chapter]:
    """The same for assignments. Each is blanked afresh from its source, or failing that is checked to be blank."""
    if not _has_sources(source):
        paths = exercises_in(source)
        return [_untouched(paths[name]) for name in _chosen(list(paths), wanted)]
    from ..classroom.course import Course

    course = Course(source)
    blanked = map(course.assignment, _chosen(course.names(), wanted))
    return [Chapter(f"exercises/{each.name}/{each.notebook}", each.blank, each.support) for each in blanked]


def guides(source: Path) -> dict[str, str]:
    """The students' pages, by their paths with no suffix."""
    places = {f"docs/{name}": [folder / "docs" / f"{name}.md" for folder in (source, SOURCE)] for name in GUIDES}
    found = {page: next(filter(Path.is_file, paths), None) for page, paths in places.items()}
    return {page: path.read_text(encoding="utf-8") for page, path in found.items() if path}


def _chosen(names: list[str], wanted: Sequence[str] | None) -> list[str]:
    return names if wanted is None else sorted({find_assignment(short, names) for short in wanted})


def _read(path: Path) -> NotebookNode:
    """A notebook without the state of its widgets, which holds whatever was typed into them."""
    read_notebook(path)  # which says what to do about a damaged file
    notebook = nbformat.read(path, 4)
    notebook.metadata.pop("widgets", None)
    return notebook


def _untouched(path: Path) -> Chapter:
    if any(cell.is_written for cell in read_notebook(path)):
        raise ValueError(
            f"{path} holds someone's answers, and there is no solutions/ folder to blank it from. "
            "Build from a fresh copy of the course, or choose other assignments with --assignment."
        )
    notebook = _read(path)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return Chapter(f"exercises/{path.parent.name}/{path.stem}", notebook)
