"""Every kind of question. Those in a unit's `questions.py` and `formula_questions.py` are found by looking."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from random import Random

from ..core.arguments import as_count
from ..core.discovery import UNITS, unit_modules
from .question import Kind

LECTURES = range(1, 16)  # the core of the course. Later lectures are further topics


@cache
def kinds_in(module: str) -> tuple[Kind, ...]:
    """Those in each unit's module of this name."""
    return tuple(value for found in unit_modules(module) for value in vars(found).values() if isinstance(value, Kind))


@cache
def all_kinds() -> tuple[Kind, ...]:
    """In the order of the course."""
    return tuple(sorted(kinds_in("questions") + kinds_in("formula_questions"), key=lambda kind: kind.lecture))


def as_lecture(value: int) -> int:
    return as_count(value, "lecture", low=1, high=all_kinds()[-1].lecture)


def kinds_of(lecture: int) -> list[Kind]:
    return [kind for kind in all_kinds() if kind.lecture == lecture]


def seeded(deck: Sequence[Kind]) -> list[Kind]:
    """The part of a deck that a seed shuffles, in a fixed order, so that adding a kind changes no seed's questions.

    That is the kinds in `seeded_kinds.txt`. A deck with none of them, such as a further topic's, is used whole.
    """
    names = re.sub("#.*", "", files(UNITS).joinpath("seeded_kinds.txt").read_text(encoding="utf-8")).split()
    by_name = {kind.name: kind for kind in deck}
    return [by_name[name] for name in names if name in by_name] or list(deck)


def generator(seed: int) -> Random:
    return Random(as_count(seed, "seed", high=10**15))


def deal(deck: Sequence[Kind], rng: Random) -> Iterator[Kind]:
    """Kinds without end, in a random order that goes through them all before any returns."""
    while True:
        yield from rng.sample(deck, len(deck))
