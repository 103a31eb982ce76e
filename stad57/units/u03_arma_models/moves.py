"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "ar1_regimes": [dict(phi=[0.99, 1.01, 1.05])],
    "ar2": [dict(phi1=[-2, -1.5, -1, -0.5, 0, 0.5, 1.5, 2], phi2=[-1.1, -1, -0.9, -0.25, 0, 0.25, 0.5, 0.9, 1.1])],
    "arma_response": [dict(theta1=...)],
    "ma2": [dict(theta1=[-1.2, -0.6], theta2=[-0.6, 0.5])],
    "cancelling_roots": [dict(phi=-0.6, theta=[-0.8, 0.6])],
}
