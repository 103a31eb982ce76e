"""Seasons, next dates and numeric time, for every kind of index."""

import numpy as np
import pandas as pd
import pytest

from stad57.data.timeline import future_index, like, past_index, period_of, time_of


@pytest.mark.parametrize(
    "index, period",
    [
        *(
            (pd.period_range("2019", periods=9, freq=f), p)
            for f, p in [("Y", 1), ("2Q", 2), ("M", 12), ("W", 52), ("h", 24)]
        ),
        *((pd.date_range("2019", periods=9, freq=f), p) for f, p in [("QS", 4), ("ME", 12), ("D", 7), ("B", 5)]),
        (pd.DatetimeIndex(list(pd.date_range("2019", periods=9, freq="MS"))), 12),
        (pd.period_range("2019", periods=9, freq="Q").asfreq("M"), 4),
        (pd.DatetimeIndex([f"2019-{month}-15" for month in range(1, 10)]), 12),
        (pd.date_range("2019", periods=9, freq="MS", tz="America/Toronto"), 12),
        (pd.Index(1970 + np.arange(9) / 52), 52),
        (pd.RangeIndex(1, 10), 1),
        (pd.Index(range(1900, 1990, 10)), 1),
    ],
)
def test_the_future_continues_the_index(index, period):
    x = pd.Series(0.0, index[:6])
    assert period_of(x) == period
    assert list(future_index(x, 3)) == (pytest.approx(list(index[6:])) if index.dtype == float else list(index[6:]))
    assert time_of(past_index(pd.Series(0.0, index[3:]), 3)) == pytest.approx(time_of(index[:3]), abs=1e-9)


def test_lists_are_numbered_from_one():
    assert period_of([5, 6]) == 1
    assert list(future_index([5, 6], 2)) == [3, 4]
    assert list(time_of([5, 6])) == [1, 2]


def test_time_is_in_years():
    assert list(time_of(pd.period_range("1950Q2", periods=2, freq="Q"))) == [1950.25, 1950.5]
    assert time_of(pd.DatetimeIndex(["2020-07-02"]))[0] == 2020.5


def test_shorter_values_take_the_last_dates():
    x = pd.Series([1.0, 3, 6], pd.period_range("2019-01", periods=3, freq="M"), name="sales")
    pd.testing.assert_series_equal(like(x, np.diff(x)), x.diff().dropna())
