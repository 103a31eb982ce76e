"""Values are drawn at their own times, on an axis that can be read."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import stad57 as s

pytestmark = pytest.mark.filterwarnings("error")
REC = s.load("rec")


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize(
    "frequency, n, label",
    [("D", 40, "15 Jan 2020"), ("W", 30, "Mar 2020"), ("h", 30, "12:00\n1 Jan 2020"), ("M", 60, "2022")],
)
def test_ticks_are_dates_when_years_would_be_too_coarse(frequency, n, label):
    x = pd.Series(np.arange(n), pd.period_range("2020-01-01", periods=n, freq=frequency))
    (ax,) = s.plot_series(x).axes
    ticks = {text.get_text(): text.get_position()[0] for text in ax.get_xticklabels()}
    assert ticks[label] == pytest.approx(
        s.time_of(pd.DatetimeIndex([pd.Timestamp(label.replace("\n", " "))]))[0], abs=4e-3
    )


def test_what_happened_is_matched_by_date():
    (ax,) = s.plot_forecast(s.naive_forecast(REC[:-6], 6), actual=REC).axes
    assert_allclose(ax.lines[-1].get_data(), [s.time_of(REC[-6:]), REC[-6:]])


def test_values_from_other_dates_are_not_drawn_as_what_happened():
    forecast = s.naive_forecast(REC[:-6], 6)
    with pytest.warns(UserWarning, match="no value at the forecasts' dates, 1987-04 to 1987-09"):
        (ax,) = s.plot_forecast(forecast, actual=REC[:-6]).axes
    assert [line.get_label() for line in ax.lines] == ["observed", "forecast"]
    assert_allclose(s.plot_forecast(forecast, actual=REC[:6].to_numpy()).axes[0].lines[-1].get_ydata(), REC[:6])


def test_columns_with_one_name_are_each_drawn():
    table = pd.concat([REC, 2 * REC], axis=1)
    assert [ax.lines[0].get_ydata()[0] for ax in s.plot_series(table).axes] == [REC.iloc[0], 2 * REC.iloc[0]]
    assert len(s.plot_acfs(table).axes) == 2


def test_text_labels_that_are_not_dates_keep_their_positions():
    x = REC.set_axis([f"haul {i}" for i in range(len(REC))])
    observed, forecast = s.plot_forecast(s.naive_forecast(x, 2)).axes[0].lines
    assert (observed.get_xdata()[-1], forecast.get_xdata()[0]) == (453, 454)
    assert s.plot_fit(s.fit_ar(x, 2)).axes[0].lines[1].get_xdata()[0] == 3


def test_the_cross_correlation_band_counts_shared_dates():
    (ax,) = s.plot_ccf(REC[:200], s.load("soi")[100:]).axes
    assert ax.patches[0].get_y() == pytest.approx(-2 / np.sqrt(100))


@pytest.mark.parametrize("plot", [s.plot_model, s.plot_roots, s.plot_spectrum])
def test_a_series_is_not_a_model(plot):
    with pytest.raises(ValueError, match="ARMA models"):
        plot(REC)


@pytest.mark.parametrize("months", range(37, 130, 13))
def test_a_few_years_are_marked_in_whole_years(months):
    (ax,) = s.plot_series(REC[-months:]).axes
    ticks = ax.get_xticks()
    assert len(ticks) >= 3 and (ticks % 1 == 0).all()


def test_a_short_span_keeps_its_fractions():
    (ax,) = s.plot_series(pd.Series(np.arange(50.0), np.linspace(0, 1, 50))).axes
    assert 0.4 in ax.get_xticks().round(6)
