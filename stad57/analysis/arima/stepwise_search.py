"""The stepwise search of R's `auto.arima`: which models are tried, which are ruled out, and which wins."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from math import inf
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ...core.arguments import Array
from ..fit_protocol import information_criteria
from .fit import first_peak, likelihood_of
from .likelihood import Exact, Likelihood
from .optimiser import Peak
from .orders import Orders, observations_needed
from .regressors import Regressors
from .unit_circle import is_stable

MAX_MODELS = 94
SAFE_MODULUS = 1.01
CLEAR_GAIN = 2  # models whose criteria differ by less than this are about equally good
SCORE = attrgetter("score")
MOVES = [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)]


def _first_guesses(largest: Orders, n: int) -> list[Orders]:
    """A mixed model, white noise, a pure AR, a pure MA, and white noise with no constant."""
    guesses = [
        replace(largest, p=min(p, largest.p), q=min(q, largest.q), P=min(P, largest.P), Q=min(Q, largest.Q))
        for p, q, P, Q in [(2, 2, 1, 1) if n >= 10 else (1, 1, 0, 0), (0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1)]
    ]
    return [*guesses, replace(guesses[1], constant=False)]


def _neighbours(best: Orders, largest: Orders) -> Iterator[Orders]:
    """Change P and Q by at most one each, or p and q, or add or drop the constant."""
    if not best.count:  # R keeps the constant in play even if white noise did better without it
        best = replace(best, constant=largest.constant)
    moved = [replace(best, P=best.P + i, Q=best.Q + j) for i, j in MOVES]
    moved += [replace(best, p=best.p + i, q=best.q + j) for i, j in MOVES]
    yield from (orders for orders in moved if largest.contains(orders))
    yield replace(best, constant=largest.constant and not best.constant)


def _near_circle(peak: Peak) -> bool:
    """Whether a root, as a root in B, has modulus below `SAFE_MODULUS`."""
    phi, theta, Phi, Theta = (peak.coefficients[part] for part in peak.orders.parts)
    parts = [(phi, 1), (-theta, 1), (Phi, peak.orders.period), (-Theta, peak.orders.period)]
    return not all(is_stable(a, SAFE_MODULUS**s) for a, s in parts)


class Trial(NamedTuple):
    """One model fitted: its criterion, or ∞ and the reason why it is ruled out."""

    peak: Peak
    score: float = inf
    note: str = ""


@dataclass
class Search:
    """The models tried on one series, in order, each under its orders and method."""

    x: Array
    n: int  # how many values are not missing
    ic: str
    largest: Orders
    method: str
    advance: Callable[[str], None]  # the progress bar
    z: Regressors | None = None
    trials: dict[tuple[Orders, str], Trial] = field(default_factory=dict)

    def winner(self) -> Trial:
        """Descend from the first guesses. The best model that survives a fit by maximum likelihood wins."""
        self.descend(_first_guesses(self.largest, len(self.x)))
        for trial in sorted(self.trials.values(), key=SCORE):
            if (exact := self.refit(trial)).score < inf:
                return exact
        raise ValueError(f"This series is too short to compare models by {self.ic}. Use more data, or fit_arima.")

    def descend(self, guesses: list[Orders], best: Trial | None = None) -> None:
        """Try the guesses, then move to the first neighbour that beats the best model, until none does."""
        while len(self.trials) < MAX_MODELS:
            candidates = chain(guesses, _neighbours(best.peak.orders, self.largest) if best else ())
            if not (orders := next(filter(self.is_new, candidates), None)):
                break
            self.advance(orders.name)
            trial = self.attempt(orders, self.method, best.score if best else inf, best)
            best = min(best or trial, trial, key=SCORE)

    def is_new(self, orders: Orders) -> bool:
        """Whether this model is still to be tried, and there are observations enough for it."""
        return (orders, self.method) not in self.trials and observations_needed(orders, self.method) <= self.n

    def refit(self, trial: Trial, to_beat: float = inf) -> Trial:
        """The same model by maximum likelihood."""
        orders = trial.peak.orders
        return self.trials.get((orders, "ml")) or self.attempt(orders, "ml", to_beat, None if trial.note else trial)

    def attempt(self, orders: Orders, method: str, to_beat: float, guide: Trial | None) -> Trial:
        """Fit a model by one climb, as R does. Only the wider search makes use of a `guide`."""
        needed = (self.criterion(orders, 0) - to_beat - CLEAR_GAIN) / 2  # the log-likelihood of a near miss
        return self.record(self.judge(first_peak(self.likelihood(orders, method), needed), to_beat))

    def likelihood(self, orders: Orders, method: str) -> Likelihood:
        """A model's likelihood. The series is differenced, and its gaps laid out, once for all the exact fits."""
        for (other, how), trial in self.trials.items():
            if how == method == "ml" and other.constant == orders.constant:
                return Exact(replace(trial.peak.series, orders=orders))
        return likelihood_of(self.x, orders, method, self.z)

    def judge(self, peak: Peak, to_beat: float) -> Trial:
        """Score a fit, or rule it out. Standard errors are dear, so only a model that would lead is asked for them."""
        score = self.criterion(peak.orders, peak.loglik)
        if _near_circle(peak):
            return Trial(peak, note="root near the unit circle")
        if score < to_beat and np.isnan(peak.covariance).any():
            return Trial(peak, note="no standard errors")
        return Trial(peak, score)

    def criterion(self, orders: Orders, loglik: float) -> float:
        return information_criteria(loglik, len(orders.labels) + 1, self.n - orders.lost)[self.ic]

    def record(self, trial: Trial) -> Trial:
        self.trials[trial.peak.orders, trial.peak.likelihood.method] = trial
        return trial
