"""Problem set 04p: the ACF of an ARMA model."""

from math import acos, cos, pi, sqrt

import numpy as np
from matplotlib.figure import Figure

from ...analysis.correlation import acf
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
    simulate,
)
from ...plots import marks
from ...plots.style import ORANGE, figure
from ...questions.formulas import add, arma, dot, frac, listed, num, root
from ...questions.question import VARIANCES, tenths
from ...theory.arma import ARMA

arma11_from_weights = derive(
    "ARMA(1,1)",
    "gamma(h) in terms of phi, theta, sigma, for h >= 1",
    [
        Milestone("the covariance as a sum of products of ψ weights", has="psi in sum"),
        Milestone(
            "the weights written out, in the sum or beside it",
            about="gamma(h), psi(j), gamma(h) - sigma^2 psi(h), gamma(h)/sigma^2 - psi(h)",
            has="phi, sum or j or k",
        ),
    ],
    solution="""
        gamma(h) = sigma^2 sum(psi(j) psi(j+h), j=0..inf), for h >= 1
        = sigma^2 (psi(h) + sum(psi(j) psi(j+h), j=1..inf))
        = sigma^2 ((phi + theta) phi^(h-1) + (phi + theta)^2 sum(phi^(2 j + h - 2), j=1..inf))
        = sigma^2 ((phi + theta) phi^(h-1) + (phi + theta)^2 phi^h / (1 - phi^2))
        = sigma^2 (phi + theta) (1 + phi theta) phi^(h-1) / (1 - phi^2)
    """,
    remarks=[r"This is the lecture's $\gamma(1)$ times $\phi^{h-1}$, found without solving any equations."],
    hints=[
        r"The weights are $\psi_0 = 1$, and $\psi_j = (\phi + \theta)\phi^{j-1}$ for $j \ge 1$.",
        r"$\psi_0$ does not follow the pattern, so take the term with $j = 0$ out of the sum first.",
        r"What is left is geometric, with first term $(\phi + \theta)^2\phi^h$ and ratio $\phi^2$.",
    ],
    slips={"factor of sigma^2": "gamma(h) = sum(psi(j) psi(j+h), j=0..inf), for h >= 1"},
)

arma12_first_lag = derive(
    "ARMA(1,2)",
    "gamma(1) in terms of gamma(0), phi, theta1, theta2, sigma",
    [
        Milestone(
            "the model put inside a covariance or an expectation",
            about="gamma(1), gamma(1) - phi gamma(0)",
            has="W in Cov",
            shocks=2,
        ),
        Milestone(
            "the oldest shock's covariance with the series, worked out", about="Cov(W[t-2], X[t-1])", has="sigma"
        ),
    ],
    solution="""
        Cov(W[t-2], X[t-1]) = sigma^2 psi(1) = sigma^2 (phi + theta1)
        gamma(1) = Cov(phi X[t-1] + W[t] + theta1 W[t-1] + theta2 W[t-2], X[t-1])
        = phi gamma(0) + theta1 Cov(W[t-1], X[t-1]) + theta2 Cov(W[t-2], X[t-1])
        = phi gamma(0) + sigma^2 (theta1 + theta2 (phi + theta1))
    """,
    remarks=[
        r"At lag 2 only $\theta_2\sigma^2$ is left of the noise terms. From lag 3, $\gamma(h) = \phi\gamma(h - 1)$."
    ],
    hints=[
        "Start with `gamma(1) = Cov(X[t], X[t-1])`, and replace `X[t]` by the model.",
        r"$X_{t-1} = W_{t-1} + \psi_1W_{t-2} + \cdots$. Which of the three shocks does it contain, "
        r"and with what weights?",
        r"$\psi_1 = \phi + \theta_1$.",
    ],
    slips={
        "shock taken as uncorrelated": (
            "gamma(1) = Cov(phi X[t-1] + W[t] + theta1 W[t-1] + theta2 W[t-2], X[t-1])\n= phi gamma(0)"
        )
    },
)

