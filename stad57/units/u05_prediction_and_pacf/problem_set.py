"""Problem set 05p: linear prediction and the PACF."""

from math import sqrt
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.linalg import toeplitz

from ...analysis.autoregression import fit_ar
from ...analysis.correlation import acf, acvf, pacf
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
from ...core.arguments import Array
from ...plots import marks
from ...plots.style import figure
from ...questions.formulas import add, dot, frac, listed, num, par
from ...questions.question import several
from ...theory.arma import ARMA
from ...theory.prediction import durbin_levinson

# What the definition works out at lag 2: the two residuals' covariance or correlation, and their variance.
LINK = "Cov(X[t+2] - rho(1) X[t+1], X[t] - rho(1) X[t+1]), pacf(2)"
SPREAD = "Var(X[t] - rho(1) X[t+1])"

ar2_pacf_from_definition = derive(
    model="AR(2)",
    goal="pacf(2) in terms of phi1, phi2",
    milestones=[
        Milestone("the residuals' covariance or correlation, set up", about=LINK, has="Cov"),
        Milestone("the residuals' covariance, worked out", about=LINK, has="gamma or rho or sigma", without="Cov"),
        Milestone("a residual's variance, worked out", about=SPREAD, has="gamma or rho or sigma", without="Cov"),
    ],
    solution="""
        a = rho(1)
        Cov(X[t+2] - a X[t+1], X[t] - a X[t+1]) = gamma(2) - 2 a gamma(1) + a^2 gamma(0)
        = gamma(0) (rho(2) - a^2)
        = gamma(0) (phi1 a + phi2 - a^2)  # the recursion for rho(2)
        = gamma(0) phi2 (1 - a^2)  # since phi1 = a (1 - phi2)
        Var(X[t] - a X[t+1]) = gamma(0) (1 - a^2)
        pacf(2) = gamma(0) phi2 (1 - a^2) / (gamma(0) (1 - a^2))
        = phi2
    """,
    hints=[
        r"Both ends are predicted from $X_{t+1}$ with the weight $\rho(1)$. Type `a = rho(1)`, and expand "
        "`Cov(X[t+2] - a X[t+1], X[t] - a X[t+1])` into four terms.",
        r"The model gives $\rho(2) = \phi_1\rho(1) + \phi_2$ and $\rho(1) = \phi_1 + \phi_2\rho(1)$.",
        r"The second says that $\phi_1 = \rho(1)(1 - \phi_2)$. Use it to remove $\phi_1$, and $1 - \rho(1)^2$ becomes "
        "a factor of the covariance. It is a factor of the variance too.",
    ],
    slips={"covariance term left out": "Var(X[t+2] - rho(1) X[t+1]) = gamma(0) + rho(1)^2 gamma(0)"},
    remarks=[
        r"The later residual is $X_{t+2} - \rho(1)X_{t+1} = \phi_2\,(X_t - \rho(1)X_{t+1}) + W_{t+2}$: the earlier "
        r"one, times $\phi_2$, plus new noise. So $\phi_2$ is the direct link between values two steps apart."
    ],
)

ar2_pacf_by_levinson = derive(
    model="AR(2)",
    goal="pacf(3)",
    milestones=[
        Milestone("φ₂₂ from the correlations", about="pacf(2)", has="rho(2) or gamma(2)"),
        Milestone("φ₂₁ by the mirror-image correction", about="phi_{21}", has="pacf(2) or phi2 or rho(2) or gamma(2)"),
        Milestone(
            "φ₃₃ from the weights of order 2",
            about="anything",
            has="rho(3) or gamma(3), rho(2) or gamma(2), rho(1) or gamma(1) or pacf(1)",
        ),
    ],
    solution="""
        phi11 = rho(1) = phi1 / (1 - phi2)
        phi22 = (rho(2) - phi11 rho(1)) / (1 - phi11^2)
        = phi2  # as in problem 1
        phi21 = phi11 - phi22 phi11
        = phi1 / (1 - phi2) * (1 - phi2)
        = phi1
        phi33 = (gamma(3) - phi21 gamma(2) - phi22 gamma(1)) / P_2
        = (gamma(3) - phi1 gamma(2) - phi2 gamma(1)) / P_2
        = 0  # the recursion for gamma(3)
    """,
    hints=[
        r"Order 1 gives $\phi_{11} = \rho(1) = \phi_1/(1 - \phi_2)$. Write the algorithm's formula for $\phi_{22}$, "
        "which is the fraction of problem 1.",
        r"With one old weight, the mirror image is itself: $\phi_{21} = \phi_{11} - \phi_{22}\phi_{11}$.",
        r"The top line of $\phi_{33}$ is $\gamma(3) - \phi_{21}\gamma(2) - \phi_{22}\gamma(1)$. What does the model's "
        r"recursion say about $\gamma(3)$?",
    ],
    slips={"later shock taken as correlated": "gamma(3) = phi1 gamma(2) + phi2 gamma(1) + sigma^2"},
    remarks=[
        r"The surprise at order 3 is 0, so no weight changes and the MSE stays at $\sigma^2$. The same happens at "
        "every later order."
    ],
)

