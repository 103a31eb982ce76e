"""A number that has more to say about wrong answers, and leaves each identifier's draw as it was."""

from collections.abc import Sequence
from typing import Any

from .parts import CLOSE, NOT_THE_VALUE, Number, Slip, Verdict


class Advised(Number):
    """A number with further slips, `also`, and a `method` to tell anyone whose slip is not known.

    If one of `slips` lands near another answer, the numbers are drawn again. These two only replace a general reply,
    so they change no draw and no mark, and can be added to a problem that a class has already answered.
    """

    def __init__(
        self,
        label: str,
        value: float,
        slips: Sequence[Slip] = (),
        tolerance: float | None = None,
        *,
        also: Sequence[Slip] = (),
        method: str = "",
    ) -> None:
        super().__init__(label, value, slips, tolerance)
        self.also, self.method = also, method

    def judge(self, answer: Any) -> Verdict:
        verdict = super().judge(answer)
        if verdict.advice not in (CLOSE, NOT_THE_VALUE):
            return verdict
        for slip in self.also:
            # The nearer a slip is to the key, the better it must match, or rounding would be taken for it.
            reach = min(self.tolerance, abs(slip.answer - self.key) / 5)
            if reach and Number("", slip.answer, tolerance=reach).judge(answer).share:
                return Verdict(0, slip.advice, slip.name)
        if self.method and verdict.advice == NOT_THE_VALUE:
            return Verdict(0, f"That is not the value. {self.method}")
        return verdict
