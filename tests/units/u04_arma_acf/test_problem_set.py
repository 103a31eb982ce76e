"""Problem set 04p: other honest routes earn full marks, and the keys agree with independent calculations."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima_process import arma_acf, arma_acovf

from stad57 import ARMA
from tests.units.printed import EXERCISES, each_student, numbers

ROUTES = [
    (
        "arma11_from_weights",
        r"""
        psi(j) = (phi+theta) phi^(j-1), for j >= 1
        gamma(h) = sigma^2 sum(psi(j) psi(j+h), j=0..inf), for h >= 1
        = sigma^2 (phi+theta) phi^(h-1) + sigma^2 (phi+theta)^2 phi^h/(1-phi^2)
    """,
    ),
    (
        "arma11_from_weights",
        r"""
        psi(j) = (phi + theta) phi^(j-1), for j >= 1
        gamma(h) = sigma^2 psi(h) + sigma^2 sum(psi(j) psi(j+h), j=1..inf), for h >= 1
        = sigma^2 (phi+theta) phi^(h-1) + sigma^2 sum((phi+theta) phi^(j-1) (phi+theta) phi^(j+h-1), j=1..inf)
        = sigma^2 (phi+theta) phi^(h-1) (1 + (phi+theta) phi/(1-phi^2))
    """,
    ),
    (
        "arma11_from_weights",
        r"""
        \gamma(h) = \sigma^2 \sum_{k=0}^{\infty} \psi_k \psi_{k+h}, for h \ge 1
        c = phi + theta
        gamma(h) = sigma^2 (c phi^(h-1) + c^2 phi^h (1 + phi^2 + phi^4 + ...))
        = sigma^2 (c phi^(h-1) + c^2 phi^h/(1 - phi^2))
    """,
    ),
    (
        "arma12_first_lag",
        r"""
        gamma(1) - phi gamma(0) = E((W[t] + theta1 W[t-1] + theta2 W[t-2]) X[t-1])
        E(W[t-1] X[t-1]) = sigma^2
        E(W[t-2] X[t-1]) = (phi + theta1) sigma^2
        gamma(1) = phi gamma(0) + theta1 sigma^2 + theta2 (phi + theta1) sigma^2
    """,
    ),
    (
        "arma12_first_lag",
        r"""
        Cov(X[t+1], X[t]) = phi Var(X[t]) + theta1 Cov(W[t], X[t]) + theta2 Cov(W[t-1], X[t])
        Cov(W[t-1], X[t]) = psi(1) sigma^2
        gamma(1) = phi gamma(0) + (theta1 + theta2 phi + theta1 theta2) sigma^2
    """,
    ),
    (
        "ar1_seen_through_noise",
        r"""
        Var(Y[t]) = gamma(0) + tau^2
        Cov(Y[t], Y[t-h]) = gamma(h), for h >= 1
        rho_Y(h) = gamma(h)/(gamma(0) + tau^2)
        = phi^h/(1 + tau^2 (1 - phi^2)/sigma^2)
    """,
    ),
    (
        "ar1_seen_through_noise",
        r"""
        gamma_Y(0) = sigma^2/(1-phi^2) + tau^2
        gamma_Y(h) = gamma_X(h) = phi^h sigma^2/(1-phi^2), for h >= 1
        rho_Y(h) = gamma_Y(h)/gamma_Y(0)
        = (phi^h sigma^2/(1-phi^2))/(sigma^2/(1-phi^2) + tau^2)
    """,
    ),
]


@pytest.mark.parametrize(("name", "text"), ROUTES, ids=[name for name, _ in ROUTES])
def test_another_route_earns_full_marks(name, text):
    verdict = EXERCISES[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


@each_student
def test_the_hand_keys_follow_from_the_printed_equation(student):
    task = EXERCISES["damped_wave_by_hand"].task(student)
    phi1, phi2, sigma2 = numbers(re.sub(r"_\{.*?\}|\^2", "", task.text))
    gamma = arma_acovf([1, -phi1, -phi2], [1], 4, sigma2)
    cycle = 2 * np.pi / np.angle(np.roots([-phi2, -phi1, 1])).max()
    assert list(task.key.values()) == pytest.approx([gamma[1] / gamma[0], gamma[3] / gamma[0], gamma[0], cycle])


@each_student
def test_the_plotted_roots_give_the_acf_that_the_key_names(student):
    task = EXERCISES["match_roots_to_acfs"].task(student)
    figure = task.figure()
    plt.close(figure)
    for ax, number in zip(figure.axes, task.key.values(), strict=False):
        ar = np.poly(1 / (ax.lines[0].get_xydata() @ [1, 1j])).real
        assert figure.axes[3 + int(number)].lines[1].get_ydata() == pytest.approx(arma_acf(ar, [1], 21))


@each_student
def test_a_rounded_least_squares_model_imitates_the_acf_too(student):
    task = EXERCISES["imitate_the_acf"].task(student)
    fit = AutoReg(task.series.to_numpy(), 2).fit()
    model = ARMA(fit.params[1:].round(2), sigma2=round(fit.sigma2, 1))
    assert task.parts["model"].judge(model).share == 1
    assert task.parts["cycle"].judge(2 * np.pi / np.angle(fit.roots).max()).share == 1
