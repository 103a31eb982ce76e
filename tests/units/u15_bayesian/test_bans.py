"""Assignment 15 refuses the ready-made versions in SciPy and pandas."""

from scipy import stats

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused(
        "spline_log_marginal",
        lambda x, tau, sigma: stats.multivariate_normal(cov=tau**2).logpdf(x[0]),
        "multivariate_normal",
    )
