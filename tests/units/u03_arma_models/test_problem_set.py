"""Problem set 03p: other honest routes earn full marks, and the keys agree with independent calculations."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.arima_process import arma2ar, arma2ma, arma_acovf

from tests.units.printed import EXERCISES, each_student, numbers

ROUTES = [
    (
        "every_pi_weight",
        r"""
        (1 + theta z)(pi_0 + pi_1 z + pi_2 z^2 + ...) = 1 - phi z
        pi(1) = -phi - theta
        pi(j) = -theta pi(j-1), for j >= 2
        pi(j) = -(phi+theta)(-theta)^(j-1), for j >= 1
    """,
    ),
    (
        "every_psi_weight",
        r"""
        (1 - (a+b) z + a b z^2)(psi_0 + psi_1 z + psi_2 z^2 + ...) = 1 + theta z
        psi(1) = a + b + theta
        psi(j) = (a+b) psi(j-1) - a b psi(j-2), for j >= 2
        psi(j) = ((a+theta) a^j - (b+theta) b^j)/(a-b), for j >= 0
    """,
    ),
    (
        "every_pi_weight",
        r"""
        pi(0) = 1
        pi(1) = -phi - theta
        pi(j) + theta pi(j-1) = 0, for j >= 2
        pi(j) = (-1)^j (phi + theta) theta^(j-1), for j >= 1
    """,
    ),
    (
        "every_pi_weight",
        r"""
        \pi_1 + \theta = -\phi
        \pi_{k+1} = -\theta \pi_k, for k >= 1
        \pi_k = (-\theta)^{k-1} \pi_1
        = -(\theta + \phi)(-\theta)^{k-1}
    """,
    ),
    (
        "every_psi_weight",
        r"""
        psi(1) - (a + b) psi(0) = theta
        psi(j) - (a+b) psi(j-1) + a b psi(j-2) = 0, for j >= 2
        c1 = (a + theta)/(a - b)
        c2 = 1 - c1
        psi(j) = c1 a^j + c2 b^j, for j >= 0
    """,
    ),
    (
        "every_psi_weight",
        r"""
        ψ_1 = a + b + θ
        ψ_j = (a+b) ψ_{j-1} - a b ψ_{j-2}, for j ≥ 2
        ψ_j = (a^(j+1) - b^(j+1))/(a-b) + θ (a^j - b^j)/(a-b), for j ≥ 0
    """,
    ),
    (
        "every_psi_weight",
        r"""
        psi(1) = a + b + theta
        psi(j) = (a+b) psi(j-1) - a b psi(j-2), for j >= 2
        psi(j) = c1 a^j + c2 b^j, for j >= 0
        c1 + c2 = 1
        c1 a + c2 b = a + b + theta
        c1 = (a + theta)/(a - b)
        psi(j) = ((a+theta) a^j - (b+theta) b^j)/(a-b)
    """,
    ),
    (
        "look_ahead_covariance",
        r"""
        gamma(1) = Cov(sum(phi^(-j) W[t+j], j=1..inf), sum(phi^(-k) W[t+1+k], k=1..inf))
        = sigma^2 sum(phi^(-2 j - 1), j=1..inf)
        = sigma^2/(phi^3 - phi)
    """,
    ),
    (
        "look_ahead_covariance",
        r"""
        X[t] = -phi^(-1) W[t+1] - phi^(-2) W[t+2] - phi^(-3) W[t+3] - ...
        Cov(X[t], X[t-1]) = sigma^2 (1/phi^3 + 1/phi^5 + 1/phi^7 + ...)
        = sigma^2/phi^3/(1 - 1/phi^2)
    """,
    ),
]


@pytest.mark.parametrize(("name", "text"), ROUTES, ids=[name for name, _ in ROUTES])
def test_another_route_earns_full_marks(name, text):
    verdict = EXERCISES[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


@each_student
def test_the_hand_keys_follow_from_the_printed_equation(student):
    task = EXERCISES["reduce_by_hand"].task(student)
    c, phi1, phi2, theta1, theta2 = numbers(re.sub(r"_\{.*?\}", "", task.text))
    ar, ma = [1, -phi1, -phi2], [1, theta1, theta2]
    assert task.key["mean"] == pytest.approx(lfilter([1], ar, np.full(500, c))[-1])
    assert [np.polyval(side[::-1], task.key["root"]) for side in (ar, ma)] == pytest.approx([0, 0])
    assert [task.key["psi3"], task.key["pi2"]] == pytest.approx([arma2ma(ar, ma, 4)[3], arma2ar(ar, ma, 3)[2]])


@each_student
def test_the_verdicts_follow_from_the_plotted_roots(student):
    task = EXERCISES["read_the_roots"].task(student)
    figure = task.figure()
    plt.close(figure)
    for ax, verdict in zip(figure.axes, task.key.values(), strict=True):
        ar, ma = ({complex(*point) for point in line.get_xydata().round(6)} for line in ax.lines)
        assert (min(map(abs, ar - ma)) > 1) == (verdict in ("causal", "both"))
        assert (min(map(abs, ma - ar)) > 1) == (verdict in ("invertible", "both"))


@each_student
def test_the_twin_and_its_largest_shock(student):
    task = EXERCISES["find_the_shock"].task(student)
    c, phi, theta1, theta2, sigma2 = numbers(re.sub(r"_\{.*?\}|\^2", "", task.text))
    twin, ar = task.key["model"], [1, -phi]
    assert twin.acvf(4) == pytest.approx(arma_acovf(ar, [1, theta1, theta2], 5, sigma2))
    w = lfilter(ar, [1, *twin.theta], task.series - c / (1 - phi))
    assert task.key["time"] == np.abs(w).argmax() + 1
    assert task.key["effect"] == pytest.approx(w[np.abs(w).argmax()] * arma2ma(ar, [1, *twin.theta], 3)[2])
