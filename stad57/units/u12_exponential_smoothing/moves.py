"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "smoothing_memory": [dict(alpha=..., curve=...)],
    "holt_winters_weights": [dict(alpha=1, gamma=[0, 0.5, 1])],
    "moving_origin": [dict(origin=[54, 108], curve=...)],
    "two_forecasts": [dict(rho=[0, 0.9], weight=[0.1, 0.2, 0.31, 0.4, 0.5, 0.75, 1], curve=...)],
}
