"""Read a learner's notebook, and write files so that an interruption loses nothing."""

import hashlib
import json
import os
import warnings
from pathlib import Path

import nbformat
from nbformat import NotebookNode

FIRST_LECTURE = "lectures/00-start-here.ipynb"


def read_notebook(path: Path) -> NotebookNode:
    """The notebook's cells, whatever encoding it was saved in."""
    if not path.is_file():
        raise FileNotFoundError(f"There is no notebook at {path}. Give the path of an .ipynb file.")
    try:
        with warnings.catch_warnings(action="ignore"):
            notebook = nbformat.v4.to_notebook(json.loads(path.read_bytes()))
        if all(isinstance(cell.source, str) and cell.cell_type for cell in notebook.cells):
            return notebook
    except (ValueError, TypeError, AttributeError, KeyError, RecursionError):
        pass
    raise ValueError(
        f"{path} is not a whole Jupyter notebook: it may be cut off, or another kind of file. "
        "Save it again from JupyterLab, or look for an earlier copy in the .ipynb_checkpoints folder beside it."
    )


def fingerprint(notebook: NotebookNode) -> str:
    """A digest of what is written in a notebook. Running it, or adding an empty cell, does not change this."""
    written = [(cell.cell_type, cell.source.strip()) for cell in notebook.cells if cell.source.strip()]
    return hashlib.sha256(json.dumps(written).encode()).hexdigest()


def write_whole(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that it is never seen half written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except PermissionError as error:
        raise PermissionError(f"{path} is locked. Close it, in Excel for instance, and run this again.") from error
    finally:
        draft.unlink(missing_ok=True)


def find_course(start: Path) -> Path | None:
    """The course folder that is, or holds, `start`."""
    start = start.resolve()
    return next((folder for folder in (start, *start.parents) if (folder / FIRST_LECTURE).is_file()), None)
