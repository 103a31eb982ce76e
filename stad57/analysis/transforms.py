"""Differences and Box–Cox transformations, and how to undo them. A Series keeps its dates; a list gives an array."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import boxcox, inv_boxcox

from ..core.arguments import Array, as_count, as_number, require_variation
from ..core.wording import counted
from ..data.as_series import as_series
from ..data.timeline import future_index, like, past_index, times_of
from .seasons import as_period

MAX_POWER = 10


def same_kind(x: Any, values: Array) -> Any:
    """`values` with x's last dates if x is a pandas object, and otherwise as they are."""
    return like(x, values) if isinstance(x, pd.Series | pd.DataFrame) else values


def require_positive(x: Array, what: str, advice: str) -> None:
    """Refuse zero and negative values, which `what` cannot take."""
    if (x <= 0).any():
        first = (x <= 0).argmax()
        raise ValueError(f"{what} needs positive data, but the value at position {first} is {x[first]:g}. {advice}")


def _difference(x: Array, lag: int, times: int) -> Array:
    for _ in range(times):
        x = x[lag:] - x[:-lag]
    return x


def difference(x: ArrayLike, lag: int = 1, times: int = 1) -> Any:
    """The differences (1 − Bˡᵃᵍ)ᵗⁱᵐᵉˢ xₜ.

    x: the series.
    lag: how far back to subtract; 12 removes a monthly season.
    times: how often to do it.

    Returns a series that is lag × times observations shorter. R: `diff(x, lag, differences = times)`.

    >>> difference([1, 4, 9, 16], times=2)
    array([2., 2.])
    """
    lag, times = as_count(lag, "lag", low=1), as_count(times, "times", high=100)
    return same_kind(x, _difference(as_series(x, at_least=lag * times + 1, gaps=True), lag, times))


def undifference(dx: ArrayLike, start: ArrayLike, lag: int = 1, times: int = 1) -> Any:
    """Undo `difference`, by running sums.

    dx: the differences.
    start: the lag × times values just before them. To turn forecasts of differences into forecasts of x, give the last
        values of x.
    lag, times: as in `difference`.

    Returns the series, beginning with `start`. R: `diffinv(dx, lag, times, xi = start)`.

    >>> undifference([2, 2], start=[1, 4], times=2)
    array([ 1.,  4.,  9., 16.])
    """
    lag, times = as_count(lag, "lag", low=1), as_count(times, "times", low=1, high=100)
    x, first = as_series(dx, "dx"), as_series(start, "start")
    if len(first) != lag * times:
        raise ValueError(f"start must hold the {counted(lag * times, 'value')} just before dx, not {len(first)}.")
    for order in reversed(range(times)):
        x = np.concatenate([_difference(first, lag, order)[:lag], x])
        for season in range(lag):
            x[season::lag] = np.cumsum(x[season::lag])
    if isinstance(dx, pd.Series):
        head = start.index if isinstance(start, pd.Series) else past_index(dx, len(first))
        if head is None:
            raise ValueError(
                "The dates are irregular, so give start as a Series with its own dates, such as x.iloc[:1]."
            )
        return pd.Series(x, head.append(dx.index if isinstance(start, pd.Series) else times_of(dx)), name=dx.name)
    if isinstance(start, pd.Series):
        return pd.Series(x, times_of(start).append(future_index(start, len(x) - len(first))), name=start.name)
    return x


def _as_power(lam: float) -> float:
    """A λ within rounding error of 0, as a slider may give, is 0."""
    if abs(as_number(lam, "lam")) > MAX_POWER:
        raise ValueError(f"lam is a power, usually from −1 to 2. It must be within ±{MAX_POWER}, not {lam:g}.")
    return lam if abs(lam) > 1e-15 else 0.0


def box_cox(x: ArrayLike, lam: float) -> Any:
    """The Box–Cox transformation (xₜ^λ − 1)/λ, or its limit log xₜ when λ = 0.

    x: the series, which must be positive if λ ≤ 0.
    lam: the power λ. `box_cox_lambda` suggests one.

    Returns the transformed series. R: `forecast::BoxCox(x, lam)`.

    >>> box_cox([1, 4, 9], 0.5)
    array([0., 2., 4.])
    """
    values, lam = as_series(x, gaps=True, lags=False), _as_power(lam)
    if lam > 0:  # zero is allowed, and negative values keep their sign, as in R's forecast package
        return same_kind(x, np.where(values < 0, -boxcox(np.abs(values), lam) - 2 / lam, boxcox(np.abs(values), lam)))
    require_positive(values, f"A Box–Cox transformation with λ = {lam:g}", "Use a λ above 0, or add a constant.")
    return same_kind(x, boxcox(values, lam))


def inverse_box_cox(y: ArrayLike, lam: float) -> Any:
    """(1 + λyₜ)^(1/λ), or exp yₜ when λ = 0. A forecast of the mean of y comes back as a forecast of the median.

    y: the transformed series.
    lam: the λ that transformed it.

    Returns the series in its first units. For λ < 0 no positive number transforms to y ≥ −1/λ: such a value, often an
    interval's upper end, gives infinity. R: `forecast::InvBoxCox(y, lam)`.

    >>> inverse_box_cox([0, 2, 4], 0.5)
    array([1., 4., 9.])
    """
    values, lam = as_series(y, "y", gaps=True, lags=False), _as_power(lam)
    beyond = np.inf if lam <= 0 else -inv_boxcox(-values - 2 / lam, lam)
    return same_kind(y, np.where(1 + lam * values < 0, beyond, inv_boxcox(values, lam)))


def box_cox_lambda(x: ArrayLike, period: int | None = None) -> float:
    """The λ in [−1, 2] that best steadies the spread, by Guerrero's method.

    Cut x into blocks with means mᵢ and standard deviations sᵢ. After the transformation block i has a spread of about
    sᵢ/mᵢ^(1 − λ). Choose λ to make those the most alike.

    x: a positive series.
    period: the length of a block; by default a season, or 2 if there is none.

    Returns λ. R: `forecast::BoxCox.lambda(x)`.

    >>> from stad57 import load
    >>> round(box_cox_lambda(load("AirPassengers")), 2)
    -0.29
    """
    from scipy.optimize import minimize_scalar

    x = like(x, as_series(x, gaps=True))
    size = max(as_period(x, period), 2)
    values = as_series(x, at_least=2 * size + 1, gaps=True)
    require_positive(values, "Choosing a Box–Cox λ", "Add a constant, or choose a λ above 0 by eye.")
    require_variation(values, "a best λ")
    blocks = values[len(values) % size :].reshape(-1, size) / np.nanmean(values)
    blocks = blocks[np.isfinite(blocks).sum(axis=1) > 1]
    means, spreads = np.nanmean(blocks, axis=1), np.nanstd(blocks, axis=1, ddof=1)
    if np.count_nonzero(spreads) < 2:
        raise ValueError(f"Fewer than two blocks of {size} observations vary, so there are no spreads to compare.")

    def variation(lam: float) -> float:
        ratios = spreads / means ** (1 - lam)
        return ratios.std() / ratios.mean()

    return float(minimize_scalar(variation, bounds=(-1, 2), method="bounded", options={"xatol": 1e-8}).x)
