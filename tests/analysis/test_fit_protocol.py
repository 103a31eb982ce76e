"""Every fit answers to the same names, with the same types and defaults."""

import inspect
from functools import cache

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy.stats import multivariate_normal
from statsmodels.tsa.vector_ar.vecm import VECM

import stad57 as s

REC, SOI, TCM = s.load("rec")[:120], s.load("soi")[:120], s.load("tcm")
FITS = {
    "yule-walker": lambda: s.fit_ar(REC, 2),
    "ols": lambda: s.fit_ar(REC, 2, "ols"),
    "ml": lambda: s.fit_ar(REC, 2, "ml"),
    "white noise": lambda: s.fit_ar(REC, 0),
    "arima": lambda: s.fit_arima(REC, (1, 1, 1)),
    "arima with regressors": lambda: s.fit_arima(REC, (2, 0, 0), regressors=SOI),
    "regression": lambda: s.regress(REC, SOI),
    "trend": lambda: s.fit_trend(REC, seasonal=True),
    "simple": lambda: s.simple_smoothing(SOI),
    "holt": lambda: s.holt(SOI, beta=0.1),
    "holt-winters": lambda: s.holt_winters(s.load("AirPassengers"), kind="multiplicative"),
    "ets": lambda: s.fit_ets(s.load("UKgas"), "MAM"),
    "theta": lambda: s.fit_theta(s.load("UKgas")),
    "structural": lambda: s.fit_structural(np.log10(s.load("UKgas")), "seasonal"),
    "garch": lambda: s.fit_garch(SOI, errors="t", ar=1),
    "arfima": lambda: s.fit_arfima(SOI),
    "var": lambda: s.fit_var([REC, SOI], 2),
    "vecm": lambda: s.fit_vecm(TCM, 3),
    "spline": lambda: s.spline_trend(SOI[:30]),
    "ma1": lambda: s.ma1_posterior(SOI),
}
FUTURE = {"regression": {"X": [0.5]}, "arima with regressors": {"regressors": [0.5]}}


@cache
def fitted(name):
    return FITS[name]()


@pytest.mark.parametrize("name", FITS)
def test_the_protocol(name):
    fit = fitted(name)
    kind = type(fit.data)
    assert all(isinstance(part, kind) for part in (fit.coef, fit.se, fit.fitted, fit.residuals))
    coef, se = (part.unstack() if kind is pd.DataFrame else part for part in (fit.coef, fit.se))
    if hasattr(fit, "delta_aic"):  # as in R's ar, `cov` leaves out the mean
        coef, se = coef.drop("mean"), se.drop("mean")
    assert isinstance(fit.cov, pd.DataFrame) and list(fit.cov.index) == list(fit.cov.columns) == list(coef.index)
    if name != "spline":  # whose `se` goes with `fitted`
        assert_allclose(se**2, np.diag(fit.cov))
    assert_allclose(fit.fitted + fit.residuals, fit.data.loc[fit.fitted.index], atol=1e-9)
    assert isinstance(fit.nobs, int) and len(fit.data) - 12 <= fit.nobs <= len(fit.data)
    if name not in ("ma1", "theta"):
        k = fit.aic / 2 + fit.loglik
        assert k == pytest.approx(round(k)) and fit.aic < fit.aicc
        assert fit.criteria == {"aic": fit.aic, "aicc": fit.aicc, "bic": fit.bic}
        assert fit.bic == pytest.approx(k * np.log(fit.nobs) - 2 * fit.loglik)
        assert kind is pd.DataFrame or fit.aicc == pytest.approx(fit.aic + 2 * k * (k + 1) / (fit.nobs - k - 1))
    defaults = [(p.name, p.default) for p in inspect.signature(fit.forecast).parameters.values()]
    assert defaults[:2] == [("steps", 1), ("level", 0.95)]
    forecast = fit.forecast(**FUTURE.get(name, {}))
    assert isinstance(forecast.upper, kind) and list(forecast.mean.index) == [fit.data.index[-1] + 1]


