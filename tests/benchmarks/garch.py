"""GARCH and ARFIMA fits beside fGarch and fracdiff, which R must have: CPU time, agreement, and growth with n.

python -m tests.benchmarks.garch
"""

import json
import subprocess
from collections import Counter

import numpy as np

from stad57 import fit_arfima, fit_garch, load
from stad57.theory.long_memory import fractional_noise
from tests.benchmarks.fitting import cpu, peak_memory

SCRIPT = """
suppressMessages({library(fGarch); library(fracdiff)})
one <- function(job) {
  x <- unlist(job$x)
  if (is.null(job$model)) return(fracdiff(x / sd(x), drange = c(0, 0.5))$d)
  seconds <- system.time(fit <- try(garchFit(as.formula(job$model), x, cond.dist = job$law, trace = FALSE), TRUE))
  c(sum(seconds[1:2]), if (inherits(fit, "try-error")) -1e300 else -fit@fit$llh)
}
cat(jsonlite::toJSON(lapply(jsonlite::fromJSON(file("stdin"), simplifyVector = FALSE), one), digits = NA))
"""
MODELS = [((1, 1), "normal", 0), ((1, 0), "normal", 0), ((1, 1), "t", 1), ((2, 1), "normal", 0), ((1, 2), "t", 0)]


def in_r(jobs):
    run = subprocess.run(["Rscript", "-e", SCRIPT], input=json.dumps(jobs), capture_output=True, text=True, check=True)
    return np.array(json.loads(run.stdout))


def simulated(n, seed):
    rng, variance, x = np.random.default_rng(seed), 1.0, []
    alpha = rng.uniform(0.02, 0.3)
    beta = rng.uniform(0.3, 0.99 - alpha)
    for shock in rng.standard_t(8, n) * np.sqrt(0.75):
        x.append(shock * np.sqrt(variance))
        variance = 1 - alpha - beta + alpha * x[-1] ** 2 + beta * variance
    return 0.05 + np.array(x)


def compare(label, problems):
    jobs = [
        {
            "x": list(x),
            "model": "~" + f"arma({ar}, 0) + " * ar + f"garch{order}",
            "law": "std" if law == "t" else "norm",
        }
        for x, order, law, ar in problems
    ]
    (seconds, logliks), fits = in_r(jobs).T, []
    ours = np.array([cpu(lambda problem=problem: fits.append(fit_garch(*problem))) for problem in problems])
    gains = np.array([fit.loglik for fit in fits]) - logliks
    verdicts = Counter(
        np.select([logliks < -1e299, gains > 0.01, gains < -0.01], ["R fails", "better", "worse"], "same")
    )
    ran = logliks > -1e299
    print(f"{label}: {ours[ran].sum() / seconds[ran].sum():.2f} × fGarch, at worst {max(ours[ran] / seconds[ran]):.2f}")
    print(*(f"{count} {verdict};" for verdict, count in verdicts.items()), f"least gain {gains.min():.3f}")


def main():
    real = [100 * np.diff(np.log(load(name))) for name in ("dax", "djia")]
    fit_garch(real[0])  # keep imports out of the timing
    compare("dax and djia", [(x, *model) for x in real for model in MODELS])
    scales = [1e-6, 0.01, 1, 1, 100, 1e9]
    compare("fresh", [(scales[i % 6] * simulated([250, 1000][i % 7 % 2], i), *MODELS[i % 5]) for i in range(60)])
    rng = np.random.default_rng(1)
    series = [scales[i % 6] * fractional_noise(rng.standard_normal(500), rng.uniform(0.15, 0.4)) for i in range(30)]
    gaps = in_r([{"x": list(x)} for x in series]).ravel() - [fit_arfima(x).d for x in series]
    print(f"d differs from fracdiff's by at most {np.abs(gaps).max():.4f}")
    for fit in (fit_garch, fit_arfima):
        actions = [lambda x=x, fit=fit: fit(x) for x in (simulated(n, 1) for n in (2500, 25_000))]
        small, large = (np.array([cpu(action, 2), peak_memory(action)]) for action in actions)
        print(fit.__name__, f"at 25,000: {large[0]:.2f} s; time and memory beside 2,500:", (large / small).round(1))


if __name__ == "__main__":
    main()
