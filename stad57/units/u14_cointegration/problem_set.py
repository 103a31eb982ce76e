"""Problem set 14p: cointegration."""

from itertools import combinations, permutations
from math import exp, log

import numpy as np
import pandas as pd

from ...analysis.hypothesis_tests.unit_roots import adf_test
from ...analysis.multivariate.cointegration import engle_granger, phillips_ouliaris
from ...analysis.multivariate.johansen import CRITICAL, johansen
from ...analysis.multivariate.vecm import fit_vecm
from ...checks.exercises import Choice, FalseStep, Milestone, Number, Slip, Step, Task, derive, drawn, prove, require
from ...questions.formulas import add, dot, matrix, num
from ...questions.question import several, tenths
from ...theory.var import VAR
from .printouts import ca_jo_printout, cajorls_printout

walks_drift_apart = derive(
    "X[t] = X[t-1] + W[t]; Y[t] = Y[t-1] + V[t]; Cov(W[t], V[t]) = c; Z[t] = X[t] - b Y[t]",
    "Var(Z[t]) in terms of b, c, sigma, sigma_v",
    [
        Milestone("the walks written as sums of shocks", about="anything", has="sum, W or V"),
        Milestone(
            "a variance taken of the shocks, or of the two walks",
            about="Var(Z[t]), Var(X[t]), Var(Y[t]), Cov(X[t], Y[t]), Var(W[t] - b V[t])",
            has="W in Cov or V in Cov or Y in Cov",
        ),
    ],
    """
    Var(Z[t]) = Var(sum(W[j] - b V[j], j=1..t))
    = sum(Var(W[j] - b V[j]), j=1..t)
    = t (sigma^2 - 2 b c + b^2 sigma_v^2)
    """,
    hints=[
        "A random walk from 0 is the sum of its steps. Write $Z_t$ as one sum, over $j = 1, \\dots, t$.",
        "Terms at different times are uncorrelated, so their variances add.",
        r"The two shocks in one term are correlated, so $\operatorname{Var}(W_j - bV_j)$ has a cross term.",
    ],
    slips={"covariance term left out": "Var(Z[t]) = Var(X[t]) + b^2 Var(Y[t])"},
    remarks=[
        "The bracket is the variance of $W_t - bV_t$, which is positive unless the steps are perfectly correlated. So "
        "the variance grows for every $b$: correlated steps do not make two walks cointegrated."
    ],
)

gap_is_ar2 = derive(
    "X[t] = X[t-1] + alpha1 (X[t-1] - Y[t-1]) + c (X[t-1] - X[t-2]) + W[t]; Y[t] = Y[t-1] + alpha2 (X[t-1] - Y[t-1]) + "
    "c (Y[t-1] - Y[t-2]) + V[t]; Z[t] = X[t] - Y[t]; -0.5 < alpha1 < -0.1; 0.1 < alpha2 < 0.5; -0.4 < c < 0.6",
    "Z[t] in terms of alpha1, alpha2, c, Z[t-1], Z[t-2], W[t], V[t]",
    [
        Milestone("the change in Z written in terms of X and Y", about="Z[t], Z[t] - Z[t-1]", has="X, Y, X[t-1] or B"),
        Milestone("the two equations put in", about="Z[t], Z[t] - Z[t-1]", has="W, V"),
    ],
    """
    Z[t] - Z[t-1] = (X[t] - X[t-1]) - (Y[t] - Y[t-1])
    = (alpha1 - alpha2) Z[t-1] + c (X[t-1] - X[t-2]) - c (Y[t-1] - Y[t-2]) + W[t] - V[t]
    = (alpha1 - alpha2) Z[t-1] + c (Z[t-1] - Z[t-2]) + W[t] - V[t]
    Z[t] = (1 + alpha1 - alpha2 + c) Z[t-1] - c Z[t-2] + W[t] - V[t]
    """,
    hints=[
        r"$Z_t - Z_{t-1} = \nabla X_t - \nabla Y_t$. Put in the two equations.",
        r"The two terms in $c$ make $c\,(\nabla X_{t-1} - \nabla Y_{t-1})$, which is a change in $Z$.",
        "Add $Z_{t-1}$ to both sides, and collect the terms in $Z_{t-1}$.",
    ],
    slips={"": "Z[t] = (alpha1 - alpha2 + c) Z[t-1] - c Z[t-2] + W[t] - V[t]"},
    remarks=[
        r"The spread is an AR(2), with $\phi_1 + \phi_2 = 1 + \alpha_1 - \alpha_2$. Whatever $c$ is, it has a unit "
        r"root when $\alpha_1 = \alpha_2$. The lagged changes alter the path back, which is why the lecture's "
        "half-life was only approximate."
    ],
)

