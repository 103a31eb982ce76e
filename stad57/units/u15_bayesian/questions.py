"""Practice questions for lecture 15."""

from ...questions.formulas import add, dot, frac, listed, num
from ...questions.question import VARIANCES, Question, kind, require, several


@kind(15, "A posterior on two points", n=(10, 20, 30, 40), S=several(2, range(40, 51)))
def posterior_probability(n: int, S: list[int]) -> Question:
    def probability(power: float) -> float:
        return 1 / (1 + (S[1] / S[0]) ** power)

    ratio = (S[1] / S[0]) ** (-n / 2)
    require(0.1 < ratio < 10)
    return Question(
        rf"An MA(1) is fitted to $n = {n}$ observations, and $\sigma$ is integrated out under the usual prior, flat in "
        rf"$\log\sigma$. Only two settings of $(\mu, \theta)$ are allowed, equally likely beforehand. The first has "
        f"the sum of squares $S = {S[0]}$, and the second has $S = {S[1]}$.",
        {"the posterior probability of the first": 1 / (1 + ratio)},
        steps=[
            "The posterior is proportional to $S^{-n/2}$.",
            f"So the second setting is $({S[1]}/{S[0]})^{{{-n // 2}}} = {num(ratio)}$ times as probable as the first.",
            f"The two probabilities add to 1, so the first is ${frac(1, add(1, ratio))} = {num(1 / (1 + ratio))}$.",
        ],
        slips={
            "The power of $S$ is negative: the smaller sum of squares is the more probable.": probability(n / 2),
            "The power is $-n/2$, not $-n$.": probability(-n),
            "Those are the odds. Scale the two weights so that they add to 1.": 1 / ratio,
        },
    )


@kind(15, "Shrinking a slope change", y=(-6, -4, -3, 2, 3, 5, 8), tau=(0.5, 2, 3), sigma2=VARIANCES)
def shrinkage(y: int, tau: float, sigma2: int) -> Question:
    weight = tau**2 / (tau**2 + sigma2)
    return Question(
        rf"A change of slope $\beta$ has a normal prior with mean 0 and standard deviation $\tau = {tau}$. You "
        rf"measure it as $y = \beta + W$, where $W$ is normal with mean 0 and variance $\sigma^2 = {sigma2}$, and see "
        f"$y = {y}$.",
        {r"the posterior mean of $\beta$": weight * y},
        steps=[
            r"The observation has the precision $1/\sigma^2$, and the prior $1/\tau^2$. The posterior mean weights "
            r"each by its share of the total, which gives $y\tau^2/(\tau^2 + \sigma^2)$.",
            f"The observation gets the weight ${frac(f'{tau}^2', f'{tau}^2 + {sigma2}')} = {num(weight)}$, and the "
            "prior mean of 0 gets the rest.",
            f"The posterior mean is ${num(weight)}({y}) = {num(weight * y)}$.",
        ],
        slips={
            "That is the least-squares estimate. The prior pulls it towards 0.": y,
            "You swapped the weights. The wider the prior, the more the observation counts.": (1 - weight) * y,
            r"The weights use variances, so square $\tau$.": y * tau / (tau + sigma2),
        },
    )


@kind(15, "The value of a linear spline", b=several(5, (-2, -1.5, -0.5, 0.5, 1.5, 2, 3)), t=range(4, 12), knot=(3, 4))
def spline_value(b: list[float], t: int, knot: int) -> Question:
    knots = (knot, knot + 3, knot + 8)
    hinges = [max(t - k, 0) for k in knots]
    line = b[0] + b[1] * t
    value = line + sum(c * hinge for c, hinge in zip(b[2:], hinges, strict=True))
    trend = add(b[0], f"{b[1]}t", *(f"{c}(t - {k})_+" for c, k in zip(b[2:], knots, strict=True)))
    return Question(
        f"A trend is the linear spline ${trend}$.",
        {f"its value at $t = {t}$": float(value)},
        steps=[
            f"$(t - j)_+$ is $t - j$ after the knot $j$, and 0 until then. At $t = {t}$ the three such terms are "
            f"{listed(hinges)}.",
            f"The trend is ${add(b[0], dot(b[1:], [t, *hinges]))} = {num(value)}$.",
        ],
        slips={
            "A change of slope has no effect before its knot: $(t - j)_+$ is never negative.": line
            + sum(c * (t - k) for c, k in zip(b[2:], knots, strict=True)),
            "That is the first line, carried on. Add the changes of slope at the knots that have been passed.": line,
        },
    )
