"""Where to look in a wrong answer that matches no known mistake.

The checker does what a patient tutor would: it compares the numbers for a pattern, and tries simpler inputs to see
which of them the answer gets right. Every clue states something that was observed.
"""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..problem import Case, Function, Problem
from .clock import Clock
from .compare import agree, close, numbers, parts, same_shape
from .trial import attempt

Change = Callable[[Any], Any]
Values = NDArray[Any]

# Ways to make an argument simpler: the kind of value, the change, what it then is, and where to look if the answer is
# then right. They go by kind and not by name, since one name means different things in different problems.
SIMPLER: list[tuple[str, Change, str, str]] = [
    ("series", lambda v: v - v.mean(axis=0), "has mean 0", "where its mean comes in"),
    ("coefficients", lambda v: v[:1], "has one coefficient", "how the later ones meet their lags"),
    ("coefficients number", lambda v: v * 0, "is 0", "the terms that use it"),
    ("number", lambda v: v**0, "is 1", "its power, and the terms that vanish or stay the same at 1"),
    ("count", lambda v: 1, "is 1", "what changes as it grows"),
    ("count", lambda v: 0, "is 0", "the steps that use it"),
]
TRANSFORMS: dict[str, Change] = {
    "the square of the right value": np.square,
    "the square root of the right value": np.sqrt,
    "1 divided by the right value": np.reciprocal,
    "1 minus the right value": lambda e: 1 - e,
}


def _flat(value: Any) -> Values:
    return np.ravel(np.array(numbers(value)))


def _in_one_case(actual: Any, expected: Any, problem: Problem) -> Iterator[str]:
    """How the wrong values relate to the right ones, in the case that the student is shown."""
    a, e = _flat(actual), _flat(expected)
    right = close(a, e, problem.rtol, problem.atol)
    if np.isnan(e).any() and not np.array_equal(np.isnan(a), np.isnan(e)):
        yield "Its missing values (NaN) are not in the same places as the expected ones."
    if not np.isfinite(a[~right]).all():
        yield "It holds NaN or infinity: look for 0/0, an empty slice, or the root or log of a negative number."
    if np.ndim(expected) and np.any(a != 0) and np.all(a == np.round(a)) and close(a, np.trunc(e.real), 0, 0).all():
        yield "The decimals are cut off, as happens in an array of integers. Start from np.zeros(n)."
    if any(close(a, e.round(digits), 0, 1e-12).all() for digits in range(2, 7)):
        yield "It is the right answer rounded. Return full precision, and round only when you print."
    if agree(-a, e, problem):
        yield "Every sign is the opposite of what it should be."
    if agree(a[::-1], e, problem):
        yield "The values are right, but in reverse order."
    if np.ndim(expected) > 1 and agree(np.swapaxes(a.reshape(np.shape(expected)), -1, -2), expected, problem):
        yield "Its rows and columns are swapped: it is the transpose of the right matrix."
    yield from _by_a_constant(a, e, problem)
    if np.ndim(expected) == 1 and len(set(e[1:-1])) > 1:
        if agree(a[1:], e[:-1], problem):
            yield "The right values are there, one position too late. Look at an index or the start of a loop."
        if agree(a[:-1], e[1:], problem):
            yield "The right values are there, one position too early. Look at an index or the start of a loop."
    if np.ndim(expected) == 1 and right[0]:
        yield f"It is right before position {right.argmin()} (counting from 0), so look at how that value is made."
    if np.ndim(expected) == 1 and len(e) > 2 and right[1:].all():
        yield "Only the first value is wrong."


def _by_a_constant(a: Values, e: Values, problem: Problem) -> Iterator[str]:
    """One factor, or one added term, that turns all the right values into the wrong ones."""
    usable = np.isfinite(e) & (e != 0)
    if usable.sum() > 1:
        ratio, gap = (a / e)[usable][0], (a - e)[usable][0]
        if ratio not in (0, 1) and close(a, e * ratio, problem.rtol, 0).all():
            yield f"Every value is {ratio.real:.5g} times what it should be, so look at a divisor or a factor."
        if abs(gap) > problem.atol and agree(a - e, np.where(np.isnan(e), np.nan, gap), problem):
            size = f"{abs(gap):.5g} too {'high' if gap.real > 0 else 'low'}"
            yield f"Every value is {size}, so look at a term that is added or subtracted."


