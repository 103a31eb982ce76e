"""Practice with a formula for an answer: a Yule–Walker equation."""

from ...questions.question import FormulaQuestion, kind


@kind(7, "A Yule–Walker equation, as a formula", k=range(2, 8))
def one_lag_formula(k: int) -> FormulaQuestion:
    return FormulaQuestion(
        rf"The causal model $X_t = \phi X_{{t-{k}}} + W_t$ uses one lag alone. Use the Yule–Walker equations at lags 0 "
        f"and {k}.",
        model=f"X[t] = phi X[t-{k}] + W[t]",
        wanted=f"gamma({k})",
        terms="phi, sigma",
        answer="phi sigma^2 / (1 - phi^2)",
        steps=[
            f"gamma({k}) = Cov(phi X[t-{k}] + W[t], X[t-{k}]) = phi gamma(0) # the new shock comes later",
            f"gamma(0) = Cov(phi X[t-{k}] + W[t], X[t]) = phi gamma({k}) + sigma^2 # the newest value holds that shock",
            "gamma(0) = sigma^2 / (1 - phi^2) # put the first equation into the second, and solve",
            f"gamma({k}) = phi sigma^2 / (1 - phi^2)",
        ],
        slips={
            f"That is an AR(1) at lag {k}. Here one step covers {k} lags.": f"phi^{k} sigma^2 / (1 - phi^2)",
            r"That is $\gamma(0)$. Multiply it by $\phi$.": "sigma^2 / (1 - phi^2)",
            r"That takes $\gamma(0)$ to be $\sigma^2$, but the past adds variance too.": "phi sigma^2",
        },
    )
