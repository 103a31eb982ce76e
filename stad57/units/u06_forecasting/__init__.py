"""Unit 06: Forecasting."""
