"""Lectures 11 and 12: seasonal models, exponential smoothing and forecast errors."""

from ...theory.notation import factor
from ...theory.polynomials import ma_polynomial
from ..formulas import add, dot, frac, listed, num, par, times
from ..question import COEFFICIENTS, VARIANCES, Question, kind, require, several, tenths

ORDERS = ("$p$", "$d$", "$q$", "$P$", "$D$", "$Q$", "$s$")
WEIGHTS = (0.2, 0.3, 0.4, 0.6, 0.7, 0.8)  # not 0.5, which would hide a swap of α and 1 − α
GENTLE = (-0.4, -0.3, -0.2, 0.2, 0.3, 0.4)  # any two make a causal or invertible factor


@kind(11, "Reading off a SARIMA order", order=several(6, (0, 1, 1, 2)), s=(4, 7, 12), values=several(8, GENTLE))
def sarima_order(order: list[int], s: int, values: list[float]) -> Question:
    p, d, q, P, D, Q = order
    require(D < 2 and P + Q > 0 and sum(order) <= 6)
    ar, sar = factor(ma_polynomial(values[:p])), factor(ma_polynomial(values[2 : 2 + P], s))
    ma, sma = factor(ma_polynomial(values[4 : 4 + q])), factor(ma_polynomial(values[6 : 6 + Q], s))
    require(values[0] != values[4] and values[2] != values[6])  # no factor that plainly cancels
    ordinary, seasonal = ("", "(1 - B)", "(1 - B)^2")[d], f"(1 - B^{{{s}}})" * D

    def reading(name: str, value: int, part: str, role: str) -> str:
        return f"the {role} is ${part}$, so ${name} = {value}$" if part else f"there is no {role}, so ${name} = 0$"

    return Question(
        rf"Write this model as an ARIMA$(p, d, q) \times (P, D, Q)_s$."
        f"\n${sar}{ar}{seasonal}{ordinary}X_t = {sma}{ma}W_t$",
        dict(zip(ORDERS, [*order, s], strict=True)),
        steps=[
            f"On the left, {reading('d', d, ordinary, 'ordinary difference')}; "
            f"{reading('D', D, seasonal, 'seasonal difference')}.",
            f"Also on the left, {reading('p', p, ar, 'ordinary AR factor')}; "
            f"{reading('P', P, sar, 'seasonal AR factor')}.",
            f"On the right, {reading('q', q, ma, 'ordinary MA factor')}; {reading('Q', Q, sma, 'seasonal MA factor')}.",
            f"The seasonal factors are polynomials in $B^{{{s}}}$, so $s = {s}$.",
        ],
        slips={
            "You swapped AR and MA. The AR factors act on $X_t$, and the MA factors on $W_t$.": (q, d, p, Q, D, P, s),
            "The ordinary orders come first, and the seasonal ones second.": (P, D, Q, p, d, q, s),
            "Seasonal orders count whole periods, not lags.": (p, d, q, P * s, D, Q * s, s),
            "A difference counts in $d$ or $D$, and not in the AR order too.": (p + d, d, q, P + D, D, Q, s),
        },
    )


@kind(11, "The airline model's ACF", theta=tenths(-0.9, -0.3) + tenths(0.3, 0.6), Theta=tenths(-0.9, -0.3), s=(4, 12))
def airline_acf(theta: float, Theta: float, s: int) -> Question:
    a, b = 1 + theta**2, 1 + Theta**2
    side, centre = theta * Theta / (a * b), Theta / b
    expanded = add("W_t", f"{theta}W_{{t-1}}", f"{Theta}W_{{t-{s}}}", f"{num(theta * Theta)}W_{{t-{s + 1}}}")
    return Question(
        f"After differencing, a series follows $Y_t = {factor([1, theta])}{factor(ma_polynomial([Theta], s))}W_t$.",
        {rf"$\rho({s - 1})$": side, rf"$\rho({s})$": centre},
        steps=[
            f"Multiply out: $Y_t = {expanded}$.",
            rf"Let $\sigma^2$ be 1. The squared coefficients add to $\gamma(0) = (1 + {par(theta)}^2)(1 + "
            f"{par(Theta)}^2) = {num(a * b)}$.",
            rf"Only the terms at lags 1 and {s} are {s - 1} apart, so $\rho({s - 1}) = "
            f"{frac(times(theta, Theta), a * b)} = {num(side)}$.",
            rf"Two pairs are {s} apart: lags 0 and {s}, and lags 1 and {s + 1}. So $\rho({s}) = "
            f"{frac(dot([1, theta], [Theta, theta * Theta]), a * b)} = {num(centre)}$.",
        ],
        slips={
            f"No coefficient sits at lag {s - 1}, but two of the terms are {s - 1} lags apart.": (0, centre),
            f"At lag {s} you missed a pair: the terms at lags 1 and {s + 1}.": (side, Theta / (a * b)),
            r"Those are covariances. Divide by $\gamma(0)$.": (theta * Theta, Theta * a),
        },
    )


@kind(11, "A seasonal AR(1)", Phi=COEFFICIENTS, s=(4, 12), k=(2, 3), sigma2=VARIANCES)
def seasonal_ar(Phi: float, s: int, k: int, sigma2: int) -> Question:
    gamma0 = sigma2 / (1 - Phi**2)
    require(gamma0 < 15)
    return Question(
        rf"Take the model $X_t = {Phi}X_{{t-{s}}} + W_t$, with $\sigma^2 = {sigma2}$.",
        {rf"$\gamma({k * s})$": gamma0 * Phi**k},
        steps=[
            rf"Values {s} steps apart form an ordinary AR(1), so $\gamma(0) = {frac(sigma2, f'1 - {par(Phi)}^2')} = "
            f"{num(gamma0)}$.",
            rf"Lag {k * s} is {k} periods, and each period multiplies by $\Phi$: $\gamma({k * s}) = "
            f"{num(gamma0)}({Phi})^{k} = {num(gamma0 * Phi**k)}$.",
        ],
        slips={
            rf"That is $\rho({k * s})$. Multiply it by $\gamma(0)$.": Phi**k,
            r"$\gamma(0)$ is not $\sigma^2$: divide that by $1 - \Phi^2$.": sigma2 * Phi**k,
            r"The power of $\Phi$ is the number of periods, not the lag.": gamma0 * Phi ** (k * s),
        },
    )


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
