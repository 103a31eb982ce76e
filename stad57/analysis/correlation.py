"""Sample autocovariances and correlations, as R computes them: mean removed, divisor n at every lag."""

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
    """γ̂(h) = Σₜ (xₜ₊ₕ − x̄)(xₜ − x̄)/n for h = 0, …, max_lag. The default is R's, 10·log₁₀n lags.

    >>> acvf([1, 2, 3, 4], 2)
    array([ 1.25  ,  0.3125, -0.375 ])
    """
    x = as_series(x)
    return _lagged_products(x, x, _last_lag(max_lag, len(x)))


def acf(x: ArrayLike, max_lag: int | None = None) -> Array:
    """ρ̂(h) = γ̂(h)/γ̂(0) for h = 0, …, max_lag."""
    x = as_series(x, at_least=2)
    require_variation(x, "its autocorrelation")
    gamma = acvf(x, max_lag)
    return gamma / gamma[0]


def pacf(x: ArrayLike, max_lag: int | None = None) -> Array:
    """1, φ̂₁₁, φ̂₂₂, …: Durbin–Levinson applied to the sample ACF. Element h is lag h, so the first is 1."""
    rho = acf(x, max_lag)
    as_count(len(rho) - 1, "max_lag", high=MAX_STEPS)
    return partial_autocorrelations(rho)


def ccf(x: Any, y: Any, max_lag: int | None = None) -> pd.Series:
    """The correlation of xₜ₊ₕ with yₜ, indexed by h = −max_lag, …, max_lag. A peak at negative h means x leads y.

    Dated series are matched on the times that they share.
    """
    pair = side_by_side([("x", x), ("y", y)])
    x, y = (as_series(pair[name], name, at_least=2) for name in pair)
    for series in (x, y):
        require_variation(series, "a cross-correlation")
    last = _last_lag(max_lag, len(x))
    products = np.concatenate([_lagged_products(y, x, last)[:0:-1], _lagged_products(x, y, last)])
    return pd.Series(products / (x.std() * y.std()), pd.RangeIndex(-last, last + 1, name="lag"), name="ccf")


def lag_table(**rows: ArrayLike) -> pd.DataFrame:
    """Sequences that start at lag 0, one to a row, rounded to four decimals: `lag_table(acf=…, pacf=…)`."""
    table = pd.DataFrame({name: pd.Series(as_numbers(values, name)) for name, values in rows.items()})
    return table.rename_axis("lag").T.round(4) + 0.0  # adding 0 turns −0.0 into 0.0
