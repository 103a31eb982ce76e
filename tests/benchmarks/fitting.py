"""CPU time of ARIMA fitting as ratios to peers in the same run. R is a peer if Rscript is installed.

python -m tests.benchmarks.fitting [fits] [search] [awkward] [noise] [slider] [growth] [imports]
"""

import shutil
import subprocess
import sys
import time
import tracemalloc
import warnings
from dataclasses import replace

import numpy as np
from statsmodels.tsa.arima.model import ARIMA

from stad57 import ARMA, acf, fit_arima, load
from stad57.data.timeline import period_of
from tests import arima_corpus
from tests.arima_corpus import Problem, names, run_r

# The series, then p, d, q and any P, D, Q.
PLAIN = """rec 200, rec 101, soi 100, soi 202, gnp 110, gnp 012, gnp 311, varve 011, varve 111, globtemp 013,
globtemp 111, cmort 200, cmort 212, salmon 110, djia_low 210, tempr 301"""
SEASONAL = """AirPassengers 011011, AirPassengers 111011, AirPassengers 210110, prodn 210013, prodn 211011,
prodn 111211, birth 011011, birth 111011, nottem 100210, nottem 101111, jj 011010, jj 110011, usmelec 111211,
usmelec 011011, rec 200011, soi 100101"""
SEARCHED = ["AirPassengers", "gnp", "varve", "globtemp", "jj", "prodn", "nottem", "rec", "salmon", "djia_low"]


def task(name, digits="000", method="ml"):
    series, orders = load(name), tuple(map(int, digits.ljust(6, "0")))
    x = series.to_numpy(dtype=float)
    x = np.log(x) if name in ("AirPassengers", "gnp", "varve", "jj", "usmelec") else x
    return Problem(x, orders[:3], orders[3:], period_of(series) if len(digits) > 3 else 1, method)


def cpu(action, repeats=1):
    def once():
        start = time.process_time()
        action()
        return time.process_time() - start

    return min(once() for _ in range(repeats))


def statsmodels_fit(problem):
    season = (*problem.seasonal, problem.period) if any(problem.seasonal) else (0, 0, 0, 0)
    with warnings.catch_warnings(action="ignore"):
        return ARIMA(problem.x, order=problem.order, seasonal_order=season).fit().bse


def r_seconds(problems):
    return np.array([r.get("seconds", np.nan) for r in run_r(problems)]) if shutil.which("Rscript") else None


def report(label, ours, peers):
    ratios = [
        f"{ours[done].sum() / theirs[done].sum():.2f} × {peer} (median {np.median(ours[done] / theirs[done]):.2f})"
        for peer, theirs in peers.items()
        if theirs is not None and (done := theirs > 0).any()
    ]
    print(f"{label}: {ours.sum():.2f} s", *ratios, sep="; ")


def fits():
    """Fits with standard errors. The aim is at most 1 × R and 0.2 × statsmodels."""
    problems = [task(*entry.split()) for entry in f"{PLAIN}, {SEASONAL}".split(",")]
    problems[0].fit(), statsmodels_fit(problems[0])  # keep imports out of the timing
    ours = np.array([cpu(lambda p=p: p.fit().se) for p in problems])
    peers = {"R": r_seconds(problems), "statsmodels": np.array([cpu(lambda p=p: statsmodels_fit(p)) for p in problems])}
    seasonal = np.array([p.period > 1 for p in problems])
    for label, chosen in [("plain", ~seasonal), ("seasonal", seasonal), ("all", seasonal | ~seasonal)]:
        theirs = {peer: times[chosen] for peer, times in peers.items() if times is not None}
        report(f"{chosen.sum()} fits, {label}", ours[chosen], theirs)


def search():
    """auto_arima. The aim is at most 1 × R."""
    problems = [task(name, "000" if name == "djia_low" else "000000", "auto") for name in SEARCHED]
    problems[0].fit()
    report(f"{len(problems)} searches", np.array([cpu(p.fit) for p in problems]), {"R": r_seconds(problems)})


def with_gaps(problem, seed):
    return replace(
        problem, x=np.where(np.random.default_rng(seed).uniform(size=len(problem.x)) < 0.1, np.nan, problem.x)
    )


