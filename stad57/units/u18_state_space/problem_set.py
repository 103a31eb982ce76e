"""Problem set 18p: state-space models and the Kalman filter."""

from math import sqrt

import numpy as np
import pandas as pd

from ...analysis.structural.fit import fit_structural
from ...checks.exercises import FalseStep, Milestone, Number, Slip, Step, Task, derive, drawn, prove, require, simulate
from ...checks.exercises.advised import Advised
from ...questions.formulas import add, frac, num, root
from ...theory.arma import ARMA

hidden_ar1_covariance = derive(
    "X[t] = phi X[t-1] + W[t]; Y[t] = X[t] + V[t]; G[t] = Y[t] - phi Y[t-1]",
    "Cov(G[t], G[t-1]) in terms of phi, sigma_v",
    [
        Milestone("the observation equation put in", about="G[t], G[t-1], Cov(G[t], G[t-1])", has="V", without="Y, G"),
        Milestone("the covariance written in noise terms", has="V in Cov", without="X, Y, G"),
    ],
    """
    G[t] = X[t] + V[t] - phi X[t-1] - phi V[t-1]
    = W[t] + V[t] - phi V[t-1]
    Cov(G[t], G[t-1]) = Cov(W[t] + V[t] - phi V[t-1], W[t-1] + V[t-1] - phi V[t-2])
    = -phi Var(V[t-1])
    = -phi sigma_v^2
    """,
    hints=[
        "Put the observation equation into $G_t$, at both of its times.",
        r"The state equation turns $X_t - \phi X_{t-1}$ into one shock. Three noise terms are left.",
        "Write $G_{t-1}$ in the same way, and put both into the covariance. They have one term in common.",
    ],
    slips={"covariance term left out": "Cov(G[t], G[t-1]) = 0"},
    remarks=[
        "At longer lags no term is shared. So $G_t$ is an MA(1), and an AR(1) seen through noise is an ARMA(1,1)."
    ],
)

local_trend_variance = derive(
    "D[t] = D[t-1] + U[t]; X[t] = X[t-1] + D[t-1] + W[t]; Y[t] = X[t] + V[t]; Var(U[t]) = tau^2; "
    "G[t] = Y[t] - 2 Y[t-1] + Y[t-2]",
    "Var(G[t]) in terms of tau, sigma, sigma_v",
    [
        Milestone("the observation equation put in", about="G[t], Var(G[t]), Y[t] - Y[t-1]", has="V", without="Y, G"),
        Milestone("the second difference in noise terms", about="G[t], Var(G[t])", has="U, W, V", without="X, Y, D"),
    ],
    """
    Y[t] - Y[t-1] = D[t-1] + W[t] + V[t] - V[t-1]
    G[t] = D[t-1] - D[t-2] + W[t] - W[t-1] + V[t] - 2 V[t-1] + V[t-2]
    = U[t-1] + W[t] - W[t-1] + V[t] - 2 V[t-1] + V[t-2]
    Var(G[t]) = tau^2 + 2 sigma^2 + 6 sigma_v^2
    """,
    hints=[
        "Take one difference first. The level goes, and leaves the slope and a shock.",
        "Subtract the same line at time $t - 1$. The difference of the slopes is a shock too.",
        "Collect the two terms in $V_{t-1}$ before you square the weights.",
    ],
    slips={"constant not squared": "Var(2 V[t-1]) = 2 sigma_v^2"},
    remarks=["The oldest term is two steps back. So $G_t$ is an MA(2), and the local linear trend is an ARIMA(0,2,2)."],
)

