"""How many differences a series needs, decided as R's forecast package decides it."""

import numpy as np

from ...core.arguments import Array, as_count
from ..hypothesis_tests.unit_roots import kpss_test
from ..stl import stl_parts
from .design import is_estimable, with_regressors
from .likelihood import differenced
from .orders import Orders, as_orders, require_enough
from .regressors import Regressors

STRONG_SEASON = 0.64
SEASONAL_WINDOW = 11


def choose_differences(
    x: Array, period: int, d: int | None, D: int | None, z: Regressors | None
) -> tuple[int, int, bool | None]:
    """d and D, unless they are given, and False if the regressors already hold the constant.

    With regressors the tests are made on least-squares residuals, and no difference is chosen that would remove one.
    """

    def keeps(d: int, D: int, constant: bool = False) -> bool:
        return z is None or is_estimable(as_orders((0, d, 0), (0, D, 0), period, constant), x, z.values)

    errors = _regression_residuals(x, z, keeps(0, 0, True)) if z else x
    if D is None:
        D = int(seasonal_differences_needed(errors, period) and keeps(0, 1))
    D = as_count(D, "D", high=2)
    if d is None:
        for _ in range(D):
            errors = errors[period:] - errors[:-period]
        d = differences_needed(errors)
        while d and not keeps(d, D):
            d -= 1
    d = as_count(d, "d in order", high=4)
    return d, D, None if d + D > 1 or keeps(d, D, True) else False


def _regression_residuals(x: Array, z: Regressors, constant: bool) -> Array:
    orders = Orders(constant=constant, regressors=z.names)
    require_enough(x, orders, "ml")
    return np.where(np.isnan(x), np.nan, with_regressors(differenced(x, orders), x, z.values).columns[0])


def _varies(x: Array) -> bool:
    return len(x) > 2 and bool(np.ptp(x) > 1e-12 * np.abs(x).max())


def differences_needed(x: Array, most: int = 2) -> int:
    """Difference until a KPSS test at 5%, with ⌊3√n/13⌋ lags, finds nothing against stationarity. Gaps are dropped."""
    x, d = x[~np.isnan(x)], 0
    while d < most and _varies(x) and kpss_test(x, lags=int(3 * np.sqrt(len(x)) / 13)).p_value < 0.05:
        x, d = np.diff(x), d + 1
    return d


def seasonal_strength(x: Array, period: int) -> float:
    """1 − var(remainder)/var(season + remainder): 0 for no season, and 1 for a season without noise."""
    seen, time, season = ~np.isnan(x), np.arange(len(x)), np.zeros(len(x))
    # A gap is bridged in the seasonally adjusted series, which improves the season, and so on.
    for _ in range(1 if seen.all() else 6):
        filled = season + np.interp(time, time[seen], (x - season)[seen])
        trend, season, _ = stl_parts(filled, period, SEASONAL_WINDOW)
    remainder = filled - trend - season
    total = np.var((season + remainder)[seen])
    return max(0.0, float(1 - np.var(remainder[seen]) / total)) if total > 1e-20 * np.nanvar(x) else 0.0


def seasonal_differences_needed(x: Array, period: int) -> int:
    """1 if the season is strong, and otherwise 0.

    To tell takes over two seasons of values, some of them a season apart, and no part of the season always missing.
    """
    times = np.flatnonzero(~np.isnan(x))
    enough = len(times) > 2 * period and len(set(times % period)) == period and np.isin(times + period, times).any()
    return int(period > 1 and enough and seasonal_strength(x, period) > STRONG_SEASON)
