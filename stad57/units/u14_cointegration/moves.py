"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "spurious_regression": [dict(n=..., phi=...)],
    "adjustment_speeds": [dict(alpha1=-0.2, alpha2=[-0.2, 0.2])],
}
