"""Fit an ETS model, or choose one by AICc, with the bounds and conventions of R's `ets`."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ...core.arguments import Array, as_flag, as_number, require_variation
from ...data.as_series import as_series
from ...data.timeline import like
from ..seasons import as_period, season_length
from .estimation import Likelihood
from .recursion import WEIGHTS, Form
from .result import EtsFit

MAX_PERIOD = 24
MAX_OBSERVATIONS = 20_000


def fit_ets(
    x: ArrayLike,
    model: str = "AAN",
    damped: bool = False,
    period: int | None = None,
    *,
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    phi: float | None = None,
) -> EtsFit:
    """Fit an exponential smoothing model by maximum likelihood: R's `ets(x, model, damped)`.

    "AAA" is Xₜ = aₜ₋₁ + φbₜ₋₁ + cₜ₋ₛ + Wₜ, where Wₜ moves the level a by αWₜ, the slope b by βWₜ and the season c
    by γWₜ. In terms of the weights of `holt_winters`, this β is αβ and this γ is (1 − α)γ.

    x       The series, of at most 20,000 values.
    model   Letters for the error (A, M), trend (N, A) and season (N, A, M): None, Additive or Multiplicative.
            Z leaves that choice to AICc.
    damped  Whether the slope shrinks at each step by a factor φ, from 0.8 to 0.98.
    period  The length s of a season, at most 24. By default it comes from the dates.
    alpha, beta, gamma, phi  Weights to hold fixed. The others are estimated, with the starting values.

    The fit has `coef`, `aicc`, `level`, `slope`, `season`, `innovations` and `forecast(steps)`.

    >>> from stad57 import load
    >>> round(float(fit_ets(load("Nile"), "ANN").coef["alpha"]), 2)
    0.25
    """
    letters = re.fullmatch("([AMZ])([NAZ])(D?)([NAMZ])", re.sub(r"^ETS|[(), ]", "", str(model).upper()))
    if not letters:
        raise ValueError(
            "model is three letters, for the error (A or M), the trend (N or A) and the season (N, A or M), "
            f"such as 'AAN' or 'MAM', not {model!r}. Multiplicative trends are not offered: fit the logs instead."
        )
    error, trend, d, season = letters.groups()
    damped = as_flag(damped, "damped") or bool(d)
    if damped and trend == "N":
        raise ValueError(f"{model!r} has no trend to damp. Make its second letter A, or leave out damped=True.")
    if (error, season) == ("A", "M"):
        raise ValueError("Additive errors with a multiplicative season are unstable. Make the first letter M.")
    trends = ["Ad"] if damped else ["N", "A"] if trend == "Z" else [trend]
    weights = zip(WEIGHTS, (alpha, beta, gamma, phi), strict=True)
    given = {name: as_number(value, name) for name, value in weights if value is not None}
    return _best(x, error, trends, season, period, given)


def auto_ets(x: ArrayLike, period: int | None = None) -> EtsFit:
    """Fit up to 15 ETS models, and keep the one of least AICc: R's `ets(x)`.

    x       The series, of at most 20,000 values. Multiplicative models are tried only if all are positive.
    period  The length of a season, by default from the dates; 1 for none. One over 24 is left out, with a note.

    The result is that of `fit_ets`, and its `search` ranks the models. `forecast(steps)` uses the winner, and
    `weighted_forecast(steps)` averages them all. R often stops short of the highest likelihood, so its AICc can be
    larger, and its choice can differ.

    >>> from stad57 import load
    >>> auto_ets(load("nottem")).name
    'ETS(A,N,A)'
    """
    return _best(x, "Z", ["N", "A", "Ad"], "Z", period, {})


def _obstacle(values: Array, form: Form, given: dict[str, float]) -> str:
    """Why this model cannot be fitted, if it cannot."""
    n, needed = len(values), max(len(form.weights) - len(given) + form.states + 3, 2 * form.period)
    if absent := [name for name in given if name not in form.weights]:
        return f"{form.name} has no {absent[0]}. beta needs a trend, gamma a season, and phi damped=True."
    if form.error == "M" and values.min() <= 0:
        return f"Multiplicative errors need positive data, but x goes down to {values.min():g}. Use A in place of M."
    if form.period > MAX_PERIOD:
        return (
            f"A season of {form.period} is too long for ETS, whose limit is {MAX_PERIOD}. "
            "Remove it first with decompose, or use holt_winters."
        )
    return f"{form.name} needs at least {needed} observations, and x has {n}." if n < needed else ""


def _require_bounds(given: dict[str, float]) -> None:
    least, most = given.get("beta", 0), 1 - given.get("gamma", 0)
    alpha = given.get("alpha", least)
    if not (all(0 <= value <= 1 for value in given.values()) and least <= alpha <= most + 1e-12):
        raise ValueError(
            f"The weights must be from 0 to 1, with beta ≤ alpha ≤ 1 − gamma, but you gave {given}. "
            "From the weights of holt_winters, use alpha·beta for beta and (1 − alpha)·gamma for gamma."
        )


def _best(
    x: ArrayLike, error: str, trends: list[str], season: str, period: int | None, given: dict[str, float]
) -> EtsFit:
    values = as_series(x, at_least=4)
    if len(values) > MAX_OBSERVATIONS:
        raise ValueError(
            f"ETS takes at most {MAX_OBSERVATIONS:,} observations, and x has {len(values):,}. "
            f"Smoothing forgets the distant past, so fit the latest: x[-{MAX_OBSERVATIONS}:]."
        )
    require_variation(values, "its likelihood")
    _require_bounds(given)
    s = season_length(x, period) if season in "AM" else as_period(x, period)
    seasons = season if season != "Z" else "NAM" if s > 1 else "N"
    choices = product("AM" if error == "Z" else error, trends, seasons)
    forms = [Form(e, t, c, 1 if c == "N" else s) for e, t, c in choices if (e, c) != ("A", "M")]
    obstacles = {form: _obstacle(values, form, given) for form in forms}
    if all(obstacles.values()):
        raise ValueError(obstacles[forms[0]])

    data, unit = like(x, values), float(np.abs(values).max())
    likelihoods = [Likelihood(values / unit, form, given) for form in forms if not obstacles[form]]
    fits = [EtsFit(data, likelihood, likelihood.highest_peak(), unit) for likelihood in likelihoods]
    fits.sort(key=lambda fit: round(fit.aicc, 6))  # rounded, so that a tie goes to the plainer model on any machine
    if not np.isfinite(fits[0].aicc):
        raise ValueError("With these weights the recursion is unstable. Give smaller ones, or leave them out.")
    if len(forms) == 1:
        return fits[0]
    seasonal = [reason for form, reason in obstacles.items() if form.season != "N"]
    remarks = (f"No seasonal model was tried. {seasonal[0]}",) if seasonal and all(seasonal) else ()
    return replace(fits[0], candidates=tuple(fits), remarks=remarks)
