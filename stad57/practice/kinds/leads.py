"""Lecture 13: the cross-correlation function, and which series leads."""

from math import sqrt

from ..formulas import add, frac, num, par, root, times
from ..question import VARIANCES, Question, kind, require, several

LAGS = range(-3, 4)
PEAKS = (-0.7, -0.6, -0.5, 0.5, 0.6, 0.7)
RIPPLES = (-0.08, -0.05, -0.02, 0.01, 0.04, 0.07)  # inside the band
READINGS = {
    (x_leads, together): f"${first}$ leads: a high ${first}$ is followed by a {level} ${second}$"
    for x_leads, first, second in [(True, "X", "Y"), (False, "Y", "X")]
    for together, level in [(True, "high"), (False, "low")]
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
