"""Problem set 01p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from statsmodels.tsa.stattools import acovf

from stad57 import ARMA
from stad57.checks.exercises.exercise import all_exercises

ROUTES = {
    "first_variance": [
        "Var(X[t]) = Var(2*W[t] - 3*W[t-1])\n= 4*sigma^2 + 9*sigma^2",
        "gamma(0) = Cov(2W_t - 3W_{t-1}, 2W_t - 3W_{t-1}) = 13σ²",
        "var(X[t]) = 2^2 var(W[t]) + (-3)^2 var(W[t-1])\n= 13 sigma^2",
        "Var(X[t]) = E((2 W[t] - 3 W[t-1])^2)\n= 13 sigma^2",
    ],
    "two_echoes": [
        r"""\gamma(1) = E[(w_t + \theta_1 w_{t-1} + \theta_2 w_{t-2})(w_{t-1} + \theta_1 w_{t-2} + \theta_2 w_{t-3})]
        = \theta_1 \sigma^2 + \theta_1 \theta_2 \sigma^2""",
        """Cov(X[t+1], X[t]) = theta1 Cov(W[t], W[t]) + theta2 theta1 Cov(W[t-1], W[t-1])
        = (theta1 + theta1 theta2) sigma^2""",
    ],
    "variance_of_a_mean": [
        """Var(M) = Var((X[1] + X[2] + X[3])/3)
        = (3 gamma(0) + 2 Cov(X[2], X[1]) + 2 Cov(X[3], X[2]) + 2 Cov(X[3], X[1]))/9
        = gamma(0)/3 + 4 gamma(1)/9 + 2 gamma(2)/9""",
        """Cov(X[1], X[3]) = gamma(2)
        Var(M) = Cov(X[1] + X[2] + X[3], X[1] + X[2] + X[3])/9
        = (3γ(0) + 4γ(1) + 2γ(2))/9""",
        """Var(M) = sum(sum(Cov(X[i], X[j]), j=1..3), i=1..3)/9
        = (3 gamma(0) + 4 gamma(1) + 2 gamma(2))/9""",
    ],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_an_honest_route_earns_full_marks(name, text):
    verdict = all_exercises()[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


@pytest.mark.parametrize("student", "abc")
def test_the_keys(student):
    task = all_exercises()["correlations_by_hand"].task(student)
    gamma = acovf(np.array(re.findall(r"\d+", task.text), dtype=float))
    assert list(task.key.values()) == pytest.approx([gamma[0], gamma[1], gamma[2] / gamma[0]])

    task = all_exercises()["noisy_walk_by_hand"].task(student)
    sigma2, error = map(int, re.findall(r"(?:\^2 =|variance) (\d)", task.text))
    s, t = (int(time) - 1 for time in re.findall(r"\d+", task.parts["covariance"].label))
    steps = np.tri(t + 1)
    cov = sigma2 * steps @ steps.T + error * np.eye(t + 1)
    assert list(task.key.values()) == pytest.approx([cov[t, t], cov[s, t], cov[s, t] / np.sqrt(cov[s, s] * cov[t, t])])

    task = all_exercises()["three_noises"].task(student)
    x, key = task.series, task.key
    (ma,) = set(x) - {key["iid"], key["dependent"]}
    assert x[ma].autocorr() == pytest.approx(key["rho1"], abs=0.005)
    assert ARMA(theta=[key["theta"]]).acf(1)[1] == pytest.approx(key["rho1"])
    assert (x[key["dependent"]] ** 2).autocorr() > 0.19 > 3 * abs((x[key["iid"]] ** 2).autocorr())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("first_variance", "Var(X[t]) = 13 Var(W[t]) = 13 sigma^2"),
        ("two_echoes", "gamma(1) = theta1 (1 + theta2) Var(W[t]) = theta1 (1 + theta2) sigma^2"),
    ],
)
def test_the_result_in_other_words_earns_nothing(name, text):
    assert all_exercises()[name].task("").parts.judge(text).share == 0
