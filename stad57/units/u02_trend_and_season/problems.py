"""Assignment 02: trend, season and transformation."""

import numpy as np
from numpy.random import Generator

from ...analysis.decomposition import decompose
from ...analysis.filters import linear_filter, moving_average
from ...analysis.transforms import box_cox, difference, undifference
from ...checks.bans import DIFFERENCES, MODEL_ACVF, REGRESSION
from ...checks.cases import Cases, series
from ...checks.problem import Problem
from ...checks.slips import slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.arma import ARMA

DECOMPOSITIONS = {"decompose", "trend_and_figure", "seasonal_decompose", "seasonal_mean", "STL"}
FILTERS = {"moving_average", "linear_filter", "convolution_filter", "pandas.rolling", "scipy.uniform_filter1d"}


def differenced_trend_moments(slope: float, phi: float, sigma2: float) -> tuple[float, float, float]:
    gamma = ARMA([phi], [-1], sigma2).acvf(1)
    return slope, gamma[0], gamma[1] / gamma[0]


def box_cox_transform(x: Array, lam: float) -> Array:
    return box_cox(x, lam)


def lagged_difference(x: Array, lag: int) -> Array:
    return difference(x, lag)


def rebuild_series(dx: Array, start: Array) -> Array:
    return undifference(dx, start, lag=len(start))


def centred_average(x: Array, window: int) -> Array:
    return moving_average(x, window)


def seasonal_means(x: Array, period: int) -> Array:
    return np.array([np.nanmean(x[season::period]) for season in range(period)])


def additive_decomposition(x: Array, period: int) -> tuple[Array, Array, Array]:
    parts = decompose(x, period=period)
    return parts.trend.to_numpy(), parts.seasonal.to_numpy(), parts.remainder.to_numpy()


def _trend_models(rng: Generator) -> Cases:
    yield 0.3, 0.6, 4.0
    for phi in (0.0, *rng.uniform(-0.9, 0.9, 4).round(2), 0.98):
        yield round(rng.uniform(-3, 3), 2), float(phi), round(rng.uniform(1.5, 9), 2)


def _positive_series(rng: Generator) -> Cases:
    yield from ((np.array([2.0, 9, 25]), lam) for lam in (0.5, 0.0))
    for lam in (1.0, -1.0, 2.0, 0.0, round(rng.uniform(0.1, 0.9), 2), round(rng.uniform(-0.9, -0.1), 2)):
        yield rng.lognormal(1, 1.2, 12).round(3) + 0.01, lam
    yield load("jj").to_numpy(), 0.15


def _seasonal_series(rng: Generator) -> Cases:
    """Odd and even periods, mostly with an unfinished last cycle."""
    yield np.array([3.0, 8, 4, 6, 13, 5, 9, 14]), 3
    for n, period in [(7, 2), (12, 4), (23, 5), (30, 4), (45, 7), (100, 12)]:
        season = np.resize(rng.normal(0, 8, period), n)
        yield (series(rng, n) + 0.4 * np.arange(n) + season).round(2), period
    yield load("nottem").to_numpy(), 12


def _series_and_lag(rng: Generator) -> Cases:
    yield np.array([3.0, 8, 4, 6, 13]), 1
    yield from _seasonal_series(rng)


def _series_and_window(rng: Generator) -> Cases:
    yield from _seasonal_series(rng)
    yield from [(series(rng, 5), 1), (series(rng, 9), 9)]


def _series_with_gaps(rng: Generator) -> Cases:
    for x, period in _seasonal_series(rng):
        yield x, period
        yield x - moving_average(x, period), period


def _block_means(x: Array, period: int) -> Array:
    return np.array([np.nanmean(x[first : first + period]) for first in range(0, len(x), period)])


def _even_window_as(x: Array, window: int, weights: Array) -> Array:
    return moving_average(x, window) if window % 2 else linear_filter(x, weights)


def _slice_one_short(x: Array, window: int) -> Array:
    if window % 2 == 0:  # with no result here, the slip is recognised however the two ends are halved
        raise ValueError("This mistake is told from odd windows alone.")
    return linear_filter(x, np.append(0, np.ones(window - 1)) / window)


def _halved_in_place(x: Array, window: int) -> Array:
    x, k, average = x.copy(), window // 2, moving_average(x, window)
    if window % 2 == 0:
        for t in range(k, len(x) - k):
            x[[t - k, t + k]] /= 2
            average[t] = x[t - k : t + k + 1].sum() / window
    return average


def _assemble(x: Array, trend: Array, figure: Array) -> tuple[Array, Array, Array]:
    seasonal = np.resize(figure, len(x))
    return trend, seasonal, x - trend - seasonal


