"""Problem set 19p: volatility and long memory."""

from math import log, sqrt
from typing import Any

import numpy as np
import pandas as pd

from ...analysis.garch.fit import fit_garch
from ...analysis.garch.result import GarchFit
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
from ...checks.exercises.fitted_model import AIC_SLACK, BIC_SLACK
from ...questions.formulas import add, dot, listed, num, root, times
from ...questions.question import several, tenths
from ...theory.long_memory import fractional_weights
from .garch_theory import garch_path

squares_as_arma = derive(
    "Y[t] = S[t] + V[t]; S[t] = omega + alpha Y[t-1] + beta1 S[t-1] + beta2 S[t-2]",
    "Y[t] in terms of omega, alpha, beta1, beta2, Y[t-1], Y[t-2], V",
    [
        Milestone("the recursion for the variance put in", about="anything", has="omega, S[t-1] or S[t-2]"),
        Milestone("a past variance written as a square less its surprise", about="anything", has="Y, V[t-1] or V[t-2]"),
    ],
    """
    Y[t] = omega + alpha Y[t-1] + beta1 S[t-1] + beta2 S[t-2] + V[t]
    S[t-1] = Y[t-1] - V[t-1]
    S[t-2] = Y[t-2] - V[t-2]
    Y[t] = omega + (alpha + beta1) Y[t-1] + beta2 Y[t-2] + V[t] - beta1 V[t-1] - beta2 V[t-2]
    """,
    hints=[
        "Start from $Y_t = S_t + V_t$, and put in the recursion for $S_t$.",
        "The same equation, one and two days earlier, gives $S_{t-1}$ and $S_{t-2}$ in terms of $Y$ and $V$.",
        "Substitute both, and collect the terms in $Y_{t-1}$.",
    ],
    slips={"": "Y[t] = omega + (alpha + beta1) Y[t-1] + beta2 Y[t-2] + V[t]"},
    remarks=["The squares are an ARMA(2,2). Each weight on a past variance appears on both of its sides."],
)

two_day_variance = derive(
    "Y[t] = omega + alpha1 Y[t-1] + alpha2 Y[t-2] + V[t]",
    "P[n](Y[n+1] + Y[n+2]) in terms of omega, alpha1, alpha2, Y[n], Y[n-1]",
    [
        Milestone("the first day's forecast", about="P[n](Y[n+1])", has="omega, Y[n], Y[n-1]"),
        Milestone("the second day's forecast", about="P[n](Y[n+2])", has="omega, Y[n]"),
    ],
    """
    P[n](Y[n+1]) = omega + alpha1 Y[n] + alpha2 Y[n-1]
    P[n](Y[n+2]) = omega + alpha1 P[n](Y[n+1]) + alpha2 Y[n]
    = omega (1 + alpha1) + (alpha1^2 + alpha2) Y[n] + alpha1 alpha2 Y[n-1]
    P[n](Y[n+1] + Y[n+2]) = P[n](Y[n+1]) + P[n](Y[n+2])
    = omega (2 + alpha1) + (alpha1 + alpha1^2 + alpha2) Y[n] + alpha2 (1 + alpha1) Y[n-1]
    """,
    hints=[
        "The squares are an AR(2) with a constant. Forecast them as you would any AR(2).",
        "A future $V$ is forecast as 0, a past $Y$ is known, and a future $Y$ is replaced by its own forecast.",
        "Put the first forecast into the second, and add the two.",
    ],
    slips={"": "P[n](Y[n+2]) = omega + alpha2 Y[n]"},
    remarks=["This is not twice the first day's variance, so the two-day volatility is not √2 times the daily one."],
)

