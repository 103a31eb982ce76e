"""Forecasts of a causal ARMA process ar(B)Xₜ = ma(B)Wₜ with mean 0 and σ² = 1, and the result that holds them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any

import numpy as np

from ..core.arguments import Array, as_level
from ..core.tables import NOISE, Result, Table, denoised
from .covariance import cholesky_band, colour, remove_ar, restore_ar, whiten
from .polynomials import divide, multiply, power_series

TELLING = 20  # so many values with none below 0 suggest a series that cannot be


@dataclass(frozen=True, repr=False, eq=False)
class Forecast(Result):
    """Forecasts 1, 2, … steps past the end of `history`, with standard errors and normal prediction intervals.

    The numbers are arrays when a model forecasts, and dated pandas Series when a fit does.
    """

    mean: Any
    se: Any
    history: Any
    level: float = 0.95

    def __post_init__(self) -> None:
        as_level(self.level)

    @property
    def margin(self) -> Any:
        """Half the width of each interval."""
        return NormalDist().inv_cdf((1 + self.level) / 2) * self.se

    @property
    def lower(self) -> Any:
        return self.mean - self.margin

    @property
    def upper(self) -> Any:
        return self.mean + self.margin

    def at_level(self, level: float) -> Forecast:
        """The same forecasts with intervals of another coverage.

        level: a fraction, such as 0.8.

        Returns a new forecast.

        >>> from stad57 import ARMA
        >>> ARMA().forecast([0.5]).at_level(0.8).upper.round(2)
        array([1.28])
        """
        return replace(self, level=level)

    def bonferroni(self) -> Forecast:
        """Wider intervals, which hold the whole future path with probability at least `level`.

        Returns a new forecast, with intervals of coverage 1 − (1 − level)/steps.

        >>> from stad57 import ARMA
        >>> ARMA().forecast([0.5], 5).bonferroni().level
        0.99
        """
        return self.at_level(1 - (1 - self.level) / len(self.mean))

    def summary(self) -> Table:
        dates = {"time": _as_shown(self.mean.index)} if hasattr(self.mean, "index") else {}
        mean = denoised(self.mean, scale=min(self.se))
        numbers = {"forecast": mean, "s.e.": self.se, "lower": self.lower, "upper": self.upper}
        title = f"Forecasts with {100 * self.level:.4g}% prediction intervals"
        return Table(title, {"step": range(1, len(self.mean) + 1), **dates, **numbers}, self._remarks())

    def _remarks(self) -> list[str]:
        """A sentence if the intervals go below 0 although the data, of some length, never do."""
        past = np.asarray(self.history, dtype=float)
        past = past[~np.isnan(past)]
        ends = {"forecasts": np.asarray(self.mean), "intervals": np.asarray(self.lower)}
        below = {name: np.flatnonzero(values < -NOISE * past.max(initial=0)) for name, values in ends.items()}
        if len(past) < TELLING or past.min() < 0 or not (name := next((k for k in below if below[k].size), None)):
            return []
        remedy = "its logs, and take exp of" if past.min() > 0 else "its square roots (0 has no log), and square"
        return [
            f"The data are never negative, but the {name} go below 0 at step {below[name][0] + 1}. "
            f"If the series cannot, model {remedy} the forecasts and their limits (lecture 02)."
        ]


def _as_shown(times: Any) -> Any:
    """Trading days are stamped at midnight, which is not worth showing."""
    return times.astype(str) if times.dtype.kind == "M" else times


def truncated_residuals(ar: Array, ma: Array, x: Array) -> Array:
    """Solve ma(B)wₜ = ar(B)xₜ forwards, taking x and w as 0 before the data start."""
    return divide(multiply(ar, x), ma)


@np.errstate(over="ignore")  # estimates that are not causal explode
def truncated(ar: Array, ma: Array, x: Array, steps: int) -> tuple[Array, Array]:
    """Forecasts that treat the unseen past as 0, and the mean squared errors Σψⱼ² of an infinite past.

    The forecast is what the model would produce from the recovered noise if all later noise were 0.
    """
    noise, past = (np.concatenate([known, np.zeros(steps)]) for known in (truncated_residuals(ar, ma, x), x))
    carried = (multiply(ma, noise) - multiply(ar, past))[len(x) :]  # what the past adds to each future equation
    return divide(carried, ar), np.cumsum(power_series(ma, ar, steps - 1) ** 2)


def exact(ar: Array, ma: Array, x: Array, steps: int) -> tuple[Array, Array]:
    """Best linear forecasts from the n observations alone, and their mean squared errors."""
    return integrated(ar, ma, np.ones(1), x, steps)


def integrated(ar: Array, ma: Array, differencing: Array, x: Array, steps: int) -> tuple[Array, Array]:
    """Exact forecasts of a series that is ARMA after differencing, and their mean squared errors.

    The series is a linear function of uncorrelated innovations. The first n are known, and give the forecast.
    Each later one adds the square of its effect to the error.
    """
    w = np.convolve(x, differencing, "valid")
    n, p, lost = len(w), len(ar) - 1, len(differencing) - 1
    factor = cholesky_band(ar, ma, n + steps)
    known = np.concatenate([whiten(factor, remove_ar(ar, w)), np.zeros(steps)])
    mse = np.zeros(steps)
    for j in range(steps):
        lead = min(n + j, p)  # `restore_ar` treats the first p values differently
        effect = np.zeros(lead + steps - j)
        column = factor[: steps - j, n + j]
        effect[lead : lead + len(column)] = column
        squares = divide(restore_ar(ar, effect)[lead:], differencing) ** 2
        if lead == p and np.allclose(column, np.pad(ma, (0, len(factor)))[: len(column)], rtol=0, atol=1e-13):
            mse[j:] += np.cumsum(squares)  # the factor has settled at θ, so every later innovation acts like this one
            break
        mse[j:] += squares
    ahead = restore_ar(ar, colour(factor, known))[n:]
    return restore_ar(differencing, np.concatenate([x[n:], ahead]))[lost:], mse
