"""Calendar ticks for an axis that is measured in years. Nobody can read 2019.0356 as 14 January."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np
from matplotlib.dates import AutoDateLocator, date2num, num2date
from matplotlib.ticker import Formatter, Locator


def _year_limits(year: int) -> Any:
    return date2num([datetime(year, 1, 1), datetime(year + 1, 1, 1)])


def _to_date(time: float) -> datetime:
    start, end = _year_limits(int(time))
    return num2date(round((start + time % 1 * (end - start)) * 86400) / 86400)


def _to_time(day: float) -> float:
    year = num2date(day).year
    start, end = _year_limits(year)
    return year + (day - start) / (end - start)


class DateTicks(Locator):
    """Ticks on round dates."""

    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        first, last = map(_to_date, np.clip(self.axis.get_view_interval(), 100, 9000))  # undated series may share it
        return [_to_time(day) for day in AutoDateLocator(minticks=3, maxticks=9).tick_values(first, last)]


class DateLabels(Formatter):
    """Each tick's date, in as much detail as the ticks need."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{_to_date(x):%Y-%m-%d %H:%M}"

    def format_ticks(self, values: list[float]) -> list[str]:
        dates = [_to_date(value) for value in values]
        if any(date.hour or date.minute or date.second for date in dates):
            return [f"{date:%H:%M}\n{date.day} {date:%b %Y}" for date in dates]
        monthly = all(date.day == 1 for date in dates)
        return [f"{date:%b %Y}" if monthly else f"{date.day} {date:%b %Y}" for date in dates]
