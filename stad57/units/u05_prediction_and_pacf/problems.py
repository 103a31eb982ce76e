"""Assignment 05: linear prediction and the PACF."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.linalg import toeplitz

from ...analysis.correlation import acvf, pacf
from ...checks.bans import FITS, PACF, PREDICTORS
from ...checks.cases import BY_HAND, NONE, Cases, models, random_model, series
from ...checks.problem import Case, Mistake, Problem
from ...checks.slips import missing_lags, slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.arma import ARMA
from ...theory.prediction import best_linear_predictor, durbin_levinson, innovations, partial_autocorrelations

READY_MADE = PREDICTORS | PACF | FITS
Lags = NDArray[np.integer]
Step = Callable[[Array, float, Array], tuple[Array, float]]


def gap_predictor(gamma0: float, gamma1: float, gamma2: float) -> tuple[float, float]:
    a = gamma1 / (gamma0 + gamma2)
    return a, gamma0 - 2 * a * gamma1


def predictor_weights(gamma: Array, n: int, m: int) -> tuple[Array, float]:
    predictor = best_linear_predictor(gamma, n, m)
    return predictor.coef, predictor.mse


def levinson_step(phi: Array, mse: float, gamma: Array) -> tuple[Array, float]:
    return _step(np.asarray(phi), mse, np.asarray(gamma))


def pacf_from_acvf(gamma: Array) -> Array:
    return partial_autocorrelations(np.asarray(gamma, dtype=float))


def residual_correlation(x: Array, h: int) -> float:
    return _correlation(*_end_residuals(x, h))


def innovation_weights(gamma: Array) -> tuple[Array, Array]:
    predictors = innovations(gamma)
    return predictors.coef[-1], predictors.mse


def identify_ar(x: Array, max_lag: int) -> tuple[int, Lags]:
    return _read_off(abs(pacf(x, max_lag)), 2 / np.sqrt(len(x)))


def _three_lags(rng: Generator) -> Cases:
    yield 4.0, 2.0, 1.0
    for p, q in [(0, 1), (2, 0), (1, 1), (0, 2), (2, 1), (1, 0)]:
        yield tuple(random_model(rng, p, q).acvf(2).round(4))


def _autocovariances(rng: Generator, longest: int = 40) -> Cases:
    yield (np.array([5.0, 3, 1, 0.5]),)
    for model, lag in zip(models(rng), [1, 2, 4, 5, 6, 6, 8, 10, 12, 15, 18, longest], strict=True):
        yield (model.acvf(lag),)
    yield (random_model(rng, 1, 2).acvf(7) * 1e-5,)
    yield (acvf(series(rng, 80), 14) * 1e4,)
    yield (acvf(load("rec"), 24),)


def _prediction_tasks(rng: Generator) -> Cases:
    yield np.array([5.0, 3, 1, 0.5]), 2, 1
    sizes = [(2, 2), (1, 3), (3, 1), (3, 2), (4, 2), (2, 5), (5, 3), (6, 1), (8, 4), (7, 2), (12, 6), (30, 12)]
    for model, (n, m) in zip(models(rng), sizes, strict=True):
        yield model.acvf(n + m - 1 + int(rng.integers(3))), n, m
    yield acvf(load("rec"), 48), 13, 6


def _steps_to_take(rng: Generator) -> Cases:
    for (gamma,) in _autocovariances(rng):
        k = len(gamma) - 1 if len(gamma) < 6 else len(gamma) - 2
        before = durbin_levinson(gamma[:k])
        yield before.coef[-1], before.mse[-1], gamma


def _series_and_lag(rng: Generator) -> Cases:
    yield BY_HAND, 2
    for n, h in [(12, 1), (20, 2), (30, 3), (60, 4), (100, 7), (250, 15)]:
        yield series(rng, n), h
    yield 300 + ARMA([0.97]).simulate(300, rng), 3
    yield load("rec").to_numpy(), 2


def _series_to_identify(rng: Generator) -> Cases:
    """No spike is near the band's edge, where 1.96 and 2 would disagree."""
    designs: list[Case] = [([0.8], [], 60, 5), ([1.0, -0.6], [], 100, 6), ([], [], 120, 4), ([-0.7], [], 150, 10)]
    designs += [([0.5, 0, 0, -0.45], [], 300, 8), ([], [0.9], 500, 3), ([0.9, -0.7, 0.5], [], 400, 15)]
    for phi, theta, n, max_lag in designs:
        while True:
            x = ARMA(phi, theta, sigma2=9, mean=rng.uniform(10, 40)).simulate(n, rng).round(2)
            if np.all(abs(abs(pacf(x, max_lag)) * np.sqrt(n) - 2) > 0.05):
                break
        yield x, max_lag
    yield load("rec").to_numpy(), 24


