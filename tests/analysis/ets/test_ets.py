"""ETS models against R's `ets`, simulations of their equations, and the ARIMA models that they equal."""

import json
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from stad57 import auto_ets, fit_arima, fit_ets, load, period_of, plot_fit
from stad57.analysis.ets.estimation import Likelihood
from stad57.analysis.ets.moments import forecast_moments
from stad57.analysis.ets.recursion import Form, forgets, run
from tests.analysis.ets.simulation import simulate
from tests.course import ROOT

CASES = json.loads((ROOT / "tests/reference/r-ets.json").read_text(encoding="utf-8"))["cases"]
against_r = pytest.mark.parametrize("case", [c for c in CASES if c["kind"] == "ets"], ids=lambda case: case["id"])
MODELS = ["ANN", "AAN", "AAA", "MNN", "MAA", "MNM", "MAM"]


@cache
def nile():
    return fit_ets(load("Nile"), "ANN")


@against_r
def test_r_estimates_give_r_likelihood_and_intervals(case):
    x, r = load(case["data"][0]), case["result"]
    error, trend, season = r["model"][4:-1].split(",")
    form, state = Form(error, trend, season, 1 if season == "N" else period_of(x)), r["initial_state"]
    weights = [r["par"].get(name, float(name == "phi")) for name in ("alpha", "beta", "gamma", "phi")]
    seasons = [state.get(f"s{j}", 0) for j in range(form.period, 0, -1)]
    parameters = np.array([*weights, state["l"], state.get("b", 0), *seasons])
    errors, path = Likelihood(x.to_numpy(), form, {}).errors(parameters)
    assert_allclose(path.fitted[-5:], r["fitted"]["last"], rtol=1e-6)
    assert -len(x) / 2 * np.log(errors @ errors) == pytest.approx(r["loglik"], abs=1e-3)
    now = np.array([*weights, path.level[-1], path.slope[-1], *path.season[-form.period :]])
    mean, variance = forecast_moments(form, now, r["sigma2"], len(r["forecast"]))
    assert_allclose(mean, r["forecast"], rtol=1e-6)
    assert_allclose(mean + 1.959964 * np.sqrt(variance), r["upper"], rtol=1e-6)


@against_r
def test_fits_are_at_least_as_good_as_r(case):
    x, r = load(case["data"][0]), case["result"]
    fit = auto_ets(x) if "auto" in case["id"] else fit_ets(x, r["model"])
    assert fit.name == r["model"] and fit.converged
    assert r["aicc"] - 25 < fit.aicc < r["aicc"] + 1e-3
    assert fit.aicc + 2 * fit.loglik == pytest.approx(r["aicc"] + 2 * r["loglik"], abs=1e-3)
    assert fit.sigma2 == pytest.approx(r["sigma2"], rel=0.1)
    forecast = fit.forecast(len(r["forecast"]))
    assert forecast.mean.between(r["lower"], r["upper"]).all()  # no closer, since R may be on a lower peak


def test_the_nile_gives_r_numbers():
    r = CASES[0]["result"]
    assert_allclose([nile().sigma2, *nile().forecast(6).upper], [r["sigma2"], *r["upper"]], rtol=2e-4)


@pytest.mark.parametrize("model", MODELS)
def test_moments_match_simulated_futures(model):
    s = 1 if model[2] == "N" else 3
    seasons = {"N": [0.0], "A": [8.0, -3, -5], "M": [1.3, 0.9, 0.8]}[model[2]]
    weights, b = [0.4, 0.2 * (model[1] != "N"), 0.5 * (s > 1), 0.85], 3.0 * (model[1] != "N")
    paths = simulate(np.random.default_rng(1), model, 8, *weights, s, (50, b, seasons), sigma=0.2, paths=100_000)
    mean, variance = forecast_moments(Form(*model, s), np.array([*weights, 50, b, *seasons]), 0.04, 8)
    assert_allclose(mean, paths.mean(axis=0), rtol=0.006)
    assert_allclose(variance, paths.var(axis=0), rtol=0.04)


