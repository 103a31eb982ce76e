"""Unit 04: The ACF of an ARMA model."""
