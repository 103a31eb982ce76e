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
from .clock import Clock, TooSlow
from .compare import settle
from .delegation import LIBRARIES, Watch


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
def no_logging() -> Iterator[None]:
    """The switch visits every logger, so it is cheaper to throw it once around many trials."""
    if (level := logging.root.manager.disable) == logging.CRITICAL:
        yield
        return
    logging.disable()
    try:
        yield
    finally:
        logging.disable(level)


@contextmanager
def quiet(printed: StringIO) -> Iterator[None]:
    """Keep everything off stderr, where nbgrader takes any text as a failure."""
    with no_logging(), redirect_stdout(printed), redirect_stderr(StringIO()), warnings.catch_warnings(action="ignore"):
        yield


def run(function: Function, args: Case, clock: Clock | None, watch: Watch | None = None) -> tuple[Any, Any]:
    """The function's value and its error, one of which is None."""

    def on_call(frame: FrameType, event: str, arg: Any) -> Any:
        if clock is None or clock.paused_at is not None:
            return None
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        if package in LIBRARIES:
            clock.on_library_call()
            if watch:
                watch.called(frame, package)
            elif frame.f_code.co_name in ("lstsq", "svd") and not np.isfinite(frame.f_locals.get("a", 0)).all(
                axis=None
            ):
                raise np.linalg.LinAlgError  # LAPACK would complain straight to the terminal, or never return
            return None
        if frame.f_code.co_name == "_find_and_load":  # an import, whose time is not the answer's
            return clock.pause(frame)
        return None if package in sys.stdlib_module_names else clock.on_line

    previous = sys.gettrace()
    sys.settrace(on_call if clock else previous)
    try:
        value, error = settle(function(*args)), None
    except (Exception, SystemExit, TooSlow) as raised:
        value, error = None, raised
    finally:
        sys.settrace(previous)
    return (None, TooSlow()) if clock and clock.stopped and not isinstance(error, TooSlow) else (value, error)


def attempt(function: Function, case: Case, clock: Clock | None = None, watching: Problem | None = None) -> Trial:
    """Call the function on a copy of the case: against the clock if there is one, and then minding a problem's bans."""
    args, printed = deepcopy(case), StringIO()
    watch = Watch(watching, run.__code__) if watching else None
    with quiet(printed):
        value, error = run(function, args, clock, watch)
    changed = any(isinstance(a, np.ndarray) and a.tobytes() != b.tobytes() for a, b in zip(case, args, strict=True))
    return Trial(value, error, printed.getvalue()[-400:], changed, watch.found if watch else None)
