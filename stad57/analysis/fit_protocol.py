"""What every fit answers to: `coef`, `se`, `cov`, `nobs`, `fitted`, `residuals` and `forecast(steps=1, level=0.95)`.

A fit with a likelihood also has `loglik`, `aic`, `aicc` and `bic`, and those three together as `criteria`.
"""

from math import inf, log
from typing import Any

import numpy as np
import pandas as pd

from ..core.tables import Result

NOT_CONVERGED = "The search did not converge, so these may not be the best estimates. Try a smaller model."


def normal_loglik(residuals: Any) -> float:
    """The log-likelihood of independent normal errors, a column to each series, at their best (co)variance."""
    e = np.reshape(np.asarray(residuals), (len(residuals), -1))
    n, k = e.shape
    return float(-n / 2 * (k * (1 + np.log(2 * np.pi)) + np.linalg.slogdet(e.T @ e / n)[1]))


def information_criteria(loglik: float, k: int, n: int) -> dict[str, float]:
    """AIC = −2 log L + 2k, AICc = AIC + 2k(k + 1)/(n − k − 1) and BIC = −2 log L + k log n, in a dictionary.

    loglik: log L at its peak.
    k: the number of parameters, σ² included.
    n: the number of observations, after differencing.

    >>> information_criteria(-10.0, 2, 9)["aicc"]
    26.0
    """
    aic = -2 * loglik + 2 * k
    return {
        "aic": aic,
        "aicc": aic + (2 * k * (k + 1) / (n - k - 1) if n > k + 1 else inf),
        "bic": aic + k * (log(n) - 2),
    }


class Fit(Result):
    """Works out the standard errors from `cov`, and the criteria from `loglik`, `nobs` and `_parameters`."""

    @property
    def _parameters(self: Any) -> int:
        """k, the number of parameters estimated, with the variance of the noise."""
        return len(self.coef) + 1

    @property
    def se(self: Any) -> pd.Series:
        """The standard errors of `coef`."""
        return pd.Series(np.sqrt(self.cov.to_numpy().diagonal()), self.cov.index)

    @property
    def criteria(self: Any) -> dict[str, float]:
        """AIC, AICc and BIC. Compare only fits to the same observations."""
        return information_criteria(self.loglik, self._parameters, self.nobs)

    @property
    def aic(self) -> float:
        """−2 log L + 2k, where k counts the coefficients and the noise's parameters. In R: `AIC(fit)`."""
        return self.criteria["aic"]

    @property
    def aicc(self) -> float:
        """AIC corrected for a small sample. For one series it adds 2k(k + 1)/(n − k − 1), where n is `nobs`."""
        return self.criteria["aicc"]

    @property
    def bic(self) -> float:
        """−2 log L + k log n, where n is `nobs`. In R: `BIC(fit)`."""
        return self.criteria["bic"]

    @property
    def _criteria_line(self) -> str:
        return f"AIC = {self.aic:.2f}, AICc = {self.aicc:.2f}, BIC = {self.bic:.2f}"


class _ByPosition:
    """For results that scripts index as arrays, as in `cov[0, 1]` or `coef[-1]`, besides by label."""

    def __getitem__(self: Any, key: Any) -> Any:
        if isinstance(key, int | np.integer | tuple):
            return self.to_numpy()[key]
        return super().__getitem__(key)  # type: ignore[misc]


class ArraySeries(_ByPosition, pd.Series):
    """A Series that can be indexed as an array too."""


class ArrayFrame(_ByPosition, pd.DataFrame):
    """A DataFrame that can be indexed as an array too."""
