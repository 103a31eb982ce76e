"""How long a season is, and which season each observation falls in."""

from typing import Any

import numpy as np
import pandas as pd

from ..core.arguments import as_count, as_flag
from ..data.timeline import period_of, time_of, times_of

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class _Unsaid(int):
    """The default of `seasonal`: False, but a False that can be told from one that the caller wrote."""

    def __repr__(self) -> str:
        return "False"


UNSAID: Any = _Unsaid()


def wants_seasons(seasonal: bool, period: int | None) -> bool:
    """`seasonal` decides. If it is left out, giving a `period` asks for seasons."""
    return period is not None if seasonal is UNSAID else as_flag(seasonal, "seasonal")


def as_period(x: Any, period: int | None) -> int:
    """`period` if it is given, and otherwise what x's dates imply. 1 stands for no season."""
    return period_of(x) if period is None else as_count(period, "period", low=1)


def season_length(x: Any, period: int | None) -> int:
    """As `as_period`, for a method that needs a season of at least 2."""
    if period is None and period_of(x) == 1:
        raise ValueError(
            "The series' index does not show how long a season is. Give the number of observations in one, "
            "such as period=12 for monthly data or period=4 for quarterly."
        )
    return period_of(x) if period is None else as_count(period, "period", low=2)


def season_names(x: Any, period: int) -> list[str]:
    """Names for the seasons of x's first `period` observations: from the calendar if it fits, or else s1, s2, ….

    >>> season_names(pd.Series(0.0, pd.period_range("2020Q3", periods=8, freq="Q")), 4)
    ['Q3', 'Q4', 'Q1', 'Q2']
    """
    index = times_of(x)[:period]
    if period == period_of(x):
        if period == 12 and hasattr(index, "month") and index.month.is_unique:
            return [MONTHS[month - 1] for month in index.month]
        if period == 4 and hasattr(index, "quarter") and index.quarter.is_unique:
            return [f"Q{quarter}" for quarter in index.quarter]
        if period in (5, 7) and hasattr(index, "day_of_week"):
            return [DAYS[day] for day in index.day_of_week]
        if pd.api.types.is_float_dtype(index):
            return [f"s{season % period + 1}" for season in round(time_of(x)[0] * period) + np.arange(period)]
    return [f"s{season + 1}" for season in range(period)]
