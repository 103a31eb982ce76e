"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "local_smoother": [dict(width=[20, 60], outlier=[0, 1, 2], method=...)],
    "detrend_or_difference": [dict(phi=[0, 0.96, 1], sample=range(1, 7))],
    "box_cox_power": [dict(lam=..., series=...), dict(lam=0.15)],
}