ma1_pacf_from_definition = derive(
    model="MA(1)",
    goal="pacf(2) in terms of theta",
    milestones=[
        Milestone("the residuals' covariance or correlation, set up", about=LINK, has="Cov"),
        Milestone("the residuals' covariance, worked out", about=LINK, has="gamma or rho or sigma", without="Cov"),
        Milestone("a residual's variance, worked out", about=SPREAD, has="gamma or rho or sigma", without="Cov"),
    ],
    solution="""
        a = rho(1) = theta / (1 + theta^2)
        Cov(X[t+2] - a X[t+1], X[t] - a X[t+1]) = gamma(2) - 2 a gamma(1) + a^2 gamma(0)
        = -a^2 gamma(0)  # an MA(1) has no covariance at lag 2
        Var(X[t] - a X[t+1]) = gamma(0) (1 - a^2)
        pacf(2) = -a^2 / (1 - a^2)
        = -theta^2 / ((1 + theta^2)^2 - theta^2)
        = -theta^2 / (1 + theta^2 + theta^4)
    """,
    hints=[
        r"The residuals have the same form as in problem 1. Now $\rho(1) = \theta/(1 + \theta^2)$ and $\gamma(2) = 0$.",
        r"Keep $\rho(1)$ as one letter until the end. The covariance and the variance both have the "
        r"factor $\gamma(0)$.",
        r"You should reach $-\rho(1)^2/(1 - \rho(1)^2)$. Put $\theta$ in, and multiply top and bottom by "
        r"$(1 + \theta^2)^2$.",
    ],
    slips={
        "covariance term left out": "Var(X[t+2] - rho(1) X[t+1]) = gamma(0) + rho(1)^2 gamma(0)",
        "sign of theta": "rho(1) = -theta / (1 + theta^2)",
    },
    remarks=[
        r"This is negative for every $\theta$ but 0, although $\rho(2) = 0$. Multiply top and bottom by $1 - \theta^2$ "
        "to get the lecture's formula at $h = 2$."
    ],
)

ma1_pacf_by_levinson = derive(
    model="MA(1)",
    goal="pacf(3) in terms of theta",
    milestones=[
        Milestone("φ₂₂, the last weight of order 2", about="pacf(2)", has="rho or gamma or theta or pacf(1)"),
        Milestone(
            "the error of order 2, or the weight φ₂₁",
            about="P_2, P_2 / gamma(0), phi_{21}",
            has="rho or gamma or theta or pacf",
        ),
        Milestone("φ₃₃ from the weights of order 2", has="rho or gamma or pacf(2) or sigma"),
    ],
    solution="""
        phi11 = rho(1) = theta / (1 + theta^2)
        P_1 = gamma(0) (1 - phi11^2) = sigma^2 (1 + theta^2 + theta^4) / (1 + theta^2)
        phi22 = (gamma(2) - phi11 gamma(1)) / P_1 = -theta^2 / (1 + theta^2 + theta^4)
        P_2 = P_1 (1 - phi22^2)
        = sigma^2 (1 + theta^2 + theta^4 + theta^6) / (1 + theta^2 + theta^4)
        phi33 = (gamma(3) - phi21 gamma(2) - phi22 gamma(1)) / P_2
        = -phi22 theta sigma^2 / P_2  # the covariances at lags 2 and 3 are 0
        = theta^3 / (1 + theta^2 + theta^4 + theta^6)
    """,
    hints=[
        r"Find $\phi_{11}$, $P_1$, $\phi_{22}$ and $P_2$ in turn. $\phi_{22}$ must agree with problem 3.",
        r"Since $\gamma(2) = \gamma(3) = 0$, the top line of $\phi_{33}$ is just $-\phi_{22}\gamma(1)$.",
        r"With $D = 1 + \theta^2 + \theta^4$, $1 - \phi_{22}^2 = (D - \theta^2)(D + \theta^2)/D^2$, and "
        r"$D + \theta^2 = (1 + \theta^2)^2$. An answer that is not simplified is accepted too.",
    ],
    slips={"sign of theta": "gamma(1) = -theta sigma^2", "factor of sigma^2": "gamma(1) = theta sigma"},
    remarks=[
        r"At every order only one term of the top line survives, so $\phi_{kk} = -\phi_{k-1,k-1}\gamma(1)/P_{k-1}$. "
        r"Unless $\theta = 0$, that is never 0: the PACF tails off."
    ],
)

