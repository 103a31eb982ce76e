"""Practice questions for lecture 07."""

from math import log, pi, sqrt

from ...questions.formulas import add, dot, frac, listed, num, par, root, signed, squares, times
from ...questions.question import COEFFICIENTS, VARIANCES, Question, kind, require, several, tenths

DATA = (-3, -2, -1, 1, 2, 3)
BASE_10 = "The first number is right, but the logarithms are natural ones, which a calculator calls ln."


@kind(7, "Yule–Walker from three numbers", gamma0=VARIANCES, r1=tenths(-0.8, 0.8), r2=tenths(-0.6, 0.7))
def yule_walker(gamma0: float, r1: float, r2: float) -> Question:
    phi2 = (r2 - r1**2) / (1 - r1**2)
    phi1 = r1 * (1 - phi2)
    require(abs(phi2) < 0.8)
    share = 1 - phi1 * r1 - phi2 * r2
    return Question(
        rf"A series has $\hat\gamma(0) = {gamma0}$, $\hat\rho(1) = {r1}$ and $\hat\rho(2) = {r2}$. "
        "Fit an AR(2) by the Yule–Walker equations, with no correction for the sample size.",
        {r"$\hat\phi_1$": phi1, r"$\hat\phi_2$": phi2, r"$\hat\sigma^2$": gamma0 * share},
        steps=[
            rf"Divided by $\hat\gamma(0)$, the equations are $\hat\phi_1 {signed(r1)}\hat\phi_2 = {r1}$ and "
            rf"${r1}\hat\phi_1 + \hat\phi_2 = {r2}$.",
            rf"The first says that $\hat\phi_1 = {r1} {signed(-r1)}\hat\phi_2$. Put that into the second, and solve: "
            rf"$\hat\phi_2 = {frac(f'{r2} - {par(r1)}^2', f'1 - {par(r1)}^2')} = {num(phi2)}$.",
            rf"The first then gives $\hat\phi_1 = {add(r1, times(-r1, phi2))} = {num(phi1)}$.",
            rf"The equation for lag 0 is $\hat\sigma^2 = \hat\gamma(0)[1 - \hat\phi_1\hat\rho(1) - "
            rf"\hat\phi_2\hat\rho(2)] = {gamma0}[{add(1, dot([-phi1, -phi2], [r1, r2]))}] = {num(gamma0 * share)}$.",
        ],
        slips={
            r"The coefficients are right, but the last number is $\hat\sigma^2/\hat\gamma(0)$. Multiply it by "
            r"$\hat\gamma(0)$.": (phi1, phi2, share),
            r"The coefficients are right, but the last number is $\hat\sigma$. The equation gives the variance, so "
            "take no square root.": (phi1, phi2, sqrt(gamma0 * share)),
            "The coefficients are right, but you added the part of the variance that the past explains. Subtract it: "
            "the noise is what is left.": (phi1, phi2, gamma0 * (2 - share)),
            "Those are the autocorrelations. They are not the coefficients, because the two lags are correlated with "
            "each other: solve the two equations together.": (r1, r2, gamma0 * (1 - r1**2 - r2**2)),
        },
        tolerance=0.015,
    )


@kind(7, "A confidence interval for φ", phi=tenths(-0.8, -0.3) + tenths(0.3, 0.8), n=(36, 49, 64, 100, 144))
def ar1_interval(phi: float, n: int) -> Question:
    se = sqrt((1 - phi**2) / n)

    def interval(reach: float) -> tuple[float, float]:
        return phi - reach, phi + reach

    lower, upper = interval(1.96 * se)
    return Question(
        rf"An AR(1) fitted to $n = {n}$ observations has $\hat\phi = {phi}$. Make a large-sample 95% confidence "
        r"interval for $\phi$ (use 1.96).",
        {"the lower limit": lower, "the upper limit": upper},
        steps=[
            rf"The variance of $\hat\phi$ is about $(1 - \phi^2)/n$, so its standard error is "
            f"${root(frac(f'1 - {par(phi)}^2', n))} = {num(se)}$.",
            f"The limits are ${phi} - 1.96({num(se)}) = {num(lower)}$ and ${phi} + 1.96({num(se)}) = {num(upper)}$.",
        ],
        slips={
            "You used the variance. The standard error is its square root.": interval(1.96 * se**2),
            r"$1/\sqrt{n}$ is the standard error only when $\phi$ is 0.": interval(1.96 / sqrt(n)),
            "That is one standard error each way. A 95% interval needs 1.96.": interval(se),
        },
    )


