"""Practice questions for lecture 03."""

from ...questions.formulas import add, arma, dot, frac, num, times
from ...questions.question import COEFFICIENTS, VARIANCES, Question, kind, require, tenths
from ...theory.notation import factor, signed_sum

PROPERTIES = {
    (True, True): "Causal and invertible",
    (True, False): "Causal, but not invertible",
    (False, True): "Invertible, but not causal",
    (False, False): "Neither causal nor invertible",
}


@kind(3, "Causal? Invertible?", phi1=tenths(-1.6, 1.6), phi2=tenths(-0.9, 0.7), theta=(-2, -1.25, -0.5, 0.4, 0.8, 2.5))
def causal_and_invertible(phi1: float, phi2: float, theta: float) -> Question:
    require(abs(theta**2 + phi1 * theta - phi2) > 1e-6)  # no common root
    total, gap = round(phi1 + phi2, 1), round(phi2 - phi1, 1)
    causal, invertible = total < 1 and gap < 1, abs(theta) < 1
    ar_advice = r"Causality depends on the roots of $\phi(z)$, not on each coefficient. Test all three sides of the "
    ma_advice = r"Invertibility needs the root of $\theta(z)$, not the coefficient, to be outside the unit circle."
    return Question(
        f"Is the model ${arma([phi1, phi2], [theta])}$ causal? Is it invertible?",
        PROPERTIES[causal, invertible],
        options=list(PROPERTIES.values()),
        steps=[
            rf"Here $\phi_1 = {phi1}$ and $\phi_2 = {phi2}$. Both AR roots are outside the unit circle exactly when "
            r"$\phi_1 + \phi_2$, $\phi_2 - \phi_1$ and $|\phi_2|$ are all below 1.",
            f"These are ${num(total)}$, ${num(gap)}$ and ${abs(phi2)}$, so the model is "
            f"{'' if causal else 'not '}causal.",
            rf"$\theta(z) = {signed_sum([(1, ''), (theta, 'z')])}$ is 0 at $z = {num(-1 / theta)}$. That root is "
            f"{'outside' if invertible else 'inside'} the unit circle, so the model is "
            f"{'' if invertible else 'not '}invertible.",
        ],
        slips={
            f"You are right about invertibility. {ar_advice}AR(2) triangle.": PROPERTIES[not causal, invertible],
            f"You are right about causality. {ma_advice}": PROPERTIES[causal, not invertible],
            "Both halves are the wrong way round. Causality is about the AR roots and invertibility about the MA "
            "roots, and each needs them outside the unit circle.": PROPERTIES[not causal, not invertible],
        },
    )


@kind(3, "ψ weights", phi1=tenths(-1.2, 1.2), phi2=tenths(-0.6, 0.5), theta=COEFFICIENTS)
def psi_weight(phi1: float, phi2: float, theta: float) -> Question:
    require(abs(phi1) + phi2 < 0.95)

    def weights(a: float, b: float, c: float) -> tuple[float, float, float]:
        second = a * (a + c) + b
        return a + c, second, a * second + b * (a + c)

    psi1, psi2, psi3 = weights(phi1, phi2, theta)
    return Question(
        rf"The causal model ${arma([phi1, phi2], [theta])}$ can be written as "
        r"$X_t = W_t + \psi_1 W_{t-1} + \psi_2 W_{t-2} + \cdots$.",
        {r"$\psi_3$": psi3},
        steps=[
            r"Match the powers of $z$ in $\phi(z)\psi(z) = \theta(z)$, starting from $\psi_0 = 1$.",
            rf"$\psi_1 = \phi_1 + \theta = {add(phi1, theta)} = {num(psi1)}$.",
            rf"The MA part is now used up: $\psi_2 = \phi_1\psi_1 + \phi_2\psi_0 = {dot([phi1, phi2], [psi1, 1])} = "
            f"{num(psi2)}$.",
            rf"$\psi_3 = \phi_1\psi_2 + \phi_2\psi_1 = {dot([phi1, phi2], [psi2, psi1])} = {num(psi3)}$.",
        ],
        slips={
            r"That is $\psi_2$. The count starts at $\psi_0 = 1$, so go one step further.": psi2,
            r"You left out the MA term. It enters at $\psi_1 = \phi_1 + \theta$.": weights(phi1, phi2, 0)[2],
            r"You changed the sign of $\theta$. It keeps the sign that it has in the model.": weights(
                phi1, phi2, -theta
            )[2],
            r"You took the AR signs from $\phi(z)$. The recursion for $\psi$ has the signs of the recursion for "
            "$X_t$.": weights(-phi1, -phi2, theta)[2],
        },
    )


