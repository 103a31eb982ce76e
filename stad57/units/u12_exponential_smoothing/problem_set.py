"""Problem set 12p: smoothing, ETS models and averages of forecasts."""

from math import log, sqrt
from typing import Any

import numpy as np
import pandas as pd

from ...analysis.exponential_smoothing import holt_winters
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
from ...questions.formulas import add, frac, listed, num, par, root, squares, times
from ...questions.question import several

WEIGHTS = (0.2, 0.3, 0.4, 0.6, 0.7)
KINDS = ("additive", "multiplicative")

total_demand_error = derive(
    "0 < alpha < 1; X[t] = a[t-1] + W[t]; a[t] = a[t-1] + alpha W[t]; D[n] = X[n+1] + X[n+2] + X[n+3] - 3 a[n]",
    "Var(D[n]) in terms of alpha, sigma",
    [
        Milestone(
            "a future value, a level or the error, written with its shocks",
            about="X[n+2], X[n+3], a[n+1], a[n+2], D[n], Var(D[n])",
            has="W",
        ),
        Milestone("the error written in shocks alone", about="D[n], Var(D[n])", has="W", without="X, a[n]"),
    ],
    solution="""
        D[n] = W[n+1] + (alpha W[n+1] + W[n+2]) + (alpha W[n+1] + alpha W[n+2] + W[n+3])
        = (1 + 2 alpha) W[n+1] + (1 + alpha) W[n+2] + W[n+3]
        Var(D[n]) = (1 + 2 alpha)^2 Var(W[n+1]) + (1 + alpha)^2 Var(W[n+2]) + Var(W[n+3])
        = sigma^2 (3 + 6 alpha + 5 alpha^2)
    """,
    remarks=[
        r"Adding the three mean squared errors would give only $\sigma^2(3 + 3\alpha^2)$, and the shop would run out: "
        "a shock that lifts the level makes every later forecast too low at once."
    ],
    hints=[
        "`D[n]` is the sum of the errors one, two and three steps ahead. Section 3 of the lecture has each in shocks.",
        "Gather the terms in `W[n+1]`, in `W[n+2]` and in `W[n+3]` before you take the variance.",
        "Different shocks are uncorrelated, so each adds its variance, times the square of its coefficient.",
    ],
    slips={"": "Var(D[n]) = Var(X[n+1] - a[n]) + Var(X[n+2] - a[n]) + Var(X[n+3] - a[n])"},
)

damped_trend_as_arima = derive(
    "0 < alpha < 1; 0 < beta < 1; 0 < phi < 1; X[t] = a[t-1] + phi b[t-1] + W[t]; "
    "a[t] = a[t-1] + phi b[t-1] + alpha W[t]; b[t] = phi b[t-1] + beta W[t]; Y[t] = X[t] - X[t-1]",
    "Y[t] - phi Y[t-1] in terms of W, B, alpha, beta, phi",
    [
        Milestone("the difference, with no level left in it", about="Y[t], Y[t-1]", has="b, W", without="a"),
        Milestone("Y[t] − φY[t−1], with the slopes still in it", has="b, W"),
    ],
    solution="""
        Y[t] = a[t-1] - a[t-2] + phi b[t-1] - phi b[t-2] + W[t] - W[t-1]
        = phi b[t-1] + W[t] + (alpha - 1) W[t-1]
        Y[t] - phi Y[t-1] = phi (b[t-1] - phi b[t-2]) + W[t] + (alpha - 1 - phi) W[t-1] - phi (alpha - 1) W[t-2]
        = W[t] + (alpha + phi beta - 1 - phi) W[t-1] + phi (1 - alpha) W[t-2]
    """,
    remarks=[
        r"So a damped trend is an ARIMA(1,1,2). At $\phi = 1$ its AR factor becomes a second difference, which gives "
        "the IMA(2,2) of Holt's method."
    ],
    hints=[
        "Subtract the equation for `X[t-1]` from that for `X[t]`, as in section 3 of the lecture.",
        "The level's equation, one step earlier, gives `a[t-1] - a[t-2]`. One slope is then left in `Y[t]`.",
        "Subtract `phi` times the same line one step earlier. The slope's equation gives `b[t-1] - phi b[t-2]`.",
    ],
    slips={"": "Y[t] = phi b[t-1] + W[t] + alpha W[t-1]"},
)

