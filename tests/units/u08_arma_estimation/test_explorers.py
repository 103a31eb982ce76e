"""The numbers that the scenes of lecture 08 work out for themselves."""

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal

from stad57 import ARMA, acf, load
from stad57.explore.panels import noise
from stad57.units.u08_arma_estimation.explorers import GRID, _descent, _first_correlations, _parabola, arma11_surface

VARVE = np.diff(np.log(load("varve").to_numpy()))


@pytest.mark.parametrize("theta", [-1.0, 0.0, 0.6])
def test_first_correlations_are_those_of_the_samples(theta):
    w = noise(26, 2000)[:, :5]
    samples = (w[1:] + theta * w[:-1]).T
    assert _first_correlations(theta, 25)[:5] == pytest.approx([acf(x, 1)[1] for x in samples])


def test_surface_is_the_joint_normal_density():
    x = ARMA([0.6], [0.4], 3).simulate(30, seed=2)
    surface, constant = arma11_surface(x), -15 * (np.log(2 * np.pi / 30) + 1)
    for row, column in [(0, 0), (199, 199), (140, 160), (20, 179), (100, 3)]:
        shape = toeplitz(ARMA([GRID[column]], [GRID[row]]).acvf(29))
        sigma2 = x @ np.linalg.solve(shape, x) / 30
        assert surface[row, column] + constant == pytest.approx(multivariate_normal(cov=sigma2 * shape).logpdf(x))


@pytest.mark.parametrize("theta", [-0.9, -0.5, 0.3])
def test_parabola_has_the_slope_and_curvature_of_the_valley(theta):
    h = 1e-4
    left, middle, right = (np.sum(ARMA(theta=[theta + d]).residuals(VARVE) ** 2) for d in (-h, 0, h))
    expected = middle, (right - left) / (2 * h), (left - 2 * middle + right) / h**2
    assert _parabola(VARVE, theta, "Newton–Raphson") == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("method", ["Newton–Raphson", "Gauss–Newton"])
def test_every_start_stays_in_view_and_reaches_the_estimate_that_r_gives(method):
    for start in np.linspace(-0.95, 0.3, 26):
        guesses = _descent(VARVE, start, 15, method)
        assert min(guesses) > -1 and max(guesses) < 0.5
        assert guesses[-1] == pytest.approx(-0.7724, abs=1e-4)
