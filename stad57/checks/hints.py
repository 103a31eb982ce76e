"""`hint`: help with a problem, one step at a time."""

import sys
from collections import Counter

from .problem import Function, find_problem

_given: Counter[str] = Counter()


def hint(function: Function | str) -> None:
    """Print the next hint for a problem, below those already given: `hint(sample_acvf)`. Hints cost no marks."""
    problem = find_problem(function, sys._getframe(1).f_globals)
    _given[problem.name] += 1
    shown, total = _given[problem.name], len(problem.hints)
    for number, text in enumerate(problem.hints[:shown], 1):
        print(f"Hint {number} of {total}. {text}")
    print("Run this again for the next hint." if shown < total else "That is the last hint.")
