"""Unit 19: Volatility and long memory."""
