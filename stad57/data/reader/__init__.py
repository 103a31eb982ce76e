"""The reader for users' files: bytes, then cells, a table, its time columns, and a series."""
