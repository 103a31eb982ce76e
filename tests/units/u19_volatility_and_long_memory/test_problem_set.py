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
        = omega + alpha Y[t-1] + beta1 S[t-1] + beta2 S[t-2] + V[t]
        = omega + alpha Y[t-1] + beta1 (Y[t-1] - V[t-1]) + beta2 (Y[t-2] - V[t-2]) + V[t]
        = omega + (alpha + beta1) Y[t-1] + beta2 Y[t-2] + V[t] - beta1 V[t-1] - beta2 V[t-2]""",
        r"""Y_t - V_t = \omega + alpha Y_{t-1} + beta1 S_{t-1} + beta2 S_{t-2}
        = \omega + alpha Y_{t-1} + beta1 (Y_{t-1} - V_{t-1}) + beta2 (Y_{t-2} - V_{t-2})
        Y_t = \omega + (alpha + beta1) Y_{t-1} + beta2 Y_{t-2} + V_t - beta1 V_{t-1} - beta2 V_{t-2}""",
        r"""Y_t = \omega + \alpha Y_{t-1} + \beta_1S_{t-1} + \beta_2S_{t-2} + V_t
        = \omega + \alpha Y_{t-1} + \beta_1Y_{t-1} - \beta_1V_{t-1} + \beta_2Y_{t-2} - \beta_2V_{t-2} + V_t
        Y_t = \omega + (\alpha + \beta_1)Y_{t-1} + \beta_2Y_{t-2} + V_t - \beta_1V_{t-1} - \beta_2V_{t-2}""",
    ],
    "two_day_variance": [
        r"""E_n(Y_{n+1}) = \omega + \alpha_1Y_n + \alpha_2Y_{n-1}
        E_n(Y_{n+2}) = \omega(1+\alpha_1) + (\alpha_1^2+\alpha_2)Y_n + \alpha_1\alpha_2Y_{n-1}
        E_n(Y_{n+1} + Y_{n+2}) = \omega + \alpha_2Y_n + (1+\alpha_1)(\omega + \alpha_1Y_n + \alpha_2Y_{n-1})""",
        """P[n](Y[n+1]) = ω + α₁Yₙ + α₂Yₙ₋₁
        P[n](Y[n+2]) = ω + α₁(ω + α₁Yₙ + α₂Yₙ₋₁) + α₂Yₙ
        P[n](Y[n+1] + Y[n+2]) = ω + α₂Yₙ + (1 + α₁)(ω + α₁Yₙ + α₂Yₙ₋₁)""",
        """Y_{n+1}^n = omega + alpha1 Y_n + alpha2 Y_{n-1}
        Y_{n+2}^n = omega + alpha1 (omega + alpha1 Y_n + alpha2 Y_{n-1}) + alpha2 Y_n
        P[n](Y[n+1] + Y[n+2]) = (1 + alpha1)(omega + alpha1 Y_n + alpha2 Y_{n-1}) + omega + alpha2 Y_n""",
        """P[n](Y[n+1]) = omega + alpha1 Y[n] + alpha2 Y[n-1]
        P[n](Y[n+2]) = omega + alpha1 P[n](Y[n+1]) + alpha2 Y[n]
        P[n](Y[n+1]) + P[n](Y[n+2]) = omega + alpha2 Y[n] + (1 + alpha1) (omega + alpha1 Y[n] + alpha2 Y[n-1])""",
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


def test_the_solution_keeps_the_last_zero_of_a_fall_in_aic():
    task = posed("volatility_analysis", "a")[0]
    assert round(fit_garch(task.series).aic - task.key["fit"].aic) == 90 and task.steps[1].endswith("AIC by 90.")
