"""The words for what went wrong on one case."""

import inspect
import linecache
import traceback
from typing import Any

import numpy as np

from ..problem import Case, Function, Problem
from .compare import agree, numbers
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


def crash(function: Function, problem: Problem, error: BaseException) -> str:
    """The error, the student's own line that led to it, and the usual cause."""
    frames = list(traceback.walk_tb(error.__traceback__))[1:]
    if not frames and isinstance(error, TypeError):
        arguments = ", ".join(inspect.signature(problem.reference).parameters)
        return f"it could not be called ({error}). Its first line should be def {problem.name}({arguments}):"
    text = f"it crashed with {type(error).__name__}: {str(error)[:300]}"
    home = getattr(inspect.unwrap(function), "__globals__", None) or (frames[0][0].f_globals if frames else None)
    for frame, line in [(frame, line) for frame, line in frames if frame.f_globals is home][-1:]:
        source = linecache.getline(frame.f_code.co_filename, line).strip()
        text += f"\n  at line {line}, in {frame.f_code.co_name}:  {source}"
    advice = [words for phrase, words in PHRASES.items() if phrase in str(error)]
    advice += [words for kind, words in ADVICE.items() if isinstance(error, kind)]
    return "\n  ".join([text, *advice[:1]])


def _describe(value: Any) -> str:
    if isinstance(value, tuple):
        return f"{len(value)} part(s): " + ", then ".join(map(_describe, value[:4]))
    array = numbers(value)
    if array is None:
        return "text" if isinstance(value, str) else f"a {type(value).__name__}"
    if array.ndim > 1:
        return f"a {' × '.join(map(str, array.shape))} array"
    return f"{array.size} value(s)" if array.ndim else "a single value"


def swapped(actual: Any, expected: Any, problem: Problem) -> bool:
    """Whether the answer has the right parts, in reverse order."""
    return isinstance(expected, tuple) and agree(actual, expected[::-1], problem)


def wrong_shape(problem: Problem, actual: Any, expected: Any) -> str:
    """How the answer's shape differs."""
    if actual is None:
        return f"it returned nothing. Printing is not returning: end with a `return` line that gives {problem.returns}."
    if swapped(actual, expected, problem):
        return f"the right parts in the wrong order. It should return {problem.returns}."
    sizes = f"Here that is {_describe(expected)}; yours is {_describe(actual)}."
    return f"wrong shape. It should return {problem.returns}. {sizes}"
