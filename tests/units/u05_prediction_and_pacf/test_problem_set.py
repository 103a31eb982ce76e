"""Problem set 05p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from scipy.linalg import solve_toeplitz
from statsmodels.tsa.ar_model import AutoReg

from stad57.checks.exercises.exercise import all_exercises
from stad57.units.u05_prediction_and_pacf.problem_set import CANDIDATES, _plain_sample

ROUTES = {
    "ar2_pacf_from_definition": [
        r"""
        \phi_{22} = \operatorname{Corr}(X_t - \rho(1) X_{t-1}, X_{t-2} - \rho(1) X_{t-1})
        \operatorname{Var}(X_t - \rho(1) X_{t-1}) = \gamma(0)(1 - \rho(1)^2)
        \phi_{22} = \frac{\gamma(2) - \rho(1)\gamma(1)}{\gamma(0)(1 - \rho(1)^2)}
        = \frac{\phi_1 \rho(1) + \phi_2 - \rho(1)^2}{1 - \rho(1)^2} = \phi_2
        """,
        r"""
        b = phi1/(1 - phi2)
        U[t] = X[t+2] - b X[t+1]
        R[t] = X[t] - b X[t+1]
        Var(R[t]) = gamma(0) - 2 b gamma(1) + b^2 gamma(0) = gamma(0) (1 - b^2)
        Cov(U[t], R[t]) = Cov(phi2 R[t] + W[t+2], R[t]) = phi2 Var(R[t]) = phi2 gamma(0) (1 - b^2)
        pacf(2) = Cov(U[t], R[t]) / Var(R[t]) = phi2
        """,
        r"""
        P(X[3] | X[2]) = rho(1) X[2]
        Cov(X[3] - P(X[3] | X[2]), X[1] - P(X[1] | X[2])) = gamma(2) - rho(1) gamma(1)
        Var(X[3] - P(X[3] | X[2])) = gamma(0) - rho(1) gamma(1)
        phi22 = (rho(2) - rho(1)^2)/(1 - rho(1)^2) = phi2
        """,
    ],
    "ar2_pacf_by_levinson": [
        r"""
        \phi_{22} = \frac{\rho(2) - \rho(1)^2}{1 - \rho(1)^2} = \phi_2
        \phi_{21} = \rho(1)(1 - \phi_2) = \phi_1
        \phi_{33} = \frac{\rho(3) - \phi_1\rho(2) - \phi_2\rho(1)}{1 - \phi_1\rho(1) - \phi_2\rho(2)} = 0
        """,
        r"""
        P_1 = gamma(0) (1 - rho(1)^2)
        pacf(2) = (gamma(2) - pacf(1) gamma(1)) / P_1 = phi2
        phi21 = pacf(1) (1 - pacf(2)) = phi1
        gamma(3) - phi21 gamma(2) - phi22 gamma(1) = 0
        pacf(3) = 0
        """,
    ],
    "ma1_pacf_from_definition": [
        r"""
        r = \theta/(1 + \theta^2)
        Cov(X_t - r X_{t-1}, X_{t-2} - r X_{t-1}) = -2 r \theta\sigma^2 + r^2 (1 + \theta^2)\sigma^2
        = -\sigma^2\theta^2/(1 + \theta^2)
        Var(X_t - r X_{t-1}) = \sigma^2 (1 + \theta^2 + \theta^4)/(1 + \theta^2)
        \phi_{22} = -\theta^2/(1 + \theta^2 + \theta^4)
        """,
        r"""
        Var(X[t+2] - rho(1) X[t+1]) = gamma(0) (1 - rho(1)^2)
        pacf(2) = Corr(X[t+2] - rho(1) X[t+1], X[t] - rho(1) X[t+1])
        = (0 - rho(1) gamma(1)) / (gamma(0) (1 - rho(1)^2))
        = -theta^2 (1 - theta^2) / (1 - theta^6)
        """,
    ],
    "ma1_pacf_by_levinson": [
        r"""
        r = rho(1)
        phi22 = -r^2 / (1 - r^2)
        phi21 = r - phi22 r = r / (1 - r^2)
        phi33 = -phi22 r / (1 - phi21 r) = r^3 / (1 - 2 r^2)
        = theta^3 / ((1 + theta^2) (1 + theta^4))
        """,
        r"""
        φ₂₂ = −θ²/(1 + θ² + θ⁴)
        P₂ = γ(0)(1 − φ₁₁²)(1 − φ₂₂²)
        φ₃₃ = −φ₂₂ γ(1)/P₂ = θ³(1 − θ²)/(1 − θ⁸)
        """,
    ],
}
RESULTS = {
    "ar2_pacf_from_definition": "pacf(2) = phi2",
    "ar2_pacf_by_levinson": "phi33 = 0",
    "ma1_pacf_from_definition": "pacf(2) = -theta^2/(1 + theta^2 + theta^4)",
    "ma1_pacf_by_levinson": "pacf(3) = theta^3 (1 - theta^2)/(1 - theta^8)",
}
STUDENTS = [f"student{i}" for i in range(8)]


@pytest.mark.parametrize("name", ROUTES)
def test_each_route_earns_full_marks_and_the_result_alone_earns_none(name):
    working = all_exercises()[name].task("").parts
    assert [working.judge(text).share for text in ROUTES[name]] == [1] * len(ROUTES[name])
    assert working.judge(RESULTS[name]).share == 0


@pytest.mark.parametrize("student", STUDENTS)
def test_the_hand_calculation_solves_the_normal_equations(student):
    task = all_exercises()["levinson_by_hand"].task(student)
    numbers = np.array(re.findall(r"(?:mean|=) (-?\d+)", task.text), dtype=float)
    mu, gamma, x = numbers[0], numbers[1:5], numbers[5:]
    a = solve_toeplitz(gamma[:3], gamma[1:])
    wanted = {"phi33": a[2], "phi31": a[0], "mse": gamma[0] - a @ gamma[1:], "prediction": mu + a @ (x[::-1] - mu)}
    assert task.key == pytest.approx(wanted)


@pytest.mark.parametrize("name", CANDIDATES)
def test_a_plotted_series_needs_as_many_lags_as_its_name_says(name):
    x = _plain_sample(name, np.random.default_rng(5)).to_numpy()
    order = 1 + np.argmin([AutoReg(x, p, hold_back=8).fit().bic for p in range(1, 9)])
    assert order == int(name[3]) if name.startswith("AR(") else order > 3


@pytest.mark.parametrize("student", STUDENTS)
def test_a_regression_on_lags_is_a_defensible_predictor(student):
    task = all_exercises()["build_a_predictor"].task(student)
    x, p = task.series.to_numpy(), len(task.key["weights"])
    for lags in (p, p + 1):
        fit = AutoReg(x, lags).fit()
        answers = {"weights": fit.params[1:], "explained": 1 - fit.sigma2 / x.var(), "prediction": fit.forecast(1)[0]}
        assert [task.parts[name].judge(answer).share for name, answer in answers.items()] == [1, 1, 1]


def test_poor_weights_are_told_why():
    part = all_exercises()["build_a_predictor"].task("student0").parts["weights"]
    names = ["weights reversed", "too few lags", "too many lags", "PACF for weights"]
    assert [part.judge(answer).mistake for answer in part.poor] == names
    assert [part.judge(answer).share for answer in ([], "two", [np.nan], None, [0.0] * len(part.key))] == [0] * 5
