"""Unit 14: Cointegration."""
