"""The words for what went wrong on one case."""

import inspect
import linecache
import traceback
from collections import Counter
from itertools import permutations
from types import FrameType
from typing import Any

import numpy as np

from ...core.wording import counted
from ..problem import Case, Function, Problem
from .compare import agree, numbers, parts, same_shape, wrong_in
from .trial import Trial

ADVICE: dict[type[BaseException], str] = {
    IndexError: "Positions count from 0, so an array of n values ends at n − 1. Is an argument short or empty?",
    UnboundLocalError: "A variable is used before it has a value. Does the line that sets it run in this case?",
    NameError: "Check the spelling, and run the cell that defines or imports that name. The set-up cell comes first.",
    ZeroDivisionError: "Look for a divisor that is 0 in this case.",
    RecursionError: "The function calls itself without end. Check the case that should stop it.",
    np.linalg.LinAlgError: "Print the matrix. It must be square, and no row may be a mixture of the others.",
}
PHRASES = {
    "(0,)": "One array is empty. A slice x[:-h] is empty when h is 0; x[: len(x) - h] is not.",
    "slice indices must be": "A position must be an integer: / always gives a float, and // does not.",
    "only integers, slices": "A position must be an integer: / always gives a float, and // does not.",
    "converted to Python scalars": "This wants one number and got an array. Use np.log for math.log, and so on.",
    "empty sequence": "A list here is empty in this case. Deal with that before taking its max or min.",
    "zero-size array": "An array here is empty in this case. Deal with that before taking its max or min.",
    "broadcast": "Two arrays have different lengths. Print their shapes: a slice a:b stops before b.",
    "mismatch in its core dimension": "The two sides of @ have different lengths. A slice a:b stops before b.",
    "not aligned": "The two sides of a product have different lengths. A slice a:b stops before b.",
    "bitwise_xor": "In Python a power is written **, not ^ as in R.",
    "for ^": "In Python a power is written **, not ^ as in R.",
    "is not callable": "Round brackets call a function. Index with x[i], and write * for every product.",
    "cannot be interpreted as an integer": "A count must be an integer: / always gives a float, and // does not.",
    "truth value of an array": "An `if` needs one True or False. Use len(a), np.all(…) or np.any(…).",
    "'numpy.ndarray' object has no attribute": "The checker passes NumPy arrays, not lists or pandas Series.",
}


def show(value: Any) -> str:
    """A value, short enough to read."""
    if isinstance(value, tuple):
        return "(" + ", ".join(map(show, value[:6])) + (", …)" if len(value) > 6 else ")")
    if isinstance(value, bool | np.bool_):
        return str(bool(value))
    array = numbers(value)
    if array is None:
        return repr(value)[:150]
    if array.ndim == 0:
        return f"{array.real if abs(array.imag) <= 1e-12 * abs(array.real) or np.isnan(array) else array:.7g}"
    limit = 8 if array.ndim == 1 else 4
    more = f", … {len(array)} in all" if len(array) > limit else ""
    return "[" + ", ".join(map(show, array[:limit])) + more + "]"


def call(problem: Problem, case: Case) -> str:
    """The case, written as a call."""
    names = inspect.signature(problem.reference).parameters
    return f"{problem.name}({', '.join(f'{name}={show(value)}' for name, value in zip(names, case, strict=False))})"


def side_by_side(problem: Problem, case: Case, expected: Any, trial: Trial) -> str:
    """The call, what it should give, what it gave, and anything that it printed."""
    rows = {"For": call(problem, case), "expected": show(expected)}
    if trial.error is None:
        rows["yours"] = show(trial.value)
    if trial.printed.strip():
        rows["printed"] = " | ".join(trial.printed.strip().splitlines()[-4:])
    return "\n".join(f"  {label:>8}  {text}" for label, text in rows.items())


def _own_frames(function: Function, error: BaseException) -> list[tuple[FrameType, int]]:
    """The student's own lines that were running, the innermost last."""
    frames = list(traceback.walk_tb(error.__traceback__))[1:]
    home = getattr(inspect.unwrap(function), "__globals__", None) or (frames[0][0].f_globals if frames else None)
    return [(frame, line) for frame, line in frames if frame.f_globals is home]


