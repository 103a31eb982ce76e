"""Choose an ARIMA model by the stepwise search of Hyndman and Khandakar (2008)."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ...core.arguments import as_choice, as_count, as_flag, require_variation
from ...core.progress_bar import progress_bar
from ...data.timeline import like
from ..seasons import as_period
from .choose_differences import choose_differences
from .orders import as_orders, observations, require_room
from .regressors import line_up, usable
from .result import ArimaFit
from .stepwise_search import MAX_MODELS, Search
from .wider_search import WiderSearch


def auto_arima(
    x: Any,
    period: int | None = None,
    ic: str = "aicc",
    seasonal: bool = True,
    d: int | None = None,
    D: int | None = None,
    *,
    regressors: Any = None,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int = 2,
    max_Q: int = 2,
    approximate: bool | None = None,
    thorough: bool = False,
) -> ArimaFit:
    """Choose D by the strength of the season, d by KPSS tests, and the other orders by a stepwise search on `ic`.

    x: the series. Gaps (NaN) are allowed.
    period: the length of a season. By default it comes from the dates.
    ic: "aic", "aicc" or "bic". A model with a root of modulus below 1.01 is ruled out, whatever it scores.
    seasonal: False leaves out every seasonal term.
    d, D: the numbers of plain and seasonal differences, if you would rather set them.
    regressors: as in `fit_arima`. All are kept, and the orders are chosen for the errors of the regression.
    max_p, max_q, max_P, max_Q: the largest orders to try.
    approximate: whether to compare quick CSS fits, and fit only the winner by maximum likelihood. By default it does
        so when n > 150 or the period is over 12, and there are no gaps.
    thorough: True looks further than R does. That often finds a lower `ic`, but on average no better forecasts.

    Returns an `ArimaFit`, whose `search` lists the models in the order tried. Its forecast intervals correct σ² for
    degrees of freedom, so they are a little wider than those of `fit_arima`. In R: `forecast::auto.arima(x)`.

    >>> from stad57 import load
    >>> auto_arima(np.log(load("AirPassengers"))).name
    'ARIMA(0,1,1)(0,1,1)[12]'
    """
    data, z = line_up(x, observations(x, at_least=4), regressors)
    values, ic = usable(data, z), as_choice(ic, "ic", "aic", "aicc", "bic")
    require_variation(values, "its likelihood")
    if seasonal not in (True, False):
        raise ValueError(f"seasonal is True or False here, not {seasonal!r}. To set the orders, use fit_arima.")
    period = as_period(x, period)
    s, n = period if seasonal else 1, int(np.isfinite(values).sum())
    d, D, constant = choose_differences(values, s, d, D, z)
    P, Q = (min(as_count(most, "max_P and max_Q"), n // (3 * s) if s > 1 else 0) for most in (max_P, max_Q))
    # A plain lag of s would compete with the first seasonal lag.
    p, q = (
        min(as_count(most, "max_p and max_q"), n // 3, s - 1 if rival else n)
        for most, rival in [(max_p, P), (max_q, Q)]
    )
    largest = as_orders((p, d, q), (P, D, Q), s, constant, z.names if z else ())
    require_room(values, largest)
    if approximate is None:
        approximate = (n > 150 or period > 12) and n == len(values)  # over gaps, CSS fits use different data
    kind = WiderSearch if as_flag(thorough, "thorough") else Search
    with progress_bar(MAX_MODELS) as advance:
        search = kind(values, n, ic, largest, "css" if approximate else "ml", advance, z)
        best = search.winner()
    tried = [(orders.name, method, trial.score, trial.note) for (orders, method), trial in search.trials.items()]
    return ArimaFit(like(x, data), best.peak, pd.DataFrame(tried, columns=["model", "method", ic, "note"]), z)
