"""Problem set 16p: regression with ARMA errors."""

from math import sqrt
from typing import Any

import numpy as np
import pandas as pd

from ...analysis.arima.fit import fit_arima
from ...analysis.arima.result import ArimaFit
from ...analysis.hypothesis_tests.residuals import ljung_box
from ...analysis.predictors import lags_of, step_at
from ...analysis.prewhitening import prewhiten
from ...analysis.regression import regress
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
from ...checks.exercises.advised import Advised
from ...checks.exercises.fitted_model import AIC_SLACK, BIC_SLACK, LEAST_P
from ...checks.exercises.printouts import arima_printout
from ...questions.formulas import add, dot, frac, listed, num, par, root, squares, times
from ...questions.question import VARIANCES, several, tenths
from ...theory.arma import ARMA

step_variance = derive(
    "MA(1); D = (X[3] + X[4] - X[1] - X[2])/2",
    "Var(D) in terms of theta, sigma",
    [
        Milestone("the errors put in", about="D, Var(D)", has="X in Cov or W or gamma"),
        Milestone("a split into covariances or shocks", about="D, Var(D)", has="gamma or W or Var(X[3] + X[4])"),
    ],
    """
    Var(D) = Var(X[3] + X[4] - X[1] - X[2]) / 4
    = (4 gamma(0) + 2 gamma(1) + 2 gamma(1) - 2 gamma(1)) / 4
    = gamma(0) + gamma(1) / 2
    = sigma^2 (1 + theta^2) + theta sigma^2 / 2
    """,
    hints=[
        "A constant comes out of a variance squared. What is left is the variance of a sum of four terms.",
        r"In an MA(1) only neighbours are correlated. There are three pairs of them: (1, 2), (2, 3) and (3, 4).",
        r"Each pair counts twice, with the product of its two signs. Then use $\gamma(0)$ and $\gamma(1)$ of an MA(1).",
    ],
    slips={"covariance term left out": "Var(D) = (Var(X[3]) + Var(X[4]) + Var(X[1]) + Var(X[2])) / 4"},
    remarks=[
        r"The usual formula gives only $\gamma(0)$. The two pairs on one side of the step add to the variance, and "
        "the pair across it takes some back."
    ],
)

prewhitened_covariance = derive(
    "Z[t] = phi Z[t-1] + W[t]; Y[t] = a Z[t-1] + b Z[t-2] + V[t]",
    "Cov(Y[t] - phi Y[t-1], W[t-2]) in terms of b, sigma",
    [
        Milestone(
            "the model for Y put in", about="Y[t] - phi Y[t-1], Y[t-1], Cov(Y[t] - phi Y[t-1], W[t-2])", has="Z, V"
        ),
        Milestone("the filtered Z written as its noise", about="anything", has="W, a, b", without="Z, Y"),
    ],
    """
    Y[t] - phi Y[t-1] = a (Z[t-1] - phi Z[t-2]) + b (Z[t-2] - phi Z[t-3]) + V[t] - phi V[t-1]
    = a W[t-1] + b W[t-2] + V[t] - phi V[t-1]
    Cov(Y[t] - phi Y[t-1], W[t-2]) = Cov(a W[t-1] + b W[t-2] + V[t] - phi V[t-1], W[t-2])
    = b Var(W[t-2])
    = b sigma^2
    """,
    hints=[
        "Write the model at time $t$ and at time $t - 1$, and subtract $\\phi$ times the second from the first.",
        r"Collect the terms in $a$, and those in $b$. Each bracket is $Z_s - \phi Z_{s-1}$ at some time $s$.",
        "Of the four noise terms, only one is correlated with $W_{t-2}$.",
    ],
    slips={"shock taken as uncorrelated": "Cov(Y[t] - phi Y[t-1], W[t-2]) = 0"},
    remarks=[
        r"Neither $a$ nor $\phi$ is left: each lag shows its own weight alone. The filtered error $V_t - \phi V_{t-1}$ "
        "is no longer white, and need not be."
    ],
)