two_readings_error = derive(
    "X[t] = X[t-1] + W[t]; Y[t] = X[t] + V[t]; R = X[t] - a Y[t] - (1 - a) Y[t-3]",
    "Var(R) in terms of a, sigma, sigma_v",
    [
        Milestone("the observation equation put in", about="R, Var(R)", has="V", without="Y"),
        Milestone("the error written in noise terms", about="R, Var(R)", has="V, W", without="X, Y"),
    ],
    """
    R = (1 - a) (X[t] - X[t-3]) - a V[t] - (1 - a) V[t-3]
    = (1 - a) (W[t] + W[t-1] + W[t-2] - V[t-3]) - a V[t]
    Var(R) = (1 - a)^2 (3 sigma^2 + sigma_v^2) + a^2 sigma_v^2
    """,
    hints=[
        "Put in the observation equation for both readings, and collect the terms in $X$.",
        "$X_t - X_{t-3}$ is the sum of the shocks in between.",
        "Five uncorrelated terms are left. Add their variances, each times the square of its weight.",
    ],
    slips={"constant not squared": "Var(a V[t] + W[t]) = a sigma_v^2 + sigma^2"},
    remarks=[
        r"This is least at $a = (3\sigma^2 + \sigma_v^2)/(3\sigma^2 + 2\sigma_v^2)$, which is the Kalman gain after "
        "one observation and a gap of two."
    ],
)

gains_converge = prove(
    {
        "map": Step(r"Write the recursion as $K_{t+1} = f(K_t)$, where $f(k) = 1 - 1/(k + q + 1)$."),
        "rising": Step(r"For $k \ge 0$, the function $f$ is increasing, and $0 < f(k) < 1$.", "map"),
        "first": Step("Since $f$ stays below 1 and $K_1 = 1$, we have $K_2 < K_1$.", "rising"),
        "induction": Step(
            "Applying $f$ to both sides of $K_{t+1} < K_t$ gives $K_{t+2} < K_{t+1}$.",
            "rising",
        ),
        "falling": Step("By induction, the gains fall at every step.", "first induction"),
        "end": Step("A falling sequence that stays above 0 has a limit.", "falling"),
        "took a falling sequence to reach 0": FalseStep(
            "Each observation adds information, so the gains fall to 0.",
            r"Each step also adds a shock. Every gain is at least $f(0) = q/(q + 1)$, which is above 0.",
        ),
        "took f(k) to be below k everywhere": FalseStep(
            r"For every $k \ge 0$ we have $f(k) < k$.",
            "Try $k = 0$. Below the limit, $f$ moves the gain up.",
        ),
    },
    hints=[
        "Start with the step that defines $f$, and then say what kind of function it is.",
        "An induction needs a first case, and a step from each case to the next.",
        "Six steps are true. Test the doubtful ones by working out $f(0)$.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"Start at $x_1^1 = y_1$ and $P_1^1 = \sigma_v^2$. At time 2, predict and do not update.",
        r"So the variance has grown by $\sigma^2$ twice when $y_3$ arrives.",
        "For the smoother, $J_2 = P_2^2/P_3^2$. It passes back that share of $x_3^3 - x_3^2$.",
    ],
    shock=range(2, 6),
    noise=range(6, 13),
    first=range(15, 40),
    e=(-12, -11, -9, -8, -7, 7, 8, 9, 11, 12),
)
def filter_by_hand(shock: int, noise: int, first: int, e: int) -> Task:
    P2, P3 = noise + shock, noise + 2 * shock
    F, short = P3 + noise, P2 / (P2 + noise)
    x3, x2, skipped = first + P3 / F * e, first + P2 / F * e, r"The level moves in the gap too: add $\sigma^2$ twice."
    return Task(
        rf"A local level model has $\sigma^2 = {shock}$, $\sigma_v^2 = {noise}$ and a diffuse start. You see "
        f"$y_1 = {first}$ and $y_3 = {first + e}$, and $y_2$ is missing.",
        {
            "filtered": Advised(
                "$x_3^3$",
                x3,
                [Slip("gap closed up", skipped, first + short * e)],
                tolerance=0.06,
                also=[
                    Slip(
                        "start taken as exact",
                        r"The first reading has noise too, so $P_1^1 = \sigma_v^2$.",
                        first + 2 * shock / (2 * shock + noise) * e,
                    )
                ],
                method=r"Carry $P_1^1 = \sigma_v^2$ through two predictions to $P_3^2$. The gain is "
                r"$P_3^2/(P_3^2 + \sigma_v^2)$.",
            ),
            "variance": Advised(
                "$P_3^3$",
                P3 * noise / F,
                [
                    Slip("gap closed up", skipped, short * noise),
                    Slip("variance not updated", "That is $P_3^2$. Multiply it by $1 - K_3$.", P3),
                ],
                tolerance=0.06,
                also=[
                    Slip("gain for 1 − gain", "The update removes the share $K_3$, and leaves $1 - K_3$.", P3 * P3 / F)
                ],
                method="Multiply the predicted variance $P_3^2$ by one less the gain.",
            ),
            "smoothed": Advised(
                "the smoothed level in the gap, $x_2^3$",
                x2,
                [
                    Slip("filtered for smoothed", "That is $x_2^2$. The smoother uses $y_3$ too.", first),
                    Slip("whole revision passed back", "Only the share $J_2$ of the revision is passed back.", x3),
                ],
                tolerance=0.08,
                method="Check `filtered` first. Add the share $J_2 = P_2^2/P_3^2$ of $x_3^3 - x_3^2$ to $x_2^2$.",
            ),
        },
        steps=[
            f"$x_1^1 = {first}$ and $P_1^1 = {noise}$. With no update, $x_2^2 = {first}$ and $P_2^2 = {P2}$.",
            f"$P_3^2 = {P3}$, so $F_3 = {F}$ and $K_3 = {frac(P3, F)}$. The innovation is ${e}$.",
            f"$x_3^3 = {first} + {frac(P3, F)}({e}) = {num(x3)}$.",
            f"$P_3^3 = (1 - K_3)({P3}) = {num(P3 * noise / F)}$.",
            f"$J_2 = {frac(P2, P3)}$, so $x_2^3 = {first} + {frac(P2, P3)}({num(x3 - first)}) = {num(x2)}$.",
            "That is midway between the two readings, by symmetry. With more data it would be midway between the "
            "smoothed levels on each side, and not between the noisy readings.",
        ],
    )


