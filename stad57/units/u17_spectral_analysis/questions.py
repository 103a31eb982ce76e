"""Practice questions for lecture 17."""

from math import sqrt

from scipy.special import chdtri

from ...questions.formulas import add, arma, frac, num, par, root, times
from ...questions.question import COEFFICIENTS, VARIANCES, Question, kind, require, tenths

COSINES = {6: 0.5, 3: -0.5, 2: -1}  # of 2π/period


@kind(17, "Find the alias", gap=range(3, 20), cycle=(4, 5, 8, 10))
def alias_of_a_cycle(gap: int, cycle: int) -> Question:
    frequency = gap / cycle
    nearest = round(frequency)
    seen = abs(frequency - nearest)
    require(frequency > 0.5 and 0.15 < seen < 0.45)
    return Question(
        f"A machine's temperature has a cycle of {cycle} minutes, and is recorded once every {gap} minutes.",
        {"the frequency of the peak, in cycles per observation": seen, "the apparent period, in minutes": gap / seen},
        steps=[
            f"The true frequency is ${frac(gap, cycle)} = {num(frequency)}$ cycles per observation.",
            "Whole cycles between observations cannot be seen, and neither can the sign. What is left is the distance "
            f"to the nearest whole number, $|{add(frequency, -nearest)}| = {num(seen)}$.",
            f"The period is the reciprocal, times {gap} minutes: ${frac(gap, seen)} = {num(gap / seen)}$.",
        ],
        slips={
            "That is the true cycle. The data cannot show more than half a cycle per observation.": (frequency, cycle),
            "The frequency is right. That period counts observations: turn it into minutes.": (seen, 1 / seen),
            "That is an alias too, but not the one from 0 to 0.5. Subtract it from 1.": (1 - seen, gap / (1 - seen)),
        },
    )


@kind(17, "The spectrum of an ARMA(1,1)", phi=COEFFICIENTS, theta=COEFFICIENTS, sigma2=VARIANCES, period=tuple(COSINES))
def spectrum_by_hand(phi: float, theta: float, sigma2: int, period: int) -> Question:
    c = COSINES[period]
    top, bottom = 1 + 2 * theta * c + theta**2, 1 - 2 * phi * c + phi**2
    require(abs(phi) != abs(theta) and min(top, bottom) > 0.2)
    return Question(
        rf"Let ${arma([phi], [theta])}$, with $\sigma^2 = {sigma2}$. Find its spectral density at a period of "
        f"{period} steps.",
        {f"$f(1/{period})$": sigma2 * top / bottom},
        steps=[
            rf"At this frequency $\cos 2\pi\omega = {c}$.",
            rf"The MA part gives $1 + 2\theta\cos 2\pi\omega + \theta^2 = {add(1, times(2 * theta, c), theta**2)} = "
            f"{num(top)}$.",
            rf"The AR part gives $1 - 2\phi\cos 2\pi\omega + \phi^2 = {add(1, times(-2 * phi, c), phi**2)} = "
            f"{num(bottom)}$.",
            f"So $f = {frac(times(sigma2, top), bottom)} = {num(sigma2 * top / bottom)}$.",
        ],
        slips={
            "The ratio is upside down. The AR polynomial goes underneath.": sigma2 * bottom / top,
            r"The AR polynomial is $1 - \phi z$, so its cosine has a minus sign.": (
                sigma2 * top / (1 + 2 * phi * c + phi**2)
            ),
            r"Multiply by $\sigma^2$, the spectrum of the noise.": top / bottom,
            "The spectrum takes the squares of the gains, so no square root is needed.": sigma2 * sqrt(top / bottom),
        },
    )


@kind(17, "The gain of a symmetric filter", a=tenths(0.2, 0.9), b=COEFFICIENTS, period=tuple(COSINES), f=range(2, 9))
def symmetric_gain(a: float, b: float, period: int, f: int) -> Question:
    c = COSINES[period]
    gain = abs(a + 2 * b * c)
    require(gain > 0.15)
    return Question(
        f"Let $Y_t = {add(f'{b}X_{{t-1}}', f'{a}X_t', f'{b}X_{{t+1}}')}$. At the frequency $1/{period}$, the spectral "
        f"density of $X$ is {f}.",
        {"the filter's gain at that frequency": gain, "the spectral density of $Y$ there": f * gain**2},
        steps=[
            r"The two outer terms are conjugates, so their sines cancel, and "
            rf"$A(\omega) = {add(a, times(2, b))}\cos 2\pi\omega$. Here the cosine is ${c}$.",
            f"The gain is $|{add(a, times(2 * b, c))}| = {num(gain)}$.",
            f"The spectrum is multiplied by its square: ${f}({par(gain)}^2) = {num(f * gain**2)}$.",
        ],
        slips={
            "The gain is right. A spectrum is a variance, so it is multiplied by the gain squared.": (gain, f * gain),
            "There are two outer terms, and each gives a cosine.": (abs(a + b * c), f * (a + b * c) ** 2),
            "The sum of the weights gives the gain at frequency 0 only.": (abs(a + 2 * b), f * (a + 2 * b) ** 2),
        },
    )


@kind(17, "An interval for a spectrum", L=(5, 7, 9, 11, 15), estimate=tenths(1.2, 4.8))
def spectrum_interval(L: int, estimate: float) -> Question:
    low, high, few_low, few_high = (round(float(chdtri(df, p)), 2) for df in (2 * L, L) for p in (0.975, 0.025))
    total, reach = 2 * L * estimate, 1.96 * estimate / sqrt(L)
    return Question(
        rf"The average of {L} neighbouring periodogram values, with no taper or padding, is {estimate}. The 2.5% and "
        rf"97.5% points of $\chi^2$ are {num(few_low)} and {num(few_high)} on {L} degrees of freedom, and {num(low)} "
        f"and {num(high)} on {2 * L}. Find a 95% confidence interval for the spectral density.",
        {"the lower limit": total / high, "the upper limit": total / low},
        steps=[
            f"Each value brings two degrees of freedom, so there are {2 * L}.",
            f"The larger point gives the lower limit: ${frac(times(2 * L, estimate), high)} = {num(total / high)}$.",
            f"The smaller gives the upper limit: ${frac(times(2 * L, estimate), low)} = {num(total / low)}$.",
        ],
        slips={
            "Each value has a cosine and a sine, so it brings two degrees of freedom.": (
                L * estimate / few_high,
                L * estimate / few_low,
            ),
            r"Solve for $f$: it is in the denominator, so the $\chi^2$ points end up underneath.": (
                estimate * low / (2 * L),
                estimate * high / (2 * L),
            ),
            f"That is the normal interval, with the standard error ${frac(estimate, root(L))}$. The law is skewed: use "
            r"$\chi^2$.": (estimate - reach, estimate + reach),
        },
    )