ar1_seen_through_noise = derive(
    "AR(1); Y[t] = X[t] + V[t]; Var(V[t]) = tau^2",
    "rho_Y(h) in terms of phi, sigma, tau, for h >= 1",
    [
        Milestone("the variance of Y", about="gamma_Y(0)", has="tau or V"),
        Milestone("the autocovariance of Y at lag h", about="gamma_Y(h)", has="phi or X or gamma(h)"),
    ],
    solution="""
        gamma_Y(0) = Var(X[t]) + Var(V[t]) = sigma^2 / (1 - phi^2) + tau^2
        gamma_Y(h) = Cov(X[t+h] + V[t+h], X[t] + V[t]), for h >= 1
        = sigma^2 phi^h / (1 - phi^2)
        rho_Y(h) = sigma^2 phi^h / (sigma^2 + tau^2 (1 - phi^2))
    """,
    remarks=[
        r"The noise shrinks $\rho(1)$, but each later value is still $\phi$ times the last. That is the shape of an "
        "ARMA(1,1), and measurement error is one reason why mixed models turn up."
    ],
    hints=[
        "Split each covariance of $Y$ into four terms. The two that mix $X$ with $V$ are 0.",
        "$V$ is white noise, so it adds to the variance and to no other lag.",
        r"The AR(1) has $\gamma(h) = \sigma^2\phi^h/(1 - \phi^2)$. Divide your two results.",
    ],
    slips={"factor of sigma^2": "gamma_Y(h) = phi^h / (1 - phi^2), for h >= 1"},
)

last_spike_is_small = prove(
    {
        "last": Step(r"$X_t$ and $X_{t+q}$ share only the shock $W_t$, so $\gamma(q) = \sigma^2\theta_q$."),
        "variance": Step(
            r"$\gamma(0) = \sigma^2(1 + \theta_1^2 + \dots + \theta_q^2)$, "
            r"which is at least $\sigma^2(1 + \theta_q^2)$."
        ),
        "ratio": Step(r"Dividing, $|\rho(q)| \le |\theta_q|/(1 + \theta_q^2)$.", after="last variance"),
        "square": Step(r"$(1 - |\theta_q|)^2 \ge 0$, so $1 + \theta_q^2 \ge 2|\theta_q|$."),
        "half": Step(r"Hence $|\rho(q)| \le \frac12$.", after="ratio square"),
        "assumed invertibility": FalseStep(
            r"A moving average is stationary only if $|\theta_q| < 1$.",
            "Every finite moving average is stationary. The result needs no condition on the coefficients.",
        ),
        "used the MA(1) formula at every lag": FalseStep(
            r"At each lag $h \le q$, $\gamma(h) = \sigma^2\theta_h$.",
            r"Closer values share more shocks. An MA(2) has $\gamma(1) = \sigma^2(\theta_1 + \theta_1\theta_2)$.",
        ),
    },
    hints=[
        "To bound a fraction from above, find its top, and bound its bottom from below.",
        "Five steps are true, and three of them rest on no other.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"The equation for $h = 1$ is $\rho(1) = \phi_1 + \phi_2\rho(1)$. After that, "
        r"each value comes from the two before.",
        r"The equation for $h = 0$ is $\gamma(0)[1 - \phi_1\rho(1) - \phi_2\rho(2)] = \sigma^2$.",
        r"$\cos\alpha = \phi_1/(2\sqrt{-\phi_2})$, and the cycle is $2\pi/\alpha$, with $\alpha$ in radians.",
    ],
    phi1=tenths(-1.2, -0.4) + tenths(0.4, 1.2),
    phi2=tenths(-0.8, -0.3),
    sigma2=VARIANCES,
)
def damped_wave_by_hand(phi1: float, phi2: float, sigma2: int) -> Task:
    cosine = phi1 / (2 * sqrt(-phi2))
    require(abs(cosine) < 0.85 and abs(phi1) != 1)
    _, r1, r2, r3 = ARMA([phi1, phi2]).acf(3)
    require(abs(r2) > 0.02)  # a zero would hide a term of ρ(3) and of γ(0)
    left, angle = 1 - phi1 * r1 - phi2 * r2, acos(cosine)
    return Task(
        rf"Let ${arma([phi1, phi2])}$, with $\sigma^2 = {sigma2}$.",
        {
            "rho1": Number(r"$\rho(1)$", r1, [Slip("ρ(−1) dropped", r"$\rho(-1)$ is $\rho(1)$, and not 0.", phi1)]),
            "rho3": Number(
                r"$\rho(3)$",
                r3,
                [Slip("lags swapped", r"$\phi_1$ goes with the latest value, $\rho(2)$.", phi1 * r1 + phi2 * r2)],
            ),
            "gamma0": Number(
                r"$\gamma(0)$",
                sigma2 / left,
                [
                    Slip("σ² left out", r"That is $\gamma(0)/\sigma^2$.", 1 / left),
                    Slip(
                        "multiplied by the bracket",
                        r"$\gamma(0)$ exceeds $\sigma^2$: divide by the bracket.",
                        sigma2 * left,
                    ),
                ],
                tolerance=0.005 * sigma2 / left,
            ),
            "cycle": Number(
                "the length of the cycle in the ACF, in steps",
                2 * pi / angle,
                [
                    Slip(
                        "frequency for length",
                        "That is the number of cycles in a step. Turn it over.",
                        angle / (2 * pi),
                    ),
                    Slip("sign of φ₁ lost", r"$\cos\alpha$ has the sign of $\phi_1$.", 2 * pi / (pi - angle)),
                ],
                tolerance=0.03,
            ),
        },
        steps=[
            rf"$\rho(1) = \phi_1/(1 - \phi_2) = {frac(phi1, 1 - phi2)} = {num(r1)}$.",
            rf"$\rho(2) = {add(dot([phi1], [r1]), phi2)} = {num(r2)}$, "
            rf"and $\rho(3) = {dot([phi1, phi2], [r2, r1])} = {num(r3)}$.",
            rf"$\gamma(0) = \sigma^2/[1 - \phi_1\rho(1) - \phi_2\rho(2)] = {frac(sigma2, left)} = "
            rf"{num(sigma2 / left)}$.",
            rf"$\cos\alpha = {frac(phi1, '2' + root(-phi2))} = {num(cosine)}$, so $\alpha = {num(angle)}$ and the "
            rf"cycle is $2\pi/\alpha = {num(2 * pi / angle, 2)}$ steps.",
        ],
    )


