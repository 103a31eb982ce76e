"""An autograder for Gradescope: `archive` packs it, and `__main__` marks one submission there."""
