"""Answers to assignments 04 to 07."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz
from scipy.signal import lfilter

from stad57 import ARMA, acf, acvf, pacf


def acvf_by_fft(phi, theta, sigma2, max_lag):
    ratio = np.fft.fft(np.r_[1, theta], 2**14) / np.fft.fft(np.r_[1, -phi], 2**14)
    return np.fft.ifft(sigma2 * abs(ratio) ** 2)[: max_lag + 1]


def acvf_by_psi(phi, theta, sigma2, max_lag, terms=1000):
    psi = ARMA(phi, theta).psi(terms)
    return [sigma2 * psi[h:] @ psi[: len(psi) - h] for h in range(max_lag + 1)]


def ma_with_list_sum(theta, sigma2, max_lag):
    weights = [1] + theta  # noqa: RUF005
    return [sigma2 * sum(weights[j] * weights[j + h] for j in range(len(weights) - h)) for h in range(max_lag + 1)]


def squared_modulus(phi, theta, sigma2, z):
    return sigma2 * abs(np.polyval(np.r_[1, theta][::-1], z) / np.polyval(np.r_[1, -phi][::-1], z)) ** 2


def pacf_by_precision(gamma):
    inverses = [np.linalg.inv(toeplitz(gamma[: h + 1])) for h in range(1, len(gamma))]
    return pd.Series([1] + [-K[0, -1] / K[0, 0] for K in inverses])


def pacf_by_lists(gamma, lags=reversed, mirror=reversed, power=2):
    """It works on correlations and sums term by term, so its rounding errors are not the checker's."""
    rho, phi, mse, values = gamma / gamma[0], [], 1, [1]
    for k in range(1, len(rho)):
        last = (rho[k] - sum(a * r for a, r in zip(phi, lags(rho[1:k]), strict=True))) / mse
        phi, mse = [a - last * b for a, b in zip(phi, mirror(phi), strict=True)] + [last], mse * (1 - last**power)
        values.append(last)
    return values


def innovations_by_cholesky(gamma):
    factor = np.linalg.cholesky(toeplitz(gamma))
    return (factor / np.diag(factor))[-1, -2::-1], np.diag(factor) ** 2


def residuals_by_filter(x, phi, theta):
    return lfilter(np.r_[1, -phi], np.r_[1, theta], x)


def residuals_after_position_0(x, phi, theta):
    w = np.zeros(len(x))
    for t in range(len(x)):
        w[t] = x[t] - sum(c * v[t - j] for cs, v in [(phi, x), (theta, w)] for j, c in enumerate(cs, 1) if t - j > 0)
    return w


def forecast_by_windows(x, phi, theta, steps, ar=np.flip, ma=np.flip):
    values, w = list(x), list(residuals_by_filter(x, phi, theta))
    for t in range(len(x), len(x) + steps):
        values.append(ar(phi) @ values[t - len(phi) : t] + ma(theta) @ w[t - len(theta) : t])
        w.append(0)
    return values[len(x) :]


def acvf_by_shifts(x, max_lag):
    centred = pd.Series(x) - x.mean()
    return [(centred * centred.shift(h)).sum() / len(x) for h in range(max_lag + 1)]


def yule_walker_by_inverse(x, p, moments=acvf):
    gamma = moments(x, p)
    phi = np.linalg.inv(toeplitz(gamma[:p])) @ gamma[1:, None]
    return phi, gamma[0] - gamma[1:] @ phi


def ar_forecast_by_windows(x, p, steps, ar=np.flip):
    return x.mean() + forecast_by_windows(x - x.mean(), yule_walker_by_inverse(x, p)[0][:, 0], np.zeros(0), steps, ar)


RIGHT = [
    ("arma_acvf", acvf_by_fft),
    ("arma_acvf", acvf_by_psi),
    ("pacf_from_acvf", pacf_by_precision),
    ("pacf_from_acvf", pacf_by_lists),
    ("innovation_weights", innovations_by_cholesky),
    ("truncated_residuals", residuals_by_filter),
    ("truncated_forecast", forecast_by_windows),
    ("sample_acvf", acvf_by_shifts),
    ("yule_walker", yule_walker_by_inverse),
    ("ar_forecast", ar_forecast_by_windows),
]
WRONG = [
    ("ma_acvf", ma_with_list_sum, "adds 1 to every coefficient"),
    ("arma_acvf", partial(acvf_by_psi, terms=500), "500 weights are too few"),
    ("acvf_generating_function", squared_modulus, "only on the unit circle"),
    ("pacf_from_acvf", partial(pacf_by_lists, lags=list), "weight j is paired with γ(j)"),
    ("pacf_from_acvf", partial(pacf_by_lists, lags=list, mirror=list), "both sums run forwards"),
    ("pacf_from_acvf", partial(pacf_by_lists, power=1), "the factor is 1 − φₖₖ²"),
    ("identify_ar", lambda x, max_lag: pacf(x, max_lag), "hands the work to pacf"),
    ("truncated_residuals", residuals_after_position_0, "not > 0"),
    ("truncated_forecast", partial(forecast_by_windows, ar=np.array), "AR coefficients are used in reverse order in"),
    ("truncated_forecast", partial(forecast_by_windows, ma=np.array), "MA coefficients are used in reverse order in"),
    ("yule_walker", partial(yule_walker_by_inverse, moments=acf), "not correlations"),
    ("ar_forecast", partial(ar_forecast_by_windows, ar=np.array), "multiplying the oldest"),
]