@kind(7, "Least squares for an AR(1)", x=several(5, (-4, -3, -2, -1, 1, 2, 3, 4)))
def least_squares(x: list[int]) -> Question:
    products, total = sum(x[t] * x[t - 1] for t in range(1, 5)), sum(value**2 for value in x[:-1])
    require(0 < abs(products) < total)
    return Question(
        rf"Fit $X_t = \phi X_{{t-1}} + W_t$, whose mean is known to be 0, to the series {listed(x)} by conditional "
        "least squares.",
        {r"$\hat\phi$": products / total},
        steps=[
            f"Regress each value on the one before. The products add to ${dot(x[:-1], x[1:])} = {products}$.",
            f"The predictors are the first four values, and their squares add to ${squares(x[:-1])} = {total}$.",
            rf"$\hat\phi = {frac(products, total)} = {num(products / total)}$.",
        ],
        slips={
            "That is the Yule–Walker estimate. The last value predicts nothing, so least squares leaves it out of the "
            "denominator.": products / (total + x[-1] ** 2),
            "The denominator holds the predictors, which are the first four values and not the last four.": products
            / sum(value**2 for value in x[1:]),
        },
    )


@kind(7, "The exact likelihood of an AR(1)", phi=COEFFICIENTS, sigma2=(2, 3, 4), x=several(3, DATA))
def ar1_likelihood(phi: float, sigma2: int, x: list[int]) -> Question:
    errors = [x[t] - phi * x[t - 1] for t in (1, 2)]
    conditional = sum(error**2 for error in errors)
    S = (1 - phi**2) * x[0] ** 2 + conditional
    constant, start, fit = -1.5 * log(2 * pi * sigma2), log(1 - phi**2) / 2, -S / (2 * sigma2)
    loglik = constant + start + fit
    return Question(
        rf"The series {listed(x)} comes from a stationary AR(1) with mean 0 and normal noise. Try $\phi = {phi}$ and "
        rf"$\sigma^2 = {sigma2}$ in the exact likelihood, keeping all its constants.",
        {r"the sum of squares $S(\phi)$": S, r"the log-likelihood $\log L$": loglik},
        steps=[
            r"Given the value before, each value is normal with mean $\phi x_{t-1}$ and variance $\sigma^2$. The "
            f"errors are ${add(x[1], times(-phi, x[0]))} = {num(errors[0])}$ and ${add(x[2], times(-phi, x[1]))} = "
            f"{num(errors[1])}$.",
            r"The first value has no past, so its variance is $\sigma^2/(1 - \phi^2)$, and its square gets the weight "
            rf"$1 - \phi^2 = 1 - {par(phi)}^2 = {num(1 - phi**2)}$.",
            rf"$S(\phi) = {num(1 - phi**2)}({x[0]})^2 + {squares(errors)} = {num(S)}$.",
            r"Add the logs of the $n = 3$ normal densities: $\log L = -\frac{n}{2}\log(2\pi\sigma^2) + "
            r"\frac{1}{2}\log(1 - \phi^2) - \frac{S(\phi)}{2\sigma^2}$.",
            rf"$\log L = -1.5\log({2 * sigma2}\pi) + 0.5\log({num(1 - phi**2)}) - {frac(S, 2 * sigma2)} = "
            f"{add(constant, start, fit)} = {num(loglik)}$.",
        ],
        slips={
            "That is the conditional likelihood, which takes $x_1$ as given. The exact one includes its density.": (
                conditional,
                -log(2 * pi * sigma2) - conditional / (2 * sigma2),
            ),
            r"The first value has a larger variance than the noise, so $x_1^2$ gets the weight $1 - \phi^2$.": (
                x[0] ** 2 + conditional,
                constant + start - (x[0] ** 2 + conditional) / (2 * sigma2),
            ),
            r"$S(\phi)$ is right. The first value's larger variance also adds $\frac{1}{2}\log(1 - \phi^2)$.": (
                S,
                constant + fit,
            ),
            BASE_10: (S, (constant + start) / log(10) + fit),
        },
    )
