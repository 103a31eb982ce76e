"""Tests of residuals and of unit roots, with their verdicts in words."""