best_mixing_weight = derive(
    "u > 0; v > 0; -1 < r < 1; w real; S(w) = (1 - w)^2 u^2 + w^2 v^2 + 2 w (1 - w) r u v; "
    "w_hat = (u^2 - r u v) / (u^2 + v^2 - 2 r u v)",  # or else any line for w_hat would pass as its definition
    "w_hat in terms of u, v, r",
    [
        Milestone("the derivative of S", about="diff(S(w), w)", has="w, r"),
        Milestone("the derivative worked out, with no S left in it", about="diff(S(w), w)", has="u, v", without="S"),
    ],
    solution="""
        dS/dw = -2 (1 - w) u^2 + 2 w v^2 + 2 (1 - 2 w) r u v
        dS/dw = 0
        w_hat = (u^2 - r u v) / (u^2 + v^2 - 2 r u v)
    """,
    remarks=[
        r"The divisor is the variance of $e_A - e_B$, which is positive, so this is a minimum.",
        r"The weight is positive exactly when $r < u/v$. In the lecture's explorer, B helps until $r = 2/3$.",
    ],
    hints=[
        r"Differentiate term by term. The last term is $2ruv\,(w - w^2)$.",
        "Put `dS/dw = 0` on a line of its own. After it, `w_hat` is the weight that solves it.",
        "The derivative is linear in $w$. Gather its terms in $w$ on one side, and divide.",
    ],
    slips={"": "dS/dw = 2 (1 - w) u^2 + 2 w v^2 + 2 (1 - 2 w) r u v"},
)

ima_forecast_is_smoothing = prove(
    {
        "model": Step(r"Put $\lambda = -\theta$, so that the model is $(1 - B)X_t = (1 - \lambda B)W_t$."),
        "invert": Step(
            r"Since $|\lambda| < 1$, $W_t = (1 + \lambda B + \lambda^2 B^2 + \dots)(1 - B)X_t$.", after="model"
        ),
        "gather": Step(
            r"For $j \ge 1$ the coefficient of $B^j$ in that product is $\lambda^j - \lambda^{j-1}$, so "
            r"$X_{n+1} = (1 - \lambda)\sum_{j \ge 0} \lambda^j X_{n-j} + W_{n+1}$.",
            after="invert",
        ),
        "shock": Step(r"The shock $W_{n+1}$ has mean 0, and is uncorrelated with $X_n, X_{n-1}, \dots$."),
        "forecast": Step(
            r"The sum leaves an error uncorrelated with the data, so the best forecast is "
            r"$a_n = (1 - \lambda)\sum_{j \ge 0} \lambda^j X_{n-j}$.",
            after="gather shock",
        ),
        "split": Step(
            r"Splitting off one term gives $a_n = (1 - \lambda)X_n + \lambda a_{n-1}$, which is simple smoothing "
            r"with $\alpha = 1 + \theta$.",
            after="forecast",
        ),
        "dropped the last shock too": FalseStep(
            r"The shock $W_n$ has mean 0, so its forecast from the data up to time $n$ is 0.",
            "Only future shocks are forecast as 0. The model is invertible, so the data reveal $W_n$.",
        ),
        "inverted the difference": FalseStep(
            r"The weights in $1/(1 - B) = 1 + B + B^2 + \dots$ die away, so $X_t$ is stationary.",
            "Those weights are all 1. A unit root is not stationary, and only the MA side can be inverted.",
        ),
    },
    hints=[
        r"Start with the step that defines $\lambda$. The aim is to write $X_{n+1}$ as past values plus a new shock.",
        "A linear forecast is the best one when its error is uncorrelated with the data. Two steps lead to that.",
        "Six steps are true. Which shocks do the data reveal, and which polynomial has its root outside the circle?",
    ],
)