long_run_form = derive(
    "AR(3); D[t] = X[t] - X[t-1]",
    "D[t] in terms of phi1, phi2, phi3, X[t-3], D[t-1], D[t-2], W[t]",
    [
        Milestone("the model put in for X[t]", about="D[t], X[t]", has="W, X[t-1]"),
        Milestone(
            "a level replaced by an older level and a change", about="D[t], X[t]", has="W, D[t-1]", without="X[t-1]"
        ),
    ],
    """
    D[t] = (phi1 - 1) X[t-1] + phi2 X[t-2] + phi3 X[t-3] + W[t]
    = (phi1 - 1) D[t-1] + (phi1 + phi2 - 1) X[t-2] + phi3 X[t-3] + W[t]
    = (phi1 - 1) D[t-1] + (phi1 + phi2 - 1) D[t-2] + (phi1 + phi2 + phi3 - 1) X[t-3] + W[t]
    """,
    hints=[
        "Subtract $X_{t-1}$ from both sides of the model.",
        "The lecture moved the level forwards. Move it backwards, with $X_{t-1} = X_{t-2} + D_{t-1}$.",
        "Collect the terms in $X_{t-2}$, and then replace it in the same way.",
    ],
    slips={"": "D[t] = phi1 X[t-1] + phi2 X[t-2] + phi3 X[t-3] + W[t]"},
    remarks=[
        r"The level still has the coefficient $\Pi = \phi_1 + \phi_2 + \phi_3 - 1$. Each change has $\Lambda_i + \Pi$, "
        r"as you can check with $\Lambda_1 = -(\phi_2 + \phi_3)$ and $\Lambda_2 = -\phi_3$."
    ],
)

