"""The recursion of an ETS model, and its derivatives.

    trend      qₜ = aₜ₋₁ + φbₜ₋₁
    forecast   x̂ₜ = qₜ + cₜ₋ₛ, which misses by dₜ = xₜ − x̂ₜ
    level      aₜ = qₜ + αdₜ
    slope      bₜ = φbₜ₋₁ + βdₜ
    season     cₜ = cₜ₋ₛ + γdₜ

A multiplicative season has x̂ₜ = qₜcₜ₋ₛ. Then dₜ is divided by cₜ₋ₛ for the level and slope, and by qₜ for the season.
The kind of error changes the likelihood and the intervals, but not this recursion.

The parameters travel as one vector: α, β, γ, φ, a₀, b₀, then the s starting seasons in the order of their use.
A model without a slope has β = b₀ = 0, and one without a season has γ = 0 and one season, of effect 0.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dtbtrs

from ...core.arguments import Array

WEIGHTS = ("alpha", "beta", "gamma", "phi")


class Form(NamedTuple):
    """Which model: the error is "A" or "M", the trend "N", "A" or "Ad", and the season "N", "A" or "M"."""

    error: str
    trend: str
    season: str
    period: int = 1

    @property
    def name(self) -> str:
        return f"ETS({self.error},{self.trend},{self.season})"

    @property
    def weights(self) -> list[str]:
        has = (True, self.trend != "N", self.season != "N", self.trend == "Ad")
        return [name for name, present in zip(WEIGHTS, has, strict=True) if present]

    @property
    def states(self) -> int:
        """How many starting values are free. The seasons average 0 (or 1), which fixes the last of them."""
        return self.period + (self.trend != "N")


class Path(NamedTuple):
    """The one-step forecasts, and the states. These begin with their starting values: one, one and s of them."""

    fitted: Array
    level: Array
    slope: Array
    season: Array


def run(x: list[float], form: Form, parameters: Array) -> Path:
    """Go through the data once. Plain floats are fastest in a loop."""
    alpha, beta, gamma, phi, a, b, *seasons = parameters.tolist()
    fitted, levels, slopes, multiply = [], [a], [b], form.season == "M"
    if form.season == "N":  # the same steps, with less to carry
        for value in x:
            b *= phi
            a += b
            fitted.append(a)
            b += beta * (value - a)
            a += alpha * (value - a)
            levels.append(a)
            slopes.append(b)
        return Path(_array(fitted), _array(levels), _array(slopes), np.zeros(len(x) + 1))
    for value, c in zip(x, seasons, strict=False):  # `seasons` grows, staying one period ahead
        q = a + phi * b
        forecast = q * c if multiply else q + c
        miss = value - forecast
        seasons.append(c + gamma * (miss / q if multiply else miss))
        if multiply:
            miss /= c
        a, b = q + alpha * miss, phi * b + beta * miss
        fitted.append(forecast)
        levels.append(a)
        slopes.append(b)
    return Path(_array(fitted), _array(levels), _array(slopes), _array(seasons))


def _array(values: list[float]) -> Array:
    return np.fromiter(values, float, len(values))


def sensitivities(x: Array, form: Form, parameters: Array, path: Path, directions: Array) -> Array:
    """The derivative of each one-step forecast as the parameters move along each column of `directions`.

    Differentiating the recursion gives a linear one for the derivatives of (aₜ, bₜ, cₜ). Stacked in time order, that
    is a triangular system with a narrow band, which LAPACK solves for all the directions at once.
    """
    alpha, beta, gamma, phi = parameters[:4].tolist()
    n, s = len(x), form.period
    b, c, miss = path.slope[:-1], path.season[:n], x - path.fitted
    q = path.level[:-1] + phi * b
    multiply = form.season == "M"
    for_level, for_season = (miss / c, miss / q) if multiply else (miss, miss)
    by_c, by_q = (x / c**2, x / q**2) if multiply else (1.0, 1.0)  # minus their derivatives in c and in q

    band = np.zeros((s + n, 3, max(3 * s, 5) + 1))  # [time, state, k]: minus its effect on the unknown k places later
    last, year_ago = band[s - 1 : -1], band[:n]
    last[:, 0, 3], last[:, 0, 4], last[:, 0, 5] = alpha - 1, beta, gamma * by_q
    last[:, 1, 2], last[:, 1, 3], last[:, 1, 4] = phi * (alpha - 1), phi * (beta - 1), phi * gamma * by_q
    year_ago[:, 2, 3 * s - 2], year_ago[:, 2, 3 * s - 1], year_ago[:, 2, 3 * s] = alpha * by_c, beta * by_c, gamma - 1

    direct = np.zeros((len(parameters), s + n, 3))  # each parameter's effect with the earlier states held still
    direct[0, s:, 0], direct[1, s:, 1], direct[2, s:, 2] = for_level, for_level, for_season
    direct[3, s:, 0], direct[3, s:, 1], direct[3, s:, 2] = (1 - alpha) * b, (1 - beta) * b, -gamma * by_q * b
    direct[4, s - 1, 0] = direct[5, s - 1, 1] = 1
    direct[6:, :s, 2] = np.eye(s)

    pushes = directions.T @ direct.reshape(len(parameters), -1)
    solved = dtbtrs(band.reshape(3 * (s + n), -1).T, pushes.T, uplo="L", diag="U")[0].T.reshape(-1, s + n, 3)
    dq = solved[:, s - 1 : -1, 0] + phi * solved[:, s - 1 : -1, 1] + directions[3][:, None] * b
    dc = solved[:, :n, 2]
    return (dq * c + q * dc if multiply else dq + dc).T


def psi_weights(parameters: Array, count: int) -> Array:
    """ψⱼ = α + β(φ + … + φʲ), plus γ after whole seasons: how far a miss moves the forecast j = 1, 2, … steps on."""
    (alpha, beta, gamma, phi), j = parameters[:4], np.arange(1, count + 1)
    return alpha + beta * np.cumsum(phi**j) + gamma * (j % len(parameters[6:]) == 0)


def forgets(form: Form, parameters: Array) -> bool:
    """Whether the distant past fades from the forecasts: θ(B) = (1 − φB)(1 − Bˢ)ψ(B) must be invertible.

    Within the bounds on the weights, only a model with both a slope and a season can fail.
    """
    if "N" in (form.trend, form.season):
        return True
    s = form.period
    theta = np.convolve([1, -parameters[3]], np.append(1, psi_weights(parameters, s + 1)))[: s + 2]
    theta[s:] -= theta[:2].copy()
    return bool(np.abs(np.roots(theta)).max() <= 1 + 1e-8)  # np.roots reads θ backwards, so these are reciprocals
