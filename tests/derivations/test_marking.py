"""Any honest route earns the marks, and junk earns none."""

import pytest

from stad57 import derivation
from stad57.derivations import Milestone, assess

MODEL, GOAL = "ARMA(1,1)", "gamma(1) in terms of phi, theta, sigma, gamma(0)"
STEPS = [
    Milestone("the model put inside a covariance", has="W in Cov"),
    Milestone("the covariance split into terms", has="gamma(0) or Var(X[t]), Cov or sigma"),
]
RESULT = "phi gamma(0) + theta sigma^2"
START = "gamma(1) = Cov(phi X[t-1] + W[t] + theta W[t-1], X[t-1])"
HONEST = f"{START}\n= phi gamma(0) + theta Cov(W[t-1], X[t-1])\n= {RESULT}"


@pytest.mark.parametrize(
    "text",
    [
        HONEST,
        r"""\gamma(1) &= E[X_{t+1}X_t] = E[(\phi X_t + W_{t+1} + \theta W_t) X_t] \\
            &= \phi E[X_t^2] + E[W_{t+1}X_t] + \theta E[W_t X_t] \\ &= \phi\gamma(0) + \theta\sigma_w^2""".replace(
            r"\\ &", "\n"
        ),
        f"""Cov(X[t] - phi X[t-1], X[t-1]) = Cov(W[t] + theta W[t-1], X[t-1])
            gamma(1) - phi gamma(0) = Cov(W[t] + theta W[t-1], X[t-1]) = theta sigma^2
            so gamma(1) = {RESULT}""",
        f"let c = Cov(W[t-1], X[t-1])\nCov(X[t], X[t-1]) = phi gamma(0) + theta c = {RESULT}",
    ],
)
def test_honest_routes_earn_full_marks(text):
    result = assess(text, MODEL, GOAL, STEPS)
    assert (result.share, list(result.reached)[-1]) == (1, GOAL), result.reached


@pytest.mark.parametrize(
    "junk",
    [
        "",
        "gamma(1) = gamma(1)",
        "Cov(W[t], W[t]) = sigma^2",
        "gamma(0) + sigma^2 = sigma^2 + gamma(0)",
        f"gamma(1) + 0 = {RESULT} + 0",
        f"gamma(1) = {RESULT} + 0 Cov(W[t], X[t])",
        f"gamma(1) = {RESULT} + Cov(W[t], X[t]) - Cov(W[t], X[t])",
        f"gamma(1) = {RESULT} + Cov(W[t], W[t]) - sigma^2",
        f"gamma(1) = {RESULT} + Cov(W[t], W[t-1])",
        f"gamma(1) = Cov(X[t] + 0 W[t], X[t-1]) = {RESULT}",
        f"Cov(X[t], X[t-1]) = {RESULT}",
        f"gamma(1) = {RESULT} + Cov(W[t+5], X[t])",
        f"Cov(X[t], X[t-1]) = {RESULT} + Cov(W[t+5], X[t])",
        f"2 gamma(1) = 2 ({RESULT})",
        "gamma(1) = Cov(W[t], W[t-1]), for phi = 0, theta = 0",
        f"Cov(X[t], X[t-1]) is {RESULT}, since gamma(1) = {RESULT}",
        f"gamma(1) = the model put inside a covariance = ... = {RESULT}",
        f"gamma(1)\nwhich is {RESULT}\nAnswer: {RESULT}",
        f"let c(k) = {RESULT}\ngamma(1) = c(1)",
        "Cov(A + C, D) = Cov(A, D) + Cov(C, D)",
    ],
)
def test_the_bare_result_earns_nothing_however_it_is_padded(junk):
    assert assess(f"gamma(1) = {RESULT}\n{junk}", MODEL, GOAL, STEPS).share == 0


def test_partial_marks_follow_the_milestones():
    slipped = assess(f"{START}\n= phi gamma(0)", MODEL, GOAL, STEPS)
    assert list(slipped.reached.values()) == [True, False, False]
    assert (slipped.share, slipped.slip) == (1 / 3, "shock taken as uncorrelated")


@pytest.mark.parametrize("flaw", ["gamma(2) = 0", "gamma(2) = ("])
def test_full_marks_need_no_wrong_or_unreadable_line(flaw):
    assert assess(f"{HONEST}\n{flaw}", MODEL, GOAL, STEPS).share == 2 / 3


