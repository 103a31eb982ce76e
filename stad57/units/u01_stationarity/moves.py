"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "acf_as_n_grows": [dict(n=50, sample=range(1, 7)), dict(coefficient=[0, 1], n=200, sample=range(1, 7))],
}
