"""Practice questions for lecture 05."""

import numpy as np

from ...analysis.correlation import acf, pacf
from ...core.arguments import Array
from ...questions.formulas import add, arma, dot, frac, num, par, times
from ...questions.question import COEFFICIENTS, LAGS_SHOWN, VARIANCES, Question, kind, require, tenths
from ...theory.arma import ARMA

N = 400
BAND = 2 / N**0.5
TAILS = 3  # stands for any last lag beyond 2
WALK = "Random walk"
FAMILIES: dict[str, tuple[tuple[int, int], list[tuple[list[float], list[float]]]]] = {
    "White noise": ((0, 0), [([], [])]),
    "AR(1)": ((TAILS, 1), [([0.7], []), ([-0.7], []), ([0.8], []), ([-0.8], [])]),
    "AR(2)": ((TAILS, 2), [([1.2, -0.6], []), ([0.4, 0.4], []), ([-0.5, 0.3], []), ([0.6, -0.7], [])]),
    "MA(1)": ((1, TAILS), [([], [0.8]), ([], [-0.8]), ([], [0.9]), ([], [-0.9])]),
    "MA(2)": ((2, TAILS), [([], [1.2, 0.8]), ([], [-1.2, 0.8]), ([], [0.5, 0.9]), ([], [-0.5, 0.9])]),
    "ARMA(1,1)": ((TAILS, TAILS), [([0.7], [0.8]), ([-0.7], [-0.8]), ([0.6], [0.9]), ([-0.6], [-0.9])]),
    WALK: ((TAILS, 1), [([1.0], [])]),
}
RULE = (
    "In each plot, find the last spike outside the shaded band. If it is at lag 1 or 2, the plot cuts off there; if "
    "it is later, the plot tails off. An ACF still above 0.6 at lag 10 is too slow to count as stationary. "
    "(This sample was chosen to be clear. In real data, expect a stray spike or two.)"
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


def _shows(values: Array, last: int) -> bool:
    """Whether a plot has this shape, with no deciding spike near enough to the band's edge to leave doubt."""
    size = np.abs(values) / BAND
    if last == TAILS:
        return bool(size[3:5].max() > 1.5 and np.sum(size[1:] > 1.2) >= 3)
    return bool(size[last] > 2 and size[last + 1 :].max() < 0.85)


def _clear_sample(family: str, model: ARMA, rng: np.random.Generator) -> Array:
    (in_acf, in_pacf), _ = FAMILIES[family]
    while True:
        x = model.respond(rng.standard_normal(N)) if family == WALK else model.simulate(N, rng)
        rho = acf(x, LAGS_SHOWN)
        clear_end = rho[-1] > 0.8 if family == WALK else abs(rho[-1]) < 0.3
        if clear_end and _shows(rho, in_acf) and _shows(pacf(x, LAGS_SHOWN), in_pacf):
            return x


def _shape(last: int) -> str:
    return {0: "stays inside the band", TAILS: "tails off"}.get(last, f"cuts off after lag {last}")


def _reading(name: str, values: Array) -> str:
    last = int(np.flatnonzero(np.abs(values) > BAND)[-1])
    if not last:
        return f"The {name} {_shape(0)}."
    if values[-1] > 0.6:
        return f"The {name} is still ${num(values[-1], 2)}$ at lag 10, too slow a decay to count as stationary."
    return f"The last spike of the {name} outside the band is at lag {last}, so it {_shape(min(last, TAILS))}."


def _signature(family: str) -> str:
    (in_acf, in_pacf), _ = FAMILIES[family]
    if family == WALK:
        return "an ACF that stays high at every lag shown, and a PACF with one spike near 1"
    fading = " to near 0" if in_acf == TAILS else ""
    return f"an ACF that {_shape(in_acf)}{fading}, and a PACF that {_shape(in_pacf)}"


@kind(5, "Name the model", family=list(FAMILIES), seed=range(10**6))
def name_the_model(family: str, seed: int) -> Question:
    rng = np.random.default_rng(seed)
    _, models = FAMILIES[family]
    phi, theta = models[seed % len(models)]
    x = _clear_sample(family, ARMA(phi, theta), rng)
    return Question(
        f"Which of these models made the series below?\n{RULE}",
        family,
        options=list(FAMILIES),
        sample=x,
        steps=[
            rf"With $n = {N}$ the band is $\pm 2/\sqrt{{n}} = \pm {BAND}$.",
            _reading("ACF", acf(x, LAGS_SHOWN)),
            _reading("PACF", pacf(x, LAGS_SHOWN)),
            f"Only one of the models gives {_signature(family)}. The series came from ${arma(phi, theta)}$.",
        ],
        slips={f"That would give {_signature(other)}.": other for other in FAMILIES},
    )
