"""The scores that the moving origin works out for itself."""

import pytest

from stad57 import accuracy, explore, holt_winters, load, naive_forecast


@pytest.mark.parametrize("origin", [48, 108, 132])
def test_moving_origin_scores_only_unseen_months(origin):
    air = load("AirPassengers")
    first = holt_winters(air.iloc[:48], kind="multiplicative")
    train, test = air.iloc[:origin], air.iloc[origin : origin + 12]
    ours = accuracy(holt_winters(train, first.alpha, first.beta, first.gamma, first.kind).forecast(12), test)["MAE"]
    theirs = accuracy(naive_forecast(train, 12, "seasonal"), test)["MAE"]
    assert f"{ours:.1f} for Holt–Winters and {theirs:.1f} for" in explore.moving_origin(origin).screen.verdict