vecm_is_a_var = prove(
    {
        "open": Step(
            r"Write out every change in the error-correction form, and move $X_{t-1}$ to the right: $X_t = (I + \Pi)"
            r"X_{t-1} + \sum_{i=1}^{p-1} \Lambda_i (X_{t-i} - X_{t-i-1}) + W_t$. Call the coefficient of $X_{t-j}$ "
            "here $A_j$."
        ),
        "collect": Step(
            r"Collecting terms, $A_1 = I + \Pi + \Lambda_1$, $A_p = -\Lambda_{p-1}$, and $A_j = \Lambda_j - "
            r"\Lambda_{j-1}$ in between.",
            after="open",
        ),
        "first": Step(
            r"$I + \Pi$ is the sum of all the $\Phi$'s, and $\Lambda_1$ removes all but the first. So $A_1 = \Phi_1$.",
            after="collect",
        ),
        "rest": Step(
            r"$-\Lambda_{j-1}$ is the sum $\Phi_j + \dots + \Phi_p$, one term longer than $-\Lambda_j$. So $A_j = "
            r"\Phi_j$ for $j = 2, \dots, p$.",
            after="collect",
        ),
        "same": Step("Every lag has the coefficient that it has in the VAR, so the two equations agree.", "first rest"),
        "telescoped unequal terms": FalseStep(
            r"The sum over $i$ telescopes to $\Lambda_1 X_{t-1} - \Lambda_{p-1} X_{t-p}$.",
            r"The middle terms cancel only if the $\Lambda_i$ are equal. "
            r"$X_{t-2}$ is left with $\Lambda_2 - \Lambda_1$.",
        ),
        "assumed that Π is 0": FalseStep(
            r"The series are I(1), so $\Phi_1 + \dots + \Phi_p = I$ and the term in $\Pi$ drops out.",
            r"The result is algebra, and assumes nothing about the series. "
            r"And cointegrated I(1) series have $\Pi \ne 0$.",
        ),
    },
    hints=[
        "The plan is to turn the error-correction form back into levels, and compare coefficients.",
        "Start with the step that defines $A_j$. The first lag and the later ones can then be checked in either order.",
        "Five steps are true. Try the doubtful ones with $p = 3$.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"$\Pi = \Phi_1 + \Phi_2 - I$, and $\Lambda_1 = -\Phi_2$.",
        r"Divide a row of $\Pi$ by its first entry to get $\beta'$. Then $\alpha$ is the first column of $\Pi$.",
        r"The forecast of the change is $\alpha\beta'x_n + \Lambda_1(x_n - x_{n-1})$. You need only its first entry.",
    ],
    alpha1=tenths(-0.5, -0.2),
    alpha2=tenths(0.1, 0.3),
    b=(0.5, 1.5, 2, 3),
    second=several(4, tenths(-0.3, 0.3)),
    values=several(4, range(3, 15)),
)
def vecm_by_hand(alpha1: float, alpha2: float, b: float, second: list[float], values: list[int]) -> Task:
    pi, phi2, (before, last) = (
        np.outer([alpha1, alpha2], [1, -b]),
        np.reshape(second, (2, 2)),
        np.reshape(values, (2, 2)),
    )
    phi1, step, gap = pi + np.eye(2) - phi2, last - before, float(last @ [1, -b])
    require(abs(VAR([phi1, phi2]).eigenvalues[1]) < 0.95 and step.all() and gap)
    pull, carry = alpha1 * gap, -phi2[0] @ step
    require(abs(pull + carry) > 0.2)
    minus = r"Mind the minus sign: $\Lambda_1 = -\Phi_2$."
    return Task(
        rf"A VAR(2) with no constant has $\Phi_1 = {matrix(phi1)}$ and $\Phi_2 = {matrix(phi2)}$. Its last two values "
        rf"are $x_{{n-1}} = {matrix(zip(before))}$ and $x_n = {matrix(zip(last))}$. Put it in error-correction form, "
        r"with the level at lag 1 and $\beta = (1, \beta_2)'$.",
        {
            "beta2": Number(
                r"$\beta_2$",
                float(-b),
                [
                    Slip(
                        "column for row",
                        r"The relations are the rows of $\Pi$. Its columns are multiples of $\alpha$.",
                        alpha2 / alpha1,
                    )
                ],
            ),
            "alpha1": Number(
                "the first series' adjustment speed",
                alpha1,
                [
                    Slip("identity not subtracted", r"Subtract $I$ from $\Phi_1 + \Phi_2$.", alpha1 + 1),
                    Slip("Φ₂ left out", r"$\Pi$ adds up all the $\Phi$'s, and not only the first.", phi1[0, 0] - 1),
                ],
            ),
            "lambda12": Number(
                r"the top right entry of $\Lambda_1$", -phi2[0, 1], [Slip("sign of Λ", minus, phi2[0, 1])]
            ),
            "change": Number(
                "the forecast of the first series' next change",
                pull + carry,
                [
                    Slip("sign of Λ", minus, pull - carry),
                    Slip("correction left out", r"Add the pull of the gap, $\alpha_1\beta'x_n$.", carry),
                    Slip("level for change", "That is the next level. Subtract the last one.", last[0] + pull + carry),
                ],
            ),
        },
        steps=[
            rf"$\Pi = \Phi_1 + \Phi_2 - I = {matrix(pi)} = {matrix([[alpha1], [alpha2]])}{matrix([[1, -b]])}$, "
            r"of rank 1.",
            rf"$\Lambda_1 = -\Phi_2 = {matrix(-phi2)}$.",
            f"The last gap is ${dot([1, -b], last)} = {num(gap)}$, "
            f"and the last changes are ${step[0]}$ and ${step[1]}$.",
            f"So the forecast of the change is ${dot([alpha1, *-phi2[0]], [gap, *step])} = {num(pull + carry)}$. The "
            f"VAR itself forecasts the level ${num(phi1[0] @ last + phi2[0] @ before)}$, which agrees.",
        ],
    )


