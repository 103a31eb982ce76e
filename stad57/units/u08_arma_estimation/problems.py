"""Assignment 08: estimating ARMA models."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

from ...analysis.arima.fit import fit_arima
from ...analysis.arima.likelihood import arma_loglik
from ...checks.bans import FITS, LIKELIHOODS, RESIDUALS
from ...checks.cases import Cases, coefficients, either_sign, log_changes, models, random_model
from ...checks.problem import Problem
from ...checks.slips import slip
from ...core.arguments import Array
from ...theory.arma import ARMA
from ...theory.polynomials import ar_polynomial, divide, ma_polynomial, multiply
from ...theory.prediction import durbin_levinson


def ma1_from_moments(gamma0: float, gamma1: float) -> tuple[float, float]:
    rho = np.clip(gamma1 / gamma0, -0.5, 0.5)
    theta = 2 * rho / (1 + np.sqrt(1 - 4 * rho**2))
    return theta, gamma0 / (1 + theta**2)


def conditional_squares(x: Array, phi: Array, theta: Array) -> float:
    w = divide(multiply(ar_polynomial(phi), x)[len(phi) :], ma_polynomial(theta))
    return w.dot(w)


def gauss_newton_step(x: Array, theta: float) -> float:
    return theta + _step(*_errors_and_slopes(x, theta))


def exact_loglik(x: Array, gamma: Array) -> float:
    return _normal_loglik(*_one_step_errors(x, gamma))


def arma11_profile(x: Array, phi: float, theta: float) -> tuple[float, float]:
    return _profile(*_arma11_errors(x, phi, theta))


def arma11_mle(x: Array) -> tuple[float, float, float]:
    return _fit(x - x.mean())


def arma11_covariance(phi: float, theta: float, n: int) -> Array:
    return np.linalg.inv(_information(phi, theta)) / n


def _moments(rng: Generator) -> Cases:
    yield 10.0, 3.0
    for scale in (1, 5, 1e-4, 300, 40):
        gamma0 = scale * round(rng.uniform(2, 9), 1)
        yield gamma0, gamma0 * either_sign(rng, 0.05, 0.48)
    yield from [(2.0, -0.8), (3.0, 0.0), (4.0, 2.0), (5.0, 3.0), (6.0, -4.5)]


def _data_and_coefficients(rng: Generator) -> Cases:
    yield np.array([2.0, 1, -1, 3]), np.array([0.5]), np.array([0.4])
    for model, n in zip(models(rng), [5, 6, 6, 8, 8, 12, 15, 25, 30, 40, 60, 200], strict=True):
        yield model.simulate(n, rng).round(2), *coefficients(model)
    yield log_changes("varve"), np.array([0.2]), np.array([-0.9])


def _data_and_guess(rng: Generator) -> Cases:
    yield np.array([2.0, 1, -1, 3]), 0.4
    for n in (5, 10, 30, 100):
        yield random_model(rng, 0, 1).simulate(n, rng).round(2), round(rng.uniform(-0.9, 0.9), 2)
    yield from [(log_changes("varve"), 0.0), (log_changes("varve"), -0.95)]


def _data_and_acvf(rng: Generator) -> Cases:
    yield np.array([1.0, 3]), np.array([4.0, 2])
    for model, n in zip(models(rng), [3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40], strict=True):
        yield model.simulate(n, rng).round(2), model.acvf(n - 1)
    model = ARMA([0.35], sigma2=9e-5)  # the determinant of its covariance matrix is too small for a float
    yield model.simulate(120, rng), model.acvf(119)


def _data_and_pair(rng: Generator) -> Cases:
    yield np.array([2.0, 1, -1]), 0.5, 0.4
    for n in (4, 8, 20, 60):
        model = random_model(rng, 1, 1)
        yield model.simulate(n, rng).round(2), *model.phi, *model.theta
    x = 100 * ARMA([0.9]).simulate(40, rng)
    yield from [(x, 0.98, 0.95), (x, 0.7, 0.0), (x, 0.0, -0.6), (log_changes("varve")[:150], 0.23, -0.89)]


def _clear_peaks(rng: Generator) -> Cases:
    """Series from models far from the ridge θ = −φ and from the edges, so that any search finds the same peak."""
    for n, sign in [(120, 1), (140, -1), (160, 1)]:
        model = ARMA([sign * rng.uniform(0.5, 0.7)], [sign * rng.uniform(0.3, 0.45)], rng.uniform(3, 30))
        x = model.simulate(n, rng)
        x[0] = 2 * np.sqrt(model.acvf(0)[0])  # a large first value parts the exact likelihood from the conditional
        yield ((x + rng.uniform(5, 30)).round(2),)


def _pairs_and_sizes(rng: Generator) -> Cases:
    yield 0.6, 0.2, 100
    for sign in (1, -1, 1, -1):
        yield round(rng.uniform(0.55, 0.9), 2), round(sign * rng.uniform(0.1, 0.45), 2), int(rng.integers(40, 900))
    yield from [(-0.7, 0.0, 50), (0.0, 0.5, 200), (-0.98, -0.95, 5000), (0.23, -0.89, 633)]


def _errors_and_slopes(x: Array, theta: float) -> tuple[Array, Array]:
    w = divide(x, ma_polynomial([theta]))
    return w, divide(np.append(0, w[:-1]), ma_polynomial([theta]))


def _step(w: Array, z: Array) -> float:
    return z.dot(w) / z.dot(z)


def _step_with_recursion(x: Array, theta: float, coefficient: float, lag: int = 1) -> float:
    """The step when zₜ = wₜ₋lag + coefficient × zₜ₋₁."""
    w = _errors_and_slopes(x, theta)[0]
    return theta + _step(w, divide(np.pad(w, (lag, 0))[: len(w)], ar_polynomial([coefficient])))


def _one_step_errors(x: Array, gamma: Array) -> tuple[Array, Array]:
    """The errors and their variances, from the Cholesky factor of the covariance matrix."""
    factor = np.linalg.cholesky(toeplitz(gamma))
    return np.linalg.solve(factor, x) * factor.diagonal(), factor.diagonal() ** 2


def _normal_loglik(errors: Array, variances: Array) -> float:
    return -np.sum(np.log(2 * np.pi * variances) + errors**2 / variances) / 2


def _loglik_by_determinant(x: Array, gamma: Array) -> float:
    cov = toeplitz(gamma)
    return -(len(x) * np.log(2 * np.pi) + np.log(np.linalg.det(cov)) + x @ np.linalg.solve(cov, x)) / 2


def _loglik_oldest_first(x: Array, gamma: Array) -> float:
    pred = durbin_levinson(gamma)
    return _normal_loglik(x - [np.dot(pred.coef[t], x[:t]) for t in range(len(x))], pred.mse)


def _arma11_errors(x: Array, phi: float, theta: float) -> tuple[Array, Array]:
    return _one_step_errors(x, ARMA([phi], [theta]).acvf(len(x) - 1))


def _profile(errors: Array, r: Array) -> tuple[float, float]:
    sigma2 = float(np.mean(errors**2 / r))
    return _normal_loglik(errors, sigma2 * r), sigma2


def _profile_unweighted(x: Array, phi: float, theta: float) -> tuple[float, float]:
    errors, r = _arma11_errors(x, phi, theta)
    return _profile(errors * np.sqrt(r), r)


def _profile_without_logs(x: Array, phi: float, theta: float) -> tuple[float, float]:
    errors, r = _arma11_errors(x, phi, theta)
    return _profile(errors / np.sqrt(r), np.ones(len(x)))


def _profile_with_divisors(
    x: Array, phi: float, theta: float, divisors: Callable[[Array], Array]
) -> tuple[float, float]:
    """The recursion, with each error divided by divisors(r) in place of rₜ when it enters the next prediction."""
    r, errors = _arma11_errors(x, phi, theta)[1], [x[0]]
    for t, divisor in enumerate(divisors(r)[: len(x) - 1]):
        errors.append(x[t + 1] - phi * x[t] - theta * errors[t] / divisor)
    return _profile(np.array(errors), r)


def _fit(x: Array, method: str = "ml") -> tuple[float, float, float]:
    fit = fit_arima(x, (1, 0, 1), constant=False, method=method)
    return fit.coef["ar1"], fit.coef["ma1"], fit.sigma2


def _search(x: Array, sign: int) -> tuple[float, float, float]:
    """Where the search that the assignment describes ends, when it minimises sign × the log-likelihood of x."""
    from scipy.optimize import minimize

    phi, theta = minimize(lambda c: sign * arma_loglik(x, ARMA(c[:1], c[1:])), [0, 0], bounds=[(-0.99, 0.99)] * 2).x
    return phi, theta, arma11_profile(x, phi, theta)[1]


def _information(phi: float, theta: float) -> Array:
    return 1 / (1 - np.outer([phi, -theta], [phi, -theta]))


PROBLEMS = (
    Problem(
        ma1_from_moments,
        returns="the pair (theta, sigma2)",
        parts=("theta", "sigma2"),
        cases=_moments,
        bans=FITS,
        hints=[
            "Start from ρ = γ(1)/γ(0), and deal with ρ = 0 and with |ρ| ≥ ½ before you use the quadratic formula.",
            "The roots of ρθ² − θ + ρ = 0 multiply to 1, so the invertible one is the smaller in size.",
            "Once you have θ, the equation γ(0) = σ²(1 + θ²) gives σ², in every case.",
        ],
        mistakes=[
            slip(
                "root that is not invertible",
                lambda g0, g1: (1 / ma1_from_moments(g0, g1)[0], g0 - ma1_from_moments(g0, g1)[1]) if g1 else (0, g0),
            ).advise("this is the other root, the twin with |θ| > 1. Take the minus sign before the square root."),
            slip("correlation taken as coefficient", lambda g0, g1: (g1 / g0, g0 / (1 + (g1 / g0) ** 2))).advise(
                "θ is not ρ(1): that shortcut belongs to an AR(1). Solve ρ(1) = θ/(1 + θ²) for θ."
            ),
            slip("variance of the series", lambda g0, g1: (ma1_from_moments(g0, g1)[0], g0)).advise(
                "θ is right, but the second part is γ(0), the variance of Xₜ. The noise has the smaller variance "
                "γ(0)/(1 + θ²)."
            ),
            slip(
                "no root, and no fallback",
                lambda g0, g1: ma1_from_moments(g0, g1) if abs(g1 / g0) <= 0.5 else (np.nan, np.nan),
            ).advise("beyond ±½ the square root is of a negative number, which gives nan. Use θ = 1 or −1 there."),
            slip(
                "formula used everywhere",
                lambda g0, g1: ma1_from_moments(g0, g1) if 0 < abs(g1 / g0) <= 0.5 else (np.nan, np.nan),
            ).advise(
                "the quadratic formula gives 0/0 when γ(1) = 0, where θ is 0, and has no real value beyond ±½. Deal "
                "with those two cases first."
            ),
            slip(
                "fallback has the wrong sign",
                lambda g0, g1: ma1_from_moments(g0, g1) if g1 / g0 > -0.5 else (1, g0 / 2),
            ).advise("θ = 1 is the closest model only when the correlation is positive. Below −½, take θ = −1."),
        ],
    ),
    Problem(
        conditional_squares,
        returns="one number, the conditional sum of squares",
        cases=_data_and_coefficients,
        bans=LIKELIHOODS | RESIDUALS,
        hints=[
            "Make an array of n zeros for the residuals, and fill it in from index p on. The first p stay 0.",
            "Each residual is x[t], less the AR terms in earlier x's, less the MA terms in earlier residuals.",
            "When q > p, an MA term can reach back before the start. Skip it: a negative index counts from the end.",
        ],
        mistakes=[
            slip("MA sign flipped", conditional_squares, theta=np.negative).advise(
                "the MA terms are being added. The model has +θWₜ₋₁, so solving for Wₜ subtracts them."
            ),
            slip(
                "first p values not taken as given", lambda x, phi, theta: np.sum(ARMA(phi, theta).residuals(x) ** 2)
            ).advise(
                "these are lecture 06's truncated residuals, which start at t = 1 with zeros for the missing data. "
                "Here the first p residuals are 0, and the recursion starts at t = p + 1."
            ),
            slip("mean for sum", lambda x, phi, theta: conditional_squares(x, phi, theta) / (len(x) - len(phi))).advise(
                "this is the mean square, which estimates σ². Return the sum itself."
            ),
            slip("coefficients reversed", conditional_squares, phi=np.flip, theta=np.flip).advise(
                "the coefficients are applied in reverse order. phi[0] and theta[0] go with the most recent values."
            ),
            slip(
                "started after max(p, q)",
                lambda x, phi, theta: conditional_squares(x[max(len(theta) - len(phi), 0) :], phi, theta),
            ).advise(
                "the recursion starts too late when q > p. Only p values are taken as given; residuals from before "
                "then count as 0."
            ),
            slip(
                "past data for past residuals",
                lambda x, phi, theta: np.sum(
                    (multiply(ar_polynomial(phi), x) - multiply(np.append(0, theta), x))[len(phi) :] ** 2
                ),
            ).advise("the θ's multiply earlier values of x. They belong to the earlier residuals, w."),
            slip("series centred", conditional_squares, x=lambda x: x - x.mean()).advise(
                "the sample mean has been subtracted. This model's mean is 0, so use x as it comes."
            ),
        ],
    ),
    Problem(
        gauss_newton_step,
        returns="one number, the next guess for theta",
        cases=_data_and_guess,
        bans=LIKELIHOODS,
        hints=[
            "Differentiate wₜ = xₜ − θwₜ₋₁ by the product rule: wₜ₋₁ depends on θ too.",
            "With zₜ = −dwₜ/dθ you get zₜ = wₜ₋₁ − θzₜ₋₁. Start from w₁ = x₁ and z₁ = 0.",
            "The step is the slope of a regression of w on z with no intercept. Add it to θ.",
        ],
        mistakes=[
            slip("step taken uphill", lambda x, theta: 2 * theta - gauss_newton_step(x, theta)).advise(
                "the step has the right size and the wrong sign. z is minus the derivative of w, so the step is added."
            ),
            slip("step for new guess", lambda x, theta: gauss_newton_step(x, theta) - theta).advise(
                "this is the step alone. Add it to the old θ."
            ),
            slip("product rule forgotten", lambda x, theta: _step_with_recursion(x, theta, 0)).advise(
                "this uses zₜ = wₜ₋₁, as though wₜ₋₁ did not depend on θ. It does, which adds the term −θzₜ₋₁."
            ),
            slip("factor of 2 left in", lambda x, theta: 2 * gauss_newton_step(x, theta) - theta).advise(
                "the step is twice too long. The slope and the curvature both have a factor of 2, and the two cancel."
            ),
            slip("sign in the recursion for z", lambda x, theta: _step_with_recursion(x, theta, theta)).advise(
                "this uses zₜ = wₜ₋₁ + θzₜ₋₁. Since z is minus the derivative, the last term is −θzₜ₋₁."
            ),
            slip(
                "z built from the present residual", lambda x, theta: _step_with_recursion(x, theta, -theta, lag=0)
            ).advise("zₜ is built from wₜ, where it needs wₜ₋₁. In a loop, update z before you update w."),
        ],
    ),
    Problem(
        exact_loglik,
        returns="one number, the log-likelihood",
        cases=_data_and_acvf,
        bans=LIKELIHOODS,
        hints=[
            "You need n prediction errors and their n variances. The first prediction is 0, with variance γ(0).",
            "With pred = durbin_levinson(gamma), the variance for x[t] is pred.mse[t], and its weights are "
            "pred.coef[t].",
            "The weights run from the newest value back, so they multiply x[:t][::-1]. Add up −½[log(2πP) + e²/P].",
        ],
        mistakes=[
            slip("constant left out", lambda x, g: exact_loglik(x, g) + len(x) * np.log(2 * np.pi) / 2).advise(
                "the term −(n/2) log 2π is missing. It does not move the peak, but R includes it, and so do we."
            ),
            slip("treated as independent", lambda x, g: _normal_loglik(x, np.full(len(x), g[0]))).advise(
                "this adds the separate densities of the observations, as if they were independent. Use each one's "
                "density given those before it."
            ),
            slip("first observation left out", lambda x, g: exact_loglik(x, g) - _normal_loglik(x[:1], g[:1])).advise(
                "the term for x₁ is missing. It has no past, so its prediction is 0 and its variance is γ(0)."
            ),
            slip("minus the log-likelihood", exact_loglik, result=np.negative).advise(
                "the size is right, but the sign is not. Return log L itself; change the sign only to minimise it."
            ),
            slip("product before log", _loglik_by_determinant).advise(
                "a product of many small variances, such as a determinant, rounds to 0 before its log is taken. Take "
                "the logs first, and add them."
            ),
            slip("weights in the wrong order", _loglik_oldest_first).advise(
                "the first weight is applied to the oldest value. It belongs to the newest, so reverse the past: "
                "x[:t][::-1]."
            ),
        ],
    ),
    Problem(
        arma11_profile,
        returns="the pair (loglik, sigma2)",
        parts=("loglik", "sigma2"),
        cases=_data_and_pair,
        bans=LIKELIHOODS,
        hints=[
            "Carry two numbers through the series: the prediction, which starts at 0, and r, which starts at γ(0)/σ².",
            "At each t, find the error, and add e²/r to one total and log r to another. Only then move on.",
            "The next prediction uses the present r, so update the prediction before you update r.",
        ],
        mistakes=[
            slip("errors not weighted", _profile_unweighted).advise(
                "S is the plain sum of squared errors. The early errors have larger variances, so divide each "
                "square by its rₜ."
            ),
            slip("log r left out", _profile_without_logs).advise(
                "sigma2 is right, but the log-likelihood lacks −½ Σ log rₜ, which comes from the normal densities."
            ),
            slip(
                "r started at 1", lambda x, phi, theta: _profile(ARMA([phi], [theta]).residuals(x), np.ones(len(x)))
            ).advise(
                "with r₁ = 1 every r stays 1, and these are truncated residuals. The first value has no past, so "
                "r₁ = γ(0)/σ²."
            ),
            slip(
                "n/2 left out",
                lambda x, phi, theta: (arma11_profile(x, phi, theta)[0] + len(x) / 2, arma11_profile(x, phi, theta)[1]),
            ).advise("sigma2 is right, but the log-likelihood is n/2 too high. At σ̂² = S/n, the term S/(2σ²) is n/2."),
            slip(
                "r updated too early", lambda x, phi, theta: _profile_with_divisors(x, phi, theta, lambda r: r[1:])
            ).advise(
                "each prediction divides eₜ by rₜ₊₁, where it needs rₜ. Update the prediction before you update r."
            ),
            slip(
                "error taken for the noise", lambda x, phi, theta: _profile_with_divisors(x, phi, theta, np.ones_like)
            ).advise(
                "each prediction adds θeₜ, as though the error were the noise itself. The best guess of Wₜ is eₜ/rₜ."
            ),
        ],
    ),
    Problem(
        arma11_mle,
        returns="three numbers, (phi, theta, sigma2)",
        parts=("phi", "theta", "sigma2"),
        cases=_clear_peaks,
        bans=LIKELIHOODS,
        rtol=1e-3,
        atol=2e-3,  # a search stops near the peak, not on it
        hints=[
            "Subtract the mean first. Then define, inside your function, a function of one argument: the pair (φ, θ).",
            "minimize looks for a lowest point, so that function should return minus the log-likelihood.",
            "The result's .x holds the best pair. Call arma11_profile once more, there, for σ̂².",
        ],
        mistakes=[
            slip("conditional for exact", lambda x: _fit(x - x.mean(), "css")).advise(
                "these estimates minimise the conditional sum of squares. Maximise the exact likelihood instead."
            ),
            slip("mean not removed", lambda x: _search(x, -1)).advise(
                "the series still has its mean, which a zero-mean model takes for a long memory. Subtract it first."
            ),
            slip("likelihood minimised", lambda x: _search(x - x.mean(), 1)).advise(
                "the search has found the worst fit, at the edge of the bounds. minimize goes downhill, so give it "
                "minus the log-likelihood."
            ),
            slip("search never moved", lambda x: (0, 0, x.var())).advise(
                "the search has ended where it began. The function that you minimise must use its own argument for "
                "φ and θ."
            ),
            slip("MA sign flipped", arma11_mle, second=np.negative).advise(
                "θ has the wrong sign. The course's model is Xₜ = φXₜ₋₁ + Wₜ + θWₜ₋₁."
            ),
            slip("σ for σ²", arma11_mle, third=np.sqrt).advise(
                "φ and θ are right, but the third part is the standard deviation σ̂. Return the variance σ̂²."
            ),
            slip(
                "variance from the uncentred series",
                lambda x: (*arma11_mle(x)[:2], arma11_profile(x, *arma11_mle(x)[:2])[1]),
            ).advise("φ and θ are right, but σ̂² comes from the series with its mean still in. Centre it there too."),
        ],
    ),
    Problem(
        arma11_covariance,
        returns="a 2 × 2 matrix, with φ first",
        cases=_pairs_and_sizes,
        bans=FITS,
        hints=[
            "U is an AR(1) with coefficient φ, and V is an AR(1) with coefficient −θ. Write each as a sum of past W's.",
            "Only equal times contribute to a covariance, so cov(U, V) = σ² Σ φʲ(−θ)ʲ, a geometric series.",
            "σ² cancels. Invert the 2 × 2 matrix as a whole, with np.linalg.inv or by hand, and divide by n.",
        ],
        mistakes=[
            slip("n left out", arma11_covariance, n=1).advise(
                "this is the covariance of √n times the errors. Divide by n."
            ),
            slip("not inverted", lambda phi, theta, n: _information(phi, theta) / n).advise(
                "this is the covariance matrix of U and V, over nσ². The more they vary, the better the estimates, so "
                "it is its inverse that you need."
            ),
            slip("matrix inverted entry by entry", lambda phi, theta, n: 1 / _information(phi, theta) / n).advise(
                "each entry has been inverted by itself, as 1/M and M**-1 do in NumPy. Use np.linalg.inv."
            ),
            slip("MA sign flipped", arma11_covariance, theta=np.negative).advise(
                "the cross term is 1/(1 − φθ). V has the AR coefficient −θ, so the geometric series has ratio −φθ."
            ),
            slip(
                "standard errors for covariance", arma11_covariance, result=lambda right: np.sqrt(right.diagonal())
            ).advise("these are the two standard errors. Return the whole covariance matrix."),
            slip("U and V taken as uncorrelated", lambda phi, theta, n: np.diag([1 - phi**2, 1 - theta**2]) / n).advise(
                "these are the variances for a pure AR(1) and a pure MA(1). U and V share their noise, so Γ has a "
                "term off the diagonal."
            ),
        ],
    ),
)
