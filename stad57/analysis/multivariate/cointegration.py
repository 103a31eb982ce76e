"""Do wandering series share a long-run relation? Tests on a regression's residuals, and the way in to Johansen's."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arguments import MAX_STEPS, as_count
from ..columns import as_table, named_columns, side_by_side
from ..hypothesis_tests.result import HypothesisTest
from ..hypothesis_tests.unit_roots import dickey_fuller, long_run_variance, mackinnon, read_table
from ..least_squares import is_exact
from ..regression import Regression, regress

# Quantiles of Z(α) with a constant (Phillips and Ouliaris, 1990), by the number of series.
OULIARIS_LEVELS = (0.01, 0.025, 0.05, 0.075, 0.1, 0.125, 0.15)
OULIARIS = {
    2: (-28.32, -23.81, -20.49, -18.48, -17.04, -15.93, -14.91),
    3: (-34.17, -29.74, -26.09, -23.87, -22.19, -21.04, -19.95),
    4: (-41.13, -35.71, -32.06, -29.51, -27.58, -26.23, -25.05),
    5: (-47.51, -41.64, -37.15, -34.71, -32.74, -31.15, -29.88),
    6: (-52.17, -46.53, -41.94, -39.11, -37.01, -35.48, -34.20),
}

WORDS: dict[str, Any] = {
    "null": "the series are not cointegrated: the residuals of their regression have a unit root.",
    "if_rejected": "the residuals look stationary. If each series has a unit root, they are cointegrated.",
    "if_kept": "there is no evidence of a long-run relation, and the regression in levels may be spurious.",
}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class CointegrationTest(HypothesisTest):
    """A unit-root test on the residuals of `regression`."""

    regression: Regression


def _long_run_relation(y: Any, x: Any) -> Regression:
    """Regress y on x; or, without x, the first series in y on the others."""
    data = y if x is None else side_by_side(named_columns(y, "y") + named_columns(x, "x"))
    data = as_table(data, at_most=max(OULIARIS))
    if len(data) < 10:
        raise ValueError(f"A cointegration test needs at least 10 observations, not {len(data)}.")
    fit = regress(data.iloc[:, 0], data.iloc[:, 1:])
    if is_exact(fit.residuals.to_numpy(), fit.data.to_numpy()):
        raise ValueError("The first series is an exact combination of the others, so there are no residuals to test.")
    return fit


def engle_granger(y: Any, x: Any = None, lags: int | None = None) -> CointegrationTest:
    """Regress y on x, then test the residuals for a unit root.

    Least squares picks the combination that looks the most stationary, so the Dickey–Fuller table would reject too
    often. The p-value and critical values are MacKinnon's, for estimated residuals.

    y: a series; or, without x, a table, whose first column is regressed on the rest.
    x: the other series, one or several.
    lags: as in `adf_test`.

    Returns a test with `statistic`, `p_value` and `regression`.
    R, for the statistic: `urca::ur.df(resid(lm(y ~ x)), "none", lags)`.

    >>> from stad57 import load
    >>> round(engle_granger(load("tcm"), lags=2).statistic, 2)
    -3.99
    """
    fit = _long_run_relation(y, x)
    statistic, lags = dickey_fuller(fit.residuals.to_numpy(), lags, terms=0)
    table = mackinnon(statistic, fit.n - 1, series=len(fit.coef))
    return CointegrationTest("Engle–Granger test", statistic, **table, **WORDS, lags=lags, regression=fit)


def phillips_ouliaris(y: Any, x: Any = None, lags: int | None = None) -> CointegrationTest:
    """Z = n(α̂ − 1) − n²(λ̂² − s²)/(2Σuₜ₋₁²), from the AR(1) uₜ = αuₜ₋₁ + eₜ in the residuals of y on x.

    Where `engle_granger` adds lags, this corrects for dependence by the gap between the long-run variance λ̂² of e and
    its ordinary variance s².

    y, x: as in `engle_granger`.
    lags: those used in λ̂²; ⌊n/100⌋ by default.

    Returns a test with `statistic`, `p_value` (from 0.01 to 0.15) and `regression`. R: `tseries::po.test(cbind(y, x))`.

    >>> from stad57 import load
    >>> round(phillips_ouliaris(load("tcm")).statistic, 1)
    -32.1
    """
    fit = _long_run_relation(y, x)
    u, n = fit.residuals.to_numpy(), fit.n - 1
    lags = n // 100 if lags is None else as_count(lags, "lags", high=min(n - 1, MAX_STEPS))
    squares = u[:-1] @ u[:-1]
    alpha = u[1:] @ u[:-1] / squares
    e = u[1:] - alpha * u[:-1]
    z = float(n * (alpha - 1) - n**2 * (long_run_variance(e, lags) - np.mean(e**2)) / (2 * squares))
    table = read_table(z, OULIARIS[len(fit.coef)], OULIARIS_LEVELS)
    return CointegrationTest("Phillips–Ouliaris test", z, **table, **WORDS, lags=lags, regression=fit)
