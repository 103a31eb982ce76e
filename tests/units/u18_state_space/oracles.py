"""Independent answers to the practice questions of lecture 18, each named after its kind."""

import numpy as np
from scipy.linalg import solve_discrete_are


def kalman_step(shock, noise, x, P, e):
    precisions = np.array([1 / (P + shock), 1 / noise])
    return np.average([x, x + e], weights=precisions), 1 / precisions.sum()


def steady_state_gain(shock, noise):
    P = solve_discrete_are(1, 1, shock, noise).item()
    return P / (P + noise), max(np.roots([-noise, shock + 2 * noise, -noise]) * -1)


def level_forecast_error(shock, noise, P, m):
    sds = np.sqrt([P, *[shock] * m, noise])
    return np.linalg.norm(sds[:-1]), np.linalg.norm(sds)


def smoother_step(shock, x, P, change):
    return np.average([x, x + change], weights=[1 / P, 1 / shock])
