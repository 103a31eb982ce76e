"""Practice with a formula for an answer: the weights of a causal model."""

from ...questions.question import FormulaQuestion, kind


@kind(3, "A ψ weight, as a formula", k=(1, 2, 3), later=(2, 3, 4))
def psi_weight_formula(k: int, later: int) -> FormulaQuestion:
    j = k + later
    return FormulaQuestion(
        rf"Write $X_t = \phi X_{{t-1}} + W_t + \theta W_{{t-{k}}}$, with $|\phi| < 1$, "
        r"as $X_t = \sum_{j \ge 0} \psi_j W_{t-j}$.",
        model=f"X[t] = phi X[t-1] + W[t] + theta W[t-{k}]",
        wanted=f"psi({j})",
        terms="phi, theta",
        answer=f"phi^{j} + theta phi^{later}",
        steps=[
            f"psi({j}) = phi^{later} psi({k}) # after lag {k}, each weight is φ times the last",
            f"= phi^{later} (phi psi({k - 1}) + theta) # θ enters at lag {k}",
            f"= phi^{j} + theta phi^{later} # before that, the weights are the powers of φ",
        ],
        slips={
            r"That is the AR(1)'s weight. The shock enters a second time, through $\theta$.": f"phi^{j}",
            r"The sign of $\theta$ is flipped. Here it is added.": f"phi^{j} - theta phi^{later}",
            rf"$\theta$ enters at lag {k}, so it has decayed for only {later} steps.": f"(1 + theta) phi^{j}",
        },
    )
