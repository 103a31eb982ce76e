"""Problem set 03p: ARMA models."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...checks.exercises import (
    Choice,
    FalseStep,
    Judged,
    Milestone,
    Number,
    Slip,
    Step,
    Task,
    derive,
    drawn,
    prove,
    require,
)
from ...plots import marks
from ...plots.style import GREEN, RED, figure
from ...questions.formulas import add, frac, listed, num, par, signed
from ...questions.question import VARIANCES, several, tenths
from ...theory.arma import ARMA

INSIDE = "-0.9 < z < 0.9"  # where a student's power series in z converges

every_pi_weight = derive(
    f"ARMA(1,1); {INSIDE}",
    "pi(j) in terms of phi, theta, for j >= 1",
    [
        Milestone("the equation for π₁", about="pi(1)", has="phi"),
        Milestone("the rule that links each later weight to the one before", has="pi(j-1) or pi(j+1)"),
    ],
    solution="""
        pi(1) + theta pi(0) = -phi
        pi(1) = -(phi + theta)
        pi(j) = -theta pi(j-1), for j >= 2
        pi(j) = -(phi + theta) (-theta)^(j-1), for j >= 1
    """,
    remarks=[r"Every weight after the first is 0 when $\theta = -\phi$: the factors cancel, and $W_t = X_t$."],
    hints=[
        r"Write out $(1 + \theta z)(\pi_0 + \pi_1 z + \pi_2 z^2 + \cdots) = 1 - \phi z$, and match the terms in $z$.",
        r"The right side has no $z^j$ for $j \ge 2$. Which two products on the left give $z^j$?",
        r"Each weight is $-\theta$ times the last. How many such steps lead from $\pi_1$ to $\pi_j$?",
    ],
    slips={"sign": "pi(1) = phi + theta"},
)

every_psi_weight = derive(
    f"-1 < a < 1; -1 < b < 1; {INSIDE}; (1 - a B)(1 - b B) X[t] = (1 + theta B) W[t]",
    "psi(j) in terms of a, b, theta, for j >= 0",
    [
        Milestone("ψ₁, from the terms in z", about="psi(1)", has="theta or a"),
        Milestone("the recursion for the later weights", has="psi(j-1) or psi(j+1)"),
    ],
    solution="""
        psi(1) = theta + a + b
        psi(j) = (a + b) psi(j-1) - a b psi(j-2), for j >= 2
        psi(j) = ((a + theta) a^j - (b + theta) b^j) / (a - b), for j >= 0
    """,
    remarks=[
        r"The constants in $c_1a^j + c_2b^j$ solve $c_1 + c_2 = 1$ and $c_1a + c_2b = \theta + a + b$.",
        r"If $\theta = -b$ the second term goes, and $\psi_j = a^j$: the common factor has left an AR(1).",
    ],
    hints=[
        r"Multiply out $(1 - az)(1 - bz)$ to find $\phi_1$ and $\phi_2$. Mind the sign of $\phi_2$.",
        r"Partial fractions give $\psi_j = c_1a^j + c_2b^j$. Find the constants from $\psi_0$ and $\psi_1$.",
        r"Put $c_2 = 1 - c_1$ into $c_1a + c_2b = \psi_1$, which leaves $c_1(a - b) = \psi_1 - b$.",
    ],
    slips={"sign of theta": "psi(1) = a + b - theta"},
)

look_ahead_covariance = derive(
    "AR(1); phi > 1",
    "gamma(1) in terms of phi, sigma",
    [
        Milestone(
            "the series written as a sum of future shocks", about="X[t], X[t+1], X[t-1], gamma(1)", has="W in sum"
        ),
        Milestone("the covariance as a sum over the shared shocks", has="sum, sigma", without="W"),
    ],
    solution="""
        X[t] = -sum(phi^(-j) W[t+j], j=1..inf)
        gamma(1) = Cov(X[t], X[t+1])
        = sigma^2 sum(phi^(-(j+1)) phi^(-j), j=1..inf)
        = sigma^2 phi^(-3) / (1 - phi^(-2))
        = sigma^2 / (phi (phi^2 - 1))
    """,
    remarks=[
        r"The same method gives $\gamma(0) = \sigma^2/(\phi^2 - 1)$, so $\rho(1) = 1/\phi$. The series has the "
        r"autocovariances of the causal AR(1) with coefficient $1/\phi$ and noise variance $\sigma^2/\phi^2$. So we "
        "lose nothing by using causal models only."
    ],
    hints=[
        "Section 3 of the lecture has the solution. Write out its first three terms for $X_t$ and for $X_{t+1}$.",
        r"They share $W_{t+2}, W_{t+3}, \dots$. Multiply the two weights of each, and add.",
        r"The sum is geometric, with first term $\phi^{-3}$ and ratio $\phi^{-2}$.",
    ],
    slips={"factor of sigma^2": "gamma(1) = sum(phi^(-(j+1)) phi^(-j), j=1..inf)"},
)

twins_share_covariances = prove(
    {
        "first": Step(
            r"Uncorrelated shocks give $\gamma_X(0) = \sigma^2(1 + \theta^2)$ and $\gamma_X(1) = \sigma^2\theta$."
        ),
        "second": Step(
            r"The formulas for $X$ hold for any MA(1). So $\gamma_Y(0) = \theta^2\sigma^2(1 + 1/\theta^2)$ and "
            r"$\gamma_Y(1) = \theta^2\sigma^2/\theta$.",
            after="first",
        ),
        "equal": Step(r"Multiplied out, those values for $Y$ are $\gamma_X(0)$ and $\gamma_X(1)$.", after="second"),
        "far": Step("In either series, values two or more steps apart share no shock, so their covariance is 0."),
        "all": Step(
            r"So the two agree at every $h \ge 0$, and by $\gamma(-h) = \gamma(h)$ at every lag.", after="equal far"
        ),
        "took the paths to be equal": FalseStep(
            r"Put $V_t = \theta W_t$. Then $Y_t = X_t$ at every time.",
            r"That gives $Y_t = \theta W_t + W_{t-1}$, with the weights the other way round. Twins share their "
            "covariances, and not their paths.",
        ),
        "took correlations for covariances": FalseStep(
            r"Both have $\rho(1) = \theta/(1 + \theta^2)$, and equal correlations imply equal covariances.",
            "A series and its double have the same correlations, but not the same covariances.",
        ),
    },
    hints=[
        "Lags 0 and 1 need a calculation, and the other lags need a reason.",
        "Five steps are true. Try each doubtful one with $\\theta = 2$.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"Write $\phi(z)$ and $\theta(z)$, with minus signs in $\phi(z)$ alone, and factorise both.",
        "Cancel the common factor before you find the weights. For the mean, "
        "take expectations in the equation as given.",
        r"What is left is an ARMA(1,1), with $\psi_1 = \phi + \theta$ and $\pi_1 = -\psi_1$. Problem 1 gives $\pi_2$.",
    ],
    phi=tenths(0.3, 0.8),
    theta=tenths(0.2, 0.8),
    shared=tenths(-0.7, -0.2),
    c=range(2, 10),
)
def reduce_by_hand(phi: float, theta: float, shared: float, c: int) -> Task:
    ar, ma = [phi + shared, -phi * shared], [theta - shared, -theta * shared]
    require(abs(ar[0]) > 0.05 and abs(theta + shared) > 0.05 and abs(ma[0] - 1) > 0.05)
    first, at_one = phi + theta, 1 - sum(ar)
    small = f"(1 - {phi}B)X_t = (1 + {theta}B)W_t"
    return Task(
        f"Let $X_t = {add(c, f'{num(ar[0])}X_{{t-1}}', f'{num(ar[1])}X_{{t-2}}')} + W_t {signed(ma[0])}W_{{t-1}} "
        f"{signed(ma[1])}W_{{t-2}}$. Its polynomials have a common factor.",
        {
            "mean": Number(
                "the mean",
                c / at_one,
                [
                    Slip("intercept taken for mean", r"That is the intercept. Divide it by $\phi(1)$.", c),
                    Slip(
                        "intercept not reduced",
                        r"Cancelling a factor changes the intercept too. Use the $\phi(1)$ of the equation as given.",
                        c / (1 - phi),
                    ),
                ],
            ),
            "root": Number(
                "the root that they share",
                1 / shared,
                [Slip("reciprocal of the root", "The factor $1 - az$ has the root $1/a$, and not $a$.", shared)],
            ),
            "psi3": Number(
                r"$\psi_3$",
                first * phi**2,
                [Slip("one step too many", r"From $\psi_1$ to $\psi_3$ is two steps.", first * phi**3)],
            ),
            "pi2": Number(
                r"$\pi_2$",
                first * theta,
                [Slip("ψ for π", r"That is $\psi_2$. For $\pi$, the rate is set by $\theta$.", first * phi)],
            ),
        },
        steps=[
            rf"The mean is $c/\phi(1) = {frac(c, at_one)} = {num(c / at_one)}$.",
            rf"$\phi(z) = (1 - {phi}z)(1 + {-shared}z)$ and $\theta(z) = (1 + {theta}z)(1 + {-shared}z)$, so they "
            f"share the root ${num(1 / shared)}$. About its mean, the series follows ${small}$.",
            rf"$\psi_1 = {phi} + {theta} = {num(first)}$, so $\psi_3 = {num(first)}({phi})^2 = {num(first * phi**2)}$.",
            rf"$\pi_1 = {num(-first)}$, so $\pi_2 = -{theta}{par(-first)} = {num(first * theta)}$.",
        ],
    )


VERDICTS = {(True, True): "both", (True, False): "causal", (False, True): "invertible", (False, False): "neither"}


def _roots_figure(models: dict[str, ARMA]) -> Figure:
    fig, axes = figure(1, len(models), height=3)
    for ax, (letter, model) in zip(axes, models.items(), strict=True):
        marks.unit_circle(ax, 2.6)
        marks.roots(ax, model.ar_roots, "o", RED)
        marks.roots(ax, model.ma_roots, "x", GREEN)
        ax.set_title(f"{letter}: AR roots ○, MA roots ×")
    return fig


@drawn(
    "read",
    hints=[
        "The AR roots decide causality, and the MA roots decide invertibility. "
        "One root inside the circle is enough to fail.",
        "Before you judge a model, look for an AR root and an MA root in the same place.",
    ],
    layout=[(0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0)],
    radii=several(6, (0.6, 1.6)),
    angles=several(2, (40, 60, 120, 140)),
    side=(-1, 1),
)
def read_the_roots(layout: tuple[int, ...], radii: list[float], angles: list[int], side: int) -> Task:
    def with_roots(ar: Any, ma: Any) -> ARMA:
        return ARMA(-np.poly(1 / np.array(ar)).real[1:], np.poly(1 / np.array(ma)).real[1:])

    pair = [
        radius * np.exp(np.radians(angle) * np.array([1j, -1j])) for radius, angle in zip(radii, angles, strict=False)
    ]
    kinds = [
        with_roots(pair[0], [side * radii[2], -side * 2.1]),
        with_roots([side * radii[3], -side * 2.1], pair[1]),
        with_roots([side * 0.5, -side * radii[4]], [side * 0.5, side * (2.1 if radii[5] > 1 else -0.25)]),
    ]
    models = {letter: kinds[kind] for letter, kind in zip("ABC", layout, strict=True)}
    simplest = {letter: model.reduced() for letter, model in models.items()}
    verdicts = {letter: VERDICTS[model.is_causal, model.is_invertible] for letter, model in simplest.items()}
    redundant = "ABC"[layout.index(2)]
    require(len(set(verdicts.values())) == 3 and verdicts[redundant] != "neither")
    advice = (
        "Cancel any shared root. Then causal needs every ○ outside the circle, and invertible needs every × outside."
    )
    return Task(
        'Each panel shows all the roots of a model. Say whether the model, in its simplest form, is only `"causal"`, '
        'only `"invertible"`, `"both"` or `"neither"`.',
        {
            letter: Choice(f"model {letter}.", verdict, dict.fromkeys(VERDICTS.values(), advice))
            for letter, verdict in verdicts.items()
        },
        steps=[
            f"In {redundant} an AR root and an MA root coincide. They cancel and leave an ARMA(1,1), so it does not "
            "matter that they are inside the circle.",
            *(
                f"{letter} has {'no' if model.is_causal else 'an'} AR root and "
                f"{'no' if model.is_invertible else 'an'} MA "
                f'root left inside the circle, so the answer is `"{verdicts[letter]}"`.'
                for letter, model in simplest.items()
            ),
        ],
        figure=lambda: _roots_figure(models),
    )


@drawn(
    "analyse",
    hints=[
        r"Find the mean from the intercept. Then factorise $\theta(z)$, and see which root is inside the circle.",
        r"Reflect that root, rescale $\sigma^2$, and build the model with `ARMA(phi=[…], theta=[…], "
        r"sigma2=…, mean=…)`.",
        "With `w = model.residuals(x)`, `abs(w).argmax()` is a position. Positions count from 0, and times from 1.",
    ],
    phi=tenths(0.6, 0.8),
    big=(2, 2.5, 4),
    small=(0.2, 0.3, 0.6),
    sigma2=VARIANCES,
    c=range(3, 10),
    when=range(30, 110),
    seed=range(10**6),
)
def find_the_shock(phi: float, big: float, small: float, sigma2: int, c: int, when: int, seed: int) -> Task:
    given = ARMA([phi], [big + small, big * small], sigma2, c / (1 - phi))
    twin = given.invertible_twin()
    noise = np.random.default_rng(seed).standard_normal(120)
    noise[when - 1] = 3.8 * (-1) ** seed
    x = pd.Series(twin.respond(np.sqrt(twin.sigma2) * noise).round(2), pd.RangeIndex(1, 121), name="x")
    w, extreme = twin.residuals(x), int((x - twin.mean).abs().idxmax())
    require(np.sort(np.abs(w))[-2] < 0.75 * abs(w[when - 1]) and abs(extreme - when) > 1)

    def fault(model: ARMA) -> tuple[str, str] | None:
        if not model.is_invertible:
            return "not invertible", r"This model has a root of $\theta(z)$ inside the circle, or on it. Reflect it."
        if not np.allclose(model.acf(6), twin.acf(6), atol=0.003):
            return "another ACF", "This has another ACF. Keep the AR part and the good MA root, and multiply out again."
        if not np.isclose(model.acvf(0)[0], twin.acvf(0)[0], rtol=0.01):
            return "variance not rescaled", r"The ACF is right, but not the variance. Divide $\sigma^2$ by $|z|^2$."
        if not np.isclose(model.mean, twin.mean, rtol=0.005):
            return "wrong mean", r"The covariances are right. Now give the model its mean, $c/\phi(1)$."
        return None

    poor = [given, replace(twin, sigma2=sigma2), replace(twin, mean=c)]
    return Task(
        f"The series has the mean and autocovariances of "
        f"$X_t = {c} + {phi}X_{{t-1}} + W_t + {num(big + small)}W_{{t-1}} + "
        rf"{num(big * small)}W_{{t-2}}$, with $\sigma^2 = {sigma2}$.",
        {
            "model": Judged("the invertible `ARMA` model with that mean and those autocovariances", twin, fault, poor),
            "time": Number(
                "the time $t$ of that model's largest shock, ignoring sign",
                when,
                [
                    Slip("position for time", "That is the position in the array. Position 0 is time 1.", when - 1),
                    Slip("value for shock", "That is the most extreme value, which many shocks built up.", extreme),
                ],
            ),
            "effect": Number(
                "what that shock adds to the series two steps later, with its sign",
                w[when - 1] * twin.psi(2)[2],
                [
                    Slip(
                        "MA part ignored",
                        r"The effect is the shock times $\psi_2$, not $\phi^2$.",
                        w[when - 1] * phi**2,
                    ),
                    Slip(
                        "AR part ignored",
                        r"The AR part carries the shock on too: $\psi_2 = \theta_2 + \phi\psi_1$.",
                        w[when - 1] * twin.theta[1],
                    ),
                ],
                tolerance=0.1,
            ),
        },
        steps=[
            rf"The mean is ${frac(c, 1 - phi)} = {num(twin.mean)}$, and $\theta(z) = (1 + {big}z)(1 + {small}z)$.",
            f"The root ${num(-1 / big)}$ is inside the circle. Reflecting it gives "
            f"$(1 + {num(1 / big)}z)(1 + {small}z)$, so the MA coefficients are {listed(twin.theta)}, and "
            rf"$\sigma^2 = {sigma2}({big})^2 = {num(twin.sigma2)}$.",
            f"That model's `.residuals(x)` are largest at time {when}, where the shock is ${num(w[when - 1], 2)}$. The "
            f"series itself is furthest from its mean at time {extreme}.",
            rf"Since $\psi_2 = {num(twin.psi(2)[2])}$, the effect is ${num(w[when - 1] * twin.psi(2)[2], 2)}$.",
        ],
        series=x,
    )
