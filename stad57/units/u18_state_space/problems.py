"""Assignment 18: state-space models and the Kalman filter."""

from functools import partial

import numpy as np
from numpy.random import Generator

from ...checks.bans import FORECASTS, LIKELIHOODS, SMOOTHERS
from ...checks.cases import BY_HAND, Cases, either_sign, series
from ...checks.problem import Problem
from ...checks.slips import slip
from ...core.arguments import Array

READY_MADE = LIKELIHOODS | SMOOTHERS | FORECASTS
READY_MADE |= {"fit_structural", "Kalman", "UnobservedComponents", "KalmanFilter", "KalmanSmoother", "MLEModel"}
PAIR = "the pair (means, variances), each with a value for each time"


def update_belief(mean: float, variance: float, y: float, noise: float) -> tuple[float, float]:
    gain = variance / (variance + noise)
    return mean + gain * (y - mean), (1 - gain) * variance


def settled_variance(phi: float, shock: float, noise: float) -> float:
    b = noise * (1 - phi**2) - shock
    return float(np.sqrt(b**2 + 4 * shock * noise) - b) / 2


def filter_level(y: Array, shock: float, noise: float) -> tuple[Array, Array]:
    return _forwards(y, shock, noise, noise)


def level_loglik(y: Array, shock: float, noise: float) -> float:
    e, F = _innovations(y, shock, noise)
    return _normal_sum(e, F)


def smooth_level(y: Array, shock: float, noise: float) -> tuple[Array, Array]:
    return _backwards(*filter_level(y, shock, noise), shock)


def filter_states(y: Array, Phi: Array, A: Array, Q: Array, noise: float, x0: Array, P0: Array) -> Array:
    return _vector_filter(y, Phi, A, Q, noise, x0, P0)


def _forwards(y: Array, shock: float, noise: float, first: float, frozen: bool = False) -> tuple[Array, Array]:
    states = [(y[0], first)]
    for value in y[1:]:
        mean, P = states[-1]
        unseen = (mean, P if frozen else P + shock)
        states.append(unseen if np.isnan(value) else update_belief(mean, P + shock, value, noise))
    means, variances = np.array(states).T
    return means, variances


def _innovations(y: Array, shock: float, noise: float) -> tuple[Array, Array]:
    means, variances = filter_level(y, shock, noise)
    return y[1:] - means[:-1], variances[:-1] + shock + noise


def _normal_sum(e: Array, F: Array) -> float:
    return float(-np.nansum(np.log(2 * np.pi * F) + e**2 / F) / 2)


def _with_variances_less(y: Array, shock: float, noise: float, lost: float) -> float:
    e, F = _innovations(y, shock, noise)
    return _normal_sum(e, F - lost)


def _backwards(x: Array, P: Array, shock: float, power: int = 2, chained: bool = True) -> tuple[Array, Array]:
    means, variances = x.copy(), P.copy()
    for t in reversed(range(len(x) - 1)):
        J = P[t] / (P[t] + shock)
        means[t] += J * ((means if chained else x)[t + 1] - x[t])
        variances[t] += J**power * (variances[t + 1] - P[t] - shock)
    return means, variances


def _vector_filter(
    y: Array, Phi: Array, A: Array, Q: Array, noise: float, x: Array, P: Array, fault: str = ""
) -> Array:
    states = []
    for value in y:
        x, P = Phi @ x, (Phi.T @ P @ Phi if fault == "transposed" else Phi @ P @ Phi.T) + Q
        predicted = x
        if not np.isnan(value):
            gain = P @ A / (A @ P @ A + noise)
            x, P = x + gain * (value - A @ x), P if fault == "kept" else P - np.outer(gain, A @ P)
        states.append(predicted if fault == "predicted" else x)
    return np.array(states)


def _variances(rng: Generator) -> tuple[float, float]:
    return round(rng.uniform(0.2, 3), 2), round(rng.uniform(1.5, 12), 2)


def _holed(rng: Generator, n: int, gaps: int) -> Array:
    y = series(rng, n)
    y[rng.choice(np.arange(1, n), gaps, replace=False)] = np.nan
    return y


