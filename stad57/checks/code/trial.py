"""Run an answer on one case: quietly, on a copy of the arguments, and watching which libraries it calls."""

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

from ..problem import Case, Function, Problem
from .compare import settle
from .delegation import Watch, compiled_use, library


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


@contextmanager
def _watch(watch: Watch | None) -> Iterator[None]:
    def on_call(frame: FrameType, event: str, arg: Any) -> None:
        if watch and (package := library(frame)):
            watch.called(frame, package)

    previous = sys.gettrace()
    sys.settrace(on_call if watch else previous)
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
    watch = Watch(watching, attempt.__code__) if watching else None
    with _quiet(printed), _watch(watch):
        try:
            value = settle(function(*args))
        except (Exception, SystemExit) as raised:
            error = raised
    changed = any(isinstance(a, np.ndarray) and a.tobytes() != b.tobytes() for a, b in zip(case, args, strict=True))
    found = (watch.found or compiled_use(function, watch.problem)) if watch else None
    return Trial(value, error, printed.getvalue()[-400:], changed, found)
