"""Independent answers to the practice questions of lecture 12, each named after its kind."""

import numpy as np

import stad57


def simple_smoothing(alpha, x):
    return np.dot([(1 - alpha) ** 2, alpha * (1 - alpha), alpha], x)


def holt_step(alpha, beta, level, slope, x):
    error = x - level - slope  # the error-correction form of the recursions
    return level + 3 * slope + alpha * (1 + 2 * beta) * error


def scaled_error(train, pairs):
    return stad57.accuracy(pairs[2:], pairs[:2], train)["MASE"]


def damped_forecast(phi, level, slope):
    path = []
    for _ in range(500):
        slope *= phi
        level += slope
        path.append(level)
    return path[2], path[-1]


def error_of_an_average(sd, rho):
    return np.mean(np.outer(sd, sd) * [[1, rho], [rho, 1]])
