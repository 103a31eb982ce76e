"""The numbers that lecture 14's explorers work out for themselves."""

import numpy as np
import pytest
from scipy.stats import linregress, norm

from stad57.units.u14_cointegration.explorers import SIZES, _correcting, _unrelated, _verdict


def rates(phi):
    return np.mean(np.abs(_unrelated(phi)[1]) > 1.96, axis=1)


def test_t_statistics_are_those_of_the_pairs_shown():
    paths, t = _unrelated(1.0)
    for row, n in enumerate(SIZES):
        fit = linregress(*paths[:n, :, 3].T)
        assert t[row, 3] == pytest.approx(fit.slope / fit.stderr)


@pytest.mark.parametrize("phi", [0.0, 0.5, 0.9])
def test_stationary_rates_settle_at_their_limit(phi):
    inflation = np.sqrt((1 + phi**2) / (1 - phi**2))
    assert rates(phi)[-1] == pytest.approx(2 * norm.sf(1.96 / inflation), abs=0.04)


def test_random_walk_rates_climb_as_the_lecture_says():
    assert (np.diff(rates(1.0)) > 0).all()
    assert rates(1.0)[[0, -1]].round(2).tolist() == [0.54, 0.93]


@pytest.mark.parametrize("alpha1", [-1.2, -1.0, -0.2, 0.0, 0.4])
@pytest.mark.parametrize("alpha2", [-0.2, 0.0, 0.1, 1.0])
def test_cointegrated_exactly_when_the_other_eigenvalue_is_inside(alpha1, alpha2):
    inside = np.abs(_correcting(alpha1, alpha2).eigenvalues).min() < 1 - 1e-6
    assert ("Cointegrated" in _verdict(alpha1, alpha2)) == inside
