"""Practice questions for lecture 14."""

import numpy as np

from ...questions.formulas import add, num, times
from ...questions.question import Question, kind, require, several, tenths
from ..u13_var.questions import var_equation

SECOND_LAG = tenths(-0.3, 0.3)
RANKS = ("Rank 0: no cointegration", "Rank 1: one cointegrating relation", "Rank 2: both series are stationary")


@kind(14, "The error-correction form", a1=(-0.4, -0.3, -0.2), a2=(0.1, 0.2), b=(0.5, 2), second=several(4, SECOND_LAG))
def error_correction_form(a1: float, a2: float, b: float, second: list[float]) -> Question:
    first = (np.eye(2) + np.outer([a1, a2], [1, -b])).ravel() - second  # so that the series are cointegrated
    total, other = first[0] + second[0], first[1] + second[1]
    return Question(
        r"Rewrite this VAR(2) as $\nabla X_t = \Pi X_{t-1} + \Lambda_1\nabla X_{t-1} + W_t$."
        f"\n{var_equation(first.tolist(), second)}",
        {r"$\Pi_{11}$": total - 1, r"$\Pi_{12}$": other, r"$(\Lambda_1)_{11}$": -second[0]},
        steps=[
            r"Subtract $X_{t-1}$ from both sides, and put $X_{t-1} - \nabla X_{t-1}$ for $X_{t-2}$. That gives "
            r"$\Pi = \Phi_1 + \Phi_2 - I$ and $\Lambda_1 = -\Phi_2$.",
            rf"$\Pi_{{11}} = {add(first[0], second[0], -1)} = {num(total - 1)}$.",
            rf"Off the diagonal the identity is 0, so $\Pi_{{12}} = {add(first[1], second[1])} = {num(other)}$.",
            rf"$(\Lambda_1)_{{11}} = -(\Phi_2)_{{11}} = {-second[0]}$.",
        ],
        slips={
            r"$\Pi$ is right, but $\Lambda_1$ is $-\Phi_2$, with a minus sign.": (total - 1, other, second[0]),
            r"Subtracting $X_{t-1}$ from both sides takes the identity away from $\Pi$.": (total, other, -second[0]),
            "The identity matrix has ones only on its diagonal.": (total - 1, other - 1, -second[0]),
            r"You found $I - \Phi_1 - \Phi_2$, which is $-\Pi$.": (1 - total, -other, -second[0]),
        },
    )


@kind(14, "How fast a spread closes", a1=tenths(-0.6, -0.1), a2=tenths(-0.1, 0.3), b=(0.5, 1.5, 2, 3))
def spread_coefficient(a1: float, a2: float, b: float) -> Question:
    change = a1 - b * a2
    require(-1.5 < change < -0.05)
    return Question(
        rf"Two series with spread $Z_t = X_{{t,1}} - {b}X_{{t,2}}$ follow "
        rf"$\nabla X_{{t,1}} = {a1}Z_{{t-1}} + W_{{t,1}}$ and $\nabla X_{{t,2}} = {a2}Z_{{t-1}} + W_{{t,2}}$, "
        "which makes $Z_t$ an AR(1).",
        {"its coefficient": 1 + change},
        steps=[
            rf"The change in the spread is $\nabla Z_t = \nabla X_{{t,1}} - {b}\nabla X_{{t,2}}$.",
            f"In it, $Z_{{t-1}}$ has the coefficient ${add(a1, times(-b, a2))} = {num(change)}$.",
            f"Add $Z_{{t-1}}$ to both sides. The AR(1) coefficient is ${add(1, change)} = {num(1 + change)}$.",
        ],
        slips={
            r"That is the coefficient for $\nabla Z_t$. Add 1 to get the one for $Z_t$.": change,
            "The second series enters the spread with a minus sign, and so does its adjustment.": 1 + a1 + b * a2,
            f"The spread multiplies the second series by {b}, and so its adjustment too.": 1 + a1 - a2,
            "Both series adjust, and you used only the first.": 1 + a1,
        },
    )


@kind(14, "Johansen's trace test", n=(100, 200), big=range(3, 22), small=range(1, 9))
def trace_test(n: int, big: int, small: int) -> Question:
    first, second = (-n * float(np.log(1 - value / 100)) for value in (big, small))
    require(big > small and abs(first + second - 19.96) > 0.5 and abs(second - 9.24) > 0.3)
    rank = 0 if first + second < 19.96 else 1 if second < 9.24 else 2
    steps = [
        r"The statistic for rank at most $r$ adds $-m\log(1 - \hat\lambda_i)$ over all but the $r$ largest "
        "eigenvalues.",
        rf"For $r = 0$ it is $-{n}[\log({num(1 - big / 100)}) + \log({num(1 - small / 100)})] = "
        + f"{num(first + second)}$. "
        + ("That is above 19.96, so reject rank 0." if rank else "That is below 19.96, so stop at rank 0."),
        rf"For $r = 1$ it is $-{n}\log({num(1 - small / 100)}) = {num(second)}$. "
        + ("That is above 9.24, so reject rank 1 too." if rank == 2 else "That is below 9.24, so stop at rank 1."),
    ]
    return Question(
        f"Johansen's method on two series, with $m = {n}$ usable observations, gives the eigenvalues {big / 100} and "
        f"{small / 100}. The 5% critical values of the trace test are 19.96 for rank 0, and 9.24 for rank at most "
        "1. Which rank is chosen?",
        RANKS[rank],
        options=RANKS,
        steps=steps if rank else steps[:2],
        slips={
            r"The statistic for rank 0 adds $-m\log(1 - \hat\lambda_i)$ over both eigenvalues, with natural "
            "logarithms. A large value rejects.": RANKS[0],
            "Test rank 0 and then rank 1, and stop at the first that is not rejected.": RANKS[1],
            "Rank 2 needs both tests to reject, and the second uses only the smaller eigenvalue.": RANKS[2],
        },
    )
