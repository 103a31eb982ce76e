"""Awkward and ordinary series on which ARIMA fits are compared with R's. Each is rebuilt from its name.

`python -m tests.arima_corpus` runs R on the stored cases and rewrites tests/reference/arima-corpus.json.
"""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from stad57 import ARMA, auto_arima, fit_arima, load
from stad57.analysis.arima.unit_circle import from_partials, is_stable
from stad57.data.timeline import period_of
from stad57.theory.polynomials import difference_polynomial, divide

REFERENCE = Path(__file__).parent / "reference"
STEPS = 6
KINDS = ["plain", "tiny", "huge", "offset", "circle", "short", "high", "overfit", "seasonal", "gaps", "real", "weekly"]
REAL = ["rec", "soi", "gnp", "varve", "AirPassengers", "jj", "globtemp", "cmort", "nottem", "prodn", "birth", "salmon"]

# One climb from the CSS estimates ends below R's peak on each of these.
SEVERAL_PEAKS = [
    "circle-ml-27",
    "short-ml-10",
    "high-ml-5",
    "overfit-ml-64",
    "overfit-ml-33",
    "overfit-ml-35",
    "overfit-ml-37",
    "seasonal-ml-6",
    "seasonal-ml-35",
    "gaps-ml-51",
    "real-ml-31",
    "real-ml-60",
    "real-ml-173",
    "seasonal-ml-529",
]
# A plain stepwise search ends well above R's AICc on each of these: CSS flatters one model, or rules one out.
LED_ASTRAY = ["tiny-auto-4", "overfit-auto-100", "high-auto-9", "high-auto-332", "circle-auto-343"]
# R overstates the log-likelihood of these: its start-up variance of 10⁶σ² is too small to stand for infinity.
R_OVERSTATES = ["offset-ml-23", "circle-ml-67", "real-ml-110"]


@dataclass(frozen=True, eq=False)
class Problem:
    """A series, the model to fit to it, and how: "ml", "css" or "auto"."""

    x: np.ndarray
    order: tuple
    seasonal: tuple
    period: int
    method: str
    regressors: np.ndarray | None = None  # with `STEPS` more rows than x

    def fit(self, thorough=False):
        z = None if self.regressors is None else self.regressors[: len(self.x)]
        if self.method == "auto":
            return auto_arima(self.x, self.period, regressors=z, thorough=thorough)
        return fit_arima(self.x, self.order, self.seasonal, self.period, method=self.method, regressors=z)


@cache
def _real(name):
    x = load(name)
    return np.log(x.to_numpy()) if name in ("gnp", "varve", "AirPassengers", "jj") else x.to_numpy(), period_of(x)


def _simulate(rng, n, order, seasonal, period, near_circle):
    def coefficients(size):
        partials = rng.uniform(-0.8, 0.8, size)
        if near_circle and size:
            partials[-1] = rng.choice([-1, 1]) * rng.uniform(0.95, 0.998)
        return np.array(from_partials(partials))

    (p, d, q), (P, D, Q) = order, seasonal
    model = ARMA(coefficients(p), -coefficients(q), Phi=coefficients(P), Theta=-coefficients(Q), period=period)
    return 3 + divide(model.respond(rng.standard_normal(n + 500))[500:], difference_polynomial(d, D, period))


