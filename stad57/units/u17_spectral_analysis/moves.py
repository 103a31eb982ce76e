"""Settings that the Predict prompts imply, for the web edition to draw. `stad57/book/moves.py` has the notation."""

MOVES = {
    "aliasing": [dict(frequency=[0.5, 0.9, 1])],
    "spectral_peak": [dict(real=[-1, -0.5, 0, 0.5, 1], imaginary=[1.04, 1.2, 1.6], part=...)],
    "smoothing_span": [dict(span=..., n=...)],
}
