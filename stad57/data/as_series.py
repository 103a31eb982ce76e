"""The check that every public function makes of a series that it is given."""

from typing import Any

import numpy as np

from ..core.arguments import Array, as_numbers
from ..core.wording import counted


def as_series(values: Any, name: str = "x", *, at_least: int = 1, gaps: bool = False, lags: bool = True) -> Array:
    """The observations of one series, as a copy.

    Missing values (NaN) are refused unless `gaps` is true. Times must run forwards in equal steps, unless `lags` is
    false, which says that the caller never relates an observation to its neighbours.
    """
    x = as_numbers(values, name)
    missing = np.isnan(x)
    if hasattr(values, "iloc"):  # a pandas object, so importing pandas now costs nothing
        from .timeline import require_equal_steps, require_time_order

        if lags:
            require_equal_steps(values, name)
        elif hasattr(values.index, "year"):
            require_time_order(values, name)
    if np.isinf(x).any():
        raise ValueError(f"{name} holds an infinite value, as the log of 0 would be. Mend or remove that observation.")
    if missing.any() and not gaps:
        raise ValueError(
            f"{name} has {counted(missing.sum(), 'missing value')} (NaN), the first at position {missing.argmax()}, "
            "and this formula needs every observation. If they are at the ends, as after .diff(), use .dropna(). "
            "Dropping gaps in the middle would shift the lags: fill those, for example with .interpolate()."
        )
    if (present := len(x) - missing.sum()) < at_least:
        raise ValueError(f"{name} has {counted(present, 'observation')}, and this needs at least {at_least}.")
    return x
