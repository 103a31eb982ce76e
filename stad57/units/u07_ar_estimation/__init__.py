"""Unit 07: Estimating AR models."""
