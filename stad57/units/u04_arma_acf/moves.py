"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "psi_overlap": [dict(phi=0, h=...)],
    "root_cycle": [dict(modulus=2, angle=[45, 60, 90, 120])],
    "arma_shapes": [dict(theta1=0.8, theta2=0.6, n=..., sample=range(1, 5)), dict(phi1=1, phi2=-0.5, n=...)],
}
