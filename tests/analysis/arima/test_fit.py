"""The ARIMA likelihood against dense linear algebra, and what a fit says and refuses."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from statsmodels.tsa.statespace.sarimax import SARIMAX

from stad57 import ARMA, fit_arima, load
from stad57.analysis.arima.fit import first_peak, likelihood_of
from stad57.analysis.arima.likelihood import Conditional, arma_loglik, differenced
from stad57.analysis.arima.orders import Orders
from stad57.analysis.arima.unit_circle import from_partials, to_partials
from stad57.theory.forecasting import integrated

AIR = np.log(load("AirPassengers"))
VARVE = np.diff(np.log(load("varve").to_numpy()))
NOISE = np.random.default_rng(1).standard_normal(200)


def random_model(rng):
    phi, theta, Phi, Theta = (from_partials(rng.uniform(-0.9, 0.9, rng.integers(3))) for _ in range(4))
    return ARMA(phi, 2 * np.array(theta), mean=1.0, Phi=Phi, Theta=Theta, period=4)  # some are not invertible


@pytest.mark.parametrize("seed", range(24))
def test_exact_likelihood_is_the_normal_density(seed):
    rng = np.random.default_rng(seed)
    model, x = random_model(rng), rng.standard_normal(rng.choice([5, 40]))
    x[rng.choice(len(x), seed % 2 * len(x) // 3, replace=False)] = np.nan
    seen = ~np.isnan(x)
    cov, centred, n = toeplitz(model.acvf(len(x) - 1))[np.ix_(seen, seen)], x[seen] - 1, seen.sum()
    sigma2 = centred @ np.linalg.solve(cov, centred) / n
    expected = -(n * np.log(2 * np.pi * sigma2) + n + np.linalg.slogdet(cov)[1]) / 2
    assert arma_loglik(x, model) == pytest.approx(expected, abs=1e-7)


def test_conditional_likelihood_by_hand():
    # w₂ = 2 − 0.5, w₃ = 0 − 1 − 0.4w₂
    sigma2 = (1.5**2 + 1.6**2) / 2
    assert arma_loglik([1, 2, 0], ARMA([0.5], [0.4]), "css") == pytest.approx(-1.5 * (np.log(2 * np.pi * sigma2) + 1))


def test_a_surface_can_be_drawn_over_any_grid():
    assert arma_loglik(NOISE, ARMA([1.0])) == arma_loglik(NOISE, ARMA([0.5, 0.6])) == -np.inf
    assert arma_loglik(NOISE, ARMA(theta=[50]), "css") == -np.inf
    assert arma_loglik(NOISE, ARMA(theta=[2])) == pytest.approx(arma_loglik(NOISE, ARMA(theta=[0.5])))


@pytest.mark.parametrize("gaps", [[], [20, 21, 90]])
def test_conditional_gradient(gaps):
    x = NOISE.cumsum()
    x[gaps] = np.nan
    surface = Conditional(differenced(x, Orders(2, 1, 2, 1, 0, 2, 4, True)))
    point = np.random.default_rng(2).uniform(-0.3, 0.3, 7)
    numeric = [(surface.profile(point + h).loglik - surface.profile(point - h).loglik) / 2e-6 for h in 1e-6 * np.eye(7)]
    assert_allclose(surface.survey(point)[1]()[0], numeric, rtol=1e-5)


def test_partials_round_trip():
    partials = [0.9, -0.5, 0.3]
    assert_allclose(ARMA(from_partials(partials)).pacf(3)[1:], partials)
    assert_allclose(to_partials(from_partials(partials)), partials)


@pytest.mark.parametrize("gaps", [[], [60], [1, 3, 15, 50, 51, 52, 142, 143]])
def test_residuals_and_forecasts_agree_with_a_state_space_model(gaps):
    x = AIR.copy()
    x.iloc[gaps] = np.nan
    fit = fit_arima(x, (1, 1, 1), (0, 1, 1))
    peer = SARIMAX(x.to_numpy(), order=fit.order, seasonal_order=(*fit.seasonal, 12), use_exact_diffuse=True)
    peer = peer.filter([*fit.coef, fit.sigma2])
    ours, theirs = fit.forecast(15), peer.get_forecast(15)
    assert_allclose([ours.mean, ours.se], [theirs.predicted_mean, theirs.se_mean], rtol=1e-6)
    assert_allclose(fit.standardised_residuals[-100:].fillna(0), peer.standardized_forecasts_error[0, -100:], atol=1e-5)
    assert fit.residuals.count() == fit.nobs == 131 - len(gaps)
    assert (fit.residuals**2).mean() == pytest.approx(fit.sigma2)


def test_early_gaps_condition_on_the_first_observations():
    x = NOISE.cumsum().cumsum()[:30]
    x[[1, 2]] = np.nan
    fit = fit_arima(x, (0, 2, 0))
    # Given x₁ and x₄, the error in predicting x₅ is W₅ + ⅔W₄ + ⅓W₃, and every later one is a plain W.
    assert fit.loglik == pytest.approx(-(26 * np.log(2 * np.pi * fit.sigma2) + 26 + np.log(14 / 9)) / 2)


@pytest.mark.parametrize("theta", [0.3, -1.0])
def test_integrated_forecast_errors_by_dense_algebra(theta):
    model, n, steps = ARMA([0.6], [theta]), 8, 40
    cov = toeplitz(model.acvf(n + steps - 1))
    weights = np.linalg.solve(cov[:n, :n], cov[:n, n:]).T
    errors = (cov[n:, n:] - weights @ cov[:n, n:]).cumsum(0).cumsum(1)
    x = NOISE[: n + 1]
    mean, mse = integrated(model.ar_polynomial, model.ma_polynomial, np.array([1.0, -1]), x, steps)
    assert_allclose([mean, mse], [x[-1] + (weights @ np.diff(x)).cumsum(), errors.diagonal()])


@pytest.mark.parametrize("method", ["ml", "css"])
@pytest.mark.parametrize(("scale", "shift"), [(1e-6, 0), (1e9, 0), (1, 1e9)])
def test_units_do_not_matter(scale, shift, method):
    x = ARMA([0.6], [0.4]).simulate(150, seed=3)
    base, fit = (fit_arima(series, (1, 0, 1), method=method) for series in (x, shift + scale * x))
    assert_allclose((fit.coef - [0, 0, shift]) / [1, 1, scale], base.coef, atol=1e-4)
    assert_allclose(fit.se / [1, 1, scale], base.se, rtol=1e-3)
    assert fit.loglik + 150 * np.log(scale) == pytest.approx(base.loglik, abs=1e-4)


def test_spare_terms_do_not_lose_the_peak_of_the_smaller_model():
    """R's arima stops at −430.61, −430.57 and −430.58."""
    small, *larger = (fit_arima(VARVE, order).loglik for order in [(2, 0, 2), (2, 0, 3), (3, 0, 2)])
    assert min(larger) > small > -430


