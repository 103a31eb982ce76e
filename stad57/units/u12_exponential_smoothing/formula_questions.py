"""Practice with a formula for an answer: the error of a forecast with a trend."""

from ...questions.question import FormulaQuestion, kind


@kind(12, "The error of Holt's forecast, as a formula", m=range(3, 9))
def holt_error_formula(m: int) -> FormulaQuestion:
    def variance(last: int, own: str = "1 + ") -> str:
        cross, squares = last * (last + 1), sum(j * j for j in range(last + 1))
        return f"({own}{last} alpha^2 + {cross} alpha beta + {squares} beta^2) sigma^2"

    error = f"X[n+{m}] - a[n] - {m} b[n]"
    return FormulaQuestion(
        r"A series is $X_t = a_{t-1} + b_{t-1} + W_t$, where $W_t$ is white noise with variance $\sigma^2$. Its level "
        r"is $a_t = a_{t-1} + b_{t-1} + \alpha W_t$, and its slope is $b_t = b_{t-1} + \beta W_t$. "
        f"At time $n$, the forecast {m} steps ahead is $a_n + {m}b_n$.",
        model="0 < alpha < 1; 0 < beta < 1; X[t] = a[t-1] + b[t-1] + W[t]; "
        "a[t] = a[t-1] + b[t-1] + alpha W[t]; b[t] = b[t-1] + beta W[t]",
        wanted=f"Var({error})",
        terms="alpha, beta, sigma",
        answer=variance(m - 1),
        steps=[
            f"{error} = W[n+{m}] + sum((alpha + j beta) W[n+{m}-j], j=1..{m - 1}) "
            "# a shock moves the level once, and the slope at every later step",
            f"Var({error}) = (1 + sum((alpha + j beta)^2, j=1..{m - 1})) sigma^2 # the shocks are uncorrelated",
            f"= {variance(m - 1)}",
        ],
        slips={
            f"One weight too many: only {m - 1} shocks come between the forecast and its target.": variance(m),
            f"The newest shock, $W_{{n+{m}}}$, is lost. Its weight is 1.": variance(m - 1, own=""),
            "A change of slope acts again at every later step.": f"(1 + {m - 1} (alpha + beta)^2) sigma^2",
        },
    )
