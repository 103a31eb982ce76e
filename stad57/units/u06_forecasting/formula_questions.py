"""Practice with a formula for an answer: a forecast."""

from ...questions.question import FormulaQuestion, kind


@kind(6, "A forecast with a constant, as a formula", c=(2, 3, 5, 8), m=(3, 4, 5))
def ar1_forecast_formula(c: int, m: int) -> FormulaQuestion:
    mean = f"{c} / (1 - phi)"
    return FormulaQuestion(
        rf"Forecast $X_t = {c} + \phi X_{{t-1}} + W_t$, with $|\phi| < 1$, from all its values up to time $n$.",
        model=f"X[t] = {c} + phi X[t-1] + W[t]",
        wanted=f"P[n](X[n+{m}])",
        terms="phi, X[n]",
        answer=f"{mean} + phi^{m} (X[n] - {mean})",
        steps=[
            f"E(X[t]) = {mean} # the constant is not the mean",
            f"P[n](X[n+{m}]) = {mean} + phi (P[n](X[n+{m - 1}]) - {mean}) # a future shock is forecast by 0",
            f"= {mean} + phi^{m} (X[n] - {mean}) # repeat, back to time n",
        ],
        slips={
            rf"The constant is not the mean, which is ${c}/(1 - \phi)$.": f"{c} + phi^{m} (X[n] - {c})",
            "The constant is added at every step, not once.": f"{c} + phi^{m} X[n]",
            "What decays is the distance from the mean, not the value itself.": f"{mean} + phi^{m} X[n]",
            "That is the one-step forecast.": f"{c} + phi X[n]",
        },
    )
