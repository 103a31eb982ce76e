"""Assignment 01: stationarity and the autocorrelation function."""

import numpy as np
from numpy.random import Generator

from ...analysis.correlation import acf, acvf
from ...checks.bans import MODEL_ACVF, SAMPLE_ACVF
from ...checks.cases import Cases, series
from ...checks.problem import Problem
from ...checks.slips import lagged_products, last_lag_missing, missing_lags, sigma2_squared, slip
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


def _walks(rng: Generator) -> Cases:
    yield 0.3, 4.0, 5
    for t in (1, 2, 7, 30, 1000):
        yield round(rng.uniform(-3, 3), 2), _variance(rng), t


def _ma1_lags(rng: Generator) -> Cases:
    yield from ((0.6, 4.0, h) for h in (0, 1, 2, -1))
    for h in (0, 1, -1, 2, -2, 3, -7, 40):
        yield round(rng.uniform(0.1, 2.5) * rng.choice([-1, 1]), 2), _variance(rng), h


def _ar1_models(rng: Generator) -> Cases:
    yield 0.6, 4.0, 2
    for sign, max_lag in [(1, 0), (-1, 3), (1, 5), (-1, 12)]:
        yield round(sign * rng.uniform(0.2, 0.9), 2), _variance(rng), max_lag
    yield from [(0.0, _variance(rng), 3), (0.99, _variance(rng), 60)]


def _series_and_lag(rng: Generator) -> Cases:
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


def _series_to_count(rng: Generator) -> Cases:
    yield np.array([1.0, 5, 2, 6, 1, 4, 2, 7]), 3
    for n, max_lag, phi in [(30, 1, 0.9), (50, 8, -0.8), (100, 20, 0), (200, 12, 0.6), (400, 5, 0.95), (900, 40, -0.5)]:
        yield _clear_series(rng, n, max_lag, phi), max_lag
    yield load("soi").to_numpy(), 12


def _simulations(rng: Generator) -> Cases:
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


def _ratios(x: Array, max_lag: int, wrapped: bool = False) -> Array:
    return lagged_products(x, max_lag, wrapped) / (x @ x)