def _solve_with(gamma: Array, n: int, right: Array, paired: Array) -> tuple[Array, float]:
    a = np.linalg.solve(toeplitz(gamma[:n]), right)
    return a, gamma[0] - a @ paired


def _step(
    phi: Array,
    mse: float,
    gamma: Array,
    lags: Callable[[int], Lags] = lambda k: np.arange(k - 1, 0, -1),
    update: Callable[[Array, float], Array] = lambda phi, last: phi - last * phi[::-1],
    shrink: Callable[[float], float] = lambda last: 1 - last**2,
) -> tuple[Array, float]:
    """One Durbin–Levinson step. A mistake replaces one of its three moving parts."""
    k = len(phi) + 1
    last = (gamma[k] - phi @ gamma[lags(k)]) / mse
    return np.append(update(phi, last), last), mse * shrink(last)


def _update_in_place(phi: Array, last: float) -> Array:
    phi = phi.copy()
    for j in range(len(phi)):
        phi[j] -= last * phi[-1 - j]
    return phi


def _pacf_by(step: Step, gamma: Array, variance: float | None = None, summed: bool = False) -> Array:
    """The PACF from repeated steps. With `summed`, each denominator is γ(0) − Σφⱼγ(j), the textbook's other form."""
    if len(gamma) > 7:  # the checker compares an answer with a mistake only where the mistake gives a result
        raise FloatingPointError("A wrong recursion magnifies rounding, so two ways of writing it soon disagree.")
    variance = variance or gamma[0]
    phi, mse, values = NONE, variance, [1.0]
    for k in range(1, len(gamma)):
        phi, mse = step(phi, variance - float(phi @ gamma[1:k]) if summed else mse, gamma)
        values.append(phi[-1])
    return np.array(values)


def _end_residuals(x: Array, h: int, intercept: bool = True) -> tuple[Array, Array]:
    """What is left of the earlier and of the later value after regression on those between."""
    windows = np.lib.stride_tricks.sliding_window_view(x, h + 1)
    ends, design = windows[:, [0, -1]], np.column_stack([np.full(len(windows), intercept), windows[:, 1:-1]])
    earlier, later = (ends - design @ np.linalg.lstsq(design, ends)[0]).T
    return earlier, later


def _correlation(u: Array, v: Array) -> float:
    return float(np.corrcoef(u, v)[0, 1])


def _innovations_with(
    gamma: Array, weighted: bool = True, scaled: bool = True, power: int = 2, start: float = 0
) -> tuple[Array, Array]:
    """Row k of `theta` holds θₖₖ, …, θₖ₁."""
    theta, P = np.zeros((len(gamma), len(gamma))), np.full(len(gamma), start or gamma[0])
    for k in range(1, len(gamma)):
        for i in range(k):
            theta[k, i] = (gamma[k - i] - theta[i, :i] * theta[k, :i] @ P[:i] ** weighted) / P[i]
        P[k] = gamma[0] - theta[k, :k] ** power @ P[:k] ** scaled
    return theta[-1, -2::-1], P


def _read_off(sizes: Array, edge: float) -> tuple[int, Lags]:
    outside = sizes[1:] > edge
    return int(np.cumprod(outside).sum()), np.flatnonzero(outside) + 1


