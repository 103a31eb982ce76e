"""CPU time to read a million dated rows, against pandas when it is told the layout."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from stad57 import read_series

ROWS = 10**6

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "minutes.csv"
    index = pd.date_range("2000", periods=ROWS, freq="min", name="time")
    pd.Series(np.random.default_rng(0).normal(size=ROWS).round(5), index, name="value").to_csv(path)
    start = time.process_time()
    ours = read_series(path)
    middle = time.process_time()
    theirs = pd.read_csv(path, index_col="time", parse_dates=True)["value"]
    end = time.process_time()

np.testing.assert_allclose(ours, theirs)
print(f"read_series {middle - start:.1f} s, {(middle - start) / (end - middle):.1f} times pandas.read_csv")
