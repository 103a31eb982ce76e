"""Fit an ARMA, ARIMA or seasonal ARIMA model."""

from typing import Any

import numpy as np

from ...core.arguments import Array, as_choice, require_variation
from ...data.as_series import as_series
from ...data.timeline import like, period_of
from .estimation import estimate
from .orders import Orders, as_orders
from .result import ArimaFit

MAX_CELLS = 50_000_000  # in the band of the covariance matrix: 400 MB


def fit_arima(
    x: Any,
    order: Any,
    seasonal: Any = (0, 0, 0),
    period: int | None = None,
    constant: bool | None = None,
    method: str = "ml",
) -> ArimaFit:
    """Fit Φ(Bˢ)φ(B)∇ᵈ∇ₛᴰ(Xₜ − trend) = Θ(Bˢ)θ(B)Wₜ, with `order` = (p, d, q) and `seasonal` = (P, D, Q).

    `period` is s, and comes from the dates if it is left out. The trend is a mean when d + D = 0 and drift × t when
    d + D = 1, as in astsa's `sarima`; `constant=False` leaves it out, as R's `arima` does after differencing.
    `method` is "ml" for the exact likelihood or "css" for the conditional sum of squares. Gaps (NaN) are allowed.

    >>> from stad57 import load
    >>> fit_arima(load("rec"), (2, 0, 0)).coef.round(2).to_dict()
    {'ar1': 1.35, 'ar2': -0.46, 'mean': 61.89}
    """
    values = observations(x)
    orders = as_orders(order, seasonal, period_of(x) if period is None else period, constant)
    method = as_choice(method, "method", "ml", "css")
    require_enough(values, orders, method)
    return ArimaFit(like(x, values), orders, method, estimate(values, orders, method))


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
