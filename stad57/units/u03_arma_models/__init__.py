"""Unit 03: ARMA models."""
