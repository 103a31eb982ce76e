"""The Dickey–Fuller test with a trend, a constant or neither."""

import pytest
from statsmodels.tsa.stattools import adfuller

from stad57 import adf_test, load

SPREAD = load("tcm")["Y3"] - load("tcm")["Y1"]


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("lags", [0, 3, 8])
@pytest.mark.parametrize("terms", ["ct", "c", "n"])
def test_each_choice_agrees_with_statsmodels(terms, lags):
    test = adf_test(SPREAD, lags, trend="t" in terms, constant="c" in terms)
    statistic, p_value, _, _, critical, *_ = adfuller(SPREAD, lags, terms, autolag=None)
    assert test.statistic == pytest.approx(statistic)
    assert test.critical == pytest.approx(critical, abs=0.02)
    assert terms == "ct" or test.p_value == pytest.approx(p_value)


def test_a_trend_without_a_constant_is_refused():
    with pytest.raises(ValueError, match="trend=False, constant=False"):
        adf_test(SPREAD, constant=False)
