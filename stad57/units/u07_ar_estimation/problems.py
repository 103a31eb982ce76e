"""Assignment 07: estimating AR models."""

import numpy as np
from numpy.random import Generator
from scipy.linalg import solve_toeplitz, toeplitz

from ...analysis.autoregression import fit_ar
from ...analysis.correlation import acvf
from ...checks.bans import FITS, FORECASTS, PACF, PREDICTORS, REGRESSION, SAMPLE_ACVF
from ...checks.cases import BY_HAND, Cases, models, random_model, series
from ...checks.problem import Problem
from ...checks.slips import lagged_products, misreported_ar, missing_lags, not_fed_back, run_on, slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.arma import ARMA
from ...theory.prediction import best_linear_predictor

ESTIMATORS = FITS | PREDICTORS | PACF


def ar2_from_acf(rho1: float, rho2: float) -> tuple[float, ...]:
    return tuple(best_linear_predictor([1, rho1, rho2]).coef)


def sample_acvf(x: Array, max_lag: int) -> Array:
    return acvf(x, max_lag)


def solve_yule_walker(gamma: Array) -> tuple[Array, float]:
    predictor = best_linear_predictor(gamma)
    return predictor.coef, predictor.mse


def yule_walker(x: Array, p: int) -> tuple[Array, float]:
    return solve_yule_walker(acvf(x, p))


def yule_walker_intervals(gamma: Array, n: int) -> tuple[Array, Array]:
    return _around(gamma, 1.96 * np.sqrt(_variances(gamma) / n))


def ar_least_squares(x: Array, p: int) -> tuple[Array, float, float]:
    fit = fit_ar(x, p, method="ols")
    return np.array(fit.model.phi), fit.model.intercept, fit.sigma2


def ar_forecast(x: Array, p: int, steps: int) -> Array:
    return x.mean() + run_on(x - x.mean(), yule_walker(x, p)[0], steps)


def _correlations(rng: Generator) -> Cases:
    yield 0.6, 0.1
    for _ in range(8):
        yield tuple(random_model(rng, 2, 0).acf(2)[1:].round(3))


def _autocovariances(rng: Generator) -> Cases:
    yield (np.array([4.0, 2.0, 0.8]),)
    for model, p in zip(models(rng), [1, 2, 3, 2, 4, 3, 5, 4, 6, 8, 12, 3], strict=True):
        yield (model.acvf(p),)


def _series_and_order(rng: Generator) -> Cases:
    yield BY_HAND, 2
    for n, p in [(12, 1), (25, 2), (40, 3), (75, 4), (120, 7), (300, 13)]:
        yield series(rng, n), p
    yield 500 + ARMA([0.98]).simulate(400, rng), 2
    yield load("rec").to_numpy(), 2


def _series_and_lag(rng: Generator) -> Cases:
    yield from _series_and_order(rng)
    yield from [(series(rng, 9), 0), (series(rng, 9), 8), (series(rng, 150), 60)]


def _acvf_n_minus_h(x: Array, max_lag: int) -> Array:
    return acvf(x, max_lag) * len(x) / (len(x) - np.arange(max_lag + 1))


def _solve(gamma: Array) -> tuple[Array, float]:
    """Unlike the library, this accepts the impossible autocovariances that some mistakes produce."""
    phi = solve_toeplitz(gamma[:-1], gamma[1:])
    return phi, gamma[0] - phi @ gamma[1:]


def _variances(gamma: Array) -> Array:
    return _solve(gamma)[1] * np.diag(np.linalg.inv(toeplitz(gamma[:-1])))


def _around(gamma: Array, margin: Array) -> tuple[Array, Array]:
    return _solve(gamma)[0] - margin, _solve(gamma)[0] + margin


def _ols_with(x: Array, p: int, step: int = 1, divisor: int | None = None) -> tuple[Array, float, float]:
    phi, c, sigma2 = ar_least_squares(x, p)
    return phi[::step], c, sigma2 * (len(x) - p) / (divisor or len(x) - p)


