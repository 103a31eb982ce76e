"""The moments that the stationarity explorers draw, against the paths that they draw."""

import numpy as np
import pytest

from stad57 import explore


@pytest.mark.parametrize("process", ["white noise", "MA(1)", "AR(1)", "random walk", "line plus noise"])
@pytest.mark.parametrize("coefficient", [-0.9, 0.5])
def test_true_moments_match_the_paths(process, coefficient, monkeypatch):
    explorer = explore.many_paths(process, 0.0, paths=1000)
    drawn = []
    for ax in explorer.board.figure.axes:
        if ax.get_title("left") in ("Mean", "Variance"):
            monkeypatch.setattr(ax, "plot", lambda time, values, *style, **options: drawn.append(values))
    explorer.set(coefficient=coefficient)
    mean, sample_mean, variance, sample_variance = drawn
    assert np.all(np.abs(sample_mean - mean) < 4 * np.sqrt(variance / 1000))
    assert sample_variance == pytest.approx(variance, rel=4 * np.sqrt(2 / 1000))


@pytest.mark.parametrize(
    ("process", "coefficient", "words"),
    [
        ("random walk", 0.0, "Not stationary: time changes the variance."),
        ("random walk", 0.2, "Not stationary: time changes the mean and the variance."),
        ("line plus noise", 0.2, "Not stationary: time changes the mean."),
        ("line plus noise", 0.0, "Stationary"),
        ("AR(1)", 0.9, "Stationary: at every time the mean is 0 and the variance 5.26."),
    ],
)
def test_verdict_names_what_moves(process, coefficient, words):
    assert explore.many_paths(process, coefficient).screen.verdict.startswith(words)


def test_only_a_unit_root_has_no_true_acf():
    assert "no true one" in explore.acf_as_n_grows("AR(1)", 1.0).screen.verdict
    assert "largest gap" in explore.acf_as_n_grows("MA(1)", 1.0).screen.verdict
