"""F tests and intervals from regressions, against R's `anova` and `predict`, and statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

import stad57 as s

CMORT, TEMP = s.load("cmort"), s.load("tempr") - s.load("tempr").mean()
TERMS = pd.DataFrame({"trend": s.time_of(CMORT), "temp": TEMP, "temp2": TEMP**2, "part": s.load("part")})


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_the_textbooks_mortality_models_against_r(scale):
    fits = [s.regress(scale * CMORT, TERMS.iloc[:, :k]) for k in (1, 2, 3, 4)]
    table = s.anova(*reversed(fits)).table
    assert list(table["df"]) == [506, 505, 504, 503]
    assert_allclose(table["F"], [np.nan, 211.09031, 84.093572, 183.36215], rtol=1e-6)
    assert_allclose(table["p_value"], [np.nan, 3.4593158e-40, 1.2088376e-18, 7.6987686e-36], rtol=1e-5)
    assert_allclose(table["bic"] - 1016 * np.log(scale), [3678.5907, 3561.8107, 3509.3282, 3357.6645], rtol=1e-7)
    test = s.f_test(fits[0], fits[-1])
    assert test.df == (3, 503) and "do not trust the test" in repr(test)
    assert_allclose([test.statistic, test.p_value], [159.51534, 1.1942436e-72], rtol=1e-5)


def test_a_wave_is_nested_in_the_seasonal_means():
    fits = [s.fit_trend(s.load("nottem"), 0, cycles=[12]), s.fit_trend(s.load("nottem"), 0, seasonal=True)]
    small, large = (sm.OLS(fit.data, fit.design).fit() for fit in fits)
    test = s.f_test(*fits)
    assert_allclose([test.statistic, test.p_value, test.df[0]], large.compare_f_test(small))


def test_unfair_comparisons_are_refused():
    line = s.fit_trend(CMORT)
    for other, words in [
        (s.regress(CMORT, TERMS[["temp", "part"]]), "not nested"),
        (line, "not nested"),
        (s.fit_trend(np.log(CMORT), 2), "same values"),
        (s.regress(CMORT, TERMS.assign(part=TERMS["part"].shift(4))), "same values"),
        (CMORT, "results of regress"),
    ]:
        with pytest.raises(ValueError, match=words):
            s.f_test(line, other)
    with pytest.raises(ValueError, match="fits exactly"):
        s.f_test(*(s.fit_trend([1, 4, 9, 16, 25], degree) for degree in (1, 2)))


@pytest.mark.parametrize(("interval", "column"), [("confidence", "mean_ci"), ("prediction", "obs_ci")])
def test_intervals_against_statsmodels(interval, column):
    X = TERMS[["temp", "part"]]
    fit, peer = s.regress(CMORT[:12], X), sm.OLS(CMORT[:12], sm.add_constant(X[:12])).fit()
    assert_allclose(fit.confint(0.9)[["lower", "upper"]], peer.conf_int(0.1))
    expected = peer.get_prediction(sm.add_constant(X[:20])).summary_frame(0.1)[[f"{column}_lower", f"{column}_upper"]]
    for given, rows in [(None, expected[:12]), (X[12:20][["part", "temp"]], expected[12:])]:
        assert_allclose(fit.predict(given, interval, 0.9)[["lower", "upper"]], rows)
    assert_allclose(fit.predict(X.iloc[15].to_dict(), interval, 0.9)["upper"], expected.iloc[15, 1])
    with pytest.raises(ValueError, match="each of temp, part"):
        fit.predict({"part": 50, "temperature": 3})


def test_a_trend_is_predicted_at_times():
    x = s.load("nottem")
    fit = s.fit_trend(x[:200], 2, seasonal=True)
    found, ahead = fit.predict(s.time_of(x)), fit.forecast(40)
    assert_allclose(found[:200], fit.predict())
    assert_allclose(found[200:][["mean", "se"]].T, [ahead.mean, ahead.se])
    with pytest.raises(ValueError, match="starts at 1920"):
        fit.predict([5])
