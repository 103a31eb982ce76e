"""Do more regressors earn their place? F tests between regressions, each of which contains the one before."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from ...core.tables import Result, Table
from ..least_squares import is_exact, least_squares
from ..regression import COLLINEAR, Regression
from .result import HypothesisTest


def _require_nested(small: Regression, large: Regression) -> None:
    ys = [fit.data.to_numpy()[fit.residuals.notna().to_numpy()] for fit in (small, large)]
    if not np.array_equal(*ys):
        raise ValueError(
            f"The fits must be to the same values of the same response, and these ({small.nobs} and {large.nobs} "
            "values) differ. Transform both alike, and drop from both any row that either lacks."
        )
    columns = small.design.to_numpy()
    outside = least_squares(columns, large.design.to_numpy(), COLLINEAR).residuals
    if small.df == large.df or (np.linalg.norm(outside, axis=0) > 1e-9 * np.linalg.norm(columns, axis=0)).any():
        raise ValueError(
            "The fits are not nested: the larger must have all the regressors of the smaller, and more. "
            "Compare others by their `aic` or `bic`."
        )


@dataclass(frozen=True, repr=False, eq=False)
class Anova(Result):
    """`table` has a row for each fit, from the smallest: its `df`, `sse`, `F`, `p_value`, `aic` and `bic`."""

    table: pd.DataFrame
    notes: list[str]

    def summary(self) -> Table:
        shown = self.table.rename(columns={"sse": "SSE", "p_value": "p-value", "aic": "AIC", "bic": "BIC"})
        shown["p-value"] = ["< 1e-15" if p < 1e-15 else p for p in shown["p-value"]]
        notes = ["Each F tests the terms that its row adds to the row above.", *self.notes]
        return Table("Nested regressions", {"coefficients": shown.index, **dict(shown.items())}, notes)


def anova(*fits: Regression) -> Anova:
    """Compare nested regressions. Each F is the fall in SSE for each added term, over the largest model's σ̂².

    fits: two or more results of `regress` or `fit_trend`, for the same data, in any order.

    Returns a result whose `table` has `df`, `sse`, `F`, `p_value`, `aic` and `bic`. R: `anova(fit1, fit2, fit3)`.

    >>> from stad57 import fit_trend
    >>> anova(*(fit_trend([1, 3, 5, 8, 14], degree) for degree in (0, 1, 2))).table["sse"].round(2).tolist()
    [102.8, 6.7, 0.91]
    """
    if len(fits) < 2 or not all(isinstance(fit, Regression) for fit in fits):
        raise ValueError("Give two or more results of regress or fit_trend, as in f_test(line, curve).")
    ordered = sorted(fits, key=lambda fit: -fit.df)
    for small, large in pairwise(ordered):
        _require_nested(small, large)
    full = ordered[-1]
    if is_exact(full.residuals.dropna().to_numpy(), full.fitted.dropna().to_numpy()):
        raise ValueError("The largest model fits exactly, so there is no noise to test its terms against.")
    rows = {len(fit.coef): {"df": fit.df, "sse": fit.sse, "aic": fit.aic, "bic": fit.bic} for fit in ordered}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("coefficients")
    added = -table["df"].diff()
    table.insert(2, "F", (-table["sse"].diff()).clip(lower=0) / added / full.sigma**2)
    table.insert(3, "p_value", fdtrc(added, full.df, table["F"]))
    return Anova(table, full.cautions("the test"))


def f_test(reduced: Regression, full: Regression) -> HypothesisTest:
    """Test that the q coefficients which `full` adds are all 0, by F = [(SSE₀ − SSE₁)/q] / [SSE₁/df₁].

    reduced, full: results of `regress` or `fit_trend` for the same data. The errors must be uncorrelated.

    Returns a test with `statistic`, `df`, `p_value` and `conclusion`. R: `anova(reduced, full)`.

    >>> from stad57 import fit_trend
    >>> x = [1, 3, 5, 8, 14]
    >>> round(f_test(fit_trend(x, 1), fit_trend(x, 2)).statistic, 2)
    12.66
    """
    found = anova(reduced, full)
    added, last = abs(reduced.df - full.df), found.table.iloc[-1]
    return HypothesisTest(
        "F test of nested regressions",
        float(last["F"]),
        float(last["p_value"]),
        null="the extra coefficient is 0." if added == 1 else f"the {added} extra coefficients are all 0.",
        if_rejected="the larger model fits better than chance would explain.",
        if_kept="there is no evidence that the larger model is needed.",
        df=(added, int(last["df"])),
        notes=found.notes,
    )
