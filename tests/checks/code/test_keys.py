"""The right answers for a plain `check` are worked out once. Those for a hidden seed are never kept."""

import numpy as np

from stad57.checks.code.checker import key_for
from stad57.checks.problem import Problem


def doubling(calls):
    def twice(x):
        calls.append(x)
        return 2 * x

    return Problem(twice, "2x", lambda rng: [(rng.normal(size=3),)], hints=[], mistakes=[])


def test_only_the_usual_key_is_kept():
    problem = doubling(calls := [])
    for seed, total in [(0, 1), (0, 1), (7, 2), (7, 3)]:
        assert np.array_equal(key_for(problem, seed).expected[0], 2 * np.random.default_rng(seed).normal(size=3))
        assert len(calls) == total


def test_a_check_that_spoils_its_cases_does_not_spoil_the_next():
    problem = doubling([])
    key_for(problem, 0).cases[0][0][:] = 0
    assert key_for(problem, 0).cases[0][0].all()
