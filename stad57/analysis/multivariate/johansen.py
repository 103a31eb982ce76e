"""Johansen's tests for the rank of Π in ∇Xₜ = ΠXₜ₋₁ + Λ₁∇Xₜ₋₁ + … + Λₚ₋₁∇Xₜ₋ₚ₊₁ + Wₜ, as urca's `ca.jo` makes them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...core.arguments import Array, as_choice
from ...core.tables import Result, Table
from ..columns import as_table
from ..least_squares import lagged, least_squares
from .var import DEPENDENT, as_order, fit_equations

# Osterwald-Lenum's (1992) critical values as R's urca gives them, for 1, 2, …, 11 common trends (series less rank).
CRITICAL = {
    ("restricted", "max_eigen"): {
        "10%": (7.52, 13.75, 19.77, 25.56, 31.66, 37.45, 43.25, 48.91, 54.35, 60.25, 66.02),
        "5%": (9.24, 15.67, 22.00, 28.14, 34.40, 40.30, 46.45, 52.00, 57.42, 63.57, 69.74),
        "1%": (12.97, 20.20, 26.81, 33.24, 39.79, 46.82, 51.91, 57.95, 63.71, 69.94, 76.63),
    },
    ("restricted", "trace"): {
        "10%": (7.52, 17.85, 32.00, 49.65, 71.86, 97.18, 126.58, 159.48, 196.37, 236.54, 282.45),
        "5%": (9.24, 19.96, 34.91, 53.12, 76.07, 102.14, 131.70, 165.58, 202.92, 244.15, 291.40),
        "1%": (12.97, 24.60, 41.07, 60.16, 84.45, 111.01, 143.09, 177.20, 215.74, 257.68, 307.64),
    },
    ("unrestricted", "max_eigen"): {
        "10%": (6.50, 12.91, 18.90, 24.78, 30.84, 36.25, 42.06, 48.43, 54.01, 59.00, 65.07),
        "5%": (8.18, 14.90, 21.07, 27.14, 33.32, 39.43, 44.91, 51.07, 57.00, 62.42, 68.27),
        "1%": (11.65, 19.19, 25.75, 32.14, 38.78, 44.59, 51.30, 57.07, 63.37, 68.61, 74.36),
    },
    ("unrestricted", "trace"): {
        "10%": (6.50, 15.66, 28.71, 45.23, 66.49, 85.18, 118.99, 151.38, 186.54, 226.34, 269.53),
        "5%": (8.18, 17.95, 31.52, 48.28, 70.60, 90.39, 124.25, 157.11, 192.84, 232.49, 277.39),
        "1%": (11.65, 23.52, 37.22, 55.43, 78.87, 104.20, 136.06, 168.92, 204.79, 246.27, 292.65),
    },
}
MAX_SERIES = 11


def error_correction_terms(x: Array, p: int, constant: str, lag: int = 1) -> tuple[Array, Array, Array]:
    """The changes ∇Xₜ, the levels `lag` steps back and the lagged changes. The constant joins one of the last two."""
    changes, ones = np.diff(x, axis=0), np.ones(len(x) - p)
    levels, short_run = x[p - lag : len(x) - lag], lagged(changes, p - 1)
    if constant == "restricted":
        return changes[p - 1 :], np.column_stack([levels, ones]), short_run
    return changes[p - 1 :], levels, np.column_stack([short_run, ones])


@dataclass(frozen=True, repr=False, eq=False)
class Johansen(Result):
    """Element r of `trace` or `max_eigen` tests the hypothesis that the rank is at most r.

    The columns of `vectors` are the candidate relations, strongest first, each scaled to give the first series
    weight 1. Those of `loadings` say how fast each series adjusts to them.
    """

    data: pd.DataFrame
    p: int
    constant: str
    eigenvalues: Array
    vectors: pd.DataFrame
    loadings: pd.DataFrame

    @property
    def max_eigen(self) -> Array:
        """−n log(1 − λᵣ₊₁), against the alternative of rank r + 1."""
        return -(len(self.data) - self.p) * np.log1p(-self.eigenvalues)

    @property
    def trace(self) -> Array:
        """−n Σ log(1 − λᵢ) over i > r, against the alternative of any higher rank."""
        return np.cumsum(self.max_eigen[::-1])[::-1]

    def table(self, test: str = "trace") -> pd.DataFrame:
        """The statistics beside their 10%, 5% and 1% critical values.

        test: "trace" or "max_eigen".

        Returns a DataFrame with a row for each rank r.

        >>> from stad57 import johansen, load
        >>> johansen(load("tcm")).table()["5%"].tolist()
        [19.96, 9.24]
        """
        test, k = as_choice(test, "test", "trace", "max_eigen"), len(self.eigenvalues)
        critical = {level: values[:k][::-1] for level, values in CRITICAL[self.constant, test].items()}
        return pd.DataFrame({"statistic": getattr(self, test), **critical}).rename_axis("r")

    def _rank(self, test: str) -> int:
        table = self.table(test)
        return int((table["statistic"] > table["5%"]).cumprod().sum())

    @property
    def rank(self) -> int:
        """The first r, counting up from 0, that the trace test does not reject at the 5% level."""
        return self._rank("trace")

    def summary(self) -> Table:
        k, rank = len(self.eigenvalues), self.rank
        columns: dict[str, Any] = {"null": ["r = 0", *(f"r ≤ {r}" for r in range(1, k))]}
        columns |= {"eigenvalue": self.eigenvalues, "trace": self.trace}
        columns["5% trace"] = self.table()["5%"].map("{:.2f}".format)
        columns |= {"max. eigen": self.max_eigen, "5% max. eigen": self.table("max_eigen")["5%"].map("{:.2f}".format)}
        meaning = {
            0: "there is no evidence of cointegration, so fit a VAR to the differences",
            k: "every series is stationary, so fit a VAR to the levels",
        }.get(rank, f"the series are cointegrated, so use fit_vecm with rank={rank}")
        notes = [
            "The rank r counts the long-run relations. Read down, and stop at the first statistic below its 5% value.",
            f"The trace test chooses rank {rank}: {meaning}.",
        ]
        if self._rank("max_eigen") != rank:
            notes.append(
                f"The maximum-eigenvalue test chooses rank {self._rank('max_eigen')}, so the case is not clear."
            )
        return Table(f"Johansen's tests, VAR({self.p}) with the constant {self.constant}", columns, notes)


def johansen(data: Any, p: int = 2, constant: str = "restricted") -> Johansen:
    """How many long-run relations tie the series together? Tests of the rank of Π in ∇Xₜ = ΠXₜ₋₁ + ΣΛⱼ∇Xₜ₋ⱼ + Wₜ.

    The eigenvalues are the squared canonical correlations between the changes and the past levels, once the lagged
    changes are regressed out of both.

    data: a DataFrame, or a list or dict of series.
    p: the order of the VAR in levels.
    constant: "restricted" puts it inside the relations, so the series do not drift; "unrestricted" outside.

    Returns the tests: `rank`, `trace`, `max_eigen` and `vectors`.
    R: `urca::ca.jo(data, "trace", ecdet = "const", K = p)`, or `ecdet = "none"` if unrestricted.

    >>> from stad57 import load
    >>> johansen(load("tcm")).trace.round(1)
    array([36.1,  6.2])
    """
    data, constant = as_table(data, MAX_SERIES), as_choice(constant, "constant", "restricted", "unrestricted")
    p = as_order(p, "p", data, terms=1)
    changes, levels, short_run = error_correction_terms(data.to_numpy(), p, constant)
    fit_equations(changes, np.column_stack([levels, short_run]))  # refuses series that would give an eigenvalue of 1
    R0, R1 = (least_squares(part, short_run, DEPENDENT).residuals for part in (changes, levels))
    Q1, triangle = np.linalg.qr(R1)
    directions, correlations, _ = np.linalg.svd(Q1.T @ np.linalg.qr(R0)[0], full_matrices=False)
    vectors = np.linalg.solve(triangle, directions)
    vectors /= vectors[0]
    loadings = least_squares(R0, R1 @ vectors, DEPENDENT).coef.T
    rows, relations = [*data, "const"][: len(vectors)], [f"ect{i + 1}" for i in range(data.shape[1])]
    beta, alpha = pd.DataFrame(vectors, rows, relations), pd.DataFrame(loadings, data.columns, relations)
    return Johansen(data, p, constant, correlations**2, beta, alpha)
