"""Practice with a formula for an answer: a combination that cancels a common trend."""

from ...questions.question import FormulaQuestion, kind, require


@kind(14, "The variance of a spread, as a formula", a=(2, 3, 5), c=(2, 3, 4), k=(2, 3, 4))
def common_trend_formula(a: int, c: int, k: int) -> FormulaQuestion:
    require(c % a and a % c)
    spread, noise = f"{c} X[t+{k}] - {a} Y[t]", f"{a * a + c * c} sigma^2"
    return FormulaQuestion(
        rf"Two series share a random walk $S_t = S_{{t-1}} + U_t$: they are $X_t = {a}S_t + W_t$ and "
        rf"$Y_t = {c}S_t + V_t$. The three white noises are uncorrelated. $U_t$ has variance $\tau^2$, and the other "
        r"two each have variance $\sigma^2$.",
        model=f"S[t] = S[t-1] + U[t]; X[t] = {a} S[t] + W[t]; Y[t] = {c} S[t] + V[t]; "
        "Var(U[t]) = tau^2; Var(V[t]) = sigma^2",
        wanted=f"Var({spread})",
        terms="tau, sigma",
        answer=f"{k * (a * c) ** 2} tau^2 + {noise}",
        steps=[
            f"{spread} = {a * c} (S[t+{k}] - S[t]) + {c} W[t+{k}] - {a} V[t]",
            f"Var(S[t+{k}] - S[t]) = {k} tau^2 # all but {k} steps of the walk cancel",
            f"Var({spread}) = {k * (a * c) ** 2} tau^2 + {noise} # free of t, since the series are cointegrated",
        ],
        slips={
            f"The walk cancels only up to time $t$. It takes {k} more steps.": noise,
            "A constant comes out of a variance squared.": f"{k * a * c} tau^2 + {a + c} sigma^2",
            f"The {k} steps are uncorrelated, so their variances add.": f"{(k * a * c) ** 2} tau^2 + {noise}",
        },
    )
