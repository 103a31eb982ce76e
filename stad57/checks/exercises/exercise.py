"""What an exercise is, how one student's numbers are drawn, and how an exercise is found by name."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib import import_module
from random import Random
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd

from ...core.discovery import content_modules, content_sources, own_modules
from ...questions.question import Pool, Unsuitable, draw_from, require
from ...theory.arma import ARMA
from .parts import Part

IDENTIFIER = "student_id"  # the variable at the top of a problem set
MOST_DRAWS = 500


@dataclass(frozen=True)
class Task:
    """An exercise as one student gets it. Every text may hold LaTeX between dollar signs, and `code` in backticks.

    text      The question, with this student's numbers. A new line starts a paragraph.
    parts     What is asked for, by the name under which it is answered; or one part, which is the whole answer.
    steps     The worked solution, shown once the exercise is passed.
    figure    Draws a picture to read.
    printout  Output of R to read.
    series    Data to analyse, which `my_series` hands over.
    """

    text: str
    parts: Mapping[str, Part] | Part
    steps: Sequence[str]
    figure: Callable[[], Any] | None = None
    printout: str = ""
    series: pd.Series | pd.DataFrame | None = None

    @property
    def named_parts(self) -> Mapping[str, Part]:
        return {"": self.parts} if isinstance(self.parts, Part) else self.parts

    @property
    def key(self) -> Any:
        """A right answer."""
        return self.parts.key if isinstance(self.parts, Part) else {k: part.key for k, part in self.parts.items()}


@dataclass(frozen=True, eq=False)
class Exercise:
    """One problem of a problem set. It takes its name from the variable or function that holds it in its module.

    `skill` is "derive", "prove", "hand", "read" or "analyse". Derivations are the same for everyone.
    """

    skill: str
    hints: Sequence[str]
    pose: Callable[[Random], Task]
    name: str = ""

    @property
    def is_personal(self) -> bool:
        return self.skill != "derive"

    @lru_cache(maxsize=32)  # noqa: B019  (exercises live as long as the program)
    def task(self, identifier: str) -> Task:
        """The task for this student. Numbers are drawn until every part is fair, so that all are equally hard."""
        rng = Random(f"{self.name} {identifier}")
        for _ in range(MOST_DRAWS):
            try:
                task = self.pose(rng)
                for part in task.named_parts.values():
                    part.shuffle(rng)
                    require(not self.is_personal or part.is_fair())
                return task
            except Unsuitable:
                continue
        raise RuntimeError(f"{self.name} found no fair numbers in {MOST_DRAWS} draws. Do two slips give one answer?")


def drawn(skill: str, hints: Sequence[str], **pools: Pool) -> Callable[[Callable[..., Task]], Exercise]:
    """Make a function an exercise. Each of its arguments is drawn from the pool of the same name."""
    return lambda pose: Exercise(skill, hints, lambda rng: pose(**draw_from(pools, rng)))


def simulate(model: ARMA, n: int, seed: int) -> pd.Series:
    """A path numbered from 1, rounded so that it is the same on the student's machine and on the marker's."""
    return pd.Series(np.round(model.simulate(n, seed), 3), pd.RangeIndex(1, n + 1), name="x")


def tidy_identifier(typed: Any) -> str:
    """Case, spaces and punctuation make no difference. The result is empty if nothing usable was typed."""
    if not isinstance(typed, str | int) or isinstance(typed, int) and abs(typed) > 10**80:
        return ""
    return re.sub(r"\W", "", unicodedata.normalize("NFKC", str(typed)[:80])).casefold()


def exercise_sets() -> list[dict[str, Exercise]]:
    """The exercises of each problem set in turn."""
    return list(filter(None, map(_exercises_in, content_modules("problem_set"))))


def all_exercises() -> Mapping[str, Exercise]:
    """Every exercise, by its name."""
    return _Catalogue()


class _Catalogue(Mapping[str, Exercise]):
    """Loading every problem set takes a second, so a look-up loads only the one whose text defines the name."""

    def __getitem__(self, name: str) -> Exercise:
        likely = [module for module, source in content_sources("problem_set").items() if name in source.defined]
        modules = map(import_module, [*likely, *own_modules()])
        return {key: found for module in modules for key, found in _exercises_in(module).items()}[name]

    def __iter__(self) -> Iterator[str]:
        return iter({name: None for exercises in exercise_sets() for name in exercises})

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _exercises_in(module: ModuleType) -> dict[str, Exercise]:
    return {name: _named(value, name) for name, value in vars(module).items() if isinstance(value, Exercise)}


@cache
def _named(exercise: Exercise, name: str) -> Exercise:
    return replace(exercise, name=name)
