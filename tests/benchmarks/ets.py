"""`auto_ets` beside R's `ets`, which needs Rscript and the forecast package, and its growth with n.

python -m tests.benchmarks.ets [bundled] [simulated] [growth]
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from stad57 import auto_ets, fit_ets, fit_theta, load, period_of
from tests.analysis.ets.simulation import simulate
from tests.benchmarks.fitting import cpu, peak_memory, report

BUNDLED = ["AirPassengers", "gnp", "varve", "globtemp", "jj", "prodn", "nottem", "rec", "salmon", "birth"]
R = """suppressMessages(library(forecast)); files <- commandArgs(TRUE); invisible(ets(lynx))
answers <- lapply(jsonlite::read_json(files[1]), function(job) {
  seconds <- system.time(fit <- ets(ts(unlist(job$x), frequency = job$period)), gcFirst = FALSE)
  list(model = fit$method, aicc = fit$aicc, seconds = sum(seconds[1:2]))
})
jsonlite::write_json(answers, files[2], auto_unbox = TRUE, digits = NA)"""


def compare(label, jobs):
    with tempfile.TemporaryDirectory() as folder:
        script, asked, answered = (Path(folder, name) for name in ("ets.R", "in.json", "out.json"))
        script.write_text(R, encoding="utf-8")
        asked.write_text(json.dumps([{"x": list(x), "period": period} for x, period in jobs]), encoding="utf-8")
        subprocess.run(["Rscript", script, asked, answered], check=True)
        theirs = json.loads(answered.read_text(encoding="utf-8"))
    auto_ets(*jobs[0])  # keep imports out of the timing
    fits = []
    seconds = np.array([cpu(lambda job=job: fits.append(auto_ets(*job))) for job in jobs])
    report(f"{len(jobs)} {label}", seconds, {"R": np.array([r["seconds"] for r in theirs])})
    excess = np.array([fit.aicc - r["aicc"] for fit, r in zip(fits, theirs, strict=True)])
    same = sum(fit.name == r["model"] for fit, r in zip(fits, theirs, strict=True))
    print(
        f"  R's model for {same}. AICc less R's: median {np.median(excess):.2f}, largest {excess.max():.2f};", end=" "
    )
    print(f"over 0.01 for {np.sum(excess > 0.01)}.")


def bundled():
    """The aim is at most 2 × R."""
    compare("bundled series", [(x.to_numpy(dtype=float), period_of(x)) for x in map(load, BUNDLED)])


def simulated(seed=0):
    """Series from random ETS models, at scales from 10⁻⁶ to 10⁹."""
    rng = np.random.default_rng(seed)
    for period, count in [(1, 60), (4, 30), (12, 15)]:
        jobs = []
        for _ in range(count):
            alpha, slope, season = rng.uniform([0.05, 0, 0], [0.95, 0.4, 0.5])
            model = rng.choice(["ANN", "AAN", "MAN"] + ["ANA", "AAA", "MNM", "MAM"] * (period > 1))
            n = int(rng.integers(max(15, 4 * period), 150))
            x = simulate(rng, model, n, alpha, slope * alpha, season * (1 - alpha), rng.choice([0.9, 1]), period)[0]
            jobs.append((x * 10.0 ** rng.integers(-8, 8), period))
        compare(f"simulated series of period {period}", jobs)


def growth():
    """Monthly series of 500 and 5,000 values. Linear growth is a factor of about 10."""
    x = simulate(np.random.default_rng(1), "ANA", 5000, 0.1, 0, 0.05, period=12)[0] + 500
    actions = {"fit_ets": lambda x: fit_ets(x, "MAM", period=12), "auto_ets": lambda x: auto_ets(x, 12)}
    for label, action in (actions | {"fit_theta": lambda x: fit_theta(x, 12)}).items():
        runs = [lambda n=n, action=action: action(x[:n]).forecast(24) for n in (500, 5000)]
        (brief, long), (small, large) = map(cpu, runs), map(peak_memory, runs)
        print(f"{label} at 5,000: {long:.2f} s ({long / brief:.1f} × 500), {large:.0f} MB ({large / small:.1f} × 500)")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (bundled, simulated, growth)}
    for part in sys.argv[1:] or parts:
        parts[part]()
