"""One-step predictions of an ARIMA series with gaps, by the Kalman filter. It runs once, after the fit."""

import numpy as np
from scipy.linalg import toeplitz

from ...core.arguments import Array
from ...theory.covariance import autocovariance
from ...theory.polynomials import power_series
from .gaps import anchors


def _state_space(ar: Array, ma: Array, differencing: Array) -> tuple[Array, Array, Array, Array]:
    """Xₜ = z′aₜ and aₜ₊₁ = Taₜ + RWₜ₊₁. Returns z, T, RR′ and the covariance of the stationary part of a₁.

    The state holds the last d + sD values of X, then the present difference and its forecasts 1, 2, … steps ahead.
    """
    lost, size = len(differencing) - 1, max(len(ar) - 1, len(ma))
    z = np.concatenate([-differencing[1:], np.eye(size)[0]])
    transition = np.zeros((lost + size, lost + size))
    transition[:lost] = np.vstack([z, np.eye(lost, lost + size)])[:lost]
    transition[lost:, lost:] = np.eye(size, k=1)
    transition[-1, lost + size + 1 - len(ar) :] = -ar[:0:-1]
    psi = power_series(ma, ar, size - 1)
    unseen = toeplitz(np.append(0, psi[:-1]), np.zeros(size))  # the effect of later noise on each forecast's target
    start = toeplitz(autocovariance(ar, ma, size - 1)) - unseen @ unseen.T
    return z, transition, np.pad(np.outer(psi, psi), (lost, 0)), np.pad(start, (lost, 0))


def one_step_predictions(x: Array, ar: Array, ma: Array, differencing: Array) -> tuple[Array, Array]:
    """The prediction of each value, observed or not, from those observed before it, and its variance over σ².

    What differencing removes starts with infinite variance, which is carried apart as `vague` (Koopman, 1997).
    The observations that pin it down cannot be predicted, and get a variance of NaN.
    """
    z, transition, noise, cov = _state_space(ar, ma, differencing)
    pending = anchors(np.isnan(x), differencing)[0]
    state, vague = np.zeros(len(z)), np.diag(1.0 * (np.arange(len(z)) < len(pending)))
    mean, variance = np.empty((2, len(x)))
    for t, value in enumerate(x.tolist()):
        link = cov.dot(z)
        mean[t], variance[t] = z.dot(state), z.dot(link)
        if pending and t == pending[0]:
            gain = vague @ z / (z @ vague @ z)
            keep = np.eye(len(z)) - np.outer(gain, z)
            state, cov, vague = state + gain * (value - mean[t]), keep @ cov @ keep.T, keep @ vague @ keep.T
            variance[t] = np.nan
            del pending[0]
        elif value == value:
            gain = link / variance[t]
            state, cov = state + gain * (value - mean[t]), cov - gain[:, None] * link
        state, cov = transition.dot(state), transition.dot(cov).dot(transition.T) + noise
        if pending:
            vague = transition @ vague @ transition.T
    return mean, variance
