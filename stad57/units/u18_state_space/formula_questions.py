"""Practice with a formula for an answer: a forecast of a hidden state."""

from ...questions.question import FormulaQuestion, kind


@kind(18, "A hidden state's forecast, as a formula", c=(2, 3, 4, 5), m=(2, 3, 4))
def hidden_state_formula(c: int, m: int) -> FormulaQuestion:
    wanted, below = f"P(X[t+{m}] | Y[t])", f"({c * c} sigma^2 + (1 - phi^2) tau^2)"
    return FormulaQuestion(
        rf"A causal state $X_t = \phi X_{{t-1}} + W_t$ is seen as $Y_t = {c}X_t + V_t$. The white noises $W_t$ and "
        r"$V_t$ are uncorrelated, with variances $\sigma^2$ and $\tau^2$. "
        "$P$ is the best linear predictor from the one value named.",
        model=f"AR(1); Y[t] = {c} X[t] + V[t]; Var(V[t]) = tau^2",
        wanted=wanted,
        terms="phi, sigma, tau, Y[t]",
        answer=f"{c} phi^{m} sigma^2 Y[t] / {below}",
        steps=[
            "Var(X[t]) = sigma^2 / (1 - phi^2) # before anything is seen",
            f"K = Cov(X[t], Y[t]) / Var(Y[t]) = {c} sigma^2 / {below} # the gain",
            f"{wanted} = phi^{m} K Y[t] # update, and then predict {m} times",
            f"= {c} phi^{m} sigma^2 Y[t] / {below}",
        ],
        slips={
            "That trusts the reading fully, though part of it is noise.": f"phi^{m} Y[t] / {c}",
            r"The state's variance is not $\sigma^2$: its past adds to it.": (
                f"{c} phi^{m} sigma^2 Y[t] / ({c * c} sigma^2 + tau^2)"
            ),
            r"That is the state now. Each step ahead multiplies it by $\phi$.": f"{c} sigma^2 Y[t] / {below}",
        },
    )
