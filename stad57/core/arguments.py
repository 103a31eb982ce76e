"""Checks on arguments, made once at the public edge so that the formulas behind it stay clean."""

from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

MAX_STEPS = 10_000
MAX_LAG = 1_000_000
MAX_LENGTH = 50_000_000


def as_numbers(values: Any, name: str) -> Array:
    """A fresh one-dimensional float array; a single number becomes an array of one."""
    if isinstance(values, str):
        raise ValueError(f"{name} must hold numbers, not the text {values!r}. For a data set, pass load({values!r}).")
    try:
        if np.iscomplexobj(values):
            raise TypeError
        array = np.array(np.asarray(values, dtype=float), ndmin=1)  # pandas 2.2 answers np.array with a view
    except (TypeError, ValueError):
        raise ValueError(f"{name} must hold real numbers only: pass a list, an array or a pandas Series.") from None
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise ValueError(f"{name} must be one column of numbers, but its shape is {array.shape}. Pick one column.")
    return array


def as_coefficients(values: Any, name: str) -> Array:
    """Finite numbers, possibly none."""
    array = as_numbers(values, name)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} holds a missing or infinite value. Every entry must be an ordinary number.")
    return array


def require_variation(x: Array, what: str) -> None:
    """Refuse a constant series, for which `what` would be 0/0."""
    if np.nanmax(x) - np.nanmin(x) <= 8 * np.finfo(float).eps * np.nanmax(np.abs(x)):
        raise ValueError(
            f"The series is constant, so its variance is 0 and {what} does not exist: it would be 0/0. "
            "Check that you picked the right column and did not difference away all the variation."
        )


def require_no_overflow(values: Any, what: str, advice: str = "Ask for fewer steps.") -> None:
    """Refuse the result of a recursion that has exploded."""
    if not np.isfinite(values).all():
        raise ValueError(f"{what} grow too large to hold, because the recursion is explosive. {advice}")


def as_count(value: Any, name: str, *, low: int = 0, high: int = MAX_LAG) -> int:
    """A whole number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value).is_integer():
        raise ValueError(f"{name} must be a whole number, not {value!r}.")
    count = int(float(value))
    if not low <= count <= high:
        raise ValueError(f"{name} must be from {low} to {high:,}, not {count:,}.")
    return count


def as_steps(steps: Any) -> int:
    """How far ahead to forecast."""
    return as_count(steps, "steps", low=1, high=MAX_STEPS)


def as_number(value: Any, name: str) -> float:
    """One finite number."""
    if not isinstance(value, Real) or not np.isfinite(float(value)):
        raise ValueError(f"{name} must be one ordinary number, not {value!r}.")
    return float(value)


def as_flag(value: Any, name: str) -> bool:
    """True or False. Python would take R's "Level" or "none" for True."""
    if np.ndim(value) or value not in (True, False):
        raise ValueError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def as_level(level: Any) -> float:
    """The coverage of an interval, as a fraction."""
    if not 0 < as_number(level, "level") < 1:
        raise ValueError(f"level is a fraction between 0 and 1, such as 0.95 for a 95% interval, not {level!r}.")
    return float(level)


def as_choice(value: Any, name: str, *choices: str) -> str:
    """One of the named options, in any letter case."""
    if not isinstance(value, str) or value.lower() not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
    return value.lower()
