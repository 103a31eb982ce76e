"""Leads, lags and vector autoregressions."""

from __future__ import annotations

import numpy as np

from ...analysis.correlation import ccf
from ...core.arguments import Array
from ...explore.board import Board
from ...explore.controls import slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import FIRST, SECOND, ar1_paths, noise
from ...plots import marks
from ...plots.style import BLUE, ORANGE
from ...theory.notation import signed_sum, to_text
from ...theory.polynomials import Roots
from ...theory.var import VAR


def _lead_pair(lead: int, r: float, phi: float, shocks: Array) -> tuple[Array, Array]:
    """X and Yₜ = rXₜ₋lead + √(1 − r²)Vₜ, where X and V are independent AR(1) series of variance 1.

    Twelve values are dropped from each end, to leave room for the shift.
    """
    x, other = np.sqrt(1 - phi**2) * ar1_paths(phi, shocks).T
    return x[12:-12], (r * np.roll(x, lead) + np.sqrt(1 - r**2) * other)[12:-12]


def lead_and_ccf(lead: int = 5, r: float = 0.8, phi: float = 0.0) -> Explorer:
    """One series echoes another, d steps later. See where the echo shows in the cross-correlations.

    lead  The delay d. X leads when it is positive, and Y when it is negative.
    r     The correlation of the echo with the original.
    phi   The AR(1) coefficient of both series.

    >>> from stad57 import explore
    >>> explore.lead_and_ccf(lead=-3, phi=0.8)
    Explorer(...)
    """
    n, shown, last, reach = 200, 80, 20, 4.5
    board = Board("A;B", height=4.1)
    paths = board.panel(
        "A",
        f"The first {shown} of {n} values",
        "time",
        "value",
        (0, shown + 1),
        (-reach, reach),
        {"X": FIRST, "Y": SECOND},
    )
    title, key = "Correlation of X(t + h) with Y(t), and ±2/√n", {"sample": BLUE, "true": ORANGE}
    cross = board.panel("B", title, "lag", "correlation", (-last - 0.8, last + 0.8), (-1.08, 1.08), key)
    cross.set_xlabel("lag h (negative: X leads; positive: Y leads)")
    marks.noise_band(cross, n)
    shocks, time, lags = noise(n + 24, 2, seed=13), np.arange(1, shown + 1), np.arange(-last, last + 1)

    def draw(lead: int, r: float, phi: float) -> Caption:
        x, y = _lead_pair(lead, r, phi, shocks)
        paths.plot(time, x[:shown], color=BLUE)
        paths.plot(time, y[:shown], **SECOND)
        sample = ccf(x, y, last).to_numpy()
        cross.plot(lags, r * phi ** np.abs(lags + lead), color=ORANGE)
        marks.stems(cross, sample, -last)
        if r == 0:
            outside = np.sum(np.abs(sample) > 2 / np.sqrt(n))
            words = f"X and Y are independent. Sample correlations outside the band: {outside} of {len(lags)}."
        else:
            who = {1: f"X leads Y by {lead}", -1: f"Y leads X by {-lead}", 0: "Neither series leads"}[np.sign(lead)]
            words = (
                f"{who}. The true CCF is furthest from 0 at h = {-lead}, "
                f"and the sample CCF at h = {lags[np.abs(sample).argmax()]}."
            )
        when = f"t {'−' if lead > 0 else '+'} {abs(lead)}" if lead else "t"
        model = to_text(signed_sum([(r, f"X({when})"), (round(np.sqrt(1 - r**2), 3), "V(t)")]))
        return Caption(f"Y(t) = {model};  X and V are independent AR(1), φ = {phi:g}", words)

    return Explorer(
        board,
        draw,
        lead=slider("lead d", lead, -12, 12, 1),
        r=slider("strength r", r, -1, 1, 0.1),
        phi=slider("memory φ", phi, 0, 0.95, 0.05),
    )


