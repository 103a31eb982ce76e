"""Lags, steps, pulses, Fourier terms and prewhitening."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from stad57 import ARMA, fit_ar, fit_arima, fourier_terms, lags_of, load, prewhiten, pulse_at, step_at

SOI, REC = load("soi"), load("rec")


def test_lags_reach_into_the_future():
    table = lags_of(SOI, [0, 5], ahead=6)
    assert table.loc["1988-02", "soi_lag5"] == SOI["1987-09"] and table.isna().sum().tolist() == [6, 6]


@pytest.mark.parametrize(
    "x, time, place",
    [
        (SOI, "1951-03", 14),
        (SOI, 1951, 12),
        (SOI.to_timestamp(), "1951-03", 14),
        (SOI.set_axis(SOI.index.astype(str)), "1951-03", 14),
        (SOI, SOI.index[7], 7),
        (SOI, "1987-11", 454),
        (load("Nile"), 1899, 28),
        (load("cmort"), 1970.5, 26),
        (load("djia_low"), load("djia_low").index[9], 9),
        ([3, 1, 4, 1], 2, 1),
    ],
)
def test_steps_and_pulses(x, time, place):
    count = np.arange(len(x) + 2)
    assert_allclose([step_at(x, time, 2), pulse_at(x, time, 2)], [count >= place, count == place])


def test_each_event_has_a_name_of_its_own():
    assert [pulse_at(SOI, 1951).name, pulse_at(SOI, "1951-03").name] == ["pulse_1951-01", "pulse_1951-03"]


def test_fourier_terms_are_orthogonal_and_carry_on():
    table = fourier_terms(SOI[:24], 6, ahead=12)
    assert_allclose(table.T @ table, np.diag([18] * 10 + [36]), atol=1e-12)
    assert table.index.equals(SOI.index[:36]) and table.iloc[0, 0] == pytest.approx(0.5)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: step_at(SOI, "1940-01"), "from 1950-01 to 1987-09"),
        (lambda: pulse_at([1, 2], "soon"), "not one of the times"),
        (lambda: lags_of(SOI, -1), "Each lag must be from 0"),
        (lambda: fourier_terms(SOI, 7), "from 1 to 6"),
        (lambda: fourier_terms([1, 2, 3], 1), "give period="),
        (lambda: prewhiten(SOI, REC, 2), "must be a fit to x"),
        (lambda: prewhiten(SOI, REC, ARMA(theta=[2])), "not invertible"),
        (lambda: prewhiten(SOI, 0 * REC), "constant"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_prewhitening_against_r():
    # f <- c(1, -ar(soi)$ar); ccf(na.omit(filter(soi, f, sides = 1)), na.omit(filter(rec, f, sides = 1)))
    white = prewhiten(SOI, REC)
    assert_allclose(white.ccf.loc[-6:-4], [-0.255272, -0.370676, -0.041573], atol=1e-6)
    assert not white.notes and "not white" in repr(prewhiten(SOI, REC, fit_ar(SOI, 0)))


@pytest.mark.parametrize("d", [0, 1])
def test_prewhitening_recovers_the_weights(d):
    x = pd.Series(ARMA([0.7], [0.4]).simulate(5000, seed=d))
    x = x.cumsum() if d else x
    y = 3 * x.shift(2) - x.shift(3) + ARMA([0.5]).simulate(5000, seed=9)
    white = prewhiten(x, y.dropna(), fit_arima(x, (1, d, 1)))
    assert_allclose(white.weights[:5], [0, 0, 3, -1, 0], atol=0.15)
