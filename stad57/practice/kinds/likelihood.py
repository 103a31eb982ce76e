"""Lectures 07 and 08: the exact Gaussian likelihood."""

from math import log, log10, pi

from ..formulas import add, frac, listed, num, par, squares, times
from ..question import COEFFICIENTS, Question, kind, several, tenths

DATA = (-3, -2, -1, 1, 2, 3)
STRONG = tenths(-0.9, -0.4) + tenths(0.4, 0.9)  # so that the start of the series matters
BASE_10 = "The first number is right, but the logarithms are natural ones, which a calculator calls ln."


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


@kind(8, "The profile likelihood of an MA(1)", theta=STRONG, x=several(2, DATA))
def ma1_likelihood(theta: float, x: list[int]) -> Question:
    r1 = 1 + theta**2
    r2, e2 = 1 + theta**2 * (1 - 1 / r1), x[1] - theta * x[0] / r1
    S = x[0] ** 2 / r1 + e2**2 / r2

    def profile(total: float, ratios: float = r1 * r2) -> tuple[float, float]:
        return total / 2, -(log(pi * total) + 1) - log(ratios) / 2

    sigma2, loglik = profile(S)
    return Question(
        rf"The model is $X_t = W_t + \theta W_{{t-1}}$ with normal noise, and the data are $x_1 = {x[0]}$ and "
        rf"$x_2 = {x[1]}$. Try $\theta = {theta}$ in the exact likelihood, keeping all its constants.",
        {r"the best $\hat\sigma^2$": sigma2, r"the profile log-likelihood $\log L$": loglik},
        steps=[
            r"Each one-step error $e_t$ has variance $\sigma^2 r_t$. The first value has no past, so "
            rf"$e_1 = x_1 = {x[0]}$ and $r_1 = 1 + \theta^2 = {num(r1)}$.",
            rf"The second is predicted by $\theta e_1/r_1$, so $e_2 = {x[1]} - {frac(times(theta, x[0]), r1)} = "
            f"{num(e2)}$.",
            rf"$r_2 = 1 + \theta^2(1 - 1/r_1) = 1 + {par(theta)}^2(1 - 1/{num(r1)}) = {num(r2)}$.",
            rf"$S = e_1^2/r_1 + e_2^2/r_2 = {frac(squares(x[:1]), r1)} + {frac(squares([e2]), r2)} = {num(S)}$, so "
            rf"$\hat\sigma^2 = S/n = {frac(S, 2)} = {num(sigma2)}$.",
            r"$\log L = -\frac{n}{2}[\log(2\pi\hat\sigma^2) + 1] - \frac{1}{2}(\log r_1 + \log r_2) = "
            rf"-[\log(2\pi({num(sigma2)})) + 1] - 0.5[\log({num(r1)}) + \log({num(r2)})] = {num(loglik)}$.",
        ],
        slips={
            "That is the conditional version, which pretends that $w_0$ is known to be 0. The exact errors have "
            r"variances $\sigma^2 r_t$, with $r_1 = 1 + \theta^2$.": profile(x[0] ** 2 + (x[1] - theta * x[0]) ** 2, 1),
            "Divide each squared error by its $r_t$ before you add.": profile(x[0] ** 2 + e2**2),
            r"$\hat\sigma^2$ is right. You left out half the sum of $\log r_t$, which is subtracted.": profile(S, 1),
            BASE_10: (sigma2, -(log10(pi * S) + 1) - log10(r1 * r2) / 2),
        },
    )