pacf_cuts_off = prove(
    {
        "name": Step(
            r"Fix $h > p$. Let $M$ be the middle values $X_{t+1}, \dots, X_{t+h-1}$, and let "
            r"$G = \phi_1 X_{t+h-1} + \dots + \phi_p X_{t+h-p}$."
        ),
        "uses": Step(
            r"Since $h - p \ge 1$, $G$ is a linear function of $M$ alone. By the model, $X_{t+h} - G = W_{t+h}$.",
            "name",
        ),
        "causal": Step(r"By causality, $W_{t+h}$ is uncorrelated with every $X_s$ for which $s < t + h$."),
        "later": Step(
            r"By the projection theorem, $G$ is the best linear predictor of $X_{t+h}$ from $M$. So the later residual "
            r"is $W_{t+h}$.",
            after="uses causal",
        ),
        "earlier": Step(
            r"The earlier residual, $X_t$ less its predictor from $M$, is a linear function of "
            r"$X_t, \dots, X_{t+h-1}$.",
            after="name",
        ),
        "zero": Step(r"So the two residuals are uncorrelated, which says that $\phi_{hh} = 0$.", after="later earlier"),
        "took the earlier residual for a shock": FalseStep(
            r"By symmetry, the earlier residual is $W_t$.",
            r"It has the same variance as $W_t$, but it is made with values after time $t$, so it holds later shocks. "
            r"For an AR(1) it is $X_t - \phi X_{t+1}$.",
        ),
        "cut off the ACF": FalseStep(
            r"Since $h > p$, the model for $X_{t+h}$ has no term in $X_t$, so $\operatorname{Cov}(X_{t+h}, X_t) = 0$.",
            r"$X_t$ still reaches $X_{t+h}$ through the middle. An AR(1) has $\rho(h) = \phi^h$, which is never 0.",
        ),
    },
    hints=[
        "The definition needs two residuals. Find a step that describes each, and end with the one that uses both.",
        "The projection theorem needs two facts first: that the guess uses only the middle, and that its error is "
        "uncorrelated with the middle.",
        "Six steps are true. Test the doubtful ones on an AR(1) with $h = 2$.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"Make the lecture's table: a row for each order, with the new weight, the corrected weights and $P_k$.",
        r"At order 3 the top line is $\gamma(3) - \phi_{21}\gamma(2) - \phi_{22}\gamma(1)$, and the divisor is $P_2$.",
        r"$\phi_{31} = \phi_{21} - \phi_{33}\phi_{22}$. To predict, subtract the mean, and give $\phi_{31}$ to $x_3$.",
    ],
    g1=(-14, -12, -10, -8, 8, 10, 12, 14),
    g2=[g for g in range(-12, 15) if g],
    g3=[g for g in range(-12, 13) if g],
    mu=range(20, 60),
    d=several(3, (-5, -4, -3, -2, 2, 3, 4, 5)),
)
def levinson_by_hand(g1: int, g2: int, g3: int, mu: int, d: list[int]) -> Task:
    a11 = g1 / 20
    P1 = 20 * (1 - a11**2)
    a22 = (g2 - a11 * g1) / P1
    require(0.2 < abs(a22) < 0.7)
    a21, P2 = a11 * (1 - a22), P1 * (1 - a22**2)
    surprise = g3 - a21 * g2 - a22 * g1
    a33 = surprise / P2
    require(0.2 < abs(a33) < 0.7)
    weights, P3 = np.array([a21 - a33 * a22, a22 - a33 * a21, a33]), P2 * (1 - a33**2)
    x, change = [mu + value for value in d], weights @ d[::-1]
    return Task(
        rf"A stationary series has the mean {mu}, and $\gamma(0) = 20$, $\gamma(1) = {g1}$, $\gamma(2) = {g2}$ and "
        rf"$\gamma(3) = {g3}$. Run Durbin–Levinson to order 3. Then predict $X_4$ from $x_1 = {x[0]}$, $x_2 = {x[1]}$ "
        f"and $x_3 = {x[2]}$.",
        {
            "phi33": Number(
                r"$\phi_{33}$",
                a33,
                [
                    Slip(
                        "divided by γ(0)",
                        r"Divide by the error that is left, $P_2$, and not by $\gamma(0)$.",
                        surprise / 20,
                    ),
                    Slip(
                        "lags paired wrongly",
                        r"The lags in each product add up to 3, so $\phi_{21}$ goes with $\gamma(2)$.",
                        (g3 - a21 * g1 - a22 * g2) / P2,
                    ),
                    Slip(
                        "old weight not corrected",
                        r"Order 3 builds on $\phi_{21}$, the corrected weight, and not on $\phi_{11}$.",
                        (g3 - a11 * g2 - a22 * g1) / P2,
                    ),
                ],
            ),
            "phi31": Number(
                r"$\phi_{31}$",
                weights[0],
                [
                    Slip(
                        "old weight not corrected", r"That is $\phi_{21}$. A new lag changes the old weights too.", a21
                    ),
                    Slip("mirror not used", r"Correct $\phi_{21}$ by its mirror image, $\phi_{22}$.", a21 * (1 - a33)),
                ],
            ),
            "mse": Number(
                "the MSE, $P_3$",
                P3,
                [
                    Slip("weight not squared", r"Each order multiplies the MSE by $1 - \phi_{kk}^2$.", P2 * (1 - a33)),
                    Slip("share for MSE", r"That is the share of $\gamma(0)$ that is left. Multiply by 20.", P3 / 20),
                    Slip("earlier orders skipped", r"Multiply $P_2$, and not $\gamma(0)$.", 20 * (1 - a33**2)),
                ],
                tolerance=0.03,
            ),
            "prediction": Number(
                "the prediction of $X_4$",
                mu + change,
                [
                    Slip("weights reversed", r"$\phi_{31}$ goes with the newest value, $x_3$.", mu + weights @ d),
                    Slip("mean not removed", "Subtract the mean, predict, and add it back.", weights @ x[::-1]),
                    Slip("mean not added back", "That is the distance from the mean. Add the mean back.", change),
                ],
                tolerance=0.04,
            ),
        },
        steps=[
            rf"Order 1: $\phi_{{11}} = {frac(g1, 20)} = {num(a11)}$, and $P_1 = 20(1 - {par(a11)}^2) = {num(P1)}$.",
            rf"Order 2: $\phi_{{22}} = {frac(add(g2, dot([-a11], [g1])), P1)} = {num(a22)}$. Then "
            rf"$\phi_{{21}} = {add(a11, dot([-a22], [a11]))} = {num(a21)}$, and $P_2 = {num(P2)}$.",
            rf"Order 3: $\phi_{{33}} = {frac(add(g3, dot([-a21, -a22], [g2, g1])), P2)} = {num(a33)}$, and "
            f"$P_3 = {num(P2)}(1 - {par(a33)}^2) = {num(P3)}$.",
            rf"Each old weight is corrected by the other: "
            rf"$\phi_{{31}} = {add(a21, dot([-a33], [a22]))} = {num(weights[0])}$ "
            rf"and $\phi_{{32}} = {add(a22, dot([-a33], [a21]))} = {num(weights[1])}$.",
            f"With the newest deviation first, the prediction is "
            f"${add(mu, dot(weights, d[::-1]))} = {num(mu + change)}$.",
        ],
    )


