"""The Gaussian likelihood of an ARIMA model, conditional or exact, written as a sum of squares (lecture 08).

For given φ and θ, the best constant and regression coefficients β come from least squares on whitened columns, and the
best σ² is a mean square. They are profiled out, which leaves a surface over the ARMA coefficients alone: a height and
a slope at each point.

Slopes and curvatures need many nearby points. On a short series NumPy's cost per call outweighs the arithmetic, so
those go through the same code together, as a stack with one model in each row.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from math import inf, log, pi
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.linalg.lapack import dtbtrs

from ...core.arguments import Array, require_variation
from ...data.as_series import as_series
from ...theory.arma import ARMA
from ...theory.covariance import covariance_band, factorise
from .missing_values import Gaps
from .orders import Orders, as_method
from .unit_circle import from_partials, invertible, is_invertible, is_stable, to_partials

FINE_STEP, WIDE_STEP = 1e-7, 5e-5  # for forward differences, and for central ones
RIDGE = 1e-13  # settles β where no residual depends on it, as for a pulse among the values that CSS takes as given
MOST_CELLS = 50_000  # in a stack of models: beyond this the arithmetic is the cost, and a taller one only takes memory
NO_TIMES = np.zeros(0, dtype=np.intp)

Slope = Callable[[], tuple[Array, Array | None]]  # when called: the gradient, and any estimate of the information


@dataclass(frozen=True, eq=False)
class Differenced:
    """A series made ready, once and for all, to be judged under many sets of coefficients."""

    orders: Orders
    columns: Array  # its rows are ∇ᵈ∇ₛᴰ of (x − centre × trend)/scale, then of any trend and regressors
    centre: Any  # a rough value of the constant, or with regressors an array that is a rough β
    scale: float
    n: int  # the observations, less those that differencing uses up
    gaps: Gaps | None
    spoilt: NDArray[np.bool_]  # the differences that involve a missing value
    basis: Array  # `columns` holds the design matrix times this

    def filtered(self, ar: Array) -> Array:
        """ar(B) of each column, from time p + 1 on. A stack of models gives an array indexed [column, model, time]."""
        if self._lags is not None:
            return ar @ self._lags
        z = [[np.convolve(column, one, "valid") for one in np.atleast_2d(ar)] for column in self.columns]
        return np.array(z).reshape(len(z), *ar.shape[:-1], -1)

    @cached_property
    def _lags(self) -> Array | None:
        """The columns at lags 0 to p, unless they would take much room."""
        p, n = self.orders.given, len(self.spoilt)
        if n > p and (p + 1) * self.columns.size > MOST_CELLS:
            return None
        return self.columns.take(np.arange(p, n) - np.arange(p + 1)[:, None], axis=1)

    @cached_property
    def at_once(self) -> int:
        """How many models to put in one stack."""
        width = self.orders.reach + len(self.columns) + (self.orders.lost if self.gaps else 0)
        return MOST_CELLS // (len(self.spoilt) * width) or 1

    def stacks(self, points: Array) -> Iterator[Array]:
        return (points[i : i + self.at_once] for i in range(0, len(points), self.at_once))

    def correction(self, beta: Array) -> Array:
        """What must be added to `centre` to give a profile's β in the data's units."""
        return self.scale * beta @ self.basis.T

    def known_covariance(self, profile: Profile) -> Array:
        """The covariance that the best β would have, in the data's units, were the ARMA coefficients known."""
        return self.scale**2 * profile.sigma2 * self.basis @ np.linalg.solve(profile.weight, self.basis.T)


