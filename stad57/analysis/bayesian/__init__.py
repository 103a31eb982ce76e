"""Posterior distributions of coefficients and of trends."""
