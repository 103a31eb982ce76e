"""Doing what a message advises leads to the right series."""

import pytest

from stad57 import read_series
from tests.data.reader.agencies import SHAPES, check, follow_advice
from tests.data.reader.test_samples import EXPECTED, SAMPLES


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", SHAPES)
def test_files_drawn_at_random(name, seed, tmp_path):
    check(name, seed, tmp_path / "data.txt")


WANTED = {
    "tabs-then-spaces.txt": ["South"],
    "three-month-seasons.txt": ["ANOM"],
    "two-row-header.csv": [["South", "Imports"]],
    "hash-after-value.txt": ["sun"],
    "volume-in-millions.csv": ["Vol."],
}


@pytest.mark.parametrize("name", EXPECTED)
def test_samples(name):
    """Unless WANTED has a name to pick from the message's list, the message's own example must be the right one."""
    x = follow_advice(SAMPLES / name, WANTED.get(name, ()))
    assert x.equals(read_series(SAMPLES / name, EXPECTED[name][0]))