def differenced(x: Array, orders: Orders) -> Differenced:
    """Take out a rough mean or drift and the units, so that neither can cost the search any digits. Then difference."""
    seen, trend = ~np.isnan(x), orders.trend(len(x))
    level = float(x[seen].mean())
    centre = level if orders.constant else 0.0
    if orders.constant and orders.lost:
        time = trend[seen] - trend[seen].mean()
        centre = float(time @ (x[seen] - level) / (time @ time))
    rest = (x - centre * trend)[seen]
    rest -= rest.mean() if orders.lost else 0
    scale = float(np.abs(rest).max()) or 1.0
    # Any stand-in for a gap gives the same likelihood, and a close one gives it with the least rounding.
    filled = np.interp(np.arange(len(x)), np.flatnonzero(seen), rest / scale)
    columns = [np.convolve(column, orders.differencing, "valid") for column in [filled, trend][: 1 + orders.constant]]
    gaps = None if seen.all() else Gaps(~seen, orders.differencing)
    spoilt = np.convolve(~seen, orders.differencing != 0, "valid")
    n, basis = int(seen.sum()) - orders.lost, np.eye(len(columns) - 1)
    return Differenced(orders, np.array(columns), centre, scale, n, gaps, spoilt, basis)


class Profile(NamedTuple):
    """The likelihood at one set of ARMA coefficients, with β and σ² at their best values."""

    loglik: float  # −½[n log(2πσ̂²) + n + Σ log rₜ]
    sigma2: float
    errors: Array  # one-step errors, each divided by √rₜ, where σ²rₜ is its variance
    beta: Array
    weight: Array  # σ² times its inverse is the covariance of β, were the coefficients known


def _regress(whitened: Array) -> tuple[Array, Array, Array]:
    """Regress the whitened series on any whitened trend and regressors: the errors, β and its weight.

    The array is indexed [column, time], or for a stack of models [column, model, time].
    """
    y = whitened[0]
    if len(whitened) == 1:
        return y, y[..., :0], np.empty((*y.shape[:-1], 0, 0))
    if len(whitened) == 2:
        products = np.vecdot(whitened, whitened[1])[..., None]
        beta = products[0] / (products[1] + 1e-300)
        return y - beta * whitened[1], beta, products[1, ..., None]
    design = np.moveaxis(whitened[1:], 0, -2)
    weight = design @ design.mT + RIDGE * np.eye(len(whitened) - 1)
    np.linalg.cholesky(weight)  # fails if the columns have exploded into one, and β would be rounding error
    beta = np.linalg.solve(weight, design @ y[..., None])
    return y - (beta.mT @ design)[..., 0, :], beta[..., 0], weight


def _profile(n: int, terms: int, errors: Array, beta: Array, weight: Array, log_det: float = 0.0) -> Profile:
    """Add up the squares of this many errors. `log_det` is Σ log rₜ."""
    squares = float(errors.dot(errors))
    if not 0 < squares < inf:
        raise ValueError("The residuals vanish or explode under these coefficients, so no σ² is best.")
    loglik = -(n * (log(2 * pi * squares / terms) + 1) + log_det) / 2
    return Profile(float(loglik), squares / terms, errors, beta, weight if n == terms else weight * (n / terms))


