"""The numbers that the explorers of lecture 06 work out for themselves."""

import re

import numpy as np
import pytest
from scipy.linalg import toeplitz

from stad57 import ARMA, durbin_levinson, explore
from stad57.units.u06_forecasting.explorers import ma1_errors


@pytest.mark.parametrize("theta", [-1.05, -1, -0.6, 0, 0.95])
def test_ma1_errors_match_the_covariance_matrix(theta):
    gamma = ARMA(theta=[theta]).acvf(12)
    exact, truncated = ma1_errors(theta, 12)
    assert exact == pytest.approx(durbin_levinson(gamma).mse[1:])
    for n in (1, 5, 12):
        error_weights = (-theta) ** np.arange(n + 1)
        assert truncated[n - 1] == pytest.approx(error_weights @ toeplitz(gamma[: n + 1]) @ error_weights)


def coverage(**settings):
    return [float(share) for share in re.findall(r"([\d.]+)%", explore.forecast_fan(**settings).screen.verdict)]


def test_the_fan_covers_as_it_should():
    assert coverage(phi=0.0, theta=0.0) == pytest.approx([95, 100 * 0.95**20], abs=3)
    assert coverage(phi=0.9, theta=0.6, level=80)[0] == pytest.approx(80, abs=2)
    assert coverage(phi=0.9, intervals="Bonferroni")[1] > 95
