"""Assignment 17: spectral analysis."""

import numpy as np
from numpy.random import Generator
from scipy.special import chdtri

from ...checks.cases import BY_HAND, Cases, coefficients, models, series
from ...checks.problem import Function, Problem
from ...checks.slips import slip, wrong_signs, wrong_variance
from ...core.arguments import Array

READY_MADE = {"periodogram", "coherence", "filter_gain", "spectrum", "generating_function", "arma_periodogram"}
READY_MADE |= {"scipy.periodogram", "scipy.coherence", "scipy.freqz"}
QUARTERS = np.array([0, 0.25, 0.5])


def raw_periodogram(x: Array) -> Array:
    return np.abs(_dft(x)) ** 2


def strongest_cycle(x: Array) -> tuple[float, float, float]:
    ordinates = raw_periodogram(x)[: (len(x) - 1) // 2]
    tallest = ordinates.max() / len(x)
    return len(x) / (int(ordinates.argmax()) + 1), 2 * np.sqrt(tallest), 2 * tallest / x.var()


def squared_gain(weights: Array, omega: Array) -> Array:
    return np.abs(_response(weights, omega)) ** 2


def arma_density(phi: Array, theta: Array, sigma2: float, omega: Array) -> Array:
    return sigma2 * squared_gain(np.append(1, theta), omega) / squared_gain(np.append(1, -phi), omega)


def band_estimate(x: Array, j: int, m: int) -> tuple[float, float, float]:
    return _with_limits(_band(raw_periodogram(x), j, m).mean(), 2 * (2 * m + 1))


def band_coherence(x: Array, y: Array, j: int, m: int) -> float:
    return abs(_coherency(x, y, j, m)) ** 2


def _strongest_with_half(x: Array) -> tuple[float, float, float]:
    ordinates = raw_periodogram(x) / len(x)
    return len(x) / (int(ordinates.argmax()) + 1), 2 * np.sqrt(ordinates.max()), 2 * ordinates.max() / x.var()


def _dft(x: Array) -> Array:
    """At the frequencies 1/n, 2/n, … up to ½."""
    return np.fft.rfft(x)[1:] / np.sqrt(len(x))


def _response(weights: Array, omega: Array) -> Array:
    return np.polyval(weights[::-1], np.exp(-2j * np.pi * omega))


def _band(values: Array, j: int, m: int) -> Array:
    return values[j - m - 1 : j + m]


def _with_limits(estimate: float, df: int, tail: float = 0.025) -> tuple[float, float, float]:
    return estimate, df * estimate / chdtri(df, tail), df * estimate / chdtri(df, 1 - tail)


def _coherency(x: Array, y: Array, j: int, m: int, cross: Function = np.vdot) -> complex:
    a, b = _band(_dft(x), j, m), _band(_dft(y), j, m)
    return complex(cross(b, a) / np.linalg.norm(a) / np.linalg.norm(b))


def _samples(rng: Generator) -> Cases:
    yield (np.array([9.0, 2, 5, 8]),)
    for n in (7, 12, 45, 128, 301):
        yield (series(rng, n),)


def _samples_with_zigzag(rng: Generator) -> Cases:
    yield from _samples(rng)
    yield (series(rng, 40) + 60 * (-1) ** np.arange(40),)


def _filters(rng: Generator) -> Cases:
    yield np.array([2.0, -1]), QUARTERS
    for length in (1, 3, 4, 13):
        yield rng.uniform(-2, 2, length).round(2), np.sort(rng.uniform(0, 0.5, 6).round(3))


def _models(rng: Generator) -> Cases:
    yield np.array([0.5]), np.array([0.4]), 2.0, QUARTERS
    for model in models(rng):
        yield *coefficients(model), model.sigma2, np.sort(rng.uniform(0.02, 0.5, 5).round(3))


def _bands(rng: Generator) -> Cases:
    yield BY_HAND, 2, 1
    for n, m in [(20, 0), (45, 2), (100, 4), (301, 10)]:
        yield series(rng, n), int(rng.integers(m + 2, n // 2 - m - 1)), m


def _paired_bands(rng: Generator) -> Cases:
    for x, j, m in _bands(rng):
        yield x, np.roll(x, 1) + series(rng, len(x)), j, m


PROBLEMS = (
    Problem(
        raw_periodogram,
        returns="n // 2 numbers, for j = 1, 2, …",
        cases=_samples,
        bans=READY_MADE,
        hints=[
            "For each j, make the angles 2πjt/n for t = 1, …, n.",
            "Find Σ xₜ cos(angle) and Σ xₜ sin(angle). Add their squares, and divide by n.",
            "With t = np.arange(1, n + 1), the first sum is x @ np.cos(2 * np.pi * j * t / n).",
        ],
        mistakes=[
            slip("not divided by n", lambda x: len(x) * raw_periodogram(x)).advise(
                "the values are n times too large. Divide the sum of the two squares by n."
            ),
            slip("divided by n twice", lambda x: raw_periodogram(x) / len(x)).advise(
                "the values are n times too small. Square the sums first, and then divide by n once."
            ),
            slip("modulus not squared", raw_periodogram, result=np.sqrt).advise(
                "this is |d|. The periodogram is its square."
            ),
            slip("frequency 0 kept", lambda x: np.append(x.sum() ** 2 / len(x), raw_periodogram(x))).advise(
                "the first value is at frequency 0, and only measures the mean. Start at j = 1."
            ),
        ],
    ),
    Problem(
        strongest_cycle,
        returns="the three numbers (period, amplitude, share)",
        parts=("period", "amplitude", "share"),
        cases=_samples_with_zigzag,
        bans=READY_MADE,
        hints=[
            "Keep the first (n − 1) // 2 values of the periodogram. np.argmax counts from 0, and j from 1.",
            "The fitted wave has a = 2C/n and b = 2S/n, where I = (C² + S²)/n. Write a² + b² in terms of I.",
            "The wave's sum of squares is 2I. The total is Σ(xₜ − x̄)².",
        ],
        mistakes=[
            slip("frequency ½ allowed", _strongest_with_half).advise(
                "a period of 2 is the frequency ½, which is left out. Keep the first (n − 1) // 2 values."
            ),
            slip("frequency for period", strongest_cycle, first=np.reciprocal).advise(
                "the first value is the frequency j/n. The period is n/j."
            ),
            slip("amplitude squared", strongest_cycle, second=np.square).advise(
                "the second value is a² + b². The amplitude is its square root."
            ),
            slip("one half of the pair", strongest_cycle, third=lambda share: share / 2).advise(
                "the share is half what it should be. The wave's sum of squares is 2I."
            ),
        ],
    ),
    Problem(
        squared_gain,
        returns="one real number for each frequency",
        cases=_filters,
        bans=READY_MADE,
        hints=[
            "A(ω) is a sum with one term for each weight. In Python, i is 1j.",
            "np.exp(-2j * np.pi * omega * k) is the factor of weight k, at all the frequencies at once.",
            "Add the terms first. Then take np.abs of the sum, and square it.",
        ],
        mistakes=[
            slip("gain not squared", squared_gain, result=np.sqrt).advise("this is the gain |A|. Square it."),
            slip("2π left out", squared_gain, omega=lambda omega: omega / (2 * np.pi)).advise(
                "omega is in cycles per step, so the angle is 2πωk."
            ),
            slip("sines left out", lambda weights, omega: _response(weights, omega).real ** 2).advise(
                "this is the square of the real part. Add the square of the imaginary part."
            ),
        ],
    ),
    Problem(
        arma_density,
        returns="one real number for each frequency",
        cases=_models,
        bans=READY_MADE,
        hints=[
            "φ(B)X and θ(B)W are the same series. Write its spectrum in both ways.",
            "The weights of θ(B) are 1, θ₁, θ₂, …, and those of φ(B) are 1, −φ₁, −φ₂, ….",
            "np.append(1, theta) puts the 1 in front. Call squared_gain twice.",
        ],
        mistakes=[
            *wrong_signs(arma_density),
            *wrong_variance(arma_density),
            slip("ratio upside down", lambda phi, theta, s, omega: arma_density(-theta, -phi, s, omega)).advise(
                "the AR polynomial belongs in the denominator, and the MA polynomial in the numerator."
            ),
        ],
    ),
    Problem(
        band_estimate,
        returns="the three numbers (estimate, lower, upper)",
        parts=("estimate", "lower", "upper"),
        cases=_bands,
        bans=READY_MADE,
        hints=[
            "Frequency j/n is at position j − 1 of raw_periodogram(x), and a slice leaves out its end.",
            "There are L = 2m + 1 values, and each brings two degrees of freedom.",
            "2L × estimate/f lies between the two χ² points. Solve for f: the larger point gives the lower limit.",
        ],
        mistakes=[
            slip("band one place too high", band_estimate, j=lambda j: j + 1).advise(
                "the band is centred on (j + 1)/n. Position 0 of the periodogram holds j = 1."
            ),
            slip("L degrees of freedom", lambda x, j, m: _with_limits(band_estimate(x, j, m)[0], 2 * m + 1)).advise(
                "each value has a cosine and a sine, so there are 2L degrees of freedom."
            ),
            slip("90% interval", lambda x, j, m: _with_limits(band_estimate(x, j, m)[0], 4 * m + 2, 0.05)).advise(
                "a 95% interval leaves 2.5% in each tail, so use the points at 0.025 and 0.975."
            ),
        ],
    ),
    Problem(
        band_coherence,
        returns="one real number",
        cases=_paired_bands,
        bans=READY_MADE,
        hints=[
            "Take the same slice, j − m to j + m, of np.fft.fft(x) and of np.fft.fft(y).",
            "Average three things over the band: dx times the conjugate of dy, |dx|² and |dy|².",
            "Take the modulus of the first only after averaging. Square it, and divide by the other two.",
        ],
        mistakes=[
            slip("coherence not squared", band_coherence, result=np.sqrt).advise(
                "this is the square root of what is asked for. Square the modulus of the cross-spectrum."
            ),
            slip("conjugate left out", lambda x, y, j, m: abs(_coherency(x, y, j, m, np.dot)) ** 2).advise(
                "multiply dx by the conjugate of dy, so that their phases are subtracted."
            ),
            slip("ratio before averaging", band_coherence, result=1.0).advise(
                "at a single frequency the ratio is always 1. Average each of its three parts first."
            ),
        ],
    ),
)
