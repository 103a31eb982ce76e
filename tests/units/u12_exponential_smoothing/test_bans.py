"""Assignment 12 refuses the ready-made versions in SciPy and pandas."""

import pandas as pd

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused("smoothed_levels", lambda x, alpha: pd.Series(x).ewm(alpha=alpha, adjust=False).mean(), "ewm")
