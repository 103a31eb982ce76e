"""Problem set 13p: vector autoregression."""

from math import sqrt
from typing import Any

import numpy as np
import pandas as pd

from ...analysis.correlation import ccf
from ...analysis.multivariate.portmanteau import multivariate_ljung_box
from ...analysis.multivariate.var import VARFit, fit_var, select_var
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
from ...checks.exercises.printouts import r_matrix
from ...plots.correlation_matrix import plot_acf_matrix
from ...questions.formulas import add, dot, frac, matrix, num, root
from ...questions.question import several, tenths
from ...theory.var import VAR

double_echo = derive(
    "stationary; Y[t] = a X[t-1] + b X[t-3] + V[t]",
    "gamma_XY(h) in terms of a, b, gamma",
    [
        Milestone("the definition of Y put inside a covariance", has="V in Cov or a in Cov"),
        Milestone("one covariance for each echo", has="a, b, Cov", without="Y"),
    ],
    """
    Cov(X[t+h], Y[t]) = Cov(X[t+h], a X[t-1] + b X[t-3] + V[t])
    = a Cov(X[t+h], X[t-1]) + b Cov(X[t+h], X[t-3]) + Cov(X[t+h], V[t])
    = a gamma(h+1) + b gamma(h+3)
    """,
    hints=[
        "Replace $Y_t$, inside the covariance, by its definition.",
        "A covariance is linear in each place, so this one splits into three. One of them is 0.",
        r"The covariance of $X$ at two times is $\gamma$ of the first time less the second: here $(t + h) - (t - 1)$.",
    ],
    slips={"lag reversed": "Cov(X[t+h], Y[t]) = a gamma(h-1) + b gamma(h-3)"},
    remarks=[r"If $X$ is white noise, the CCF has two spikes, at $h = -1$ and $h = -3$: negative, since $X$ leads."],
)

var_two_step_error = derive(
    "X[t] = a X[t-1] + b Y[t-1] + W[t]; Y[t] = c X[t-1] + d Y[t-1] + V[t]; Cov(W[t], V[t]) = r; "
    "F = (a^2 + b c) X[n] + (a b + b d) Y[n]",
    "Var(X[n+2] - F) in terms of a, b, r, sigma, sigma_v",
    [
        Milestone(
            "the error written in terms of shocks", about="X[n+2] - F, Var(X[n+2] - F), X[n+2]", has="W, V", shocks=3
        ),
        Milestone("a variance taken of those shocks", has="W[n+1] in Cov, V[n+1] in Cov"),
    ],
    """
    X[n+2] - F = a X[n+1] + b Y[n+1] + W[n+2] - F
    = a W[n+1] + b V[n+1] + W[n+2]
    Var(X[n+2] - F) = Var(a W[n+1] + b V[n+1] + W[n+2])
    = a^2 Var(W[n+1]) + b^2 Var(V[n+1]) + 2 a b Cov(W[n+1], V[n+1]) + Var(W[n+2])
    = (1 + a^2) sigma^2 + b^2 sigma_v^2 + 2 a b r
    """,
    hints=[
        "Write $X_{n+2}$ by its equation. Then put in the equations for $X_{n+1}$ and $Y_{n+1}$.",
        "The terms in $X_n$ and $Y_n$ add up to $F$, so three shocks are left.",
        "Two of those shocks come at the same time, so they are correlated, and the variance has a cross term.",
    ],
    slips={"covariance term left out": "Var(a W[n+1] + b V[n+1]) = a^2 Var(W[n+1]) + b^2 Var(V[n+1])"},
    remarks=[r"This is the top left entry of $\Sigma + \Phi\Sigma\Phi'$. The second row of $\Phi$ plays no part yet."],
)