def _eigenvalues(phi: Array) -> Roots:
    """Those of a 2 × 2 matrix, by the quadratic formula. Rounding keeps a repeated eigenvalue exactly repeated."""
    (a, b), (c, d) = phi
    gap = np.sqrt(complex(round((a - d) ** 2 + 4 * b * c, 12)))
    return (a + d + np.array([gap, -gap])) / 2


def _verdict(phi: Array) -> str:
    values = _eigenvalues(phi)
    size, first = round(float(np.abs(values).max()), 9), values[0]
    if first.imag:
        cycle = 2 * np.pi / np.angle(first)
        listed = f"{first.real:z.4g} ± {first.imag:.4g}i, a cycle of {cycle:.1f} steps"
    else:
        listed = " and ".join(f"{value:zg}" for value in values.real.round(4))
    state = "Stable" if size < 1 else "Not stable: shocks never fade" if size == 1 else "Not stable: explosive"
    links = {
        (False, False): "Neither series' past enters the other's equation.",
        (False, True): "X₁ drives X₂, with no feedback.",
        (True, False): "X₂ drives X₁, with no feedback.",
        (True, True): "Each series feeds the other.",
    }[bool(phi[0, 1]), bool(phi[1, 0])]
    return f"{state}. Eigenvalues {listed}; largest modulus {size:.4g}. {links}"


def var1_dynamics(phi11: float = 0.6, phi12: float = 0.0, phi21: float = 0.8, phi22: float = 0.6) -> Explorer:
    """The four coefficients of a two-series VAR(1), with its eigenvalues, impulse responses and a path.

    phi11, phi12  The effects on X₁ of the last values of X₁ and of X₂.
    phi21, phi22  The effects on X₂ of the same two values.

    >>> from stad57 import explore
    >>> explore.var1_dynamics(phi12=-0.5)
    Explorer(...)
    """
    n, last, reach, path_reach = 100, 15, 2, 15
    board = Board("ABC;DDD", height=4.1)
    plane = board.panel("A", "Eigenvalues: stable inside")
    marks.unit_circle(plane, 1.5)
    responses = [
        board.panel(letter, f"Unit shock to {name}", "lag", "response", (-0.6, last + 0.6), (-reach, reach))
        for letter, name in zip("BC", ("X₁", "X₂"), strict=True)
    ]
    key = {"X₁": FIRST, "X₂": SECOND}
    path = board.panel("D", "A path, started at 0", "time", "value", (0, n + 1), (-path_reach, path_reach), key)
    shocks, time = noise(n, 2), np.arange(1, n + 1)

    def draw(phi11: float, phi12: float, phi21: float, phi22: float) -> Caption:
        phi = np.array([[phi11, phi12], [phi21, phi22]])
        model = VAR(phi)
        psi, x = model.psi(last), model.extend(np.zeros((1, 2)), shocks)
        marks.roots(plane, _eigenvalues(phi))
        for i, look in enumerate(key.values()):
            path.plot(time, x[:, i].clip(-1e3, 1e3), **look)
            for j, ax in enumerate(responses):
                ax.plot(psi[:, i, j].clip(-1e2, 1e2), marker="os"[i], **look, markersize=3)
        beyond = np.abs(psi).max() > reach or np.abs(x).max() > path_reach
        equations = (
            f"X{i}(t) = " + signed_sum([(a, "X₁(t−1)"), (b, "X₂(t−1)"), (1, f"W{i}(t)")])
            for i, (a, b) in zip("₁₂", phi, strict=True)
        )
        return Caption(to_text(";  ".join(equations)), _verdict(phi) + (" A curve leaves its panel." if beyond else ""))

    return Explorer(
        board,
        draw,
        phi11=slider("Φ₁₁ (X₁ on itself)", phi11, -1.2, 1.2, 0.05),
        phi12=slider("Φ₁₂ (X₂ into X₁)", phi12, -1.2, 1.2, 0.05),
        phi21=slider("Φ₂₁ (X₁ into X₂)", phi21, -1.2, 1.2, 0.05),
        phi22=slider("Φ₂₂ (X₂ on itself)", phi22, -1.2, 1.2, 0.05),
    )
