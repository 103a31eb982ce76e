"""Practice with a formula for an answer: variances and covariances."""

from ...questions.question import FormulaQuestion, kind, require


@kind(1, "A covariance of filtered noise, as a formula", a=(2, 3, 4), c=(2, 4, 5, 7), k=(1, 2, 3))
def filtered_noise_formula(a: int, c: int, k: int) -> FormulaQuestion:
    require(abs(a - c) > 1)
    return FormulaQuestion(
        rf"Let $X_t = {a}W_t + \theta W_{{t-{k}}} - {c}W_{{t-{2 * k}}}$, "
        r"where $W_t$ is white noise with variance $\sigma^2$.",
        model=f"X[t] = {a} W[t] + theta W[t-{k}] - {c} W[t-{2 * k}]",
        wanted=f"gamma({k})",
        terms="theta, sigma",
        answer=f"{a - c} theta sigma^2",
        steps=[
            f"gamma({k}) = Cov({a} W[t] + theta W[t-{k}] - {c} W[t-{2 * k}], "
            f"{a} W[t-{k}] + theta W[t-{2 * k}] - {c} W[t-{3 * k}])",
            f"= {a} theta Var(W[t-{k}]) - {c} theta Var(W[t-{2 * k}]) # only shocks on both sides count",
            f"= {a - c} theta sigma^2",
        ],
        slips={
            r"The noise variance is lost: each shared shock brings a factor $\sigma^2$.": f"{a - c} theta",
            "That is one shared shock. There are two.": f"{a} theta sigma^2",
            "The last weight is negative, and its sign goes into the product.": f"{a + c} theta sigma^2",
        },
    )


@kind(1, "A variance in a random walk, as a formula", c=(4, 5, 6), k=(2, 3, 5, 6))
def random_walk_formula(c: int, k: int) -> FormulaQuestion:
    return FormulaQuestion(
        r"A random walk has $X_0 = 0$ and $X_t = X_{t-1} + W_t$, where $W_t$ is white noise with variance $\sigma^2$.",
        model="random walk",
        wanted=f"Var(X[t+{k}] + {c} X[t])",
        terms="t, sigma",
        answer=f"({(1 + c) ** 2} t + {k}) sigma^2",
        steps=[
            f"Var(X[t+{k}] + {c} X[t]) = Var(X[t+{k}]) + {c * c} Var(X[t]) + {2 * c} Cov(X[t+{k}], X[t])",
            f"= (t + {k}) sigma^2 + {c * c} t sigma^2 + {2 * c} t sigma^2 # the two share their first t shocks",
            f"= ({(1 + c) ** 2} t + {k}) sigma^2",
        ],
        slips={
            "The covariance is lost. The two values share their first $t$ shocks.": f"({1 + c * c} t + {k}) sigma^2",
            "The covariance comes twice in the variance of a sum.": f"({1 + c + c * c} t + {k}) sigma^2",
            "A constant comes out of a variance squared.": f"({1 + 3 * c} t + {k}) sigma^2",
        },
    )
