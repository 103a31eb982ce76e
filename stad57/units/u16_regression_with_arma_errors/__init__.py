"""Unit 16: Regression with ARMA errors."""
