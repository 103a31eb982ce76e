"""Problem set 02p: trend, season and transformation."""

from collections.abc import Callable
from math import log, sqrt
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import fdtri

from ...analysis.correlation import acf
from ...analysis.decomposition import decompose
from ...analysis.filters import moving_average
from ...analysis.local_regression import kernel_smooth, lowess
from ...analysis.regression import fit_trend
from ...analysis.stl import stl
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
from ...checks.exercises.advised import Advised
from ...checks.exercises.printouts import r_matrix
from ...core.arguments import Array
from ...data.as_series import as_series
from ...questions.formulas import add, frac, listed, num, par, root
from ...questions.question import several

Fault = tuple[str, str] | None

smoothed_noise = derive(
    "X[t] = (W[t-1] + 2 W[t] + W[t+1])/4; Y[t] = X[t]",  # a plain gamma belongs to X, and here it must mean Y's
    "Corr(Y[t+1], Y[t]) in terms of sigma",
    [
        Milestone("the variance, with the shocks put in", about="Var(Y[t])", has="W in Cov", shocks=3),
        Milestone(
            "the covariance at lag 1, with the shocks put in", about="Cov(Y[t+1], Y[t])", has="W in Cov", shocks=2
        ),
    ],
    solution="""
        Var(Y[t]) = (Var(W[t-1]) + 4 Var(W[t]) + Var(W[t+1])) / 16
        = 6 sigma^2 / 16
        Cov(Y[t+1], Y[t]) = Cov(W[t] + 2 W[t+1] + W[t+2], W[t-1] + 2 W[t] + W[t+1]) / 16
        = 4 sigma^2 / 16
        Corr(Y[t+1], Y[t]) = 2/3
    """,
    remarks=[
        "Smoothing made a strong correlation out of none. So a smoothed series shows slow waves even when the data are "
        "pure noise, and its ACF says little about theirs."
    ],
    hints=[
        "Work out `Var(Y[t])` and `Cov(Y[t+1], Y[t])` separately, each starting on a line of its own.",
        "The divisor 4 comes out of each position of a covariance, which makes 16. Then keep the shared shocks.",
        "Neighbours share `W[t]` and `W[t+1]`, each with the weights 1 and 2. Divide the covariance by the variance.",
    ],
    slips={"": "Var(Y[t]) = Var(W[t-1] + 2 W[t] + W[t+1]) / 4"},
)

differenced_noisy_walk = derive(
    "S[t] = delta + S[t-1] + V[t]; X[t] = S[t] + W[t]; Y[t] = X[t] - X[t-1]",
    "Corr(Y[t+1], Y[t]) in terms of sigma, sigma_v",
    [
        Milestone("the difference written in the two noises", about="Y[t]", has="V, W", without="S, X"),
        Milestone("its variance", about="Var(Y[t])", has="sigma_v, sigma"),
        Milestone("its covariance at lag 1, with the noises put in", about="Cov(Y[t+1], Y[t])", has="W in Cov"),
    ],
    solution="""
        Y[t] = S[t] - S[t-1] + W[t] - W[t-1]
        = delta + V[t] + W[t] - W[t-1]
        Var(Y[t]) = sigma_v^2 + 2 sigma^2
        Cov(Y[t+1], Y[t]) = Cov(V[t+1] + W[t+1] - W[t], V[t] + W[t] - W[t-1])
        = -sigma^2
        Corr(Y[t+1], Y[t]) = -sigma^2 / (sigma_v^2 + 2 sigma^2)
    """,
    remarks=[
        r"With $\sigma_v^2 = 0$ the trend is a line, and this is the $-\frac12$ of over-differencing. With "
        r"$\sigma^2 = 0$ it is a pure walk, and this is 0. A value in between suggests a wandering trend under noise."
    ],
    hints=[
        "Put `X[t] = S[t] + W[t]` into the difference. The equation of the walk gives `S[t] - S[t-1]`.",
        "The drift is a constant, and drops out of every covariance. Three uncorrelated terms are left.",
        "`Y[t+1]` and `Y[t]` share only `W[t]`, with the weights −1 and 1.",
    ],
    slips={"minus sign not squared": "Y[t] = delta + V[t] + W[t] - W[t-1]\nVar(Y[t]) = sigma_v^2 + sigma^2 - sigma^2"},
)

