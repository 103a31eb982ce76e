"""Does a series need differencing? Two tests with opposite null hypotheses, with the defaults of R's tseries."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...core.arguments import MAX_STEPS, Array, as_count, as_flag, require_variation
from ...data.as_series import as_series
from ..least_squares import is_exact, lagged, least_squares
from .result import HypothesisTest

MAX_ADF_LAGS = 500

# Quantiles of the Dickey–Fuller t statistic with a constant and a trend (Fuller, 1976), by sample size.
FULLER_LEVELS = (0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99)
FULLER = {
    25: (-4.38, -3.95, -3.60, -3.24, -1.14, -0.80, -0.50, -0.15),
    50: (-4.15, -3.80, -3.50, -3.18, -1.19, -0.87, -0.58, -0.24),
    100: (-4.04, -3.73, -3.45, -3.15, -1.22, -0.90, -0.62, -0.28),
    250: (-3.99, -3.69, -3.43, -3.13, -1.23, -0.92, -0.64, -0.31),
    500: (-3.98, -3.68, -3.42, -3.13, -1.24, -0.93, -0.65, -0.32),
    100_000: (-3.96, -3.66, -3.41, -3.12, -1.25, -0.94, -0.66, -0.33),
}

# Upper critical values from Kwiatkowski, Phillips, Schmidt and Shin (1992).
KPSS_LEVELS = (0.1, 0.05, 0.025, 0.01)
KPSS = {"level": (0.347, 0.463, 0.574, 0.739), "trend": (0.119, 0.146, 0.176, 0.216)}

NO_NOISE = (
    "The series follows an exact rule, such as a straight line or a repeating pattern, with no noise. "
    "There is nothing random for a unit-root test to judge."
)


def read_table(statistic: float, quantiles: ArrayLike, levels: ArrayLike) -> dict[str, Any]:
    """The p-value between the entries of a table whose quantiles increase, as arguments for a `HypothesisTest`."""
    q, p = np.asarray(quantiles), np.asarray(levels)
    p_value = float(np.interp(statistic, q, p))
    edge = "below" if p_value == p.min() else "above"
    critical = {f"{level:.0%}": float(q[p == level][0]) for level in (0.1, 0.05, 0.01)}
    return {"p_value": p_value, "critical": critical, "clipped": None if q[0] <= statistic <= q[-1] else edge}


def long_run_variance(e: Array, lags: int) -> float:
    """γ̂(0) + 2Σₕ(1 − h/(lags + 1))γ̂(h) for errors whose mean is known to be 0: Newey and West's estimate."""
    weighted = sum((1 - h / (lags + 1)) * (e[h:] @ e[:-h]) for h in range(1, lags + 1))
    return float(e @ e + 2 * weighted) / len(e)


