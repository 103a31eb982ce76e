"""What is shown of a number does not depend on its last bits, which vary with the processor."""

from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pytest

from stad57 import ARMA, best_linear_predictor
from stad57.core.tables import number
from stad57.questions.formulas import num
from stad57.theory.notation import signed_sum


@pytest.mark.parametrize("show", [number, num, lambda value: signed_sum([(value, "")])])
def test_a_half_rounds_away_from_zero_whatever_its_last_bits(show):
    for digits in np.random.default_rng(0).integers(1000, 9999, 200):
        for half in (Decimal(f"0.{digits}5"), Decimal(f"-0.{digits}5")):
            shown = {show(float(half) * (1 + bits * 2.0**-52)) for bits in (-100, -1, 0, 1, 100)}
            assert {Decimal(text) for text in shown} == {half.quantize(Decimal("0.0001"), ROUND_HALF_UP)}


def test_other_numbers_keep_their_digits():
    values = (987654321.1231, 0.178749999, -0.0, np.inf, 3e-20)
    assert [number(value) for value in values] == ["987654321.123", "0.1787", "0", "inf", "3e-20"]


def test_rounding_error_is_shown_as_zero():
    weights = repr(best_linear_predictor(ARMA([0.7]).acvf(6))).splitlines()[2:-1]
    assert [line.split()[-1] for line in weights] == ["0.7000", *"00000"]
    assert ARMA([0.5, -2e-17]).equation == ARMA([0.5]).equation
    assert repr(ARMA([0.1, 0.3]).forecast([-1.0, 3.0])).splitlines()[-1].split()[1] == "0"


def test_a_small_scale_is_not_taken_for_rounding_error():
    assert "5e-21" in repr(ARMA([0.5], sigma2=1e-40).forecast([0.0, 1e-20]))