def _cycling(modulus: float, cycle: float) -> ARMA:
    return ARMA([2 * cos(2 * pi / cycle) / modulus, -1 / modulus**2])


def _matching_figure(by_roots: list[ARMA], by_acf: list[ARMA]) -> Figure:
    fig, (top, bottom) = figure(2, 4, height=4.5)
    for ax, letter, model in zip(top, "ABCD", by_roots, strict=True):
        marks.unit_circle(ax, 2.2)
        marks.roots(ax, model.ar_roots)
        ax.set_title(f"Roots {letter}")
    for number, (ax, model) in enumerate(zip(bottom, by_acf, strict=True), 1):
        marks.stems(ax, model.acf(20), color=ORANGE)
        marks.lag_axis(ax)
        ax.set(title=f"ACF {number}", ylim=(-1.05, 1.05))
    bottom[0].set_ylabel("correlation")
    return fig


@drawn(
    "read",
    hints=[
        "A positive real root gives steady decay, a negative one gives alternating signs, and a complex pair a wave.",
        "A pair's angle sets the cycle: a full turn divided by the angle. "
        "Its distance from the circle sets the damping.",
    ],
    rows=lambda rng: [tuple(rng.sample(range(4), 4)) for _ in range(2)],
    slow=(8, 10, 12),
    fast=(4, 5),
    real=(-1.2, 1.2),
)
def match_roots_to_acfs(rows: list[tuple[int, ...]], slow: int, fast: int, real: float) -> Task:
    require(rows[0] != rows[1])
    models = [_cycling(1.08, slow), _cycling(1.4, slow), _cycling(1.08, fast), ARMA([1 / real])]
    reasons = [
        f"a pair near the circle at {360 // slow}°, so its wave lasts, with a cycle of {slow} steps",
        f"a pair well outside the circle at {360 // slow}°, so its wave is soon gone",
        f"a pair near the circle at {360 // fast}°, so its wave lasts, with a cycle of {fast} steps",
        "a positive real root, so it decays steadily" if real > 0 else "a negative real root, so its signs alternate",
    ]
    answers = {letter: rows[1].index(kind) + 1 for letter, kind in zip("ABCD", rows[0], strict=True)}
    advice = "Judge the cycle from the angle of the roots, and then the damping from their distance from the circle."
    return Task(
        "The top row shows all the roots of four autoregressions. The bottom row shows their ACFs, in another order.",
        {
            letter: Choice(f"the ACF of model {letter}.", str(number), dict.fromkeys("1234", advice))
            for letter, number in answers.items()
        },
        steps=[
            f"{letter} has {reasons[kind]}: ACF {answers[letter]}."
            for letter, kind in zip("ABCD", rows[0], strict=True)
        ],
        figure=lambda: _matching_figure(*([models[kind] for kind in row] for row in rows)),
    )


