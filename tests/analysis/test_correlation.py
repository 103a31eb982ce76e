"""Sample correlations and AR fits against R and statsmodels."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import acovf

import stad57
from stad57 import ARMA, acf, acvf, ccf, fit_ar, load, pacf
from tests.r_results import CASES, cases

DERIVED = {
    "dlgnp": lambda: np.log(load("gnp")).diff().dropna(),
    "dlvarve": lambda: np.diff(np.log(load("varve"))),
    "dsalmon": lambda: np.diff(load("salmon")),
    "dglobtemp": lambda: np.diff(load("globtemp")).tolist(),
    "ddprodn": lambda: load("prodn").diff().diff(12).dropna(),
}


def series(case):
    name = case["id"].rpartition("_")[2]
    return DERIVED[name]() if name in DERIVED else load(name)


@cases("acf", "pacf", "acvf")
def test_correlations_match_r(case):
    first, values = case["result"]["first_lag"], case["result"]["values"]
    ours = getattr(stad57, case["kind"])(series(case), first + len(values) - 1)
    assert_allclose(ours[first:], values, rtol=1e-9, atol=1e-10)


@cases("ccf")
def test_cross_correlations_match_r(case):
    ours = ccf(*map(load, case["data"]), 24)
    assert ours.index[0] == -24
    assert_allclose(ours, case["result"]["values"], atol=1e-10)


def test_many_lags_match_statsmodels():
    x = 1e6 + ARMA([0.9]).simulate(700, 1)
    assert_allclose(acvf(x, 699), acovf(x), atol=1e-9)


@pytest.mark.parametrize("name, method", [("ar_yw_rec", "yule-walker"), ("ar_ols_rec", "ols")])
def test_closed_form_fits_match_r(name, method):
    r, fit = CASES[name]["result"], fit_ar(load("rec"), 2, method)
    assert_allclose([*fit.coef, fit.sigma2], [*r["ar"], r["mean"], r["var_pred"]], rtol=1e-8)
    assert_allclose(fit.se.iloc[:2], r["asy_se"] or np.sqrt(np.diag(r["asy_var"])), rtol=1e-8)
    assert_allclose(fit_ar(load("rec"), method=method, max_order=2).delta_aic, r["delta_aic"], atol=1e-6)


@pytest.mark.parametrize("name", ["ar_mle_rec"])
def test_maximum_likelihood_matches_r(name):
    r, fit = CASES[name]["result"], fit_ar(load("rec"), 2, "mle")
    assert_allclose([*fit.model.phi, fit.sigma2], [*r["ar"], r["var_pred"]], rtol=2e-4)
    assert_allclose(fit.cov, r["asy_var"], rtol=1e-4)
    # ar.mle stops short of the best mean, so the yardstick for that is R's arima.
    peak = CASES["arima_rec_200"]["result"]
    assert abs(fit.coef["mean"] - peak["coef"]["intercept"]) < 0.05 * peak["se"]["intercept"]


@pytest.mark.parametrize("name", ["ar_aic_dlgnp"])
def test_aic_chooses_as_r_does(name):
    r, fit = CASES[name]["result"], fit_ar(DERIVED["dlgnp"](), max_order=20)
    assert_allclose([*fit.model.phi, fit.sigma2, *fit.delta_aic], [*r["ar"], r["var_pred"], *r["delta_aic"]], rtol=1e-8)


@pytest.mark.parametrize("name", ["predict_yw_rec"])
def test_forecasts_match_r(name):
    r, forecast = CASES[name]["result"], fit_ar(load("rec"), 2).forecast(24)
    assert_allclose([forecast.mean, forecast.se], [r["pred"], r["se"]], rtol=1e-8)
    assert str(forecast.mean.index[0]) == "1987-10"


def test_an_explosive_fit_forecasts_from_the_last_values():
    fit = fit_ar(ARMA([0.5]).simulate(300, 1), 1, "ols")
    explosive = replace(fit, model=ARMA([1.5]))
    assert_allclose(explosive.forecast(2).mean, fit.data.iloc[-1] * np.array([1.5, 2.25]))


@pytest.mark.parametrize("method", ["yule-walker", "ols", "mle"])
@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_units_do_not_matter(method, scale):
    x = ARMA([0.6, -0.3], mean=4).simulate(60, 3)
    plain, scaled = fit_ar(x, method=method, max_order=4), fit_ar(scale * x, method=method, max_order=4)
    assert_allclose(scaled.model.phi, plain.model.phi, atol=1e-5)
    assert_allclose(scaled.forecast(3).upper / scale, plain.forecast(3).upper, rtol=1e-5)
    assert_allclose(plain.fitted + plain.residuals, x[plain.order :])
    assert_allclose(fit_ar(x, 0, method).forecast(2).mean, x.mean())


@pytest.mark.parametrize(
    "ask, words",
    [
        (lambda: acf([0.1] * 30, 3), "constant"),
        (lambda: fit_ar([2] * 30, 1), "constant"),
        (lambda: pacf([1, 2, 4], 3), "largest possible lag is 2"),
        (lambda: acf(load("rec").diff()), "dropna"),
        (lambda: acf("rec"), "load"),
        (lambda: acf(load("tcm")), "one column"),
        (lambda: acf([]), "at least 2"),
        (lambda: fit_ar([1, 3, 2, 5], 9), "With 4 observations"),
        (lambda: fit_ar(range(30), 2, "ols"), "no noise"),
        (lambda: fit_ar(load("rec"), 2, "burg"), "'ols'"),
        (lambda: ccf([1, 2, 4], [1, 2]), "same stretch"),
    ],
)
def test_what_does_not_exist_gets_a_sentence(ask, words):
    with pytest.raises(ValueError, match=words):
        ask()
