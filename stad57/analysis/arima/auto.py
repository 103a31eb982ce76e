"""Choose an ARIMA model by the stepwise search of Hyndman and Khandakar (2008)."""

from typing import Any

import numpy as np

from ...core.arguments import as_choice, as_count, require_variation
from ...data.timeline import like, period_of
from .choose_differences import differences_needed, seasonal_differences_needed
from .fit import observations, require_room
from .orders import as_orders
from .result import ArimaFit
from .stepwise_search import Search


def auto_arima(
    x: Any,
    period: int | None = None,
    ic: str = "aicc",
    seasonal: bool = True,
    d: int | None = None,
    D: int | None = None,
    *,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int = 2,
    max_Q: int = 2,
    approximate: bool | None = None,
) -> ArimaFit:
    """Choose D by the strength of the season, d by KPSS tests, and the other orders by a stepwise search on `ic`.

    `ic` is "aic", "aicc" or "bic". A model with a root of modulus below 1.01 is ruled out. As in R's `auto.arima`,
    the search compares CSS fits when n > 150 or the period is over 12, and then fits the winner by maximum likelihood;
    `approximate=False` uses maximum likelihood throughout. The result's `search` lists the models in the order tried.

    Such a search can stop too soon, so it then looks a little further than R's. Another model displaces the first
    choice only if it is better by more than 2, and the notes in `search` then mark that first choice.

    >>> from stad57 import load
    >>> auto_arima(np.log(load("AirPassengers"))).name
    'ARIMA(0,1,1)(0,1,1)[12]'
    """
    values, ic = observations(x, at_least=4), as_choice(ic, "ic", "aic", "aicc", "bic")
    require_variation(values, "its likelihood")
    if seasonal not in (True, False):
        raise ValueError(f"seasonal is True or False here, not {seasonal!r}. To set the orders, use fit_arima.")
    period = as_count(period_of(x) if period is None else period, "period", low=1)
    s, n = period if seasonal else 1, int(np.isfinite(values).sum())
    D = seasonal_differences_needed(values, s) if D is None else as_count(D, "D", high=2)
    if d is None:
        adjusted = values
        for _ in range(D):
            adjusted = adjusted[s:] - adjusted[:-s]
        d = differences_needed(adjusted)
    P, Q = (min(as_count(most, "max_P and max_Q"), n // (3 * s) if s > 1 else 0) for most in (max_P, max_Q))
    # A plain lag of s would compete with the first seasonal lag.
    p, q = (
        min(as_count(most, "max_p and max_q"), n // 3, s - 1 if rival else n)
        for most, rival in [(max_p, P), (max_q, Q)]
    )
    largest = as_orders((p, d, q), (P, D, Q), s, None)
    require_room(values, largest)
    if approximate is None:
        approximate = (n > 150 or period > 12) and n == len(values)  # over gaps, CSS fits use different data
    search = Search(values, ic, largest, "css" if approximate else "ml")
    best = search.winner()
    return ArimaFit(like(x, values), best.likelihood.orders, "ml", best, search.table())
