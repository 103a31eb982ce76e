"""Run a repaired notebook so that an accident in one cell costs only that cell, or else show it as it was saved."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from nbformat import NotebookNode
from nbgrader import utils

from ...study.cell_names import checked_in, names_in
from ...study.notebook_file import Cell, saved_outputs
from ...study.runner.pool import Pool, Runner, Stopped
from ..course import Assignment, is_test, tag_of
from ..sanitise import error_output, errors_in, safe_outputs

MOST_STOPS = 12  # also the notebook's whole time, in multiples of a cell's
MOST_OUTPUT = 20_000_000  # characters in a notebook
UNANSWERED = ("NameError", "NotImplementedError")


@dataclass(frozen=True)
class Step:
    """One run of the cell at `index`. A test is run `again` at the end if its answer may lie below it."""

    index: int
    again: bool = False


@dataclass
class Run:
    """What running a notebook showed, by the position of each cell. The outputs go into the cells themselves."""

    stopped: dict[Step, str] = field(default_factory=dict)
    mistakes: dict[int, str] = field(default_factory=dict)
    reached: set[int] = field(default_factory=set)
    cut: set[int] = field(default_factory=set)
    patched: set[int] = field(default_factory=set)
    answered_below: set[int] = field(default_factory=set)
    isolated: bool = True
    identifier: str = ""


def score(cell: NotebookNode) -> float | None:
    """nbgrader's own verdict on a cell, or None if a person must give one."""
    try:
        return utils.determine_grade(cell)[0]
    except (ValueError, KeyError):  # partial credit above the maximum, or empty
        return None


def execute(cells: list[NotebookNode], assignment: Assignment, files: dict[str, bytes], pool: Pool) -> Run:
    """Run the cells in order. When one has to be stopped, start afresh and leave it out."""
    code = [index for index, cell in enumerate(cells) if cell.cell_type == "code" and cell.source.strip()]
    steps = [Step(index) for index in code]
    steps += [Step(index, True) for index in code if is_test(cells[index]) and _continues(cells, index, assignment)]
    stopped: dict[Step, str] = {}
    while True:
        run, step = Run(stopped), Step(0)
        try:
            with pool.notebook(files) as runner:
                run.isolated, room = runner.isolated, MOST_OUTPUT
                for step in steps:
                    if runner.spent <= MOST_STOPS * runner.limits.seconds:
                        room -= _take(step, cells, runner, run, room)
            return run
        except Stopped as reason:
            if pool.closed:
                raise InterruptedError("Grading was stopped.") from None
            stopped[step] = str(reason)
            if len(stopped) >= MOST_STOPS:
                return run


def show_as_saved(cells: list[NotebookNode], submitted: list[Cell]) -> Run:
    """Give each cell of code the outputs that the student saved with it, and run nothing."""
    saved = defaultdict(list)
    for original in submitted:
        saved[original.kind, *original.source.split()].append(original)
    run, room = Run(), MOST_OUTPUT
    for index, cell in enumerate(cells):
        if cell.cell_type == "code" and (originals := saved["code", *cell.source.split()]):
            kept = saved_outputs(originals.pop(0))
            cell.outputs, cut = _within(safe_outputs(kept.items, test=False), room, kept.cut)
            room -= len(str(cell.outputs))
            run.cut |= {index} if cut else set()
    return run


def _within(outputs: list[NotebookNode], room: int, cut: bool) -> tuple[list[NotebookNode], bool]:
    """The outputs that the notebook has room for, and whether any were cut, here or before."""
    if len(str(outputs)) > room:
        outputs, cut = [output for output in outputs if output.output_type in ("error", "execute_result")][-2:], True
    note = NotebookNode(output_type="stream", name="stdout", text="\n[The rest of the output was cut.]\n")
    return outputs + [note] * cut, cut


def _take(step: Step, cells: list[NotebookNode], runner: Runner, run: Run, room: int) -> int:
    """Carry out one step, and return the size of its output."""
    cell, reason = cells[step.index], run.stopped.get(step) or run.stopped.get(Step(step.index))
    if reason and not step.again:
        cell.outputs = [error_output("Stopped", f"This cell {reason}, so it was left out.")]
        run.reached.add(step.index)
        runner.run(_disarming(cells, step.index), "student")
    if reason or (step.again and score(cell) == cell.metadata.nbgrader.points):
        return 0
    reply = runner.run(cell.source, "test" if is_test(cell) else "given" if utils.is_locked(cell) else "student")
    outputs = _outputs(reply, is_test(cell))
    if outputs and outputs[-1].get("ename") == "MemoryError":  # what it took is probably still held
        raise Stopped("ran out of memory")
    outputs, cut = _within(outputs, room, reply["cut"])
    run.cut |= {step.index} if cut else set()
    if step.again:
        better = (score(NotebookNode({**cell, "outputs": outputs})) or 0) > (score(cell) or 0)
        if not better and not _is_unanswered(cell):
            return 0
        run.answered_below |= {step.index} if better else set()
    cell.outputs, cell.execution_count = outputs, cell.execution_count or len(run.reached) + 1
    run.reached.add(step.index)
    run.patched |= {step.index} if reply["patched"] else set()
    run.mistakes.pop(step.index, None)
    if is_test(cell) and checked_in(cell.source):
        run.identifier = str(reply["identifier"])[:80]
    if is_test(cell) and reply["mistake"]:
        run.mistakes[step.index] = str(reply["mistake"])
    return len(str(outputs))


def _outputs(reply: dict[str, Any], test: bool) -> list[NotebookNode]:
    try:
        return safe_outputs(reply["outputs"], test)
    except (KeyError, TypeError, AttributeError):
        raise Stopped("interfered with the grader") from None


def _is_unanswered(test: NotebookNode) -> bool:
    return any(error.ename in UNANSWERED or error.evalue.startswith("○") for error in errors_in(test))


def _continues(cells: list[NotebookNode], index: int, assignment: Assignment) -> bool:
    """Whether the student defined something below this test that it may need, and that is not another answer."""
    needed = names_in(cells[index].source).read | checked_in(cells[index].source)
    for cell in cells[index + 1 :]:
        if cell.cell_type == "code" and not utils.is_locked(cell):
            bound = names_in(cell.source).bound
            if utils.is_solution(cell):
                bound = needed & (bound - assignment.answers[tag_of(cell)].bound)
            if bound:
                return True
    return False


def _disarming(cells: list[NotebookNode], index: int) -> str:
    """Code that makes a function which hung its own test fail at once.

    `check` then judges later answers that call it on top of a right version, as it does after any other mistake.
    """
    later = [cell.source for cell in cells[index + 1 :] if is_test(cell)]
    if not is_test(cells[index]) or not all(map(checked_in, later)):
        return ""
    names = checked_in(cells[index].source).difference(*(names_in(source).read for source in later))
    return "\n".join(f"def {name}(*args, **kwargs): raise RuntimeError('{name} did not finish')" for name in names)