PROBLEMS = (
    Problem(
        drifting_walk_moments,
        returns="the pair (mean, variance)",
        parts=("mean", "variance"),
        cases=_walks,
        hints=[
            "Write out X₁, X₂ and X₃ in terms of δ and the noise. How many δs and how many Ws does Xₜ hold?",
            "Xₜ = δt + W₁ + … + Wₜ. A constant moves the mean and leaves the variance alone.",
            "Each W has mean 0, and the variances of uncorrelated terms add. End with: return mean, variance",
        ],
        mistakes=[
            slip("drift added once", lambda delta, sigma2, t: (delta, sigma2 * t)).advise(
                "the variance is right, but the mean holds only one δ. The drift is added at every step."
            ),
            slip("variance of one step", lambda delta, sigma2, t: (delta * t, sigma2)).advise(
                "the mean is right, but σ² is the variance of a single step. Xₜ is the sum of t of them."
            ),
            slip("variance grows as t²", lambda delta, sigma2, t: (delta * t, sigma2 * t**2)).advise(
                "t²σ² is the variance of t copies of one shock. Here the shocks differ, and their variances add."
            ),
            sigma2_squared(drifting_walk_moments),
            slip("standard deviation for variance", lambda delta, sigma2, t: (delta * t, np.sqrt(sigma2 * t))).advise(
                "the second part is the standard deviation. Return the variance, with no square root."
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
            slip(
                "negative lags forgotten",
                lambda theta, sigma2, h: ma1_autocovariance(theta, sigma2, h) if h >= 0 else 0,
            ).advise(
                "it is right for h ≥ 0, but γ(−1) equals γ(1): a covariance does not care about order. Test abs(h)."
            ),
            slip("σ² left out", ma1_autocovariance, sigma2=1).advise(
                "these values are for noise of variance 1. Each shared shock brings a factor σ²."
            ),
            sigma2_squared(ma1_autocovariance),
            slip(
                "correlation for covariance", lambda theta, sigma2, h: ma1_autocovariance(theta, 1, h) / (1 + theta**2)
            ).advise("this is the autocorrelation ρ(h). Leave out the division by γ(0)."),
            slip(
                "θ not squared",
                lambda theta, sigma2, h: ma1_autocovariance(theta, sigma2, h) if h else (1 + theta) * sigma2,
            ).advise("at lag 0 you have (1 + θ)σ². A constant comes out of a variance squared: var(θW) = θ²σ²."),
            slip(
                "brackets missing",
                lambda theta, sigma2, h: ma1_autocovariance(theta, sigma2, h) if h else 1 + theta**2 * sigma2,
            ).advise(
                "at lag 0 only θ² is multiplied by σ². Both shocks have that variance, so put brackets round 1 + θ²."
            ),
            slip("no cut-off", ma1_autocovariance, h=lambda h: min(abs(h), 1)).advise(
                "every lag but 0 gives θσ², yet values two or more steps apart share no shock. If you wrote "
                "`h == 1 or -1`, Python takes that as always true: write abs(h) == 1."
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
            last_lag_missing(ar1_autocovariances),
            slip("return inside the loop", ar1_autocovariances, max_lag=0).advise(
                "only lag 0 came back. A return line inside a loop ends it on the first pass: line it up with `for`."
            ),
            slip("σ² taken as the variance", lambda phi, sigma2, m: sigma2 * phi ** np.arange(m + 1)).advise(
                "your γ(0) is σ², the variance of one shock. Xₜ also holds all the earlier ones: divide by 1 − φ²."
            ),
            slip("brackets missing", lambda phi, sigma2, m: sigma2 * phi ** np.arange(m + 1) - phi**2).advise(
                "you divide by 1 and then subtract φ². Put brackets round the whole divisor, 1 − φ²."
            ),
            slip("φ not squared", lambda phi, sigma2, m: sigma2 * phi ** np.arange(m + 1) / (1 - phi)).advise(
                "your divisor is 1 − φ. The variance sums the squared weights 1, φ², φ⁴, …, which gives 1 − φ²."
            ),
            slip("correlations for covariances", lambda phi, sigma2, m: phi ** np.arange(m + 1)).advise(
                "these are the autocorrelations φʰ. Multiply them by γ(0)."
            ),
            sigma2_squared(ar1_autocovariances),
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
            slip("times counted from 0", lambda n, sigma2: walk_covariance_matrix(n, sigma2) - sigma2).advise(
                "the first row is all zeros, as if it were X₀. Position i holds time i + 1."
            ),
            slip("later time used", lambda n, sigma2: sigma2 * np.maximum.outer(_times(n), _times(n))).advise(
                "your entries use the later of the two times. Only the shocks up to the earlier time are shared."
            ),
            slip("σ² left out", walk_covariance_matrix, sigma2=1).advise(
                "these entries count the shared shocks. Each of them adds σ² to the covariance."
            ),
            sigma2_squared(walk_covariance_matrix),
            slip("values taken as uncorrelated", lambda n, sigma2: np.diag(sigma2 * _times(n))).advise(
                "the variances are right, but the other entries are 0. The steps are uncorrelated; their sums are not."
            ),
            slip("brackets missing", lambda n, sigma2: walk_covariance_matrix(n, sigma2) - sigma2 + 1).advise(
                "the 1 is added after multiplying by σ². It belongs to the time: put brackets round min(i, j) + 1."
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
            slip("divided by n − h", lambda x, m: acf(x, m) * len(x) / (len(x) - np.arange(m + 1))).advise(
                "the values after lag 0 are too large in size, and match a divisor of n − h (np.mean of the products "
                "does that). Use n at every lag, or a correlation can exceed 1."
            ),
            slip("mean not removed", _ratios).advise(
                "your values come from products of the raw observations. Subtract the sample mean first."
            ),
            slip("covariances for correlations", acvf).advise(
                "these are the autocovariances. Divide each by γ̂(0), so that the first value is 1."
            ),
            slip("ordinary correlation of the pairs", _pair_correlations).advise(
                "this is the ordinary correlation of two slices, as np.corrcoef gives, which finds a new mean and "
                "variance at each lag. The sample ACF uses those of the whole series."
            ),
            slip("variance with n − 1", lambda x, m: acvf(x, m) / x.var(ddof=1)).advise(
                "the value at lag 0 is (n − 1)/n, so you divided by a variance like R's var. γ̂(0) has divisor n."
            ),
            *missing_lags(sample_acf),
            slip("first value skipped", lambda x, m: _ratios(np.append(0, x[1:] - x.mean()), m)).advise(
                "your sums leave out the first value. The formula's t = 1 is position 0, so start the loop at 0."
            ),
            slip("series wrapped round", lambda x, m: _ratios(x - x.mean(), m, wrapped=True)).advise(
                "the first values are paired with the last, because a negative position counts from the end. "
                "Lag h has only n − h pairs."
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
            slip("lag 0 counted", lambda x, m: count_outside_band(x, m) + 1).advise(
                "the count is always one too many. Lag 0 is 1 for every series, so it says nothing: start at lag 1."
            ),
            slip("negative spikes missed", lambda x, m: _count(acf(x, m)[1:], 2 / np.sqrt(len(x)))).advise(
                "only the spikes above the band are counted. Compare the absolute value, to catch those below it too."
            ),
            slip("square root left out", lambda x, m: _count(np.abs(acf(x, m)[1:]), 2 / len(x))).advise(
                "your band is ±2/n. The variance of ρ̂(h) is about 1/n, so its standard deviation is 1/√n."
            ),
            slip("last lag missing", count_outside_band, max_lag=lambda m: m - 1).advise(
                "the last lag is never counted. range(1, max_lag) ends at max_lag − 1."
            ),
            slip("inside counted", lambda x, m: m - count_outside_band(x, m)).advise(
                "this is the number of lags inside the band. Count those outside it."
            ),
            slip("band from the number of lags", lambda x, m: _count(np.abs(acf(x, m)[1:]), 2 / np.sqrt(m))).advise(
                "your band uses max_lag for n. It should use the length of the series."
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
            slip("share outside", band_coverage, result=lambda right: 1 - right).advise(
                "this is the share outside the band. The coverage is the share inside, which is 1 minus that."
            ),
            slip("percentage", band_coverage, result=lambda right: 100 * right).advise(
                "this is a percentage. Return a share from 0 to 1."
            ),
            slip("lag 0 in the total", lambda samples, m: 1 - _counts(samples, m).mean() / (m + 1)).advise(
                "you divide by max_lag + 1 spikes for each series. Lag 0 is not examined, so there are max_lag."
            ),
            slip("lag 0 counted", lambda samples, m: band_coverage(samples, m) * m / (m + 1)).advise(
                "lag 0 is counted as a spike outside the band. It is 1 for every series, so start at lag 1."
            ),
            slip(
                "band from the number of series",
                lambda samples, m: np.mean([np.abs(acf(x, m)[1:]) <= 2 / np.sqrt(len(samples)) for x in samples]),
            ).advise("your band uses the number of rows for n. It should use the length of one series."),
            slip("whole series counted", lambda samples, m: np.mean(_counts(samples, m) == 0)).advise(
                "this is the share of series with every spike inside. Count single spikes, over all the series."
            ),
            slip("lags left out of the total", lambda samples, m: 1 - _counts(samples, m).mean()).advise(
                "you divide the count by the number of series. Each series has max_lag spikes, so divide by that too."
            ),
            slip("brackets missing", lambda samples, m: 1 - _counts(samples, m).mean() * m).advise(
                "you divide by the number of series, and then multiply by max_lag. Put brackets round the divisor."
            ),
            slip("return inside the loop", lambda samples, m: 1 - _counts(samples, m)[0] / (len(samples) * m)).advise(
                "only the first series is counted. A return line inside a loop ends it on the first pass: line it up "
                "with `for`."
            ),
            slip("count overwritten", lambda samples, m: 1 - _counts(samples, m)[-1] / (len(samples) * m)).advise(
                "only the last series is counted. Set the total to 0 before the loop, and add each count to it."
            ),
        ],
    ),
)
