"""Independent answers to the practice questions of lecture 01, each named after its kind."""

import numpy as np

import stad57
from stad57 import ARMA


def stationarity(form, a, b, sigma2):
    t, eye = np.arange(1, 7), np.eye(7)
    pair, sign = eye[1:] + b * eye[:-1], (-1.0) ** t
    mean = [a + 0 * t, 0 * t, a * t, a * sign, a + 0 * t, a + 0 * t][form]
    weights = [pair, sign[:, None] * pair, pair, pair, np.tri(6), t[:, None] * pair][form]
    spread = [np.ptp(np.diag(weights @ weights.T, h)) for h in range(6)]
    return "No: its mean" if np.ptp(mean) else "No: its variance" if max(spread) > 1e-9 else "Yes"


def ma1_moments(theta, sigma2):
    model = ARMA(theta=[theta], sigma2=sigma2)
    return model.acvf(0)[0], model.acf(1)[1]


def random_walk(s, t, sigma2):
    a, b = np.tri(t)[[s - 1, t - 1]]
    return a @ b / np.linalg.norm(a) / np.linalg.norm(b)


def sample_acf(x, h):
    return stad57.acf(x, h)[h]