difference_is_stationary = prove(
    {
        "given": Step(
            r"Since $Y_t$ is stationary, name its constant mean $\mu$, and write $\gamma(h)$ for the covariance of any "
            "two of its values that are $h$ apart."
        ),
        "mean": Step(r"$E[D_t] = E[Y_t] - E[Y_{t-1}] = \mu - \mu = 0$.", after="given"),
        "split": Step(
            r"Multiplying out, $\operatorname{Cov}(D_{t+h}, D_t) = \operatorname{Cov}(Y_{t+h}, Y_t) - "
            r"\operatorname{Cov}(Y_{t+h}, Y_{t-1}) - \operatorname{Cov}(Y_{t+h-1}, Y_t) + "
            r"\operatorname{Cov}(Y_{t+h-1}, Y_{t-1})$."
        ),
        "lags": Step(r"Those four terms add up to $2\gamma(h) - \gamma(h+1) - \gamma(h-1)$.", after="given split"),
        "done": Step(
            "The mean and the covariance that we found are finite and free of $t$, so $D_t$ is stationary.", "mean lags"
        ),
        "cross terms dropped": FalseStep(
            r"The two middle terms cancel, which leaves $2\gamma(h)$.",
            "Both have a minus sign, and their lags are $h + 1$ and $h - 1$. Try white noise at $h = 1$.",
        ),
        "took stationary as constant": FalseStep(
            r"Stationarity gives $Y_t$ and $Y_{t-1}$ the same variance, so $\operatorname{Var}(D_t) = 0$.",
            "Equal variances do not make equal values. For white noise, the difference has twice the variance.",
        ),
    },
    hints=[
        r"A step that uses $\mu$ or $\gamma$ must come after the one that names them.",
        "Five steps are true. Test the doubtful ones on white noise, whose differences the lecture works out.",
    ],
)


@drawn(
    "hand",
    hints=[
        "The window at time 6 runs from time 4 to time 8, with half weight at both ends. Divide by 4.",
        "Subtract the trend at times 3 to 10, and average each quarter's two results. Time 3 is a third quarter.",
        "Subtract the mean of the four averages from each. The adjusted value is the data less its quarter's effect.",
    ],
    level=range(20, 40),
    season=((-6, 2, 8, -4), (4, -8, -2, 6), (-8, -2, 4, 6), (6, 4, -8, -2)),
    noise=several(12, (-4, -2, 0, 2, 4)),
)
def decomposition_by_hand(level: int, season: tuple[int, ...], noise: list[int]) -> Task:
    x = level + 2 * np.arange(12) + np.tile(season, 3) + noise
    trend = moving_average(x, 4)
    means = np.nanmean((x - trend).reshape(3, 4), axis=0)
    effects = means - means.mean()
    half = "An even window has no middle. Span five values, and give half weight to the two at the ends."
    return Task(
        f"Three years of quarterly sales, from a first quarter, are {listed(x)}.\n"
        f"The centred moving average one year long is {listed(trend[2:5])} at times 3, 4 and 5, and "
        f"{listed(trend[6:10])} at times 7 to 10. Finish the classical additive decomposition.",
        {
            "trend": Number(
                "the trend at time 6",
                trend[5],
                [
                    Slip("window not centred", half, x[3:7].mean()),
                    Slip("window not centred", half, x[4:8].mean()),
                    Slip("five equal weights", half, x[3:8].mean()),
                ],
            ),
            "effect": Advised(
                "the seasonal effect of the second quarter",
                effects[1],
                [
                    Slip(
                        "effects not centred", "Make the four effects add up to 0, by subtracting their mean.", means[1]
                    )
                ],
                method=r"Check `trend` first. Average the data less the trend at times 6 and 10, and then subtract "
                "the mean of all four quarters' averages.",
            ),
            "adjusted": Advised(
                "the seasonally adjusted value at time 12",
                x[11] - effects[3],
                [
                    Slip("effect added", "Adjusting takes the season out, so subtract the effect.", x[11] + effects[3]),
                    Slip(
                        "effects not centred",
                        "Use the effect after the four are made to add up to 0.",
                        x[11] - means[3],
                    ),
                ],
                tolerance=0.011,
                method="Time 12 is a fourth quarter. Subtract that quarter's effect, and nothing else, from the value.",
            ),
        },
        steps=[
            f"The trend at time 6 is ${frac(add(x[3] / 2, *x[4:7], x[7] / 2), 4)} = {num(trend[5])}$.",
            f"At times 3 to 10, the data less the trend are {listed((x - trend)[2:10])}.",
            f"Quarters 1 to 4 average {listed(means)}. Subtracting their mean, ${num(means.mean())}$, gives the "
            f"effects {listed(effects)}.",
            f"Time 12 is a fourth quarter, so its adjusted value is ${x[11]} - {par(effects[3])} = "
            f"{num(x[11] - effects[3])}$. It needs no trend, so it exists even at the end.",
        ],
    )


