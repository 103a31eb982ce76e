"""Problem set 08p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.optimize import minimize_scalar
from scipy.signal import lfilter
from scipy.stats import multivariate_normal
from statsmodels.tsa.arima_process import arma_acovf

from stad57 import fit_arima, load
from stad57.checks.exercises.exercise import all_exercises
from stad57.checks.exercises.printouts import arima_printout

ROUTES = {
    "css_in_closed_form": [
        """S(θ) = x₁² + x₂² + (x₃ − θx₁)² + (x₄ − θx₂)²
        dS/dθ = −2x₁w₃ − 2x₂w₄
        dS/dθ = 0
        thetahat = (x₁x₃ + x₂x₄)/(x₁² + x₂²)""",
        """w[1] = x[1]
        w[2] = x[2]
        w[3] = x[3] - theta x[1]
        w[4] = x[4] - theta w[2]
        S(theta) = w[1]^2 + w[2]^2 + w[3]^2 + w[4]^2
        = x[1]^2 + x[2]^2 + (x[3] - theta x[1])^2 + (x[4] - theta x[2])^2
        diff(S, theta) = 2 theta (x[1]^2 + x[2]^2) - 2 (x[1] x[3] + x[2] x[4])
        dS/dtheta = 0
        thetahat = (x[3] x[1] + x[4] x[2])/(x[2]^2 + x[1]^2)""",
        r"""S(\theta) = x_1^2 + x_2^2 + x_3^2 + x_4^2 - 2\theta(x_1 x_3 + x_2 x_4) + \theta^2 (x_1^2 + x_2^2)
        \frac{dS}{d\theta} = -2(x_1 x_3 + x_2 x_4) + 2\theta(x_1^2 + x_2^2)
        \frac{dS}{d\theta} = 0
        \hat\theta = \frac{x_1 x_3 + x_2 x_4}{x_1^2 + x_2^2}""",
    ],
    "ma1_second_variance": [
        """P(X[2] | X[1]) = rho(1) X[1]
        Var(X[2] - P(X[2] | X[1])) = gamma(0) (1 - rho(1)^2)
        = sigma^2 (1 + theta^2) (1 - theta^2/(1 + theta^2)^2)""",
        """a = theta/(1 + theta^2)
        P(X[2] | X[1]) = a X[1]
        Var(X[2] - P(X[2] | X[1])) = Var(W[2] + (theta - a) W[1] - a theta W[0])
        = sigma^2 (1 + (theta - a)^2 + a^2 theta^2)
        = sigma^2 (1 + theta^4/(1 + theta^2))""",
        """P(X[2] | X[1]) = θ/(1 + θ²) X[1]
        Var(X[2] - P(X[2] | X[1])) = Var(X[2]) - Cov(X[2], X[1])^2 / Var(X[1])
        = σ²(1 + θ²) − σ²θ²/(1 + θ²)""",
    ],
    "information_cross_term": [
        """C = Cov(U[t], V[t])
        C = Cov(phi U[t-1] + W[t], -theta V[t-2] + W[t])
        = -phi theta Cov(U[t-1], V[t-2]) + sigma^2
        Cov(U[t-1], V[t-2]) = phi C
        C = sigma^2/(1 + phi^2 theta)""",
        """Cov(U[t], V[t]) = Cov(sum(phi^j W[t-j], j=0..inf), sum((-theta)^k W[t-2k], k=0..inf))
        = sigma^2 sum((-theta phi^2)^k, k=0..inf)
        = sigma^2/(1 + theta phi^2)""",
        r"""E[U_t V_t] = E[(\phi^2 U_{t-2} + \phi W_{t-1} + W_t)(W_t - \theta V_{t-2})]
        = \sigma^2 - \theta\phi^2 E[U_{t-2} V_{t-2}]
        E[U_t V_t] = \frac{\sigma^2}{1 + \theta\phi^2}""",
    ],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_an_honest_route_to_the_estimates_earns_full_marks(name, text):
    verdict = all_exercises()[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


def posed(name, student):
    task = all_exercises()[name].task(student)
    return task, [float(number) for number in re.findall(r"[$ ](-?[\d.]+)\$", task.text)]


def noise_of(x, theta):
    return lfilter([1], [1, theta], x)


@pytest.mark.parametrize("student", "abcde")
def test_the_hand_keys(student):
    task, (rho, *x, theta) = posed("ma1_steps_by_hand", student)
    w, slope = noise_of(x, theta), (noise_of(x, theta + 1e-6) - noise_of(x, theta - 1e-6)) / 2e-6
    expected = [min(np.roots([rho, -1, rho]), key=abs), w @ w, theta - slope @ w / (slope @ slope)]
    assert list(task.key.values()) == pytest.approx(expected, abs=1e-6)

    task, (*x, phi, theta) = posed("arma11_likelihood_by_hand", student)
    shape = toeplitz(arma_acovf([1, -phi], [1, theta], 3))
    sigma2 = x @ np.linalg.solve(shape, x) / 3
    expected = [shape[0, 1] / shape[0, 0] * x[0], sigma2, multivariate_normal(cov=sigma2 * shape).logpdf(x)]
    assert list(task.key.values()) == pytest.approx(expected)


def test_the_race_of_the_estimators():
    task, (theta,) = posed("three_estimators", "a")

    def deviance(b, x):
        shape = toeplitz(np.pad([1 + b**2, b], (0, len(x) - 2)))
        return len(x) * np.log(x @ np.linalg.solve(shape, x)) + np.linalg.slogdet(shape)[1]

    for name, loss in {"css": lambda b, x: np.sum(noise_of(x, b) ** 2), "ml": deviance}.items():
        found = [minimize_scalar(loss, bounds=(-1, 1), args=(x,)).x for x in task.series.to_numpy().T]
        assert task.key[name] == pytest.approx(np.sqrt(np.mean(np.subtract(found, theta) ** 2)), abs=1e-4)


def test_the_printout_is_laid_out_as_r_prints_the_soi():
    lines = arima_printout(fit_arima(load("soi"), (2, 0, 2)), "").splitlines()
    assert lines[4] == "         ar1      ar2      ma1     ma2  intercept"
    assert lines[-1] == "sigma^2 estimated as 0.08657:  log likelihood = -89.43,  aic = 190.87"
