"""Unit 09: Choosing and checking a model."""
