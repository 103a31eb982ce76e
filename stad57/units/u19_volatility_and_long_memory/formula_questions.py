"""Practice with a formula for an answer: a forecast of volatility."""

from ...questions.question import FormulaQuestion, kind


@kind(19, "A GARCH forecast, as a formula", c=(2, 3, 5, 8), m=(3, 4, 5, 6))
def garch_forecast_formula(c: int, m: int) -> FormulaQuestion:
    level, both = "omega / (1 - alpha - beta)", "(alpha + beta)"
    answer = f"{level} + {both}^{m - 1} ({c} - {level})"
    return FormulaQuestion(
        r"A GARCH(1,1) has $\sigma_t^2 = \omega + \alpha R_{t-1}^2 + \beta\sigma_{t-1}^2$, with $\alpha + \beta < 1$. "
        rf"Let $v(h)$ be the forecast of $\sigma_{{n+h}}^2$ from the returns up to time $n$. These give $v(1) = {c}$.",
        model=f"0 < alpha < 0.3; 0 < beta < 0.7; omega > 0; v(h) = {c} {both}^(h-1) + omega sum({both}^j, j=0..h-2)",
        wanted=f"v({m})",
        terms="omega, alpha, beta",
        answer=answer,
        steps=[
            f"v(h+1) = omega + {both} v(h), for h >= 1 # a future squared return is forecast by its variance",
            f"L = {level} # the value that this recursion leaves unchanged",
            f"v({m}) = L + {both}^{m - 1} (v(1) - L) # the distance from it shrinks {m - 1} times",
            f"= {answer}",
        ],
        slips={
            f"One step too many: from $v(1)$ to $v({m})$ is {m - 1}.": f"{level} + {both}^{m} ({c} - {level})",
            "A future return is forecast by 0, but its square is not.": (
                f"omega / (1 - beta) + beta^{m - 1} ({c} - omega / (1 - beta))"
            ),
            r"$\omega$ is added at every step, not once.": f"omega + {c} {both}^{m - 1}",
        },
    )
