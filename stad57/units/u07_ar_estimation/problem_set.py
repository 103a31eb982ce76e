"""Problem set 07p: estimating AR models."""

from math import log, pi, sqrt

import numpy as np

from ...analysis.autoregression import fit_ar
from ...analysis.correlation import pacf
from ...checks.exercises import (
    Choice,
    Equation,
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
from ...checks.exercises.advised import Advised
from ...checks.exercises.printouts import r_row
from ...questions.formulas import add, dot, frac, listed, num, par, root, signed, squares
from ...questions.question import COEFFICIENTS, VARIANCES, several, tenths
from ...theory.arma import ARMA

yule_walker_equations = derive(
    "AR(2)",
    "gamma(h) in terms of phi1, phi2, gamma(h-1), gamma(h-2), for h >= 1",
    [
        Milestone("the model put inside a covariance or an expectation", has="W in Cov"),
        Milestone(
            "the noise term set apart, as a covariance of its own",
            about="gamma(h), Cov(W[t], X[t-h])",
            has="Cov(W[t], X[t-h])",
        ),
    ],
    solution="""
        gamma(h) = Cov(X[t], X[t-h]), for h >= 1
        = Cov(phi1 X[t-1] + phi2 X[t-2] + W[t], X[t-h])
        = phi1 Cov(X[t-1], X[t-h]) + phi2 Cov(X[t-2], X[t-h]) + Cov(W[t], X[t-h])
        = phi1 gamma(h-1) + phi2 gamma(h-2)
    """,
    remarks=[
        r"The noise term is 0 by causality: $X_{t-h}$ is made of shocks up to time $t - h$, and $W_t$ comes later."
    ],
    hints=[
        "Start with `gamma(h) = Cov(X[t], X[t-h]), for h >= 1`, and replace the first `X[t]` by the model.",
        "A covariance is linear in each argument, so it splits into three.",
        r"$X_{t-1}$ and $X_{t-h}$ are $h - 1$ apart. Which shocks is $X_{t-h}$ made of, and is $W_t$ among them?",
    ],
    slips={"condition forgotten": "gamma(h) = phi1 gamma(h-1) + phi2 gamma(h-2)"},
)

yule_walker_solved = derive(
    "AR(2)",
    "phi2 in terms of rho(1), rho(2)",
    [
        Milestone(
            "the equation for h = 1, in correlations",
            about="rho(1)",
            has="phi1",
            only="rho(0), rho(1), rho(-1), phi1, phi2",
        ),
        Milestone("the equation for h = 2, in correlations", about="rho(2)", has="phi1", only="rho, phi1, phi2"),
    ],
    solution="""
        rho(1) = phi1 + phi2 rho(1)
        rho(2) = phi1 rho(1) + phi2
        phi1 = rho(1) (1 - phi2)
        rho(2) = rho(1)^2 (1 - phi2) + phi2
        phi2 = (rho(2) - rho(1)^2) / (1 - rho(1)^2)
    """,
    remarks=[r"This is also the PACF at lag 2, for any stationary series: the same two equations give its predictor."],
    hints=[
        r"Divide problem 1's result by $\gamma(0)$. Then use $\rho(0) = 1$ and $\rho(-1) = \rho(1)$.",
        r"Solve the first equation for $\phi_1$, and put that into the second.",
        r"Gather the terms in $\phi_2$ on one side. They have the factor $1 - \rho(1)^2$.",
    ],
    slips={"": "rho(1) = phi1 rho(0) + phi2 rho(-1)\n= phi1 - phi2 rho(1)"},
)

yule_walker_variance = derive(
    "AR(2)",
    "sigma^2 in terms of phi1, phi2, gamma(0), gamma(1), gamma(2)",
    [
        Milestone(
            "the model put inside a covariance or an expectation",
            about="gamma(0)",
            has="W in Cov, X in Cov",
        ),
        Milestone(
            "the noise term worked out, alone or within γ(0)",
            about="gamma(0), Cov(W[t], X[t])",
            has="sigma",
            only="gamma, rho, phi1, phi2, sigma, Cov(W[t], X[t])",
        ),
    ],
    solution="""
        gamma(0) = Cov(phi1 X[t-1] + phi2 X[t-2] + W[t], X[t])
        = phi1 gamma(1) + phi2 gamma(2) + Cov(W[t], X[t])
        = phi1 gamma(1) + phi2 gamma(2) + sigma^2
        sigma^2 = gamma(0) - phi1 gamma(1) - phi2 gamma(2)
    """,
    remarks=[r"So $\sigma^2$ is the variance of the series, less the part that its last two values explain."],
    hints=[
        "Start with `gamma(0) = Cov(X[t], X[t])`, and replace the first `X[t]` alone.",
        r"This time the noise term is $\operatorname{Cov}(W_t, X_t)$, and $X_t$ contains $W_t$, with weight 1.",
        r"The noise term is $\sigma^2$. On a new line, make it the subject.",
    ],
    slips={
        "shock taken as uncorrelated": "gamma(0) = phi1 gamma(1) + phi2 gamma(2) + Cov(W[t], X[t])\n"
        "= phi1 gamma(1) + phi2 gamma(2)"
    },
)

yule_walker_is_causal = prove(
    {
        "pad": Step(
            r"Put $d_t = x_t - \bar x$ for $t = 1, \dots, n$, and $d_0 = d_{n+1} = 0$. For $c = 1$ or $c = -1$, let "
            r"$Q = \sum_{t=0}^{n} (d_{t+1} - c\,d_t)^2$."
        ),
        "expand": Step(r"Multiplying out the square gives $Q = 2n[\hat\gamma(0) - c\,\hat\gamma(1)]$.", after="pad"),
        "zero": Step(
            r"If $Q$ were 0, then $d_{t+1} = c\,d_t$ for all $t$, so every $d_t$ would be 0, as $d_0$ is.", "pad"
        ),
        "positive": Step(r"The series is not constant, so some $d_t$ is not 0. Hence $Q > 0$.", after="zero"),
        "both": Step(r"So $c\,\hat\gamma(1) < \hat\gamma(0)$, for $c = 1$ and for $c = -1$.", after="expand positive"),
        "divide": Step(r"Dividing by $\hat\gamma(0)$, which is positive, gives $|\hat\phi| < 1$.", after="both"),
        "assumed a causal process": FalseStep(
            r"The process is causal, so $|\phi| < 1$, and $\hat\phi$ inherits that bound.",
            "Nothing is assumed about the process, and an estimate need not obey the truth's bounds: least squares can "
            "exceed 1 for a causal process.",
        ),
        "compared the sums term by term": FalseStep(
            r"Each product $|d_{t+1} d_t|$ is at most $d_t^2$.",
            "Try $d_t = 1$ and $d_{t+1} = 3$. The inequality holds for the sums, and not term by term.",
        ),
    },
    hints=[
        "Every other step speaks of $d_t$ or $Q$, so start with the one that defines them.",
        "Two things are shown about $Q$, in either order: what it equals, and that it is positive.",
        "Six steps are true. Test the doubtful ones on small numbers.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"Divide the equations by $\hat\gamma(0)$, so that they hold only $\hat\rho(1)$ and $\hat\rho(2)$.",
        r"Problem 2 gave $\hat\phi_2$. The first equation then gives $\hat\phi_1$, and problem 3 gives $\hat\sigma^2$.",
        r"In an AR(2), both coefficients have the variance $(1 - \phi_2^2)/n$.",
    ],
    gamma0=(4, 5, 8, 10, 20),
    r1=tenths(-0.8, -0.3) + tenths(0.3, 0.8),
    r2=tenths(-0.6, 0.7),
    n=(80, 100, 120, 150, 200),
)
def yule_walker_by_hand(gamma0: int, r1: float, r2: float, n: int) -> Task:
    phi2 = (r2 - r1**2) / (1 - r1**2)
    phi1 = r1 * (1 - phi2)
    require(0.2 < abs(phi2) < 0.8)
    left, se = 1 - phi1 * r1 - phi2 * r2, sqrt((1 - phi2**2) / n)
    apart = "That is an autocorrelation. The two lags are correlated with each other, so solve both equations together."
    return Task(
        rf"A series of $n = {n}$ values has $\hat\gamma(0) = {gamma0}$, $\hat\gamma(1) = {num(gamma0 * r1)}$ and "
        rf"$\hat\gamma(2) = {num(gamma0 * r2)}$. Fit an AR(2) by Yule–Walker, with no correction for the sample size.",
        {
            "phi1": Number(r"$\hat\phi_1$", phi1, [Slip("ρ for φ", apart, r1)]),
            "phi2": Number(
                r"$\hat\phi_2$",
                phi2,
                [
                    Slip("ρ for φ", apart, r2),
                    Slip("divisor left out", r"That is the top line alone. Divide by $1 - \hat\rho(1)^2$.", r2 - r1**2),
                ],
            ),
            "sigma2": Number(
                r"$\hat\sigma^2$",
                gamma0 * left,
                [
                    Slip("γ(0) left out", r"That is $\hat\sigma^2/\hat\gamma(0)$. Multiply by $\hat\gamma(0)$.", left),
                    Slip("explained part added", "Subtract the part that the past explains.", gamma0 * (2 - left)),
                ],
            ),
            "upper": Advised(
                r"the upper limit of a 95% confidence interval for $\phi_1$ (use 1.96)",
                phi1 + 1.96 * se,
                [
                    Slip("variance for s.e.", "The standard error is the variance's square root.", phi1 + 1.96 * se**2),
                    Slip("one s.e.", "A 95% interval reaches 1.96 standard errors each way.", phi1 + se),
                ],
                also=[
                    Slip(
                        "AR(1)'s variance",
                        r"That is an AR(1)'s variance. In an AR(2), both estimates have $(1 - \hat\phi_2^2)/n$.",
                        phi1 + 1.96 * sqrt(abs(1 - phi1**2) / n),
                    ),
                    Slip("lower limit", "That is the lower limit. Add the margin.", phi1 - 1.96 * se),
                    Slip("margin alone", r"That is the margin. Add it to $\hat\phi_1$.", 1.96 * se),
                    Slip("other coefficient", r"That is for $\phi_2$. Start from $\hat\phi_1$.", phi2 + 1.96 * se),
                    Slip(
                        "n left out", "Divide the variance by $n$ before you take its root.", phi1 + 1.96 * se * sqrt(n)
                    ),
                    Slip(
                        "s.e. of a mean",
                        r"$\hat\sigma^2/n$ must be multiplied by the top left entry of $\hat\Gamma_2^{-1}$.",
                        phi1 + 1.96 * sqrt(gamma0 * left / n),
                    ),
                    Slip(
                        "matrix inverted entry by entry",
                        r"The lags are correlated, so the top left entry of $\Gamma_2^{-1}$ is not $1/\gamma(0)$.",
                        phi1 + 1.96 * sqrt(left / n),
                    ),
                ],
                method=r"Check `phi1` and `phi2` first. Then go 1.96 standard errors above $\hat\phi_1$, whose "
                r"variance in an AR(2) is $(1 - \hat\phi_2^2)/n$.",
            ),
        },
        steps=[
            rf"Dividing by $\hat\gamma(0)$ gives $\hat\rho(1) = {r1}$ and $\hat\rho(2) = {r2}$.",
            rf"$\hat\phi_2 = {frac(f'{r2} - {par(r1)}^2', f'1 - {par(r1)}^2')} = {num(phi2)}$, and then "
            rf"$\hat\phi_1 = \hat\rho(1)(1 - \hat\phi_2) = {num(phi1)}$.",
            rf"$\hat\sigma^2 = {add(gamma0, dot([-phi1, -phi2], [gamma0 * r1, gamma0 * r2]))} = {num(gamma0 * left)}$.",
            rf"The standard error is ${root(frac(f'1 - {par(phi2)}^2', n))} = {num(se)}$, so the upper limit is "
            f"${num(phi1)} + 1.96({num(se)}) = {num(phi1 + 1.96 * se)}$.",
        ],
    )


@drawn(
    "hand",
    hints=[
        r"Subtract $\mu$ from every value first. Then it is the likelihood of an AR(1) with mean 0.",
        r"$S = (1 - \phi^2)(x_1 - \mu)^2 + \sum_{t \ge 2} [x_t - \mu - \phi(x_{t-1} - \mu)]^2$.",
        r"$\log L = -\frac{n}{2}\log(2\pi\sigma^2) + \frac{1}{2}\log(1 - \phi^2) - S/(2\sigma^2)$, in natural logs.",
    ],
    phi=COEFFICIENTS,
    mu=range(5, 21),
    sigma2=VARIANCES,
    d=several(4, (-3, -2, -1, 1, 2, 3)),
)
def likelihood_by_hand(phi: float, mu: int, sigma2: int, d: list[int]) -> Task:
    def errors(values: list[int]) -> list[float]:
        return [now - phi * before for before, now in zip(values, values[1:], strict=False)]

    def total(values: list[int], weight: float = 1 - phi**2) -> float:
        return weight * values[0] ** 2 + sum(error**2 for error in errors(values))

    x, S, first = [mu + value for value in d], total(d), log(1 - phi**2) / 2
    loglik = -2 * log(2 * pi * sigma2) + first - S / (2 * sigma2)
    weight = r"The first value has the variance $\sigma^2/(1 - \phi^2)$"
    return Task(
        rf"Four values of a Gaussian AR(1) are {listed(x)}. Work out the exact likelihood at $\mu = {mu}$, "
        rf"$\phi = {phi}$ and $\sigma^2 = {sigma2}$.",
        {
            "S": Number(
                "the sum of squares $S$ in its exponent",
                S,
                [
                    Slip(
                        "first value dropped", "That is the conditional sum. Add the first value's term.", total(d, 0)
                    ),
                    Slip("first value unweighted", rf"{weight}, so its square is weighted.", total(d, 1)),
                    Slip("mean not removed", r"Subtract $\mu$ from every value first.", total(x)),
                ],
            ),
            "loglik": Number(
                r"$\log L$",
                loglik,
                [
                    Slip("determinant dropped", rf"{weight}, which adds a term outside $S$ too.", loglik - first),
                    Slip("2π dropped", r"Keep the constant: each density has $2\pi$ in it.", loglik + 2 * log(2 * pi)),
                ],
            ),
            "best_sigma2": Number(
                r"the $\sigma^2$ that maximises $L$ at this $\mu$ and $\phi$",
                S / 4,
                [Slip("divisor n − 1", "The exact likelihood uses all $n$ values, so the divisor is $n$.", S / 3)],
            ),
        },
        steps=[
            f"The deviations from the mean are {listed(d)}, so the one-step errors are {listed(errors(d))}.",
            f"$S = (1 - {par(phi)}^2)({d[0]})^2 + {squares(errors(d))} = {num(S)}$.",
            rf"$\log L = -2\log({2 * sigma2}\pi) + 0.5\log({num(1 - phi**2)}) - {frac(S, 2 * sigma2)} "
            f"= {num(loglik)}$.",
            rf"The derivative in $\sigma^2$ is $-n/(2\sigma^2) + S/(2\sigma^4)$, which is 0 at $S/n = {num(S / 4)}$.",
        ],
    )


def ar_ols_printout(x: np.ndarray) -> tuple[str, list[float]]:
    """What R prints for a least-squares AR(2), and the numbers shown: c, φ₁, φ₂ and σ²."""
    design = np.column_stack([np.ones(len(x) - 2), x[1:-1], x[:-2]])
    beta, (sse,), *_ = np.linalg.lstsq(design, x[2:])
    sigma2 = sse / len(design)
    se = sqrt(sigma2 * np.linalg.inv(design.T @ design)[0, 0])
    text = (
        "Call:\nar.ols(x = x, aic = FALSE, order.max = 2, demean = FALSE, intercept = TRUE)\n\n"
        f"Coefficients:\n{r_row({'1': beta[1], '2': beta[2]})}\n\nIntercept: {beta[0]:.4g} ({se:.4g})\n\n"
        f"Order selected 2  sigma^2 estimated as  {sigma2:.4g}"
    )
    return text, [float(f"{beta[0]:.4g}"), round(beta[1], 4), round(beta[2], 4), float(f"{sigma2:.4g}")]


@drawn(
    "read",
    hints=[
        "The headings 1 and 2 are lags. With `demean = FALSE`, the intercept is the $c$ of lecture 07's regression.",
        r"Take the expectation of both sides of your equation, with $E(X_t) = \mu$ at every time, and solve for $\mu$.",
        r"To forecast, set the next shock to 0. Its standard deviation is the forecast's standard error.",
    ],
    phi1=tenths(0.7, 1.2),
    phi2=tenths(-0.6, -0.3),
    mu=range(20, 60),
    seed=range(10**6),
)
def read_ar_ols(phi1: float, phi2: float, mu: int, seed: int) -> Task:
    x = simulate(ARMA([phi1, phi2], sigma2=9, mean=mu), 200, seed).to_numpy().round(1)
    printout, (c, a1, a2, sigma2) = ar_ols_printout(x)
    mean, forecast, se = c / (1 - a1 - a2), c + a1 * x[-1] + a2 * x[-2], sqrt((1 - a2**2) / 200)
    right = f"X[t] = {add(c, f'{a1} X[t-1]', f'{a2} X[t-2]')} + W[t]"
    is_mean = "With `demean = FALSE` the intercept is the constant $c$ of the regression, and not the mean."
    return Task(
        f"R fitted this model to 200 values. The last two were $x_{{199}} = {x[-2]}$ and $x_{{200}} = {x[-1]}$.",
        {
            "model": Equation(
                right,
                [
                    Slip(
                        "intercept taken for mean",
                        is_mean,
                        f"X[t] - {c} = {a1} (X[t-1] - {c}) {signed(a2)} (X[t-2] - {c}) + W[t]",
                    ),
                    Slip(
                        "AR signs flipped",
                        r"R prints the $\phi$ of $X_t = \phi_1 X_{t-1} + \dots$. Only $\phi(B)$ has minus signs.",
                        f"X[t] = {c} {signed(-a1)} X[t-1] {signed(-a2)} X[t-2] + W[t]",
                    ),
                ],
            ),
            "mean": Number("the mean that the model implies", mean, [Slip("intercept taken for mean", is_mean, c)]),
            "forecast": Number(
                "the forecast of $x_{201}$",
                forecast,
                [
                    Slip("lags swapped", "Lag 1 goes with the newest value.", c + a1 * x[-2] + a2 * x[-1]),
                    Slip("intercept dropped", "Add the intercept.", forecast - c),
                ],
            ),
            "upper": Advised(
                "the upper limit of its 95% prediction interval (use 1.96)",
                forecast + 1.96 * sqrt(sigma2),
                [Slip("variance for s.e.", "R prints the variance. Take its square root.", forecast + 1.96 * sigma2)],
                also=[
                    Slip("lower limit", "That is the lower limit. Add the margin.", forecast - 1.96 * sqrt(sigma2)),
                    Slip("margin alone", "That is the margin. Add it to the forecast.", 1.96 * sqrt(sigma2)),
                    Slip("one s.e.", "A 95% interval reaches 1.96 standard errors each way.", forecast + sqrt(sigma2)),
                    Slip(
                        "s.e. of a mean",
                        "The error is one new shock, and more data do not shrink that. Do not divide by $n$.",
                        forecast + 1.96 * sqrt(sigma2 / 200),
                    ),
                    Slip(
                        "centred on the mean", "Start from the forecast, and not the mean.", mean + 1.96 * sqrt(sigma2)
                    ),
                    Slip(
                        "two steps ahead",
                        "That margin is for two steps ahead. One step has only one new shock.",
                        forecast + 1.96 * sqrt(sigma2 * (1 + a1**2)),
                    ),
                ],
                method=r"Check `forecast` first. Its error is one new shock, so add $1.96\hat\sigma$ to it.",
            ),
            "second_lag": Choice(
                r"is $\phi_2$ different from 0, at the 5% level?",
                "yes" if abs(a2) > 1.96 * se else "no",
                dict.fromkeys(
                    ["yes", "no"], r"Set $\hat\phi_2$ against its standard error, $\sqrt{(1 - \hat\phi_2^2)/n}$."
                ),
            ),
        },
        steps=[
            f"The model is ${right.replace('[', '_{').replace(']', '}')}$, with noise variance {sigma2}.",
            rf"Its mean is $c/(1 - \phi_1 - \phi_2) = {frac(c, 1 - a1 - a2)} = {num(mean)}$.",
            f"The forecast is ${add(c, dot([a1, a2], [x[-1], x[-2]]))} = {num(forecast)}$.",
            f"The upper limit is ${num(forecast)} + 1.96{root(sigma2)} = {num(forecast + 1.96 * sqrt(sigma2))}$.",
            rf"The standard error of $\hat\phi_2$ is {num(se)}, so it lies {num(abs(a2) / se, 1)} of them from 0.",
        ],
        printout=printout,
    )


@drawn(
    "analyse",
    hints=[
        "`plot_acf_pacf(x)` shows both plots. An AR($p$) has a PACF that cuts off after lag $p$.",
        "One spike in twenty leaves the band by chance, so pass over a small one at a distant lag.",
        "Fit with `fit = fit_ar(x, p)`, and look at `plot_acf(fit.residuals)`. Then give `fit` as your answer.",
    ],
    phi=[(1.1, -0.5), (0.9, -0.6), (0.3, 0.45), (0.8, -0.7, 0.45), (0.7, 0.2, -0.45), (0.9, -0.3, 0.4, -0.45)],
    mu=range(20, 80),
    seed=range(10**6),
)
def ar_analysis(phi: tuple[float, ...], mu: int, seed: int) -> Task:
    whole, p = simulate(ARMA(phi, sigma2=4, mean=mu), 252, seed), len(phi)
    x = whole.iloc[:240]
    partial = pacf(x, 12)
    require(abs(partial[p]) > 0.3 and np.abs(partial[p + 1 :]).max() < 2 / sqrt(240))
    model = FittedModel(
        x,
        whole.iloc[240:],
        good=[lambda x: fit_ar(x, p, "ols"), lambda x: fit_ar(x, p)],
        poor=[lambda x: fit_ar(x, p - 1), lambda x: fit_ar(x, p + 10)],
    )
    return Task(
        "",
        model,
        steps=[
            f"The ACF tails off. The PACF is {partial[p]:.2f} at lag {p}, and stays inside its band from there to lag "
            f"12, which suggests an AR({p}).",
            f"`fit_ar(x, {p})` leaves residuals with no pattern in their ACF, and one lag fewer does not. More lags "
            "barely lower the noise variance, so they do not pay their way.",
            f"The series was simulated with the coefficients {listed(phi)}, the mean {mu} and $\\sigma^2 = 4$. How "
            "many standard errors from those are your estimates?",
        ],
        series=x,
    )