def _figure_not_centred(x: Array, period: int) -> tuple[Array, Array, Array]:
    trend = moving_average(x, period)
    return _assemble(x, trend, seasonal_means(x - trend, period))


def _not_detrended(x: Array, period: int) -> tuple[Array, Array, Array]:
    means = seasonal_means(x, period)
    return _assemble(x, moving_average(x, period), means - means.mean())


def _centred_after_repeating(x: Array, period: int) -> tuple[Array, Array, Array]:
    trend, seasonal, _ = additive_decomposition(x, period)
    return _assemble(x, trend, seasonal - seasonal.mean())


def _one_cycle(x: Array, period: int) -> tuple[Array, Array, Array]:
    trend, seasonal, remainder = additive_decomposition(x, period)
    return trend, seasonal[:period], remainder


def _season_left_in(x: Array, period: int) -> tuple[Array, Array, Array]:
    trend, seasonal, _ = additive_decomposition(x, period)
    return trend, seasonal, x - trend


PROBLEMS = (
    Problem(
        differenced_trend_moments,
        returns="(mean, variance, rho1): three numbers",
        parts=("mean", "variance", "rho1"),
        cases=_trend_models,
        bans=MODEL_ACVF,
        hints=[
            "∇Xₜ = β₁ + Yₜ − Yₜ₋₁. Write everything in terms of γ, the autocovariance function of Y.",
            "The variance is 2γ(0) − 2γ(1). For lag 1, expand cov(Yₜ₊₁ − Yₜ, Yₜ − Yₜ₋₁) into four terms.",
            "Those terms are γ(1) − γ(2) − γ(0) + γ(1). Put in γ(h) = σ²φʰ/(1 − φ²), and divide by the variance.",
        ],
        mistakes=[
            slip("slope lost", differenced_trend_moments, slope=0).advise(
                "the mean is not 0. Differencing removes the intercept, and turns the line's slope into a constant."
            ),
            slip(
                "covariance left out of the variance",
                lambda slope, phi, sigma2: (slope, 2 * sigma2 / (1 - phi**2), -((1 - phi) ** 2) / 2),
            ).advise("your variance is 2γ(0). Yₜ and Yₜ₋₁ are correlated, so var(Yₜ − Yₜ₋₁) also has the term −2γ(1)."),
            slip(
                "covariance for correlation",
                lambda slope, phi, sigma2: (slope, 2 * sigma2 / (1 + phi), -sigma2 * (1 - phi) / (1 + phi)),
            ).advise("the third part is the autocovariance at lag 1. Divide it by the variance of the differences."),
            slip(
                "σ² taken as the variance of Y",
                lambda slope, phi, sigma2: differenced_trend_moments(slope, phi, sigma2 * (1 - phi**2)),
            ).advise(
                "the variance is too small by the factor 1 − φ². σ² belongs to the noise, and γ(0) = σ²/(1 − φ²)."
            ),
            slip(
                "covariance added to the variance",
                lambda slope, phi, sigma2: (slope, 2 * sigma2 / (1 - phi), -((1 - phi) ** 2) / (2 + 2 * phi)),
            ).advise("your variance is 2γ(0) + 2γ(1), which is that of a sum. A difference subtracts the covariance."),
        ],
    ),
    Problem(
        box_cox_transform,
        returns="an array as long as x",
        cases=_positive_series,
        bans={"box_cox", "BoxCox", "scipy.boxcox", "scipy.boxcox1p"},
        hints=[
            "There are two cases, so use `if lam == 0:` and `else:`.",
            "Arithmetic on an array works on every value, so no loop is needed. A power is **, and np.log is the log.",
            "Subtract 1 from the power before you divide by lam. That takes a pair of brackets.",
        ],
        mistakes=[
            slip("λ = 0 not treated", lambda x, lam: (x**lam - 1) / lam).advise(
                "at λ = 0 the formula is 0/0, which gives NaN. Treat that case separately: its limit is the log."
            ),
            slip("plain power", lambda x, lam: x**lam if lam else np.log(x)).advise(
                "this is the plain power. Subtract 1 and divide by λ, which keeps the order of the values when λ < 0."
            ),
            slip("brackets missing", lambda x, lam: x**lam - 1 / lam if lam else np.log(x)).advise(
                "only the 1 is divided by λ, since division comes before subtraction. Put brackets round the top line."
            ),
            slip("log to base 10", lambda x, lam: box_cox(x, lam) if lam else np.log10(x)).advise(
                "at λ = 0 you take logs to base 10. The limit is the natural log, np.log."
            ),
            slip("1 taken from the power", lambda x, lam: x ** (lam - 1) / lam if lam else np.log(x)).advise(
                "you raise x to the power λ − 1. Raise it to the power λ, and then subtract 1."
            ),
            slip("log for negative λ", lambda x, lam: box_cox(x, max(lam, 0))).advise(
                "a negative λ gives the log too. The power formula holds for every λ but 0, so test lam == 0."
            ),
        ],
    ),
    Problem(
        lagged_difference,
        returns="len(x) − lag values",
        cases=_series_and_lag,
        bans=DIFFERENCES,
        hints=[
            "The first difference that exists is x[lag] - x[0], and the next is x[lag + 1] - x[1].",
            "Subtract one slice from another. One drops the first `lag` values, and the other the last `lag`.",
        ],
        mistakes=[
            slip("differenced lag times", lambda x, lag: np.diff(x, lag)).advise(
                "this is the ordinary difference taken `lag` times over, as np.diff(x, lag) gives, unlike R's "
                "diff(x, lag). Subtract values that are `lag` steps apart, once."
            ),
            slip("earlier minus later", lambda x, lag: -difference(x, lag)).advise(
                "every sign is reversed. A difference is the later value minus the earlier one."
            ),
            slip("lag ignored", lambda x, lag: np.diff(x)).advise(
                "these are always the differences of neighbours. The two values should be `lag` steps apart."
            ),
            slip("series wrapped round", lambda x, lag: x - np.roll(x, lag)).advise(
                "the first values are paired with the last, because a negative position counts from the end. "
                "Start at position `lag`."
            ),
            slip("padded with NaN", lambda x, lag: np.append(np.full(lag, np.nan), difference(x, lag))).advise(
                "the differences are right, but have NaN in front, as pandas gives. Return only those that exist."
            ),
        ],
    ),
    Problem(
        rebuild_series,
        returns="len(start) + len(dx) values, beginning with start",
        cases=lambda rng: ((difference(x, lag).round(2), x[:lag]) for x, lag in _series_and_lag(rng)),
        bans={"undifference", "unintegrate"},
        hints=[
            "Turn the definition round: each value is its difference plus the value `lag` steps before it.",
            "Begin with the list x = list(start), and append one value for each difference.",
            "When you come to dx[i], the value `lag` steps before the new one is x[i].",
        ],
        mistakes=[
            slip("start left out", lambda dx, start: rebuild_series(dx, start)[len(start) :]).advise(
                "the later values are right, but the result should begin with the values in start."
            ),
            slip("lag ignored", lambda dx, start: np.append(start, start[-1] + np.cumsum(dx))).advise(
                "each difference is added to the value just before it, which is right only at lag 1. Add it to the "
                "value len(start) steps back."
            ),
            slip(
                "differences not accumulated", lambda dx, start: np.append(start, np.resize(start, len(dx)) + dx)
            ).advise(
                "every difference is added to a starting value. Add it to the rebuilt value one lag back, so that "
                "the changes build up."
            ),
            slip("start added up too", lambda dx, start: np.cumsum(np.append(start, dx))).advise(
                "this is one running total of start and dx, which is right only at lag 1. Keep start as it is, and add "
                "each difference to the value len(start) steps back."
            ),
        ],
    ),
    Problem(
        centred_average,
        returns="an array as long as x, with NaN for the first and last window // 2 values",
        cases=_series_and_window,
        bans=FILTERS | DECOMPOSITIONS,
        hints=[
            "Let k = window // 2. Odd or even, the average at position t uses the slice x[t - k : t + k + 1].",
            "Start from an array of NaN, and fill the positions in range(k, len(x) - k).",
            "Add up the slice. If the window is even, take away half of its first and last values. Divide by window.",
        ],
        mistakes=[
            slip("ends dropped", lambda x, w: moving_average(x, w)[w // 2 : len(x) - w // 2]).advise(
                "the averages are right, but the result is shorter than x. Keep NaN at the ends, to line them up."
            ),
            slip("average not centred", lambda x, w: linear_filter(x, np.ones(w) / w, sides=1)).advise(
                "each average ends at its own position, so it runs late. Reach equally far back and forwards."
            ),
            slip("equal weights in an even window", lambda x, w: moving_average(x, w // 2 * 2 + 1)).advise(
                "odd windows are right, but an even one averages window + 1 values equally. The two at its ends are "
                "the same season, so give each half weight."
            ),
            slip("even window divided by window + 1", lambda x, w: moving_average(x, w) * w / (w // 2 * 2 + 1)).advise(
                "odd windows are right, but an even one is divided by window + 1. Its weights add up to window."
            ),
            slip(
                "even window reaches further back", lambda x, w: _even_window_as(x, w, np.append(0, np.ones(w)) / w)
            ).advise(
                "odd windows are right, but an even one reaches further back than ahead. A slice stops before its "
                "end: take one more value, and halve the two outer ones."
            ),
            slip("even window reaches further forwards", lambda x, w: linear_filter(x, np.ones(w) / w)).advise(
                "odd windows are right, but an even one reaches further forwards than back, as R's filter does with "
                "equal weights. Take one more value, and halve the two outer ones."
            ),
            slip("ends not halved", lambda x, w: _even_window_as(x, w, np.ones(w + 1) / w)).advise(
                "odd windows are right, but an even one gives full weight to its two ends. Halve them."
            ),
            slip("zeros at the ends", lambda x, w: np.nan_to_num(moving_average(x, w))).advise(
                "the averages are right, but the ends hold 0, which looks like data. Start from np.full(n, np.nan)."
            ),
            slip("slice one short", _slice_one_short).advise(
                "each sum lacks its latest value. A slice stops before its end, so it must run to t + k + 1."
            ),
            slip(
                "last average missing",
                lambda x, w: np.append(moving_average(x, w)[: len(x) - w // 2 - 1], np.full(w // 2 + 1, np.nan)),
            ).advise(
                "the last average is NaN, although its window fits. A range stops before its end: use len(x) - k."
            ),
            slip("series halved through a slice", _halved_in_place).advise(
                "odd windows are right, but halving the ends of a slice changes x itself, and spoils the later "
                "averages. A slice is not a copy: add .copy() to it, or take the halves off the sum."
            ),
            slip("window of 1 lost", lambda x, w: moving_average(x, w) if w > 1 else x * np.nan).advise(
                "a window of 1 gives only NaN, but should give x itself. Here k is 0, and x[-0:] is the whole array."
            ),
        ],
    ),
    Problem(
        seasonal_means,
        returns="`period` values, the first for the season of x[0]",
        cases=_series_with_gaps,
        bans=DECOMPOSITIONS | REGRESSION,
        hints=[
            "Season j holds the positions j, j + period, j + 2 * period, and so on.",
            "Those values are the slice x[j::period]. Loop over j in range(period), and take np.nanmean of each.",
        ],
        mistakes=[
            slip("gaps not skipped", lambda x, s: np.array([x[j::s].mean() for j in range(s)])).advise(
                "one NaN makes a whole season's mean NaN. np.nanmean leaves the gaps out."
            ),
            slip("gaps counted as 0", seasonal_means, x=np.nan_to_num).advise(
                "the gaps are left out of each sum, but still counted in its divisor. Divide by the values present."
            ),
            slip("means of the cycles", _block_means).advise(
                "these average neighbouring values, one whole cycle at a time. A season's values are `period` apart."
            ),
            slip("last cycle dropped", lambda x, s: seasonal_means(x[: len(x) // s * s], s)).advise(
                "the values in the unfinished last cycle are left out. They belong to seasons too."
            ),
            slip("means centred", seasonal_means, result=lambda right: right - right.mean()).advise(
                "these have been shifted to add up to 0. That step comes later: here, return the plain means."
            ),
            slip("gaps removed first", seasonal_means, x=lambda x: x[~np.isnan(x)]).advise(
                "dropping the NaNs first moves the later values into the wrong seasons. Pick out each season, and then "
                "skip its gaps."
            ),
            slip("seasons counted from 1", seasonal_means, x=lambda x: x[1:]).advise(
                "your first season starts at x[1], and x[0] is never used. Positions count from 0: use range(period)."
            ),
        ],
    ),
    Problem(
        additive_decomposition,
        returns="(trend, seasonal, remainder): three arrays, each as long as x",
        parts=("trend", "seasonal", "remainder"),
        cases=_seasonal_series,
        bans=DECOMPOSITIONS,
        hints=[
            "Follow the lecture's four steps. Your centred_average does the first, and seasonal_means the second.",
            "Take the seasonal means of x - trend, and subtract their own mean from them.",
            "np.resize repeats those effects to the length of x. The remainder is x less the other two parts.",
        ],
        mistakes=[
            slip("effects not centred", _figure_not_centred).advise(
                "the trend is right, but one cycle of effects does not add up to 0. Subtract their mean from them."
            ),
            slip("trend not removed first", _not_detrended).advise(
                "the effects come from the raw series, so a rising trend makes late seasons look high. Use x − trend."
            ),
            slip("centred after repeating", _centred_after_repeating).advise(
                "the effects are centred over the whole series, where an unfinished cycle counts some seasons more "
                "often. Centre the one cycle, and then repeat it."
            ),
            slip("one cycle only", _one_cycle).advise(
                "the second part holds one cycle of effects. Repeat it to the length of x."
            ),
            slip("season left in the remainder", _season_left_in).advise(
                "the third part is x − trend, which still has the season in it. Subtract that too."
            ),
        ],
    ),
)
