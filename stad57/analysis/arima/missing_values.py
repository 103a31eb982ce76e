"""Missing values in an ARIMA model, in time linear in n however many there are.

The likelihood integrates them out (`Gaps`). Once the model is fitted, the Kalman filter predicts across them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import toeplitz
from scipy.linalg.lapack import dgbtrf, dgbtrs

from ...core.arguments import Array
from ...theory.covariance import TOO_CLOSE, autocovariance
from ...theory.polynomials import power_series


def anchors(missing: NDArray[np.bool_], differencing: Array) -> tuple[list[int], float]:
    """The first d + sD observations that fix what differencing removes, and the log of the volume that they span.

    The likelihood is conditional on them. With no early gap they are simply the first, and the volume is 1.
    """
    lost = len(differencing) - 1
    if not missing[:lost].any():
        return list(range(lost)), 0.0
    # Row t says how the first d + sD values would carry on to time t if every difference were 0.
    recent, basis = np.eye(lost), np.zeros((0, lost))
    times, log_volume = [], 0.0
    for t, absent in enumerate(missing):
        row = recent[0]
        recent = np.vstack([recent[1:], -differencing[:0:-1] @ recent])
        new = row - basis @ row @ basis
        if not absent and (size := np.linalg.norm(new)) > 1e-8 * np.linalg.norm(row):
            basis, log_volume = np.vstack([basis, new / size]), log_volume + float(np.log(size))
            times.append(t)
            if len(times) == lost:
                return times, log_volume
    raise ValueError(
        "Some part of the season is missing every time round, so seasonal differencing has nothing to start it from. "
        "Fill at least one of those values, or fit a model with D = 0."
    )


class _Layout(NamedTuple):
    """Where everything goes in the banded system. It depends on the orders and the gaps, not on the coefficients."""

    width: int
    place: NDArray[np.intp]  # of each unknown: one for each row of Z, then one for each gap
    row: NDArray[np.intp]  # for each entry of A: its row, its column, and the term of a polynomial that it holds
    gap: NDArray[np.intp]
    term: NDArray[np.intp]
    source: NDArray[np.intp]  # for each cell of LAPACK's storage: which of a model's `_numbers` it holds


class Gaps:
    """The missing values m enter Z = φ(B)∇X linearly, as Z + Am, and Z has a banded covariance Σ.

    Integrating over m sets it to its least-squares value and adds log|A′Σ⁻¹A| to log|Σ|. The one system
    [[Σ, A], [A′, 0]] gives both, and it is banded too once each unknown is placed at its own time.
    """

    def __init__(self, missing: NDArray[np.bool_], differencing: Array) -> None:
        self.differencing = differencing
        self.log_volume = anchors(missing, differencing)[1]
        lost = len(differencing) - 1
        self.n = len(missing) - lost
        self.times = np.flatnonzero(missing) - lost
        self._layouts: dict[tuple[int, int], _Layout] = {}

    def _lay_out(self, p: int, diagonals: int) -> _Layout:
        n, reach = self.n, p + len(self.differencing)
        t, h = np.nonzero(np.add.outer(np.arange(n), np.arange(diagonals)) < n)
        rows = np.add.outer(self.times, np.arange(reach))
        gap, lag = np.nonzero((rows >= 0) & (rows < n))
        row = rows[gap, lag]
        # A gap touches `reach` rows from its own time on. Halfway along them keeps the band narrow.
        place = np.argsort(np.argsort(np.concatenate([np.arange(n), self.times + (reach - 1) // 2 + 0.5])))
        i, j = place[np.concatenate([t + h, row])], place[np.concatenate([t, n + gap])]
        width = int(np.abs(i - j).max())
        term = lag + reach * (row < p)  # the first p values of Z are differenced but not filtered
        source = np.full((len(place), 3 * width + 1), 2 * reach + min(p + 1, n) * diagonals)
        entries = np.concatenate([2 * reach + np.minimum(t, p) * diagonals + h, term])  # from time p on, Σ repeats
        source[j, 2 * width + i - j] = source[i, 2 * width + j - i] = entries
        return _Layout(width, place, row, gap, term, source)

    def _numbers(self, ar: Array, sigma: Array) -> Array:
        """Each model's system holds only these: the terms of φ(B)∇ and of ∇, Σ's first p + 1 columns, and 0."""
        (models, terms), differencing = ar.shape, self.differencing
        effects = np.zeros((models, 2, terms + len(differencing) - 1))
        for lag in differencing.nonzero()[0]:
            effects[:, 0, lag : lag + terms] += differencing[lag] * ar
        effects[:, 1, : len(differencing)] = differencing
        first = sigma.T.reshape(models, -1)[:, : terms * len(sigma)]
        return np.concatenate([effects.reshape(models, -1), first, np.zeros((models, 1))], axis=1)

    def integrate(self, ar: Array, sigma: Array, z: Array, alike: bool = False) -> tuple[Array, Array]:
        """Z with the best values put in the gaps, and the log-determinant in the likelihood, for a stack of models.

        `sigma` is their `covariance_band`, and z is indexed [column, model, time]. Models that are `alike` share the
        first one's values for the gaps: those minimise the sum of squares, so its slope is right all the same.
        """
        columns, models, n = z.shape
        if (key := (ar.shape[1] - 1, len(sigma))) not in self._layouts:
            self._layouts[key] = self._lay_out(*key)
        width, place, row, gap, term, source = self._layouts[key]
        numbers = self._numbers(ar, sigma)
        system = numbers.take(source, axis=1).reshape(-1, 3 * width + 1).T
        factors, pivots, singular = dgbtrf(system, width, width, overwrite_ab=1)
        if singular:
            raise ValueError(TOO_CLOSE)
        solved = 1 if alike else models
        right, size = np.zeros((columns, solved, len(place))), solved * len(place)
        right[..., place[:n]] = z[:, :solved]
        solution = dgbtrs(factors[:, :size], width, width, right.reshape(columns, size).T, pivots[:size])[0]
        pulls = numbers.take(term, axis=1) * solution.T.reshape(right.shape).take(place[n + gap], axis=2)
        shifts = np.bincount(np.add.outer(np.arange(0, z.size, n), row).ravel(), pulls.ravel(), z.size)
        log_dets = np.log(np.abs(factors[2 * width])).reshape(models, -1).sum(axis=1)
        return z - shifts.reshape(z.shape), log_dets - 2 * self.log_volume


def _state_space(ar: Array, ma: Array, differencing: Array) -> tuple[Array, Array, Array, Array]:
    """Xₜ = z′aₜ and aₜ₊₁ = Taₜ + RWₜ₊₁. Returns z, T, RR′ and the covariance of the stationary part of a₁.

    The state holds the last d + sD values of X, then the present difference and its forecasts 1, 2, … steps ahead.
    """
    lost, size = len(differencing) - 1, max(len(ar) - 1, len(ma))
    z = np.concatenate([-differencing[1:], np.eye(size)[0]])
    transition = np.zeros((lost + size, lost + size))
    transition[:lost] = np.vstack([z, np.eye(lost, lost + size)])[:lost]
    transition[lost:, lost:] = np.eye(size, k=1)
    transition[-1, lost + size + 1 - len(ar) :] = -ar[:0:-1]
    psi = power_series(ma, ar, size - 1)
    unseen = toeplitz(np.append(0, psi[:-1]), np.zeros(size))  # the effect of later noise on each forecast's target
    start = toeplitz(autocovariance(ar, ma, size - 1)) - unseen @ unseen.T
    return z, transition, np.pad(np.outer(psi, psi), (lost, 0)), np.pad(start, (lost, 0))


def one_step_predictions(x: Array, ar: Array, ma: Array, differencing: Array) -> tuple[Array, Array]:
    """The prediction of each value, observed or not, from those observed before it, and its variance over σ².

    What differencing removes starts with infinite variance, which is carried apart as `vague` (Koopman, 1997).
    The observations that pin it down cannot be predicted, and get a variance of NaN.
    """
    z, transition, noise, cov = _state_space(ar, ma, differencing)
    pending = anchors(np.isnan(x), differencing)[0]
    state, vague = np.zeros(len(z)), np.diag(1.0 * (np.arange(len(z)) < len(pending)))
    mean, variance = np.empty((2, len(x)))
    for t, value in enumerate(x.tolist()):
        link = cov.dot(z)
        mean[t], variance[t] = z.dot(state), z.dot(link)
        if pending and t == pending[0]:
            gain = vague @ z / (z @ vague @ z)
            keep = np.eye(len(z)) - np.outer(gain, z)
            state, cov, vague = state + gain * (value - mean[t]), keep @ cov @ keep.T, keep @ vague @ keep.T
            variance[t] = np.nan
            del pending[0]
        elif value == value:
            gain = link / variance[t]
            state, cov = state + gain * (value - mean[t]), cov - gain[:, None] * link
        state, cov = transition.dot(state), transition.dot(cov).dot(transition.T) + noise
        if pending:
            vague = transition @ vague @ transition.T
    return mean, variance
