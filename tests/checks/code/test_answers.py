"""Answers written from the assignments' statements alone, in many styles, as a check that the marks are fair.

Each module in `answers/` lists RIGHT as (problem, function), and WRONG as (problem, function, words of the reply).
"""

from importlib import import_module
from pathlib import Path

import pytest

from stad57 import check
from stad57.checks.reply import CheckFailed

MODULES = [
    import_module(f"tests.checks.code.answers.{p.stem}") for p in sorted(Path(__file__).parent.glob("answers/*.py"))
]


@pytest.mark.parametrize("problem, answer", [entry for module in MODULES for entry in module.RIGHT])
def test_a_right_answer_passes(problem, answer):
    assert check(answer, problem) is check(answer, problem, seed=1) is None


@pytest.mark.parametrize("problem, answer, words", [entry for module in MODULES for entry in module.WRONG])
def test_a_wrong_answer_gets_a_useful_reply(problem, answer, words):
    with pytest.raises(CheckFailed) as caught:
        check(answer, problem)
    assert words in str(caught.value)
