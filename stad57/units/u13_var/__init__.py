"""Unit 13: Vector autoregression."""