@drawn(
    "hand",
    hints=[
        "The new value is a first quarter, so its effect is the oldest one. Take it out before you update the level.",
        "Update the level, then the slope, then the season. The last two use the *new* level.",
        "Four steps after a first quarter comes a first quarter again, whose effect you have just updated.",
    ],
    weights=several(3, WEIGHTS),
    level=range(40, 80),
    slope=(2, 3, 4),
    effects=several(3, (-9, -7, -6, -4, 3, 5, 8)),
    error=(-8, -7, -6, -5, 5, 6, 7, 8),
)
def holt_winters_by_hand(weights: list[float], level: int, slope: int, effects: list[int], error: int) -> Task:
    (alpha, beta, gamma), c = weights, [*effects, -sum(effects)]
    require(len(set(weights)) == 3 and len(set(c)) == 4 and 0 < abs(c[3]) < 13)
    expected = level + slope
    x, a, b = expected + c[0] + error, expected + alpha * error, slope + alpha * beta * error
    season = c[0] + gamma * (1 - alpha) * error
    ahead = a + 4 * b + season
    return Task(
        rf"Additive Holt–Winters smoothing of a quarterly series has $\alpha = {alpha}$, $\beta = {beta}$ and "
        rf"$\gamma = {gamma}$. At the end of a year the level is ${level}$, the slope is ${slope}$, and the effects of "
        f"quarters 1 to 4 are {listed(c)}. The next value is ${x}$.",
        {
            "level": Number(
                "the new level",
                a,
                [
                    Slip("season left in", "Take the season out of the value first.", a + alpha * c[0]),
                    Slip("slope left out", "We expected the old level plus the old slope.", a - (1 - alpha) * slope),
                ],
            ),
            "slope": Advised(
                "the new slope",
                b,
                [
                    Slip(
                        "ETS weight",
                        r"Holt's $\beta$ weights the change in level, not the error.",
                        slope + beta * error,
                    )
                ],
                method=r"Check `level` first. The change in level has the weight $\beta$, and the old slope "
                r"has the rest.",
            ),
            "season": Advised(
                "the new effect of quarter 1",
                season,
                [
                    Slip(
                        "old level used",
                        "Take the new level out of the value, not the expected one.",
                        c[0] + gamma * error,
                    )
                ],
                method=r"Check `level` first. The value less the new level has the weight $\gamma$, and quarter 1's "
                "old effect has the rest.",
            ),
            "forecast": Advised(
                "the forecast four steps after the new value",
                ahead,
                [
                    Slip("old effect used", "Quarter 1 has a new effect now.", ahead - season + c[0]),
                    Slip("slope added once", "Add the slope once for each step.", ahead - 3 * b),
                ],
                also=[
                    Slip(
                        "fourth quarter's effect",
                        "Four steps after a first quarter comes a first quarter again.",
                        ahead - season + c[3],
                    )
                ],
                method="Check the other three first. Add four new slopes and the new effect to the new level.",
            ),
        },
        steps=[
            f"Without its season the value is ${x} - {par(c[0])} = {x - c[0]}$, and we expected {expected}. So the "
            f"level is ${times(alpha, x - c[0])} + {times(1 - alpha, expected)} = {num(a)}$.",
            f"The slope is ${beta}({num(a)} - {level}) + {times(1 - beta, slope)} = {num(b)}$.",
            f"The effect is ${gamma}({x} - {num(a)}) + {times(1 - gamma, c[0])} = {num(season)}$.",
            f"Four steps on it is quarter 1 again: ${add(a, times(4, b), season)} = {num(ahead)}$.",
        ],
    )


