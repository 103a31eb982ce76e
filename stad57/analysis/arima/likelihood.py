"""The Gaussian likelihood of an ARIMA model, conditional or exact, written as a sum of squares (lecture 08).

For given φ and θ, the best constant and regression coefficients β come from least squares on whitened columns, and the
best σ² is a mean square. They are profiled out, which leaves a surface over the ARMA coefficients alone: a height and
a slope at each point.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import inf, log, pi, tanh
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dposv, dtbtrs

from ...core.arguments import Array, require_variation
from ...data.as_series import as_series
from ...theory.arma import ARMA
from ...theory.covariance import constant_band, covariance_band, factorise, remove_ar, whiten
from .missing_values import Gaps
from .orders import Orders, as_method
from .side_by_side import MOST_CELLS, lagged, whiten_each
from .unit_circle import from_partials, invertible, is_invertible, is_stable, to_partials

FINE_STEP, WIDE_STEP = 1e-7, 5e-5  # for forward differences, and for central ones
RIDGE = 1e-13  # settles β where no residual depends on it, as for a pulse among the values that CSS takes as given
NO_TIMES = np.zeros(0, dtype=np.intp)


@dataclass(frozen=True, eq=False)
class Differenced:
    """A series made ready, once and for all, to be judged under many sets of coefficients."""

    orders: Orders
    columns: list[Array]  # ∇ᵈ∇ₛᴰ of (x − centre × trend)/scale, then of any trend and regressors
    centre: Any  # a rough value of the constant, or with regressors an array that is a rough β
    scale: float
    n: int  # the observations, less those that differencing uses up
    gaps: Gaps | None
    spoilt: NDArray[np.bool_]  # the differences that involve a missing value
    basis: Array | None = None  # with regressors, `columns` holds the design matrix times this

    @cached_property
    def lags(self) -> Array | None:
        """The columns at each AR lag, if the series is whole and short enough to go `side_by_side`."""
        orders, n = self.orders, len(self.spoilt)
        reach = max(orders.given, orders.q + orders.period * orders.Q) + 1
        suits = not (self.gaps or orders.regressors) and reach <= min(n, 8) and n * reach * orders.count <= MOST_CELLS
        return lagged(self.columns, orders.given) if suits and orders.count > 2 else None

    def remainder(self, beta: Any) -> Array:
        """The first column, less the others times β."""
        if self.basis is None:
            return self.columns[0] - beta * self.columns[-1]
        return self.columns[0] - np.ravel(beta) @ self.columns[1:]

    def correction(self, profile: Profile) -> Any:
        """What must be added to `centre` to give the best β, in the data's units."""
        return self.scale * (profile.beta if self.basis is None else self.basis.dot(np.ravel(profile.beta)))

    def known_covariance(self, profile: Profile) -> Any:
        """The covariance that the best β would have, in the data's units, were the ARMA coefficients known."""
        sigma2 = self.scale**2 * profile.sigma2
        if self.basis is None:
            return sigma2 / profile.weight
        return sigma2 * self.basis @ np.linalg.solve(np.atleast_2d(profile.weight), self.basis.T)


def differenced(x: Array, orders: Orders) -> Differenced:
    """Take out a rough mean or drift and the units, so that neither can cost the search any digits. Then difference."""
    seen, trend, level = ~np.isnan(x), orders.trend(len(x)), float(np.nanmean(x))
    centre = level if orders.constant else 0.0
    if orders.constant and orders.lost:
        time = trend[seen] - trend[seen].mean()
        centre = float(time @ (x[seen] - level) / (time @ time))
    rest = x - centre * trend
    rest -= np.nanmean(rest) if orders.lost else 0
    scale = float(np.nanmax(np.abs(rest))) or 1.0
    # Any stand-in for a gap gives the same likelihood, and a close one gives it with the least rounding.
    filled = np.interp(np.arange(len(x)), np.flatnonzero(seen), rest[seen] / scale)
    columns = [np.convolve(column, orders.differencing, "valid") for column in [filled, trend][: 1 + orders.constant]]
    gaps = None if seen.all() else Gaps(~seen, orders.differencing)
    spoilt = np.convolve(~seen, orders.differencing != 0, "valid")
    return Differenced(orders, columns, centre, scale, int(seen.sum()) - orders.lost, gaps, spoilt)


class Profile(NamedTuple):
    """The likelihood at one set of ARMA coefficients, with β and σ² at their best values."""

    loglik: float  # −½[n log(2πσ̂²) + n + Σ log rₜ]
    sigma2: float
    errors: Array  # one-step errors, each divided by √rₜ, where σ²rₜ is its variance
    log_det: float  # Σ log rₜ
    beta: Any  # a number for one column of trend or regressor, and an array for several
    weight: Any  # σ² times its inverse is the covariance of β, were the coefficients known