follower_alone = derive(
    "X[t] = a X[t-1] + W[t]; Y[t] = b X[t-1] + V[t]; Z[t] = Y[t] - a Y[t-1]; Cov(W[t], V[t]) = r",
    "Cov(Z[t], Z[t-1]) in terms of a, b, r, sigma_v",
    [
        Milestone(
            "Z written in terms of shocks",
            about="Z[t], Z[t-1], Cov(Z[t], Z[t-1])",
            has="W, V",
            without="X, Y",
            shocks=3,
        ),
        Milestone("a covariance taken of those shocks", has="W in Cov, V in Cov"),
    ],
    """
    Z[t] = b X[t-1] + V[t] - a (b X[t-2] + V[t-1])
    = b W[t-1] + V[t] - a V[t-1]
    Cov(Z[t], Z[t-1]) = Cov(b W[t-1] + V[t] - a V[t-1], b W[t-2] + V[t-1] - a V[t-2])
    = b Cov(W[t-1], V[t-1]) - a Var(V[t-1])
    = b r - a sigma_v^2
    """,
    hints=[
        "Put the equation for $Y$ into $Z_t$, once at time $t$ and once at $t - 1$.",
        "The terms in $X$ make $b(X_{t-1} - aX_{t-2})$, and the first equation says what that bracket is.",
        "Write $Z_{t-1}$ in the same way. Only shocks at the same time, here $t - 1$, are correlated.",
    ],
    slips={"covariance term left out": "Cov(b W[t-1] + V[t] - a V[t-1], b W[t-2] + V[t-1] - a V[t-2]) = -a sigma_v^2"},
    remarks=[
        "Values of $Z$ two or more steps apart share no time, so $Z$ has the ACF of an MA(1). Seen alone, $Y$ is "
        "therefore an ARMA(1,1). One series of a VAR need not be an AR."
    ],
)

