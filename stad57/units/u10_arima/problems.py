"""Assignment 10: ARIMA and unit roots."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ...analysis.hypothesis_tests.unit_roots import dickey_fuller
from ...analysis.transforms import undifference
from ...checks.bans import FITS, FORECASTS, PSI_WEIGHTS
from ...checks.cases import NONE, Cases, either_sign, models, random_model, series
from ...checks.problem import Problem
from ...checks.slips import level_regression, missing_lags, reversed_terms, slip, wrong_signs, wrong_variance
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.arma import ARMA
from ...theory.forecasting import truncated
from ...theory.polynomials import ar_polynomial, difference_polynomial, ma_polynomial, power_series

UNIT_ROOT_TESTS = {"adf_test", "dickey_fuller", "adfuller"}


def differenced_ar1(phi: float, sigma2: float) -> tuple[float, float]:
    variance, covariance = ARMA([phi], [-1], sigma2).acvf(1)
    return variance, covariance / variance


def integrate_forecasts(x: Array, changes: Array, d: int) -> Array:
    return undifference(changes, x[-d:], times=d)[d:] if d else changes


def arima_psi(phi: Array, d: int, theta: Array, max_lag: int) -> Array:
    return power_series(ma_polynomial(theta), np.convolve(ar_polynomial(phi), difference_polynomial(d)), max_lag)


def arima_mse(phi: Array, d: int, theta: Array, sigma2: float, steps: int) -> Array:
    return sigma2 * np.cumsum(arima_psi(phi, d, theta, steps - 1) ** 2)


def dickey_fuller_statistic(x: Array, lags: int) -> float:
    return dickey_fuller(x, lags, terms=2)[0]


def dickey_fuller_critical(shocks: Array, level: float) -> float:
    return _quantile(shocks.cumsum(axis=1), level)


def forecast_with_drift(x: Array, phi: Array, drift: float, sigma2: float, steps: int) -> tuple[Array, Array]:
    return x[-1] + _changes(x, phi, drift, steps).cumsum(), np.sqrt(arima_mse(phi, 1, NONE, sigma2, steps))


def _changes(x: Array, phi: Array, drift: float, steps: int) -> Array:
    return drift + truncated(ar_polynomial(phi), np.ones(1), np.diff(x) - drift, steps)[0]


def _summed_from(starts: list[float], changes: Array) -> Array:
    for start in starts:
        changes = start + changes.cumsum()
    return changes


def _quantile(paths: Array, level: float) -> float:
    return float(np.quantile([dickey_fuller_statistic(path, 0) for path in paths], level))


def _ratio(x: Array, lags: int, terms: int = 2, late: bool = False, spare: int = 0) -> float:
    """The t ratio of the level, in a regression that may be set up wrongly or given `spare` degrees of freedom."""
    fit = level_regression(x, lags, terms, late)
    return fit.coef[0] / fit.se[0] * np.sqrt(1 + spare / fit.df)


def _se(x: Array, lags: int) -> float:
    return level_regression(x, lags, 2).se[0]


def _with_errors(forecasts: Callable[[Array, Array, float, int], Array]) -> Callable[..., tuple[Array, Array]]:
    """An answer with these forecasts and the right standard errors."""
    return lambda x, phi, drift, sigma2, steps: (
        forecasts(x, phi, drift, steps),
        forecast_with_drift(x, phi, drift, sigma2, steps)[1],
    )


def _ar1_models(rng: Generator) -> Cases:
    yield from [(0.2, 3.0), (0.0, 2.0), (-0.6, 0.5), (0.98, 4.0)]
    for _ in range(5):
        yield round(rng.uniform(-0.9, 0.9), 2), round(rng.uniform(1.5, 9), 2)


def _forecast_changes(rng: Generator) -> Cases:
    yield np.array([3.0, 7, 10]), np.array([2.0, 1, 1]), 1
    for n, steps, d in [(4, 3, 2), (5, 4, 0), (8, 1, 1), (2, 6, 2), (20, 7, 3), (100, 24, 1), (60, 12, 2)]:
        yield series(rng, n), rng.normal(0.5, 2, steps).round(2), d


def _integrated_models(rng: Generator) -> Cases:
    yield np.array([0.5]), 1, np.array([0.3]), 2.0, 4
    yield NONE, 2, NONE, 0.5, 5
    orders, lengths = [1, 1, 1, 2, 2, 0, 1, 3, 1, 2, 1, 1], [4, 5, 6, 6, 8, 9, 1, 10, 3, 12, 30, 80]
    for model, d, steps in zip(models(rng), orders, lengths, strict=True):
        yield np.array(model.phi), d, np.array(model.theta), model.sigma2, steps


def _series_and_lags(rng: Generator) -> Cases:
    yield np.array([2.0, 4, 3, 6, 8, 7, 11, 10]), 0
    for n, lags in [(15, 1), (30, 0), (50, 2), (120, 5)]:
        yield 50 + random_model(rng, 1, 1).simulate(n, rng).cumsum().round(2), lags
    yield series(rng, 200), 3
    yield np.log(load("gnp").to_numpy()), 6
    yield np.log(load("varve").to_numpy()), 8


def _shocks_and_level(rng: Generator) -> Cases:
    # With these sizes each quantile is one of the sorted values, so the usual definitions of a quantile agree.
    for samples, n, level in [(11, 8, 0.1), (21, 30, 0.05), (41, 25, 0.1), (101, 60, 0.01)]:
        yield rng.standard_normal((samples, n)).round(3), level


def _drifting_series(rng: Generator) -> Cases:
    yield np.array([10.0, 12, 17]), np.array([0.5]), 1.0, 4.0, 3
    for n, p, steps in [(6, 0, 4), (10, 2, 5), (30, 1, 1), (40, 3, 12), (150, 6, 30)]:
        model, drift = random_model(rng, p, 0), either_sign(rng, 0.3, 2)
        yield 100 + (drift + model.simulate(n, rng)).cumsum().round(2), np.array(model.phi), drift, model.sigma2, steps
    yield np.log(load("gnp").to_numpy()), np.array([0.3466]), 0.0083, 9.03e-5, 20


PROBLEMS = (
    Problem(
        differenced_ar1,
        returns="the pair (variance, rho1)",
        parts=("variance", "rho1"),
        cases=_ar1_models,
        bans={"ARMA", "arma_acovf", "arma_acf"},
        hints=[
            "Write everything in terms of the AR(1)'s own autocovariances, γ(h) = σ²φʰ/(1 − φ²).",
            "var(Xₜ − Xₜ₋₁) has two variances and a covariance. cov(Xₜ₊₁ − Xₜ, Xₜ − Xₜ₋₁) has four terms.",
            "The variance is 2γ(0) − 2γ(1), and the covariance is 2γ(1) − γ(0) − γ(2). Divide, and cancel 1 − φ.",
        ],
        mistakes=[
            slip(
                "covariance left out of the variance",
                lambda phi, s2: (2 * s2 / (1 - phi**2), differenced_ar1(phi, s2)[1]),
            ).advise(
                "the variance is 2γ(0), which treats Xₜ and Xₜ₋₁ as uncorrelated. Subtract twice their covariance."
            ),
            slip("σ² taken for γ(0)", lambda phi, s2: (2 * s2 * (1 - phi), differenced_ar1(phi, s2)[1])).advise(
                "the variance lacks the factor 1/(1 − φ²). σ² is the variance of the noise, not that of Xₜ."
            ),
            slip("covariance for correlation", lambda phi, s2: tuple(ARMA([phi], [-1], s2).acvf(1))).advise(
                "the second part is the lag-1 covariance of the differences. Divide it by their variance."
            ),
            slip("white noise's correlation", differenced_ar1, second=-0.5).advise(
                "the variance is right, but −1/2 is the correlation only when φ = 0. Expand all four terms."
            ),
        ],
    ),
    Problem(
        integrate_forecasts,
        returns="one forecast of x for each element of changes",
        cases=_forecast_changes,
        bans={"undifference"},
        hints=[
            "For d = 1, each forecast is the last observation plus all the changes so far. np.cumsum adds them up.",
            "For d = 2, first turn forecasts of ∇²x into forecasts of ∇x. Which known value do those start from?",
            "Undo one difference at a time, for k = d − 1 down to 0. Each starts from the last value of np.diff(x, k).",
        ],
        mistakes=[
            slip("changes not accumulated", lambda x, changes, d: x[-1] + changes).advise(
                "each change is added to the last observation alone. A forecast includes all the earlier changes too."
            ),
            slip("starting level left out", integrate_forecasts, x=lambda x: 0 * x).advise(
                "the changes are added up from 0. Start from where the series ended."
            ),
            slip(
                "started from the first observation", lambda x, changes, d: integrate_forecasts(x[:d], changes, d)
            ).advise("the sums start from the beginning of x. Forecasts carry on from its end."),
            slip("only one difference undone", integrate_forecasts, d=1).advise(
                "this is right for d = 1 only. Undo d differences, one at a time, and none when d is 0."
            ),
            slip(
                "every sum started from the last level", lambda x, changes, d: _summed_from([x[-1]] * d, changes)
            ).advise(
                "each sum starts from the last value of x. The sum that rebuilds ∇x starts from the last value of ∇x."
            ),
            slip(
                "sums in the wrong order",
                lambda x, changes, d: _summed_from([np.diff(x, k)[-1] for k in range(d)], changes),
            ).advise(
                "this is right for d = 1, but the starting values are used in the wrong order. The last difference "
                "taken is the first to undo, so the sum from x[-1] comes last."
            ),
        ],
    ),
    Problem(
        arima_psi,
        returns="max_lag + 1 weights, from ψ₀ = 1",
        cases=lambda rng: ((phi, d, theta, steps - 1) for phi, d, theta, _, steps in _integrated_models(rng)),
        bans=PSI_WEIGHTS,
        hints=[
            "Start with the weights of the ARMA part: ψ₀ = 1 and ψⱼ = θⱼ + φ₁ψⱼ₋₁ + … + φₚψⱼ₋ₚ, with θⱼ = 0 beyond q.",
            "Dividing by 1 − z is multiplying by 1 + z + z² + …. What does that do to a sequence of weights?",
            "Each difference replaces the weights by their running totals, so apply np.cumsum d times.",
        ],
        mistakes=[
            slip("differences ignored", arima_psi, d=0).advise(
                "these are the weights of the differenced series. For the series itself, also divide by (1 − z)ᵈ."
            ),
            slip("always one difference", arima_psi, d=1).advise(
                "this is right for d = 1 only. Divide by 1 − z once for each difference, and not at all when d is 0."
            ),
            slip(
                "weights differenced",
                lambda phi, d, theta, m: np.convolve(arima_psi(phi, 0, theta, m), difference_polynomial(d))[: m + 1],
            ).advise("the weights are multiplied by (1 − z)ᵈ. That factor is on the AR side, so divide by it."),
            *wrong_signs(arima_psi),
            *reversed_terms(arima_psi),
            *missing_lags(arima_psi),
        ],
    ),
    Problem(
        arima_mse,
        returns="`steps` mean squared errors, the nearest first",
        cases=_integrated_models,
        bans=PSI_WEIGHTS | FORECASTS,
        hints=[
            "The error m steps ahead is made of the m shocks still to come, with weights ψ₀, …, ψₘ₋₁.",
            "Get `steps` weights from arima_psi. Square them first, and then take running totals.",
        ],
        mistakes=[
            slip("errors of the differences", arima_mse, d=0).advise(
                "these level off, because they belong to the differenced series. Use the weights with d in them."
            ),
            slip("errors of the differences added up", arima_mse, d=0, result=np.cumsum).advise(
                "these add up the MSEs of the forecast changes. Those errors share shocks, so their variances do not "
                "add. Use the weights of the series itself, with d in them."
            ),
            slip(
                "sum squared", lambda phi, d, theta, s2, steps: s2 * arima_psi(phi, d + 1, theta, steps - 1) ** 2
            ).advise("the weights are added up and then squared. The shocks are uncorrelated, so add the squares."),
            slip(
                "off by one step", lambda phi, d, theta, s2, steps: arima_mse(phi, d, theta, s2, steps + 1)[1:]
            ).advise("each value includes one weight too many. One step ahead the MSE is σ²ψ₀² = σ²."),
            slip("standard errors", arima_mse, result=np.sqrt).advise(
                "these are standard errors. Leave out the square root."
            ),
            *wrong_variance(arima_mse),
            slip(
                "squares not accumulated",
                lambda phi, d, theta, s2, steps: s2 * arima_psi(phi, d, theta, steps - 1) ** 2,
            ).advise(
                "each value is σ²ψ² for one shock alone. The error m steps ahead holds m shocks, so take running "
                "totals."
            ),
            slip(
                "weights not squared", lambda phi, d, theta, s2, steps: s2 * arima_psi(phi, d + 1, theta, steps - 1)
            ).advise("the weights are added without being squared. A shock with weight ψ has variance σ²ψ²."),
        ],
    ),
    Problem(
        dickey_fuller_statistic,
        returns="one number",
        cases=_series_and_lags,
        bans=UNIT_ROOT_TESTS,
        rtol=1e-5,  # inverting Z′Z loses digits when the level is nearly a straight line
        hints=[
            "With dx = np.diff(x), the responses are dx[lags:]. Every column must have that length.",
            "dx[i] is x[i + 1] − x[i], so the level that goes with it is x[i]. That column is x[lags:-1].",
            "The column for lagged difference j is dx[lags - j : len(dx) - j]. Add a column of ones and one of times.",
        ],
        mistakes=[
            slip("trend left out", lambda x, lags: _ratio(x, lags, terms=1)).advise(
                "this regression has a constant but no trend, as statsmodels' default does. Add a column of times."
            ),
            slip("constant and trend left out", lambda x, lags: _ratio(x, lags, terms=0)).advise(
                "this regression has neither a constant nor a trend. Add a column of ones and a column of times."
            ),
            slip("level not lagged", lambda x, lags: _ratio(x, lags, late=True)).advise(
                "∇xₜ is regressed on xₜ, which contains it. Use the level before the change, xₜ₋₁."
            ),
            slip("tested against φ = 0", lambda x, lags: _ratio(x, lags) + 1 / _se(x, lags)).advise(
                "this is φ̂/s.e. from a regression of xₜ on xₜ₋₁. The null is φ = 1, so the response should be ∇xₜ."
            ),
            slip("divided by the number of rows", lambda x, lags: _ratio(x, lags, spare=lags + 3)).advise(
                "the residual variance is divided by the number of rows. Subtract the number of columns from it."
            ),
            slip("coefficient for statistic", lambda x, lags: _ratio(x, lags) * _se(x, lags)).advise(
                "this is the coefficient κ̂. Divide it by its standard error."
            ),
            slip("lagged differences left out", lambda x, lags: _ratio(x, 0)).advise(
                "this is right when lags is 0 only. Add a column for each lagged difference."
            ),
            slip("variance for standard error", lambda x, lags: _ratio(x, lags) / _se(x, lags)).advise(
                "κ̂ is divided by its variance. The diagonal of σ̂²(Z′Z)⁻¹ holds variances, so take the square root."
            ),
            slip("length of x for the number of rows", lambda x, lags: _ratio(x, lags, spare=lags + 1)).advise(
                "the degrees of freedom start from len(x). Differencing and lagging leave only n − 1 − k rows in Z."
            ),
            slip("first row missing", lambda x, lags: _ratio(x[1:], lags)).advise(
                "the regression starts one row late. Time t = k + 2 is position k + 1 of x, and position k of "
                "np.diff(x)."
            ),
            slip(
                "last lagged difference missing", lambda x, lags: _ratio(x[1:], lags - 1) if lags else _ratio(x, 0)
            ).advise("there are only k − 1 lagged differences. range(1, lags) stops one short of lags."),
        ],
    ),
    Problem(
        dickey_fuller_critical,
        returns="one number",
        cases=_shocks_and_level,
        bans=UNIT_ROOT_TESTS,
        rtol=1e-5,
        hints=[
            "A critical value describes the statistic when the null is true, so the samples must be random walks.",
            "`for row in shocks` visits each row, and np.cumsum(row) makes it a walk. Collect one statistic for each.",
            "The test rejects for very negative values, so take the lower quantile, np.quantile(statistics, level).",
        ],
        mistakes=[
            slip("shocks not summed", _quantile).advise(
                "the statistic is computed on the white noise itself. Under the null the series is its running total."
            ),
            slip("upper tail", dickey_fuller_critical, level=lambda level: 1 - level).advise(
                "this is the upper quantile. Evidence against a unit root is a very negative statistic."
            ),
            slip("two-sided", dickey_fuller_critical, level=lambda level: level / 2).advise(
                "this is the quantile at level/2. The test is one-sided, so the whole level goes in the lower tail."
            ),
            slip("percentile for quantile", dickey_fuller_critical, level=lambda level: level / 100).advise(
                "np.percentile expects 5 where np.quantile expects 0.05, so this is far too deep in the tail."
            ),
            slip("summed down the columns", lambda shocks, level: _quantile(shocks.cumsum(axis=0), level)).advise(
                "the running totals go down the columns. Each row is one sample, so sum along it, with axis=1."
            ),
            slip("level ignored", dickey_fuller_critical, level=0.05).advise(
                "this is always the 5% value. Use the level that is passed in."
            ),
            slip(
                "walks start with 0", dickey_fuller_critical, shocks=lambda shocks: np.pad(shocks, [(0, 0), (1, 0)])
            ).advise("each walk has an extra 0 in front. It should have n values, the first of which is w₁."),
        ],
    ),
    Problem(
        forecast_with_drift,
        returns="the pair (forecasts, se), each with `steps` values",
        parts=("forecasts", "se"),
        cases=_drifting_series,
        bans=FITS | FORECASTS,
        hints=[
            "The differences less the drift are an AR(p) with mean 0. Forecast those, as in assignment 07.",
            "Add the drift back to each forecast change, and pass the changes to integrate_forecasts.",
            "The standard errors are the square roots of arima_mse, with d = 1 and an empty theta.",
        ],
        mistakes=[
            slip(
                "drift taken as the intercept",
                _with_errors(lambda x, phi, drift, m: x[-1] + _changes(x, phi, drift / (1 - phi.sum()), m).cumsum()),
            ).advise(
                "the drift is added at each step of the recursion. It is the mean of the differences, so subtract it "
                "first and add it back afterwards; the intercept is drift × φ(1)."
            ),
            slip(
                "drift left out", _with_errors(lambda x, phi, drift, m: x[-1] + _changes(x, phi, 0, m).cumsum())
            ).advise("the forecasts level off, as R's arima gives with d = 1. The changes should tend to the drift."),
            slip(
                "drift not added back",
                _with_errors(lambda x, phi, drift, m: x[-1] + (_changes(x, phi, drift, m) - drift).cumsum()),
            ).advise(
                "the drift is subtracted from the differences but never restored. Add it to each forecast change."
            ),
            slip("forecasts of the differences", _with_errors(_changes)).advise(
                "these forecast the changes. Add them up, starting from the last observation."
            ),
            slip(
                "coefficients reversed",
                _with_errors(lambda x, phi, drift, m: x[-1] + _changes(x, phi[::-1], drift, m).cumsum()),
            ).advise("φ₁ is multiplying the oldest of the last p differences. It belongs to the newest."),
            slip("MSE for standard error", forecast_with_drift, second=np.square).advise(
                "the forecasts are right, but the second part holds mean squared errors. Take their square roots."
            ),
        ],
    ),
)
