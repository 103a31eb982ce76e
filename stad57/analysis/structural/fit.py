"""Fit a structural model, as R's `StructTS` does, but from an exactly diffuse start."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...core.arguments import Array, as_choice, as_number, require_variation
from ...data.as_series import as_series
from ...data.timeline import like
from ..seasons import season_length
from .estimation import best_variances
from .kalman import STATES, Kalman
from .result import StructuralFit

MAX_PERIOD = 24
MAX_OBSERVATIONS = {"level": 20_000, "trend": 20_000, "seasonal": 3_000}


def fit_structural(
    x: ArrayLike, kind: str = "level", period: int | None = None, *, variances: Mapping[str, float] | None = None
) -> StructuralFit:
    """Split a series into drifting parts and noise, by the Kalman filter and maximum likelihood: R's `StructTS`.

    Yₜ = Lₜ + Sₜ + noise. The level is Lₜ = Lₜ₋₁ + Dₜ₋₁ + shock, the slope Dₜ is a random walk, and any `period`
    seasonal effects Sₜ in a row add up to a shock. Nothing is assumed about where they start.

    x          The series, with NaN for a gap. At most 20,000 values, or 3,000 with a season.
    kind       "level"; "trend", which adds the slope; or "seasonal" (R's "BSM"), which adds the season too.
    period     The length of a season, at most 24. By default it comes from the dates.
    variances  All the variances, if they are not to be estimated: {"level": 1, "noise": 4}, with "slope" and "season".

    The fit has `variances`, the tables of states `filtered` and `smoothed`, their standard errors `filtered_se` and
    `smoothed_se`, and `forecast(steps)`. `plot_states` draws it.

    >>> from stad57 import load
    >>> fit_structural(load("Nile")).variances.round(-1).to_dict()
    {'level': 1470.0, 'noise': 15100.0}
    """
    kind = "seasonal" if str(kind).upper() == "BSM" else as_choice(kind, "kind", *STATES)
    values, names = as_series(x, gaps=True), [*STATES[kind], "noise"]
    if period not in (None, 1) and kind != "seasonal":
        raise ValueError(f'kind="{kind}" has no season. Use kind="seasonal", or leave out period.')
    s = season_length(x, period) if kind == "seasonal" else 1
    _require_size(len(values), kind, s)
    states = 1 if kind == "level" else s + 1
    as_series(values, gaps=True, at_least=states + (len(names) + 1 if variances is None else 1))
    data = like(x, values).iloc[np.isnan(values).argmin() :]

    centre = float(np.nanmean(values))
    if variances is None:
        require_variation(values, "its likelihood")
        unit = float(np.nanmax(np.abs(values - centre)))
    else:
        given = _as_variances(variances, names)
        unit = float(np.sqrt(given.max()))
    kalman, equal = Kalman((data.to_numpy() - centre) / unit, kind, s), np.ones(len(names))
    if data.count() - len(kalman.innovations(equal)[0]) < states:
        raise ValueError("Some season is missing in every cycle, so its effect cannot be told from the level.")
    if variances is not None:
        return StructuralFit(data, kind, s, pd.Series(given, names), centre, estimated=False)
    if np.sqrt(kalman.scale(equal)) < 1e-14 * (1 + abs(centre) / unit):
        raise ValueError("x follows a fixed line or pattern exactly, so every variance is 0. Use fit_trend.")
    best, converged = best_variances(kalman, len(names))
    return StructuralFit(data, kind, s, pd.Series(best * unit**2, names), centre, converged=converged)


def _require_size(n: int, kind: str, period: int) -> None:
    if period > MAX_PERIOD:
        raise ValueError(
            f"A season of {period} is too long for a structural model, whose limit is {MAX_PERIOD}. "
            "Use stl, or fourier_terms with fit_arima."
        )
    if n > (most := MAX_OBSERVATIONS[kind]):
        raise ValueError(f'kind="{kind}" takes at most {most:,} values, and x has {n:,}. Fit the latest: x[-{most}:].')


def _as_variances(variances: Mapping[str, float], names: list[str]) -> Array:
    if not hasattr(variances, "keys") or set(variances.keys()) != set(names):
        raise ValueError(f"variances must give one number for each of these, as in {dict.fromkeys(names, 1.0)}.")
    given = np.array([as_number(variances[name], f"The {name} variance") for name in names])
    if given.min() < 0 or given.max() == 0:
        raise ValueError("No variance can be negative, and at least one must be above 0.")
    return given
