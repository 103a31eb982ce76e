"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "prewhitening": [dict(phi=0.9, beta=[0, 0.6], sample=range(1, 9))],
}
