"""Assignment 13 refuses the ready-made versions in SciPy and pandas."""

from scipy import linalg

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused(
        "follower_covariances",
        lambda a, b, d, r: linalg.solve_discrete_lyapunov([[a, 0], [b, d]], [[1, r], [r, 1]]).flat[[0, 1, 3]],
        "solve_discrete_lyapunov",
    )
