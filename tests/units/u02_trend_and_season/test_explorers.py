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


def test_an_outlier_moves_the_kernel_by_its_weight_and_lowess_hardly_at_all():
    weight = 1 / (0.3707 * 12 * np.sqrt(2 * np.pi))
    assert f"up to {2 * weight:.2f} °C" in explore.local_smoother(12, "kernel", 2).screen.verdict
    assert "up to 0.0" in explore.local_smoother(20, "lowess", 2).screen.verdict


def test_the_changing_season_starts_where_rs_does():
    assert "from 0.23 to 0.07" in explore.changing_season(7).screen.verdict
