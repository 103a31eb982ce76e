"""The stepwise search itself: which ARIMA models are tried, which are ruled out, and which wins."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from math import inf
from operator import attrgetter

import numpy as np
import pandas as pd

from ...core.arguments import Array
from ...core.progress_bar import progress_bar
from .estimation import Estimate, best_estimate, first_estimate, no_worse_than, other_peak
from .fit import observations_needed
from .likelihood import is_stable
from .orders import Orders
from .result import FIRST_CHOICE, information_criteria

MAX_MODELS = 94
SAFE_MODULUS = 1.01
CLEAR_GAIN = 2  # models whose criteria differ by less than this are about equally good
RIVALS = 3  # the most CSS fits that are refitted to challenge the first choice
TOO_SHORT = "This series is too short to compare models by {}. Use more data, or fit_arima."
SCORE = attrgetter("score")
MOVES = [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)]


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
    yield from (orders for orders in moved if largest.contains(orders))
    yield replace(best, constant=largest.constant and not best.constant)


def _leaps(best: Orders, largest: Orders) -> list[Orders]:
    """Two more AR terms, and a long autoregression. A lag that matters can hide behind one that does not."""
    return [replace(best, p=min(best.p + 2, largest.p)), replace(best, p=min(best.p + best.q + 3, largest.p), q=0)]


def _near_circle(coefficients: Array, orders: Orders) -> bool:
    """Whether a root, as a root in B, has modulus below `SAFE_MODULUS`."""
    phi, theta, Phi, Theta = (coefficients[part] for part in orders.parts)
    parts = [(phi, 1), (-theta, 1), (Phi, orders.period), (-Theta, orders.period)]
    return not all(is_stable(a, SAFE_MODULUS**s) for a, s in parts)


@dataclass(frozen=True, eq=False)
class Trial:
    """One model fitted: its criterion, or ∞ and the reason why it is ruled out."""

    found: Estimate
    method: str
    score: float = inf
    note: str = ""

    @property
    def orders(self) -> Orders:
        return self.found.likelihood.orders


@dataclass
class Search:
    """The models tried on one series, in order, each under its orders and method."""

    x: Array
    ic: str
    largest: Orders
    method: str
    trials: dict[tuple[Orders, str], Trial] = field(default_factory=dict)
    blocked: bool = False  # whether a model that would have led was ruled out

    @cached_property
    def observed(self) -> int:
        return int(np.isfinite(self.x).sum())

    def criterion(self, orders: Orders, loglik: float) -> float:
        return information_criteria(loglik, len(orders.labels) + 1, self.observed - orders.lost)[self.ic]

    def judge(self, found: Estimate, method: str, to_beat: float) -> Trial:
        """Standard errors are dear, so only a model that would take the lead is asked for them."""
        orders = found.likelihood.orders
        score = self.criterion(orders, found.loglik)
        if _near_circle(found.coefficients, orders):
            return Trial(found, method, note="root near the unit circle")
        if score < to_beat and np.isnan(found.covariance).any():
            return Trial(found, method, note="no standard errors")
        return Trial(found, method, score)

    def record(self, trial: Trial) -> Trial:
        self.trials[trial.orders, trial.method] = trial
        return trial

    def attempt(self, orders: Orders, method: str, to_beat: float, guide: Estimate | None) -> Trial:
        """Fit a model. If it would lead but is ruled out, look for a sound peak from the guide's coefficients."""
        if (orders, method) in self.trials:
            return self.trials[orders, method]
        needed = (self.criterion(orders, 0) - to_beat - CLEAR_GAIN) / 2  # the log-likelihood of a near miss
        found = first_estimate(self.x, orders, method, needed)
        trial = self.judge(found, method, to_beat)
        if trial.note and self.criterion(orders, found.loglik) < to_beat:
            self.blocked = True
            if guide and orders.q + orders.Q:
                trial = min(trial, self.judge(other_peak(found, guide), method, to_beat), key=SCORE)
        return self.record(trial)

    def is_new(self, orders: Orders) -> bool:
        """Whether this model is still to be tried, and there are observations enough for it."""
        return (orders, self.method) not in self.trials and observations_needed(orders, self.method) <= self.observed

    def descend(self, best: Trial, guesses: list[Orders], advance: Callable[[str], None]) -> Trial:
        """Try the guesses, then move to the first neighbour that beats the best model, until none does."""
        while len(self.trials) < MAX_MODELS:
            orders = next(filter(self.is_new, chain(guesses, _neighbours(best.orders, self.largest))), None)
            if orders is None:
                break
            advance(orders.name)
            best = min(best, self.attempt(orders, self.method, best.score, best.found), key=SCORE)
        return best

    def refit(self, trial: Trial, to_beat: float = inf) -> Trial:
        return self.attempt(trial.orders, "ml", to_beat, None if trial.note else trial.found)

    def first_survivor(self) -> Trial:
        """The best model so far that survives a fit by maximum likelihood. R's search ends here."""
        for trial in sorted(self.trials.values(), key=SCORE):
            if (exact := self.refit(trial)).score < inf:
                return exact
        raise ValueError(TOO_SHORT.format(self.ic))

    def polish(self, trial: Trial) -> Trial:
        """Move a model to its highest peak, unless that is ruled out."""
        return self.record(min(trial, self.judge(best_estimate(trial.found), "ml", inf), key=SCORE))

    def rivals(self, best: Trial) -> list[Trial]:
        """The CSS fits that beat the best by their exact likelihood. CSS can flatter a model or wrongly rule it out."""
        unsettled = [trial for trial in self.trials.values() if (trial.orders, "ml") not in self.trials]
        promise = {trial: self.criterion(trial.orders, trial.found.exact_loglik) for trial in unsettled}
        return [trial for trial in sorted(promise, key=promise.__getitem__)[:RIVALS] if promise[trial] < best.score]

    def sound(self) -> list[Trial]:
        """The maximum likelihood fits that are not ruled out, smallest first."""
        exact = [trial for trial in self.trials.values() if trial.method == "ml" and trial.score < inf]
        return sorted(exact, key=lambda trial: len(trial.orders.labels))

    def mend(self, to_beat: float) -> None:
        """Lift any model whose likelihood is below that of one nested in it."""
        for trial in self.sound():
            lifted = no_worse_than([other.found for other in self.sound()], trial.found)
            if lifted is not trial.found:
                self.record(self.judge(lifted, "ml", to_beat))

    def challenge(self, best: Trial) -> Trial:
        """The model that is clearly better than this one, if there is any, and otherwise this one."""
        lowest = min(self.sound(), key=SCORE)
        return self.polish(lowest) if lowest.score < best.score - CLEAR_GAIN else best

    def winner(self) -> Estimate:
        """Take R's route to a first choice, then look where it may have gone astray."""
        guesses = list(filter(self.is_new, _first_guesses(self.largest)))
        if not guesses:
            raise ValueError(TOO_SHORT.format(self.ic))
        with progress_bar(MAX_MODELS) as advance:
            leader = self.descend(self.attempt(guesses[0], self.method, inf, None), guesses, advance)
            best = first = self.polish(self.first_survivor())
            if self.blocked:
                leader = self.descend(leader, _leaps(leader.orders, self.largest), advance)
        for trial in [leader, *self.rivals(first)]:
            self.refit(trial, first.score - CLEAR_GAIN)
        while True:
            self.mend(best.score - CLEAR_GAIN)
            if (challenger := self.challenge(best)) is best:
                break
            best = challenger
        for trial in self.sound():
            if trial.score < best.score:
                self.record(replace(trial, note="too small a gain"))
            elif trial.orders == first.orders != best.orders:
                self.record(replace(trial, note=FIRST_CHOICE))
        return best.found

    def table(self) -> pd.DataFrame:
        rows = [(trial.orders.name, trial.method, trial.score, trial.note) for trial in self.trials.values()]
        return pd.DataFrame(rows, columns=["model", "method", self.ic, "note"])