@pytest.mark.parametrize(
    ("model", "goal", "text", "reached"),
    [
        ("AR(1)", "gamma(0) in terms of phi, sigma", "sigma2/(1 - phi1^2) = Var(X[t])", True),
        ("AR(1)", "gamma(0) in terms of phi, sigma", "let g = gamma(0)\ngamma(0) = g", False),
        ("AR(1)", "gamma(0) in terms of phi, sigma", "gamma(0) = sigma^2 sum(phi^(2j), j=0..inf)", False),
        ("AR(1)", "gamma(0) in terms of phi, sigma", "gamma(0) = sigma^2 for phi = 0", False),
        ("AR(1)", "gamma(0) in terms of phi, sigma", "gamma(0) = c sigma^2", False),
        ("AR(1)", "gamma(1) in terms of phi, gamma", "gamma(1) = gamma(-1)", False),
        ("AR(1)", "gamma(h) in terms of phi, gamma(h-1), for h >= 1", "gamma(k) = phi gamma(k-1), k > 0", True),
        ("AR(1)", "gamma(h) in terms of phi, gamma(h-1)", "gamma(h) = phi gamma(h-1), h > 0", True),
        ("AR(1)", "rho(h) in terms of phi, for h >= 0", "rho(h) = phi, for h = 1", False),
        ("AR(1)", "rho(h) in terms of phi", "rho(h) = phi, for h = 1", False),
        ("AR(1)", "P[n](X[n+2]) in terms of phi, X[n]", "X_{n+2}^n = phi^2 x_n", True),
        ("AR(1)", "P[n](X[n+2]) in terms of phi, X[n]", "P[n](X[n+2]) = phi P[n](X[n+1])", False),
        ("AR(1)", "P_{n+2}^n in terms of phi, sigma", "MSE = sigma^2 (1 + phi^2)", True),
        ("AR(1)", "P_{n+2}^n in terms of phi, sigma", "MSE = sigma^2 (1 + phi)", False),
        ("ARMA(1,1)", "psi(j) in terms of phi, theta", "psi(j) = c phi^j, j >= 1\nc = 1 + theta/phi", True),
        ("ARMA(1,1)", "psi(j) in terms of phi, theta", "psi(j) = c phi^j, j >= 1\nc = psi(1)/phi", False),
        ("AR(2)", "phi_{33} as a number", "pacf(3) = 0", True),
        ("AR(2)", "phi_{33} as a number", "Cov(W[t], W[t-1]) = 0", False),
        ("AR(2)", "phi_{33} as a number", "pacf(4) = 0", False),
        ("AR(2)", "phi_{22} in terms of phi1, phi2", "phi22 = phi2", True),
        ("AR(2)", "sigma^2 in terms of phi1, phi2, gamma", "σ² = γ(0) - φ₁γ(1) - φ₂γ(2)", True),
        ("MA(1)", "gamma(h) as a number, for h >= 2", "Cov(X[t+h], X[t]) = 0, h > 1", True),
        ("stationary", "phi_{22} in terms of rho(1), rho(2)", "phi22 = (rho(2) - rho(1)^2)/(1 - rho(1)^2)", True),
        ("ARMA(1,1)", "X~[n+2] in terms of phi, theta, X[n], W~[n]", "X~[n+2] = phi (phi X[n] + theta W~[n])", True),
        ("ARMA(1,1)", "X~[n+2] in terms of phi, theta, X[n], W~[n]", "X~[n+2] = phi X~[n+1]", False),
        ("AR(1)", "X[t] in terms of phi, W, sum", "X[t] = W[t] + phi W[t-1] + phi^2 W[t-2] + ...", True),
        (
            "S(phi) = sum((x[t] - phi x[t-1])^2, t=2..n)",
            "phihat in terms of x, sum",
            "dS/dphi = 0\nphihat = sum(x[t] x[t-1], t=2..n)/sum(x[t-1]^2, t=2..n)",
            True,
        ),
        ("S(phi) = sum((x[t] - phi x[t-1])^2, t=2..n)", "phihat in terms of x, sum", "phihat = x[1]", False),
    ],
)
def test_a_goal_is_reached_only_in_its_own_terms(model, goal, text, reached):
    assert derivation(text, model, goal).goal_reached is reached


@pytest.mark.parametrize(
    ("model", "goal", "steps", "text"),
    [
        (
            "AR(2)",
            "rho(1) in terms of phi1, phi2",
            [
                Milestone("the model inside", about="gamma(1), gamma(h)", has="W in Cov"),
                Milestone("in γ and φ", about="gamma(1), rho(1)", has="gamma or rho", only="gamma, rho, phi1, phi2"),
            ],
            """gamma(h) = Cov(phi1 X[t-1] + phi2 X[t-2] + W[t], X[t-h]), for h >= 1
               rho(1) = phi1 + phi2 rho(1)
               rho(1) = phi1/(1 - phi2)""",
        ),
        (
            "AR(2)",
            "phi_{33} as a number",
            [Milestone("the recursion", has="rho(3)")],
            "phi33 = (rho(3) - phi21 rho(2) - phi22 rho(1))/(1 - phi21 rho(1) - phi22 rho(2)) = 0",
        ),
        (
            "AR(1)",
            "P[n](X[n+2]) in terms of phi, X[n]",
            [Milestone("the model inside", has="W in P")],
            "P[t](X[t+2]) = P[t](phi X[t+1] + W[t+2]) = phi^2 X[t]",
        ),
    ],
)
def test_other_derivations_and_their_bare_results(model, goal, steps, text):
    assert assess(text, model, goal, steps).share == 1
    last = text.splitlines()[-1].split("=")
    assert assess(f"{last[0]} = {last[-1]}", model, goal, steps).share == 0


