"""Compare an answer with the expected one, whatever container it comes in."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..problem import Problem


def settle(value: Any) -> Any:
    """Turn an iterator into a list and copy an array, so that the value stays as it was returned."""
    if isinstance(value, np.ndarray):
        return value.copy()
    if isinstance(value, Iterator | list):
        return [settle(item) for item in value]
    return tuple(map(settle, value)) if isinstance(value, tuple) else value


def numbers(value: Any) -> NDArray[Any] | None:
    """The value as an array of numbers, or None if it is something else."""
    if value is None or isinstance(value, str | bytes | Mapping):
        return None
    try:
        return np.asarray(value, dtype=complex)
    except (TypeError, ValueError, OverflowError):
        pass
    try:  # a list that mixes numbers with arrays of one number
        return np.array([np.asarray(item, dtype=complex).item() for item in value])
    except (TypeError, ValueError, OverflowError):
        return None


def parts(actual: Any, expected: Any) -> list[tuple[Any, Any]] | None:
    """Pair the parts of an answer with those of an expected tuple. None if their number differs."""
    if not isinstance(expected, tuple):
        return [(actual, expected)]
    try:
        return None if isinstance(actual, str | Mapping) else list(zip(actual, expected, strict=True))
    except (TypeError, ValueError):
        return None


def _part_fits(actual: Any, expected: Any) -> bool:
    if isinstance(expected, str):
        return isinstance(actual, str)
    array = numbers(actual)
    return array is not None and array.squeeze().shape == np.squeeze(expected).shape


def same_shape(actual: Any, expected: Any) -> bool:
    """Whether the two have the same parts, of the same sizes. A row and a column count as the same."""
    pairs = parts(actual, expected)
    return pairs is not None and all(_part_fits(*pair) for pair in pairs)


def close(actual: Any, expected: Any, rtol: float, atol: float) -> NDArray[np.bool_]:
    """Which elements of one part agree, given that its shape is right. A NaN agrees only with a NaN."""
    if isinstance(expected, str):
        return np.array([actual.strip().casefold() == expected.casefold()])
    a, e = np.ravel(np.array(numbers(actual))), np.ravel(np.array(numbers(expected)))
    with np.errstate(all="ignore"):
        allowed = atol + rtol * np.abs(e[np.isfinite(e)]).max(initial=0)
        return (np.abs(a - e) <= allowed) | (a == e) | (np.isnan(a) & np.isnan(e))


def _size(value: Any) -> float:
    array = numbers(value)
    return 0.0 if array is None else float(np.abs(array[np.isfinite(array)]).max(initial=0))


def rounding_error(expected: list[Any], problem: Problem) -> float:
    """An error too small to matter beside the problem's usual results. It is allowed where a result is near zero."""
    sizes = [[_size(part) for part in (value if isinstance(value, tuple) else [value])] for value in expected]
    smallest = [min(filter(None, row)) for row in sizes if any(row)]
    return 1e-3 * problem.rtol * float(np.median(smallest)) if smallest else 0.0


def wrong_in(actual: Any, expected: Any, problem: Problem) -> Iterator[bool]:
    """For each part of an answer that has the right shape, whether it is wrong."""
    pairs = parts(actual, expected) or []
    # Either end of an interval may fall near zero by chance, and is then no more exact than the other.
    alike = len(pairs) == 2 and np.ndim(pairs[0][1]) > 0 and np.shape(pairs[0][1]) == np.shape(pairs[1][1])
    shared = problem.rtol * abs(_size(pairs[0][1]) - _size(pairs[1][1])) if alike else 0
    return (not close(a, e, problem.rtol, problem.atol + shared).all() for a, e in pairs)


def agree(actual: Any, expected: Any, problem: Problem) -> bool:
    """Whether the two are the same answer, to the problem's tolerance."""
    return same_shape(actual, expected) and not any(wrong_in(actual, expected, problem))
