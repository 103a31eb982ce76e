"""The numbers that the explorers of lecture 04 work out for themselves."""

import numpy as np
import pytest

from stad57 import ARMA
from stad57.units.u04_arma_acf.explorers import _shape, _with_roots


@pytest.mark.parametrize(("modulus", "angle"), [(1.02, 1), (1.1, 30), (2.0, 90), (1.5, 179)])
def test_roots_are_where_the_sliders_put_them(modulus, angle):
    z = np.roots(_with_roots(modulus, angle).ar_polynomial[::-1])
    assert np.abs(z) == pytest.approx([modulus] * 2)
    assert sorted(np.degrees(np.angle(z))) == pytest.approx([-angle, angle])


def test_shape_is_that_of_the_reduced_model():
    assert _shape(ARMA([-0.5, 0], [0, -0.25])).startswith("A factor cancels from the ACF. MA(1)")
    assert "White noise" in _shape(ARMA([0.8], [-1.25]))
    assert _shape(ARMA([0.5, 0], [0, 0])).startswith("AR(1)")
