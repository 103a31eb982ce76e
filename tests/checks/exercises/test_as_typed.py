"""Honest working earns full marks however loosely it is typed, and a dressed-up result earns none."""

from pathlib import Path

import pytest

from stad57.checks.exercises.exercise import all_exercises

ANSWERS = Path(__file__).with_name("as_typed.txt").read_text(encoding="utf-8").split("\n\n")[1:]


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer.split()[0])
def test_a_typed_derivation_gets_its_fair_share(answer):
    name, share, text = answer.split(maxsplit=2)
    verdict = all_exercises()[name].task("").parts.judge(text)
    assert verdict.share == int(share), verdict.advice
