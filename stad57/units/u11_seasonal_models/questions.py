"""Practice questions for lecture 11."""

from ...questions.formulas import add, dot, frac, num, par, times
from ...questions.question import COEFFICIENTS, VARIANCES, Question, kind, require, several, tenths
from ...theory.notation import factor
from ...theory.polynomials import ma_polynomial

ORDERS = ("$p$", "$d$", "$q$", "$P$", "$D$", "$Q$", "$s$")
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
