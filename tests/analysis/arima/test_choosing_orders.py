"""Choosing orders: the table of criteria, the extended ACF, differencing, the stepwise search and its progress bar."""

import io
import sys
from itertools import combinations
from types import SimpleNamespace

import IPython
import numpy as np
import pytest
from numpy.testing import assert_allclose

from stad57 import ARMA, acf, auto_arima, eacf, load, order_table
from stad57.analysis.arima.choose_differences import differences_needed, seasonal_differences_needed, seasonal_strength
from stad57.analysis.arima.orders import Orders
from stad57.analysis.arima.wider_search import WiderSearch
from stad57.core import progress_bar as waiting
from tests.arima_corpus import problem
from tests.r_results import CASES

GROWTH = np.log(load("gnp")).diff()
AIR = np.log(load("AirPassengers"))


def test_order_table_holds_rs_criteria_and_never_loses_likelihood():
    table = order_table(GROWTH, 3, 2, ic="bic")
    assert table.index[0] == (1, 0) and table["bic"].is_monotonic_increasing
    for order, name in [((1, 0), "arima_dlgnp_100"), ((0, 2), "arima_dlgnp_002")]:
        assert table.loc[order, "aic"] == pytest.approx(CASES[name]["result"]["aic"], abs=0.01)
    grid = table["loglik"].unstack().to_numpy()
    assert min(np.diff(grid, axis=0).min(), np.diff(grid, axis=1).min()) > -2e-3


def test_order_table_lifts_a_fit_that_ends_below_a_smaller_one():
    """Fitted alone, the ARMA(2,1) of this series ends 0.09 below its ARMA(1,1)."""
    grid = order_table(problem("short-auto-0").x, 2, 2)["loglik"].unstack().to_numpy()
    assert min(np.diff(grid, axis=0).min(), np.diff(grid, axis=1).min()) > -1e-8


@pytest.mark.parametrize("name", ["overfit-auto-3", "overfit-auto-7", "short-auto-0"])
def test_no_model_in_a_search_is_below_one_nested_in_it(name):
    x = problem(name).x
    search = WiderSearch(x, len(x), "aicc", Orders(5, 0, 5, constant=True), "ml", lambda name: None)
    search.winner()
    for small, large in combinations(search.sound(), 2):
        assert not large.peak.orders.contains(small.peak.orders) or large.peak.loglik > small.peak.loglik - 1e-8


def test_search_marks_a_first_choice_that_was_displaced():
    fit = problem("overfit-auto-100").fit(thorough=True)
    notes = fit.search.set_index("model")["note"]
    assert (fit.order, notes["ARIMA(0,0,0) with mean"]) == ((3, 0, 0), "the first choice")
    assert "stops at ARIMA(0,0,0) with mean" in str(fit)


def test_a_long_gap_is_not_taken_for_a_perfect_season():
    """R's auto.arima gives the mean too."""
    fit = auto_arima([1, 2, 3, 4, *[np.nan] * 8, 1, 2, 3], period=4)
    assert_allclose(fit.forecast(2).mean, 16 / 7)


@pytest.mark.parametrize("seed", range(12))
def test_short_stretches_around_a_long_gap_get_a_forecast(seed):
    rng = np.random.default_rng(seed)
    period = rng.choice([4, 7, 12])
    x = np.tile(10 * rng.standard_normal(period), 6)  # as if copied forward, so any seasonal difference is 0
    x[period : rng.integers(4 * period + 1, 5 * period) + 1] = np.nan
    fit = auto_arima(x[: -rng.integers(period - 1, period + 1)], period)
    assert fit.seasonal[1] == 0 and (fit.forecast(3).se > 0).all()


def test_eacf_equals_iterated_regressions():
    x = ARMA([0.8], [0.5]).simulate(3000, seed=1)
    x -= x.mean()
    table = eacf(x, 2, 3).values
    assert_allclose(table.loc[0], acf(x, 4)[1:])
    # Entry (1, 0): fit an AR(1), then refit with its lagged residual as a second regressor.
    first = x[1:] - (x[1:] @ x[:-1]) / (x[:-1] @ x[:-1]) * x[:-1]
    phi = np.linalg.lstsq(np.column_stack([x[1:-1], first[:-1]]), x[2:])[0][0]
    assert table.loc[1, 0] == pytest.approx(acf(x[1:] - phi * x[:-1], 1)[1])