jointly_stationary_with_changes = prove(
    {
        "given": Step(
            r"$X$ is stationary. So it has a constant mean $\mu$, and $\operatorname{Cov}(X_s, X_t) = \gamma(s - t)$ "
            "for some function $\\gamma$."
        ),
        "mean": Step(r"$E(Y_t) = \mu - \mu = 0$ at every time.", after="given"),
        "own": Step(
            r"Splitting it into four terms, $\operatorname{Cov}(Y_{t+h}, Y_t) = 2\gamma(h) - \gamma(h + 1) - "
            r"\gamma(h - 1)$.",
            after="given",
        ),
        "stationary": Step(
            "Neither the mean of $Y$ nor its autocovariance holds $t$, so $Y$ is stationary.", "mean own"
        ),
        "cross": Step(
            r"Splitting it into two terms, $\operatorname{Cov}(X_{t+h}, Y_t) = \gamma(h) - \gamma(h + 1)$.", "given"
        ),
        "joint": Step(
            "Both series are stationary and their cross-covariance is free of $t$, so they are jointly stationary.",
            after="stationary cross",
        ),
        "took two stationary series as jointly stationary": FalseStep(
            "Any two stationary series have a cross-covariance that is free of $t$.",
            "Try white noise $W_t$ and $(-1)^t W_t$. Each is stationary, but their covariance changes sign with $t$.",
        ),
        "reversed the lag": FalseStep(
            r"Splitting it into two terms, $\operatorname{Cov}(X_{t+h}, Y_t) = \gamma(h) - \gamma(h - 1)$.",
            "The times $t + h$ and $t - 1$ are $h + 1$ apart.",
        ),
    },
    hints=[
        "Joint stationarity asks for three things: $X$ stationary, $Y$ stationary, and a cross-covariance free of $t$.",
        r"Start with the step that introduces $\mu$ and $\gamma$. Stationarity of $Y$ needs both its mean and its "
        "autocovariance.",
        r"Six steps are true. Work out $\operatorname{Cov}(X_{t+h}, X_t - X_{t-1})$ yourself to choose between two.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"The eigenvalues solve $\lambda^2 - (\text{trace})\lambda + \det\Phi = 0$. "
        r"The mean solves $(I - \Phi)\mu = c$.",
        r"Forecast both series one step, and then use both. "
        r"The two-step errors have covariance $\Sigma + \Phi\Sigma\Phi'$.",
        r"For $L$, match $\Sigma$ in the order $\ell_{11}, \ell_{21}, \ell_{22}$. The responses at lag 1 are $\Phi L$.",
    ],
    entries=several(4, tenths(-0.6, -0.2) + tenths(0.2, 0.7)),
    c=several(2, range(2, 10)),
    last=several(2, range(2, 13)),
    factor=several(3, (2, 3, 4)),
)
def var_by_hand(entries: list[float], c: list[int], last: list[int], factor: list[int]) -> Task:
    phi, L = np.reshape(entries, (2, 2)), np.array([[factor[0], 0], factor[1:]])
    (p11, p12), (p21, p22), sigma = *phi, L @ L.T
    trace, det = p11 + p22, p11 * p22 - p12 * p21
    require(trace**2 - 4 * det > 0.05 and abs(trace) > 0.15)  # real, and of different sizes, for everyone
    gap = sqrt(trace**2 - 4 * det)
    largest = (abs(trace) + gap) / 2
    require(largest < 0.9)
    mean = np.linalg.solve(np.eye(2) - phi, c)
    first, wrong_first = c + phi @ last, c + phi.T @ last
    second, spread = c + phi @ first, phi @ sigma @ phi.T
    variance, response = sigma[0, 0] + spread[0, 0], (phi @ L)[1, 0]
    require(min(abs(mean[0]), abs(second[0]), abs(response)) > 0.2)
    rows = r"Row $i$ of $\Phi$ is the equation of series $i$. You have read down a column."
    return Task(
        rf"A VAR(1) has $c = {matrix(zip(c))}$, $\Phi = {matrix(phi)}$ and $\Sigma = {matrix(sigma)}$. "
        f"Its last value is $x_n = {matrix(zip(last))}$.",
        {
            "modulus": Number(
                r"the largest modulus of an eigenvalue of $\Phi$",
                largest,
                [
                    Slip(
                        "diagonal taken for eigenvalues",
                        "The diagonal holds the eigenvalues only when the matrix is triangular.",
                        max(abs(p11), abs(p22)),
                    )
                ],
            ),
            "mean": Number(
                "the mean of the first series",
                mean[0],
                [
                    Slip("constant taken for mean", r"The constant is not the mean. Solve $(I - \Phi)\mu = c$.", c[0]),
                    Slip(
                        "other series ignored", "The second series' mean enters the first equation.", c[0] / (1 - p11)
                    ),
                ],
            ),
            "forecast": Number(
                "the forecast of the first series, two steps ahead",
                second[0],
                [
                    Slip("one step only", "That is the first step. Put both forecasts back in.", first[0]),
                    Slip("Φ transposed", rows, (c + phi.T @ wrong_first)[0]),
                ],
            ),
            "variance": Number(
                "the variance of that forecast's error",
                float(variance),
                [
                    Slip("last shock dropped", r"Add $\Sigma$, for the shock at time $n + 2$.", spread[0, 0]),
                    Slip(
                        "shocks taken as uncorrelated",
                        "The two shocks at time $n + 1$ are correlated, so there is a cross term.",
                        variance - 2 * p11 * p12 * sigma[0, 1],
                    ),
                    Slip(
                        "transpose on the left",
                        r"The transpose goes on the right: $\Phi\Sigma\Phi'$, not $\Phi'\Sigma\Phi$.",
                        (sigma + phi.T @ sigma @ phi)[0, 0],
                    ),
                ],
            ),
            "response": Number(
                "the orthogonalised response of the second series, one step after a shock to the first",
                response,
                [
                    Slip("not orthogonalised", r"That is the plain response, from $\Psi_1$. Use $\Psi_1 L$.", p21),
                    Slip(
                        "L on the left", r"Order matters in a matrix product: $\Phi L$, not $L\Phi$.", (L @ phi)[1, 0]
                    ),
                ],
            ),
        },
        steps=[
            f"The trace is ${num(trace)}$ and the determinant ${num(det)}$, so the eigenvalues are "
            f"${num((trace + gap) / 2)}$ and ${num((trace - gap) / 2)}$. The model is stable.",
            rf"Solving ${matrix(np.eye(2) - phi)}\mu = {matrix(zip(c))}$ gives $\mu = {matrix(zip(mean))}$.",
            f"One step ahead the forecasts are ${num(first[0])}$ and ${num(first[1])}$. So the next for the first "
            f"series is ${add(c[0], dot(phi[0], first))} = {num(second[0])}$.",
            rf"$\Phi\Sigma\Phi' = {matrix(spread)}$. Adding $\Sigma$ makes the top left entry ${num(variance)}$.",
            rf"$\ell_{{11}} = {root(sigma[0, 0])}$ and $\ell_{{21}} = {frac(sigma[0, 1], L[0, 0])}$, so "
            rf"$L = {matrix(L)}$. The bottom left entry of $\Phi L$ is ${dot(phi[1], L[:, 0])} = {num(response)}$.",
        ],
    )