def _last_line(function: Function, error: BaseException) -> str:
    for frame, line in _own_frames(function, error)[-1:]:
        source = linecache.getline(frame.f_code.co_filename, line).strip()
        return f"\n  at line {line}, in {frame.f_code.co_name}:  {source}"
    return ""


def too_slow(function: Function, error: BaseException) -> str:
    """Why an answer may have run out of time."""
    text = "it was too slow, so it was stopped after a few seconds."
    running = Counter(frame.f_code.co_name for frame, _ in _own_frames(function, error))
    for name, depth in running.items():
        if depth > 2 and name.isidentifier():
            return (
                f"{text} `{name}` calls itself, and so works out the same values again and again. Keep them in a list."
            )
    advice = "Look for a `while` whose test never turns false, or for work that is repeated on every pass of a loop."
    return f"{text} It had reached this line:{_last_line(function, error)}\n{advice}"


def crash(function: Function, problem: Problem, error: BaseException) -> str:
    """The error, the student's own line that led to it, and the usual cause."""
    frames = list(traceback.walk_tb(error.__traceback__))[1:]
    if not frames and isinstance(error, TypeError):
        arguments = ", ".join(inspect.signature(problem.reference).parameters)
        return f"it could not be called ({error}). Its first line should be def {problem.name}({arguments}):"
    text = f"it crashed with {type(error).__name__}: {str(error)[:300]}"
    text += _last_line(function, error)
    advice = [words for phrase, words in PHRASES.items() if phrase in str(error)]
    advice += [words for kind, words in ADVICE.items() if isinstance(error, kind)]
    return "\n".join([text, *advice[:1]])


def _describe(value: Any) -> str:
    if isinstance(value, tuple):
        return f"{counted(len(value), 'part')}: " + ", then ".join(map(_describe, value[:4]))
    array = numbers(value)
    if array is None:
        return "text" if isinstance(value, str) else f"a {type(value).__name__}"
    if array.ndim > 1:
        return f"a {' × '.join(map(str, array.shape))} array"
    return counted(array.size, "value") if array.ndim else "a single value"


def _part_names(problem: Problem, count: int) -> list[str]:
    named = len(problem.parts) == count
    return [f"`{problem.parts[index]}`" if named else f"part {index + 1} of {count}" for index in range(count)]


def _are(names: list[str]) -> str:
    return f"{names[0]} is" if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]} are"


def wrong_parts(problem: Problem, actual: Any, expected: Any) -> str:
    """Which parts are wrong, given that the shape is right."""
    verdicts = list(wrong_in(actual, expected, problem))
    names = list(zip(_part_names(problem, len(verdicts)), verdicts, strict=True))
    wrong, right = [name for name, bad in names if bad], [name for name, bad in names if not bad]
    if len(verdicts) == 1 or not wrong:
        return "wrong value."
    return f"{_are(wrong)} wrong" + (f", though {_are(right)} right here." if right else ".")


def rearranged(actual: Any, expected: Any, problem: Problem) -> str:
    """How the right numbers have been put in the wrong places, if that is all that is wrong."""
    if not isinstance(expected, tuple):
        return ""
    if len(expected) <= 5 and any(agree(actual, order, problem) for order in permutations(expected)):
        return "the right parts in the wrong order."
    table = numbers(actual)
    if table is not None and table.ndim == 2 and agree(table.T, expected, problem):
        return "every number is right, but each part is a column of your result, and should be an array of its own."
    return ""


def wrong_shape(problem: Problem, actual: Any, expected: Any) -> str:
    """How the answer's shape differs."""
    if actual is None:
        return f"it returned nothing. Printing is not returning: end with a `return` line that gives {problem.returns}."
    if how := rearranged(actual, expected, problem):
        return f"{how} It should return {problem.returns}."
    pairs = parts(actual, expected) or []
    for name, (a, e) in zip(_part_names(problem, len(pairs)), pairs, strict=True):
        if len(pairs) > 1 and not same_shape(a, e):
            sizes = f"Here {name} is {_describe(e)}; yours is {_describe(a)}."
            break
    else:
        sizes = f"Here that is {_describe(expected)}; yours is {_describe(actual)}."
    return f"wrong shape. It should return {problem.returns}. {sizes}"
