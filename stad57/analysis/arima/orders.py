"""The orders of a seasonal ARIMA model: how its coefficients become polynomials, and whether a series can bear it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.arguments import Array, as_choice, as_count, require_variation
from ...data.as_series import as_series
from ...theory.polynomials import difference_polynomial

MAX_COEFFICIENTS = 50
MAX_REGRESSORS = 100
MAX_CELLS = 50_000_000  # in the band of the covariance matrix: 400 MB
MAX_REACH = 800  # the longest lag: two seasons of daily data with a yearly cycle fit within it


@dataclass(frozen=True)
class Orders:
    """ARIMA(p,d,q)(P,D,Q)[period], with any constant and regressors. Coefficients run φ, θ, Φ, Θ, as in R."""

    p: int = 0
    d: int = 0
    q: int = 0
    P: int = 0
    D: int = 0
    Q: int = 0
    period: int = 1
    constant: bool = False
    regressors: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        """The number of ARMA coefficients."""
        return self.p + self.q + self.P + self.Q

    @cached_property
    def parts(self) -> tuple[slice, slice, slice, slice]:
        """Where φ, θ, Φ and Θ lie in the vector of coefficients."""
        a, b, c = self.p, self.p + self.q, self.p + self.q + self.P
        return slice(0, a), slice(a, b), slice(b, c), slice(c, self.count)

    @cached_property
    def differencing(self) -> Array:
        """(1 − B)ᵈ(1 − Bˢ)ᴰ."""
        return difference_polynomial(self.d, self.D, self.period) if self.lost else np.ones(1)

    @property
    def lost(self) -> int:
        """The d + sD observations that differencing uses up."""
        return self.d + self.period * self.D

    @property
    def given(self) -> int:
        """The p + sP differenced values that CSS takes as given."""
        return self.p + self.period * self.P

    @property
    def labels(self) -> list[str]:
        """The names of the coefficients, which end with the constant and the regressors."""
        sizes = {"ar": self.p, "ma": self.q, "sar": self.P, "sma": self.Q}
        names = [f"{kind}{j + 1}" for kind, size in sizes.items() for j in range(size)]
        return names + ["drift" if self.lost else "mean"] * self.constant + list(self.regressors)

    @property
    def name(self) -> str:
        """Such as ARIMA(0,1,1)(0,1,1)[12], or ARIMA(1,1,0) with drift."""
        season = f"({self.P},{self.D},{self.Q})[{self.period}]" if self.P or self.D or self.Q else ""
        arima = f"ARIMA({self.p},{self.d},{self.q}){season}"
        if self.regressors:
            unusual = (" and drift" if self.lost else " and no intercept") * (self.constant == bool(self.lost))
            return f"Regression with {arima} errors{unusual}"
        return arima + (f" with {self.labels[-1]}" if self.constant else "" if self.lost else " with zero mean")

    @cached_property
    def _places(self) -> tuple[NDArray[np.intp], Array, list[slice], Array]:
        """The four factors laid end to end: each coefficient's place and sign, each factor's stretch, and the 1s."""
        shapes = [(self.p, 1, -1.0), (self.q, 1, 1.0), (self.P, self.period, -1.0), (self.Q, self.period, 1.0)]
        places, signs, stretches, start = [], [], [], 0
        for size, step, sign in shapes:
            places += [start + step * (j + 1) for j in range(size)]
            signs += [sign] * size
            stretches.append(slice(start, start := start + step * size + 1))
        ones = np.zeros(start)
        ones[[stretch.start for stretch in stretches]] = 1
        return np.array(places, dtype=np.intp), np.array(signs), stretches, ones

    def factors(self, coefficients: Array) -> list[Array]:
        """The polynomials φ(B), θ(B), Φ(Bˢ) and Θ(Bˢ)."""
        places, signs, (a, b, c, d), ones = self._places
        laid_out = ones.copy()
        laid_out[places] = signs * coefficients
        return [laid_out[a], laid_out[b], laid_out[c], laid_out[d]]

    def polynomials(self, coefficients: Array) -> tuple[Array, Array]:
        """Φ(Bˢ)φ(B) and Θ(Bˢ)θ(B), multiplied out."""
        phi, theta, Phi, Theta = self.factors(coefficients)
        return np.convolve(phi, Phi) if self.P else phi, np.convolve(theta, Theta) if self.Q else theta

    def chain_rule(self, coefficients: Array, by_ar: Array, by_ma: Array) -> Array:
        """Turn derivatives by the terms of the two `polynomials` into derivatives by the coefficients."""
        if not self.P + self.Q:
            return np.concatenate((-by_ar[1:], by_ma[1:]))
        (places, signs, *_), (phi, theta, Phi, Theta) = self._places, self.factors(coefficients)
        pairs = [(by_ar, Phi), (by_ma, Theta), (by_ar, phi), (by_ma, theta)]
        return signs * np.concatenate([np.correlate(outer, partner) for outer, partner in pairs])[places]

    def contains(self, other: "Orders") -> bool:
        """Whether the other model, with the same differences, is this one with some coefficients held at 0."""
        return all(0 <= getattr(other, name) <= getattr(self, name) for name in ("p", "q", "P", "Q", "constant"))

    def adopt(self, other: "Orders", coefficients: Array) -> Array:
        """Another model's coefficients as this one's: spare terms are dropped, and new ones are 0.

        >>> Orders(p=2, q=1).adopt(Orders(p=1, q=2), np.array([0.5, 0.4, 0.3]))
        array([0.5, 0. , 0.4])
        """
        adopted = np.zeros(self.count)
        for ours, theirs in zip(self.parts, other.parts, strict=True):
            shared = coefficients[theirs][: len(adopted[ours])]
            adopted[ours][: len(shared)] = shared
        return adopted

    def trend(self, n: int) -> Array:
        """What the constant multiplies at times 1, …, n: ones for a mean, and time itself for a drift."""
        return np.arange(1.0, n + 1) if self.lost else np.ones(n)


def _three(value: Any, name: str, letters: str) -> list[int]:
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != 3:
        extra = " The length of a season goes in period=." if name == "seasonal" else ""
        raise ValueError(
            f"{name} must be three whole numbers ({', '.join(letters)}), such as (0, 1, 1), not {value!r}.{extra}"
        )
    limits = (MAX_COEFFICIENTS, 4, MAX_COEFFICIENTS)
    return [as_count(v, f"{c} in {name}", high=high) for v, c, high in zip(value, letters, limits, strict=True)]


def as_orders(order: Any, seasonal: Any, period: int, constant: Any, regressors: tuple[str, ...] = ()) -> Orders:
    """Check a user's description of a model. With `constant=None` there is one whenever d + D is 0 or 1."""
    (p, d, q), (P, D, Q) = _three(order, "order", "pdq"), _three(seasonal, "seasonal", "PDQ")
    if (P or D or Q) and period == 1:
        raise ValueError("A seasonal model needs the length of a season: give period=, such as 12 for monthly data.")
    if constant not in (None, True, False):
        raise ValueError(f"constant must be True, False or None, not {constant!r}.")
    if constant and d + D > 1:
        raise ValueError(
            f"Differencing {d + D} times removes both a mean and a drift, so neither can be estimated. "
            "Use constant=False, or difference less."
        )
    as_count(p + q + P + Q, "The number of coefficients, p + q + P + Q,", high=MAX_COEFFICIENTS)
    as_count(max(p + period * P, q + period * Q, d + period * D), "The model's longest lag", high=MAX_REACH)
    orders = Orders(p, d, q, P, D, Q, period, d + D < 2 if constant is None else bool(constant), regressors)
    if taken := [name for name in regressors if orders.labels.count(name) > 1]:
        raise ValueError(f"Two coefficients would be called {taken[0]!r}. Give that regressor another name.")
    return orders