@dataclass(frozen=True)
class Experiment:
    """One part of a wrong answer, to be tried on the problem's cases and on altered copies of them."""

    function: Function
    problem: Problem
    cases: list[Case]
    part: int
    clock: Clock

    def kind(self, position: int) -> str:
        """What sort of argument this is, judged by the values that it takes."""
        values = [np.asarray(case[position]) for case in self.cases if position < len(case)]
        if not values or values[0].dtype.kind not in "if":
            return "other"
        if values[0].ndim == 0:
            return "count" if values[0].dtype.kind == "i" else "number"
        return "series" if max(map(np.size, values)) > 60 else "coefficients"

    def outcome(self, case: Case) -> tuple[Any, Any] | None:
        """The answer's part (None if it gives none) and the right one. None if the case has no right answer."""
        right = attempt(self.problem.reference, case)
        if right.error:
            return None
        value = None if self.clock.stopped else attempt(self.function, case, self.clock).value
        actual = value if same_shape(value, right.value) else None
        return (parts(actual, right.value) or [(None, part) for part in right.value])[self.part]

    def altered(self, position: int, change: Change) -> Iterator[tuple[Case, tuple[Any, Any]]]:
        """Each case, and the outcome when one of its arguments is changed."""
        for case in self.cases[:8]:
            new = attempt(change, (case[position],))
            if not new.error and (outcome := self.outcome((*case[:position], new.value, *case[position + 1 :]))):
                yield case, outcome

    def mended_by(self, position: int, change: Change) -> bool:
        """Whether the change makes the answer right every time, and not merely because the result is then 0."""
        telling = 0
        for _, (actual, expected) in self.altered(position, change):
            if not agree(actual, expected, self.problem):
                return False
            telling += bool(np.any(np.abs(_flat(expected)) > self.problem.atol))
        return telling >= 3

    def ignores(self, position: int) -> bool:
        """Whether a change to this argument moves the right answer, and never the student's."""
        telling = 0
        for case, (actual, expected) in self.altered(position, _nudge):
            before = self.outcome(case)
            if before is None or before[0] is None or not agree(actual, before[0], self.problem):
                return False
            telling += not agree(expected, before[1], self.problem)
        return telling >= 3

    def in_every_case(self) -> Iterator[str]:
        """A relation that one number alone could not show, since it takes several cases to rule out chance."""
        pairs = [pair for pair in map(self.outcome, self.cases) if pair]
        if any(actual is None for actual, _ in pairs):
            return
        a, e = (np.concatenate([_flat(value) for value in side]) for side in zip(*pairs, strict=True))
        yield from _by_a_constant(a, e, self.problem)
        for words, transform in TRANSFORMS.items():
            if all(agree(actual, transform(_flat(expected)), self.problem) for actual, expected in pairs):
                yield f"Each value is {words}."

    def by_argument(self) -> str:
        """What altering each argument reveals, if anything."""
        mends = []
        for position, name in enumerate(inspect.signature(self.problem.reference).parameters):
            if self.ignores(position):
                return f"Changing {name} has no effect on it, and should have."
            for kinds, change, state, place in SIMPLER:
                if self.kind(position) in kinds.split() and self.mended_by(position, change):
                    mends.append((f"when {name} {state}", place))
                    break
        if not mends:
            return ""
        place = mends[0][1] if len(mends) == 1 else "the terms where these meet"
        return f"It is right {', or '.join(condition for condition, _ in mends)}, so look at {place}."


def _nudge(value: Any) -> Any:
    """Numbers moved a little, each by its own share. Counts and orders stay, since not every one is allowed."""
    if np.asarray(value).dtype.kind != "f":
        raise TypeError
    return value * (0.9 + 0.05 * np.cos(np.arange(np.size(value)))).reshape(np.shape(value))


def clues(function: Function, problem: Problem, cases: list[Case], actual: Any, expected: Any) -> str:
    """A pattern in the values of the first wrong part, and the argument at fault, as far as they show."""
    pairs = parts(actual, expected) or []
    part, (a, e) = next((index, pair) for index, pair in enumerate(pairs) if not agree(*pair, problem))
    if isinstance(e, str | bool | np.bool_):
        return ""
    experiment = Experiment(function, problem, cases, part, Clock(0.4))
    with np.errstate(all="ignore"):
        pattern = next(_in_one_case(a, e, problem), "") or next(experiment.in_every_case(), "")
        # A result that is NaN or infinite does not respond to any argument, so altering them would mislead.
        cause = experiment.by_argument() if np.isfinite(_flat(a)[np.isfinite(_flat(e))]).all() else ""
    return f"{pattern} {cause}".strip()
