"""Problem set 09p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from scipy.stats import chi2
from statsmodels.tools.eval_measures import aicc, bic
from statsmodels.tsa.stattools import q_stat

from stad57.checks.exercises.exercise import all_exercises

ROUTES = {
    "needless_lag_error": [
        """X[t] - a X[t-1] - b X[t-2] = (phi - a) X[t-1] - b X[t-2] + W[t]
        Var(X[t] - a X[t-1] - b X[t-2]) = Var((phi - a) X[t-1] - b X[t-2]) + sigma^2
        = (phi - a)^2 gamma(0) - 2 b (phi - a) gamma(1) + b^2 gamma(0) + sigma^2""",
        """Var(X[t] - a X[t-1] - b X[t-2]) = Var(phi X[t-1] + W[t] - a X[t-1] - b X[t-2])
        = Var(W[t]) + (phi - a)^2 Var(X[t-1]) + b^2 Var(X[t-2]) - 2 b (phi - a) Cov(X[t-1], X[t-2])
        = sigma^2 + (a - phi)^2 gamma(0) + b^2 gamma(0) + 2 b (a - phi) gamma(1)""",
        r"""E[(X_t - a X_{t-1} - b X_{t-2})^2] = E[(W_t - (a - \phi) X_{t-1} - b X_{t-2})^2]
        = \sigma^2 + E[((a - \phi) X_{t-1} + b X_{t-2})^2]
        = \sigma^2 + \gamma(0) ((a - \phi)^2 + b^2 + 2 (a - \phi) b \phi)""",
    ],
    "residual_covariance": [
        r"""Y_t = X_t - \rho(1) X_{t-1}
        Cov(Y_t, Y_{t-1}) = (1 + \rho(1)^2) Cov(X_t, X_{t-1}) - \rho(1) Cov(X_t, X_{t-2}) - \rho(1) Var(X_{t-1})
        = \gamma(1) - \rho(1)\gamma(2) - \rho(1)\gamma(0) + \rho(1)^2\gamma(1)
        = \gamma(0)\rho(1)(\rho(1)^2 - \rho(2))""",
        """Y[t] = X[t] - rho(1) X[t-1]
        Cov(Y[t], Y[t-1]) = Cov(X[t], X[t-1]) - ρ(1) Cov(X[t], X[t-2]) - ρ(1) γ(0) + ρ(1)^2 Cov(X[t-1], X[t-2])
        = (1 + rho(1)^2) gamma(1) - rho(1) (gamma(0) + gamma(2))
        = gamma(0) (rho(1)^3 - rho(1) rho(2))""",
        """r = rho(1)
        E((X[t] - r X[t-1]) (X[t-1] - r X[t-2])) = (1 + r^2) E(X[t] X[t-1]) - r E(X[t] X[t-2]) - r E(X[t-1]^2)
        = γ(1) − r γ(2) − r γ(0) + r² γ(1)
        = γ(0) (ρ(1) − ρ(1) ρ(2) − ρ(1) + ρ(1)^3)""",
    ],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_an_honest_route_to_the_errors_earns_full_marks(name, text):
    verdict = all_exercises()[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


@pytest.mark.parametrize("student", "abcde")
def test_the_criteria_are_those_of_statsmodels(student):
    task = all_exercises()["criteria_by_hand"].task(student)
    n, *loglik = map(float, re.findall(r"(-?[\d.]+)\$", task.text))
    for criterion in (aicc, bic):
        scores = [criterion(value, n, k) for k, value in enumerate(loglik, 3)]
        assert task.key[criterion.__name__] == pytest.approx(scores[2])
        assert task.key[f"by_{criterion.__name__}"] == ["AR(1)", "ARMA(1,1)", "ARMA(2,1)"][np.argmin(scores)]


@pytest.mark.parametrize("student", "abcde")
def test_ljung_box_is_that_of_statsmodels(student):
    task = all_exercises()["residual_tests_by_hand"].task(student)
    p, q, n, _, _, *rho = map(float, re.findall(r"-?\d+(?:\.\d+)?", task.text.splitlines()[0]))
    Q = q_stat(np.array(rho), int(n))[0][-1]
    assert (task.key["Q"], task.key["df"]) == pytest.approx((Q, 5 - p - q))
    assert (task.key["arma_verdict"] == "reject") == (chi2.sf(Q, 5 - p - q) < 0.05)


def test_the_extended_acf_has_six_answers_each_at_the_first_corner_of_its_table():
    tasks = [all_exercises()["read_extended_acf"].task(str(student)) for student in range(20)]
    for task in tasks:
        rows = ["".join(line.split()[1:]) for line in task.printout.splitlines()[2:]]
        corners = [(p, q) for p in range(4) for q in range(4) if "x" not in rows[p][q:]]
        assert task.key == "ARMA({},{})".format(*min(corners, key=sum))
    assert len({task.key for task in tasks}) == 6