@drawn(
    "read",
    hints=[
        "Read the table from the bottom up, comparing `test` with `5pct`. Stop at the first row that does not reject.",
        r"Each row's statistic is $-N\log(1 - \hat\lambda_{r+1})$. The trace statistic adds those from $r + 1$ on.",
        r"For $\hat\lambda_1$, solve the bottom row for it, with $N = n - K$: "
        r"$\hat\lambda_1 = 1 - e^{-\text{test}/N}$.",
    ],
    rank=(0, 1, 1, 2, 2),
    shares=several(3, range(100)),
    n=range(60, 121),
    order=(2, 3, 4),
)
def read_ca_jo(rank: int, shares: list[int], n: int, order: int) -> Task:
    critical = CRITICAL["restricted", "max_eigen"]["5%"][2::-1]
    ratios = [1.1 + share / 70 if r < rank else 0.3 + share / 170 for r, share in enumerate(shares)]
    tests = [round(ratio * value, 2) for ratio, value in zip(ratios, critical, strict=True)]
    require(tests[0] > tests[1] + 1 > tests[2] + 2)
    used = n - order
    largest, way = 1 - exp(-tests[0] / used), "Start at the bottom row, and go up while `test` exceeds `5pct`."
    return Task(
        f"Three I(1) series of length $n = {n}$ were tested. This is part of the summary, from the default test.",
        {
            "rank": Number(
                "the rank chosen at the 5% level", rank, [Slip("rank misread", way, r) for r in range(4) if r != rank]
            ),
            "trace": Number(
                r"the trace statistic for the hypothesis $r \le 1$",
                tests[1] + tests[2],
                [
                    Slip(
                        "maximum eigenvalue for trace",
                        "That is one eigenvalue's term. Add the smaller one's.",
                        tests[1],
                    ),
                    Slip("all eigenvalues summed", "That tests $r = 0$. Leave out the largest eigenvalue.", sum(tests)),
                ],
            ),
            "eigenvalue": Number(
                r"the largest eigenvalue, $\hat\lambda_1$",
                largest,
                [
                    Slip("log left out", r"That is $-\log(1 - \hat\lambda_1)$. Undo the log.", tests[0] / used),
                    Slip("n for N", "The first $K$ values serve only as lags, so $N = n - K$.", 1 - exp(-tests[0] / n)),
                ],
                tolerance=0.001,
            ),
        },
        steps=[
            *(
                f"For rank {'at most ' * (r > 0)}{r}, "
                f"{tests[r]} is {'above' if r < rank else 'below'} {critical[r]:.2f}: "
                + (
                    "reject."
                    if r < rank
                    else f"stop. The rank is {rank}, and the number of common trends is {3 - rank}."
                )
                for r in range(rank + 1)
            ),
            rf"The trace statistic for $r \le 1$ is ${tests[1]} + {tests[2]} = {num(tests[1] + tests[2])}$.",
            rf"$N = {n} - {order} = {used}$, so $\hat\lambda_1 = 1 - \exp(-{tests[0]}/{used}) = {num(largest)}$.",
        ],
        printout=ca_jo_printout(tests, order),
    )


