"""Answers to assignments 10 to 12, and 15."""

from functools import partial

import numpy as np
import pandas as pd
from numpy.polynomial import polynomial
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from scipy.stats import norm

from stad57 import ARMA


def psi_by_filter(phi, d, theta, max_lag):
    ar = polynomial.polymul(np.r_[1, -phi], polynomial.polypow([1, -1], d))
    return lfilter(np.r_[1, theta], ar, np.eye(max_lag + 1)[0])


def integrate_by_recursion(x, changes, d):
    return pd.Series(integrate_by_recursion(np.diff(x), changes, d - 1)).cumsum() + x[-1] if d else list(changes)


def dickey_fuller_by_inverse(x, lags, short=0, power=0.5):
    dx = np.diff(x)
    t = np.arange(lags, len(dx))
    Z = np.column_stack([x[t], t, t**0] + [dx[t - j] for j in range(1, lags + 1 - short)])
    inverse = np.linalg.inv(Z.T @ Z)
    coef = inverse @ Z.T @ dx[t]
    return coef[0] / (sum((dx[t] - Z @ coef) ** 2) / (len(t) - len(coef)) * inverse[0, 0]) ** power


def seasonal_acf_by_fft(phi, theta, Phi, Theta, s, max_lag):
    z = np.exp(2j * np.pi * np.arange(2**14) / 2**14)
    a, b, c, d = (polynomial.polyval(z**k, np.r_[1, v]) for v, k in [(theta, 1), (Theta, s), (-phi, 1), (-Phi, s)])
    gamma = np.fft.ifft(abs(a * b / (c * d)) ** 2).real
    return gamma[: max_lag + 1] / gamma[0]


def airline_by_lists(x, theta, Theta, s, steps, late=0, cross=1):
    x, n, w = list(x), len(x), [0] * (len(x) + steps)
    for t in range(s + 1 + late, n + steps):
        noise = theta * w[t - 1] + Theta * w[t - s] + cross * theta * Theta * w[t - s - 1]
        guess = x[t - 1] + x[t - s] - x[t - s - 1] + noise
        if t < n:
            w[t] = x[t] - guess
        else:
            x.append(guess)
    return x[n:]


def holt_by_matrices(x, alpha, beta, steps, first=2):
    state = np.array([x[1], x[1] - x[0]])
    for value in x[first:]:
        state = [[1, 1], [0, 1]] @ state + np.array([alpha, alpha * beta]) * (value - state.sum())
    return [state @ [1, m + 1] for m in range(steps)]


def holt_winters_by_remainders(x, weights, a, b, seasons, steps, ahead=0, store=True):
    (alpha, beta, gamma), c, s = weights, list(seasons), len(seasons)
    for t, value in enumerate(x):
        error = value / c[t % s] - a - b
        a, b = a + b + alpha * error, b + alpha * beta * error
        if store:
            c[t % s] += gamma * (value / a - c[t % s])
    return [(a + m * b) * c[(len(x) + m - 1 + ahead) % s] for m in range(1, steps + 1)]


def grid_by_logs(x, mus, thetas, power=lambda n: -n / 2):
    S = [[sum(lfilter([1], [1, theta], x - mu) ** 2) for mu in mus] for theta in thetas]
    weights = np.exp(power(len(x)) * np.log(S / np.min(S)))
    return pd.DataFrame(weights / weights.sum(), thetas, mus)


def trend_by_differences(x, tau, sigma):
    D = np.diff(np.eye(len(x)), 2, axis=0)
    return np.linalg.solve(np.eye(len(x)) + (sigma / tau) ** 2 * D.T @ D, x)


def marginal_by_scipy(x, tau, sigma, lag1=-4):
    C = toeplitz([tau**2 + 6 * sigma**2, lag1 * sigma**2, sigma**2] + [0] * (len(x) - 5))
    variances, axes = np.linalg.eigh(C)
    return norm.logpdf(np.diff(x, 2) @ axes, scale=np.sqrt(variances)).sum()


def trend_by_statsmodels(x, tau, sigma):
    from statsmodels.tsa.filters.hp_filter import hpfilter

    return hpfilter(x, (sigma / tau) ** 2)[1]


RIGHT = [
    ("arima_psi", psi_by_filter),
    ("integrate_forecasts", integrate_by_recursion),
    ("dickey_fuller_statistic", dickey_fuller_by_inverse),
    ("multiplicative_acf", seasonal_acf_by_fft),
    ("airline_forecast", airline_by_lists),
    ("holt_forecasts", holt_by_matrices),
    ("holt_winters_forecasts", holt_winters_by_remainders),
    ("grid_posterior", grid_by_logs),
    ("spline_posterior_mean", trend_by_differences),
    ("spline_log_marginal", marginal_by_scipy),
]

WRONG = [
    ("arima_mse", lambda phi, d, theta, s2, m: s2 * psi_by_filter(phi, d, theta, m - 1) ** 2, "running totals"),
    ("dickey_fuller_statistic", partial(dickey_fuller_by_inverse, short=1), "one short"),
    ("dickey_fuller_statistic", partial(dickey_fuller_by_inverse, power=1), "square root"),
    ("airline_forecast", partial(airline_by_lists, late=-1), "x[-1], the last value"),
    ("airline_forecast", partial(airline_by_lists, late=1), "one step late"),
    ("airline_forecast", partial(airline_by_lists, cross=-1), "wrong sign"),
    ("holt_forecasts", partial(holt_by_matrices, first=3), "x₃ is x[2]"),
    ("holt_winters_forecasts", partial(holt_winters_by_remainders, ahead=1), "the step after it"),
    ("holt_winters_forecasts", partial(holt_winters_by_remainders, store=False), "Store each new factor"),
    ("grid_posterior", partial(grid_by_logs, power=lambda n: -(n // 2)), "rounds down"),
    ("spline_log_marginal", partial(marginal_by_scipy, lag1=4), "plus sign"),
    ("spline_posterior_mean", trend_by_statsmodels, "hands the work to hpfilter"),
    ("ma1_squares", lambda x, mu, theta: sum(ARMA(theta=[theta], mean=mu).residuals(x) ** 2), "hands the work"),
]
