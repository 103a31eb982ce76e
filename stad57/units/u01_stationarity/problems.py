"""Assignment 01: stationarity and the autocorrelation function."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ...analysis.correlation import acf, acvf
from ...checks.bans import MODEL_ACVF, SAMPLE_ACVF
from ...checks.cases import series
from ...checks.problem import Case, Mistake, Problem
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.arma import ARMA


def drifting_walk_moments(delta: float, sigma2: float, t: int) -> tuple[float, float]:
    return delta * t, sigma2 * t


def ma1_autocovariance(theta: float, sigma2: float, h: int) -> float:
    return float(ARMA(theta=[theta], sigma2=sigma2).acvf(abs(h))[-1])


def ar1_autocovariances(phi: float, sigma2: float, max_lag: int) -> Array:
    return ARMA([phi], sigma2=sigma2).acvf(max_lag)


def walk_covariance_matrix(n: int, sigma2: float) -> Array:
    return sigma2 * np.minimum.outer(_times(n), _times(n))


def sample_acf(x: Array, max_lag: int) -> Array:
    return acf(x, max_lag)


def count_outside_band(x: Array, max_lag: int) -> int:
    return _count(np.abs(acf(x, max_lag)[1:]), 2 / np.sqrt(len(x)))


def band_coverage(samples: Array, max_lag: int) -> float:
    return float(1 - _counts(samples, max_lag).mean() / max_lag)


def _variance(rng: Generator) -> float:
    return round(rng.uniform(1.5, 9) * rng.choice([0.1, 1]), 2)


def _walks(rng: Generator) -> Iterator[Case]:
    yield 0.3, 4.0, 5
    for t in (1, 2, 7, 30, 1000):
        yield round(rng.uniform(-3, 3), 2), _variance(rng), t


def _ma1_lags(rng: Generator) -> Iterator[Case]:
    yield from ((0.6, 4.0, h) for h in (0, 1, 2, -1))
    for h in (0, 1, -1, 2, -2, 3, -7, 40):
        yield round(rng.uniform(0.1, 2.5) * rng.choice([-1, 1]), 2), _variance(rng), h


def _ar1_models(rng: Generator) -> Iterator[Case]:
    yield 0.6, 4.0, 2
    for sign, max_lag in [(1, 0), (-1, 3), (1, 5), (-1, 12)]:
        yield round(sign * rng.uniform(0.2, 0.9), 2), _variance(rng), max_lag
    yield from [(0.0, _variance(rng), 3), (0.99, _variance(rng), 60)]


def _series_and_lag(rng: Generator) -> Iterator[Case]:
    yield np.array([3.0, 5, 9, 8, 4, 1]), 2
    for n, max_lag in [(9, 0), (9, 8), (25, 5), (150, 60)]:
        yield series(rng, n), max_lag
    yield 500 + ARMA([0.98]).simulate(400, rng), 20
    yield series(rng, 50) / 1e4, 4
    yield load("soi").to_numpy(), 24


def _is_clear(x: Array, max_lag: int) -> bool:
    """Whether the bands 1.96/√n and 2/√n give the same count, so that either is marked right."""
    return bool(np.all(np.abs(np.abs(acf(x, max_lag)) * np.sqrt(len(x)) - 1.98) > 0.03))


def _clear_series(rng: Generator, n: int, max_lag: int, phi: float) -> Array:
    while True:
        x = ARMA([phi], sigma2=9, mean=20).simulate(n, rng).round(2)
        if _is_clear(x, max_lag):
            return x


def _series_to_count(rng: Generator) -> Iterator[Case]:
    yield np.array([1.0, 5, 2, 6, 1, 4, 2, 7]), 3
    for n, max_lag, phi in [(30, 1, 0.9), (50, 8, -0.8), (100, 20, 0), (200, 12, 0.6), (400, 5, 0.95), (900, 40, -0.5)]:
        yield _clear_series(rng, n, max_lag, phi), max_lag
    yield load("soi").to_numpy(), 12


def _simulations(rng: Generator) -> Iterator[Case]:
    yield np.array([[1.0, 5, 2, 6, 1, 4, 2, 7], [3, 4, 6, 2, 5, 7, 4, 1], [9, 1, 8, 2, 9, 1, 8, 2]]), 2
    for rows, n, max_lag, phi in [(1, 40, 5, -0.7), (6, 30, 4, 0.7), (40, 25, 3, 0), (25, 100, 10, 0), (9, 60, 6, 0.5)]:
        yield np.array([_clear_series(rng, n, max_lag, phi) for _ in range(rows)]), max_lag


def _times(n: int) -> Array:
    return np.arange(1.0, n + 1)


def _count(values: Array, edge: float) -> int:
    return int(np.sum(values > edge))


def _counts(samples: Array, max_lag: int) -> Array:
    return np.array([count_outside_band(x, max_lag) for x in samples])


def _pair_correlations(x: Array, max_lag: int) -> Array:
    return np.array(
        [np.corrcoef(x[h:], x[: len(x) - h])[0, 1] if h < len(x) - 1 else np.nan for h in range(max_lag + 1)]
    )


def _uncentred(x: Array, max_lag: int) -> Array:
    return np.correlate(x, x, "full")[len(x) - 1 :][: max_lag + 1] / (x @ x)


def _wrapped(x: Array, max_lag: int) -> Array:
    d = x - x.mean()
    return np.array([d @ np.roll(d, h) for h in range(max_lag + 1)]) / (d @ d)


PROBLEMS = (
    Problem(
        drifting_walk_moments,
        returns="the pair (mean, variance)",
        cases=_walks,
        hints=[
            "Write out X₁, X₂ and X₃ in terms of δ and the noise. How many δs and how many Ws does Xₜ hold?",
            "Xₜ = δt + W₁ + … + Wₜ. A constant moves the mean and leaves the variance alone.",
            "Each W has mean 0, and the variances of uncorrelated terms add. End with: return mean, variance",
        ],
        mistakes=[
            Mistake(
                "drift added once",
                "the variance is right, but the mean holds only one δ. The drift is added at every step.",
                lambda delta, sigma2, t: (delta, sigma2 * t),
            ),
            Mistake(
                "variance of one step",
                "the mean is right, but σ² is the variance of a single step. Xₜ is the sum of t of them.",
                lambda delta, sigma2, t: (delta * t, sigma2),
            ),
            Mistake(
                "variance grows as t²",
                "t²σ² is the variance of t copies of one shock. Here the shocks differ, and their variances add.",
                lambda delta, sigma2, t: (delta * t, sigma2 * t**2),
            ),
            Mistake(
                "sigma2 squared",
                "sigma2 is already the variance σ², so do not square it again.",
                lambda delta, sigma2, t: (delta * t, sigma2**2 * t),
            ),
            Mistake(
                "standard deviation for variance",
                "the second part is the standard deviation. Return the variance, with no square root.",
                lambda delta, sigma2, t: (delta * t, np.sqrt(sigma2 * t)),
            ),
        ],
    ),
    Problem(
        ma1_autocovariance,
        returns="one number, γ(h)",
        cases=_ma1_lags,
        bans=MODEL_ACVF,
        hints=[
            "Which shocks do Xₜ₊ₕ and Xₜ share? There are three cases: h is 0, h is 1 or −1, and all the rest.",
            "A shared shock adds σ² times its two weights. At lag 0 both shocks are shared, and at lag ±1 only one is.",
            "Use `if h == 0:`, then `elif abs(h) == 1:`, then `else:`, with a return line under each.",
        ],
        mistakes=[
            Mistake(
                "negative lags forgotten",
                "it is right for h ≥ 0, but γ(−1) equals γ(1): a covariance does not care about order. Test abs(h).",
                lambda theta, sigma2, h: ma1_autocovariance(theta, sigma2, h) if h >= 0 else 0,
            ),
            Mistake(
                "σ² left out",
                "these values are for noise of variance 1. Each shared shock brings a factor σ².",
                lambda theta, sigma2, h: ma1_autocovariance(theta, 1, h),
            ),
            Mistake(
                "sigma2 squared",
                "sigma2 is already the variance σ², so do not square it again.",
                lambda theta, sigma2, h: ma1_autocovariance(theta, sigma2**2, h),
            ),
            Mistake(
                "correlation for covariance",
                "this is the autocorrelation ρ(h). Leave out the division by γ(0).",
                lambda theta, sigma2, h: ma1_autocovariance(theta, 1, h) / (1 + theta**2),
            ),
            Mistake(
                "θ not squared",
                "at lag 0 you have (1 + θ)σ². A constant comes out of a variance squared: var(θW) = θ²σ².",
                lambda theta, sigma2, h: ma1_autocovariance(theta, sigma2, h) if h else (1 + theta) * sigma2,
            ),
            Mistake(
                "brackets missing",
                "at lag 0 only θ² is multiplied by σ². Both shocks have that variance, so put brackets round 1 + θ².",
                lambda theta, sigma2, h: ma1_autocovariance(theta, sigma2, h) if h else 1 + theta**2 * sigma2,
            ),
            Mistake(
                "no cut-off",
                "every lag but 0 gives θσ², yet values two or more steps apart share no shock. If you wrote "
                "`h == 1 or -1`, Python takes that as always true: write abs(h) == 1.",
                lambda theta, sigma2, h: ma1_autocovariance(theta, sigma2, min(abs(h), 1)),
            ),
        ],
    ),
    Problem(
        ar1_autocovariances,
        returns="max_lag + 1 values, for lags 0 to max_lag",
        cases=_ar1_models,
        bans=MODEL_ACVF,
        hints=[
            "Find γ(0) first. Each later value is φ times the one before.",
            "γ(h) = σ²φʰ/(1 − φ²). In Python φʰ is phi**h, and the divisor needs its brackets.",
            "Loop over range(max_lag + 1), and append γ(h) to a list. The return line comes after the loop.",
        ],
        mistakes=[
            Mistake(
                "last lag missing",
                "the values are right but stop one lag short. range(max_lag) ends at max_lag − 1.",
                lambda phi, sigma2, m: ar1_autocovariances(phi, sigma2, m)[:-1],
            ),
            Mistake(
                "return inside the loop",
                "only lag 0 came back. A return line inside a loop ends it on the first pass: line it up with `for`.",
                lambda phi, sigma2, m: ar1_autocovariances(phi, sigma2, 0),
            ),
            Mistake(
                "σ² taken as the variance",
                "your γ(0) is σ², the variance of one shock. Xₜ also holds all the earlier ones: divide by 1 − φ².",
                lambda phi, sigma2, m: sigma2 * phi ** np.arange(m + 1),
            ),
            Mistake(
                "brackets missing",
                "you divide by 1 and then subtract φ². Put brackets round the whole divisor, 1 − φ².",
                lambda phi, sigma2, m: sigma2 * phi ** np.arange(m + 1) - phi**2,
            ),
            Mistake(
                "φ not squared",
                "your divisor is 1 − φ. The variance sums the squared weights 1, φ², φ⁴, …, which gives 1 − φ².",
                lambda phi, sigma2, m: sigma2 * phi ** np.arange(m + 1) / (1 - phi),
            ),
            Mistake(
                "correlations for covariances",
                "these are the autocorrelations φʰ. Multiply them by γ(0).",
                lambda phi, sigma2, m: phi ** np.arange(m + 1),
            ),
            Mistake(
                "sigma2 squared",
                "sigma2 is already the variance σ², so do not square it again.",
                lambda phi, sigma2, m: ar1_autocovariances(phi, sigma2**2, m),
            ),
        ],
    ),
    Problem(
        walk_covariance_matrix,
        returns="an n × n array",
        cases=lambda rng: [(3, 4.0), *((n, _variance(rng)) for n in (1, 2, 5, 12, 40))],
        hints=[
            "Xₛ and Xₜ share the shocks up to the earlier of the two times, and each shared shock adds σ².",
            "Start from np.zeros((n, n)). Loop over the rows i, and inside that loop over the columns j.",
            "Positions count from 0 but times from 1, so the entry [i, j] belongs to the times i + 1 and j + 1.",
        ],
        mistakes=[
            Mistake(
                "times counted from 0",
                "the first row is all zeros, as if it were X₀. Position i holds time i + 1.",
                lambda n, sigma2: walk_covariance_matrix(n, sigma2) - sigma2,
            ),
            Mistake(
                "later time used",
                "your entries use the later of the two times. Only the shocks up to the earlier time are shared.",
                lambda n, sigma2: sigma2 * np.maximum.outer(_times(n), _times(n)),
            ),
            Mistake(
                "σ² left out",
                "these entries count the shared shocks. Each of them adds σ² to the covariance.",
                lambda n, sigma2: walk_covariance_matrix(n, 1),
            ),
            Mistake(
                "sigma2 squared",
                "sigma2 is already the variance σ², so do not square it again.",
                lambda n, sigma2: walk_covariance_matrix(n, sigma2**2),
            ),
            Mistake(
                "values taken as uncorrelated",
                "the variances are right, but the other entries are 0. The steps are uncorrelated; their sums are not.",
                lambda n, sigma2: np.diag(sigma2 * _times(n)),
            ),
            Mistake(
                "brackets missing",
                "the 1 is added after multiplying by σ². It belongs to the time: put brackets round min(i, j) + 1.",
                lambda n, sigma2: walk_covariance_matrix(n, sigma2) - sigma2 + 1,
            ),
        ],
    ),
    Problem(
        sample_acf,
        returns="max_lag + 1 values, for lags 0 to max_lag",
        cases=_series_and_lag,
        bans=SAMPLE_ACVF,
        hints=[
            "Subtract the mean, multiply the pairs that are h apart, add them up, and divide by the sum at lag 0.",
            "d = x - np.mean(x) centres the series. At lag h, one slice drops its first h values, and one its last h.",
            "The sum at lag h is np.sum(d[h:] * d[:n - h]), with n = len(x). Beware: d[:-h] is empty when h is 0.",
        ],
        mistakes=[
            Mistake(
                "divided by n − h",
                "the values after lag 0 are too large in size, and match a divisor of n − h (np.mean of the products "
                "does that). Use n at every lag, or a correlation can exceed 1.",
                lambda x, m: acf(x, m) * len(x) / (len(x) - np.arange(m + 1)),
            ),
            Mistake(
                "mean not removed",
                "your values come from products of the raw observations. Subtract the sample mean first.",
                _uncentred,
            ),
            Mistake(
                "covariances for correlations",
                "these are the autocovariances. Divide each by γ̂(0), so that the first value is 1.",
                acvf,
            ),
            Mistake(
                "ordinary correlation of the pairs",
                "this is the ordinary correlation of two slices, as np.corrcoef gives, which finds a new mean and "
                "variance at each lag. The sample ACF uses those of the whole series.",
                _pair_correlations,
            ),
            Mistake(
                "variance with n − 1",
                "the value at lag 0 is (n − 1)/n, so you divided by a variance like R's var. γ̂(0) has divisor n.",
                lambda x, m: acvf(x, m) / x.var(ddof=1),
            ),
            Mistake(
                "last lag missing",
                "the values are right but stop one lag short. range(max_lag) ends at max_lag − 1.",
                lambda x, m: acf(x, m)[:-1],
            ),
            Mistake(
                "lag 0 missing",
                "the values start at lag 1. Position h should hold lag h, so the first value is 1.",
                lambda x, m: acf(x, m)[1:],
            ),
            Mistake(
                "first value skipped",
                "your sums leave out the first value. The formula's t = 1 is position 0, so start the loop at 0.",
                lambda x, m: _uncentred(np.append(0, x[1:] - x.mean()), m),
            ),
            Mistake(
                "series wrapped round",
                "the first values are paired with the last, because a negative position counts from the end. "
                "Lag h has only n − h pairs.",
                _wrapped,
            ),
        ],
    ),
    Problem(
        count_outside_band,
        returns="one whole number, from 0 to max_lag",
        cases=_series_to_count,
        hints=[
            "Get the sample ACF and the edge of the band first. Here n is the length of the series.",
            "Leave out lag 0. A value is outside if its absolute value is greater than the edge.",
            "Start a count at 0, loop over range(1, max_lag + 1), and add 1 whenever abs(rho[h]) is too large.",
        ],
        mistakes=[
            Mistake(
                "lag 0 counted",
                "the count is always one too many. Lag 0 is 1 for every series, so it says nothing: start at lag 1.",
                lambda x, m: count_outside_band(x, m) + 1,
            ),
            Mistake(
                "negative spikes missed",
                "only the spikes above the band are counted. Compare the absolute value, to catch those below it too.",
                lambda x, m: _count(acf(x, m)[1:], 2 / np.sqrt(len(x))),
            ),
            Mistake(
                "square root left out",
                "your band is ±2/n. The variance of ρ̂(h) is about 1/n, so its standard deviation is 1/√n.",
                lambda x, m: _count(np.abs(acf(x, m)[1:]), 2 / len(x)),
            ),
            Mistake(
                "last lag missing",
                "the last lag is never counted. range(1, max_lag) ends at max_lag − 1.",
                lambda x, m: count_outside_band(x, m - 1),
            ),
            Mistake(
                "inside counted",
                "this is the number of lags inside the band. Count those outside it.",
                lambda x, m: m - count_outside_band(x, m),
            ),
            Mistake(
                "band from the number of lags",
                "your band uses max_lag for n. It should use the length of the series.",
                lambda x, m: _count(np.abs(acf(x, m)[1:]), 2 / np.sqrt(m)),
            ),
        ],
    ),
    Problem(
        band_coverage,
        returns="one number from 0 to 1",
        cases=_simulations,
        hints=[
            "`for x in samples:` gives one series at a time, and your count_outside_band can deal with each.",
            "Add up the counts. The number of spikes examined is len(samples) times max_lag.",
            "The total count over the number examined is the share outside. You want the share inside.",
        ],
        mistakes=[
            Mistake(
                "share outside",
                "this is the share outside the band. The coverage is the share inside, which is 1 minus that.",
                lambda samples, m: 1 - band_coverage(samples, m),
            ),
            Mistake(
                "percentage",
                "this is a percentage. Return a share from 0 to 1.",
                lambda samples, m: 100 * band_coverage(samples, m),
            ),
            Mistake(
                "lag 0 in the total",
                "you divide by max_lag + 1 spikes for each series. Lag 0 is not examined, so there are max_lag.",
                lambda samples, m: 1 - _counts(samples, m).mean() / (m + 1),
            ),
            Mistake(
                "lag 0 counted",
                "lag 0 is counted as a spike outside the band. It is 1 for every series, so start at lag 1.",
                lambda samples, m: band_coverage(samples, m) * m / (m + 1),
            ),
            Mistake(
                "band from the number of series",
                "your band uses the number of rows for n. It should use the length of one series.",
                lambda samples, m: np.mean([np.abs(acf(x, m)[1:]) <= 2 / np.sqrt(len(samples)) for x in samples]),
            ),
            Mistake(
                "whole series counted",
                "this is the share of series with every spike inside. Count single spikes, over all the series.",
                lambda samples, m: np.mean(_counts(samples, m) == 0),
            ),
            Mistake(
                "lags left out of the total",
                "you divide the count by the number of series. Each series has max_lag spikes, so divide by that too.",
                lambda samples, m: 1 - _counts(samples, m).mean(),
            ),
            Mistake(
                "brackets missing",
                "you divide by the number of series, and then multiply by max_lag. Put brackets round the divisor.",
                lambda samples, m: 1 - _counts(samples, m).mean() * m,
            ),
            Mistake(
                "return inside the loop",
                "only the first series is counted. A return line inside a loop ends it on the first pass: line it up "
                "with `for`.",
                lambda samples, m: 1 - _counts(samples, m)[0] / (len(samples) * m),
            ),
            Mistake(
                "count overwritten",
                "only the last series is counted. Set the total to 0 before the loop, and add each count to it.",
                lambda samples, m: 1 - _counts(samples, m)[-1] / (len(samples) * m),
            ),
        ],
    ),
)
