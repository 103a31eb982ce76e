"""The orders of a seasonal ARIMA model: how its coefficients become polynomials, and whether a series can bear it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...core.arguments import Array, as_choice, as_count, require_variation
from ...data.as_series import as_series
from ...theory.polynomials import ar_polynomial, difference_polynomial, ma_polynomial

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
        return difference_polynomial(self.d, self.D, self.period)

    @property
    def lost(self) -> int:
        """The d + sD observations that differencing uses up."""
        return self.d + self.period * self.D

    @cached_property
    def given(self) -> int:
        """The p + sP differenced values that CSS takes as given."""
        return self.p + self.period * self.P

    @property
    def reach(self) -> int:
        """The length of the longer of the two `polynomials`."""
        return max(self.given, self.q + self.period * self.Q) + 1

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

    def factors(self, coefficients: Array) -> list[Array]:
        """The polynomials φ(B), θ(B), Φ(Bˢ) and Θ(Bˢ)."""
        phi, theta, Phi, Theta = (coefficients[part] for part in self.parts)
        s = self.period
        return [ar_polynomial(phi), ma_polynomial(theta), ar_polynomial(Phi, s), ma_polynomial(Theta, s)]

    @cached_property
    def _terms(self) -> tuple[Array, Array, Array]:
        """Laid end to end, the two `polynomials` are a + Σ bᵢcᵢ + Σ Mᵢⱼcᵢcⱼ in the coefficients c.

        These are a, b and M. The last pairs each plain coefficient i with each seasonal one j.
        """
        s, plain, size = self.period, self.p + self.q, self.given + self.q + self.period * self.Q + 2
        a, b, M = np.zeros(size), np.zeros((self.count, size)), np.zeros((plain, self.P + self.Q, size))
        phi, theta, Phi, Theta = (range(self.count)[part] for part in self.parts)
        for start, sign, short, long in [(0, -1, phi, Phi), (self.given + 1, 1, theta, Theta)]:
            a[start] = 1
            for lag, i in enumerate(short, 1):
                b[i, start + lag] = sign
            for seasons, j in enumerate(long, 1):
                b[j, start + s * seasons] = sign
                for lag, i in enumerate(short, 1):
                    M[i, j - plain, start + s * seasons + lag] = 1
        return a, b, M.reshape(-1, size)

    def polynomials(self, coefficients: Array) -> tuple[Array, Array]:
        """Φ(Bˢ)φ(B) and Θ(Bˢ)θ(B), multiplied out. A stack of models gives a stack of each."""
        (a, b, M), plain, split = self._terms, self.p + self.q, self.given + 1
        both = a + coefficients.dot(b)
        if len(M):
            pairs = coefficients[..., :plain, None] * coefficients[..., None, plain:]
            both += pairs.reshape(*both.shape[:-1], -1).dot(M)
        return both[..., :split], both[..., split:]

    def chain_rule(self, coefficients: Array, by_terms: Array) -> Array:
        """Turn derivatives by the terms of the two `polynomials` into derivatives by the coefficients."""
        (_, b, M), plain = self._terms, self.p + self.q
        if not len(M):
            return b.dot(by_terms)
        by_pair = M.dot(by_terms).reshape(plain, -1)
        return b.dot(by_terms) + np.concatenate((by_pair.dot(coefficients[plain:]), coefficients[:plain].dot(by_pair)))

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
    if len(x) * (10 * (orders.reach + orders.lost) if np.isnan(x).any() else orders.reach) > MAX_CELLS:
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
