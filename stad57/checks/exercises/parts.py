"""The parts of a task. Each knows a right answer and the usual wrong ones, and marks what it is given."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from random import Random
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np

from ...core.mathml import to_text
from ...questions.typed import read_numbers

CLOSE = "That is very close. Keep more decimals in your working, and round only at the end."
NOT_THE_VALUE = "That is not the value. Write the formula in symbols first, and then put the numbers in."


class Slip(NamedTuple):
    """A usual mistake: a short name for the class report, what to tell the student, and the answer that it gives."""

    name: str
    advice: str
    answer: Any


class Verdict(NamedTuple):
    """The share of a part's marks that is earned, and why. `html` is for advice that is typeset already."""

    share: float
    advice: str = ""
    mistake: str | None = None
    html: str = ""


class Part(ABC):
    """One thing to be answered. `label` says what, and may hold LaTeX between dollar signs, as all advice may."""

    label: str
    key: Any
    slips: Sequence[Slip] = ()
    weight = 1

    @abstractmethod
    def judge(self, answer: Any) -> Verdict:
        """Mark an answer, whatever kind of thing it is."""

    def shuffle(self, rng: Random) -> None:  # noqa: B027
        """Put any options in this student's order."""

    def options(self) -> Mapping[str, str]:
        """What there is to choose from, by letter."""
        return {}

    def model_answer(self) -> str:
        """HTML for the worked solution, where the steps in words are not all of it."""
        return ""

    def is_fair(self) -> bool:
        """Whether the key earns full marks, and every slip loses some and is told apart from the others."""
        verdicts = [(slip.name, self.judge(slip.answer)) for slip in self.slips]
        return self.judge(self.key).share == 1 and all(v.share < 1 and v.mistake == name for name, v in verdicts)


class Number(Part):
    """A number. An int must be exact. Otherwise the default `tolerance` forgives rounding on the way."""

    def __init__(self, label: str, value: float, slips: Sequence[Slip] = (), tolerance: float | None = None) -> None:
        self.label, self.key, self.slips = label, value, slips
        self.rounding = max(0.0006, min(0.05 * abs(value), max(0.006, 0.002 * abs(value))))
        self.tolerance = tolerance or (1e-9 if isinstance(value, int) else self.rounding)

    def judge(self, answer: Any) -> Verdict:
        try:
            value = read_numbers(answer, 1)[0] if isinstance(answer, str) else float(np.asarray(answer).item())
        except (TypeError, ValueError, OverflowError):
            return Verdict(0, "This should be one number, such as `-0.533` or `8/15`, with a point for the decimals.")
        if abs(value - self.key) <= self.tolerance:
            return Verdict(1)
        for slip in self.slips:
            if abs(value - slip.answer) <= self.tolerance * max(1, abs(slip.answer / (self.key or 1))):
                return Verdict(0, slip.advice, slip.name)
        if abs(value - self.key) <= 3 * min(self.tolerance, self.rounding):
            return Verdict(0, CLOSE)
        if abs(value + self.key) <= self.tolerance:
            return Verdict(0, "The size is right, but the sign is not.", "wrong sign")
        return Verdict(0, NOT_THE_VALUE)

    def is_fair(self) -> bool:
        """A slip that lands near the answer would pass with a little rounding."""
        return super().is_fair() and all(abs(slip.answer - self.key) > 3 * self.tolerance for slip in self.slips)


class Choice(Part):
    """One of several options. `wrong` maps each other option to its advice, and may list the right one too.

    Short options, such as "AR(2)", are typed out. Longer ones get letters.
    """

    def __init__(self, label: str, right: str, wrong: Mapping[str, str]) -> None:
        self.key, self.listed = right, sorted({right, *wrong})
        self.is_lettered = any(len(option) > 14 or "$" in option for option in self.listed)
        self.label = (
            label if self.is_lettered else f"{label} One of " + ", ".join(f'`"{o}"`' for o in self.listed) + "."
        )
        self.slips = [Slip(f"chose “{to_text(o)[:60]}”", advice, o) for o, advice in wrong.items() if o != right]

    def shuffle(self, rng: Random) -> None:
        rng.shuffle(self.listed)

    def options(self) -> Mapping[str, str]:
        return dict(zip(ascii_lowercase, self.listed, strict=False)) if self.is_lettered else {}

    def judge(self, answer: Any) -> Verdict:
        spellings = {**self.options(), **{_bare(option): option for option in self.listed}}
        answer = ("yes" if answer else "no") if isinstance(answer, bool | np.bool_) else answer
        chosen = spellings.get(_bare(str(answer)))
        if chosen is None:
            return Verdict(0, "Give one of " + ", ".join(f'`"{o}"`' for o in self.options() or self.listed) + ".")
        return next((Verdict(0, s.advice, s.name) for s in self.slips if s.answer == chosen), Verdict(1))


def _bare(option: str) -> str:
    return re.sub(r"[\s()]|\.$", "", option).casefold().replace("−", "-")


class Judged(Part):
    """Any result, such as a detrended series. `fault(answer)` gives None, or the name of what is wrong and advice."""

    def __init__(
        self, label: str, key: Any, fault: Callable[[Any], tuple[str, str] | None], poor: Sequence[Any] = ()
    ) -> None:
        self.label, self.key, self.fault, self.poor = label, key, fault, poor

    def judge(self, answer: Any) -> Verdict:
        try:
            fault = self.fault(answer)
        except (TypeError, ValueError, AttributeError, LookupError, OverflowError) as error:
            return Verdict(
                0, f"This is not the kind of result that is asked for ({str(error)[:200].replace('$', '')})."
            )
        return Verdict(0, fault[1], fault[0]) if fault else Verdict(1)

    def is_fair(self) -> bool:
        return super().is_fair() and all(self.judge(answer).mistake for answer in self.poor)
