"""Problem set 08p: estimating ARMA models."""

from collections.abc import Sequence
from math import log, pi, sqrt

import numpy as np
import pandas as pd

from ...analysis.arima.fit import fit_arima
from ...analysis.correlation import acf
from ...checks.exercises import (
    Choice,
    Equation,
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
from ...checks.exercises.printouts import arima_printout
from ...questions.formulas import add, dot, frac, listed, num, par, signed, squares
from ...questions.question import several, tenths
from ...theory.arma import ARMA

SMALL = (-4, -3, -2, 2, 3, 4)

# The factor max(…) is 0 at times 1 and 2, and 1 after them. It starts the residuals from zero noise.
css_in_closed_form = derive(
    "data x[t]; theta real; w[t] = sum((-theta)^j x[t-2j], j=0..floor((t-1)/2)); S(theta) = sum(w[t]^2, t=1..4)",
    "thetahat in terms of x",
    [
        Milestone("the sum of squares, written in the data and θ", about="S(theta)", has="theta, x", without="w"),
        Milestone("its derivative", about="diff(S, theta), diff(S, theta)/2, -diff(S, theta)/2", has="theta or w, x"),
    ],
    solution="""
        S(theta) = x[1]^2 + x[2]^2 + (x[3] - theta x[1])^2 + (x[4] - theta x[2])^2
        dS/dtheta = -2 x[1] (x[3] - theta x[1]) - 2 x[2] (x[4] - theta x[2])
        dS/dtheta = 0
        thetahat = (x[1] x[3] + x[2] x[4]) / (x[1]^2 + x[2]^2)
    """,
    remarks=[
        r"Nothing keeps this ratio between $-1$ and $1$, so a CSS fit need not be invertible.",
        r"A fifth value would bring $w_5 = x_5 - \theta x_3 + \theta^2 x_1$, and the equation would become a cubic.",
    ],
    hints=[
        "The noise before time 1 is taken to be 0, so $w_1$ and $w_2$ are just the first two values.",
        r"$w_3 = x_3 - \theta x_1$. Find $w_4$, and add the four squares.",
        r"Differentiate each square by the chain rule. The result is linear in $\theta$: set it to 0, and solve.",
    ],
    slips={"sign of theta": "S(theta) = x[1]^2 + x[2]^2 + (x[3] + theta x[1])^2 + (x[4] + theta x[2])^2"},
)

ma1_second_variance = derive(
    "MA(1)",
    "Var(X[2] - P(X[2] | X[1])) in terms of theta, sigma",
    [
        Milestone("the predictor, as a multiple of X[1]", about="P(X[2] | X[1])", has="X[1]", without="P"),
        Milestone("the error's variance, with the predictor put in", has="gamma or rho or Cov", without="P"),
    ],
    solution="""
        P(X[2] | X[1]) = (gamma(1) / gamma(0)) X[1]
        Var(X[2] - P(X[2] | X[1])) = Var(X[2] - (gamma(1) / gamma(0)) X[1])
        = gamma(0) - gamma(1)^2 / gamma(0)
        = sigma^2 (1 + theta^2) - sigma^2 theta^2 / (1 + theta^2)
        = sigma^2 (1 + theta^2 + theta^4) / (1 + theta^2)
    """,
    remarks=[
        r"So $r_2 = 1 + \theta^4/(1 + \theta^2)$, which is what the lecture's recursion gives from "
        r"$r_1 = 1 + \theta^2$. CSS acts as if both were 1."
    ],
    hints=[
        "A predictor from one value is a regression: its slope is covariance over variance.",
        r"With the slope $a$, the error's variance is $\gamma(0) - 2a\gamma(1) + a^2\gamma(0)$.",
        r"An MA(1) has $\gamma(0) = \sigma^2(1 + \theta^2)$ and $\gamma(1) = \sigma^2\theta$.",
    ],
    slips={"": "P(X[2] | X[1]) = theta X[1]"},
)

information_cross_term = derive(
    "U[t] = phi U[t-1] + W[t]; V[t] = -theta V[t-2] + W[t]",
    "Cov(U[t], V[t]) in terms of phi, theta, sigma",
    [
        Milestone("a recursion, or a sum of shocks, put inside the covariance", has="W in Cov, U or V or sum"),
        Milestone("the noise's part worked out, beside a covariance or a series", has="sigma, Cov or sum"),
    ],
    solution="""
        Cov(U[t], V[t]) = Cov(U[t], -theta V[t-2] + W[t])
        = -theta Cov(phi^2 U[t-2] + phi W[t-1] + W[t], V[t-2]) + sigma^2
        = -theta phi^2 Cov(U[t], V[t]) + sigma^2
        Cov(U[t], V[t]) = sigma^2 / (1 + theta phi^2)
    """,
    remarks=[
        r"The entry of $\Gamma$ is $\operatorname{Cov}(U_{t-1}, V_{t-2})$, which is $\phi$ times this. At $\phi = 0$ "
        "it vanishes, and the two estimates are uncorrelated."
    ],
    hints=[
        "Replace `V[t]` by its recursion, and split the covariance into two terms.",
        r"To meet $V_{t-2}$, take $U_t$ back two steps: $U_t = \phi^2 U_{t-2} + \phi W_{t-1} + W_t$.",
        "By stationarity, `Cov(U[t-2], V[t-2])` is the covariance that you want. It is now on both sides, so solve.",
    ],
    slips={"": "Cov(U[t], V[t]) = -theta phi Cov(U[t], V[t]) + sigma^2"},
)

start_is_forgotten = prove(
    {
        "name": Step(r"Put $d_t = r_t - 1$. The recursion becomes $d_{t+1} = \theta^2 d_t/(1 + d_t)$."),
        "first": Step(r"The starting value gives $d_1 = (\phi + \theta)^2/(1 - \phi^2)$, which is at least 0.", "name"),
        "sign": Step(r"If $d_t \ge 0$ then $d_{t+1} \ge 0$. So, by induction, every $d_t$ is at least 0.", "first"),
        "shrink": Step(r"So the divisor $1 + d_t$ is always at least 1, and $d_{t+1} \le \theta^2 d_t$.", "sign"),
        "repeat": Step(r"Using that bound $t - 1$ times gives $0 \le d_t \le \theta^{2(t-1)} d_1$.", "shrink"),
        "limit": Step(r"Since $|\theta| < 1$, the upper bound tends to 0. Hence $r_t \to 1$.", "repeat"),
        "falling taken to mean reaching 1": FalseStep(
            "A sequence that never rises, and is never below 1, must tend to 1.",
            r"It has a limit, but that may be higher. With $\theta = 2$, this very sequence falls to 4.",
        ),
        "causality used for invertibility": FalseStep(
            r"Since $|\phi| < 1$, each step multiplies $d_t$ by at most $\phi^2$.",
            r"The recursion has no $\phi$ in it. Only the starting value has, and $\theta$ sets the speed.",
        ),
    },
    hints=[
        "Start with the step that defines $d_t$.",
        "Dividing by $1 + d_t$ shrinks a number only if $d_t$ is not negative, so that must be shown first.",
        r"Six steps are true. Try the doubtful ones with $\phi = 0$, and with $\theta = 0.5$ or $\theta = 2$.",
    ],
)


def _moment_estimate(rho: float) -> float:
    """The invertible MA(1) whose lag-1 correlation is nearest to this one."""
    rho = max(-0.5, min(0.5, rho))
    return 2 * rho / (1 + sqrt(1 - 4 * rho**2))


def _unwound(x: Sequence[float], theta: float) -> list[float]:
    """wₜ = xₜ − θwₜ₋₁, from w₀ = 0."""
    return [float(w) for w in ARMA(theta=[theta]).residuals(x)]


@drawn(
    "hand",
    hints=[
        r"Solve $\hat\rho = \theta/(1 + \theta^2)$, and keep the root between $-1$ and $1$.",
        r"Run $w_t = x_t - \theta w_{t-1}$ from $w_0 = 0$. Then run $z_t = w_{t-1} - \theta z_{t-1}$ from $z_1 = 0$.",
        r"The new guess is the old one plus $\sum z_t w_t / \sum z_t^2$.",
    ],
    rho=[sign * size / 100 for sign in (-1, 1) for size in range(25, 47)],
    theta=tenths(-0.6, -0.2) + tenths(0.2, 0.6),
    x=several(4, SMALL),
)
def ma1_steps_by_hand(rho: float, theta: float, x: list[int]) -> Task:
    w, moments = _unwound(x, theta), _moment_estimate(rho)
    z = _unwound([0, *w[:-1]], theta)
    S, top, bottom = (float(np.dot(a, b)) for a, b in [(w, w), (z, w), (z, z)])
    step, flipped = top / bottom, _unwound(x, -theta)
    require(abs(theta + step) < 0.95)
    return Task(
        rf"A long series has $\hat\rho(1) = {rho}$. Fit an MA(1) to it by moments." + "\n"
        rf"Another series has just four values: {listed(x)}. Take it to be an MA(1) with mean 0, and start from the "
        rf"guess $\theta = {theta}$.",
        {
            "moments": Number(
                "the invertible moment estimate for the long series",
                moments,
                [
                    Slip("ρ for θ", r"That is the correlation. Solve $\hat\rho = \theta/(1 + \theta^2)$.", rho),
                    Slip("non-invertible root", "That is the twin. Take the root between −1 and 1.", 1 / moments),
                ],
            ),
            "S": Number(
                "the short series' conditional sum of squares at the guess",
                S,
                [
                    Slip("MA sign flipped", r"To find the noise, subtract $\theta w_{t-1}$.", np.dot(flipped, flipped)),
                    Slip("first value dropped", "With no AR term, the sum starts at $w_1 = x_1$.", S - x[0] ** 2),
                ],
            ),
            "next_theta": Number(
                "the guess after one Gauss–Newton step",
                theta + step,
                [
                    Slip("step alone", "That is the step. Add it to the old guess.", step),
                    Slip("step uphill", "$z_t$ is minus the derivative, so the step is added.", theta - step),
                    Slip(
                        "product rule forgotten",
                        r"$w_{t-1}$ depends on $\theta$ too, so $z_t$ is $w_{t-1} - \theta z_{t-1}$.",
                        theta + np.dot(w[1:], w[:-1]) / np.dot(w[:-1], w[:-1]),
                    ),
                ],
            ),
        },
        steps=[
            rf"By moments, $\hat\theta = [1 - \sqrt{{1 - 4({rho})^2}}]/({num(2 * rho)}) = {num(moments)}$.",
            f"The residuals are {listed(w)}, so $S_c = {squares(w)} = {num(S)}$.",
            rf"From $z_t = w_{{t-1}} - \theta z_{{t-1}}$, the $z$'s are {listed(z)}.",
            rf"So $\sum z_t w_t = {num(top)}$ and $\sum z_t^2 = {num(bottom)}$, and the new guess is "
            f"${theta} + {frac(top, bottom)} = {num(theta + step)}$.",
        ],
    )


@drawn(
    "hand",
    hints=[
        r"Make a table with a row for each $t$. It starts from $x_1^0 = 0$ and $r_1 = \gamma(0)/\sigma^2$.",
        r"$x_{t+1}^t = \phi x_t + \theta e_t/r_t$ and $r_{t+1} = 1 + \theta^2(1 - 1/r_t)$.",
        r"$\hat\sigma^2$ is the average of $e_t^2/r_t$. Then use the profile log-likelihood, in natural logs.",
    ],
    phi=tenths(0.3, 0.7),
    theta=tenths(0.3, 0.8),
    sign=(-1, 1),
    x=several(3, SMALL),
)
def arma11_likelihood_by_hand(phi: float, theta: float, sign: int, x: list[int]) -> Task:
    phi, theta = sign * phi, sign * theta
    predictions, r = [0.0], [(1 + 2 * phi * theta + theta**2) / (1 - phi**2)]
    for value in x[:-1]:
        predictions.append(phi * value + theta * (value - predictions[-1]) / r[-1])
        r.append(1 + theta**2 * (1 - 1 / r[-1]))
    e = np.subtract(x, predictions)
    sigma2, logs = float(np.mean(e**2 / r)), float(np.log(r).sum())
    loglik = -1.5 * (log(2 * pi * sigma2) + 1) - logs / 2
    return Task(
        rf"Three values of a Gaussian ARMA(1,1) with mean 0 are {listed(x)}. Take $\phi = {phi}$ and "
        rf"$\theta = {theta}$.",
        {
            "prediction": Number(
                "the best prediction $x_2^1$ of the second value",
                predictions[1],
                [
                    Slip(
                        "error taken for noise",
                        "The first error is not the first shock. The best guess at that shock is $e_1/r_1$.",
                        (phi + theta) * x[0],
                    ),
                    Slip("MA term dropped", r"The first value says something about $W_1$ too.", phi * x[0]),
                ],
            ),
            "sigma2": Number(
                r"$\hat\sigma^2$",
                sigma2,
                [
                    Slip("errors unweighted", "Divide each squared error by its $r_t$.", np.mean(e**2)),
                    Slip("not averaged", "That is $S$. Divide by $n$.", 3 * sigma2),
                ],
            ),
            "loglik": Number(
                "the profile log-likelihood",
                loglik,
                [
                    Slip("determinant dropped", r"Subtract $\frac12\sum\log r_t$ too.", loglik + logs / 2),
                    Slip("exponent dropped", r"The term $-S/(2\hat\sigma^2)$ is $-n/2$, and not 0.", loglik + 1.5),
                ],
            ),
        },
        steps=[
            rf"$r_1 = (1 + 2\phi\theta + \theta^2)/(1 - \phi^2) = {num(r[0])}$, and then come {listed(r[1:])}.",
            f"$x_2^1 = {dot([phi, theta], [x[0], x[0]])}/{num(r[0])} = {num(predictions[1])}$, and in the same way "
            f"$x_3^2 = {num(predictions[2])}$. So the errors are {listed(e)}.",
            rf"$\hat\sigma^2 = ({add(*(e**2 / r))})/3 = {num(sigma2)}$.",
            rf"$\log L = -1.5[\log(2\pi \times {num(sigma2)}) + 1] - {num(logs)}/2 = {num(loglik)}$.",
        ],
    )


@drawn(
    "read",
    hints=[
        "R's `intercept` is the mean, and its `ar` and `ma` coefficients have the recursion's signs.",
        r"Write the model for $X_t - \mu$. Multiplying out gives the constant $\mu\,\phi(1)$.",
        "The row `s.e.` holds standard errors. A coefficient is significant if it is over 1.96 of them from 0.",
    ],
    phi=tenths(0.4, 0.7),
    theta1=tenths(0.3, 0.6),
    theta2=(0, 0.35),
    mu=range(20, 60),
    seed=range(10**6),
)
def read_arima(phi: float, theta1: float, theta2: float, mu: int, seed: int) -> Task:
    fit = fit_arima(simulate(ARMA([phi], [theta1, theta2], sigma2=4, mean=mu), 250, seed), (1, 0, 2))
    (a, b1, b2, mean), (se, _, se2, _) = fit.coef.round(4), fit.se.round(4)
    require(not fit.notes and min(a, b1) > 0.2 and abs(b2) > 0.02 and not 1.5 < abs(b2) / se2 < 2.5)
    c, is_needed = mean * (1 - a), abs(b2) > 1.96 * se2
    ar, ma = f"X[t] - {mean} = {a} (X[t-1] - {mean})", f"W[t] + {b1} W[t-1] {signed(b2)} W[t-2]"
    is_mean = r"Despite its name, the `intercept` of `arima` is the mean $\mu$."
    return Task(
        "R fitted this model to 250 values.",
        {
            "model": Equation(
                f"{ar} + {ma}",
                [
                    Slip("mean taken for intercept", is_mean, f"X[t] = {mean} + {a} X[t-1] + {ma}"),
                    Slip(
                        "MA signs flipped",
                        r"R's MA terms are added, as ours are: $\theta(B) = 1 + \theta_1 B + \theta_2 B^2$.",
                        f"{ar} + W[t] - {b1} W[t-1] {signed(-b2)} W[t-2]",
                    ),
                ],
            ),
            "constant": Number(
                r"the constant $c$ in $\phi(B)X_t = c + \theta(B)W_t$",
                c,
                [
                    Slip("mean taken for intercept", is_mean, mean),
                    Slip("divided by φ(1)", r"The mean is $c/\phi(1)$, so multiply to find $c$.", mean / (1 - a)),
                ],
            ),
            "lower": Number(
                r"the lower limit of a 95% confidence interval for $\phi$ (use 1.96)",
                a - 1.96 * se,
                [
                    Slip("one s.e.", "A 95% interval reaches 1.96 standard errors each way.", a - se),
                    Slip("s.e. divided by √n", "A standard error allows for $n$ already.", a - 1.96 * se / sqrt(250)),
                ],
            ),
            "second_ma": Choice(
                r"is $\theta_2$ different from 0, at the 5% level?",
                "yes" if is_needed else "no",
                dict.fromkeys(["yes", "no"], "Divide `ma2` by the standard error beneath it, and compare with ±1.96."),
            ),
        },
        steps=[
            f"The model is ${f'{ar} + {ma}'.replace('[', '_{').replace(']', '}')}$.",
            rf"The constant is $\mu(1 - \phi) = {mean}(1 - {a}) = {num(c)}$.",
            f"The lower limit is ${a} - 1.96({se}) = {num(a - 1.96 * se)}$.",
            rf"$\hat\theta_2$ is ${par(b2)}/{se2} = {num(b2 / se2, 1)}$ standard errors from 0, so "
            + ("it is needed." if is_needed else "an ARMA(1,1) is worth trying."),
        ],
        printout=arima_printout(fit, "arima(x = x, order = c(1, 0, 2))"),
    )


@drawn(
    "analyse",
    hints=[
        "`for name in x:` goes through the columns, and `x[name]` is one series. Append each estimate to a list.",
        'Use `acf(x[name], 1)[1]`, and `fit_arima(x[name], (0, 0, 1), constant=False, method="css").coef["ma1"]`. '
        "Leave out `method` for maximum likelihood.",
        "`np.clip(rho, -0.5, 0.5)` mends the failures. The RMSE is `np.sqrt(np.mean((np.array(found) - theta)**2))`.",
    ],
    theta=(-0.7, -0.65, -0.6, 0.6, 0.65, 0.7),
    seed=range(10**6),
)
def three_estimators(theta: float, seed: int) -> Task:
    n, count = 80, 20
    x = pd.DataFrame({f"s{i + 1}": simulate(ARMA(theta=[theta]), n, count * seed + i) for i in range(count)})
    rhos = np.array([acf(x[name], 1)[1] for name in x])
    failed, moments = np.abs(rhos) > 0.5, np.array([_moment_estimate(rho) for rho in rhos])

    def rmse(estimates: Sequence[float] | np.ndarray) -> float:
        return float(np.sqrt(np.mean(np.subtract(estimates, theta) ** 2)))

    require(failed.sum() >= 3 and rmse(moments) - rmse(moments[~failed]) > 0.02)
    css, ml = (
        [fit_arima(x[name], (0, 0, 1), constant=False, method=method).coef["ma1"] for name in x]
        for method in ("css", "ml")
    )
    require(np.abs([css, ml]).max() < 0.95)  # clear of the boundary, where a peak can be flat

    def asked(method: str, estimates: Sequence[float] | np.ndarray, *slips: Slip) -> Number:
        root_left_out = Slip("root left out", "That is the mean squared error. Take its root.", rmse(estimates) ** 2)
        return Number(f"the RMSE of {method}", rmse(estimates), [root_left_out, *slips], 0.0006)

    dropped = Slip("failures dropped", "Keep the failures, each as 1 or −1.", rmse(moments[~failed]))
    return Task(
        rf"Your {count} series have {n} values each. All come from an MA(1) with mean 0 and $\theta = {theta}$.",
        {
            "failures": Number(r"how many series have $|\hat\rho(1)| > \frac12$", int(failed.sum())),
            "moments": asked("the moment estimates", moments, dropped),
            "css": asked("the CSS estimates", css),
            "ml": asked("the maximum likelihood estimates", ml),
        },
        steps=[
            f"Moments have no answer for {failed.sum()} of the {count} series, although the model is right for all.",
            f"The RMSEs are {rmse(moments):.4f} by moments, {rmse(css):.4f} by CSS and {rmse(ml):.4f} by ML.",
            rf"The last two share the large-sample value $\sqrt{{(1 - \theta^2)/n}} = {sqrt((1 - theta**2) / n):.3f}$. "
            f"They differ only in how they treat the start, and {count} series are too few to rank them. Moments, "
            "which use one correlation alone, are clearly worse.",
        ],
        series=x,
    )
