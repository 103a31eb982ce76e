"""Unit 08: Estimating ARMA models."""