forecast_with_unknown_predictor = derive(
    "X[t] = phi X[t-1] + W[t]; Z[t] = a Z[t-1] + V[t]; Y[t] = b Z[t-1] + X[t]; R = Y[n+3] - b a^2 Z[n] - phi^3 X[n]",
    "Var(R) in terms of a, b, phi, sigma, sigma_v",
    [
        Milestone("the model for Y put in", about="anything", has="b, Z[n+2]", without="Y"),
        Milestone(
            "the error written in future shocks",
            about="R, Var(R), Z[n+2] - a^2 Z[n], X[n+3] - phi^3 X[n]",
            has="V or W",
            without="X, Y, Z",
        ),
    ],
    """
    R = b (Z[n+2] - a^2 Z[n]) + X[n+3] - phi^3 X[n]
    = b (V[n+2] + a V[n+1]) + W[n+3] + phi W[n+2] + phi^2 W[n+1]
    Var(R) = b^2 sigma_v^2 (1 + a^2) + sigma^2 (1 + phi^2 + phi^4)
    """,
    hints=[
        "Put in the model for $Y_{n+3}$. The error splits into a part from $Z$ and a part from $X$.",
        "Run each recursion back to time $n$: twice for $Z_{n+2}$, and three times for $X_{n+3}$.",
        "Five shocks are left, all uncorrelated. Add their variances, each times the square of its weight.",
    ],
    slips={"constant not squared": "Var(b V[n+2] + W[n+3]) = b sigma_v^2 + sigma^2"},
    remarks=[
        "The predictor leads by one step, so it has to be forecast for only two. Software that is handed those "
        r"forecasts reports only the part in $\sigma^2$."
    ],
)

