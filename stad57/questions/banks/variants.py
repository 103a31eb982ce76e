"""Which kinds go into a bank, and the variants of each."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from random import Random

from ..catalogue import all_kinds, as_lecture
from ..question import Kind, Question

Bank = list[tuple[Kind, list[Question]]]
PATIENCE = 200  # repeats in a row, after which a kind is taken to have no more variants


def chosen_kinds(words: Iterable[str]) -> list[Kind]:
    """In the order of the course. Each word is a lecture, a range of lectures, or the name of a kind.

    >>> [kind.lecture for kind in chosen_kinds(["yule_walker", "box_cox"])]
    [2, 7]
    """
    names = {name for word in words for name in _names(word)}
    return [kind for kind in all_kinds() if kind.name in names]


def _names(word: str) -> list[str]:
    if span := re.fullmatch(r"([0-9]{1,9})(?:[-–]([0-9]{1,9}))?", word):
        first, last = sorted(as_lecture(int(end)) for end in span.groups(span[1]))
        return [kind.name for kind in all_kinds() if first <= kind.lecture <= last]
    known = [kind.name for kind in all_kinds()]
    if word not in known:
        guess = "".join(f" Did you mean {name}?" for name in get_close_matches(word, known, 1))
        raise ValueError(f"{word!r} is not a lecture (07), a range (01-07) or a kind that --list shows.{guess}")
    return [word]


def variants(kind: Kind, count: int, seed: int) -> list[Question]:
    """`count` questions that all read differently, or as many as there are. Other kinds in the bank change nothing."""
    rng = Random(f"quiz {seed} {kind.name}")
    found: dict[object, Question] = {}
    repeats = 0
    while len(found) < count and repeats < PATIENCE:
        question = kind.draw(rng)
        repeats = 0 if found.setdefault(_as_read(question), question) is question else repeats + 1
    return list(found.values())


def _as_read(question: Question) -> object:
    asked = getattr(question, "wanted", None) if isinstance(question.answer, str) else tuple(question.answer)
    return question.text, asked, None if question.sample is None else question.sample.tobytes()
