"""A proof whose steps are to be put in order, with false steps among them."""

import re
from collections.abc import Mapping, Sequence
from random import Random
from string import ascii_uppercase
from typing import Any, NamedTuple

from .exercise import Exercise, Task
from .parts import Part, Slip, Verdict


class Step(NamedTuple):
    """A true step. `after` names those that it rests on, with spaces between. Any order that respects them passes."""

    text: str
    after: str = ""


class FalseStep(NamedTuple):
    """A step that must be left out, and why. Its name in the proof is what the class report calls the mistake."""

    text: str
    why: str


class Ordering(Part):
    label = 'Give the letters of the steps that make a proof, in order, as in `"C A F"`. Leave out any that is false.'

    def __init__(self, steps: Mapping[str, Step | FalseStep], rng: Random) -> None:
        self.steps = steps
        self.names = dict(zip(ascii_uppercase, rng.sample(list(steps), len(steps)), strict=False))
        self.letters = {name: letter for letter, name in self.names.items()}
        self.key = " ".join(self.letters[name] for name, step in steps.items() if isinstance(step, Step))
        false = {name: step for name, step in steps.items() if isinstance(step, FalseStep)}
        self.slips = [Slip(name, step.why, f"{self.letters[name]} {self.key}") for name, step in false.items()]

    def options(self) -> Mapping[str, str]:
        return {letter: self.steps[name].text for letter, name in self.names.items()}

    def judge(self, answer: Any) -> Verdict:
        typed = " ".join(map(str, answer)) if isinstance(answer, list | tuple) else str(answer)
        letters = re.findall(r"[^\W_]", typed.upper())
        if not letters or not set(letters) <= set(self.names) or len(set(letters)) < len(letters):
            return Verdict(0, f'Give letters from A to {max(self.names)}, each at most once, as in `"C A B"`.')
        chosen = {self.names[letter]: self.steps[self.names[letter]] for letter in letters}
        done: set[str] = set()
        for name, step in chosen.items():
            if isinstance(step, FalseStep):
                return Verdict(0, f"Step {self.letters[name]} does not belong. {step.why}", name)
        for name, step in chosen.items():
            if isinstance(step, Step) and (needed := set(step.after.split()) - done):
                fault = "comes later" if needed <= chosen.keys() else "you have left out"
                advice = f"Step {self.letters[name]} rests on a step that {fault}. What must be known before it?"
                return Verdict(0, advice, "step out of order" if needed <= chosen.keys() else "step missing")
            done.add(name)
        if len(done) < len(self.key.split()):
            return Verdict(0, "Those steps are sound and in order, but the proof is not finished.", "step missing")
        return Verdict(1)


def prove(steps: Mapping[str, Step | FalseStep], hints: Sequence[str]) -> Exercise:
    """An exercise from a proof's steps by name, the true ones in a right order. Each student gets other letters."""
    worked = [step.text for step in steps.values() if isinstance(step, Step)]
    return Exercise("prove", hints, lambda rng: Task("", Ordering(steps, rng), worked))