def dickey_fuller(x: Array, lags: int | None, terms: int) -> tuple[float, int]:
    """The t statistic of κ in ∇xₜ = [a + bt +] κxₜ₋₁ + Σⱼcⱼ∇xₜ₋ⱼ + wₜ, and the number of lags used.

    `terms` is 2 for a + bt, 1 for a alone and 0 for neither.
    """
    most = min((len(x) - 5) // 2, MAX_ADF_LAGS)  # leaves a degree of freedom for the noise
    lags = int((len(x) - 1) ** (1 / 3)) if lags is None else as_count(lags, "lags")
    if lags > most:
        raise ValueError(f"{len(x)} observations are too few for a test with {lags} lags. Use at most lags={most}.")
    change = np.diff(x)
    y = change[lags:]
    trend = [np.ones(len(y)), np.arange(len(y))][:terms]
    fit = least_squares(y, np.column_stack([x[lags:-1], lagged(change, lags), *trend]), NO_NOISE)
    if is_exact(fit.residuals, x):
        raise ValueError(NO_NOISE)
    return float(fit.coef[0] / fit.se[0]), lags


def mackinnon(statistic: float, n: int, constant: bool = True, series: int = 1) -> dict[str, Any]:
    """MacKinnon's p-value and critical values for a Dickey–Fuller statistic, as arguments for a `HypothesisTest`."""
    from statsmodels.tsa.adfvalues import mackinnoncrit, mackinnonp

    terms = "c" if constant else "n"
    critical = dict(zip(("1%", "5%", "10%"), mackinnoncrit(series, terms, n).tolist(), strict=True))
    p_value, notes = float(mackinnonp(statistic, terms, series)), []
    if (p_value < 0.05) != (statistic < critical["5%"]):
        notes = ["This is a close call: the p-value is for a long series, and the critical value for this length."]
    return {"p_value": p_value, "critical": critical, "notes": notes}


def adf_test(x: ArrayLike, lags: int | None = None, trend: bool = True, constant: bool = True) -> HypothesisTest:
    """The augmented Dickey–Fuller test of κ = 0, a unit root, in ∇xₜ = a + bt + κxₜ₋₁ + Σⱼcⱼ∇xₜ₋ⱼ + wₜ.

    x: the series.
    lags: the number of lagged differences; ⌊(n − 1)^⅓⌋ by default.
    trend: False leaves out bt, which gives more power for a series that does not drift.
    constant: False, with `trend=False`, leaves out a too, for a series whose mean would be 0.

    Returns a test with `statistic`, `p_value` and `critical`. The statistic has no t distribution: with a trend the
    p-value is interpolated in Fuller's table, from 0.01 to 0.99, and otherwise it is MacKinnon's.
    R: `tseries::adf.test(x, k = lags)`; without the trend, `urca::ur.df(x, "drift", lags)` or `"none"`.

    >>> from stad57 import load
    >>> test = adf_test(np.log(load("varve")))
    >>> round(test.statistic, 3), round(test.p_value, 3)
    (-3.517, 0.041)
    """
    x, trend, constant = as_series(x, at_least=7), as_flag(trend, "trend"), as_flag(constant, "constant")
    if trend and not constant:
        raise ValueError("A trend needs a constant. For a test with neither, pass trend=False, constant=False.")
    require_variation(x, "the Dickey–Fuller statistic")
    statistic, lags = dickey_fuller(x - constant * x.mean(), lags, terms=constant + trend)
    quantiles = [np.interp(len(x) - 1, list(FULLER), column) for column in zip(*FULLER.values(), strict=True)]
    centre = "a straight line" if trend else "a constant level" if constant else "zero"
    return HypothesisTest(
        "Augmented Dickey–Fuller test",
        statistic,
        null=f"the series has a unit root, against the alternative that it is stationary about {centre}.",
        if_rejected="the series looks stationary about a line, which may slope. It needs no differencing, but may "
        "need detrending."
        if trend
        else f"the series looks stationary about {centre}. It needs no differencing.",
        if_kept="a unit root is plausible, so consider differencing. This is no proof: the test often fails to tell "
        "a unit root from a root near 1.",
        lags=lags,
        **read_table(statistic, quantiles, FULLER_LEVELS) if trend else mackinnon(statistic, len(x) - 1, constant),
    )


def kpss_test(x: ArrayLike, trend: bool = False, lags: int | None = None) -> HypothesisTest:
    """The KPSS test of stationarity: η = ΣSₜ²/(n²s²), for partial sums Sₜ of residuals with long-run variance s².

    x: the series.
    trend: True tests stationarity about a line, and False about a level.
    lags: those used in s²; ⌊4(n/100)^¼⌋ by default.

    Returns a test with `statistic`, `p_value` and `conclusion`. The p-value is interpolated in a table that runs from
    0.01 to 0.1. R: `tseries::kpss.test(x, "Level")`, or `"Trend"`.

    >>> from stad57 import load
    >>> round(kpss_test(load("soi")).statistic, 3)
    0.666
    """
    x, trend = as_series(x, at_least=3), as_flag(trend, "trend")
    require_variation(x, "the KPSS statistic")
    n = len(x)
    lags = int(4 * (n / 100) ** 0.25) if lags is None else as_count(lags, "lags", high=min(n - 1, MAX_STEPS))
    e = least_squares(x - x.mean(), np.vander(np.arange(float(n)), 2 if trend else 1), NO_NOISE).residuals
    if trend and is_exact(e, x):
        raise ValueError(NO_NOISE)
    statistic = float(np.sum(np.cumsum(e) ** 2) / (n**2 * long_run_variance(e, lags)))
    centre = "a straight line" if trend else "a constant level"
    return HypothesisTest(
        "KPSS test",
        statistic,
        null=f"the series is stationary about {centre}. This is the reverse of the Dickey–Fuller test.",
        if_rejected=f"the series strays too far from {centre} to be stationary about it, so consider differencing.",
        if_kept=f"the series may well be stationary about {centre}, so this test gives no reason to difference.",
        lags=lags,
        **read_table(statistic, KPSS["trend" if trend else "level"], KPSS_LEVELS),
    )
