"""Causality, invertibility and impulse responses."""

import numpy as np

from ...plots import marks
from ...plots.style import GREEN
from ...theory.arma import ARMA
from ..board import Board
from ..controls import slider
from ..engine import Caption, Explorer
from ..panels import correlation_panel, handle, noise, root_panel, show_acf, triangle_panel, verdict


def ar2(phi1: float = 1.0, phi2: float = -0.5) -> Explorer:
    """Drag an AR(2) model over its causality triangle, and watch its roots, ACF, ψ weights and a path."""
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
        marks.stems(response, model.impulse_response(20), color=GREEN)
        path.plot(np.arange(1, 121), model.respond(shocks))
        return Caption(model.equation, verdict(model))

    return Explorer(
        board,
        draw,
        drag=(triangle, "phi1", "phi2"),
        phi1=slider("φ₁", phi1, -2.2, 2.2),
        phi2=slider("φ₂", phi2, -1.2, 1.2),
    )