changing_variance_fattens_tails = prove(
    {
        "second": Step(r"By independence, $E(R^2) = E(\sigma^2)E(\varepsilon^2) = E(\sigma^2)$."),
        "fourth": Step(r"By independence and normality, $E(R^4) = E(\sigma^4)E(\varepsilon^4) = 3E(\sigma^4)$."),
        "ratio": Step(r"So the kurtosis is $3E(\sigma^4)/[E(\sigma^2)]^2$.", "second fourth"),
        "spread": Step(r"$\sigma^2$ is not constant, so $\operatorname{Var}(\sigma^2) > 0$."),
        "larger": Step(r"Writing out that variance gives $E(\sigma^4) > [E(\sigma^2)]^2$.", "spread"),
        "end": Step("The kurtosis is therefore 3 times a ratio that exceeds 1.", "ratio larger"),
        "squared a mean": FalseStep(
            r"$\sigma^4$ is the square of $\sigma^2$, so $E(\sigma^4) = [E(\sigma^2)]^2$.",
            "The mean of a square exceeds the square of the mean, by the variance.",
        ),
        "took the return for normal": FalseStep(
            r"$R$ is a multiple of a normal variable, so $R$ is normal.",
            r"It is normal given $\sigma$. The multiple is random, and a mixture of normal laws is not normal.",
        ),
    },
    hints=[
        "The kurtosis needs two moments. Find each, using independence.",
        r"A separate thread compares $E(\sigma^4)$ with $[E(\sigma^2)]^2$.",
        r"Six steps are true. Test the doubtful ones on a $\sigma$ that is 1 or 3 with equal chances.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"Run the recursion twice. $\sigma_2^2$ uses $r_1$ and $\sigma_1^2$.",
        r"Each day adds $-\frac12[\log(2\pi\sigma_t^2) + r_t^2/\sigma_t^2]$ to the log-likelihood.",
        r"The square of $R_3$ is not known, so its forecast $\sigma_3^2$ stands in for it.",
    ],
    omega=tenths(0.3, 0.7),
    alpha=(0.15, 0.2, 0.25),
    beta=(0.5, 0.6, 0.7),
    first=(2, 3, 5),
    r=several(2, (-5, -4, -3, 3, 4, 5)),
)
def garch_by_hand(omega: float, alpha: float, beta: float, first: int, r: list[int]) -> Task:
    require(abs(r[0]) != abs(r[1]))
    second = omega + alpha * r[0] ** 2 + beta * first
    third = omega + alpha * r[1] ** 2 + beta * second
    fourth, term = omega + (alpha + beta) * third, -(log(2 * np.pi * second) + r[1] ** 2 / second) / 2
    return Task(
        rf"A GARCH(1,1) with mean 0 and normal errors has $\omega = {omega}$, $\alpha = {alpha}$ and $\beta = {beta}$. "
        rf"Take $\sigma_1^2 = {first}$. The returns $r_1$ and $r_2$ are {listed(r)}.",
        {
            "second": Number(
                r"$\sigma_2^2$",
                second,
                [
                    Slip(
                        "today's return used",
                        "A variance uses the day before.",
                        second + alpha * (r[1] ** 2 - r[0] ** 2),
                    )
                ],
            ),
            "term": Number(
                "the second day's term in the log-likelihood",
                term,
                [Slip("constant left out", r"Keep the $2\pi$.", term + log(2 * np.pi) / 2)],
            ),
            "third": Number(r"$\sigma_3^2$", third),
            "fourth": Number(
                r"the forecast of $\sigma_4^2$",
                fourth,
                [Slip("future square taken as 0", r"$R_3^2$ is forecast by $\sigma_3^2$.", omega + beta * third)],
            ),
        },
        steps=[
            rf"$\sigma_2^2 = {add(omega, times(alpha, r[0] ** 2), times(beta, first))} = {num(second)}$.",
            rf"The term is $-\frac12[\log(2\pi \times {num(second)}) + {r[1] ** 2}/{num(second)}] = {num(term)}$.",
            rf"$\sigma_3^2 = {add(omega, times(alpha, r[1] ** 2), times(beta, second))} = {num(third)}$.",
            rf"The forecast of $\sigma_4^2$ is ${add(omega, times(alpha + beta, third))} = {num(fourth)}$.",
        ],
    )


