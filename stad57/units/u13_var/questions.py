"""Practice questions for lecture 13."""

from math import sqrt

import numpy as np

from ...questions.formulas import add, dot, frac, matrix, num, par, root, signed, times
from ...questions.question import VARIANCES, Question, kind, require, several, tenths
from ...theory.notation import signed_sum

LAGS = range(-3, 4)
PEAKS = (-0.7, -0.6, -0.5, 0.5, 0.6, 0.7)
RIPPLES = (-0.08, -0.05, -0.02, 0.01, 0.04, 0.07)  # inside the band
READINGS = {
    (x_leads, together): f"${first}$ leads: a high ${first}$ is followed by a {level} ${second}$"
    for x_leads, first, second in [(True, "X", "Y"), (False, "Y", "X")]
    for together, level in [(True, "high"), (False, "low")]
}
DIRECTIONS = {
    (True, False): "Series 1 Granger-causes series 2, but not the reverse",
    (False, True): "Series 2 Granger-causes series 1, but not the reverse",
    (True, True): "Each Granger-causes the other",
    (False, False): "Neither Granger-causes the other",
}


@kind(13, "Which series leads?", h=(-3, -2, -1, 1, 2, 3), peak=PEAKS, rest=several(7, RIPPLES))
def who_leads(h: int, peak: float, rest: list[float]) -> Question:
    lags = " & ".join(map(num, LAGS))
    values = " & ".join(num(peak if lag == h else ripple) for lag, ripple in zip(LAGS, rest, strict=True))
    x_leads, together = h < 0, peak > 0
    which = (
        r"The lag belongs to the first series: write out $X_{t+h}$ at the peak. Does it come before $Y_t$, or after?"
    )
    how = "The sign of the correlation says whether high goes with high, or with low."
    return Question(
        r"Two series of length 400 each look like white noise. Their sample CCF $\hat\rho_{xy}(h)$ estimates the "
        "correlation of $X_{t+h}$ with $Y_t$. What does it show?\n"
        rf"$\begin{{matrix}} h & {lags} \\ \hat\rho_{{xy}}(h) & {values} \end{{matrix}}$",
        READINGS[x_leads, together],
        options=list(READINGS.values()),
        steps=[
            rf"The only value outside the band $\pm 2/\sqrt{{400}} = \pm 0.1$ is ${peak}$, at lag ${h}$.",
            f"It links $X_{{t{h:+}}}$ with $Y_t$. That value of $X$ is the {'earlier' if x_leads else 'later'} of the "
            f"two, so ${'X' if x_leads else 'Y'}$ leads, by {abs(h)} step{'s' * (abs(h) > 1)}.",
            f"The correlation is {'positive' if together else 'negative'}, so high values of one go with "
            f"{'high' if together else 'low'} values of the other.",
        ],
        slips={
            f"You are right about the sign. {which}": READINGS[not x_leads, together],
            f"You are right about which leads. {how}": READINGS[x_leads, not together],
            f"{which} {how}": READINGS[not x_leads, not together],
        },
    )


@kind(
    13,
    "The CCF of an echo",
    a=(-2, -1.5, -0.8, -0.5, 0.5, 0.8, 1.5, 2),
    delay=range(1, 7),
    var_x=VARIANCES,
    var_noise=VARIANCES,
    x_first=(True, False),
)
def echo_ccf(a: float, delay: int, var_x: int, var_noise: int, x_first: bool) -> Question:
    var_y, covariance = a**2 * var_x + var_noise, a * var_x
    rho = covariance / sqrt(var_x * var_y)
    require(abs(rho) < 0.95)
    first, second, h = ("X", "Y", -delay) if x_first else ("Y", "X", delay)
    pair = (first + second).lower()
    if x_first:
        match = f"$Y_t$ contains $X_{{t-{delay}}}$, which must be $X_{{t+h}}$"
    else:
        match = f"$Y_{{t+h}}$ contains $X_{{t+h-{delay}}}$, which must be $X_t$"
    return Question(
        f"$X_t$ and $N_t$ are independent white noises with variances {var_x} and {var_noise}, and "
        rf"$Y_t = {a}X_{{t-{delay}}} + N_t$. The correlation $\rho_{{{pair}}}(h)$ of ${first}_{{t+h}}$ with "
        f"${second}_t$ is 0 at every lag but one.",
        {"that lag": h, "the correlation there": rho},
        steps=[
            f"The two values are correlated only if they share a value of $X$. Now {match}, so $h = {h}$.",
            rf"There the covariance is $\gamma_{{{pair}}}({h}) = {times(a, var_x)} = {num(covariance)}$.",
            rf"The two parts of $Y_t$ are uncorrelated, so $\gamma_y(0) = {add(f'{par(a)}^2({var_x})', var_noise)} = "
            f"{num(var_y)}$.",
            rf"Divide by both standard deviations: $\rho_{{{pair}}}({h}) = "
            f"{frac(covariance, root(times(var_x, var_y)))} = {num(rho)}$.",
        ],
        slips={
            "The correlation is right, but the lag has the wrong sign. The peak is at a negative lag when the series "
            "named first leads, and at a positive lag when it follows.": (-h, rho),
            "That is the covariance. Divide it by the two standard deviations.": (h, covariance),
            "That is the slope of $Y$ on $X$. A correlation divides by both standard deviations.": (h, a),
            "In the variance of $Y_t$, square the coefficient.": (
                h,
                covariance / sqrt(var_x * (abs(a) * var_x + var_noise)),
            ),
        },
    )


