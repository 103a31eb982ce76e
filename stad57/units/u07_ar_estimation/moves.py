"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "ar1_likelihood": [dict(phi=0.9, n=10, sample=...)],
    "ar_estimators": [dict(phi=0.94, n=...)],
}
