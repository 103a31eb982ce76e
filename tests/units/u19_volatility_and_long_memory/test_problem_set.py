"""Problem set 19p: other honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from scipy import special, stats

from stad57 import ARMA, fit_garch
from stad57.checks.exercises.exercise import all_exercises
from stad57.units.u19_volatility_and_long_memory.garch_theory import acf_of_squares, garch_path, kurtosis

ROUTES = {
    "squares_as_arma": [
        """Y[t] = S[t] + V[t]
        = omega + a Y[t-1] + b S[t-1] + c S[t-2] + V[t]
        = omega + a Y[t-1] + b (Y[t-1] - V[t-1]) + c (Y[t-2] - V[t-2]) + V[t]
        = omega + (a + b) Y[t-1] + c Y[t-2] + V[t] - b V[t-1] - c V[t-2]""",
        r"""Y_t - V_t = \omega + a Y_{t-1} + b S_{t-1} + c S_{t-2}
        = \omega + a Y_{t-1} + b (Y_{t-1} - V_{t-1}) + c (Y_{t-2} - V_{t-2})
        Y_t = \omega + (a + b) Y_{t-1} + c Y_{t-2} + V_t - b V_{t-1} - c V_{t-2}""",
    ],
    "two_day_variance": [
        """Y_{n+1}^n = omega + a Y_n + b Y_{n-1}
        Y_{n+2}^n = omega + a (omega + a Y_n + b Y_{n-1}) + b Y_n
        P[n](Y[n+1] + Y[n+2]) = (1 + a)(omega + a Y_n + b Y_{n-1}) + omega + b Y_n""",
        """P[n](Y[n+1]) = omega + a Y[n] + b Y[n-1]
        P[n](Y[n+2]) = omega + a P[n](Y[n+1]) + b Y[n]
        P[n](Y[n+1]) + P[n](Y[n+2]) = 2 omega + a omega + (a + a^2 + b) Y[n] + (b + a b) Y[n-1]""",
    ],
}


def posed(name, student=""):
    task = all_exercises()[name].task(student)
    return task, [float(number) for number in re.findall(r"(?<![\w^])-?\d+(?:\.\d+)?", task.text)]


@pytest.mark.parametrize("name, route", [(name, route) for name, routes in ROUTES.items() for route in routes])
def test_other_routes(name, route):
    parts = posed(name)[0].parts
    assert parts.judge(route).share == 1, parts.judge(route).advice
    assert parts.judge(parts.key.strip().splitlines()[-1]).share == 0


@pytest.mark.parametrize("student", "abc")
def test_hand_keys(student):
    task, (*_, omega, alpha, beta, first, r1, r2) = posed("garch_by_hand", student)
    squares = [first, omega + (alpha + beta) * r1**2 - beta * (r1**2 - first)]
    squares.append(omega + (alpha + beta) * r2**2 - beta * (r2**2 - squares[1]))
    ahead = ARMA([alpha + beta], mean=omega / (1 - alpha - beta)).forecast(squares).mean[0]
    assert [*task.key.values()] == pytest.approx(
        [squares[1], stats.norm.logpdf(r2, 0, squares[1] ** 0.5), squares[2], ahead]
    )
    task, (_, d, mu, *x) = posed("fractional_by_hand", student)
    pi = special.binom(d, [1, 2, 3]) * [-1, 1, -1]
    assert [*task.key.values()] == pytest.approx([*pi[1:], ARMA(-pi, mean=mu).forecast(x).mean[0]])


@pytest.mark.parametrize("student", "abc")
def test_the_printout(student):
    task, (*_, r, sd) = posed("read_garch", student)
    mu, omega, alpha, beta = map(float, task.printout.split()[-4:])
    level = task.key["volatility"] ** 2
    assert [omega + (alpha + beta) * level, (alpha + beta) ** task.key["half_life"]] == pytest.approx([level, 0.5])
    spread = np.sqrt(np.dot([omega, alpha, beta], np.square([1, r - mu, sd])))
    assert task.key["lower"] == pytest.approx(stats.norm.ppf(0.025, mu, spread), abs=1e-3)


@pytest.mark.parametrize("student", "abc")
def test_other_defensible_models_pass(student):
    task = posed("volatility_analysis", student)[0]
    for fit in [fit_garch(task.series, (1, 2), "t"), fit_garch(task.series, errors="t", ar=1)]:
        answers = [fit, fit.forecast(1, 0.99).lower.iloc[0], fit.forecast_variance(10).sum() ** 0.5]
        assert [part.judge(answer).share for part, answer in zip(task.parts.values(), answers, strict=True)] == [1] * 3


def test_moments_against_a_simulation():
    returns = garch_path(np.random.default_rng(1).standard_normal(200_000), 0.1, 0.8)[0]
    assert [returns.var(), stats.kurtosis(returns) + 3] == pytest.approx([1, kurtosis(0.1, 0.8)], rel=0.03)
    assert acf_of_squares(0.1, 0.8, 5) == pytest.approx(ARMA([0.9], [-0.8]).acf(5)[1:])
