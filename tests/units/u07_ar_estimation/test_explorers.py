"""The numbers that the explorers of lecture 07 work out for themselves."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from stad57 import ARMA, explore
from stad57.explore.panels import ar1_paths, noise
from stad57.units.u07_ar_estimation.explorers import show_logliks


@pytest.mark.parametrize("phi", [-0.9, 0, 0.6])
def test_paths_have_the_stationary_covariances_from_the_first_value(phi):
    weights = ar1_paths(phi, np.eye(5))  # of each shock, in each value
    assert (weights @ weights.T)[[0, -1]] == pytest.approx(np.array([gamma := ARMA([phi]).acvf(4), gamma[::-1]]))


def test_a_peak_off_the_chart_is_owned_up_to_and_not_moved_to_the_edge():
    x, ax = ar1_paths(-0.98, noise(10, 1, seed=11)), Figure().subplots()
    show_logliks(ax, x, np.array([-1.25, 0]))
    least, at_edge = np.linalg.lstsq(x[:-1], x[1:])[1][0], np.sum((x[1:] + 1.25 * x[:-1]) ** 2)
    assert ax.lines[1].get_ydata()[0] == pytest.approx(-9 / 2 * np.log(at_edge / least))
    assert "off the chart" in explore.ar1_likelihood(-0.98, 10, 11).screen.verdict
