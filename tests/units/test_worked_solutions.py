"""The arithmetic in the worked solutions of the problems that are done by hand."""

import pytest

from tests.questions.test_kinds import calculate, equations
from tests.units.printed import EXERCISES


@pytest.mark.parametrize("name", [name for name, exercise in EXERCISES.items() if exercise.skill == "hand"])
def test_the_arithmetic_shown_is_true(name):
    for student in "abcdefghij":
        for left, right in equations(EXERCISES[name].task(student)):
            places = 2 if len(right.partition(".")[2]) == 2 else 3  # some results are rounded to two
            assert calculate(left) == pytest.approx(calculate(right), rel=1e-3, abs=0.6 * 10**-places), (left, right)
