"""A model's equation, typed in any of its forms."""

import re
from collections.abc import Sequence
from typing import Any

from ...derivations.result import bare_verdicts
from .parts import Part, Slip, Verdict

EXAMPLE = '`"X[t] = 3 + 0.5 X[t-1] + W[t]"`'
UNRELATED = "X[t] = 0.123 X[t-5] + W[t]"  # what holds here too says nothing about the model


class Equation(Part):
    """The equation of a model with numbers in it. With or without B, and about the mean or not, is all the same."""

    def __init__(self, equation: str, slips: Sequence[Slip] = (), label: str = "") -> None:
        self.key, self.slips = equation, slips
        self.label = label or f"the model's equation, with the numbers as printed, in a form such as {EXAMPLE}"

    def judge(self, answer: Any) -> Verdict:
        if not isinstance(answer, str) or answer.count("=") != 1 or len(answer) > 500:
            return Verdict(0, f"Give one equation, between quotes, such as {EXAMPLE}.")
        text = " ".join(answer.split())

        def holds(model: str) -> bool:
            return all(line.status == "right" for line in bare_verdicts(text, model))

        if (line := bare_verdicts(text, self.key)[0]).status == "unreadable":
            return Verdict(0, f"{line.message} It should look like {EXAMPLE}.".replace("$", ""))
        if _letters(text) - _letters(self.key) - {"b"}:
            return Verdict(0, f"Use only numbers, the series, the noise and perhaps B, as in {EXAMPLE}.")
        if "w" not in _letters(text) or holds(UNRELATED):
            return Verdict(0, "Say how $X_t$ is made from its past and from the noise $W_t$.", "noise left out")
        if line.status == "right":
            return Verdict(1)
        for slip in self.slips:
            if holds(slip.answer):
                return Verdict(0, slip.advice, slip.name)
        return Verdict(0, "That is another model. Check each coefficient's lag and sign, and then any constant.")


def _letters(equation: str) -> set[str]:
    return set(re.findall("[a-zα-ω]", re.sub("left|right|nabla|cdot|times", "", equation.lower())))
