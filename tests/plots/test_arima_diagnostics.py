"""The diagnostic figure draws the fit's own numbers."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import stad57
from stad57 import fit_ar, fit_arima, ljung_box, load, plot_diagnostics

REC = load("rec")


@pytest.mark.parametrize(
    "make",
    [
        lambda: fit_ar(REC, 2),
        lambda: fit_arima(REC, (1, 0, 0), (0, 1, 1)),
        lambda: fit_arima(REC.mask(np.arange(len(REC)) % 50 == 7), (2, 0, 0)),
    ],
    ids=["autoregression", "seasonal", "gaps"],
)
def test_panels(make):
    fit = make()
    figure = plot_diagnostics(fit, max_lag=20)
    _, qq, residuals, tests = figure.axes
    plt.close(figure)
    z = fit.residuals / np.sqrt(fit.sigma2)
    assert_allclose(residuals.lines[0].get_ydata(), z)
    assert_allclose(qq.lines[0].get_ydata(), np.sort(z.dropna()))
    drawn = dict(np.vstack([line.get_xydata() for line in tests.lines[:2]]))
    assert drawn == pytest.approx({lag: ljung_box(fit, lags=lag).p_value for lag in range(3, 21)})


def test_a_series_is_not_a_fit():
    with pytest.raises(ValueError, match="needs a fitted model"):
        plot_diagnostics(REC)


def test_multiplicative_errors_are_judged_as_shares_of_the_fitted_values():
    fit = stad57.fit_ets(stad57.load("AirPassengers"), "MAM")
    drawn = [line.get_ydata() for ax in plot_diagnostics(fit).axes for line in ax.lines]
    assert next(np.std(y) for y in drawn if len(y) == 144) == pytest.approx(1, abs=0.15)
    assert stad57.ljung_box(fit, 24, 0).p_value == stad57.ljung_box(fit.innovations, 24, 0).p_value
