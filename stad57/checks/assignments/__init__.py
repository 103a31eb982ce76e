"""A place for an instructor's own modules. Each lists its problems in `PROBLEMS`, and is found by itself."""