def _table(model: VAR, n: int, seed: int) -> pd.DataFrame:
    """A path, rounded so that it is the same on every machine, with its columns in alphabetical order."""
    return pd.DataFrame(model.simulate(n, seed).round(2), range(1, n + 1), model.names).sort_index(axis=1)


@drawn(
    "read",
    hints=[
        "Look off the diagonal, for the one panel with a spike far outside the band.",
        "That panel's title says which series is taken at the later time, $t + h$. The other one leads.",
        r"An echo with delay $d$ has its largest cross-correlation, positive or negative, at $h = d$ in that panel.",
    ],
    names=lambda rng: rng.sample("abc", 3),
    delay=range(2, 8),
    weight=(-0.8, 0.8),
    seed=range(10**6),
)
def read_acf_matrix(names: list[str], delay: int, weight: float, seed: int) -> Task:
    (leader, follower, outsider), phi = names, np.zeros((delay, 3, 3))
    phi[0, 0, 0], phi[0, 2, 2], phi[-1, 1, 0] = 0.5, -0.4, weight
    data = _table(VAR(phi, names=names), 400, seed)
    echo = ccf(data[follower], data[leader], 10)
    require(echo.abs().drop(delay).max() < abs(echo[delay]) - 0.2 and echo.loc[:-1].abs().max() < 0.15)
    require(all(ccf(data[outsider], data[name], 10).abs().max() < 0.14 for name in (leader, follower)))
    unrelated = "That series has a pattern in its own ACF, but its panels off the diagonal stay in or near the band."
    order = "In the panel with the tall spike, the series at time $t + h$ is the follower, and the one at $t$ leads."
    sign = "positive" if weight > 0 else "negative"
    return Task(
        "Of these three series, one echoes another after a delay, and the third is unrelated to both.",
        {
            "leader": Choice("which series leads?", leader, {follower: order, outsider: unrelated}),
            "delay": Number("the delay, in steps", delay),
            "lag": Number(
                f"the lag at which `plot_ccf({min(leader, follower)}, "
                f"{max(leader, follower)})` would be furthest from 0",
                -delay if leader < follower else delay,
                [
                    Slip(
                        "sign of the lag",
                        "`plot_ccf` takes its first series at time $t + h$. "
                        "So the lag is negative when the first leads.",
                        delay if leader < follower else -delay,
                    )
                ],
            ),
        },
        steps=[
            f"The tall spike, {echo[delay]:.2f}, pairs {follower} at $t + {delay}$ with {leader} at $t$. So {leader} "
            f"leads {follower} by {delay} steps, with a {sign} weight.",
            f"Its smaller neighbours are not more echoes. They are the ACF of {leader}, moved to sit at the delay.",
            f"`plot_ccf({leader}, {follower})` would have the spike at $-{delay}$, and "
            f"`plot_ccf({follower}, {leader})` at ${delay}$.",
        ],
        figure=lambda: plot_acf_matrix(data, 10),
    )


DIRECTIONS = {(True, False): "x to y", (False, True): "y to x", (True, True): "both", (False, False): "neither"}


def var_printout(fit: VARFit) -> str:
    """What R prints for the rounded coefficients of a two-series VAR(1), fitted by `lm`."""
    rows = ["const", "x.l1", "y.l1"]
    table = r_matrix({name: list(fit.coef.loc[rows, name]) for name in "xy"}, ["(Intercept)", *rows[1:]], gap=1)
    return f"> round(coef(lm(cbind(x, y) ~ x.l1 + y.l1)), 4)\n{table}"