@drawn(
    "read",
    hints=[
        r"R's `level` is $\sigma^2$, and its `epsilon` is $\sigma_v^2$. Start with their ratio $q$.",
        r"The settled gain solves $K^2 = q(1 - K)$, and then $P_n^n = K\sigma_v^2$.",
        r"The forecast's variance is $P_n^n$, plus $\sigma^2$ for each step, plus $\sigma_v^2$ once.",
    ],
    shock=range(1000, 3000),
    noise=range(6000, 20000),
    m=range(3, 7),
)
def read_structts(shock: int, noise: int, m: int) -> Task:
    q = shock / noise
    gain, upside_down = ((sqrt(r**2 + 4 * r) - r) / 2 for r in (q, 1 / q))
    level = gain * noise + m * shock
    return Task(
        "A river's yearly flow has been measured for 120 years with no gaps, so the filter has settled.",
        {
            "gain": Number(
                "the gain",
                gain,
                [
                    Slip("ratio upside down", "`epsilon` is the noise, which goes beneath in $q$.", upside_down),
                    Slip("q for the gain", "That is $q$. The gain solves $K^2 = q(1 - K)$.", q),
                    Slip(
                        "last level taken as known",
                        "That ignores the doubt about the last level. The gain solves $K^2 = q(1 - K)$.",
                        q / (1 + q),
                    ),
                ],
            ),
            "theta": Number(
                r"$\theta$ of the ARIMA(0,1,1) that gives the same forecasts",
                gain - 1,
                [Slip("sign of θ", r"The differences are negatively correlated: $\theta = K - 1$.", 1 - gain)],
            ),
            "se": Advised(
                f"the standard error of the forecast of the flow, {m} years ahead",
                sqrt(level + noise),
                [
                    Slip("noise left out", "That is for the level. The flow has noise too.", sqrt(level)),
                    Slip("last level taken as known", "Add $P_n^n$ too.", sqrt(m * shock + noise)),
                ],
                tolerance=0.6,
                method=r"Check `gain` first. Add $K\sigma_v^2$, one $\sigma^2$ for each year and $\sigma_v^2$, "
                r"and take the root.",
            ),
        },
        steps=[
            rf"$q = {frac(shock, noise)} = {num(q)}$, so $K = (\sqrt{{q^2 + 4q}} - q)/2 = {num(gain)}$.",
            rf"$\theta = K - 1 = {num(gain - 1)}$.",
            rf"$P_n^n = K\sigma_v^2 = {num(gain * noise, 1)}$. The standard error is "
            f"${root(add(num(gain * noise, 1), f'{m}({shock})', noise))} = {num(sqrt(level + noise), 2)}$.",
        ],
        printout=f'Call:\nStructTS(x = flow, type = "level")\n\nVariances:\n  level  epsilon\n{shock:7}  {noise:7}',
    )


