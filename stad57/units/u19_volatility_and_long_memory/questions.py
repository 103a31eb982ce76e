"""Practice questions for lecture 19."""

from ...questions.formulas import add, frac, num, par, times
from ...questions.question import Question, kind, require, tenths

ALPHAS, BETAS, MEMORIES = (0.1, 0.15, 0.2, 0.25), (0.5, 0.6, 0.7), (0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45)


def _model(omega: float, alpha: float, beta: float) -> str:
    return rf"A GARCH(1,1) has $\sigma_t^2 = {omega} + {alpha}R_{{t-1}}^2 + {beta}\sigma_{{t-1}}^2$."


@kind(19, "The moments of an ARCH(1)", omega=range(2, 10), alpha=(0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5))
def arch_variance_and_tails(omega: int, alpha: float) -> Question:
    variance, top, bottom = omega / (1 - alpha), 3 * (1 - alpha**2), 1 - 3 * alpha**2
    return Question(
        rf"An ARCH(1) with normal errors has $\sigma_t^2 = {omega} + {alpha}R_{{t-1}}^2$.",
        {"the variance of $R_t$": variance, "its kurtosis": top / bottom},
        steps=[
            rf"The variance $v$ solves $v = \omega + \alpha v$, so it is ${frac(omega, 1 - alpha)} = {num(variance)}$.",
            rf"The kurtosis is $3(1 - \alpha^2)/(1 - 3\alpha^2) = {frac(top, bottom)} = {num(top / bottom)}$.",
        ],
        slips={
            r"$1 - \phi^2$ belongs to an AR(1). Here $\alpha$ already multiplies a square.": (
                omega / (1 - alpha**2),
                top / bottom,
            ),
            r"The errors have kurtosis 3. A changing $\sigma_t$ gives the returns more.": (variance, 3),
        },
    )


@kind(19, "Tomorrow's variance", omega=tenths(0.2, 0.6), alpha=ALPHAS, beta=BETAS, r=(-5, -4, -3, 3, 4), sd=(1.5, 2))
def next_variance(omega: float, alpha: float, beta: float, r: int, sd: float) -> Question:
    variance = omega + alpha * r**2 + beta * sd**2
    return Question(
        rf"{_model(omega, alpha, beta)} Today's return is ${r}$, and its volatility was $\sigma_n = {sd}$.",
        {r"$\sigma_{n+1}^2$": variance},
        steps=[
            f"The recursion takes squares: ${par(r)}^2 = {r**2}$ and ${sd}^2 = {num(sd**2)}$.",
            rf"$\sigma_{{n+1}}^2 = {add(omega, times(alpha, r**2), times(beta, sd**2))} = {num(variance)}$.",
        ],
        slips={
            "The volatility is a standard deviation. Square it first.": omega + alpha * r**2 + beta * sd,
            "The return enters as its square.": omega + alpha * r + beta * sd**2,
            r"That is $\sigma_{n+1}$. The question asks for its square.": variance**0.5,
        },
    )


@kind(19, "Forecast a variance", omega=tenths(0.2, 0.6), alpha=ALPHAS, beta=BETAS, first=range(6, 13), m=range(3, 7))
def variance_ahead(omega: float, alpha: float, beta: float, first: int, m: int) -> Question:
    total = alpha + beta
    level = omega / (1 - total)
    require(first > level + 2)
    answer = level + total ** (m - 1) * (first - level)
    return Question(
        rf"{_model(omega, alpha, beta)} From the data up to day $n$, you have found $\sigma_{{n+1}}^2 = {first}$.",
        {"the long-run variance": level, rf"the forecast of $\sigma_{{n+{m}}}^2$": answer},
        steps=[
            f"The persistence is ${num(total)}$, so the long-run level is ${frac(omega, 1 - total)} = {num(level)}$.",
            f"The gap of ${num(first - level)}$ shrinks by that factor {m - 1} times, so the forecast is "
            f"${num(level)} + {num(total)}^{m - 1}({num(first - level)}) = {num(answer)}$.",
        ],
        slips={
            f"You start from day $n + 1$, so only {m - 1} steps are left.": (level, level + total**m * (first - level)),
            r"The gap shrinks by $\alpha + \beta$, since future squared returns are high too.": (
                level,
                level + beta ** (m - 1) * (first - level),
            ),
        },
    )


@kind(19, "The ACF of fractional noise", d=MEMORIES, h=(2, 3, 4))
def fractional_correlations(d: float, h: int) -> Question:
    rho = [1.0]
    for k in range(1, h + 1):
        rho.append(rho[-1] * (k - 1 + d) / (k - d))
    return Question(
        f"Let $(1 - B)^{{{d}}}X_t = W_t$.",
        {r"$\rho(1)$": rho[1], rf"$\rho({h})$": rho[h]},
        steps=[
            r"Start from $\rho(0) = 1$, and use $\rho(h) = \rho(h-1)(h - 1 + d)/(h - d)$.",
            *(
                rf"$\rho({k}) = {num(rho[k - 1])} \times {frac(k - 1 + d, k - d)} = {num(rho[k])}$."
                for k in range(1, h + 1)
            ),
        ],
        slips={
            r"Powers of $\rho(1)$ belong to an AR(1). This ACF falls more slowly.": (rho[1], rho[1] ** h),
            "That is the last ratio alone. Multiply it by the correlation before.": (rho[1], rho[h] / rho[h - 1]),
        },
    )
