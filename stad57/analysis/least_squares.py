"""Least squares by the QR decomposition, the step behind every regression, unit-root test and VAR."""

from dataclasses import dataclass

import numpy as np

from ..core.arguments import Array


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """β̂ = (X′X)⁻¹X′y, its residuals, and (X′X)⁻¹. If y has several columns, so have `coef` and `residuals`."""

    coef: Array
    residuals: Array
    inverse_gram: Array

    @property
    def df(self) -> int:
        """Observations less coefficients."""
        return len(self.residuals) - len(self.coef)

    @property
    def se(self) -> Array:
        """The usual standard errors, √(s² diag (X′X)⁻¹), in the shape of `coef`."""
        return np.sqrt(np.multiply.outer(np.diag(self.inverse_gram), np.sum(self.residuals**2, axis=0) / self.df))


def least_squares(y: Array, X: Array, collinear: str) -> LeastSquares:
    """Regress y on the columns of X. If they are linearly dependent, `collinear` is the sentence that says why.

    Each column is scaled to length 1 first, so the units of measurement cannot make it look negligible.
    """
    lengths = np.linalg.norm(X, axis=0)
    if len(X) < X.shape[1] or not lengths.all():
        raise ValueError(collinear)
    Q, R = np.linalg.qr(X / lengths)
    if (np.abs(np.diag(R)) < 1e-12).any():
        raise ValueError(collinear)
    root, projection = np.linalg.inv(R) / lengths[:, None], Q.T @ y
    return LeastSquares(root @ projection, y - Q @ projection, root @ root.T)


def is_exact(residuals: Array, y: Array) -> bool:
    """Whether what a fit leaves of y, or of any column of y, is only rounding error."""
    return bool((np.linalg.norm(residuals, axis=0) <= 1e-13 * np.linalg.norm(y, axis=0)).any())


def lagged(x: Array, lags: int) -> Array:
    """Row t holds xₜ₋₁, …, xₜ₋ₚ side by side, for each t that has p = `lags` predecessors.

    >>> lagged(np.array([1.0, 2.0, 3.0, 4.0]), 2)
    array([[2., 1.],
           [3., 2.]])
    """
    return np.column_stack([np.empty((len(x) - lags, 0)), *(x[lags - j : -j] for j in range(1, lags + 1))])
