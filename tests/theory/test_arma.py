"""The ARMA model against R, closed forms, statsmodels, brute force and simulation."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from statsmodels.tsa.arima_process import arma_acovf

from stad57 import ARMA, best_linear_predictor, durbin_levinson, innovations
from stad57.checks.cases import random_model
from tests.r_results import cases

models = st.builds(
    lambda seed, p, q: random_model(np.random.default_rng(seed), p, q),
    st.integers(0, 10**6),
    st.integers(0, 5),
    st.integers(0, 5),
)


@cases("ARMAacf", "ARMApacf", "ARMAtoMA")
def test_matches_r(case):
    r = case["result"]
    method = {"ARMAacf": "acf", "ARMApacf": "pacf", "ARMAtoMA": "psi"}[case["kind"]]
    assert_allclose(getattr(ARMA(r["ar"], r["ma"]), method)(20)[r["first_lag"] :], r["values"], atol=1e-10)


def test_closed_forms():
    j = np.arange(8)
    assert_allclose(ARMA([0.9], [0.5]).pi(8)[1:], -1.4 * (-0.5) ** j)
    assert_allclose(ARMA([0.5], [0.5]).acvf(1), [7 / 3, 5 / 3])
    assert_allclose(ARMA([0.3, -0.2]).cycle_lengths, [5.113], atol=1e-3)
    assert_allclose(ARMA(Phi=[0.6], period=12, sigma2=2).acvf(24)[::12], 2 * 0.6 ** j[:3] / 0.64)
    assert_allclose(ARMA([0.9999]).acvf(0), 1 / (1 - 0.9999**2))
    assert ARMA([0.5], mean=10).intercept == 5


def test_seasonal_factors_multiply():
    assert_allclose(ARMA([-0.3], [0.6], Phi=[0.6], Theta=[0.6], period=4).ar_polynomial, [1, 0.3, 0, 0, -0.6, -0.18])
    airline = ARMA(theta=[-0.4], Theta=[-0.6], period=12).acf(14)
    assert_allclose(airline[[11, 13, 14]], [0.24 / 1.16 / 1.36] * 2 + [0], atol=1e-14)


@pytest.mark.parametrize(
    "phi, causal, stationary",
    [
        ([], True, True),
        ([0.5, 0], True, True),
        ([1.2, -0.5], True, True),
        ([0.999999], True, True),
        ([0.5, 1e-300], True, True),
        ([0.6, 0.6], False, True),
        ([2], False, True),
        ([0.7, 0.3], False, False),
        ([2, -1], False, False),
        ([3, -3, 1], False, False),
        ([0.37, -1], False, False),
        ([1, *[0] * 10, 1, -1], False, False),
    ],
)
def test_regimes(phi, causal, stationary):
    assert (ARMA(phi).is_causal, ARMA(phi).is_stationary) == (causal, stationary)
    assert ARMA(theta=-np.array(phi)).is_invertible == causal


def test_a_non_causal_model_has_the_acvf_of_the_solution_that_looks_ahead():
    weights = -(2.0 ** -np.arange(1, 60))  # Xₜ = −Σ 2⁻ʲ Wₜ₊ⱼ
    assert_allclose(ARMA([2]).acvf(3), [weights[h:] @ weights[: 59 - h] for h in range(4)])


@given(models)
def test_moments_agree_with_each_other_and_with_statsmodels(model):
    gamma = model.acvf(12)
    expected = arma_acovf(model.ar_polynomial, model.ma_polynomial, 13, model.sigma2)
    assert_allclose(gamma, expected, atol=1e-8 * gamma[0])
    assert_allclose(np.fft.ifft(model.spectrum(np.arange(1024) / 1024)).real[:13], gamma, atol=1e-8 * gamma[0])
    assert_allclose(np.convolve(model.psi(12), model.pi(12))[:13], np.eye(13)[0], atol=1e-7)


@given(st.lists(st.integers(-30, 30), min_size=1, max_size=4))
def test_the_twin_keeps_the_autocovariances(tenths):
    model = ARMA([0.4], np.array(tenths) / 10 + 0.01 / np.sqrt(2 + np.arange(len(tenths))), sigma2=2)  # no unit root
    assert model.invertible_twin().is_invertible
    assert_allclose(model.invertible_twin().acvf(6), model.acvf(6), atol=1e-8)


def test_common_factors_cancel():
    model = ARMA([0.4, 0.45], [1, 0.25])  # (1 + .5B)(1 − .9B) against (1 + .5B)²
    assert_allclose(model.common_roots(), [-2])
    assert_allclose([model.reduced().phi, model.reduced().theta], [[0.9], [0.5]], atol=1e-7)
    assert ARMA([0.5], [-0.5]).reduced().name == "White noise"


def test_simulation_is_stationary_from_the_first_value():
    model, rng = ARMA([1.2, -0.4], [0.7], sigma2=3, mean=5), np.random.default_rng(0)
    paths = np.array([model.simulate(4, rng) for _ in range(3000)])
    assert_allclose(np.cov(paths.T), toeplitz(model.acvf(3)), rtol=0.1)
    assert_allclose(paths.mean(0), 5, atol=0.5)
    assert np.array_equal(model.simulate(9, seed=1), model.simulate(9, seed=1))


@given(models, st.integers(1, 12), st.integers(1, 8))
def test_exact_forecasts_are_the_conditional_normal_law(model, n, steps):
    x, cov = model.simulate(n, 0), toeplitz(model.acvf(n + steps - 1))
    weights = np.linalg.solve(cov[:n, :n], cov[:n, n:]).T
    forecast = model.forecast(x, steps)
    assert_allclose(forecast.mean, weights @ x, atol=1e-6)
    assert_allclose(forecast.se**2, np.diag(cov[n:, n:] - weights @ cov[:n, n:]), rtol=1e-6)
    assert_allclose(best_linear_predictor(cov[0], n, steps).coef, weights[-1][::-1], atol=1e-6)


@given(models)
def test_truncation_is_forgotten_in_a_long_series(model):
    x = model.simulate(400, 1)
    exact, truncated = model.forecast(x, 5), model.forecast(x, 5, method="truncated")
    assert_allclose([truncated.mean, truncated.se], [exact.mean, exact.se], atol=1e-6)


def test_the_worked_forecast():
    x = pd.Series([11.4, 10.5, 9.7])
    model = ARMA([0.9], [-0.5], sigma2=4, mean=10)
    forecast = model.forecast(x, 3, method="truncated")
    assert_allclose(model.residuals(x), [1.4, -0.06, -0.78])
    assert_allclose(forecast.se**2 / 4, [1, 1.16, 1.2896])
    assert_allclose(forecast.upper, np.array([10.12, 10.108, 10.0972]) + 1.959964 * forecast.se)
    assert_allclose(forecast.bonferroni().margin / forecast.se, 2.39398, atol=1e-5)
    assert x.tolist() == [11.4, 10.5, 9.7]


@given(models)
def test_the_recursions_solve_the_normal_equations(model):
    gamma, x = model.acvf(6), model.simulate(6, 2)
    direct = np.linalg.solve(toeplitz(gamma[:6]), gamma[1:])
    assert_allclose(durbin_levinson(gamma).coef[6], direct, atol=1e-7)
    errors, by_errors = [], innovations(gamma)
    for k in range(6):
        errors.insert(0, x[k] - by_errors.coef[k] @ errors)
    assert_allclose(by_errors.coef[6] @ errors, direct @ x[::-1], atol=1e-6)
    assert_allclose(by_errors.mse, durbin_levinson(gamma).mse, rtol=1e-7)


@pytest.mark.parametrize(
    "ask, words",
    [
        (lambda: ARMA([1]).acf(5), "unit root"),
        (lambda: ARMA([0.5, 0.5]).simulate(5), "unit root"),
        (lambda: ARMA(Phi=[1], period=4).spectrum(0.1), "unit root"),
        (lambda: ARMA([2]).psi(5), "not causal"),
        (lambda: ARMA([2]).forecast([1], method="truncated"), "not causal"),
        (lambda: ARMA(theta=[2]).pi(5), "not invertible"),
        (lambda: ARMA(theta=[-1]).invertible_twin(), "own reflection"),
        (lambda: ARMA([0.5]).generating_function(2), "not defined"),
        (lambda: ARMA([np.nan]), "missing"),
        (lambda: ARMA(sigma2=0), "positive"),
        (lambda: ARMA(Phi=[0.5]), "period=12"),
        (lambda: ARMA([0.5]).acf(-1), "from 0"),
        (lambda: ARMA([0.5]).acf(2.5), "whole number"),
        (lambda: ARMA([0.5]).forecast([1], 10**9), "10,000"),
        (lambda: ARMA([0.5]).forecast([1, np.nan]), "missing"),
        (lambda: ARMA([0.5]).forecast([1], level=95), "0.95"),
        (lambda: durbin_levinson([1, 0.9, 0]), "no stationary series"),
        (lambda: innovations([1, 1, 1]), "exactly predictable"),
        (lambda: best_linear_predictor([1, 0.5], 3), "more lags"),
    ],
)
def test_what_does_not_exist_gets_a_sentence(ask, words):
    with pytest.raises(ValueError, match=words):
        ask()


def test_display():
    model = ARMA([0.5], [0.3], Phi=[-0.2], period=12, mean=-3)
    assert model.equation == "(1 − 0.5B)(1 + 0.2B¹²)(Xₜ + 3) = (1 + 0.3B)Wₜ"
    assert "X_{t} = -X_{t-2} + W_{t}" in ARMA([0, -1])._repr_latex_()
    assert ARMA([0.99999]).equation == "Xₜ = 0.99999Xₜ₋₁ + Wₜ"
    assert "<td>0.2500</td>" in ARMA([0.5]).forecast([1], 2)._repr_html_()


def test_a_recursion_that_overflows_says_why():
    assert_allclose(ARMA([2]).respond(np.eye(1000)[0]), 2.0 ** np.arange(1000))
    with pytest.raises(ValueError, match="AR root inside the unit circle"):
        ARMA([2]).respond(np.ones(1100))
    with pytest.raises(ValueError, match="MA root inside the unit circle"):
        ARMA(theta=[2]).residuals(np.ones(1100))
