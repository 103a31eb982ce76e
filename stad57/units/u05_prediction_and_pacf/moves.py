"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "two_residuals": [dict(phi=0, theta=0.9, h=...)],
}