N, LAGS = 600, 10
BAND = 2 / sqrt(N)
CANDIDATES = {
    "AR(1)": [ARMA([0.8]), ARMA([-0.8])],
    "AR(2)": [ARMA([1.2, -0.6]), ARMA([0.4, 0.4]), ARMA([-1.1, -0.6])],
    "AR(3)": [ARMA([0.6, -0.4, 0.5]), ARMA([0.7, 0.2, -0.5])],
    "MA(1)": [ARMA(theta=[0.9]), ARMA(theta=[-0.9])],
    "MA(2)": [ARMA(theta=[1.2, 0.8]), ARMA(theta=[-1.2, 0.8]), ARMA(theta=[0.4, 0.9])],
    "ARMA(1,1)": [ARMA([0.8], [0.8]), ARMA([-0.8], [-0.8])],
}


def _cut_offs(name: str) -> tuple[int | None, int | None]:
    """The last lag of this model's ACF and of its PACF, with None for one that tails off."""
    p, q = len(CANDIDATES[name][0].phi), len(CANDIDATES[name][0].theta)
    return None if p else q, None if q else p


def _is_plain(values: Array, last: int | None) -> bool:
    """Whether a plot leaves no doubt. A tail must outlast every order on offer."""
    size = np.abs(values) / BAND
    if last is None:
        return bool(np.sum(size[4:] > 1.3) >= 2)
    return bool(size[last] > 3 and size[last + 1 :].max() < 0.9)


