"""Problem set 10p: ARIMA models and unit roots."""

from math import sqrt

import numpy as np
import pandas as pd

from ...analysis.arima.fit import fit_arima
from ...analysis.correlation import acf
from ...analysis.hypothesis_tests.result import HypothesisTest
from ...analysis.hypothesis_tests.unit_roots import adf_test, kpss_test
from ...checks.exercises import (
    Choice,
    FalseStep,
    FittedModel,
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
from ...questions.formulas import add, num, par, root, times
from ...questions.question import several, tenths
from ...theory.arma import ARMA
from .figures import acfs_of_differences

smooth_trend_differences = derive(
    "X[t] = L[t] + V[t]; L[t] = 2 L[t-1] - L[t-2] + U[t]; Var(U[t]) = sigma_u^2; Y[t] = X[t] - 2 X[t-1] + X[t-2]",
    "rho_Y(1) in terms of sigma_u, sigma_v",
    [
        Milestone("the second difference in terms of the noises", about="Y[t]", has="U, V"),
        Milestone("its variance", about="gamma_Y(0)", has="sigma_u, sigma_v"),
        Milestone("its autocovariance at lag 1", about="gamma_Y(1)", has="sigma_v"),
    ],
    solution="""
        Y[t] = U[t] + V[t] - 2 V[t-1] + V[t-2]
        gamma_Y(0) = sigma_u^2 + 6 sigma_v^2
        gamma_Y(1) = Cov(U[t] + V[t] - 2 V[t-1] + V[t-2], U[t-1] + V[t-1] - 2 V[t-2] + V[t-3])
        = -2 sigma_v^2 - 2 sigma_v^2
        rho_Y(1) = -4 sigma_v^2 / (sigma_u^2 + 6 sigma_v^2)
    """,
    remarks=[r"At lag 2 one $V$ is shared, and beyond it none. So $Y_t$ is an MA(2), and $X_t$ an IMA(2,2)."],
    hints=[
        r"Differencing is linear, so $Y_t = \nabla^2 L_t + \nabla^2 V_t$. The model tells you $\nabla^2 L_t$.",
        "The variance of a sum of uncorrelated terms adds their variances, each times its weight squared.",
        "Write $Y_{t-1}$ under $Y_t$. They share $V_{t-1}$ and $V_{t-2}$: multiply the two weights of each.",
    ],
    slips={"": "Y[t] = U[t] + V[t] - V[t-2]"},
)

integrated_ar_forecast = derive(
    "ARIMA(1,1,0)",
    "P_{n+2}^n in terms of phi, sigma",
    [
        Milestone("the two-step forecast, from the last two values", about="P[n](X[n+2])", has="X[n], phi"),
        Milestone("its error, in terms of shocks", about="X[n+2] - P[n](X[n+2])", has="W[n+1], W[n+2]"),
    ],
    solution="""
        P[n](X[n+1]) = X[n] + phi (X[n] - X[n-1])
        P[n](X[n+2]) = X[n] + (phi + phi^2) (X[n] - X[n-1])
        X[n+2] - P[n](X[n+2]) = W[n+2] + (1 + phi) W[n+1]
        P_{n+2}^n = sigma^2 (1 + (1 + phi)^2)
    """,
    remarks=[r"$W_{n+1}$ enters both changes, with the weights 1 and $\phi$. Their total is $\psi_1 = 1 + \phi$."],
    hints=[
        r"The changes are an AR(1), so the next two are forecast by $\phi$ and $\phi^2$ times the last one.",
        "Add both forecast changes to $X_n$. The level's error is the sum of the two changes' errors.",
        r"Those errors are $W_{n+1}$ and $W_{n+2} + \phi W_{n+1}$. Gather the $W_{n+1}$ before you square.",
    ],
    slips={"": "X[n+2] - P[n](X[n+2]) = W[n+2] + 2 phi W[n+1]"},
)


dickey_fuller_form = derive(
    "AR(3); Y[t] = X[t] - X[t-1]",
    "Y[t] in terms of phi1, phi2, phi3, X[t-1], Y[t-1], Y[t-2], W[t]",
    [
        Milestone("the change in terms of past levels", about="Y[t]", has="X[t-2], X[t-3], W[t]"),
        Milestone("the oldest level traded for a change", about="Y[t], X[t], X[t-3], Y[t-2]", has="Y[t-2], X"),
    ],
    solution="""
        Y[t] = (phi1 - 1) X[t-1] + phi2 X[t-2] + phi3 X[t-3] + W[t]
        = (phi1 - 1) X[t-1] + (phi2 + phi3) X[t-2] - phi3 Y[t-2] + W[t]
        = (phi1 + phi2 + phi3 - 1) X[t-1] - (phi2 + phi3) Y[t-1] - phi3 Y[t-2] + W[t]
    """,
    slips={"": "Y[t] = (phi1 + phi2 + phi3 - 1) X[t-1] - phi2 Y[t-1] - phi3 Y[t-2] + W[t]"},
    remarks=[r"The level's coefficient is $-\phi(1)$, which is 0 just when 1 is a root. An AR(3) needs $k = 2$ lags."],
    hints=[
        "Subtract $X_{t-1}$ from both sides of the model.",
        "Work from the oldest level: $X_{t-3} = X_{t-2} - Y_{t-2}$.",
        "Gather the terms in $X_{t-2}$, and then use $X_{t-2} = X_{t-1} - Y_{t-1}$.",
    ],
)

order_of_integration = prove(
    {
        "operators": Step(r"With the backshift, the model is $(1 - 2.5B + 2B^2 - 0.5B^3)X_t = (1 - B)W_t$."),
        "factors": Step(r"The polynomial on the left factorises as $(1 - B)^2(1 - 0.5B)$.", after="operators"),
        "steady": Step(r"So $G_t = (1 - 0.5B)\nabla X_t - W_t$ satisfies $G_t - G_{t-1} = 0$.", after="factors"),
        "zero": Step(r"Everything starts from 0, so $G_0 = 0$, and hence $G_t = 0$ at all times.", after="steady"),
        "changes": Step(r"That is, $\nabla X_t = 0.5\,\nabla X_{t-1} + W_t$.", after="zero"),
        "done": Step(r"This is a causal AR(1), with $\theta(1) = 1$. It is I(0), so $X_t$ is I(1).", after="changes"),
        "counted a cancelled root": FalseStep(
            r"The AR side has two unit roots, so $\nabla^2 X_t$ is I(0).",
            r"$\nabla^2 X_t$ is stationary, but its MA side is $1 - B$, so $\theta(1) = 0$. It is over-differenced.",
        ),
        "judged by a coefficient": FalseStep(
            "The first coefficient, 2.5, exceeds 1, so the AR polynomial has a root inside the unit circle.",
            "One coefficient does not place the roots. Here they are 1, 1 and 2.",
        ),
    },
    hints=[
        "Start by writing the model with $B$. Is 1 a root of either side?",
        "A factor $1 - B$ on both sides cannot just be struck out: two series with equal changes may differ by a "
        "constant. Two steps deal with that.",
        r"Six steps are true. Recall what I(0) asks of $\theta(1)$.",
    ],
)


@drawn(
    "hand",
    hints=[
        "Forecast the changes first. Work with each change less the drift, and add the drift back.",
        "The last residual enters the first change only. Then add the changes to $x_n$, one after the other.",
        r"The changes have the weights $1$, $\phi + \theta$, $\phi(\phi + \theta)$. Take running totals.",
    ],
    phi=tenths(0.3, 0.8),
    theta=tenths(0.2, 0.7),
    drift=(2, 3, 4),
    last=range(30, 70),
    change=(-3, -2, 7, 8, 9),
    w=(-3, -2, 2, 3),
    sigma=(2, 3, 4),
)
def arima_forecast_by_hand(phi: float, theta: float, drift: int, last: int, change: int, w: int, sigma: int) -> Task:
    y1 = drift + phi * (change - drift) + theta * w
    y2 = drift + phi * (y1 - drift)
    first, second, weight = last + y1, last + y1 + y2, phi + theta
    psi2, reach = 1 + weight + phi * weight, 1.96 * sigma * sqrt(1 + (1 + weight) ** 2)
    totals = "Those are the weights of the changes. The levels have their running totals."
    return Task(
        rf"A series follows $\nabla X_t - {drift} = {phi}(\nabla X_{{t-1}} - {drift}) + W_t + {theta}W_{{t-1}}$, with "
        rf"$\sigma^2 = {sigma**2}$. Its last values are $x_{{n-1}} = {last - change}$ and $x_n = {last}$, and its last "
        f"residual is $w_n = {w}$.",
        {
            "first": Number(
                "the forecast of $x_{n+1}$",
                first,
                [
                    Slip("change for level", "That is the forecast change. Add it to $x_n$.", y1),
                    Slip("drift taken for intercept", "Subtract the drift from the last change.", first + phi * drift),
                    Slip("residual dropped", "$w_n$ is known, so its term stays.", first - theta * w),
                ],
                tolerance=0.03,
            ),
            "second": Number(
                "the forecast of $x_{n+2}$",
                second,
                [Slip("changes not summed", "Add both forecast changes to $x_n$.", last + y2)],
                tolerance=0.03,
            ),
            "psi2": Number(r"the weight $\psi_2$ of $X_t$", psi2, [Slip("weights not summed", totals, phi * weight)]),
            "half_width": Number(
                "the half-width of the 95% prediction interval for $x_{n+2}$ (use 1.96)",
                reach,
                [
                    Slip("weights not summed", totals, 1.96 * sigma * sqrt(1 + weight**2)),
                    Slip(
                        "errors taken as uncorrelated",
                        "The errors of the two changes share $W_{n+1}$, so their variances do not add.",
                        1.96 * sigma * sqrt(2 + weight**2),
                    ),
                ],
                tolerance=0.05,
            ),
        },
        steps=[
            f"The last change is ${change}$, so the next is forecast as "
            f"${add(drift, times(phi, change - drift), times(theta, w))} = {num(y1)}$, which gives ${num(first)}$.",
            f"The change after it is ${add(drift, times(phi, y1 - drift))} = {num(y2)}$, which gives ${num(second)}$.",
            f"The changes have the weights $1$, ${num(weight)}$, ${num(phi * weight)}$. Their running totals are "
            rf"$\psi_0 = 1$, $\psi_1 = {num(1 + weight)}$ and $\psi_2 = {num(psi2)}$.",
            f"The half-width is $1.96{root(f'{sigma**2}(1 + {par(1 + weight)}^2)')} = {num(reach)}$.",
        ],
    )


@drawn(
    "read",
    hints=[
        "Read each row from the left, and stop at the first ACF that dies quickly.",
        "A difference beyond that one makes a large negative spike at lag 1.",
    ],
    orders=several(2, (0, 1, 2)),
    seed=range(10**6),
)
def read_differences(orders: list[int], seed: int) -> Task:
    series, parts, steps = {}, {}, []
    for name, d, x in zip("AB", orders, ARMA([0.3]).simulate(600, seed).reshape(2, -1), strict=True):
        rho = acf(x, 20)
        require(rho[1] > 0.2 and np.abs(rho[3:]).max() < 0.15)
        for _ in range(d):
            x = x.cumsum()
            require(acf(x, 20)[20] > 0.5)
        few = "After that many differences the ACF is still high at lag 20, so the series still wanders."
        many = "The ACF had already died quickly with fewer. A needless difference makes a negative spike at lag 1."
        series[name] = x
        parts[name] = Choice(f"$d$ for series {name}.", str(d), {str(k): few if k < d else many for k in range(3)})
        steps.append(f"In row {name}, the first ACF to die quickly is the one for $d = {d}$.")
    return Task(
        "Each row shows the sample ACF of a series of 300 values, of its differences, and of its second differences.",
        parts,
        steps=[*steps, "The small positive spike that is left at lag 1 calls for an ARMA term, not for a difference."],
        figure=lambda: acfs_of_differences(series),
    )


def unit_root_printout(x: np.ndarray) -> str:
    """What R's tseries prints for the two tests about a line, without its warnings at the ends of the tables."""
    adf, kpss = adf_test(x), kpss_test(x, trend=True)
    return (
        "        Augmented Dickey-Fuller Test\n\ndata:  x\n"
        f"Dickey-Fuller = {adf.statistic:.5g}, Lag order = {adf.lags}, p-value = {adf.p_value:.4g}\n"
        "alternative hypothesis: stationary\n\n\n        KPSS Test for Trend Stationarity\n\ndata:  x\n"
        f"KPSS Trend = {kpss.statistic:.5g}, Truncation lag parameter = {kpss.lags}, p-value = {kpss.p_value:.4g}"
    )


def _p_value(test: HypothesisTest) -> str:
    return f"{test.clipped} {test.p_value:g}, where R's table ends" if test.clipped else f"{test.p_value:.3g}"


NEXT_STEPS = {  # by whether ADF rejects, and whether KPSS does
    (True, False): "Subtract a fitted line, and model what is left as stationary.",
    (False, True): "Difference the series, and test again.",
    (False, False): "Admit that these data cannot tell a unit root from a stationary series about a line.",
}


@drawn(
    "read",
    hints=[
        "The two tests have opposite null hypotheses. A small p-value rejects the null.",
        "R's `adf.test` always fits a constant and a trend, so its “stationary” means stationary about a line.",
        "Write out the ADF regression, with as many lagged differences as the lag order, and count its coefficients.",
    ],
    case=list(NEXT_STEPS),
    n=(60, 100, 150),
    seed=range(10**6),
)
def read_unit_root_tests(case: tuple[bool, bool], n: int, seed: int) -> Task:
    rng = np.random.default_rng(seed)
    for _ in range(50):  # keeps the case, so that the three are equally common
        x = 0.3 * np.arange(n) + ARMA([0.4 if case[0] else 0.95 if case[1] else 0.75]).simulate(n, rng).round(3)
        adf, kpss = adf_test(x), kpss_test(x, trend=True)
        p_values = zip((adf.p_value, kpss.p_value), case, strict=True)
        if clear := all(p < 0.035 if rejects else p > 0.07 for p, rejects in p_values):
            break
    require(clear)
    unit, line = (["is not rejected", "is rejected"][rejected] for rejected in case)

    def verdict(test: str, null: str, other: str, result: str) -> Choice:
        options = {
            f"{subject} {outcome}.": "Set the p-value against 0.05: a smaller one rejects."
            if subject == null
            else "That is the other test's null hypothesis, and a test can reject only its own."
            for subject in (null, other)
            for outcome in ("is rejected", "is not rejected")
        }
        return Choice(f"what does the {test} test conclude?", f"{null} {result}.", options)

    nulls = "A unit root", "Stationarity about a line"
    advice = dict.fromkeys(NEXT_STEPS.values(), "Which of the two stories, if either, have the tests ruled out?")
    advice["Fit a stationary ARMA model to the series as it is."] = "Both tests allowed for the line, which remains."
    return Task(
        f"A series of {n} values rises over time, and has no season. R ran `adf.test(x)` and "
        '`kpss.test(x, null = "Trend")`. Use the 5% level.',
        {
            "adf": verdict("Dickey–Fuller", *nulls, unit),
            "kpss": verdict("KPSS", *nulls[::-1], line),
            "next_step": Choice("what do the two together suggest?", NEXT_STEPS[case], advice),
            "coefficients": Number(
                "the number of coefficients in the Dickey–Fuller regression",
                int(adf.lags or 0) + 3,
                [Slip("trend forgotten", "R always fits both a constant and a trend.", int(adf.lags or 0) + 2)],
            ),
        },
        steps=[
            f"The ADF null, a unit root, {unit}: the p-value is {_p_value(adf)}.",
            f"The KPSS null, stationarity about a line, {line}: the p-value is {_p_value(kpss)}.",
            NEXT_STEPS[case],
            rf"The regression has $a$, $b$, $\kappa$, and one coefficient for each of {adf.lags} lagged differences.",
        ],
        printout=unit_root_printout(x),
    )


@drawn(
    "analyse",
    hints=[
        "Plot `x` and `difference(x)`, and test them with `adf_test` and `kpss_test`, with matching terms.",
        "`plot_acf_pacf(difference(x))` suggests $p$ and $q$. Do the differences have a mean of 0?",
        "Fit `fit_arima(x, (p, 1, q))` to `x` itself, which includes a drift, and look at `plot_diagnostics(fit)`.",
    ],
    terms=[((0.6,), ()), ((-0.55,), ()), ((), (0.7,)), ((), (-0.5,)), ((0.8, -0.5), ()), ((), (0.7, 0.6))],
    drift=tenths(0.8, 1.5),
    seed=range(10**6),
)
def arima_analysis(terms: tuple[tuple[float, ...], tuple[float, ...]], drift: float, seed: int) -> Task:
    whole: pd.Series = (100 + simulate(ARMA(*terms, sigma2=4, mean=drift), 212, seed).cumsum()).round(3)
    x, (p, q) = whole.iloc[:200], map(len, terms)
    require(adf_test(x).p_value > 0.1 and kpss_test(x, trend=True).p_value < 0.03)
    require(kpss_test(np.diff(x)).p_value > 0.09)
    return Task(
        "",
        FittedModel(
            x, whole.iloc[200:], good=[lambda x: fit_arima(x, (p, 1, q))], poor=[lambda x: fit_arima(x, (0, 1, 0))]
        ),
        steps=[
            "About a line, ADF keeps the unit root and KPSS rejects stationarity. KPSS accepts the differences, "
            "so $d = 1$. The series climbs, so keep the drift.",
            f"The series was simulated from an ARIMA({p},1,{q}) with the drift {drift}. So the true "
            f"{'PACF' if p else 'ACF'} of its differences cuts off after lag {p + q}. Could you see that in your plot?",
            f"`fit_arima(x, ({p}, 1, {q}))` leaves white residuals, and a plain random walk with drift fits far worse.",
        ],
        series=x,
    )
