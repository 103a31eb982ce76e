"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "forecast_fan": [dict(phi=[0, 0.3, 0.9, 1], intervals=...)],
    "truncation_error": [dict(theta=[0.95, 1], n=...), dict(theta=1.05)],
}
