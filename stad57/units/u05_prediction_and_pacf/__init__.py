"""Unit 05: Linear prediction and the PACF."""
