"""Further advice replaces only a general reply: it changes no mark and no draw."""

import numpy as np
import pytest

from stad57.checks.exercises.advised import Advised
from stad57.checks.exercises.exercise import all_exercises
from stad57.checks.exercises.parts import CLOSE, NOT_THE_VALUE, Number, Slip

SLIPS = [Slip("doubled", "Halve it.", 4.0)]
ALSO = [Slip(name, name, answer) for name, answer in {"same": 2.0, "taken": 4.0, "near": 2.015, "far": 7.0}.items()]


def test_marks_and_known_slips_are_those_of_a_plain_number():
    plain, advised = Number("", 2.0, SLIPS), Advised("", 2.0, SLIPS, also=ALSO, method="Add them.")
    assert plain.is_fair() and advised.is_fair()
    for answer in [*np.arange(-3, 8, 0.002), "two", None]:
        before, after = plain.judge(answer), advised.judge(answer)
        assert after == before or before.advice in (CLOSE, NOT_THE_VALUE) and after.share == 0


def test_the_replies():
    judge = Advised("", 2.0, SLIPS, also=ALSO, method="Add them.").judge
    replies = [judge(answer).advice for answer in (7.001, "2.015", 2.009, 5)]
    assert replies == ["far", "near", CLOSE, "That is not the value. Add them."]
    assert Advised("", 2.0, also=ALSO).judge(5).advice == NOT_THE_VALUE


@pytest.mark.parametrize("student", ["ada", "1001234567", "noor"])
def test_a_wrong_limit_or_standard_error_is_explained(student):
    task = all_exercises()["yule_walker_by_hand"].task(student)
    phi1, upper, judge = task.key["phi1"], task.key["upper"], task.parts["upper"].judge
    assert judge(round(2 * phi1 - upper, 3)).mistake == "lower limit"
    assert "1.96 standard errors above" in judge(99).advice

    task = all_exercises()["gls_by_hand"].task(student)
    S, se, judge = task.key["S"], task.key["se"], task.parts["se"].judge
    assert judge(round(se**2 * S / S**0.5, 3)).mistake == "σ² for σ"
    assert "divided by it" in judge(99).advice
