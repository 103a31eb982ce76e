"""Regression with ARIMA errors, against R and against generalised least squares with dense matrices."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import null_space, toeplitz

from stad57 import ARMA, auto_arima, fit_arima, fourier_terms, lags_of, load, pulse_at, regress, step_at, time_of
from tests.arima_corpus import REFERENCE

R = json.loads((REFERENCE / "arima-regressors.json").read_text(encoding="utf-8"))
CMORT, REC, SOI, HURON, NILE = map(load, ["cmort", "rec", "soi", "LakeHuron", "Nile"])
TEMP = load("tempr") - load("tempr").mean()
WEATHER = pd.DataFrame({"trend": time_of(CMORT), "temp": TEMP, "temp2": TEMP**2, "part": load("part")})
YEARS = pd.DataFrame({"trend": np.arange(1875, 1981) - 1920}, pd.period_range("1875", "1980", freq="Y"))
CASES = {
    "xreg_cmort": (CMORT, (2, 0, 0), WEATHER),
    "xreg_cmort_forecast": (CMORT.iloc[:500], (2, 0, 0), WEATHER),
    "xreg_lakehuron": (HURON, (2, 0, 0), YEARS),
    "xreg_cmort_differenced": (CMORT.iloc[:500], (1, 1, 1), [load("tempr"), load("part")]),
    "xreg_rec_lagged_soi": (REC, (2, 0, 0), lags_of(SOI, 6, ahead=6)),
}


@pytest.mark.parametrize("name", R)
def test_against_r(name):
    (x, order, z), r = CASES[name], R[name]
    fit, se = fit_arima(x, order, constant=not order[1], regressors=z), np.array([*r["se"].values()])
    assert (np.abs(fit.coef - [*r["coef"].values()]) < 0.02 * se).all() and fit.nobs == r["nobs"]
    assert_allclose(fit.se, se, rtol=0.01)
    assert_allclose([fit.loglik, fit.aic, fit.sigma2], [r["loglik"], r["aic"], r["sigma2"]], atol=0.005)
    if "forecast" in r:
        forecast = fit.forecast(len(r["forecast"]), regressors=z)
        assert_allclose([forecast.mean, forecast.se], [r["forecast"], r["forecast_se"]], rtol=1e-3)


def simulated(seed, n=90, k=2):
    rng = np.random.default_rng(seed)
    z = rng.standard_normal((n + 4, k)).cumsum(axis=0)
    return 5 + z[:n] @ np.arange(1.0, k + 1) + ARMA([0.5], [0.3]).simulate(n, rng), z


@pytest.mark.parametrize("k", [1, 3])
@pytest.mark.parametrize("gaps", [[], [1, 20, 21, 89]])
@pytest.mark.parametrize(
    "order, seasonal, constant",
    [
        ((1, 0, 1), (0, 0, 0), None),
        ((1, 0, 0), (1, 0, 0), False),
        ((1, 1, 0), (0, 0, 0), None),
        ((0, 1, 1), (1, 1, 0), None),
    ],
)
def test_against_dense_formulas(order, seasonal, constant, gaps, k):
    x, z = simulated(k, k=k)
    x[gaps] = np.nan
    fit = fit_arima(x, order, seasonal, 4, constant, regressors=z[:90])
    orders, seen = fit.orders, np.flatnonzero(~np.isnan(x))
    D = np.array([np.convolve(row, orders.differencing, "valid") for row in np.eye(94)]).T
    spread, free = np.linalg.pinv(D), null_space(D)  # x is spread × its differences, plus any mixture of `free`
    cov = spread @ toeplitz(fit.model.acvf(len(D) - 1)) @ spread.T
    X = np.column_stack([free, *[orders.trend(94)] * orders.constant, z])
    weighted = np.linalg.solve((cov := cov + free @ free.T)[np.ix_(seen, seen)], np.column_stack([x[seen], X[seen]]))
    beta = np.linalg.solve(X[seen].T @ weighted[:, 1:], X[seen].T @ weighted[:, 0])
    assert_allclose(fit.coef.iloc[orders.count :], beta[orders.lost :], rtol=1e-6)
    left = weighted[:, 0] - weighted[:, 1:] @ beta
    assert x[seen] @ left == pytest.approx(fit.nobs) == np.nansum(fit.standardised_residuals**2)
    assert_allclose(fit.forecast(4, regressors=z[90:]).mean, X[90:] @ beta + cov[90:, seen] @ left, rtol=1e-7)


@pytest.mark.parametrize("method", ["ml", "css"])
def test_white_errors_give_least_squares(method):
    fit, peer = fit_arima(CMORT, (0, 0, 0), method=method, regressors=WEATHER), regress(CMORT, WEATHER)
    assert_allclose([fit.coef, fit.se], [peer.coef, peer.se * np.sqrt(503 / 508)], rtol=1e-7)
    assert_allclose(fit.regression_residuals, peer.residuals, atol=1e-8)


def test_css_is_a_fixed_point_of_cochrane_and_orcutt():
    x, z = simulated(5)
    fit = fit_arima(x, (1, 0, 0), method="css", regressors=z[:90])
    phi, u = fit.coef["ar1"], fit.regression_residuals.to_numpy()
    assert phi == pytest.approx(u[1:] @ u[:-1] / (u[:-1] @ u[:-1]), abs=1e-3)
    assert_allclose(fit.coef.iloc[2:], regress(x[1:] - phi * x[:-1], z[1:90] - phi * z[:89]).coef.iloc[1:])


@pytest.mark.parametrize("scale, units", [(1e-6, 1e9), (1e9, 1e-6), (1, 1)])
def test_units_and_origins_change_nothing(scale, units):
    x, z = simulated(2)
    fit = fit_arima(x, (1, 0, 1), regressors=z[:90])
    other = fit_arima(scale * (x + 1e6), (1, 0, 1), regressors=(z[:90] + 1e6) * [units, 1])
    factors = np.array([1, 1, scale / units, scale])
    assert_allclose(other.coef.drop("mean") / factors, fit.coef.drop("mean"), rtol=1e-4)
    assert_allclose(other.se.drop("mean") / factors, fit.se.drop("mean"), rtol=1e-3)


@pytest.mark.parametrize("at", [1871, 1913, 1970])
def test_a_pulse_acts_as_a_gap_does(at):
    fit = fit_arima(NILE, (2, 0, 0), regressors=[step_at(NILE, 1899), pulse_at(NILE, at)])
    gappy = fit_arima(NILE.mask(pulse_at(NILE, at) == 1), (2, 0, 0), regressors=step_at(NILE, 1899))
    assert fit.coef["step_1899"] == pytest.approx(gappy.coef["step_1899"], abs=0.2) and not fit.notes


def test_a_missing_regressor_is_a_gap():
    z = SOI.mask(np.arange(453) == 100)
    fit = fit_arima(REC, (1, 0, 0), regressors=z)
    assert_allclose(fit.coef, fit_arima(REC.mask(z.isna()), (1, 0, 0), regressors=SOI).coef)
    assert "1 observation(s) were treated as gaps" in repr(fit) and fit.data.equals(REC)


def test_every_way_to_hand_them_over():
    x, z = REC[12:100], pd.DataFrame({"a": SOI, "b": SOI**2})
    past, future, copy = z[12:100], z[100:102], z.copy()
    fit = fit_arima(x, (1, 0, 0), regressors=z)
    stamped, counted, text = z.to_timestamp(), past.reset_index(drop=True), z.set_axis(z.index.astype(str))
    for given in [past, stamped, text, z[::-1], counted, past.to_numpy(), dict(past), [z[["a"]], z["b"]]]:
        assert_allclose(fit_arima(x, (1, 0, 0), regressors=given).coef, fit.coef)
    expected = fit.forecast(2, regressors=z).mean
    rows = future.to_numpy()
    for given in [future[["b", "a"]], stamped, future.reset_index(drop=True), rows, rows.tolist(), z.assign(c=1)]:
        assert_allclose(fit.forecast(2, regressors=given).mean, expected)
    for given in [rows[0], rows[:1], dict(future.iloc[0])]:
        assert_allclose(fit.forecast(regressors=given).mean, expected[:1])
    numbered = z[12:102].reset_index(drop=True)
    for series in [x.to_numpy(), x.reset_index(drop=True), pd.Series(x.to_numpy(), range(1, 89))]:
        assert_allclose(fit_arima(series, (1, 0, 0), regressors=counted).forecast(2, 0.9, numbered[88:]).mean, expected)
    assert z.equals(copy) and fit.name == "Regression with ARIMA(1,0,0) errors"


@pytest.mark.parametrize(
    "order, given, message",
    [
        ((1, 0, 0), SOI[:-3], "soi has no row for 1987-07: x runs from 1950-01 to 1987-09, and soi from"),
        ((1, 0, 0), SOI.drop(SOI.index[5]), "no row for 1950-06"),
        ((1, 0, 0), NILE, "no row for"),
        ((1, 0, 0), pd.concat([SOI, SOI]), "a date twice"),
        ((1, 0, 0), np.ones(10), "x has 453 values, but the regressor xreg has 10"),
        ((1, 0, 0), ["soi"], "not their names"),
        ((1, 0, 0), {"a": ["hot"] * 453}, "regressor a must hold real numbers"),
        ((1, 0, 0), SOI.to_timestamp().reset_index(), "time holds dates"),
        ((1, 0, 0), SOI * np.inf, "infinite"),
        ((1, 0, 0), SOI * np.nan, "no time at which"),
        ((1, 0, 0), {"ar1": SOI}, "would be called 'ar1'"),
        ((1, 0, 0), [SOI, SOI], "would be called 'soi'"),
        ((1, 0, 0), {"a": SOI, "b": 2 * SOI}, "b is a combination"),
        ((1, 0, 0), {"a": 0 * SOI}, "a is 0 at every time"),
        ((1, 0, 0), {"one": SOI**0}, "repeats the model's own mean"),
        ((1, 1, 0), {"t": time_of(REC)}, "repeats the model's own drift"),
        ((1, 2, 0), {"t": time_of(REC)}, "Differencing removes the regressor t"),
        ((1, 0, 0), {"a": 3 * REC + 1}, "fit x exactly"),
        ((1, 0, 0), np.ones((453, 101)), "from 0 to 100"),
    ],
)
def test_bad_regressors(order, given, message):
    with pytest.raises(ValueError, match=message):
        fit_arima(REC, order, regressors=given)


def test_gaps_do_not_hide_a_redundant_regressor():
    x = REC.mask(np.arange(453) == 50)
    with pytest.raises(ValueError, match="Differencing removes the regressor sin1_12"):
        fit_arima(x, (1, 0, 0), (0, 1, 0), regressors=fourier_terms(x, 1))


def test_bad_future_regressors():
    z = lags_of(SOI, [5, 6], ahead=9)
    fit = fit_arima(REC, (1, 0, 0), regressors=z)
    for steps, given, message in [
        (2, None, "future values of soi_lag5, soi_lag6"),
        (6, z, "1988-03 needs a value of soi_lag5"),
        (2, z[:0], "1987-10 needs a value"),
        (2, z[:2], "1987-10 needs a value"),
        (2, np.ones((3, 2)), "steps is 2, but soi_lag5 has 3"),
        (2, z.add_prefix("a"), "but the future ones are"),
    ]:
        with pytest.raises(ValueError, match=message):
            fit.forecast(steps, regressors=given)
    with pytest.raises(ValueError, match="without regressors"):
        fit_arima(REC, (1, 0, 0)).forecast(regressors=[1])


def test_the_search_chooses_orders_for_the_errors():
    fit = auto_arima(NILE, regressors=step_at(NILE, 1899))
    assert fit.order == (0, 0, 1) and auto_arima(NILE).order[1] == 1
    assert_allclose([fit.coef["step_1899"], fit.aicc], [-248.8744, 1257.44], atol=0.02)  # R's auto.arima


def test_the_search_keeps_every_regressor():
    x = np.log(load("AirPassengers"))
    fit = auto_arima(x, regressors=fourier_terms(x, 1), max_P=0, max_Q=0, max_p=1, max_q=1)
    assert fit.seasonal == (0, 0, 0) and "cos1_12" in fit.coef
    assert "drift" not in auto_arima(HURON, d=1, regressors=YEARS).coef
