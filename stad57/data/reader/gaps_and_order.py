"""Putting values in time order on their axis, with NaN in the gaps."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.wording import counted
from ..spacing import Axis

REPEATS = ("sum", "mean", "first", "last")
MAX_GAPS = 1_000_000
SENTINEL = re.compile(r"-?(?:9\.?){3,}|-99")


def refuse_stray_date(axis: Axis, labels: list[str], lines: list[int]) -> None:
    """Stop if the gaps would dwarf the data, as they do when a year is mistyped."""
    slots, rows = np.unique(axis.slots, return_index=True)
    if len(slots) < 3:
        return
    steps = np.diff(slots)
    k, span = int(steps.argmax()), int(np.ptp(slots))
    lone = k in (0, len(steps) - 1) and steps[k] > max(3 * (span - steps[k]), 50 * np.median(steps) ** (not axis.even))
    if lone or axis.even and span - len(slots) > min(MAX_GAPS, max(100 * len(slots), 1000)):
        stray, near = (rows[k], rows[k + 1]) if k < len(steps) / 2 else (rows[k + 1], rows[k])
        raise ValueError(
            f"On line {lines[stray]}, {labels[stray]!r} is far from {labels[near]!r} on line {lines[near]}, and the "
            "series would be nearly all gaps. Correct the date if it is mistyped, or delete the row."
        )


def assemble(
    axis: Axis, values: NDArray[np.float64], lines: list[int], repeats: str | None, notes: list[str]
) -> pd.Series:
    """The series, oldest value first."""
    steps = np.diff(axis.slots)
    if (steps < 0).any() and (steps <= 0).all():
        notes.append("The file lists the newest date first, so the order was reversed.")
    elif (steps < 0).any():
        against = steps < 0 if (steps < 0).mean() <= 0.5 else steps > 0
        notes.append(f"The dates are out of order, first at line {lines[against.argmax() + 1]}, so they were sorted.")
    series = pd.Series(values, axis.slots).sort_index(kind="stable")
    if repeats:
        groups = series.groupby(level=0)
        series = groups.agg(repeats).where(groups.count() > 0)
    if axis.even:
        series = series.reindex(np.arange(series.index[0], series.index[-1] + 1))
    series.index = axis.index(series.index.to_numpy()).rename("time")
    return series


def describe_gaps(series: pd.Series) -> list[str]:
    """A sentence about missing values, if there are any."""
    gaps = series.index[series.isna()]
    if gaps.empty:
        return []
    where = ", ".join(gaps[:3].astype(str)) + (", …" if len(gaps) > 3 else "")
    holidays = " If they are holidays, .dropna() removes them." if isinstance(gaps, pd.DatetimeIndex) else ""
    found = f"Found {counted(len(gaps), 'gap')} in {len(series):,} periods, at {where}."
    return [f"{found} Missing values are NaN.{holidays}"]


@np.errstate(over="ignore")
def describe_suspects(values: NDArray[np.float64]) -> list[str]:
    """Sentences about numbers that may not be observations: codes for missing, and a total with no label."""
    notes = []
    values = values[~np.isnan(values)]
    for end in dict.fromkeys([values.min(), values.max()]):
        rest = values[values != end]
        stands_apart = len(rest) > 0 and abs(rest - end).min() > np.ptp(rest)
        if SENTINEL.fullmatch(f"{end:.15g}") and (end <= -99 or stands_apart):
            notes.append(
                f"The value {end:.15g} often means missing. If it does here, use .replace({end:.15g}, np.nan)."
            )
    if len(values) > 5 and values.min() > 0 and np.isclose(values[-1], values[:-1].sum(), atol=0):
        notes.append(f"The last value, {values[-1]:g}, is the sum of the others. If it is a total, delete its row.")
    return notes
