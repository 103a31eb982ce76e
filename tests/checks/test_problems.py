"""Every problem: its reference passes, and each known mistake fails with its own message."""

import numpy as np
import pytest

from stad57 import check
from stad57.checks.code.trial import lend
from stad57.checks.problem import all_problems, problem_sets
from stad57.checks.reply import CheckFailed
from tests.course import LABS, read

PROBLEMS = all_problems()
each_problem = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=list(PROBLEMS))


def test_names_are_unique():
    assert len(PROBLEMS) == sum(map(len, problem_sets()))


def test_problems_and_assignments_match():
    ids = [cell.metadata.nbgrader.grade_id for path in LABS for cell in read(path).cells]
    assert sorted(name.removesuffix("-test") for name in ids if name.endswith("-test")) == sorted(
        set(PROBLEMS) - {"monthly_changes"}  # the warm-up in lecture 00
    )


@each_problem
def test_has_hints_and_named_mistakes(problem):
    assert len(problem.hints) >= 2
    assert len({mistake.name for mistake in problem.mistakes}) == len(problem.mistakes) >= 3


@each_problem
@pytest.mark.filterwarnings("error")
def test_reference_answers_every_case(problem):
    for seed in range(4):
        cases = list(problem.cases(np.random.default_rng(seed)))
        assert len(cases) >= 3
        assert all(problem.reference(*case) is not None for case in cases)
    check(lend(problem.reference), problem.name)


@each_problem
def test_each_mistake_is_named(problem):
    for mistake in problem.mistakes:
        with pytest.raises(CheckFailed) as caught:
            check(lend(mistake.function), problem.name)
        assert caught.value.mistake == mistake.name and mistake.advice in str(caught.value), str(caught.value)


@each_problem
def test_borrowing_the_reference_is_refused(problem):
    with pytest.raises(CheckFailed, match="hands the work"):
        check(lambda *args: problem.reference(*args), problem.name)
