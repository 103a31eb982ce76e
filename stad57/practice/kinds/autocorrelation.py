"""Lectures 04 and 05: the ACF of a model, linear prediction and the PACF."""

from math import acos, degrees, pi, sqrt

from ..formulas import add, arma, dot, frac, num, par, root, squares, times
from ..question import COEFFICIENTS, VARIANCES, Question, kind, require, tenths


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


@kind(5, "A Durbin–Levinson step", r1=(-0.6, -0.5, 0.4, 0.5, 0.6), a2=tenths(-0.5, 0.5), r3=tenths(-0.5, 0.6))
def durbin_levinson_step(r1: float, a2: float, r3: float) -> Question:
    a1 = r1 * (1 - a2)
    r2 = a1 * r1 + a2
    top, bottom = r3 - a1 * r2 - a2 * r1, 1 - a1 * r1 - a2 * r2
    require(abs(top) < 0.85 * bottom)
    return Question(
        rf"A stationary series has $\rho(1) = {r1}$, $\rho(2) = {num(r2)}$ and $\rho(3) = {r3}$. Two steps of "
        rf"Durbin–Levinson give $\phi_{{21}} = {num(a1)}$ and $\phi_{{22}} = {a2}$. Take the third step.",
        {r"$\phi_{33}$": top / bottom},
        steps=[
            r"Divide the top and bottom of the usual formula by $\gamma(0)$, so that it needs only correlations.",
            r"The numerator is the part of $\rho(3)$ that the order-2 predictor misses: $\rho(3) - \phi_{21}\rho(2) - "
            rf"\phi_{{22}}\rho(1) = {add(r3, dot([-a1, -a2], [r2, r1]))} = {num(top)}$.",
            r"The denominator is the share of the variance that it leaves. With $\phi_{11} = \rho(1)$, that is "
            rf"$P_2/\gamma(0) = (1 - \phi_{{11}}^2)(1 - \phi_{{22}}^2) = (1 - {par(r1)}^2)(1 - {par(a2)}^2) = "
            rf"{num(bottom)}$. The other form, $1 - \phi_{{21}}\rho(1) - \phi_{{22}}\rho(2)$, gives the same.",
            rf"$\phi_{{33}} = {frac(top, bottom)} = {num(top / bottom)}$.",
        ],
        slips={
            r"In the numerator the lags run backwards: $\phi_{21}$ goes with $\rho(2)$.": (r3 - 1 + bottom) / bottom,
            r"In the denominator the lags run forwards: $\phi_{21}$ goes with $\rho(1)$.": top / (1 - r3 + top),
            r"You divided by $P_1/\gamma(0)$. The second step shrinks it again, by $1 - \phi_{22}^2$.": top
            / (1 - r1**2),
            "That is the numerator. Divide it by the share of the variance that is still unexplained.": top,
        },
    )


@kind(5, "The PACF of an MA(1)", theta=[*COEFFICIENTS, -0.75, -0.45, 0.45, 0.75])
def ma1_pacf(theta: float) -> Question:
    rho = theta / (1 + theta**2)
    partial = -(rho**2) / (1 - rho**2)
    return Question(
        f"Take the model ${arma(theta=[theta])}$.",
        {r"the partial autocorrelation $\phi_{22}$": partial},
        steps=[
            rf"An MA(1) has $\rho(1) = {frac(theta, f'1 + {par(theta)}^2')} = {num(rho)}$ and $\rho(2) = 0$.",
            r"Durbin–Levinson gives $\phi_{22} = \frac{\rho(2) - \rho(1)^2}{1 - \rho(1)^2} = "
            f"{frac(f'0 - {par(rho)}^2', f'1 - {par(rho)}^2')} = {num(partial)}$.",
        ],
        slips={
            "It is the ACF of an MA(1) that cuts off after lag 1. Its PACF tails off.": 0,
            r"The numerator is $\rho(2) - \rho(1)^2$, and $\rho(2) = 0$, so mind the sign.": -partial,
            r"You took $\rho(1) = \theta$. It is $\theta/(1 + \theta^2)$.": -(theta**2) / (1 - theta**2),
        },
    )


@kind(5, "The best linear predictor", gamma0=(4, 5, 8, 10), gamma=VARIANCES, sign=(-1, 1), mu=range(5, 21), x=range(26))
def one_value_predictor(gamma0: int, gamma: int, sign: int, mu: int, x: int) -> Question:
    require(gamma < gamma0 and 2 <= abs(x - mu) <= 6)
    a = sign * gamma / gamma0
    forecast, mse = mu + a * (x - mu), gamma0 * (1 - a**2)
    return Question(
        rf"A stationary series has mean {mu}, $\gamma(0) = {gamma0}$ and $\gamma(1) = {sign * gamma}$. "
        f"You have seen only $x_1 = {x}$.",
        {"the best linear prediction of $X_2$": forecast, "its mean squared error": mse},
        steps=[
            rf"There is one normal equation, $\gamma(0)\phi_{{11}} = \gamma(1)$, so $\phi_{{11}} = "
            f"{frac(sign * gamma, gamma0)} = {num(a)}$.",
            f"The weight applies to the distance from the mean: $X_2^1 = {add(mu, f'{num(a)}({x} - {mu})')} = "
            f"{num(forecast)}$.",
            rf"$P_2^1 = \gamma(0) - \phi_{{11}}\gamma(1) = {add(gamma0, times(-a, sign * gamma))} = {num(mse)}$.",
        ],
        slips={
            "Subtract the mean before you apply the weight, and add it back afterwards.": (a * x, mse),
            "That is the predicted distance from the mean. Add the mean back.": (forecast - mu, mse),
            r"The second number is the share of the variance that is left. Multiply it by $\gamma(0)$.": (
                forecast,
                1 - a**2,
            ),
        },
    )