gls_is_best = prove(
    {
        "any": Step(
            r"Whitening is linear and can be undone, so any linear estimator can be written $T = \sum c_t Y_t^*$. Let "
            r"$g_t = z_t^*/\sum z_s^{*2}$ be the weights of GLS, and $d_t = c_t - g_t$."
        ),
        "unbiased": Step(r"$E(T) = \beta\sum c_t z_t^*$, so $T$ is unbiased only if $\sum c_t z_t^* = 1$.", "any"),
        "orthogonal": Step(
            r"Also $\sum g_t z_t^* = 1$. Subtracting gives $\sum d_t z_t^* = 0$, and hence $\sum d_t g_t = 0$.",
            "unbiased",
        ),
        "variance": Step(
            r"The whitened errors are white, so $\operatorname{Var}(T) = \sigma^2\sum (g_t + d_t)^2$.", "any"
        ),
        "split": Step(
            r"The cross term vanishes, leaving $\operatorname{Var}(T) = \sigma^2\sum g_t^2 + \sigma^2\sum d_t^2$.",
            "orthogonal variance",
        ),
        "end": Step("The first of these two terms is the variance of GLS, and the second cannot be negative.", "split"),
        "took every unbiased estimator for GLS": FalseStep(
            r"Both estimators are unbiased, so $d_t = 0$ for every $t$.",
            r"Unbiasedness is one equation in $n$ weights. $Y_2^*/z_2^*$ is unbiased too, and it is not GLS.",
        ),
        "made the weights add to 1": FalseStep(
            r"An unbiased estimator has weights that add to 1, so $\sum d_t = 0$.",
            r"That is the condition for estimating a mean. Here $E(Y_t^*) = \beta z_t^*$, so the $z_t^*$ enter it.",
        ),
    },
    hints=[
        "Start with the step that defines $T$, $g_t$ and $d_t$.",
        "One thread uses unbiasedness, and another works out the variance. They meet at the cross term.",
        "Six steps are true. Test the doubtful ones on the estimator that uses a single observation.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"Whiten both columns: scale the first value by $\sqrt{1 - \phi^2}$, and pass the rest through $1 - \phi B$.",
        r"With no intercept, least squares is $\sum z_t^* y_t^* / \sum z_t^{*2}$.",
        r"The estimate has the variance $\sigma^2/\sum z_t^{*2}$.",
    ],
    phi=(-0.8, -0.6, 0.6, 0.8),
    sigma2=VARIANCES,
    z=several(4, range(2, 8)),
    y=several(4, range(3, 20)),
)
def gls_by_hand(phi: float, sigma2: int, z: list[int], y: list[int]) -> Task:
    def whitened(values: list[int], first: float = sqrt(1 - phi**2)) -> np.ndarray:
        return np.append(first * values[0], np.subtract(values[1:], phi * np.array(values[:-1])))

    def slope(a: Any, b: Any) -> float:
        return float(np.dot(a, b) / np.dot(a, a))

    require(len(set(z)) == len(set(y)) == 4)
    zs, ys = whitened(z), whitened(y)
    S, unscaled = float(zs @ zs), r"The first value must be scaled by $\sqrt{1 - \phi^2}$."
    return Task(
        rf"Let $Y_t = \beta z_t + X_t$, with no intercept, where $X_t$ is an AR(1) with $\phi = {phi}$ and "
        rf"$\sigma^2 = {sigma2}$. The predictor is {listed(z)}, and the response is {listed(y)}.",
        {
            "S": Number(
                r"$\sum z_t^{*2}$, over all four whitened values",
                S,
                [
                    Slip("first value dropped", "Keep the first value, scaled.", S - zs[0] ** 2),
                    Slip("first value not scaled", unscaled, S + (phi * z[0]) ** 2),
                ],
            ),
            "beta": Number(
                r"the GLS estimate of $\beta$",
                slope(zs, ys),
                [
                    Slip("nothing whitened", "That is ordinary least squares. Whiten both columns first.", slope(z, y)),
                    Slip("response not whitened", "The response must go through the filter too.", slope(zs, y)),
                    Slip("first value not scaled", unscaled, slope(whitened(z, 1), whitened(y, 1))),
                ],
            ),
            "se": Advised(
                "its standard error",
                sqrt(sigma2 / S),
                [
                    Slip("variance for s.e.", "That is the variance. Take its square root.", sigma2 / S),
                    Slip("nothing whitened", "Use the whitened predictor.", sqrt(sigma2 / np.dot(z, z))),
                ],
                also=[
                    Slip("σ² for σ", r"The root covers $\sigma^2$ as well as the sum.", sigma2 / sqrt(S)),
                    Slip("root of σ² alone", r"The root covers the sum as well as $\sigma^2$.", sqrt(sigma2) / S),
                    Slip("σ² left out", r"The whitened errors have the variance $\sigma^2$, and not 1.", sqrt(1 / S)),
                    Slip(
                        "γ(0) for σ²",
                        r"That uses $\gamma(0)$. The whitened errors are the shocks, whose variance is $\sigma^2$.",
                        sqrt(sigma2 / (1 - phi**2) / S),
                    ),
                    Slip(
                        "divided by n",
                        "The sum already grows with $n$, so do not divide by 4 as well.",
                        sqrt(sigma2 / S / 4),
                    ),
                    Slip("first value dropped", "Keep the first value, scaled.", sqrt(sigma2 / (S - zs[0] ** 2))),
                    Slip("first value not scaled", unscaled, sqrt(sigma2 / (S + (phi * z[0]) ** 2))),
                    Slip(
                        "σ² estimated",
                        r"$\sigma^2$ is given, so do not estimate it from the residuals.",
                        sqrt(np.sum((ys - slope(zs, ys) * zs) ** 2) / 3 / S),
                    ),
                ],
                method=r"Check `S` first. The variance of $\hat\beta$ is the given $\sigma^2$ divided by it.",
            ),
        },
        steps=[
            rf"$\sqrt{{1 - \phi^2}} = {num(sqrt(1 - phi**2))}$. The whitened predictor is {listed(zs)}, and the "
            f"whitened response is {listed(ys)}.",
            rf"$\sum z_t^{{*2}} = {squares(zs)} = {num(S)}$.",
            rf"$\hat\beta = {frac(dot(zs, ys), S)} = {num(slope(zs, ys))}$.",
            f"Its standard error is ${root(frac(sigma2, S))} = {num(sqrt(sigma2 / S))}$.",
        ],
    )


