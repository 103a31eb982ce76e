"""Unit 12: Exponential smoothing and forecast evaluation."""
