"""Assignment 12: exponential smoothing and forecast evaluation."""

from functools import partial

import numpy as np
from numpy.random import Generator

from ...analysis.evaluation import accuracy
from ...analysis.exponential_smoothing import holt
from ...checks.bans import SMOOTHERS
from ...checks.cases import Cases, series
from ...checks.problem import Problem
from ...checks.slips import slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.polynomials import divide

SCORES = {"accuracy", "rolling_origin"}
NO_SEASON = np.ones(1)


def holt_as_ima(alpha: float, beta: float) -> tuple[float, float]:
    return alpha + alpha * beta - 2, 1 - alpha


def smoothed_levels(x: Array, alpha: float) -> Array:
    return divide(np.append(x[0], alpha * x[1:]), np.array([1, alpha - 1]))


def best_alpha(x: Array, candidates: Array) -> tuple[float, float]:
    return _least(candidates, [np.sum((x[1:] - smoothed_levels(x, alpha)[:-1]) ** 2) for alpha in candidates])


def holt_forecasts(x: Array, alpha: float, beta: float, steps: int) -> Array:
    return np.asarray(holt(x, alpha, beta).forecast(steps).mean)


def holt_winters_forecasts(x: Array, weights: Array, level: float, slope: float, seasons: Array, steps: int) -> Array:
    return _holt_winters(x, weights, level, slope, seasons, steps)


def mase(actual: Array, forecast: Array, train: Array, period: int) -> float:
    return float(accuracy(forecast, actual, train, period)["MASE"])


def rolling_errors(x: Array, candidates: Array, start: int, m: int) -> Array:
    origins = range(start, len(x) - m + 1)
    return np.array([x[n + m - 1] - smoothed_levels(x[:n], best_alpha(x[:n], candidates)[0])[-1] for n in origins])


def _least(candidates: Array, scores: list[float]) -> tuple[float, float]:
    return candidates[np.argmin(scores)], min(scores)


def _holt_winters(x: Array, weights: Array, a: float, b: float, seasons: Array, steps: int, fault: str = "") -> Array:
    """The multiplicative recursions from a given state, which the library's smoother chooses for itself."""
    (alpha, beta, gamma), c, s = weights, list(seasons), len(seasons)
    for t, value in enumerate(x):
        old, expected = a, a + b
        a = alpha * value / c[t] + (1 - alpha) * (old if fault == "no slope" else expected)
        b = beta * (a - old) + (1 - beta) * b
        c.append(gamma * value / (expected if fault == "old level" else a) + (1 - gamma) * c[t])
    factors = c[-s:]
    if fault == "unrotated":
        factors = list(np.roll(factors, len(x)))
    if fault == "next season":
        factors = list(np.roll(factors, -1))
    return (a + b * (np.arange(steps) + (fault != "from 0"))) * np.resize(factors, steps)


def _holt_with_slope_from(changes: Array, x: Array, alpha: float, beta: float, steps: int) -> Array:
    """Holt's method gone wrong: the slope follows `changes` instead of the changes in the level."""
    a, b = x[1], x[1] - x[0]
    for value, change in zip(x[2:], changes[1:], strict=True):
        a, b = alpha * value + (1 - alpha) * (a + b), beta * change + (1 - beta) * b
    return a + b * np.arange(1, steps + 1)


def _wandering(rng: Generator, n: int) -> Array:
    """A level that wanders, seen through noise, so that the best α is seldom at an end of its range."""
    return series(rng, n) + rng.normal(0, 3, n).cumsum().round(2)


def _weight(rng: Generator) -> float:
    return round(rng.choice([0.1, 0.6]) + rng.uniform(0, 0.3), 2)


def _series_and_alpha(rng: Generator) -> Cases:
    yield np.array([10.0, 14, 9, 12]), 0.25
    yield from ((scale * _wandering(rng, n), _weight(rng)) for n, scale in [(2, 1), (9, 1e-3), (40, 1e4), (200, 1)])
    yield from [(_wandering(rng, 8), 0.0), (_wandering(rng, 8), 1.0), (load("globtemp").to_numpy(), 0.02)]


def _series_and_candidates(rng: Generator) -> Cases:
    yield np.array([10.0, 14, 9, 12, 15, 13]), np.array([0.1, 0.4, 0.8])
    for n, scale in [(8, 1), (20, 1e-3), (50, 1e4), (120, 1)]:
        yield scale * _wandering(rng, n), rng.permutation(np.arange(1, 11) / 10)[:7]
    yield from [(_wandering(rng, 15), np.array([0.3])), (load("globtemp").to_numpy(), np.arange(21) / 20)]


