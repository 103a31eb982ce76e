"""Catch an answer that is right for 10.0 and wrong for 10, as np.zeros_like(x) makes one."""

from typing import Any

import numpy as np

from ..problem import Case

ADVICE = (
    "it is right for decimals, but not when the same numbers are given as integers. An array made from integers, as "
    "by `np.zeros_like(x)` or `x.copy()`, holds only integers, so your decimals are cut off. Start from "
    "`np.zeros(len(x))`, or from `np.array(x, dtype=float)`."
)


def _as_integers(value: Any) -> Any:
    """Whole numbers as integers. Values that spread widely are data, and stay a fair input when rounded."""
    array = np.asarray(value) if isinstance(value, float | np.ndarray) else None
    if array is None or array.dtype.kind != "f" or not array.size or not np.all(abs(array) < 1e4):
        return value
    if np.any(array != array.round()) and np.ptp(array) < 4:
        return value
    return array.round().astype(np.int64) if array.ndim else int(array)


def integer_twins(cases: list[Case]) -> list[tuple[Case, Case]]:
    """A few small cases in two forms: with whole numbers held as floats, and with the same numbers as integers."""
    twins = []
    for case in cases:
        whole = tuple(map(_as_integers, case))
        changed = [new is not old for new, old in zip(whole, case, strict=True)]
        if any(changed):
            twins.append(
                (tuple(new * 1.0 if differs else new for new, differs in zip(whole, changed, strict=True)), whole)
            )
    return twins[:3]
