"""Exponential smoothing, benchmark forecasts and their evaluation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import stad57 as s
from tests.r_results import cases

AIR, VARVE = s.load("AirPassengers"), np.log(s.load("varve"))
SMOOTHERS = {
    "hw_air_mult": lambda **weights: s.holt_winters(AIR, kind="multiplicative", **weights),
    "hw_birth": lambda **weights: s.holt_winters(s.load("birth"), **weights),
    "hw_birth_fixed": lambda **_: s.holt_winters(s.load("birth"), 0.5, 0.1, 0.3),
    "hw_holt_globtemp": lambda **weights: s.holt(s.load("globtemp"), **weights),
    "hw_ses_lvarve": lambda **weights: s.simple_smoothing(VARVE, **weights),
}


def weights_in(r):
    return {name: r[name] for name in ("alpha", "beta", "gamma") if r[name] is not False}


@cases("HoltWinters")
def test_recursions_match_r(case):
    r = case["result"]
    fit = SMOOTHERS[case["id"]](**weights_in(r))
    assert fit.final.to_dict() == approx(r["final"], rel=1e-8, abs=1e-8)
    assert (fit.sse, fit.fitted.iloc[0]) == approx((r["SSE"], r["first_fitted"]["xhat"]), rel=1e-8)
    assert_allclose(fit.forecast(12).mean, r["pred"], rtol=1e-8)


@cases("HoltWinters")
def test_estimated_weights_match_r(case):
    fit, r = SMOOTHERS[case["id"]](), case["result"]
    assert {name: getattr(fit, name) for name in weights_in(r)} == approx(weights_in(r), abs=1e-3)
    assert fit.sse <= r["SSE"] * (1 + 1e-9)
    assert_allclose((fit.forecast(12).mean - r["pred"]) / fit.forecast(12).se, 0, atol=0.02)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_the_search_finds_a_narrow_valley_in_any_units(scale):
    assert s.holt(scale * s.load("jj")).sse / scale**2 == approx(81.3149949031, rel=1e-6)


def test_additive_intervals_match_r():
    forecast = s.holt_winters(s.load("nottem"), 0.4, 0.2, 0.3).forecast(14)
    assert_allclose(forecast.margin.iloc[[0, 1, 13]], [5.91062373462, 6.55626462979, 22.63668577291], rtol=1e-8)
    assert str(forecast.mean.index[0]) == "1940-01"


def test_multiplicative_intervals_match_simulated_futures():
    alpha, beta, gamma = 0.3, 0.05, 0.4
    fit = s.holt_winters(AIR, alpha, beta, gamma, "multiplicative")
    (a, b, *seasons), spreads = fit.final, []
    for error in np.random.default_rng(0).normal(0, fit.residuals.std(), (15, 20_000)):
        season = seasons.pop(0)
        x = (a + b) * season + error
        level = alpha * x / season + (1 - alpha) * (a + b)
        a, b = level, beta * (level - a) + (1 - beta) * b
        seasons.append(gamma * x / a + (1 - gamma) * season)
        spreads.append(x.std())
    assert_allclose(fit.forecast(15).se, spreads, rtol=0.025)


def test_special_cases():
    assert "alpha is at the edge" in repr(s.simple_smoothing(s.load("gnp")))
    assert s.holt_winters(np.full(12, 5.0), period=4).forecast(2).mean.tolist() == approx([5, 5])
    flat = s.holt_winters(AIR, 0.5, False, 0.5)
    assert flat.slope is None and flat.forecast(13).mean.iloc[12] == flat.forecast(1).mean.iloc[0]
    assert s.ljung_box(s.holt(VARVE, alpha=0.3), 10).df == 9


def test_benchmarks_match_r():
    drift, seasonal = s.naive_forecast(VARVE, 5, "drift"), s.naive_forecast(AIR, 13, "seasonal")
    assert (drift.mean.iloc[-1], drift.upper.iloc[-1]) == approx((2.55082498933, 5.08682913855), rel=1e-8)
    assert (seasonal.mean.iloc[-1], seasonal.upper.iloc[-1]) == approx((417, 517.660259699), rel=1e-8)
    assert_allclose(s.naive_forecast(AIR, 2, "mean").se, s.fit_trend(AIR, 0).forecast(2).se)


@pytest.mark.parametrize("actual", [AIR, AIR.iloc[-12:], AIR.to_numpy()[-12:]])
def test_accuracy_matches_r(actual):
    measures = s.accuracy(s.naive_forecast(AIR.iloc[:-12], 12, "seasonal"), actual)
    assert_allclose(measures, [47.83333333, 50.70831621, 47.83333333, 9.98753292, 9.98753292, 1.570881226], rtol=1e-8)


def test_accuracy_with_decimal_years_and_zeros():
    x = s.load("cmort")
    assert s.accuracy(s.naive_forecast(x.iloc[:-30], 30), x)["ME"] == approx(x.iloc[-30:].mean() - x.iloc[-31])
    assert s.accuracy([1, 1], [0, 2], train=[3, 3])[["MAPE", "MASE"]].isna().all()


def test_rolling_origin_never_sees_the_future():
    result = s.rolling_origin(AIR, s.naive_forecast, steps=3, start=120, every=2)
    for step in (1, 2, 3):
        expected = (AIR.shift(-step) - AIR).iloc[119:-1:2]
        assert_allclose(result.errors[step], expected)
        assert result.rmse[step] == approx(np.sqrt((expected**2).mean()))
    assert result.errors.index.equals(expected.index)
    assert result.mase[1] == approx(result.mae[1] / AIR.iloc[:120].diff(12).abs().mean())
    assert "12 rolling origins" in repr(result)
    assert (s.rolling_origin(AIR, lambda train, _: len(train), window=7).forecasts[1] == 7).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: s.holt(AIR, alpha=1.2), "from 0 to 1"),
        (lambda: s.holt_winters(AIR, gamma=False), "use holt"),
        (lambda: s.holt_winters(VARVE), "period=12"),
        (lambda: s.simple_smoothing([1, np.nan, 2, 3]), "missing"),
        (lambda: s.holt(AIR, 0.5, 0.5).forecast(10**9), "steps must be"),
        (lambda: s.accuracy(s.naive_forecast(AIR, 3), AIR), "share no dates"),
        (lambda: s.rolling_origin(AIR, s.simple_smoothing), "must return 1 forecast"),
        (lambda: s.rolling_origin(AIR, s.naive_forecast, start=1), "from 1 observations to 1949-01"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
