"""The static figures show the numbers that they are given."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import stad57
from stad57 import ARMA, load

pytestmark = pytest.mark.filterwarnings("error")
REC, MODEL = load("rec"), ARMA([0.5, -0.3], [0.1])


@pytest.fixture(autouse=True)
def _close():
    yield
    plt.close("all")


@pytest.mark.parametrize(
    "draw, expected",
    [
        (lambda: stad57.plot_series(REC), REC),
        (lambda: stad57.plot_series(load("tcm"), together=True), load("tcm")["Y3"]),
        (lambda: stad57.plot_series(pd.Series([1, np.nan, 2], name=r"$\oops$")), [1, np.nan, 2]),
        (lambda: stad57.plot_acf(REC, 10), stad57.acf(REC, 10)[1:]),
        (lambda: stad57.plot_acf_pacf(REC.tolist(), 10), stad57.pacf(REC, 10)[1:]),
        (lambda: stad57.plot_ccf(load("soi"), REC, 8), stad57.ccf(load("soi"), REC, 8)),
        (lambda: stad57.plot_lags(REC, 6), REC.iloc[6:]),
        (lambda: stad57.plot_model(MODEL, show=("psi", "pi")), MODEL.pi(20)),
        (lambda: stad57.plot_roots(MODEL), MODEL.ar_roots.imag),
        (lambda: stad57.plot_spectrum(MODEL), MODEL.spectrum(np.linspace(0, 0.5, 501))),
        (lambda: stad57.plot_forecast(MODEL.forecast([1, 2, 3], 4), actual=[0, 1]), MODEL.forecast([1, 2, 3], 4).mean),
    ],
)
def test_a_figure_holds_its_numbers_on_labelled_axes(draw, expected):
    figure = draw()
    figure.draw_without_rendering()
    drawn = [np.asarray(line.get_ydata(), float) for ax in figure.axes for line in ax.lines]
    assert any(len(y) == len(expected) and np.allclose(y, expected, equal_nan=True) for y in drawn)
    assert figure.axes[-1].get_xlabel() and figure.axes[0].get_ylabel()


def test_forecasts_follow_the_data_in_time():
    observed, forecast = stad57.plot_forecast(MODEL.forecast(REC, 3)).axes[0].lines
    assert_allclose([observed.get_xdata()[-1], *forecast.get_xdata()], 1987 + np.arange(8, 12) / 12)