@drawn(
    "analyse",
    hints=[
        "Leave the gaps in: `fit = fit_structural(x)`. Then look at `plot_states(fit)`.",
        "Looking back, use all the data: `fit.smoothed` and `fit.smoothed_se`. Pick a row with `.loc[day]`.",
        "A reading is the level plus noise, so its variance is the level's plus the noise's.",
    ],
    shock=(1, 2, 3),
    noise=(6, 8, 10),
    start=range(40, 100),
    seed=range(10**6),
)
def gap_analysis(shock: int, noise: int, start: int, seed: int) -> Task:
    walk = simulate(ARMA(sigma2=shock), 150, seed).cumsum()
    x: pd.Series = (100 + walk + simulate(ARMA(sigma2=noise), 150, seed + 1)).round(2)
    x.loc[start : start + 9], day = np.nan, start + 7
    require(abs(walk[start + 10] - walk[start - 1]) > 4)
    fit = fit_structural(x)
    mean, se, sigma2_v = fit.smoothed["level"][day], fit.smoothed_se["level"][day], fit.variances["noise"]
    early, q = fit.filtered["level"][day], fit.variances["level"] / max(sigma2_v, 1e-9)
    require(abs(mean - early) > 1 and 0.05 < q < 0.7 and not fit.notes)
    reach = 1.96 * sqrt(se**2 + sigma2_v)
    return Task(
        f"The gauge was out of order on days {start} to {start + 9}. An inquiry asks about day {day}.",
        {
            "q": Advised(
                "the estimated signal-to-noise ratio",
                q,
                [Slip("ratio upside down", "The level's variance goes on top.", 1 / q)],
                tolerance=0.01,
                also=[
                    Slip(
                        "ratio of s.d.",
                        "That is the ratio of the standard deviations. $q$ is that of the variances.",
                        sqrt(q),
                    )
                ],
                method="Fit `x` with its gap left in, and divide the level's variance by the noise's.",
            ),
            "level": Advised(
                f"your best estimate of the level on day {day}",
                mean,
                [Slip("filtered for smoothed", "That ignores the readings after the gap. Use the smoother.", early)],
                tolerance=0.1,
                also=[
                    Slip(
                        "row for day",
                        "That is the next day. `.iloc` counts from 0, so use `.loc`.",
                        fit.smoothed["level"][day + 1],
                    )
                ],
                method="Fit `x` with its gap left in, and read the smoothed level of that day.",
            ),
            "margin": Advised(
                "how far a 95% interval for that day's lost *reading* reaches on each side (use 1.96)",
                reach,
                [Slip("noise left out", "That is for the level. A reading has the noise's variance too.", 1.96 * se)],
                tolerance=0.15,
                also=[Slip("s.e. added", "Add the variances, and then take the root.", 1.96 * (se + sqrt(sigma2_v)))],
                method="Square the smoothed standard error, add the noise's variance, and take 1.96 times the root.",
            ),
        },
        steps=[
            f"`fit_structural(x)` gives the variances {num(fit.variances['level'], 3)} for the level and "
            f"{num(sigma2_v, 3)} for the noise, so $q = {num(q, 3)}$.",
            f"On day {day} the smoothed level is {num(mean, 2)}, with the standard error {num(se, 3)}.",
            f"For the reading, $1.96{root(f'{num(se, 3)}^2 + {num(sigma2_v, 3)}')} = {num(reach, 2)}$.",
            f"The data were simulated with the variances {shock} and {noise}.",
        ],
        series=x,
    )
