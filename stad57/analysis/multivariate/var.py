"""Choose, fit and question a vector autoregression, with the conventions of R's vars package."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, fdtrc

from ...core.arguments import Array, as_count, as_flag, as_steps
from ...core.tables import Result, Table, number
from ...theory.var import MAX_STATE, VAR, ImpulseResponses, position_of
from ..columns import as_table
from ..fit_protocol import Fit, normal_loglik
from ..hypothesis_tests.result import HypothesisTest
from ..least_squares import LeastSquares, is_exact, lagged, least_squares
from ..seasons import UNSAID, season_length, wants_seasons
from .joint_forecast import JointForecast, joint_forecast

DEPENDENT = (
    "One series is an exact combination of the others, of its own past or of time, so it has no noise of its own. "
    "Leave it out."
)


def fit_equations(y: Array, X: Array) -> LeastSquares:
    """Regress each series on X, and refuse residuals whose covariance matrix is singular."""
    fit = least_squares(y, X, DEPENDENT)
    if is_exact(fit.residuals, y) or np.linalg.eigvalsh(np.corrcoef(fit.residuals.T))[0] < 1e-12:
        raise ValueError(DEPENDENT)
    return fit


def as_order(p: Any, name: str, data: pd.DataFrame, terms: int) -> int:
    """An order that leaves k degrees of freedom for the noise, after kp lags and `terms` other regressors."""
    (n, k), p = data.shape, as_count(p, name, low=1, high=MAX_STATE // data.shape[1])
    if (most := (n - terms - k) // (k + 1)) < p:
        raise ValueError(
            f"{n} observations are too few for {name}={p}: each equation would have {k * p + terms} coefficients. "
            + (f"Use at most {name}={most}." if most > 0 else "Use more data, or fewer series or terms.")
        )
    return p


def _deterministic(t: Array, trend: bool, period: int) -> pd.DataFrame:
    """The constant, trend and seasonal dummies at times t = 1, 2, …. Dummies are centred, so they leave the mean be."""
    dummies = {f"sd{j}": (t % period == j) - 1 / period for j in range(1, period)}
    return pd.DataFrame({"const": np.ones(len(t)), **({"trend": t} if trend else {}), **dummies})


def _period(data: pd.DataFrame, seasonal: bool, period: int | None) -> int:
    return min(season_length(data, period), len(data)) if wants_seasons(seasonal, period) else 1


@dataclass(frozen=True, repr=False, eq=False)
class SystemFit(Fit):
    """An equation for each series, all on the same regressors X, fitted by least squares after the first p rows.

    `coef` and `se` have a row for each regressor and a column for each equation.
    """

    data: pd.DataFrame
    p: int
    regressors: list[str]
    solution: LeastSquares

    @property
    def coef(self) -> pd.DataFrame:
        return pd.DataFrame(self.solution.coef, self.regressors, self.data.columns, copy=True)

    @property
    def se(self) -> pd.DataFrame:
        return pd.DataFrame(self.solution.se, self.regressors, self.data.columns)

    @property
    def inverse_gram(self) -> Array:
        """(X′X)⁻¹."""
        return self.solution.inverse_gram

    @property
    def cov(self) -> pd.DataFrame:
        """Σ̂ ⊗ (X′X)⁻¹, labelled by equation and regressor, as `coef.unstack()` is."""
        e, labels = self.solution.residuals, pd.MultiIndex.from_product([self.data.columns, self.regressors])
        return pd.DataFrame(np.kron(e.T @ e / self.solution.df, self.inverse_gram), labels, labels)

    @property
    def nobs(self) -> int:
        """The observations used: all but the first p."""
        return len(self.data) - self.p

    n = nobs

    @property
    def residuals(self) -> pd.DataFrame:
        return pd.DataFrame(self.solution.residuals, self.data.index[self.p :], self.data.columns, copy=True)

    @property
    def fitted(self) -> pd.DataFrame:
        """One-step forecasts of the levels."""
        return self.data.iloc[self.p :] - self.solution.residuals

    @property
    def loglik(self) -> float:
        """The normal log-likelihood, given the first p observations."""
        return normal_loglik(self.solution.residuals)

    @property
    def _parameters(self) -> int:
        k = self.data.shape[1]
        return self.solution.coef.size + k * (k + 1) // 2

    @property
    def criteria(self) -> dict[str, float]:
        """For K parameters and k series, Hurvich and Tsai's AICc is −2 log L + 2Kn/(n − K/k − (k + 1)/2)."""
        n, K, k = self.nobs, self._parameters, self.data.shape[1]
        room = n - K / k - (k + 1) / 2
        return super().criteria | {"aicc": 2 * (K * n / room - self.loglik) if room > 0 else np.inf}

    def impulse_responses(self: Any, max_lag: int = 12, orthogonal: bool = True) -> ImpulseResponses:
        """How each series answers a shock to each.

        max_lag, orthogonal: as in `VAR.impulse_responses`.

        Returns the responses, which `plot_impulse_responses` draws. R: `vars::irf(fit, n.ahead = max_lag)`.

        >>> from stad57 import fit_var, load
        >>> fit_var(load("tcm")).impulse_responses(2).of("Y3", to="Y1").round(2)
        array([0.36, 0.36, 0.36])
        """
        return self.model.impulse_responses(max_lag, orthogonal)

    def _table(self, title: str, notes: list[str]) -> Table:
        columns = {"": self.regressors}
        for name in self.data:
            columns |= {name: self.coef[name], f"s.e. {name}": self.se[name]}
        return Table(title, columns, notes)


