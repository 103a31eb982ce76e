"""Practice with a formula for an answer: how a shock passes from one series to another."""

from ...questions.question import FormulaQuestion, kind


@kind(13, "An impulse response, as a formula", k=(1, 2, 3, 4), later=(2, 3))
def impulse_response_formula(k: int, later: int) -> FormulaQuestion:
    routes = {2: "phi^2 + phi b + b^2", 3: "phi^3 + phi^2 b + phi b^2 + b^3"}[later]
    wanted = f"Cov(Y[t+{k + later}], W[t])"
    return FormulaQuestion(
        rf"A stable VAR has $X_t = \phi X_{{t-1}} + W_t$ and $Y_t = bY_{{t-1}} + cX_{{t-{k}}} + V_t$. The white noises "
        r"$W_t$ and $V_t$ are uncorrelated, and $W_t$ has variance $\sigma^2$.",
        model=f"X[t] = phi X[t-1] + W[t]; Y[t] = b Y[t-1] + c X[t-{k}] + V[t]",
        wanted=wanted,
        terms="phi, b, c, sigma",
        answer=f"c ({routes}) sigma^2",
        steps=[
            "Cov(X[t+j], W[t]) = phi^j sigma^2 # the response of an AR(1), for j ≥ 0",
            f"Cov(Y[t+{k}], W[t]) = c sigma^2 # the shock first reaches Y here",
            f"Cov(Y[t+{k + 1}], W[t]) = b c sigma^2 + c phi sigma^2 # b times the last response, and c times that of X",
            f"{wanted} = c ({routes}) sigma^2 # go on in the same way",
        ],
        slips={
            "$Y$ remembers its own past too, through $b$.": f"c phi^{later} sigma^2",
            "The shock lingers in $X$, which keeps feeding $Y$.": f"c b^{later} sigma^2",
            "The shock crosses from $X$ to $Y$ once and never returns, so each product counts once.": (
                f"c (phi + b)^{later} sigma^2"
            ),
        },
    )