@drawn(
    "hand",
    hints=[
        r"The theta forecast is $a_n + (b/2)(m - 1 + 1/\alpha)$.",
        r"It borrows simple smoothing's mean squared error, $\sigma^2[1 + (m - 1)\alpha^2]$.",
        "The average's variance is the mean of the two variances, plus the mean squared distance of the two forecasts "
        "from their average.",
    ],
    alpha=(0.25, 0.4, 0.8),
    level=range(20, 50),
    slope=(0.8, 1.2, 1.6, 2.4),
    sigma=(2, 3, 4),
    m=(4, 5, 6),
    gap=(-8, -7, -6, 6, 7, 8),
    se=(3, 4, 5, 6),
)
def theta_and_average_by_hand(alpha: float, level: int, slope: float, sigma: int, m: int, gap: int, se: int) -> Task:
    rise, mse = slope / 2 * (m - 1 + 1 / alpha), sigma**2 * (1 + (m - 1) * alpha**2)
    theta = level + rise
    other = round(theta) + gap
    within, between = (mse + se**2) / 2, ((other - theta) / 2) ** 2
    return Task(
        rf"Simple smoothing of a long series with no season has $\alpha = {alpha}$ and $\sigma = {sigma}$, and ends at "
        rf"the level ${level}$. The least-squares line has the slope ${slope}$. Look $m = {m}$ steps ahead, where an "
        f"ARIMA model forecasts ${other}$ with the standard error ${se}$.",
        {
            "theta": Number(
                "the theta method's forecast",
                theta,
                [
                    Slip("whole slope used", "The drift is half the line's slope.", theta + rise),
                    Slip("lag left out", r"The level lags behind a trend: $m - 1 + 1/\alpha$.", level + slope / 2 * m),
                ],
            ),
            "theta_se": Number(
                "its standard error",
                sqrt(mse),
                [
                    Slip("variance for s.e.", "That is the mean squared error. Take its square root.", mse),
                    Slip(
                        "one shock too many", "Only $m - 1$ shocks enter the level.", sqrt(mse + (sigma * alpha) ** 2)
                    ),
                ],
            ),
            "average_se": Advised(
                "the standard error of the average of the two forecasts, as the lecture's interval has it",
                sqrt(within + between),
                [
                    Slip("disagreement left out", "Add the forecasts' variance about their average.", sqrt(within)),
                    Slip(
                        "errors independent",
                        "Both miss the same shocks, so do not divide by 2 again.",
                        sqrt(within / 2),
                    ),
                ],
                also=[
                    Slip(
                        "s.e. averaged",
                        "Average the variances, not their roots, and add the forecasts' disagreement.",
                        (sqrt(mse) + se) / 2,
                    ),
                    Slip(
                        "whole gap used",
                        "Each forecast is only half the gap away from their average.",
                        sqrt(within + 4 * between),
                    ),
                ],
                method="Check the other two first. Add the mean of the two variances to the mean squared distance "
                "of the forecasts from their average, and take the root.",
            ),
        },
        steps=[
            f"The theta forecast is ${level} + {num(slope / 2)}({m - 1} + {num(1 / alpha)}) = {num(theta)}$.",
            f"Its variance is ${sigma**2}[1 + {m - 1}({alpha})^2] = {num(mse)}$, whose root is {num(sqrt(mse))}.",
            f"The variances average ${frac(add(mse, se**2), 2)} = {num(within)}$. Each forecast is "
            f"{num(sqrt(between))} from the average, so its standard error is ${root(add(within, between))} = "
            f"{num(sqrt(within + between))}$.",
        ],
    )


def ets_printout(weights: list[float], states: list[float], sigma: float, criteria: list[float]) -> str:
    """What R prints for an ETS(A,Ad,N). The criteria have seven digits, as R gives them from 100 to 1000."""
    alpha, beta, phi, level, slope = map(num, [*weights, *states])
    return (
        'ETS(A,Ad,N)\n\nCall:\n ets(y = x, model = "AAN", damped = TRUE)\n\n'
        f"  Smoothing parameters:\n    alpha = {alpha}\n    beta  = {beta}\n    phi   = {phi}\n\n"
        f"  Initial states:\n    l = {level}\n    b = {slope}\n\n  sigma:  {num(sigma)}\n\n"
        "     AIC     AICc      BIC\n" + " ".join(f"{value:.4f}" for value in criteria)
    )


