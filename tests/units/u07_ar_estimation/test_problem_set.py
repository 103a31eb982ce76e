"""Problem set 07p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from scipy.linalg import solve_toeplitz, toeplitz
from scipy.stats import multivariate_normal

from stad57 import load
from stad57.checks.exercises.exercise import all_exercises
from stad57.units.u07_ar_estimation.problem_set import ar_ols_printout

ROUTES = {
    "yule_walker_equations": [
        r"""\gamma(h) &= E[x_t x_{t-h}], \quad h \ge 1 \\
        &= \phi_1 E[x_{t-1} x_{t-h}] + \phi_2 E[x_{t-2} x_{t-h}] + E[w_t x_{t-h}] \\
        &= \phi_1 \gamma(h-1) + \phi_2 \gamma(h-2)""",
        """Cov(W[t], X[t-h]) = 0, for h >= 1
        γ(h) = Cov(φ₁X[t-1] + φ₂X[t-2] + W[t], X[t-h])
        = φ₁γ(h−1) + φ₂γ(h−2)""",
        """gamma(h) = Cov(X[t+h], X[t]) for h > 0
        = Cov(phi1*X[t+h-1] + phi2*X[t+h-2] + W[t+h], X[t])
        = phi1*gamma(h-1) + phi2*gamma(h-2) + Cov(W[t+h], X[t])
        = phi1*gamma(h-1) + phi2*gamma(h-2)""",
    ],
    "yule_walker_solved": [
        """rho(1) = phi1 rho(0) + phi2 rho(-1)
        rho(2) = phi1 rho(1) + phi2 rho(0)
        rho(2) - rho(1)^2 = phi2 (1 - rho(1)^2)
        phi2 = (rho(1)^2 - rho(2))/(rho(1)^2 - 1)""",
        r"""\phi_1 + \phi_2\rho_1 = \rho_1
        \phi_1\rho_1 + \phi_2 = \rho_2
        \phi_2 = \frac{\rho_2 - \rho_1^2}{1 - \rho_1^2}""",
    ],
    "yule_walker_variance": [
        """gamma(0) = Cov(X_t, phi1 X_{t-1} + phi2 X_{t-2} + W_t)
        = phi1 gamma(1) + phi2 gamma(2) + Cov(X_t, W_t)
        Cov(X_t, W_t) = Var(W_t) = sigma^2
        so sigma^2 = gamma(0) - phi1 gamma(1) - phi2 gamma(2)""",
        """gamma(0) = E(X[t]^2) = E(X[t] (phi1 X[t-1] + phi2 X[t-2] + W[t]))
        E(X[t] W[t]) = sigma^2
        gamma(0) = phi1 gamma(1) + phi2 gamma(2) + sigma^2
        so sigma^2 = gamma(0) - phi1 gamma(1) - phi2 gamma(2)""",
        """gamma(0) = phi1 Cov(X[t-1], X[t]) + phi2 Cov(X[t-2], X[t]) + Cov(W[t], X[t])
        = phi1 gamma(-1) + phi2 gamma(-2) + sigma^2
        sigma^2 = gamma(0) - (phi1 gamma(1) + phi2 gamma(2))""",
    ],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_an_honest_route_earns_full_marks(name, text):
    verdict = all_exercises()[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


def stated(name, student):
    """The numbers in a question's formulas, and its key."""
    task = all_exercises()[name].task(student)
    return [float(number) for number in re.findall(r"[$ ](-?[\d.]+)\$", task.text)], task.key


@pytest.mark.parametrize("student", "abcde")
def test_the_keys(student):
    (n, *gamma), key = stated("yule_walker_by_hand", student)
    phi = solve_toeplitz(gamma[:2], gamma[1:])
    sigma2 = gamma[0] - phi @ gamma[1:]
    se = np.sqrt(sigma2 / n * np.linalg.inv(toeplitz(gamma[:2]))[0, 0])
    assert list(key.values()) == pytest.approx([*phi, sigma2, phi[0] + 1.96 * se])

    (*x, mu, phi, sigma2), key = stated("likelihood_by_hand", student)
    shape = toeplitz(phi ** np.arange(4)) / (1 - phi**2)
    S = np.subtract(x, mu) @ np.linalg.solve(shape, np.subtract(x, mu))
    assert list(key.values()) == pytest.approx([S, multivariate_normal([mu] * 4, sigma2 * shape).logpdf(x), S / 4])


def test_the_printout_is_what_r_prints_for_recruitment():
    assert ar_ols_printout(load("rec").to_numpy())[0].splitlines()[3:] == [
        "Coefficients:",
        "      1        2",
        " 1.3541  -0.4632",
        "",
        "Intercept: 6.737 (1.111)",
        "",
        "Order selected 2  sigma^2 estimated as  89.72",
    ]


def test_the_result_in_other_words_does_not_earn_full_marks():
    text = """Var(W[t]) = sigma^2
    gamma(0) = phi1 gamma(1) + phi2 gamma(2) + Var(W[t])
    sigma^2 = gamma(0) - phi1 gamma(1) - phi2 gamma(2)"""
    assert all_exercises()["yule_walker_variance"].task("").parts.judge(text).share < 1
