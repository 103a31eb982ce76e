"""The Gaussian likelihood of an ARIMA model, exact or conditional, written as a sum of squares.

For given φ and θ, the best constant is a regression coefficient and the best σ² is a mean square. Both are profiled
out, so the search is over the ARMA coefficients alone.
"""

from copy import copy
from dataclasses import replace
from math import inf, log, pi
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dtbtrs

from ...core.arguments import Array, as_choice, require_variation
from ...data.as_series import as_series
from ...theory.arma import ARMA
from ...theory.covariance import constant_band, covariance_band, factorise, remove_ar, whiten
from .gaps import Gaps
from .orders import Orders

NO_TIMES = np.zeros(0, dtype=np.intp)
NO_ERROR = "The model leaves no error in this series, so its likelihood has no maximum over σ²."


class Profile(NamedTuple):
    """The likelihood at one set of ARMA coefficients, with the constant and σ² at their best values."""

    loglik: float  # −½[n log(2πσ̂²) + n + Σ log rₜ]
    sigma2: float
    errors: Array  # one-step errors, each divided by √rₜ, where σ²rₜ is its variance
    log_det: float  # Σ log rₜ
    constant: float
    weight: float  # σ²/weight is the variance of the constant, were the coefficients known


class Likelihood:
    """One series, differenced once and for all, to be judged under many sets of coefficients."""

    def __init__(self, x: Array, orders: Orders) -> None:
        self.orders = orders
        missing, time = np.isnan(x), np.arange(len(x))
        self.n = len(x) - int(missing.sum()) - orders.lost
        self.gaps = Gaps(missing, orders.differencing) if missing.any() else None
        # Any stand-in for a gap gives the same likelihood, and a close one gives it with the least rounding.
        filled = np.interp(time, time[~missing], x[~missing]) if self.gaps else x
        columns = [filled, orders.trend(len(x))] if orders.constant else [filled]
        self.columns = [np.convolve(column, orders.differencing, "valid") for column in columns]
        self.spoilt = np.convolve(missing, orders.differencing != 0, "valid")

    def without_gaps(self) -> "Likelihood":
        """The likelihood with straight lines drawn across the gaps, which is good enough for finding a start."""
        bridged = copy(self)
        bridged.gaps = None
        return bridged

    def with_terms(self, p: int, q: int) -> "Likelihood":
        """The likelihood of the same differenced series under a model with another p and q."""
        other = copy(self)
        other.orders = replace(self.orders, p=p, q=q)
        return other

    def _profile(self, whitened: Array, log_det: float, terms: int) -> Profile:
        """Regress the whitened series on the whitened trend, if there is one."""
        errors, constant, weight = whitened[:, 0], 0.0, 1.0
        if self.orders.constant:
            trend = whitened[:, 1]
            weight = float(trend.dot(trend)) or 1.0
            constant = float(trend.dot(errors)) / weight
            errors = errors - constant * trend
        squares = float(errors.dot(errors))
        if not 0 < squares < inf:
            raise ValueError(NO_ERROR if squares == 0 else "The residuals explode under these coefficients.")
        loglik = -(self.n * (log(2 * pi * squares / terms) + 1) + log_det) / 2
        return Profile(loglik, squares / terms, errors, log_det, constant, weight * self.n / terms)

    def exact(self, ar: Array, ma: Array) -> Profile:
        """The joint density of the differenced series, by one banded Cholesky factorisation (Ansley, 1979)."""
        z = np.array([remove_ar(ar, column) for column in self.columns] if len(ar) > 1 else self.columns).T
        sigma = covariance_band(ar, ma, len(z))
        if self.gaps:
            z, log_det = self.gaps.integrate(ar, sigma, z)
            return self._profile(whiten(factorise(sigma), z), log_det, self.n)
        factor = factorise(sigma)
        return self._profile(whiten(factor, z), 2 * float(np.log(factor[0]).sum()), self.n)

    def hidden(self, p: int) -> NDArray[np.intp]:
        """The conditional residuals that cannot be found, since one of the p + 1 values behind them is missing."""
        return np.flatnonzero(np.convolve(self.spoilt, np.ones(p + 1, bool), "valid")) if self.gaps else NO_TIMES

    @property
    def conditional_terms(self) -> int:
        """How many conditional residuals there are."""
        return len(self.spoilt) - self.orders.given - len(self.hidden(self.orders.given))

    def _recursion(self, ma: Array, n: int, hidden: NDArray[np.intp]) -> Array:
        """The matrix of ma(B), except that a hidden residual owes nothing to the past."""
        band = constant_band(ma, n)
        for h in range(1, len(ma)) if len(hidden) else ():
            band[h, hidden[hidden >= h] - h] = 0
        return band

    def conditional(self, ar: Array, ma: Array) -> Profile:
        """Take the first p values as given and the noise before them as 0. So is any noise that a gap hides."""
        if len(ar) > len(self.columns[0]):
            raise ValueError("The series ends before the conditional residuals begin.")
        z = np.array([np.correlate(column, ar[::-1]) for column in self.columns]).T
        hidden = self.hidden(len(ar) - 1)
        if len(hidden):
            z[hidden] = 0
        errors = dtbtrs(self._recursion(ma, len(z), hidden), z, "L", "N", "U")[0] if len(ma) > 1 else z
        return self._profile(errors, 0.0, len(z) - len(hidden))

    def conditional_slopes(self, p: int, ma: Array, profile: Profile) -> tuple[Array, Array]:
        """The derivatives of the conditional log-likelihood by the terms of the AR and MA polynomials.

        From ma(B)w = ar(B)x, ma(B)dw = d(ar)x − d(ma)w. One backward pass of the recursion gives every w′dw.
        """
        w, hidden = profile.errors, self.hidden(p)
        back = dtbtrs(self._recursion(ma, len(w), hidden), w * (self.n / w.dot(w)), "L", "T", "U")[0]
        back[hidden] = 0
        x = self.columns[0] - profile.constant * self.columns[-1]
        return -np.correlate(x, back)[::-1], np.correlate(np.concatenate((back, 0 * ma[1:])), w)