@drawn(
    "read",
    hints=[
        "The printed states are those before the first value. Forecast from the last ones, which the question gives.",
        r"The forecast is $a_n + (\phi + \phi^2 + \phi^3)b_n$, and $\psi_j = \alpha + \beta(\phi + \dots + \phi^j)$.",
        "`sigma` is a standard deviation. The ETS `beta` is the product of the two weights of Holt's method.",
    ],
    drawn_weights=lambda rng: [rng.uniform(0.45, 0.8), rng.uniform(0.15, 0.35), rng.uniform(0.81, 0.92)],
    first=lambda rng: [rng.uniform(5, 15), rng.uniform(0.2, 1)],
    last=lambda rng: [rng.randrange(200, 400) / 10, rng.randrange(15, 35) / 10],
    spread=lambda rng: rng.uniform(1.5, 3),
    rival=(-7.5, -4.2, 5.3, 8.1),
)
def read_ets(drawn_weights: list[float], first: list[float], last: list[float], spread: float, rival: float) -> Task:
    (alpha, beta, phi), sigma, (a, b), n = (round(w, 4) for w in drawn_weights), round(spread, 4), last, 80
    aic = n * log((n - 5) * sigma**2) + 12
    aicc, sums = aic + 84 / (n - 7), np.cumsum(phi ** np.arange(1, 4))
    psi = alpha + beta * sums
    forecast, se = a + sums[2] * b, sigma * sqrt(1 + psi[:2] @ psi[:2])
    return Task(
        f"R fitted this model to {n} yearly values. After the last of them the level is ${a}$ and the slope is ${b}$. "
        f"For the same series, `auto.arima` reports an AICc of {aicc + rival:.2f}.",
        {
            "holt_beta": Number(
                r"the $\beta$ of Holt's method that this fit amounts to",
                beta / alpha,
                [
                    Slip("ETS β for Holt's", r"The printed `beta` is Holt's $\alpha\beta$.", beta),
                    Slip("multiplied by α", r"The printed `beta` is the product already, so divide.", alpha * beta),
                ],
            ),
            "forecast": Number(
                "the forecast three steps ahead",
                forecast,
                [
                    Slip("initial states used", "Those are the states at time 0.", first[0] + sums[2] * first[1]),
                    Slip("not damped", r"The slope shrinks by $\phi$ at every step.", a + 3 * b),
                    Slip("first step not damped", r"The sum starts at $\phi$, not at 1.", a + (1 + sums[1]) * b),
                ],
            ),
            "se": Advised(
                "its standard error",
                se,
                [
                    Slip("σ for σ²", r"R prints $\sigma$, not $\sigma^2$.", se / sqrt(sigma)),
                    Slip("slope's shocks left out", "A shock moves the slope too.", sigma * sqrt(1 + 2 * alpha**2)),
                    Slip("one ψ too many", r"Three steps need $\psi_1$ and $\psi_2$.", sigma * sqrt(1 + psi @ psi)),
                ],
                method=r"Find $\psi_1$ and $\psi_2$ with the printed `beta`. The variance is "
                r"$\sigma^2(1 + \psi_1^2 + \psi_2^2)$.",
            ),
            "better": Choice(
                "what do the two values of AICc show?",
                "Nothing: compare the two on a hold-out.",
                dict.fromkeys(
                    ["The ETS model is the better.", "The ARIMA model is the better."],
                    "`ets` drops a constant from its likelihood, and an ARIMA's is that of the differenced data.",
                ),
            ),
        },
        steps=[
            rf"Holt's weight is ${frac(beta, alpha)} = {num(beta / alpha)}$.",
            rf"$\phi + \phi^2 + \phi^3 = {num(sums[2])}$. "
            f"So the forecast is ${a} + {times(sums[2], b)} = {num(forecast)}$.",
            rf"$\psi_1 = \alpha + \beta\phi = {num(psi[0])}$ and "
            rf"$\psi_2 = \alpha + \beta(\phi + \phi^2) = {num(psi[1])}$. "
            f"The standard error is ${sigma}{root('1 + ' + squares(psi[:2]))} = {num(se)}$.",
            "The criteria have different constants, and are for different data. Only unseen values can decide.",
        ],
        printout=ets_printout([alpha, beta, phi], first, sigma, [aic, aicc, aic + 6 * (log(n) - 2)]),
    )


