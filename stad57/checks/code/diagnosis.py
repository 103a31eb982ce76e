"""Say which line of a wrong answer is at fault, and what kind of slip it holds."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from ..problem import Case, Function, Problem
from .clock import processor_time
from .compare import agree, parts
from .edits import Edit
from .reading import lines_behind, suspects
from .repair import Repair, Search
from .source import Program
from .trial import Trial

# Seconds of processor time for the search, for a student who is waiting: in full, and where the cause is known already.
ALONE, BRIEF = 2.2, 0.4
IN_CLASS = 0.04  # for a whole notebook under a grader, which has hundreds to run and gives each a process of its own
_spent_in_class: list[float] = []


def _quote(program: Program, numbers: Iterable[int]) -> str:
    rows = []
    for line in map(program.line, sorted(numbers)):
        helper = f", in {line.function}" if line.function != program.trees[0].name else ""
        rows.append(f"\n  line {line.number}{helper}:  {line.text}")
    return "".join(rows)


def _point(program: Program, edits: Sequence[Edit]) -> str:
    """Each line, with the words for its slips below it."""
    words: dict[tuple[int, ...], dict[str, None]] = {}
    for edit in sorted(edits, key=lambda edit: edit.lines):
        words.setdefault(edit.lines[:4], {})[edit.words] = None
    return "".join(f"{_quote(program, lines)}\n{' '.join(sentences)}" for lines, sentences in words.items())


def _describe(program: Program, repair: Repair) -> str:
    here = _point(program, repair.edits)
    if repair.mistake:
        return f"There seem to be two slips. One is here:{here}\nWith that mended, {repair.mistake.advice}"
    if not repair.whole:
        return f"There is more than one slip. A small change here makes more of it right:{here}"
    if len(repair.edits) > 1:
        return f"Two small changes would make it right:{here}"
    rivals = [edit for edit in repair.rivals if set(edit.lines).isdisjoint(repair.edits[0].lines)]
    if rivals:
        return f"One small change, in either place, would make it right:{_point(program, [*repair.edits, rivals[0]])}"
    return f"One small change would make it right:{here}"


def locate(
    function: Function, problem: Problem, cases: list[Case], expected: list[Any], trials: list[Trial], named: bool
) -> str:
    """Where to look, or "" if that cannot be told. If the cause is `named` already, only a plain repair is added."""
    in_class = os.environ.get("NBGRADER_EXECUTION", "validate") != "validate"
    if in_class and named:
        return ""
    start, program = processor_time(), Program(function)
    failing = next(i for i, trial in enumerate(trials) if trial.error or not agree(trial.value, expected[i], problem))
    seconds = IN_CLASS - sum(_spent_in_class) if in_class else BRIEF if named else ALONE
    suspect = next(suspects(program, any(trial.changed_input for trial in trials)), None)
    if suspect and suspect.slip == "caret":  # it binds less tightly than +, so the tree is not what was meant
        return f"Look at this line:{_point(program, [suspect])}"
    repair = Search(program, problem, cases, expected).find(failing, seconds, thorough=not in_class)
    if in_class:
        _spent_in_class.append(processor_time() - start)
    if named and repair and (len(repair.edits) > 1 or repair.rivals or not repair.whole or repair.edits[0].cost > 2.5):
        repair = None
    if repair and repair.whole:
        return _describe(program, repair)
    if suspect:
        return f"Look at this line:{_point(program, [suspect])}"
    if repair:
        return _describe(program, repair)
    pairs = [parts(trial.value, right) or [] for trial, right in zip(trials, expected, strict=False)]
    if not named and all(pairs):
        wrong = [not all(agree(a, e, problem) for a, e in column) for column in zip(*pairs, strict=False)]
        if 0 < len(lines := lines_behind(program, wrong)) <= 3:
            return f"The rest is right, so start with what only that part depends on:{_quote(program, lines)}"
    return ""
