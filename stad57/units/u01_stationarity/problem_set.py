"""Problem set 01p: stationarity and the ACF."""

from math import sqrt

import numpy as np
import pandas as pd

from ...analysis.correlation import acf
from ...checks.exercises import Choice, FalseStep, Milestone, Number, Slip, Step, Task, derive, drawn, prove, require
from ...plots.series import plot_series
from ...questions.formulas import dot, frac, listed, num, root, squares
from ...questions.question import several, tenths
from ...theory.arma import ARMA

SUBSTITUTED = Milestone("the model put in, so that Var or Cov holds shocks", has="W in Cov", shocks=2)

first_variance = derive(
    "X[t] = 2 W[t] - 3 W[t-1]",
    "Var(X[t]) in terms of sigma",
    [SUBSTITUTED],
    solution="""
        Var(X[t]) = Var(2 W[t] - 3 W[t-1])
        = 4 Var(W[t]) - 12 Cov(W[t], W[t-1]) + 9 Var(W[t-1])
        = 13 sigma^2
    """,
    remarks=["Each weight is squared, so a minus sign makes no difference to the variance of uncorrelated terms."],
    hints=[
        "The first line is `Var(X[t]) = Var(2 W[t] - 3 W[t-1])`. Begin the next with `=`.",
        "Multiply out as you would $(2u - 3v)^2$. A square becomes a `Var`, and a product a `Cov`.",
        "Each shock has variance `sigma^2`, and two different shocks have covariance 0.",
    ],
    slips={"minus sign not squared": "Var(X[t]) = Var(2 W[t] - 3 W[t-1])\n= 4 sigma^2 - 9 sigma^2"},
)

two_echoes = derive(
    "MA(2)",
    "gamma(1) in terms of theta1, theta2, sigma",
    [
        SUBSTITUTED,
        Milestone(
            "both values written in shocks, with no X left",
            has="Cov, theta1, theta2",
            without="X",
            shocks=2,
        ),
    ],
    solution="""
        gamma(1) = Cov(X[t+1], X[t])
        = Cov(W[t+1] + theta1 W[t] + theta2 W[t-1], W[t] + theta1 W[t-1] + theta2 W[t-2])
        = theta1 Var(W[t]) + theta1 theta2 Var(W[t-1])
        = theta1 (1 + theta2) sigma^2
    """,
    remarks=[r"Result 1.11 agrees: slide the weights $(1, \theta_1, \theta_2)$ one place along themselves."],
    hints=[
        "Start with `gamma(1) = Cov(X[t+1], X[t])`. To write `X[t+1]` in shocks, add 1 to every time in the model.",
        "Of the nine products, only those of a shock with itself survive. Which shocks are in both values?",
        "`W[t]` has the weights `theta1` and 1. `W[t-1]` has `theta2` and `theta1`. Multiply each pair, and add.",
    ],
    slips={
        "": "gamma(1) = Cov(W[t+1] + theta1 W[t] + theta2 W[t-1], W[t] + theta1 W[t-1] + theta2 W[t-2])\n"
        "= theta1 sigma^2"
    },
)

variance_of_a_mean = derive(
    "stationary; M = (X[1] + X[2] + X[3])/3",
    "Var(M) in terms of gamma(0), gamma(1), gamma(2)",
    [
        Milestone("the variance written with the X's inside it", has="X in Cov"),
        Milestone(
            "a covariance of two different X's, on its own",
            about="anything",
            has="Cov(X[1], X[3]) or sum",
        ),
    ],
    solution="""
        Var(M) = Var(X[1] + X[2] + X[3]) / 9
        = (Var(X[1]) + Var(X[2]) + Var(X[3]) + 2 Cov(X[1], X[2]) + 2 Cov(X[2], X[3]) + 2 Cov(X[1], X[3])) / 9
        = (3 gamma(0) + 4 gamma(1) + 2 gamma(2)) / 9
    """,
    remarks=[
        r"For white noise this is the familiar $\gamma(0)/3$. For an AR(1) with $\phi = 0.8$ it is $0.83\,\gamma(0)$, "
        "so the three values tell us little more than one. That is why the usual standard errors mislead."
    ],
    hints=[
        "Start with `Var(M) = Var(X[1] + X[2] + X[3]) / 9`: a constant comes out of a variance squared.",
        "Multiply out as you would $(a + b + c)^2$. There are three variances, and each pair's covariance comes twice.",
        "By stationarity, only the lag matters. Two of the pairs are 1 apart, and one is 2 apart.",
    ],
    slips={"covariance term left out": "Var(M) = Var(X[1] + X[2] + X[3]) / 9\n= 3 gamma(0) / 9"},
)

