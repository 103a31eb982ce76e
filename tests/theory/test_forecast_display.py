"""What a forecast says beneath its table."""

import numpy as np
import pandas as pd
import pytest

from stad57 import naive_forecast

SWING = np.tile([10.0, 20.0], 15)  # from 20 in steps of 10, and 1.96·10 < 20 < 1.96·10·√2
FALLING = np.linspace(30, 1, 30) + np.tile([0, 0.1], 15)


@pytest.mark.parametrize(
    "x, method, words",
    [
        (SWING, "last", "intervals go below 0 at step 2. If the series cannot, model its logs"),
        (SWING - SWING.min(), "last", "model its square roots"),
        (FALLING, "drift", "forecasts go below 0 at step 2"),
    ],
)
def test_going_below_0_is_remarked_on_once(x, method, words, capsys):
    forecast = naive_forecast(x, 5, method)
    assert repr(forecast).count(words) == forecast._repr_html_().count(words) == 1
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("x", [SWING + 100, SWING - 11, [1, 9, 2, 8, 1]], ids=["stays above", "signed", "too short"])
def test_otherwise_nothing_is_said(x):
    assert not naive_forecast(x, 5).summary().notes


def test_trading_days_are_shown_with_no_clock():
    x = pd.Series(np.arange(10.0) ** 2, pd.bdate_range("2024-01-01", periods=10))
    assert " 2024-01-15  " in repr(naive_forecast(x, 1))
