"""Sample autocovariances and correlations, as R computes them: mean removed, divisor n at every lag."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import MAX_STEPS, Array, as_count, as_numbers, require_variation
from ..data.as_series import as_series
from ..theory.prediction import partial_autocorrelations
from .columns import side_by_side


def _last_lag(max_lag: int | None, n: int) -> int:
    if max_lag is None:
        return min(int(10 * np.log10(n)), n - 1)
    if as_count(max_lag, "max_lag") >= n:
        raise ValueError(
            f"No two of {n} observations are {max_lag} steps apart, so nothing can be estimated at that lag. "
            f"The largest possible lag is {n - 1}, and estimates beyond about n/4 = {n // 4} are unreliable."
        )
    return int(max_lag)


def _lagged_products(x: Array, y: Array, max_lag: int) -> Array:
    """Σₜ (xₜ₊ₕ − x̄)(yₜ − ȳ)/n for h = 0, …, max_lag."""
    n, x, y = len(x), x - x.mean(), y - y.mean()
    if max_lag < 200:
        return np.correlate(np.append(x, np.zeros(max_lag)), y) / n
    size = 2 * n  # the zeros of padding stop the FFT from wrapping the series round
    return np.fft.irfft(np.fft.rfft(x, size) * np.fft.rfft(y, size).conj())[: max_lag + 1] / n


def acvf(x: ArrayLike, max_lag: int | None = None) -> Array:
    """The sample autocovariances γ̂(h) = Σₜ (xₜ₊ₕ − x̄)(xₜ − x̄)/n.

    x: the series.
    max_lag: the last lag; 10·log₁₀n by default.

    Returns an array whose element h is lag h. R: `acf(x, lag.max, type = "covariance")`.

    >>> acvf([1, 2, 3, 4], 2)
    array([ 1.25  ,  0.3125, -0.375 ])
    """
    x = as_series(x)
    return _lagged_products(x, x, _last_lag(max_lag, len(x)))


def acf(x: ArrayLike, max_lag: int | None = None) -> Array:
    """The sample autocorrelations ρ̂(h) = γ̂(h)/γ̂(0).

    x: the series.
    max_lag: the last lag; 10·log₁₀n by default.

    Returns an array whose element h is lag h, so the first is 1. `plot_acf` draws it. R: `acf(x, lag.max)`.

    >>> from stad57 import load
    >>> acf(load("rec"), 2).round(3)
    array([1.   , 0.922, 0.783])
    """
    x = as_series(x, at_least=2)
    require_variation(x, "its autocorrelation")
    gamma = acvf(x, max_lag)
    return gamma / gamma[0]


def pacf(x: ArrayLike, max_lag: int | None = None) -> Array:
    """The sample partial autocorrelations 1, φ̂₁₁, φ̂₂₂, …: Durbin–Levinson applied to the sample ACF.

    x: the series.
    max_lag: the last lag; 10·log₁₀n by default.

    Returns an array whose element h is lag h. R: `pacf(x, lag.max)`, which starts at lag 1.

    >>> from stad57 import load
    >>> pacf(load("rec"), 2).round(3)
    array([ 1.   ,  0.922, -0.445])
    """
    rho = acf(x, max_lag)
    as_count(len(rho) - 1, "max_lag", high=MAX_STEPS)
    return partial_autocorrelations(rho)


def ccf(x: Any, y: Any, max_lag: int | None = None) -> pd.Series:
    """The sample correlation of xₜ₊ₕ with yₜ. A peak at negative h means that x leads y.

    x, y: the series. Dated ones are matched on the times that they share.
    max_lag: the last lag on each side; 10·log₁₀n by default.

    Returns a Series indexed by h = −max_lag, …, max_lag. R: `ccf(x, y, lag.max)`.

    >>> from stad57 import load
    >>> print(ccf(load("soi"), load("rec")).loc[-6].round(3))
    -0.599
    """
    pair = side_by_side([("x", x), ("y", y)])
    x, y = (as_series(pair[name], name, at_least=2) for name in pair)
    for series in (x, y):
        require_variation(series, "a cross-correlation")
    last = _last_lag(max_lag, len(x))
    products = np.concatenate([_lagged_products(y, x, last)[:0:-1], _lagged_products(x, y, last)])
    return pd.Series(products / (x.std() * y.std()), pd.RangeIndex(-last, last + 1, name="lag"), name="ccf")


def lag_table(**rows: ArrayLike) -> pd.DataFrame:
    """Sequences set out by lag, to compare them.

    rows: each sequence under a name of your choice, starting at lag 0.

    Returns a DataFrame with a row for each, rounded to four decimals.

    >>> lag_table(acf=[1, 0.5, 0.25], pacf=[1, 0.5, 0])
    lag     0    1     2
    acf   1.0  0.5  0.25
    pacf  1.0  0.5  0.00
    """
    table = pd.DataFrame({name: pd.Series(as_numbers(values, name)) for name, values in rows.items()})
    return table.rename_axis("lag").T.round(4) + 0.0  # adding 0 turns −0.0 into 0.0
