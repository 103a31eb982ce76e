"""A model of the student's own choosing, marked on its results, so that any defensible one passes."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...analysis.hypothesis_tests.residuals import ljung_box
from ...core.arguments import Array
from ...data.timeline import period_of
from .parts import Part, Verdict

Fitter = Callable[[pd.Series], Any]
LEAST_P = 0.01  # below the usual 0.05, since a student may fairly have tested at other lags
AIC_SLACK, BIC_SLACK = 4, 6


class FittedModel(Part):
    """A fit to `series` or to its log, judged on its residuals, its criteria and its forecasts of `future`.

    `good` are ways to fit it that must pass, the best first, and `poor` are ways that must not. A series on which
    they do otherwise, or on which a good one only just passes, is drawn again.
    """

    weight = 3

    def __init__(
        self, series: pd.Series, future: Any, good: Sequence[Fitter], poor: Sequence[Fitter] = (), label: str = ""
    ) -> None:
        self.series, self.future, self.good, self.poor = series, np.asarray(future), good, poor
        self.label = label or (
            "Give your fit. It needs white residuals, an AIC or a BIC near the best, and forecasts of the next "
            f"{len(future)} values, which are held back, that beat the naive ones."
        )

    @cached_property
    def rivals(self) -> list[Any]:
        return [fit(self.series) for fit in self.good]

    @property
    def key(self) -> Any:
        return self.rivals[0]

    def judge(self, answer: Any) -> Verdict:
        if not all(hasattr(answer, name) for name in ("coef", "fitted", "residuals", "forecast")):
            return Verdict(0, "Give the fit itself: what a function such as `fit_ar` or `fit_arima` returns.")
        if self._scale(answer) is None:
            advice = (
                "This is a fit to other data. Fit the whole series, or its log, and let the model do any differencing."
            )
            return Verdict(0, advice, "fitted to other data")
        try:
            ratio = self._against_naive(answer)
        except ValueError:  # it asks for future regressors
            return Verdict(0, "Give a model that forecasts from the series alone, with no regressors.")
        p, (aic, bic) = ljung_box(answer).p_value, self._gaps(answer)
        faults = {}
        if not p >= LEAST_P:
            faults["residuals not white"] = (
                f"The residuals are not white: Ljung–Box gives p = {p:.2g}. Plot their ACF, and see at which lags "
                "the model has left something behind."
            )
        if not (aic <= AIC_SLACK or bic <= BIC_SLACK):
            cause = "It has more terms than it needs, or not the right ones"
            if faults or aic >= bic:
                cause = "It fits less closely than it could"
            faults["criterion far from the best"] = (
                f"{cause}: another model's AIC is lower by {aic:.0f}, and its BIC by {bic:.0f}."
            )
        if not ratio < 1:
            faults["no better than naive"] = (
                f"On the held-back values its mean squared error is {ratio:.2g} times the naive forecast's. "
                "Plot the forecasts: do they carry on the series' level, trend and season?"
            )
        return Verdict(1 - len(faults) / 3, " ".join(faults.values()), next(iter(faults), None))

    def is_fair(self) -> bool:
        clear = all(
            self._against_naive(fit) < 0.7 and ljung_box(fit).p_value > 0.1 and self.judge(fit).share == 1
            for fit in self.rivals
        )
        return clear and all(self.judge(fit(self.series)).share < 1 for fit in self.poor)

    def _scale(self, fit: Any) -> str | None:
        """Whether the fit is to the series ("plain") or to its "log", or None if to neither."""
        seen, x = _last(fit.fitted, 10) + _last(fit.residuals, 10), _last(self.series, 10)
        with np.errstate(all="ignore"):
            scales = {"plain": x, "log": np.log(x)}
        whole = np.ndim(fit.residuals) == 1 and len(fit.residuals) >= 0.7 * len(self.series)
        return next((name for name, y in scales.items() if whole and np.allclose(seen, y)), None)

    def _gaps(self, fit: Any) -> Array:
        """How far its AIC and BIC lie above the best rival's.

        They are worked out from one-step errors over the same times, so that different methods, differences and
        scales can be compared. A log adds its Jacobian.
        """
        n = min(np.isfinite(np.asarray(each.residuals)).sum() for each in (fit, *self.rivals))

        def criteria(each: Any) -> Array:
            jacobian = 2 * np.log(_last(self.series, n)).sum() if self._scale(each) == "log" else 0
            misfit = n * np.log(np.mean(_last(each.residuals, n) ** 2)) + jacobian
            return misfit + len(each.coef) * np.array([2, np.log(n)])

        return criteria(fit) - np.min([criteria(rival) for rival in self.rivals], axis=0)

    def _against_naive(self, fit: Any) -> float:
        """Its mean squared error over that of repeating the last value, or the last season."""
        forecast = np.asarray(fit.forecast(len(self.future)).mean)
        forecast = np.exp(forecast) if self._scale(fit) == "log" else forecast
        naive = np.resize(_last(self.series, period_of(self.series)), len(self.future))
        return float(np.mean((forecast - self.future) ** 2) / np.mean((naive - self.future) ** 2))


def _last(values: Any, count: int) -> Array:
    return np.asarray(values, dtype=float)[-count:]
