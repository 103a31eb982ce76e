"""Run an assignment from a clean start, as marking will, and report on each problem."""

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from ..checks.exercises.exercise import exercise_sets
from ..checks.problem import problem_sets
from .cell_names import checked_in, names_in
from .notebook_file import Cell, blank_answers, read_notebook
from .runner.outputs import Output
from .runner.pool import Limits, Pool, Setup, Stopped

# This reaches the real checker even if the notebook has a `check` of its own, and says so if an answer is missing.
# Marking tries two sets of cases within one cell's time, so this does too.
TEST = "for _seed in 0, 1: __import__('stad57').check(globals().get({0!r}), problem={0!r}, seed=_seed)"
STOPPED = "Python stopped"


@dataclass(frozen=True)
class Checked:
    """The checker's message for each problem, trouble in other cells, and how many written answers are blank."""

    messages: dict[str, str]
    trouble: list[str]
    unwritten: int

    @property
    def failing(self) -> list[str]:
        return [name for name, message in self.messages.items() if not message.startswith("✓")]


def problems_in(notebook: list[Cell]) -> Sequence[str]:
    """The problems of the assignment that this is a copy of, whatever the file is called.

    Its cells' IDs decide, or else its code. One function named like a problem, as the project has, proves nothing.
    """
    cells = [cell for cell in notebook if cell.kind == "code"]
    code = "\n".join(cell.source for cell in cells)
    tested = {cell.tag.removesuffix("-test") for cell in cells if cell.tag} or checked_in(code)
    defined = {*re.findall(r"\bdef (\w+)", code)}
    sets = [[problem.name for problem in problems] for problems in problem_sets()] + [*map(list, exercise_sets())]
    fits = [names for names in sets if tested & {*names} or len(defined & {*names}) > len(names) / 2]
    return max(fits, key=lambda names: len((tested | defined) & {*names}), default=[])


def check_notebook(path: Path, seconds: float = Limits.seconds) -> Checked:
    """Run the notebook from top to bottom, in a new process and without changing it. A cell may use `seconds`."""
    notebook = read_notebook(path)
    if not (names := problems_in(notebook)):
        raise ValueError(f"{path.name} has no auto-graded problems. Choose an assignment from the exercises folder.")
    plan = _plan(notebook, names)
    shown = _run([(cell.source, "test" if label in names else "student") for label, cell in plan], path, seconds)
    messages, trouble, lost = {}, [], set[str]()
    for (label, cell), outputs in zip(plan, shown, strict=True):
        if label in names:
            messages[label] = _message(label, outputs, label in lost)
        elif (error := _error(outputs)) and not error.startswith("NotImplementedError"):
            trouble.append(f"{label} failed with {error}")
            lost |= {cell.tag, *names_in(cell.source).assigned} if error.startswith(STOPPED) else set()
    return Checked(messages, trouble, sum(blank_answers(notebook)))


def _plan(notebook: list[Cell], names: Sequence[str]) -> list[tuple[str, Cell]]:
    """What to run, each with a label: the learner's cells in order, and one true test for each problem."""
    plan, tests = [], {f"{name}-test": (name, Cell("code", TEST.format(name))) for name in names}
    waiting = dict(tests)
    for number, cell in enumerate(notebook, 1):
        if cell.tag in waiting:
            plan.append(waiting.pop(cell.tag))
        elif cell.tag not in tests and cell.kind == "code" and cell.source.strip():
            plan.append((f"Cell {number} ({cell.source.strip().splitlines()[0][:40]})", cell))
    return [*plan, *waiting.values()]


def _run(steps: list[tuple[str, str]], path: Path, seconds: float) -> list[list[Output]]:
    """The outputs of each source in its role. As in marking, a cell that is stopped is left out of a fresh start."""
    stopped: dict[int, list[Output]] = {}
    with closing(Pool(Setup(Limits(seconds), folder=str(path.resolve().parent)))) as pool:
        while True:
            shown: list[list[Output]] = []
            try:
                with pool.notebook({}) as runner:
                    for index, step in enumerate(steps):
                        shown.append(stopped.get(index) or runner.run(*step)["outputs"])
                return shown
            except Stopped as reason:
                advice = "a loop that never stops" if "seconds" in str(reason) else "a crash, or a huge array"
                stopped[len(shown)] = [{"ename": STOPPED, "evalue": f"the cell {reason}. Look for {advice}."}]


def _error(outputs: list[Output]) -> str:
    errors = (f"{output['ename']}: {output['evalue']}" for output in outputs if "ename" in output)
    return next(errors, "").removeprefix("CheckFailed: ")


def _message(name: str, outputs: list[Output], lost: bool) -> str:
    """The checker's reply. An answer is `lost` if the cell that should define it was stopped."""
    error = _error(outputs)
    if lost and error.startswith("○"):
        return f"✗ {name}: not checked, because its cell was stopped."
    if error:
        return error if error.startswith(("✗", "○")) else f"✗ {name}: {error}"
    texts = (output["data"]["text/plain"] if "data" in output else output["text"] for output in outputs)
    tick = re.search(rf"✓ {name}:.*", "\n".join(texts))
    return tick[0] if tick else f"✗ {name}: not checked, because its test gave no reply."
