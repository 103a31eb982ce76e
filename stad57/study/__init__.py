"""A learner's work: lay the course out, check a whole notebook, and see progress.

Marking reads and runs a notebook in the same way, with `notebook_file` and `runner`.
"""
