"""Compare `auto_arima` with R's `auto.arima` on series from the M3 competition, and on the values held out of them.

python -m tests.benchmarks.m3 FILE [--thorough]

FILE is JSON, with a list under "series". Each entry has an "id", a "period", the "train" and "test" values, and under
"auto_arima" R's "order", "seasonal_order" and "constant", with the "mase" and 95% "coverage" of its forecasts.
"""

import argparse
import json
import time
from pathlib import Path

import numpy as np

from stad57 import auto_arima


def score(entry, thorough):
    """Whether the model is R's, and the MASE and coverage of its forecasts."""
    train, test, period, r = np.array(entry["train"]), np.array(entry["test"]), entry["period"], entry["auto_arima"]
    fit = auto_arima(train, period, thorough=thorough)
    ours = [list(fit.order), list(fit.seasonal), fit.orders.constant]
    theirs = [r["order"], r["seasonal_order"], r["constant"]]
    if ours != theirs:
        print(entry["id"], "stad57:", *ours, " R:", *theirs)
    forecast = fit.forecast(len(test))
    errors = np.abs(test - forecast.mean)
    return (
        ours == theirs,
        errors.mean() / np.abs(train[period:] - train[:-period]).mean(),
        (errors <= forecast.margin).mean(),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--thorough", action="store_true", help="use the wider search")
    arguments = parser.parse_args()
    series, start = json.loads(arguments.file.read_text(encoding="utf-8"))["series"], time.process_time()
    same, mase, coverage = np.mean([score(entry, arguments.thorough) for entry in series], axis=0)
    r_mase, r_coverage = (np.mean([entry["auto_arima"][key] for entry in series]) for key in ("mase", "coverage"))
    print(f"{len(series)} series in {time.process_time() - start:.0f} s of CPU time. R's model for {same:.1%}.")
    print(f"MASE {mase:.4f} against R's {r_mase:.4f} ({mase / r_mase - 1:+.2%}).")
    print(f"95% intervals cover {coverage:.1%}, against R's {r_coverage:.1%}.")


if __name__ == "__main__":
    main()
