"""Problem set 13p: other honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from statsmodels.tsa.api import VAR as TheirVAR
from statsmodels.tsa.stattools import ccf
from statsmodels.tsa.vector_ar.var_model import VARProcess

from stad57 import fit_var, load
from stad57.checks.exercises.exercise import all_exercises
from stad57.units.u13_var import problem_set

EXERCISES = all_exercises()
STUDENTS = ["ada", "1001", "1002"]
ROUTES = {
    "double_echo": [
        r"""\gamma_{XY}(h) = \operatorname{Cov}(X_{t+h}, aX_{t-1} + bX_{t-3} + V_t)
        = a\operatorname{Cov}(X_{t+h}, X_{t-1}) + b\operatorname{Cov}(X_{t+h}, X_{t-3})
        = a\gamma(h+1) + b\gamma(h+3)""",
        """Cov(X[t+h], Y[t]) = Cov(a X[t-1] + b X[t-3], X[t+h]) + Cov(V[t], X[t+h])
        = a Cov(X[t-1], X[t+h]) + b Cov(X[t-3], X[t+h]) + 0
        = a gamma(-h-1) + b gamma(-h-3)""",
        """Cov(X[t+h], Y[t]) = E(X[t+h] (a X[t-1] + b X[t-3] + V[t]))
        = a E(X[t+h] X[t-1]) + b E(X[t+h] X[t-3])
        = a gamma_X(h+1) + b gamma_X(h+3)""",
    ],
    "var_two_step_error": [
        """X[n+2] = a (a X[n] + b Y[n] + W[n+1]) + b (c X[n] + d Y[n] + V[n+1]) + W[n+2]
        = F + a W[n+1] + b V[n+1] + W[n+2]
        Var(X[n+2] - F) = Var(a W[n+1] + b V[n+1]) + sigma^2
        = a^2 sigma^2 + 2 a b r + b^2 sigma_v^2 + sigma^2""",
        r"""Var(X_{n+2} - F) = E[(aW_{n+1} + bV_{n+1} + W_{n+2})^2]
        = (a^2 + 1)\sigma^2 + b^2\sigma_v^2 + 2ab\,r""",
        """X[n+2] - F = W[n+2] + a W[n+1] + b V[n+1]
        Var(X[n+2] - F) = Var(W[n+2]) + a^2 Var(W[n+1]) + b^2 Var(V[n+1]) + 2 a b r
        = sigma^2 + a^2 sigma^2 + b^2 sigma_v^2 + 2 a b r""",
    ],
    "follower_alone": [
        """Z[t] = (1 - a B) Y[t] = b (1 - a B) X[t-1] + (1 - a B) V[t] = b W[t-1] + V[t] - a V[t-1]
        Cov(Z[t], Z[t-1]) = b Cov(W[t-1], V[t-1]) - a Cov(V[t-1], V[t-1]) = b r - a sigma_v^2""",
        r"""Z_t = bW_{t-1} + V_t - aV_{t-1}
        \gamma_Z(1) = E[(bW_{t-1} + V_t - aV_{t-1})(bW_{t-2} + V_{t-1} - aV_{t-2})]
        = br - a\sigma_v^2""",
    ],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_other_routes_earn_full_marks(name, text):
    verdict = EXERCISES[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


def matrices(text):
    found = re.findall(r"\\begin\{pmatrix\}(.*?)\\end", text)
    return [np.array([row.split("&") for row in body.split(r"\\")], dtype=float) for body in found]


@pytest.mark.parametrize("student", STUDENTS)
def test_the_hand_calculation_agrees_with_statsmodels(student):
    task = EXERCISES["var_by_hand"].task(student)
    c, phi, sigma, last = matrices(task.text)
    theirs = VARProcess(phi[None], c, sigma, _params_info={"k_trend": 1, "k_exog_user": 0})
    expected = {
        "modulus": np.abs(np.linalg.eigvals(phi)).max(),
        "mean": theirs.mean()[0],
        "forecast": (c + phi @ c + phi @ phi @ last)[0, 0],
        "variance": theirs.mse(2)[1, 0, 0],
        "response": theirs.orth_ma_rep(1)[1, 1, 0],
    }
    assert task.key == pytest.approx(expected)


@pytest.mark.parametrize("student", STUDENTS)
def test_the_matrix_plot_shows_its_key(student, monkeypatch):
    monkeypatch.setattr(problem_set, "plot_acf_matrix", lambda data, _: data)
    task = EXERCISES["read_acf_matrix"].task(student)
    data = task.figure()
    panels = {(i, j): np.abs(ccf(data[i], data[j])[:11]) for i in data for j in data if i != j}
    follower, leader = max(panels, key=lambda pair: panels[pair].max())
    delay = panels[follower, leader].argmax()
    assert task.key == {"leader": leader, "delay": delay, "lag": -delay if leader < follower else delay}


@pytest.mark.parametrize("student", STUDENTS)
def test_the_printout_gives_its_key(student):
    task = EXERCISES["read_var_output"].task(student)
    column = [float(line.split()[2]) for line in task.printout.splitlines()[2:]]
    last = map(float, re.findall(r"_n = (-?[\d.]+)\$", task.text))
    of_x, of_y = (float(p) < 0.05 for p in re.findall(r"p-value [=<] (\d\.\d+)", task.text))
    assert task.key == {
        "forecast": pytest.approx(np.dot(column, [1, *last])),
        "direction": ["neither", "x to y", "y to x", "both"][of_x + 2 * of_y],
        "same_time": "yes" if float(re.search(r"Chi-squared = (\S+)", task.text)[1]) > 3.84 else "no",
        "n": int(re.search(r"df2 = (\d+)", task.text)[1]) / 2 + 4,
    }


def test_the_printout_is_laid_out_as_in_r():
    assert problem_set.var_printout(fit_var({"x": load("rec"), "y": load("soi")})).splitlines()[1:] == [
        "                  x       y",
        "(Intercept)  4.4946  0.0548",
        "x.l1         0.9273 -0.0004",
        "y.l1        -0.9091  0.6048",
    ]


@pytest.mark.parametrize("student", STUDENTS)
def test_the_analysis_accepts_what_statsmodels_finds(student):
    task = EXERCISES["var_analysis"].task(student)
    data, parts = task.series, task.parts
    theirs = TheirVAR(data.to_numpy()).fit(10, ic="bic")
    cause = int(theirs.test_causality(0, 1).pvalue < 0.05)
    assert theirs.test_causality(1 - cause, cause).pvalue < 1e-6 and parts["driver"].key == "ab"[cause]
    responses = theirs.irf(8).orth_irfs[:, 1 - cause, cause]
    delay = int(np.argmax(np.abs(responses) > 3 * theirs.irf(8).stderr(True)[:, 1 - cause, cause] + 1e-9))
    assert parts["delay"].key == delay and parts["response"].judge(responses[delay]).share == 1
    fits = [fit_var(data[["b", "a"]], delay), fit_var(data, delay + 2), fit_var(data, 12), fit_var(data * 2, delay)]
    assert [parts["fit"].judge(fit).mistake for fit in fits] == [None, None, "too many terms", "fitted to other data"]
