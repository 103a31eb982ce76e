"""A wrong line is told why, and the result reads the same each time."""

import pytest

from stad57 import derivation

EXAMPLE = """
gamma(1) = Cov(X[t], X[t-1])

         = Cov(phi X[t-1] + W[t] + theta W[t-1], X[t-1])
         = phi gamma(0)
         = phi Var(X[t])
"""


def test_one_slip_is_one_wrong_line():
    work = derivation(EXAMPLE, "ARMA(1,1)")
    assert work.first_wrong == 3
    assert [line.status for line in work.lines] == ["right", "right", "wrong", "follows"]
    told = "Line 3 does not follow. It has lost θσ²: Cov(Wₜ₋₁, Xₜ₋₁) is not 0, because Xₜ₋₁ contains Wₜ₋₁."
    assert told in repr(work) and told in work._repr_html_()


@pytest.mark.parametrize(
    ("model", "text", "slip"),
    [
        ("white noise", "Var(W[t] + (a W[t] + W[t-1])) = (2 + a^2) sigma^2", "covariance term left out"),
        ("AR(1)", "E(X[t] (phi X[t-1] + W[t])) = phi gamma(1)", "shock taken as uncorrelated"),
        ("AR(1)", "gamma(0) = phi gamma(1)", "shock taken as uncorrelated"),
        ("ARMA(1,1)", "gamma(1) = phi gamma(0)", "shock taken as uncorrelated"),
        ("AR(1)", "Var(X[t] + X[t-1]) = 2 gamma(0)", "covariance term left out"),
        ("AR(1)", "Var(phi X[t-1] + W[t]) = phi Var(X[t-1]) + sigma^2", "constant not squared"),
        ("MA(1)", "gamma(0) = (1 + theta) sigma^2", "constant not squared"),
        ("AR(1)", "Cov(W[t], X[t-1]) = sigma^2", "later shock taken as correlated"),
        ("AR(1) with mean mu", "E(X[t] X[t-1]) = gamma(1)", "mean forgotten"),
        ("AR(1)", "X[t] = sum(phi^j W[t-j], j=1..inf)", "sum's limit off by one"),
        ("AR(1)", "P_{n+m}^n = sigma^2 sum(psi_j^2, j=0..m)", "sum's limit off by one"),
        ("AR(1)", "gamma(h) = phi gamma(h-1)", "condition forgotten"),
        ("random walk", "gamma(s,t) = s sigma^2", "condition forgotten"),
        ("ARMA(1,1)", "psi(1) = phi - theta", "sign of theta"),
        ("AR(1)", "P[n](X[n+1]) = phi X[n] + W[n+1]", "future shock kept"),
        ("AR(1)", "P[n](X[n+2]) = phi X[n+1]", "future value kept"),
        ("MA(1)", "P[n](W[n+1] + theta W[n]) = 0", "known shock dropped from a forecast"),
        ("MA(1)", "gamma(1) = theta", "factor of sigma^2"),
        ("white noise", "Var(2 W[t] - 3 W[t-1]) = 4 sigma^2 - 9 sigma^2", "minus sign not squared"),
        ("AR(1); Y[t] = a X[t-2] + V[t]", "gamma_XY(h) = a gamma(h-2)", "lag reversed"),
        ("AR(1); Y[t] = a X[t-2] + V[t]", "Cov(X[t+h], Y[t]) = a gamma(h-2)", "lag reversed"),
        ("AR(1); Y[t] = a X[t-2] + V[t]", "Cov(Y[t+1], X[t]) = gamma_XY(1)", "lag reversed"),
        (
            "X[t] = X[t-1] + W[t]; Y[t] = Y[t-1] + V[t]; Cov(W[t], V[t]) = c; Z[t] = X[t] - b Y[t]",
            "Var(Z[t]) = Var(X[t]) + b^2 Var(Y[t])",
            "covariance term left out",
        ),
    ],
)
def test_the_usual_slips_are_named(model, text, slip):
    assert derivation(text, model).lines[0].slip == slip


def test_otherwise_there_is_a_counterexample_that_can_be_checked_by_hand():
    message = derivation("rho(1) = theta/(1 + theta)", "MA(1); theta = 0.5").lines[0].message
    assert "the left side is 0.4 but the right side is 0.3333" in message


def test_an_unreadable_line_is_pointed_at_and_is_not_wrong():
    work = derivation("gamma(0) = Var(X[t])\n= sigma^2 + * 2\n= 5", "AR(1)")
    assert [(line.status, line.column) for line in work.lines[1:]] == [("unreadable", 12), ("unsure", None)]
    assert work.first_wrong is None


def test_the_display_does_not_depend_on_what_was_checked_before():
    before = derivation("rho(2) = phi1^2 + a b", "AR(2)")._repr_html_()
    derivation("b = 2 a\ngamma(h) = 0 for h > 7", "AR(2)")
    assert derivation("rho(2) = phi1^2 + a b", "AR(2)")._repr_html_() == before


def test_tex_survives_a_string_with_no_r():
    assert derivation("\rho(1) = \frac{\theta}{1 + \theta^2}", "MA(1)").lines[0].status == "right"


@pytest.mark.parametrize(
    ("model", "text", "advice"),
    [
        ("AR(2)", "psi(2) = phi1^2 - phi2", "Look at the sign before φ₂."),
        ("AR(2)", "rho(3) = phi1 rho(2) + phi2 rho(2)", "Look at the time or lag in ρ(2)"),
        ("ARMA(1,1)", "psi(j) = (phi + theta) phi^j, j >= 1", "Look at the power in φʲ"),
        ("AR(1)", "gamma(0) = sigma^2/(1 - phi)", "A square is missing from φ."),
        ("MA(1)", "rho(1) = 1 + theta/(1 + theta^2)", "The term 1 does not belong there."),
        ("AR(1)", "Var(X[t] + X[t-1]) = 2 gamma(0) + gamma(1)", "A factor 2 is missing from γ(1)."),
        ("AR(1)", "gamma(2) = phi^2", "It mixes up γ and ρ."),
        ("AR(1); Y[t] = X[t] + V[t]", "gamma(0) = Var(X[t]) + sigma_v^2", "For Y, type gamma_Y(h)"),
        ("ARMA(1,1)", "P[n](X[n+2]) = phi^2 X[n]", "It has lost φθWₙ."),
        ("ARMA(1,1)", "sum(psi(j), j=0..inf) = sum((phi + theta) phi^(j-1), j=0..inf)", "The first term of the sum"),
        ("MA(1)", "rho(1) = theta\nrho(1) gamma(0) = theta gamma(0)", "the slip of line 1"),
        (
            "AR(1)",
            "X[t] + X[t-1] = (1 + phi) X[t-1] + W[t]\nVar(X[t] + X[t-1]) = (1 + phi) gamma(0) + sigma^2",
            "a² Var",
        ),
    ],
)
def test_the_reply_points_to_the_place(model, text, advice):
    assert advice in derivation(text, model).lines[-1].message
