"""`slip` makes a mistake from a problem's own reference. After it come the mistakes that many problems share."""

import inspect
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any

import numpy as np

from ..analysis.least_squares import LeastSquares, lagged, least_squares
from ..core.arguments import Array
from .problem import Function, Mistake

MODEL = "The model is Xₜ = φ₁Xₜ₋₁ + … + Wₜ + θ₁Wₜ₋₁ + …"
PLACES = ("first", "second", "third")
ORDER = "phi[0] and theta[0] belong to lag 1, the newest value, but a slice such as x[t-p:t] starts at the oldest."


@dataclass(frozen=True)
class Slip:
    """A mistake that still needs its advice."""

    name: str
    function: Function

    def advise(self, advice: str) -> Mistake:
        return Mistake(self.name, advice, self.function)


def slip(name: str, function: Function, /, **changes: Any) -> Slip:
    """The mistake of answering with `function`, usually the reference with something changed.

    Each keyword names what is changed: an argument, the whole `result`, or its `first`, `second` or `third` part.
    It gives a function of the right value, or else the wrong value itself.

    >>> def interval(centre, margin):
    ...     return centre - margin, centre + margin
    >>> slip("margin doubled", interval, margin=lambda margin: 2 * margin).function(10, 1)
    (8, 12)
    >>> slip("from 0", interval, first=0).function(10, 1)
    (0, 11)
    """
    if not changes:
        return Slip(name, function)
    arguments = list(inspect.signature(function).parameters)
    if unknown := changes.keys() - {*arguments, *PLACES, "result"}:
        raise TypeError(f"The slip {name!r} changes {min(unknown)}, but the arguments are {', '.join(arguments)}.")

    def changed(what: str | None, value: Any) -> Any:
        if what not in changes:
            return value
        return changes[what](value) if callable(changes[what]) else changes[what]

    def wrong(*case: Any) -> Any:
        result = function(*map(changed, arguments, case))
        if changes.keys() & set(PLACES):
            result = tuple(map(changed, chain(PLACES, repeat(None)), result))
        return changed("result", result)

    return Slip(name, wrong)


def wrong_signs(reference: Function) -> list[Mistake]:
    """For a function of `phi` and `theta`."""
    return [
        slip("MA sign flipped", reference, theta=np.negative).advise(
            f"your values match −θ in place of θ, the convention of some other books. {MODEL}, with plus signs."
        ),
        slip("AR sign flipped", reference, phi=np.negative).advise(
            f"your values match −φ in place of φ. {MODEL}; the minus signs appear only in the polynomial φ(B)."
        ),
        slip("both signs flipped", reference, phi=np.negative, theta=np.negative).advise(
            f"your values match −φ and −θ. {MODEL}: check the signs after moving terms across."
        ),
    ]


def missing_terms(reference: Function) -> list[Mistake]:
    """For a function of `phi` and `theta`."""
    return [
        slip("MA part ignored", reference, theta=lambda theta: theta[:0]).advise(
            "theta has no effect on your result, so it is right only for a pure AR model. Add the θ terms."
        ),
        slip("AR part ignored", reference, phi=lambda phi: phi[:0]).advise(
            "phi has no effect on your result, so it is right only for a pure MA model. Add the φ terms."
        ),
        slip("first coefficients only", reference, phi=lambda phi: phi[:1], theta=lambda theta: theta[:1]).advise(
            "only φ₁ and θ₁ are used, which is right for an ARMA(1,1). Sum over all of phi and all of theta."
        ),
    ]


def reversed_terms(reference: Function, where: str = "") -> list[Mistake]:
    """For a function of `phi` and `theta`. `where` names the step at fault, as in " in the forecasts"."""
    return [
        slip(f"{part}coefficients reversed{where}", reference, **dict.fromkeys(names, np.flip)).advise(
            f"the {part}coefficients are used in reverse order{where}. {ORDER}"
        )
        for part, names in {"": ["phi", "theta"], "AR ": ["phi"], "MA ": ["theta"]}.items()
    ]


def wrong_variance(reference: Function) -> list[Mistake]:
    """For a function whose result is proportional to `sigma2`."""
    return [
        slip("σ² left out", reference, sigma2=1).advise(
            "this is the result for σ² = 1. Each shock has variance σ², so multiply by sigma2."
        ),
        slip("σ² squared", reference, sigma2=np.square).advise(
            "the result is multiplied by σ⁴. The argument sigma2 is the variance already, so do not square it."
        ),
        slip("σ for σ²", reference, sigma2=np.sqrt).advise(
            "the result is multiplied by σ. The argument sigma2 is the variance already, so take no square root."
        ),
    ]


def sigma2_squared(reference: Function) -> Mistake:
    """For a function of `sigma2`."""
    return slip("sigma2 squared", reference, sigma2=np.square).advise(
        "sigma2 is already the variance σ², so do not square it again."
    )


def last_lag_missing(reference: Function) -> Mistake:
    """For a function that returns a value at each lag."""
    return slip("last lag missing", reference, result=lambda values: values[:-1]).advise(
        "the values are right but stop one lag short. A loop over range(m) ends at m − 1."
    )


def missing_lags(reference: Function) -> list[Mistake]:
    """For a function that returns a value at each lag from 0."""
    return [
        last_lag_missing(reference),
        slip("lag 0 missing", reference, result=lambda values: values[1:]).advise(
            "the values are right but start at lag 1. Put lag 0 in front, so that element h is lag h."
        ),
    ]


def misreported_ar(reference: Function) -> list[Mistake]:
    """For a function that returns the pair (phi, sigma2)."""
    return [
        slip("σ for σ²", reference, second=np.sqrt).advise(
            "phi is right, but the second part is the standard deviation σ. Return the variance σ²."
        ),
        slip("coefficients reversed", reference, first=np.flip).advise(
            "the coefficients are in reverse order. phi[0] is φ₁, the weight on the most recent value."
        ),
    ]


def not_fed_back(reference: Function) -> Mistake:
    """For a function that returns a forecast for each step ahead."""
    return slip("forecasts not fed back", reference, result=lambda ahead: np.full(len(ahead), ahead[0])).advise(
        "the first forecast is right, and the rest repeat it. Add each to the series before making the next."
    )


def run_on(x: Array, phi: Array, steps: int) -> Array:
    """Forecasts by the AR recursion. Unlike the library's, they stay accurate when a slip's coefficients explode."""
    for _ in range(steps):
        x = np.append(x, phi @ x[::-1][: len(phi)])
    return x[-steps:]


def level_regression(x: Array, lags: int, terms: int, late: bool = False) -> LeastSquares:
    """Dickey and Fuller's: ∇xₜ on xₜ₋₁ (or xₜ, if `late`), on earlier changes, and on `terms` powers of t, 1 last."""
    change = np.diff(x)
    level, powers = x[lags + late : len(change) + late], np.vander(np.arange(len(change) - lags), terms)
    design = np.column_stack([level, lagged(change, lags), powers])
    return least_squares(change[lags:], design, "The series follows an exact rule.")


def lagged_products(x: Array, max_lag: int, wrapped: bool = False) -> Array:
    """Σ xₜxₜ₊ₕ at lags 0 to max_lag, from which wrong covariances are made. If `wrapped`, x's end meets its start."""
    return np.correlate(np.resize(x, len(x) + max_lag) if wrapped else np.append(x, np.zeros(max_lag)), x)
