"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "moments_for_ma1": [dict(theta=0.8, n=...)],
    "newton_steps": [dict(steps=..., method=...)],
    "likelihood_ridge": [
        dict(theta=-0.6, n=..., sample=range(1, 5)),
        dict(phi=-0.4, n=...),
        dict(phi=0, theta=0, n=...),
    ],
}