def problem(name):
    """The problem with a name such as "gaps-ml-3": a kind of series, a method and a seed."""
    kind, method, seed = name.split("-")
    rng = np.random.RandomState([KINDS.index(kind), int(seed)])  # the one generator whose stream is frozen
    top = {"high": 7, "weekly": 2, "real": 4}.get(kind, 3)
    order = (rng.randint(top // 2 * (kind == "high"), top), rng.choice([0, 0, 0, 1, 1, 1, 2]), rng.randint(top))
    n, period = 20 if kind == "short" else rng.choice([60, 120, 200, 400]), 1
    if kind == "seasonal" or kind == "gaps" and int(seed) % 2:
        period = rng.choice([4, 7, 12])
    if kind == "weekly":
        n, period = 260, 52
    if kind == "real":
        x, period = _real(REAL[int(seed) % len(REAL)])
        period = period if period <= 12 else 1
    seasonal = tuple(rng.randint(0, [2, 2, 2 if kind == "weekly" else 3])) if period > 1 else (0, 0, 0)
    if period > 1 or kind == "real":
        order = (order[0], min(order[1], 1), order[2])
    if kind != "real":
        x = _simulate(rng, n, order, seasonal, period, kind == "circle")
    if kind == "overfit":
        order = (order[0] + 1, order[1], order[2] + 1)
    if kind == "gaps":
        x[rng.uniform(size=n) < rng.choice([0.02, 0.1, 0.25])] = np.nan
    x = x * {"tiny": 1e-6, "huge": 1e9}.get(kind, 1) + (1e7 if kind == "offset" else 0)
    return Problem(x, tuple(map(int, order)), tuple(map(int, seasonal)), int(period), method)


def run_r(problems):
    """R's answer to each problem, with the CPU seconds that it took."""
    jobs = [{**vars(p), "x": [None if np.isnan(v) else v for v in p.x], "steps": STEPS} for p in problems]
    for job in jobs:
        if (z := job.pop("regressors")) is not None:
            job["regressors"] = z.tolist()
    with tempfile.TemporaryDirectory() as folder:
        asked, answered = Path(folder, "in.json"), Path(folder, "out.json")
        asked.write_text(json.dumps(jobs), encoding="utf-8")
        subprocess.run(["Rscript", REFERENCE / "arima-corpus.R", asked, answered], check=True)
        return json.loads(answered.read_text(encoding="utf-8"))


def names(method, seeds, kinds=KINDS):
    return [f"{kind}-{method}-{seed}" for kind in kinds for seed in seeds]


def _r_is_unsound(problem, fit, r):
    """Whether R's log-likelihood is not one to aim for."""
    orders, found = fit.orders, fit.estimate
    coefficients = np.array(r["coef"][: orders.count])
    if problem.method == "css":
        # R's recursion stops for good at the first gap, and past the unit circle it is unstable.
        stops_early = orders.q + orders.Q and np.isnan(problem.x).any()
        return stops_early or not all(is_stable(-coefficients[part]) for part in orders.parts[1::2])
    try:
        height = found.likelihood.height(coefficients)
    except ValueError:
        return True
    return height <= found.profile.loglik


def verdict(problem, fit, r):
    """How a fit compares with R's: "same", "better", "worse", "R unsound" or "R fails"."""
    if "error" in r or r.get("loglik", 0) is None:
        return "R fails"
    if problem.method == "auto":
        same_differences = (fit.order[1], fit.seasonal[1]) == (r["order"][1], r["seasonal"][1])
        gain, margin = r["aicc"] - fit.aicc if same_differences else -np.inf, 2
    else:
        gain, margin = fit.loglik - r["loglik"], 0.02
    if gain >= -margin:
        return "better" if gain > margin else "same"
    return "R unsound" if problem.method != "auto" and _r_is_unsound(problem, fit, r) else "worse"


def _rounded(value):
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return float(f"{value:.11g}") if isinstance(value, float) else value


if __name__ == "__main__":
    stored = names("ml", range(4)) + names("ml", range(4, 12), ["real", "gaps"]) + SEVERAL_PEAKS + R_OVERSTATES
    stored += names("css", range(3)) + names("auto", range(2), KINDS[:-1]) + names("auto", range(2, 6), ["real"])
    stored += LED_ASTRAY
    answers = zip(stored, run_r(map(problem, stored)), strict=True)
    lines = [
        f"{json.dumps(name)}: {json.dumps({key: _rounded(value) for key, value in r.items() if key != 'seconds'})}"
        for name, r in answers
    ]
    (REFERENCE / "arima-corpus.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
