"""Spectra against R's spec.pgram, closed forms and simulation."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from stad57 import ARMA, coherence, filter_gain, fit_ar, fit_arima, load, periodogram, plot_coherence, plot_periodogram
from tests.course import ROOT

R = json.loads((ROOT / "tests/reference/spectra.json").read_text(encoding="utf-8"))
NOISE = np.random.default_rng(17).normal(size=(2, 40_000))
X = NOISE[0, :60]


@pytest.mark.parametrize("case", R["cases"], ids=lambda case: "-".join(case["series"]))
def test_against_r(case):
    series = [R["series"][name] if name in R["series"] else load(name) for name in case["series"]]
    ours, at = periodogram(series[0], **case["options"]), case["places"]
    assert_allclose([ours.frequency[at], ours.density[at]], [case["frequency"], case["density"]], rtol=1e-7)
    assert_allclose([ours.df, ours.bandwidth], [case["df"], case["bandwidth"]], rtol=1e-7)
    if len(series) == 2:
        both = coherence(*series, **case["options"])
        assert_allclose(both.squared_coherence[at], case["squared_coherence"], atol=1e-8)
        assert_allclose(np.exp(1j * both.phase[at]), np.exp(1j * np.array(case["phase"])), atol=1e-7)


def test_the_ordinates_share_out_the_sum_of_squares_and_the_input_is_kept():
    x = NOISE[0, :61].copy()
    assert 2 * periodogram(x, detrend=False, pad=False).density.sum() == pytest.approx(61 * x.var())
    periodogram(x, 5, 0.3)
    assert (x == NOISE[0, :61]).all()


@pytest.mark.parametrize("spans, taper", [(None, 0), (9, 0), ((5, 7), 0.2)])
def test_intervals_cover(spans, taper):
    model = ARMA([0.6], [0.3], 4)
    estimate = periodogram(model.simulate(39_500, 1), spans, taper)
    (lower, upper), truth = estimate.interval(0.9), model.spectrum(estimate.frequency)
    assert np.mean((lower < truth) & (truth < upper)) == pytest.approx(0.9, abs=0.02)


def test_coherence_by_chance_and_of_a_noisy_delay():
    unrelated = coherence(*NOISE, 9, kernel="daniell")
    assert np.mean(unrelated.squared_coherence > unrelated.threshold()) == pytest.approx(0.05, abs=0.012)
    delayed = coherence(NOISE[0, 2:], NOISE[0, :-2] + NOISE[1, 2:], 801).at(0.1)
    assert delayed.iloc[0].tolist() == pytest.approx([10, 0.5, 2 * np.pi * 0.1 * 2], abs=0.06)


def test_the_gain_is_what_a_filter_does_to_a_wave():
    weights, wave = [2, -1, 0, 0.5], np.cos(2 * np.pi * 0.15 * np.arange(103))
    assert filter_gain(weights, 0.15) == pytest.approx(np.sqrt(2) * np.convolve(wave, weights, "valid").std())


@pytest.mark.filterwarnings("error")
def test_trouble_is_said_in_words():
    assert "difference it" in repr(periodogram(NOISE[0, :500].cumsum(), 5))
    assert periodogram(load("sunspots"), 5).notes == [] and "spans" in repr(periodogram(X))
    wave = np.tile([1.0, 0, -1, 0], 16)
    assert len(periodogram(wave, detrend=False).summary().columns["period"]) == 1
    assert coherence(wave, wave, 3, detrend=False).at([0.1, 0.25])["squared_coherence"].round(9).tolist() == [0, 1]


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: periodogram([1, 2, np.nan, 4, 3]), "missing"),
        (lambda: periodogram(np.ones(9)), "constant"),
        (lambda: periodogram(np.arange(9) / 7), "straight line"),
        (lambda: periodogram(np.arange(1_000_001)), "at most"),
        (lambda: periodogram(X, 61), "smaller"),
        (lambda: periodogram(X, 2.5), "whole number"),
        (lambda: periodogram(X, taper=10), "0 to 0.5"),
        (lambda: periodogram(X).at(12), "1/12"),
        (lambda: coherence(X, X, None), "smoothing"),
        (lambda: coherence(X, X[1:], 5), "differ in length"),
        (lambda: filter_gain([], 0.1), "at least one"),
        (lambda: plot_periodogram(X, False), "Name the rest"),
        (lambda: plot_periodogram(X, fit_arima(X, (0, 1, 0))), "no spectrum"),
        (lambda: plot_coherence(X), "result of coherence"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_plots_draw_the_estimates():
    estimate, fit, both = periodogram(X, 5), fit_ar(X, 1), coherence(X, NOISE[1, :60], 5)
    ours, fitted = plot_periodogram(estimate, fit).axes[0].lines
    assert_allclose(ours.get_ydata(), estimate.density)
    assert_allclose(fitted.get_ydata(), fit.model.spectrum(fitted.get_xdata()))
    assert_allclose(plot_coherence(both).axes[0].lines[0].get_ydata(), both.squared_coherence)
