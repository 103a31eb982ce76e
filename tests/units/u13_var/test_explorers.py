"""The numbers that lecture 13's explorers work out for themselves."""

import numpy as np
import pytest

from stad57 import ccf, explore
from stad57.explore.panels import noise
from stad57.units.u13_var.explorers import _eigenvalues, _lead_pair, _verdict


@pytest.mark.parametrize(("lead", "r", "phi"), [(5, 0.8, 0.0), (-12, -0.6, 0.7), (0, 0.0, 0.5)])
def test_a_long_pair_has_the_ccf_that_is_drawn(lead, r, phi):
    sample = ccf(*_lead_pair(lead, r, phi, noise(100_000, 2)), 20)
    np.testing.assert_allclose(sample, r * phi ** np.abs(sample.index.to_numpy() + lead), atol=0.025)


def test_the_pair_never_leaves_its_panel():
    shocks = noise(224, 2, seed=13)
    grid = [(d, r / 10, phi / 20) for d in range(-12, 13) for r in range(-10, 11) for phi in range(0, 20, 3)]
    assert max(np.abs(_lead_pair(*setting, shocks))[:, :80].max() for setting in grid) < 4.5


def test_memory_breaks_the_band_as_the_lecture_says():
    assert "band: 33 of 41" in explore.lead_and_ccf(r=0.0, phi=0.9).screen.verdict
    assert "band: 1 of 41" in explore.lead_and_ccf(r=0.0, phi=0.0).screen.verdict


def test_eigenvalues_have_the_trace_and_determinant():
    for phi in noise(50, 2, 2):
        values = _eigenvalues(phi)
        np.testing.assert_allclose([values.sum(), values.prod()], [np.trace(phi), np.linalg.det(phi)], atol=1e-9)


@pytest.mark.parametrize(
    ("feedback", "words"),
    [(0.15, "Stable"), (0.2, "never fade"), (0.25, "explosive"), (-0.75, "Stable"), (-0.8, "never fade")],
)
def test_verdict_at_the_edges_of_stability(feedback, words):
    assert words in _verdict(np.array([[0.6, feedback], [0.8, 0.6]]))
