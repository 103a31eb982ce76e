"""`fit_structural` beside R's `StructTS` on simulated series, and how its time and memory grow. It needs Rscript.

python -m tests.benchmarks.structural
"""

import json
import subprocess
import time

import numpy as np

from stad57 import fit_structural
from tests.benchmarks.smoothers import cost

R = """cases <- jsonlite::fromJSON(file("stdin"), simplifyDataFrame = FALSE)
fit <- function(case) unname(StructTS(ts(case$x, frequency = case$period), case$kind)$coef)
seconds <- system.time(fits <- suppressWarnings(lapply(cases, fit)))[["user.self"]]
cat(jsonlite::toJSON(list(fits = fits, seconds = seconds), digits = NA))"""


def simulate(rng, kind, period, n):
    level, slope, season, noise = (
        rng.normal(size=(4, n)) * 10 ** rng.uniform([-1.5, -3, -2, -1], [0, -1, 0, 0])[:, None]
    )
    season[:period] += rng.normal(size=period)
    for t in range(period, n):
        season[t] -= season[t - period + 1 : t].sum()
    return (level + (kind != "level") * slope.cumsum()).cumsum() + (period > 1) * season + noise


if __name__ == "__main__":
    rng, cases = np.random.default_rng(18), []
    for i, (kind, period) in enumerate([("level", 1), ("trend", 1), ("BSM", 4), ("trend", 1), ("BSM", 12)] * 6):
        x = simulate(rng, kind, period, rng.integers(40, 150)) * 10.0 ** rng.integers(-6, 10)
        x[rng.integers(1, len(x), 8 * (i % 2))] = np.nan
        cases.append({"x": [None if np.isnan(v) else v for v in x], "kind": kind, "period": period})
    peer = json.loads(subprocess.check_output(["Rscript", "-e", R], input=json.dumps(cases), text=True))
    gains, seconds = [], 0.0
    for case, theirs in zip(cases, peer["fits"], strict=True):
        start = time.process_time()
        fit = fit_structural(**case)
        seconds += time.process_time() - start
        given = dict(zip(fit.variances.index, theirs, strict=True))
        gains.append(fit.loglik - fit_structural(**case, variances=given).loglik)
    print(f"Log-likelihood less that at R's variances: least {min(gains):.1e}, most {max(gains):.1f}")
    print(
        f"Over 0.01 in {np.sum(np.array(gains) > 0.01)} of {len(gains)}; {seconds / peer['seconds'][0]:.1f} × R's time"
    )
    for kind, period, n in [("level", 1, 500), ("trend", 1, 500), ("seasonal", 4, 200)]:
        x = simulate(rng, kind, period, 10 * n)
        small, large = (cost(lambda x, k=kind, s=period: fit_structural(x, k, s).smoothed, y) for y in (x[:n], x))
        print(f"{kind}, n = {n}: {small[0]:.2f} s. At 10n, time and memory grow by {np.round(large / small, 1)}")
