"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "volatility_clusters": [dict(alpha=[0.1, 0.5], beta=0.88)],
    "long_memory": [dict(d=0.4, phi=[0.3, 0.5, 0.667, 0.8, 0.9, 0.95, 0.98, 0.987, 0.995], lags=...)],
}
