"""Independent answers to the practice questions of lecture 06, each named after its kind."""

from scipy import stats

from stad57 import ARMA


def truncated_forecast(phi, theta, x, sd):
    forecast = ARMA([phi], [theta], sd**2).forecast(x, method="truncated", level=1 - 2 * stats.norm.sf(1.96))
    return forecast.mean[0], forecast.lower[0], forecast.upper[0]


def ar2_forecast(phi1, phi2, x):
    return ARMA([phi1, phi2], mean=20).forecast(x, 2).mean[1]


def forecast_error(phi, theta, sigma2):
    return ARMA([phi], [theta], sigma2).forecast([0], 3, method="truncated").se[2] ** 2
