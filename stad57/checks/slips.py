"""Mistakes that many problems share, each made from the problem's own reference."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from .problem import Function, Mistake

MODEL = "The model is Xₜ = φ₁Xₜ₋₁ + … + Wₜ + θ₁Wₜ₋₁ + …"
ORDER = "phi[0] and theta[0] belong to lag 1, the newest value, but a slice such as x[t-p:t] starts at the oldest."


def misreading(reference: Function, **changes: Callable[[Any], Any]) -> Function:
    """The reference, with each named argument changed on its way in."""
    names = inspect.signature(reference).parameters
    return lambda *case: reference(*(changes[k](v) if k in changes else v for k, v in zip(names, case, strict=True)))


def wrong_signs(reference: Function) -> list[Mistake]:
    """For a function of `phi` and `theta`."""
    return [
        Mistake(
            "MA sign flipped",
            f"your values match −θ in place of θ, the convention of some other books. {MODEL}, with plus signs.",
            misreading(reference, theta=np.negative),
        ),
        Mistake(
            "AR sign flipped",
            f"your values match −φ in place of φ. {MODEL}; the minus signs appear only in the polynomial φ(B).",
            misreading(reference, phi=np.negative),
        ),
        Mistake(
            "both signs flipped",
            f"your values match −φ and −θ. {MODEL}: check the signs after moving terms across.",
            misreading(reference, phi=np.negative, theta=np.negative),
        ),
    ]


def missing_terms(reference: Function) -> list[Mistake]:
    """For a function of `phi` and `theta`."""
    return [
        Mistake(
            "MA part ignored",
            "theta has no effect on your result, so it is right only for a pure AR model. Add the θ terms.",
            misreading(reference, theta=lambda theta: theta[:0]),
        ),
        Mistake(
            "AR part ignored",
            "phi has no effect on your result, so it is right only for a pure MA model. Add the φ terms.",
            misreading(reference, phi=lambda phi: phi[:0]),
        ),
        Mistake(
            "first coefficients only",
            "only φ₁ and θ₁ are used, which is right for an ARMA(1,1). Sum over all of phi and all of theta.",
            misreading(reference, phi=lambda phi: phi[:1], theta=lambda theta: theta[:1]),
        ),
    ]


def reversed_terms(reference: Function, where: str = "") -> list[Mistake]:
    """For a function of `phi` and `theta`. `where` names the step at fault, as in " in the forecasts"."""
    return [
        Mistake(
            f"{part}coefficients reversed{where}",
            f"the {part}coefficients are used in reverse order{where}. {ORDER}",
            misreading(reference, **dict.fromkeys(names, np.flip)),
        )
        for part, names in {"": ["phi", "theta"], "AR ": ["phi"], "MA ": ["theta"]}.items()
    ]


def wrong_variance(reference: Function) -> list[Mistake]:
    """For a function whose result is proportional to `sigma2`."""
    return [
        Mistake(
            "σ² left out",
            "this is the result for σ² = 1. Each shock has variance σ², so multiply by sigma2.",
            misreading(reference, sigma2=lambda sigma2: 1),
        ),
        Mistake(
            "σ² squared",
            "the result is multiplied by σ⁴. The argument sigma2 is the variance already, so do not square it.",
            misreading(reference, sigma2=np.square),
        ),
        Mistake(
            "σ for σ²",
            "the result is multiplied by σ. The argument sigma2 is the variance already, so take no square root.",
            misreading(reference, sigma2=np.sqrt),
        ),
    ]


def missing_lags(reference: Function) -> list[Mistake]:
    """For a function that returns a value at each lag from 0."""
    return [
        Mistake(
            "last lag missing",
            "the values are right but stop one lag short. A loop over range(m) ends at m − 1.",
            lambda *case: reference(*case)[:-1],
        ),
        Mistake(
            "lag 0 missing",
            "the values are right but start at lag 1. Put lag 0 in front, so that element h is lag h.",
            lambda *case: reference(*case)[1:],
        ),
    ]
