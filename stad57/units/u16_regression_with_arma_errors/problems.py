"""Assignment 16: regression with ARMA errors."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

from ...checks.bans import FITS, FORECASTS, REGRESSION
from ...checks.cases import BY_HAND, Cases, either_sign, models, random_model, series
from ...checks.problem import Problem
from ...checks.slips import run_on, slip
from ...core.arguments import Array
from ...theory.arma import ARMA

READY_MADE = FITS | REGRESSION | {"GLSAR", "prewhiten"}
LINE = np.column_stack([np.ones(8), np.arange(1.0, 9)])


def slope_variance(z: Array, gamma: Array) -> float:
    return _weighted_variance(_weights(z - z.mean()), gamma)


def whiten_ar1(x: Array, phi: float) -> Array:
    return _filtered(x, phi, np.sqrt(1 - phi**2))


def gls_ar1(y: Array, Z: Array, phi: float) -> tuple[Array, Array]:
    return _least_squares(whiten_ar1(y, phi), whiten_ar1(Z, phi))


def fit_and_refit(y: Array, Z: Array, rounds: int) -> tuple[Array, float]:
    return _loop(y, Z, rounds, lambda beta, phi: y - Z @ beta)


def lead_weights(z: Array, y: Array, phi: float, max_lag: int) -> Array:
    return _prewhitened_weights(z, y, phi, max_lag)


def forecast_regression(y: Array, Z: Array, beta: Array, phi: Array, future: Array) -> Array:
    return future @ beta + run_on(y - Z @ beta, phi, len(future))


def _weights(d: Array) -> Array:
    return d / (d @ d)


def _weighted_variance(c: Array, gamma: Array) -> float:
    return float(c @ toeplitz(gamma) @ c)


def _filtered(x: Array, phi: float, first: float) -> Array:
    return np.concatenate([first * x[:1], x[1:] - phi * x[:-1]])


def _least_squares(y: Array, Z: Array, spare: int | None = None) -> tuple[Array, Array]:
    beta = np.linalg.lstsq(Z, y)[0].astype(float)
    sigma2 = np.sum((y - Z @ beta) ** 2) / (len(y) - (len(beta) if spare is None else spare))
    return beta, np.sqrt(sigma2 * np.diag(np.linalg.inv(Z.T @ Z)))


def _loop(
    y: Array, Z: Array, rounds: int, residuals: Callable[[Array, float], Array], last: int | None = None
) -> tuple[Array, float]:
    beta, phi = gls_ar1(y, Z, 0)[0], 0.0
    for _ in range(rounds):
        e = residuals(beta, phi)
        phi = float(np.clip(e[1:] @ e[:-1] / (e[:last] @ e[:last]), -0.9999, 0.9999))
        beta = gls_ar1(y, Z, phi)[0]
    return beta, phi


def _regressions_on_lags(z: Array, y: Array, max_lag: int, centre: bool = True, swap: bool = False) -> Array:
    z, y = z - centre * z.mean(), y - centre * y.mean()
    early, late = (y, z) if swap else (z, y)
    return np.array([late[j:] @ early[: len(z) - j] for j in range(max_lag + 1)]) / (z @ z)


def _prewhitened_weights(z: Array, y: Array, phi: float, max_lag: int, **faults: bool) -> Array:
    return _regressions_on_lags(whiten_ar1(z, phi)[1:], whiten_ar1(y, phi)[1:], max_lag, **faults)


def _predictors_and_covariances(rng: Generator) -> Cases:
    yield np.array([1.0, 2, 6]), np.array([4.0, 2, 1])
    for model in models(rng):
        n = int(rng.integers(5, 60))
        yield series(rng, n), model.acvf(n - 1)


def _series_and_phi(rng: Generator) -> Cases:
    yield BY_HAND, 0.6
    for n in (2, 5, 30, 200):
        yield series(rng, n), either_sign(rng, 0.2, 0.95)


def _regression(rng: Generator, n: int, k: int, errors: ARMA) -> tuple[Array, Array]:
    Z = np.column_stack([np.ones(n), *(series(rng, n) for _ in range(k))])
    return (Z @ rng.uniform(-3, 3, k + 1) + 4 * errors.simulate(n, rng)).round(2), Z


def _regressions(rng: Generator) -> Cases:
    yield BY_HAND, LINE, 0.6
    for n, k in [(12, 1), (25, 2), (40, 0), (60, 3), (150, 5)]:
        phi = either_sign(rng, 0.4, 0.9)
        yield *_regression(rng, n, k, ARMA([phi])), phi


def _pairs(rng: Generator) -> Cases:
    yield BY_HAND, np.array([3.0, 1, 5, 9, 6, 8, 2, 2]), 0.5, 2
    for n, max_lag in [(15, 0), (30, 4), (80, 8), (250, 20)]:
        z = series(rng, n + 2)
        yield z[2:], 2 * z[:-2] + series(rng, n), either_sign(rng, 0.3, 0.9), max_lag


def _fitted_models(rng: Generator) -> Cases:
    yield BY_HAND, LINE, np.array([5.0, -0.5]), np.array([0.6]), np.array([[1.0, 9], [1, 10], [1, 11]])
    for n, k, p, steps in [(10, 1, 1, 1), (20, 2, 2, 5), (30, 1, 3, 2), (80, 4, 5, 12)]:
        model = random_model(rng, p, 0)
        y, Z = _regression(rng, n + steps, k, model)
        yield y[:n], Z[:n], np.linalg.lstsq(Z, y)[0].round(2), np.array(model.phi), Z[n:]


PROBLEMS = (
    Problem(
        slope_variance,
        returns="one number",
        cases=_predictors_and_covariances,
        bans=READY_MADE,
        hints=[
            "The slope is a weighted sum of the responses. Find the weights first, from z less its mean.",
            "The variance of Σ cₜXₜ has a term cₛcₜγ(s − t) for every pair (s, t), in both orders.",
            "toeplitz(gamma) is the matrix of all the γ(s − t). Multiply it by the weights on both sides, with @.",
        ],
        mistakes=[
            slip("errors taken as white", lambda z, g: g[0] / z.var() / len(z)).advise(
                "this is the usual formula, which keeps only the terms with s = t. Add the covariances."
            ),
            slip("predictor not centred", lambda z, g: _weighted_variance(_weights(z), g)).advise(
                "these weights belong to a line through the origin. With an intercept, subtract z's mean first."
            ),
            slip("each pair counted once", slope_variance, gamma=lambda g: np.append(g[0], g[1:] / 2)).advise(
                "each covariance enters once, but the double sum has both (s, t) and (t, s)."
            ),
            slip("divisor not squared", lambda z, g: slope_variance(z, g) * z.var() * len(z)).advise(
                "the result is too large by the factor Σ(zₜ − z̄)². Each of the two weights brings that divisor."
            ),
            slip("standard error for variance", slope_variance, result=np.sqrt).advise(
                "this is the standard error. Return the variance."
            ),
        ],
    ),
    Problem(
        whiten_ar1,
        returns="as many values as x has",
        cases=_series_and_phi,
        bans=READY_MADE,
        hints=[
            "The first value has a rule of its own. All the others share one.",
            "x[1:] and x[:-1] line up each value with the one before it.",
            "Work out the two pieces, and join them with np.append. Build a new array, and leave x as it is.",
        ],
        mistakes=[
            slip("first value dropped", whiten_ar1, result=lambda w: w[1:]).advise(
                "the later values are right, but the first is missing. Keep it, scaled by √(1 − φ²)."
            ),
            slip("first value not scaled", lambda x, phi: _filtered(x, phi, 1)).advise(
                "the first error has the variance σ²/(1 − φ²), so the first value must be scaled by √(1 − φ²)."
            ),
            slip("square root left out", lambda x, phi: _filtered(x, phi, 1 - phi**2)).advise(
                "1 − φ² is the factor for the first variance. The value itself takes the square root."
            ),
            slip("φ added", whiten_ar1, phi=np.negative).advise(
                "φxₜ₋₁ is being added. The filter is 1 − φB, so subtract it."
            ),
        ],
    ),
    Problem(
        gls_ar1,
        returns="the pair (beta, se), each with a value for each column of Z",
        parts=("beta", "se"),
        cases=_regressions,
        bans=READY_MADE,
        hints=[
            "Whiten y and every column of Z, the column of ones too. Then it is ordinary least squares.",
            "Z.T runs through the columns, and np.column_stack puts a list of columns together again.",
            "s² comes from the residuals of the whitened regression. Multiply it by the diagonal of the inverse of "
            "Z*′Z*, and take square roots.",
        ],
        mistakes=[
            slip("nothing whitened", gls_ar1, phi=0).advise("this is ordinary least squares. Whiten y and Z first."),
            slip("predictors not whitened", lambda y, Z, phi: _least_squares(whiten_ar1(y, phi), Z)).advise(
                "only y has been whitened. The filter must be applied to both sides of the equation."
            ),
            slip(
                "ones not whitened",
                lambda y, Z, phi: _least_squares(whiten_ar1(y, phi), np.c_[Z[:, 0], whiten_ar1(Z, phi)[:, 1:]]),
            ).advise("the column of ones has been left as it was. Whiten it like any other column."),
            slip("divided by n", lambda y, Z, phi: _least_squares(whiten_ar1(y, phi), whiten_ar1(Z, phi), 0)).advise(
                "beta is right, but s² has the divisor n. Use n − k, where Z has k columns."
            ),
            slip("variances for standard errors", gls_ar1, second=np.square).advise(
                "beta is right, and the second part holds the variances. Take their square roots."
            ),
        ],
    ),
    Problem(
        fit_and_refit,
        returns="the pair (beta, phi): a value for each column of Z, then one number",
        parts=("beta", "phi"),
        cases=lambda rng: (
            (y, Z, rounds) for (y, Z, _), rounds in zip(_regressions(rng), [1, 2, 0, 1, 3, 10], strict=True)
        ),
        bans=READY_MADE,
        hints=[
            "With φ = 0, GLS is ordinary least squares. So your gls_ar1 does every fit, the first included.",
            "Each round has three lines: the residuals, then φ, then β.",
            "The residuals are y - Z @ beta, from the data as they were given, and not from the whitened ones.",
        ],
        mistakes=[
            slip(
                "whitened residuals used",
                lambda y, Z, rounds: _loop(y, Z, rounds, lambda beta, phi: whiten_ar1(y - Z @ beta, phi)),
            ).advise("φ is being read from the whitened residuals, which have lost it. Use y − Zβ as it stands."),
            slip("residuals not renewed", fit_and_refit, rounds=lambda rounds: min(rounds, 1)).advise(
                "this is the result of one round. Work out the residuals again in each round, from the newest β."
            ),
            slip("last square left out", lambda y, Z, rounds: _loop(y, Z, rounds, lambda b, _: y - Z @ b, -1)).advise(
                "the denominator of φ lacks the last squared residual. Use all n, which keeps |φ| below 1."
            ),
            slip("one round too many", fit_and_refit, rounds=lambda rounds: rounds + 1).advise(
                "this is the result of one more round. With rounds=0, return least squares and φ = 0."
            ),
        ],
    ),
    Problem(
        lead_weights,
        returns="max_lag + 1 values, for lags 0 to max_lag",
        cases=_pairs,
        bans=READY_MADE,
        hints=[
            "Filter both series with the same φ, drop the first value of each, and then subtract each one's mean.",
            "At lag j, the response is the later one: pair its values from j on with the predictor's first ones.",
            "With a and b the centred z* and y*, the numerator pairs b[j:] with a[:len(a) - j].",
        ],
        mistakes=[
            slip("lags the wrong way", partial(_prewhitened_weights, swap=True)).advise(
                "lag 0 is right, but the others pair y with later values of z. The weight βⱼ pairs yₜ with zₜ₋ⱼ."
            ),
            slip(
                "response not filtered", lambda z, y, phi, m: _regressions_on_lags(whiten_ar1(z, phi)[1:], y[1:], m)
            ).advise("only z has been filtered. The weights survive only if y goes through the same filter."),
            slip(
                "first value kept", lambda z, y, phi, m: _regressions_on_lags(whiten_ar1(z, phi), whiten_ar1(y, phi), m)
            ).advise(
                "the scaled first values are still there. Drop them: these series have means, which they would distort."
            ),
            slip("means not removed", partial(_prewhitened_weights, centre=False)).advise(
                "the filtered series still have their means. Subtract them before multiplying."
            ),
        ],
    ),
    Problem(
        forecast_regression,
        returns="a forecast for each row of future, the nearest first",
        cases=_fitted_models,
        bans=READY_MADE | FORECASTS,
        hints=[
            "A forecast has two parts: the regression at the future time, and the forecast of the error.",
            "The past errors are y - Z @ beta. Run the AR recursion on them, feeding each forecast back in.",
            "Keep the errors in a list. The next is the sum of phi[j] * errors[-1 - j]. At the end add future @ beta.",
        ],
        mistakes=[
            slip("errors not forecast", forecast_regression, phi=np.zeros_like).advise(
                "this is the regression alone. The latest errors help to predict the next ones: add their forecasts."
            ),
            slip("recursion run on y", forecast_regression, Z=np.zeros_like).advise(
                "the AR recursion is running on y. It describes the errors, so subtract Zβ first."
            ),
            slip("regression not added back", forecast_regression, future=np.zeros_like).advise(
                "these forecast the errors. Add the regression at each future time."
            ),
            slip("coefficients reversed", forecast_regression, phi=np.flip).advise(
                "φ₁ is multiplying the oldest of the last p errors. It belongs to the newest."
            ),
        ],
    ),
)
