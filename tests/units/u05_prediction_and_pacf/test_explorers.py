"""The numbers that the explorers of lecture 05 work out for themselves."""

import numpy as np
import pytest

from stad57 import ARMA, durbin_levinson
from stad57.units.u05_prediction_and_pacf.explorers import end_residuals


@pytest.mark.parametrize("h", [1, 2, 4])
def test_the_two_residuals_correlate_as_the_pacf_says(h):
    model = ARMA([0.6], [0.8])
    pair = end_residuals(model.simulate(100_000, seed=1), durbin_levinson(model.acvf(h)).coef[h - 1])
    assert np.corrcoef(*pair)[0, 1] == pytest.approx(model.pacf(h)[h], abs=0.015)
