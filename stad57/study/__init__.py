"""A learner's work: lay the course out, check a whole notebook, and see progress."""
