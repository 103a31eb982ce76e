"""The extended autocorrelation function, a table from which p and q are read by eye."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...core.arguments import as_count, require_variation
from ...core.tables import Result, Table
from ...data.as_series import as_series
from ...theory.polynomials import ar_polynomial
from ..correlation import acf
from ..least_squares import lagged, least_squares

NO_NOISE = "The series follows an exact recursion with no noise, so it has no extended ACF."


@dataclass(frozen=True, repr=False, eq=False)
class ExtendedACF(Result):
    """What `eacf` returns for a series of length `n`: `values` and `symbols`, with p down the rows and q across."""

    values: pd.DataFrame
    n: int

    @property
    def symbols(self) -> pd.DataFrame:
        """x where a value is beyond ±2/√(n − p − q − 1), and o where it could be noise."""
        p, q = np.indices(self.values.shape)
        large = self.values.abs() > 2 / np.sqrt(self.n - p - q - 1)
        return large.map(lambda beyond: "x" if beyond else "o")

    def summary(self) -> Table:
        columns = {"p \\ q": self.values.index, **{str(q): column for q, column in self.symbols.items()}}
        advice = "An ARMA(p,q) shows a wedge of o's whose top left corner is at row p, column q."
        return Table("Extended ACF (x: significant, o: not)", columns, [advice])


def eacf(x: Any, max_p: int = 7, max_q: int = 13) -> ExtendedACF:
    """The extended ACF of Tsay and Tiao (1984).

    Entry (p, q) is the lag q + 1 autocorrelation of the series after an AR(p) filter, whose coefficients are estimated
    in a way that allows for MA terms. If the series is ARMA(p,q), what is left is MA(q), so the entry is near 0.

    x: the series, already differenced if need be.
    max_p, max_q: the last row and the last column.

    Returns an `ExtendedACF`, with `values` and their x and o `symbols`. In R: TSA's `eacf(x, max_p, max_q)`.

    >>> from stad57 import ARMA
    >>> eacf(ARMA([0.8], [0.5]).simulate(3000, seed=1), 2, 3).symbols.loc[1].tolist()
    ['x', 'o', 'o', 'o']
    """
    max_p, max_q = as_count(max_p, "max_p", high=30), as_count(max_q, "max_q", high=30)
    x, longest = as_series(x), max_p + max_q + 1
    if len(x) < 2 * longest + 2:
        raise ValueError(
            f"A table this large needs {2 * longest + 2} observations, not {len(x)}. Lower max_p or max_q."
        )
    require_variation(x, "its autocorrelation")
    x = x - x.mean()
    filters = [ar_polynomial(least_squares(x[p:], lagged(x, p), NO_NOISE).coef) for p in range(longest + 1)]
    table = np.zeros((max_p + 1, max_q + 1))
    for q in range(max_q + 1):
        # Allow for one more MA term: combine the filters of orders p + 1 and p so that their last lags cancel.
        with np.errstate(all="ignore"):
            filters = [(b - b[-1] / a[-1] * np.append(0, a))[:-1] for a, b in zip(filters, filters[1:], strict=False)]
            filtered = [np.convolve(x, a, "valid") for a in filters[: max_p + 1]]
            if not all(np.ptp(w) > 1e-10 * np.ptp(x) for w in filtered):
                raise ValueError(NO_NOISE)
        table[:, q] = [acf(w, q + 1)[-1] for w in filtered]
    return ExtendedACF(pd.DataFrame(table).rename_axis(index="p", columns="q"), len(x))
