"""Find the pairs whose answers agree in ways that the rest of the class's do not.

Each answer gives a pair some evidence, on the scale of −log(chance). A pair is listed when the sum is more than the
number of pairs in the class would lead one to expect.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .phrases import Phrase, phrases

ALIKE = 0.7  # the share of phrases that two answers must have in common; for prose, of the shorter one's
SLACK = 0.1  # a third answer that is this much less alike still shows that the pair's is a usual one
SHORT = 12  # phrases: answers with fewer in common say nothing
LONG = 80  # phrases: code that shares more rare ones than this says more with each
PER_CODE_PHRASE, PER_PROSE_PHRASE = 0.15, 0.5
OVERLAP = 6  # about how many phrases one choice of words shows in
MARGIN = 7.0  # by how much the evidence must exceed log(number of pairs)


class Place(NamedTuple):
    """Where an answer is: its cell's ID, or nothing for the cells that a student added."""

    tag: str
    is_code: bool


@dataclass(frozen=True)
class Pair:
    """Two students, and for each answer that is alike, the share of its phrases that they have in common."""

    first: str
    second: str
    evidence: float
    shares: dict[Place, float]


def alike_pairs(work: Mapping[str, Mapping[Place, str]], given: Collection[str] = ()) -> list[Pair]:
    """The pairs to look at, the most alike first. Nothing that is in a `given` text counts."""
    students = sorted(work)
    if (n := len(students)) < 2:
        return []
    known = {kind: frozenset().union(*(phrases(text, kind) for text in given)) for kind in (False, True)}
    total, shares = np.zeros((n, n)), {}
    for place in dict.fromkeys(place for answers in work.values() for place in answers):
        own = [phrases(work[student].get(place, ""), place.is_code) - known[place.is_code] for student in students]
        evidence, share = _compare(own, place.is_code)
        total += evidence
        shares[place] = sparse.dok_array(np.where(evidence > 0, share, 0))
    listed = np.argwhere(np.triu(total, 1) >= math.log(n * (n - 1) / 2) + MARGIN)
    pairs = [
        Pair(students[i], students[j], total[i, j], {at: share[i, j] for at, share in shares.items() if share[i, j]})
        for i, j in listed
    ]
    return sorted(pairs, key=lambda pair: -pair.evidence)


def _compare(answers: Sequence[frozenset[Phrase]], is_code: bool) -> tuple[np.ndarray, np.ndarray]:
    """For every pair of answers to one question: the evidence, and the share of phrases in common."""
    n, has = len(answers), _incidence(answers)
    few = max(min(4, n // 2), 2, n // 40)  # so that a small ring of copies does not pass for the usual answer
    common, users = (has @ has.T).toarray(), has.sum(axis=0)
    sizes, writers = np.maximum(common.diagonal(), 1), max(sum(map(bool, answers)), 2)
    share = 2 * common / np.add.outer(sizes, sizes) if is_code else common / np.minimum.outer(sizes, sizes)
    # For each pair, how many classmates come about as close to one of the two.
    near = np.array([n - 1 - np.searchsorted(np.sort(row), row - SLACK) for row in share])
    crowd = np.clip(np.maximum(near, near.T), 1, writers - 1)

    def weighed(weights: np.ndarray) -> np.ndarray:
        return (has @ sparse.diags_array(weights, dtype=float) @ has.T).toarray()

    if is_code:
        evidence = np.log((writers - 1) / crowd) + PER_CODE_PHRASE * np.maximum(weighed(users <= few) - LONG, 0)
    else:  # a choice of words shows in several overlapping phrases, which must not each count it in full
        rarity = np.log(n / np.maximum(users - 1, 1)) / OVERLAP
        evidence = weighed(np.minimum(rarity, PER_PROSE_PHRASE)) * (crowd < few)
    return np.where((share >= ALIKE) & (common >= SHORT), evidence, 0), share


def _incidence(answers: Sequence[frozenset[Phrase]]) -> sparse.csr_array:
    """A row for each answer, with a 1 in the column of each of its phrases."""
    numbers: dict[Phrase, int] = {}
    columns = [numbers.setdefault(phrase, len(numbers)) for answer in answers for phrase in answer]
    starts = np.cumsum([0, *map(len, answers)])
    return sparse.csr_array((np.ones(len(columns)), columns, starts), shape=(len(answers), len(numbers) + 1))
