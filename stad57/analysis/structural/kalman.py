"""A structural model in state-space form, and its likelihood. The Kalman recursions are those of statsmodels.

The state is Xₜ = ΦXₜ₋₁ + Wₜ, and the observation is Yₜ = AXₜ + Vₜ. The start is exactly diffuse: each covariance
has an ordinary part and an infinite part, and the first few observations are spent on removing the second.
"""

from typing import Any

import numpy as np

from ...core.arguments import Array

STATES = {"level": ["level"], "trend": ["level", "slope"], "seasonal": ["level", "slope", "season"]}
DIFFUSE = 1e-9  # an infinite part with a smaller coefficient is rounding error


def matrices(kind: str, period: int) -> tuple[Array, Array]:
    """Φ and A. The state holds the level, the slope and the latest period − 1 seasonal effects, if it has them."""
    size = 1 if kind == "level" else period + 1
    Phi, A = np.eye(size, k=-1), np.zeros(size)
    Phi[:2] = np.triu(np.ones((size, size)))[:2] * (np.arange(size) < 2)
    Phi[2:3] = -1.0 * (np.arange(size) >= 2)
    A[:3:2] = 1
    return Phi, A


class Kalman:
    """The filter and smoother for one series. `variances` lists those of the states' shocks, and then the noise's."""

    def __init__(self, y: Array, kind: str, period: int) -> None:
        from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

        self.y, (self.Phi, self.A) = y, matrices(kind, period)
        size, shocks = len(self.A), len(STATES[kind])
        self._system = KalmanSmoother(1, size, shocks, tolerance=0)  # 0: never assume that the gain has settled
        self._system.bind(y[:, None].copy())
        self._system["transition"], self._system["design"] = self.Phi, self.A[None]
        self._system["selection"] = np.eye(size, shocks)
        self._system.initialize_diffuse()

    def _with(self, variances: Array) -> Any:
        self._system["state_cov"], self._system["obs_cov"] = np.diag(variances[:-1]), variances[-1:, None]
        return self._system

    def run(self, variances: Array, smooth: bool = False) -> Any:
        return self._with(variances).smooth() if smooth else self._with(variances).filter()

    def predictions(self, variances: Array) -> tuple[Array, Array]:
        """The forecast of each yₜ from those before it, and its error's variance. Both are NaN if that is infinite."""
        run = self.run(variances)
        finite, infinite = (
            np.einsum("i,ijt,j->t", self.A, P[..., :-1], self.A)
            for P in (run.predicted_state_cov, run.predicted_diffuse_state_cov)
        )
        unknown = np.where(infinite > DIFFUSE, np.nan, 0)
        return self.A @ run.predicted_state[:, :-1] + unknown, finite + variances[-1] + unknown

    def innovations(self, variances: Array) -> tuple[Array, Array]:
        """The one-step errors that exist, and their variances."""
        run = self._with(variances)._filter()  # the public `filter` spends most of its time on copying the results
        known = ~np.isnan(self.y) & (np.ravel(run.forecast_error_diffuse_cov) <= DIFFUSE)
        return np.ravel(run.forecast_error)[known], np.ravel(run.forecast_error_cov)[known]

    def loglik(self, variances: Array) -> float:
        """−½ Σ (log 2πFₜ + eₜ²/Fₜ)."""
        e, F = self.innovations(variances / variances.max())  # the filter's own tolerances expect a size near 1
        F = F * variances.max()
        return float(-np.sum(np.log(2 * np.pi * F) + e**2 / F) / 2)

    def scale(self, ratios: Array) -> float:
        """The factor that turns these ratios into the likeliest variances: the mean of eₜ²/Fₜ."""
        e, F = self.innovations(ratios)
        return float(np.mean(e**2 / F))

    def misfit(self, ratios: Array) -> float:
        """−2 log L for each observation, less a constant, at the best `scale`."""
        e, F = self.innovations(ratios / ratios.max())
        return float(np.log(np.mean(e**2 / F)) + np.mean(np.log(F)))