@drawn(
    "hand",
    hints=[
        r"Start from $\pi_0 = 1$, and use $\pi_j = \pi_{j-1}(j - 1 - d)/j$.",
        r"Write $\sum_j \pi_j(X_{4-j} - \mu) = W_4$, and set $W_4$ and every value before the first to its mean.",
        r"The forecast is $\mu - \pi_1(x_3 - \mu) - \pi_2(x_2 - \mu) - \pi_3(x_1 - \mu)$.",
    ],
    d=(0.2, 0.25, 0.3, 0.35, 0.4, 0.45),
    mu=range(10, 21),
    gaps=several(3, range(3, 10)),
)
def fractional_by_hand(d: float, mu: int, gaps: list[int]) -> Task:
    require(len(set(gaps)) == 3)
    pi = fractional_weights(d, 3)
    lift = float(-pi[1:] @ gaps[::-1])
    return Task(
        f"Let $(1 - B)^{{{d}}}(X_t - {mu}) = W_t$. The values $x_1$, $x_2$ and $x_3$ are "
        f"{listed(mu + gap for gap in gaps)}.",
        {
            "pi2": Number(r"$\pi_2$", pi[2], [Slip("ψ for π", "That expands the power $-d$.", d * (1 + d) / 2)]),
            "pi3": Number(r"$\pi_3$", pi[3]),
            "forecast": Number(
                "the truncated forecast of $X_4$",
                mu + lift,
                [
                    Slip("signs not changed", "The past terms change sign as they cross the equation.", mu - lift),
                    Slip("weights reversed", r"$\pi_1$ belongs to the newest value.", mu - pi[1:] @ gaps),
                    Slip(
                        "mean left in",
                        r"The weights act on $x_t - \mu$. Subtract the mean first, and add it back at the end.",
                        lift - mu * pi[1:].sum(),
                    ),
                ],
                tolerance=0.015,
            ),
        },
        steps=[
            rf"The recursion gives $\pi_1$, $\pi_2$ and $\pi_3$ as {listed(pi[1:])}.",
            f"Newest first, the values lie {listed(gaps[::-1])} above the mean.",
            f"The forecast is ${mu} + {dot(-pi[1:], gaps[::-1])} = {num(mu + lift)}$.",
        ],
    )


def _daily_returns(alpha: float, beta: float, seed: int) -> pd.Series:
    rng, n = np.random.default_rng(seed), 1200
    shocks = rng.standard_t(5, n) * sqrt(0.6)
    return pd.Series(0.05 + 1.5 * garch_path(shocks, alpha, beta)[0], pd.RangeIndex(1, n + 1), name="x").round(3)


@drawn(
    "read",
    hints=[
        r"The persistence is `alpha1 + beta1`. `omega` is the constant in the recursion for the variance.",
        r"A gap shrinks by the persistence each day. Solve $(\alpha + \beta)^m = 1/2$ for $m$.",
        r"Subtract `mu` from the return, and square both it and the volatility. The limit is $\mu - 1.96\sigma_{n+1}$.",
    ],
    mu=(0.11, 0.12, 0.14, 0.15),
    omega=tenths(0.1, 0.3),
    alpha=(0.09, 0.11, 0.13, 0.15),
    beta=(0.74, 0.77, 0.8),
    r=(-5.5, -4.5, -4, -3.5),
    sd=(1.5, 1.8, 2.2),
    seed=range(10**6),
)
def read_garch(mu: float, omega: float, alpha: float, beta: float, r: float, sd: float, seed: int) -> Task:
    printed = (np.array([mu, omega, alpha, beta]) + np.random.default_rng(seed).uniform(0, 0.01, 4)).round(6)
    mu, omega, alpha, beta = printed
    total = alpha + beta
    level, half, variance = omega / (1 - total), log(0.5) / log(total), omega + alpha * (r - mu) ** 2 + beta * sd**2
    lower = mu - 1.96 * sqrt(variance)
    rows = [["mu", "omega", "alpha1", "beta1"], [f"{value:.6f}" for value in printed]]
    table = "\n".join("".join(f"{cell:>8}  " for cell in row) for row in rows)
    return Task(
        "Here is part of the printout of `garchFit(~ garch(1, 1), x)`, for daily returns in per cent. The last return "
        f"was ${r}$, and `volatility(fit)` ends with {sd}.",
        {
            "volatility": Number(
                "the long-run standard deviation of the returns",
                sqrt(level),
                [Slip("variance for s.d.", "That is the variance. Take its square root.", level)],
                tolerance=0.015,
            ),
            "half_life": Number(
                "the half-life of a gap from the long-run variance, in days, to one decimal",
                half,
                [Slip("β for the persistence", r"The gap shrinks by $\alpha + \beta$.", log(0.5) / log(beta))],
                tolerance=0.1,
            ),
            "lower": Number(
                "the lower limit of a 95% prediction interval for the next return (use 1.96)",
                lower,
                [
                    Slip("today's volatility used", "Update the variance with the last return first.", mu - 1.96 * sd),
                    Slip("variance for s.d.", "Take the square root of the variance.", mu - 1.96 * variance),
                    Slip(
                        "mean left in",
                        "Subtract `mu` from the last return before you square it.",
                        mu - 1.96 * sqrt(omega + alpha * r**2 + beta * sd**2),
                    ),
                ],
                tolerance=0.02,
            ),
            "rise": Choice(
                f"had the last return been ${-r}$, would that interval be centred higher?",
                "no",
                {"yes": "The forecast of the return is `mu`, whatever happened. The past moves only the width."},
            ),
        },
        steps=[
            f"The persistence is ${num(total, 6)}$, so the long-run standard deviation is "
            f"${root(f'{omega}/{num(1 - total, 6)}')} = {num(sqrt(level))}$.",
            rf"The half-life is $\log 0.5/\log {num(total, 6)} = {num(half, 1)}$ days.",
            rf"$\sigma_{{n+1}}^2 = {omega} + {alpha}({num(r - mu)})^2 + {beta}({sd})^2 = {num(variance)}$. The limit "
            f"is ${mu} - 1.96{root(variance)} = {num(lower)}$.",
            "The centre is `mu` in either case.",
        ],
        printout=f"Conditional Distribution:\n norm \n\nCoefficient(s):\n{table}",
    )