PROBLEMS = (
    Problem(
        ar2_from_acf,
        returns="the pair (phi1, phi2)",
        parts=("phi1", "phi2"),
        cases=_correlations,
        bans=ESTIMATORS,
        hints=[
            "Multiply the model by Xₜ₋₁, take expectations and divide by γ(0). Then do the same with Xₜ₋₂.",
            "You should reach ρ(1) = φ₁ + φ₂ρ(1) and ρ(2) = φ₁ρ(1) + φ₂: two linear equations in φ₁ and φ₂.",
            "The first gives φ₁ = ρ(1)(1 − φ₂). Put that into the second, and collect the terms in φ₂.",
        ],
        mistakes=[
            slip("correlations taken as coefficients", lambda r1, r2: (r1, r2)).advise(
                "these are the correlations themselves. ρ(1) also includes what reaches Xₜ by way of Xₜ₋₂, so it is "
                "not φ₁. Solve the two equations together."
            ),
            slip("φ₁ taken from the AR(1) fit", lambda r1, r2: (r1, ar2_from_acf(r1, r2)[1])).advise(
                "φ₂ is right, but φ₁ = ρ(1) holds only for an AR(1). Adding a second lag changes the first weight too."
            ),
            slip("determinant left out", lambda r1, r2: (r1 * (1 - r2), r2 - r1**2)).advise(
                "both values are too small by the factor 1 − ρ(1)², the determinant of the system. Divide by it."
            ),
        ],
    ),
    Problem(
        sample_acvf,
        returns="max_lag + 1 values, for lags 0 to max_lag",
        cases=_series_and_lag,
        bans=SAMPLE_ACVF,
        hints=[
            "Subtract the mean of the whole series once, before any loop.",
            "At lag h there are n − h pairs. Which slice drops the first h values, and which drops the last h?",
            "With d the centred series, pair d[h:] with d[:n - h]. Beware: d[:-h] is empty when h is 0.",
        ],
        mistakes=[
            slip("divided by n − h", _acvf_n_minus_h).advise(
                "lag 0 is right, but the later values match a divisor of n − h (np.mean of the products does that). "
                "Use n throughout, or the result may not be the autocovariance of any series."
            ),
            slip("mean not removed", lambda x, m: lagged_products(x, m) / len(x)).advise(
                "your values are products of the raw observations. Subtract the sample mean first: a covariance "
                "measures movement around the mean."
            ),
            slip("divided by n − 1", lambda x, m: acvf(x, m) * len(x) / (len(x) - 1)).advise(
                "your values match a divisor of n − 1, as in R's var. The sample autocovariance divides by n."
            ),
            *missing_lags(sample_acvf),
            slip("correlations for covariances", lambda x, m: acvf(x, m) / x.var()).advise(
                "these are autocorrelations. Leave out the division by γ̂(0)."
            ),
            slip("series wrapped round", lambda x, m: lagged_products(x - x.mean(), m, wrapped=True) / len(x)).advise(
                "the end of the series is being paired with its start, as np.roll or an FFT without padding does. "
                "Only n − h pairs are h steps apart."
            ),
        ],
    ),
    Problem(
        solve_yule_walker,
        returns="the pair (phi, sigma2): p coefficients, then one number",
        parts=("phi", "sigma2"),
        cases=_autocovariances,
        bans=ESTIMATORS,
        hints=[
            "gamma has p + 1 entries. The matrix uses lags 0 to p − 1, and the right-hand side lags 1 to p.",
            "Entry (i, j) of the matrix is gamma[abs(i - j)]. scipy.linalg.toeplitz builds it from its first column.",
            "np.linalg.solve(matrix, right) gives phi, and phi @ right is the variance that the past explains.",
        ],
        mistakes=[
            *misreported_ar(solve_yule_walker),
            slip("variance left as a fraction", solve_yule_walker, gamma=lambda g: g / g[0]).advise(
                "phi is right, but 1 − φ′ρ is only the share of the variance that is left. Multiply it by γ(0)."
            ),
            slip("off by one lag in the variance", lambda g: (_solve(g)[0], g[0] - _solve(g)[0] @ g[:-1])).advise(
                "phi is right, but the variance pairs it with γ(0), …, γ(p − 1). It goes with γ(1), …, γ(p)."
            ),
        ],
    ),
    Problem(
        yule_walker,
        returns="the pair (phi, sigma2): p coefficients, then one number",
        parts=("phi", "sigma2"),
        cases=_series_and_order,
        bans=ESTIMATORS,
        hints=[
            "The method of moments puts sample values into equations that hold for the true ones.",
            "An AR(p) needs γ̂(0), …, γ̂(p). One of your functions makes them, and another solves the equations.",
        ],
        mistakes=[
            slip("divided by n − h", lambda x, p: _solve(_acvf_n_minus_h(x, p))).advise(
                "these estimates come from autocovariances with divisor n − h, as statsmodels' do. Use the divisor n, "
                "which guarantees a causal model."
            ),
            slip("mean not removed", lambda x, p: _solve(lagged_products(x, p) / len(x))).advise(
                "these estimates come from a series that still has its mean, which then looks like a long memory. "
                "Centre the series first."
            ),
            slip("R's variance", lambda x, p: (yule_walker(x, p)[0], fit_ar(x, p).sigma2)).advise(
                "phi is right, and the variance is the one that R prints. This problem asks for the textbook's, "
                "without the factor n/(n − p − 1)."
            ),
            slip("correlations for covariances", lambda x, p: _solve(acvf(x, p) / x.var())).advise(
                "phi is right, but the variance is only a share of γ̂(0). Solve with autocovariances, not correlations."
            ),
            *misreported_ar(yule_walker),
            slip("off by one lag", yule_walker, p=lambda p: p - 1).advise(
                "this is the fit of order p − 1. Order p needs the p + 1 autocovariances at lags 0 to p."
            ),
        ],
    ),
    Problem(
        yule_walker_intervals,
        returns="the pair (lower, upper), each with p values",
        parts=("lower", "upper"),
        cases=lambda rng: ((gamma, int(rng.integers(30, 200))) for (gamma,) in _autocovariances(rng)),
        bans=ESTIMATORS,
        rtol=2e-4,  # accepts 1.96 and the exact quantile alike
        hints=[
            "Each interval is the estimate ± 1.96 standard errors.",
            "The covariance matrix of φ̂ is σ̂²Γ̂ₚ⁻¹/n. The variances are on its diagonal.",
            "Invert the whole matrix with np.linalg.inv, take np.diag of the result, and only then the square root.",
        ],
        mistakes=[
            slip("variance for standard error", lambda g, n: _around(g, 1.96 * _variances(g) / n)).advise(
                "the margins are 1.96 variances. Take the square root to get standard errors."
            ),
            slip("n left out", lambda g, n: _around(g, 1.96 * np.sqrt(_variances(g)))).advise(
                "the margins are √n times too wide. σ²Γ⁻¹ is the covariance of √n(φ̂ − φ), so divide it by n."
            ),
            slip("2 for 1.96", lambda g, n: _around(g, 2 * np.sqrt(_variances(g) / n))).advise(
                "the margins are 2 standard errors, as in the band on an ACF plot. Use 1.96 here."
            ),
            slip(
                "matrix inverted entry by entry", lambda g, n: _around(g, 1.96 * np.sqrt(_solve(g)[1] / g[0] / n))
            ).advise(
                "the margins use 1/γ(0) for the diagonal of the inverse. In NumPy, 1/M and M**-1 work entry by "
                "entry. Use np.linalg.inv."
            ),
            slip("σ² left out", lambda g, n: _around(g, 1.96 * np.sqrt(_variances(g) / _solve(g)[1] / n))).advise(
                "the margins lack the noise variance. The covariance matrix is σ̂² times the inverse, over n."
            ),
        ],
    ),
    Problem(
        ar_least_squares,
        returns="(phi, c, sigma2): p coefficients, then two numbers",
        parts=("phi", "c", "sigma2"),
        cases=_series_and_order,
        bans=FITS | REGRESSION,
        atol=1e-7,  # so that a perfect fit, whose intercept is rounding error, can be recognised
        hints=[
            "The responses are x[p:], since the first p values lack a full set of lags.",
            "The design matrix has n − p rows: a column of ones, then one column for each lag j = 1, …, p.",
            "The column for lag j is x[p - j : n - j]. np.linalg.lstsq(design, response)[0] gives the coefficients.",
        ],
        mistakes=[
            slip("coefficients reversed", lambda x, p: _ols_with(x, p, step=-1)).advise(
                "the coefficients are in reverse order: a window x[t-p:t] puts the oldest value first, but phi[0] "
                "belongs to the newest."
            ),
            slip("response among the predictors", lambda x, p: (np.eye(p)[0], 0, 0)).advise(
                "the fit is perfect, because the first lag column is xₜ itself. The lags are 1 to p, not range(p)."
            ),
            slip(
                "mean for intercept", lambda x, p: (ar_least_squares(x, p)[0], x.mean(), ar_least_squares(x, p)[2])
            ).advise("the second part is the sample mean. The regression's constant c is another number, near μφ(1)."),
            slip("series centred first", ar_least_squares, x=lambda x: x - x.mean()).advise(
                "the constant is that of the centred series, which is what R's ar.ols prints. Regress the raw values."
            ),
            slip("divided by n", lambda x, p: _ols_with(x, p, divisor=len(x))).advise(
                "the coefficients are right, but the sum of squares is divided by n. There are only n − p residuals."
            ),
            slip("degrees of freedom for divisor", lambda x, p: _ols_with(x, p, divisor=len(x) - 2 * p - 1)).advise(
                "the coefficients are right, and the variance is the one that lm would give. Here divide by the "
                "number of residuals, n − p."
            ),
        ],
    ),
    Problem(
        ar_forecast,
        returns="`steps` forecasts, the nearest first",
        cases=lambda rng: ((x, p, int(rng.integers(3, 15))) for x, p in _series_and_order(rng)),
        bans=ESTIMATORS | FORECASTS,
        hints=[
            "The model is for x − x̄. Subtract the mean, forecast, and add it back.",
            "Keep a list of the centred values. Each new forecast goes on its end, to be used as if it were data.",
            "The next value is the sum of phi[j] * values[-1 - j] over j = 0, …, p − 1.",
        ],
        mistakes=[
            slip("mean not removed", lambda x, p, steps: run_on(x, yule_walker(x, p)[0], steps)).advise(
                "the recursion is running on the raw values, so the forecasts head for 0. Run it on x − x̄, then add x̄."
            ),
            slip("mean not added back", lambda x, p, steps: ar_forecast(x, p, steps) - x.mean()).advise(
                "these forecast the centred series. Add the mean back."
            ),
            slip("mean counted twice", lambda x, p, steps: x.mean() + run_on(x, yule_walker(x, p)[0], steps)).advise(
                "the mean is added at the end but was never taken off. Run the recursion on x − x̄."
            ),
            slip(
                "coefficients reversed",
                lambda x, p, steps: x.mean() + run_on(x - x.mean(), yule_walker(x, p)[0][::-1], steps),
            ).advise("φ̂₁ is multiplying the oldest of the last p values. It belongs to the newest."),
            not_fed_back(ar_forecast),
        ],
    ),
)
