"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "var1_dynamics": [dict(phi12=[-1, -0.8, -0.6, -0.4, -0.2, -0.1, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3])],
}
