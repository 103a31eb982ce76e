"""Differences, Box–Cox transformations and filters."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pandas.testing import assert_series_equal
from pytest import approx

import stad57 as s

AIR = s.load("AirPassengers")
NAN = np.nan


def test_differences_keep_the_later_dates():
    assert_series_equal(s.difference(AIR, lag=12, times=2), AIR.diff(12).diff(12).dropna())


@given(st.lists(st.integers(-99, 99), min_size=13, max_size=30), st.integers(1, 4), st.integers(1, 3))
def test_undifference_undoes_difference(x, lag, times):
    assert s.undifference(s.difference(x, lag, times), x[: lag * times], lag, times).tolist() == x


@pytest.mark.parametrize("x", [AIR, AIR.to_timestamp(), s.load("varve"), s.load("cmort")])
def test_undifference_recovers_the_dates_from_either_argument(x):
    dx = s.difference(x, 4)
    for back in (s.undifference(dx, x.to_numpy()[:4], 4), s.undifference(dx.to_numpy(), x.iloc[:4], 4)):
        assert_allclose(back, x)
        assert_allclose(s.time_of(back), s.time_of(x))


@given(st.floats(-2, 2))
def test_inverse_box_cox_undoes_box_cox(lam):
    assert_series_equal(s.inverse_box_cox(s.box_cox(AIR, lam), lam), AIR)


def test_box_cox_at_the_edges():
    assert_allclose(s.box_cox(AIR, 1e-14), np.log(AIR))
    assert_allclose(s.box_cox([-4, 0, NAN, 9], 0.5), [-6, -2, NAN, 4])
    assert_allclose(s.inverse_box_cox([-6, -2, NAN, 4], 0.5), [-4, 0, NAN, 9])
    assert s.inverse_box_cox([3], -0.5) == np.inf


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_box_cox_lambda_matches_r(scale):
    assert s.box_cox_lambda(scale * AIR) == approx(-0.29471559, abs=1e-4)  # R's optimiser has this tolerance
    assert s.box_cox_lambda(scale * s.load("varve")) == approx(0.03966600, abs=1e-4)


def test_moving_averages_match_pandas():
    assert_series_equal(s.moving_average(AIR, 5), AIR.rolling(5, center=True).mean())
    assert_series_equal(s.moving_average(AIR, 12), AIR.rolling(12).mean().rolling(2).mean().shift(-6))


def test_linear_filter_leans_forwards_and_spreads_gaps():
    assert_allclose(s.linear_filter([1, 2, 3, NAN, 5, 6], [10, 1]), [21, 32, NAN, NAN, 65, NAN])


def test_recursive_filter_takes_its_start_oldest_first():
    assert s.recursive_filter([0, 0, 0], [1, 1], start=[1, 2]).tolist() == [3, 5, 8]
    assert_series_equal(s.recursive_filter(AIR, 1), AIR.cumsum())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: s.difference([1, 2, 3], lag=3), "at least 4"),
        (lambda: s.undifference([1, 2], [0], lag=2), "2 value"),
        (lambda: s.undifference(pd.Series([1, 2], ["a", "b"]), 0), "irregular"),
        (lambda: s.box_cox([1, 0], 0), "position 1 is 0"),
        (lambda: s.box_cox_lambda(np.ones(20)), "constant"),
        (lambda: s.moving_average([1, 2, 3, 4], 4), "from 1 to 3"),
        (lambda: s.linear_filter([1, 2], [1, 1, 1]), "from 1 to 2 weights"),
        (lambda: s.recursive_filter([1, 2], [0.5], start=[1, 2]), "one value for each"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