def _tied_pair(alpha: list[float], b: float, level: int, n: int, seed: int) -> np.ndarray:
    """Two series whose gap X₁ − bX₂ is corrected at the speeds α. They are rounded, to be the same on every machine."""
    path = VAR(np.eye(2) + np.outer(alpha, [1, -b])).simulate(n, seed)
    return (path + [level + 30 * b, 30]).round(2)


@drawn(
    "read",
    hints=[
        r"The row `ect1` is $\alpha$. The column under `beta` is $\beta$, with the constant last.",
        "The gap is 0 in equilibrium. The column `x.d` is the equation for the change in x, "
        "and `.dl1` is a last change.",
        r"Multiply the two equations by their weights in $\beta$ and add: "
        r"the gap has $\phi = 1 + \alpha_1 + \beta_2\alpha_2$.",
    ],
    alpha1=(-0.06, -0.08, -0.1, -0.12),
    alpha2=(0.04, 0.05, 0.06),
    b=(0.5, 0.6, 1.5, 1.8, 2),
    level=range(3, 12),
    seed=range(10**6),
)
def read_cajorls(alpha1: float, alpha2: float, b: float, level: int, seed: int) -> Task:
    data = pd.DataFrame(_tied_pair([alpha1, alpha2], b, level, 300, seed), columns=["x", "y"])
    fit = fit_vecm(data, 2)
    (_, beta2, constant), (a1, a2), carried = fit.beta["ect1"], fit.alpha["ect1"], fit.coef["x"].iloc[1:].to_numpy()
    (x, y), step = data.iloc[-1], data.diff().iloc[-1].round(2).to_numpy()
    gap, phi = x + beta2 * y + constant, 1 + a1 + beta2 * a2
    require(fit.coef.abs().min(axis=None) > 0.01 and a1 < 0 < a2 and 0.7 < phi < 0.93 and abs(gap) > 1.5 and y > 5)
    change, half_life = a1 * gap + carried @ step, log(0.5) / log(phi)
    require(abs(change) > 0.1)
    return Task(
        f"The last values were $x_n = {x}$ and $y_n = {y}$, after changes of ${step[0]}$ and ${step[1]}$.",
        {
            "equilibrium": Number(
                "the value of x that would be in equilibrium with $y_n$",
                x - gap,
                [
                    Slip(
                        "sign of the constant",
                        "Set the whole relation to 0, and move both other terms across.",
                        x - gap + 2 * constant,
                    ),
                    Slip("constant dropped", "The constant is part of the relation.", x - gap + constant),
                ],
            ),
            "change": Number(
                "the forecast of the next change in x",
                change,
                [
                    Slip("lagged changes dropped", "Add the terms in the two last changes.", a1 * gap),
                    Slip("constant dropped", "The constant is part of the gap.", change - a1 * constant),
                ],
            ),
            "half_life": Number(
                "the half-life of a gap, in steps, if the lagged changes are ignored",
                half_life,
                [
                    Slip(
                        "β taken as (1, −1)",
                        r"This gap is not the plain spread. The second speed enters with the weight $\beta_2$.",
                        log(0.5) / log(1 + a1 - a2),
                    ),
                    Slip("one speed only", "Both series close the gap.", log(0.5) / log(1 + a1)),
                ],
                tolerance=0.06,
            ),
        },
        steps=[
            f"The gap is $z = {add('x', f'{num(beta2)}y', constant)}$. With $y = {y}$ it is 0 at "
            f"$x = {num(x - gap, 2)}$, so the last gap is ${num(gap, 3)}$.",
            f"The column `x.d` gives the change ${dot([a1, *carried], [gap, *step])} = {num(change, 3)}$.",
            rf"The gap changes by $\nabla x + \beta_2\nabla y$, so $\phi = {add(1, a1, dot([beta2], [a2]))} = "
            rf"{num(phi)}$. The half-life is $\log 0.5/\log {num(phi)} = {num(half_life, 2)}$ steps.",
        ],
        printout=cajorls_printout(fit),
    )


