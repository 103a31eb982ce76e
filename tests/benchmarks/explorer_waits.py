"""The longest waits in the kernel, in seconds of CPU: each explorer's first frame, and the slowest moves.

`explorers.py` runs this as a script, so that another release's Python can run it too. It prints JSON.
"""

import gc
import json
import sys
import time
from itertools import product

import statsmodels.tsa.statespace.mlemodel  # noqa: F401  (a lecture has imported it before an explorer needs it)
from ipywidgets import Widget

from stad57 import explore

# The largest model, and two of the largest that are searched for a higher peak.
LARGE = [dict(p=2, q=2, P=1, Q=3), dict(p=2, q=1, P=1, Q=1), dict(p=1, q=1, P=1, Q=2)]


def timed(function, **arguments):
    start = time.process_time()
    return function(**arguments), time.process_time() - start


def slow_settings(name, explorer):
    """Those at which a move has the most to fit. No idle time comes first, so none has been fitted ahead."""
    if name == "sarima_builder":
        for series, d, D, orders in product(explorer.controls["series"].options, (0, 1), (0, 1), LARGE):
            yield {"series": series, "d": d, "D": D} | orders
    if name == "residual_checks":
        yield from ({"series": series} for series in explorer.controls["series"].options[1:])


def waits(names):
    explore.ma2()  # which loads the fonts
    gc.freeze()  # or a sweep of all that was imported would fall on one explorer, by chance
    frames, moves = {}, {}
    for name in sorted(set(names) & set(dir(explore))):
        explorer, frames[name] = timed(getattr(explore, name))
        if laps := [timed(explorer.set, **values)[1] for values in slow_settings(name, explorer)]:
            moves[name] = max(laps)
        Widget.close_all()
    return {"first frame": frames, "slowest move": moves}


if __name__ == "__main__":
    print(json.dumps(waits(sys.argv[1:])))