def as_method(method: Any) -> str:
    """Either "css" or "ml", which `fit_ar` and R's `ar` spell "mle"."""
    return as_choice(method, "method", "ml", "mle", "css").replace("mle", "ml")


def observations(x: Any, at_least: int = 1) -> Array:
    """The values of x from the first one that is not missing, so that the NaN left by `.diff()` costs nothing."""
    values = as_series(x, at_least=at_least, gaps=True)
    if not 1e-100 < (np.nanmax(np.abs(values)) or 1) < 1e100:
        raise ValueError("The values are too large or too small for their variance to be held. Change the units.")
    return values[np.isnan(values).argmin() :]


def require_room(x: Array, orders: Orders) -> None:
    """Refuse a fit that would exhaust the memory."""
    reach = max(orders.given, orders.q + orders.period * orders.Q) + 1
    if len(x) * (10 * (reach + orders.lost) if np.isnan(x).any() else reach) > MAX_CELLS:
        raise ValueError(
            f"{orders.name} on {len(x):,} observations would need too much memory. Use a shorter stretch of the "
            "series, or totals over longer intervals."
        )


def observations_needed(orders: Orders, method: str) -> int:
    """One for each parameter, σ² included, besides those that differencing uses up and CSS takes as given."""
    return orders.lost + (orders.given if method == "css" else 0) + len(orders.labels) + 1


def require_enough(x: Array, orders: Orders, method: str) -> None:
    """Refuse a series that is too short or too long for the model, or constant."""
    have, need = int(np.isfinite(x).sum()), observations_needed(orders, method)
    if have < need:
        raise ValueError(f"{orders.name} needs at least {need} observations, and x has {have}. Try a smaller model.")
    require_room(x, orders)
    require_variation(x, "its likelihood")