@drawn(
    "analyse",
    hints=[
        "A large $R^2$ proves nothing here. Try `engle_granger` on each of the three pairs.",
        'Pick out a pair with, for example, `x[["a", "c"]]`. Then `fit_vecm(pair, '
        "2)` shows the relation and the speeds.",
        "The relation is printed as a gap, so the slope has the opposite sign. "
        "Set each speed against its standard error.",
    ],
    outsider="abc",
    first_adjusts=(True, False),
    b=(0.5, 0.6, 0.7, 1.4, 1.6, 1.8, 2),
    level=range(3, 12),
    seed=range(10**6),
)
def cointegration_analysis(outsider: str, first_adjusts: bool, b: float, level: int, seed: int) -> Task:
    first, second = names = [name for name in "abc" if name != outsider]
    pair = _tied_pair([-0.3, 0] if first_adjusts else [0, 0.3 / b], b, level, 400, seed)
    walk = (40 + np.random.default_rng(seed + 1).standard_normal(400).cumsum()).round(2)
    data = pd.DataFrame({first: pair[:, 0], second: pair[:, 1], outsider: walk}, range(1, 401)).sort_index(axis=1)
    require(all(adf_test(data[name], trend=False).p_value > 0.15 for name in data))
    for two in map(list, permutations("abc", 2)):  # every test in the lecture must tell the same story
        p = [test(data[two]).p_value for test in (engle_granger, phillips_ouliaris)]
        require(min(p) > 0.1 if outsider in two else max(p) < 0.02)
    require(all(johansen(data[list(two)], 2).rank == (outsider not in two) for two in combinations("abc", 2)))
    fits = [fit_vecm(data[names], p) for p in (2, 1, 3)]
    t = np.abs([fit.coef.iloc[0] / fit.se.iloc[0] for fit in fits])[:, :: 1 if first_adjusts else -1]
    slope, rough = -fits[0].beta["ect1"][second], np.polyfit(pair[:, 1], pair[:, 0], 1)[0]
    require(t[:, 0].min() > 4 and t[:, 1].max() < 1.3 and abs(rough / slope - 1) < 0.04)
    adjuster, anchor = names if first_adjusts else names[::-1]
    tied = "That series is cointegrated with another. Test each pair, and do not go by the plot or by $R^2$."
    return Task(
        "",
        {
            "outsider": Choice(
                "which series is not tied to either of the others?", outsider, dict.fromkeys(names, tied)
            ),
            "slope": Number(
                "the slope of the long-run relation, with the pair's alphabetically first series as the response",
                slope,
                [
                    Slip(
                        "β for slope",
                        "That is the weight in the gap. Set the gap to 0, and solve for the first.",
                        -slope,
                    ),
                    Slip("pair reversed", "That has the other series as the response.", 1 / slope),
                ],
                tolerance=0.06 * slope,
            ),
            "adjuster": Choice(
                "which series moves to close the gap?",
                adjuster,
                {
                    anchor: "That series' speed is within two standard errors of 0. Look along the row `ect1`.",
                    outsider: "That series is not in the relation. Fit the error-correction model to the tied pair.",
                },
            ),
        },
        steps=[
            "ADF keeps a unit root in all three series, so a regression's $t$ and $R^2$ cannot be trusted.",
            f"Engle–Granger, Phillips–Ouliaris and Johansen all find {first} and {second} cointegrated, and neither "
            f"pair with {outsider}.",
            f"`fit_vecm` gives the slope {slope:.2f}, and least squares {rough:.2f}. The simulation used {b}.",
            f"The speed of {adjuster} is {t[0, 0]:.1f} standard errors from 0, and that of {anchor} only "
            f"{t[0, 1]:.1f}. So {anchor} is the common trend, and {adjuster} follows it.",
        ],
        series=data,
    )
