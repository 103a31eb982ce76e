"""Assignment 10 refuses the ready-made versions in SciPy and pandas."""

from scipy import signal

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused(
        "arima_psi", lambda phi, d, theta, m: signal.dimpulse(([1, *theta], [1, *-phi], 1), n=m + 1), "dimpulse"
    )
