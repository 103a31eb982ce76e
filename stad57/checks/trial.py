"""Run an answer on one case: quietly, on a copy of the arguments, and watching which libraries it calls."""

import inspect
import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from copy import deepcopy
from dataclasses import dataclass
from io import StringIO
from types import FrameType
from typing import Any

import numpy as np
import pandas as pd

from .compare import settle
from .problem import CONTENT, Case, Function, Problem


@dataclass(frozen=True)
class Trial:
    """What happened when a function was called once."""

    value: Any
    error: BaseException | None
    printed: str
    changed_input: bool
    delegated_to: str | None


def lend(function: Function) -> Function:
    """A function that an answer may call whatever the problem bans."""

    def lent(*args: Any, **kwargs: Any) -> Any:
        trace = sys.gettrace()
        sys.settrace(None)
        try:
            return function(*(np.asarray(a) if isinstance(a, list | pd.Series) else a for a in args), **kwargs)
        finally:
            sys.settrace(trace)

    return lent


def _module(frame: FrameType) -> str:
    name = str(frame.f_globals.get("__name__"))
    return name if name.startswith(("stad57.", "statsmodels.")) else ""


def _name(frame: FrameType) -> str:
    """The function that is running or, for a constructor, its class."""
    if frame.f_code.co_name == "__init__" and "self" in frame.f_locals:
        return type(frame.f_locals["self"]).__name__
    return frame.f_code.co_qualname


def _names(frame: FrameType) -> set[str]:
    return set(_name(frame).split("."))


def _entry(frame: FrameType) -> FrameType:
    """The library call that the answer itself made, on the way to this frame."""
    entry, caller = frame, frame.f_back
    while caller and caller.f_code is not attempt.__code__:
        if _module(caller) and caller.f_code.co_name != "wrapper":  # statsmodels wraps some functions
            entry = caller
        caller = caller.f_back
    return entry


@contextmanager
def _watch(problem: Problem | None, found: list[str]) -> Iterator[None]:
    """Note banned calls as they happen. Unlike a search of the source, this sees through aliases and helpers."""

    def on_call(frame: FrameType, event: str, arg: Any) -> None:
        module = _module(frame)
        if found or not problem or not module or not frame.f_code.co_flags & inspect.CO_OPTIMIZED:
            return  # the flag marks a function, as against a module or class that is being imported
        if module.startswith(CONTENT) or not _names(frame).isdisjoint(problem.bans):
            entry = _entry(frame)
            if _names(entry).isdisjoint(["<module>", *problem.allows]):
                found.append(f"{_name(entry)} from {_module(entry).partition('.')[0]}")

    previous = sys.gettrace()
    sys.settrace(on_call if problem else previous)
    try:
        yield
    finally:
        sys.settrace(previous)


@contextmanager
def _quiet(printed: StringIO) -> Iterator[None]:
    """Keep everything off stderr, where nbgrader takes any text as a failure."""
    level = logging.root.manager.disable
    logging.disable()
    try:
        with redirect_stdout(printed), redirect_stderr(StringIO()), warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logging.disable(level)


def attempt(function: Function, case: Case, watching: Problem | None = None) -> Trial:
    """Call the function on a copy of the case, with an eye on the bans of the problem `watching`."""
    args, printed, value, error = deepcopy(case), StringIO(), None, None
    found: list[str] = []
    with _quiet(printed), _watch(watching, found):
        try:
            value = settle(function(*args))
        except (Exception, SystemExit) as raised:
            error = raised
    changed = any(isinstance(a, np.ndarray) and a.tobytes() != b.tobytes() for a, b in zip(case, args, strict=True))
    return Trial(value, error, printed.getvalue()[-400:], changed, found[0] if found else None)
