"""Prewhitening: filter two series alike, so that their cross-correlations can be read (lecture 16)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..core.arguments import require_variation
from ..core.tables import Result, Table
from ..data.as_series import as_series
from ..theory.arma import ARMA
from ..theory.polynomials import divide
from .autoregression import fit_ar
from .columns import side_by_side
from .correlation import ccf
from .hypothesis_tests.residuals import ljung_box


@dataclass(frozen=True, repr=False, eq=False)
class Prewhitened(Result):
    """The two filtered series `x` and `y`, and the `model` of x. `plot_ccf(result.x, result.y)` draws their `ccf`."""

    x: pd.Series
    y: pd.Series
    model: ARMA

    @property
    def ccf(self) -> pd.Series:
        """The correlation of the filtered xₜ₊ₕ with the filtered yₜ, indexed by h. At negative h, x leads."""
        return ccf(self.x, self.y)

    @property
    def weights(self) -> pd.Series:
        """Rough estimates of βⱼ in yₜ = Σβⱼxₜ₋ⱼ + noise, indexed by j: the CCF at −j, times sd(y)/sd(x)."""
        leads = self.ccf.loc[:0].to_numpy()[::-1]
        return pd.Series(leads * self.y.std() / self.x.std(), name="weight").rename_axis("lag")

    @property
    def notes(self) -> list[str]:
        """Reasons to distrust the band. There are none if the filter has made x white."""
        fitted = len(self.model.phi + self.model.theta + self.model.Phi + self.model.Theta)
        lags = max(20, fitted + 10)
        if lags < len(self.x) and (p := ljung_box(self.x, lags, fitted).p_value) < 0.01:
            return [f"The filtered x is not white (Ljung–Box p = {p:.1g}), so the band is only a rough guide."]
        return []

    def summary(self) -> Table:
        """The lags at which the CCF lies outside ±2/√n."""
        values, band = self.ccf, 2 / np.sqrt(len(self.x))
        large = values[values.abs() > band]
        leader = ["x" if h < 0 else "y" if h else "neither" for h in large.index]
        lines = [f"{len(large)} of {len(values)} lags lie outside ±{band:.3f}. About 1 in 20 would by chance."]
        columns = {"lag h": large.index, "CCF": large, "which leads": leader}
        return Table(
            f"Cross-correlations after prewhitening (model of x: {self.model.name})", columns, lines + self.notes
        )


def prewhiten(x: Any, y: Any, model: Any = None) -> Prewhitened:
    """Apply to both series the filter φ(B)/θ(B) that turns x into white noise.

    x: the predictor.
    y: the response. Dated series are matched on the times that they share.
    model: a fit to x from `fit_ar` or `fit_arima`, whose differences are taken too, or an `ARMA`. By default it is an
        autoregression with its order chosen by AIC.

    Returns the filtered `x` and `y`, less the first values, which the filter uses up; their `ccf`; and the `weights`
    of y on the lags of x. R: `filter(y, c(1, -ar(x)$ar), sides = 1)`, and the same for x.

    >>> from stad57 import load
    >>> print(prewhiten(load("soi"), load("rec")).ccf.idxmin())
    -5
    """
    pair = side_by_side([("x", x), ("y", y)])
    values = {name: as_series(pair[name], name, at_least=3) for name in ("x", "y")}
    for series in values.values():
        require_variation(series, "a cross-correlation")
    fit = fit_ar(values["x"]) if model is None else model
    arma = getattr(fit, "model", fit)
    if not isinstance(arma, ARMA):
        raise ValueError("model must be a fit to x, such as fit_ar(x, 1) or fit_arima(x, (0, 1, 1)), or an ARMA.")
    if not arma.is_invertible:
        raise ValueError("This model is not invertible, so no stable filter turns x into its noise. Try another.")
    ar = np.convolve(arma.ar_polynomial, fit.orders.differencing if hasattr(fit, "orders") else np.ones(1))
    if len(pair) < len(ar) + 2:
        raise ValueError(f"The filter uses up {len(ar) - 1} of the {len(pair)} values. Try a smaller model.")

    def filtered(given: Any, letter: str) -> pd.Series:
        rest = np.convolve(values[letter] - values[letter].mean(), ar, "valid")
        name = f"filtered {getattr(given, 'name', None) or letter}"
        return pd.Series(divide(rest - rest.mean(), arma.ma_polynomial), pair.index[len(ar) - 1 :], name=name)

    return Prewhitened(filtered(x, "x"), filtered(y, "y"), arma)
