"""No public function changes what it is given. Before pandas 3, even `np.array(series)` can share memory."""

import inspect

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import stad57 as s

N = 72
MONTHS = pd.period_range("2010-01", periods=N, freq="M")
VALUES = np.column_stack([s.ARMA([0.6], mean=50).simulate(N, seed) for seed in (1, 2)])
# By the name of a required argument: the numbers that are watched, and then the settings.
NUMBERS = {
    **dict.fromkeys(["x", "dx", "series", "actual"], VALUES[:, 0]),
    **dict.fromkeys(["y", "forecast"], VALUES[:, 1]),
    "X": VALUES[:, :1],
    "data": VALUES,
    "gamma": np.array([2.0, 1.0, 0.4]),
    "weights": np.array([1.0, 2.0, 1.0]),
    "frequency": np.array([0.1, 0.2]),
    "phi": np.array([0.5, 0.2]),
    "start": np.array([3.0]),
}
SETTINGS = {"model": s.ARMA([0.5]), "lam": 0.5, "spans": 3, "order": (1, 0, 0), "pairs": 1, "d": 0.3, "bandwidth": 5}
SETTINGS |= {"lags": [1], "window": 3, "steps": 2, "time": "2012-01", "df": 4, "forecaster": s.naive_forecast}
SPECIAL = {
    "ARMA": {"phi": NUMBERS["phi"], "theta": NUMBERS["phi"]},
    "VAR": {"phi": np.array([[0.5, 0.1], [0.0, 0.3]]), "sigma": np.eye(2)},
    "auto_arima": {"seasonal": False},
    "engle_granger": {"x": NUMBERS["x"]},
    "phillips_ouliaris": {"x": NUMBERS["x"]},
    "multivariate_ljung_box": {"x": VALUES},
    "plot_forecast": {"forecast": s.naive_forecast(pd.Series(VALUES[:, 0], MONTHS), 2)},
}


def arguments_of(name):
    function = getattr(s, name)
    parameters = inspect.signature(function).parameters.values() if callable(function) else []
    required = [each.name for each in parameters if each.default is each.empty]
    return {key: (NUMBERS | SETTINGS).get(key) for key in required} | SPECIAL.get(name, {})


def in_pandas(values):
    index = MONTHS if len(values) == N else None
    return pd.Series(values.copy(), index) if values.ndim == 1 else pd.DataFrame(values.copy(), index).add_prefix("c")


TAKE_NUMBERS = [name for name in s.__all__ if any(isinstance(v, np.ndarray) for v in arguments_of(name).values())]


def test_most_of_the_library_is_tried():
    assert len(TAKE_NUMBERS) > 70


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", TAKE_NUMBERS)
def test_the_callers_numbers_stay_as_they_were(name):
    function, arguments = getattr(s, name), arguments_of(name)
    watched = {key: value for key, value in arguments.items() if isinstance(value, np.ndarray)}
    given = arguments | {key: in_pandas(value) for key, value in watched.items()}
    if name.startswith("plot_"):
        function(*given.values())
    else:
        function(**given)
    plt.close("all")
    for key, value in watched.items():
        assert given[key].equals(in_pandas(value)), key
