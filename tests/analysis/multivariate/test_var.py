"""Fitted VARs and error-correction models, against R's vars and urca, and statsmodels."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import stad57 as s
from tests.r_results import cases

FISH, TCM = [s.load("rec"), s.load("soi")], s.load("tcm")
CITY = pd.concat([s.load(name) for name in ("cmort", "tempr", "part")], axis=1)


def assert_close(actual, expected):
    assert_allclose(np.asarray(actual, dtype=float), expected, rtol=1e-8, atol=1e-10)


@cases("VAR")
def test_fit_matches_r(case):
    r = case["result"]
    fit = s.fit_var([s.load(name) for name in case["data"]], len(r["regressors"]) // len(r["equations"]))
    assert (list(fit.coef.index), list(fit.coef), fit.n) == (r["regressors"], r["equations"], r["nobs"])
    assert_close([fit.coef.T, fit.se.T], [r["coef"], r["se"]])
    assert_close(fit.sigma, r["sigma"])
    assert_close([fit.loglik, *np.abs(fit.model.eigenvalues)], [r["loglik"], *r["root_moduli"]])
    assert ": stable" in repr(fit)


@cases("VARselect")
def test_selection_matches_r(case):
    selection, r = s.select_var(FISH, 20), case["result"]
    assert_close(selection.criteria.T, [r["aic"], r["hq"], r["sc"], r["fpe"]])
    assert list(selection.best.values()) == list(r["selection"].values())
    assert "AIC 15, HQ 8, BIC 7, FPE 15" in repr(selection)


@cases("VARforecast")
def test_forecasts_match_r(case):
    forecast = s.fit_var(FISH, 15).forecast(12)
    for name, r in case["result"].items():
        assert_close([forecast[name].mean, forecast.se[name]], [r["pred"], r["se"]])
    assert_close(forecast.upper - forecast.lower, 2 * 1.959963985 * forecast.se)
    assert "1987-10" in repr(forecast)


@cases("causality")
@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_causality_matches_r_in_any_units(case, scale):
    fit, cause = s.fit_var([scale * FISH[0], FISH[1]], 15), case["id"].removeprefix("causality_")
    for test, r in zip((fit.granger(cause), fit.instantaneous(cause)), case["result"].values(), strict=True):
        assert_close(np.r_[test.statistic, test.df, test.p_value], [r["statistic"], *r["parameter"], r["p_value"]])


@cases("irf")
def test_impulse_responses_match_r(case):
    responses = s.fit_var(FISH, 15).impulse_responses(12, orthogonal="ortho=TRUE" in case["call"])
    for shock, r in case["result"]["by_impulse"].items():
        assert_close(np.transpose([responses.of(name, to=shock) for name in ("rec", "soi")]), r)


def test_trend_seasons_and_joint_causes_match_statsmodels():
    from statsmodels.tsa.vector_ar.var_model import VAR

    t = np.arange(1, 107)
    terms = np.column_stack([t, *((t % 4 == j) - 0.25 for j in (1, 2, 3))])
    fit, peer = s.fit_var(CITY.iloc[:101], 2, trend=True, period=4), VAR(CITY.to_numpy()[:101], terms[:101]).fit(2)
    assert_close(np.roll(fit.coef, 5, axis=0), peer.params)
    assert_close(fit.forecast(5).mean, peer.forecast(peer.endog[-2:], 5, terms[101:]))
    assert_close(fit.fitted, peer.fittedvalues)
    assert fit.granger(["tempr", "part"]).statistic == approx(peer.test_causality(0, [1, 2]).test_statistic)
    assert fit.granger("tempr").statistic == approx(peer.test_causality([0, 2], 1).test_statistic)
    assert fit.instantaneous("tempr").statistic == approx(peer.test_inst_causality(1).test_statistic)
    assert s.select_var(CITY.iloc[:101], 2, trend=True, period=4).criteria.aic[2] == approx(peer.aic)


@cases("ca.jo")
def test_johansen_matches_r(case):
    result = s.johansen(TCM, 3, "restricted" if "const" in case["call"] else "unrestricted")
    r, table = case["result"], result.table("trace" if "trace" in case["call"] else "max_eigen")
    assert_close(table.iloc[::-1], np.column_stack([r["teststat"], r["cval_10_5_1"]]))
    assert_close(result.eigenvalues, r["eigenvalues"][:2])
    assert_close(np.vstack([result.vectors, result.loadings]), np.array(r["V"] + r["W"])[:, :2])
    assert result.rank == 1 and "rank=1" in repr(result)


def test_johansen_finds_no_relation_or_full_rank_in_any_units():
    noise = np.random.default_rng(2).normal(size=(200, 3))
    assert (s.johansen(noise.cumsum(axis=0)).rank, s.johansen(noise).rank) == (0, 3)
    assert_close(s.johansen(noise * [1e-6, 1, 1e9]).trace, s.johansen(noise).trace)


@cases("cajorls")
def test_vecm_matches_r(case):
    fit, r = s.fit_vecm(TCM, 3, form="long-run" if "longrun" in case["id"] else "transitory"), case["result"]
    assert list(fit.coef.index) == r["rows"]
    assert_close(fit.coef, r["coef"])
    assert_close(fit.beta["ect1"], r["beta"])
    assert_close(fit.relations["ect1"], TCM @ r["beta"][:2] + r["beta"][2])
    assert "ect1 = Y1 − 0.9951 Y3 + 0.3844" in repr(fit)


@pytest.mark.parametrize("form", ["transitory", "long-run"])
@pytest.mark.parametrize(("constant", "code", "p"), [("restricted", "ci", 3), ("unrestricted", "co", 2)])
def test_vecm_forecasts_match_statsmodels(constant, code, p, form):
    from statsmodels.tsa.vector_ar.vecm import VECM

    fit = s.fit_vecm(CITY, p, 2, constant, form)
    peer = VECM(CITY.to_numpy(), k_ar_diff=p - 1, coint_rank=2, deterministic=code).fit()
    mean, _, upper = peer.predict(6, alpha=0.05)
    assert_close([fit.forecast(6).mean, fit.forecast(6).upper], [mean, upper])
    assert_close([fit.alpha, fit.beta.iloc[:3]], [peer.alpha, peer.beta])
    assert_close(fit.fitted, peer.fittedvalues)


@pytest.mark.parametrize("p", [1, 3])
def test_vecm_has_one_unit_root_for_each_common_trend(p):
    fit = s.fit_vecm(TCM, p)
    assert np.isclose(fit.model.eigenvalues, 1).sum() == 1
    assert_allclose(fit.beta["ect1"].to_numpy()[:2] @ fit.impulse_responses(600).values[-1], 0, atol=1e-8)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: s.fit_var(TCM.Y1), "from 2 to"),
        (lambda: s.fit_var(TCM.iloc[:20], 8), "at most p=5"),
        (lambda: s.fit_var(TCM.diff()), "Y1 has 1 missing"),
        (lambda: s.fit_var(TCM.assign(Y3=1.0)), "constant"),
        (lambda: s.fit_var(TCM.assign(spread=TCM.Y1 - TCM.Y3)), "exact combination"),
        (lambda: s.johansen(TCM.assign(t=np.arange(len(TCM)))), "exact combination"),
        (lambda: s.fit_var(TCM).granger("Y2"), "The names are 'Y1', 'Y3'"),
        (lambda: s.fit_var(TCM).granger(["Y1", "Y3"]), "not all"),
        (lambda: s.fit_vecm(TCM, rank=0), "fit_var on the differences"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