def awkward(first=700):
    """CSS fits, overfitted fits and searches with gaps, each the faster of two runs. The aim is at most 1 × R."""
    seeds = range(first, first + 40)

    def simulated(method, seeds, kind):
        return list(map(arima_corpus.problem, names(method, seeds, [kind])))

    groups = {
        "CSS fits, bundled": [task(*entry.split(), "css") for entry in PLAIN.split(",")],
        "CSS fits, simulated": simulated("css", seeds, "plain"),
        "CSS fits, seasonal": simulated("css", seeds[:20], "seasonal"),
        "fits with a spare AR and MA term": simulated("ml", seeds, "overfit"),
        "fits of ARMA(2,2) to AR(1)": [
            Problem(ARMA([0.7]).simulate(200, seed), (2, 0, 2), (0, 0, 0), 1, "ml") for seed in seeds[:20]
        ],
        "searches with gaps, bundled": [
            with_gaps(task(name, method="auto"), first) for name in ("gnp", "varve", "globtemp", "rec", "salmon")
        ],
        "searches with gaps, simulated": simulated("auto", seeds[:24:2], "gaps"),  # an even seed has no season
    }
    against_r(groups)


def noise(first=700):
    """Models fitted to white noise, where every term is spare, and seasonal searches with gaps."""
    seeds = range(first, first + 12)
    groups = {
        f"fits of ARMA({k},{k}) to {n} values of noise": [
            Problem(ARMA().simulate(n, seed), (k, 0, k), (0, 0, 0), 1, "ml") for seed in seeds
        ]
        for k in (1, 3)
        for n in (50, 200, 1000)
    }
    groups["seasonal searches with gaps"] = list(map(arima_corpus.problem, names("auto", seeds[1:8:2], ["gaps"])))
    against_r(groups)


def against_r(groups):
    task("jj", method="auto").fit()  # keep imports out of the timing
    for label, problems in groups.items():
        ours = np.array([cpu(lambda p=p: p.fit().se, 2) for p in problems])
        twice = r_seconds(problems * 2)
        report(f"{len(problems)} {label}", ours, {"R": None if twice is None else twice.reshape(2, -1).min(axis=0)})


def slider():
    """Small fits with standard errors, of the true model and of one with spare terms."""
    for phi, theta, order in [([0.7], [], (1, 0, 0)), ([], [0.5], (0, 0, 1)), ([1.3, -0.5], [], (2, 0, 0)),
                              ([0.7], [0.4], (1, 0, 1)), ([0.7], [], (2, 0, 2))]:  # fmt: skip
        model = ARMA(phi, theta)
        paths = [model.simulate(200, seed) for seed in range(9)]
        times = [cpu(lambda x=x, order=order: fit_arima(x, order).se) for x in paths]
        print(f"{order} on 200 points of an {model.name}: {1000 * np.median(times):.1f} ms")


def peak_memory(action):
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def costs(n):
    x = ARMA([0.5], [0.3], Theta=[-0.5], period=12).simulate(n, seed=1).cumsum()
    gappy = np.where(np.random.default_rng(1).uniform(size=n) < 0.1, np.nan, x)
    actions = {"ACF": lambda: acf(x, 50)}
    for label, series in [("", x), (", 10% missing", gappy)]:
        fit = fit_arima(series, (1, 1, 1), (0, 0, 1), 12)
        actions[f"fit{label}"] = lambda series=series: fit_arima(series, (1, 1, 1), (0, 0, 1), 12).se
        actions[f"forecast{label}"] = lambda fit=fit: fit.forecast(24)
    return {label: (cpu(action, 2), peak_memory(action)) for label, action in actions.items()}


def growth():
    """An ARIMA(1,1,1)(0,0,1)[12] at n = 10⁴ and 10⁵. Linear growth is a factor of about 10."""
    small, large = costs(10**4), costs(10**5)
    for label, (seconds, megabytes) in large.items():
        slower, bigger = seconds / max(small[label][0], 1e-9), megabytes / small[label][1]
        print(f"{label} at 10⁵: {seconds:.3f} s ({slower:.1f} × 10⁴), {megabytes:.0f} MB ({bigger:.1f} × 10⁴)")


def imports():
    """The aim for a bare import is under a third of statsmodels'."""

    def seconds(statement):
        code = f"import time; start = time.process_time(); {statement}; print(time.process_time() - start)"
        return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(3))

    peer = seconds("import statsmodels.api")
    for statement in ("import stad57", "from stad57 import fit_arima"):
        print(f"{statement}: {seconds(statement) / peer:.3f} × import statsmodels.api")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (fits, search, awkward, noise, slider, growth, imports)}
    for part in sys.argv[1:] or parts:
        parts[part]()
