"""What a student types in an assignment."""

from __future__ import annotations

import sys

from .code.checker import check_function
from .problem import Function, find_problem


def check(function: Function, problem: str | None = None, seed: int = 0) -> None:
    """Test your answer to an assignment's problem: `check(sample_acvf)`.

    Prints a tick if it is right, and raises `CheckFailed` with the reason if it is not. The problem is found by the
    function's name unless `problem` names it. Another `seed` draws other cases.
    """
    __tracebackhide__ = True
    check_function(function, find_problem(problem or function, sys._getframe(1).f_globals), seed)
