"""What a picture and its caption must still get right at the ends of the controls."""

import pytest

from stad57 import explore, fit_arima, load


def test_a_poor_seasonal_model_keeps_its_forecast_in_view():
    explorer = explore.sarima_builder()  # white noise, so the forecast is the mean of thirty years of growth
    low, high = explorer.board.figure.axes[0].get_ylim()
    assert low < 84.9 - 2 * 30 and high > 150
    assert "leave the panel" not in explorer.screen.verdict


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("smoothing_span", {"span": 1, "n": 2048}, "0.0005 wide"),
        ("smoothing_span", {"span": 101, "n": 128}, "counts frequencies twice"),
        ("prior_meets_data", {"tau": 5, "n": 100}, "99.96% of the weight"),
        ("local_smoother", {"width": 100, "method": "lowess", "outlier": 2}, "less than 0.01"),
    ],
)
def test_a_caption_is_not_rounded_to_nonsense_and_owns_up_to_a_limit(name, values, words):
    assert words in getattr(explore, name)(**values).screen.verdict


def test_a_large_seasonal_model_has_one_climb_and_says_so():
    explorer = explore.sarima_builder(2, 1, 0, 0, 1, 3)
    assert "higher peak" not in explorer.screen.verdict
    explorer.set(q=1)
    best = fit_arima(load("prodn"), (2, 1, 1), (0, 1, 3))
    assert f"{best.name}: AICc = {best.aicc:.1f}." in explorer.screen.verdict
    assert "fit_arima may find a higher peak" in explorer.screen.verdict
