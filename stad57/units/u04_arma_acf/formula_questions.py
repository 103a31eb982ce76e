"""Practice with a formula for an answer: the ACF of a moving average."""

from ...questions.question import FormulaQuestion, kind, require


@kind(4, "An MA's autocorrelation, as a formula", a=(1, 2, 3), b=(3, 4, 5, 7), pair=(0, 1, 2))
def ma_acf_formula(a: int, b: int, pair: int) -> FormulaQuestion:
    require(a < b != 2 * a)  # so that one pair of shocks, and no more, is each distance apart
    h, top = [(a, "theta1"), (b, "theta2"), (b - a, "theta1 theta2")][pair]
    return FormulaQuestion(
        rf"Let $X_t = W_t + \theta_1 W_{{t-{a}}} + \theta_2 W_{{t-{b}}}$, where $W_t$ is white noise.",
        model=f"X[t] = W[t] + theta1 W[t-{a}] + theta2 W[t-{b}]",
        wanted=f"rho({h})",
        terms="theta1, theta2",
        answer=f"{top} / (1 + theta1^2 + theta2^2)",
        steps=[
            "gamma(0) = (1 + theta1^2 + theta2^2) sigma^2 # the shocks are uncorrelated",
            f"gamma({h}) = {top} sigma^2 # one pair of the lags 0, {a} and {b} is {h} apart",
            f"rho({h}) = gamma({h}) / gamma(0) = {top} / (1 + theta1^2 + theta2^2)",
        ],
        slips={
            r"That is the covariance. Divide by $\gamma(0)$.": f"{top} sigma^2",
            "The variance has lost the weight of $W_t$ itself, which is 1.": f"{top} / (theta1^2 + theta2^2)",
            "Weights are squared in a variance.": f"{top} / (1 + theta1 + theta2)",
            f"Two of the lags 0, {a} and {b} are {h} apart, so a shock is shared.": "0",
        },
    )