@drawn(
    "read",
    hints=[
        r"R's `intercept` is $\beta_0$. The AR coefficient belongs to the errors, and not to the sales themselves.",
        "Find the last error: the last value, less the regression at that time. The step is 1 from week 61 on.",
        r"Two steps on, that error is multiplied by $\phi^2$, and the mean squared error is $\sigma^2(1 + \phi^2)$.",
    ],
    phi=tenths(0.5, 0.8),
    level=range(100, 200),
    effect=(0, 0, 0, 7, 9),
    change=(-2, -1, 1, 2),
    seed=range(10**6),
)
def read_xreg(phi: float, level: int, effect: int, change: int, seed: int) -> Task:
    price = simulate(ARMA([0.5], mean=12), 120, seed + 1).round(1)
    advert = step_at(price, 61)
    sales = (level - 3 * price + effect * advert + simulate(ARMA([phi], sigma2=9), 120, seed)).round(1)
    fit = fit_arima(sales, (1, 0, 0), regressors={"price": price, "advert": advert})
    (a, b0, b1, b2), sigma2, se = fit.coef.round(4), float(f"{fit.sigma2:.4g}"), round(fit.se["advert"], 4)
    y, now, then = sales.iloc[-1], price.iloc[-1], round(price.iloc[-1] + change, 1)
    error, line, reach = y - (b0 + b1 * now + b2), b0 + b1 * then + b2, 1.96 * sqrt(sigma2 * (1 + a**2))
    require(abs(error) > 4 and abs(b2) > 1 and not 1.5 < abs(b2) / se < 2.5)
    return Task(
        "A shop's weekly sales were regressed on the price, and on `advert`, a step that is 1 from week 61 on. In "
        f"week 120, the last, the sales were {y} at a price of {now}. In week 122 the price will be {then}.",
        {
            "error": Number(
                "the estimated error $x_{120}$",
                error,
                [
                    Slip(
                        "step left out",
                        "The step is still 1 in week 120, so its effect is in the regression.",
                        error + b2,
                    )
                ],
                tolerance=0.03,
            ),
            "forecast": Number(
                "the forecast for week 122",
                line + a**2 * error,
                [
                    Slip("error not forecast", "That is the regression alone. Add the error's forecast.", line),
                    Slip(
                        "φ for φ²",
                        r"Week 122 is two steps on, so the error is multiplied by $\phi^2$.",
                        line + a * error,
                    ),
                    Slip("old price used", "Use the price of the week that is forecast.", y - error + a**2 * error),
                ],
                tolerance=0.1,
            ),
            "margin": Number(
                "how far its 95% prediction interval reaches on each side (use 1.96)",
                reach,
                [
                    Slip("one step's variance", "Two shocks are still to come.", 1.96 * sqrt(sigma2)),
                    Slip("variance for s.e.", "Take the square root of the mean squared error.", reach**2 / 1.96),
                ],
                tolerance=0.04,
            ),
            "advert": Choice(
                "did the level of sales change at week 61, at the 5% level?",
                "yes" if abs(b2) > 1.96 * se else "no",
                dict.fromkeys(["yes", "no"], "Set the step's coefficient against 1.96 of its standard errors."),
            ),
        },
        steps=[
            f"$x_{{120}} = {y} - ({add(b0, times(b1, now), b2)}) = {num(error)}$.",
            f"In week 122 the regression is ${add(b0, times(b1, then), b2)} = {num(line)}$. Adding the error's "
            f"forecast, ${par(a)}^2({num(error)})$, gives ${num(line + a**2 * error)}$.",
            f"The interval reaches $1.96{root(f'{sigma2}(1 + {a}^2)')} = {num(reach)}$ each way.",
            f"The step's coefficient lies {num(abs(b2) / se, 1)} standard errors from 0.",
        ],
        printout=arima_printout(fit, "arima(x = sales, order = c(1, 0, 0), xreg = cbind(price, advert))"),
    )