def _profile(n: int, whitened: Array, log_det: float, terms: int) -> Profile:
    """Regress the whitened series on any whitened trend and regressors, and add up the squares of what is left."""
    errors, beta, weight = whitened[:, 0], 0.0, 1.0
    if whitened.shape[1] > 2:
        design = whitened[:, 1:]
        weight = design.T.dot(design) + RIDGE * np.eye(design.shape[1])
        beta = dposv(weight, errors.dot(design))[1]
        errors = errors - design.dot(beta)
    elif whitened.shape[1] == 2:
        trend = whitened[:, 1]
        weight = float(trend.dot(trend)) or 1.0
        beta = float(trend.dot(errors)) / weight
        errors = errors - beta * trend
    squares = float(errors.dot(errors))
    if not 0 < squares < inf:
        raise ValueError("The residuals vanish or explode under these coefficients, so no σ² is best.")
    loglik = -(n * (log(2 * pi * squares / terms) + 1) + log_det) / 2
    return Profile(loglik, squares / terms, errors, log_det, beta, weight * n / terms)


@dataclass(frozen=True)
class Conditional:
    """The conditional likelihood. A point on it is the coefficients themselves, which are unconstrained, as in R."""

    series: Differenced
    fenced: bool = False  # whether to refuse a model that is not invertible
    method = "css"

    def of(self, ar: Array, ma: Array) -> Profile:
        """Solve ma(B)w = ar(B)x, with the first p values given, and the noise before them or behind a gap set to 0."""
        if len(ar) > len(self.series.spoilt):
            raise ValueError("The series ends before the conditional residuals begin.")
        z = np.array([np.correlate(column, ar[::-1]) for column in self.series.columns]).T
        hidden = self.hidden(len(ar) - 1)
        if len(hidden):
            z[hidden] = 0
        errors = dtbtrs(_recursion(ma, len(z), hidden), z, "L", "N", "U")[0] if len(ma) > 1 else z
        return _profile(self.series.n, errors, 0.0, len(z) - len(hidden))

    def hidden(self, p: int) -> NDArray[np.intp]:
        """The residuals that cannot be found, since one of the p + 1 values behind them is missing."""
        if not self.series.gaps:
            return NO_TIMES
        return np.flatnonzero(np.convolve(self.series.spoilt, np.ones(p + 1, bool), "valid"))

    def coefficients(self, point: Array) -> Array:
        return point

    point = coefficients

    def profile(self, point: Array) -> Profile:
        if self.fenced and not is_invertible(point, self.series.orders):
            raise ValueError("The model is not invertible.")
        return self.of(*self.series.orders.polynomials(point))

    def slope(self, point: Array, here: Profile) -> tuple[Array, None]:
        """The gradient, with no estimate of the information.

        From ma(B)w = ar(B)x, ma(B)dw = d(ar)x − d(ma)w. One backward pass of the recursion gives every w′dw.
        """
        series, w = self.series, here.errors
        ar, ma = series.orders.polynomials(point)
        hidden = self.hidden(len(ar) - 1)
        back = dtbtrs(_recursion(ma, len(w), hidden), w * (series.n / w.dot(w)), "L", "T", "U")[0]
        back[hidden] = 0
        x = series.remainder(here.beta)
        by_ar, by_ma = -np.correlate(x, back)[::-1], np.correlate(np.concatenate((back, 0 * ma[1:])), w)
        return series.orders.chain_rule(point, by_ar, by_ma), None


def _recursion(ma: Array, n: int, hidden: NDArray[np.intp]) -> Array:
    """The matrix of ma(B), except that a hidden residual owes nothing to the past."""
    band = constant_band(ma, n)
    for h in range(1, len(ma)) if len(hidden) else ():
        band[h, hidden[hidden >= h] - h] = 0
    return band


