"""Compare ARIMA fits with R's on fresh problems. Needs Rscript, with the forecast and jsonlite packages.

python -m tests.benchmarks.arima_agreement ml 100 130      # the method (ml, css or auto) and a range of seeds
"""

import sys
from collections import Counter

from tests.arima_corpus import KINDS, names, problem, run_r, verdict


def main(method, first, last):
    seeds = range(int(first), int(last))
    chosen = names(method, seeds, KINDS[:-1]) + names(method, seeds[::10], ["weekly"])  # R is slow on period 52
    problems, tally = [problem(name) for name in chosen], Counter()
    for name, task, r in zip(chosen, problems, run_r(problems), strict=True):
        try:
            outcome = verdict(task, task.fit(), r)
        except ValueError:
            outcome = "both fail" if "error" in r else "refused"
        tally[outcome] += 1
        if outcome in ("worse", "refused"):
            print(name, outcome)
    print(len(chosen), "problems:", dict(tally))


if __name__ == "__main__":
    main(*sys.argv[1:])
