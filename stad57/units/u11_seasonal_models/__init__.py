"""Unit 11: Seasonal models."""
