"""How far might estimated impulse responses be from the truth? Rebuild the data many times, and refit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...core.arguments import Array, as_count, as_level, require_no_overflow
from ...core.tables import Table
from ...theory.var import VAR, ImpulseResponses
from ..least_squares import lagged
from .var import VARFit, fit_var
from .vecm import VECMFit, fit_vecm

MAX_RUNS = 10_000
MAX_VALUES = 50_000_000  # responses kept over all the runs: 400 MB


@dataclass(frozen=True, repr=False, eq=False)
class ResponseBands(ImpulseResponses):
    """Impulse responses, with the limits `lower[h, i, j]` and `upper[h, i, j]` of an interval for each."""

    lower: Array
    upper: Array
    level: float

    def band(self, response: str, to: str) -> pd.DataFrame:
        """A table of the series `response` after a shock `to` another, with its limits, at lags 0, 1, ….

        >>> from stad57 import bootstrap_responses, fit_var, load
        >>> fit = fit_var({"soi": load("soi"), "rec": load("rec")}, 1)
        >>> list(bootstrap_responses(fit, 3).band("rec", to="soi"))
        ['response', 'lower', 'upper']
        """
        arrays = {"response": self.values, "lower": self.lower, "upper": self.upper}
        columns = {k: ImpulseResponses(v, self.names, self.orthogonal).of(response, to) for k, v in arrays.items()}
        return pd.DataFrame(columns).rename_axis("lag")

    @property
    def title(self) -> str:
        return f"{super().title}, with {100 * self.level:g}% bootstrap bands"

    def summary(self) -> Table:
        columns: dict[str, Any] = {"lag": range(len(self.values))}
        for shock in self.names:
            for name in self.names:
                columns[f"{shock} → {name}"] = [
                    f"{value:z.3g} ({low:z.3g}, {high:z.3g})" for value, low, high in self.band(name, shock).to_numpy()
                ]
        return Table(self.title, columns, ["Each interval is for its own lag, and not for the whole curve."])


def _refit(fit: VARFit | VECMFit, x: Array) -> VAR:
    """The same kind of model, fitted to other values."""
    if isinstance(fit, VECMFit):
        return fit_vecm(x, fit.p, fit.rank, "restricted" if len(fit.beta) > x.shape[1] else "unrestricted").model
    return fit_var(x, fit.p, fit.trend, period=fit.period if fit.period > 1 else None).model


def bootstrap_responses(
    fit: Any, max_lag: int = 12, orthogonal: bool = True, level: float = 0.95, runs: int = 500, seed: int | None = 0
) -> ResponseBands:
    """Impulse responses with bands: the middle share `level` of the responses of many refitted models.

    Each run keeps the first p rows of the data, drives the fitted equations with residual vectors drawn with
    replacement, and fits the model again. The bands assume that the order is right and the noise is iid. They inherit
    the bias of least squares, so they cover too seldom in short or very persistent series.

    fit: the result of `fit_var` or `fit_vecm`.
    max_lag: the last lag.
    orthogonal: False gives the responses to unit shocks, Ψₕ, in place of ΨₕL.
    level: the coverage at each lag.
    runs: the number of rebuilt data sets.
    seed: the same seed gives the same bands; None gives new ones.

    Returns the responses with `lower`, `upper` and `band(response, to)`. `plot_impulse_responses` draws them.
    R: `vars::irf(fit, n.ahead = max_lag, ortho = orthogonal, ci = level, runs = runs, seed = seed)`.

    >>> from stad57 import load
    >>> bands = bootstrap_responses(fit_var([load("rec"), load("soi")], 7), 5, runs=50)
    >>> bool(bands.band("rec", to="soi")["upper"][5] < 0)
    True
    """
    if not isinstance(fit, VARFit | VECMFit):
        raise ValueError("bootstrap_responses takes the result of fit_var or fit_vecm, since it needs the residuals.")
    model, level, runs = fit.model, as_level(level), as_count(runs, "runs", low=20, high=MAX_RUNS)
    estimate = model.impulse_responses(max_lag, orthogonal)
    if runs * estimate.values.size > MAX_VALUES:
        raise ValueError(f"{runs} runs of {estimate.values.size} responses are too many. Lower runs or max_lag.")
    x, e, rng = fit.data.to_numpy(), fit.residuals.to_numpy(), np.random.default_rng(seed)
    start, shocks = x[: fit.p], e - e.mean(axis=0)
    calendar = x[fit.p :] - e - lagged(x, fit.p) @ np.hstack(model.phi).T  # the constant, trend and seasons

    def run() -> Array:
        path = model.extend(start, calendar + rng.choice(shocks, len(shocks)))  # whole rows, which keeps Σ
        require_no_overflow(path, "The rebuilt series")
        return _refit(fit, np.vstack([start, path])).impulse_responses(max_lag, orthogonal).values

    lower, upper = np.quantile([run() for _ in range(runs)], [(1 - level) / 2, (1 + level) / 2], axis=0)
    return ResponseBands(estimate.values, estimate.names, estimate.orthogonal, lower, upper, level)
