"""Fit a GARCH model by maximum likelihood."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ...core.arguments import Array, as_choice, as_count, require_variation
from ...data.as_series import as_series
from ...data.timeline import like
from .likelihood import Likelihood
from .result import GarchFit

MAX_LENGTH, MAX_ORDER = 200_000, 12
STARTS = ((0.1, 0.8), (0.3, 0.1), (0.02, 0.97), (0.001, 0.998))  # Σα and Σβ: weak effects leave several peaks
CLEAR = 20  # a gain in log L over a constant variance, beyond which no more starts are tried
OMEGA, SHAPE = (1e-9, 100.0), (2.05, 100.0)  # bounds, for data of variance 1


def _maximise(likelihood: Likelihood, heavy: bool) -> tuple[Array, NDArray[np.bool], bool]:
    """The estimates, which of them lie at a bound, and whether the search settled."""
    from scipy.optimize import minimize

    n, ar, p, q = len(likelihood.x), likelihood.ar, likelihood.p, likelihood.q
    bounds = np.array([(-np.inf, np.inf)] * (ar + 1) + [OMEGA] + [(0, 1)] * (p + q) + [SHAPE] * heavy)
    logged = bounds[:, 0] > 0  # ω and ν are searched on the log scale
    bounds[logged] = np.log(bounds[logged])

    def natural(point: Array) -> Array:
        return np.where(logged, np.exp(point), point)

    @np.errstate(all="ignore")
    def cost(point: Array) -> tuple[float, Array]:
        values = natural(point)
        total, gradient = likelihood.cost(values)
        if not np.isfinite(total + gradient.sum()):  # βs that add to more than 1 can overflow
            return 1e3, np.zeros_like(point)
        return total / n, gradient * np.where(logged, values, 1) / n

    starts = [
        [*[0] * (ar + 1), np.log(1 - a - b * (q > 0)), *[a / p] * p, *b * shares, *[np.log(8)] * heavy]
        for a, b in STARTS[: None if q else 2]
        for shares in (np.eye(q) if q else np.zeros((1, 0)))[[0, -1][: 1 + (q > 1)]]
    ]
    constant_variance = cost(np.array([*[0] * (ar + 2 + p + q), *[np.log(8)] * heavy], dtype=float))[0]
    options, searches = {"ftol": 1e-12, "gtol": 1e-6, "maxiter": 500}, []
    for start in starts:
        searches.append(minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options))
        best = min(searches, key=lambda search: search.fun)
        stuck = np.abs(best.x[:, None] - bounds).min(axis=1) < 1e-8
        if not stuck.any() and n * (constant_variance - best.fun) > CLEAR:
            break
    return natural(best.x), stuck, bool(np.abs(best.jac[~stuck]).max() < 1e-3)


@np.errstate(all="ignore")
def _covariance(likelihood: Likelihood, values: Array, stuck: NDArray[np.bool]) -> Array:
    """The inverse Hessian. It is NaN for an estimate at a bound, and throughout if the likelihood has no clear peak."""
    sizes = np.maximum(np.abs(values), 0.01)
    sizes[likelihood.ar + 1] = values[likelihood.ar + 1]  # ω may be tiny, and must stay positive
    steps = np.diag(1e-5 * sizes)[~stuck]
    rows = np.array([(likelihood.cost(values + h)[1] - likelihood.cost(values - h)[1]) / (2 * h.sum()) for h in steps])
    hessian = (rows[:, ~stuck] + rows[:, ~stuck].T) / 2
    cov = np.full((len(values),) * 2, np.nan)
    if np.isfinite(hessian).all() and np.linalg.eigvalsh(hessian)[0] > 0:
        cov[np.ix_(~stuck, ~stuck)] = np.linalg.inv(hessian)
    return cov


def fit_garch(x: ArrayLike, order: tuple[int, int] = (1, 1), errors: str = "normal", ar: int = 0) -> GarchFit:
    """Fit Xₜ = μ + Rₜ, with Rₜ = σₜεₜ and σₜ² = ω + α₁R²ₜ₋₁ + … + β₁σ²ₜ₋₁ + …, by maximum likelihood.

    x       Returns, not prices, in any units: 30 to 200,000 values.
    order   How many α terms, then how many β terms. (1, 0) is ARCH(1).
    errors  The law of εₜ: "normal", or "t", scaled to variance 1, whose degrees of freedom are named "shape".
    ar      How many lags of x enter the mean. With any, the constant is an "intercept", and not the "mean".

    The fit has `coef` (or `params`), `se`, `loglik`, `volatility` (σₜ), `standardised` (ε̂ₜ), `persistence`,
    `forecast(steps)` and `forecast_variance(steps)`. R: `fGarch::garchFit(~ garch(1, 1), x, cond.dist = "norm")`.

    >>> from stad57 import load
    >>> fit_garch(100 * np.log(load("dax")).diff().dropna()).coef.round(3).to_dict()
    {'mean': 0.065, 'omega': 0.048, 'alpha1': 0.068, 'beta1': 0.888}
    """
    if np.shape(order) != (2,):
        raise ValueError(f"order is two counts, of α terms and then of β terms, such as (1, 1), not {order!r}.")
    p = as_count(order[0], "The number of α terms in order", low=1, high=MAX_ORDER)
    q = as_count(order[1], "The number of β terms in order", high=MAX_ORDER)
    ar, heavy = as_count(ar, "ar", high=MAX_ORDER), as_choice(errors, "errors", "normal", "t") == "t"
    data = as_series(x, at_least=max(30, 5 * (ar + p + q)))
    as_count(len(data), "The length of x", low=30, high=MAX_LENGTH)
    require_variation(data, "a model of its volatility")
    centre, scale = data.mean(), data.std()
    likelihood = Likelihood((data - centre) / scale, ar, p, q)
    values, stuck, converged = _maximise(likelihood, heavy)
    residuals, variance = likelihood.paths(values)

    to_units = np.eye(len(values))  # the estimates in the data's units are linear in these
    to_units[0, : ar + 1], to_units[ar + 1, ar + 1] = [scale, *[-centre] * ar], scale**2
    cov = _covariance(likelihood, values, stuck)
    cov = np.where(np.isnan(cov), np.nan, to_units @ np.nan_to_num(cov) @ to_units.T)
    names = ["intercept" if ar else "mean", *_numbered("ar", ar), "omega", *_numbered("alpha", p)]
    names += _numbered("beta", q) + ["shape"] * heavy
    coef = pd.Series(to_units @ values, names)
    coef.iloc[0] += centre
    return GarchFit(
        data=like(x, data),
        coef=coef,
        cov=pd.DataFrame(cov, names, names),
        loglik=float(-likelihood.cost(values)[0] - len(data) * np.log(scale)),
        residuals=like(x, scale * residuals),
        volatility=like(x, scale * np.sqrt(variance)),
        at_bound=tuple(coef.index[stuck]),
        converged=converged,
    )


def _numbered(name: str, count: int) -> list[str]:
    return [f"{name}{j}" for j in range(1, count + 1)]