def test_standard_errors_on_a_narrow_ridge():
    """The ridge bends 50,000 times more sharply across than along. The peer's score is exact, by complex steps."""
    fit = fit_arima(VARVE, (2, 0, 2))
    peer = SARIMAX(VARVE, np.ones(len(VARVE)), order=fit.order, tolerance=0)
    top = np.append(np.roll(fit.coef, 1), fit.sigma2)  # the peer puts the mean first
    hessian = [(peer.score(top + h) - peer.score(top - h)) / 2e-6 for h in 1e-6 * np.eye(6)]
    assert_allclose(np.roll(fit.se, 1), np.sqrt(np.diag(-np.linalg.inv(hessian)))[:-1], rtol=0.02)


def test_a_random_walk_has_closed_forms():
    x = NOISE.cumsum() + 1e6 * np.arange(200)
    fit, steps = fit_arima(x, (0, 1, 0)), np.diff(x)
    assert (fit.coef["drift"], fit.se["drift"]) == pytest.approx((steps.mean(), steps.std() / np.sqrt(199)))
    assert_allclose(fit.forecast(3).se, steps.std() * np.sqrt([1, 2, 3]))


def test_dates_names_and_defaults():
    before = AIR.copy()
    fit = fit_arima(AIR, (1, 0, 0), (0, 1, 0))
    assert (fit.name, fit.period, fit.fitdf) == ("ARIMA(1,0,0)(0,1,0)[12] with drift", 12, 1)
    assert fit.model.mean == pytest.approx(12 * fit.coef["drift"])
    assert (str(fit.residuals.index[0]), str(fit.forecast(2).mean.index[-1])) == ("1950-01", "1961-02")
    assert_allclose(fit.fitted + fit.residuals, AIR[12:])
    assert fit_arima(AIR.diff(), (1, 0, 0)).data.index[0] == AIR.index[1]
    pd.testing.assert_series_equal(AIR, before)


