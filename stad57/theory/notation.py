"""A model's equation, written out as text or as LaTeX."""

import re
from collections.abc import Iterable, Sequence

from numpy.typing import ArrayLike

from ..core.arguments import as_numbers
from ..core.tables import denoised, untied
from .polynomials import ar_polynomial, ma_polynomial

SUBSCRIPT = str.maketrans("0123456789t-+", "₀₁₂₃₄₅₆₇₈₉ₜ₋₊")
SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def signed_sum(terms: Iterable[tuple[float, str]]) -> str:
    """A sum of (coefficient, symbol) terms, without zero terms or coefficients of 1.

    >>> signed_sum([(1, ""), (-0.5, "B"), (0, "B^{2}"), (1, "B^{3}")])
    '1 - 0.5B + B^{3}'
    """
    text = ""
    for value, symbol in terms:
        if value:
            size = f"{untied(abs(value)):.4g}"
            if size == "1" and abs(abs(value) - 1) > 1e-12:  # 0.99999 must not read as a unit root
                size = f"{abs(value):.12g}"
            size = re.sub(r"e\+?(-?)0*(\d+)", r"\\cdot 10^{\1\2}", size)
            text += f" {'-' if value < 0 else '+'} {'' if size == '1' and symbol else size}{symbol}"
    return "-" + text[3:] if text.startswith(" -") else text[3:] or "0"


def lagged(letter: str, lag: int) -> str:
    """The symbol for a series `lag` steps ago."""
    return f"{letter}_{{t-{lag}}}" if lag else f"{letter}_{{t}}"


def factor(poly: ArrayLike) -> str:
    """A polynomial in B inside brackets, or nothing if it is 1."""
    powers = ((c, f"B^{{{j}}}" if j > 1 else "B" * j) for j, c in enumerate(as_numbers(poly, "poly")))
    text = signed_sum(powers)
    return "" if text == "1" else f"({text})"


def arma_equation(
    phi: Sequence[float], theta: Sequence[float], Phi: Sequence[float], Theta: Sequence[float], period: int, mean: float
) -> str:
    """A recursion for a plain model with mean 0; otherwise the operator form, which shows the factors and the mean."""
    phi, theta, Phi, Theta = (denoised(part, scale=1) for part in (phi, theta, Phi, Theta))
    if not (Phi or Theta or mean):
        past = [(c, lagged("X", j)) for j, c in enumerate(phi, 1)]
        return "X_{t} = " + signed_sum(past + [(c, lagged("W", j)) for j, c in enumerate([1, *theta])])
    left = factor(ar_polynomial(phi)) + factor(ar_polynomial(Phi, period))
    right = factor(ma_polynomial(theta)) + factor(ma_polynomial(Theta, period))
    centred = signed_sum([(1, "X_{t}"), (-mean, "")])
    return f"{left}({centred}) = {right}W_{{t}}" if left and mean else f"{left}{centred} = {right}W_{{t}}"


def to_text(latex: str) -> str:
    """The same formula in plain Unicode.

    >>> to_text("X_{t} = -0.5X_{t-1} + (1 - B^{12})W_{t}")
    'Xₜ = −0.5Xₜ₋₁ + (1 − B¹²)Wₜ'
    """
    text = re.sub(r"_\{(.*?)\}", lambda match: match[1].translate(SUBSCRIPT), latex)
    text = re.sub(r"\^\{(.*?)\}", lambda match: match[1].translate(SUPERSCRIPT).replace("-", "⁻"), text)
    return text.replace("\\cdot ", "·").replace("-", "−")
