"""Structural models against R, against the ARIMA models that they equal, and against one large regression."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.statespace.structural import UnobservedComponents

from stad57 import fit_arima, fit_structural, load, plot_diagnostics, plot_fit, plot_states
from stad57.analysis.structural.kalman import STATES, Kalman
from tests.course import ROOT

R = json.loads((ROOT / "tests/reference/structural.json").read_text(encoding="utf-8"))
NILE, GAS = load("Nile"), np.log10(load("UKgas"))


@pytest.mark.parametrize("name, kind", [("Nile", "level"), ("globtemp", "trend")])
def test_the_exact_diffuse_estimates(name, kind):
    fit, expected = fit_structural(load(name), kind), R[name]["exact_diffuse"]
    assert_allclose(fit.variances, list(expected["variances"].values()), rtol=1e-3)
    assert fit.loglik == pytest.approx(expected["loglik"], abs=1e-4)


def test_the_niles_states_and_forecasts():
    fit, r = fit_structural(NILE), R["Nile"]
    for which in ("filtered", "smoothed"):
        assert_allclose(getattr(fit, which)["level"][:5], r[which]["level"]["first"], rtol=1e-4)
    assert_allclose([fit.forecast(4).mean, fit.forecast(4).se], [r["forecast"], r["forecast_se"]], rtol=1e-4)


def test_the_seasonal_model_at_rs_variances_and_beyond():
    fit, r = fit_structural(GAS, "BSM"), R["UKgas"]
    theirs = fit_structural(GAS, "BSM", variances=dict(zip(fit.coef.index, r["variances"].values(), strict=True)))
    assert_allclose(theirs.filtered["season"][-5:], r["filtered"]["sea"]["last"], atol=1e-5)
    assert fit.loglik > theirs.loglik + 1 and "level variance is 0" in fit.notes[0] and np.isnan(fit.se["level"])
    assert [len(plot(fit).axes) for plot in (plot_states, plot_fit, plot_diagnostics)] == [3, 1, 4]


def test_gaps_against_r():
    fit, r = fit_structural(load("blood")["WBC"], variances={"level": 0.015, "noise": 0.005}), R["blood"]["at_gaps"]
    assert_allclose(fit.smoothed["level"][r["time"]], r["smoothed"], rtol=1e-6)
    assert_allclose(fit.smoothed_se["level"][r["time"]] ** 2, r["variance"], rtol=1e-6)


def test_the_local_level_is_an_ima():
    fit, peer = fit_structural(NILE), fit_arima(NILE, (0, 1, 1), constant=False)
    assert [fit.loglik, fit.aic, fit.nobs] == pytest.approx([peer.loglik, peer.aic, peer.nobs], abs=1e-3)
    model = UnobservedComponents(NILE.to_numpy(), "llevel", use_exact_diffuse=True)
    assert_allclose(fit.se, model.smooth(fit.coef.to_numpy()[::-1], cov_type="approx").bse[::-1], rtol=0.01)


@pytest.mark.parametrize("gaps", [[], [1, 2, 9, 23], [3, 7, 11, 12], list(range(1, 9))])
def test_the_states_against_a_penalised_regression(gaps):
    n, variances = 24, {"level": 0.3, "slope": 0.05, "season": 0.2, "noise": 0.7}
    y = np.random.default_rng(1).normal(size=n).cumsum()
    y[gaps] = np.nan
    L, D, S = np.split(np.eye(3 * n), 3)
    shocks = [np.diff(L, axis=0) - D[:-1], np.diff(D, axis=0), S[3:] + S[2:-1] + S[1:-2] + S[:-3], (L + S)[y == y]]
    cov = np.linalg.inv(sum(rows.T @ rows / v for rows, v in zip(shocks, variances.values(), strict=True)))
    fit = fit_structural(y, "seasonal", 4, variances=variances)
    assert_allclose(fit.smoothed.T.to_numpy().ravel(), cov @ shocks[-1].T @ y[y == y] / 0.7, atol=1e-8)
    assert_allclose(fit.smoothed_se.T.to_numpy().ravel() ** 2, cov.diagonal(), atol=1e-8)
    early = fit_structural(y[:20], "seasonal", 4, variances=variances)
    assert_allclose(fit.filtered.iloc[19], early.smoothed.iloc[-1], atol=1e-8)
    assert fit.filtered.iloc[0].isna().all() and fit.nobs == n - len(gaps) - 5


@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_units_and_missing_first_values_do_not_matter(scale):
    fit = fit_structural(np.append([np.nan] * 3, scale * (NILE + 1e6)))
    assert_allclose(fit.variances / scale**2, [1469.18, 15098.5], rtol=1e-3)


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"x": np.arange(30.0), "kind": "trend"}, "exactly"),
        ({"x": np.ones(30)}, "constant"),
        ({"x": [1, 2, 4]}, "at least 4"),
        ({"x": np.arange(20_001)}, "at most 20,000"),
        ({"x": load("cmort"), "kind": "seasonal"}, "too long"),
        ({"x": GAS, "period": 4}, "no season"),
        ({"x": GAS.where(GAS.index.quarter != 2), "kind": "seasonal"}, "every cycle"),
        ({"x": NILE, "variances": {"level": 1}}, "each of these"),
        ({"x": NILE, "variances": {"level": -1, "noise": 1}}, "negative"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        fit_structural(**arguments)


@pytest.mark.parametrize(("kind", "period"), [("level", 1), ("trend", 1), ("seasonal", 4), ("seasonal", 12)])
def test_the_search_sees_the_errors_of_the_full_filter(kind, period):
    """The search reads statsmodels' bare filter, and reuses it, so nothing may be left over from the run before."""
    rng = np.random.default_rng(period)
    y = np.where(rng.uniform(size=60) < 0.25, np.nan, rng.normal(size=60).cumsum())
    kalman, count = Kalman(y, kind, period), len(STATES[kind]) + 1
    for variances in (rng.uniform(size=count), *np.eye(count)):
        errors, F = kalman.innovations(variances)
        mean, expected = Kalman(y, kind, period).predictions(variances)
        known = ~np.isnan(y - mean)
        np.testing.assert_allclose([errors, F], [(y - mean)[known], expected[known]], rtol=1e-9, atol=1e-9)
