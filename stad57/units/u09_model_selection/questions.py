"""Practice questions for lecture 09."""

from math import log

from ...questions.formulas import add, frac, listed, num, par
from ...questions.question import Question, kind, require, several

CHOICES = {
    (False, False): "Both choose the smaller model",
    (True, False): "AIC chooses the larger model, and BIC the smaller",
    (False, True): "AIC chooses the smaller model, and BIC the larger",
    (True, True): "Both choose the larger model",
}
CHI_SQUARED_5_PER_CENT = {1: 3.84, 2: 5.99, 3: 7.81}
LOGLIKS = [k / 10 for k in range(-2400, -1200)]


@kind(9, "AIC against BIC", n=(100, 150, 200), loglik=LOGLIKS, gain=[k / 10 for k in range(2, 75)], extra=(1, 2))
def aic_against_bic(n: int, loglik: float, gain: float, extra: int) -> Question:
    by_aic, by_bic = 2 * gain - 2 * extra, 2 * gain - extra * log(n)
    require(min(abs(by_aic), abs(by_bic)) > 0.15)
    aic, bic = by_aic > 0, by_bic > 0

    def verdict(larger: bool) -> str:
        size, winner = ("less", "larger") if larger else ("more", "smaller")
        return f"That is {size} than {num(2 * gain)}, so the {winner} model wins."

    return Question(
        f"On $n = {n}$ observations, an AR(1) has log-likelihood ${num(loglik)}$ and an ARMA(1,{extra}) has "
        f"${num(loglik + gain)}$. Both include a mean. Which model do AIC and BIC choose?",
        CHOICES[aic, bic],
        options=list(CHOICES.values()),
        steps=[
            rf"Each criterion is $-2\log L$ plus a penalty, and lower is better. The larger model lowers $-2\log L$ by "
            f"$2({add(loglik + gain, -loglik)}) = {num(2 * gain)}$.",
            f"It has {extra} more parameter{'s' * (extra > 1)}. AIC charges 2 for each, a rise of {2 * extra}. "
            + verdict(aic),
            rf"BIC charges $\log n$ for each, a rise of "
            rf"${extra if extra > 1 else ''}\log({n}) = {num(extra * log(n))}$. " + verdict(bic),
        ],
        slips={
            "That cannot happen here. BIC charges more than AIC for each parameter, so it never chooses the larger "
            "model when AIC does not.": CHOICES[False, True],
            r"You are right about AIC. For BIC, set twice the gain in log-likelihood against $\log n$ for each extra "
            "parameter, with the natural logarithm.": CHOICES[aic, not bic],
            "You are right about BIC. For AIC, set twice the gain in log-likelihood against 2 for each extra "
            "parameter.": CHOICES[not aic, bic],
            r"Both are the wrong way round. The lower value of $-2\log L$ plus penalty wins.": CHOICES[
                not aic, not bic
            ],
        },
    )


@kind(9, "Computing AIC and BIC", n=(80, 100, 120, 150), loglik=LOGLIKS, p=(1, 2, 3), q=(1, 2))
def criteria(n: int, loglik: float, p: int, q: int) -> Question:
    def both(k: int, charge: float = log(n)) -> tuple[float, float]:
        return -2 * loglik + 2 * k, -2 * loglik + k * charge

    k = p + q + 2
    aic, bic = both(k)
    return Question(
        f"An ARMA({p},{q}) with a mean, fitted to $n = {n}$ observations, has log-likelihood ${num(loglik)}$. "
        r"Use the scale $-2\log L$ plus a penalty.",
        {"AIC": aic, "BIC": bic},
        steps=[
            rf"Count the AR and MA coefficients, the mean and $\sigma^2$: $k = {p} + {q} + 1 + 1 = {k}$.",
            rf"AIC is $-2\log L + 2k = -2({num(loglik)}) + 2({k}) = {num(aic)}$.",
            rf"BIC is $-2\log L + k\log n = -2({num(loglik)}) + {k}\log({n}) = {num(bic)}$.",
        ],
        slips={
            r"You are one parameter short. The mean and $\sigma^2$ both count.": both(k - 1),
            r"You counted only the coefficients. The mean and $\sigma^2$ are estimated too.": both(k - 2),
            "BIC uses the natural logarithm, which a calculator calls ln.": both(k, log(n, 10)),
        },
        tolerance=0.04,
    )


@kind(9, "A Ljung–Box test", n=(50, 80, 100), r=several(4, (-0.2, -0.15, -0.1, 0.05, 0.1, 0.2)), p=(1, 2), q=(0, 1))
def ljung_box(n: int, r: list[float], p: int, q: int) -> Question:
    terms = [n * (n + 2) * value**2 / (n - h) for h, value in enumerate(r, 1)]
    shown = add(*(frac(f"{par(value)}^2", n - h) for h, value in enumerate(r, 1)))
    Q, df = sum(terms), 4 - p - q
    critical = CHI_SQUARED_5_PER_CENT[df]
    require(abs(Q - critical) > 0.1)
    return Question(
        f"The $n = {n}$ residuals of an {f'ARMA({p},{q})' if q else f'AR({p})'} fit have autocorrelations {listed(r)} "
        "at lags 1 to 4. You will test these four together.",
        {"the Ljung–Box statistic $Q$": Q, "the number of degrees of freedom": df},
        steps=[
            r"$Q$ is $n(n + 2)$ times the sum of $\hat\rho(h)^2/(n - h)$ over the lags.",
            rf"$Q = {n}({n + 2})\left[{shown}\right] = {add(*terms)} = {num(Q)}$.",
            f"Each fitted AR or MA coefficient uses up one degree of freedom, which leaves $4 - {p + q} = {df}$.",
            rf"To finish the test, compare $Q$ with {critical}, the 5% critical value of $\chi^2_{df}$. "
            + ("It is larger, so reject the model." if critical < Q else "It is smaller, so the model passes."),
        ],
        slips={
            "$Q$ is right. But these are residuals, so subtract the number of AR and MA coefficients from the number "
            "of lags.": (Q, 4),
            "$Q$ is right. Subtract only the AR and MA coefficients: the mean does not count.": (Q, df - 1),
            "That is the Box–Pierce statistic. Ljung–Box weights each lag by $(n + 2)/(n - h)$.": (
                n * sum(value**2 for value in r),
                df,
            ),
        },
        tolerance=0.02,
    )
