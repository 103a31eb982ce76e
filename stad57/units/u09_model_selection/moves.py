"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "overfitting_price": [dict(phi2=-0.1, n=...)],
    "criteria_contest": [dict(phi2=-0.2, n=...)],
}
