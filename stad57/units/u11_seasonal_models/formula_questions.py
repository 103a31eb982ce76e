"""Practice with a formula for an answer: a multiplicative seasonal model."""

from ...questions.question import FormulaQuestion, kind


@kind(11, "A seasonal MA's autocovariance, as a formula", s=(4, 6, 7, 12), offset=(-1, 0, 1))
def seasonal_ma_formula(s: int, offset: int) -> FormulaQuestion:
    h = s + offset
    pairs, product = {
        -1: (f"only the lags 1 and {s} are", "theta Theta"),
        0: (f"the lags 0 and {s}, and 1 and {s + 1}, are", "Theta (1 + theta^2)"),
        1: (f"only the lags 0 and {s + 1} are", "theta Theta"),
    }[offset]
    return FormulaQuestion(
        rf"Let $X_t = (1 + \theta B)(1 + \Theta B^{{{s}}}) W_t$, where $W_t$ is white noise with variance $\sigma^2$.",
        model=f"X[t] = (1 + theta B)(1 + Theta B^{s}) W[t]",
        wanted=f"gamma({h})",
        terms="theta, Theta, sigma",
        answer=f"{product} sigma^2",
        steps=[
            f"X[t] = W[t] + theta W[t-1] + Theta W[t-{s}] + theta Theta W[t-{s + 1}] # multiply out",
            f"gamma({h}) = {product} sigma^2 # {pairs} {h} apart",
        ],
        slips={
            r"The noise variance is lost: each shared shock brings a factor $\sigma^2$.": product,
            "A shock is shared at this lag. Multiply out, and pair the four terms.": "0",
            r"That ignores the factor $1 + \theta B$, which shapes the seasonal lags too.": "Theta sigma^2",
        },
    )
