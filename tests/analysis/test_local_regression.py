"""lowess, kernel smoothing and STL, against R (tests/reference/smoothers.R) and statsmodels."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.seasonal import STL

import stad57 as s
from tests.course import ROOT

R = json.loads((ROOT / "tests" / "reference" / "smoothers.json").read_text(encoding="utf-8"))
pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
@pytest.mark.parametrize("case", R["cases"], ids=lambda case: f"{case['method']} {case['data']} {case['arguments']}")
def test_against_r(case, scale):
    x = np.array(R["series"].get(case["data"]) or s.load(case["data"]), dtype=float)
    found, n = getattr(s, case["method"])(scale * x, *case["arguments"]), len(x)
    kept = list(dict.fromkeys([*range(0, n, 1 + n // 16), n - 2, n - 1]))
    for part in {"values", "trend", "seasonal"} & case.keys():
        ours = np.asarray(found if part == "values" else getattr(found, part))
        assert_allclose(ours[kept] / scale, case[part], atol=1e-7)


def test_robust_stl_against_statsmodels():
    x = s.load("nottem").to_numpy()
    jumps = {"seasonal_jump": 2, "trend_jump": 3, "low_pass_jump": 2}
    peer = STL(x, 12, 13, 21, 13, seasonal_deg=0, robust=True, **jumps).fit(inner_iter=1, outer_iter=15)
    ours = s.stl(x, 12, 13, robust=True)
    assert_allclose([ours.trend, ours.seasonal, ours.weights], [peer.trend, peer.seasonal, peer.weights], atol=1e-7)


def test_robust_fits_leave_an_outlier_in_the_remainder():
    x = s.load("nottem")
    spoilt = x + 100 * (np.arange(len(x)) == 100)
    parts = s.stl(spoilt, robust=True)
    assert parts.weights.iloc[100] == 0 and parts.remainder.iloc[100] > 90 and "no weight" in repr(parts)
    assert_allclose(parts.fitted + parts.residuals, spoilt)
    assert_allclose(s.lowess(spoilt, 0.3), s.lowess(x, 0.3), atol=0.5)


def test_a_changing_season_is_reported():
    assert "correlation 0.61 at lag 4" in repr(s.decompose(s.load("jj"), "multiplicative"))
    assert "seems to change" in repr(s.stl(np.log(s.load("jj")), seasonal_window="periodic"))
    assert "seems to change" not in repr(s.stl(np.log(s.load("jj")), seasonal_window=7))
    assert "seems to change" not in repr(s.decompose(s.load("nottem")))


@pytest.mark.parametrize(
    "smooth", [s.lowess, lambda x: s.kernel_smooth(x, 6), lambda x: s.stl(x, 12, robust=True).trend]
)
def test_dates_and_constants_are_kept(smooth):
    x = s.load("nottem")
    assert smooth(x).index.equals(x.index) and x.equals(s.load("nottem"))
    for level in (0.0, 7.0):
        assert_allclose(smooth(np.full(40, level)), level, atol=1e-9)
    with pytest.raises(ValueError, match="At most 1,000,000"):
        smooth(np.zeros(10**6 + 1))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: s.lowess([1, 2, 4], 12), "share of the series"),
        (lambda: s.kernel_smooth([1, 2, 4], 0), "above 0"),
        (lambda: s.stl(range(30)), "period=12"),
        (lambda: s.stl(range(20), 12), "two full seasons"),
        (lambda: s.stl(range(30), 4, "fixed"), "periodic"),
        (lambda: s.stl(range(30), 4, 1), "seasonal_window"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()
