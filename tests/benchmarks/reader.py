"""How often the messages lead to the right series, and the CPU time for a million rows against pandas."""

import contextlib
import itertools
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from stad57 import read_series
from tests.data.reader.agencies import SHAPES, check

ROWS = 10**6
SEEDS = range(100, 130)

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "minutes.csv"
    right = 0
    for name, seed in itertools.product(SHAPES, SEEDS):
        with contextlib.suppress(AssertionError):
            check(name, seed, path)
            right += 1
    print(f"{right} of {len(SHAPES) * len(SEEDS)} files in {len(SHAPES)} shapes gave the right series")

    index = pd.date_range("2000", periods=ROWS, freq="min", name="time")
    pd.Series(np.random.default_rng(0).normal(size=ROWS).round(5), index, name="value").to_csv(path)
    start = time.process_time()
    ours = read_series(path)
    middle = time.process_time()
    theirs = pd.read_csv(path, index_col="time", parse_dates=True)["value"]
    end = time.process_time()

np.testing.assert_allclose(ours, theirs)
print(f"read_series {middle - start:.1f} s, {(middle - start) / (end - middle):.1f} times pandas.read_csv")
