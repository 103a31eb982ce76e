"""Practice with a formula for an answer: the residuals of a moving average."""

from ...questions.question import FormulaQuestion, kind, require


@kind(8, "An MA(1)'s sum of squares, as a formula", a=(2, 3, 4), b=(3, 5, 6, 7), c=(2, 4, 5, 8))
def conditional_squares_formula(a: int, b: int, c: int) -> FormulaQuestion:
    require(len({a, b, c}) == 3)
    second, third = f"({b} - {a} theta)", f"({c} - {b} theta + {a} theta^2)"
    return FormulaQuestion(
        rf"The model $X_t = W_t + \theta W_{{t-1}}$ is fitted to $x_1 = {a}$, $x_2 = {b}$ and $x_3 = {c}$. "
        r"$S(\theta)$ is the conditional sum of squares of the residuals $w_1$, $w_2$ and $w_3$, with $w_0 = 0$.",
        model=f"theta real; w1 = {a}; w2 = {b} - theta w1; w3 = {c} - theta w2; S(theta) = w1^2 + w2^2 + w3^2",
        wanted="S(theta)",
        terms="theta",
        answer=f"{a * a} + {second}^2 + {third}^2",
        steps=[
            f"w1 = {a} # a residual is the value, less θ times the residual before",
            f"w2 = {b} - theta w1 = {b} - {a} theta",
            f"w3 = {c} - theta w2 = {third[1:-1]}",
            f"S(theta) = {a * a} + {second}^2 + {third}^2 # not a quadratic, so it is minimised numerically",
        ],
        slips={
            r"That is an AR(1). Here $\theta$ multiplies the last residual, not the last value.": (
                f"{a * a} + {second}^2 + ({c} - {b} theta)^2"
            ),
            r"The sign of $\theta$ is flipped: $w_t = x_t - \theta w_{t-1}$.": (
                f"{a * a} + ({b} + {a} theta)^2 + ({c} + {b} theta + {a} theta^2)^2"
            ),
            "The first residual, $w_1 = x_1$, counts too.": f"{second}^2 + {third}^2",
        },
    )
