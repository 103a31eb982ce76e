"""Practice questions for lecture 01."""

from math import sqrt

from ...questions.formulas import arma, dot, frac, listed, num, par, root, signed, squares, times
from ...questions.question import COEFFICIENTS, VARIANCES, Question, kind, require, several

STATIONARY, MEAN_MOVES, VARIANCE_MOVES = "Yes", "No: its mean changes with time", "No: its variance changes with time"


@kind(1, "Is it stationary?", form=range(6), a=range(2, 7), b=COEFFICIENTS, sigma2=VARIANCES)
def stationarity(form: int, a: int, b: float, sigma2: int) -> Question:
    pair, spread, size = f"W_t {signed(b)}W_{{t-1}}", f"{sigma2}(1 + {par(b)}^2)", num(sigma2 * (1 + b * b))
    steady, sign = f"{spread} = {size}", (-1) ** form
    process, mean, variance, answer = [
        (f"{a} + {pair}", f"{a}", steady, STATIONARY),
        (f"(-1)^t({pair})", "0", steady, STATIONARY),
        (f"{a}t + {pair}", f"{a}t", steady, MEAN_MOVES),
        (f"{a}(-1)^t + {pair}", f"{a}(-1)^t", steady, MEAN_MOVES),
        (rf"{a} + W_1 + \cdots + W_t", f"{a}", rf"{sigma2} + \cdots + {sigma2} = {sigma2}t", VARIANCE_MOVES),
        (f"{a} + t({pair})", f"{a}", f"{spread}t^2 = {size}t^2", VARIANCE_MOVES),
    ][form]
    verdict = {
        STATIONARY: "Neither involves $t$. Nor do the covariances. Neighbours share one noise term"
        + (" and have opposite signs in front" if sign < 0 else "")
        + rf", so $\gamma(1) = {times(sign * sigma2, b)} = {num(sign * sigma2 * b)}$. Values further apart share none.",
        MEAN_MOVES: "The variance is constant, but the mean involves $t$.",
        VARIANCE_MOVES: "The mean is constant, but the variance involves $t$.",
    }
    return Question(
        rf"$W_t$ is white noise with $\sigma^2 = {sigma2}$, and $X_t = {process}$ for $t \ge 1$. "
        "Is $X_t$ weakly stationary?",
        answer,
        options=list(verdict),
        steps=[
            f"Every noise term has mean 0, so $E[X_t] = {mean}$.",
            rf"The noise terms are uncorrelated, so each adds $\sigma^2$ times its squared coefficient to the "
            rf"variance: $\operatorname{{var}}(X_t) = {variance}$.",
            verdict[answer],
        ],
        slips={
            "Write out the mean and the variance. Both must be free of $t$.": STATIONARY,
            "The noise terms have mean 0 whatever multiplies them. Does what is left involve $t$?": MEAN_MOVES,
            "Terms with no noise add nothing to the variance, and the coefficients of the rest are squared. "
            "Do the squares add up to something that involves $t$?": VARIANCE_MOVES,
        },
    )


@kind(1, "Moments of an MA(1)", theta=[*COEFFICIENTS, -2, 1.5, 2, 3], sigma2=VARIANCES)
def ma1_moments(theta: float, sigma2: int) -> Question:
    gamma0, rho = sigma2 * (1 + theta**2), theta / (1 + theta**2)
    return Question(
        rf"Let ${arma(theta=[theta])}$, where the white noise has variance $\sigma^2 = {sigma2}$.",
        {r"$\gamma(0)$": gamma0, r"$\rho(1)$": rho},
        steps=[
            rf"The two terms are uncorrelated, so their variances add: $\gamma(0) = \sigma^2(1 + \theta^2) = "
            rf"{sigma2}(1 + {par(theta)}^2) = {num(gamma0)}$.",
            rf"$X_t$ and $X_{{t-1}}$ share only $W_{{t-1}}$, so $\gamma(1) = \sigma^2\theta = {sigma2}({theta}) = "
            rf"{num(sigma2 * theta)}$.",
            rf"$\rho(1) = \gamma(1)/\gamma(0) = {frac(sigma2 * theta, gamma0)} = {num(rho)}$.",
        ],
        slips={
            r"The second number is $\theta$, which is the lag-1 correlation of an AR(1) with that coefficient. Here, "
            r"find $\gamma(1)$ and divide it by $\gamma(0)$.": (gamma0, theta),
            r"The second number is $\gamma(1)$. Divide it by $\gamma(0)$.": (gamma0, sigma2 * theta),
            r"The first number leaves out the factor $\sigma^2$.": (1 + theta**2, rho),
            rf"You squared {sigma2}, which is already the variance.": (sigma2 * gamma0, rho),
        },
    )


@kind(1, "A random walk's correlation", s=range(2, 20), t=range(5, 41), sigma2=VARIANCES)
def random_walk(s: int, t: int, sigma2: int) -> Question:
    require(t > s + 1)
    return Question(
        rf"A random walk has $X_0 = 0$ and $X_t = X_{{t-1}} + W_t$, with $\sigma^2 = {sigma2}$.",
        {f"the correlation of $X_{{{s}}}$ with $X_{{{t}}}$": sqrt(s / t)},
        steps=[
            rf"$X_t = W_1 + \cdots + W_t$ has variance $\sigma^2 t$. Here the two variances are {sigma2 * s} and "
            f"{sigma2 * t}.",
            rf"The two sums share their first {s} terms, so the covariance is ${sigma2}({s}) = {sigma2 * s}$.",
            f"Divide by both standard deviations: ${frac(sigma2 * s, root(f'{sigma2 * s}({sigma2 * t})'))} = "
            f"{num(sqrt(s / t))}$.",
        ],
        slips={
            "You divided by the later variance alone. The two variances differ, so divide by the square root of "
            "their product.": s / t,
            "That is the covariance. Divide it by the two standard deviations.": sigma2 * s,
            "The covariance comes from the noise that both values contain, so it uses the earlier time. A correlation "
            "is never above 1.": sqrt(t / s),
        },
    )


@kind(1, "A sample autocorrelation", x=several(5, range(1, 10)), h=(1, 2))
def sample_acf(x: list[int], h: int) -> Question:
    require(sum(x) % 5 == 0 and len(set(x)) > 2)
    d = [value - sum(x) / 5 for value in x]
    lagged, total = sum(d[t] * d[t + h] for t in range(5 - h)), sum(value**2 for value in d)
    return Question(
        f"A series has just five values: {listed(x)}.",
        {rf"$\hat\rho({h})$": lagged / total},
        steps=[
            f"Subtract the mean, {num(sum(x) / 5)}, to get {listed(d)}.",
            rf"$\hat\gamma(0) = {frac(squares(d), 5)} = {num(total / 5)}$.",
            rf"Multiply each by the one at lag {h} from it, and still divide by $n$: $\hat\gamma({h}) = "
            rf"{frac(dot(d[:-h], d[h:]), 5)} = {num(lagged / 5)}$.",
            rf"$\hat\rho({h}) = {frac(lagged / 5, total / 5)} = {num(lagged / total)}$.",
        ],
        slips={
            "You divided the lagged sum by $n - h$. Divide by $n$ at every lag.": lagged / total * 5 / (5 - h),
            rf"That is $\hat\gamma({h})$. Divide it by $\hat\gamma(0)$.": lagged / 5,
            "Subtract the mean before you multiply.": sum(x[t] * x[t + h] for t in range(5 - h))
            / sum(value**2 for value in x),
        },
    )