def test_an_explosive_css_fit_forecasts_by_its_recursion():
    x = 1.05 ** np.arange(200) + NOISE
    fit = fit_arima(x, (1, 0, 0), constant=False, method="css")
    assert fit.forecast(1).mean.iloc[0] == pytest.approx(fit.coef["ar1"] * x[-1])
    assert "inside the unit circle" in fit.notes[0] and np.isnan(fit.aic)


@pytest.mark.parametrize(
    ("x", "order", "words"),
    [
        (NOISE, (0, 1, 1), "MA root is at the boundary"),
        (NOISE.cumsum().cumsum(), (1, 0, 0), "AR root is at the boundary"),
        (1e3 + NOISE, (1, 0, 1), "nearly cancel"),
        (np.eye(50)[0], (1, 0, 1), "no standard errors"),
    ],
)
def test_trouble_is_said_in_words(x, order, words):
    fit = fit_arima(x, order, constant=False)
    assert words in repr(fit) and words in fit._repr_html_()


def test_rounding_error_does_not_decide_which_peak_a_search_sees():
    """Or `auto_arima` would choose another model on another machine."""
    jitter, orders = 1 + 1e-14 * NOISE[:40], Orders(2, 0, 2, constant=True)
    for seed in range(60):
        x = ARMA().simulate(40, seed)
        first, second = (first_peak(likelihood_of(values, orders, "ml")).loglik for values in (x, x * jitter))
        assert first == pytest.approx(second, abs=1e-3), seed


def test_a_search_cut_short_says_so(monkeypatch):
    monkeypatch.setattr("stad57.analysis.arima.optimiser.MAX_ITERATIONS", 1)
    fit = fit_arima(load("rec"), (2, 0, 0), method="css")
    assert not fit.converged and "did not converge" in fit.notes[0]


@pytest.mark.parametrize(
    ("x", "arguments", "words"),
    [
        (NOISE, {"order": (1, 1)}, "three whole numbers"),
        (NOISE, {"order": (10**6, 0, 0)}, "from 0 to 50"),
        (NOISE, {"order": (1.5, 0, 0)}, "whole number"),
        (NOISE, {"seasonal": (0, 1, 1, 12)}, "goes in period"),
        (NOISE, {"seasonal": (0, 1, 1)}, "give period="),
        (NOISE, {"seasonal": (1, 0, 0), "period": 8760}, "longest lag"),
        (NOISE, {"order": (0, 2, 1), "constant": True}, "constant=False"),
        (NOISE, {"method": "ols"}, "method must be"),
        (NOISE[:13], {"seasonal": (0, 1, 1), "period": 12}, "needs at least 16"),
        (np.tile(NOISE, 1000), {"seasonal": (0, 0, 2), "period": 365}, "too much memory"),
        (1e200 * NOISE, {}, "Change the units"),
        (np.ones(30), {}, "constant"),
        (0.1 * np.arange(30), {"order": (1, 1, 0)}, "no noise"),
        ([1, 2, 3, 4, *[np.nan] * 8, 1, 2, 3], {"seasonal": (0, 1, 0), "period": 4}, "gaps.*8 of 15 values missing"),
        (AIR.mask(AIR.index.month == 8), {"seasonal": (0, 1, 0)}, "missing every time"),
        (AIR.mask(AIR.index.month % 2 == 0), {"method": "css"}, "too few unbroken"),
    ],
)
def test_refusals(x, arguments, words):
    with pytest.raises(ValueError, match=words):
        fit_arima(x, **{"order": (1, 0, 0), **arguments})


def test_mle_is_another_spelling_of_ml():
    fit = fit_arima(NOISE, (1, 0, 1), method="MLE")
    assert (fit.method, fit.aic) == ("ml", fit_arima(NOISE, (1, 0, 1)).aic)
    assert arma_loglik(NOISE, fit.model, "mle") == pytest.approx(fit.loglik)


def test_an_absurd_horizon_is_refused():
    with pytest.raises(ValueError, match="steps must be from 1"):
        fit_arima(NOISE, (1, 0, 0)).forecast(10**9)
