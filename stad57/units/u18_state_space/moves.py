"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "filter_steps": [dict(t=range(2, 31))],
}
