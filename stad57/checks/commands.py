"""What a student types in an assignment: `check` and `hint`, and in a problem set `question` and `my_series`."""

from __future__ import annotations

import sys
from collections import Counter
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

from ..core.mathml import to_text
from .code.checker import check_function
from .exercises.exercise import Exercise, all_exercises
from .exercises.marking import check_exercise, task_for
from .exercises.pages import rich, statement_html, statement_text
from .problem import Problem, all_problems, find_problem
from .reply import has_reader, say

if TYPE_CHECKING:
    import pandas as pd

_hints_given: Counter[str] = Counter()


def check(function: Any, problem: str | None = None, seed: int = 0, marks: float | None = None) -> float | None:
    """Test your answer to a problem. A right one gets a tick, and a wrong one raises `CheckFailed` with the reason.

    function  In a lab, the function that you wrote. In a problem set, the problem's name, in quotes.
    problem   The problem's name, if your function has another.
    seed      Another seed tries a function on other cases.
    marks     What a problem set's problem is worth. An answer that is partly right then returns its share of them.

    Otherwise it returns None.

    >>> def monthly_changes(x):
    ...     return x[1:] - x[:-1]
    >>> check(monthly_changes)
    ✓ monthly_changes: right on all ... cases.
    """
    __tracebackhide__ = True
    namespace = sys._getframe(1).f_globals
    found = _find(problem or function, namespace)
    if isinstance(found, Exercise):
        return check_exercise(found, namespace, marks)
    check_function(function, found, seed)
    return None


def hint(function: Any) -> None:
    """Show the next hint for a problem, below those already given. Hints cost no marks. Returns nothing.

    function  The function that you are writing, or the problem's name in quotes.

    >>> hint("sample_acvf")
    Hint 1 of ...
    """
    found = _find(function, sys._getframe(1).f_globals)
    _hints_given[found.name] += 1
    shown, total = _hints_given[found.name], len(found.hints)
    lines = [f"Hint {number} of {total}. {text}" for number, text in enumerate(found.hints[:shown], 1)]
    lines.append("Run this again for the next hint." if shown < total else "That is the last hint.")
    say(to_text("\n".join(lines)), "".join(f"<p>{rich(line)}</p>" for line in lines))


def question(name: str) -> None:
    """Show a problem set's question with your own numbers, which are drawn from `student_id`. Returns nothing.

    name  The problem's name, in quotes.

    >>> student_id = "1001234567"
    >>> question("yule_walker_by_hand")
    A series of ...
    """
    __tracebackhide__ = True
    namespace = sys._getframe(1).f_globals
    task = task_for(_exercise(name), namespace)
    say(statement_text(task), statement_html(task) if has_reader() else "")


def my_series(name: str) -> pd.Series | pd.DataFrame:
    """Returns the data that a problem set's question gives you, which are drawn from `student_id`.

    name  The problem's name, in quotes.

    >>> student_id = "1001234567"
    >>> len(my_series("ar_analysis"))
    240
    """
    __tracebackhide__ = True
    series = task_for(_exercise(name), sys._getframe(1).f_globals).series
    if series is None:
        raise ValueError(f'{name} comes with no data. Run question("{name}") to see what it gives you.')
    return series.copy()


def _find(wanted: Any, namespace: dict[str, Any]) -> Problem | Exercise:
    """The problem that a name stands for, or that this is the answer to."""
    if callable(wanted) or isinstance(wanted, str) and wanted in all_problems():
        return find_problem(wanted, namespace)
    exercises = all_exercises()
    if isinstance(wanted, str) and wanted in exercises:
        return exercises[wanted]
    answered = [exercise for name, exercise in exercises.items() if name in namespace and namespace[name] is wanted]
    if len(answered) == 1:
        return answered[0]
    if answered:
        raise ValueError(f'Put the problem\'s name in quotes, as in hint("{answered[-1].name}").')
    nearest = get_close_matches(wanted[:80], [*exercises, *all_problems()], n=1) if isinstance(wanted, str) else []
    return _exercise(wanted) if exercises.keys() & nearest else find_problem(wanted, namespace)


def _exercise(name: Any) -> Exercise:
    exercises = all_exercises()
    if not isinstance(name, str) or name not in exercises:
        guess = "".join(f' Did you mean "{close}"?' for close in get_close_matches(str(name)[:80], exercises, n=1))
        raise ValueError(f"No problem set has a problem called {name!r:.80}.{guess} Give its name in quotes.")
    return exercises[name]