def _trending(rng: Generator) -> Cases:
    yield np.array([10.0, 12, 17, 18, 23]), 0.6, 0.25, 3
    for n, steps in [(4, 1), (7, 4), (30, 12), (150, 6)]:
        yield _wandering(rng, n) + rng.uniform(-2, 2) * np.arange(n), _weight(rng), _weight(rng), steps
    yield load("gnp").to_numpy(), 1.0, 0.3, 8


def _seasonal(rng: Generator) -> Cases:
    yield np.array([9.0, 18, 12]), np.array([0.4, 0.2, 0.7]), 10.0, 1.0, np.array([0.75, 1.25]), 2
    for n, s, steps in [(4, 2, 1), (7, 3, 8), (18, 4, 9), (40, 7, 5), (65, 12, 30)]:
        seasons, level, slope = rng.uniform(0.6, 1.4, s).round(2), round(rng.uniform(20, 900)), rng.uniform(1, 4)
        x = (level + slope * np.arange(n)) * np.resize(seasons, n) * rng.uniform(0.9, 1.1, n)
        weights = rng.uniform([0.2, 0.05, 0.3], [0.8, 0.25, 0.9]).round(2)
        yield x.round(1), weights, float(level), round(slope, 1), seasons, steps


def _hold_outs(rng: Generator) -> Cases:
    yield np.array([15.0, 11, 18]), np.array([13.0, 14, 14]), np.array([10.0, 14, 9, 12, 13]), 1
    for n, held, period in [(9, 1, 1), (12, 5, 4), (30, 8, 1), (40, 10, 7), (100, 24, 12)]:
        x = _wandering(rng, n + held)
        yield x[n:], (x[n:] + rng.normal(1, 4, held)).round(2), x[:n], period


def _rolling(rng: Generator) -> Cases:
    yield np.array([10.0, 14, 9, 12, 15, 19, 24, 22]), np.array([0.2, 0.9]), 4, 1
    for n, start, m in [(12, 6, 2), (14, 11, 3), (30, 12, 1), (45, 30, 6)]:
        yield _wandering(rng, n), np.array([0.1, 0.35, 0.6, 0.95]), start, m
    yield load("globtemp").to_numpy(), np.array([0.3, 0.5, 1.0]), 124, 5


def _scaled_by(actual: Array, forecast: Array, naive_errors: Array) -> float:
    return float(np.mean(abs(actual - forecast)) / np.mean(abs(naive_errors)))