@dataclass(frozen=True)
class Exact:
    """The exact likelihood. A point holds artanh of each AR partial autocorrelation, so every point is causal.

    The MA coefficients are left free. The likelihood is smooth across the unit circle, so a peak that lies exactly on
    it, as after one difference too many, is reached like any other.
    """

    series: Differenced
    careful: bool = False  # next to an AR unit root, rounding error swamps a fine step
    method = "ml"

    def of(self, ar: Array, ma: Array) -> Profile:
        """The joint density of the differenced series, by one banded Cholesky factorisation (Ansley, 1979)."""
        columns, gaps, n = self.series.columns, self.series.gaps, self.series.n
        z = np.array([remove_ar(ar, column) for column in columns] if len(ar) > 1 else columns).T
        sigma = covariance_band(ar, ma, len(z))
        if gaps:
            z, log_det = gaps.integrate(ar, sigma, z)
            return _profile(n, whiten(factorise(sigma), z), log_det, n)
        factor = factorise(sigma)
        return _profile(n, whiten(factor, z), 2 * float(np.log(factor[0]).sum()), n)

    def coefficients(self, point: Array) -> Array:
        values = point.tolist()
        for part in self.series.orders.parts[::2]:
            if partials := values[part]:
                values[part] = from_partials(map(tanh, partials))
        return np.array(values)

    def point(self, coefficients: Array) -> Array:
        """The point for these coefficients, after pushing the AR roots out of the unit circle if need be."""
        point = invertible(coefficients, self.series.orders)
        for part in self.series.orders.parts[::2]:
            phi = coefficients[part]
            while (partials := to_partials(phi.tolist())) is None:
                phi = phi * 0.97 ** np.arange(1, len(phi) + 1)
            point[part] = np.arctanh(partials)
        return point

    def profile(self, point: Array) -> Profile:
        return self.of(*self.series.orders.polynomials(self.coefficients(point)))

    def slope(self, point: Array, here: Profile) -> tuple[Array, Array]:
        """The gradient, and the Gauss–Newton estimate of the information.

        The log-likelihood is −(n/2) log Σeₜ² once the errors are multiplied by (Πrₜ)^(1/2n).
        """
        axes = np.eye(len(point))

        def errors(steps: Array) -> Array:
            nearby, log_dets = self._errors_at(point + steps)
            return nearby * np.exp((log_dets - here.log_det) / (2 * self.series.n))[:, None]

        if self.careful:
            jacobian = (errors(WIDE_STEP * axes) - errors(-WIDE_STEP * axes)) / (2 * WIDE_STEP)
        else:
            jacobian = (errors(FINE_STEP * axes) - here.errors) / FINE_STEP
        return jacobian @ here.errors / -here.sigma2, jacobian @ jacobian.T / here.sigma2

    def _errors_at(self, points: Array) -> tuple[Array, Array]:
        """The `errors` and `log_det` of the profile at each point."""
        if self.series.lags is None:
            profiles = [self.profile(point) for point in points]
            return np.array([one.errors for one in profiles]), np.array([one.log_det for one in profiles])
        ar, ma = zip(*(self.series.orders.polynomials(self.coefficients(point)) for point in points), strict=True)
        (errors, *trends), log_dets = whiten_each(np.array(ar), np.array(ma), self.series.lags)
        for trend in trends:
            errors -= (np.vecdot(trend, errors) / np.vecdot(trend, trend))[:, None] * trend
        return errors, log_dets


Likelihood = Conditional | Exact


def arma_loglik(x: Any, model: ARMA, method: str = "ml") -> float:
    """The log-likelihood of a model's coefficients and mean, with σ² at its best value for them.

    log L = −½[n log(2πσ̂²) + n + Σ log rₜ], where σ²rₜ is the variance of the one-step error eₜ and σ̂² = Σ(eₜ²/rₜ)/n.

    x: the series. Gaps (NaN) are allowed.
    model: an `ARMA`. Its `sigma2` is not used.
    method: "ml" (or "mle") is exact. "css" takes the conditional residuals for eₜ, and every rₜ as 1.

    Returns a number. It is −∞ where there is no likelihood, as for "ml" and a model that is not causal, so a surface
    can be drawn over any grid. In R: `arima(x, order, fixed=c(phi, theta, mean), transform.pars=FALSE)$loglik`.

    >>> round(arma_loglik([1.0, 2.0, 0.5, -1.0], ARMA(phi=[0.5])), 4)
    -6.1894
    """
    if not isinstance(model, ARMA):
        raise ValueError("arma_loglik takes the series and then a model, such as ARMA(phi=[0.5]) or fit.model.")
    ar, ma, exact = model.ar_polynomial, model.ma_polynomial, as_method(method) == "ml"
    values = as_series(x, at_least=2 if exact else len(ar) + 1, gaps=True)
    require_variation(values, "its likelihood")
    series = differenced(values - model.mean, Orders())
    if exact and not (is_stable(model.phi) and is_stable(model.Phi)):
        return -inf
    try:
        with np.errstate(all="ignore"):
            return (Exact if exact else Conditional)(series).of(ar, ma).loglik - series.n * log(series.scale)
    except ValueError:
        return -inf