@drawn(
    "read",
    hints=[
        "Each equation runs down a column, and `.l1` means lag 1. So the table is $\\Phi$ transposed.",
        'With `cause = "x"`, the null hypothesis is that x does not Granger-cause y. A small p-value rejects it.',
        r"For two series, `df2` is $2(N - kp - 1)$, where $N = n - p$.",
    ],
    own=several(2, tenths(0.2, 0.5)),
    cross=several(2, (0, 0, 0, -0.3, 0.3)),
    r=(0, 0.35),
    c=several(2, range(2, 9)),
    n=range(120, 241),
    seed=range(10**6),
)
def read_var_output(own: list[float], cross: list[float], r: float, c: list[int], n: int, seed: int) -> Task:
    data = _table(VAR([[own[0], cross[0]], [cross[1], own[1]]], [[1, r], [r, 1]], c, "xy"), n, seed)
    fit = fit_var(data)
    of_x, of_y, instant = tests = fit.granger("x"), fit.granger("y"), fit.instantaneous("x")
    require(all(test.p_value < 0.02 or test.p_value > 0.12 for test in tests))
    coef, (x, y) = fit.coef.round(4), data.iloc[-1]
    a, b, constant = coef["y"]
    forecast, direction = constant + a * x + b * y, DIRECTIONS[of_x.rejected, of_y.rejected]
    null = "Each null hypothesis says that the cause does not help. Reject it when the p-value is below 0.05."
    reports = [
        f'For `cause = "{name}"`, the Granger part of `causality` has F-Test = {test.statistic:.2f}, df1 = 1, '
        f"df2 = {test.df[1]} and p-value " + ("< 0.0001." if test.p_value < 1e-4 else f"= {test.p_value:.4f}.")
        for name, test in {"x": of_x, "y": of_y}.items()
    ]
    return Task(
        f"The printout holds the coefficients of a VAR(1). The last values were $x_n = {x}$ and $y_n = {y}$.\n"
        + "\n".join(reports)
        + f"\nThe Instant part has Chi-squared = {instant.statistic:.2f} and df = 1.",
        {
            "forecast": Number(
                "the forecast of $y_{n+1}$",
                forecast,
                [
                    Slip(
                        "read along a row",
                        "Each equation runs down a column.",
                        constant + coef["x"]["y.l1"] * x + b * y,
                    ),
                    Slip("intercept dropped", "Add the intercept.", forecast - constant),
                ],
            ),
            "direction": Choice(
                "at the 5% level, which way does Granger causality run?",
                direction,
                dict.fromkeys(DIRECTIONS.values(), null),
            ),
            "same_time": Choice(
                "at the 5% level, are the two shocks of one moment correlated?",
                "yes" if instant.rejected else "no",
                dict.fromkeys(["yes", "no"], r"Compare the Instant statistic with 3.84, the 5% point of $\chi^2_1$."),
            ),
            "n": Number(
                "the length $n$ of the series",
                n,
                [
                    Slip("first value forgotten", "That is $N$. The first value has no lag, and is not used.", n - 1),
                    Slip("df2 for one equation", "`df2` counts both equations, so halve it first.", 2 * n - 4),
                ],
            ),
        },
        steps=[
            f"The column y says that $y_t = {add(constant, f'{a}x_{{t-1}}', f'{b}y_{{t-1}}')} + w_t$. So the forecast "
            f"is ${add(constant, dot([a, b], [x, y]))} = {num(forecast)}$.",
            f"Testing x as the cause, {of_x.conclusion.partition(': ')[2]}",
            f"Testing y as the cause, {of_y.conclusion.partition(': ')[2]}",
            f"The Instant statistic is {'above' if instant.rejected else 'below'} 3.84. That test has no direction.",
            f"Each equation has {n - 4} residual degrees of freedom and 3 coefficients, "
            f"so $N = {n - 1}$ and $n = {n}$.",
        ],
        printout=var_printout(fit),
    )


