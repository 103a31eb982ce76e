"""A derivation as a problem: a goal to reach, and milestones to pass on the way."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from ...derivations import Milestone, assess, derivation
from .exercise import Exercise, Task
from .parts import Part, Slip, Verdict

__all__ = ["Milestone", "derive"]


class Working(Part):
    label = "Type your derivation, one step to a line."

    def __init__(
        self, model: str, goal: str, milestones: Sequence[Milestone], solution: str, slips: Mapping[str, str]
    ) -> None:
        self.model, self.goal, self.milestones, self.key = model, goal, milestones, solution
        self.slips = [Slip(name, "", text) for name, text in slips.items()]

    def judge(self, answer: Any) -> Verdict:
        if not isinstance(answer, str):
            return Verdict(0, 'A derivation is text. Type its lines between `r"""` and `"""`.')
        try:
            found = assess(answer, self.model, self.goal, self.milestones)
        except ValueError as refusal:
            return Verdict(0, str(refusal))
        steps = [f"{'✓' if met else '○'} {label}" for label, met in found.reached.items()]
        listed = "".join(f"<p>{escape(step)}</p>" for step in steps)
        html = f"{found.work._repr_html_()}<p><b>What the marks are for</b></p>{listed}"
        return Verdict(found.share, "\n".join([repr(found.work), *steps]), found.slip, html)

    def model_answer(self) -> str:
        return derivation(self.key, self.model)._repr_html_()


def derive(
    model: str,
    goal: str,
    milestones: Sequence[Milestone],
    solution: str,
    hints: Sequence[str],
    slips: Mapping[str, str] | None = None,
    remarks: Sequence[str] = (),
) -> Exercise:
    """An exercise from a model, a goal and milestones, which docs/derivations.md describes.

    `solution` is a derivation that earns full marks. It is shown to those who pass, with the `remarks`.
    `slips` are wrong derivations, by the name that the checker should give them, or "" for none. Only tests use them.
    """
    task = Task("", Working(model, goal, milestones, solution, slips or {}), remarks)
    return Exercise("derive", hints, lambda rng: task)
