"""How the smoothers' CPU time and memory grow from n = 10⁴ to 10⁵, and their time as a ratio to statsmodels'.

python -m tests.benchmarks.smoothers
"""

import tracemalloc
from functools import partial

import numpy as np
from statsmodels.nonparametric.smoothers_lowess import lowess as peer_lowess
from statsmodels.tsa.seasonal import STL

from stad57 import kernel_smooth, lowess, stl
from tests.benchmarks.fitting import cpu

JUMPS = {"seasonal_jump": 2, "trend_jump": 3, "low_pass_jump": 2}
METHODS = {
    "stl": (lambda x: stl(x, 12, 13), lambda x: STL(x, 12, 13, 21, 13, seasonal_deg=0, **JUMPS).fit(2, 0)),
    "lowess": (lambda x: lowess(x, 0.1), lambda x: peer_lowess(x, np.arange(len(x)), 0.1, delta=0.01 * (len(x) - 1))),
    "kernel_smooth": (lambda x: kernel_smooth(x, len(x) / 20), None),
}


def cost(method, x):
    seconds = cpu(partial(method, x), repeats=3)
    tracemalloc.start()
    method(x)
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return np.array([seconds, megabytes])


if __name__ == "__main__":
    walk = np.random.default_rng(1).normal(size=10**5).cumsum()
    for name, (ours, peer) in METHODS.items():
        large = cost(ours, walk)
        slower, bigger = large / cost(ours, walk[: 10**4])
        ratio = f", {large[0] / cpu(partial(peer, walk), 3):.2f} × statsmodels" if peer else ""
        print(f"{name} at 10⁵: {large[0]:.3f} s ({slower:.1f} × 10⁴), {large[1]:.0f} MB ({bigger:.1f} × 10⁴){ratio}")
