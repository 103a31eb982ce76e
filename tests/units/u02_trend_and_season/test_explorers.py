"""The numbers in the verdicts of the trend and season explorers."""

import numpy as np
import pytest

from stad57 import box_cox_lambda, explore, load


def test_share_of_the_season_matches_its_closed_form():
    explorer, half = explore.smoother_window(), np.pi / 12
    for window in (1, 2, 5, 6, 13, 18, 31):
        gain = np.sin(window * half) / (window * (np.sin(half) if window % 2 else np.tan(half)))
        explorer.set(window=window)
        assert explorer.screen.verdict.startswith(f"{abs(gain):.0%} ")
        assert ("upside down" in explorer.screen.verdict) == (gain < 0)
    for window in (12, 24, 36, 48):
        explorer.set(window=window)
        assert "cancels exactly" in explorer.screen.verdict


@pytest.mark.parametrize("series", ["jj", "usmelec", "AirPassengers"])
def test_advice_leads_to_guerreros_lambda(series):
    explorer = explore.box_cox_power(series)
    for lam, advice in [(1, "Lower λ."), (-1, "Raise λ."), (round(box_cox_lambda(load(series)), 2), "about steady.")]:
        explorer.set(lam=lam)
        assert explorer.screen.verdict.endswith(advice)
