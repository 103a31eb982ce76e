"""Dates as people write them, in a file or in an index."""
