"""Assignment 03 refuses the ready-made versions in SciPy and pandas."""

from scipy import signal

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused(
        "psi_weights", lambda phi, theta, m: signal.dimpulse(([1, *theta], [1, *-phi], 1), n=m + 1)[1], "dimpulse"
    )
    assert_refused("pi_weights", lambda phi, theta, m: signal.dlti([1, *-phi], [1, *theta]).impulse(n=m + 1)[1], "dlti")
