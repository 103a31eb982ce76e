"""Practice questions for lecture 06."""

from math import sqrt

from ...questions.formulas import add, arma, dot, listed, num, squares, times
from ...questions.question import COEFFICIENTS, Question, kind, require, several, tenths
from ...theory.notation import factor

SMALL = (-3, -2, -1.5, -1, -0.5, 0.5, 1, 1.5, 2, 3)


@kind(6, "A truncated forecast and its interval", phi=COEFFICIENTS, theta=COEFFICIENTS, x=several(3, SMALL), sd=(2, 3))
def truncated_forecast(phi: float, theta: float, x: list[float], sd: int) -> Question:
    require(phi != -theta)

    def residuals(coefficient: float) -> tuple[float, float]:
        second = x[1] - phi * x[0] - coefficient * x[0]
        return second, x[2] - phi * x[1] - coefficient * second

    w2, w3 = residuals(theta)
    mean = phi * x[2] + theta * w3

    def interval(centre: float, se: float = sd) -> tuple[float, float, float]:
        return centre, centre - 1.96 * se, centre + 1.96 * se

    _, lower, upper = interval(mean)
    return Question(
        rf"The model ${arma([phi], [theta])}$ has normal noise with $\sigma^2 = {sd**2}$, and $x_1, x_2, x_3$ are "
        f"{listed(x)}. Make the truncated forecast of $X_4$, with a 95% prediction interval (use 1.96).",
        {r"$\tilde{X}_4^3$": mean, "the lower limit": lower, "the upper limit": upper},
        steps=[
            r"Recover the noise from $\tilde{w}_t = x_t - \phi x_{t-1} - \theta\tilde{w}_{t-1}$. Truncation sets $x_0$ "
            rf"and $\tilde{{w}}_0$ to 0, so $\tilde{{w}}_1 = x_1 = {x[0]}$.",
            rf"$\tilde{{w}}_2 = {add(x[1], dot([-phi, -theta], [x[0], x[0]]))} = {num(w2)}$.",
            rf"$\tilde{{w}}_3 = {add(x[2], dot([-phi, -theta], [x[1], w2]))} = {num(w3)}$.",
            rf"The next noise is forecast as 0, so $\tilde{{X}}_4^3 = \phi x_3 + \theta\tilde{{w}}_3 = "
            f"{dot([phi, theta], [x[2], w3])} = {num(mean)}$.",
            rf"One step ahead, the error is taken to be that noise, with $\sigma = {sd}$. The limits are "
            f"${num(mean)} - 1.96({sd}) = {num(lower)}$ and ${num(mean)} + 1.96({sd}) = {num(upper)}$.",
        ],
        slips={
            r"The forecast is right, but the interval reaches $1.96\sigma$ each way, not $1.96\sigma^2$.": interval(
                mean, sd**2
            ),
            "The forecast is right, but you used 2 standard errors. Use 1.96.": interval(mean, sd * 2 / 1.96),
            r"You dropped the MA term. Future noise is forecast as 0, but $\tilde{w}_3$ can be worked out from the "
            "data.": interval(phi * x[2]),
            r"$\theta$ multiplies the last residual, not the last value.": interval((phi + theta) * x[2]),
            r"The $\theta$ term is added in the forecast, but subtracted in the residuals.": interval(
                phi * x[2] + theta * residuals(-theta)[1]
            ),
        },
    )


@kind(6, "Forecasting an AR(2) with a mean", phi1=tenths(0.3, 1.3), phi2=tenths(-0.6, 0.4), x=several(2, range(12, 29)))
def ar2_forecast(phi1: float, phi2: float, x: list[int]) -> Question:
    require(phi1 + phi2 < 0.95 and 20 not in x)
    a, b = x[0] - 20, x[1] - 20

    def ahead(earlier: float, later: float, sign: int = 1) -> tuple[float, float]:
        first = sign * (phi1 * later + phi2 * earlier)
        return first, sign * (phi1 * first + phi2 * later)

    one, two = ahead(a, b)
    return Question(
        f"A series follows ${factor([1, -phi1, -phi2])}(X_t - 20) = W_t$. It ends with $x_{{n-1}} = {x[0]}$ and "
        f"$x_n = {x[1]}$.",
        {"the two-step forecast $X_{n+2}^n$": 20 + two},
        steps=[
            rf"The polynomial is $1 - \phi_1 B - \phi_2 B^2$, so $\phi_1 = {phi1}$ and $\phi_2 = {phi2}$.",
            f"Work with distances from the mean, 20. The last two are ${a}$, then ${b}$.",
            f"One step ahead, the distance is ${dot([phi1, phi2], [b, a])} = {num(one)}$.",
            f"That forecast stands in for the unseen value: ${dot([phi1, phi2], [one, b])} = {num(two)}$.",
            f"Add the mean back: $X_{{n+2}}^n = {add(20, two)} = {num(20 + two)}$.",
        ],
        slips={
            "That is the one-step forecast. Feed it back in for the second step.": 20 + one,
            "That is the distance from the mean. Add the mean back.": two,
            "The recursion holds for distances from the mean, so subtract it first.": ahead(*x)[1],
            r"$\phi_1$ multiplies the latest value, and $\phi_2$ the one before.": 20 + ahead(b, a)[1],
            "You kept the polynomial's signs. They change as its terms move to the right.": 20 + ahead(a, b, -1)[1],
        },
    )


def three_step_error(
    text: str, working: str, psi: tuple[float, float], sigma2: int, slips: dict[str, float]
) -> Question:
    """The question that ARMA and ARIMA models share, once their ψ weights are known. `slips` are in units of σ²."""
    total = 1 + psi[0] ** 2 + psi[1] ** 2
    return Question(
        rf"{text} with $\sigma^2 = {sigma2}$. You forecast three steps past the end of a long series.",
        {"the mean squared error $P_{n+3}^n$": sigma2 * total},
        steps=[
            r"The error is the noise that has not yet arrived: $W_{n+3} + \psi_1 W_{n+2} + \psi_2 W_{n+1}$.",
            working,
            rf"$P_{{n+3}}^n = \sigma^2(1 + \psi_1^2 + \psi_2^2) = {sigma2}(1 + {squares(psi)}) = "
            f"{num(sigma2 * total)}$.",
        ],
        slips={
            r"That is two steps ahead. Three steps need $\psi_0$, $\psi_1$ and $\psi_2$.": sigma2 * (1 + psi[0] ** 2),
            r"You left out the factor $\sigma^2$.": total,
            "That is the standard error. The mean squared error is its square.": sqrt(sigma2 * total),
            r"Square each $\psi$ weight before you add.": sigma2 * (1 + sum(psi)),
        }
        | {advice: sigma2 * value for advice, value in slips.items()},
    )


@kind(6, "A forecast's mean squared error", phi=COEFFICIENTS, theta=COEFFICIENTS, sigma2=(2, 3, 4))
def forecast_error(phi: float, theta: float, sigma2: int) -> Question:
    require(phi != -theta)
    psi1, psi2 = phi + theta, phi * (phi + theta)
    working = (
        rf"$\psi_1 = \phi + \theta = {add(phi, theta)} = {num(psi1)}$, and $\psi_2 = \phi\psi_1 = {times(phi, psi1)} "
        f"= {num(psi2)}$."
    )
    slips = {r"One term too many: three steps stop at $\psi_2$.": 1 + psi1**2 + psi2**2 + (phi * psi2) ** 2}
    return three_step_error(f"Take the model ${arma([phi], [theta])}$,", working, (psi1, psi2), sigma2, slips)
