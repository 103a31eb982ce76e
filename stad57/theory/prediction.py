"""Best linear prediction of a stationary series from its autocovariances."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import cho_factor, cho_solve, toeplitz

from ..core.arguments import Array, as_coefficients, as_count
from ..core.tables import Result, Table, denoised, untied
from ..core.wording import counted

MAX_ORDER = 5_000
SINGULAR = (
    "These autocovariances leave no positive prediction error, so no best predictor of this order is defined. Either "
    "no stationary series has them (their matrix must be non-negative definite), or the series is exactly "
    "predictable from fewer lags. Check the values, or use fewer of them."
)


@dataclass(frozen=True, repr=False, eq=False)
class Predictor(Result):
    """The weights on Xₙ, Xₙ₋₁, …, X₁ (newest first), and the mean squared error that they leave."""

    coef: Array
    mse: float

    def summary(self) -> Table:
        terms = ["X(n)", *(f"X(n−{j})" for j in range(1, len(self.coef)))]
        weights = denoised(self.coef, scale=1)
        return Table("Best linear predictor", {"term": terms, "weight": weights}, [f"MSE = {untied(self.mse):.5g}"])


@dataclass(frozen=True, repr=False, eq=False)
class Predictors(Result):
    """One-step predictors from 0, 1, …, n observations: `coef[k]` holds k weights, newest first; `mse[k]` its error."""

    coef: tuple[Array, ...]
    mse: Array
    symbol: str

    def summary(self) -> Table:
        orders = range(len(self.coef))
        weights = {
            f"{self.symbol}(k,{j})": [round(row[j - 1], 10) if j <= len(row) else np.nan for row in self.coef]
            for j in orders[1:9]
        }
        return Table("One-step predictors from k observations", {"k": orders, **weights, "MSE": self.mse})


def _as_acvf(gamma: ArrayLike) -> Array:
    gamma = as_coefficients(gamma, "gamma")
    if not len(gamma) or gamma[0] <= 0:
        raise ValueError("gamma must start at lag 0 with the variance γ(0), which is positive.")
    as_count(len(gamma) - 1, "The last lag of gamma", high=MAX_ORDER)
    return gamma


def best_linear_predictor(gamma: ArrayLike, n: int | None = None, steps: int = 1) -> Predictor:
    """Predict Xₙ₊ₘ from X₁, …, Xₙ by solving Γₙa = (γ(m), …, γ(m + n − 1))′.

    gamma: the autocovariances γ(0), γ(1), ….
    n: the number of observations; by default as many as `gamma` allows.
    steps: m, how far ahead.

    Returns the weights `coef`, newest observation first, and their `mse`.

    >>> best_linear_predictor([1.25, 0.5, 0]).coef.round(4)
    array([ 0.4762, -0.1905])
    """
    gamma = _as_acvf(gamma)
    steps = as_count(steps, "steps", low=1)
    n = max(len(gamma) - steps, 1) if n is None else as_count(n, "n", low=1)
    if len(gamma) < n + steps:
        raise ValueError(
            f"Predicting {counted(steps, 'step')} ahead from {counted(n, 'value')} needs γ(0), …, γ({n + steps - 1}), "
            f"but gamma stops at lag {len(gamma) - 1}. Pass more lags, or lower n."
        )
    target = gamma[steps : steps + n]
    try:
        coef = cho_solve(cho_factor(toeplitz(gamma[:n])), target)
    except np.linalg.LinAlgError:
        raise ValueError(SINGULAR) from None
    mse = gamma[0] - coef @ target
    if mse < -1e-10 * gamma[0]:
        raise ValueError(SINGULAR)
    return Predictor(coef, max(float(mse), 0.0))


def _levinson_steps(gamma: Array) -> Iterator[tuple[Array, float]]:
    coef, mse = np.empty(0), gamma[0]
    yield coef, mse
    for k in range(1, len(gamma)):
        if mse <= 1e-15 * gamma[0]:
            raise ValueError(SINGULAR)
        last = (gamma[k] - coef @ gamma[k - 1 : 0 : -1]) / mse
        if abs(last) > 1 + 1e-10:
            raise ValueError(SINGULAR)
        coef, mse = np.append(coef - last * coef[::-1], last), mse * max(1 - last**2, 0.0)
        yield coef, mse


def durbin_levinson(gamma: ArrayLike) -> Predictors:
    """The best one-step predictors from 0, 1, …, n observations, as weights on past observations.

    Order k corrects order k − 1 by one new number, the partial autocorrelation φₖₖ, so no matrix is inverted.

    gamma: the autocovariances γ(0), …, γ(n).

    Returns `coef[k]`, the k weights with the newest first, and their error `mse[k]`. R: `acf2AR(gamma)`.

    >>> durbin_levinson([1.25, 0.5, 0]).coef[2].round(4)
    array([ 0.4762, -0.1905])
    """
    coef, mse = zip(*_levinson_steps(_as_acvf(gamma)), strict=True)
    return Predictors(coef, np.array(mse), "φ")


def partial_autocorrelations(gamma: Array) -> Array:
    """1, φ₁₁, …, φₙₙ: the last weight of each Durbin–Levinson predictor."""
    return np.array([coef[-1] if len(coef) else 1.0 for coef, _ in _levinson_steps(gamma)])


def innovations(gamma: ArrayLike) -> Predictors:
    """The same predictors as `durbin_levinson`, with weights θₖ₁, …, θₖₖ that multiply past prediction errors.

    The innovations algorithm is the Cholesky factorisation Γ = CDC′: row k of C holds the θₖⱼ, and D the errors.

    gamma: the autocovariances γ(0), …, γ(n).

    Returns `coef[k]`, the k weights with the newest first, and their error `mse[k]`.

    >>> innovations([1.25, 0.5, 0]).coef[2].round(4)
    array([0.4762, 0.    ])
    """
    try:
        factor = np.linalg.cholesky(toeplitz(_as_acvf(gamma)))
    except np.linalg.LinAlgError:
        raise ValueError(SINGULAR) from None
    scale = np.diag(factor)
    return Predictors(tuple(row[:k][::-1] for k, row in enumerate(factor / scale)), scale**2, "θ")
