"""The numbers that lecture 07's still pictures work out for themselves."""

import numpy as np
import pytest

from stad57 import ARMA, fit_ar
from stad57.units.u07_ar_estimation.figures import _estimates_with_errors


def test_the_short_series_estimates_are_those_of_fit_ar():
    x = np.asarray(ARMA([0.9], mean=5).simulate(20, seed=3))
    found = _estimates_with_errors(x, mean_known=False)
    moments, regression = fit_ar(x, 1), fit_ar(x, 1, "ols")
    assert found["Least squares"] == pytest.approx((regression.coef["ar1"], regression.se["ar1"]))
    textbook_se = moments.se["ar1"] * np.sqrt(18 / 20)  # without R's n/(n − p − 1)
    assert found["Yule–Walker"] == pytest.approx((moments.coef["ar1"], textbook_se))
