"""What every fit answers to: `coef`, `se`, `cov`, `nobs`, `fitted`, `residuals` and `forecast(steps=1, level=0.95)`.

A fit with a likelihood also has `loglik`, `aic`, `aicc` and `bic`.
"""

from typing import Any

import numpy as np
import pandas as pd

from ..core.tables import Result


def normal_loglik(residuals: Any) -> float:
    """The log-likelihood of independent normal errors, a column to each series, at their best (co)variance."""
    e = np.reshape(np.asarray(residuals), (len(residuals), -1))
    n, k = e.shape
    return float(-n / 2 * (k * (1 + np.log(2 * np.pi)) + np.linalg.slogdet(e.T @ e / n)[1]))


class Fit(Result):
    """Works out the standard errors from `cov`, and the criteria from `loglik`, `nobs` and `_parameters`."""

    _series = 1

    @property
    def _parameters(self: Any) -> int:
        """K, the number of parameters estimated, with the variance of the noise."""
        return len(self.coef) + 1

    @property
    def se(self: Any) -> pd.Series:
        """The standard errors of `coef`."""
        return pd.Series(np.sqrt(self.cov.to_numpy().diagonal()), self.cov.index)

    @property
    def aic(self: Any) -> float:
        """−2 log L + 2K, where K counts the noise's parameters too. Compare only fits to the same observations."""
        return 2 * (self._parameters - self.loglik)

    @property
    def aicc(self: Any) -> float:
        """−2 log L + 2Kn/(n − K − 1). For k series, Hurvich and Tsai's divisor is n − K/k − (k + 1)/2."""
        room = self.nobs - self._parameters / self._series - (self._series + 1) / 2
        return 2 * (self._parameters * self.nobs / room - self.loglik) if room > 0 else np.inf

    @property
    def bic(self: Any) -> float:
        """−2 log L + K log n."""
        return float(self._parameters * np.log(self.nobs) - 2 * self.loglik)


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
