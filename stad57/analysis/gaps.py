"""Missing values in an ARIMA likelihood: they are integrated out, in time linear in n however many there are."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgbsv

from ..theory.covariance import TOO_CLOSE, covariance_band
from ..theory.inputs import Array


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


class Gaps:
    """The missing values m enter Z = φ(B)∇X linearly, as Z + Am, and Z has a banded covariance Σ.

    Integrating over m sets it to its least-squares value and adds log|A′Σ⁻¹A| to log|Σ|. The one system
    [[Σ, A], [A′, 0]] gives both, and it is banded too once each unknown is placed at its own time.
    """

    def __init__(self, missing: NDArray[np.bool_], differencing: Array) -> None:
        self.differencing = differencing
        self.anchors, self.log_volume = anchors(missing, differencing)
        lost = len(differencing) - 1
        self.n = len(missing) - lost
        self.times = np.flatnonzero(missing) - lost
        self.place = np.argsort(np.argsort(np.concatenate([np.arange(self.n), self.times + 0.5])))

    def integrate(self, ar: Array, ma: Array, z: Array) -> tuple[Array, float]:
        """Z with the best values put in the gaps, and the log-determinant in the likelihood."""
        n, full = self.n, np.convolve(ar, self.differencing)
        sigma = covariance_band(ar, ma, n)
        h, t = np.nonzero(np.arange(len(sigma))[:, None] + np.arange(n) < n)
        rows = self.times[:, None] + np.arange(len(full))
        gap, lag = np.nonzero((rows >= 0) & (rows < n))
        rows = rows[gap, lag]
        # The first p values of Z are differenced but not filtered.
        effect = np.where(rows < len(ar) - 1, np.pad(self.differencing, (0, len(ar) - 1))[lag], full[lag])
        i, j = self.place[np.concatenate([t + h, rows])], self.place[np.concatenate([t, n + gap])]
        width = int(np.abs(i - j).max())
        system = np.zeros((3 * width + 1, len(self.place)), order="F")
        system[2 * width + i - j, j] = system[2 * width + j - i, i] = np.concatenate([sigma[h, t], effect])
        right = np.zeros((len(self.place), z.shape[1]), order="F")
        right[self.place[:n]] = z
        factors, _, solution, failed = dgbsv(width, width, system, right, overwrite_ab=1, overwrite_b=1)
        if failed:
            raise ValueError(TOO_CLOSE)
        shifts = [np.bincount(rows, effect * m[gap], n) for m in solution[self.place[n:]].T]
        return z - np.array(shifts).T, float(np.log(np.abs(factors[2 * width])).sum()) - 2 * self.log_volume


def one_step_predictions(x: Array, ar: Array, ma: Array, differencing: Array) -> tuple[Array, Array]:
    """The prediction of each value, observed or not, from those observed before it, and its variance over σ².

    This is the Kalman filter, with a diffuse start for what differencing removes.
    """
    from statsmodels.tsa.statespace import kalman_filter as kalman
    from statsmodels.tsa.statespace.initialization import Initialization

    lost, size = len(differencing) - 1, max(len(ar) - 1, len(ma))
    # The state holds the last d + sD values of X, then the ARMA state, whose first element is the next difference.
    design = np.concatenate([-differencing[1:], np.eye(size)[0]])
    transition = np.zeros((lost + size, lost + size))
    transition[:lost] = np.vstack([design, np.eye(lost, lost + size)])[:lost]
    transition[lost:, lost:] = np.eye(size, k=1)
    transition[lost : lost + len(ar) - 1, lost] = -ar[1:]
    selection = np.concatenate([np.zeros(lost), ma, np.zeros(size - len(ma))])[:, None]
    start = Initialization(lost + size)
    start.set((lost, lost + size), "stationary")
    if lost:
        start.set((0, lost), "diffuse")
    model = kalman.KalmanFilter(1, lost + size, 1, initialization=start, tolerance=0)
    model.bind(np.ascontiguousarray(x))
    model["design"], model["transition"] = design, transition
    model["selection"], model["state_cov"] = selection, np.eye(1)
    result = model.filter()
    return result.forecasts[0], result.forecasts_error_cov[0, 0]