PROBLEMS = (
    Problem(
        holt_as_ima,
        returns="the pair (theta1, theta2)",
        parts=("theta1", "theta2"),
        cases=lambda rng: [(0.6, 0.25), *((_weight(rng), _weight(rng)) for _ in range(5)), (1.0, 0.0)],
        hints=[
            "Write xₜ = aₜ₋₁ + bₜ₋₁ + eₜ, and subtract the same equation one step earlier.",
            "The updates give ∇aₜ₋₁ = bₜ₋₂ + αeₜ₋₁ and ∇bₜ₋₁ = αβeₜ₋₁. So ∇xₜ is bₜ₋₂ plus terms in eₜ and eₜ₋₁.",
            "Difference again. The slope leaves ∇bₜ₋₂ = αβeₜ₋₂. Collect the terms in eₜ₋₁ and in eₜ₋₂.",
        ],
        mistakes=[
            slip("MA sign flipped", lambda a, b: (2 - a - a * b, a - 1)).advise(
                "both signs are reversed. In this course the θs are added: eₜ + θ₁eₜ₋₁ + θ₂eₜ₋₂."
            ),
            slip("β for αβ", lambda a, b: (a + b - 2, 1 - a)).advise(
                "θ₂ is right, but your slope moves by βeₜ. It takes a share β of the level's surprise αeₜ, so it moves "
                "by αβeₜ."
            ),
            slip("slope not differenced", lambda a, b: (a + a * b - 2, 1 - a - a * b)).advise(
                "θ₁ is right, but θ₂ lacks a term. The second difference turns bₜ₋₂ into αβeₜ₋₂, which must be added."
            ),
        ],
    ),
    Problem(
        smoothed_levels,
        returns="n levels, a₁ to aₙ",
        cases=_series_and_alpha,
        bans=SMOOTHERS,
        hints=[
            "Start a list with the first observation, and add one level for each later observation.",
            "Loop over x[1:]. Each new level blends that value with the last entry of your list, levels[-1].",
        ],
        mistakes=[
            slip("weights swapped", smoothed_levels, alpha=lambda a: 1 - a).advise(
                "α is on the old level. It is the weight of the new observation, and the old level gets 1 − α."
            ),
            slip("started from 0", lambda x, a: smoothed_levels(np.append(0, x), a)[1:]).advise(
                "the level starts from 0 and has to climb to the data. Start it at the first observation."
            ),
            slip("old value for old level", lambda x, a: np.append(x[0], a * x[1:] + (1 - a) * x[:-1])).advise(
                "each value is blended with the previous observation. Blend it with the previous level, which "
                "remembers the whole past."
            ),
            slip("one step behind", lambda x, a: np.append(x[0], smoothed_levels(x, a)[:-1])).advise(
                "these are the levels one step late, the forecasts of each value. The level aₜ has already seen xₜ."
            ),
            slip("first level missing", lambda x, a: smoothed_levels(x, a)[1:]).advise(
                "the values are right but start at a₂. Include a₁ = x₁."
            ),
        ],
    ),
    Problem(
        best_alpha,
        returns="the pair (alpha, sse)",
        parts=("alpha", "sse"),
        cases=_series_and_candidates,
        bans=SMOOTHERS,
        hints=[
            "The forecast of xₜ is the level one step earlier, so there are n − 1 errors.",
            "For each candidate, pair x[1:] with all the levels but the last, and add up the squared gaps.",
            "np.argmin gives the position of the smallest SSE. Use it to look up the candidate.",
        ],
        mistakes=[
            slip(
                "forecast has seen its target",
                lambda x, c: _least(c, [np.sum((x - smoothed_levels(x, a)) ** 2) for a in c]),
            ).advise("you compare xₜ with aₜ, which has already seen it, so the largest α always wins. Use aₜ₋₁."),
            slip("position for value", lambda x, c: (list(c).index(best_alpha(x, c)[0]), best_alpha(x, c)[1])).advise(
                "the SSE is right, but the first part is the winner's position in the list. Return the candidate."
            ),
            slip("mean for sum", lambda x, c: (best_alpha(x, c)[0], best_alpha(x, c)[1] / (len(x) - 1))).advise(
                "α is right, but the second part is the mean squared error. Return the sum."
            ),
            slip("last SSE returned", lambda x, c: (best_alpha(x, c)[0], best_alpha(x, c[-1:])[1])).advise(
                "α is right, but the SSE belongs to the last candidate in the loop. Keep the winner's."
            ),
        ],
    ),
    Problem(
        holt_forecasts,
        returns="`steps` forecasts, the nearest first",
        cases=_trending,
        bans=SMOOTHERS,
        hints=[
            "The first two observations are spent on the starting values, so the loop runs over x[2:].",
            "The slope's update needs both the new level and the old one. Save the old one before you overwrite it.",
            "After the loop, the forecasts are level + m * slope for m in np.arange(1, steps + 1).",
        ],
        mistakes=[
            slip(
                "steps counted from 0", lambda x, a, b, m: holt_forecasts(x, a, b, m) - holt(x, a, b).slope.iloc[-1]
            ).advise("the first forecast is the last level itself. One step ahead already adds one slope."),
            slip(
                "slope left out of the level",
                lambda x, a, b, m: _holt_winters(
                    x[2:], np.array([a, b, 0]), x[1], x[1] - x[0], NO_SEASON, m, "no slope"
                ),
            ).advise(
                "the new value is blended with the old level alone. Blend it with its forecast, level plus slope."
            ),
            slip("old level overwritten", lambda x, *rest: _holt_with_slope_from(0 * np.diff(x), x, *rest)).advise(
                "the slope only decays, as if the level never changed. Save the old level before updating it."
            ),
            slip("slope from the data", lambda x, *rest: _holt_with_slope_from(np.diff(x), x, *rest)).advise(
                "the slope follows xₜ − xₜ₋₁. It should follow the change in the level, aₜ − aₜ₋₁."
            ),
            slip(
                "second value used twice",
                lambda x, a, b, m: _holt_winters(x[1:], np.array([a, b, 0]), x[1], x[1] - x[0], NO_SEASON, m),
            ).advise(
                "the loop starts at x₂, which the starting values have already used. Start it at x₃, which is x[2]."
            ),
            slip(
                "third value skipped",
                lambda x, a, b, m: _holt_winters(x[3:], np.array([a, b, 0]), x[1], x[1] - x[0], NO_SEASON, m),
            ).advise("the loop starts at x[3], which is x₄. Python counts from 0, so x₃ is x[2]."),
        ],
    ),
    Problem(
        holt_winters_forecasts,
        returns="`steps` forecasts, the nearest first",
        cases=_seasonal,
        bans=SMOOTHERS,
        hints=[
            "Start from your Holt loop. Divide each value by its seasonal factor before it updates the level.",
            "Make c = list(seasons), and append each new factor. Then c[-s] is always the one from a period ago.",
            "After the loop, c[-s:] holds the factors for 1 to s steps ahead. Step m uses entry (m - 1) % s of these.",
        ],
        mistakes=[
            slip("season updated from the old level", partial(_holt_winters, fault="old level")).advise(
                "the factor is updated with xₜ/(aₜ₋₁ + bₜ₋₁), as in some books. R divides by the new level aₜ."
            ),
            slip("forecasts start in the wrong season", partial(_holt_winters, fault="unrotated")).advise(
                "the forecasts start from the season of the first observation. The series may stop in mid-period, so "
                "carry on from the season after its last value."
            ),
            slip("steps counted from 0", partial(_holt_winters, fault="from 0")).advise(
                "each forecast is one slope short. Step m multiplies its factor by aₙ + mbₙ, with m from 1."
            ),
            slip("slope left out of the level", partial(_holt_winters, fault="no slope")).advise(
                "the adjusted value is blended with the old level alone. Blend it with level plus slope."
            ),
            slip("β and γ swapped", holt_winters_forecasts, weights=lambda w: w[[0, 2, 1]]).advise(
                "β is smoothing the season and γ the slope. Here, as in R, it is the other way round."
            ),
            slip("season one step ahead", partial(_holt_winters, fault="next season")).advise(
                "each forecast has the factor of the step after it. Steps count from 1 and positions from 0, so step "
                "m uses entry (m - 1) % s of the last s factors."
            ),
            slip("factors never updated", holt_winters_forecasts, weights=lambda w: w * [1, 1, 0]).advise(
                "the starting factors are used throughout. Store each new factor, and use it a period later."
            ),
            slip("first value skipped", holt_winters_forecasts, x=lambda x: x[1:]).advise(
                "the loop leaves out x[0]. The state that you are given comes before it, so every value is used."
            ),
        ],
    ),
    Problem(
        mase,
        returns="one number",
        cases=_hold_outs,
        bans=SCORES,
        hints=[
            "It is a ratio of two mean absolute errors. The top uses the test set, and the bottom only `train`.",
            "The benchmark's errors are train[period:] - train[:-period]. Take absolute values before the mean.",
        ],
        mistakes=[
            slip("period ignored", mase, period=1).advise(
                "the scale compares neighbouring values. For seasonal data compare values one period apart."
            ),
            slip("differenced s times", lambda y, f, x, s: _scaled_by(y, f, np.diff(x, s))).advise(
                "np.diff(train, s) differences s times over, unlike R's diff(train, s). You need one difference at "
                "lag s."
            ),
            slip("not scaled", lambda y, f, x, s: np.mean(abs(y - f))).advise(
                "this is the MAE. Divide it by the benchmark's MAE within the training data."
            ),
            slip(
                "errors cancel", lambda y, f, x, s: mase(y, f, x, s) * abs(np.mean(y - f)) / np.mean(abs(y - f))
            ).advise("the test errors are averaged with their signs, so they cancel. Take absolute values first."),
            slip("scale divided by n", lambda y, f, x, s: mase(y, f, x, s) * len(x) / (len(x) - s)).advise(
                "the benchmark's errors are averaged over n. There are only n − s of them."
            ),
            slip("test errors summed", lambda y, f, x, s: mase(y, f, x, s) * len(y)).advise(
                "the test errors are added up but not averaged. The top of the ratio is their mean."
            ),
        ],
    ),
    Problem(
        rolling_errors,
        returns="len(x) − start − m + 1 errors, the earliest origin first",
        cases=_rolling,
        bans=SMOOTHERS | SCORES,
        hints=[
            "At origin k, make train = x[:k]. Let nothing but train reach best_alpha and smoothed_levels.",
            "Simple smoothing forecasts every horizon with the last level. The value to compare is x[k + m - 1].",
            "The last origin is len(x) - m, and range stops one short of its second argument.",
        ],
        mistakes=[
            slip(
                "α chosen from the whole series",
                lambda x, c, start, m: rolling_errors(x, np.array(best_alpha(x, c)[:1]), start, m),
            ).advise(
                "α is chosen once from all of x, so the future leaks into each forecast. Choose it again from the "
                "data up to each origin."
            ),
            slip("sign reversed", rolling_errors, result=np.negative).advise(
                "the signs are reversed. An error is the actual value minus its forecast."
            ),
            slip("last origin missing", lambda *case: rolling_errors(*case)[:-1]).advise(
                "the errors are right but stop one short. The last origin, n − m, forecasts the final value."
            ),
            slip("first origin missing", lambda *case: rolling_errors(*case)[1:]).advise(
                "the first training set has one value too many. Origin k sees k values, which are x[:k]."
            ),
            slip("horizon ignored", lambda x, c, start, m: rolling_errors(x[: len(x) - m + 1], c, start, 1)).advise(
                "each forecast is compared with the very next value. Compare it with the value m steps on."
            ),
            slip(
                "α chosen at the first origin only",
                lambda x, c, start, m: rolling_errors(x, np.array(best_alpha(x[:start], c)[:1]), start, m),
            ).advise("α is chosen at the first origin and then kept. Choose it afresh at every origin."),
            slip("absolute errors", rolling_errors, result=abs).advise(
                "these are the sizes of the errors. Keep their signs, which show whether the forecasts are biased."
            ),
        ],
    ),
)
