"""Independent answers to the practice questions of lecture 13, each named after its kind."""

import numpy as np

import stad57
from stad57 import VAR


def echo(a, delay, sd_x=1, sd_noise=0):
    """X and Y = a X(t - delay) + N as lone pulses of mean 0, so that their sample CCF is that of white noise."""
    x, noise = np.zeros((2, 100))
    x[[20, 40]], noise[[60, 80]] = (sd_x, -sd_x), (sd_noise, -sd_noise)
    return x, a * np.roll(x, delay) + noise


def who_leads(h, peak, rest):
    x, y = echo(peak, abs(h))
    stories = {"XY": stad57.ccf(x, y, 3), "YX": stad57.ccf(y, x, 3)}  # the leader is named first
    ((leader, follower),) = [story for story, correlations in stories.items() if correlations.abs().idxmax() == h]
    after_a_high = "high" if y[x.argmax() + abs(h)] > 0 else "low"
    return f"${leader}$ leads: a high ${leader}$ is followed by a {after_a_high} ${follower}$"


def echo_ccf(a, delay, var_x, var_noise, x_first):
    pair = echo(a, delay, var_x**0.5, var_noise**0.5)
    correlations = stad57.ccf(*(pair if x_first else pair[::-1]), 8)
    lag = correlations.abs().idxmax()
    return lag, correlations[lag]


def var_stability(m):
    return "Stable" if VAR(np.reshape(m, (2, 2))).is_stable else "Not stable"


def granger_direction(own, cross):
    model = VAR([[[own[2 * j], cross[j]], [cross[2 + j], own[2 * j + 1]]] for j in (0, 1)])
    assert model.is_stable
    (_, two_moves_one), (one_moves_two, _) = model.psi(4).any(axis=0).tolist()
    return [["Neither", "Series 2"], ["Series 1", "Each"]][one_moves_two][two_moves_one]


def var_forecast(m, x):
    return VAR(np.reshape(m, (2, 2))).extend(np.array([x]), np.zeros((2, 2)))[1]
