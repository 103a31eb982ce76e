"""Tests on residuals, for unit roots and for cointegration, against R and statsmodels."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import stad57 as s
from tests.r_results import cases

GNP, VARVE, TCM = np.log(s.load("gnp")), np.log(s.load("varve")), s.load("tcm")
GROWTH = s.difference(GNP)

CLOSED_FORMS = {
    "ljungbox_dlgnp": lambda: s.ljung_box(GROWTH, 20),
    "boxpierce_dlgnp": lambda: s.box_pierce(GROWTH, 20),
    "jb_dlgnp": lambda: s.jarque_bera(GROWTH),
    "shapiro_dlgnp": lambda: s.shapiro_wilk(GROWTH),
    "adf_lgnp": lambda: s.adf_test(GNP),
    "adf_dlgnp": lambda: s.adf_test(GROWTH),
    "adf_lvarve": lambda: s.adf_test(VARVE),
    "adf_globtemp": lambda: s.adf_test(s.load("globtemp")),
    "adf_salmon": lambda: s.adf_test(s.load("salmon")),
    "adf_tcm_Y1": lambda: s.adf_test(TCM.Y1),
    "adf_tcm_Y3": lambda: s.adf_test(TCM.Y3),
    "adf_tcm_spread": lambda: s.adf_test(TCM.Y1 - TCM.Y3),
    "adf_tcm_resid": lambda: s.adf_test(s.regress(TCM.Y1, TCM.Y3).residuals),
    "kpss_lvarve": lambda: s.kpss_test(VARVE),
    "kpss_dlgnp": lambda: s.kpss_test(GROWTH),
    "po_tcm": lambda: s.phillips_ouliaris(TCM),
}


def gnp_ma2():
    return s.fit_arima(GROWTH, (0, 0, 2))


def airline():
    return s.fit_arima(np.log(s.load("AirPassengers")), (0, 1, 1), seasonal=(0, 1, 1))


def airline_residuals_as_in_r():
    """R also reports residuals for the 13 months that differencing uses up. They come from its diffuse prior:
    each is the error in predicting that month from those before, when the 13 before the start have variance 10⁶.
    """
    x, operator = np.log(s.load("AirPassengers")).to_numpy(), np.convolve([1, -1], [1, *[0] * 11, -1])
    paths = np.transpose([s.recursive_filter(np.zeros(13), -operator[1:], start=unit) for unit in np.eye(13)])
    early = np.linalg.solve(np.linalg.cholesky(1e6 * paths @ paths.T), x[:13])
    return np.append(early, airline().residuals.iloc[-131:])


AFTER_A_FIT = {
    "ljungbox_gnp_ma2": lambda: s.ljung_box(gnp_ma2(), 20),
    "ljungbox_gnp_ma2_nofitdf": lambda: s.ljung_box(gnp_ma2(), 20, fitdf=0),
    "boxtest_default_gnp_ma2": lambda: s.box_pierce(gnp_ma2().residuals, 1),
    "jb_gnp_ma2": lambda: s.jarque_bera(gnp_ma2()),
    "ljungbox_airline_drop13": lambda: s.ljung_box(airline(), 24),
    "ljungbox_airline": lambda: s.ljung_box(airline_residuals_as_in_r(), 24, fitdf=2),
}


@cases("test")
def test_matches_r(case):
    result, expected = (CLOSED_FORMS | AFTER_A_FIT)[case["id"]](), case["result"]
    tolerance = 1e-8 if case["id"] in CLOSED_FORMS else 2e-3  # R's optimiser stops a little short
    assert (result.statistic, result.p_value) == approx(
        (expected["statistic"], expected["p_value"]), rel=tolerance, abs=tolerance
    )
    assert [value for value in (result.df or result.lags,) if value] == expected["parameter"]


TESTS = [s.ljung_box, s.box_pierce, s.durbin_watson, s.jarque_bera, s.shapiro_wilk, s.adf_test, s.kpss_test]


@pytest.mark.parametrize("test", TESTS)
def test_units_do_not_matter(test):
    x = VARVE.to_numpy()[:20]
    for changed in (1e-6 * x, 1e9 * x, x + 1e6, list(x)):
        assert (test(changed).statistic, test(changed).p_value) == approx((test(x).statistic, test(x).p_value))


@pytest.mark.parametrize("test", TESTS)
def test_a_constant_series_is_refused(test):
    with pytest.raises(ValueError, match="constant"):
        test(np.full(30, 0.1))


def test_ljung_box_handles_gaps_as_r_does():
    x = VARVE.to_numpy()[:60].copy()
    x[[0, 4, 5, 12]] = np.nan
    assert s.ljung_box(x, 8).statistic == approx(5.98625846245, rel=1e-8)


def test_default_lags_follow_the_season_and_the_fit():
    assert s.ljung_box(VARVE).lags == 10
    assert s.ljung_box(s.load("rec")).lags == 24
    assert s.ljung_box(SimpleNamespace(residuals=VARVE, fitdf=12)).df == 3
    with pytest.raises(ValueError, match="leave none"):
        s.ljung_box(VARVE, lags=2, fitdf=2)


@pytest.mark.parametrize(("n", "d", "p"), [(40, 1.698584574179, 0.127593806438), (150, 1.575597445511, 0.0034661865)])
def test_durbin_watson_matches_lmtest(n, d, p):
    result = s.durbin_watson(s.fit_trend(VARVE.iloc[:n]))
    assert (result.statistic, result.p_value) == approx((d, p), abs=1e-8)


def test_durbin_watson_says_when_it_does_not_apply():
    assert "not valid" in repr(s.durbin_watson(gnp_ma2()))
    assert "negative" in repr(s.durbin_watson(s.difference(VARVE)))


def test_kpss_about_a_trend_matches_r():
    result = s.kpss_test(s.load("salmon"), trend=True)
    assert (result.statistic, result.lags, result.p_value) == approx((0.0792384543453, 4, 0.1), rel=1e-8)


def test_results_say_what_follows_and_when_they_are_clipped():
    stationary, wandering, kept = s.adf_test(GROWTH), s.adf_test(GNP), s.kpss_test(GROWTH)
    assert (stationary.clipped, wandering.clipped, kept.clipped) == ("below", None, "above")
    assert "< 0.01" in repr(stationary) and "needs no differencing" in repr(stationary)
    assert "Not rejected" in repr(wandering) and "consider differencing" in repr(wandering)
    assert "&gt; 0.1" in kept._repr_html_()


@pytest.mark.parametrize(
    ("x", "lags", "message"),
    [(np.arange(30.0), None, "exact rule"), ([1, np.nan] * 9, None, "missing"), (VARVE[:20], 9, "at most lags=7")],
)
def test_adf_refuses_what_it_cannot_test(x, lags, message):
    with pytest.raises(ValueError, match=message):
        s.adf_test(x, lags)


def test_engle_granger_matches_statsmodels():
    from statsmodels.tsa.stattools import coint

    statistic, p_value, critical = coint(TCM.Y1, TCM.Y3, maxlag=8, autolag=None)
    result = s.engle_granger(TCM.Y1, TCM.Y3)
    assert_allclose([result.statistic, result.p_value, *result.critical.values()], [statistic, p_value, *critical])
    assert result.regression.coef["Y3"] == approx(1.0253, abs=1e-4)
    assert s.engle_granger(1e9 * TCM).statistic == approx(statistic)


def test_engle_granger_rejects_unrelated_walks_one_time_in_twenty():
    walks = np.random.default_rng(1).normal(size=(200, 100, 2)).cumsum(axis=1)
    assert 0.015 < np.mean([s.engle_granger(pair, lags=0).rejected for pair in walks]) < 0.095


@pytest.mark.parametrize("test", [s.engle_granger, s.phillips_ouliaris])
def test_an_exact_relation_is_refused(test):
    with pytest.raises(ValueError, match="exact combination"):
        test(2 * TCM.Y1 + 1, TCM.Y1)
