"""Practice questions for lecture 08."""

from math import log, log10, pi, sqrt

from ...questions.formulas import add, frac, listed, num, par, root, signed, squares, times
from ...questions.question import COEFFICIENTS, Question, kind, require, several, tenths
from ..u07_ar_estimation.questions import BASE_10, DATA

STRONG = tenths(-0.9, -0.4) + tenths(0.4, 0.9)  # so that the start of the series matters


@kind(8, "The method of moments for an MA(1)", r=[k / 100 for k in range(-48, 49) if abs(k) >= 20])
def ma1_by_moments(r: float) -> Question:
    discriminant = 1 - 4 * r**2
    theta = (1 - sqrt(discriminant)) / (2 * r)
    return Question(
        rf"A series has $\hat\rho(1) = {r}$. Fit an invertible MA(1) by the method of moments.",
        {r"$\hat\theta$": theta},
        steps=[
            rf"Set $\theta/(1 + \theta^2) = {r}$, which is the quadratic ${r}\theta^2 - \theta {signed(r)} = 0$.",
            f"Its discriminant is $1 - 4({r})^2 = {num(discriminant)}$.",
            f"By the quadratic formula, one solution is ${frac(f'1 + {root(discriminant)}', 2 * r)} = "
            f"{num(1 / theta)}$. It is above 1 in size, so it is not invertible.",
            rf"The other is its reciprocal: $\hat\theta = {frac(f'1 - {root(discriminant)}', 2 * r)} = {num(theta)}$.",
        ],
        slips={
            r"That solves the equation, but it is not invertible. Take the solution between $-1$ and 1.": 1 / theta,
            r"That would be the estimate for an AR(1). An MA(1) has $\rho(1) = \theta/(1 + \theta^2)$.": r,
        },
    )


@kind(8, "A conditional sum of squares", theta=(-0.6, -0.5, -0.4, 0.4, 0.5, 0.6), x=several(3, (-2, -1, 1, 2, 3)))
def conditional_squares(theta: float, x: list[int]) -> Question:
    def total(coefficient: float) -> float:
        second = x[1] - coefficient * x[0]
        return x[0] ** 2 + second**2 + (x[2] - coefficient * second) ** 2

    w2 = x[1] - theta * x[0]
    w3 = x[2] - theta * w2
    return Question(
        rf"The model is $X_t = W_t + \theta W_{{t-1}}$, and the data are {listed(x)}. Try $\theta = {theta}$, "
        "starting from $w_0 = 0$.",
        {"the conditional sum of squares": total(theta)},
        steps=[
            rf"The residuals follow $w_t = x_t - \theta w_{{t-1}}$, so $w_1 = {x[0]}$.",
            f"$w_2 = {add(x[1], times(-theta, x[0]))} = {num(w2)}$ and $w_3 = {add(x[2], times(-theta, w2))} = "
            f"{num(w3)}$.",
            f"Their squares add to ${squares([x[0], w2, w3])} = {num(total(theta))}$.",
        ],
        slips={
            r"Solving the model for $w_t$ subtracts $\theta w_{t-1}$. You added it.": total(-theta),
            r"$\theta$ multiplies the last residual, not the last value.": total(theta)
            - w3**2
            + (x[2] - theta * x[1]) ** 2,
            "You left out $w_1$. With no AR part, every observation has a residual.": total(theta) - x[0] ** 2,
        },
    )


@kind(8, "A Newton–Raphson step", theta=COEFFICIENTS, slope=range(-30, 31, 2), curvature=(40, 50, 80, 100, 120))
def newton_step(theta: float, slope: int, curvature: int) -> Question:
    step = slope / curvature
    require(abs(theta - step) < 0.95)
    return Question(
        rf"You are minimising a sum of squares $S_c(\theta)$. At $\theta = {theta}$ its first derivative is ${slope}$ "
        f"and its second is {curvature}. Take one Newton–Raphson step.",
        {r"the new $\theta$": theta - step},
        steps=[
            "The step goes to the bottom of the parabola that has this slope and curvature. It subtracts the first "
            f"derivative divided by the second, which is ${frac(slope, curvature)} = {num(step)}$.",
            rf"The new $\theta$ is ${theta} - {par(step)} = {num(theta - step)}$.",
        ],
        slips={
            "That step goes uphill. Move against the slope.": theta + step,
            r"That is the size of the move. Add it to the old $\theta$.": -step,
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