def var_equation(*matrices: list[float]) -> str:
    """A VAR for two series. Each matrix is given row by row."""
    terms = (f"{matrix([m[:2], m[2:]])}X_{{t-{lag}}}" for lag, m in enumerate(matrices, 1))
    return f"$X_t = {' + '.join(terms)} + W_t$"


@kind(13, "Is a VAR stable?", m=several(4, tenths(-1.1, 1.1)))
def var_stability(m: list[float]) -> Question:
    a, b, c, d = m
    trace, det = a + d, a * d - b * c
    discriminant = round(trace**2 - 4 * det, 6)
    largest = sqrt(det) if discriminant < 0 else (abs(trace) + sqrt(discriminant)) / 2
    require(0.03 < abs(largest - 1) < 0.3)
    if discriminant < 0:
        working = (
            "That is negative, so the eigenvalues are a conjugate pair. Their product is the constant term, so each "
            f"has modulus ${root(det)} = {num(largest)}$."
        )
    else:
        high, low = (frac(f"{num(trace)} {sign} {root(discriminant)}", 2) for sign in "+-")
        half = sqrt(discriminant) / 2
        working = f"The eigenvalues are ${high} = {num(trace / 2 + half)}$ and ${low} = {num(trace / 2 - half)}$."
    polynomial = signed_sum([(1, r"\lambda^2"), (-round(trace, 1), r"\lambda"), (round(det, 2), "")])
    return Question(
        f"Is this VAR(1) stable?\n{var_equation(m)}",
        "Stable" if largest < 1 else "Not stable",
        options=["Stable", "Not stable"],
        steps=[
            r"The eigenvalues solve $\det(\Phi - \lambda I) = 0$. Here that is "
            rf"$({a} - \lambda)({d} - \lambda) {signed(-b)}({c}) = 0$, which multiplies out to ${polynomial} = 0$.",
            f"Its discriminant is ${par(-trace)}^2 - 4({num(det)}) = {num(discriminant)}$.",
            working,
            f"The largest modulus is {num(largest)}, which is {'below' if largest < 1 else 'above'} 1.",
        ],
        slips={
            "Small entries are not enough, and an eigenvalue can be too large by being negative or complex. Find the "
            "modulus of each.": "Stable",
            "Large entries do not settle it, and it is roots, not eigenvalues, that must be outside the unit circle. "
            "Are both eigenvalues below 1 in modulus?": "Not stable",
        },
    )


@kind(13, "Who Granger-causes whom?", own=several(4, tenths(-0.4, 0.4)), cross=several(4, (0,) * 7 + (-0.2, 0.1, 0.2)))
def granger_direction(own: list[float], cross: list[float]) -> Question:
    require(abs(own[0]) + abs(own[2]) < 0.55 and abs(own[1]) + abs(own[3]) < 0.55)  # which keeps it stable
    upper, lower = cross[:2], cross[2:]
    forward, backward = any(lower), any(upper)

    def reading(row: int, entries: list[float], corner: str) -> str:
        verdict = "helps" if any(entries) else "does not help"
        return (
            f"The {corner} entries are ${entries[0]}$ and ${entries[1]}$, so the past of series {3 - row} {verdict} "
            f"to predict series {row}."
        )

    every_lag = "One entry that is not 0, at any lag, is enough. Look again at the"
    return Question(
        "The top entry of $X_t$ is series 1, and the bottom entry is series 2. Which Granger-causes which?\n"
        + var_equation([own[0], upper[0], lower[0], own[1]], [own[2], upper[1], lower[1], own[3]]),
        DIRECTIONS[forward, backward],
        options=list(DIRECTIONS.values()),
        steps=[
            "Row $i$ is the equation of series $i$, and column $j$ holds the weights on the past of series $j$.",
            reading(1, upper, "top-right"),
            reading(2, lower, "bottom-left"),
        ],
        slips={
            "That is the wrong way round. The row is the series being predicted, and the column is the one whose "
            "past is used.": DIRECTIONS[backward, forward],
            f"{every_lag} bottom-left entries.": DIRECTIONS[not forward, backward],
            f"{every_lag} top-right entries.": DIRECTIONS[forward, not backward],
            "Only the entries off the diagonal link the two series. Are they all 0?": DIRECTIONS[
                not forward, not backward
            ],
        },
    )


@kind(13, "A VAR forecast", m=several(4, tenths(-0.5, 0.8)), x=several(2, (-4, -2, -1, 1, 2, 3, 5)))
def var_forecast(m: list[float], x: list[int]) -> Question:
    Phi = np.reshape(m, (2, 2))
    require(np.abs(np.linalg.eigvals(Phi)).max() < 0.95)
    one = Phi @ x
    two = Phi @ one

    def step(last: np.ndarray) -> str:
        return " and ".join(f"${dot(row, last)} = {num(row @ last)}$" for row in Phi)

    return Question(
        f"Two series follow this model. Their last values are ${x[0]}$ and ${x[1]}$.\n{var_equation(m)}",
        {"the two-step forecast of series 1": two[0], "that of series 2": two[1]},
        steps=[
            f"Multiply the last values by the matrix, row by row. One step ahead gives {step(np.array(x))}.",
            f"Multiply again for the second step: {step(one)}.",
        ],
        slips={
            "That is one step ahead. Multiply by the matrix again.": tuple(one),
            "You squared each entry. The square of a matrix is a matrix product.": tuple(Phi**2 @ x),
            "You used the columns. Each series' equation is a row.": tuple(Phi.T @ Phi.T @ x),
        },
    )
