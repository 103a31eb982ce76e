"""Structural models: a level, a slope and a season that drift, seen through noise."""
