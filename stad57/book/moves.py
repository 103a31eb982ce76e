"""Which settings of an explorer are drawn ahead, since all of them would run to millions.

1. Every combination of the values that its Predict prompt and the answer name, as in "raise φ to 0.9".
2. What the words only imply, from `MOVES` in the unit's `moves.py`.
3. Each control alone, over its range.
4. As fine a grid over all the controls as the budget still allows.

`MOVES` gives an explorer a list of moves from the lecture's start. In `dict(phi=0.9, n=[10, 20], sample=...)`,
φ and n take those values, in any order. Then `sample` is swept: `...` is its whole range, and a `range` is a part.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from ..core.discovery import unit_modules

BUDGET = 120  # frames for an explorer, beyond which no finer grid is drawn
SWEEP = 21  # the most stops in a move's sweep
STRIDES = [digit * 10**power for power in range(6) for digit in (1, 2, 5)]
NUMBER = r"-?\d+(?:\.\d+)?"
Setting = tuple[Any, ...]  # a value for each control, in order


@dataclass(frozen=True)
class Control:
    """A slider or a menu. `stops` numbers its values: by multiples of `step`, or by position if it has no step."""

    name: str
    label: str
    start: Any
    stops: dict[int, Any]
    step: float | None = None

    @classmethod
    def of(cls, name: str, widget: Any) -> "Control":
        if hasattr(widget, "options"):
            return cls(name, widget.description, widget.value, dict(enumerate(widget.options)))
        first, count = round(widget.min / widget.step), round((widget.max - widget.min) / widget.step)
        stops = {first + i: round(widget.min + i * widget.step, 10) + 0 for i in range(count + 1)}
        return cls(name, widget.description, widget.value, stops, widget.step)

    def takes(self, value: Any) -> bool:
        values = self.stops.values()
        return min(values) <= value <= max(values) if isinstance(self.step, float) else value in values

    def spread(self, most: int) -> list[Any]:
        """Both ends, and about `most` round values in all. A menu has no ends, and is never thinned."""
        if isinstance(self.start, str):
            return list(self.stops.values())
        stride = next(stride for stride in STRIDES if len(self.stops) - 1 <= stride * (most - 1))
        ends = min(self.stops), max(self.stops)
        return [value for number, value in self.stops.items() if number % stride == 0 or number in ends]

    def named_in(self, text: str) -> list[Any]:
        """The values that a lecture's words give to this control."""
        if isinstance(self.start, str):
            return [option for option in self.stops.values() if option in text]
        symbols = {self.name, *_plain(self.label).partition("(")[0].split()} - {"or", "of"}
        pattern = rf"\b(?:{'|'.join(map(re.escape, symbols))})(?: ?= ?| to | )({NUMBER})(?![\d/])"
        return [type(self.start)(n) for n in map(float, re.findall(pattern, _plain(text))) if self.takes(n)]


def _plain(text: str) -> str:
    r"""One spelling for TeX and for labels, with pairs taken apart.

    >>> _plain(r"Set $\theta = (0.8, -0.6)$"), _plain("Φ₁₂ to −1")
    ('Set theta1 = 0.8, theta2 = -0.6', 'Phi12 to -1')
    """

    def spelt(letter: re.Match[str]) -> str:
        name = unicodedata.name(letter[0]).split()[-1].replace("LAMDA", "LAMBDA")
        return name.title() if letter[0].isupper() else name.lower()

    text = re.sub(r"[$\\_{}]", "", " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split()))
    text = re.sub(r"[Α-Ωα-ω]", spelt, text)
    return re.sub(rf"(\w+) = \(({NUMBER}), ({NUMBER})\)", r"\g<1>1 = \2, \g<1>2 = \3", text)


def listed_moves() -> dict[str, list[dict[str, Any]]]:
    """Every unit's `MOVES`, by the explorer's name."""
    return {name: moves for module in unit_modules("moves") for name, moves in module.MOVES.items()}


def settings(
    controls: list[Control], prompt: str, moves: Iterable[Mapping[str, Any]] = (), budget: int = BUDGET
) -> list[Setting]:
    """The settings to draw, with the starting one first."""

    def crossed(values: Mapping[str, Iterable[Any]]) -> set[Setting]:
        return set(product(*(values.get(control.name, [control.start]) for control in controls)))

    by_name = {control.name: control for control in controls}
    named = {control.name: {control.start, *control.named_in(prompt)} for control in controls}
    chosen = crossed(named)
    for move in moves:
        swept = {name: v for name, v in move.items() if isinstance(v, range)}
        swept_whole = {name: by_name[name].spread(SWEEP) for name, v in move.items() if v is ...}
        placed = {
            name: v if isinstance(v, list) else [v] for name, v in move.items() if name not in swept | swept_whole
        }
        chosen |= crossed({name: [by_name[name].start, *values] for name, values in placed.items()})
        chosen |= crossed(placed | {name: [by_name[name].start, *v] for name, v in (swept | swept_whole).items()})
    for control in controls:
        chosen |= crossed({control.name: control.spread(max(9, budget // (2 * len(controls)) + 1))})
    grid = named
    for most, control in product(range(2, budget + 1), controls):
        finer = grid | {control.name: named[control.name] | set(control.spread(most))}
        if finer != grid and prod(map(len, finer.values())) <= budget and len(chosen | crossed(finer)) <= budget:
            grid = finer
    start = tuple(control.start for control in controls)
    typed = {tuple(type(a)(b) for a, b in zip(start, each, strict=True)) for each in chosen | crossed(grid)}
    return [start, *sorted(typed - {start})]
