"""Choose an ARIMA model by the stepwise search of Hyndman and Khandakar (2008)."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from math import inf
from typing import Any

import numpy as np
import pandas as pd

from ..data.timeline import like, period_of
from ..theory.inputs import Array, as_choice, as_count, require_variation
from .arima import observations, observations_needed, require_room
from .arima_fit import ArimaFit, information_criteria
from .differencing import differences_needed, seasonal_differences_needed
from .estimation import Estimate, best_estimate, first_estimate
from .likelihood import is_stable
from .orders import Orders, as_orders
from .waiting import progress_bar

MAX_MODELS = 94
SAFE_MODULUS = 1.01
CLEAR_GAIN = 2  # models whose criteria differ by less than this are about equally good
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


def _near_circle(coefficients: Array, orders: Orders) -> bool:
    """Whether a root, as a root in B, has modulus below `SAFE_MODULUS`."""
    phi, theta, Phi, Theta = (coefficients[part] for part in orders.parts)
    parts = [(phi, 1), (-theta, 1), (Phi, orders.period), (-Theta, orders.period)]
    return not all(is_stable(a, SAFE_MODULUS**s) for a, s in parts)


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

    def judge(self, found: Estimate, method: str, to_beat: float) -> Trial:
        """Standard errors are dear, so only a model that would take the lead is asked for them."""
        orders, n = found.likelihood.orders, found.likelihood.n
        score = information_criteria(found.loglik, len(orders.labels) + 1, n)[self.ic]
        if _near_circle(found.coefficients, orders):
            return Trial(orders, method, note="root near the unit circle")
        if score < to_beat and np.isnan(found.covariance).any():
            return Trial(orders, method, note="no standard errors")
        return Trial(orders, method, score, found)

    def attempt(self, orders: Orders, method: str, to_beat: float = inf) -> Trial:
        if observations_needed(orders, method) > np.isfinite(self.x).sum():
            trial = Trial(orders, method, note="too few observations")
        else:
            trial = self.judge(first_estimate(self.x, orders, method), method, to_beat)
        self.trials.append(trial)
        return trial

    def descend(self, largest: Orders, method: str) -> None:
        """Try the first guesses, then move to the first neighbour that beats the best model, until none does."""
        guesses, tried = _first_guesses(largest), set[Orders]()
        best = Trial(guesses[0], method)
        with progress_bar(MAX_MODELS) as advance:
            while len(tried) < MAX_MODELS:
                orders = next((o for o in chain(guesses, _neighbours(best.orders, largest)) if o not in tried), None)
                if orders is None:
                    break
                advance(orders.name)
                tried.add(orders)
                best = min(best, self.attempt(orders, method, best.score), key=lambda trial: trial.score)

    def winner(self) -> Estimate:
        """The best model that survives a fit by maximum likelihood, at its highest peak that is not ruled out."""
        best, second_looks = None, 2
        for trial in sorted(self.trials, key=lambda trial: trial.score):
            # CSS can flatter a model, so go on while the next in line promises a clear gain.
            if best and (trial.score > best.score - CLEAR_GAIN or not second_looks):
                break
            second_looks -= best is not None
            to_beat = best.score - CLEAR_GAIN if best else inf
            exact = trial if trial.method == "ml" else self.attempt(trial.orders, "ml", to_beat)
            best = exact if exact.score < to_beat else best
        if best is None or best.found is None:
            raise ValueError(f"This series is too short to compare models by {self.ic}. Use more data, or fit_arima.")
        higher = self.judge(best_estimate(best.found), "ml", inf)
        if higher.score < best.score:
            self.trials.append(higher)
        return higher.found or best.found

    def table(self) -> pd.DataFrame:
        rows = [(trial.orders.name, trial.method, trial.score, trial.note) for trial in self.trials]
        return pd.DataFrame(rows, columns=["model", "method", self.ic, "note"])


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
    search = Search(values, ic)
    if approximate is None:
        approximate = (n > 150 or period > 12) and n == len(values)  # over gaps, CSS fits use different data
    search.descend(largest, "css" if approximate else "ml")
    best = search.winner()
    return ArimaFit(like(x, values), best.likelihood.orders, "ml", best, search.table())
