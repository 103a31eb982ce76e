"""Run an answer on a problem's cases, and say what is wrong as a good teaching assistant would."""

import inspect
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..problem import Case, Function, Mistake, Problem, neighbours
from ..reply import CheckFailed
from . import feedback
from .clues import clues
from .compare import agree, same_shape
from .trial import Trial, attempt, lend


def check_function(function: Function, found: Problem, seed: int) -> None:
    """Print a tick if the answer is right, and raise `CheckFailed` with the reason if it is not."""
    __tracebackhide__ = True
    if function is None:
        text = "no function has this name yet. Run the cell that defines it, which must come before its check."
        raise CheckFailed(found.name, "not attempted", text)
    if not callable(function):
        text = f"this name holds {feedback.show(function)}, not a function. Run the cell with its `def` again."
        raise CheckFailed(found.name, "wrong shape", text)
    cases = list(found.cases(np.random.default_rng(seed)))
    expected = [attempt(found.reference, case).value for case in cases]
    failure, notes = _judge(function, found, cases, expected)

    # An answer built on an earlier, wrong one is judged again on top of a right one, so that no slip costs twice.
    if failure and (used := _earlier_answers(function, found)):
        with _standing_in(function.__globals__, used):
            second, notes = _judge(function, found, cases, expected)
        if second is None:
            names = " and ".join(other.name for other in used)
            notes.append(f"It did not work with your own {names}, so a right version stood in.")
        if second is None or second.outcome != "crashed" or failure.outcome == "not attempted":
            failure = second
    if failure:
        raise failure
    print(f"✓ {found.name}: right on all {len(cases)} cases.", *notes)


def _judge(
    function: Function, problem: Problem, cases: list[Case], expected: list[Any]
) -> tuple[CheckFailed | None, list[str]]:
    """The failure on the smallest case that fails, if any does, and remarks that cost no marks."""
    trials = [attempt(function, case, watching=problem) for case in cases]
    for trial in trials:
        if trial.delegated_to:
            text = (
                f"this hands the work to {trial.delegated_to}. That is the right tool in a project, and a good way to "
                "test yourself, but here the aim is to see how it works. Write the steps out with NumPy."
            )
            return CheckFailed(problem.name, "delegated", text), []
    for index, (trial, right) in enumerate(zip(trials, expected, strict=True)):
        if trial.error or not agree(trial.value, right, problem):
            return _explain(function, problem, cases, trials, index, right), []
    if any(trial.changed_input for trial in trials):
        return None, ["Take care: it changes an array that it was given (as x -= 1 does; x = x - 1 does not)."]
    return None, []


def _explain(
    function: Function, problem: Problem, cases: list[Case], trials: list[Trial], index: int, expected: Any
) -> CheckFailed:
    trial, name = trials[index], problem.name
    if isinstance(trial.error, NotImplementedError):
        text = "not attempted yet. Write your code, delete the line `raise NotImplementedError()`, and run both cells."
        return CheckFailed(name, "not attempted", f"{text} For a nudge, run hint({name}).")
    mistake = None if trial.error else _likeliest_mistake(problem, cases, trials, index)
    if trial.error:
        outcome, text = "crashed", feedback.crash(function, problem, trial.error)
    elif mistake:
        outcome, text = "known mistake", mistake.advice
    else:
        outcome = "wrong value" if same_shape(trial.value, expected) else "wrong shape"
        text = _unnamed(function, problem, cases, trials, index, expected)
    text += "\n" + feedback.side_by_side(problem, cases[index], expected, trial)
    return CheckFailed(name, outcome, f"{text}\n  For a nudge, run hint({name}).", mistake.name if mistake else None)


def _unnamed(
    function: Function, problem: Problem, cases: list[Case], trials: list[Trial], index: int, expected: Any
) -> str:
    """What can be said about a wrong result that matches no known mistake."""
    actual = trials[index].value
    if index and all(not other.error and agree(other.value, trials[0].value, problem) for other in trials):
        return "it gives the same result for every input. Work from its arguments, not from outside variables."
    if same_shape(actual, expected) and not feedback.swapped(actual, expected, problem):
        text = clues(function, problem, cases, actual, expected)
    else:
        text = feedback.wrong_shape(problem, actual, expected)
    return text + (f" It passed {index} case(s) first: what is different about this one?" if index else "")


def _likeliest_mistake(problem: Problem, cases: list[Case], trials: list[Trial], failing: int) -> Mistake | None:
    """The known mistake that matches the answer on the failing case, and on the most of the others.

    A few cases may differ, because a wrong recursion can magnify rounding errors.
    """

    def matches(mistake: Mistake, index: int) -> bool | None:
        wrong, trial = attempt(mistake.function, cases[index]), trials[index]
        return None if wrong.error or trial.error else agree(trial.value, wrong.value, problem)

    def share(mistake: Mistake) -> float:
        verdicts = [matches(mistake, index) for index in range(len(cases))]
        return verdicts.count(True) / (len(cases) - verdicts.count(None))

    shares = {mistake: share(mistake) for mistake in problem.mistakes if matches(mistake, failing)}
    return max((mistake for mistake in shares if shares[mistake] >= 0.75), key=shares.__getitem__, default=None)


def _earlier_answers(function: Function, problem: Problem) -> list[Problem]:
    """The assignment's other problems whose functions this one calls, directly or through the student's helpers."""
    if not inspect.isfunction(function):
        return []
    home, codes = function.__globals__, [function.__code__]
    names: set[str] = set()
    while codes:
        code = codes.pop()
        codes += filter(inspect.iscode, code.co_consts)
        for name in set(code.co_names) - names:
            names.add(name)
            if inspect.isfunction(helper := home.get(name)) and helper.__globals__ is home:
                codes.append(helper.__code__)
    return [other for other in neighbours(problem) if other.name in names]


@contextmanager
def _standing_in(namespace: dict[str, Any], problems: list[Problem]) -> Iterator[None]:
    """For a while, give these problems' names to right answers."""
    own = {problem.name: namespace[problem.name] for problem in problems if problem.name in namespace}
    namespace.update({problem.name: lend(problem.reference) for problem in problems})
    try:
        yield
    finally:
        for problem in problems:
            del namespace[problem.name]
        namespace.update(own)
