"""Unit 17: Spectral analysis."""
