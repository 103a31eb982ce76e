"""Run an answer on a problem's cases, and say what is wrong as a good teaching assistant would."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...core.wording import counted
from ..problem import Case, Function, Mistake, Problem, neighbours
from ..reply import CheckFailed
from . import feedback, integers
from .clock import Clock, TooSlow, processor_time
from .clues import clues
from .compare import agree, rounding_error, same_shape
from .delegation import compiled_use
from .diagnosis import locate
from .source import names_used, own_functions
from .trial import Trial, attempt, lend, no_logging

SECONDS = 5.0  # of processor time for all the cases together, and up to twice that where the reference is slow too


class Key(NamedTuple):
    """A problem's cases for one seed, the reference's results, and the seconds that it takes over a usual case."""

    cases: list[Case]
    expected: list[Any]
    seconds: float


@dataclass
class Verdict:
    """An answer's trials, which stop early if it is too slow, and the first that failed."""

    cases: list[Case]
    expected: list[Any]
    trials: list[Trial] = field(default_factory=list)
    failing: int | None = None
    delegated_to: str | None = None
    truncates: bool = False

    @property
    def passed(self) -> bool:
        return self.failing is None and not self.delegated_to

    @property
    def error(self) -> BaseException | None:
        return None if self.failing is None else self.trials[self.failing].error


def check_function(function: Function, found: Problem, seed: int) -> None:
    """Print a tick if the answer is right, and raise `CheckFailed` with the reason if it is not."""
    __tracebackhide__ = True
    if function is None:
        text = "no function has this name yet. Run the cell that defines it, which must come before its check."
        raise CheckFailed(found.name, "not attempted", text)
    if not callable(function):
        text = f"this name holds {feedback.show(function)}, not a function. Run the cell with its `def` again."
        raise CheckFailed(found.name, "wrong shape", text)
    cases, expected, usual = key_for(found, seed)
    seconds = float(np.clip(2000 * len(cases) * usual, SECONDS, 2 * SECONDS))
    problem = replace(found, atol=max(found.atol, rounding_error(expected, found)))
    verdict, lent, notes = _judge(function, problem, cases, expected, seconds), [], []

    # An answer built on an earlier, wrong one is judged again on top of a right one, so that no slip costs twice.
    if not verdict.passed and (used := _earlier_answers(function, found)):
        with _standing_in(function, used):
            second = _judge(function, problem, cases, expected, seconds)
        if second.passed:
            names = " and ".join(other.name for other in used)
            notes.append(f"It did not work with your own {names}, so a right version stood in.")
        if not second.error or isinstance(second.error, NotImplementedError) or verdict.error:
            verdict, lent = second, used
    if not verdict.passed:
        with _standing_in(function, lent) if lent else nullcontext():
            failure = _explain(function, problem, verdict)
        raise failure
    if any(trial.changed_input for trial in verdict.trials):
        notes.append("Take care: it changes an array that it was given (as x -= 1 does; x = x - 1 does not).")
    print(f"✓ {found.name}: right on all {len(cases)} cases.", *notes)


def key_for(problem: Problem, seed: int) -> Key:
    """The key for seed 0, which every plain `check` uses, is worked out once. No other is kept: it may be hidden."""
    if seed == 0:
        return deepcopy(_usual_key(problem.reference, problem.cases, 0))
    return _key(problem.reference, problem.cases, seed)


@no_logging()
def _key(reference: Function, draw: Callable[[np.random.Generator], Iterable[Case]], seed: int) -> Key:
    cases, expected, times = list(draw(np.random.default_rng(seed))), [], []
    for case in cases:
        start = processor_time()
        expected.append(attempt(reference, case).value)
        times.append(processor_time() - start)
    return Key(cases, expected, float(np.median(times)))


_usual_key = cache(_key)


