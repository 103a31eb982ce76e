"""Assignment 02 refuses the ready-made versions in SciPy and pandas."""

import pandas as pd
from scipy import ndimage, special, stats

from tests.units.refusal import assert_refused


def test_ready_made_versions_are_refused():
    assert_refused("box_cox_transform", lambda x, lam: stats.boxcox(x, lam), "boxcox")
    assert_refused("box_cox_transform", lambda x, lam: special.boxcox(x, lam), "boxcox")
    assert_refused("box_cox_transform", lambda x, lam: special.boxcox1p(x - 1, lam), "boxcox1p")
    assert_refused("lagged_difference", lambda x, lag: pd.Series(x).diff(lag).dropna(), "diff")
    assert_refused("centred_average", lambda x, w: pd.Series(x).rolling(w, center=True).mean(), "rolling")
    assert_refused("centred_average", lambda x, w: ndimage.uniform_filter1d(x, w), "uniform_filter1d")
