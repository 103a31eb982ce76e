"""Are several series white noise together? The Ljung–Box test, with cross-correlations as well as autocorrelations."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.special import chdtrc

from ...core.arguments import MAX_STEPS, as_count
from ..columns import as_table
from ..hypothesis_tests.result import HypothesisTest
from .var import VARFit
from .vecm import VECMFit


def _lag_coefficients(x: Any) -> int:
    """How many coefficients were fitted to the past: k²p in a VAR, and kr + k²(p − 1) in a VECM of rank r."""
    if isinstance(x, VECMFit):
        return x.alpha.size + x.short_run.size
    return x.model.phi.size if isinstance(x, VARFit) else 0


def multivariate_ljung_box(x: Any, lags: int | None = None) -> HypothesisTest:
    """Q = n² Σₕ tr(Cₕ′C₀⁻¹CₕC₀⁻¹)/(n − h) for h = 1, …, lags, where Cₕ is the sample covariance matrix at lag h.

    x: the result of `fit_var` or `fit_vecm`, whose residuals are tested; or a table of k series.
    lags: the last lag; by default 10 more than the order of the fit.

    Returns a test with `statistic`, `df` and `p_value`. For white noise Q is χ², on k² degrees of freedom for each
    lag, less one for each coefficient fitted to the past. Correlation at lag 0 is allowed.
    R: `vars::serial.test(fit, lags.pt = lags, type = "PT.adjusted")`.

    >>> from stad57 import fit_var, load
    >>> test = multivariate_ljung_box(fit_var([load("cmort"), load("tempr"), load("part")], 2, trend=True), 12)
    >>> round(test.statistic, 1), test.df
    (162.4, 90)
    """
    order = x.p if isinstance(x, VARFit | VECMFit) else 0
    values = as_table(x.residuals if order else x).to_numpy()
    n, k = values.shape
    lags = as_count(order + 10 if lags is None else lags, "lags", low=1, high=MAX_STEPS)
    if not order < lags < n:
        raise ValueError(
            f"lags must be from {order + 1} to {n - 1}, not {lags}: above the order of any fit, which uses up that "
            "many, and below the number of values."
        )
    # The trace is the same for any invertible mixture of the series. For the one with C₀ = I it is a sum of squares.
    u, sizes, _ = np.linalg.svd((values - values.mean(axis=0)) / values.std(axis=0), full_matrices=False)
    if sizes[-1] < 1e-8 * sizes[0]:
        raise ValueError("One series is an exact combination of the others. Leave it out.")
    q = float(n**2 * sum(np.sum((u[h:].T @ u[:-h]) ** 2) / (n - h) for h in range(1, lags + 1)))
    df, what = k * k * lags - _lag_coefficients(x), "residuals" if order else "series"
    return HypothesisTest(
        "Multivariate Ljung–Box test",
        q,
        float(chdtrc(df, q)),
        null=f"the {what} have no autocorrelation or cross-correlation at lags 1 to {lags}.",
        if_rejected=f"the {what} are not white noise. plot_acf_matrix shows where the correlation is.",
        if_kept=f"the {what} are consistent with white noise.",
        df=df,
        lags=lags,
    )
