"""The numbers that the ARIMA explorers work out for themselves."""

import re

import numpy as np
import pytest
from statsmodels.tsa.adfvalues import mackinnoncrit

from stad57 import explore


def numbers(text):
    return [float(found) for found in re.findall(r"-?\d+(?:\.\d+)?", text.replace("−", "-"))]


@pytest.mark.parametrize(("terms", "regression"), [("none", "n"), ("constant", "c"), ("constant and trend", "ct")])
def test_simulated_critical_values_match_mackinnons(terms, regression):
    explorer = explore.dickey_fuller_power(terms=terms)
    for n in (25, 250):
        explorer.set(n=n)
        assert numbers(explorer.screen.verdict)[1] == pytest.approx(mackinnoncrit(1, regression, n - 1)[1], abs=0.08)


def test_power_grows_as_the_root_leaves_the_circle():
    explorer, powers = explore.dickey_fuller_power(), []
    for phi in (0.99, 0.9, 0.8, 0.7):
        explorer.set(phi=phi)
        powers.append(numbers(explorer.screen.verdict)[2])
    assert powers == sorted(powers) and powers[0] < 7 and powers[-1] > 90


@pytest.mark.parametrize("theta", [-1, -0.75, 0, 0.5])
def test_ima_standard_errors_follow_the_closed_form(theta):
    shown = numbers(explore.integrated_forecasts(theta=theta).screen.verdict)[-4::2]
    assert shown == pytest.approx(np.sqrt(1 + np.array([9, 39]) * (1 + theta) ** 2), abs=0.006)


@pytest.mark.parametrize(("series", "true"), [("AR(1), φ = 0.3", 0), ("random walk", 1), ("summed random walk", 2)])
def test_the_advice_is_to_stop_at_the_true_order(series, true):
    explorer = explore.how_many_differences(series)
    for d in range(4):
        explorer.set(d=d)
        assert ("Stop here" in explorer.screen.verdict) == (d == true)
