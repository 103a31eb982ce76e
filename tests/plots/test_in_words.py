"""A figure's text alternative says what is drawn, whoever drew it."""

import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from statsmodels.tsa.stattools import acf

from stad57 import ARMA, alt_text, explore, load, plot_acf, plot_model, plot_roots, plot_spectrum
from stad57.plots.style import ORANGE

pytestmark = pytest.mark.filterwarnings("error")
TIME = np.arange(240)


def words(draw):
    figure = Figure()
    draw(figure.subplots())
    return alt_text(figure)


@pytest.mark.parametrize("seed", range(3))
def test_a_correlogram_names_the_lags_that_leave_the_band(seed):
    x = np.convolve(np.random.default_rng(seed).normal(size=200), [1, 0.8, 0, 0.6], "valid")
    outside = 1 + np.flatnonzero(np.abs(acf(x, nlags=20)[1:]) > 2 / np.sqrt(len(x)))
    text = alt_text(plot_acf(x, 20))
    assert text.endswith(f"outside the band at {', '.join(map(str, outside))}.")
    assert not re.search("MA|cuts off|tails off", text)


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (lambda ax: ax.bar(["red", "white", "rosé"], [3, 5, 4]), "3 at red, 5 at white, 4 at rosé"),
        (lambda ax: ax.barh(["a", "b", "c"], [3, 5, 4]), "3 at a, 5 at b, 4 at c"),
        (lambda ax: ax.hist([0, 1, 1, 3], bins=3), "at 0.5 to 2.5 in steps of 1: 1, 2, 1"),
        (lambda ax: ax.scatter(TIME % 7, -(TIME % 7)), "240 of them, spanning 0 to 6 across and −6 to 0 up, with corr"),
        (lambda ax: ax.plot(TIME, 9 - (TIME / 40 - 3) ** 2, "r--"), "peaks to 9 at 120"),
        (lambda ax: ax.plot(np.cos(2 * np.pi * TIME / 12) + TIME / 50), "repeats about every 12 values"),
        (lambda ax: ax.plot(pd.date_range("2001", periods=20, freq="YS"), TIME[:20]), "0 at near 200"),
        (lambda ax: ax.plot([1, np.nan, 3], label="$x_1$"), "x_1 (blue line): at (0, 1), (2, 3)"),
        (lambda ax: ax.plot(np.ones((30, 9)), "k"), "9 times over"),
        (lambda ax: ax.imshow([[1, 2], [7, 3]]), "from 1 to 7, highest in row 2, column 1"),
        (lambda ax: ax.set(title=r"In \$ and US\$", yscale="log"), "In $ and US$. Across: from 0 to 1"),
    ],
)
def test_plain_matplotlib(draw, expected):
    assert expected in words(draw)


def test_noise_is_seldom_given_a_cycle():
    noise = np.random.default_rng(1).normal(size=(15, 200))
    assert sum("repeats" in words(lambda ax, x=x: ax.plot(x)) for x in [*noise, *noise.cumsum(axis=1)]) <= 1


def test_words_given_by_hand_win():
    figure = plot_acf(load("rec"))
    figure.alt = "A damped wave."
    assert alt_text(figure) == "A damped wave."
    with pytest.raises(ValueError, match="describes a figure"):
        alt_text(load("rec"))


def test_roots_are_placed_and_nothing_else_looks_like_one():
    figure = plot_roots(ARMA(phi=[1, -0.5]))
    assert "at distance 1.41 from 0" in alt_text(figure) and figure.axes[0].get_legend() is None


def test_the_truth_is_orange():
    model = ARMA(phi=[0.5])
    assert plot_spectrum(model).axes[0].lines[0].get_color() == ORANGE
    assert plot_model(model, show="psi").axes[0].lines[0].get_color() == ORANGE


def test_an_explorer_is_read_only_when_asked_and_never_stale():
    explorer = explore.ar2(phi1=1.0, phi2=-0.5)
    assert "(1, −0.5)" in explorer._repr_mimebundle_()[1]["image/png"]["alt"]
    explorer.set(phi1=0.4)
    assert explorer.screen.reading == "" and "Roots of φ(z)" in explorer.screen.description
    explorer.screen._handle_custom_msg("read", [])
    assert "(0.4, −0.5)" in explorer.screen.reading
