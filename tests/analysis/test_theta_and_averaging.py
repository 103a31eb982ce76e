"""The theta method against R's `thetaf`, and averages against the mixtures that they describe."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from stad57 import ARMA, average_forecasts, fit_arima, fit_theta, load, naive_forecast
from tests.analysis.ets.test_ets import CASES

X = load("jj")
THREE = [naive_forecast(X, 4, method) for method in ("last", "seasonal", "drift")]


@pytest.mark.parametrize("case", [c for c in CASES if c["kind"] == "theta"], ids=lambda case: case["id"])
def test_theta_against_r(case):
    fit, r = fit_theta(load(case["data"][0])), case["result"]
    forecast = fit.forecast(8)
    assert_allclose(fit.coef, [r["alpha"], r["drift"]], rtol=5e-3)
    assert_allclose(forecast.mean, r["forecast"], rtol=5e-4)
    season = np.resize(fit.figure, 8) if fit.kind == "multiplicative" else 1  # R's intervals ignore it
    assert_allclose(forecast.margin / season, np.subtract(r["upper"], r["forecast"]), rtol=2e-3)


def test_theta_is_the_average_of_a_line_and_a_smoothed_exaggeration():
    x = load("globtemp").to_numpy()
    fit, line = fit_theta(x), np.polyval(np.polyfit(np.arange(136), x, 1), np.arange(139))
    level = 0.0
    for value in 2 * x - line[:136]:
        level += fit.coef["alpha"] * (value - level)
    assert_allclose(fit.forecast(3).mean, (level + line[136:]) / 2)


def test_theta_keeps_the_season_in_step_and_subtracts_it_from_signed_data():
    x = np.resize([-5.0, 1, 7, -3], 43) + np.random.default_rng(0).normal(0, 0.1, 43)
    assert_allclose(fit_theta(x, 4).forecast(4).mean, [-3, -5, 1, 7], atol=0.2)
    assert "No season was taken out" in repr(fit_theta(x[:8], 4))


def test_theta_explains_a_series_that_is_all_season():
    with pytest.raises(ValueError, match="repeats exactly"):
        fit_theta([1, 2, 6] * 8, 3)


def test_an_average_has_the_moments_of_the_mixture():
    rng, average = np.random.default_rng(0), average_forecasts(THREE, weights=[1, 1, 2])
    draws = np.concatenate([rng.normal(f.mean, f.se, (50_000, 4)) for f in [*THREE, THREE[2]]])
    assert_allclose([average.mean, average.se], [draws.mean(axis=0), draws.std(axis=0)], rtol=0.01)
    assert average.mean.index.equals(THREE[0].mean.index)


def test_a_model_that_steps_over_a_gap_averages_with_one_that_needs_it_filled():
    x = load("Nile").mask(np.arange(100) == 40)
    parts = [fit_arima(x, (0, 1, 1)).forecast(2), fit_theta(x.interpolate()).forecast(2)]
    assert_allclose(average_forecasts(parts).mean, (parts[0].mean + parts[1].mean) / 2)


def test_repeating_a_forecast_does_not_narrow_its_interval():
    one = ARMA([0.5]).forecast([1.0, 2, 3], 3).at_level(0.8)
    assert_allclose(average_forecasts({"a": one, "b": one}).upper, one.upper)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[]], "list of forecasts"),
        ([THREE[0]], "list of forecasts"),
        ([THREE[0], THREE[1]], "list of forecasts"),
        ([[THREE[0], naive_forecast(X, 3)]], "equally far"),
        ([[THREE[0], naive_forecast(np.log(X), 4)]], "one scale"),
        ([[THREE[0], naive_forecast(X[:-1], 4)]], "one origin"),
        ([THREE, [1, 2]], "3 numbers"),
        ([THREE, [1, 2, -1]], "none negative"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    with pytest.raises(ValueError, match=message):
        average_forecasts(*arguments)