GAP, LAGS, MOST_COEFFICIENTS = 0.12, 8, 3


@drawn(
    "analyse",
    hints=[
        "Look at `plot_acf(x)`. Does it cut off, decay or swing? Which is the simplest model that does that?",
        r"Put `acf(x, 2)` into the equations for $h = 1$ and $h = 2$, and solve for the coefficients, as for the fish.",
        r"The equation for $h = 0$ gives $\sigma^2$ from the variance, `x.var()`. "
        r"Compare `model.acf(8)` with `acf(x, 8)`.",
    ],
    modulus=(1.15, 1.2, 1.25),
    cycle=(5, 6, 7, 8, 9, 10),
    sigma2=VARIANCES,
    seed=range(10**6),
)
def imitate_the_acf(modulus: float, cycle: int, sigma2: int, seed: int) -> Task:
    x = simulate(ARMA(_cycling(modulus, cycle).phi, sigma2=sigma2), 600, seed)
    rho, variance = acf(x, LAGS), float(x.var())
    phi = np.linalg.solve([[1, rho[1]], [rho[1], 1]], rho[1:3])
    key = ARMA(phi, sigma2=variance * float(1 - phi @ rho[1:3]))
    length = float(key.cycle_lengths[0])
    require(np.abs(key.acf(LAGS) - rho).max() < GAP / 2 and abs(length / cycle - 1) < 0.04)

    def fault(model: ARMA) -> tuple[str, str] | None:
        if len(model.phi) + len(model.theta) > MOST_COEFFICIENTS:
            return "too many coefficients", f"Use at most {MOST_COEFFICIENTS} coefficients."
        if not model.is_causal:
            return "not causal", r"This model is not causal. Check the signs, and the roots of $\phi(z)$."
        gaps = np.abs(model.acf(LAGS) - rho)
        if gaps.max() > GAP:
            return (
                "ACF too far off",
                f"At lag {gaps.argmax()} its ACF is {gaps.max():.2f} from the sample's. Compare their shapes.",
            )
        if abs(model.acvf(0)[0] / variance - 1) > 0.1:
            return (
                "variance not matched",
                r"The ACF matches, but not the variance. `sigma2` is $\sigma^2$, and not $\gamma(0)$.",
            )
        return None

    poor = [ARMA([rho[1]]), ARMA(phi, sigma2=variance), ARMA(theta=rho[1:])]
    return Task(
        "",
        {
            "model": Judged(
                f"a causal `ARMA` model with at most {MOST_COEFFICIENTS} coefficients. Its ACF must be within {GAP} of "
                f"the sample's at lags 1 to {LAGS}, and its variance within 10% of the sample's",
                key,
                fault,
                poor,
            ),
            "cycle": Number(
                "the length of the series' cycle, in steps, to within 10%",
                length,
                [Slip("half a cycle", "The first trough is half a cycle along.", length / 2)],
                tolerance=0.1 * length,
            ),
        },
        steps=[
            f"The sample ACF is a damped wave, which suggests an AR(2) with complex roots. "
            f"It starts {listed(rho[1:3], 3)}.",
            rf"Solving $\rho(1) = \phi_1 + \phi_2\rho(1)$ and $\rho(2) = \phi_1\rho(1) + \phi_2$ gives "
            rf"{listed(phi, 3)}.",
            rf"The variance is {variance:.2f}, so $\sigma^2 = \gamma(0)[1 - \phi_1\rho(1) - \phi_2\rho(2)] "
            rf"= {key.sigma2:.2f}$.",
            f"The roots' angle gives a cycle of {length:.1f} steps. The series was simulated with a cycle of {cycle}.",
        ],
        series=x,
    )