linear_is_stationary = prove(
    {
        "terms": Step(
            r"The weights have $\sum_j |\psi_j| < \infty$, so $X_t$ has a finite variance, and its means and "
            "covariances can be taken term by term."
        ),
        "mean": Step(r"Term by term, $E[X_t] = \mu + \sum_j \psi_j E[W_{t-j}] = \mu$.", after="terms"),
        "double": Step(
            r"Term by term, $\operatorname{Cov}(X_{t+h}, X_t) = \sum_j \sum_k \psi_j \psi_k "
            r"\operatorname{Cov}(W_{t+h-k}, W_{t-j})$.",
            after="terms",
        ),
        "shared": Step(
            r"For white noise, $\operatorname{Cov}(W_{t+h-k}, W_{t-j})$ is $\sigma^2$ if $k = j + h$, and otherwise 0."
        ),
        "single": Step(r"So the double sum shrinks to $\sigma^2 \sum_j \psi_j \psi_{j+h}$.", after="double shared"),
        "done": Step(
            "Neither the mean nor the covariance that we found involves $t$, so $X_t$ is stationary.", "mean single"
        ),
        "matched the indexes, not the times": FalseStep(
            r"For white noise, $\operatorname{Cov}(W_{t+h-k}, W_{t-j})$ is $\sigma^2$ if $k = j$, and otherwise 0.",
            "Two shocks are the same when their times are equal. Solve $t + h - k = t - j$ for $k$.",
        ),
        "took white noise as iid": FalseStep(
            "White noise is independent and identically distributed, so $X_t$ is strictly stationary.",
            "White noise need only be uncorrelated, with a constant mean and variance. It may be dependent, and its "
            "distribution may change.",
        ),
    },
    hints=[
        "Stationarity asks for two things, one about the mean and one about the covariances. The last step has both.",
        "Before anything is done term by term, a step must say why that is allowed.",
        "Six steps are true. Two steps differ only in the condition on $k$: when are the two shocks' times equal?",
    ],
)


@drawn(
    "hand",
    hints=[
        "Find the mean, and write the six deviations from it in a row.",
        "For lag $h$, multiply each deviation by the one $h$ places later, and add.",
        r"Divide every sum by 6, however many products it has. Then $\hat\rho(h) = \hat\gamma(h)/\hat\gamma(0)$.",
    ],
    mean=range(6, 16),
    first=several(5, (-4, -3, -2, -1, 1, 2, 3, 4)),
)
def correlations_by_hand(mean: int, first: list[int]) -> Task:
    d = [*first, -sum(first)]
    x = [mean + value for value in d]
    sums, raw = ([int(np.dot(v[h:], v[: 6 - h])) for h in range(3)] for v in (d, x))
    require(0 < abs(d[-1]) < 5 and min(map(abs, sums)) >= 4)
    divisor = "Divide by $n$ at every lag, however many products there are."
    centre = "Subtract the mean from every value before you multiply."
    return Task(
        f"A series has the six values {listed(x)}.",
        {
            "gamma0": Number(
                r"$\hat\gamma(0)$",
                sums[0] / 6,
                [Slip("divisor n − 1", divisor, sums[0] / 5), Slip("mean not removed", centre, raw[0] / 6)],
            ),
            "gamma1": Number(
                r"$\hat\gamma(1)$",
                sums[1] / 6,
                [Slip("divisor n − h", divisor, sums[1] / 5), Slip("mean not removed", centre, raw[1] / 6)],
            ),
            "rho2": Number(
                r"$\hat\rho(2)$",
                sums[2] / sums[0],
                [
                    Slip("divisor n − h", divisor, 1.5 * sums[2] / sums[0]),
                    Slip("γ for ρ", r"That is $\hat\gamma(2)$. Divide it by $\hat\gamma(0)$.", sums[2] / 6),
                ],
            ),
        },
        steps=[
            f"The mean is {mean}, so the deviations are {listed(d)}.",
            rf"$\hat\gamma(0) = {frac(squares(d), 6)} = {num(sums[0] / 6)}$.",
            rf"$\hat\gamma(1) = {frac(dot(d[:-1], d[1:]), 6)} = {num(sums[1] / 6)}$.",
            rf"At lag 2 the products add up to ${dot(d[:-2], d[2:])} = {sums[2]}$. The divisor 6 cancels in the ratio, "
            rf"so $\hat\rho(2) = {frac(sums[2], sums[0])} = {num(sums[2] / sums[0])}$.",
        ],
    )