@no_logging()
def _judge(function: Function, problem: Problem, cases: list[Case], expected: list[Any], seconds: float) -> Verdict:
    verdict, clock = Verdict(cases, expected), Clock(seconds)
    for index, (case, right) in enumerate(zip(cases, expected, strict=True)):
        verdict.trials.append(trial := attempt(function, case, clock, watching=problem))
        verdict.delegated_to = verdict.delegated_to or trial.delegated_to
        if verdict.failing is None and (trial.error or not agree(trial.value, right, problem)):
            verdict.failing, clock = index, Clock(seconds / 10)  # the other cases now serve only to explain it
        if isinstance(trial.error, TooSlow):
            break
    verdict.delegated_to = verdict.delegated_to or compiled_use(function, problem)
    for decimals, whole in integers.integer_twins(cases) if verdict.passed else ():
        clock = Clock(seconds)
        trial, right = attempt(function, whole, clock), attempt(problem.reference, decimals)
        # A crash is let pass: unlike a wrong number, it cannot go unnoticed.
        differs = not trial.error and not right.error and not agree(trial.value, right.value, problem)
        if differs and agree(attempt(function, decimals, clock).value, right.value, problem):
            return Verdict([whole, *cases], [right.value, *expected], [trial, *verdict.trials], 0, truncates=True)
    return verdict


def _explain(function: Function, problem: Problem, verdict: Verdict) -> CheckFailed:
    name, index, cases, trials = problem.name, verdict.failing, verdict.cases, verdict.trials
    if verdict.delegated_to or index is None:
        text = (
            f"this hands the work to {verdict.delegated_to}. That is the right tool in a project, and a good way to "
            "test yourself, but here the aim is to see how it works. Write the steps out with NumPy."
        )
        return CheckFailed(name, "delegated", text)
    trial, expected = trials[index], verdict.expected[index]
    if isinstance(trial.error, NotImplementedError):
        text = "not attempted yet. Write your code, delete the line `raise NotImplementedError()`, and run both cells."
        return CheckFailed(name, "not attempted", f"{text} For a nudge, run `hint({name})`.")
    mistake = None
    if verdict.truncates:
        mistake = Mistake("integer truncation", integers.ADVICE, function)
    elif not trial.error:
        mistake = _likeliest_mistake(problem, cases[: len(trials)], trials, index)
    slow = isinstance(trial.error, TooSlow)
    place = locate(function, problem, cases, verdict.expected, trials, named=bool(mistake) or slow)
    if trial.error and slow:
        outcome, text = "too slow", feedback.too_slow(function, trial.error)
    elif trial.error:
        outcome, text = "crashed", feedback.crash(function, problem, trial.error)
    elif mistake:
        outcome, text = "known mistake", mistake.advice
    else:
        outcome = "wrong value" if same_shape(trial.value, expected) else "wrong shape"
        text = _unnamed(function, problem, verdict, index, located=bool(place))
    rows = [text, place, feedback.side_by_side(problem, cases[index], expected, trial)]
    text = "\n".join([*filter(None, rows), f"  For a nudge, run hint({name})."])
    return CheckFailed(name, outcome, text, mistake.name if mistake else None)


def _unnamed(function: Function, problem: Problem, verdict: Verdict, index: int, located: bool) -> str:
    """What can be said about a wrong result that matches no known mistake. Clues are for when no line was found."""
    trials, actual, expected = verdict.trials, verdict.trials[index].value, verdict.expected[index]
    if index and all(not other.error and agree(other.value, trials[0].value, problem) for other in trials):
        return "it gives the same result for every input. Work from its arguments, not from outside variables."
    if not same_shape(actual, expected) or feedback.rearranged(actual, expected, problem):
        text = feedback.wrong_shape(problem, actual, expected)
    else:
        text = feedback.wrong_parts(problem, actual, expected)
        text = text if located else f"{text} {clues(function, problem, verdict.cases, actual, expected)}".strip()
    passed = f" It passed {counted(index, 'case')} first: what is different about this one?"
    return text + (passed if index and not located else "")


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
    names = {name for own in own_functions(function) for name in names_used(own.__code__)}
    return [other for other in neighbours(problem) if other.name in names]


@contextmanager
def _standing_in(function: Function, problems: list[Problem]) -> Iterator[None]:
    """For a while, give these problems' names to right answers, in the notebook that this function comes from."""
    namespace = own_functions(function)[0].__globals__
    own = {problem.name: namespace[problem.name] for problem in problems if problem.name in namespace}
    namespace.update({problem.name: lend(problem.reference) for problem in problems})
    try:
        yield
    finally:
        for problem in problems:
            del namespace[problem.name]
        namespace.update(own)