WEIGHT_SLIPS = (
    slip("update not reversed", partial(_step, update=lambda phi, last: phi - last * phi)).advise(
        "each old weight is corrected by itself. It is corrected by its mirror image, φ(k−1, k−j), because the new "
        "observation is predicted backwards: use the old weights in reverse order."
    ),
    slip("weights updated in place", partial(_step, update=_update_in_place)).advise(
        "the update overwrites weights that it still needs, so the later ones are built from new values instead of "
        "old. Fill a fresh array (new = phi does not copy one)."
    ),
    slip("old weights not updated", partial(_step, update=lambda phi, last: phi)).advise(
        "φₖₖ is appended, but the earlier weights are left as they were. The new observation overlaps with the "
        "others, so every weight must be corrected."
    ),
    slip("correction added", partial(_step, update=lambda phi, last: phi + last * phi[::-1])).advise(
        "the correction to the old weights has the wrong sign. Subtract φₖₖ times the reversed weights."
    ),
    slip("lags not reversed", partial(_step, lags=lambda k: np.arange(1, k))).advise(
        "in the numerator of φₖₖ, weight j is paired with γ(j). It goes with γ(k − j), so the lags run down from "
        "k − 1 to 1."
    ),
    slip("lags one too low", partial(_step, lags=lambda k: np.arange(k - 2, -1, -1))).advise(
        "in the numerator of φₖₖ, the lags run from k − 2 down to 0. They run from k − 1 to 1: reverse gamma[1:k]."
    ),
    slip("off by one lag", partial(_step, lags=lambda k: np.arange(k, 1, -1))).advise(
        "in the numerator of φₖₖ, every weight is paired with a lag one too high. Python counts from 0, so phi[0] is "
        "weight j = 1 and goes with gamma[k - 1]."
    ),
)
OTHER_SLIPS = (  # in the summed form these are the same, or rare
    slip(
        "neither reversed", partial(_step, lags=lambda k: np.arange(1, k), update=lambda phi, last: phi - last * phi)
    ).advise("both sums run forwards. Weight j goes with γ(k − j) in the numerator, and is corrected by weight k − j."),
    slip(
        "brackets left out", lambda phi, mse, g: _step(phi, mse, np.where(np.arange(len(g)) > len(phi), g * mse, g))
    ).advise("only the sum is divided by the error. The whole numerator of φₖₖ is, so put brackets round it."),
    slip("φₖₖ not squared", partial(_step, shrink=lambda last: 1 - last)).advise(
        "the error is multiplied by 1 − φₖₖ. The share of variance that a correlation explains is its square, so the "
        "factor is 1 − φₖₖ²."
    ),
    slip("error not updated", partial(_step, shrink=lambda last: 1)).advise(
        "the mean squared error never changes. Each step multiplies it by 1 − φₖₖ², and the next step divides by it."
    ),
    slip(
        "error restarted from γ(0)", lambda phi, mse, g: (_step(phi, mse, g)[0], _step(phi, mse, g)[1] * g[0] / mse)
    ).advise("1 − φₖₖ² multiplies γ(0). It multiplies the error of the order before, so that the gains build up."),
)

