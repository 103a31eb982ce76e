"""Assignment 08 refuses the ready-made versions in SciPy and pandas."""

from scipy import linalg, stats

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused(
        "exact_loglik", lambda x, g: stats.multivariate_normal(cov=linalg.toeplitz(g)).logpdf(x), "multivariate_normal"
    )
    assert_refused(
        "exact_loglik", lambda x, g: stats.multivariate_normal.logpdf(x, cov=linalg.toeplitz(g)), "multivariate_normal"
    )
