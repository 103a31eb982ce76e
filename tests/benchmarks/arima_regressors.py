"""ARIMA fits with regressors beside R's: their CPU time, their agreement on fresh series, and their growth with n.

python -m tests.benchmarks.arima_regressors [speed] [agreement] [growth]
"""

import sys
from collections import Counter
from dataclasses import replace

import numpy as np

from stad57 import ARMA, fit_arima, fourier_terms, load, time_of
from tests.arima_corpus import STEPS, names, problem, run_r, verdict
from tests.benchmarks.fitting import cpu, peak_memory, r_seconds, report, task


def real_problems(method):
    temp, soi = load("tempr") - load("tempr").mean(), load("soi")
    weather = np.column_stack([time_of(temp), temp, temp**2, load("part")])
    tables = [
        ("cmort", "200", weather),
        ("cmort", "111", weather[:, 1:]),
        ("cmort", "201", fourier_terms(temp, 3, 52)),
        ("rec", "200", soi.shift(6).bfill()),
        ("rec", "101100", np.column_stack([soi.shift(h).bfill() for h in (5, 6, 7)])),
        ("LakeHuron", "200", np.arange(98.0)),
        ("Nile", "100", 1.0 * (np.arange(100) >= 28)),
        ("globtemp", "101", time_of(load("globtemp"))),
        ("nottem", "100", fourier_terms(load("nottem"), 2)),
        ("AirPassengers", "011011", 1.0 * (np.arange(144)[:, None] == [28, 134])),
    ]
    for name, digits, table in tables:
        plain = task(name, digits, method)
        yield replace(plain, regressors=np.pad(np.reshape(table, (len(plain.x), -1)), ((0, STEPS), (0, 0))))


def speed():
    """Fits with standard errors, and searches. The aim is at most 0.5 × R."""
    for method, label in [("ml", "fits"), ("auto", "searches")]:
        problems = list(real_problems(method))
        problems[-1].fit()  # keep imports out of the timing
        ours = np.array([cpu(lambda p=p: p.fit().se) for p in problems])
        report(f"{len(problems)} {label}", ours, {"R": r_seconds(problems)})


def with_random_regressors(name):
    """A problem of the corpus, plus the effect of one to three regressors whose units run from 10⁻³ to 10³."""
    plain, rng = problem(name), np.random.default_rng(list(name.encode()))
    n, k = len(plain.x) + STEPS, rng.integers(1, 4)
    choices = [ARMA([0.8], mean=5).simulate(n, rng), np.arange(n) > n // 3, rng.standard_normal(n).cumsum()]
    z = np.column_stack(choices)[:, rng.permutation(3)[:k]]
    x = plain.x + (z @ rng.standard_normal(k))[:-STEPS] * np.nanstd(np.diff(plain.x))
    return replace(plain, x=x, regressors=z * 10.0 ** rng.integers(-3, 4, k))


def agreement():
    """The verdicts of `arima_agreement`, on the same kinds of series."""
    for method, seeds in [("ml", range(700, 710)), ("css", range(700, 703)), ("auto", range(700, 702))]:
        problems = {name: with_random_regressors(name) for name in names(method, seeds)}
        verdicts = {}
        for (name, posed), r in zip(problems.items(), run_r(problems.values()), strict=True):
            try:
                verdicts[name] = verdict(posed, posed.fit(), r)
            except ValueError as error:
                print(name, "refused:", error)
        print(method, dict(Counter(verdicts.values())), *(name for name in verdicts if verdicts[name] == "worse"))


def growth():
    """ARIMA(1,1,1) errors and five regressors, at n = 10⁴ and 10⁵. Linear growth is a factor of about 10."""
    costs = []
    for n in (10**4, 10**5):
        z = np.random.default_rng(1).standard_normal((n, 5))
        x = ARMA([0.5], [0.3]).simulate(n, seed=2).cumsum() + z.sum(axis=1)

        def action(x=x, z=z):
            return fit_arima(x, (1, 1, 1), regressors=z).se

        costs.append(np.array([cpu(action, 2), peak_memory(action)]))
    (seconds, megabytes), (slower, bigger) = costs[1], costs[1] / costs[0]
    print(f"fit at 10⁵: {seconds:.3f} s ({slower:.1f} × 10⁴), {megabytes:.0f} MB ({bigger:.1f} × 10⁴)")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, agreement, growth)}
    for part in sys.argv[1:] or parts:
        parts[part]()
