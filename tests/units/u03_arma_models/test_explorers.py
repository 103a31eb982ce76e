"""The numbers that the explorers of lecture 03 work out for themselves."""

import numpy as np
import pytest

from stad57 import explore
from stad57.units.u03_arma_models.explorers import _ar1_weights, _stationary_ar1


@pytest.mark.parametrize("phi", [-1.2, -0.9, 0.0, 0.8, 1.05])
def test_stationary_solution_obeys_the_recursion_and_is_its_weighted_noise(phi):
    w, offsets = np.random.default_rng(0).standard_normal(1201), np.arange(-600, 601)
    x = _stationary_ar1(phi, w)
    assert x[1:] - phi * x[:-1] == pytest.approx(w[1:])
    assert x[600] == pytest.approx(_ar1_weights(phi, offsets) @ w)
    assert np.sum(_ar1_weights(phi, offsets) ** 2) == pytest.approx(1 / abs(1 - phi**2))


def test_ma2_names_the_twin():
    assert "θ₁ = 0.5, θ₂ = 0 and σ² = 4" in explore.ma2(2.0, 0.0).screen.verdict


def test_dragging_moves_both_sliders():
    ma2, cancelling = explore.ma2(), explore.cancelling_roots()
    ma2.screen.pointer = [0.5, 0.75]
    cancelling.screen.pointer = [0.75, 0.25]
    assert ma2.values == {"theta1": 0, "theta2": 0.65}
    assert cancelling.values == {"phi": 0.5, "theta": -0.5} and "cancel: Xₜ = Wₜ" in cancelling.screen.verdict
