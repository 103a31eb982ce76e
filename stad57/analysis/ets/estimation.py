"""Maximum likelihood for an ETS model, as a least-squares problem.

With σ² at its best value, −2 log L is n log Σrₜ² and a constant. For additive errors rₜ = xₜ − x̂ₜ. For
multiplicative ones rₜ is the relative error, (xₜ − x̂ₜ)/x̂ₜ, times the geometric mean of the forecasts.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dposv

from ...core.arguments import Array
from ..decomposition import REMOVE, trend_and_figure
from .recursion import WEIGHTS, Form, Path, forgets, run, sensitivities

LEAST = 1e-4  # R's bounds: LEAST ≤ α ≤ 1 − LEAST, LEAST ≤ β ≤ α, LEAST ≤ γ ≤ 1 − α, and φ within DAMPING
DAMPING = (0.8, 0.98)
EXACT = 1e-13  # errors this small, beside the largest observation, are rounding
LONGEST_CLIMB = 200
# The likelihood often has several peaks. Each start is α, the shares of their ranges that β and γ take, and φ.
STARTS = ((0.02, 0.02, 0.02, 0.97), (0.3, 0.1, 0.2, 0.95), (0.9, 0.5, 0.1, 0.85), (0.1, 0.9, 0.5, 0.9))
SEASONAL_STARTS = ((0.15, 0.01, 0.01, 0.98), (0.6, 0.3, 0.8, 0.9))


class Peak(NamedTuple):
    """Where a climb ended. `squares` is Σrₜ²."""

    squares: float
    point: Array
    converged: bool


class Likelihood:
    """One model's likelihood for x, over a box.

    A point holds the free weights, then the free starting values. It gives β and γ as shares of their ranges,
    because those ranges depend on α.
    """

    def __init__(self, x: Array, form: Form, given: dict[str, float]) -> None:
        self.x, self.form, self.given, self._plain = x, form, given, x.tolist()
        weights = [WEIGHTS.index(name) for name in form.weights if name not in given]
        size = 6 + form.period
        self.free = [*weights, 4, *[5] * (form.trend != "N"), *range(6, size - 1)]
        self._embed, self._fixed = np.eye(size)[:, self.free], np.zeros(size)
        self._embed[-1] = -self._embed[6:].sum(axis=0)  # the last season balances the others
        self._fixed[:4] = [given.get(name, float(name == "phi" and form.trend != "Ad")) for name in WEIGHTS]
        self._fixed[-1] = form.period * (form.season == "M")
        most = 1 - max(given.get("gamma", 0), LEAST)
        least = min(max(given.get("beta", 0), LEAST), most)
        box = [(least, most), (0, 1), (0, 1), DAMPING, *[(-np.inf, np.inf)] * (size - 4)]
        self.low, self.high = np.array(box)[self.free].T

    def parameters(self, point: Array) -> tuple[Array, Array]:
        """The model's parameters at a point, and their derivatives there."""
        parameters, directions = self._fixed + self._embed @ point, self._embed.copy()
        for i, most, sign in [(1, parameters[0], 1), (2, 1 - parameters[0], -1)]:
            if i in self.free:
                share, least = parameters[i], min(LEAST, most)
                parameters[i] = least + share * (most - least)
                directions[i] = (most - least) * directions[i] + sign * share * directions[0]
        return parameters, directions

    def errors(self, parameters: Array) -> tuple[Array, Path]:
        """The rₜ, and the run that made them."""
        path = run(self._plain, self.form, parameters)
        if self.form.error == "A":
            return self.x - path.fitted, path
        return (self.x / path.fitted - 1) * _geometric_mean(path.fitted), path

    def jacobian(self, parameters: Array, directions: Array, r: Array, path: Path) -> Array:
        """The derivatives of the rₜ."""
        moves = sensitivities(self.x, self.form, parameters, path, directions)
        if self.form.error == "A":
            return -moves
        moves /= path.fitted[:, None]
        pull = _geometric_mean(path.fitted) * self.x / path.fitted
        return r[:, None] * (moves.sum(axis=0) / len(r)) - pull[:, None] * moves

    def starts(self) -> Iterator[Array]:
        """Each set of starting weights, with a season and a line from as many first values as they would remember."""
        form, kind = self.form, "multiplicative" if self.form.season == "M" else "additive"
        for weights in STARTS + SEASONAL_STARTS if form.season != "N" else STARTS[: 3 + (form.trend != "N")]:
            figure = np.zeros(1)
            if form.season != "N":
                figure = trend_and_figure(self.x[: form.period * max(2, int(0.3 / weights[2]))], kind, form.period)[1]
            x = REMOVE[kind](self.x, figure[np.arange(len(self.x)) % form.period])
            first = x[: max(2, round(2 / weights[0]))]
            t = np.arange(len(first)) - (len(first) - 1) / 2
            slope = 0.0 if form.trend == "N" else t @ first / (t @ t)
            level = first.mean() + slope * (t[0] - 1)
            if form.error == "M" and not 0.7 < (level + slope) / x[0] < 1.4:  # relative errors magnify a poor start
                level, slope = x[0], 0.0
            yield np.clip(np.array([*weights, level, slope, *figure])[self.free], self.low, self.high)

    def _try(self, point: Array, to_beat: float) -> tuple[float, tuple[Array, Array, Array, Path]] | None:
        """Σrₜ² and what the Jacobian needs, if the point is allowed and is an improvement."""
        parameters, directions = self.parameters(point)
        try:
            r, path = self.errors(parameters)
        except ZeroDivisionError:
            return None
        squares = float(r @ r)
        if squares < to_beat and ("beta" in self.given or forgets(self.form, parameters)):
            return squares, (parameters, directions, r, path)
        return None

    @np.errstate(all="ignore")  # some weights make the recursion explode
    def climb(self, point: Array, tolerance: float, known: Sequence[Peak] = ()) -> Peak:
        """Levenberg–Marquardt steps, until one adds less than `tolerance` to 2 log L or heads for a `known` peak."""
        n, caution, scale = len(self.x), 1e-2, np.full(len(point), 1e-30)
        if not (here := self._try(point, np.inf)):
            return Peak(np.inf, point, False)
        for _ in range(LONGEST_CLIMB):
            squares, state = here
            J = self.jacobian(*state)
            gradient, curvature = state[2] @ J, J.T @ J
            scale = np.maximum(scale, curvature.diagonal())
            while True:
                step = _step(curvature + np.diag(caution * scale), gradient, self.low - point, self.high - point)
                promised = float(-step @ (2 * gradient + curvature @ step))
                if 0 <= n * promised < 0.1 * tolerance * squares or caution > 1e10 or squares < n * EXACT**2:
                    return Peak(squares, point, True)
                for peak in known:
                    if self._same_weights(point + step, peak.point) and peak.squares < squares - promised * 0.5:
                        return peak
                if here := self._try(point + step, squares):
                    break
                caution = max(5 * caution, 1e-3)
            point, gain = np.clip(point + step, self.low, self.high), squares - here[0]
            if n * max(gain, promised) < tolerance * squares:
                return Peak(here[0], point, True)
            caution *= 0.2 if gain > 0.7 * promised else 1 if gain > 0.3 * promised else 3
        return Peak(here[0], point, False)

    def highest_peak(self) -> Peak:
        """Climb roughly from every start, and finish the best climb."""
        peaks: list[Peak] = []
        for start in self.starts():
            peaks.append(self.climb(start, 1e-2, peaks))
        return self.climb(min(peaks, key=lambda peak: peak.squares).point, 1e-5)

    def _same_weights(self, one: Array, other: Array) -> bool:
        return all(abs(gap) < 0.05 for gap in (one - other)[: -self.form.states].tolist())


def _geometric_mean(values: Array) -> float:
    return np.exp(np.log(np.abs(values)).sum() / len(values))


def _step(curvature: Array, gradient: Array, low: Array, high: Array) -> Array:
    """The Newton step. A coordinate that would leave the box stops at its side, and the others are solved again."""
    held = ((low >= 0) & (gradient > 0)) | ((high <= 0) & (gradient < 0))
    step = np.zeros(len(gradient))
    while True:
        step *= held
        step += ~held * dposv(curvature + np.diag(1e100 * held), -gradient - curvature @ step)[1]  # too stiff to move
        outside = (step < low) | (step > high)
        if not outside.any():
            return step
        step, held = np.minimum(np.maximum(step, low), high), held | outside
