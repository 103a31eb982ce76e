"""Run an assignment from a clean start, as marking will, and report on each problem."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from ..checks.problem import problem_sets
from .answers import blank_answers
from .kernel import run_cells
from .notebooks import read_notebook
from .stopwatch import CELL_SECONDS

# This reaches the real checker even if the notebook has a `check` of its own, and says so if an answer is missing.
# Marking tries two sets of cases within one cell's time, so this does too.
TEST = "for _seed in 0, 1: __import__('stad57').check(globals().get({0!r}), problem={0!r}, seed=_seed)"


@dataclass(frozen=True)
class Rehearsal:
    """The checker's message for each problem, trouble in other cells, and how many written answers are blank."""

    messages: dict[str, str]
    trouble: list[str]
    unwritten: int

    @property
    def failing(self) -> list[str]:
        return [name for name, message in self.messages.items() if not message.startswith("✓")]


def problems_in(notebook: NotebookNode) -> Sequence[str]:
    """The problems of the assignment that this is a copy of, whatever the file is called.

    Its cells' IDs decide, or else its code. One function named like a problem, as the project has, proves nothing.
    """
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    code = "\n".join(cell.source for cell in cells)
    tags = {str(cell.metadata.get("nbgrader", {}).get("grade_id", "")).removesuffix("-test") for cell in cells} - {""}
    tested, defined = tags or {*re.findall(r"\bcheck\((\w+)", code)}, {*re.findall(r"\bdef (\w+)", code)}
    sets = [[problem.name for problem in problems] for problems in problem_sets()]
    fits = [names for names in sets if tested & {*names} or len(defined & {*names}) > len(names) / 2]
    return max(fits, key=lambda names: len((tested | defined) & {*names}), default=[])


def rehearse(path: Path, timeout: int = CELL_SECONDS) -> Rehearsal:
    """Run a copy of the notebook in a new kernel, from top to bottom. A cell may use `timeout` seconds."""
    notebook = read_notebook(path)
    names = problems_in(notebook)
    if not names:
        raise ValueError(f"{path.name} has no auto-graded problems. Choose an assignment from the exercises folder.")
    plan = _plan(notebook, names)
    cells = [new_code_cell(source) for _, source in plan]
    run_cells(cells, path.parent, timeout)

    messages, trouble = {}, []
    for (label, _), cell in zip(plan, cells, strict=True):
        if label in names:
            messages[label] = _message(label, cell, timeout)
        elif (error := _error(cell, timeout)) and not error.startswith("NotImplementedError"):
            trouble.append(f"{label} failed with {error}")
    return Rehearsal(messages, trouble, sum(blank_answers(notebook)))


def _plan(notebook: NotebookNode, names: Sequence[str]) -> list[tuple[str, str]]:
    """What to run, each with a label: the learner's cells in order, and one true test for each problem."""
    plan, waiting = [], list(names)
    for number, cell in enumerate(notebook.cells, 1):
        name = str(cell.metadata.get("nbgrader", {}).get("grade_id"))
        if name.endswith("-test") and name.removesuffix("-test") in names:
            if (name := name.removesuffix("-test")) in waiting:
                waiting.remove(name)
                plan.append((name, TEST.format(name)))
        elif cell.cell_type == "code" and cell.source.strip():
            plan.append((f"Cell {number} ({cell.source.strip().splitlines()[0][:40]})", cell.source))
    return plan + [(name, TEST.format(name)) for name in waiting]


def _error(cell: NotebookNode, timeout: int) -> str:
    for output in cell.outputs:
        if output.output_type == "error":
            if output.ename == "KeyboardInterrupt":
                return f"no end in sight after {timeout} seconds. Look for a loop that never stops."
            return output.evalue if output.ename == "CheckFailed" else f"{output.ename}: {output.evalue}"
    return ""


def _message(name: str, cell: NotebookNode, timeout: int) -> str:
    if error := _error(cell, timeout):
        return error if error.startswith(("✗", "○")) else f"✗ {name}: {error}"
    printed = "".join(output.get("text", "") for output in cell.outputs)
    tick = re.search(rf"✓ {name}:.*", printed)
    return tick[0] if tick else f"✗ {name}: not checked, because Python stopped here or earlier (exit(), or a crash)."
