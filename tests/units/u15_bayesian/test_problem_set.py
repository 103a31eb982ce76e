"""Problem set 15p: other honest routes earn full marks, and the keys agree with independent calculations."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import stats

from stad57 import spline_trend
from tests.units.printed import EXERCISES, each_student, numbers

ROUTES = [
    (
        "ar1_completed_square",
        r"""
        S(phi) = A phi^2 - 2 C phi + D
        S(C/A) = A (C/A)^2 - 2 C^2/A + D
        S(phi) - S(C/A) = (A phi - C)^2/A = (A delta)^2/A
    """,
    ),
    (
        "ar1_completed_square",
        r"""
        S(φ) = D - 2 C φ + A φ² = A (φ - C/A)² + D - C²/A
        S(C/A) = D - C²/A
        S(φ) - S(C/A) = A (φ - C/A)² = A δ²
    """,
    ),
    (
        "ar1_shrunk_to_a_guess",
        r"""
        diff(Q, phi) = 2 phi (A/sigma^2 + 1/tau^2) - 2 (C/sigma^2 + g/tau^2)
        diff(Q, phi) = 0
        phihat = (tau^2 C + sigma^2 g)/(tau^2 A + sigma^2)
    """,
    ),
    (
        "ar1_shrunk_to_a_guess",
        r"""
        dQ/dphi = -2 C/sigma^2 + 2 A phi/sigma^2 + 2 (phi - g)/tau^2
        dQ/dphi = 0
        lambda = sigma^2/tau^2
        \hat\phi = (C + lambda g)/(A + lambda)
    """,
    ),
    (
        "wandering_level",
        r"""
        X[t] - X[t-1] = V[t] + W[t] - W[t-1]
        Var(Y[t]) = tau^2 + sigma^2 + sigma^2
        Cov(Y[t+1], Y[t]) = -Var(W[t]) = -sigma^2
        Corr(Y[t+1], Y[t]) = -1/(2 + tau^2/sigma^2)
    """,
    ),
    (
        "wandering_level",
        r"""
        Y[t] = V[t] + (1 - B) W[t]
        gamma_Y(0) = 2 sigma^2 + tau^2
        gamma_Y(1) = -sigma^2
        rho_Y(1) = gamma_Y(1)/gamma_Y(0) = -sigma^2/(2 sigma^2 + tau^2)
    """,
    ),
]


@pytest.mark.parametrize(("name", "text"), ROUTES, ids=[name for name, _ in ROUTES])
def test_another_route_earns_full_marks(name, text):
    verdict = EXERCISES[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


def test_a_square_left_uncompleted_misses_the_goal():
    text = "S(phi) = D - 2 phi C + phi^2 A\nS(C/A) = D - C^2/A\nS(phi) - S(C/A) = A phi^2 - 2 C phi + C^2/A"
    assert EXERCISES["ar1_completed_square"].task("").parts.judge(text).share == pytest.approx(2 / 3)


@each_student
def test_the_hand_posterior_matches_integration(student):
    task = EXERCISES["ar1_posterior_by_hand"].task(student)
    x, phi = np.array(numbers(task.text.partition(" are ")[2])[:6]), np.linspace(-40, 40, 80_001)
    weights = np.sum((x[1:] - phi[:, None] * x[:-1]) ** 2, axis=1) ** -2.5
    weights /= weights.sum()
    assert task.key["upper"] == pytest.approx(np.interp(0.975, weights.cumsum(), phi), abs=0.002)
    density = stats.t.pdf(phi, task.key["df"], task.key["centre"], task.key["scale"])
    assert np.allclose(weights / 0.001, density, atol=1e-4)


@each_student
def test_the_grid_keys_follow_from_the_bars(student):
    task = EXERCISES["read_a_grid_posterior"].task(student)
    figure = task.figure()
    plt.close(figure)
    bars = np.array([float(label.get_text()) for label in figure.axes[0].texts])
    n, odds = numbers(task.text)[2], numbers(task.parts["sceptic"].label)[-1]
    sceptic = bars * np.repeat([odds, 1], [5, 4])
    assert task.key["positive"] == pytest.approx(bars[5:].sum())
    assert task.key["ratio"] ** (-n / 2) == pytest.approx(bars[4] / bars.max())
    assert task.key["sceptic"] == pytest.approx(sceptic[5:].sum() / sceptic.sum())


@each_student
def test_the_margins_match_the_dense_formula(student):
    task, t = EXERCISES["doubt_about_a_trend"].task(student), np.arange(100)
    Z, sigma = np.column_stack([np.ones(100), np.maximum(t[:, None] - t[:-1], 0)]), spline_trend(task.series).sigma
    for name, factor in {"stiff_margin": 0.1, "margin": 1, "loose_margin": 10}.items():
        precision = Z.T @ Z / sigma**2 + np.diag(t >= 2) / (factor * task.key["tau"]) ** 2
        assert task.key[name] == pytest.approx(1.96 * np.sqrt(Z[-1] @ np.linalg.solve(precision, Z[-1])))
