"""`auto_arima(thorough=True)`: take R's route to a first choice, then look where it may have gone astray."""

from contextlib import suppress
from dataclasses import replace
from math import inf

import numpy as np

from .likelihood import Exact
from .optimiser import Peak
from .orders import Orders
from .restarts import highest_peak, move, no_worse_than, scout
from .result import FIRST_CHOICE
from .stepwise_search import CLEAR_GAIN, SCORE, Search, Trial

RIVALS = 3  # the most CSS fits that are refitted to challenge the first choice


class WiderSearch(Search):
    """A search in which another model displaces the first choice only if it is better by `CLEAR_GAIN`."""

    blocked = False  # whether a model that would have led was ruled out

    @np.errstate(all="ignore")
    def winner(self) -> Trial:
        best = first = self.polish(super().winner())
        if self.blocked:  # a lag that matters can hide behind one that does not, so leap to longer AR parts
            now, most = self.leader().peak.orders, self.largest.p
            leaps = [replace(now, p=min(now.p + 2, most)), replace(now, p=min(now.p + now.q + 3, most), q=0)]
            self.descend(leaps, self.leader())
        for trial in [self.leader(), *self.rivals(first)]:
            self.refit(trial, first.score - CLEAR_GAIN)
        while (lowest := self.mend(best.score - CLEAR_GAIN)).score < best.score - CLEAR_GAIN:
            best = self.polish(lowest)
        for trial in self.sound():
            if trial.score < best.score:
                self.record(trial._replace(note="too small a gain"))
            elif trial.peak.orders == first.peak.orders != best.peak.orders:
                self.record(trial._replace(note=FIRST_CHOICE))
        return best

    def attempt(self, orders: Orders, method: str, to_beat: float, guide: Trial | None) -> Trial:
        """If a model would lead but is ruled out, look for a sound peak from the guide's coefficients."""
        trial = super().attempt(orders, method, to_beat, guide)
        if trial.note and self.criterion(orders, trial.peak.loglik) < to_beat:
            self.blocked = True
            starts = [orders.adopt(guide.peak.orders, guide.peak.coefficients)] if guide and orders.q + orders.Q else []
            for other in scout(trial.peak.likelihood, starts, [trial.peak]):
                if other.converged:
                    trial = min(trial, self.judge(move(trial.peak, other.point), to_beat), key=SCORE)
        return self.record(trial)

    def leader(self) -> Trial:
        """The best of the fits by the search's own method."""
        return min((trial for (_, method), trial in self.trials.items() if method == self.method), key=SCORE)

    def polish(self, trial: Trial) -> Trial:
        """Move a model to its highest peak, unless that is ruled out."""
        return self.record(min(trial, self.judge(highest_peak(trial.peak), inf), key=SCORE))

    def promise(self, css: Peak) -> float:
        """The criterion of CSS estimates by the exact likelihood, which covers the same data in every model."""
        exact = Exact(css.series)
        with suppress(ValueError):
            return self.criterion(css.orders, replace(css, profile=exact.profile(exact.point(css.point))).loglik)
        return inf

    def rivals(self, best: Trial) -> list[Trial]:
        """The CSS fits that promise to beat the best. CSS can flatter a model, or wrongly rule it out."""
        unsettled = [trial for (orders, _), trial in self.trials.items() if (orders, "ml") not in self.trials]
        promise = {trial: self.promise(trial.peak) for trial in unsettled}
        return [trial for trial in sorted(promise, key=promise.__getitem__)[:RIVALS] if promise[trial] < best.score]

    def sound(self) -> list[Trial]:
        """The maximum likelihood fits that are not ruled out, smallest first."""
        exact = [trial for (_, method), trial in self.trials.items() if method == "ml" and trial.score < inf]
        return sorted(exact, key=lambda trial: len(trial.peak.orders.labels))

    def mend(self, to_beat: float) -> Trial:
        """Lift any model whose likelihood is below that of one nested in it, and return the best of all."""
        for trial in self.sound():
            if (lifted := no_worse_than([other.peak for other in self.sound()], trial.peak)) is not trial.peak:
                self.record(self.judge(lifted, to_beat))
        return min(self.sound(), key=SCORE)
