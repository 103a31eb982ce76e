"""ARIMA fits, forecasts and searches give R's numbers, on the course's series and on awkward ones."""

import json
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from stad57 import auto_arima, fit_arima, ljung_box, load
from tests.arima_corpus import R_OVERSTATES, REFERENCE, SEVERAL_PEAKS, STEPS, problem, verdict
from tests.r_results import CASES, cases

CORPUS = json.loads((REFERENCE / "arima-corpus.json").read_text(encoding="utf-8"))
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


def test_residuals_leave_out_what_differencing_uses_up():
    fit, r = fit_of("arima_airline"), CASES["ljungbox_airline_drop13"]["result"]
    test = ljung_box(fit, lags=24)
    assert (test.statistic, test.p_value) == pytest.approx((r["statistic"], r["p_value"]), rel=2e-3)
    padded = ljung_box(np.append(np.zeros(13), fit.residuals), lags=24, fitdf=2)
    assert test.statistic < padded.statistic < CASES["ljungbox_airline"]["result"]["statistic"]


@pytest.mark.parametrize("name", CORPUS)
def test_corpus(name):
    task, r = problem(name), CORPUS[name]
    fit = task.fit()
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
