"""Practice questions for lecture 12."""

from ...questions.formulas import add, dot, frac, listed, num, times
from ...questions.question import Question, kind, require, several

WEIGHTS = (0.2, 0.3, 0.4, 0.6, 0.7, 0.8)  # not 0.5, which would hide a swap of α and 1 − α


@kind(12, "Simple exponential smoothing", alpha=WEIGHTS, x=several(3, range(10, 30)))
def simple_smoothing(alpha: float, x: list[int]) -> Question:
    def levels(a: float) -> tuple[float, float]:
        second = a * x[1] + (1 - a) * x[0]
        return second, a * x[2] + (1 - a) * second

    second, third = levels(alpha)
    return Question(
        rf"Smooth the series {listed(x)} exponentially with $\alpha = {alpha}$, taking the first value as the first "
        "level.",
        {"the forecast of the fourth value": third},
        steps=[
            r"Each level blends the new value with the old level: $a_t = \alpha x_t + (1 - \alpha)a_{t-1}$, starting "
            f"from $a_1 = {x[0]}$.",
            f"$a_2 = {dot([alpha, 1 - alpha], [x[1], x[0]])} = {num(second)}$.",
            f"The forecast is the latest level: $a_3 = {dot([alpha, 1 - alpha], [x[2], second])} = {num(third)}$.",
        ],
        slips={
            r"$\alpha$ is the weight of the new value, not of the old level.": levels(1 - alpha)[1],
            "That is the forecast of the third value. Update the level once more.": second,
            "Blend the new value with the old level, not with the old value.": alpha * x[2] + (1 - alpha) * x[1],
        },
    )


@kind(12, "A step of Holt's method", alpha=WEIGHTS, beta=WEIGHTS, level=range(20, 40), slope=(1, 2, 3), x=range(20, 46))
def holt_step(alpha: float, beta: float, level: int, slope: int, x: int) -> Question:
    require(2 <= abs(x - level - slope) <= 6)

    def update(expected: float) -> tuple[float, float]:
        new = alpha * x + (1 - alpha) * expected
        return new, beta * (new - level) + (1 - beta) * slope

    new, trend = update(level + slope)
    stale, stale_trend = update(level)
    return Question(
        rf"Holt's method has $\alpha = {alpha}$ for the level and $\beta = {beta}$ for the slope. The level is {level} "
        f"and the slope is {slope}. Then the value {x} arrives.",
        {"the new forecast two steps ahead": new + 2 * trend},
        steps=[
            f"The old forecast of this value was ${level} + {slope} = {level + slope}$, so the new level is "
            f"$a_t = {dot([alpha, 1 - alpha], [x, level + slope])} = {num(new)}$.",
            f"The new slope blends the change in level with the old slope: $b_t = {beta}({num(new)} - {level}) + "
            f"{times(1 - beta, slope)} = {num(trend)}$.",
            f"Follow that line for two steps: $a_t + 2b_t = {num(new)} + 2({num(trend)}) = {num(new + 2 * trend)}$.",
        ],
        slips={
            "That is one step ahead. Add the slope once for each step.": new + trend,
            "Update the slope too, before you forecast.": new + 2 * slope,
            "The new level blends the value with the old level plus the old slope. You left out the slope.": stale
            + 2 * stale_trend,
        },
    )


@kind(12, "The mean absolute scaled error", train=several(5, range(10, 20)), pairs=several(4, range(10, 22)))
def scaled_error(train: list[int], pairs: list[int]) -> Question:
    actual, forecast = pairs[:2], pairs[2:]
    errors = [a - f for a, f in zip(actual, forecast, strict=True)]
    changes = [abs(train[t] - train[t - 1]) for t in range(1, 5)]
    mae, scale = sum(map(abs, errors)) / 2, sum(changes) / 4
    require(scale >= 1 and all(errors))
    return Question(
        f"A method is trained on the non-seasonal series {listed(train)}. It forecasts {forecast[0]} and "
        f"{forecast[1]} for the next two values, which turn out to be {actual[0]} and {actual[1]}.",
        {"the MASE": mae / scale},
        steps=[
            f"The errors, actual less forecast, are ${errors[0]}$ and ${errors[1]}$. So the mean absolute error (MAE) "
            f"is ${frac(add(*map(abs, errors)), 2)} = {num(mae)}$.",
            "The naive forecast repeats the last value, so within the training data it misses by each change. Its MAE "
            "there is the scale: "
            f"${frac(add(*changes), 4)} = {num(scale)}$.",
            f"The MASE is ${frac(mae, scale)} = {num(mae / scale)}$.",
        ],
        slips={
            "That is the MAE. Divide it by the naive forecast's MAE in the training data.": mae,
            "Five training values give only four naive errors, so divide their sum by 4.": mae / scale * 5 / 4,
            "Take absolute values first, or the errors cancel.": abs(sum(errors)) / 2 / scale,
            "That is upside down: the method's error goes on top.": scale / mae,
        },
    )