PROBLEMS = (
    Problem(
        gap_predictor,
        returns="the pair (a, mse)",
        parts=("a", "mse"),
        cases=_three_lags,
        hints=[
            "The error X₂ − a(X₁ + X₃) must be uncorrelated with X₁. By symmetry, X₃ gives the same equation.",
            "X₁ and X₃ are two steps apart, so cov(X₁ + X₃, X₁) = γ(0) + γ(2).",
            "The MSE is the covariance of the error with X₂, since it is uncorrelated with the rest.",
        ],
        mistakes=[
            slip("neighbours taken as uncorrelated", gap_predictor, gamma2=0).advise(
                "the weight is ρ(1), which would be right if X₁ and X₃ were uncorrelated. Their covariance is γ(2)."
            ),
            slip("neighbours one step apart", lambda g0, g1, g2: gap_predictor(g0, g1, g1)).advise(
                "the covariance of X₁ with X₃ is taken as γ(1). They are two steps apart."
            ),
            slip("one neighbour in the error", lambda g0, g1, g2: (g1 / (g0 + g2), g0 - g1**2 / (g0 + g2))).advise(
                "the weight is right, but the MSE credits only one neighbour. Each of the two takes off aγ(1)."
            ),
            slip("error left as a fraction", lambda g0, g1, g2: gap_predictor(1, g1 / g0, g2 / g0)).advise(
                "the weight is right, but the second part is the MSE divided by γ(0). Multiply by γ(0)."
            ),
        ],
    ),
    Problem(
        predictor_weights,
        returns="the pair (a, mse): n weights, then one number",
        parts=("a", "mse"),
        cases=_prediction_tasks,
        bans=READY_MADE,
        hints=[
            "The matrix holds the covariances among the n observations, so it does not depend on m.",
            "The target is m steps from the newest observation, and m + n − 1 from the oldest.",
            "The matrix is toeplitz(gamma[:n]), and the right-hand side is the n values that start at gamma[m].",
        ],
        mistakes=[
            slip("coefficients reversed", predictor_weights, first=np.flip).advise(
                "the weights are in reverse order. a[0] belongs to the newest observation, Xₙ."
            ),
            slip("always one step ahead", predictor_weights, m=1).advise(
                "this is the one-step predictor whatever m is. The right-hand side starts at γ(m), not γ(1)."
            ),
            slip(
                "off by one lag", lambda g, n, m: _solve_with(g, n, g[m - 1 : m + n - 1], g[m - 1 : m + n - 1])
            ).advise("the right-hand side starts at γ(m − 1). gamma[h] is lag h already, so start at gamma[m]."),
            slip("one-step lags in the error", lambda g, n, m: _solve_with(g, n, g[m : m + n], g[1 : n + 1])).advise(
                "the weights are right, but the MSE pairs them with γ(1), …, γ(n). Use the same right-hand side "
                "that you solved with."
            ),
            slip("standard error for MSE", predictor_weights, second=np.sqrt).advise(
                "the weights are right, but the second part is the square root of the MSE. Return the MSE itself."
            ),
            slip("error left as a fraction", predictor_weights, gamma=lambda g: g / g[0]).advise(
                "the weights are right, but 1 − a′ρ is only the share of the variance that is left. Multiply by γ(0)."
            ),
        ],
    ),
    Problem(
        levinson_step,
        returns="the pair (new weights, new mse), with one more weight than it was given",
        parts=("phi", "mse"),
        cases=_steps_to_take,
        bans=READY_MADE,
        hints=[
            "The new order is k = len(phi) + 1. Find φₖₖ first: the other two formulas use it.",
            "phi[0] goes with gamma[k - 1], and phi[-1] with gamma[1]. That is gamma[1:k], reversed.",
            "phi[::-1] is phi reversed, so one line corrects all the old weights. np.append puts φₖₖ on the end.",
        ],
        mistakes=[
            *WEIGHT_SLIPS,
            *OTHER_SLIPS,
            slip(
                "divided by γ(0)", lambda phi, mse, g: (_step(phi, g[0], g)[0], _step(phi, g[0], g)[1] * mse / g[0])
            ).advise(
                "φₖₖ is divided by γ(0). Divide by the variance of what is new in the extra observation, which is mse."
            ),
            slip("coefficients reversed", levinson_step, first=np.flip).advise(
                "the new weights are in reverse order. The newest observation's comes first, and φₖₖ last."
            ),
        ],
    ),
    Problem(
        pacf_from_acvf,
        returns="as many values as gamma has: 1, then φ₁₁, φ₂₂, …",
        cases=_autocovariances,
        bans=READY_MADE,
        hints=[
            "The PACF at lag k is the last weight of the predictor of order k.",
            "Start at order 0, with no weights and a mean squared error of γ(0). Start the result as [1.0].",
            "Take len(gamma) − 1 Durbin–Levinson steps. After each, append the last weight to the result.",
        ],
        mistakes=[
            slip("ACF for PACF", lambda g: g / g[0]).advise(
                "this is the ACF, γ(h)/γ(0). The two agree at lag 1 only: after that, the PACF removes what the "
                "values in between explain."
            ),
            *missing_lags(pacf_from_acvf),
            slip("γ(0) at lag 0", lambda g: np.append(g[0], pacf_from_acvf(g)[1:])).advise(
                "all is right but the first value, which is the variance γ(0). A correlation at lag 0 is 1."
            ),
            slip("0 at lag 0", lambda g: np.append(0, pacf_from_acvf(g)[1:])).advise(
                "all is right but the first value, which was left at 0. Set lag 0 to 1."
            ),
            slip("last lag left at 0", lambda g: np.append(pacf_from_acvf(g)[:-1], 0)).advise(
                "the last value was never filled in, so the loop stops one order short. range(1, h) ends at h − 1."
            ),
            slip("not normalised by γ(0)", partial(_pacf_by, _step, variance=1)).advise(
                "the recursion starts from an error of 1, which is right only when γ(0) = 1. Start from γ(0), or "
                "divide all of gamma by it first."
            ),
            slip(
                "covariances in the formula for correlations", partial(_pacf_by, _step, variance=1, summed=True)
            ).advise("the denominator 1 − Σφⱼρ(j) needs correlations, not covariances. Divide gamma by γ(0) first."),
            slip("weights of the last predictor", lambda g: np.append(1, best_linear_predictor(g).coef)).advise(
                "these are all the weights of the longest predictor. The PACF takes one from each order: the last."
            ),
            slip(
                "first weight for last", lambda g: np.array([1, *(coef[0] for coef in durbin_levinson(g).coef[1:])])
            ).advise(
                "from each order you keep φₖ₁, the weight on the newest value. The PACF is φₖₖ, the one on the oldest."
            ),
            slip("AR sign flipped", lambda g: np.append(1, -pacf_from_acvf(g)[1:])).advise(
                "every sign after lag 0 is flipped, as in the polynomial 1 − φ₁z − … or an engineer's reflection "
                "coefficients. The PACF at lag 1 is +ρ(1)."
            ),
            *(Mistake(s.name, s.advice, partial(_pacf_by, s.function)) for s in WEIGHT_SLIPS + OTHER_SLIPS),
            *(
                slip(f"{s.name}, in the summed form", partial(_pacf_by, s.function, summed=True)).advise(
                    f"{s.advice[:-1]}; your next denominator then inherits the slip."
                )
                for s in WEIGHT_SLIPS
            ),
        ],
    ),
    Problem(
        residual_correlation,
        returns="one number",
        cases=_series_and_lag,
        bans=PACF | FITS,
        hints=[
            "There are n − h rows. The two responses are x[h:] and x[:n - h], and they share one design matrix.",
            "Its columns are a column of ones, then x[j : n - h + j] for j = 1, …, h − 1.",
            "A residual is y - Z @ np.linalg.lstsq(Z, y)[0]. Correlate the two vectors of residuals.",
        ],
        mistakes=[
            slip("nothing removed", lambda x, h: _correlation(x[h:], x[:-h])).advise(
                "this is the plain correlation at lag h. First take from both ends what the values between explain."
            ),
            slip("only the later end adjusted", lambda x, h: _correlation(x[:-h], _end_residuals(x, h)[1])).advise(
                "the values between are removed from xₜ but not from xₜ₋ₕ. Regress both ends on them."
            ),
            slip("only the earlier end adjusted", lambda x, h: _correlation(x[h:], _end_residuals(x, h)[0])).advise(
                "the values between are removed from xₜ₋ₕ but not from xₜ. Regress both ends on them."
            ),
            slip("intercept left out", lambda x, h: _correlation(*_end_residuals(x, h, intercept=False))).advise(
                "the regressions have no intercept, so the lags must stand in for the mean. Add a column of ones."
            ),
            slip(
                "series centred in place of an intercept",
                lambda x, h: _correlation(*_end_residuals(x - x.mean(), h, intercept=False)),
            ).advise(
                "close, but taking off the overall mean is not quite an intercept: each column has its own mean. "
                "Add a column of ones."
            ),
            slip("off by one lag", residual_correlation, h=lambda h: h + 1).advise(
                "this is lag h + 1. Two values h steps apart have only h − 1 values between them."
            ),
            slip("slope for correlation", lambda x, h: np.polyfit(*_end_residuals(x, h), deg=1)[0]).advise(
                "this is the slope of one residual on the other, which is the last coefficient of the full "
                "regression. In a sample it differs a little from their correlation."
            ),
        ],
    ),
    Problem(
        innovation_weights,
        returns="the pair (theta, P): n weights, then n + 1 mean squared errors",
        parts=("theta", "P"),
        cases=partial(_autocovariances, longest=25),
        bans=READY_MADE,
        hints=[
            "Keep every order: with theta = np.zeros((n + 1, n + 1)), theta[k, j] can be θₖⱼ exactly as it is written.",
            "Loop over k = 1, …, n, and inside it over i = 0, …, k − 1. Find P[k] after the inner loop ends.",
            "The sum over j = 0, …, i − 1 is sum(… for j in range(i)), which is 0 when i is 0. Return theta[n, 1:].",
        ],
        mistakes=[
            slip("coefficients reversed", innovation_weights, first=np.flip).advise(
                "the weights are in the order in which they were found, θₙₙ first. Return θₙ₁ first."
            ),
            slip("weights on observations", lambda g: (best_linear_predictor(g).coef, innovation_weights(g)[1])).advise(
                "these are Durbin–Levinson's weights, which multiply observations. The θₙⱼ multiply innovations."
            ),
            slip("variance left out of the sum", partial(_innovations_with, weighted=False)).advise(
                "the sum in the numerator lacks its factor Pⱼ. The innovations are uncorrelated, but each has its "
                "own variance."
            ),
            slip("variance left out of the error", partial(_innovations_with, scaled=False)).advise(
                "the sum in Pₖ lacks its factor Pⱼ. The variance of θU is θ² times that of U, which is Pⱼ."
            ),
            slip("θ not squared", partial(_innovations_with, power=1)).advise(
                "the weights enter Pₖ without their squares. The variance of θU is θ² times that of U."
            ),
            slip("started from 1", partial(_innovations_with, start=1)).advise(
                "P₀ is 1. With no observations the prediction is 0, so the error is the whole variance γ(0)."
            ),
            slip("P₀ missing", innovation_weights, second=lambda right: right[1:]).advise(
                "the values are right, but the errors start at P₁. Put P₀ = γ(0) first."
            ),
        ],
    ),
    Problem(
        identify_ar,
        returns="the pair (p, lags): a whole number, then a list of lags",
        parts=("p", "lags"),
        cases=_series_to_identify,
        bans=READY_MADE,
        hints=[
            "pacf_from_acvf(acvf(x, max_lag)) is the sample PACF, and its element h is lag h.",
            "Collect the lags h = 1, …, max_lag at which its absolute value exceeds 2 / np.sqrt(len(x)).",
            "Start with p = 0, and add 1 for as long as p + 1 is in your list.",
        ],
        mistakes=[
            slip("negative spikes missed", lambda x, m: _read_off(pacf(x, m), 2 / np.sqrt(len(x)))).advise(
                "only the spikes above the band are counted. Compare the absolute value with 2/√n."
            ),
            slip("ACF for PACF", lambda x, m: _read_off(abs(acvf(x, m)) / x.var(), 2 / np.sqrt(len(x)))).advise(
                "these lags come from the ACF, which tails off for an AR model. It is the PACF that cuts off."
            ),
            slip(
                "last spike taken as the order", identify_ar, result=lambda right: (right[1].max(initial=0), right[1])
            ).advise(
                "the lags are right, but p is the last of them. Stop at the first lag that falls inside the band."
            ),
            slip("spikes counted", identify_ar, result=lambda right: (len(right[1]), right[1])).advise(
                "the lags are right, but p counts them all. Count only the unbroken run that starts at lag 1."
            ),
            slip("off by one lag", identify_ar, first=lambda right: right + 1).advise(
                "the lags are right, but p is the first lag inside the band. The order is the lag before that."
            ),
            slip("lag 0 listed", identify_ar, second=lambda right: np.append(0, right)).advise(
                "the list includes lag 0, where the PACF is 1 for every series. Start at lag 1."
            ),
            slip("band from the number of lags", lambda x, m: _read_off(abs(pacf(x, m)), 2 / np.sqrt(m + 1))).advise(
                "the band uses the length of the PACF for n. It is the length of the series that sets the noise."
            ),
        ],
    ),
)
