"""Practice questions for lecture 02."""

from math import log, log10

from ...questions.formulas import add, frac, listed, num, par
from ...questions.question import Question, kind, several


@kind(2, "A centred moving average", x=several(7, range(10, 40)), t=(3, 4, 5))
def centred_average(x: list[int], t: int) -> Question:
    window = x[t - 3 : t + 2]
    early, late = sum(window[:4]) / 4, sum(window[1:]) / 4
    one_sided = "An average of four values is centred between two quarters. Average the two that straddle this one."
    return Question(
        rf"Quarterly sales $x_1, \ldots, x_7$ are {listed(x)}. Estimate the trend by the centred moving average of "
        "window 4, which removes the season.",
        {f"the trend at $t = {t}$": (early + late) / 2},
        steps=[
            f"The four values centred on time {t - 0.5} average ${frac(add(*window[:4]), 4)} = {num(early)}$.",
            f"The four centred on time {t + 0.5} average ${frac(add(*window[1:]), 4)} = {num(late)}$.",
            f"Their mean is centred on time {t}, and gives half weight to the two ends: "
            rf"$\hat{{m}}_{t} = {frac(add(early, late), 2)} = {num((early + late) / 2)}$.",
        ],
        slips={
            f"Your window is half a step early. {one_sided}": early,
            f"Your window is half a step late. {one_sided}": late,
            "Five equal weights count one season twice. Give the two ends half weight.": sum(window) / 5,
        },
    )


@kind(2, "Ordinary and seasonal differences", x=several(7, range(10, 40)), t=(6, 7))
def double_difference(x: list[int], t: int) -> Question:
    a, b, c, d = x[t - 1], x[t - 5], x[t - 2], x[t - 6]
    return Question(
        rf"A quarterly series $x_1, \ldots, x_7$ is {listed(x)}. Take the seasonal difference "
        r"$y_t = x_t - x_{t-4}$, and then the ordinary difference of that.",
        {rf"$\nabla y_{t}$": a - b - (c - d)},
        steps=[
            f"$y_{t} = x_{t} - x_{t - 4} = {a} - {b} = {a - b}$.",
            f"$y_{t - 1} = x_{t - 1} - x_{t - 5} = {c} - {d} = {c - d}$.",
            rf"$\nabla y_{t} = y_{t} - y_{t - 1} = {a - b} - {par(c - d)} = {a - b - c + d}$.",
        ],
        slips={
            f"That is $y_{t}$. Now subtract $y_{t - 1}$.": a - b,
            f"That is $x_{t} - x_{t - 5}$, one difference at lag 5. Two differences involve four values.": a - d,
            f"$x_{t - 5}$ is subtracted twice over, so it comes in with a plus.": a - b - c - d,
        },
    )


@kind(2, "A Box–Cox transformation", x=range(3, 50), lam=(-1, -0.5, 0, 0.25, 0.5))
def box_cox(x: int, lam: float) -> Question:
    text = rf"Apply the Box–Cox transformation with $\lambda = {lam}$ to the observation $x = {x}$."
    if lam == 0:
        step = rf"As $\lambda$ nears 0, $(x^\lambda - 1)/\lambda$ nears the natural logarithm: $\log({x})"
        slip = "That is the logarithm to base 10. Use the natural one, which a calculator calls ln."
        return Question(text, {"the new value": log(x)}, [f"{step} = {num(log(x))}$."], {slip: log10(x)})
    power = x**lam
    return Question(
        text,
        {"the new value": (power - 1) / lam},
        steps=[
            rf"The transformation is $(x^\lambda - 1)/\lambda$. First, ${x}^{{{lam}}} = {num(power)}$.",
            f"Then ${frac(add(power, -1), lam)} = {num((power - 1) / lam)}$.",
        ],
        slips={
            r"That is the power alone. Subtract 1, and divide by $\lambda$.": power,
            r"You have not yet divided by $\lambda$.": power - 1,
            r"Subtract 1 from the power before you divide by $\lambda$.": power / lam,
        },
    )
