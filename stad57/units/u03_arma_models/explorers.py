"""Causality, invertibility and impulse responses."""

from __future__ import annotations

import numpy as np

from ...core.arguments import Array
from ...explore.board import Board, Look
from ...explore.controls import slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import (
    band,
    correlation_panel,
    handle,
    hold,
    noise,
    root_panel,
    show_acf,
    triangle_panel,
    verdict,
)
from ...plots import marks
from ...plots.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED
from ...theory.arma import ARMA
from ...theory.polynomials import divide, power_series, reflect


def _number(value: float) -> str:
    return f"{round(value, 10):z.3g}"


def _stationary_ar1(phi: float, shocks: Array) -> Array:
    """The solution of Xₜ = φXₜ₋₁ + Wₜ that stays bounded: a sum of past noise if |φ| < 1, of future noise if not."""
    if abs(phi) < 1:
        return divide(shocks, np.array([1, -phi]))
    later = np.append(shocks[1:], 0)
    return divide(-later[::-1] / phi, np.array([1, -1 / phi]))[::-1]


def _ar1_weights(phi: float, offsets: Array) -> Array:
    """The weight of Wₜ₊ₖ in the stationary Xₜ, for each offset k."""
    if abs(phi) < 1:
        return np.where(offsets <= 0, phi ** np.abs(offsets), 0)
    return np.where(offsets > 0, -((1 / phi) ** np.abs(offsets)), 0)


def ar1_regimes(phi: float = 0.8) -> Explorer:
    """An AR(1) run forwards from three starts, beside its stationary solution and the noise that this is made of.

    phi  The AR coefficient φ.

    >>> from stad57 import explore
    >>> explore.ar1_regimes(phi=1.1)
    Explorer(...)
    """
    n, margin, reach = 60, 1000, 15  # the margin leaves 0.99¹⁰⁰⁰ of the infinite sums out
    board = Board("AA;BC", height=4.1)
    starts: dict[int, Look] = {
        8: {"color": ORANGE, "linestyle": "--"},
        0: {"color": BLUE, "zorder": 3},
        -8: {"color": PURPLE, "linestyle": ":"},
    }
    key = {f"X₀ = {start:g}".replace("-", "−"): look for start, look in starts.items()}
    forwards = board.panel(
        "A", "The recursion run forwards, on the same noise", "time", "Xₜ", (0, n), (-reach, reach), key
    )
    steady = board.panel("B", "The stationary solution", "time", "Xₜ", (0, n), (-reach, reach))
    recipe = board.panel("C", "The noise that it is made of", "k", "weight on Wₜ₊ₖ", (-15.8, 15.8), (-1.1, 1.1))
    recipe.axvspan(0.5, 15.8, color=GREY, alpha=0.12, linewidth=0)
    recipe.text(-15, -0.98, "past", color=GREY)
    recipe.text(15, 0.85, "future", color=GREY, ha="right")
    shocks, offsets = noise(n + 2 * margin, seed=3), np.linspace(-15, 15, 31)
    shown = slice(margin, margin + n + 1)

    def draw(phi: float) -> Caption:
        paths = [divide(np.append(start, shocks[shown][1:]), np.array([1, -phi])) for start in starts]
        for path, look in zip(paths, starts.values(), strict=True):
            forwards.plot(path, **look)
        if abs(phi) == 1:
            words = "Unit root: the start is never forgotten, and the variance grows with time."
            marks.note(steady, "There is none")
            marks.note(recipe, "The weights never die out")
        else:
            paths.append(_stationary_ar1(phi, shocks)[shown])
            steady.plot(paths[-1], color=INK)
            marks.stems(recipe, _ar1_weights(phi, offsets), offsets[0], ORANGE)
            words = (
                "Causal: the start fades, and each path joins the stationary solution, made of present and past noise."
                if abs(phi) < 1
                else "Explosive: the paths fly apart. A stationary solution exists, but it is made of future noise."
            )
        furthest = max(np.abs(path).max() for path in paths)
        beyond = f" A path leaves its panel, and gets {furthest:,.1f} from 0." if furthest > reach else ""
        return Caption(ARMA([phi]).equation, words + beyond)

    return Explorer(board, draw, phi=slider("φ", phi, -1.2, 1.2))