def nested_printout(x: Array) -> tuple[str, list[float]]:
    """What R prints about a line with and without quarters, and the numbers shown: two SSEs, a prediction, its s.e."""
    line, seasons = fit_trend(x), fit_trend(x, period=4)
    mean, se = seasons.predict([len(x) + 1], "confidence").iloc[0, :2].round(2)
    sse = [round(fit.sse, 2) for fit in (line, seasons)]
    text = (
        "> line <- lm(x ~ t)\n> seasons <- lm(x ~ t + quarter)\n> anova(line, seasons)[, 1:2]\n"
        f"{r_matrix({'Res.Df': [line.df, seasons.df], 'RSS': sse}, ['1', '2'], places=2, gap=1)}\n"
        f'> p <- predict(seasons, data.frame(t = {len(x) + 1}, quarter = "1"), se.fit = TRUE)\n'
        f'> with(p, cat("fit", round(fit, 2), "se.fit", round(se.fit, 2)))\nfit {num(mean)} se.fit {num(se)}'
    )
    return text, [*sse, mean, se]


@drawn(
    "read",
    hints=[
        "`RSS` is the SSE, and `Res.Df` is $n - k$. The fall in `Res.Df` is the number of added coefficients.",
        r"BIC changes by $n \log(\mathrm{SSE}_1/\mathrm{SSE}_0)$, plus $\log n$ for each coefficient.",
        r"Beside the error of the fit, a new value has its own noise, with $\hat\sigma^2 = \mathrm{SSE}/(n - k)$.",
    ],
    n=(40, 48, 56),
    size=(0.5, 1, 1.5, 2),
    seed=range(10**6),
)
def read_nested_fits(n: int, size: float, seed: int) -> Task:
    x = 20 + 0.3 * np.arange(n) + size * np.resize([1, -1, 0.5, -0.5], n) + np.random.default_rng(seed).normal(0, 3, n)
    printout, (small, large, mean, se) = nested_printout(x)
    df = n - 5
    variance, critical, gain = large / df, round(float(fdtri(3, df, 0.95)), 2), n * log(large / small)
    F, bic, margin = (small - large) / 3 / variance, gain + 3 * log(n), 2.02 * sqrt(se**2 + variance)
    require(100 < large < small < 999 and F > 1 and abs(F - critical) > 0.5 and abs(bic) > 1.5)
    return Task(
        f"R fitted two regressions to $n = {n}$ quarterly values, with `t` running from 1. The second gives each "
        f"quarter its own level. Take the errors to be normal white noise, the 5% critical value of $F$ to be "
        f"{critical}, and $t^*$ to be 2.02.",
        {
            "F": Number(
                "the F statistic for the quarters",
                F,
                [
                    Slip("fall not shared out", "Divide the fall in SSE by the number of added coefficients.", 3 * F),
                    Slip("four added", "The line had one level already, so the quarters add three.", 0.75 * F),
                    Slip(
                        "smaller model's variance",
                        "Divide by the larger model's SSE/df.",
                        F * variance * (n - 2) / small,
                    ),
                ],
                tolerance=0.015,
            ),
            "seasonal": Choice(
                "does the test find a season, at the 5% level?",
                "yes" if critical < F else "no",
                dict.fromkeys(["yes", "no"], "The smaller model is rejected when $F$ exceeds the critical value."),
            ),
            "bic_change": Advised(
                "the BIC of `seasons` less that of `line`",
                bic,
                [
                    Slip("AIC's charge", r"That is the change in AIC. BIC charges $\log n$ for each one.", gain + 6),
                    Slip("logs to base 10", "Use natural logs: ln on a calculator.", bic / log(10)),
                ],
                tolerance=0.1,
                also=[
                    Slip(
                        "one coefficient charged",
                        r"Charge $\log n$ for each of the three added coefficients.",
                        gain + log(n),
                    ),
                    Slip(
                        "no charge", r"That is the change in fit alone. Add $\log n$ for each added coefficient.", gain
                    ),
                ],
                method=r"For each model, find $n\log(\mathrm{SSE}/n)$, and add $\log n$ for each parameter.",
            ),
            "upper": Number(
                f"the upper limit of a 95% prediction interval for $x_{{{n + 1}}}$, from `seasons`",
                mean + margin,
                [
                    Slip(
                        "confidence interval",
                        r"That covers the mean. Add the new value's $\hat\sigma^2$.",
                        mean + 2.02 * se,
                    ),
                    Slip("fit taken as exact", "Allow for the error of the fit too.", mean + 2.02 * sqrt(variance)),
                    Slip(
                        "s.e. added", "Add the variances, and then take the root.", mean + 2.02 * (se + sqrt(variance))
                    ),
                ],
                tolerance=0.04,
            ),
        },
        steps=[
            rf"The larger model has $\hat\sigma^2 = {frac(large, df)} = {num(variance)}$. It adds 3 coefficients, so "
            f"$F = {frac(f'({small} - {large})/3', variance)} = {num(F, 2)}$, which is "
            f"{'above' if critical < F else 'below'} the critical value.",
            rf"BIC changes by ${n}\log({large}/{small}) + 3\log {n} = {num(bic, 2)}$. Lower is better, so BIC prefers "
            f"`{'seasons' if bic < 0 else 'line'}`. It is stricter than the test, and the two need not agree.",
            f"The upper limit is ${mean} + 2.02{root(f'{se}^2 + {num(variance)}')} = {num(mean + margin, 2)}$.",
        ],
        printout=printout,
    )


