"""Assignment 06: forecasting."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.special import ndtri

from ...checks.bans import FORECASTS, RESIDUALS
from ...checks.cases import NONE, Cases, coefficients, models, random_model
from ...checks.problem import Function, Mistake, Problem
from ...checks.slips import missing_terms, not_fed_back, reversed_terms, slip, wrong_signs, wrong_variance
from ...core.arguments import Array
from ...data.bundled import load
from ...theory import forecasting
from ...theory.arma import ARMA
from ...theory.polynomials import ar_polynomial, divide, ma_polynomial, multiply, power_series

RECURSIONS = FORECASTS | RESIDUALS | {"respond"}
RECRUITMENT = ARMA([0.7826], [0.5484, 0.3239, 0.2119], 88.43, 61.86)


def arma11_mse(phi: float, theta: float, sigma2: float, m: int) -> float:
    return forecast_mse(np.array([phi]), np.array([theta]), sigma2, m)[-1]


def truncated_residuals(x: Array, phi: Array, theta: Array) -> Array:
    return forecasting.truncated_residuals(ar_polynomial(phi), ma_polynomial(theta), np.asarray(x, dtype=float))


def truncated_forecast(x: Array, phi: Array, theta: Array, steps: int) -> Array:
    return forecasting.truncated(ar_polynomial(phi), ma_polynomial(theta), np.asarray(x, dtype=float), steps)[0]


def forecast_mse(phi: Array, theta: Array, sigma2: float, steps: int) -> Array:
    return sigma2 * np.cumsum(_psi(phi, theta, steps) ** 2)


def forecast_with_mean(x: Array, phi: Array, theta: Array, mu: float, steps: int) -> Array:
    return mu + truncated_forecast(x - mu, phi, theta, steps)


def forecast_intervals(forecast: Array, mse: Array, level: float, bonferroni: bool = False) -> tuple[Array, Array]:
    return _around(forecast, np.sqrt(mse), (1 - level) / 2 / _shares(mse, bonferroni))


def simulated_coverage(paths: Array, phi: Array, theta: Array, sigma2: float, steps: int) -> tuple[Array, float]:
    return _coverage(abs(_scores(paths, phi, theta, sigma2, steps)) <= 1.96)


def _arma11(rng: Generator) -> Cases:
    yield 0.5, 0.3, 4.0, 3
    for m in (1, 2, 4, 7, 15, 60):
        model = random_model(rng, 1, 1)
        yield model.phi[0], model.theta[0], model.sigma2, m
    yield 0.98, 0.6, 2.5, 40


def _forecast_tasks(rng: Generator) -> Cases:
    """The last models forget so slowly that hundreds of observations affect their forecasts."""
    yield np.array([2.0, -1, 3]), np.array([0.5]), np.array([0.4]), 3
    sizes = [(4, 1), (5, 4), (5, 3), (6, 5), (7, 5), (8, 4), (9, 7), (12, 6), (15, 9), (8, 3), (20, 10), (150, 60)]
    for model, (n, steps) in zip(models(rng), sizes, strict=True):
        yield model.simulate(n, rng).round(2), *coefficients(model), steps
    for model, n, scale in [
        (random_model(rng, 2, 7), 30, 1e-3),
        (ARMA([0.3, *[0] * 10, 0.5], [-0.4, *[0] * 11, 0.3]), 60, 1e4),
        (ARMA([0.4, -0.3], [-round(rng.uniform(1.2, 1.6), 2), 0.98]), 300, 1),
        (ARMA([0.5], [-0.995]), 700, 1),
    ]:
        yield scale * model.simulate(n, rng), *coefficients(model), 16
    yield load("rec").to_numpy() - RECRUITMENT.mean, *coefficients(RECRUITMENT), 24


def _error_tasks(rng: Generator) -> Cases:
    yield np.array([0.5]), np.array([0.4]), 4.0, 3
    for model, steps in zip(models(rng), [1, 4, 4, 5, 6, 6, 8, 9, 4, 3, 20, 250], strict=True):
        yield *coefficients(model), model.sigma2, steps
    yield *coefficients(random_model(rng, 2, 7)), 1e-4, 15
    yield *coefficients(random_model(rng, 8, 1)), 3e5, 30
    yield *coefficients(RECRUITMENT), RECRUITMENT.sigma2, 24


def _tasks_with_mean(rng: Generator) -> Cases:
    for x, phi, theta, steps in _forecast_tasks(rng):
        mu = float(rng.choice([-1, 1]) * rng.integers(5, 20) * 10 ** np.floor(np.log10(x.std())))
        yield x + mu, phi, theta, mu, steps


def _interval_tasks(rng: Generator) -> Cases:
    yield np.array([10.0, 8]), np.array([4.0, 9]), 0.95, False
    for steps, level, bonferroni in [
        (3, 0.8, False),
        (2, 0.95, True),
        (1, 0.9, True),
        (6, 0.99, False),
        (24, 0.5, True),
    ]:
        yield rng.normal(5, 8, steps).round(2), rng.uniform(0.3, 9, steps).cumsum().round(2), level, bonferroni


def _simulations(rng: Generator) -> Cases:
    """Some paths are noisier than the model says. None lies so near a limit that rounding 1.96 could matter."""
    yield np.array([[2.0, 1.5, 0], [-2, 5, 1], [4, -3, 8], [0, 3.5, -4]]), np.array([0.5]), np.array([]), 4.0, 2
    for p, q, rows, n, steps, spread in [(1, 1, 30, 5, 3, 1.5), (0, 2, 40, 6, 4, 1.3), (2, 1, 60, 8, 6, 1)]:
        model = random_model(rng, p, q)
        shocks = rng.normal(0, spread * np.sqrt(model.sigma2), (rows, n + steps))
        paths, rest = np.array([model.respond(row) for row in shocks]), (*coefficients(model), model.sigma2, steps)
        yield paths[(abs(abs(_scores(paths, *rest)) - 1.96) > 0.005).all(axis=1)], *rest


def _psi(phi: Array, theta: Array, count: int) -> Array:
    return power_series(ma_polynomial(theta), ar_polynomial(phi), count - 1)


def _late_residuals(x: Array, phi: Array, theta: Array, skip: int) -> Array:
    """Residuals that are left at 0 for the first `skip` times."""
    return divide(multiply(ar_polynomial(phi), x) * (np.arange(len(x)) >= skip), ma_polynomial(theta))


def _wrapped_residuals(x: Array, phi: Array, theta: Array) -> Array:
    return divide(x - sum(a * np.roll(x, j) for j, a in enumerate(phi, 1)), ma_polynomial(theta))


def _run_on(x: Array, w: Array, phi: Array, theta: Array, steps: int, later: float = 0) -> Array:
    """Forecasts from residuals w, with every future shock at `later`. It stays accurate for a slip that explodes."""
    n, values, shocks = len(x), np.append(x, np.zeros(steps)), np.append(w, np.full(steps, later))
    for t in range(n, n + steps):
        values[t] = phi @ values[t - len(phi) : t][::-1] + theta @ shocks[t - len(theta) : t][::-1]
    return values[n:]


def _from_residuals(residuals: Function) -> Function:
    return lambda x, phi, theta, steps: _run_on(x, residuals(x, phi, theta), phi, theta, steps)


def _stale_residuals(x: Array, phi: Array, theta: Array, steps: int) -> Array:
    """The same moving-average term at every step, because no zeros were appended to the residuals."""
    term = theta @ truncated_residuals(x, phi, theta)[::-1][: len(theta)]
    return _run_on(x, 0 * x, phi, theta, steps) + term * np.cumsum(_psi(phi, NONE, steps))


def _shares(mse: Array, bonferroni: bool) -> int:
    return len(mse) if bonferroni else 1


def _around(forecast: Array, se: Array, tail: float) -> tuple[Array, Array]:
    return forecast + ndtri(tail) * se, forecast - ndtri(tail) * se


def _errors(paths: Array, phi: Array, theta: Array, steps: int, end: int | None = None) -> Array:
    return paths[:, -steps:] - [truncated_forecast(row[: end or -steps], phi, theta, steps) for row in paths]


def _scores(paths: Array, phi: Array, theta: Array, sigma2: float, steps: int, end: int | None = None) -> Array:
    return _errors(paths, phi, theta, steps, end) / np.sqrt(forecast_mse(phi, theta, sigma2, steps))


def _coverage(inside: NDArray[np.bool_]) -> tuple[Array, float]:
    return inside.mean(axis=0), inside.all(axis=1).mean()


def _misread(reference: Function) -> list[Mistake]:
    return [*wrong_signs(reference), *missing_terms(reference), *reversed_terms(reference)]


def _with_right_residuals(slip: Mistake) -> Mistake:
    """A slip in `_run_on`, made by someone who has already solved `truncated_residuals`."""
    return replace(slip, function=lambda x, *rest: slip.function(x, truncated_residuals(x, *rest[:2]), *rest, 0))


RESIDUAL_SLIPS = (
    slip("negative index wrapped round", _wrapped_residuals).advise(
        "the first residuals use the end of the series, because x[-1] is the last value in Python. Before time 1, "
        "use 0: skip those terms, or pad the front with zeros."
    ),
    slip("first p residuals skipped", lambda x, phi, theta: _late_residuals(x, phi, theta, len(phi))).advise(
        "the first p residuals are left at 0. Start at time 1, with zeros for the values before it, so that w̃₁ = x₁."
    ),
    slip("first residual skipped", partial(_late_residuals, skip=1)).advise(
        "the first residual is left at 0. Python's position 0 is time 1, and w̃₁ = x₁, so start the loop at 0."
    ),
    slip(
        "recursion started late", lambda x, phi, theta: _late_residuals(x, phi, theta, max(len(phi), len(theta)))
    ).advise(
        "the first max(p, q) residuals are left at 0. Start at time 1, and take earlier values and residuals as 0."
    ),
    slip(
        "first observation never used", lambda x, phi, theta: np.append(x[0], truncated_residuals(x[1:], phi, theta))
    ).advise(
        "x₁ and w̃₁ never enter a later residual. Position 0 holds real data, so test a position with >= 0, not > 0."
    ),
    slip(
        "observations for residuals",
        lambda x, phi, theta: multiply(ar_polynomial(phi), x) - multiply(ma_polynomial(theta), x) + x,
    ).advise(
        "in the residuals, θ multiplies past observations. It multiplies the past residuals that you have just found."
    ),
)

PROBLEMS = (
    Problem(
        arma11_mse,
        returns="one number",
        cases=_arma11,
        bans=FORECASTS,
        hints=[
            "ψ₀ = 1 and ψ₁ = φ + θ. Each later weight is φ times the one before.",
            "After ψ₀² = 1, the sum has m − 1 terms, and their ratio is φ².",
            "k terms of the series 1 + r + r² + … add up to (1 − rᵏ)/(1 − r).",
        ],
        mistakes=[
            slip("off by one lag", arma11_mse, m=lambda m: m + 1).advise(
                "this is the error m + 1 steps ahead. The sum stops at ψₘ₋₁, so that m = 1 gives σ²."
            ),
            slip("MA sign flipped", arma11_mse, theta=np.negative).advise(
                "your formula has φ − θ. With this course's signs, ψ₁ = φ + θ."
            ),
            slip("ψ₀ left out", lambda phi, theta, s2, m: arma11_mse(phi, theta, s2, m) - s2).advise(
                "the result is too small by σ². The newest shock counts too, with weight ψ₀ = 1."
            ),
            slip(
                "ratio not squared",
                lambda phi, theta, s2, m: s2 * (1 + (phi + theta) ** 2 * (1 - phi ** (m - 1)) / (1 - phi)),
            ).advise("the geometric series has ratio φ. It is a sum of squared weights, so its ratio is φ²."),
            *wrong_variance(arma11_mse),
        ],
    ),
    Problem(
        truncated_residuals,
        returns="one residual for each value of x",
        cases=lambda rng: (case[:3] for case in _forecast_tasks(rng)),
        bans=RECURSIONS,
        hints=[
            "Start from w = np.zeros(len(x)) and fill it from the left: each residual needs those before it.",
            "At position t, phi[j] multiplies x[t - 1 - j], and theta[j] multiplies w[t - 1 - j].",
            "Only t values come before position t, so let j run over range(min(len(phi), t)). Do the same for theta.",
        ],
        mistakes=[*_misread(truncated_residuals), *RESIDUAL_SLIPS],
    ),
    Problem(
        truncated_forecast,
        returns="`steps` forecasts, the nearest first",
        cases=_forecast_tasks,
        bans=RECURSIONS,
        hints=[
            "Find the residuals first. Then run the model's own equation forwards, with every future shock at 0.",
            "Keep two lists, of values and of residuals. At each step, append the forecast to one and 0 to the other.",
            "With both lists kept up to date, phi[j] multiplies values[-1 - j] and theta[j] multiplies w[-1 - j].",
            "If only the long cases fail, use the whole series: with an MA root near the circle, old values matter.",
        ],
        mistakes=[
            *_misread(_from_residuals(truncated_residuals)),
            *map(_with_right_residuals, reversed_terms(_run_on, " in the forecasts")),
            *(Mistake(s.name, s.advice, _from_residuals(s.function)) for s in RESIDUAL_SLIPS),
            slip(
                "MA sign flipped in the residuals",
                _from_residuals(lambda x, phi, theta: truncated_residuals(x, phi, -theta)),
            ).advise(
                "the residuals add their θ terms. Solving the model for Wₜ moves those across, so they are subtracted."
            ),
            slip(
                "MA sign flipped in the forecasts",
                _from_residuals(lambda x, phi, theta: -truncated_residuals(x, phi, theta)),
            ).advise(
                "the residuals are right, but the forecasts subtract their θ terms. Going forwards, they are added."
            ),
            slip(
                "residuals without their MA part",
                _from_residuals(lambda x, phi, theta: truncated_residuals(x, phi, theta[:0])),
            ).advise("the residuals take off only the φ terms. Each must also take off θ times the earlier residuals."),
            slip(
                "off by one lag in the residuals",
                _from_residuals(lambda x, phi, theta: np.append(0, truncated_residuals(x, phi, theta)[:-1])),
            ).advise("θ₁ multiplies the last residual but one. In the first forecast it multiplies the last, w̃ₙ."),
            slip("residuals not moved on", _stale_residuals).advise(
                "the first forecast is right, but every later one uses the same residuals at the same lags. Append "
                "a 0 to them at each step, so that the MA part fades out after q steps."
            ),
            slip(
                "last residual carried forwards",
                lambda x, phi, theta, steps: _run_on(
                    x, w := truncated_residuals(x, phi, theta), phi, theta, steps, w[-1]
                ),
            ).advise("future shocks are set to the last residual. White noise cannot be predicted, so set them to 0."),
            slip(
                "MA part dropped after one step",
                lambda x, phi, theta, steps: np.append(
                    first := truncated_forecast(x, phi, theta, 1),
                    truncated_forecast(np.append(x, first), phi, theta[:0], steps)[:-1],
                ),
            ).advise(
                "the residuals enter only the first forecast. At step m the terms θₘ, …, θ_q still reach known "
                "residuals, so they last for q steps."
            ),
            not_fed_back(truncated_forecast),
            slip(
                "observations not moved on",
                lambda x, phi, theta, steps: (
                    phi @ x[::-1][: len(phi)] + _run_on(x, truncated_residuals(x, phi, theta), phi[:0], theta, steps)
                ),
            ).advise(
                "every step multiplies φ by the same last observations. From step 2 on, use your forecasts in their "
                "place."
            ),
            slip(
                "off by one step", lambda x, phi, theta, steps: truncated_forecast(x, phi, theta, steps + 1)[1:]
            ).advise("these are the forecasts 2 to steps + 1 ahead. The first should be for time n + 1."),
            slip(
                "last observation returned first",
                lambda x, phi, theta, steps: np.append(x[-1], truncated_forecast(x, phi, theta, steps)[:-1]),
            ).advise("the result starts with xₙ, so every forecast is one place late. Time n + 1 is position n."),
            slip(
                "data returned too", lambda x, phi, theta, steps: np.append(x, truncated_forecast(x, phi, theta, steps))
            ).advise("the forecasts are right, but the data come before them. Return only the last `steps` values."),
            slip(
                "sample mean removed", lambda x, phi, theta, steps: forecast_with_mean(x, phi, theta, x.mean(), steps)
            ).advise(
                "the series is being centred at its sample mean. Here the mean is known to be 0, so use x as it is."
            ),
            slip("exact for truncated", lambda x, phi, theta, steps: ARMA(phi, theta).forecast(x, steps).mean).advise(
                "these are the exact forecasts, from the normal equations. This problem asks for the truncated "
                "recursion, which differs on a short series."
            ),
        ],
    ),
    Problem(
        forecast_mse,
        returns="`steps` mean squared errors, the nearest first",
        cases=_error_tasks,
        bans=FORECASTS,
        hints=[
            "The error m steps ahead is made of m unseen shocks, with weights ψ₀, …, ψₘ₋₁.",
            "ψ₀ = 1, and ψⱼ = θⱼ + φ₁ψⱼ₋₁ + … + φₚψⱼ₋ₚ. Take θⱼ as 0 beyond q, and ψ as 0 before lag 0.",
            "Square `steps` weights, take running totals with np.cumsum, and scale by sigma2.",
        ],
        mistakes=[
            *_misread(forecast_mse),
            *wrong_variance(forecast_mse),
            slip("standard error for MSE", forecast_mse, result=np.sqrt).advise(
                "these are standard errors, which R's predict prints. Return their squares, the mean squared errors."
            ),
            slip("off by one lag", lambda phi, theta, s2, steps: forecast_mse(phi, theta, s2, steps + 1)[1:]).advise(
                "each sum has one term too many. For m steps it stops at ψₘ₋₁, so the first MSE is just σ²."
            ),
            slip("one term short", lambda *args: np.append(0, forecast_mse(*args)[:-1])).advise(
                "each sum has one term too few, so the first MSE is 0. Even one step ahead, one shock is unseen."
            ),
            slip("one value too many", forecast_mse, steps=lambda steps: steps + 1).advise(
                "the values are right, but there is one extra. Lags 0 to steps − 1 give `steps` weights."
            ),
            slip("ψ₀ left out", lambda phi, theta, s2, steps: forecast_mse(phi, theta, s2, steps + 1)[1:] - s2).advise(
                "the sums start at ψ₁, as the output of R's ARMAtoMA does. Start at ψ₀ = 1."
            ),
            slip("cumulative sum forgotten", lambda phi, theta, s2, steps: s2 * _psi(phi, theta, steps) ** 2).advise(
                "these are the separate terms σ²ψⱼ². The error holds every shock since time n, so add them up."
            ),
            slip("ψ not squared", lambda phi, theta, s2, steps: s2 * np.cumsum(_psi(phi, theta, steps))).advise(
                "the weights are added without being squared. The variance of ψW is ψ²σ²."
            ),
            slip(
                "squared after summing", lambda phi, theta, s2, steps: s2 * np.cumsum(_psi(phi, theta, steps)) ** 2
            ).advise(
                "the weights are added and then squared. The shocks are uncorrelated, so square first and then add."
            ),
            slip("π for ψ", lambda phi, theta, s2, steps: forecast_mse(-theta, -phi, s2, steps)).advise(
                "these come from the π weights, φ(z)/θ(z). The error is a sum of shocks, so use ψ(z) = θ(z)/φ(z)."
            ),
            slip("last step only", lambda *args: forecast_mse(*args)[-1]).advise(
                "this is right for the last step alone. Return the MSE of every step from 1 to `steps`."
            ),
        ],
    ),
    Problem(
        forecast_with_mean,
        returns="`steps` forecasts, the nearest first",
        cases=_tasks_with_mean,
        bans=RECURSIONS,
        hints=[
            "Which series follows a zero-mean ARMA model?",
            "Forecast x − mu with your truncated_forecast, and then undo the subtraction.",
        ],
        mistakes=[
            slip("mean ignored", lambda x, phi, theta, mu, steps: truncated_forecast(x, phi, theta, steps)).advise(
                "the recursion runs on the raw values, so the forecasts head for 0. Run it on x − μ, then add μ."
            ),
            slip(
                "mean not added back", lambda x, phi, theta, mu, steps: truncated_forecast(x - mu, phi, theta, steps)
            ).advise("these forecast x − μ. Add μ back."),
            slip(
                "mean not removed", lambda x, phi, theta, mu, steps: mu + truncated_forecast(x, phi, theta, steps)
            ).advise("μ is added at the end but was never taken off, so it is counted twice. Forecast x − μ."),
            slip(
                "sample mean for μ", lambda x, phi, theta, mu, steps: forecast_with_mean(x, phi, theta, x.mean(), steps)
            ).advise("the series is centred at its sample mean. Use the model's mean, the argument mu."),
            slip(
                "mean taken as the intercept",
                lambda x, phi, theta, mu, steps: forecast_with_mean(x, phi, theta, mu / (1 - phi.sum()), steps),
            ).advise(
                "the forecasts head for mu/φ(1), as if mu were the constant c of the equation. It is the mean itself."
            ),
        ],
    ),
    Problem(
        forecast_intervals,
        returns="the pair (lower, upper), each as long as forecast",
        parts=("lower", "upper"),
        cases=_interval_tasks,
        bans=FORECASTS | {"Forecast"},
        rtol=2e-4,  # accepts 1.96 and the exact quantile alike
        hints=[
            "A single interval may miss with probability α = 1 − level, half of it on each side.",
            "Bonferroni shares α equally among the len(forecast) intervals.",
            "The multiplier is norm.ppf(1 - alpha / 2), and it multiplies np.sqrt(mse).",
        ],
        mistakes=[
            slip("MSE for standard error", forecast_intervals, mse=np.square).advise(
                "the margins are multiples of the MSE, which is a variance. Take its square root."
            ),
            slip(
                "one tail only",
                lambda f, mse, level, joint: _around(f, np.sqrt(mse), (1 - level) / _shares(mse, joint)),
            ).advise("all of α is put in one tail, so the intervals are too narrow. Each side gets α/2."),
            slip("always 1.96", lambda f, mse, level, joint: forecast_intervals(f, mse, 0.95)).advise(
                "the multiplier is 1.96 whatever is asked for. Work it out from the level with norm.ppf."
            ),
            slip("Bonferroni ignored", lambda f, mse, level, joint: forecast_intervals(f, mse, level)).advise(
                "the single intervals are right, but bonferroni=True changes nothing. Divide α by their number."
            ),
            slip("Bonferroni always applied", forecast_intervals, bonferroni=True).advise(
                "the intervals are widened even when bonferroni is False. Divide α only when it is True."
            ),
            slip("lower quantile used", lambda *args: forecast_intervals(*args)[::-1]).advise(
                "the ends are swapped, as happens when the multiplier is norm.ppf(α/2), which is negative. Use "
                "1 − α/2, and return the lower ends first."
            ),
        ],
    ),
    Problem(
        simulated_coverage,
        returns="the pair (each, whole): `steps` shares, then one share",
        parts=("each", "whole"),
        cases=_simulations,
        bans=FORECASTS,
        hints=[
            "For one row, the data are row[:-steps] and the future is row[-steps:]. All rows share the MSEs.",
            "Make a table of True and False, with a row for each path and a column for each step. Its mean is a share.",
            "With that table as an array, .mean(axis=0) averages each column, and .all(axis=1) tests each whole row.",
        ],
        mistakes=[
            slip(
                "future used as data",
                lambda paths, phi, theta, s2, steps: _coverage(
                    abs(_scores(paths, phi, theta, s2, steps, paths.shape[1])) <= 1.96
                ),
            ).advise(
                "the forecasts start from the end of the whole row. Hide its last `steps` values before forecasting."
            ),
            slip("one side only", lambda *args: _coverage(_scores(*args) <= 1.96)).advise(
                "only the upper limit is tested. A value below the lower limit is a miss too."
            ),
            slip(
                "MSE for standard error",
                lambda paths, phi, theta, s2, steps: _coverage(
                    abs(_errors(paths, phi, theta, steps)) <= 1.96 * forecast_mse(phi, theta, s2, steps)
                ),
            ).advise("the margins are 1.96 times the MSE. Take its square root first."),
            slip(
                "one-step width throughout",
                lambda paths, phi, theta, s2, steps: _coverage(
                    abs(_errors(paths, phi, theta, steps)) <= 1.96 * np.sqrt(s2)
                ),
            ).advise("every step uses the margin 1.96σ. The intervals widen with the horizon, as forecast_mse says."),
            slip("average for whole path", lambda *args: (each := simulated_coverage(*args)[0], each.mean())).advise(
                "the first part is right, and the second is its average. Count the paths inside at every step."
            ),
            slip(
                "steps taken as independent", lambda *args: (each := simulated_coverage(*args)[0], each.prod())
            ).advise(
                "the first part is right, and the second is its product. The errors share shocks, so they are not "
                "independent: count the paths that are inside at every step."
            ),
        ],
    ),
)