def ar2(phi1: float = 1.0, phi2: float = -0.5) -> Explorer:
    """Drag an AR(2) model over its causality triangle, and watch its roots, ACF, ψ weights and a path.

    phi1, phi2  The AR coefficients φ₁ and φ₂.

    >>> from stad57 import explore
    >>> explore.ar2(phi1=0.3, phi2=-0.2)
    Explorer(...)
    """
    board = Board("AAABBCCC;DDDEEEEE", height=4.2)
    triangle = triangle_panel(board, "A", "Causal inside: drag the point", "φ")
    plane = root_panel(board, "B", "Roots of φ(z)")
    acf = correlation_panel(board, "C", "ACF", 20)
    response = board.panel("D", "Impulse response (ψ, if causal)", "lag", "effect of a shock", (-0.6, 20.8))
    path = board.panel("E", "A path, started at 0", "time", "Xₜ", (0, 121))
    shocks = noise(120)

    def draw(phi1: float, phi2: float) -> Caption:
        model = ARMA([phi1, phi2])
        handle(triangle, phi1, phi2)
        marks.roots(plane, model.ar_roots)
        show_acf(acf, model, 20)
        effects, x = model.impulse_response(20), model.respond(shocks)
        marks.stems(response, effects, color=ORANGE)
        path.plot(np.arange(1, 121), x)
        hold(response, effects, 1.6)
        hold(path, x, 7)
        smallest = "".join(f"; smallest root has modulus {abs(z):.3f}" for z in model.ar_roots[:1])
        return Caption(model.equation, verdict(model) + smallest)

    return Explorer(
        board,
        draw,
        drag=(triangle, "phi1", "phi2"),
        phi1=slider("φ₁", phi1, -2.2, 2.2),
        phi2=slider("φ₂", phi2, -1.2, 1.2),
    )


def arma_response(phi1: float = 0.9, phi2: float = 0.0, theta1: float = 0.5, theta2: float = 0.0) -> Explorer:
    """Add one extra shock to an ARMA path. The gap that opens is the impulse response.

    phi1, phi2      The AR coefficients φ₁ and φ₂.
    theta1, theta2  The MA coefficients θ₁ and θ₂.

    >>> from stad57 import explore
    >>> explore.arma_response(phi1=0.5, theta1=-0.8)
    Explorer(...)
    """
    when, size, lags = 10, 5, 30
    board = Board("AB")
    paths = board.panel(
        "A",
        "A kick of 5 at time 10",
        "time",
        "Xₜ",
        (0, 41),
        key={"with": {"color": RED, "linestyle": "--"}, "without": {"color": BLUE}},
    )
    gap = board.panel("B", "The gap ÷ 5", "lag", "effect of a shock", (-0.8, 30.8), key={"ARMA": ORANGE, "no θ": GREY})
    paths.axvline(when, color=GREY, linestyle=":")
    shocks, time = noise(when + lags), np.arange(1, when + lags + 1)

    def draw(phi1: float, phi2: float, theta1: float, theta2: float) -> Caption:
        model = ARMA([phi1, phi2], [theta1, theta2])
        calm, kicked = model.respond(shocks), model.respond(shocks + size * (time == when))
        band(paths, time, calm, kicked, color=ORANGE, alpha=0.2, linewidth=0)
        paths.plot(time, kicked, "--", color=RED)
        paths.plot(time, calm, color=BLUE)
        response = model.impulse_response(lags)
        plain = ARMA([phi1, phi2]).impulse_response(lags)
        gap.plot(plain, "--", color=GREY)
        marks.stems(gap, response, color=ORANGE)
        hold(paths, np.append(calm, kicked), 10)
        hold(gap, np.append(plain, response), 1.6)
        words = f"The response runs {', '.join(map(_number, response[:4]))}, … "
        if model.is_causal:
            total = _number(model.ma_polynomial.sum() / model.ar_polynomial.sum())
            words += f"The model is causal, so these are its ψ weights. They add up to θ(1)/φ(1) = {total}."
        else:
            words += "An AR root is on or inside the unit circle. Unless an MA root cancels it, the kick never fades."
        return Caption(model.equation, words)

    return Explorer(
        board,
        draw,
        phi1=slider("φ₁", phi1, -1.8, 1.8, 0.05),
        phi2=slider("φ₂", phi2, -1, 1, 0.05),
        theta1=slider("θ₁", theta1, -2, 2, 0.05),
        theta2=slider("θ₂", theta2, -2, 2, 0.05),
    )