def test_ml_and_mle_are_one_method():
    assert fitted("ml").coef.equals(s.fit_ar(REC, 2, "mle").coef)


def test_results_that_were_arrays_can_still_be_indexed_as_arrays():
    cov, coef = fitted("ols").cov, fitted("spline").coef
    assert cov[0, 1] == cov[0][1] == cov["ar2"]["ar1"]
    assert coef[-1] == coef.iloc[-1] and len(coef[2:]) == 28


def test_autoregressions_against_statsmodels():
    peer, fit = sm.tsa.AutoReg(REC.to_numpy(), 2).fit(), fitted("ols")
    assert_allclose([fit.nobs, fit.loglik, fit.aic, fit.aicc, fit.bic], [118, peer.llf, peer.aic, peer.aicc, peer.bic])
    for fit in map(fitted, ["yule-walker", "ml"]):
        model = sm.tsa.SARIMAX(REC.to_numpy() - fit.coef["mean"], order=(2, 0, 0), concentrate_scale=True)
        assert fit.loglik == pytest.approx(model.loglike(np.array(fit.model.phi)))


def test_regression_against_statsmodels():
    X = pd.DataFrame({"soi": SOI, "t": np.arange(120.0)})
    fit, peer = s.regress(REC[:-3], X), sm.OLS(REC[:-3], sm.add_constant(X[:-3])).fit()
    assert_allclose([fit.nobs, fit.loglik, fit.aic], [peer.nobs, peer.llf, peer.aic + 2])  # R counts σ² too
    forecast, expected = fit.forecast(3, X=X[-3:][["t", "soi"]]), peer.get_prediction(sm.add_constant(X)[-3:])
    assert_allclose([forecast.mean, forecast.se], [expected.predicted_mean, expected.se_obs])
    for call, message in [(fit.forecast, "future values of soi, t"), (lambda: fit.forecast(X=X), "steps=1 row")]:
        with pytest.raises(ValueError, match=message):
            call()


def test_simple_smoothing_is_a_conditional_ima():
    fit, peer = fitted("simple"), s.fit_arima(SOI, (0, 1, 1), constant=False, method="css")
    assert_allclose(
        [fit.coef["alpha"] - 1, fit.se["alpha"], fit.loglik], [*peer.coef, *peer.se, peer.loglik], rtol=5e-3
    )
    assert fitted("holt").se.isna().tolist() == [False, True]


def test_systems_against_statsmodels():
    fit, peer = fitted("var"), sm.tsa.VAR(np.column_stack([REC, SOI])).fit(2)
    order = [2 * row + equation for equation in range(2) for row in (1, 2, 3, 4, 0)]
    assert_allclose(fit.cov, np.asarray(peer.cov_params())[np.ix_(order, order)])
    assert fit.aic == pytest.approx(-2 * peer.llf + 2 * (10 + 3))
    fit, peer = fitted("vecm"), VECM(TCM.to_numpy(), k_ar_diff=2, deterministic="ci").fit()
    assert_allclose([fit.nobs, fit.loglik, fit.aic], [peer.nobs, peer.llf, -2 * peer.llf + 2 * (10 + 2 + 3)])


def test_the_spline_against_the_dense_formulas():
    x, t = SOI.to_numpy()[:20], np.arange(20.0)
    fit = s.spline_trend(x, tau=0.1, sigma=0.3)
    X, D = np.column_stack([t**0, *(np.maximum(t - j, 0) for j in range(19))]), np.diff(np.eye(20), 2, axis=0)
    assert_allclose(fit.cov, np.linalg.inv(X.T @ X / 0.09 + np.diag([0, 0] + [100] * 18)), atol=1e-10)
    assert fit.loglik == pytest.approx(multivariate_normal(cov=0.01 * np.eye(18) + 0.09 * D @ D.T).logpdf(D @ x))


def test_a_method_with_no_likelihood_says_how_to_compare_it():
    with pytest.raises(AttributeError, match="no AIC or BIC.*rolling_origin"):
        _ = fitted("theta").aic