def _beliefs(rng: Generator) -> Cases:
    yield 10.0, 6.0, 15.0, 4.0
    for _ in range(5):
        variance, noise = _variances(rng)
        yield either_sign(rng, 2, 30), variance, either_sign(rng, 2, 30), noise


def _hidden_ar1s(rng: Generator) -> Cases:
    yield 0.5, 3.0, 8.0
    for phi in (1.0, either_sign(rng, 0.3, 0.9), -0.8, 0.0, 1.1):
        yield phi, *_variances(rng)


def _levels(rng: Generator) -> Cases:
    yield BY_HAND, 2.0, 4.0
    yield np.array([10, 15, np.nan, np.nan, 8.0]), 2.0, 4.0
    for n, gaps in [(2, 0), (12, 3), (40, 20), (200, 10)]:
        yield _holed(rng, n, gaps), *_variances(rng)
    yield np.append(series(rng, 8), np.nan), *_variances(rng)


def _systems(rng: Generator) -> Cases:
    trend = np.array([[1.0, 1], [0, 1]])
    yield BY_HAND, trend, np.array([1.0, 0]), np.diag([2.0, 1]), 4.0, np.array([1.0, 2]), np.diag([3.0, 1])
    for n, gaps, p in [(6, 0, 1), (10, 3, 2), (25, 5, 3), (60, 10, 5)]:
        Phi, B, C = rng.uniform(-1, 1, (3, p, p))
        A, x0 = rng.uniform(0.5, 2, (2, p)).round(1)
        yield _holed(rng, n, gaps), (Phi / p).round(2), A, B @ B.T, _variances(rng)[1], x0, C @ C.T


