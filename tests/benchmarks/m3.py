"""Compare `auto_arima` with R's `auto.arima` on series from the M3 competition, and on the values held out of them.

python -m tests.benchmarks.m3 FILE [--thorough]
python -m tests.benchmarks.m3 FILE --average [--cache FOLDER]

FILE is JSON, with a list under "series". Each entry has an "id", a "period", the "train" and "test" values, and under
"auto_arima" R's "order", "seasonal_order" and "constant", with the "mase" and 95% "coverage" of its forecasts.
--average scores `auto_ets`, `fit_theta` and the average too, and needs R's scores under "ets" and "thetaf".
"""

import argparse
import json
import time
from pathlib import Path

import numpy as np

from stad57 import auto_arima, auto_ets, average_forecasts, fit_theta
from stad57.theory.forecasting import Forecast

METHODS = {  # by the name of R's scores, where there are any
    "auto_arima": lambda x, period, steps: auto_arima(x, period).forecast(steps),
    "ets": lambda x, period, steps: auto_ets(x, period).forecast(steps),
    "weighted_ets": lambda x, period, steps: auto_ets(x, period).weighted_forecast(steps),
    "thetaf": lambda x, period, steps: fit_theta(x, period).forecast(steps),
}


def score(entry, thorough):
    """Whether the model is R's, and the MASE and coverage of its forecasts."""
    fit, r = auto_arima(entry["train"], entry["period"], thorough=thorough), entry["auto_arima"]
    ours = [list(fit.order), list(fit.seasonal), fit.orders.constant]
    theirs = [r["order"], r["seasonal_order"], r["constant"]]
    if ours != theirs:
        print(entry["id"], "stad57:", *ours, " R:", *theirs)
    return ours == theirs, *mase_and_coverage(entry, fit.forecast(len(entry["test"])))


def mase_and_coverage(entry, forecast):
    train, period, errors = np.array(entry["train"]), entry["period"], np.abs(entry["test"] - forecast.mean)
    return errors.mean() / np.abs(train[period:] - train[:-period]).mean(), (errors <= forecast.margin).mean()


def forecasts_by(name, series, cache):
    """One method's forecasts. A file in `cache` saves fitting again: delete it when the code changes."""
    file = cache / f"{name}.json" if cache else None
    saved = json.loads(file.read_text(encoding="utf-8")) if file and file.exists() else {}
    for entry in series:
        if entry["id"] not in saved:
            forecast = METHODS[name](entry["train"], entry["period"], len(entry["test"]))
            saved[entry["id"]] = [forecast.mean.tolist(), forecast.se.tolist()]
    if file:
        cache.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(saved), encoding="utf-8")
    return [Forecast(*np.array(saved[entry["id"]]), entry["train"]) for entry in series]


def compare_with_the_average(series, cache):
    forecasts = {name: forecasts_by(name, series, cache) for name in METHODS}
    for ets in ("ets", "weighted_ets"):
        members = zip(forecasts["auto_arima"], forecasts[ets], forecasts["thetaf"], strict=True)
        forecasts[f"average with {ets}"] = [average_forecasts(three) for three in members]
    for name, made in forecasts.items():
        mase, coverage = np.mean(list(map(mase_and_coverage, series, made)), axis=0)
        line = f"{name}: MASE {mase:.4f}, and 95% intervals cover {coverage:.1%}."
        if name in series[0]:
            line += " R: {:.4f} and {:.1%}.".format(*r_scores(series, name))
        print(line)


def r_scores(series, name):
    return [np.mean([entry[name][key] for entry in series]) for key in ("mase", "coverage")]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--thorough", action="store_true", help="use the wider search")
    parser.add_argument("--average", action="store_true", help="score three methods and their average")
    parser.add_argument("--cache", type=Path, help="a folder in which --average keeps its forecasts")
    arguments = parser.parse_args()
    series, start = json.loads(arguments.file.read_text(encoding="utf-8"))["series"], time.process_time()
    if arguments.average:
        compare_with_the_average(series, arguments.cache)
        return
    same, mase, coverage = np.mean([score(entry, arguments.thorough) for entry in series], axis=0)
    r_mase, r_coverage = r_scores(series, "auto_arima")
    print(f"{len(series)} series in {time.process_time() - start:.0f} s of CPU time. R's model for {same:.1%}.")
    print(f"MASE {mase:.4f} against R's {r_mase:.4f} ({mase / r_mase - 1:+.2%}).")
    print(f"95% intervals cover {coverage:.1%}, against R's {r_coverage:.1%}.")


if __name__ == "__main__":
    main()
