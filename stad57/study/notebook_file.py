"""Read a notebook that anyone may have saved anyhow: its cells, or the reason why it has none."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..data.reader.decoding import decode
from .runner.outputs import Outputs, plain

MOST_CELLS = 2000
# What a Colab copy's first cell is given with. It only fetches what is here already, so it counts as empty.
COLAB_SET_UP = re.compile(r"(?m)\A# @title .*\n(?:#.*\n)*def set_up_colab\(\):\n(?: .*\n|\n)+set_up_colab\(\)$")
SIGNATURES = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a word-processor document",
}


class Unreadable(ValueError):
    """A file cannot be taken as the assignment. The message gives the cause."""


@dataclass(frozen=True)
class Cell:
    """All that is taken from a cell.

    tag        Its nbgrader ID, if it still has one.
    label      The ID that the editor knows it by.
    untouched  Whether it matches its own checksum, as a cell of any release does until it is edited.
    pictures   Its attachments, as data URLs.
    outputs    What it showed when it was saved, as the file has it.
    is_answer  Whether nbgrader gave it out to be answered in.
    """

    kind: str
    source: str
    tag: str = ""
    label: str = ""
    untouched: bool = False
    pictures: dict[str, str] = field(default_factory=dict)
    outputs: Any = None
    is_answer: bool = False

    @property
    def is_written(self) -> bool:
        """Whether someone has put anything in it since release."""
        return bool(self.source.strip()) and not self.untouched


def read_notebook(path: Path) -> list[Cell]:
    """The cells of a learner's own file, or an error that says what to do."""
    if not path.is_file():
        raise FileNotFoundError(f"There is no notebook at {path}. Give the path of an .ipynb file.")
    try:
        cells = read_cells(path.read_bytes())[0]
        if not any(cell.source for cell in cells):
            raise Unreadable("has nothing in it")
    except Unreadable as cause:
        raise Unreadable(
            f"{path} is not a whole Jupyter notebook: it {cause}. "
            "Save it again from JupyterLab, or look for an earlier copy in the .ipynb_checkpoints folder beside it."
        ) from None
    return cells


def fingerprint(cells: list[Cell]) -> str:
    """A digest of what is written in a notebook. Running it, or adding an empty cell, does not change this."""
    written = [(cell.kind, cell.source.strip()) for cell in cells if cell.source.strip()]
    return hashlib.sha256(json.dumps(written).encode()).hexdigest()


def checksum(cell: Mapping[str, Any]) -> str:
    """nbgrader's checksum of a cell, computed here because a student's machine may lack nbgrader."""
    tags = cell["metadata"]["nbgrader"]
    grade, solution = tags.get("grade", False), tags.get("solution", False)
    locked = False if solution else True if grade else tags.get("locked", False)
    parts = [cell["source"], cell["cell_type"], str(grade), str(solution), str(locked), tags["grade_id"]]
    parts += [str(float(tags["points"]))] if grade else []
    return hashlib.md5("".join(parts).encode(), usedforsecurity=False).hexdigest()


def is_as_released(cell: Mapping[str, Any]) -> bool:
    """Whether a cell still matches the checksum that nbgrader gave it on release."""
    tags = cell["metadata"].get("nbgrader", {})
    return "grade_id" in tags and tags.get("checksum") == checksum(cell)


def blank_answers(cells: list[Cell]) -> list[bool]:
    """For each written question, whether it is still unanswered."""
    return [not cell.is_written for cell in cells if cell.is_answer and cell.kind == "markdown"]


def read_cells(data: bytes) -> tuple[list[Cell], list[str]]:
    """The cells of a notebook, and what had to be mended to read them."""
    for signature, kind in SIGNATURES.items():
        if data.startswith(signature):
            raise Unreadable(f"is {kind}, not a notebook")
    try:
        decoded = decode(data)
    except ValueError:
        raise Unreadable("is damaged, or is not a notebook") from None
    document = _parse(decoded.text.strip())
    cells = document.get("cells") if isinstance(document, dict) else None
    if not isinstance(cells, list):
        raise Unreadable("is not a notebook that JupyterLab saves: it has no list of cells")
    if len(cells) > MOST_CELLS:
        raise Unreadable(f"has more than {MOST_CELLS} cells")
    encoding = "UTF-8 with a byte-order mark" if decoded.encoding == "utf-8-sig" else decoded.encoding.upper()
    repairs = [] if encoding == "UTF-8" else [f"read as {encoding}"]
    return [_cell(cell) for cell in cells if isinstance(cell, dict)], repairs


def _parse(text: str) -> Any:
    if not text:
        raise Unreadable("is empty")
    if not text.startswith(("{", "[")):
        raise Unreadable("is a web page, not a notebook" if text[0] == "<" else "is plain text, not a notebook")
    try:
        return json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        cut = not text.endswith("}") or getattr(error, "pos", 0) >= len(text) or "Unterminated" in str(error)
        raise Unreadable("is cut off part-way" if cut else "is damaged: it is not valid JSON") from None


def _cell(raw: dict[str, Any]) -> Cell:
    metadata = _mapping(raw.get("metadata"))
    tags, source = _mapping(metadata.get("nbgrader")), re.sub(r"\r\n?", "\n", _text(raw.get("source")))
    kind = "code" if raw.get("cell_type") == "code" else "markdown"
    source = COLAB_SET_UP.sub("", source)
    try:
        untouched = is_as_released({"cell_type": kind, "source": source, "metadata": {"nbgrader": tags}})
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError, RecursionError):
        untouched = False
    pictures = {
        f"attachment:{name}": f"data:{form};base64,{_text(content)}"
        for name, forms in _mapping(raw.get("attachments")).items()
        for form, content in _mapping(forms).items()
        if form.startswith("image/")
    }
    tag, label = _text(tags.get("grade_id")), _text(raw.get("id") or metadata.get("id"))
    return Cell(kind, source, tag, label, untouched, pictures, raw.get("outputs"), bool(tags.get("solution")))


def saved_outputs(cell: Cell) -> Outputs:
    """The well-formed part of what a cell was saved with, within the limits that a running cell has."""
    kept = Outputs()
    for output in map(_mapping, cell.outputs if isinstance(cell.outputs, list) else []):
        if output.get("output_type") == "stream":
            kept.write(_text(output.get("name")), _text(output.get("text")))
        elif output.get("output_type") == "error":
            kept.write("stderr", f"{_text(output.get('ename'))}: {_text(output.get('evalue'))}\n")
        elif data := _mapping(output.get("data")):
            kept.show("display_data", {kind: _text(value) for kind, value in data.items()}, output.get("metadata"))
    return kept


def _mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _text(value: Any) -> str:
    return plain("".join(part for part in (value if isinstance(value, list) else [value]) if isinstance(part, str)))
