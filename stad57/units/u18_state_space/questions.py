"""Practice questions for lecture 18."""

from math import sqrt

from ...questions.formulas import add, frac, num, root
from ...questions.question import Question, kind, require

LEVELS, SURPRISES = range(12, 40), (-8, -6, -5, -4, 4, 5, 6, 8)


def _model(shock: int, noise: int) -> str:
    return rf"A local level model has $\sigma^2 = {shock}$ for the level and $\sigma_v^2 = {noise}$ for the noise."


@kind(18, "One step of the Kalman filter", shock=range(2, 6), noise=range(4, 13), x=LEVELS, P=(2, 3), e=SURPRISES)
def kalman_step(shock: int, noise: int, x: int, P: int, e: int) -> Question:
    ahead, F = P + shock, P + shock + noise
    require(ahead != noise)
    mean, variance = x + ahead / F * e, ahead * noise / F
    return Question(
        f"{_model(shock, noise)} The filter has $x_{{t-1}}^{{t-1}} = {x}$ and $P_{{t-1}}^{{t-1}} = {P}$. Then "
        f"$y_t = {x + e}$ arrives.",
        {"$x_t^t$": mean, "$P_t^t$": variance},
        steps=[
            f"Predict: the mean stays at {x}, and the variance grows to ${P} + {shock} = {ahead}$.",
            f"The innovation is ${x + e} - {x} = {e}$, with the variance ${ahead} + {noise} = {F}$. So the gain is "
            f"${frac(ahead, F)}$.",
            f"Update: $x_t^t = {x} + {frac(ahead, F)}({e}) = {num(mean)}$, and "
            f"$P_t^t = (1 - {frac(ahead, F)})({ahead}) = {num(variance)}$.",
        ],
        slips={
            r"The level has moved since the last step. Add $\sigma^2$ to the variance before updating.": (
                x + P / (P + noise) * e,
                P * noise / (P + noise),
            ),
            "The gain has the prediction's variance on top, not the noise's.": (x + noise / F * e, ahead**2 / F),
            "The mean is right. The observation also shrinks the variance, by the factor $1 - K_t$.": (mean, ahead),
        },
    )


@kind(18, "Where does the gain settle?", shock=range(1, 10), noise=(2, 4, 5, 10, 20, 25))
def steady_state_gain(shock: int, noise: int) -> Question:
    q = shock / noise
    require(q != 1 and q < 3)
    gain, wrong = ((sqrt(r**2 + 4 * r) - r) / 2 for r in (q, 1 / q))
    return Question(
        f"{_model(shock, noise)} Its filter has run for a long time, with no gaps.",
        {"the gain $K$": gain, r"$\theta$ of the equivalent ARIMA(0,1,1)": gain - 1},
        steps=[
            f"The signal-to-noise ratio is $q = {frac(shock, noise)} = {num(q)}$.",
            f"The gain solves $K^2 = q(1 - K)$, so $K = {frac(add(root(f'{num(q)}^2 + 4({num(q)})'), -q), 2)} = "
            f"{num(gain)}$.",
            rf"This is simple smoothing with the weight $K$, so $\theta = {num(gain)} - 1 = {num(gain - 1)}$.",
        ],
        slips={
            "The ratio $q$ has the level's variance on top.": (wrong, wrong - 1),
            "That gain would be right if the last level were known exactly. Solve $K^2 = q(1 - K)$.": (
                q / (1 + q),
                -1 / (1 + q),
            ),
            r"The gain is right. Noise makes neighbouring differences negatively correlated: $\theta = K - 1$.": (
                gain,
                1 - gain,
            ),
        },
    )


@kind(18, "Forecast a local level", shock=range(2, 7), noise=range(7, 16), P=range(3, 7), m=range(2, 9))
def level_forecast_error(shock: int, noise: int, P: int, m: int) -> Question:
    level = P + m * shock
    return Question(
        f"{_model(shock, noise)} At the end of the data $P_n^n = {P}$. Find the standard errors of two forecasts.",
        {f"that of the level $X_{{n+{m}}}$": sqrt(level), f"that of $Y_{{n+{m}}}$": sqrt(level + noise)},
        steps=[
            f"There are {m} predictions and no updates, so the level's variance is ${P} + {m}({shock}) = {level}$, "
            f"and its standard error is ${root(level)} = {num(sqrt(level))}$.",
            f"The observation has one noise term too: ${root(add(level, noise))} = {num(sqrt(level + noise))}$.",
        ],
        slips={
            "Those are variances. Take their square roots.": (level, level + noise),
            "Today's level is uncertain too. Start from $P_n^n$.": (sqrt(m * shock), sqrt(m * shock + noise)),
            "The noise does not build up. Only that of the last time enters.": (sqrt(level), sqrt(level + m * noise)),
        },
    )


@kind(18, "One step of the smoother", shock=range(2, 8), x=LEVELS, P=range(2, 8), change=SURPRISES)
def smoother_step(shock: int, x: int, P: int, change: int) -> Question:
    require(shock != P)
    J = P / (P + shock)
    return Question(
        rf"In a local level model with $\sigma^2 = {shock}$, the filter gave $x_t^t = {x}$ and $P_t^t = {P}$. Working "
        f"backwards, the smoother has reached $x_{{t+1}}^n = {x + change}$.",
        {"$x_t^n$": x + J * change},
        steps=[
            f"The filter predicted {x} for time $t + 1$, with the variance ${P} + {shock} = {P + shock}$. So $J_t$ is "
            f"${frac(P, P + shock)}$.",
            f"Pass that share of the revision back: ${x} + {frac(P, P + shock)}({change}) = {num(x + J * change)}$.",
        ],
        slips={
            "$J_t$ has the filtered variance $P_t^t$ on top.": x + (1 - J) * change,
            "The revision is the smoothed value less the prediction, in that order.": x - J * change,
        },
    )
