"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "fixed_or_moving_season": [dict(Theta=[-0.6, 0], sample=range(1, 6))],
    "sarima_builder": [
        dict(p=..., Q=...),
        dict(series="births", p=..., q=..., Q=range(2)),
        dict(series="temperature", d=0, Q=1),
    ],
}
