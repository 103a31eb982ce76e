"""Practice questions for lecture 16."""

from math import sqrt

from ...questions.formulas import add, dot, frac, listed, num, par, root, signed, times
from ...questions.question import COEFFICIENTS, VARIANCES, Question, kind, require, several, tenths

SLOPES = (-4, -3, -2, 2, 3, 4)


@kind(16, "How wrong is the usual standard error?", phi=COEFFICIENTS, r=tenths(0.4, 0.9), se=(0.5, 1.5, 2, 2.5, 4))
def inflated_error(phi: float, r: float, se: float) -> Question:
    factor = (1 + phi * r) / (1 - phi * r)
    require(abs(phi * r) > 0.2)
    return Question(
        rf"A long regression on one predictor has AR(1) errors with $\phi = {phi}$. The predictor's ACF is ${r}^h$. "
        f"Least squares reports a standard error of {se} for the slope.",
        {"the slope's true standard error": se * sqrt(factor)},
        steps=[
            r"The usual variance must be multiplied by $1 + 2\sum_{h \ge 1} \rho_X(h)\,r_z(h)$, and here each product "
            rf"is $({times(phi, r)})^h = {par(phi * r)}^h$.",
            f"The geometric sum makes that ${frac(add(1, phi * r), add(1, -phi * r))} = {num(factor)}$.",
            f"A standard error is a square root, so it is ${se}{root(factor)} = {num(se * sqrt(factor))}$.",
        ],
        slips={
            "That factor multiplies the variance. The standard error takes its square root.": se * factor,
            r"$(1 + \phi)/(1 - \phi)$ is the factor for a mean or a trend. This predictor's ACF decays, and enters "
            "the sum too.": se * sqrt((1 + phi) / (1 - phi)),
            "The factor is upside down. Positive products of correlations add to the variance.": se / sqrt(factor),
        },
    )


@kind(16, "Whiten a regression", phi=(-0.8, -0.6, -0.4, 0.4, 0.6, 0.8), y=several(3, range(2, 10)))
def whiten_by_hand(phi: float, y: list[int]) -> Question:
    require(len(set(y)) == 3)
    scale, later = sqrt(1 - phi**2), [y[1] - phi * y[0], y[2] - phi * y[1]]
    return Question(
        rf"A regression has AR(1) errors with $\phi = {phi}$. The first three responses are {listed(y)}. Whiten them "
        "for generalised least squares, keeping the first.",
        {"$y_1^*$": scale * y[0], "$y_2^*$": later[0], "$y_3^*$": later[1]},
        steps=[
            rf"The first error has the variance $\sigma^2/(1 - \phi^2)$, so $y_1^* = {y[0]}{root(1 - phi**2)} = "
            f"{num(scale * y[0])}$.",
            rf"Later, $y_t^* = y_t - \phi y_{{t-1}}$. So $y_2^* = {add(y[1], times(-phi, y[0]))} = {num(later[0])}$ "
            f"and $y_3^* = {add(y[2], times(-phi, y[1]))} = {num(later[1])}$.",
        ],
        slips={
            r"The first value has a larger variance than the noise. Multiply it by $\sqrt{1 - \phi^2}$.": (
                y[0],
                *later,
            ),
            r"$1 - \phi^2$ is the factor for the variance. The value takes its square root.": (scale**2 * y[0], *later),
            r"The filter is $1 - \phi B$, so $\phi$ times the value before is subtracted.": (
                scale * y[0],
                y[1] + phi * y[0],
                y[2] + phi * y[1],
            ),
        },
    )


@kind(
    16,
    "Forecast a regression with AR(1) errors",
    a=range(10, 31),
    b=SLOPES,
    phi=COEFFICIENTS,
    sigma2=VARIANCES,
    z=several(3, range(2, 9)),
    error=(-5, -4, -3, 3, 4, 5),
)
def forecast_with_predictor(a: int, b: int, phi: float, sigma2: int, z: list[int], error: int) -> Question:
    require(len(set(z)) == 3 and abs(phi) > 0.3)
    y, line, se = a + b * z[0] + error, a + b * z[2], sqrt(sigma2 * (1 + phi**2))
    return Question(
        rf"Let $Y_t = {a} {signed(b)}z_t + X_t$, where $X_t = {phi}X_{{t-1}} + W_t$ and $\sigma^2 = {sigma2}$. You "
        f"have seen $y_n = {y}$ and $z_n = {z[0]}$, and you know that $z_{{n+1}} = {z[1]}$ and $z_{{n+2}} = {z[2]}$.",
        {"the forecast of $Y_{n+2}$": line + phi**2 * error, "its standard error": se},
        steps=[
            f"The last error is $x_n = {y} - ({add(a, times(b, z[0]))}) = {error}$.",
            f"Two steps on, its forecast is ${par(phi)}^2({error}) = {num(phi**2 * error)}$.",
            f"Add the regression: ${add(a, times(b, z[2]), phi**2 * error)} = {num(line + phi**2 * error)}$.",
            rf"Only $X$ is uncertain, so the standard error is ${root(f'{sigma2}(1 + {par(phi)}^2)')} = {num(se)}$.",
        ],
        slips={
            "That is the regression alone. The last error has not died away: add its forecast.": (line, se),
            r"The error is two steps old by then, so it is multiplied by $\phi^2$.": (line + phi * error, se),
            r"The AR model is for the error $x_n$, not for $y_n$. Subtract the regression first.": (
                line + phi**2 * y,
                se,
            ),
            "The forecast is right. Two shocks are still to come, and both add to its variance.": (
                line + phi**2 * error,
                sqrt(sigma2),
            ),
        },
    )


@kind(16, "From a prewhitened CCF to a weight", lag=range(2, 8), r=COEFFICIENTS, sd=several(2, (2, 3, 4, 5, 8)))
def weight_from_ccf(lag: int, r: float, sd: list[int]) -> Question:
    require(sd[0] != sd[1])
    weight = r * sd[1] / sd[0]
    return Question(
        f"After prewhitening, a predictor $Z$ has the standard deviation {sd[0]}, and the response $Y$ has {sd[1]}. "
        f"The correlation of the filtered $Z_{{t+h}}$ with the filtered $Y_t$ is ${r}$ at $h = {-lag}$, and near 0 at "
        r"every other lag. This suggests $Y_t = \beta Z_{t-j} + X_t$.",
        {"the delay $j$": lag, r"the weight $\beta$": weight},
        steps=[
            f"At $h = {-lag}$, $Y_t$ is paired with $Z_{{t-{lag}}}$, so $j = {lag}$.",
            r"The filtered $Z$ is white, so the covariance at that lag is $\beta$ times its variance. The correlation "
            r"is therefore $\beta\,\mathrm{sd}(Z^*)/\mathrm{sd}(Y^*)$.",
            rf"$\beta = {frac(dot([r], [sd[1]]), sd[0])} = {num(weight)}$.",
        ],
        slips={
            "A correlation has no units. Multiply it by the ratio of the standard deviations.": (lag, r),
            r"The ratio is upside down: $\beta$ is in units of $Y$ for each unit of $Z$.": (lag, r * sd[0] / sd[1]),
            "The weight is right. $Z_{t+h}$ is $Z_{t-j}$ when $j = -h$.": (-lag, weight),
        },
    )
