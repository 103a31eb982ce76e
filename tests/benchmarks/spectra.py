"""How the CPU time and memory of a spectrum grow from n = 10⁵ to 10⁶, and its time as a ratio to SciPy's.

python -m tests.benchmarks.spectra
"""

from functools import partial

import numpy as np
from scipy import signal

from stad57 import coherence, periodogram
from tests.benchmarks.fitting import cpu
from tests.benchmarks.smoothers import cost

METHODS = {"periodogram": lambda x: periodogram(x, 21, 0.1), "coherence": lambda x: coherence(x, x[::-1], 21, 0.1)}

if __name__ == "__main__":
    x = np.random.default_rng(1).normal(size=10**6)
    peer = cpu(partial(signal.periodogram, x, window=("tukey", 0.2), detrend="linear"), 3)
    for name, method in METHODS.items():
        (seconds, megabytes), small = cost(method, x), cost(method, x[: 10**5])
        print(f"{name} at 10⁶: {seconds:.2f} s ({seconds / small[0]:.1f} × 10⁵), {seconds / peer:.1f} × SciPy's raw")
        print(f"  {megabytes:.0f} MB ({megabytes / small[1]:.1f} × 10⁵)")
