"""Practice with a formula for an answer: what a difference does to a trend."""

from ...questions.question import FormulaQuestion, kind


@kind(2, "The mean of a differenced trend, as a formula", s=(2, 3, 4, 6, 7, 12))
def differenced_trend_formula(s: int) -> FormulaQuestion:
    return FormulaQuestion(
        "Let $X_t = a + bt + ct^2 + W_t$, where $W_t$ is white noise with mean 0.",
        model="a, b, c real; X[t] = a + b t + c t^2 + W[t]",
        wanted=f"E(X[t+{s}] - X[t])",
        terms="b, c, t",
        answer=f"{s} b + c ({2 * s} t + {s * s})",
        steps=[
            f"E(X[t+{s}] - X[t]) = b (t + {s}) + c (t + {s})^2 - b t - c t^2 # a cancels, and the noise has mean 0",
            f"= {s} b + c ({2 * s} t + {s * s}) # a linear trend is left",
        ],
        slips={
            f"That is a difference at lag 1. These values are {s} steps apart.": "b + c (2 t + 1)",
            f"The cross term of $(t + {s})^2$ is lost.": f"{s} b + {s * s} c",
            f"The last term of $(t + {s})^2$ is lost.": f"{s} b + {2 * s} c t",
        },
    )
