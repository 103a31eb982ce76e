"""Find the likeliest variances. The likelihood can have several peaks, and the highest often has a variance of 0."""

from itertools import product

import numpy as np

from ...core.arguments import Array
from .kalman import Kalman

GRID = (1.0, 0.05, 1e-4)
LADDER = 10.0 ** np.arange(-12, 2)
STARTS, ROUNDS = 3, 10
NO_GAIN = 1e-9


def _climb(kalman: Kalman, ratios: Array) -> Array:
    """The nearest peak. The search is in logs, since a slope's variance can matter at a millionth of the noise's."""
    from scipy.optimize import minimize

    found = minimize(
        lambda logs: len(kalman.y) * kalman.misfit(np.exp(logs)),
        np.log(np.maximum(ratios / ratios.max(), 1e-16)),
        method="L-BFGS-B",
        bounds=[(-40, 10)] * len(ratios),
        options={"eps": 1e-6, "ftol": 1e-11, "gtol": 1e-4},
    )
    return np.exp(found.x - found.x.max())


def _changed(ratios: Array, i: int, value: float) -> Array:
    return np.where(np.arange(len(ratios)) == i, value, ratios)


def best_variances(kalman: Kalman, count: int) -> tuple[Array, bool]:
    """The maximum-likelihood variances, and whether the search came to rest."""
    grid = sorted((np.array(point) for point in product(GRID, repeat=count) if 1 in point), key=kalman.misfit)
    best = min((_climb(kalman, start) for start in grid[:STARTS]), key=kalman.misfit)
    for _ in range(ROUNDS):  # in logs the ground near 0 is flat, so try each variance at every size
        rival = min((_changed(best, i, rung) for i in range(count) for rung in LADDER), key=kalman.misfit)
        if converged := kalman.misfit(rival) > kalman.misfit(best) - NO_GAIN:
            break
        best = _climb(kalman, rival)
    for i in np.argsort(best)[:-1]:
        best = min(best, _changed(best, i, 0), key=lambda ratios: kalman.misfit(ratios) + NO_GAIN * (ratios[i] > 0))
    return best * kalman.scale(best), converged
