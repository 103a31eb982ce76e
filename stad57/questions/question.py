"""What a question is, and how a kind of question draws one.

A kind is a function from its given numbers to a `Question`, so the statement, the answer, the slips and the worked
solution all come from one draw. Every text may hold LaTeX between dollar signs.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

from ..core.arguments import Array
from .formulas import num

Response = str | tuple[float, ...]  # an option that was chosen, or the numbers that were typed
Pool = Sequence[Any] | Callable[[Random], Any]
LAGS_SHOWN = 10  # in the ACF and PACF of a question's sample


@dataclass(frozen=True)
class Question:
    """`answer` maps the name of each number asked for to its value, or else is one of the `options`.

    `slips` maps a piece of advice to the wrong answer that earns it. The default `tolerance` allows 0.005 for giving
    two decimals and the rest for rounding on the way, yet tells 0.56 from 0.57.
    """

    text: str
    answer: dict[str, float] | str
    steps: Sequence[str]
    slips: dict[str, Any]
    options: Sequence[str] = ()
    tolerance: float = 0.009
    sample: Array | None = None  # a series to show with its ACF and PACF
    given: dict[str, Any] = field(default_factory=dict)

    @property
    def key(self) -> Response:
        """The right response."""
        return self.answer if isinstance(self.answer, str) else self.numbers

    @property
    def numbers(self) -> tuple[float, ...]:
        """Those that are asked for, if any are."""
        return () if isinstance(self.answer, str) else tuple(self.answer.values())

    @property
    def is_whole(self) -> bool:
        """Whether it asks for counts, such as a model's orders."""
        return all(isinstance(value, int) for value in self.key)

    def agree(self, a: Response, b: Response, tolerances: float = 1) -> bool:
        """Whether two responses are the same, up to rounding."""
        if isinstance(a, str) or isinstance(b, str):
            return a == b
        return all(abs(x - y) <= tolerances * self.tolerance for x, y in zip(a, b, strict=True))


@dataclass(frozen=True, kw_only=True)
class FormulaQuestion(Question):
    """Asks for `wanted` in `terms`, under a `model`. These and the slips are typed as docs/derivations.md describes.

    `answer` is a formula, and `steps` are the lines of a derivation that ends in it, with reasons after a #.
    """

    answer: str
    model: str
    wanted: str
    terms: str

    @property
    def goal(self) -> str:
        return f"{self.wanted} in terms of {self.terms}"


class Unsuitable(Exception):
    """These numbers make a poor question, so others are drawn."""


def require(condition: Any) -> None:
    """Draw again unless the condition holds."""
    if not condition:
        raise Unsuitable


def draw_from(pools: dict[str, Pool], rng: Random) -> dict[str, Any]:
    """One value from each pool, in their order. Every seed and every student's identifier depends on this."""
    return {name: pool(rng) if callable(pool) else rng.choice(pool) for name, pool in pools.items()}


@dataclass(frozen=True)
class Kind:
    lecture: int
    title: str
    pose: Callable[..., Question]
    pools: dict[str, Pool]

    @property
    def name(self) -> str:
        return self.pose.__name__

    def draw(self, rng: Random) -> Question:
        while True:
            given = draw_from(self.pools, rng)
            try:
                return replace(_fair(self.pose(**given)), given=given)
            except Unsuitable:
                continue


def _fair(question: Question) -> Question:
    """Refuse numbers on which a slip gives the right answer, or the same wrong one as another slip.

    A question with options may list advice for all of them. Each wrong option keeps the first that it is given.
    """
    slips: dict[str, Response] = {}
    for advice, value in question.slips.items():
        wrong = value if isinstance(value, str | tuple) else (value,)
        if not any(question.agree(wrong, other, 2) for other in (question.key, *slips.values())):
            slips[advice] = wrong
    if not isinstance(question.key, str):
        require(len(slips) == len(question.slips) and all(map(_rounds_well, question.key)))
    return replace(question, slips=slips)


def _rounds_well(value: float) -> bool:
    """Two decimals say next to nothing about 0.012. And 0.13496 shows as 0.135 in a solution, yet rounds to 0.13."""
    return not 1e-9 < abs(value) < 0.05 and num(float(num(value)), 2) == num(value, 2)


def kind(lecture: int, title: str, /, **pools: Pool) -> Callable[[Callable[..., Question]], Kind]:
    """Make a function a kind of question. Each of its arguments is drawn from the pool of the same name."""
    return lambda pose: Kind(lecture, title, pose, pools)


def several(count: int, pool: Sequence[float]) -> Pool:
    """A pool of lists."""
    return lambda rng: rng.choices(pool, k=count)


def tenths(low: float, high: float) -> list[float]:
    """The multiples of 0.1 in a range, without 0. Whole ones are ints, which print without a point.

    >>> tenths(-0.2, 0.1)
    [-0.2, -0.1, 0.1]
    """
    return [k / 10 if k % 10 else k // 10 for k in range(round(10 * low), round(10 * high) + 1) if k]


COEFFICIENTS = tenths(-0.9, -0.2) + tenths(0.2, 0.9)
VARIANCES = (2, 3, 4, 5, 9)  # never 1, which would hide a confusion of σ with σ²
