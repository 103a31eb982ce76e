"""Practice questions for lecture 04."""

from math import acos, degrees, pi, sqrt

from ...questions.formulas import add, arma, dot, frac, num, par, root, squares, times
from ...questions.question import COEFFICIENTS, Question, kind, require, tenths


@kind(4, "The ACF of an AR(2)", phi1=tenths(-1.3, 1.3), phi2=tenths(-0.8, 0.6))
def ar2_acf(phi1: float, phi2: float) -> Question:
    require(abs(phi1) + phi2 < 0.95)
    rho1 = phi1 / (1 - phi2)
    rho2 = phi1 * rho1 + phi2
    return Question(
        f"Take the causal model ${arma([phi1, phi2])}$.",
        {r"$\rho(2)$": rho2},
        steps=[
            r"For $h \ge 1$ the ACF follows the model's recursion: $\rho(h) = \phi_1\rho(h-1) + \phi_2\rho(h-2)$.",
            r"At $h = 1$, use $\rho(0) = 1$ and $\rho(-1) = \rho(1)$ to get $\rho(1) = \phi_1/(1 - \phi_2) = "
            f"{frac(phi1, 1 - phi2)} = {num(rho1)}$.",
            rf"At $h = 2$: $\rho(2) = {dot([phi1, phi2], [rho1, 1])} = {num(rho2)}$.",
        ],
        slips={
            r"You took $\rho(1) = \phi_1$, which holds only for an AR(1). Here $\rho(-1) = \rho(1)$ enters the first "
            "equation too.": phi1**2 + phi2,
            r"You left out $\phi_2\rho(0)$. Only an AR(1) has an ACF that shrinks by a fixed factor.": phi1 * rho1,
            r"That is $\rho(1)$. Take one more step of the recursion.": rho1,
            r"Check the sign in $\rho(1) = \phi_1/(1 - \phi_2)$.": phi1**2 / (1 + phi2) + phi2,
        },
    )


@kind(4, "The ACF of an MA(2)", theta1=COEFFICIENTS, theta2=COEFFICIENTS)
def ma2_acf(theta1: float, theta2: float) -> Question:
    total, shared = 1 + theta1**2 + theta2**2, theta1 * (1 + theta2)
    return Question(
        f"Take the model ${arma(theta=[theta1, theta2])}$.",
        {r"$\rho(1)$": shared / total, r"$\rho(2)$": theta2 / total},
        steps=[
            rf"The noise variance cancels, so let it be 1. Then $\gamma(0) = 1 + {squares([theta1, theta2])} = "
            f"{num(total)}$.",
            rf"Values one step apart share two noise terms: $\gamma(1) = \theta_1 + \theta_1\theta_2 = "
            rf"{add(theta1, times(theta1, theta2))} = {num(shared)}$.",
            rf"Values two steps apart share one: $\gamma(2) = \theta_2 = {theta2}$.",
            rf"$\rho(1) = {frac(shared, total)} = {num(shared / total)}$ and $\rho(2) = {frac(theta2, total)} = "
            f"{num(theta2 / total)}$.",
        ],
        slips={
            r"At lag 1 there are two shared noise terms. You missed $\theta_1\theta_2$.": (
                theta1 / total,
                theta2 / total,
            ),
            r"Those are covariances. Divide by $\gamma(0)$.": (shared, theta2),
            r"Your $\gamma(0)$ leaves out $W_t$, whose coefficient is 1.": (shared / (total - 1), theta2 / (total - 1)),
        },
    )


@kind(4, "The variance of an ARMA(1,1)", phi=tenths(-0.7, 0.7), theta=COEFFICIENTS, sigma2=(2, 3, 4))
def arma11_variance(phi: float, theta: float, sigma2: int) -> Question:
    require(phi != -theta)
    tail = (phi + theta) ** 2 / (1 - phi**2)
    return Question(
        rf"Take the model ${arma([phi], [theta])}$, with $\sigma^2 = {sigma2}$.",
        {r"$\gamma(0)$": sigma2 * (1 + tail)},
        steps=[
            rf"The weights are $\psi_0 = 1$, then $\psi_1 = \phi + \theta = {add(phi, theta)} = {num(phi + theta)}$, "
            r"and after that each is $\phi$ times the last.",
            rf"So their squares form a geometric series: $\psi_1^2 + \psi_2^2 + \cdots = "
            f"{frac(squares([phi + theta]), f'1 - {par(phi)}^2')} = {num(tail)}$.",
            rf"$\gamma(0) = \sigma^2(\psi_0^2 + \psi_1^2 + \cdots) = {sigma2}({add(1, tail)}) = "
            f"{num(sigma2 * (1 + tail))}$.",
            r"The closed form, $\sigma^2(1 + 2\phi\theta + \theta^2)/(1 - \phi^2)$, gives the same.",
        ],
        slips={
            r"You missed the cross term $2\phi\theta$. $X_{t-1}$ contains $W_{t-1}$, so the two are "
            "correlated.": sigma2 * (1 + theta**2) / (1 - phi**2),
            r"You left out the factor $\sigma^2$.": 1 + tail,
            r"You left out $\psi_0 = 1$.": sigma2 * tail,
        },
    )


@kind(4, "The length of a cycle", phi1=tenths(-0.8, 1.6), phi2=(-0.25, -0.36, -0.49, -0.5, -0.64, -0.75, -0.81, -0.9))
def cycle_length(phi1: float, phi2: float) -> Question:
    cosine = phi1 / (2 * sqrt(-phi2))
    require(abs(cosine) < 0.8)
    angle = acos(cosine)
    return Question(
        f"The ACF of ${arma([phi1, phi2])}$ is a damped wave.",
        {"the number of steps in one cycle": 2 * pi / angle},
        steps=[
            rf"The roots are complex, since $\phi_1^2 + 4\phi_2 = {par(phi1)}^2 + 4({phi2}) = "
            f"{num(phi1**2 + 4 * phi2)}$ is negative.",
            r"Their angle $\alpha$ has $\cos\alpha = \frac{\phi_1}{2\sqrt{-\phi_2}} = "
            f"{frac(phi1, '2' + root(-phi2))} = {num(cosine)}$.",
            rf"In radians, $\alpha = \arccos({num(cosine)}) = {num(angle)}$.",
            rf"The wave turns through that angle at each step, so a cycle takes $\frac{{2\pi}}{{{num(angle)}}} = "
            f"{num(2 * pi / angle)}$ steps.",
        ],
        slips={
            r"That is the angle. A full cycle is $2\pi$ divided by it.": angle,
            r"Your calculator is in degrees. Use radians, or divide 360 by the angle.": 2 * pi / degrees(angle),
            r"That is half a cycle. A whole one is $2\pi$ radians.": pi / angle,
            r"The cosine has the sign of $\phi_1$.": 2 * pi / acos(-cosine),
        },
        tolerance=0.025,  # a small angle magnifies the rounding in its cosine
    )
