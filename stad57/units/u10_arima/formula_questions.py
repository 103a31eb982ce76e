"""Practice with a formula for an answer: the error of an integrated model's forecast."""

from ...questions.question import FormulaQuestion, kind


@kind(10, "An IMA(1,1)'s forecast error, as a formula", m=(3, 4, 5, 6, 8, 12))
def ima_error_formula(m: int) -> FormulaQuestion:
    error = f"Var(X[n+{m}] - P[n](X[n+{m}]))"
    return FormulaQuestion(
        r"The invertible model $X_t = X_{t-1} + W_t + \theta W_{t-1}$ has noise variance $\sigma^2$. "
        "It is forecast from all its values up to time $n$.",
        model="ARIMA(0,1,1)",
        wanted=error,
        terms="theta, sigma",
        answer=f"(1 + {m - 1} (1 + theta)^2) sigma^2",
        steps=[
            "psi(j) = 1 + theta, for j >= 1 # a shock enters twice, and then stays",
            f"{error} = sigma^2 sum(psi(j)^2, j=0..{m - 1}) # the {m} shocks after time n are unknown",
            f"= (1 + {m - 1} (1 + theta)^2) sigma^2",
        ],
        slips={
            rf"One weight too many: the sum stops at $\psi_{{{m - 1}}}$.": f"(1 + {m} (1 + theta)^2) sigma^2",
            "That is the error for the differences. The level adds them up.": "(1 + theta^2) sigma^2",
            r"Each later weight is $1 + \theta$, and it is squared whole.": f"(1 + {m - 1} (1 + theta^2)) sigma^2",
        },
    )