@dataclass(frozen=True)
class Conditional:
    """The conditional likelihood. A point on it is the coefficients themselves, which are unconstrained, as in R."""

    series: Differenced
    fenced: bool = False  # whether to refuse a model that is not invertible
    method = "css"

    @cached_property
    def hidden(self) -> NDArray[np.intp]:
        """The residuals that cannot be found, since one of the p + 1 values behind them is missing."""
        if not self.series.gaps:
            return NO_TIMES
        return np.flatnonzero(np.convolve(self.series.spoilt, np.ones(self.series.orders.given + 1, bool), "valid"))

    @cached_property
    def terms(self) -> int:
        """The number of residuals."""
        return len(self.series.spoilt) - self.series.orders.given - len(self.hidden)

    def coefficients(self, point: Array) -> Array:
        return point

    point = coefficients

    def _residuals(self, coefficients: Array) -> tuple[Array, Array]:
        """Solve ma(B)w = ar(B)x, with the first p values given, and the noise before them or behind a gap set to 0.

        Returns w for each column, and the matrix of ma(B), in which a hidden residual owes nothing to the past.
        """
        if self.terms < 1:
            raise ValueError("The series ends before the conditional residuals begin.")
        ar, ma = self.series.orders.polynomials(coefficients)
        z, hidden = self.series.filtered(ar), self.hidden
        band = ma[..., None, :].repeat(z.shape[-1], axis=-2)
        if len(hidden):
            z[..., hidden] = 0
            band *= self._links
        elif ma.ndim > 1:  # the end of one model's series has nothing to do with the start of the next's
            band[:, -ma.shape[1] :] *= self._links[-ma.shape[1] :]
        band = band.reshape(-1, ma.shape[-1]).T
        return _solve(band, z, "U") if len(band) > 1 else z, band

    @cached_property
    def _links(self) -> NDArray[np.bool_]:
        """At [t, h]: whether there is a residual h steps after residual t."""
        orders, exists = self.series.orders, np.ones(self.terms + len(self.hidden), bool)
        exists[self.hidden] = False
        reach = orders.q + orders.period * orders.Q
        return sliding_window_view(np.concatenate((exists, np.zeros(reach, bool))), reach + 1)

    def profile(self, point: Array) -> Profile:
        return self.survey(point)[0]

    def profiles(self, points: Array) -> Iterator[Profile]:
        for stack in self.series.stacks(points):
            yield from map(partial(_profile, self.series.n, self.terms), *_regress(self._residuals(stack)[0]))

    def survey(self, point: Array) -> tuple[Profile, Slope]:
        """The profile at a point, and its gradient on request.

        From ma(B)w = ar(B)x, ma(B)dw = d(ar)x − d(ma)w. One backward pass of the recursion gives every w′dw.
        """
        series = self.series
        if self.fenced and not is_invertible(point, series.orders):
            raise ValueError("The model is not invertible.")
        residuals, band = self._residuals(point)
        here = _profile(series.n, self.terms, *_regress(residuals))

        def slope() -> tuple[Array, None]:
            w, hidden = here.errors, self.hidden
            if len(hidden):
                back = dtbtrs(band, w, "L", "T", "U")[0]
                back[hidden] = 0
            else:  # the same, and LAPACK is quicker forwards
                back = dtbtrs(band, w[::-1], "L", "N", "U")[0][::-1].copy()
            by_ar = np.correlate(here.beta.dot(series.columns[1:]) - series.columns[0], back)[::-1]
            by_terms = np.concatenate((by_ar, np.correlate(np.concatenate((back, np.zeros(len(band) - 1))), w)))
            return series.orders.chain_rule(point, by_terms) * (series.n / self.terms / here.sigma2), None

        return here, slope


def _solve(band: Array, z: Array, diagonal: str) -> Array:
    """Solve a lower-triangular system for each column of z, in its place. The diagonal "U" stands for 1s."""
    return dtbtrs(band, z.reshape(len(z), -1).T, "L", "N", diagonal, overwrite_b=1)[0].T.reshape(z.shape)


