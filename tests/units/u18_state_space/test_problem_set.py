"""Problem set 18p: other honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from statsmodels.tsa.statespace.structural import UnobservedComponents

from stad57 import fit_structural
from stad57.checks.exercises.exercise import all_exercises

ROUTES = {
    "hidden_ar1_covariance": [
        """Cov(G[t], G[t-1]) = Cov(W[t] + V[t] - phi V[t-1], W[t-1] + V[t-1] - phi V[t-2])
        = -phi sigma_v^2""",
        r"""G_t = (1 - \phi B)(X_t + V_t) = W_t + V_t - \phi V_{t-1}
        Cov(G_t, G_{t-1}) = Cov(-\phi V_{t-1}, V_{t-1}) = -\phi \sigma_v^2""",
    ],
    "local_trend_variance": [
        """G[t] = (1 - B)^2 X[t] + (1 - B)^2 V[t]
        = U[t-1] + (1 - B) W[t] + (1 - B)^2 V[t]
        Var(G[t]) = tau^2 + (1 + 1) sigma^2 + (1 + 4 + 1) sigma_v^2""",
        """Var(G[t]) = Var(X[t] - 2 X[t-1] + X[t-2]) + Var(V[t] - 2 V[t-1] + V[t-2])
        = Var(U[t-1] + W[t] - W[t-1]) + Var(V[t] - 2 V[t-1] + V[t-2])
        = tau^2 + 2 sigma^2 + 6 sigma_v^2""",
    ],
    "two_readings_error": [
        """Var(R) = Var(X[t] - a (X[t] + V[t]) - (1 - a) (X[t-3] + V[t-3]))
        = (1 - a)^2 Var(W[t] + W[t-1] + W[t-2]) + a^2 Var(V[t]) + (1 - a)^2 Var(V[t-3])
        = 3 (1 - a)^2 sigma^2 + (1 - 2 a + 2 a^2) sigma_v^2""",
        """Y[t-3] = X[t] - W[t] - W[t-1] - W[t-2] + V[t-3]
        R = -a V[t] + (1 - a)(W[t] + W[t-1] + W[t-2] - V[t-3])
        Var(R) = a^2 sigma_v^2 + (1 - a)^2 (3 sigma^2 + sigma_v^2)""",
    ],
}


def task(name, student=""):
    return all_exercises()[name].task(student)


def whole_numbers(text):
    return [int(number) for number in re.findall(r"(?<![_^\d])\d+", text)]


def local_level(y):
    return UnobservedComponents(np.asarray(y, dtype=float), "llevel", use_exact_diffuse=True)


@pytest.mark.parametrize("name, route", [(name, route) for name, routes in ROUTES.items() for route in routes])
def test_other_routes(name, route):
    verdict = task(name).parts.judge(route)
    assert verdict.share == 1, verdict.advice


@pytest.mark.parametrize("student", "abc")
def test_the_hand_filter_against_statsmodels(student):
    posed = task("filter_by_hand", student)
    shock, noise, first, last = whole_numbers(posed.text)
    level = local_level([first, np.nan, last]).smooth([noise, shock], cov_type="none").level
    assert [*posed.key.values()] == pytest.approx([level.filtered[2], level.filtered_cov[2], level.smoothed[1]])


@pytest.mark.parametrize("student", "abc")
def test_the_printout_against_statsmodels(student):
    posed = task("read_structts", student)
    (shock, noise), (m,) = whole_numbers(posed.printout), whole_numbers(posed.parts["se"].label)
    run = local_level(np.zeros(120)).smooth([noise, shock], cov_type="none")
    expected = [run.filter_results.kalman_gain[0, 0, -1], run.get_forecast(m).se_mean[-1]]
    assert [posed.key["gain"], posed.key["se"]] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("student", "abc")
def test_an_analysis_with_statsmodels_passes(student):
    posed = task("gap_analysis", student)
    fit, row = local_level(posed.series).fit(disp=False), whole_numbers(posed.text)[-1] - 1
    noise, shock = fit.params
    answers = [shock / noise, fit.level.smoothed[row], 1.96 * np.sqrt(fit.level.smoothed_cov[row] + noise)]
    assert [part.judge(answer).share for part, answer in zip(posed.parts.values(), answers, strict=True)] == [1, 1, 1]


def test_a_row_taken_for_a_day_is_explained():
    posed = task("gap_analysis", "a")
    level = fit_structural(posed.series).smoothed["level"].iloc[whole_numbers(posed.text)[-1]]
    assert posed.parts["level"].judge(level).mistake == "row for day"
