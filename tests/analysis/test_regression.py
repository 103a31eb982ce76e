"""Least squares, trends and the classical decomposition."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import stad57 as s
from tests.r_results import cases

JJ, TCM = np.log(s.load("jj")), s.load("tcm")


@cases("lm")
@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_regressions_match_r(case, scale):
    (name,), r = case["data"], case["result"]
    fit = s.regress(scale * TCM.Y1, TCM.Y3) if name == "tcm" else s.fit_trend(scale * s.load(name))
    expected = [*r["coef"].values(), *r["se"].values(), r["sigma"]]
    assert_allclose(np.r_[fit.coef, fit.se, fit.sigma] / scale, expected, rtol=1e-8)
    assert (fit.r2, s.durbin_watson(fit).statistic) == approx((r["r2"], r["dw"]), rel=1e-8)
    assert "do not trust" in repr(fit)


@pytest.mark.parametrize("intercept", [True, False])
def test_regress_matches_statsmodels_with_gaps(intercept):
    from statsmodels.regression.linear_model import OLS

    X, y = np.random.default_rng(0).normal(size=(20, 2)), JJ.to_numpy()[:20].copy()
    y[3] = X[7, 1] = np.nan
    fit, peer = s.regress(y, X, intercept), OLS(y, np.c_[np.ones(20), X] if intercept else X, missing="drop").fit()
    assert_allclose(np.r_[fit.coef, fit.se, fit.p_values], np.r_[peer.params, peer.bse, peer.pvalues])
    assert (fit.r2, fit.adjusted_r2) == approx((peer.rsquared, peer.rsquared_adj))
    assert_allclose(fit.fitted.dropna(), peer.fittedvalues)
    assert "leaves out 2 rows" in repr(fit)


def test_regress_matches_series_by_date():
    fit = s.regress(TCM.Y1.iloc[10:], [TCM.Y3.iloc[:-5]])
    assert_allclose(fit.coef, s.regress(TCM.Y1.to_numpy()[10:-5], TCM.Y3.to_numpy()[10:-5].tolist()).coef)
    assert fit.residuals.index.equals(TCM.index[10:-5])


def test_seasonal_means_are_named_by_the_calendar():
    x = s.load("nottem").iloc[4:]
    fit = s.fit_trend(x, degree=0, seasonal=True)
    assert fit.coef.to_dict() == approx(x.groupby(x.index.strftime("%b")).mean().to_dict())
    assert fit.forecast(1).mean["1940-01"] == approx(fit.coef["Jan"])


def test_trend_terms_and_forecasts_match_a_regression_on_time():
    from statsmodels.regression.linear_model import OLS

    x = s.load("salmon")  # starts in September
    t = s.time_of(x)
    X = np.column_stack([t**0, t, np.cos(2 * np.pi * t), np.sin(2 * np.pi * t)])
    fit, peer = s.fit_trend(x.iloc[:-3], cycles=[12]), OLS(x.to_numpy()[:-3], X[:-3]).fit()
    assert_allclose(np.r_[fit.coef, fit.se], np.r_[peer.params, peer.bse], rtol=1e-7)
    ahead = peer.get_prediction(X[-3:])
    assert_allclose([fit.forecast(3).mean, fit.forecast(3).se], [ahead.predicted_mean, ahead.se_obs], rtol=1e-7)


def test_polynomials_in_the_year_stay_accurate():
    curve = np.polynomial.Polynomial.fit(s.time_of(JJ), JJ, 8)
    assert_allclose(s.fit_trend(JJ, 8).fitted, curve(s.time_of(JJ)), atol=1e-9)
    t = s.time_of(JJ)
    plain = s.regress(JJ, np.column_stack([np.tile(np.eye(4), (21, 1)), t, t**2]), intercept=False)
    fit = s.fit_trend(JJ, 2, seasonal=True)
    assert_allclose(np.r_[fit.coef, fit.se], np.r_[plain.coef, plain.se], rtol=1e-7)


@cases("decompose")
def test_decomposition_matches_r(case):
    x, r = JJ if case["data"] == ["jj"] else s.load(*case["data"]), case["result"]
    parts = s.decompose(x, "multiplicative" if "mult" in case["call"] else "additive")
    trend = parts.trend.dropna()
    assert_allclose(np.r_[parts.figure, trend[:6], trend[-6:]], r["figure"] + r["trend_head"] + r["trend_tail"], 1e-8)
    assert (trend.sum(), parts.remainder.var()) == approx((r["trend_sum"], r["random_var"]), rel=1e-8)
    assert parts.trend.isna().sum() == 2 * r["n_na_each_end"]
    assert parts.shares.sum() == approx(1, abs=0.05)


def test_decomposition_recovers_an_exact_season_from_mid_year():
    dates = pd.period_range("2001Q3", periods=21, freq="Q")
    effects = {"Q1": 3, "Q2": -1, "Q3": -4, "Q4": 2}
    parts = s.decompose(pd.Series([t + effects[f"Q{date.quarter}"] for t, date in enumerate(dates)], dates))
    assert parts.figure.to_dict() == approx(effects)
    assert_allclose(parts.adjusted, np.arange(21), atol=1e-12)
    assert parts.shares["remainder"] == approx(0) and "remainder 0.0%" in repr(parts)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: s.regress(JJ, [JJ**2, 2 * JJ**2]), "told apart"),
        (lambda: s.regress([1, 2, 3], [1, 2]), "differ in length"),
        (lambda: s.regress(JJ, s.load("varve")), "share no dates"),
        (lambda: s.fit_trend([1, 2, 4], degree=2), "too few"),
        (lambda: s.fit_trend(JJ, cycles=[4], seasonal=True), "told apart"),
        (lambda: s.fit_trend(JJ, cycles=[1]), "lengths in observations"),
        (lambda: s.decompose(JJ.to_numpy()), "period=12"),
        (lambda: s.decompose(JJ.iloc[:7]), "two full seasons"),
        (lambda: s.decompose(JJ, "multiplicative"), "positive"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