@dataclass(frozen=True, repr=False, eq=False)
class VARFit(SystemFit):
    """A fitted VAR. `model` holds the matrices Φⱼ, the constant and Σ̂, whose divisor is the degrees of freedom."""

    model: VAR
    trend: bool
    period: int

    @property
    def sigma(self) -> pd.DataFrame:
        return pd.DataFrame(self.model.sigma, self.data.columns, self.data.columns)

    def forecast(self, steps: int = 1, level: float = 0.95) -> JointForecast:
        """Forecasts of every series. As in R, the intervals treat the coefficients as known.

        steps: how far ahead.
        level: the coverage of the intervals.

        Returns forecasts whose `mean`, `se`, `lower` and `upper` have a column for each series.
        R: `predict(fit, n.ahead = steps)`.

        >>> from stad57 import fit_var, load
        >>> fit_var(load("tcm")).forecast(3).mean.shape
        (3, 2)
        """
        t = len(self.data) + 1 + np.arange(as_steps(steps), dtype=float)
        terms = _deterministic(t, self.trend, self.period)
        return joint_forecast(self.model, self.data, terms.to_numpy() @ self.coef.loc[terms.columns].to_numpy(), level)

    def _split(self, cause: str | Sequence[str]) -> tuple[list[int], list[int], str, str]:
        """The positions of the causes and of the other series, and their names."""
        names = self.model.names
        causes = sorted({position_of(name, names) for name in np.atleast_1d(cause).tolist()})
        others = [i for i in range(len(names)) if i not in causes]
        if not causes or not others:
            raise ValueError(f"cause must name some of the series but not all, such as {names[0]!r}.")
        return causes, others, " and ".join(names[i] for i in causes), " and ".join(names[i] for i in others)

    def granger(self, cause: str | Sequence[str]) -> HypothesisTest:
        """The F test that every lag of `cause` has coefficient 0 in the equations of the other series.

        cause: the name of a series, or a list of names.

        Returns a test with `statistic`, `p_value` and `conclusion`. R: `vars::causality(fit, cause)$Granger`.

        >>> from stad57 import fit_var, load
        >>> fit_var([load("rec"), load("soi")], 6).granger("soi").rejected
        True
        """
        causes, others, source, target = self._split(cause)
        rows = [lag * self.model.k + i for lag in range(self.p) for i in causes]
        B = self.coef.to_numpy()[np.ix_(rows, others)]  # its covariance is a block of Σ ⊗ (X′X)⁻¹
        left = np.linalg.solve(self.inverse_gram[np.ix_(rows, rows)], B)
        right = np.linalg.solve(self.model.sigma[np.ix_(others, others)], B.T)
        f, df = float(np.sum(left * right.T) / B.size), (B.size, self.model.k * (self.n - len(self.coef)))
        return HypothesisTest(
            "Granger causality F test",
            f,
            float(fdtrc(*df, f)),
            null=f"the past of {source} adds nothing to one-step forecasts of {target}.",
            if_rejected=f"the past of {source} helps to forecast {target}. That shows precedence, not a true cause.",
            if_kept=f"there is no evidence that the past of {source} helps to forecast {target}.",
            df=df,
        )

    def instantaneous(self, cause: str | Sequence[str]) -> HypothesisTest:
        """The Wald χ² test that the noise in `cause` is uncorrelated with that in the other series at the same time.

        cause: the name of a series, or a list of names.

        Returns a test with `statistic`, `p_value` and `conclusion`. R: `vars::causality(fit, cause)$Instant`.

        >>> from stad57 import fit_var, load
        >>> fit_var(load("tcm")).instantaneous("Y1").rejected
        True
        """
        causes, others, source, target = self._split(cause)
        R = self.residuals.corr().to_numpy()
        i, j = np.repeat(causes, len(others)), np.tile(others, len(causes))
        cov = R[np.ix_(i, i)] * R[np.ix_(j, j)] + R[np.ix_(i, j)] * R[np.ix_(j, i)]  # Isserlis' formula
        wald = float(self.n * R[i, j] @ np.linalg.solve(cov, R[i, j]))
        return HypothesisTest(
            "Instantaneous causality test",
            wald,
            float(chdtrc(len(i), wald)),
            null=f"shocks to {source} are uncorrelated with shocks to {target} at the same time.",
            if_rejected="the shocks move together. The test is symmetric, so it cannot say which drives which.",
            if_kept="there is no evidence that the shocks move together.",
            df=len(i),
        )

    def summary(self) -> Table:
        size = abs(self.model.eigenvalues[0])
        verdict = "stable." if self.model.is_stable else "not stable. Try differences, or fit_vecm."
        notes = [f"log-likelihood = {number(self.loglik)}", f"Largest eigenvalue modulus {size:.4f}: {verdict}"]
        return self._table(f"VAR({self.p}) by least squares, {self.n} observations", notes)


