"""The vector error-correction model: a VAR whose series are pulled back towards long-run relations."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...core.arguments import Array, as_choice, as_count, as_steps
from ...core.tables import Table, number
from ...theory.var import VAR
from .johansen import error_correction_terms, johansen
from .joint_forecast import JointForecast, joint_forecast
from .var import SystemFit, fit_equations


@dataclass(frozen=True, repr=False, eq=False)
class VECMFit(SystemFit):
    """∇Xₜ = αβ′Xₜ₋₁ + Λ₁∇Xₜ₋₁ + … + Λₚ₋₁∇Xₜ₋ₚ₊₁ + Wₜ, or the long-run form, which has Xₜ₋ₚ in place of Xₜ₋₁.

    The two forms are one model: only the Λⱼ differ, each by αβ′. `coef` and `se` have a column for each equation,
    and rows for the relations ("ect1") and the lagged changes ("Y1.dl2"). `se` and `cov` take β as known.
    """

    form: str
    beta: pd.DataFrame

    @property
    def rank(self) -> int:
        return self.beta.shape[1]

    @property
    def alpha(self) -> pd.DataFrame:
        """The adjustment speeds: how much of each departure from a relation enters each series' next change."""
        return self.coef.iloc[: self.rank].T

    @property
    def pi(self) -> pd.DataFrame:
        """Π = αβ′, with a last column for the constant if that is restricted."""
        return self.alpha @ self.beta.T

    @property
    def short_run(self) -> Array:
        """Λ₁, …, Λₚ₋₁, each with a row for each equation."""
        k = self.data.shape[1]
        return self.coef.to_numpy()[self.rank :][: k * (self.p - 1)].reshape(-1, k, k).mT

    @property
    def relations(self) -> pd.DataFrame:
        """β′Xₜ: the departures from equilibrium, which should look stationary."""
        levels = np.column_stack([self.data, np.ones(len(self.data))])[:, : len(self.beta)]
        return pd.DataFrame(levels @ self.beta.to_numpy(), self.data.index, self.beta.columns)

    @property
    def _parameters(self) -> int:
        return super()._parameters + self.beta.size - self.rank**2  # the top block of β is fixed

    @property
    def model(self) -> VAR:
        """The same model as a VAR(p) in levels, with the maximum-likelihood Σ̂."""
        k, pi, e = self.data.shape[1], self.pi.to_numpy(), self.residuals.to_numpy()
        phi = np.diff([-np.eye(k), *self.short_run, np.zeros((k, k))], axis=0)
        phi[0 if self.form == "transitory" else -1] += pi[:, :k]
        intercept = pi[:, k] if len(self.beta) > k else self.coef.iloc[-1]
        return VAR(phi, e.T @ e / len(e), intercept, self.data.columns)

    def forecast(self, steps: int = 1, level: float = 0.95) -> JointForecast:
        """Forecasts of the levels. The intervals treat the coefficients as known.

        steps: how far ahead.
        level: the coverage of the intervals.

        Returns forecasts whose `mean`, `se`, `lower` and `upper` have a column for each series.

        >>> from stad57 import fit_vecm, load
        >>> fit_vecm(load("tcm")).forecast(3).mean.shape
        (3, 2)
        """
        model, steps = self.model, as_steps(steps)
        return joint_forecast(model, self.data, np.tile(model.intercept, (steps, 1)), level)

    def summary(self) -> Table:
        notes = []
        for relation, weights in self.beta.items():
            terms = (f"{'−' if w < 0 else '+'} {number(abs(w))} {name}" for name, w in weights.items() if w)
            text = " ".join(terms).removeprefix("+ 1.0000 ").removesuffix(" const")
            notes.append(f"{relation} = {text}")
        title = f"Error-correction model of rank {self.rank}, {self.form} form: equations for the changes"
        return self._table(title, notes)


def fit_vecm(data: Any, p: int = 2, rank: int = 1, constant: str = "restricted", form: str = "transitory") -> VECMFit:
    """Fit ∇Xₜ = αβ′Xₜ₋₁ + ΣΛⱼ∇Xₜ₋ⱼ + Wₜ: β from `johansen`, with the identity on top, and the rest by least squares.

    data, constant: as in `johansen`.
    p: the order of the VAR in levels, so there are p − 1 lagged changes.
    rank: the number of long-run relations.
    form: "transitory", or "long-run", which has Xₜ₋ₚ in place of Xₜ₋₁.

    Returns a fit with `alpha`, `beta`, `relations`, `coef`, `se` and `forecast`.
    R: `urca::cajorls(ca.jo(data, ecdet = "const", K = p, spec = "transitory"), rank)`.

    >>> from stad57 import load
    >>> fit_vecm(load("tcm")).beta["ect1"].round(2).to_dict()
    {'Y1': 1.0, 'Y3': -0.98, 'const': 0.3}
    """
    test, form = johansen(data, p, constant), as_choice(form, "form", "transitory", "long-run")
    data, p = test.data, test.p
    if not 0 < (rank := as_count(rank, "rank")) < data.shape[1]:
        raise ValueError(
            f"rank must be from 1 to {data.shape[1] - 1}. For rank 0 use fit_var on the differences, "
            f"and for rank {data.shape[1]} use it on the levels."
        )
    vectors = test.vectors.iloc[:, :rank]
    beta = np.vstack([np.eye(rank), vectors.to_numpy()[rank:] @ np.linalg.inv(vectors.to_numpy()[:rank])])
    lag = 1 if form == "transitory" else p
    changes, levels, short_run = error_correction_terms(data.to_numpy(), p, test.constant, lag)
    fit = fit_equations(changes, np.column_stack([levels @ beta, short_run]))
    rows = [*vectors, *(f"{name}.dl{j}" for j in range(1, p) for name in data), "const"][: len(fit.coef)]
    return VECMFit(data, p, rows, fit, form, pd.DataFrame(beta, vectors.index, vectors.columns))