def _fault(answer: Any, best: GarchFit) -> tuple[str, str] | None:
    """What is wrong with a model of volatility, beside the `best` one for the same returns."""
    if not isinstance(answer, GarchFit):
        return "not a GARCH fit", "Give the fit itself, from `fit_garch`."
    if answer.nobs != best.nobs or not np.allclose(answer.data, best.data):
        return "fitted to other data", "Fit all of `x`, as it was given. It holds returns already."
    if answer.aic <= best.aic + AIC_SLACK or answer.bic <= best.bic + BIC_SLACK:
        return None
    if "shape" not in answer.coef:
        return (
            "tails too light",
            "Another model has a clearly lower AIC and BIC. Are the standardised residuals normal?",
        )
    return "criterion far from the best", (
        "Another model has a clearly lower AIC and BIC. Check the ACF of the squared standardised residuals, and drop "
        "any term that is not needed."
    )


@drawn(
    "analyse",
    hints=[
        "Compare `plot_acf(x)` with `plot_acf(x**2)`. Does the second die out within a lag or two?",
        "Fit a GARCH(1,1). Then try `ljung_box(fit.standardised**2)` and `jarque_bera(fit.standardised)`.",
        'Compare its AIC with that of `errors="t"`. `fit.forecast(1, level=0.99)` gives the interval.',
    ],
    alpha=(0.1, 0.12, 0.14),
    beta=(0.8, 0.82, 0.84),
    seed=range(10**6),
)
def volatility_analysis(alpha: float, beta: float, seed: int) -> Task:
    x = _daily_returns(alpha, beta, seed)
    best, normal, short = fit_garch(x, errors="t"), fit_garch(x), fit_garch(x, (1, 0), "t")
    require(not best.notes and min(normal.bic, short.bic) > best.bic + 20)
    forecast = best.forecast(1, level=0.99)
    lower, total = float(forecast.lower.iloc[0]), float(best.forecast_variance(10).sum())
    narrow = float(best.forecast().lower.iloc[0])
    return Task(
        "",
        {
            "fit": Judged("your fitted model", best, lambda fit: _fault(fit, best), [normal, short]),
            "lower": Number(
                "the lower limit of a 99% prediction interval for the next return",
                lower,
                [Slip("95% for 99%", "That is the 95% limit. Pass `level=0.99`.", narrow)],
                tolerance=0.07 * abs(lower),
            ),
            "ten_days": Number(
                "the standard deviation of the sum of the next ten returns",
                sqrt(total),
                [Slip("volatilities added", "Add the variances, and then take the root.", best.forecast(10).se.sum())],
                tolerance=0.08 * sqrt(total),
            ),
        },
        steps=[
            "The squares are correlated over many lags, which points to a GARCH(1,1) and not an ARCH(1).",
            "With normal errors, the standardised residuals have heavy tails. t errors lower the AIC by "
            f"{normal.aic - best.aic:.0f}.",
            f'With `fit = fit_garch(x, errors="t")`, `fit.forecast(1, level=0.99)` starts at ${num(lower, 2)}$.',
            f"The returns are uncorrelated, so `fit.forecast_variance(10).sum()` is the variance of their sum. Its "
            f"root is ${num(sqrt(total), 2)}$.",
            rf"The data were simulated with $\alpha = {alpha}$, $\beta = {beta}$, and t errors of shape 5.",
        ],
        series=x,
    )
