"""The Gaussian likelihood of an ARIMA model, exact or conditional, written as a sum of squares.

For given φ and θ, the best constant is a regression coefficient and the best σ² is a mean square. Both are profiled
out, so the search is over the ARMA coefficients alone.
"""

from math import exp, log, pi
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg.lapack import dtbtrs

from ..theory.arma import ARMA
from ..theory.covariance import cholesky_band, remove_ar, whiten
from ..theory.inputs import Array, as_choice, as_series
from .gaps import Gaps
from .orders import Orders


class Profile(NamedTuple):
    """The likelihood at one set of ARMA coefficients, with the constant and σ² at their best values."""

    errors: Array  # one-step errors, scaled to have variance σ²
    log_det: float  # Σ log rₜ, where σ²rₜ is the variance of an error before scaling
    terms: int  # how many errors are free to vary
    constant: float = 0.0
    weight: float = 1.0  # σ²/weight is the variance of the constant, were the coefficients known

    @property
    def sigma2(self) -> float:
        return float(self.errors @ self.errors) / self.terms

    @property
    def scaled(self) -> Array:
        """The vector whose sum of squares is least where the likelihood is greatest."""
        return self.errors * exp(self.log_det / (2 * self.terms))

    def loglik(self, n: int) -> float:
        """−½[n log(2πσ̂²) + n + Σ log rₜ]."""
        return -(n * (log(2 * pi * self.sigma2) + 1) + self.log_det) / 2


def _regress(columns: Array, log_det: float, terms: int) -> Profile:
    """Remove from the whitened series its regression on the whitened trend, if there is one."""
    if columns.shape[1] == 1:
        return Profile(columns[:, 0], log_det, terms)
    series, trend = columns.T
    weight = float(trend @ trend) or 1.0
    constant = float(trend @ series) / weight
    return Profile(series - constant * trend, log_det, terms, constant, weight)


def _convolve(poly: Array, x: Array) -> Array:
    """poly(B)xₜ where every term is known. A gap spoils only the values that use it."""
    missing = np.isnan(x)
    if not missing.any():
        return np.convolve(x, poly, "valid")
    spoilt = np.convolve(missing, poly != 0, "valid")
    return np.where(spoilt, np.nan, np.convolve(np.where(missing, 0, x), poly, "valid"))


class Likelihood:
    """One series, differenced once and for all, to be judged under many sets of coefficients."""

    def __init__(self, x: Array, orders: Orders) -> None:
        self.orders = orders
        missing = np.isnan(x)
        columns = [x, orders.trend(len(x))] if orders.constant else [x]
        self.differenced = [_convolve(orders.differencing, column) for column in columns]
        self.n = len(x) - int(missing.sum()) - orders.lost
        self.gaps = Gaps(missing, orders.differencing) if missing.any() else None
        self.filled = self.differenced
        if self.gaps:
            # Any stand-in gives the same likelihood, and a close one gives it with the least rounding.
            time = np.arange(len(x))
            self.filled = [np.convolve(np.interp(time, time[~missing], x[~missing]), orders.differencing, "valid")]
            self.filled += self.differenced[1:]

    def exact(self, ar: Array, ma: Array) -> Profile:
        """The joint density of the differenced series, by one banded Cholesky factorisation (Ansley, 1979)."""
        z = np.array([remove_ar(ar, column) for column in self.filled]).T
        factor = cholesky_band(ar, ma, len(z))
        if self.gaps:
            z, log_det = self.gaps.integrate(ar, ma, z)
        else:
            log_det = 2 * float(np.log(factor[0]).sum())
        return _regress(whiten(factor, z), log_det, self.n)

    def conditional(self, ar: Array, ma: Array) -> Profile:
        """Take the first p values as given and the noise before them as 0. So is any noise that a gap hides."""
        z = np.array([_convolve(ar, column) for column in self.differenced]).T
        band = np.empty((len(ma), len(z)), order="F")
        band[:] = ma[:, None]
        hidden = np.flatnonzero(np.isnan(z[:, 0])) if self.gaps else ()
        if len(hidden):
            z[hidden] = 0
            for h in range(1, len(ma)):
                band[h, hidden[hidden >= h] - h] = 0
        return _regress(dtbtrs(band, z, uplo="L", diag="U")[0], 0.0, len(z) - len(hidden))


def arma_loglik(x: Any, model: ARMA, method: str = "ml") -> float:
    """The log-likelihood of the model's coefficients and mean, with σ² at its best value for them.

    `model.sigma2` is not used. "ml" is exact, and is −∞ for a model that is not causal, so a surface can be drawn
    over any grid. "css" is −(n/2)[log(2πσ̂²) + 1], where σ̂² is the mean square of the conditional residuals.

    >>> round(arma_loglik([1.0, 2.0, 0.5, -1.0], ARMA(phi=[0.5])), 4)
    -6.3652
    """
    ar, ma = model.ar_polynomial, model.ma_polynomial
    exact = as_choice(method, "method", "ml", "css") == "ml"
    likelihood = Likelihood(as_series(x, at_least=1 if exact else len(ar), gaps=True) - model.mean, Orders())
    if exact and not (is_stable(model.phi) and is_stable(model.Phi)):
        return -np.inf
    with np.errstate(all="ignore"):
        profile = likelihood.exact(ar, ma) if exact else likelihood.conditional(ar, ma)
        if not profile.terms or profile.sigma2 == 0:
            raise ValueError("The model leaves no error in this series, so its likelihood has no maximum over σ².")
        return profile.loglik(likelihood.n) if np.isfinite(profile.sigma2) else -np.inf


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


def is_stable(phi: Any) -> bool:
    """Whether 1 − φ₁z − … has every root outside the unit circle, found without the roots."""
    return to_partials(phi) is not None
