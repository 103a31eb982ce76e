"""Practice with a formula for an answer: a posterior mean."""

from ...questions.question import FormulaQuestion, kind


@kind(15, "A posterior mean, as a formula", j=(2, 3, 4), k=(5, 6, 7, 8))
def posterior_slope_formula(j: int, k: int) -> FormulaQuestion:
    wanted, total, squares = f"E(U | Y[{j}], Y[{k}])", f"({j} Y[{j}] + {k} Y[{k}])", j * j + k * k
    answer = f"tau^2 {total} / (sigma^2 + {squares} tau^2)"
    return FormulaQuestion(
        r"A trend through the origin is $Y_t = Ut + W_t$, with independent $N(0, \sigma^2)$ noise and $\sigma$ known. "
        rf"The slope $U$ has the prior $N(0, \tau^2)$. Only $Y_{j}$ and $Y_{k}$ are seen.",
        model="Y[t] = U t + W[t]; Var(U) = tau^2",
        wanted=wanted,
        terms=f"tau, sigma, Y[{j}], Y[{k}]",
        answer=answer,
        steps=[
            f"A = 1 / tau^2 + {squares} / sigma^2 # the coefficient of −U²/2 in log prior + log likelihood",
            f"{wanted} = {total} / (A sigma^2) # complete the square: the coefficient of U, over A",
            f"= {answer}",
        ],
        slips={
            "That is least squares, which ignores the prior.": f"{total} / {squares}",
            "The variances have changed places. A wider prior should shrink less.": (
                f"sigma^2 {total} / (tau^2 + {squares} sigma^2)"
            ),
            r"The data's precision is $\sum t^2/\sigma^2$, not $n/\sigma^2$.": f"tau^2 {total} / (sigma^2 + 2 tau^2)",
        },
    )