def _values(answer: Any) -> Array:
    if np.isscalar(answer):
        raise ValueError("it should be a whole series, with no quotes round it")
    return as_series(answer, "the answer", gaps=True, lags=False)


def _leaves(shocks: Array) -> Callable[[Any], Fault]:
    """Passes any series that follows the true shocks closely, whatever its level and units.

    An estimated Box–Cox power is never quite 0, and leaves a gentle bend. That passes if the ACF hardly shows it.
    """

    def fault(answer: Any) -> Fault:
        values = _values(answer)
        values = values[~np.isnan(values)]
        if not len(shocks) - 12 <= len(values) <= len(shocks) or not np.ptp(values):
            return "not the series", "Give the whole series that is left, such as `difference(y)` or a fit's residuals."
        rho, (early, late) = acf(values, 1)[1], (half.std() for half in np.array_split(values, 2))
        truth = shocks[-len(values) :]
        unbent = [fit_trend(y, 2).residuals for y in (values, truth)]
        if np.corrcoef(values, truth)[0, 1] > 0.97 or rho < 0.25 and np.corrcoef(*unbent)[0, 1] > 0.97:
            return None
        if rho >= 0.25 and (rho > 0.5 or late < 1.5 * early):
            return (
                "trend left in",
                f"Its ACF starts at {rho:.2f}, so a trend, a bend or a wandering level is still in it.",
            )
        if rho < -0.3:
            return "over-differenced", f"Its ACF starts at {rho:.2f}, the mark of a needless difference."
        if late > 1.5 * early:
            return "spread not steadied", "Its swings grow with time. Transform the series first."
        return "not the noise", "That is not the noise of this series. Check which column you used."

    return fault


