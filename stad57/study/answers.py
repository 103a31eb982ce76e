"""Tell whether a copy of an assignment holds someone's work."""

from nbformat import NotebookNode
from nbgrader.utils import compute_checksum


def is_as_released(cell: NotebookNode) -> bool:
    """Whether a cell still matches the checksum that nbgrader gave it on release."""
    tags = cell.metadata.get("nbgrader", {})
    return "grade_id" in tags and tags.get("checksum") == compute_checksum(cell)


def holds_work(notebook: NotebookNode, fresh: NotebookNode) -> bool:
    """Whether any cell was written by someone since release. Running cells, or adding empty ones, is not work."""
    given = {"", *(cell.source.strip() for cell in fresh.cells)}
    return any(cell.source.strip() not in given and not is_as_released(cell) for cell in notebook.cells)


def blank_answers(notebook: NotebookNode) -> list[bool]:
    """For each written question, whether it is still unanswered."""
    answers = [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("solution")]
    return [is_as_released(cell) or not cell.source.strip() for cell in answers if cell.cell_type == "markdown"]