def _plain_sample(name: str, rng: np.random.Generator) -> pd.Series:
    model, (in_acf, in_pacf) = CANDIDATES[name][rng.integers(len(CANDIDATES[name]))], _cut_offs(name)
    while True:
        x = simulate(model, N, int(rng.integers(10**9)))
        if _is_plain(acf(x, LAGS), in_acf) and _is_plain(pacf(x, LAGS), in_pacf):
            return x


def _pattern(name: str) -> str:
    in_acf, in_pacf = ("tails off" if last is None else f"cuts off after lag {last}" for last in _cut_offs(name))
    return f"an ACF that {in_acf}, and a PACF that {in_pacf}"


def _correlograms(samples: dict[str, pd.Series]) -> Figure:
    fig, axes = figure(len(samples), 2, height=1.9 * len(samples), sharey=True)
    for row, (letter, x) in zip(axes, samples.items(), strict=True):
        for ax, kind, function in zip(row, ("ACF", "PACF"), (acf, pacf), strict=True):
            marks.noise_band(ax, N)
            marks.stems(ax, function(x, LAGS)[1:], first=1)
            marks.lag_axis(ax)
            ax.set(
                title=f"Series {letter}: sample {kind}", ylabel="correlation", ylim=(-1, 1), xticks=range(1, LAGS + 1)
            )
            ax.label_outer()
    return fig


@drawn(
    "read",
    hints=[
        "Take one row at a time. Does either plot drop abruptly into the band, and stay there?",
        "A PACF that cuts off means AR, and an ACF that cuts off means MA. If both fade gradually, the model is mixed.",
        "The order is the lag of the last spike outside the band, even if an earlier spike is small.",
    ],
    names=lambda rng: rng.sample(list(CANDIDATES), 4),
    seed=range(10**6),
)
def name_four_series(names: list[str], seed: int) -> Task:
    require({name[:3] for name in names} == {"AR(", "MA(", "ARM"})
    rng, truth = np.random.default_rng(seed), dict(zip("ABCD", names, strict=True))
    samples = {letter: _plain_sample(name, rng) for letter, name in truth.items()}
    advice = {name: f"An {name} has {_pattern(name)}. Is that what this row shows?" for name in CANDIDATES}
    return Task(
        f"Each row comes from {N} values of a different series. Name its model.",
        {letter: Choice(f"the model of series {letter}.", name, advice) for letter, name in truth.items()},
        steps=[f"Series {letter} has {_pattern(name)}, so it is an {name}." for letter, name in truth.items()],
        figure=lambda: _correlograms(samples),
    )


def _fault_of_weights(answer: Any, gamma: Array, p: int) -> tuple[str, str] | None:
    """What is wrong with one-step weights, for a series with these sample autocovariances whose PACF ends at lag p."""
    weights = np.array([float(str(weight)) for weight in np.ravel(answer)])  # as text, so that a huge int is infinite
    k, best = len(weights), durbin_levinson(gamma)
    if not (k and np.isfinite(weights).all()):
        raise ValueError("give a list of numbers, such as [0.5, -0.2]")
    if k > p + 2:
        return "too many lags", "That is more lags than the series needs. After which lag does its PACF cut off?"

    def mse(a: Array) -> float:
        error = np.append(1, -a)
        return float(error @ toeplitz(gamma[: k + 1]) @ error)

    enough = 1.03 * best.mse[-1]
    if mse(weights) <= enough:
        return None
    if mse(weights[::-1]) <= enough:
        return "weights reversed", "These are in the wrong order. The weight on the newest value comes first."
    if k < p:
        return "too few lags", "A longer predictor does clearly better. Look for a later spike in the PACF."
    if np.allclose(weights, [coef[-1] for coef in best.coef[1 : k + 1]], atol=0.02):
        return "PACF for weights", "Those are the last weights of different orders. Give all the weights of one order."
    return "weights not the best", (
        f"These give an MSE of {mse(weights):.3g}, and {best.mse[k]:.3g} can be had with as many lags. Solve the "
        "normal equations with the sample autocovariances."
    )


