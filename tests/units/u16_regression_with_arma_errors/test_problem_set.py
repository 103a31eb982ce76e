"""Problem set 16p: other honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.linalg import toeplitz

from stad57 import ARMA, auto_arima, fit_arima, lags_of
from stad57.checks.exercises.exercise import all_exercises

ROUTES = {
    "step_variance": [
        """D = (W[4] + (1 + theta) W[3] + (theta - 1) W[2] - (1 + theta) W[1] - theta W[0])/2
        Var(D) = sigma^2 (1 + 2 (1 + theta)^2 + (theta - 1)^2 + theta^2)/4""",
        """Var(D) = (Var(X[3] + X[4]) + Var(X[1] + X[2]) - 2 Cov(X[3] + X[4], X[1] + X[2]))/4
        = (4 (1 + theta^2) sigma^2 + 4 theta sigma^2 - 2 theta sigma^2)/4""",
        r"""\operatorname{Var}(D) = \frac{1}{4}(4\gamma(0) + 2\gamma(1))
        = \sigma^2(1 + \theta/2 + \theta^2)""",
    ],
    "prewhitened_covariance": [
        """Cov(Y[t] - phi Y[t-1], W[t-2]) = Cov(a Z[t-1] + b Z[t-2] + V[t] - phi (a Z[t-2] + b Z[t-3] + V[t-1]), W[t-2])
        = Cov(a W[t-1] + b W[t-2] + V[t] - phi V[t-1], W[t-2])
        = b sigma^2""",
        """(1 - phi B) Y[t] = (1 - phi B)(a Z[t-1] + b Z[t-2] + V[t])
        = a W[t-1] + b W[t-2] + (1 - phi B) V[t]
        Cov((1 - phi B) Y[t], W[t-2]) = b sigma^2""",
    ],
    "forecast_with_unknown_predictor": [
        """Y[n+3] = b Z[n+2] + X[n+3]
        Z[n+2] = a^2 Z[n] + a V[n+1] + V[n+2]
        X[n+3] = phi^3 X[n] + phi^2 W[n+1] + phi W[n+2] + W[n+3]
        R = a b V[n+1] + b V[n+2] + phi^2 W[n+1] + phi W[n+2] + W[n+3]
        Var(R) = (a^2 b^2 + b^2) sigma_v^2 + (phi^4 + phi^2 + 1) sigma^2""",
        """Var(R) = Var(b Z[n+2] + X[n+3] - b a^2 Z[n] - phi^3 X[n])
        = b^2 Var(V[n+2] + a V[n+1]) + Var(W[n+3] + phi W[n+2] + phi^2 W[n+1])
        = b^2 (1 + a^2) sigma_v^2 + sigma^2 (1 - phi^6)/(1 - phi^2)""",
    ],
}


def task(name, student=""):
    return all_exercises()[name].task(student)


def numbers(text):
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", text)]


@pytest.mark.parametrize("name, route", [(name, route) for name, routes in ROUTES.items() for route in routes])
def test_other_routes(name, route):
    verdict = task(name).parts.judge(route)
    assert verdict.share == 1, verdict.advice


@pytest.mark.parametrize("student", "abc")
def test_gls_against_statsmodels(student):
    posed = task("gls_by_hand", student)
    phi, _, sigma2, *values = numbers(posed.text)[1:]
    fit = sm.GLS(values[4:], values[:4], toeplitz(ARMA([phi], sigma2=sigma2).acvf(3))).fit()
    variance = fit.normalized_cov_params.item()
    assert [*posed.key.values()] == pytest.approx([sigma2 / variance, fit.params.item(), np.sqrt(variance)])


@pytest.mark.parametrize("student", "abc")
def test_the_printout_against_statsmodels(student):
    posed = task("read_xreg", student)
    *_, y, now, _, then = numbers(posed.text)
    lines = posed.printout.splitlines()
    phi, *beta = numbers(lines[-4])
    model = sm.tsa.SARIMAX([y, y], [[1, now, 1]] * 2, order=(1, 0, 0))
    ahead = model.filter([*beta, phi, numbers(lines[-1])[1]]).get_forecast(2, exog=[[1, then, 1]] * 2)
    expected = [ahead.predicted_mean[1], 1.96 * ahead.se_mean[1]]
    assert [posed.key["forecast"], posed.key["margin"]] == pytest.approx(expected)


@pytest.mark.parametrize("student", "abc")
def test_other_defensible_models_pass(student):
    posed = task("lagged_analysis", student)
    y, z, delay = posed.series["y"], posed.series["z"], posed.key["delay"]
    lagged = lags_of(z, delay)
    fits = [fit_arima(y, order, regressors=lagged) for order in [(3, 0, 0), (2, 0, 1)]]
    fits += [
        auto_arima(y, d=0, regressors=lagged),
        fit_arima(y[10:], (2, 0, 0), method="css", regressors=z.shift(delay)),
    ]
    for fit in fits:
        assert posed.parts["fit"].judge(fit).share == 1
        assert posed.parts["lower"].judge(fit.coef.iloc[-1] - 2 * fit.se.iloc[-1]).share == 1
    for order, lags in [((2, 0, 0), delay + 1), ((2, 0, 0), range(13)), ((0, 0, 1), delay)]:
        assert posed.parts["fit"].judge(fit_arima(y, order, regressors=lags_of(z, lags))).share == 0
