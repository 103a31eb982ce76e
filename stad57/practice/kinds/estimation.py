"""Lectures 07 and 08: estimating AR and ARMA models."""

from math import sqrt

from ..formulas import add, dot, frac, listed, num, par, root, signed, squares, times
from ..question import COEFFICIENTS, VARIANCES, Question, kind, require, several, tenths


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