@drawn(
    "analyse",
    hints=[
        "`plot_acf_pacf(x)` shows both plots. Your order $k$ is the lag after which the PACF cuts off.",
        "`best = best_linear_predictor(acvf(x, k))` solves the normal equations. See `best.coef` and `best.mse`.",
        r"The share is $1 - P_k/\hat\gamma(0)$. To predict, weight `x.iloc[-1] - x.mean()`, then "
        "`x.iloc[-2] - x.mean()`, and so on, and add the mean back.",
    ],
    phi=[(1.1, -0.5), (0.9, -0.6), (-0.9, -0.5), (0.8, -0.7, 0.45), (0.7, 0.2, -0.45), (0.9, -0.3, 0.4, -0.45)],
    mu=range(20, 80),
    seed=range(10**6),
)
def build_a_predictor(phi: tuple[float, ...], mu: int, seed: int) -> Task:
    x, p = simulate(ARMA(phi, sigma2=4, mean=mu), 400, seed), len(phi)
    gamma, partial = acvf(x, 12), pacf(x, 24)
    require(abs(partial[p]) > 0.35 and np.abs(partial[p + 1 :]).max() < 2 / sqrt(400))
    best, recent = durbin_levinson(gamma), x.to_numpy()[::-1]
    weights, share = best.coef[p], 1 - best.mse[p] / gamma[0]
    change, *longer = (best.coef[k] @ (recent[:k] - x.mean()) for k in range(p, p + 3))
    require(np.allclose(longer, change, rtol=0, atol=0.12) and best.mse[p] < 1.02 * best.mse[-1])
    regression = fit_ar(x, p, "ols")  # as fair a way to the answers, so the ends of the series must not set it apart
    require(abs(regression.sigma2 - best.mse[p]) < 0.005 * gamma[0])
    require(abs(np.asarray(regression.forecast(1).mean)[0] - x.mean() - change) < 0.06)
    return Task(
        "",
        {
            "weights": Judged(
                "your predictor's weights, as a list or an array, with the weight on the newest value first",
                weights,
                lambda answer: _fault_of_weights(answer, gamma, p),
                poor=[weights[::-1], best.coef[p - 1], best.coef[12], partial[1 : p + 1]],
            ),
            "explained": Number(
                "the share of the variance that it explains, from 0 to 1",
                share,
                [
                    Slip("share left, not explained", "That is the share that is left in the error.", 1 - share),
                    Slip("percentage for share", "Give a share, such as 0.25, and not a percentage.", 100 * share),
                ],
                tolerance=0.015,
            ),
            "prediction": Number(
                "its prediction of the next value",
                x.mean() + change,
                [
                    Slip("mean not removed", "Subtract the mean, predict, and add it back.", weights @ recent[:p]),
                    Slip("mean not added back", "That is the distance from the mean. Add the mean back.", change),
                    Slip(
                        "weights reversed",
                        "The first weight goes with the newest value, `x.iloc[-1]`.",
                        x.mean() + weights[::-1] @ (recent[:p] - x.mean()),
                    ),
                ],
                tolerance=0.2,
            ),
        },
        steps=[
            f"The PACF is ${num(partial[p], 2)}$ at lag {p}, and stays inside its band from there to lag 24. "
            f"So use {p} lags.",
            f"`best_linear_predictor(acvf(x, {p}))` gives the weights {listed(weights)}, and an MSE of "
            f"{num(best.mse[p], 3)}. Twelve lags would only bring that down to {num(best.mse[-1], 3)}.",
            rf"The share explained is $1 - P_{p}/\hat\gamma(0) = 1 - {frac(best.mse[p], gamma[0])} = {num(share, 3)}$.",
            f"Weight the last {p} deviations from the sample mean, newest first: "
            f"${add(x.mean(), dot(weights, recent[:p] - x.mean()))} = {num(x.mean() + change, 2)}$.",
        ],
        series=x,
    )
