"""The bundled series are the ones that R's results were computed from."""

import numpy as np
import pytest

from stad57 import datasets, load, time_of
from stad57.data.timeline import period_of
from tests.r_results import REFERENCE


@pytest.mark.parametrize("name", REFERENCE["datasets"])
def test_agrees_with_r(name):
    x, expected = load(name), REFERENCE["datasets"][name]
    assert len(x) == expected["n"]
    assert np.nansum(x.to_numpy()) == pytest.approx(np.sum(expected["sum"]), rel=1e-8)
    assert period_of(x) == expected["frequency"]
    if not name.startswith("djia"):  # R numbers the trading days
        year, season = expected["start"]
        assert time_of(x)[0] == pytest.approx(year + (season - 1) / expected["frequency"])


def test_catalogue_is_complete():
    assert set(datasets().index) == set(REFERENCE["datasets"])


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(ValueError, match="Did you mean 'AirPassengers'"):
        load("airpassengers")
