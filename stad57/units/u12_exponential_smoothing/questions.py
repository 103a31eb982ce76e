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


@kind(12, "A damped trend", phi=(0.6, 0.7, 0.8, 0.9), level=range(20, 80), slope=(-6, -5, -4, -3, 3, 4, 5, 6))
def damped_forecast(phi: float, level: int, slope: int) -> Question:
    total, limit = phi + phi**2 + phi**3, phi / (1 - phi)
    return Question(
        rf"A damped trend has $\phi = {phi}$. The latest level is {level}, and the latest slope is ${slope}$.",
        {"the forecast three steps ahead": level + total * slope, "the forecasts' limit": level + limit * slope},
        steps=[
            rf"Each step adds the slope, damped once more: $\phi + \phi^2 + \phi^3 = {num(total)}$.",
            f"So the forecast is ${level} + {times(total, slope)} = {num(level + total * slope)}$.",
            rf"The whole geometric series is $\phi/(1 - \phi) = {num(limit)}$, so the forecasts level off at "
            f"${level} + {times(limit, slope)} = {num(level + limit * slope)}$.",
        ],
        slips={
            r"The first step is damped too, so the series starts at $\phi$, not at 1.": (
                level + total / phi * slope,
                level + limit / phi * slope,
            ),
            r"$\phi^3 b_n$ is the third step alone. Add up all three.": (level + phi**3 * slope, level + limit * slope),
        },
    )


@kind(12, "Averaging two forecasts", sd=several(2, range(2, 8)), rho=(0.2, 0.3, 0.4, 0.6, 0.7, 0.8))
def error_of_an_average(sd: list[int], rho: float) -> Question:
    squares, covariance = sd[0] ** 2 + sd[1] ** 2, rho * sd[0] * sd[1]
    mse = (squares + 2 * covariance) / 4
    return Question(
        f"Two unbiased forecasts have errors with standard deviations {sd[0]} and {sd[1]}, and correlation {rho}.",
        {"the mean squared error of their average": mse},
        steps=[
            "The average's error is $(e_A + e_B)/2$, so its variance is $(v_A + v_B + 2c)/4$.",
            f"The covariance is $c = {rho}({sd[0]})({sd[1]}) = {num(covariance)}$.",
            f"That gives ${frac(add(sd[0] ** 2, sd[1] ** 2, 2 * covariance), 4)} = {num(mse)}$. Taken alone, "
            f"the two forecasts have mean squared errors that average {num(squares / 2)}.",
        ],
        slips={
            "The errors are correlated, so the variance of their sum has a covariance term.": squares / 4,
            "The covariance appears twice in the variance of a sum.": (squares + covariance) / 4,
            "A constant comes out of a variance squared, so divide by 4.": 2 * mse,
            "Multiply the correlation by both standard deviations, to get the covariance.": (squares + 2 * rho) / 4,
        },
    )
