"""Fit an ARMA, ARIMA or seasonal ARIMA model in five steps: check, difference, start, climb, report."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from ...core.arguments import Array
from ...data.timeline import like
from ..seasons import as_period
from .design import with_regressors
from .likelihood import Conditional, Exact, Likelihood, differenced
from .optimiser import Peak, least_squares, rough_least_squares, summit
from .orders import Orders, as_method, as_orders, observations, require_enough
from .regressors import Regressors, line_up, usable
from .restarts import highest_peak
from .result import ArimaFit


def fit_arima(
    x: Any,
    order: Any,
    seasonal: Any = (0, 0, 0),
    period: int | None = None,
    constant: bool | None = None,
    method: str = "ml",
    *,
    regressors: Any = None,
) -> ArimaFit:
    """Fit Φ(Bˢ)φ(B)∇ᵈ∇ₛᴰ(Xₜ − trend − β′zₜ) = Θ(Bˢ)θ(B)Wₜ by maximising the likelihood (lectures 08, 10, 11, 16).

    x: the series. Gaps (NaN) are allowed.
    order: (p, d, q), the numbers of AR terms, differences and MA terms.
    seasonal: (P, D, Q), the same for the season.
    period: s, the length of a season. By default it comes from the dates.
    constant: whether there is a trend. By default it is a mean when d + D = 0, and drift × t when d + D = 1.
    method: "ml" (or "mle") for the exact likelihood, or "css" for the conditional sum of squares.
    regressors: zₜ, as a Series, or a DataFrame, dict or list of several. They are matched with x by date (arrays by
        position) and differenced with it. The mean is then the intercept. A time at which one is NaN is a gap.

    Returns an `ArimaFit`, with `coef`, `se`, `loglik`, `aicc`, `residuals` and `forecast(steps)`.
    In R: astsa's `sarima(x, p, d, q, P, D, Q, s)`. `arima(x, order, seasonal)` has no drift: use `constant=False`.
    Both call the regressors `xreg`.

    >>> from stad57 import load
    >>> fit_arima(load("rec"), (2, 0, 0)).coef.round(2).to_dict()
    {'ar1': 1.35, 'ar2': -0.46, 'mean': 61.89}
    >>> print(fit_arima(load("cmort"), (2, 0, 0), regressors=load("part")).coef["part"].round(2))
    0.15
    """
    # 1. Check that the model makes sense, and that the series can bear it.
    (values, z), method = line_up(x, observations(x), regressors), as_method(method)
    orders = as_orders(order, seasonal, as_period(x, period), constant, z.names if z else ())
    require_enough(known := usable(values, z), orders, method)
    # 2. Difference. What is left is an ARMA series, whose likelihood depends on the coefficients alone.
    likelihood = likelihood_of(known, orders, method, z)
    # 3. Start from the CSS estimates, and 4. climb. If that peak may not be the highest, climb from other starts too.
    peak = highest_peak(first_peak(likelihood))
    # 5. Report. The estimates are the place of the peak, and their standard errors come from its curvature.
    return ArimaFit(like(x, values), peak, regressors=z)


def likelihood_of(x: Array, orders: Orders, method: str, z: Regressors | None = None) -> Likelihood:
    """The exact or conditional likelihood of the differenced series, unless it would have no peak."""
    series = differenced(x, orders)
    if z:
        series = with_regressors(series, x, z.values)
    likelihood = Exact(series) if method == "ml" else Conditional(series)
    if isinstance(likelihood, Conditional) and likelihood.terms <= len(orders.labels):
        raise ValueError(f"The gaps leave too few unbroken stretches to fit {orders.name} by CSS. Use method='ml'.")
    with suppress(ValueError):
        noise = series.scale * np.sqrt(likelihood.profile(np.zeros(orders.count)).sigma2)
        if noise >= 4 * np.finfo(float).eps * np.nanmax(np.abs(x)):
            return likelihood
    missing = np.isnan(x).sum()
    raise ValueError(
        "Once the trend and the differences are taken out, nothing is left of this series: it has no noise, so there "
        "is no likelihood to maximise. An ARIMA model is for a series with a random part."
        + f" The gaps may be the cause, with {missing} of {len(x)} values missing: fill some, or difference less."
        * bool(missing)
    )


@np.errstate(all="ignore")
def first_peak(likelihood: Likelihood, needed: float = -inf) -> Peak:
    """One climb, by R's route: from 0 to the CSS estimates, and from there to a peak of the exact likelihood.

    An exact peak is located only roughly if its log-likelihood is below what is `needed`.
    """
    series = likelihood.series
    if isinstance(likelihood, Conditional):
        return least_squares(series)
    with suppress(ValueError):  # CSS takes p values as given, and there may be no more
        start = rough_least_squares(replace(series, gaps=None))  # straight lines across gaps will do here
        return replace(summit(likelihood, likelihood.point(start.coefficients), needed), start=start)
    return summit(likelihood, np.zeros(series.orders.count))
