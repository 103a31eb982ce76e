"""Independent answers to the practice questions of lecture 14, each named after its kind."""

import numpy as np

from stad57 import VAR


def error_correction_form(a1, a2, b, second):
    eye, phi2 = np.eye(2), np.reshape(second, (2, 2))
    model = VAR([eye + np.outer([a1, a2], [1, -b]) - phi2, phi2])
    assert np.abs(model.eigenvalues).max() < 1 + 1e-9

    def change(level, difference):
        return model.extend(np.array([level - difference, level]), np.zeros((1, 2)))[0, 0] - level[0]

    return change(eye[0], 0), change(eye[1], 0), change(np.zeros(2), eye[0])


def spread_coefficient(a1, a2, b):
    return np.trace(np.eye(2) + np.outer([a1, a2], [1, -b])) - 1


def trace_test(n, big, small):
    statistics = -n * np.log1p(-np.array([small, big]) / 100).cumsum()[::-1]
    return f"Rank {np.cumprod(statistics > [19.96, 9.24]).sum()}"
