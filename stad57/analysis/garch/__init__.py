"""GARCH models: a variance that depends on the past."""
