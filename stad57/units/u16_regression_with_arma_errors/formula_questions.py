"""Practice with a formula for an answer: least squares with correlated errors."""

from ...questions.question import FormulaQuestion, kind, require


@kind(16, "A slope's true variance, as a formula", a=(2, 3, 4), b=(3, 4, 5), c=(4, 5, 6, 7))
def slope_variance_formula(a: int, b: int, c: int) -> FormulaQuestion:
    require(a < b < c)
    total, squares, near, far = f"{a} X[1] + {b} X[2] + {c} X[3]", a * a + b * b + c * c, a * b + b * c, a * c

    def variance(weights: str) -> str:
        return f"({weights}) gamma(0) / {squares**2}"

    answer = variance(f"{squares} + {2 * near} phi + {2 * far} phi^2")
    return FormulaQuestion(
        rf"The regression $Y_t = \beta z_t + X_t$ has $z_1 = {a}$, $z_2 = {b}$ and $z_3 = {c}$. Its error $X_t$ is a "
        r"causal AR(1), with coefficient $\phi$ and variance $\gamma(0)$. "
        r"The slope is estimated by $b = \sum z_t Y_t / \sum z_t^2$.",
        model=f"AR(1); beta real; b = beta + ({total}) / {squares}",
        wanted="Var(b)",
        terms="phi, gamma(0)",
        answer=answer,
        steps=[
            f"b = beta + ({total}) / {squares} # put the model into the estimate",
            f"Var(b) = ({squares} gamma(0) + {2 * near} gamma(1) + {2 * far} gamma(2)) / {squares**2} "
            "# each pair of errors comes twice",
            f"= {answer} # each lag multiplies γ by φ",
        ],
        slips={
            "That is the usual formula, which needs uncorrelated errors.": f"gamma(0) / {squares}",
            "Each covariance comes twice in the variance of a sum.": variance(f"{squares} + {near} phi + {far} phi^2"),
            "The first error is correlated with the third, too.": variance(f"{squares} + {2 * near} phi"),
        },
    )
