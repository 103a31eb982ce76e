"""Unit 02: Trend, season and transformation."""
