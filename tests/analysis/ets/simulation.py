"""ETS series straight from the models' equations, with none of the package's code."""

import numpy as np


def simulate(rng, model, n, alpha, beta=0.0, gamma=0.0, phi=1.0, period=1, start=None, sigma=None, paths=1):
    """An array of `paths` rows. `start` is the level, the slope and the seasons in the order of their use."""
    error, trend, season = model
    wave = np.cos(2 * np.pi * np.arange(period) / period)
    a, b, c = start or (100.0, 0.5 * (trend != "N"), {"N": [0.0], "A": 10 * wave, "M": 1 + 0.2 * wave}[season])
    c, x = list(c), []
    for w in rng.normal(0, sigma or (2 if error == "A" else 0.02), (n, paths)):
        q, old = a + phi * b, c.pop(0)
        mean = q * old if season == "M" else q + old
        shock = w if error == "A" else w * mean
        push = q * w if season == "M" else shock
        a, b = q + alpha * push, phi * b + beta * push * (trend != "N")
        c.append(old * (1 + gamma * w) if season == "M" else old + gamma * shock * (season != "N"))
        x.append(mean + shock)
    return np.transpose(x)