@drawn(
    "hand",
    hints=[
        r"Write $Y_t = W_1 + \dots + W_t + V_t$. Which of these does it share with the earlier value?",
        "The errors of measurement add to each variance. Two different times share none of them.",
        "Divide the covariance by the square root of the product of the two variances, which are not equal.",
    ],
    s=range(2, 8),
    gap=range(3, 10),
    sigma2=(2, 3, 4, 5),
    error=(6, 7, 8, 9),
)
def noisy_walk_by_hand(s: int, gap: int, sigma2: int, error: int) -> Task:
    t, shared = s + gap, s * sigma2
    early, late = shared + error, t * sigma2 + error
    rho = shared / sqrt(early * late)
    return Task(
        rf"A random walk $X_t$ starts at $X_0 = 0$, and its shocks have variance $\sigma^2 = {sigma2}$. We observe "
        f"$Y_t = X_t + V_t$. The error $V_t$ is white noise of variance {error}, uncorrelated with every shock.",
        {
            "variance": Number(
                f"the variance of $Y_{{{t}}}$",
                late,
                [
                    Slip("error left out", "That is the walk's variance. Add the error's.", late - error),
                    Slip(
                        "errors piled up", "Only the walk adds up its past. $Y_t$ has one error.", t * (sigma2 + error)
                    ),
                ],
            ),
            "covariance": Number(
                f"the covariance of $Y_{{{s}}}$ and $Y_{{{t}}}$",
                shared,
                [
                    Slip("error shared", "Errors at different times are uncorrelated, so they add nothing.", early),
                    Slip("later time used", "They share only the shocks up to the earlier time.", t * sigma2),
                ],
            ),
            "correlation": Number(
                "their correlation",
                rho,
                [
                    Slip(
                        "one variance used", "The two variances differ. Use the root of their product.", shared / late
                    ),
                    Slip("error left out", "That is the walk's correlation. Use the variances of $Y$.", sqrt(s / t)),
                ],
            ),
        },
        steps=[
            f"$Y_{{{t}}}$ holds {t} shocks and one error, so its variance is ${t}({sigma2}) + {error} = {late}$. In "
            f"the same way, that of $Y_{{{s}}}$ is {early}.",
            f"They share the first {s} shocks and no error, so the covariance is ${s}({sigma2}) = {shared}$.",
            f"The correlation is ${frac(shared, root(f'{early}({late})'))} = {num(rho)}$.",
        ],
    )


STEADY, LEVEL, SPREAD = "stationary", "mean", "variance"
SIGNS = {
    STEADY: "Cover half of the path, and then the other half. Would the two have the same level and the same spread?",
    LEVEL: "Imagine a curve through the middle of the path. Does it really move, by more than the swings about it?",
    SPREAD: "Compare the size of the swings near the start with that near the end. Do they really differ?",
}


@drawn(
    "read",
    hints=[
        "A stationary path may be smooth or jagged. What matters is whether each stretch looks like every other.",
        "Look for a level that climbs, falls or jumps, and then for swings that grow or shrink.",
    ],
    omitted=range(4),
    direction=(-1, 1),
    seed=range(10**6),
)
def read_paths(omitted: int, direction: int, seed: int) -> Task:
    rng, time = np.random.default_rng(seed), np.linspace(-1, 1, 300)[::direction]
    w = rng.normal(size=(5, 300))
    kinds = [
        (ARMA([0.6]).respond(w[0]), STEADY, r"is an AR(1) with $\phi = 0.6$. Its runs are short, about a fixed level"),
        (ARMA([-0.6]).respond(w[1]), STEADY, r"is an AR(1) with $\phi = -0.6$: jagged, but alike throughout"),
        (3 * time + w[2], LEVEL, "is a line plus noise. Its spread is steady, but its mean moves"),
        (
            2 * np.sign(time - rng.uniform(-0.4, 0.4)) + w[3],
            LEVEL,
            "is noise about a level that jumps. Each part is steady, but the whole is not",
        ),
        (3**time * w[4], SPREAD, "is noise whose size changes. Its mean is 0 throughout, but its variance moves"),
    ]
    for path, *_ in kinds[:2]:
        thirds = path.reshape(3, -1)
        require(np.ptp(thirds.mean(axis=1)) < 0.35 and np.ptp(np.log(thirds.std(axis=1))) < 0.15)
    shown = dict(zip("ABCD", (kinds[i] for i in rng.permutation(5) if i != omitted), strict=True))
    return Task(
        'For each path, answer `"stationary"` if it could well come from a stationary process. Otherwise name the '
        'moment that plainly changes with time, `"mean"` or `"variance"`.',
        {name: Choice(f"path {name}.", kind, SIGNS) for name, (_, kind, _) in shown.items()},
        steps=[f"Path {name} {story}." for name, (*_, story) in shown.items()],
        figure=lambda: plot_series(*(path for path, *_ in shown.values()), labels=list(shown)),
    )