def _var_fault(answer: Any, data: pd.DataFrame, order: int) -> tuple[str, str] | None:
    """What is wrong with a fit, on data for which the criteria choose `order`."""
    if not isinstance(answer, VARFit):
        return "not a VAR fit", "Give the fit itself: what `fit_var` returns."
    seen = answer.data.to_numpy()
    if seen.shape != data.shape or not any(np.allclose(seen[:, ::way], data) for way in (1, -1)):
        return "fitted to other data", "This is a fit to other data. Fit both series, whole and as they were given."
    if answer.p > order + 2 or answer.period > 1:
        return "too many terms", "It has more terms than it needs. See what `select_var` chooses."
    if (p := multivariate_ljung_box(answer, 12).p_value) < 0.01:
        return "residuals not white", (
            f"The residuals are not white: with 12 lags the multivariate Ljung–Box test gives p = {p:.2g}. "
            "`plot_acf_matrix(fit)` shows what is left."
        )
    return None


@drawn(
    "analyse",
    hints=[
        "`select_var(x)` suggests orders. Check a fit with `multivariate_ljung_box(fit)` and `plot_acf_matrix(fit)`.",
        'Run `fit.granger("a")` and `fit.granger("b")`. A small p-value says that the named series helps the other.',
        "`plot_impulse_responses(bootstrap_responses(fit))` has a panel for the follower's response to the driver. "
        "`fit.impulse_responses().of(…, to=…)` lists its heights, from lag 0.",
    ],
    names=("ab", "ba"),
    own=several(2, tenths(0.3, 0.6)),
    delay=range(2, 6),
    weight=tenths(-0.9, -0.5) + tenths(0.5, 0.9),
    scale=(2, 3, 4),
    seed=range(10**6),
)
def var_analysis(names: str, own: list[float], delay: int, weight: float, scale: int, seed: int) -> Task:
    (driver, follower), phi = list(names), np.zeros((delay, 2, 2))
    phi[0], phi[-1, 1, 0] = np.diag(own), weight
    data = _table(VAR(phi, scale**2 * np.eye(2), [10, 20], names), 300, seed)
    short, *fits = (fit_var(data, p) for p in range(delay - 1, delay + 3))
    require(all(multivariate_ljung_box(fit, 12).p_value > 0.1 and fit.granger(follower).p_value > 0.1 for fit in fits))
    require(set(select_var(data).best.values()) == {delay})
    either_way = [*fits, fit_var(data.iloc[:, ::-1], delay)]
    responses = np.array([fit.impulse_responses(delay).of(follower, to=driver) for fit in either_way])
    size, tolerance = responses[0, delay], 0.12 * abs(responses[0, delay])
    require(np.abs(responses[:, :delay]).max() < 0.09 * scale and np.ptp(responses[:, delay]) < tolerance / 2)
    plain = fits[0].impulse_responses(delay, orthogonal=False).of(follower, to=driver)[delay]
    return Task(
        "",
        {
            "fit": Judged(
                "your fitted VAR, with white residuals and no more lags than it needs",
                fits[0],
                lambda answer: _var_fault(answer, data, delay),
                poor=[short],
            ),
            "driver": Choice(
                "which series Granger-causes the other?",
                driver,
                {follower: "`granger` takes the name of the cause, and a small p-value says that it does help."},
            ),
            "delay": Number(
                "the first lag at which the other series responds clearly to a shock in the driver",
                delay,
                [
                    Slip(
                        "a lag late",
                        "The band has left 0 before that lag. Count from lag 0, and do not wait for the peak.",
                        delay + 1,
                    ),
                    Slip(
                        "a lag early",
                        "At that lag the response is still small beside its band. Look for the jump.",
                        delay - 1,
                    ),
                ],
            ),
            "response": Number(
                "the orthogonalised response at that lag",
                size,
                [Slip("not orthogonalised", "That is for a unit shock, and not for one standard deviation.", plain)],
                tolerance,
            ),
        },
        steps=[
            f"All four criteria choose {delay} lags. That fit passes the multivariate Ljung–Box test, and one with a "
            "lag fewer does not.",
            f"Granger's $F$ is {fits[0].granger(driver).statistic:.1f} for {driver}, but only "
            f"{fits[0].granger(follower).statistic:.1f} for {follower}, which is not significant.",
            f"The response of {follower} is near 0 until lag {delay}, where it is {size:.2f}. In the simulation it was "
            f"{num(weight * scale)}: a coefficient of {weight}, times a shock with standard deviation {scale}.",
        ],
        series=data,
    )