def _fault(answer: Any, best: ArimaFit) -> tuple[str, str] | None:
    """What is wrong with a regression with ARMA errors, beside the `best` fit to the same response."""
    if not isinstance(answer, ArimaFit) or not answer.regressors:
        return "not a joint fit", "Give the fit itself, from `fit_arima` with `regressors`."
    n = min(answer.residuals.count(), best.residuals.count())
    if n < 0.9 * len(best.data) or not np.allclose(answer.data.iloc[-n:], best.data.iloc[-n:]):
        return "fitted to other data", "Fit all of `y`, as it was given. Filtering only serves to find the delay."
    if not (p := ljung_box(answer).p_value) >= LEAST_P:
        return "residuals not white", (
            f"The residuals are not white: Ljung–Box gives p = {p:.2g}. Check the delay, and then read the ACF and "
            "PACF of the least-squares residuals."
        )
    squared = [np.mean(fit.residuals.iloc[-n:] ** 2) for fit in (answer, best)]
    misfit, extra = n * np.log(squared[0] / squared[1]), len(answer.coef) - len(best.coef)
    if misfit + 2 * extra <= AIC_SLACK or misfit + np.log(n) * extra <= BIC_SLACK:
        return None
    cause = "It has more terms than it needs." if misfit < AIC_SLACK else "Check the delay and the errors' orders."
    return "criterion far from the best", f"Another model has a clearly lower AIC and BIC. {cause}"


@drawn(
    "analyse",
    hints=[
        "`white = prewhiten(z, y)` and then `plot_ccf(white.x, white.y)`. Look for a spike.",
        "Fit `regress(y, lags_of(z, delay))`, and read `plot_acf_pacf` of its `residuals.dropna()`.",
        "Give that order and the same lagged predictor to `fit_arima`. Its table has the standard error.",
    ],
    delay=range(2, 9),
    weight=tenths(-1.6, -1.1) + tenths(1.1, 1.6),
    phi=[(1.2, -0.4), (0.5, 0.35), (1.1, -0.5), (0.4, 0.45)],
    seed=range(10**6),
)
def lagged_analysis(delay: int, weight: float, phi: tuple[float, float], seed: int) -> Task:
    driver = simulate(ARMA([0.9], mean=20), 250, seed).to_numpy()
    errors = simulate(ARMA(phi, sigma2=2, mean=50), 240, seed + 1)
    data = pd.DataFrame({"y": (errors + weight * driver[10 - delay : -delay]).round(3), "z": driver[10:]})
    y, z = data["y"], data["z"]
    sizes = prewhiten(z, y).ccf.abs()
    require(sizes[-delay] > 2.5 * sizes.drop(-delay).max())

    def fitted(p: int, lag: int = delay) -> ArimaFit:
        return fit_arima(y, (p, 0, 0), regressors=lags_of(z, lag))

    best, usual = fitted(2), regress(y, lags_of(z, delay))
    estimate, se = best.coef.iloc[-1], best.se.iloc[-1]
    require(ljung_box(best).p_value > 0.2)
    return Task(
        "",
        {
            "delay": Number(
                "the delay, in steps",
                delay,
                [Slip("h for the delay", "The spike is at a negative $h$. The delay is $-h$.", -delay)],
            ),
            "fit": Judged("your fitted model", best, lambda fit: _fault(fit, best), [usual, fitted(0), fitted(2, 0)]),
            "lower": Number(
                "the lower limit of a 95% confidence interval for the weight",
                estimate - 1.96 * se,
                [
                    Slip(
                        "least squares trusted",
                        "That is the least-squares interval, which assumes white errors.",
                        usual.coef.iloc[-1] - 1.96 * usual.se.iloc[-1],
                    )
                ],
                tolerance=0.6 * se,
            ),
        },
        steps=[
            f"After prewhitening, the CCF has one tall spike, at $h = {-delay}$.",
            f"The residuals of `regress(y, lags_of(z, {delay}))` have a PACF that cuts off after lag 2.",
            f"`fit_arima(y, (2, 0, 0), regressors=lags_of(z, {delay}))` leaves white residuals. Its interval for the "
            rf"weight is ${num(estimate, 3)} \pm 1.96({num(se, 3)})$.",
            f"The data were simulated with the weight {weight}, and errors with the AR coefficients {listed(phi)}.",
        ],
        series=data,
    )