@pytest.mark.parametrize("model", MODELS)
def test_the_jacobian_matches_differences(model):
    form = Form(model[0], model[1].replace("A", "Ad"), model[2], 1 if model[2] == "N" else 4)
    likelihood = Likelihood(load("UKgas").to_numpy()[:40] / 100, form, {})
    point = list(likelihood.starts())[1]
    parameters, directions = likelihood.parameters(point)
    up, down = (
        np.transpose([likelihood.errors(likelihood.parameters(point + step)[0])[0] for step in h * np.eye(len(point))])
        for h in (1e-6, -1e-6)
    )
    J = likelihood.jacobian(parameters, directions, *likelihood.errors(parameters))
    assert_allclose(J, (up - down) / 2e-6, atol=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_a_model_forgets_exactly_when_a_wrong_start_dies_away(seed):
    alpha, beta, gamma = np.random.default_rng(seed).uniform(0.1, 0.9, 3)
    parameters = np.array([alpha, beta * alpha, gamma * (1 - alpha), 0.98, 1, *[0] * 13])
    form = Form("A", "Ad", "A", 12)
    assert forgets(form, parameters) == (np.abs(run([0.0] * 20_000, form, parameters).fitted[-12:]).max() < 1e-2)


def test_simple_smoothing_is_an_ima():
    x = np.log(load("varve"))
    fit, peer = fit_ets(x, "ANN"), fit_arima(x, (0, 1, 1), constant=False)
    assert fit.coef["alpha"] - 1 == pytest.approx(peer.coef["ma1"], abs=0.005)
    assert fit.se["alpha"] == pytest.approx(np.sqrt((1 - peer.coef["ma1"] ** 2) / len(x)), rel=0.05)
    assert_allclose(fit.forecast(10).upper, peer.forecast(10).upper, rtol=2e-3)


@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_units_make_no_difference(scale):
    x = load("UKgas")[:48]
    fit, scaled = fit_ets(x, "MAA", damped=True), fit_ets(x * scale, "MAA", damped=True)
    assert scaled.loglik + 48 * np.log(scale) == pytest.approx(fit.loglik, abs=1e-4)
    assert_allclose(scaled.forecast(6).upper / scale, fit.forecast(6).upper, rtol=1e-4)


def test_a_large_offset_makes_no_difference():
    assert fit_ets(load("Nile") + 1e9, "ANN").loglik == pytest.approx(nile().loglik, abs=1e-3)


def test_given_weights_are_kept_and_not_counted():
    fit = fit_ets(load("gnp"), "AAdN", beta=0.3, phi=0.5)
    assert fit.coef[["beta", "phi"]].tolist() == [0.3, 0.5] and fit.coef["alpha"] >= 0.3
    assert fit.aic + 2 * fit.loglik == pytest.approx(2 * 4) and fit.se[["beta", "phi"]].isna().all()
    assert fit.forecast(60).mean.iloc[-1] == pytest.approx(fit.level.iloc[-1] + fit.slope.iloc[-1])


def test_the_search_keeps_to_what_the_data_allow():
    assert set(auto_ets(load("globtemp")).search["model"]) == {"ETS(A,N,N)", "ETS(A,A,N)", "ETS(A,Ad,N)"}
    assert "No seasonal model was tried" in repr(auto_ets(load("cmort")[:120]))
    assert "needs at least 24" in repr(auto_ets(load("nottem")[:20]))
    assert len(auto_ets([3, 1, 4, 1, 5]).search) == 2


def test_trouble_is_said_in_words():
    line = auto_ets(np.arange(1.0, 21))
    assert "fits exactly" in repr(line) and line.forecast(2).mean.tolist() == pytest.approx([21, 22])
    assert "the level follows the latest observation alone" in repr(fit_ets(load("gnp"), "ANN"))
    assert "on the logs" in repr(fit_ets(np.exp(np.random.default_rng(0).normal(0, 1.5, 60)), "MNN"))
    assert not nile().notes and plot_fit(nile()).axes


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "MMN"}, "Multiplicative trends"),
        ({"model": "AAM"}, "first letter M"),
        ({"model": "ANN", "damped": True}, "no trend to damp"),
        ({"model": "ANA"}, "how long a season is"),
        ({"model": "ANA", "period": 25}, "limit is 24"),
        ({"phi": 0.9}, "damped=True"),
        ({"alpha": 0.2, "beta": 0.5}, "beta ≤ alpha"),
        ({"x": [1, -2, 3, 4, 5, 6], "model": "MNN"}, "positive"),
        ({"x": [1, 2, 4, 3, 5]}, "at least 7"),
        ({"x": [2] * 9}, "constant"),
        ({"x": np.arange(20_001)}, "at most 20,000"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    with pytest.raises(ValueError, match=message):
        fit_ets(**{"x": load("Nile")} | arguments)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e9])
def test_the_weighted_forecast_is_the_mixture_of_the_models_fitted_one_by_one(unit):
    x = unit * simulate(np.random.default_rng(3), "AAN", 25, 0.5, 0.05, 0)[0]
    fits = [fit_ets(x, error + trend + "N") for error in "AM" for trend in ("N", "A", "Ad")]
    weights = np.array([1 / sum(np.exp((fit.aicc - other.aicc) / 2) for other in fits) for fit in fits])
    means, ses = (np.array([getattr(fit.forecast(5), part) for fit in fits]) for part in ("mean", "se"))
    chosen = auto_ets(x)
    forecast = chosen.weighted_forecast(5, level=0.8)
    assert weights.max() < 0.9
    assert forecast.level == 0.8
    assert_allclose(chosen.search["weight"], sorted(weights, reverse=True), atol=1e-6)
    assert_allclose(forecast.mean, weights @ means, rtol=1e-5)
    assert_allclose(forecast.se**2, weights @ (ses**2 + means**2) - (weights @ means) ** 2, rtol=1e-3)


def test_a_model_with_no_rivals_takes_all_the_weight():
    fit = fit_ets(load("Nile"), "ANN")
    assert_allclose(fit.weighted_forecast(3).mean, fit.forecast(3).mean)
