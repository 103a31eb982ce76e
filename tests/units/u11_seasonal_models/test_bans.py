"""Assignment 11 refuses the ready-made versions in SciPy and pandas."""

import pandas as pd

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused("sarima_difference", lambda x, d, D, s: pd.Series(x).diff().diff(s).dropna(), "diff")
