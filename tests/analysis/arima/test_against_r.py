"""ARIMA fits, forecasts and searches give R's numbers, on the course's series and on awkward ones."""

import json
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from stad57 import auto_arima, fit_arima, ljung_box, load
from tests.arima_corpus import LED_ASTRAY, R_OVERSTATES, REFERENCE, SEVERAL_PEAKS, STEPS, problem, verdict
from tests.r_results import CASES, cases

CORPUS = json.loads((REFERENCE / "arima-corpus.json").read_text(encoding="utf-8"))
# At extreme scales most of R's fits fail, and over gaps its CSS stops early.
ORDINARY_SEARCHES = [
    name
    for name in CORPUS
    if "auto" in name and name not in LED_ASTRAY and not name.startswith(("tiny", "huge", "gaps"))
]
FORECAST_FITS = {
    "sarima_for_lgnp": "sarima_lgnp_012",
    "sarima_for_prodn": "sarima_prodn",
    "predict_airline": "arima_airline",
}


def series_of(case):
    x, call = load(case["data"][0]), case["call"]
    x = np.log(x) if "log(" in call else x
    x = x.diff() if "diff(" in call else x
    return x.diff(12) if "diff(diff(" in call else x


@cache
def fit_of(name):
    case, r = CASES[name], CASES[name]["result"]
    constant, method = bool({"intercept", "constant"} & set(r["coef"])), "css" if "CSS" in case["call"] else "ml"
    return fit_arima(series_of(case), r["order"], r["seasonal_order"], constant=constant, method=method)


def assert_same_forecast(forecast, mean, se):
    assert np.abs((forecast.mean - mean) / se).max() < 0.02
    assert_allclose(forecast.se, se, rtol=0.02)


@cases("arima")
def test_reference_fit(case):
    fit, r = fit_of(case["id"]), case["result"]
    coef, se = (np.array(list(r[key].values())) for key in ("coef", "se"))
    assert list(fit.coef.index) == [{"intercept": "mean", "constant": "drift"}.get(name, name) for name in r["coef"]]
    assert fit.loglik == pytest.approx(r["loglik"], abs=0.02)
    assert np.abs((fit.coef - coef) / se).max() < 0.05
    assert_allclose(fit.se, se, rtol=0.05)
    assert_allclose(fit.cov / np.outer(se, se), r["var_coef"] / np.outer(se, se), atol=0.05)
    assert fit.sigma2 == pytest.approx(r["sigma2"], rel=1e-3)
    assert fit.nobs == r["nobs"] and fit.converged
    if fit.method == "ml":
        assert_allclose([fit.aic, fit.aicc, fit.bic], [r["aic"], r["aicc"], r["bic"]], atol=0.04)
        assert not fit.notes


@pytest.mark.parametrize("name", FORECAST_FITS)
def test_reference_forecast(name):
    r = CASES[name]["result"]
    assert_same_forecast(fit_of(FORECAST_FITS[name]).forecast(len(r["pred"])), r["pred"], r["se"])


@cases("auto_arima")
def test_reference_search(case):
    ic, r = "bic" if "bic" in case["call"] else "aicc", case["result"]
    fit = auto_arima(series_of(case), ic=ic, seasonal="seasonal=FALSE" not in case["call"])
    assert (list(fit.order), list(fit.seasonal)) == (r["order"], r["seasonal_order"])
    assert getattr(fit, ic) == pytest.approx(r[ic], abs=0.04)


def test_search_corrects_its_intervals_for_degrees_of_freedom():
    """R: forecast(auto.arima(lh), 3). The data come with R, from Diggle's *Time Series* (1990)."""
    tenths = "24 24 24 22 21 15 23 23 25 20 19 17 22 18 32 32 27 22 22 19 19 18 27 30 23 20 20 29 29 27 27 23 26 24 "
    lh = np.array((tenths + "18 17 15 14 21 33 35 35 31 26 21 34 30 29").split(), dtype=float) / 10
    fit = auto_arima(lh)
    assert_allclose(fit.forecast(3).upper, [3.582364, 3.599470, 3.572205], rtol=1e-4)
    assert "Forecasts use σ² = 0.20608" in repr(fit)
    assert_allclose(fit.forecast(3).se / fit_arima(lh, fit.order).forecast(3).se, np.sqrt(48 / 46), rtol=1e-4)


def test_drift_stays_in_play_after_a_plain_random_walk_leads():
    """On the M3 competition's series N0521, R tries the leader's neighbours with drift, and so keeps the leader."""
    fit = auto_arima([3311, 3274, 3393, 3463, 3671, 3887, 3918, 3869, 3747, 3815, 3798, 3782, 3775, 3754])
    assert (fit.name, fit.aicc) == ("ARIMA(0,1,0)", pytest.approx(159.409, abs=0.01))
    assert fit.search["model"].tolist()[4:] == ["ARIMA(0,1,0)", "ARIMA(1,1,1) with drift"]


@pytest.mark.parametrize("name", ORDINARY_SEARCHES)
def test_search_chooses_rs_model(name):
    fit, r = problem(name).fit(), CORPUS[name]
    assert (list(fit.order), list(fit.seasonal)) == (r["order"], r["seasonal"])


def test_residuals_leave_out_what_differencing_uses_up():
    fit, r = fit_of("arima_airline"), CASES["ljungbox_airline_drop13"]["result"]
    test = ljung_box(fit, lags=24)
    assert (test.statistic, test.p_value) == pytest.approx((r["statistic"], r["p_value"]), rel=2e-3)
    padded = ljung_box(np.append(np.zeros(13), fit.residuals), lags=24, fitdf=2)
    assert test.statistic < padded.statistic < CASES["ljungbox_airline"]["result"]["statistic"]


@pytest.mark.parametrize("name", CORPUS)
def test_corpus(name):
    task, r = problem(name), CORPUS[name]
    fit = task.fit(thorough=True)
    outcome = verdict(task, fit, r)
    assert outcome != "worse"
    if task.method == "ml":
        assert (outcome == "R unsound") == (name in R_OVERSTATES)
    if name in SEVERAL_PEAKS:
        assert fit.converged and fit.notes
    if outcome == "same" and task.method != "auto" and not fit.notes:
        assert (np.abs(fit.coef - r["coef"]) < 0.05 * fit.se).all()
        assert_same_forecast(fit.forecast(STEPS), r["forecast"], r["forecast_se"])
        if not (name.startswith("tiny") and fit.orders.constant):  # R's Hessian step is larger than such data
            assert_allclose(fit.se, r["se"], rtol=0.05)
