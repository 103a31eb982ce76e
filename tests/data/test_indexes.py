"""Every public function that takes a series, given each kind of index: it is read rightly, or what is wrong is said."""

import inspect

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import stad57 as s
from stad57.core.arguments import as_numbers

pytestmark = pytest.mark.filterwarnings("error")

N = 48
X, Y = (s.ARMA([0.6], mean=50).simulate(N, seed) for seed in (1, 2))
MONTHS = pd.period_range("2010-01", periods=N, freq="M")
STARTS, QUARTERS = MONTHS.to_timestamp(), pd.period_range("2000Q1", periods=N, freq="Q")
YEARS = pd.Index(np.arange(1971, 1971 + N))


def dates(freq, start="2019-01-07", n=N, **options):
    return pd.DatetimeIndex(list(pd.date_range(start, periods=n, freq=freq, **options)))


def moved(index, position, days):
    return index.delete(position).insert(position % len(index), index[position] + pd.Timedelta(days=days))


def levels(*arrays):
    return pd.MultiIndex.from_arrays(arrays)


# name: (index, period, how the next time starts when it is written out)
SOUND = {
    "2010-01": (MONTHS.astype(str), 12, "2014-01"),
    **{f: (STARTS.strftime(f), 12, "2014-01") for f in ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%b %Y", "%b-%y", "%YM%m"]},
    "2000Q1": (QUARTERS.astype(str), 4, "2012Q1"),
    "years as text": (YEARS.astype(str), 1, "2019"),
    "weeks as text": (dates("W").to_period().astype(str), 52, "2019-12-15"),
    "hours as text": (dates("h").astype(str), 24, "2019-01-09 00"),
    "date objects": (pd.Index(STARTS.date), 12, "2014-01-01"),
    "period objects": (MONTHS.astype(object), 12, "2014-01"),
    "categories": (pd.CategoricalIndex(MONTHS.astype(str)), 12, "2014-01"),
    "201001": (pd.Index(100 * MONTHS.year + MONTHS.month), 12, "2014-01"),
    "2010.01": (pd.Index(MONTHS.year + MONTHS.month / 100), 12, "2014-01"),
    "20100101": (STARTS.strftime("%Y%m%d").astype(int), 12, "2014-01-01"),
    "year, month": (levels(MONTHS.year, MONTHS.month), 12, "2014-01"),
    "year, month as floats": (levels(1.0 * MONTHS.year, 1.0 * MONTHS.month), 12, "2014-01"),
    "year, month's name": (levels(MONTHS.year, STARTS.month_name()), 12, "2014-01"),
    "year, quarter": (levels(QUARTERS.year, QUARTERS.quarter), 4, "2012Q1"),
    "year, month, day": (levels(dates("D").year, dates("D").month, dates("D").day), 7, "2019-02-24"),
    "year, week": (pd.MultiIndex.from_frame(dates("W", "2020-06-01").isocalendar().iloc[:, :2]), 52, "2021-05-09"),
    "group, date": (levels(["a"] * N, STARTS), 12, "2014-01-01"),
    "years": (YEARS, 1, "2019"),
    "whole floats": (YEARS.astype(float), 1, "2019"),
    "rounded decimal years": (pd.Index(np.round(2010 + np.arange(N) / 12, 2)), 12, "2014.0"),
    "hours over a clock change": (dates("h", "2020-03-28", tz="Europe/London"), 24, "2020-03-30 01"),
    "days up to a clock change": (dates("D", "2020-02-11", tz="Europe/London"), 7, "2020-03-30 00"),
    "every seventh day": (pd.date_range("2019-01-07", periods=N, freq="7D"), 52, "2019-12-09"),
    "every thirtieth day": (dates("30D"), 1, "2022-12-17"),
    "weekdays with a holiday": (dates("B", n=N + 1).delete(9), 1, "2019-03-15"),
    "weekdays as periods": (dates("B", n=50)[2:].to_period("D"), 5, "2019-03-18"),
    "six days a week": (dates("D", n=56).delete(np.arange(6, 56, 7)), 6, "2019-03-04"),
    "market hours": (dates("bh").delete([7, 15]), 1, "2019-01-14 17"),
    "last trading days": (moved(dates("BME", "2009-04-01"), -1, -1), 12, "2013-04-30"),
    "first trading days": (moved(dates("BMS", "2010-01-01"), 0, 3), 12, "2014-01-01"),
    "a week moved by a holiday": (moved(dates("W-FRI"), -1, -1), 52, "2019-12-13"),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_index_is_read_without_a_word(name, capsys):
    index, period, following = SOUND[name]
    x = pd.Series(X[: len(index)], index)
    assert s.period_of(x) == period
    assert str(s.naive_forecast(x, 1).mean.index[0]).startswith(following)
    assert s.difference(x).index.equals(index[1:])
    assert not capsys.readouterr().out


@pytest.mark.parametrize("name", SOUND)
def test_any_index_is_refused_backwards_or_with_a_repeat(name):
    x = pd.Series(1.0, SOUND[name][0])
    with pytest.raises(ValueError, match="must run forwards"):
        s.difference(x.iloc[::-1])
    with pytest.raises(ValueError, match="is repeated"):
        s.difference(x.iloc[np.r_[:20, 19 : len(x)]])


@pytest.mark.parametrize(
    "name", [name for name in SOUND if not name.startswith(("weekdays", "six", "market", "every t"))]
)
def test_any_index_is_refused_with_a_skip(name):
    x = pd.Series(1.0, SOUND[name][0].delete([20, 21]))
    with pytest.raises(ValueError, match="skips from"):
        s.difference(x)


def test_the_advice_on_order_leads_to_the_right_series():
    x = pd.Series(X, STARTS.strftime("%b %Y")).sort_index()
    with pytest.raises(ValueError, match=r"x.iloc\[time_of\(x\).argsort\(\)\]"):
        s.acf(x)
    assert_allclose(s.acf(x.iloc[s.time_of(x).argsort()]), s.acf(X))


def test_the_hour_lost_to_summer_time_is_named():
    with pytest.raises(ValueError, match="2020-03-29 01:00.*tz_localize"):
        s.acf(pd.Series(X, dates("h", "2020-03-28", tz="Europe/London").tz_localize(None)))


def test_dropped_weeks_do_not_change_the_period():
    assert s.period_of(s.load("cmort").iloc[np.r_[:100, 110:508]]) == 52


@pytest.mark.parametrize(
    "index, words",
    [
        ([f"run {i}" for i in range(N)], "not read as dates"),
        (np.arange(N)[::-1], "not read as dates"),  # a newest-first table, turned round
        (np.delete(np.arange(N + 1), 7), "not evenly spaced"),
        (pd.Timestamp("2020") + pd.to_timedelta(np.cumsum(np.resize([9, 4, 17, 11, 6], N)), "D"), "not evenly spaced"),
    ],
)
def test_labels_that_settle_nothing_get_one_remark_for_each_call(index, words, capsys):
    x = pd.Series(X, index)
    assert_allclose(s.fit_ar(x, 1).coef, s.fit_ar(X, 1).coef)
    assert_allclose(s.acf(x), s.acf(X))
    assert capsys.readouterr().out.count(words) == 2


def test_a_loop_is_told_of_each_unread_series_but_only_once_of_shuffled_rows(capsys):
    for index, remarks in [([f"run {i}" for i in range(N)], 3), (np.arange(N)[::-1], 1)]:
        for _ in range(3):
            s.acf(pd.Series(X, index))
        assert len(capsys.readouterr().out.splitlines()) == remarks


def test_daily_seasons_are_named_for_their_days():
    assert list(s.decompose(pd.Series(X, dates("D").astype(str))).figure.index[:2]) == ["Mon", "Tue"]


@pytest.mark.parametrize("name", ["2010-01", "%b %Y", "%Y-%m-%d", "date objects", "year, month", "last trading days"])
def test_forecasts_meet_the_actual_values_however_they_are_labelled(name):
    x = pd.Series(X, SOUND[name][0])
    forecast = s.naive_forecast(x.iloc[:-6], 6)
    assert s.accuracy(forecast, x)["MAE"] == pytest.approx(np.abs(X[-6:] - X[-7]).mean())
    assert_allclose(s.plot_forecast(forecast, actual=x).axes[0].lines[-1].get_ydata(), X[-6:])
    plt.close("all")


def pair(x):
    return pd.DataFrame({"x": x, "y": Y[: len(x)]}, copy=False)


def drawn(figure):
    plt.close(figure)
    return np.concatenate([np.ravel(line.get_xydata()) for line in figure.axes[0].lines])


IN_STEP = {
    **{name: getattr(s, name) for name in ["acf", "acvf", "pacf", "difference", "box_cox_lambda"]},
    **{
        name: lambda x, name=name: getattr(s, name)(x).statistic
        for name in ["adf_test", "kpss_test", "ljung_box", "box_pierce", "durbin_watson"]
    },
    **{
        name: lambda x, name=name: getattr(s, name)(x).forecast(2).upper
        for name in ["fit_ar", "simple_smoothing", "holt", "spline_trend", "ma1_posterior", "fit_trend"]
    },
    **{name: lambda x, name=name: drawn(getattr(s, name)(x, 2)) for name in ["plot_acf", "plot_acf_pacf", "plot_lags"]},
    **{
        name: lambda x, name=name: getattr(s, name)(x).forecast(2).upper
        for name in ["fit_ets", "fit_theta", "fit_structural", "fit_arfima"]
    },
    "auto_ets": lambda x: s.auto_ets(x, period=1).forecast(2).upper,
    "fit_garch": lambda x: s.fit_garch(x, (1, 0)).volatility,
    "fractional_difference": lambda x: s.fractional_difference(x, 0.3),
    "periodogram": lambda x: s.periodogram(x).density,
    "coherence": lambda x: s.coherence(x, Y[: len(x)], 5).squared_coherence,
    "prewhiten": lambda x: s.prewhiten(x, Y[: len(x)]).x,
    "lowess": s.lowess,
    "smoothing_spline": lambda x: s.smoothing_spline(x, 5),
    "gph_estimate": s.gph_estimate,
    "kernel_smooth": lambda x: s.kernel_smooth(x, 4),
    "stl": lambda x: s.stl(x).trend,
    "lags_of": lambda x: s.lags_of(x, [1, 2]),
    "fourier_terms": lambda x: s.fourier_terms(x, 1, period=12),
    "step_at": lambda x: s.step_at(x, "2010-06"),
    "pulse_at": lambda x: s.pulse_at(x, "2010-06"),
    "multivariate_ljung_box": lambda x: s.multivariate_ljung_box(pair(x), 4).statistic,
    "plot_acf_matrix": lambda x: drawn(s.plot_acf_matrix(pair(x), 3)),
    "ARMA": lambda x: drawn(s.plot_forecast(s.ARMA([0.5]).forecast(x, 2))),
    "arma_loglik": lambda x: s.arma_loglik(x, s.ARMA([0.5])),
    "auto_arima": lambda x: s.auto_arima(x, max_p=1, max_q=0, max_P=1, max_Q=0).forecast(2).mean,
    "fit_arima": lambda x: s.fit_arima(x, (1, 0, 0), (0, 1, 0)).forecast(2).mean,
    "order_table": lambda x: len(repr(s.order_table(x, 1, 0))),
    "eacf": lambda x: s.eacf(x, 2, 2).values,
    "ccf": lambda x: s.ccf(x, Y[: len(x)]),
    "plot_ccf": lambda x: drawn(s.plot_ccf(x, Y[: len(x)])),
    "decompose": lambda x: drawn(s.plot_decomposition(s.decompose(x))),
    "holt_winters": lambda x: drawn(s.plot_fit(s.holt_winters(x, 0.3, 0.1, 0.1), residuals=True)),
    "undifference": lambda x: s.undifference(x, [0]),
    "linear_filter": lambda x: s.linear_filter(x, [1, 2]),
    "recursive_filter": lambda x: s.recursive_filter(x, [0.5]),
    "moving_average": lambda x: s.moving_average(x, 3),
    "naive_forecast": lambda x: s.naive_forecast(x, 2, "seasonal").mean,
    "rolling_origin": lambda x: s.rolling_origin(x, s.naive_forecast, every=9).mase,
    "fit_var": lambda x: s.fit_var(pair(x), seasonal=True).forecast(2).upper,
    "fit_vecm": lambda x: s.fit_vecm(pair(x)).forecast(2).upper,
    "select_var": lambda x: s.select_var(pair(x), 2).criteria,
    "johansen": lambda x: s.johansen(pair(x)).trace,
    "engle_granger": lambda x: s.engle_granger(pair(x)).statistic,
    "phillips_ouliaris": lambda x: s.phillips_ouliaris(pair(x)).statistic,
}
IN_ANY_ORDER = {
    "period_of": s.period_of,
    "time_of": lambda x: np.sort(s.time_of(x)),
    "box_cox": lambda x: np.sort(s.box_cox(x, 0.5)),
    "inverse_box_cox": lambda x: np.sort(s.inverse_box_cox(x, 0.5)),
    "jarque_bera": lambda x: s.jarque_bera(x).statistic,
    "shapiro_wilk": lambda x: s.shapiro_wilk(x).statistic,
    "regress": lambda x: s.regress(x, pd.Series(Y, MONTHS)).coef,
    "linear_posterior": lambda x: s.linear_posterior(x, pd.Series(Y, MONTHS)).centre,
    "accuracy": lambda x: s.accuracy(pd.Series(Y, MONTHS), x),
    "plot_series": lambda x: np.sort(drawn(s.plot_series(x))),
}
CALLS = IN_STEP | IN_ANY_ORDER


def test_no_function_of_a_series_is_left_out():
    functions = {name: value for name in s.__all__ if inspect.isfunction(value := getattr(s, name))}
    takers = {name for name, f in functions.items() if {"x", "y", "dx", "data"} & set(inspect.signature(f).parameters)}
    assert takers <= set(CALLS)


@pytest.mark.parametrize("name", CALLS)
def test_every_function_reads_labels_as_the_dates_that_they_spell(name):
    expected = CALLS[name](pd.Series(X, MONTHS))
    for form in ["%d/%m/%Y", "year, month"]:
        assert_allclose(CALLS[name](pd.Series(X, SOUND[form][0])), expected, rtol=1e-6, err_msg=form)


@pytest.mark.parametrize("name", IN_STEP)
def test_every_function_of_neighbours_refuses_times_out_of_step(name):
    faults = {"must run forwards": MONTHS.astype(str)[::-1], "is repeated": MONTHS.year}
    if name != "fit_trend":  # which uses the times themselves
        faults["skips from 1990 to 1992"] = YEARS.delete(20)
    for message, index in faults.items():
        with pytest.raises(ValueError, match=message):
            IN_STEP[name](pd.Series(X[: len(index)], index))


@pytest.mark.parametrize("name", IN_ANY_ORDER)
def test_order_is_free_where_it_does_not_matter(name):
    x = pd.Series(X, MONTHS.astype(str))
    assert_allclose(CALLS[name](x.iloc[::-1]), CALLS[name](x), rtol=1e-6)


class Sharing(pd.Series):
    """Hands NumPy its own memory even when asked for a copy, as every Series does in pandas 2.2."""

    def __array__(self, dtype=None, copy=None):
        return self.memory


def sharing(values):
    x = Sharing(values, MONTHS, copy=False)
    x.memory = values
    return x


@pytest.mark.parametrize("name", CALLS)
def test_no_function_changes_its_input(name):
    values = X.copy()
    CALLS[name](sharing(values))
    assert (values == X).all()


def test_no_result_is_a_view_of_its_input():
    values, matrix = X.copy(), np.diag([0.5, 0.2])

    class Matrix:
        def __array__(self, dtype=None, copy=None):
            return matrix

    x = sharing(values)
    kept = [s.fit_ar(x, 1).data, s.holt(x).data, s.difference(x, times=0), s.ARMA().forecast(x).history]
    assert not any(np.shares_memory(result.to_numpy(), values) for result in kept)
    assert not np.shares_memory(as_numbers(x, "x"), values)
    assert not np.shares_memory(s.VAR(Matrix()).phi, matrix)


def test_a_column_of_dates_is_not_taken_for_a_series():
    with pytest.raises(ValueError, match="set_index"):
        s.fit_var(pd.DataFrame({"date": STARTS, "x": X, "y": Y}))
