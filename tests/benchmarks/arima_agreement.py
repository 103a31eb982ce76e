"""Compare ARIMA fits with R's on fresh problems. Needs Rscript, with the forecast and jsonlite packages.

python -m tests.benchmarks.arima_agreement ml 100 130      # the method (ml, css or auto) and a range of seeds
python -m tests.benchmarks.arima_agreement auto 100 107 --thorough      # with the wider search
"""

import sys
from collections import Counter

from tests.arima_corpus import KINDS, names, problem, run_r, verdict


def main(method, first, last, *flags):
    seeds = range(int(first), int(last))
    chosen = names(method, seeds, KINDS[:-1]) + names(method, seeds[::10], ["weekly"])  # R is slow on period 52
    problems, tally, same_orders = [problem(name) for name in chosen], Counter(), Counter()
    for name, task, r in zip(chosen, problems, run_r(problems), strict=True):
        try:
            fit = task.fit(thorough="--thorough" in flags)
            outcome = verdict(task, fit, r)
            if method == "auto" and "error" not in r:
                same_orders[name.split("-")[0]] += [list(fit.order), list(fit.seasonal)] == [r["order"], r["seasonal"]]
        except ValueError:
            outcome = "both fail" if "error" in r else "refused"
        tally[outcome] += 1
        if outcome in ("worse", "refused"):
            print(name, outcome)
    print(len(chosen), "problems:", dict(tally))
    if same_orders:
        print(f"R's very orders, out of {len(seeds)} of each kind but weekly:", dict(same_orders))


if __name__ == "__main__":
    main(*sys.argv[1:])
