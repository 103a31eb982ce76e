"""Practice with a formula for an answer: what a wrong model leaves in its residuals."""

from ...questions.question import FormulaQuestion, kind


@kind(9, "The residuals of a wrong model, as a formula", k=(3, 4, 5, 6, 7, 12), offset=(-1, 0, 1))
def wrong_model_formula(k: int, offset: int) -> FormulaQuestion:
    h = k + offset
    pairs, product, sign_lost = {
        -1: (f"only the lags 1 and {k} are", "-phi theta", "phi theta"),
        0: (f"the lags 0 and {k}, and 1 and {k + 1}, are", "theta (1 + phi^2)", "theta (1 - phi^2)"),
        1: (f"only the lags 0 and {k + 1} are", "-phi theta", "phi theta"),
    }[offset]
    return FormulaQuestion(
        rf"The truth is $X_t = W_t + \theta W_{{t-{k}}}$, where $W_t$ is white noise with variance $\sigma^2$. "
        r"An AR(1) is used instead, and leaves the residuals $R_t = X_t - \phi X_{t-1}$.",
        model=f"X[t] = W[t] + theta W[t-{k}]; R[t] = X[t] - phi X[t-1]",
        wanted=f"Cov(R[t], R[t-{h}])",
        terms="phi, theta, sigma",
        answer=f"{product} sigma^2",
        steps=[
            f"R[t] = W[t] - phi W[t-1] + theta W[t-{k}] - phi theta W[t-{k + 1}] # put the truth in",
            f"Cov(R[t], R[t-{h}]) = {product} sigma^2 # {pairs} {h} apart",
        ],
        slips={
            "Residuals are white only if the model is right. Write $R_t$ in terms of the shocks.": "0",
            r"A sign is lost: $\phi$ enters $R_t$ with a minus, each time.": f"{sign_lost} sigma^2",
            rf"That is the autocovariance of $X_t$ itself, at lag {k}.": "theta sigma^2",
        },
    )
