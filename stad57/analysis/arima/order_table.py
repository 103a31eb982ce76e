"""Information criteria for every p and q, side by side."""

from __future__ import annotations

from dataclasses import replace
from itertools import product
from typing import Any

import pandas as pd

from ...core.arguments import as_choice, as_count
from ...core.progress_bar import progress_bar
from ...data.timeline import like
from ..seasons import as_period
from .fit import first_peak, likelihood_of
from .orders import as_orders, observations, require_enough
from .restarts import highest_peak, no_worse_than
from .result import ArimaFit


def order_table(
    x: Any,
    max_p: int = 3,
    max_q: int = 3,
    d: int = 0,
    seasonal: Any = (0, 0, 0),
    period: int | None = None,
    constant: bool | None = None,
    ic: str = "aicc",
) -> pd.DataFrame:
    """Fit ARIMA(p,d,q) for every p and q up to the limits, and list the fits from best to worst by `ic`.

    x: the series.
    max_p, max_q: the largest p and q.
    d, seasonal, period, constant: the rest of the model, as in `fit_arima`.
    ic: "aic", "aicc" or "bic".

    Returns a DataFrame of `loglik`, the criteria, and `doubtful` for a fit that has `notes`. The index is (p, q), so
    `table["aic"].unstack()` is a grid. No model has a lower likelihood than one nested in it, so a row can be higher
    than `fit_arima` finds for that model alone. In R, this is a loop over `arima`.

    >>> from stad57 import load
    >>> order_table(load("rec"), 2, 1, ic="bic").index.tolist()[0]
    (2, 0)
    """
    values, ic = observations(x), as_choice(ic, "ic", "aic", "aicc", "bic")
    limits = (as_count(max_p, "max_p", high=12), d, as_count(max_q, "max_q", high=12))
    largest = as_orders(limits, seasonal, as_period(x, period), constant)
    require_enough(values, largest, "ml")
    fits: dict[tuple[int, int], ArimaFit] = {}
    with progress_bar((largest.p + 1) * (largest.q + 1)) as advance:
        for p, q in product(range(largest.p + 1), range(largest.q + 1)):
            orders = replace(largest, p=p, q=q)
            advance(orders.name)
            peak = highest_peak(first_peak(likelihood_of(values, orders, "ml")))
            fits[p, q] = ArimaFit(like(x, values), no_worse_than([fit.estimate for fit in fits.values()], peak))
    rows = [{"loglik": fit.loglik, **fit.criteria, "doubtful": bool(fit.notes)} for fit in fits.values()]
    return pd.DataFrame(rows, pd.MultiIndex.from_tuples(fits, names=["p", "q"])).sort_values(ic, kind="stable")
