"""The times that an index's labels stand for: text, date objects, 201903, (year, month) pairs and the like."""

import re
from datetime import date
from functools import lru_cache

import numpy as np
import pandas as pd
from pandas.api.types import is_any_real_numeric_dtype, is_integer_dtype

from .dates.column import read_stamps
from .dates.parsing import parse_day
from .spacing import numbered_weeks

DATED = pd.PeriodIndex | pd.DatetimeIndex


def read_labels(index: pd.Index) -> pd.Index | None:
    """Periods, dates or numbers, one for each label and in the same order. None if the labels are not times."""
    if isinstance(index, DATED | pd.RangeIndex) or index.empty:
        return index
    if isinstance(index, pd.MultiIndex):
        return _from_levels(index)
    if isinstance(index, pd.TimedeltaIndex):
        return index / index.unique().sort_values().diff().min() if index.nunique() > 1 else None
    if is_any_real_numeric_dtype(index):
        return _from_numbers(index)
    labels = tuple(index)
    if not isinstance(labels[0], str) and isinstance(plain := pd.Index(list(labels)), DATED):
        return plain
    if all(isinstance(label, date) for label in labels):
        return pd.to_datetime(list(labels), utc=any(getattr(label, "tzinfo", None) for label in labels))
    numbers = pd.to_numeric(index.astype(str), errors="coerce")
    return _from_text(tuple(map(str, labels))) if numbers.hasnans else _from_numbers(numbers)


def are_years(numbers: pd.Index | np.ndarray) -> bool:
    """Whether every label is a whole number that could be a year."""
    return is_integer_dtype(numbers) and len(numbers) > 0 and 1000 <= numbers.min() <= numbers.max() <= 2200


def are_row_numbers(times: pd.Index) -> bool:
    """Whether these are pandas' row numbers, which sorting or filtering a table leaves in disorder."""
    named = re.search(r"year|time|date|month|week|day|^t$", str(times.name), re.I)
    return is_integer_dtype(times) and not named and not are_years(times)


def _from_numbers(index: pd.Index) -> pd.Index:
    """Numbers stand for themselves, unless they spell dates: 20191 or 2019.1, 201903 or 2019.03, and 20190331."""
    values = index.to_numpy(dtype=float, na_value=np.nan)
    if not (np.abs(values) < 1e15).all():
        return pd.Index(values, name=index.name)
    whole = not (values % 1).any()
    for scale, seasons in [(10, 4), (100, 12)]:
        years, parts = np.divmod(values if whole else np.round(values * scale, 6), scale)
        telling = len(values) > seasons or whole and seasons == 12  # a few decimal years could look like this by chance
        if telling and are_years(years.astype(np.int64)) and np.isin(parts, range(1, seasons + 1)).all():
            return _periods(years, parts, seasons)
    if whole and 1e7 < values.min() <= values.max() < 2.2e7:
        dates = _from_text(tuple(f"{value:.0f}" for value in values))
        return index if dates is None else dates
    return pd.Index(values.astype(np.int64) if is_integer_dtype(index) else values, name=index.name)


def _periods(years: np.ndarray, parts: np.ndarray, seasons: int) -> pd.Index:
    ordinals = ((years - 1970) * seasons + parts - 1).astype(np.int64)
    return pd.PeriodIndex.from_ordinals(ordinals, freq="M" if seasons == 12 else "Q")


@lru_cache(maxsize=8)  # one call of a public function asks about the same labels several times
def _from_text(labels: tuple[str, ...]) -> pd.Index | None:
    """Dates as `read_series` reads them in a file, provided that every label is one."""
    texts = [label.strip() for label in labels]
    if weeks := numbered_weeks(texts, None, []):
        return weeks.index(weeks.slots)
    try:
        stamps, kept = read_stamps(texts, list(range(len(texts))), None, None, [])
    except ValueError:
        return None
    dates, first = pd.DatetimeIndex(stamps).as_unit("us"), parse_day(texts[0], "dmy")
    if len(kept) < len(texts):
        return None
    return dates.to_period(first.unit) if first and first.unit != "D" else dates


def _from_levels(index: pd.MultiIndex) -> pd.Index | None:
    """What `groupby` leaves: a year and its parts, or dates under the name of a group."""
    levels = [index.get_level_values(i) for i in range(index.nlevels)]
    levels = [
        level.astype(float).astype(np.int64) if level.astype(str).str.fullmatch(r"\d{1,9}(?:\.0)?").all() else level
        for level in levels
    ]
    years = next((level for level in levels if are_years(level)), None)
    parts = [level for level in levels if level is not years and level.nunique() > 1]
    if years is None or not parts:
        times = read_labels(levels[-1] if years is None and len(parts) != 1 else parts[0] if parts else years)
        return None if times is None or are_row_numbers(times) else times
    if len(parts) == 1 and isinstance(times := read_labels(parts[0]), DATED):
        return times
    if len(parts) == 1 and is_integer_dtype(parts[0]):
        return _from_year_and_part(years, parts[0])
    clock = "{} {} {} {}:00" if len(parts) == 3 else " ".join(["{}"] * (1 + len(parts)))
    return _from_text(tuple(map(clock.format, years, *parts)))


def _from_year_and_part(years: pd.Index, parts: pd.Index) -> pd.Index | None:
    """The level's name, or else its largest value, says how many parts a year has."""
    named = {"mon": 12, "qua": 4, "qtr": 4}.get(str(parts.name).lower()[:3])
    seasons = named or (12 if 4 < parts.max() < 12 and years.nunique() == 1 else parts.max())
    if parts.min() < 1:
        return None
    if seasons in (4, 12):
        return _periods(years.to_numpy(), parts.to_numpy(), seasons)
    if seasons == 53:
        return _from_text(tuple(map("{}-W{:02}".format, years, parts)))
    if seasons > 53:
        return pd.to_datetime(years.astype(str), format="%Y") + pd.to_timedelta(parts - 1, unit="D")
    return pd.Index(years.to_numpy() + (parts.to_numpy() - 1) / seasons)
