"""The benchmark's statsmodels peers do the same work as the scenes, so each checks the other."""

import pytest

from tests.benchmarks.explorers import draw_afresh, under_engine
from tests.benchmarks.statsmodels_peers import RACES

# statsmodels has another form of Holt–Winters, and stops below the peak of some of the sixteen ARMA likelihoods.
DIFFERENT = ("holt_winters_weights", "residual_checks")


@pytest.mark.parametrize("name", [name for name, race in RACES.items() if race.swaps and name not in DIFFERENT])
def test_statsmodels_gives_the_same_caption(name):
    explorer = under_engine(name, RACES[name].start | ({"Q": 1} if name == "sarima_builder" else {}))
    _, ours = explorer.frame()
    _, theirs = explorer.board.frame(lambda: draw_afresh(name, explorer._draw, explorer.values))
    assert theirs == ours
