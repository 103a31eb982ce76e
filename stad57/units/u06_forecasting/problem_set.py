"""Problem set 06p: forecasting."""

from collections.abc import Mapping
from math import sqrt

import numpy as np

from ...checks.exercises import (
    Choice,
    FalseStep,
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
from ...checks.exercises.printouts import places_for
from ...core.arguments import Array
from ...questions.formulas import add, arma, dot, frac, listed, num, par, root, signed
from ...questions.question import VARIANCES, several, tenths
from ...theory.arma import ARMA

arma11_two_steps = derive(
    model="ARMA(1,1)",
    goal="P[n](X[n+2]) in terms of phi, theta, X[n], W[n]",
    milestones=[
        Milestone(
            "the model put inside a forecast", about="P[n](X[n+1]), P[n](X[n+2])", has="W[n+1] in P or W[n+2] in P"
        ),
        Milestone(
            "the future shocks forecast by 0",
            about="P[n](X[n+1]), P[n](X[n+2])",
            has="X[n], W[n]",
            without="W[n+1], W[n+2]",
        ),
    ],
    solution="""
        P[n](X[n+1]) = P[n](phi X[n] + W[n+1] + theta W[n])
        = phi X[n] + theta W[n]  # only W[n+1] is in the future
        P[n](X[n+2]) = P[n](phi X[n+1] + W[n+2] + theta W[n+1])
        = phi P[n](X[n+1])  # now both shocks are
        = phi^2 X[n] + phi theta W[n]
    """,
    hints=[
        "Start one step ahead. Write the model at time $n + 1$, inside `P[n](...)`.",
        "A value or a shock up to time $n$ is known, and stays. A later shock is forecast by 0.",
        r"At time $n + 2$ both shocks are in the future, so only $\phi$ times the one-step forecast is left.",
    ],
    slips={
        "future shock kept": "P[n](X[n+1]) = phi X[n] + W[n+1] + theta W[n]",
        "known shock dropped from a forecast": "P[n](phi X[n] + W[n+1] + theta W[n]) = phi X[n]",
        "sign of theta": "P[n](X[n+1]) = phi X[n] - theta W[n]",
    },
    remarks=[r"Every later step multiplies by $\phi$ again, so $\tilde X_{n+m} = \phi^{m-1}(\phi X_n + \theta W_n)$."],
)

arma11_two_step_error = derive(
    model="ARMA(1,1)",
    goal="Var(X[n+2] - P[n](X[n+2])) in terms of phi, theta, sigma",
    milestones=[
        Milestone("the one-step error written in shocks", about="X[n+1] - P[n](X[n+1])", has="W[n+1]", without="X"),
        Milestone(
            "the two-step error written in shocks",
            about="X[n+2] - P[n](X[n+2]), Var(X[n+2] - P[n](X[n+2]))",
            has="W[n+1], W[n+2]",
            without="X",
        ),
    ],
    solution="""
        X[n+1] - P[n](X[n+1]) = W[n+1]
        X[n+2] - P[n](X[n+2]) = phi (X[n+1] - P[n](X[n+1])) + W[n+2] + theta W[n+1]
        = phi W[n+1] + W[n+2] + theta W[n+1]
        = W[n+2] + (phi + theta) W[n+1]
        Var(X[n+2] - P[n](X[n+2])) = Var(W[n+2]) + (phi + theta)^2 Var(W[n+1])
        = sigma^2 (1 + (phi + theta)^2)
    """,
    hints=[
        r"Write the model at time $n + 2$, and subtract the forecast, which is $\phi P_n(X_{n+1})$.",
        r"The one-step error, $X_{n+1} - P_n(X_{n+1})$, is just $W_{n+1}$.",
        r"$W_{n+1}$ now appears twice. Gather its two weights before you square.",
    ],
    slips={"constant not squared": "Var(W[n+2] + (phi + theta) W[n+1]) = sigma^2 + (phi + theta) sigma^2"},
    remarks=[
        r"The weight $\phi + \theta$ is $\psi_1$: the shock $W_{n+1}$ arrives by two roads, "
        r"through $X_{n+1}$ and directly."
    ],
)

arma11_truncated_forecast = derive(
    model="ARMA(1,1); n = 3",
    goal="X~[4] in terms of phi, theta, X[1], X[2], X[3]",
    milestones=[
        Milestone("the second residual", about="W~[2]", has="X[2]"),
        Milestone("the third residual", about="W~[3]", has="X[3]"),
    ],
    solution="""
        W~[1] = X[1]
        W~[2] = X[2] - phi X[1] - theta W~[1]
        = X[2] - (phi + theta) X[1]
        W~[3] = X[3] - phi X[2] - theta W~[2]
        = X[3] - (phi + theta) X[2] + theta (phi + theta) X[1]
        X~[4] = phi X[3] + theta W~[3]
        = (phi + theta) (X[3] - theta X[2] + theta^2 X[1])
    """,
    hints=[
        r"Everything before time 1 is 0, so $\tilde w_1 = X_1$.",
        r"$\tilde w_t = X_t - \phi X_{t-1} - \theta\tilde w_{t-1}$. Put each residual into the next, "
        r"and watch for $\phi + \theta$.",
        r"The forecast is problem 1's, with a residual for the shock: $\phi X_3 + \theta\tilde w_3$.",
    ],
    slips={"sign of theta": "W~[2] = X[2] - phi X[1] + theta W~[1]"},
    remarks=[
        r"The weight at lag $j$ is $(\phi + \theta)(-\theta)^{j-1}$, which is $-\pi_j$. So the recursion and the $\pi$ "
        r"form agree. With $\phi = 0.9$ and $\theta = -0.5$ these are the lecture's 0.4, 0.2 and 0.1."
    ],
)

arma11_truncation_error = derive(
    model="ARMA(1,1); n = 3",
    goal="Var(X[4] - X~[4]) in terms of phi, theta, sigma, gamma(0)",
    milestones=[
        Milestone(
            "a gap between shock and residual, traced back to time 0",
            about="W[1] - W~[1], W[2] - W~[2], W[3] - W~[3], W~[1] - W[1], W~[2] - W[2], W~[3] - W[3], X[4] - X~[4], "
            "Var(X[4] - X~[4])",
            has="X[0] or W[0] or W[1]",
        ),
        Milestone(
            "the error split into the new shock and that gap", about="X[4] - X~[4], Var(X[4] - X~[4])", has="W[4]"
        ),
    ],
    solution="""
        W[1] - W~[1] = -(phi X[0] + theta W[0])
        W[3] - W~[3] = -theta (W[2] - W~[2]) = theta^2 (W[1] - W~[1])
        X[4] - X~[4] = W[4] + theta (W[3] - W~[3])
        = W[4] - theta^3 (phi X[0] + theta W[0])
        Var(phi X[0] + theta W[0]) = phi^2 gamma(0) + 2 phi theta sigma^2 + theta^2 sigma^2
        = gamma(0) - sigma^2  # it is X[1] without its newest shock
        Var(X[4] - X~[4]) = sigma^2 + theta^6 (gamma(0) - sigma^2)
    """,
    hints=[
        r"Follow the lecture's MA(1). The model gives $W_1 = X_1 - \phi X_0 - \theta W_0$, while $\tilde w_1 = X_1$.",
        r"From time 2 on, the terms in $X$ cancel, so each step multiplies the gap by $-\theta$. The error is "
        r"$W_4 + \theta(W_3 - \tilde w_3)$.",
        r"$W_4$ is uncorrelated with time 0. But $X_0$ contains $W_0$, so $\operatorname{Cov}(X_0, W_0) = \sigma^2$.",
    ],
    slips={"shock taken as uncorrelated": "Var(phi X[0] + theta W[0]) = phi^2 gamma(0) + theta^2 sigma^2"},
    remarks=[
        r"From $n$ values the power is $\theta^{2n}$. So the quoted MSE, $\sigma^2$, is too small, by an amount that "
        r"fades quickly unless $|\theta|$ is near 1. At $\phi = 0$ this is the lecture's $\sigma^2(1 + \theta^{2n+2})$."
    ],
)

exact_mse_limit = prove(
    {
        "upper": Step(
            r"The constant 0 is a linear predictor, with MSE $\gamma(0)$. The best does no worse, "
            r"so $Q_m \le \gamma(0)$."
        ),
        "among": Step(r"A linear function of $X_1, \dots, X_n$ is also a linear function of the infinite past."),
        "lower": Step(
            r"So the exact forecast cannot beat $\tilde X_{n+m}$, which gives "
            r"$Q_m \ge \sigma^2 \sum_{j=0}^{m-1} \psi_j^2$.",
            after="among",
        ),
        "variance": Step(
            r"By causality, $X_t = \sum_j \psi_j W_{t-j}$, whose variance is $\sigma^2 \sum_{j=0}^{\infty} \psi_j^2$."
        ),
        "limit": Step(
            r"That series converges, so its partial sums $\sigma^2 \sum_{j=0}^{m-1} \psi_j^2$ tend to $\gamma(0)$.",
            "variance",
        ),
        "squeeze": Step(
            r"$Q_m$ lies between two bounds with the same limit, so $Q_m \to \gamma(0)$.", "upper lower limit"
        ),
        "took the exact MSE for the infinite-past one": FalseStep(
            r"The error of the exact forecast holds only shocks after time $n$, "
            r"so $Q_m = \sigma^2 \sum_{j=0}^{m-1} \psi_j^2$.",
            r"From $n$ values the past shocks are not quite known, so they are in the error too. For an MA(1) with "
            r"$n = 1$, $Q_1 = \gamma(0)(1 - \rho(1)^2)$, which is more than $\sigma^2$.",
        ),
        "let the error itself vanish": FalseStep(
            r"The weights $\psi_j$ tend to 0, so the forecast's error tends to 0.",
            r"The newest shock in the error always has the weight $\psi_0 = 1$. It is the forecast that tends to 0.",
        ),
    },
    hints=[
        "There is no handy formula for $Q_m$, so trap it. Which predictor is no better than the exact one? "
        "Which is no worse?",
        "There are three strands, in any order: an upper bound, a lower bound, and the limit of the lower bound.",
        "Six steps are true. Two strands take two steps each, and the last step joins all three.",
    ],
)


@drawn(
    "hand",
    hints=[
        "Subtract the mean from the three values. Then make the lecture's table, with a column for the residuals.",
        r"$\tilde w_t = d_t - \phi d_{t-1} - \theta\tilde w_{t-1}$, from zeros. "
        r"One step ahead is $\phi d_3 + \theta\tilde w_3$.",
        r"The second step has no residual in it. Its MSE is $\sigma^2(1 + \psi_1^2)$, with $\psi_1 = \phi + \theta$.",
    ],
    phi=tenths(-0.9, -0.4) + tenths(0.4, 0.9),
    theta=tenths(-0.8, -0.3) + tenths(0.3, 0.8),
    sigma2=VARIANCES,
    mu=range(10, 40),
    d=several(3, (-4, -3, -2, 2, 3, 4)),
)
def arma11_forecast_by_hand(phi: float, theta: float, sigma2: int, mu: int, d: list[int]) -> Task:
    require(abs(phi + theta) > 0.35)
    w, flipped = ARMA([phi], [theta]).residuals(d), ARMA([phi], [-theta]).residuals(d)
    x, first = [mu + value for value in d], phi * d[2] + theta * w[2]
    mse = sigma2 * (1 + (phi + theta) ** 2)
    return Task(
        rf"A series has the mean {mu}, and its deviations from that follow ${arma([phi], [theta])}$, with "
        rf"$\sigma^2 = {sigma2}$. Its values at times 1, 2 and 3 are {listed(x)}. Use the truncated recursion.",
        {
            "residual": Number(
                r"the last truncated residual, $\tilde w_3$",
                w[2],
                [
                    Slip(
                        "θ added in the residuals",
                        r"Solving the model for $W_t$ subtracts the $\theta$ term.",
                        flipped[2],
                    ),
                    Slip("θ left out", r"Subtract $\theta$ times the residual before, too.", d[2] - phi * d[1]),
                    Slip(
                        "mean not removed",
                        "Subtract the mean from every value first.",
                        ARMA([phi], [theta]).residuals(x)[2],
                    ),
                ],
            ),
            "forecast": Number(
                "the forecast of the series at time 5",
                mu + phi * first,
                [
                    Slip("one step short", "That is the forecast for time 4. Take one more step.", mu + first),
                    Slip(
                        "residual used twice",
                        "The second step needs the shock at time 4, which is in the future and is forecast by 0.",
                        mu + phi * first + theta * w[2],
                    ),
                    Slip("θ left out", r"The first step has the term $\theta\tilde w_3$.", mu + phi**2 * d[2]),
                    Slip("mean not added back", "That is the distance from the mean. Add the mean back.", phi * first),
                ],
                tolerance=0.02,
            ),
            "margin": Number(
                "half the width of its 95% prediction interval (use 1.96)",
                1.96 * sqrt(mse),
                [
                    Slip("MSE for s.e.", "The standard error is the square root of the MSE.", 1.96 * mse),
                    Slip("one-step error", "Two steps ahead, the error holds two shocks.", 1.96 * sqrt(sigma2)),
                    Slip("φ for ψ₁", r"With an MA part, $\psi_1 = \phi + \theta$.", 1.96 * sqrt(sigma2 * (1 + phi**2))),
                ],
            ),
        },
        steps=[
            rf"The deviations from the mean are {listed(d)}. Starting from zeros, $\tilde w_1 = {d[0]}$.",
            *(
                rf"$\tilde w_{t + 1} = {add(d[t], dot([-phi, -theta], [d[t - 1], w[t - 1]]))} = {num(w[t])}$."
                for t in (1, 2)
            ),
            f"The deviation at time 4 is forecast by ${dot([phi, theta], [d[2], w[2]])} = {num(first)}$.",
            f"At time 5 only the AR part is left, so the forecast is "
            f"${add(mu, dot([phi], [first]))} = {num(mu + phi * first)}$.",
            rf"$\psi_1 = \phi + \theta = {num(phi + theta)}$, so the MSE is "
            rf"${sigma2}(1 + {par(phi + theta)}^2) = {num(mse)}$, "
            f"and the margin is $1.96{root(mse)} = {num(1.96 * sqrt(mse))}$.",
        ],
    )


@drawn(
    "hand",
    hints=[
        r"Match powers of $z$ in $(1 + \theta_1 z + \theta_2 z^2)(1 + \pi_1 z + \pi_2 z^2 + \cdots) = 1$.",
        r"$\pi_1 = -\theta_1$, and after that $\pi_j = -\theta_1\pi_{j-1} - \theta_2\pi_{j-2}$, with $\pi_0 = 1$.",
        r"The first forecast is $-(\pi_1 x_3 + \pi_2 x_2 + \pi_3 x_1)$. For the second, put it in front of the data.",
    ],
    theta1=tenths(-0.9, -0.3) + tenths(0.3, 0.9),
    theta2=tenths(-0.6, -0.2) + tenths(0.2, 0.6),
    x=several(3, (-5, -4, -3, -2, 2, 3, 4, 5)),
)
def forecast_from_pi_weights(theta1: float, theta2: float, x: list[int]) -> Task:
    require(abs(theta1) < 0.95 + theta2)
    pi, newest = ARMA(theta=[theta1, theta2]).pi(4), x[::-1]
    require(np.abs(pi).min() > 0.05)
    first = float(-pi[1:4] @ newest)
    second = float(-pi[1:] @ [first, *newest])
    minus = r"Moving the sum to the other side of $W_t = \sum \pi_j X_{t-j}$ gives it a minus sign."
    return Task(
        f"The invertible MA(2) ${arma([], [theta1, theta2])}$ has the values {listed(x)} at times 1, 2 and 3. Forecast "
        r"it from its $\pi$ weights, truncating where the data run out.",
        {
            "pi3": Number(
                r"$\pi_3$, in $W_t = \sum_j \pi_j X_{t-j}$",
                pi[3],
                [
                    Slip(
                        "θ₂ left out",
                        r"Each weight depends on the two before it, through $\theta_1$ and $\theta_2$.",
                        -(theta1**3),
                    )
                ],
            ),
            "first": Number(
                r"the forecast $\tilde X_4^3$",
                first,
                [
                    Slip("minus sign lost", minus, -first),
                    Slip("weights reversed", r"$\pi_1$ goes with the newest value.", -pi[1:4] @ x),
                    Slip(
                        "values for shocks",
                        r"The $\theta$ weights go with shocks. Values take the $\pi$ weights.",
                        theta1 * x[2] + theta2 * x[1],
                    ),
                ],
            ),
            "second": Number(
                r"the forecast $\tilde X_5^3$",
                second,
                [
                    Slip(
                        "first forecast left out",
                        r"The unknown $X_4$ is replaced by its forecast, and not by 0.",
                        -pi[2:] @ newest,
                    ),
                    Slip(
                        "sum stopped early",
                        r"The sum now has four terms: $x_1$ takes the weight $-\pi_4$.",
                        second + pi[4] * x[0],
                    ),
                ],
            ),
        },
        steps=[
            rf"Matching powers gives $\pi_1 = {num(pi[1])}$, and then "
            rf"$\pi_j = {num(-theta1)}\pi_{{j-1}} {signed(-theta2)}\pi_{{j-2}}$. "
            rf"So $\pi_2$, $\pi_3$ and $\pi_4$ are {listed(pi[2:])}.",
            rf"Change their signs, and take the newest value first: "
            rf"$\tilde X_4^3 = {dot(-pi[1:4], newest)} = {num(first)}$.",
            rf"That forecast joins the data: $\tilde X_5^3 = {dot(-pi[1:], [first, *newest])} = {num(second)}$.",
            rf"As a check, the recursion gives $\tilde w_3 = {num(second / theta2)}$, "
            rf"and $\theta_2\tilde w_3$ is the same.",
        ],
    )


def predict_printout(columns: Mapping[str, Array], start: int) -> str:
    """What R's `predict` prints for a few steps of an undated series. Every number gets seven significant digits."""
    blocks = []
    for name, values in columns.items():
        cells = [f"{value:.{places_for(values, 7)}f}" for value in values]
        row = " ".join(cell.rjust(max(map(len, cells))) for cell in cells)
        blocks.append(
            f"${name}\nTime Series:\nStart = {start}\nEnd = {start + len(cells) - 1}\nFrequency = 1\n[1] {row}"
        )
    return "\n\n".join(blocks)


@drawn(
    "read",
    hints=[
        "`pred` holds the forecasts, and `se` their standard errors. One step ahead, the error is a single shock.",
        r"In an AR(1), each step multiplies the forecast's distance from the mean by $\phi$.",
        r"Far ahead the MSE is $\gamma(0) = \sigma^2/(1 - \phi^2)$. For the band, share 5% among four intervals, "
        r"each with two tails.",
    ],
    phi=lambda rng: rng.choice((-1, 1)) * rng.uniform(0.55, 0.85),
    sigma=lambda rng: rng.uniform(1.5, 4),
    mu=range(30, 80),
    last=(-9, -8, -7, -6, 6, 7, 8, 9),
)
def read_predict(phi: float, sigma: float, mu: int, last: int) -> Task:
    forecast = ARMA([phi], sigma2=sigma**2, mean=mu).forecast([mu + last], 4, method="truncated")
    pred, se, spread = np.asarray(forecast.mean), np.asarray(forecast.se), sigma / sqrt(1 - phi**2)
    return Task(
        f"R forecast an AR(1) with the mean {mu} from 200 values, by `predict(fit, n.ahead = 4)`. You may need these "
        "normal quantiles: $z_{0.975} = 1.960$, $z_{0.9875} = 2.241$ and $z_{0.99375} = 2.498$.",
        {
            "sigma2": Number(
                r"the noise variance $\sigma^2$",
                sigma**2,
                [Slip("s.e. for variance", "R prints standard errors. Square the first one.", sigma)],
            ),
            "phi": Number(
                r"the coefficient $\phi$",
                phi,
                [
                    Slip(
                        "mean not removed",
                        r"It is the distance from the mean that is multiplied by $\phi$.",
                        pred[1] / pred[0],
                    )
                ],
            ),
            "far_se": Number(
                "the value that the standard error approaches, far ahead",
                spread,
                [
                    Slip(
                        "MSE for s.e.", r"That is $\gamma(0)$, the limit of the MSE. Take its square root.", spread**2
                    ),
                    Slip("last s.e. for limit", "The standard error is still growing at step 4.", se[3]),
                ],
                tolerance=0.02,
            ),
            "upper": Number(
                "the upper limit at time 203 of a Bonferroni band that holds all four values with "
                "probability at least 95%",
                pred[2] + 2.498 * se[2],
                [
                    Slip(
                        "single interval",
                        "That interval is for one value alone. Share the 5% among the four.",
                        pred[2] + 1.96 * se[2],
                    ),
                    Slip(
                        "one tail",
                        "Each interval may miss 1.25% of the time, which is 0.625% in each tail.",
                        pred[2] + 2.241 * se[2],
                    ),
                ],
                tolerance=0.05,
            ),
        },
        steps=[
            rf"One step ahead the error is one shock, so $\sigma^2 = {num(se[0])}^2 = {num(sigma**2, 3)}$.",
            f"The first two forecasts lie {listed(pred[:2] - mu)} from the mean, and the ratio of those is "
            rf"$\phi = {num(phi, 3)}$. The standard errors agree: the second is $\sigma\sqrt{{1 + \phi^2}}$.",
            rf"The MSE tends to $\gamma(0)$, so the standard error tends to "
            rf"${root(frac(sigma**2, f'1 - {par(phi)}^2'))} = {num(spread, 3)}$.",
            "Each of the eight tails gets $0.05/8 = 0.00625$. Time 203 is the third step, so the limit is "
            f"${num(pred[2])} + 2.498({num(se[2])}) = {num(pred[2] + 2.498 * se[2], 2)}$.",
        ],
        printout=predict_printout({"pred": pred, "se": se}, start=201),
    )


# For each verdict on the intervals: the true noise variance over the stated one, and coverages that leave no doubt.
VERDICTS = {"too narrow": (2.5, 0.7, 0.85), "about right": (1, 0.94, 0.96), "too wide": (0.35, 0.995, 1)}


@drawn(
    "analyse",
    hints=[
        "Build each model as `ARMA(phi=[...], theta=[...], mean=...)`. Its one-step errors are `e = "
        "model.residuals(x)`.",
        "`np.mean(e**2)` is the mean squared error. The best model has the least.",
        r"An interval holds its value when the error is within $1.96\sigma$ of 0. "
        r"`np.mean(np.abs(e) <= limit)` is the share.",
    ],
    pairs=lambda rng: rng.sample([(0.8, 0.5), (0.9, -0.4), (0.3, 0.7), (0.5, 0.2), (-0.4, 0.8), (-0.6, -0.3)], 3),
    right=tuple("ABC"),
    verdict=list(VERDICTS),
    sigma2=(4, 9, 16),
    mu=range(20, 80),
    seed=range(10**6),
)
def try_three_forecasters(
    pairs: list[tuple[float, float]], right: str, verdict: str, sigma2: int, mu: int, seed: int
) -> Task:
    models = {name: ARMA([phi], [theta], mean=mu) for name, (phi, theta) in zip("ABC", pairs, strict=True)}
    ratio, low, high = VERDICTS[verdict]
    x = simulate(ARMA(models[right].phi, models[right].theta, sigma2=ratio * sigma2, mean=mu), 400, seed)
    errors = {name: np.asarray(model.residuals(x)) for name, model in models.items()}
    mse = {name: float(np.mean(e**2)) for name, e in errors.items()}
    limit = 1.96 * sqrt(sigma2)
    coverage = float(np.mean(np.abs(errors[right]) <= limit))
    require(low <= coverage <= high and sorted(mse.values())[1] > 1.15 * mse[right])
    require(abs(np.mean(errors[right][5:] ** 2) / mse[right] - 1) < 0.015)  # leaving out the start is fair too
    offered = [
        rf"{name}: $\phi = {phi}$ and $\theta = {theta}$." for name, (phi, theta) in zip("ABC", pairs, strict=True)
    ]
    return Task(
        "\n".join(
            [
                rf"Three ARMA(1,1) models are on offer. All have the mean {mu}, "
                rf"and all claim that $\sigma^2 = {sigma2}$.",
                *offered,
            ]
        ),
        {
            "best": Choice(
                "which model forecasts best, one step ahead?",
                right,
                dict.fromkeys(models, "Another has a lower mean squared error. Did you give each model its mean?"),
            ),
            "mse": Number(
                "the mean square of that model's one-step errors",
                mse[right],
                [Slip("root taken", "That is the root mean square. Leave it squared.", sqrt(mse[right]))],
                tolerance=0.025 * mse[right],
            ),
            "coverage": Number(
                r"the share of the values, from 0 to 1, inside its 95% one-step intervals, with the claimed $\sigma^2$",
                coverage,
                [
                    Slip("misses for hits", "That is the share outside the intervals.", 1 - coverage),
                    Slip("percentage for share", "Give a share, such as 0.25, and not a percentage.", 100 * coverage),
                ],
                tolerance=0.012,
            ),
            "intervals": Choice(
                "what do you make of those intervals?",
                verdict,
                {
                    "too narrow": "Intervals that are too narrow hold clearly fewer than 95% of the values.",
                    "about right": "With 400 values, honest intervals hold between about 93% and 97% of them.",
                    "too wide": "Intervals that are too wide hold clearly more than 95% of the values.",
                },
            ),
        },
        steps=[
            f"The mean squares of `model.residuals(x)` for A, B and C are {listed(mse.values(), 2)}, "
            f"so {right} is the best.",
            f"Each one-step interval reaches $1.96{root(sigma2)} = {num(limit)}$ each way, and a share of "
            f"{num(coverage)} of the errors are that small. So the intervals are {verdict}.",
            rf"The mean squared error says the same: it is {num(mse[right], 2)}, "
            rf"against the claimed $\sigma^2 = {sigma2}$. "
            r"The coefficients set the forecasts and $\sigma^2$ sets the widths, so each needs its own test.",
        ],
        series=x,
    )
