"""Assignment 11: seasonal models."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ...analysis.arima.fit import fit_arima
from ...analysis.transforms import difference
from ...checks.bans import DIFFERENCES, FITS, FORECASTS, MODEL_ACVF, RESIDUALS
from ...checks.cases import Cases, either_sign, random_model, series
from ...checks.problem import Problem
from ...checks.slips import lagged_products, missing_lags, slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.arma import ARMA
from ...theory.forecasting import Forecast, truncated
from ...theory.polynomials import ar_polynomial, difference_polynomial, divide, ma_polynomial, multiply

Order = tuple[int, int, int]


def airline_acf(theta: float, Theta: float) -> Array:
    return ARMA(theta=[theta], Theta=[Theta], period=12).acf(13)[[1, 11, 12, 13]]


def multiply_out(phi: Array, theta: Array, Phi: Array, Theta: Array, s: int) -> tuple[Array, Array]:
    model = ARMA(phi, theta, Phi=Phi, Theta=Theta, period=s)
    return 0 - model.ar_polynomial[1:], model.ma_polynomial[1:]


def pure_seasonal_acf(Phi: float, Theta: float, s: int, max_lag: int) -> Array:
    return ARMA(Phi=[Phi], Theta=[Theta], period=s).acf(max_lag)


def multiplicative_acf(phi: Array, theta: Array, Phi: Array, Theta: Array, s: int, max_lag: int) -> Array:
    return ARMA(phi, theta, Phi=Phi, Theta=Theta, period=s).acf(max_lag)


def sarima_difference(x: Array, d: int, D: int, s: int) -> Array:
    return difference(difference(x, times=d), lag=s, times=D)


def airline_forecast(x: Array, theta: float, Theta: float, s: int, steps: int) -> Array:
    return _forecast_with(x, _airline(theta, Theta, s), s, steps)


def forecast_from_logs(x: Array, order: Order, seasonal: Order, s: int, steps: int) -> tuple[Array, ...]:
    return tuple(np.exp(part) for part in _ends(fit_arima(np.log(x), order, seasonal, s).forecast(steps)))


def _ends(forecast: Forecast) -> tuple[Array, ...]:
    return tuple(np.asarray(part) for part in (forecast.mean, forecast.lower, forecast.upper))


def _symmetric(x: Array, order: Order, seasonal: Order, s: int, steps: int) -> tuple[Array, ...]:
    forecast = fit_arima(np.log(x), order, seasonal, s).forecast(steps)
    centre, margin = np.exp(forecast.mean.to_numpy()), 1.96 * np.exp(forecast.se.to_numpy())
    return centre, centre - margin, centre + margin


def _mean_for_median(x: Array, order: Order, seasonal: Order, s: int, steps: int) -> tuple[Array, ...]:
    forecast = fit_arima(np.log(x), order, seasonal, s).forecast(steps)
    centre, lower, upper = np.exp(_ends(forecast))
    return centre * np.exp(np.asarray(forecast.se) ** 2 / 2), lower, upper


def _airline(theta: float, Theta: float, s: int) -> Array:
    return np.convolve([1, theta], ma_polynomial([Theta], s))


def _added(ordinary: Array, seasonal: Array, s: int) -> Array:
    """The coefficients of a model that adds its seasonal terms, and so has no cross terms."""
    coefficients = np.zeros(len(ordinary) + s * len(seasonal))
    coefficients[: len(ordinary)] += ordinary
    coefficients[s - 1 : s * len(seasonal) : s] += seasonal
    return coefficients


def _forecast_changes(x: Array, ma: Array, s: int, steps: int) -> Array:
    return truncated(np.ones(1), ma, sarima_difference(x, 1, 1, s), steps)[0]


def _forecast_with(x: Array, ma: Array, s: int, steps: int) -> Array:
    """The continuation of x whose differences are those that this MA polynomial forecasts."""
    differencing = difference_polynomial(1, 1, s)
    return divide(np.append(multiply(differencing, x), _forecast_changes(x, ma, s, steps)), differencing)[len(x) :]


def _spread(rho: Array, s: int, max_lag: int) -> Array:
    """Put rho[k] at lag ks, and 0 at the other lags."""
    lags = np.arange(max_lag + 1)
    return np.where(lags % s == 0, rho[lags // s], 0)


def _weights(*case: Any) -> Array:
    return ARMA(*multiply_out(*case[:-1])).psi(case[-1])


def _coefficient(rng: Generator) -> float:
    return either_sign(rng, 0.2, 0.85)


def _airline_pairs(rng: Generator) -> Cases:
    yield from [(0.5, -0.8), (0.0, 0.6), (-1.0, -0.3)]
    for _ in range(6):
        yield _coefficient(rng), _coefficient(rng)


def _seasonal_models(rng: Generator) -> Cases:
    yield np.array([0.5]), np.array([0.3]), np.array([0.4]), np.array([0.6]), 4
    orders = [(1, 0, 1, 0, 3), (0, 1, 0, 1, 4), (0, 0, 1, 1, 4), (2, 1, 0, 0, 7), (2, 0, 0, 3, 12), (1, 2, 2, 1, 12)]
    for p, q, P, Q, s in [*orders, (3, 4, 2, 2, 2)]:  # in the last, ordinary and seasonal lags overlap
        ordinary, seasonal = random_model(rng, p, q), random_model(rng, P, Q)
        yield *map(np.array, (ordinary.phi, ordinary.theta, seasonal.phi, seasonal.theta)), s


def _pure_models(rng: Generator) -> Cases:
    yield from [(0.6, 0.3, 2, 6), (0.8, 0.0, 4, 9), (0.0, -0.6, 4, 12), (0.97, -0.4, 12, 60)]
    for s, max_lag in [(12, 5), (3, 0), (7, 30), (12, 36)]:
        yield _coefficient(rng), _coefficient(rng), s, max_lag


def _differencing(rng: Generator) -> Cases:
    yield np.array([1.0, 5, 2, 4, 9, 3, 8, 16]), 1, 1, 3
    for n, d, D, s in [(10, 0, 1, 4), (8, 1, 0, 4), (6, 0, 0, 4), (14, 2, 1, 4), (30, 1, 2, 7), (50, 2, 2, 12)]:
        yield series(rng, n), d, D, s
    yield load("prodn").to_numpy(), 1, 1, 12


def _airline_cases(rng: Generator) -> Cases:
    yield np.array([1.0, 5, 2, 4, 9, 3, 8, 16, 9]), -0.5, -0.4, 3, 5
    for n, s, steps in [(7, 4, 6), (20, 4, 1), (40, 7, 16), (60, 12, 30)]:
        yield series(rng, n) + np.arange(n), _coefficient(rng), _coefficient(rng), s, steps
    yield np.log(load("AirPassengers").to_numpy()), -0.4018, -0.5569, 12, 24


def _positive_series(rng: Generator) -> Cases:
    for name, order, seasonal, s, steps in [
        ("jj", (0, 1, 1), (0, 1, 0), 4, 3),
        ("jj", (1, 1, 0), (0, 1, 1), 4, 8),
        ("AirPassengers", (0, 1, 1), (0, 1, 1), 12, 24),
    ]:
        yield load(name).to_numpy()[: -rng.integers(1, 13)], order, seasonal, s, steps


PROBLEMS = (
    Problem(
        airline_acf,
        returns="four correlations, for lags 1, s − 1, s and s + 1",
        cases=_airline_pairs,
        bans=MODEL_ACVF,
        hints=[
            "Multiplied out, the model has four weights: 1, θ, Θ and θΘ, at lags 0, 1, s and s + 1.",
            "γ(h) is σ² times the sum of products of weights that are h lags apart. Which pairs are s − 1 apart?",
            "γ(0) factorises as σ²(1 + θ²)(1 + Θ²). Lags 1 and s have two pairs each; the other two lags have one.",
        ],
        mistakes=[
            slip("lag s − 1 taken as zero", lambda t, T: airline_acf(t, T) * [1, 0, 1, 1]).advise(
                "lag s − 1 has no weight, but it has a correlation: the weights at lags 1 and s are that far apart."
            ),
            slip("cross term left out", lambda t, T: np.array([t, t * T, T, 0]) / (1 + t**2 + T**2)).advise(
                "these belong to Wₜ + θWₜ₋₁ + ΘWₜ₋ₛ. Multiplying the factors also gives θΘWₜ₋ₛ₋₁."
            ),
            slip("covariances for correlations", lambda t, T: airline_acf(t, T) * (1 + t**2) * (1 + T**2)).advise(
                "these are autocovariances. Divide them by γ(0)."
            ),
            slip("one pair missed", lambda t, T: np.array([t, t * T, T, t * T]) / ((1 + t**2) * (1 + T**2))).advise(
                "lags s − 1 and s + 1 are right. Lags 1 and s each have a second pair of weights, which includes θΘ."
            ),
            slip("MA sign flipped", airline_acf, theta=np.negative, Theta=np.negative).advise(
                "these match the factors 1 − θB and 1 − ΘBˢ. In this course the MA terms have plus signs."
            ),
        ],
    ),
    Problem(
        multiply_out,
        returns="the pair (ar, ma), with p + sP and q + sQ coefficients",
        parts=("ar", "ma"),
        cases=_seasonal_models,
        bans={"ARMA", "Orders", "ar_polynomial", "ma_polynomial"},
        hints=[
            "Write each factor as an array whose element j is the coefficient of Bʲ. Keep the leading 1 and the signs.",
            "A seasonal factor has s × P + 1 elements, nearly all 0. The slice [s::s] picks out lags s, 2s, ….",
            "np.convolve multiplies the two. Drop the leading 1, and on the AR side change the signs back.",
        ],
        mistakes=[
            slip(
                "cross terms left out", lambda phi, theta, Phi, Theta, s: (_added(phi, Phi, s), _added(theta, Theta, s))
            ).advise("the seasonal coefficients sit beside the ordinary ones, with no products. Multiply the factors."),
            slip(
                "AR cross terms with the wrong sign",
                lambda phi, theta, Phi, Theta, s: (
                    -multiply_out(-phi, theta, -Phi, Theta, s)[0],
                    multiply_out(phi, theta, Phi, Theta, s)[1],
                ),
            ).advise(
                "the AR side is multiplied as if it had plus signs. (1 − φB)(1 − ΦBˢ) has +φΦ at lag s + 1, which "
                "becomes −φΦ on the right of the equation."
            ),
            slip("AR signs not changed back", multiply_out, first=np.negative).advise(
                "ar holds the coefficients of the polynomial 1 − a₁B − …. Change their signs to get a₁, a₂, …."
            ),
            slip("leading 1 kept", multiply_out, first=ar_polynomial, second=ma_polynomial).advise(
                "these are the whole polynomials. Return the coefficients from lag 1, with the signs of phi and theta."
            ),
        ],
    ),
    Problem(
        pure_seasonal_acf,
        returns="max_lag + 1 correlations, for lags 0 to max_lag",
        cases=_pure_models,
        bans=MODEL_ACVF,
        hints=[
            "Values that are s apart, such as all the Julys, form an ordinary ARMA(1,1). Other pairs are uncorrelated.",
            "Start from zeros, with 1 at lag 0. Lag ks takes the ARMA(1,1) correlation at lag k.",
            "ρ(s) = (1 + ΦΘ)(Φ + Θ)/(1 + 2ΦΘ + Θ²), and each further period multiplies it by Φ.",
        ],
        mistakes=[
            slip(
                "power counts lags",
                lambda P, T, s, m: _spread(ARMA([P], [T]).acf(m) * P ** ((s - 1) * np.arange(-1, m).clip(0)), s, m),
            ).advise(
                "the correlation falls by Φ for every lag. It falls by Φ once a period, so the power counts periods."
            ),
            slip("period ignored", lambda P, T, s, m: ARMA([P], [T]).acf(m)).advise(
                "this is the ACF of an ordinary ARMA(1,1). Its lag k belongs at lag ks, with zeros between."
            ),
            slip("Θ ignored", pure_seasonal_acf, Theta=0).advise(
                "Φᵏ is the ACF of a seasonal AR(1). With an MA term, the first seasonal correlation depends on Θ too."
            ),
            slip("one Φ too many", lambda P, T, s, m: np.append(1, P * pure_seasonal_acf(P, T, s, m)[1:])).advise(
                "every seasonal correlation has an extra factor Φ. At lag ks the power is k − 1."
            ),
            slip("MA sign flipped", pure_seasonal_acf, Theta=np.negative).advise(
                "these match the factor 1 − ΘBˢ. In this course the MA terms have plus signs."
            ),
            *missing_lags(pure_seasonal_acf),
        ],
    ),
    Problem(
        multiplicative_acf,
        returns="max_lag + 1 correlations, for lags 0 to max_lag",
        cases=lambda rng: ((*case, 3 * case[-1] + 2) for case in _seasonal_models(rng)),
        bans=MODEL_ACVF,
        hints=[
            "Multiplied out, this is an ordinary ARMA model, and ARMA(ar, ma).psi(3000) gives its weights.",
            "γ(h) is proportional to Σψⱼψⱼ₊ₕ. Pair the weights that drop the first h with those that drop the last h.",
            "Divide by the value at lag 0, and σ² cancels.",
        ],
        mistakes=[
            slip(
                "cross terms left out",
                lambda phi, theta, Phi, Theta, s, m: ARMA(_added(phi, Phi, s), _added(theta, Theta, s)).acf(m),
            ).advise("this is the ACF of a model that adds its seasonal terms. Multiply the factors."),
            slip(
                "too few weights", lambda *case: lagged_products(psi := _weights(*case), case[-1]) / (psi @ psi)
            ).advise("the sums stop at max_lag weights. A seasonal model forgets slowly, so use 3,000."),
            slip("covariances for correlations", lambda *case: ARMA(*multiply_out(*case[:-1])).acvf(case[-1])).advise(
                "these are autocovariances. Divide them by the one at lag 0."
            ),
            slip("weights for correlations", _weights).advise(
                "these are the ψ weights themselves. A covariance is a sum of their products."
            ),
            *missing_lags(multiplicative_acf),
        ],
    ),
    Problem(
        sarima_difference,
        returns="the n − d − sD differenced values",
        cases=_differencing,
        bans=DIFFERENCES,
        hints=[
            "A difference at lag s is the series without its first s values, less the series without its last s.",
            "Use two loops: one that runs d times at lag 1, and one that runs D times at lag s. Their order is free.",
        ],
        mistakes=[
            slip("np.diff(x, s) for a seasonal difference", lambda x, d, D, s: np.diff(x, d + D * s)).advise(
                "np.diff(x, s) takes s ordinary differences, unlike R's diff(x, s). Subtract slices that are s apart."
            ),
            slip("one difference at the total lag", lambda x, d, D, s: difference(x, d + s * D) if d + D else x).advise(
                "this is one difference at lag d + sD. A product of factors is not 1 − B to the summed power: apply "
                "them one after another."
            ),
            slip(
                "longer lag for repeated differences",
                lambda x, d, D, s: difference(difference(x, d or 1, min(d, 1)), s * D or 1, min(D, 1)),
            ).advise(
                "this is right when d and D are at most 1. Differencing twice is not differencing at twice the lag."
            ),
            slip("always one of each", sarima_difference, d=1, D=1).advise(
                "this is right for d = D = 1 only. Repeat each difference as often as asked, which may be never."
            ),
        ],
    ),
    Problem(
        airline_forecast,
        returns="`steps` forecasts of x, the nearest first",
        cases=_airline_cases,
        bans=FITS | FORECASTS | RESIDUALS,
        hints=[
            "Keep two lists of the same length: the values, and the residuals. The first s + 1 residuals are 0.",
            "One formula predicts position t: x[t-1] + x[t-s] - x[t-s-1], plus three MA terms in earlier residuals.",
            "Inside the data, the residual is the value less that prediction. Beyond it, the value is the prediction "
            "and the residual is 0.",
        ],
        mistakes=[
            slip(
                "MA cross term left out",
                lambda x, t, T, s, m: _forecast_with(x, ma_polynomial(_added(np.array([t]), np.array([T]), s)), s, m),
            ).advise("the term θΘwₜ₋ₛ₋₁ is missing. It comes from multiplying the two MA factors."),
            slip(
                "forecasts of the differences", lambda x, t, T, s, m: _forecast_changes(x, _airline(t, T, s), s, m)
            ).advise(
                "these forecast ∇∇ₛx. Add xₜ₋₁ + xₜ₋ₛ − xₜ₋ₛ₋₁ to each, using earlier forecasts where the data end."
            ),
            slip(
                "only the ordinary difference undone",
                lambda x, t, T, s, m: x[-1] + _forecast_changes(x, _airline(t, T, s), s, m).cumsum(),
            ).advise(
                "the forecast changes are added up from the last value, so the season is lost. Undo both differences."
            ),
            slip("MA sign flipped", airline_forecast, theta=np.negative, Theta=np.negative).advise(
                "these match the factors 1 − θB and 1 − ΘBˢ. In this course the MA terms have plus signs."
            ),
            slip("residuals ignored", airline_forecast, theta=0, Theta=0).advise(
                "the MA terms are all 0. Future noise is forecast by 0, but past noise is estimated by the residuals."
            ),
            slip("residuals started too early", airline_forecast, x=lambda x: np.append(x[-1], x)).advise(
                "the residuals start at position s, where x[t-s-1] is x[-1], the last value. The first to compute is "
                "wₛ₊₂, at position s + 1."
            ),
            slip("residuals started too late", airline_forecast, x=lambda x: x[1:]).advise(
                "the residuals start one step late. Python counts from 0, so wₛ₊₂ is at position s + 1."
            ),
            slip(
                "MA cross term with the wrong sign",
                lambda x, t, T, s, m: _forecast_with(x, np.append(_airline(t, T, s)[:-1], -t * T), s, m),
            ).advise(
                "the term θΘwₜ₋ₛ₋₁ has the wrong sign. Both MA factors have plus signs, so their product has one too."
            ),
        ],
    ),
    Problem(
        forecast_from_logs,
        returns="(forecasts, lower, upper), each with `steps` values",
        parts=("forecasts", "lower", "upper"),
        cases=_positive_series,
        rtol=2e-4,  # accepts 1.96 and the exact quantile alike
        hints=[
            "An array has no dates, so fit_arima needs period=s. Its result has a forecast method.",
            "A forecast has .mean, .lower and .upper. Build the interval on the log scale, and transform last.",
        ],
        mistakes=[
            slip("left on the log scale", forecast_from_logs, first=np.log, second=np.log, third=np.log).advise(
                "these forecast log x. Apply np.exp to all three parts."
            ),
            slip(
                "logs not taken",
                lambda x, order, seasonal, s, steps: _ends(fit_arima(x, order, seasonal, s).forecast(steps)),
            ).advise("the model is fitted to x itself, whose swings grow with its level. Fit it to np.log(x)."),
            slip("standard error exponentiated", _symmetric).advise(
                "the margin is 1.96 × exp(s.e.). Find the interval's ends on the log scale, and exponentiate those."
            ),
            slip("seasonal part left out", forecast_from_logs, seasonal=(0, 0, 0)).advise(
                "the fit has no seasonal part, so the forecasts have no season. Pass seasonal= and period= too."
            ),
            slip("mean for median", _mean_for_median).advise(
                "the intervals are right, but the forecasts are means, exp(forecast + s.e.²/2). The median is "
                "exp(forecast)."
            ),
        ],
    ),
)
