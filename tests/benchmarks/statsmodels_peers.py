"""The explorers' fits and simulations as a user of statsmodels would write them, for `explorers.py` to race against.

Each function stands in for one in a scene. Where statsmodels has nothing to offer, or would need many seconds for a
move, the peer keeps the scene's own arithmetic, which can only make the peer quicker.
"""

from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz
from statsmodels.regression.linear_model import OLS, yule_walker
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import ArmaProcess
from statsmodels.tsa.holtwinters import ExponentialSmoothing, SimpleExpSmoothing
from statsmodels.tsa.statespace.structural import UnobservedComponents
from statsmodels.tsa.stattools import acf
from statsmodels.tsa.tsatools import add_trend, lagmat

from stad57.analysis.arima.orders import as_orders
from stad57.explore.panels import noise
from stad57.units.u07_ar_estimation.explorers import _ar1_estimates
from stad57.units.u09_model_selection.explorers import LONGEST, WARM_UP, _shocks


def ar1_estimates(x):
    """Maximum likelihood stays the scene's, since a thousand ARIMA fits would take many seconds."""
    moments = [yule_walker(path, 1, "mle", demean=False, result_object=True).rho[0] for path in x.T]
    least_squares = [OLS(path[1:], path[:-1]).fit().params[0] for path in x.T]
    return [np.array(moments), np.array(least_squares), _ar1_estimates(x)[2]]


def first_correlations(theta, n):
    shocks = noise(n + 1, 2000)
    paths = shocks[1:] + theta * shocks[:-1]
    return np.array([acf(path, nlags=1, fft=False)[1] for path in paths.T])


def dickey_fuller(x, terms):
    """Plain regressions, which are quicker than `adfuller`."""
    trend = np.vander(np.arange(len(x) - 1.0), terms)
    return np.array([OLS(np.diff(path), np.column_stack([path[:-1], trend])).fit().tvalues[0] for path in x.T])


def slope_t(x, y):
    return np.array([OLS(b, add_trend(a, "c")).fit().tvalues[0] for a, b in zip(x.T, y.T, strict=True)])


def ar_errors(phi2, n):
    model, shocks = ArmaProcess([1, -0.4, -phi2]), _shocks()[: WARM_UP + LONGEST + n]
    paths = model.generate_sample(shocks.shape, distrvs=lambda size: shocks)[WARM_UP:]
    covariance, own, new = toeplitz(model.acovf(LONGEST + 1)), [], []
    for path in paths.T:
        lags, y = lagmat(path, LONGEST, trim="both", original="sep")
        fits = [OLS(y, lags[:, :p]).fit() for p in range(1, LONGEST + 1)]
        own.append([np.mean(y**2), *(fit.ssr / n for fit in fits)])
        filters = [np.ones(1), *(np.append(1, -fit.params) for fit in fits)]
        new.append([w @ covariance[: len(w), : len(w)] @ w for w in filters])
    return np.array(own), np.array(new)


def fit_arima(x, order, seasonal=(0, 0, 0)):
    """What the scenes read from a fit. Standard errors are left out, since neither shows them."""
    orders = as_orders(order, seasonal, 12, None)
    model = ARIMA(x.to_numpy(), order=order, seasonal_order=(*seasonal, 12 if any(seasonal) else 0))
    fit = model.fit(cov_type="none")

    def forecast(steps):
        ahead = fit.get_forecast(steps)
        lower, upper = ahead.conf_int().T
        dates = pd.period_range(x.index[-1] + 1, periods=steps)
        return SimpleNamespace(mean=pd.Series(ahead.predicted_mean, dates), lower=lower, upper=upper)

    return SimpleNamespace(
        name=orders.name,
        data=x,
        nobs=len(x),
        orders=orders,
        fitdf=orders.count,
        notes=[],
        estimate=SimpleNamespace(coefficients=fit.params[model.k_trend : -1]),
        model=SimpleNamespace(mean=fit.params[: model.k_trend].sum()),
        residuals=fit.resid[orders.lost :],
        standardised_residuals=pd.Series(fit.standardized_forecasts_error[0]),
        criteria={"aic": fit.aic, "bic": fit.bic},
        aicc=fit.aicc,
        forecast=forecast,
    )


def simple_smoothing(x, alpha):
    fit = SimpleExpSmoothing(x, initialization_method="known", initial_level=x[0]).fit(alpha, optimized=False)
    return SimpleNamespace(fitted=pd.Series(fit.fittedvalues[1:]), sse=fit.sse)


def holt_winters(x, alpha, beta, gamma, kind, period):
    """The same work, though statsmodels starts and updates the season differently, so its numbers differ."""
    model = ExponentialSmoothing(x, "add", seasonal=kind, seasonal_periods=period, initialization_method="heuristic")
    fit = model.fit(alpha, beta, gamma, optimized=False)
    return SimpleNamespace(
        fitted=fit.fittedvalues[period:],
        slope=pd.Series(fit.trend),
        forecast=lambda steps: SimpleNamespace(mean=fit.forecast(steps)),
    )


def spline_trend(x, tau, sigma):
    fit = UnobservedComponents(x, "smooth trend", use_exact_diffuse=True).smooth([sigma**2, tau**2], cov_type="none")
    return SimpleNamespace(
        tau=tau,
        fitted=pd.Series(fit.level.smoothed),
        se=pd.Series(np.sqrt(fit.level.smoothed_cov)),
        effective_df=fit.level.smoothed_cov.sum() / sigma**2,
        log_marginal_likelihood=fit.llf_obs[2:].sum(),
    )


class Race(NamedTuple):
    """The control that sets off an explorer's fit or simulation, the peer's stand-ins, and the steps to take."""

    control: str
    swaps: dict
    steps: int = 3
    start: dict = {}


RACES = {
    "ar1_likelihood": Race("phi", {"_ar1_estimates": ar1_estimates}),
    "ar_estimators": Race("phi", {"_ar1_estimates": ar1_estimates}),
    "criteria_contest": Race("phi2", {"errors_of": ar_errors}),
    "detrend_or_difference": Race("phi", {"acf": lambda x, lags: acf(x, nlags=lags)}),
    "dickey_fuller_power": Race("phi", {"_dickey_fuller": dickey_fuller}),
    "forecast_fan": Race("phi", {}),
    "holt_winters_weights": Race("alpha", {"holt_winters": holt_winters}),
    "likelihood_ridge": Race("phi", {}),
    "many_paths": Race("coefficient", {}),
    "moments_for_ma1": Race("theta", {"_first_correlations": first_correlations}),
    "newton_steps": Race("start", {}),
    "overfitting_price": Race("phi2", {"errors_of": ar_errors}),
    "posterior_as_n_grows": Race("theta", {}),
    "residual_checks": Race("series", {"fit_arima": fit_arima}, 2),
    "sarima_builder": Race("Q", {"fit_arima": fit_arima}, 3, {"d": 1, "D": 1}),
    "smoothing_memory": Race("alpha", {"simple_smoothing": simple_smoothing}),
    "spline_stiffness": Race("log_tau", {"spline_trend": spline_trend}),
    "spurious_regression": Race("phi", {"_slope_t": slope_t, "SIZES": (100,)}, 3, {"n": 100}),  # only the n shown
}
