"""Submissions that are unusually alike: something to look at, and never a verdict."""
