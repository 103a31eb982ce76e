"""Geweke and Porter-Hudak's estimate of long memory, from the slope of the log periodogram near frequency 0."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.arguments import as_number, require_variation
from ..data.as_series import as_series


def gph_estimate(x: ArrayLike, power: float = 0.5) -> pd.Series:
    """Estimate d by regressing log I(ω) on −2 log(2 sin πω) at the lowest frequencies, whatever the short memory is.

    x: a series with no gaps.
    power: the lowest n^power frequencies are used. More give a smaller error, and more bias from short memory.

    Returns `d` and its large-sample `se`. R: `fracdiff::fdGPH(x, bandw.exp = power)`.

    >>> from stad57 import load
    >>> gph_estimate(np.log(load("varve"))).round(3).to_dict()
    {'d': 0.484, 'se': 0.157}
    """
    values, power = as_series(x, at_least=9), as_number(power, "power")
    require_variation(values, "a periodogram")
    n = len(values)
    if not 0 < power < 1 or not 3 <= (count := int(n**power)) < n / 2:
        raise ValueError(f"power must leave from 3 to {(n - 1) // 2} frequencies, as n^power. The usual choice is 0.5.")
    amplitude = np.abs(np.fft.rfft(values - values.mean())[1 : count + 1])
    if amplitude.min() <= 1e-12 * np.sqrt(n) * values.std():
        raise ValueError("x has no variation at some low frequency, as a pure wave has none. Remove the wave first.")
    z = -2 * np.log(2 * np.sin(np.pi * np.arange(1, count + 1) / n))
    z -= z.mean()
    return pd.Series({"d": z @ np.log(amplitude**2) / (z @ z), "se": np.pi / np.sqrt(6 * z @ z)})
