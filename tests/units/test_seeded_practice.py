"""A seed poses the questions that it always has, so that an exam can be printed again."""

import json
from hashlib import sha256
from pathlib import Path
from random import Random

import pytest

from stad57.questions.catalogue import all_kinds

PINNED = json.loads(Path(__file__).with_name("seeded_practice.json").read_text(encoding="utf-8"))


def digest(kind):
    """Of the numbers, wording and worked solutions of the first five seeds."""
    questions = [kind.draw(Random(seed)) for seed in range(5)]
    posed = [(q.given, q.text, list(q.steps), list(q.slips), list(q.options)) for q in questions]
    return sha256(repr(posed).encode()).hexdigest()[:12]


@pytest.mark.parametrize("name", PINNED)
def test_a_seed_poses_what_was_released(name):
    (kind,) = [kind for kind in all_kinds() if kind.name == name]
    assert digest(kind) == PINNED[name]
