"""Assignment 15: Bayesian views."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz
from scipy.special import softmax

from ...analysis.bayesian.spline import spline_trend
from ...checks.bans import FITS, FORECASTS, RESIDUALS
from ...checks.cases import Cases, log_changes, series
from ...checks.problem import Problem
from ...checks.slips import slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.arma import ARMA
from ...theory.polynomials import divide

POSTERIORS = {"ma1_posterior", "linear_posterior", "spline_trend", "hpfilter"}
RECURSIONS = FITS | FORECASTS | RESIDUALS


def normal_update(m: float, tau: float, y: Array, sigma: float) -> tuple[float, float]:
    precision = 1 / tau**2 + len(y) / sigma**2
    return (m / tau**2 + y.sum() / sigma**2) / precision, precision**-0.5


def ma1_squares(x: Array, mu: float, theta: float) -> float:
    return float(np.sum(_errors(x, mu, theta) ** 2))


def grid_posterior(x: Array, mus: Array, thetas: Array) -> Array:
    return softmax(-len(x) / 2 * np.log(_on_grid(ma1_squares, x, mus, thetas)))


def predictive_mean(x: Array, mus: Array, thetas: Array, probability: Array) -> float:
    return float(np.sum(probability * _on_grid(_next_value, x, mus, thetas)))


def spline_basis(n: int) -> Array:
    return np.column_stack([np.ones(n), _hinges(n, np.arange(1.0, n))])


def spline_posterior_mean(x: Array, tau: float, sigma: float) -> Array:
    return spline_trend(x, tau, sigma).fitted.to_numpy()


def spline_log_marginal(x: Array, tau: float, sigma: float) -> float:
    return spline_trend(x, tau, sigma).log_marginal_likelihood


def _errors(x: Array, mu: float, theta: float) -> Array:
    return divide(x - mu, np.array([1, theta]))


def _next_value(x: Array, mu: float, theta: float) -> float:
    return mu + theta * _errors(x, mu, theta)[-1]


def _on_grid(function: Callable[..., float], x: Array, mus: Array, thetas: Array) -> Array:
    return np.array([[function(x, mu, theta) for mu in mus] for theta in thetas])


def _scaled(weights: Array, axis: int | None = None) -> Array:
    return weights / weights.sum(axis, keepdims=True)


def _plug_in(x: Array, mus: Array, thetas: Array, probability: Array) -> float:
    return _next_value(x, probability.sum(0) @ mus, probability.sum(1) @ thetas)


def _hinges(n: int, knots: Array) -> Array:
    return np.maximum(np.arange(1, n + 1)[:, None] - knots, 0)


def _penalised(x: Array, penalty: float, free: int) -> Array:
    """The trend when every coefficient after the first `free` is penalised."""
    Z = spline_basis(len(x))
    return Z @ np.linalg.solve(Z.T @ Z + penalty * np.diag(np.arange(len(x)) >= free), Z.T @ x)


def _log_density(d: Array, gamma: list[float], log_det: Callable[[Array], float] | None = None) -> float:
    """The normal log density of d with autocovariances gamma. `log_det` replaces the sound way to get log det C."""
    C = toeplitz(np.pad(gamma, (0, len(d)))[: len(d)])
    volume = log_det(C) if log_det else np.linalg.slogdet(C)[1]
    return -(len(d) * np.log(2 * np.pi) + volume + d @ np.linalg.solve(C, d)) / 2


def _bend_acvf(tau: float, sigma: float) -> list[float]:
    return [tau**2 + 6 * sigma**2, -4 * sigma**2, sigma**2]


def _priors_and_data(rng: Generator) -> Cases:
    yield 10.0, 2.0, np.array([13.0, 17, 18]), 3.0
    for n, tau in [(1, 0.4), (2, 30.0), (7, 1.5), (60, 0.05), (300, 2.5)]:
        yield round(rng.uniform(-20, 20), 1), tau, series(rng, n), round(rng.uniform(1.5, 6), 1)


def _points(rng: Generator) -> Cases:
    yield np.array([4.0, 1, 5, 2]), 2.0, 0.4
    for n, theta in [(1, 0.3), (6, 0.0), (15, -0.6), (80, 0.97), (200, -0.95)]:
        x = series(rng, n)
        yield x, round(x.mean() + rng.uniform(0.5, 2), 1), theta
    yield log_changes("varve"), 0.002, -0.77


def _grids(rng: Generator) -> Cases:
    yield np.array([4.0, 1, 5, 2]), np.array([2.0, 3.0]), np.array([-0.5, 0.1, 0.4])
    for n, rows, columns, scale in [(8, 4, 4, 1), (20, 5, 1, 3), (60, 3, 6, 1e-3)]:
        mean, theta = rng.uniform(3, 9), rng.uniform(-0.6, 0.6)
        x = ARMA(theta=[theta], mean=mean).simulate(n, rng).round(2)
        yield scale * x, scale * (mean + np.linspace(-0.3, 0.3, columns)), theta + np.linspace(-0.3, 0.3, rows)
    yield log_changes("varve"), np.array([-0.006, 0, 0.004]), np.array([-0.82, -0.78, -0.74, -0.7])


def _weighted_grids(rng: Generator) -> Cases:
    for x, mus, thetas in _grids(rng):
        yield x, mus, thetas, _scaled(rng.uniform(0.05, 1, (len(thetas), len(mus))) ** 2)


def _trends(rng: Generator) -> Cases:
    yield np.array([1.0, 5, 2, 6, 9]), 0.5, 2.0
    for n, ratio, scale in [(6, 3, 1), (12, 0.3, 1e-3), (30, 0.02, 1), (70, 0.1, 1e3)]:
        sigma = round(rng.uniform(2, 5), 1)
        x = series(rng, n) + rng.normal(0, ratio * sigma, n).cumsum().cumsum().round(2)
        yield scale * x, scale * ratio * sigma, scale * sigma
    yield load("globtemp").to_numpy(), 0.005, 0.09


PROBLEMS = (
    Problem(
        normal_update,
        returns="the pair (mean, sd)",
        parts=("mean", "sd"),
        cases=_priors_and_data,
        hints=[
            "Add the two exponents. Apart from a factor −½, you have Σ(yᵢ − β)²/σ² + (β − m)²/τ².",
            "A normal density with mean c and variance v has β²/v − 2βc/v there. Match the terms in β² and in β.",
            "The precision 1/v is as in the lecture. The mean weights m and the data's average by their precisions.",
        ],
        mistakes=[
            slip("prior mean left out", normal_update, m=0).advise(
                "this shrinks towards 0, as in the lecture. Here the prior is centred on m, which gets the weight "
                "that the data do not."
            ),
            slip("variance for standard deviation", normal_update, second=np.square).advise(
                "the mean is right, but the second part is the variance. Take its square root."
            ),
            slip("n left out", normal_update, y=lambda y: y.mean(keepdims=True)).advise(
                "the average counts as one observation. An average of n has the precision n/σ²."
            ),
            slip("σ for σ²", normal_update, tau=np.sqrt, sigma=np.sqrt).advise(
                "tau and sigma are standard deviations. A precision is one over a variance, so square them."
            ),
            slip(
                "weights swapped",
                lambda m, tau, y, sigma: (
                    m + y.mean() - normal_update(m, tau, y, sigma)[0],
                    normal_update(m, tau, y, sigma)[1],
                ),
            ).advise(
                "the sd is right, but the prior mean and the average have each other's weights. The more precise one "
                "counts for more."
            ),
        ],
    ),
    Problem(
        ma1_squares,
        returns="one number",
        cases=_points,
        bans=POSTERIORS | RECURSIONS,
        hints=[
            "Solve the model for the noise: each error is the observation, less μ, less θ times the previous error.",
            "Keep two numbers as you loop over x: the latest error and the running total. Both start at 0.",
        ],
        mistakes=[
            slip("MA sign flipped", ma1_squares, theta=np.negative).advise(
                "θwₜ₋₁ is being added. The model adds it, so solving for wₜ subtracts it."
            ),
            slip("sample mean for μ", lambda x, mu, theta: ma1_squares(x, x.mean(), theta)).advise(
                "the series is centred on its own average. S is a function of the candidate μ, so subtract that."
            ),
            slip("mean not removed", ma1_squares, mu=0).advise(
                "μ is never subtracted. Take it from every observation."
            ),
            slip("mean for sum", lambda x, mu, theta: ma1_squares(x, mu, theta) / len(x)).advise(
                "this is the average squared error. S is the sum."
            ),
            slip("first error dropped", lambda x, mu, theta: ma1_squares(np.append(mu, x[1:]), mu, theta)).advise(
                "the recursion starts at the second value. It is w₀ that is 0, so w₁ = x₁ − μ counts too."
            ),
            slip(
                "old value for old error",
                lambda x, mu, theta: np.sum((x - mu - theta * np.append(0, x[:-1] - mu)) ** 2),
            ).advise("θ multiplies the previous observation, as in an AR(1). It should multiply the previous error."),
        ],
    ),
    Problem(
        grid_posterior,
        returns="a matrix with a row for each θ and a column for each μ",
        cases=_grids,
        bans=POSTERIORS,
        hints=[
            "First fill a matrix with S, using θ in the outer loop and μ in the inner one.",
            "Any constant factor cancels when you scale to a total of 1. Which one makes the largest weight exactly 1?",
            "Divide S by its minimum before raising it to the power −n/2. Then divide by the sum of the whole matrix.",
        ],
        mistakes=[
            slip(
                "underflow", lambda x, mus, thetas: _scaled(_on_grid(ma1_squares, x, mus, thetas) ** (-len(x) / 2))
            ).advise(
                "short series work, but for a long one S^(−n/2) rounds to 0 everywhere, and 0/0 is nan. Divide S by "
                "its minimum before taking the power."
            ),
            slip("rows and columns swapped", grid_posterior, result=np.transpose).advise(
                "the matrix is transposed. Give each θ a row and each μ a column."
            ),
            slip("not scaled to 1", grid_posterior, result=lambda right: right / right.max()).advise(
                "the largest entry is 1. These are relative heights: divide by their total to get probabilities."
            ),
            slip("columns scaled separately", lambda *case: _scaled(grid_posterior(*case), axis=0)).advise(
                "each column adds to 1. Python's sum(matrix) adds down the columns; matrix.sum() adds everything."
            ),
            slip("power −n", lambda *case: _scaled(grid_posterior(*case) ** 2)).advise(
                "the posterior is too sharp. The power of S is −n/2, not −n. It needs its brackets: S ** (-n / 2)."
            ),
            slip("power with the wrong sign", lambda *case: _scaled(1 / grid_posterior(*case))).advise(
                "the worst fits get the most probability. The power of S is negative, so that the smallest S is the "
                "most probable."
            ),
            slip("rows scaled separately", lambda *case: _scaled(grid_posterior(*case), axis=1)).advise(
                "each row adds to 1. Divide once, by the total of the whole matrix."
            ),
            slip(
                "n/2 rounded",
                lambda x, mus, thetas: _scaled(grid_posterior(x, mus, thetas) ** (len(x) // 2 * 2 / len(x))),
            ).advise("this is right only when n is even. n // 2 rounds down, so use n / 2."),
        ],
    ),
    Problem(
        predictive_mean,
        returns="one number",
        cases=_weighted_grids,
        bans=POSTERIORS | RECURSIONS,
        hints=[
            "Each grid point is a complete model, with its own last error wₙ and its own forecast.",
            "At each point, run the recursion of ma1_squares, and keep the last error. The forecast is μ + θwₙ.",
            "Add up probability[i, j] times the forecast from thetas[i] and mus[j].",
        ],
        mistakes=[
            slip("posterior means plugged in", _plug_in).advise(
                "this averages the parameters and forecasts once. The forecast is not linear in θ, so forecast at "
                "every grid point and then average."
            ),
            slip("best point only", predictive_mean, probability=lambda p: p == p.max()).advise(
                "this is the forecast from the most probable point alone. Every point has a say, by its probability."
            ),
            slip(
                "mean not added back", lambda x, mus, thetas, p: predictive_mean(x, mus, thetas, p) - p.sum(0) @ mus
            ).advise("this averages θwₙ alone. Each forecast is μ + θwₙ."),
            slip("divided twice", lambda x, mus, thetas, p: predictive_mean(x, mus, thetas, p) / p.size).advise(
                "the result is divided by the number of grid points. The probabilities already add to 1, so sum."
            ),
            slip("last value for last error", predictive_mean, x=lambda x: x[-1:]).advise(
                "θ multiplies xₙ − μ, as in an AR(1). It should multiply the last error wₙ, which takes the whole "
                "recursion."
            ),
            slip("last observation left out", predictive_mean, x=lambda x: x[:-1]).advise(
                "the recursion stops at wₙ₋₁. Run it through the last observation."
            ),
            slip(
                "probabilities recomputed",
                lambda x, mus, thetas, p: predictive_mean(x, mus, thetas, grid_posterior(x, mus, thetas)),
            ).advise(
                "the weights come from grid_posterior. Use the probabilities that are passed in, which may have "
                "another prior."
            ),
        ],
    ),
    Problem(
        spline_basis,
        returns="an n × n matrix with a row for each time",
        cases=lambda rng: [(5,), (3,), (int(rng.integers(6, 20)),), (int(rng.integers(20, 140)),)],
        hints=[
            "Let t = np.arange(1, n + 1), and build the matrix one column at a time.",
            "(t − j)₊ is np.maximum(t - j, 0). The column t − 1 follows the same pattern, with j = 1.",
        ],
        mistakes=[
            slip(
                "negative part kept", lambda n: np.column_stack([np.ones(n), np.arange(n)[:, None] - np.arange(n - 1)])
            ).advise("the columns are negative before their knots. A change of slope has no effect until then: use 0."),
            slip(
                "time counted from 0",
                lambda n: np.column_stack([spline_basis(n)[:, :2], _hinges(n, np.arange(3, n + 1))]),
            ).advise("each hinge starts one row late, and the last column is all 0. Time runs from 1 to n."),
            slip("t for t − 1", lambda n: spline_basis(n) + (np.arange(n) == 1)).advise(
                "the second column is t. Use t − 1, so that β₀ is the trend's first value."
            ),
            slip("rows and columns swapped", spline_basis, result=np.transpose).advise(
                "the matrix is transposed. np.array stacks its pieces as rows; np.column_stack makes them columns."
            ),
        ],
    ),
    Problem(
        spline_posterior_mean,
        returns="n values of the trend",
        cases=_trends,
        bans=POSTERIORS,
        rtol=1e-5,  # Z′Z is badly conditioned, and inverting it outright is a fair method
        hints=[
            "Build Z with spline_basis. J is the identity with its first two diagonal entries set to 0.",
            "Solve (Z′Z + λJ)β = Z′x with np.linalg.solve, where λ = σ²/τ². The trend is Z times the solution.",
        ],
        mistakes=[
            slip("level and slope shrunk", lambda x, tau, sigma: _penalised(x, (sigma / tau) ** 2, free=0)).advise(
                "the penalty is on every coefficient, which drags the trend towards 0. β₀ and β₁ have flat priors, so "
                "the first two diagonal entries of J are 0."
            ),
            slip("first slope shrunk", lambda x, tau, sigma: _penalised(x, (sigma / tau) ** 2, free=1)).advise(
                "β₀ is free, but β₁ is penalised too. Only the changes of slope, from β₂ on, are shrunk."
            ),
            slip("ratio upside down", lambda x, tau, sigma: spline_posterior_mean(x, sigma, tau)).advise(
                "the penalty is τ²/σ². A small τ must mean a heavy penalty, so it is σ²/τ²."
            ),
            slip("σ for σ²", spline_posterior_mean, tau=np.sqrt, sigma=np.sqrt).advise(
                "the penalty is σ/τ. It is a ratio of variances, so square it."
            ),
            slip("coefficients for trend", lambda *case: spline_trend(*case).coef).advise(
                "these are the coefficients. Multiply them by Z to get the trend."
            ),
            slip("σ left out", spline_posterior_mean, sigma=1).advise(
                "the penalty is 1/τ², which is right only when σ = 1. It is σ²/τ²."
            ),
        ],
    ),
    Problem(
        spline_log_marginal,
        returns="one number",
        cases=_trends,
        bans=POSTERIORS | {"scipy.multivariate_normal"},
        hints=[
            "np.diff(x, 2) gives the n − 2 second differences. They have mean 0, so do not centre them.",
            "The covariance matrix is toeplitz(c), where c has n − 2 entries: three autocovariances, then zeros.",
            "np.linalg.slogdet(C)[1] is log det C, and d @ np.linalg.solve(C, d) is the quadratic form.",
        ],
        mistakes=[
            slip(
                "differences taken as independent",
                lambda x, tau, sigma: _log_density(np.diff(x, 2), _bend_acvf(tau, sigma)[:1]),
            ).advise(
                "only the diagonal of C is filled. Neighbouring second differences share noise, so lags 1 and 2 have "
                "covariances too."
            ),
            slip("σ for σ²", spline_log_marginal, tau=np.sqrt, sigma=np.sqrt).advise(
                "tau and sigma are standard deviations. Square them in the autocovariances."
            ),
            slip(
                "determinant left out",
                lambda x, tau, sigma: _log_density(np.diff(x, 2), _bend_acvf(tau, sigma), lambda C: 0),
            ).advise("the term −½ log det C is missing. It is what charges a large τ for spreading its bets."),
            slip("n for n − 2", lambda *case: spline_log_marginal(*case) - np.log(2 * np.pi)).advise(
                "the value is too low by log 2π. There are n − 2 second differences, not n."
            ),
            slip("lag-2 difference", lambda x, tau, sigma: _log_density(x[2:] - x[:-2], _bend_acvf(tau, sigma))).advise(
                "this uses xₜ − xₜ₋₂, which is R's diff(x, 2). You need the difference of the differences."
            ),
            slip(
                "determinant out of range",
                lambda x, *sds: _log_density(np.diff(x, 2), _bend_acvf(*sds), lambda C: np.log(np.linalg.det(C))),
            ).advise(
                "det C itself is too large or too small for the computer, so its log is infinite. Get the log "
                "directly, from np.linalg.slogdet(C)[1]."
            ),
            slip(
                "lag-1 sign lost",
                lambda x, *sds: _log_density(np.diff(x, 2), [abs(gamma) for gamma in _bend_acvf(*sds)]),
            ).advise(
                "γ(1) has a plus sign. The noise enters with weights 1, −2 and 1, so neighbours have the covariance "
                "−4σ²."
            ),
        ],
    ),
)