@dataclass(frozen=True)
class Exact:
    """The exact likelihood. A point holds artanh of each AR partial autocorrelation, so every point is causal.

    The MA coefficients are left free. The likelihood is smooth across the unit circle, so a peak that lies exactly on
    it, as after one difference too many, is reached like any other.
    """

    series: Differenced
    careful: bool = False  # next to an AR unit root, rounding error swamps a fine step
    method = "ml"

    def coefficients(self, point: Array) -> Array:
        values = point.copy()
        for part in self.series.orders.parts[::2]:
            if part.stop > part.start:
                values.T[part] = from_partials(np.tanh(point.T[part]))
        return values

    def point(self, coefficients: Array) -> Array:
        """The point for these coefficients, after pushing the AR roots out of the unit circle if need be."""
        point = invertible(coefficients, self.series.orders)
        for part in self.series.orders.parts[::2]:
            phi = coefficients[part]
            while (partials := to_partials(phi.tolist())) is None:
                phi = phi * 0.97 ** np.arange(1, len(phi) + 1)
            point[part] = np.arctanh(partials)
        return point

    def whitened(self, coefficients: Array, alike: bool = False) -> tuple[Array, Array]:
        """L⁻¹Z, indexed [column, model, time], and log|LL′|, for a stack of models (Ansley, 1979).

        Z is the first p values of a column as they are, and then ar(B) of it. Its covariance LL′ is banded.
        """
        series, (ar, ma) = self.series, self.series.orders.polynomials(coefficients)
        z, p = np.empty((len(series.columns), len(ar), len(series.spoilt))), series.orders.given
        z[..., :p], z[..., p:] = series.columns[:, None, :p], series.filtered(ar)
        sigma = covariance_band(ar, ma, z.shape[-1])
        if series.gaps:
            z, log_dets = series.gaps.integrate(ar, sigma, z, alike)
            return _solve(factorise(sigma), z, "N"), log_dets
        factor = factorise(sigma)
        return _solve(factor, z, "N"), 2 * np.log(factor[0]).reshape(len(ar), -1).sum(axis=1)

    def height(self, coefficients: Array) -> float:
        """The log-likelihood of these coefficients, which must be causal."""
        whitened, log_dets = self.whitened(coefficients[None])
        return _profile(self.series.n, self.series.n, *_regress(whitened[:, 0]), log_dets[0]).loglik

    def _errors(self, points: Array, alike: bool = False) -> tuple[Array, ...]:
        """At each point of one stack: the errors, β, its weight, and Σ log rₜ."""
        whitened, log_dets = self.whitened(self.coefficients(points), alike)
        return *_regress(whitened), log_dets

    def profile(self, point: Array) -> Profile:
        return next(self.profiles(point[None]))

    def profiles(self, points: Array) -> Iterator[Profile]:
        for stack in self.series.stacks(points):
            yield from map(partial(_profile, self.series.n, self.series.n), *self._errors(stack))

    def survey(self, point: Array) -> tuple[Profile, Slope]:
        """The profile at a point, and its `_slope` on request.

        That needs the points nearby. On a short series they cost little more if they join the same stack.
        """
        points, stack = point + _steps(len(point), self.careful), None
        if len(points) <= self.series.at_once:
            with suppress(ValueError):  # the point may have a likelihood though a neighbour has none
                stack = self._errors(points, alike=not self.careful)
        errors, beta, weight, log_dets = stack or self._errors(points[:1])
        here = _profile(self.series.n, self.series.n, errors[0], beta[0], weight[0], log_dets[0])

        def slope() -> tuple[Array, Array]:
            if stack:
                return self._slope(here, errors[1:], log_dets[1:] - log_dets[0])
            nearby, *_, dets = zip(*map(self._errors, self.series.stacks(points[1:])), strict=True)
            return self._slope(here, np.concatenate(nearby), np.concatenate(dets) - log_dets[0])

        return here, slope

    def _slope(self, here: Profile, errors: Array, log_ratios: Array) -> tuple[Array, Array]:
        """The gradient and the Gauss–Newton estimate of the information, from the errors and Πrₜ at the `_steps`.

        The log-likelihood is −(n/2) log Σeₜ² once the errors are multiplied by (Πrₜ)^(1/2n).
        """
        nearby = errors * np.exp(log_ratios / (2 * self.series.n))[:, None]
        ahead, behind = (nearby[::2], nearby[1::2]) if self.careful else (nearby, here.errors)
        change, step = ahead - behind, 2 * WIDE_STEP if self.careful else FINE_STEP
        return change.dot(here.errors) / (-step * here.sigma2), change.dot(change.T) / (step**2 * here.sigma2)


@lru_cache(maxsize=32)
def _steps(k: int, central: bool) -> Array:
    """No step, and then one along each axis, forwards only or both ways."""
    sizes = [[WIDE_STEP], [-WIDE_STEP]] if central else [[FINE_STEP]]
    return np.vstack([np.zeros(k), np.kron(np.eye(k), sizes)])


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
    orders = Orders(len(model.phi), 0, len(model.theta), len(model.Phi), 0, len(model.Theta), model.period)
    point, exact = np.array([*model.phi, *model.theta, *model.Phi, *model.Theta]), as_method(method) == "ml"
    values = as_series(x, at_least=2 if exact else orders.given + 2, gaps=True)
    require_variation(values, "its likelihood")
    series = differenced(values - model.mean, orders)
    if exact and not (is_stable(model.phi) and is_stable(model.Phi)):
        return -inf
    try:
        with np.errstate(all="ignore"):
            height = Exact(series).height(point) if exact else Conditional(series).profile(point).loglik
            return height - series.n * log(series.scale)
    except ValueError:
        return -inf
