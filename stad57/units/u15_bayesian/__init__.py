"""Unit 15: Bayesian views."""
