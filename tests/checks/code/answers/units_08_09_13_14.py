"""Answers to assignments 08, 09, 13 and 14: ARMA estimation, model selection, VAR and cointegration."""

from functools import partial

import numpy as np
import pandas as pd
from scipy import linalg, optimize, signal, stats
from statsmodels.tsa.api import VAR
from statsmodels.tsa.innovations.arma_innovations import arma_innovations
from statsmodels.tsa.stattools import coint

from stad57 import acf, durbin_levinson, regress


def profile_by_loop(x, phi, theta, r_first=False):
    r, guess, squares, logs = (1 + 2 * phi * theta + theta**2) / (1 - phi**2), 0, 0, 0
    for value in x:
        error, next_r = value - guess, 1 + theta**2 * (1 - 1 / r)
        squares, logs = squares + error**2 / r, logs + np.log(r)
        guess, r = phi * value + theta * error / (next_r if r_first else r), next_r
    return -len(x) / 2 * (np.log(2 * np.pi * squares / len(x)) + 1) - logs / 2, squares / len(x)


def peak_by_simplex(x):
    x = x - x.mean()
    search = optimize.minimize(lambda c: -profile_by_loop(x, *np.tanh(c))[0], [0.2, 0.2], method="Nelder-Mead")
    return *np.tanh(search.x), profile_by_loop(x, *np.tanh(search.x))[1]


def loglik_unreversed(x, gamma):
    pred = durbin_levinson(gamma)
    return sum(stats.norm(np.dot(pred.coef[t], x[:t]), pred.mse[t] ** 0.5).logpdf(x[t]) for t in range(len(x)))


def step_with_w_first(x, theta):
    w = signal.lfilter([1], [1, theta], x)
    z = signal.lfilter([1], [1, theta], w)
    return theta + z @ w / (z @ z)


def scores(logliks, n, criterion):
    k = np.add.outer(*map(np.arange, logliks.shape)) + 2
    return k * {"aic": 2, "aicc": 2 * n / (n - k - 1), "bic": np.log(n)}[criterion] - 2 * logliks


def order_by_min(*case):
    return min((score, order) for order, score in np.ndenumerate(scores(*case)))[1]


def whiten(x, phi, mean, sigma2):
    covariance = linalg.toeplitz(phi ** np.arange(len(x))) * sigma2 / (1 - phi**2)
    return np.linalg.solve(np.linalg.cholesky(covariance), x - mean)


def portmanteau(x, lags, fitdf, missed=0, spent=0):
    n, rho = len(x), acf(x, lags)
    Q = n * (n + 2) * sum(rho[h] ** 2 / (n - h) for h in range(1, lags + 1 - missed))
    return Q, stats.chi2.sf(Q, lags - fitdf - spent)


def ccf_by_fft(x, y, m):
    return signal.correlate(stats.zscore(x), stats.zscore(y), method="fft")[len(x) - 1 - m : len(x) + m] / len(x)


def ccf_wrapping(x, y, m):
    x, y, n = stats.zscore(x), stats.zscore(y), len(x)
    return [sum(x[t + h] * y[t] for t in range(n) if t + h < n) / n for h in range(-m, m + 1)]


def var_by_shifts(x, p):
    Z = pd.concat([pd.DataFrame(x).shift(j) for j in range(1, p + 1)], axis=1).assign(one=1).dropna().to_numpy()
    coef = np.linalg.inv(Z.T @ Z) @ Z.T @ x[p:]
    return np.split(coef[:-1].T, p, axis=1), coef[-1], np.cov((x[p:] - Z @ coef).T, ddof=Z.shape[1])


def eigenvalues(phi):
    p, k, _ = phi.shape
    return np.linalg.eigvals(np.vstack([np.hstack(phi), np.eye(k * (p - 1), k * p)]))


def engle_granger_by_shifts(y, x, lags, intercept=False, delay=1):
    u = regress(y, x).residuals
    table = pd.concat([u.diff(), u.shift(delay), *(u.diff().shift(j + 1) for j in range(lags))], axis=1).dropna()
    return regress(table.to_numpy()[:, 0], table.to_numpy()[:, 1:], intercept=intercept).t.iloc[0]


def loglik_by_eigenvalues(x, gamma):
    variances, axes = linalg.eigh(linalg.toeplitz(gamma))
    return stats.norm.logpdf(x @ axes, scale=np.sqrt(variances)).sum()


RIGHT = [
    ("exact_loglik", loglik_by_eigenvalues),
    ("arma11_mle", peak_by_simplex),
    ("choose_order", lambda *case: pd.DataFrame(scores(*case)).stack().idxmin()),
    ("standardise_ar1", whiten),
    ("sample_ccf", ccf_by_fft),
    ("var_least_squares", var_by_shifts),
    ("engle_granger_statistic", engle_granger_by_shifts),
    ("cointegration_rank", lambda phi: len(phi[0]) - np.isclose(eigenvalues(phi), 1).sum()),
]

WRONG = [
    ("gauss_newton_step", step_with_w_first, "update z before"),
    ("exact_loglik", loglik_unreversed, "reverse the past"),
    ("arma11_profile", partial(profile_by_loop, r_first=True), "before you update r"),
    ("arma11_profile", lambda x, phi, theta: arma_innovations(x, [phi], [theta]), "hands the work"),
    ("choose_order", order_by_min, "this fit failed"),
    ("ljung_box_test", partial(portmanteau, missed=1), "stops at lag H − 1"),
    ("ljung_box_test", partial(portmanteau, spent=1), "The mean does not count"),
    ("sample_ccf", ccf_wrapping, "counts from the end"),
    ("var_is_stable", lambda phi: abs(max(eigenvalues(phi))) < 1, "every modulus first"),
    ("granger_f", lambda y, x, p: VAR(np.c_[y, x]).fit(p).test_causality(0, 1).test_statistic, "hands the work"),
    ("engle_granger_statistic", partial(engle_granger_by_shifts, intercept=True), "pass intercept=False"),
    ("engle_granger_statistic", partial(engle_granger_by_shifts, delay=0), "level before the change"),
    ("engle_granger_statistic", lambda y, x, lags: coint(y, x, maxlag=lags, autolag=None)[0], "hands the work"),
]
