"""Every method, given a series in each form that a student might hold it: the same numbers, or a plain refusal."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import stad57 as s

pytestmark = pytest.mark.filterwarnings("error")

N = 48
MONTHS = pd.period_range("2010-01", periods=N, freq="M")
X, Y = (s.ARMA([0.6], mean=50).simulate(N, seed) for seed in (1, 2))
DATED = pd.Series(X, MONTHS)

FORMS = {
    "list": list,
    "dated": lambda x: pd.Series(x, MONTHS),
    "numbered from 0": pd.Series,
    "dates as text": lambda x: pd.Series(x, MONTHS.astype(str)),
    "time zone": lambda x: pd.Series(x, pd.date_range("2010", periods=N, freq="MS", tz="America/Toronto")),
    "month ends": lambda x: pd.Series(x, list(pd.date_range("2010", periods=N, freq="ME"))),
    "nullable": lambda x: pd.Series(x, MONTHS, dtype="Float64"),
    "one-column table": lambda x: pd.DataFrame({"a": x}, MONTHS),
}
METHODS = {
    "pacf": lambda x: s.pacf(x, np.int64(3)),
    "ccf": lambda x: s.ccf(x, Y, 3),
    "eacf": lambda x: s.eacf(x, 2, 2).values,
    "ljung_box": lambda x: s.ljung_box(x, 5).p_value,
    "durbin_watson": lambda x: s.durbin_watson(x).p_value,
    "adf_test": lambda x: s.adf_test(x).statistic,
    "kpss_test": lambda x: s.kpss_test(x).statistic,
    "fit_ar": lambda x: s.fit_ar(x, 2, "ols").forecast(3).upper,
    "fit_arima": lambda x: s.fit_arima(x, (1, 0, 0)).forecast(3).upper,
    "fit_trend": lambda x: s.fit_trend(x, period=12).forecast(3).upper,
    "decompose": lambda x: s.decompose(x, period=12).shares,
    "simple_smoothing": lambda x: s.simple_smoothing(x).forecast(3).upper,
    "spline_trend": lambda x: s.spline_trend(x).forecast(3).upper,
    "engle_granger": lambda x: s.engle_granger(x, Y).statistic,
    "fit_var": lambda x: s.fit_var({"x": x, "y": Y}).forecast(3).upper,
}


@pytest.mark.parametrize("name", METHODS)
def test_the_form_of_a_series_does_not_change_the_numbers(name):
    expected = METHODS[name](X)
    assert np.isfinite(np.asarray(expected)).all()
    for form, make in FORMS.items():
        assert_allclose(METHODS[name](make(X)), expected, rtol=1e-7, err_msg=form)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize(
    "x, message",
    [
        (DATED[::-1], "2013-12 is followed by 2013-11.*sort_index"),
        (pd.Series(X, MONTHS[::2].repeat(2)), "2010-01 is followed by 2010-01"),
        (pd.Series(X, pd.period_range("2010-01", periods=N + 1, freq="M").delete(5)), "from 2010-05 to 2010-07"),
        (pd.Series(X, pd.date_range("2010-01", periods=N + 1, freq="ME").delete(5)), "skips from 2010-05-31"),
    ],
    ids=["newest first", "repeated", "a month dropped", "a month end dropped"],
)
def test_dates_that_would_shift_the_lags_are_refused(name, x, message):
    with pytest.raises(ValueError, match=message):
        METHODS[name](x)


def test_skipped_dates_are_allowed_where_no_lag_depends_on_them():
    gappy = DATED.mask(DATED.index == "2010-06")
    assert_allclose(s.fit_trend(gappy.dropna()).coef, s.fit_trend(gappy).coef)
    assert s.jarque_bera(gappy.dropna()).statistic == pytest.approx(s.jarque_bera(gappy).statistic)
    six_day_weeks = pd.period_range("2024-01-01", periods=56, freq="D").delete(np.arange(6, 56, 7))
    assert_allclose(s.acf(pd.Series(X, six_day_weeks)), s.acf(X))


def test_a_daily_trend_is_forecast_onto_the_last_day_of_a_month():
    line = pd.Series(np.arange(30.0), pd.period_range("2019-01-01", periods=30, freq="D"))
    assert s.fit_trend(line).forecast(1).mean.iloc[0] == pytest.approx(30)


def test_undifference_finds_the_earlier_dates():
    x = FORMS["month ends"](X)
    pd.testing.assert_series_equal(s.undifference(s.difference(x), X[:1]), x)


EXPLOSIVE = 1.3 ** np.arange(N) * X


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: s.kpss_test(X, "Level"), "True or False"),
        (lambda: s.fit_var([X, Y], 1, "const"), "True or False"),
        (lambda: s.fit_trend(DATED, seasonal=4), "True or False"),
        (lambda: s.fit_ar(EXPLOSIVE, 1, "ols").forecast(5000), "explosive"),
        (lambda: s.fit_var([EXPLOSIVE, Y]).forecast(5000), "explosive"),
        (lambda: s.VAR([[2, 0], [0, 0.5]]).impulse_responses(5000), "explosive"),
        (lambda: s.ARMA([2]).impulse_response(5000), "explosive"),
        (lambda: s.recursive_filter(X, [1e9]), "explosive"),
        (lambda: s.box_cox(X, 1000), "power"),
        (lambda: s.arma_loglik(X, 0.5), "ARMA"),
        (lambda: s.lag_table(acf=["a"]), "numbers"),
        (lambda: s.period_of(None), "series"),
    ],
)
def test_bad_arguments_get_a_sentence(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("fit, x", [(s.fit_trend, X), (s.fit_var, [X, Y])])
def test_a_period_asks_for_seasons_unless_they_are_declined(fit, x):
    assert len(fit(x, seasonal=False, period=12).coef) == len(fit(x).coef) == len(fit(x, period=12).coef) - 11


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: s.decompose(DATED - 50, "multiplicative"), 'Use kind="additive"'),
        (lambda: s.box_cox(DATED - 50, 0), "Use a λ above 0"),
        (lambda: s.box_cox_lambda(DATED - 50), "Add a constant"),
        (lambda: s.ljung_box(np.where(np.arange(N) % 2, X, np.nan)), "fewer gaps"),
        (lambda: s.linear_posterior(X, Y).density("slope", [0]), "The names are intercept, x"),
    ],
)
def test_a_refusal_names_the_fix(call, advice):
    with pytest.raises(ValueError, match=advice):
        call()


def test_a_whole_float_counts_rows_ahead():
    assert s.lags_of(DATED, 1, ahead=2.0).equals(s.lags_of(DATED, 1, ahead=2))