def arma_loglik(x: Any, model: ARMA, method: str = "ml") -> float:
    """The log-likelihood of the model's coefficients and mean, with σ² at its best value for them.

    `model.sigma2` is not used. "ml" is exact, and is −∞ for a model that is not causal, so a surface can be drawn
    over any grid. "css" is −(n/2)[log(2πσ̂²) + 1], where σ̂² is the mean square of the conditional residuals.

    >>> round(arma_loglik([1.0, 2.0, 0.5, -1.0], ARMA(phi=[0.5])), 4)
    -6.1894
    """
    if not isinstance(model, ARMA):
        raise ValueError("arma_loglik takes the series and then a model, such as ARMA(phi=[0.5]) or fit.model.")
    ar, ma = model.ar_polynomial, model.ma_polynomial
    exact = as_choice(method, "method", "ml", "css") == "ml"
    values = as_series(x, at_least=2 if exact else len(ar) + 1, gaps=True)
    require_variation(values, "its likelihood")
    likelihood = Likelihood(values - model.mean, Orders())
    if exact and not (is_stable(model.phi) and is_stable(model.Phi)):
        return -inf
    try:
        with np.errstate(all="ignore"):
            return (likelihood.exact if exact else likelihood.conditional)(ar, ma).loglik
    except ValueError:
        return -inf


def from_partials(partials: Any) -> list[float]:
    """The AR coefficients that have these partial autocorrelations. Any in (−1, 1) give a causal model.

    >>> from_partials([0.5, 0.5])
    [0.25, 0.5]
    """
    phi: list[float] = []
    for last in partials:
        phi = [a - last * b for a, b in zip(phi, reversed(phi), strict=True)] + [last]
    return phi


def to_partials(phi: Any) -> list[float] | None:
    """The inverse of `from_partials`, or None if the model is not causal."""
    phi, partials = list(phi), []
    while phi:
        last = phi.pop()
        if not abs(last) < 1:
            return None
        phi = [(a + last * b) / (1 - last * last) for a, b in zip(phi, reversed(phi), strict=True)]
        partials.append(last)
    return partials[::-1]


def is_stable(phi: Any, radius: float = 1.0) -> bool:
    """Whether every root of 1 − φ₁z − … has modulus above `radius`, decided without finding the roots."""
    return to_partials(a * radius**j for j, a in enumerate(phi, 1)) is not None