def fit_var(data: Any, p: int = 1, trend: bool = False, seasonal: bool = UNSAID, period: int | None = None) -> VARFit:
    """Fit Xₜ = c + Φ₁Xₜ₋₁ + … + ΦₚXₜ₋ₚ + Wₜ, by regressing each series on p lags of them all.

    data: a DataFrame, or a list or dict of series.
    p: the order.
    trend: whether to add a linear trend.
    seasonal, period: whether to add seasonal dummies, and the length of a season, as in `fit_trend`.

    Returns a fit with `coef`, `se`, `model`, `granger`, `impulse_responses` and `forecast`. The row "soi.l2" is soi two
    steps back. R: `vars::VAR(data, p)`.

    >>> from stad57 import load
    >>> list(fit_var([load("rec"), load("soi")]).coef.index)
    ['rec.l1', 'soi.l1', 'const']
    """
    data = as_table(data)
    x, k, period = data.to_numpy(), data.shape[1], _period(data, seasonal, period)
    p = as_order(p, "p", data, period + as_flag(trend, "trend"))
    terms = _deterministic(np.arange(p + 1.0, len(x) + 1), trend, period)
    fit = fit_equations(x[p:], np.column_stack([lagged(x, p), terms]))
    rows = [f"{name}.l{lag}" for lag in range(1, p + 1) for name in data] + list(terms)
    sigma = fit.residuals.T @ fit.residuals / fit.df
    model = VAR(fit.coef[: k * p].reshape(p, k, k).mT, sigma, fit.coef[k * p], data.columns)
    return VARFit(data, p, rows, fit, model, bool(trend), period)


@dataclass(frozen=True, repr=False, eq=False)
class VARSelection(Result):
    """`criteria` has a row for each order and the columns aic, hq, bic and fpe. Smaller is better."""

    criteria: pd.DataFrame

    @property
    def best(self) -> dict[str, int]:
        """The order that each criterion chooses."""
        return {name: int(p) for name, p in self.criteria.idxmin().items()}

    def summary(self) -> Table:
        notes = ["Chosen orders: " + ", ".join(f"{name.upper()} {p}" for name, p in self.best.items()) + "."]
        if len(self.criteria) in self.best.values():
            notes.append("A criterion chose the largest order tried, so a larger one may be better still.")
        columns = {name.upper(): column for name, column in self.criteria.items()}
        return Table("VAR order selection", {"p": self.criteria.index, **columns}, notes)


def select_var(
    data: Any, max_p: int = 10, trend: bool = False, seasonal: bool = UNSAID, period: int | None = None
) -> VARSelection:
    """log det Σ̂ + penalty × coefficients/n for each order of a VAR, and the final prediction error.

    The penalty is 2 for AIC, 2 log log n for Hannan–Quinn and log n for BIC (R's SC). To compare like with like, every
    order is fitted to the same n observations, those after the first max_p.

    data, trend, seasonal, period: as in `fit_var`.
    max_p: the largest order to try.

    Returns the `criteria`, and the `best` order by each. R: `vars::VARselect(data, max_p)`.

    >>> from stad57 import load
    >>> select_var(load("tcm")).best["bic"]
    3
    """
    data = as_table(data)
    x, k, period = data.to_numpy(), data.shape[1], _period(data, seasonal, period)
    max_p = as_order(max_p, "max_p", data, period + as_flag(trend, "trend"))
    terms, past = _deterministic(np.arange(max_p + 1.0, len(x) + 1), trend, period), lagged(x, max_p)
    orders, n = np.arange(1, max_p + 1), len(past)
    fits = (fit_equations(x[max_p:], np.column_stack([past[:, : k * p], terms])) for p in orders)
    log_det = np.array([np.linalg.slogdet(fit.residuals.T @ fit.residuals / n)[1] for fit in fits])
    size = k * orders + terms.shape[1]
    penalties = {"aic": 2, "hq": 2 * np.log(np.log(n)), "bic": np.log(n)}
    criteria = {name: log_det + penalty * k * size / n for name, penalty in penalties.items()}
    criteria["fpe"] = ((n + size) / (n - size)) ** k * np.exp(log_det)
    return VARSelection(pd.DataFrame(criteria, pd.Index(orders, name="p")))