PROBLEMS = (
    Problem(
        update_belief,
        returns="the pair (mean, variance)",
        parts=("mean", "variance"),
        cases=_beliefs,
        bans=READY_MADE,
        hints=[
            "Find the gain first. It is the share of the surprise y − mean that you believe.",
            "The gain is the belief's variance over the variance of the surprise.",
            "Move the mean by the gain times the surprise, and multiply the variance by 1 less the gain.",
        ],
        mistakes=[
            slip("gain turned round", lambda m, P, y, noise: update_belief(y, P, m, noise)).advise(
                "the weights are swapped. The more uncertain the belief, the more weight goes to y."
            ),
            slip("variance not updated", lambda m, P, y, noise: (update_belief(m, P, y, noise)[0], P)).advise(
                "the mean is right. The observation also shrinks the variance, by the factor 1 − K."
            ),
            slip("standard deviation returned", update_belief, second=np.sqrt).advise(
                "the second part is a standard deviation. Return the variance."
            ),
        ],
    ),
    Problem(
        settled_variance,
        returns="one number",
        cases=_hidden_ar1s,
        bans=READY_MADE,
        hints=[
            "Follow P round one cycle: an update, and then a prediction. It must come back to itself.",
            "The update leaves P·noise/(P + noise). The prediction multiplies that by φ², and adds shock.",
            "Multiply through by P + noise to get a quadratic in P. Only one of its roots is positive.",
        ],
        mistakes=[
            slip("random walk assumed", settled_variance, phi=1).advise(
                "this is the answer for φ = 1. The prediction multiplies the variance by φ²."
            ),
            slip("φ not squared", settled_variance, phi=lambda phi: np.sqrt(abs(phi))).advise(
                "the variance is being multiplied by φ. A constant comes out of a variance squared."
            ),
            slip("filtered variance", lambda phi, w, v: 1 / (1 / settled_variance(phi, w, v) + 1 / v)).advise(
                "this is the variance just after an update. Return the one just before it."
            ),
        ],
    ),
    Problem(
        filter_level,
        returns=PAIR,
        parts=("means", "variances"),
        cases=_levels,
        bans=READY_MADE,
        hints=[
            "Start two lists, with y[0] and noise. Then loop over the other observations.",
            "At every step add shock to the variance. Then call update_belief, unless np.isnan(value).",
            "In a gap, record the prediction: the same mean, and the variance that has just grown.",
        ],
        mistakes=[
            slip("no prediction step", filter_level, shock=0).advise(
                "this is the running mean, which takes the level as fixed. Add shock to the variance at each step."
            ),
            slip("first level taken as known", lambda y, w, v: _forwards(y, w, v, 0)).advise(
                "the first variance is 0. The first observation has noise in it, so start at that variance."
            ),
            slip("variance frozen in a gap", lambda y, w, v: _forwards(y, w, v, v, frozen=True)).advise(
                "the variance stands still in a gap. The level moves whether or not it is seen, so add shock there too."
            ),
            slip("variances swapped", lambda y, w, v: filter_level(y, v, w)).advise(
                "the two variances are swapped. shock belongs to the prediction, and noise to the update."
            ),
        ],
    ),
    Problem(
        level_loglik,
        returns="one number",
        cases=_levels,
        bans=READY_MADE,
        hints=[
            "Run your filter_level. The forecast of each observation is the filtered mean one step earlier.",
            "The innovation's variance has three parts: the earlier filtered variance, shock and noise.",
            "y[1:] - means[:-1] gives all the innovations, with NaN in the gaps. np.nansum leaves those terms out.",
        ],
        mistakes=[
            slip("noise left out of F", lambda y, w, v: _with_variances_less(y, w, v, v)).advise(
                "Fₜ lacks the noise variance. The innovation is the error in forecasting yₜ, not the level."
            ),
            slip("shock left out of F", lambda y, w, v: _with_variances_less(y, w, v, w)).advise(
                "Fₜ lacks the shock's variance. The level moves once between the last update and yₜ."
            ),
            slip("sign lost", level_loglik, result=np.negative).advise("this is −log L. Return log L."),
            slip("half left out", level_loglik, result=lambda value: 2 * value).advise(
                "this is twice the log-likelihood. The sum is multiplied by −½."
            ),
        ],
    ),
    Problem(
        smooth_level,
        returns=PAIR,
        parts=("means", "variances"),
        cases=_levels,
        bans=READY_MADE,
        hints=[
            "Filter first. At the last time, the smoothed values are the filtered ones.",
            "Loop with t in range(len(y) - 2, -1, -1). Gaps need no special care.",
            "The prediction for time t + 1 was the filtered mean at t, with the filtered variance plus shock.",
        ],
        mistakes=[
            slip("not smoothed", filter_level).advise(
                "these are the filtered values. Now pass the revisions back, from the last time to the first."
            ),
            slip("revision not chained", lambda y, w, v: _backwards(*filter_level(y, w, v), w, chained=False)).advise(
                "each mean is revised towards the next filtered mean. Use the next smoothed one, working backwards."
            ),
            slip("J not squared", lambda y, w, v: _backwards(*filter_level(y, w, v), w, power=1)).advise(
                "the means are right. In the variance, Jₜ is squared."
            ),
        ],
    ),
    Problem(
        filter_states,
        returns="a matrix with a row for each time and a column for each element of the state",
        cases=_systems,
        bans=READY_MADE,
        hints=[
            "It is the loop of filter_level, with matrices. Here even the first observation follows a prediction.",
            "A has one dimension, so A @ x and A @ P @ A are numbers, and the gain is a vector.",
            "The product of the column K and the row AP is np.outer(K, A @ P).",
        ],
        mistakes=[
            slip("transpose misplaced", partial(_vector_filter, fault="transposed")).advise(
                "the covariance is predicted as Φ′PΦ. It is ΦPΦ′."
            ),
            slip("covariance not updated", partial(_vector_filter, fault="kept")).advise(
                "P does not shrink when an observation arrives. Subtract KAP."
            ),
            slip("predictions returned", partial(_vector_filter, fault="predicted")).advise(
                "these are the predicted states. Record each state after its update."
            ),
            slip("Q left out", filter_states, Q=np.zeros_like).advise("the prediction of P must add Q."),
        ],
    ),
)