@drawn(
    "analyse",
    hints=[
        '`plot_acfs(x)` shows all three ACFs. `plot_acfs(x**2)` shows the squares\', and `x["a"]` is one series.',
        "One ACF has a clear spike at lag 1. The other two series are told apart by their squares.",
        r"With $r = \hat\rho(1)$, rewrite $r = \theta/(1 + \theta^2)$ as the quadratic $r\theta^2 - \theta + r = 0$.",
    ],
    theta=tenths(-0.6, -0.4) + tenths(0.4, 0.6),
    seed=range(10**6),
)
def three_noises(theta: float, seed: int) -> Task:
    rng = np.random.default_rng(seed)
    z, (iid, dependent, ma) = rng.normal(size=(3, 1001)), map(str, rng.permutation(list("abc")))
    made = {iid: z[0, 1:], dependent: z[1, 1:] * z[1, :-1], ma: (z[2, 1:] + theta * z[2, :-1]) / sqrt(1 + theta**2)}
    made = {name: values.round(3) for name, values in sorted(made.items())}
    r, band, square = acf(made[ma], 1)[1], 2 / sqrt(1000), acf(made[dependent] ** 2, 1)[1]
    for values in (made[iid], made[iid] ** 2, made[dependent]):
        found = np.abs(acf(values, 10)[1:])
        require(found[0] < 0.7 * band and found.max() < 1.2 * band)
    require(0.3 < abs(r) < 0.45 and square > 0.2)
    estimate = (1 - sqrt(1 - 4 * r**2)) / (2 * r)
    signs = {
        iid: "In that series, neither the values nor their squares are correlated.",
        dependent: "That series has a flat ACF, but look at the ACF of its squares.",
        ma: "That series has a clear spike in its own ACF, so it is not white noise.",
    }
    return Task(
        "",
        {
            "iid": Choice("which series could be iid?", iid, signs),
            "dependent": Choice("which looks like white noise, but is not independent?", dependent, signs),
            "rho1": Number(r"$\hat\rho(1)$ of the remaining series, the MA(1), to three decimals", r),
            "theta": Number(
                r"the $\theta$ between −1 and 1 whose MA(1) has that $\rho(1)$",
                estimate,
                [
                    Slip("ρ for θ", r"That is $\rho(1)$, which equals $\theta/(1 + \theta^2)$. Solve for $\theta$.", r),
                    Slip(
                        "other root", "That root gives the same ACF, but take the one between −1 and 1.", 1 / estimate
                    ),
                ],
                tolerance=0.015,
            ),
        },
        steps=[
            rf"The band is $\pm 2/\sqrt{{1000}} = \pm {num(band, 3)}$. Only series {ma} goes far outside it, with "
            rf"$\hat\rho(1) = {num(r, 3)}$. So that is the MA(1).",
            f"The squares of series {dependent} have correlation {square:.2f} at lag 1, so its values are dependent. "
            f"Those of series {iid} show nothing. It could be iid, though no plot can prove that.",
            rf"With $r = \hat\rho(1)$, solve $r\theta^2 - \theta + r = 0$. The root between −1 and 1 is "
            rf"$(1 - \sqrt{{1 - 4r^2}})/(2r) = {num(estimate, 3)}$. The series was simulated with $\theta = {theta}$.",
        ],
        series=pd.DataFrame(made, pd.RangeIndex(1, 1001)),
    )
