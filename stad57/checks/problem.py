"""What a problem is, and how one is found by name."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np

from ..core.discovery import OWN, UNITS, content_modules, own_modules

CONTENT = (UNITS, OWN)  # the packages that hold right answers

Function = Callable[..., Any]
Case = tuple[Any, ...]


@dataclass(frozen=True)
class Mistake:
    """A slip that students make: a short name for reports, what to tell them, and a function that makes it."""

    name: str
    advice: str
    function: Function


@dataclass(frozen=True)
class Problem:
    """One auto-graded function.

    reference  A right answer. It gives the problem its name and its arguments.
    returns    What the answer must return, in words that complete "It should return …".
    cases      Yields tuples of arguments from a random generator, the smallest first.
    hints      From a nudge to nearly the method.
    mistakes   Wrong answers that the checker can name. The tests use them as mutants.
    bans       Names of functions and classes in stad57 or statsmodels that would do the work. With a prefix, as in
               "scipy.jarque_bera" or "pandas.ewm", a name in that library, if the answer itself uses it.
    allows     Names that may be called even though they use a banned function inside.
    rtol       The error accepted, relative to the largest expected value.
    atol       The error accepted in absolute terms. For a simulation, make it six standard errors.
    parts      A name for each part of a result that is a tuple, such as ("phi", "sigma2"), for replies to use.
    """

    reference: Function
    returns: str
    cases: Callable[[np.random.Generator], Iterable[Case]]
    hints: Sequence[str]
    mistakes: Sequence[Mistake]
    bans: Collection[str] = ()
    allows: Collection[str] = ()
    rtol: float = 1e-6
    atol: float = 1e-12
    parts: Sequence[str] = ()

    @property
    def name(self) -> str:
        return self.reference.__name__


def problem_sets() -> Iterator[Sequence[Problem]]:
    """The problems of each assignment in turn."""
    yield from (module.PROBLEMS for module in _modules(*own_modules()) if hasattr(module, "PROBLEMS"))


@cache
def _modules(*own: str) -> list[ModuleType]:
    """Every check needs these, so the units are searched again only if an instructor's `own` modules are others."""
    return content_modules("problems")


def all_problems() -> dict[str, Problem]:
    return {problem.name: problem for problems in problem_sets() for problem in problems}


def find_problem(function: Any, namespace: dict[str, Any]) -> Problem:
    """The problem with this name, or named like this function or like a variable in `namespace` that holds it."""
    problems = all_problems()
    own = function if isinstance(function, str) else getattr(function, "__name__", "")
    for name in (own, *(key for key, value in namespace.items() if value is function)):
        if name in problems:
            return problems[name]
    if not own:
        raise ValueError("Pass the function itself, with no brackets after its name: for example, check(sample_acvf).")
    guess = "".join(f" Did you mean {close}?" for close in get_close_matches(own, problems, n=1))
    raise ValueError(f"No problem is called {own}.{guess} Keep the function's name as the assignment gives it.")


def neighbours(problem: Problem) -> list[Problem]:
    """The other problems of the same assignment."""
    return [other for problems in problem_sets() if problem in problems for other in problems if other is not problem]
