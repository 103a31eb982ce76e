"""The smoothing spline and the log-periodogram estimate of d, against R and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import make_smoothing_spline

from stad57 import gph_estimate, load, smoothing_spline


def test_the_spline_is_rs_on_global_temperature():
    smooth = smoothing_spline(load("globtemp"), df=7.999052)  # where R's search stops, when it is asked for 8
    assert_allclose(smooth.iloc[[0, 1, -2, -1]], [-0.19292403, -0.19812244, 0.74196631, 0.75912021], atol=1e-4)
    assert smooth.index.equals(load("globtemp").index)


@pytest.mark.parametrize(("lam", "scale"), [(0.1, 1e-6), (30, 1), (5000, 1e9)])
def test_the_spline_is_scipys(lam, scale):
    t, x = np.arange(40.0), scale * np.random.default_rng(1).normal(size=40).cumsum()
    hat = np.column_stack([make_smoothing_spline(t, unit, lam=lam)(t) for unit in np.eye(40)])
    assert_allclose(smoothing_spline(x, np.trace(hat)), hat @ x, atol=1e-6 * scale)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_gph_is_rs_on_the_varves(scale):
    assert_allclose(gph_estimate(scale * np.log(load("varve"))), [0.48392317, 0.15702739], rtol=1e-6)


def test_bad_input_names_the_mend():
    for call, advice in [
        (lambda: smoothing_spline([1, 3, 2, 6], 5), "between 2"),
        (lambda: smoothing_spline(np.arange(3000.0), 5), "length of x"),
        (lambda: gph_estimate(load("varve"), 0.99), "usual choice"),
        (lambda: gph_estimate([1, -1] * 50), "pure wave"),
    ]:
        with pytest.raises(ValueError, match=advice):
            call()