def _quarterly_sales(kind: str, seed: int) -> pd.Series:
    """Fourteen years of a wandering, rising level, with a fixed season of this kind and some noise."""
    rng = np.random.default_rng(seed)
    level = 100 + np.cumsum(rng.normal(rng.uniform(4, 6), 3, 56))
    shape = np.resize(rng.permutation([-0.3, -0.1, 0.1, 0.3]), 56)
    values = level + shape * (150 if kind == "additive" else level) + rng.normal(0, 1.5, 56)
    return pd.Series(values.round(1), pd.period_range("2010Q1", periods=56, freq="Q"), name="x")


def _rms(errors: Any) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


@drawn(
    "analyse",
    hints=[
        "Do the swings grow with the level? Fit both kinds of season, and look at `plot_fit(fit, residuals=True)`.",
        "The wrong kind leaves errors that repeat with the calendar, and a larger `fit.sse`.",
        "For the MASE, fit to `x.iloc[:-8]`, and give that fit's `forecast(8)` and `x.iloc[-8:]` to `accuracy`.",
    ],
    kind=KINDS,
    seed=range(10**6),
)
def season_analysis(kind: str, seed: int) -> Task:
    whole, other = _quarterly_sales(kind, seed), KINDS[kind == "additive"]
    x, future = whole.iloc[:48], whole.to_numpy()[48:]
    values = x.to_numpy()
    right, wrong = (holt_winters(x, kind=each) for each in (kind, other))
    best, naive = _rms(right.residuals.iloc[-36:]), _rms(future - np.resize(values[-4:], 8))
    require(_rms(wrong.residuals.iloc[-36:]) > 1.45 * best and _rms(future - right.forecast(8).mean) < 0.4 * naive)

    def fault(fit: Any) -> tuple[str, str] | None:
        if not np.allclose(np.asarray(fit.fitted + fit.residuals)[-36:], values[-36:]):
            return "fitted to other data", "Fit the whole of `x` as it is, with no logs and nothing held out."
        if (ratio := _rms(np.asarray(fit.residuals)[-36:]) / best) > 1.25:
            advice = f"Its one-step errors are {ratio:.1f} times another method's. Do they repeat with the calendar?"
            return "errors too large", advice
        if _rms(future - fit.forecast(8).mean) >= naive:
            return "no better than naive", "Its forecasts lose to the seasonal naive ones. Do they carry on the trend?"
        return None

    mae = np.abs(values[40:] - holt_winters(x.iloc[:40], kind=kind).forecast(8).mean).mean()
    scale = np.abs(values[4:40] - values[:36]).mean()
    require(mae < 0.7 * scale)
    leaked = np.abs(right.residuals.iloc[-8:]).mean() / scale
    return Task(
        "",
        {
            "season": Choice(
                "the kind of season.", kind, {other: "Fit both kinds, and compare their one-step errors."}
            ),
            "fit": Judged("your fit to the whole series", right, fault, poor=[wrong]),
            "mase": Advised(
                "the MASE of `holt_winters`, with the right kind of season, when the last 8 values are held out",
                mae / scale,
                [
                    Slip("MAE for MASE", "That is the MAE. Scale it by the seasonal naive MAE in training.", mae),
                    Slip("leakage", "Those are one-step errors of a fit that has seen the test set.", leaked),
                ],
                also=[
                    Slip(
                        "scaled at lag 1",
                        "The divisor must compare each quarter with the year before. A plain array has no season, so "
                        "keep the dates.",
                        mae / np.abs(np.diff(values[:40])).mean(),
                    ),
                    Slip(
                        "scaled by the whole series",
                        "The divisor comes from the 40 training values alone.",
                        mae / np.abs(values[4:] - values[:-4]).mean(),
                    ),
                ],
            ),
        },
        steps=[
            f"The swings {'keep their size as the level rises' if kind == 'additive' else 'grow with the level'}. The "
            f"SSE is {right.sse:.0f} for the {kind} season, and {wrong.sse:.0f} for the {other} one.",
            f"Fitted to the first 40 values, it misses the next 8 by {mae:.2f} on average. The seasonal naive forecast "
            f"misses by {scale:.2f} in training, so the MASE is {mae / scale:.3f}.",
            "That is well below 1, because repeating last year ignores a whole year's growth.",
        ],
        series=x,
    )
