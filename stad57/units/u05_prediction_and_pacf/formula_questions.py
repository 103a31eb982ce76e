"""Practice with a formula for an answer: a best linear predictor."""

from ...questions.question import FormulaQuestion, kind


@kind(5, "Filling a gap, as a formula", k=(2, 3, 4, 5, 6))
def interpolation_formula(k: int) -> FormulaQuestion:
    both = f"(X[t-{k}] + X[t+{k}])"
    return FormulaQuestion(
        r"In the causal AR(1) $X_t = \phi X_{t-1} + W_t$, the value $X_t$ is missing. "
        "$P$ is its best linear predictor from the two values named.",
        model="AR(1)",
        wanted=f"P(X[t] | X[t-{k}], X[t+{k}])",
        terms=f"phi, X[t-{k}], X[t+{k}]",
        answer=f"phi^{k} {both} / (1 + phi^{2 * k})",
        steps=[
            f"P(X[t] | X[t-{k}], X[t+{k}]) = a {both} # by symmetry the two weights are equal",
            f"gamma({k}) = a (gamma(0) + gamma({2 * k})) # the error is uncorrelated with each value",
            f"a = phi^{k} / (1 + phi^{2 * k}) # divide by γ(0)",
            f"P(X[t] | X[t-{k}], X[t+{k}]) = phi^{k} {both} / (1 + phi^{2 * k})",
        ],
        slips={
            "That treats the two values as uncorrelated with each other.": f"phi^{k} {both}",
            "That is the forecast from the past. The later value tells you as much.": f"phi^{k} X[t-{k}]",
            f"The two values are {2 * k} steps from each other, not {k}.": f"phi^{k} {both} / (1 + phi^{k})",
        },
    )
