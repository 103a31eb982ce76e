"""Every kind of question. Those in a unit's `questions.py` are found without being registered."""

from collections.abc import Iterator, Sequence
from functools import cache
from random import Random

from ..core.arguments import as_count
from ..core.discovery import unit_modules
from .question import Kind

LECTURES = range(1, 16)  # what a mock exam covers unless it is told otherwise


@cache
def all_kinds() -> tuple[Kind, ...]:
    """In the order of the course."""
    modules = unit_modules("questions")
    found = (value for module in modules for value in vars(module).values() if isinstance(value, Kind))
    return tuple(sorted(found, key=lambda kind: kind.lecture))


def as_lecture(value: int) -> int:
    return as_count(value, "lecture", low=1, high=all_kinds()[-1].lecture)


def kinds_of(lecture: int) -> list[Kind]:
    return [kind for kind in all_kinds() if kind.lecture == lecture]


def generator(seed: int) -> Random:
    return Random(as_count(seed, "seed", high=10**15))


def deal(deck: Sequence[Kind], rng: Random) -> Iterator[Kind]:
    """Kinds without end, in a random order that goes through them all before any returns."""
    while True:
        yield from rng.sample(deck, len(deck))