@drawn(
    "analyse",
    hints=[
        '`plot_series(x)` shows both series. Their swings grow with the level, so start with `a = np.log(x["a"])`.',
        "For each, compare the two methods with `plot_acfs(fit_trend(a).residuals, difference(a))`.",
        "An ACF that fades slowly means that detrending failed. One spike near −0.5 means a needless difference.",
    ],
    names=("ab", "ba"),
    seed=range(10**6),
)
def leave_white_noise(names: str, seed: int) -> Task:
    w, time = np.random.default_rng(seed).normal(size=(2, 200)), np.arange(200)
    line, walk = (np.exp(3 + 0.015 * time + y).round(2) for y in (0.12 * w[0], 0.07 * w[1].cumsum()))
    (detrended, left), (needless, changes) = (
        [fit_trend(np.log(y)).residuals for y in (line, walk)],
        np.diff(np.log([line, walk])),
    )
    require(all(np.abs(acf(y, 12)[1:]).max() < 0.15 for y in (detrended, changes)) and walk[-1] > 12 * walk[0])
    require(np.corrcoef(detrended, w[0])[0, 1] > 0.97)  # the noise has no slope of its own
    parts = {
        names[0]: Judged(f"what is left of series {names[0]}", detrended, _leaves(w[0]), [needless, line]),
        names[1]: Judged(f"what is left of series {names[1]}", changes, _leaves(w[1]), [left, np.diff(walk)]),
    }
    return Task(
        "",
        dict(sorted(parts.items())),
        steps=[
            "Both series swing more as they grow, so take logs first. The logs climb along a line.",
            f"Detrending the logs of series {names[0]} leaves a flat ACF, while their differences have "
            f"{acf(needless, 1)[1]:.2f} at lag 1. They are trend stationary: use `fit_trend(…).residuals`.",
            f"Detrending the logs of series {names[1]} leaves an ACF that fades slowly from {acf(left, 1)[1]:.2f}, "
            "while their differences have a flat one. They are a random walk with drift: use `difference(…)`.",
        ],
        series=pd.DataFrame({names[0]: line, names[1]: walk}, time + 1).sort_index(axis=1),
    )


def _close_to(truth: Array, limit: float, name: str, advice: str) -> Callable[[Any], Fault]:
    """Passes a series whose root mean squared distance from the truth is within the limit."""

    def fault(answer: Any) -> Fault:
        values = _values(answer)
        if len(values) == 12:
            return "one year only", f"That is one year's pattern. Give a value for each of the {len(truth)} months."
        if len(values) != len(truth) or np.isnan(values).any():
            return "values missing", f"Give all {len(truth)} values, with no NaN. Which methods reach both ends?"
        error = sqrt(np.mean((values - truth) ** 2))
        return (
            None if error <= limit else (name, f"It is typically {error:.2f} from the truth; aim for {limit}. {advice}")
        )

    return fault


@drawn(
    "analyse",
    hints=[
        "Run `decompose(x)`, and read its last line. Then plot the first three years beside the last three.",
        "`stl(x, seasonal_window=…)` lets the season change, and `plot_decomposition` shows what it found.",
        "Try windows from 7 to 11. The result has a `.trend` and a `.seasonal`.",
    ],
    level=range(40, 90),
    seed=range(10**6),
)
def follow_the_season(level: int, seed: int) -> Task:
    rng, time = np.random.default_rng(seed), np.arange(240)
    bend, peak = rng.uniform(0, 2 * np.pi, 2)
    trend = level + 0.06 * time + 4 * np.sin(2 * np.pi * time / 110 + bend)
    season = 6 * np.cos(2 * np.pi * time / 12 + peak + time / 160)
    values = (trend + season + rng.normal(size=240)).round(2)
    x = pd.Series(values, pd.period_range("2001-01", periods=240, freq="M"), name="x")
    parts, fixed = stl(values, 12, 7), decompose(values, period=12)
    smooth = "A good trend has no yearly ripple, but follows the slow bends, right to the ends."
    changing = "Does the season look the same in the first years as in the last? Let it change, but smoothly."
    return Task(
        "",
        {
            "trend": Judged(
                "the trend",
                parts.trend,
                _close_to(trend, 0.7, "trend too rough or too stiff", smooth),
                [fixed.trend, kernel_smooth(values, 4), lowess(values)],
            ),
            "season": Judged(
                "the seasonal effect in each of the 240 months",
                parts.seasonal,
                _close_to(season, 0.9, "season too stiff or too rough", changing),
                [fixed.seasonal, values - parts.trend.to_numpy() + trend.mean()],
            ),
        },
        steps=[
            f"The remainder of `decompose(x)` has correlation {acf(fixed.remainder.dropna(), 12)[12]:.2f} "
            "at lag 12, so the season changes. Over the years its peak moves about three months earlier.",
            "`stl(x, seasonal_window=7)` follows that change. Its `.trend` and `.seasonal` are the answers.",
            "A kernel or lowess can give the trend too, if it is wide enough to remove the season and narrow enough "
            "to follow the bends. That is easier on the seasonally adjusted series.",
        ],
        series=x,
    )
