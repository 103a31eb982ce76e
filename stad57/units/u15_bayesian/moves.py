"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "prior_meets_data": [dict(tau=[0.5, 5], n=...)],
    "posterior_as_n_grows": [dict(theta=-0.9, n=20, sample=range(1, 11))],
}
