"""Tables for choosing p and q by eye: information criteria for every order, and the extended ACF."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ...core.arguments import Array, as_choice, as_count, require_variation
from ...core.progress_bar import progress_bar
from ...core.tables import Result, Table
from ...data.as_series import as_series
from ...data.timeline import like, period_of
from ...theory.polynomials import ar_polynomial
from ..correlation import acf
from ..least_squares import lagged, least_squares
from .estimation import estimate, no_worse_than
from .fit import observations, require_enough
from .orders import as_orders
from .result import ArimaFit

NO_NOISE = "The series follows an exact recursion with no noise, so it has no extended ACF."


def order_table(
    x: Any,
    max_p: int = 3,
    max_q: int = 3,
    d: int = 0,
    seasonal: Any = (0, 0, 0),
    period: int | None = None,
    constant: bool | None = None,
    ic: str = "aicc",
) -> pd.DataFrame:
    """Fit ARIMA(p,d,q) for every p and q up to the limits, and list the fits from best to worst by `ic`.

    The index is (p, q), so `table["aic"].unstack()` lays one criterion out as a grid. `doubtful` marks a fit that has
    `notes`. The other arguments are those of `fit_arima`. No model has a lower likelihood than one nested in it, so a
    row can be higher than `fit_arima` finds for that model alone.

    >>> from stad57 import load
    >>> order_table(load("rec"), 2, 1, ic="bic").index.tolist()[0]
    (2, 0)
    """
    values, ic = observations(x), as_choice(ic, "ic", "aic", "aicc", "bic")
    limits = (as_count(max_p, "max_p", high=12), d, as_count(max_q, "max_q", high=12))
    largest = as_orders(limits, seasonal, period_of(x) if period is None else period, constant)
    require_enough(values, largest, "ml")
    fits: dict[tuple[int, int], ArimaFit] = {}
    with progress_bar((largest.p + 1) * (largest.q + 1)) as advance:
        for p, q in product(range(largest.p + 1), range(largest.q + 1)):
            orders = replace(largest, p=p, q=q)
            advance(orders.name)
            found = no_worse_than([fit.estimate for fit in fits.values()], estimate(values, orders, "ml"))
            fits[p, q] = ArimaFit(like(x, values), orders, "ml", found)
    rows = [{"loglik": fit.loglik, **fit.criteria, "doubtful": bool(fit.notes)} for fit in fits.values()]
    return pd.DataFrame(rows, pd.MultiIndex.from_tuples(fits, names=["p", "q"])).sort_values(ic, kind="stable")


@dataclass(frozen=True, repr=False, eq=False)
class ExtendedACF(Result):
    """The extended autocorrelations of a series of length n, with p down the rows and q across the columns."""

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


def _least_squares_ar(x: Array, p: int) -> Array:
    """The polynomial 1 − φ̂₁B − … − φ̂ₚBᵖ from regressing xₜ on its last p values."""
    return ar_polynomial(least_squares(x[p:], lagged(x, p), NO_NOISE).coef)


def eacf(x: Any, max_p: int = 7, max_q: int = 13) -> ExtendedACF:
    """The extended ACF of Tsay and Tiao (1984).

    Entry (p, q) is the lag q + 1 autocorrelation of the series after an AR(p) filter, whose coefficients are estimated
    in a way that allows for MA terms. If the series is ARMA(p,q), what is left is MA(q), so the entry is near 0.
    """
    max_p, max_q = as_count(max_p, "max_p", high=30), as_count(max_q, "max_q", high=30)
    x, longest = as_series(x), max_p + max_q + 1
    if len(x) < 2 * longest + 2:
        raise ValueError(
            f"A table this large needs {2 * longest + 2} observations, not {len(x)}. Lower max_p or max_q."
        )
    require_variation(x, "its autocorrelation")
    x -= x.mean()
    filters = [_least_squares_ar(x, p) for p in range(longest + 1)]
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