@kind(3, "π weights", phi=COEFFICIENTS, theta=COEFFICIENTS)
def pi_weight(phi: float, theta: float) -> Question:
    require(phi != -theta)
    pi1 = -phi - theta
    return Question(
        rf"The invertible model ${arma([phi], [theta])}$ can be written as "
        r"$W_t = X_t + \pi_1 X_{t-1} + \pi_2 X_{t-2} + \cdots$.",
        {r"$\pi_1$": pi1, r"$\pi_2$": -theta * pi1},
        steps=[
            r"Match the powers of $z$ in $(1 + \theta z)(1 + \pi_1 z + \pi_2 z^2 + \cdots) = 1 - \phi z$.",
            rf"For $z$: $\pi_1 + \theta = -\phi$, so $\pi_1 = {add(-phi, -theta)} = {num(pi1)}$.",
            rf"For $z^2$: $\pi_2 + \theta\pi_1 = 0$, so $\pi_2 = {times(-theta, pi1)} = {num(-theta * pi1)}$.",
        ],
        slips={
            r"Those are the weights in $X_t = W_t + \cdots$, with the past values on the right. Moving them to the "
            "side of $X_t$ changes their signs.": (-pi1, theta * pi1),
            r"Those are the $\psi$ weights. For $\pi$, divide $\phi(z)$ by $\theta(z)$.": (-pi1, -phi * pi1),
            r"Each weight is $-\theta$ times the one before, not $\theta$ times.": (pi1, theta * pi1),
        },
    )


@kind(3, "The invertible twin", theta=(-5, -4, -2.5, -2, -1.25, 1.25, 2, 2.5, 4, 5), sigma2=VARIANCES)
def invertible_twin(theta: float, sigma2: int) -> Question:
    return Question(
        rf"The model ${arma(theta=[theta])}$, with noise variance {sigma2}, is not invertible. Another MA(1) is "
        "invertible and has the same autocovariances.",
        {r"its $\theta$": 1 / theta, r"its $\sigma^2$": sigma2 * theta**2},
        steps=[
            r"$\rho(1) = \theta/(1 + \theta^2)$ is the same for $\theta$ and $1/\theta$, so the twin has "
            rf"$\theta = {frac(1, theta)} = {num(1 / theta)}$.",
            rf"It must keep $\gamma(1) = \sigma^2\theta = {times(sigma2, theta)} = {num(sigma2 * theta)}$, so its "
            rf"$\sigma^2 = {frac(sigma2 * theta, 1 / theta)} = {num(sigma2 * theta**2)}$.",
        ],
        slips={
            "That keeps the correlations but not the covariances. The variance must change too.": (1 / theta, sigma2),
            r"The coefficient shrinks, so the noise must grow to keep $\gamma(0)$.": (1 / theta, sigma2 / theta**2),
            "You scaled the variance by the coefficient, but a variance scales by its square.": (
                1 / theta,
                sigma2 * abs(theta),
            ),
        },
    )


@kind(3, "Mean and intercept", c=range(2, 13), phi1=tenths(-0.9, 1.3), phi2=tenths(-0.6, 0.4))
def mean_from_intercept(c: int, phi1: float, phi2: float) -> Question:
    require(abs(phi1) + phi2 < 0.95 and 0.05 < abs(phi1 + phi2) < 0.95)
    rest = 1 - phi1 - phi2
    model = arma([phi1, phi2]).replace("= ", f"= {c} + ").replace("+ -", "- ")
    return Question(
        f"A stationary series follows ${model}$.",
        {r"its mean $\mu$": c / rest},
        steps=[
            rf"Take expectations. Every $X$ has mean $\mu$ and the noise has mean 0, so $\mu({add(1, -phi1, -phi2)}) "
            f"= {c}$.",
            rf"$\mu = {frac(c, rest)} = {num(c / rest)}$.",
        ],
        slips={
            "That is the intercept, which is not the mean. Take expectations of both sides.": c,
            r"You multiplied by $\phi(1)$. The intercept is $\mu\phi(1)$, so divide.": c * rest,
            "The AR coefficients change sign when they move to the left-hand side.": c / (1 + phi1 + phi2),
        },
    )


@kind(3, "A common factor", shared=COEFFICIENTS, phi=COEFFICIENTS)
def common_factor(shared: float, phi: float) -> Question:
    require(abs(shared) != abs(phi))
    phi1, phi2 = round(shared + phi, 2), round(-shared * phi, 2)
    return Question(
        f"The model ${arma([phi1, phi2], [-shared])}$ looks like an ARMA(2,1), but is really an AR(1).",
        {r"the AR(1) coefficient $\phi$": phi},
        steps=[
            f"In operator form it is ${factor([1, -phi1, -phi2])}X_t = {factor([1, -shared])}W_t$.",
            "The factor on the right must cancel, so the polynomial on the left is "
            rf"${factor([1, -shared])}(1 - \phi B)$.",
            rf"Match the coefficients of $B$: ${-shared} - \phi = {num(-phi1)}$, so $\phi = {add(phi1, -shared)} = "
            f"{phi}$.",
            f"Those of $B^2$ agree too, since ${times(-shared, -phi)}$ is ${num(-phi2)}$. Cancelling leaves "
            f"${factor([1, -phi])}X_t = W_t$.",
        ],
        slips={
            r"The factor that remains is $1 - \phi B$, so mind the sign.": -phi,
            "That belongs to the factor that cancels. Keep the other one.": shared,
            r"That is the root of the remaining factor. $\phi$ is its reciprocal.": 1 / phi,
        },
    )
