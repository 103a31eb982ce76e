"""Regressors made from a series and its dates: lags, steps, pulses and Fourier terms (lecture 16).

Each can run `ahead` of the series, so that one table serves both `fit_arima` and the fit's `forecast`.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..core.arguments import MAX_LENGTH, MAX_STEPS, as_coefficients, as_count, as_number
from ..data.as_series import as_series
from ..data.timeline import future_index, index_of, period_of, shown, times_of


def _times(x: Any, ahead: int, columns: int = 1) -> pd.Index:
    n, ahead = len(as_series(x, gaps=True)), as_count(ahead, "ahead", high=MAX_STEPS)
    as_count((n + ahead) * columns, "The number of values in the table", high=MAX_LENGTH)
    return times_of(x).append(future_index(x, ahead)) if ahead else index_of(x)


def lags_of(x: Any, lags: Any, ahead: int = 0) -> pd.DataFrame:
    """Earlier values of a series, as regressors: the column for lag h holds xₜ₋ₕ in row t.

    x: the series.
    lags: one lag, or a list of them. Lag 0 is x itself.
    ahead: how many rows to add after the end of x. Lag h is known for h of them.

    Returns a DataFrame, with NaN where a value is not known. R: `stats::lag(x, -h)`.

    >>> lags_of(pd.Series([4, 7, 5], name="z"), [1, 2], ahead=1)
       z_lag1  z_lag2
    0     NaN     NaN
    1     4.0     NaN
    2     7.0     4.0
    3     5.0     7.0
    """
    chosen = [as_count(h, "Each lag") for h in as_coefficients(lags, "lags")]
    times, name = _times(x, ahead, len(chosen)), getattr(x, "name", None)
    padded = pd.Series(np.append(as_series(x, gaps=True), np.full(int(ahead), np.nan)), times)
    return pd.DataFrame({f"{'x' if name is None else name}_lag{h}": padded.shift(h) for h in chosen}, times)


def _since(x: Any, time: Any, ahead: int, kind: str) -> pd.Series:
    """The number of steps since `time`, which is negative before it, under a name such as step_1899."""
    times = _times(x, ahead)
    read = times_of(times)
    dated = isinstance(read, pd.PeriodIndex | pd.DatetimeIndex)
    try:
        if dated:
            found = np.arange(len(read))[read.get_loc(str(time) if isinstance(time, int | np.integer) else time)]
        else:
            found = np.flatnonzero(np.abs(read.to_numpy() - float(time)) < 1e-3 * np.diff(read).min(initial=1))
        first = np.ravel(found)[0]
    except (LookupError, TypeError, ValueError, pd.errors.InvalidIndexError):
        raise ValueError(
            f"{time!r} is not one of the times of x, which run from {shown(read[0])} to {shown(read[-1])}. Write it "
            "in the same way, or take it from x.index. For a time after the end, raise ahead=."
        ) from None
    return pd.Series(np.arange(len(read)) - first, times, name=f"{kind}_{shown(read[first])}")


def step_at(x: Any, time: Any, ahead: int = 0) -> pd.Series:
    """A regressor for a lasting change: 0 before `time`, and 1 from then on.

    x: the series whose dates it takes. A list or an array is numbered 1, …, n.
    time: the first time of the new level, such as 1899 or "1983-02". A longer period stands for its first time.
    ahead: how many rows to add after the end of x.

    Returns a Series with a name such as step_1899. R: `as.numeric(time(x) >= 1899)`.

    >>> step_at([5, 6, 9, 8], 3, ahead=1).tolist()
    [0.0, 0.0, 1.0, 1.0, 1.0]
    """
    return (_since(x, time, ahead, "step") >= 0).astype(float)


def pulse_at(x: Any, time: Any, ahead: int = 0) -> pd.Series:
    """A regressor for a single odd value: 1 at `time`, and 0 at every other.

    x, time, ahead: as in `step_at`.

    Returns a Series with a name such as pulse_1913. R: `as.numeric(time(x) == 1913)`.

    >>> pulse_at([5, 6, 19, 6], 3).tolist()
    [0.0, 0.0, 1.0, 0.0]
    """
    return (_since(x, time, ahead, "pulse") == 0).astype(float)


def fourier_terms(x: Any, pairs: int, period: float | None = None, ahead: int = 0) -> pd.DataFrame:
    """Regressors for a smooth season: sin(2πkt/period) and cos(2πkt/period) for k = 1, …, `pairs` and t = 1, …, n.

    x: the series whose dates they take.
    pairs: how many harmonics, at most period/2. More allow a sharper shape.
    period: the length of the season, which need not be whole. By default it comes from the dates.
    ahead: how many rows to add after the end of x.

    Returns a DataFrame with columns such as sin1_12 and cos1_12. The sine for k = period/2 is always 0, and is left
    out. R: `forecast::fourier(x, K)`.

    >>> fourier_terms([3, 1, 4, 1], 1, period=4).round(6).add(0).to_dict("list")
    {'sin1_4': [1.0, 0.0, -1.0, 0.0], 'cos1_4': [0.0, -1.0, 0.0, 1.0]}
    """
    length = as_number(period_of(x) if period is None else period, "period")
    if length < 2:
        raise ValueError("Fourier terms need a season of at least 2 steps: give period=, such as 12 for monthly data.")
    pairs = as_count(pairs, f"For a period of {length:g}, pairs", low=1, high=int(length // 2))
    times, terms = _times(x, ahead, 2 * pairs), {}
    for k in range(1, pairs + 1):
        angle = 2 * np.pi * (k * np.arange(1, len(times) + 1) % length) / length
        if 2 * k < length:
            terms[f"sin{k}_{length:g}"] = np.sin(angle)
        terms[f"cos{k}_{length:g}"] = np.cos(angle)
    return pd.DataFrame(terms, times)
