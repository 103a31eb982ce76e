"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "integrated_forecasts": [dict(d=1, phi=0, theta=...), dict(d=[1, 2], phi=0, mean=[-0.25, 0.25])],
    "dickey_fuller_power": [dict(phi=[0.9, 0.95], n=...)],
}