def ma2(theta1: float = -1.2, theta2: float = 0.5) -> Explorer:
    """Drag an MA(2) model over its invertibility triangle, and try to recover its noise from its path.

    theta1, theta2  The MA coefficients θ₁ and θ₂.

    >>> from stad57 import explore
    >>> explore.ma2(theta1=-0.6, theta2=-0.6)
    Explorer(...)
    """
    n, reach = 40, 5
    board = Board("AAABBCCC;DDDEEEEE", height=4.2)
    triangle = triangle_panel(board, "A", "Invertible inside: drag the point", "θ", sign=-1)
    plane = root_panel(board, "B", "Roots of θ(z)")
    acf = correlation_panel(board, "C", "ACF", 8)
    weights = board.panel("D", "1/θ(z) expanded (π, if invertible)", "lag", "coefficient", (-0.6, 20.8))
    key = {"true": GREY, "recovered": BLUE}
    recovery = board.panel("E", "Noise recovered from the path", "time", "Wₜ", (0, n + 1), (-reach, reach), key)
    # Two large shocks before time 1, which the recovery has to take as 0.
    shocks, time = np.append([-1.5, 2], noise(n)), np.arange(1, n + 1)
    recovery.plot(time, shocks[2:], color=GREY, linewidth=3.5, alpha=0.45)

    def draw(theta1: float, theta2: float) -> Caption:
        model = ARMA(theta=[theta1, theta2])
        handle(triangle, theta1, theta2)
        marks.roots(plane, model.ma_roots, "x", GREEN)
        marks.stems(acf, model.acf(8), color=ORANGE)
        pi = power_series(np.ones(1), model.ma_polynomial, 20)
        marks.stems(weights, pi, color=ORANGE)
        hold(weights, pi, 1.6)
        recovered = model.residuals(model.respond(shocks)[2:])
        recovery.plot(time, recovered.clip(-100, 100), color=BLUE)
        twin, variance = reflect(model.ma_polynomial)
        if model.is_invertible:
            words = "Invertible: the π weights die out, and the recovered noise closes in on the true noise."
        elif ARMA(theta=twin[1:]).is_invertible:
            twin = np.append(twin, 0)
            triangle.plot(*twin[1:3], "D", color=INK, markersize=5)
            reflected = 1 / model.ma_roots[np.abs(model.ma_roots) < 1].conj()
            plane.plot(reflected.real, reflected.imag, "D", color=INK)
            words = (
                f"Not invertible: errors in the recovery grow. Reflecting roots gives an invertible twin (◆), with "
                f"θ₁ = {_number(twin[1])}, θ₂ = {_number(twin[2])} and σ² = {_number(variance)}."
            )
        else:
            words = "Not invertible: a root is on the unit circle, so errors never fade, and no twin is invertible."
        beyond = " The recovered noise leaves its panel." if np.abs(recovered).max() > reach else ""
        return Caption(model.equation, words + beyond)

    return Explorer(
        board,
        draw,
        drag=(triangle, "theta1", "theta2"),
        theta1=slider("θ₁", theta1, -2.2, 2.2),
        theta2=slider("θ₂", theta2, -1.2, 1.2),
    )


def cancelling_roots(phi: float = 0.8, theta: float = 0.4) -> Explorer:
    """Drag an ARMA(1,1) towards the line θ = −φ, where its two roots cancel and leave white noise.

    phi    The AR coefficient φ.
    theta  The MA coefficient θ.

    >>> from stad57 import explore
    >>> explore.cancelling_roots(phi=0.8, theta=-0.75)
    Explorer(...)
    """
    n = 100
    board = Board("AAABBCCC;DDDDDDDD", height=4.2)
    square = board.panel("A", "Drag the point", "φ", "θ", (-1, 1), (-1, 1))
    square.plot([-1, 1], [1, -1], "--", color=GREY)
    square.text(-0.92, 0.2, "θ = −φ", color=GREY)
    plane = root_panel(board, "B", "Roots: AR ○, MA ×")
    acf = correlation_panel(board, "C", f"ACF, and ±2/√n for n = {n}", 12)
    marks.noise_band(acf, n)
    path = board.panel(
        "D", "A path, and the noise that drives it", "time", "value", (0, n + 1), key={"Xₜ": BLUE, "Wₜ": GREY}
    )
    shocks, time = noise(n), np.arange(1, n + 1)
    path.plot(time, shocks, color=GREY, linewidth=3.5, alpha=0.45)

    def draw(phi: float, theta: float) -> Caption:
        model = ARMA([phi], [theta])
        handle(square, phi, theta)
        marks.roots(plane, model.ar_roots)
        marks.roots(plane, model.ma_roots, "x", GREEN)
        rho = model.acf(12)
        marks.stems(acf, rho, color=ORANGE)
        x = model.respond(shocks)
        path.plot(time, x, color=BLUE)
        hold(path, x, 6)
        if phi == -theta:
            words = "The two sides are the same polynomial, so they cancel: Xₜ = Wₜ is white noise."
        elif abs(rho[1]) < 2 / np.sqrt(n):
            words = f"Close to white noise: the largest correlation, ρ(1) = {_number(rho[1])}, is inside the band."
        else:
            words = f"Nothing cancels: ψ₁ = φ + θ = {_number(phi + theta)}, and ρ(1) = {_number(rho[1])}."
        return Caption(model.equation, words)

    return Explorer(
        board,
        draw,
        drag=(square, "phi", "theta"),
        phi=slider("φ", phi, -0.95, 0.95, 0.05),
        theta=slider("θ", theta, -0.95, 0.95, 0.05),
    )
