"""Choose an ARIMA model by the stepwise search of Hyndman and Khandakar (2008)."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any

import numpy as np
import pandas as pd

from ..data.timeline import like, period_of
from ..theory.inputs import Array, as_choice, as_count, as_series, require_variation
from .arima import require_enough
from .arima_fit import ArimaFit, information_criteria
from .differencing import differences_needed, seasonal_differences_needed
from .estimation import Estimate, estimate
from .likelihood import is_stable
from .orders import Orders, as_orders
from .waiting import progress_bar

MAX_MODELS = 94
SAFE_MODULUS = 1.01
MOVES = [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)]


def _within(orders: Orders, largest: Orders) -> bool:
    return all(0 <= getattr(orders, letter) <= getattr(largest, letter) for letter in "pqPQ")


def _first_guesses(largest: Orders) -> list[Orders]:
    """A mixed model, white noise, a pure AR, a pure MA, and white noise with no constant."""
    guesses = [
        replace(largest, p=min(p, largest.p), q=min(q, largest.q), P=min(P, largest.P), Q=min(Q, largest.Q))
        for p, q, P, Q in [(2, 2, 1, 1), (0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1)]
    ]
    return [*guesses, replace(guesses[1], constant=False)]


def _neighbours(best: Orders, largest: Orders) -> Iterator[Orders]:
    """Change P and Q by at most one each, or p and q, or add or drop the constant."""
    moved = [replace(best, P=best.P + i, Q=best.Q + j) for i, j in MOVES]
    moved += [replace(best, p=best.p + i, q=best.q + j) for i, j in MOVES]
    yield from (orders for orders in moved if _within(orders, largest))
    yield replace(best, constant=largest.constant and not best.constant)


def _near_circle(found: Estimate, orders: Orders) -> bool:
    """Whether a root, as a root in B, has modulus below `SAFE_MODULUS`."""
    phi, theta, Phi, Theta = (found.coefficients[part] for part in orders.parts)
    parts = [(phi, 1), (-theta, 1), (Phi, orders.period), (-Theta, orders.period)]
    return not all(is_stable(a * SAFE_MODULUS ** (s * np.arange(1, len(a) + 1))) for a, s in parts)


@dataclass(frozen=True)
class Trial:
    """One model tried: its criterion, or ∞ and the reason why it is ruled out."""

    orders: Orders
    method: str
    score: float = inf
    found: Estimate | None = None
    note: str = ""


@dataclass
class Search:
    """The models tried on one series."""

    x: Array
    ic: str
    trials: list[Trial] = field(default_factory=list)

    def judge(self, orders: Orders, method: str, to_beat: float) -> Trial:
        try:
            require_enough(self.x, orders, method)
            found = estimate(self.x, orders, method == "ml")
        except ValueError:
            return Trial(orders, method, note="too few observations")
        if _near_circle(found, orders):
            return Trial(orders, method, note="a root is too near the unit circle")
        score = information_criteria(found.loglik, len(orders.labels) + 1, found.surface.likelihood.n)[self.ic]
        if score < to_beat and np.isnan(found.covariance()).any():
            return Trial(orders, method, note="no standard errors")
        return Trial(orders, method, score, found)

    def attempt(self, orders: Orders, method: str, to_beat: float = inf) -> Trial:
        self.trials.append(self.judge(orders, method, to_beat))
        return self.trials[-1]

    def descend(self, largest: Orders, method: str) -> None:
        """Move to the first neighbour that beats the best model so far, until none does."""
        waiting, best, tried = _first_guesses(largest), Trial(largest, method), set()
        with progress_bar(MAX_MODELS) as advance:
            while len(tried) < MAX_MODELS:
                orders = next((o for o in [*waiting, *_neighbours(best.orders, largest)] if o not in tried), None)
                if orders is None:
                    break
                advance(orders.name)
                tried.add(orders)
                trial = self.attempt(orders, method, best.score)
                if trial.score < best.score or len(tried) == 1:
                    best = trial

    def winner(self) -> Trial:
        """The best model that survives a fit by maximum likelihood."""
        for trial in sorted(self.trials, key=lambda trial: trial.score):
            exact = trial if trial.method == "ml" else self.attempt(trial.orders, "ml")
            if exact.score < inf:
                return exact
        raise ValueError("No model could be fitted to this series. It may be too short, or have no noise in it.")

    def table(self) -> pd.DataFrame:
        rows = [
            (
                t.orders.name,
                t.orders.p,
                t.orders.q,
                t.orders.P,
                t.orders.Q,
                t.orders.constant,
                t.method,
                t.score,
                t.note,
            )
            for t in self.trials
        ]
        return pd.DataFrame(rows, columns=["model", *"pqPQ", "constant", "method", self.ic, "note"])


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

    >>> from stad57 import load
    >>> auto_arima(np.log(load("AirPassengers"))).name
    'ARIMA(0,1,1)(0,1,1)[12]'
    """
    values, ic = as_series(x, at_least=4, gaps=True), as_choice(ic, "ic", "aic", "aicc", "bic")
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
    search = Search(values, ic)
    approximate = len(values) > 150 or period > 12 if approximate is None else approximate
    search.descend(largest, "css" if approximate else "ml")
    best = search.winner()
    assert best.found
    return ArimaFit(like(x, values), best.orders, "ml", best.found, search.table())
