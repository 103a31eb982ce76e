"""The course folder, as nbgrader is configured to see it, and the assignments in it."""

import logging
import re
from collections.abc import Mapping
from contextlib import chdir
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import nbformat
from nbconvert.exporters import NotebookExporter
from nbformat import NotebookNode
from nbgrader.converters import GenerateAssignment
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import ClearSolutions, SaveCells
from nbgrader.utils import is_grade, is_solution
from traitlets.config import Config, PyFileConfigLoader

from ..core.files import files_in
from ..study.cell_names import Names, names_in
from ..study.course_folder import find_assignment
from .forms import ClearSolutionsAndForms


def tag_of(cell: Mapping[str, Any]) -> str:
    """A cell's nbgrader ID, or nothing if it is an ordinary cell."""
    return cell["metadata"].get("nbgrader", {}).get("grade_id", "")


def is_test(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and is_grade(cell) and not is_solution(cell)


@dataclass(frozen=True)
class Assignment:
    """One notebook to be set and marked.

    master    The notebook without its solutions but with its hidden tests: what the gradebook holds.
    released  The text of the notebook that students get.
    support   The other files in the assignment's folder, such as data.
    answers   For each answer in code, by its ID, the names that the model answer binds.
    """

    name: str
    notebook: str
    master: NotebookNode
    released: str
    support: dict[str, bytes]
    answers: dict[str, Names]

    @cached_property
    def blank(self) -> NotebookNode:
        return nbformat.reads(self.released, 4)

    @cached_property
    def given(self) -> frozenset[str]:
        """The text of each cell that a student did not write."""
        return frozenset(cell.source for cell in self.master.cells)

    @property
    def has_tests(self) -> bool:
        """Whether anything is marked automatically. If not, submissions are shown as they were saved, and not run."""
        return any(map(is_test, self.master.cells))


def _linked(notebook: NotebookNode) -> set[str]:
    """What the notebook's text shows or links to."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    found = re.findall(r"""(?:\]\(|\]: *|(?:src|href)=)(?:<(.+?)>|"(.+?)"|'(.+?)'|([^\s)>]+))""", text)
    return {unquote("".join(forms)).removeprefix("./") for forms in found}


def _drop_leftovers(notebook: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
    """nbgrader clears the text and outputs of a model answer, but not its pictures or the state of its widgets."""
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        for name in list(cell.get("attachments", ())):
            if not re.search(rf"attachment:{re.escape(unquote(name))}(?![\w.-])", unquote(cell.source)):
                del cell.attachments[name]
                if not cell.attachments:
                    del cell["attachments"]
    return notebook, resources


class Course:
    """A folder with an `nbgrader_config.py`."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        if not (self.root / "nbgrader_config.py").is_file():
            raise ValueError(f"{self.root} has no nbgrader_config.py. Run this in the instructor's course folder.")
        self.config = Config({"Exporter": {"default_preprocessors": []}, "CourseDirectory": {"root": str(self.root)}})
        self.config.merge(PyFileConfigLoader("nbgrader_config.py", str(self.root)).load_config())
        self.layout = CourseDirectory(config=self.config)
        self.grades = self.root / "grades"

    def folder(self, step: str, name: str, student: str = ".") -> Path:
        """Where nbgrader keeps an assignment at a step: source, release, submitted, autograded or feedback."""
        return Path(self.layout.format_path(getattr(self.layout, f"{step}_directory"), student, name))

    def file(self, step: str, assignment: Assignment, student: str = ".") -> Path:
        """The notebook at a step, or its page of feedback."""
        suffix = "html" if step == "feedback" else "ipynb"
        return self.folder(step, assignment.name, student) / f"{assignment.notebook}.{suffix}"

    def names(self) -> list[str]:
        source = self.folder("source", ".")
        names = sorted({path.parent.name for path in source.glob("[!.]*/[!.]*.ipynb")})
        if not names:
            raise ValueError(f"There are no assignments in {source}. This needs the instructor's copy of the course.")
        return names

    def students(self, name: str) -> list[str]:
        """Those who have work for this assignment in `submitted/`."""
        everyone = sorted(path.name for path in (self.root / self.layout.submitted_directory).glob("[!.]*"))
        return [student for student in everyone if self.folder("submitted", name, student).is_dir()]

    def find(self, short: str) -> str:
        return find_assignment(short, self.names())

    def assignment(self, name: str) -> Assignment:
        """Take the source through the steps of nbgrader's `generate_assignment`, in memory."""
        folder = self.folder("source", name)
        path, *others = sorted(folder.glob("[!.]*.ipynb"))
        if others:
            raise ValueError(f"{folder} holds more than one notebook. Give each a folder of its own.")
        steps = GenerateAssignment(coursedir=self.layout, config=self.config).preprocessors
        steps = [ClearSolutionsAndForms if step is ClearSolutions else step for step in steps]
        split = steps.index(SaveCells)
        try:
            source = nbformat.read(path, 4)
            master = nbformat.reads(self._convert(source, steps[:split], path), 4)
            released = self._convert(master, steps[split + 1 :], path)
        except Exception as error:  # nbgrader's checks raise several kinds
            raise ValueError(f"{path} cannot be released: {error}. Mend it in JupyterLab and try again.") from error
        support = {f.relative_to(folder).as_posix(): f.read_bytes() for f in files_in(folder) if f.suffix != ".ipynb"}
        withheld = _linked(source) - _linked(nbformat.reads(released, 4))
        needed = "\n".join(cell.source for cell in (*master.cells, *source.cells) if cell.cell_type == "code")
        support = {file: data for file, data in support.items() if file not in withheld or file in needed + released}
        code = [cell for cell in source.cells if cell.cell_type == "code" and is_solution(cell)]
        answers = {tag_of(cell): names_in(cell.source) for cell in code}
        return Assignment(name, path.stem, master, released, support, answers)

    def _convert(self, notebook: NotebookNode, steps: list[type], path: Path) -> str:
        exporter = NotebookExporter(config=self.config, log=logging.Logger("unheard", logging.CRITICAL))
        for step in steps:
            exporter.register_preprocessor(step)
        exporter.register_preprocessor(_drop_leftovers, enabled=True)
        where = {"assignment": path.parent.name, "notebook": path.stem}
        with chdir(self.root):  # a configured header or footer is named relative to the course
            return exporter.from_notebook_node(notebook, {"nbgrader": where, "metadata": {"path": str(path.parent)}})[0]