def test_an_instructors_slips_are_errors():
    with pytest.raises(ValueError, match="milestone .* cannot be read"):
        assess("", MODEL, GOAL, [Milestone("a step", has="Cov(")])
    with pytest.raises(ValueError, match="goal .* cannot be read"):
        assess("", MODEL, "the lag one covariance", STEPS)
    with pytest.raises(ValueError, match="at least one milestone"):
        assess("", MODEL, GOAL, [])


@pytest.mark.parametrize(
    ("text", "reached"),
    [
        ("dM/dw = 0\nw_hat = u/v", True),
        ("Q(w) = M(w)/2\ndQ/dw = 0\nw_hat = u/v", True),
        ("w_hat = u/v", False),
        ("dM/dw = 0\nlet w_hat = u", False),
        ("w_hat + 1 = 3 u\nw_hat = 3 u - 1", False),
        ("2 b = u\nw_hat = b = u/2", False),
        ("Q(w) = (w - u)^2\ndQ/dw = 0\nw_hat = u", False),
    ],
)
def test_a_goal_is_not_reached_by_giving_it_a_meaning(text, reached):
    model = "u > 0; v > 0; w real; M(w) = (u - w v)^2"
    assert derivation(text, model, "w_hat in terms of u, v").goal_reached is reached


def test_nor_by_defining_a_part_of_it():
    assert not derivation(
        "c = 2\nc gamma(1) = 2 theta sigma^2", "MA(1)", "c gamma(1) in terms of theta, sigma"
    ).goal_reached


@pytest.mark.parametrize("words", ["the answer =", "Answer:", "Result =", "so the final answer ="])
def test_a_formula_that_is_called_the_answer_is_judged_as_one(words):
    assert assess(f"{HONEST}\n{words} {RESULT}", MODEL, GOAL, STEPS).share == 1
    slipped = assess(f"{HONEST}\n{words} phi gamma(0)", MODEL, GOAL, STEPS)
    assert (slipped.work.first_wrong, slipped.share) == (4, 2 / 3)
    assert derivation(f"{START}\n{words} phi gamma(0)", MODEL).first_wrong == 2


def test_a_last_formula_under_another_word_is_doubted_but_not_called_wrong():
    last = derivation(f"{START}\nnumerator = phi gamma(0)", MODEL, GOAL).lines[-1]
    assert last.status == "unsure" and "If this is your answer for γ(1), it is false" in last.message


@pytest.mark.parametrize(
    "frame",
    [
        "Hence {}.",
        "By Result 3.6 {}, as required",
        "X is causal, and so we see that {} (an ARMA fact)",
        "(b) {} -- done",
    ],
)
def test_a_sentence_neither_hides_a_false_step_nor_spoils_a_true_one(frame):
    shares = [
        assess(f"{HONEST}\n{frame.format(step)}", MODEL, GOAL, STEPS).share
        for step in ("gamma(2) = phi gamma(1)", "gamma(2) = phi gamma(0)")
    ]
    assert shares == [1, 2 / 3]


def test_what_hangs_on_an_unchecked_step_earns_nothing():
    working = f"Cov(phi X[t-1] + W[t] + theta W[t-1], X[t-1]) = {RESULT}"
    doubted = assess(f"gamma(0) ≈ {working}", MODEL, GOAL, STEPS)
    assert (doubted.work.lines[0].status, any(doubted.reached.values())) == ("unsure", False)
    assert assess(f"{HONEST} ≈ 1", MODEL, GOAL, STEPS).share == 1


def test_a_moment_that_is_scaled_to_fit_is_no_working():
    assert assess(f"gamma(1) = c Var(W[t])\ngamma(1) = {RESULT}", MODEL, GOAL, STEPS).share == 0


@pytest.mark.parametrize(
    ("goal", "has", "text"),
    [
        ("gamma(0) in terms of phi, sigma", "sum", "gamma(0) = sum(sigma^2/(1 - phi^2), j=1..1) = sigma^2/(1 - phi^2)"),
        ("P[n](X[n+1]) in terms of phi, X[n]", "X in P, phi", "P[n](X[n+1]) = phi P[n](X[n]) = phi X[n]"),
    ],
)
def test_nor_is_the_result_in_a_wrapper_that_does_nothing(goal, has, text):
    result = assess(text, "AR(1)", goal, [Milestone("a step", has=has)])
    assert (result.work.goal_reached, result.share) == (True, 0)
