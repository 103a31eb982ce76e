"""Notice when an answer hands its work to a library function that the problem bans.

A bare name bans that function, method or class of stad57 and statsmodels, however deep the call. A name with a prefix,
such as "scipy.jarque_bera" or "pandas.ewm", bans it only where the answer itself uses it.
"""

import inspect
import sys
from collections.abc import Iterator
from types import CodeType, FrameType, ModuleType
from typing import Any

from ..problem import CONTENT, Function, Problem
from .source import names_used, own_functions

COURSE = ("stad57", "statsmodels")
LIBRARIES = {"stad57": "stad57", "statsmodels": "statsmodels", "scipy": "SciPy", "pandas": "pandas", "numpy": "NumPy"}


def library(frame: FrameType) -> str:
    """The library whose code is running in this frame, or "" if the code is the answer's."""
    name = str(frame.f_globals.get("__name__")).partition(".")[0]
    return name if name in LIBRARIES else ""


def _name(frame: FrameType) -> str:
    """The function that is running or, for a constructor, its class."""
    if frame.f_code.co_name == "__init__" and "self" in frame.f_locals:
        return type(frame.f_locals["self"]).__name__
    return frame.f_code.co_qualname


def _names(frame: FrameType) -> set[str]:
    return set(_name(frame).split("."))


class Watch:
    """Notes the first banned call. Unlike a search of the source, this sees through aliases and helpers."""

    def __init__(self, problem: Problem, caller: CodeType) -> None:
        self.problem, self.caller = problem, caller
        self.prefixes = {ban.partition(".")[0] for ban in problem.bans if "." in ban}
        self.found: str | None = None

    def called(self, frame: FrameType, package: str) -> None:
        if self.found or not frame.f_code.co_flags & inspect.CO_OPTIMIZED:
            return  # the flag marks a function, as against a module or class that is being imported
        if package in COURSE:
            self.found = self._at_any_depth(frame)
        if package in self.prefixes and not self.found:
            self.found = self._directly(frame, package)

    def _at_any_depth(self, frame: FrameType) -> str | None:
        if not frame.f_globals["__name__"].startswith(CONTENT) and _names(frame).isdisjoint(self.problem.bans):
            return None
        entry, caller = frame, frame.f_back  # climb to the call that the answer itself made
        while caller and caller.f_code is not self.caller:
            if library(caller) in COURSE and caller.f_code.co_name != "wrapper":  # statsmodels wraps some functions
                entry = caller
            caller = caller.f_back
        allowed = not _names(entry).isdisjoint(["<module>", *self.problem.allows])
        return None if allowed else f"{_name(entry)} from {library(entry)}"

    def _directly(self, frame: FrameType, package: str) -> str | None:
        caller = frame.f_back
        while caller and library(caller) == package and "<locals>" in caller.f_code.co_qualname:  # a decorator
            caller = caller.f_back
        if caller is None or (library(caller) and caller.f_code is not self.caller):
            return None
        names = _names(frame)
        if "self" in frame.f_locals:
            names.add(type(frame.f_locals["self"]).__name__)
        for name in sorted(names):
            name = name.removesuffix("_gen").removesuffix("_frozen")  # scipy.stats.norm is an instance of norm_gen
            if f"{package}.{name}" in self.problem.bans:
                return f"{name} from {LIBRARIES[package]}"
        return None


def compiled_use(function: Function, problem: Problem) -> str | None:
    """A banned function or class that the answer refers to, and that cannot be watched as it is compiled."""
    for value in _referred_to(function):
        code = value.__init__ if inspect.isclass(value) else value
        if callable(value) and not inspect.isfunction(code):
            name = getattr(value, "__name__", None)
            special = name in vars(sys.modules.get("scipy.special", sys))  # its functions record no module
            package = str(getattr(value, "__module__", "scipy" if special else "")).partition(".")[0]
            if not inspect.ismethod(value) and (name if package in COURSE else f"{package}.{name}") in problem.bans:
                return f"{name} from {LIBRARIES.get(package, package)}"
    return None


def _referred_to(function: Function) -> Iterator[Any]:
    """Whatever the answer and its helpers name: a global, something imported, or an attribute of a module."""
    yield function
    for own in own_functions(function):
        names, seen = names_used(own.__code__), set()
        spaces: list[dict[str, Any]] = [own.__globals__, sys.modules]
        while spaces:
            space = spaces.pop()
            for value in [space[name] for name in names if name in space]:
                yield value
                if isinstance(value, ModuleType) and value not in seen:
                    seen.add(value)
                    spaces.append(vars(value))
