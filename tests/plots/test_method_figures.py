"""The figures of decompositions, fits, impulse responses and posteriors show the numbers that they are given."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import stad57 as s
from stad57.analysis.bayesian.posteriors import linear_posterior

AIR, TCM = s.load("AirPassengers"), s.load("tcm")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_a_dollar_sign_in_a_default_title_is_drawn_with_no_backslash():
    x = AIR.iloc[:36].rename("$ thousands")
    for fig in s.plot_decomposition(s.decompose(x)), s.plot_states(s.fit_structural(x)):
        (title,) = (text for text in fig.findobj(lambda artist: " of " in getattr(artist, "get_text", str)()))
        assert title._preprocess_math(title.get_text())[0].endswith(" of $ thousands")


def test_decomposition_has_a_panel_for_each_part():
    parts = s.decompose(AIR.rename("$ in, $^ out"), "multiplicative")
    fig = s.plot_decomposition(parts)
    assert_allclose([ax.lines[0].get_ydata() for ax in fig.axes], [AIR, parts.trend, parts.seasonal, parts.remainder])
    fig.draw_without_rendering()


@pytest.mark.parametrize(
    "method", [s.fit_trend, s.holt, s.decompose, s.spline_trend, lambda x: s.fit_arima(x, (0, 1, 1))]
)
def test_fitted_values_are_drawn_at_their_own_dates(method):
    fit = method(AIR)
    top, bottom = s.plot_fit(fit, residuals=True).axes
    assert_allclose(top.lines[1].get_data(), [s.time_of(fit.fitted), fit.fitted])
    assert_allclose(bottom.lines[1].get_ydata(), (AIR - fit.fitted)[fit.fitted.index])


def test_a_joint_fit_has_a_panel_for_each_series():
    assert [ax.get_ylabel() for ax in s.plot_fit(s.fit_var(TCM)).axes] == ["Y1", "Y3"]


def test_responses_run_down_and_shocks_across():
    fit = s.fit_var(TCM, 2)
    top_right = s.plot_impulse_responses(fit, 6, orthogonal=False).axes[1]
    assert top_right.get_title("left") == "shock to Y3"
    assert_allclose(top_right.lines[1].get_ydata(), fit.model.psi(6)[:, 0, 1])


def test_posterior_densities_have_unit_area():
    ma1 = s.plot_posterior(s.ma1_posterior(s.ARMA(theta=[0.4]).simulate(80, seed=1)))
    linear = s.plot_posterior(linear_posterior(TCM.Y1, TCM.Y3))
    areas = [np.trapezoid(*line.get_data()[::-1]) for ax in ma1.axes[1:] + linear.axes for line in ax.lines]
    assert_allclose(areas, np.ones(6), atol=0.01)


def test_the_spline_is_drawn_with_its_band():
    trend = s.spline_trend(s.load("globtemp"))
    (ax,) = s.plot_posterior(trend).axes
    assert ax.collections[0].get_paths()[0].vertices[:, 1].max() == (trend.fitted + 1.96 * trend.se).max()


@pytest.mark.parametrize("plot", [s.plot_decomposition, s.plot_fit, s.plot_impulse_responses, s.plot_posterior])
def test_a_bare_series_is_refused(plot):
    with pytest.raises(ValueError, match=f"{plot.__name__} takes"):
        plot(AIR)
