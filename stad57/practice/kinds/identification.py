"""Lecture 05's game: see a path, its ACF and its PACF, and name the model."""

import numpy as np

from ...analysis.correlation import acf, pacf
from ...core.arguments import Array
from ...theory.arma import ARMA
from ..formulas import arma, num
from ..question import LAGS_SHOWN, Question, kind

N = 400
BAND = 2 / N**0.5
TAILS = 3  # stands for any last lag beyond 2
WALK = "Random walk"
# The last lag outside the band in the ACF and in the PACF, and some (φ, θ) that show it clearly.
FAMILIES: dict[str, tuple[tuple[int, int], list[tuple[list[float], list[float]]]]] = {
    "White noise": ((0, 0), [([], [])]),
    "AR(1)": ((TAILS, 1), [([0.7], []), ([-0.7], []), ([0.8], []), ([-0.8], [])]),
    "AR(2)": ((TAILS, 2), [([1.2, -0.6], []), ([0.4, 0.4], []), ([-0.5, 0.3], []), ([0.6, -0.7], [])]),
    "MA(1)": ((1, TAILS), [([], [0.8]), ([], [-0.8]), ([], [0.9]), ([], [-0.9])]),
    "MA(2)": ((2, TAILS), [([], [1.2, 0.8]), ([], [-1.2, 0.8]), ([], [0.5, 0.9]), ([], [-0.5, 0.9])]),
    "ARMA(1,1)": ((TAILS, TAILS), [([0.7], [0.8]), ([-0.7], [-0.8]), ([0.6], [0.9]), ([-0.6], [-0.9])]),
    WALK: ((TAILS, 1), [([1.0], [])]),
}
RULE = (
    "In each plot, find the last spike outside the shaded band. If it is at lag 1 or 2, the plot cuts off there; if "
    "it is later, the plot tails off. An ACF still above 0.6 at lag 10 is too slow to count as stationary. "
    "(This sample was chosen to be clear. In real data, expect a stray spike or two.)"
)


def _shows(values: Array, last: int) -> bool:
    """Whether a plot has this shape, with no deciding spike near enough to the band's edge to leave doubt."""
    size = np.abs(values) / BAND
    if last == TAILS:
        return bool(size[3:5].max() > 1.5 and np.sum(size[1:] > 1.2) >= 3)
    return bool(size[last] > 2 and size[last + 1 :].max() < 0.85)


def _clear_sample(family: str, model: ARMA, rng: np.random.Generator) -> Array:
    (in_acf, in_pacf), _ = FAMILIES[family]
    while True:
        x = model.respond(rng.standard_normal(N)) if family == WALK else model.simulate(N, rng)
        rho = acf(x, LAGS_SHOWN)
        clear_end = rho[-1] > 0.8 if family == WALK else abs(rho[-1]) < 0.3
        if clear_end and _shows(rho, in_acf) and _shows(pacf(x, LAGS_SHOWN), in_pacf):
            return x


def _shape(last: int) -> str:
    return {0: "stays inside the band", TAILS: "tails off"}.get(last, f"cuts off after lag {last}")


def _reading(name: str, values: Array) -> str:
    last = int(np.flatnonzero(np.abs(values) > BAND)[-1])
    if not last:
        return f"The {name} {_shape(0)}."
    if values[-1] > 0.6:
        return f"The {name} is still ${num(values[-1], 2)}$ at lag 10, too slow a decay to count as stationary."
    return f"The last spike of the {name} outside the band is at lag {last}, so it {_shape(min(last, TAILS))}."


def _signature(family: str) -> str:
    (in_acf, in_pacf), _ = FAMILIES[family]
    if family == WALK:
        return "an ACF that stays high at every lag shown, and a PACF with one spike near 1"
    fading = " to near 0" if in_acf == TAILS else ""
    return f"an ACF that {_shape(in_acf)}{fading}, and a PACF that {_shape(in_pacf)}"


@kind(5, "Name the model", family=list(FAMILIES), seed=range(10**6))
def name_the_model(family: str, seed: int) -> Question:
    rng = np.random.default_rng(seed)
    _, models = FAMILIES[family]
    phi, theta = models[seed % len(models)]
    x = _clear_sample(family, ARMA(phi, theta), rng)
    return Question(
        f"Which of these models made the series below?\n{RULE}",
        family,
        options=list(FAMILIES),
        sample=x,
        steps=[
            rf"With $n = {N}$ the band is $\pm 2/\sqrt{{n}} = \pm {BAND}$.",
            _reading("ACF", acf(x, LAGS_SHOWN)),
            _reading("PACF", pacf(x, LAGS_SHOWN)),
            f"Only one of the models gives {_signature(family)}. The series came from ${arma(phi, theta)}$.",
        ],
        slips={f"That would give {_signature(other)}.": other for other in FAMILIES},
    )