def test_eacf_wedge_points_at_the_true_orders():
    result = eacf(ARMA([0.8], [0.5]).simulate(3000, seed=1), 2, 3)
    assert ["".join(row) for row in result.symbols.to_numpy()][:2] == ["xxxx", "xooo"]
    assert "wedge" in repr(result)


@pytest.mark.parametrize(
    ("name", "strength"),
    [
        ("AirPassengers", 0.9406725),
        ("rec", 0.5164240),
        ("soi", 0.6322877),
        ("prodn", 0.7085314),
    ],
)
def test_seasonal_strength_is_rs(name, strength):
    """R: forecast:::seas.heuristic(ts(x, frequency = 12))."""
    assert seasonal_strength(load(name).to_numpy(dtype=float), 12) == pytest.approx(strength, abs=1e-6)


@pytest.mark.parametrize(("period", "strength"), [(5, 0.1128146401), (7, 0.1603655195)])
def test_seasonal_strength_is_rs_for_an_odd_period(period, strength):
    """R: forecast:::seas.heuristic(ts(soi[1:70], frequency = period))."""
    assert seasonal_strength(load("soi").to_numpy()[:70], period) == pytest.approx(strength, abs=1e-9)


def test_differences():
    noise = np.random.default_rng(3).standard_normal(300)
    assert [differences_needed(x) for x in (noise, noise.cumsum(), noise.cumsum().cumsum())] == [0, 1, 2]
    gappy = np.where(noise[:144] > 1, np.nan, AIR)
    assert [seasonal_differences_needed(x, 12) for x in (gappy, gappy[:24], noise)] == [1, 0, 0]


def test_search_obeys_its_limits_and_lists_what_it_tried(capsys):
    fit = auto_arima(AIR, d=0, D=1, max_p=1, max_q=0, max_P=0, ic="bic")
    assert fit.name == "ARIMA(1,0,0)(0,1,1)[12] with drift"
    assert fit.search["model"].is_unique and fit.search["bic"].min() == pytest.approx(fit.bic)
    assert capsys.readouterr() == ("", "")


def test_long_series_are_searched_by_css_unless_told_otherwise():
    quick, exact = (auto_arima(GROWTH, approximate=choice).search["method"] for choice in (None, False))
    assert (quick.iloc[0], quick.iloc[-1], set(exact)) == ("css", "ml", {"ml"})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: auto_arima([1, 2, 4]), "at least 4"),
        (lambda: auto_arima(np.arange(50)), "no noise"),
        (lambda: auto_arima(AIR, seasonal=(0, 1, 1)), "use fit_arima"),
        (lambda: auto_arima(AIR, ic="hq"), "ic must be"),
        (lambda: auto_arima(AIR, thorough="no"), "True or False"),
        (lambda: order_table(AIR, 500), "max_p must be"),
        (lambda: eacf(AIR[:30]), "Lower max_p"),
        (lambda: eacf(np.arange(100) % 2), "no noise"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize(("attended", "patience", "shown"), [(True, 0, True), (True, 60, False), (False, 0, False)])
def test_notebook_bar_is_for_a_waiting_person_and_is_cleared(monkeypatch, attended, patience, shown):
    sent, kernel = [], SimpleNamespace(get_parent=lambda: {"content": {"allow_stdin": attended}})
    monkeypatch.setattr(IPython, "get_ipython", lambda: SimpleNamespace(kernel=kernel))
    monkeypatch.setattr("IPython.core.display_functions.display", lambda bundle, **_: sent.append(bundle))
    monkeypatch.setattr(waiting, "PATIENCE", patience)
    with waiting.progress_bar(5) as advance:
        advance("first")
    assert bool(sent) == shown
    assert not shown or ("<progress" in sent[0]["text/html"] and sent[-1] == {"text/plain": ""})


def test_terminal_bar_keeps_off_stderr(monkeypatch, capsys):
    terminal = type("Terminal", (io.StringIO,), {"isatty": lambda self: True})()
    monkeypatch.setattr(sys, "stdout", terminal)
    monkeypatch.setattr(waiting, "PATIENCE", 0)
    with waiting.progress_bar(5) as advance:
        advance("first")
    assert "0/5" in terminal.getvalue() and not capsys.readouterr().err
