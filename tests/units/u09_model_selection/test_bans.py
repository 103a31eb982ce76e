"""Assignment 09 refuses the ready-made versions in SciPy and pandas."""

from scipy import stats

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused("jarque_bera_test", lambda x: stats.jarque_bera(x), "jarque_bera")
    assert_refused("jarque_bera_test", lambda x: stats.skew(x), "skew")
    assert_refused("jarque_bera_test", lambda x: stats.kurtosis(x), "kurtosis")
    assert_refused("jarque_bera_test", lambda x: stats.describe(x), "describe")
